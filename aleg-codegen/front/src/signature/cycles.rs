//! Finds cycles in a graph.

use super::MAX_REPORTS;

#[derive(Clone, Copy)]
enum Visit {
    New,
    /// On the current path, at this position.
    Open(usize),
    Done,
}

/// Some cycles, and at least one if there is any, as lists of a node and the index of the edge that leaves it.
/// `target(node, index)` is where an edge leads, or `None` after the node's last edge.
pub(super) fn find(nodes: usize, target: impl Fn(usize, usize) -> Option<usize>) -> Vec<Vec<(usize, usize)>> {
    let (mut visits, mut cycles) = (vec![Visit::New; nodes], Vec::new());
    for root in 0..nodes {
        if !matches!(visits[root], Visit::New) {
            continue;
        }
        visits[root] = Visit::Open(0);
        // Each node on the path, with the number of its edges taken so far.
        let mut path = vec![(root, 0)];
        while let Some((node, taken)) = path.last_mut() {
            let Some(next) = target(*node, *taken) else {
                visits[*node] = Visit::Done;
                path.pop();
                continue;
            };
            *taken += 1;
            match visits[next] {
                Visit::New => {
                    visits[next] = Visit::Open(path.len());
                    path.push((next, 0));
                }
                Visit::Open(start) if cycles.len() < MAX_REPORTS => {
                    cycles.push(path[start..].iter().map(|&(node, taken)| (node, taken - 1)).collect());
                }
                _ => {}
            }
        }
    }
    cycles
}
