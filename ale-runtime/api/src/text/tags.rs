//! The numbers that mark shared nodes.

use super::{Content, Style, content};
use crate::structure::Node;

#[derive(Clone, Copy, PartialEq)]
enum Sharing {
    Unseen,
    Once,
    Shared(u32),
    Shown(u32),
}

/// How a node is to be written where it is met.
#[derive(Clone, Copy)]
pub enum Tagging {
    /// In full: nothing else has it as a value.
    None,
    /// In full, after its number.
    First(usize),
    /// As its number alone.
    Again(usize),
}

/// The tags of the nodes of one structure.
pub struct Tags {
    states: Vec<Sharing>,
    count: u32,
}

impl Tags {
    /// Like ALE, numbers the shared nodes from 0 in the order in which they are met for the second time.
    pub fn new(style: &Style, starts: &[Node]) -> Self {
        let mut states = vec![Sharing::Unseen; starts.first().map_or(0, |node| node.structure().size())];
        let mut pending: Vec<Node> = starts.iter().rev().copied().collect();
        let mut count = 0;
        let mut features = Vec::new();
        while let Some(node) = pending.pop() {
            let state = &mut states[node.address().index()];
            if *state == Sharing::Once {
                *state = Sharing::Shared(count);
                count += 1;
            } else if *state == Sharing::Unseen && !matches!(content(node), Content::Term(_)) {
                *state = Sharing::Once;
                style.features(node, &mut features);
                pending.extend(features.iter().rev().map(|&(_, value)| value));
            }
        }
        Self { states, count }
    }

    /// A number that no node has.
    pub fn spare(&mut self) -> usize {
        self.count += 1;
        self.count as usize - 1
    }

    /// Whether `node` has a number.
    pub fn is_shared(&self, node: Node) -> bool {
        matches!(self.states.get(node.address().index()), Some(Sharing::Shared(_) | Sharing::Shown(_)))
    }

    /// Notes that `node` is being written.
    pub fn meet(&mut self, node: Node) -> Tagging {
        match self.states.get_mut(node.address().index()) {
            Some(state @ &mut Sharing::Shared(number)) => {
                *state = Sharing::Shown(number);
                Tagging::First(number as usize)
            }
            Some(&mut Sharing::Shown(number)) => Tagging::Again(number as usize),
            _ => Tagging::None,
        }
    }
}
