//! The numbers that mark shared nodes.

use super::{Content, Style, content};
use crate::structure::Node;

#[derive(Clone, Copy, PartialEq)]
enum State {
    Unseen,
    Once,
    Shared(u32),
    Shown(u32),
}

/// How a node is to be written where it is met.
#[derive(Clone, Copy)]
pub enum Tag {
    /// In full: nothing else has it as a value.
    None,
    /// In full, after its number.
    First(usize),
    /// As its number alone.
    Again(usize),
}

/// The tags of the nodes of one structure.
pub struct Tags {
    states: Vec<State>,
    count: u32,
}

impl Tags {
    /// Like ALE, numbers the shared nodes from 0 in the order in which they are met for the second time.
    pub fn new(style: &Style, starts: &[Node]) -> Self {
        let mut states = vec![State::Unseen; starts.first().map_or(0, |node| node.structure().size())];
        let mut pending: Vec<Node> = starts.iter().rev().copied().collect();
        let (mut count, mut features) = (0, Vec::new());
        while let Some(node) = pending.pop() {
            let state = &mut states[node.address().index()];
            if *state == State::Once {
                *state = State::Shared(count);
                count += 1;
            } else if *state == State::Unseen && !matches!(content(node), Content::Term(_)) {
                *state = State::Once;
                style.features(node, &mut features);
                pending.extend(features.iter().rev().map(|feature| feature.1));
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
        matches!(self.states.get(node.address().index()), Some(State::Shared(_) | State::Shown(_)))
    }

    /// Notes that `node` is being written.
    pub fn meet(&mut self, node: Node) -> Tag {
        match self.states.get_mut(node.address().index()) {
            Some(state @ &mut State::Shared(number)) => {
                *state = State::Shown(number);
                Tag::First(number as usize)
            }
            Some(&mut State::Shown(number)) => Tag::Again(number as usize),
            _ => Tag::None,
        }
    }
}
