//! Finds cycles in a graph.

use super::MAX_REPORTS;

#[derive(Clone, Copy)]
enum Exploration {
    New,
    /// On the current path, at this position.
    Open(usize),
    Done,
}

/// One step along a cycle.
pub(crate) struct Hop {
    pub from: usize,
    /// Which of that node's edges is taken.
    pub edge: usize,
}

/// Some cycles, and at least one if there is any.
/// `target(node, index)` is where an edge leads, or `None` after the node's last edge.
pub(crate) fn find(nodes: usize, target: impl Fn(usize, usize) -> Option<usize>) -> Vec<Vec<Hop>> {
    let (mut visits, mut cycles) = (vec![Exploration::New; nodes], Vec::new());
    for root in 0..nodes {
        if !matches!(visits[root], Exploration::New) {
            continue;
        }
        visits[root] = Exploration::Open(0);
        // Each node on the path, with the number of its edges taken so far.
        let mut path = vec![(root, 0)];
        while let Some((node, taken)) = path.last_mut() {
            let Some(next) = target(*node, *taken) else {
                visits[*node] = Exploration::Done;
                path.pop();
                continue;
            };
            *taken += 1;
            match visits[next] {
                Exploration::New => {
                    visits[next] = Exploration::Open(path.len());
                    path.push((next, 0));
                }
                Exploration::Open(start) if cycles.len() < MAX_REPORTS => {
                    cycles.push(path[start..].iter().map(|&(from, taken)| Hop { from, edge: taken - 1 }).collect());
                }
                _ => {}
            }
        }
    }
    cycles
}
