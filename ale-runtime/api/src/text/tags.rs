//! The numbers that mark shared nodes, and the values that sparse output leaves out.

use super::{Content, Style, content, is_constant};
use crate::structure::Node;
use ale_core::signature::FeatureId;
use ale_core::store::{Cells, Value};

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
    /// By address, whether a node has an informative value. Empty unless the style is sparse.
    has_information: Vec<bool>,
}

impl Tags {
    /// Like ALE, numbers the shared nodes from 0 in the order in which they are met for the second time.
    pub fn new(style: &Style, starts: &[Node]) -> Self {
        Self::numbering(style, starts, true)
    }

    /// The same for a picture, in which equal atoms are not shown as shared.
    pub fn for_picture(style: &Style, starts: &[Node]) -> Self {
        Self::numbering(style, starts, false)
    }

    fn numbering(style: &Style, starts: &[Node], tags_constants: bool) -> Self {
        let mut states = vec![Sharing::Unseen; starts.first().map_or(0, |node| node.structure().size())];
        let mut pending: Vec<Node> = starts.iter().rev().copied().collect();
        let mut count = 0;
        let mut features = Vec::new();
        let mut visited = Vec::new();
        while let Some(node) = pending.pop() {
            let state = &mut states[node.address().index()];
            if *state == Sharing::Once && (tags_constants || !is_constant(node)) {
                *state = Sharing::Shared(count);
                count += 1;
            } else if *state == Sharing::Unseen && !matches!(content(node), Content::Term(_)) {
                *state = Sharing::Once;
                visited.extend(style.sparse.then_some(node));
                style.features(node, &mut features);
                pending.extend(features.iter().rev().map(|&(_, value)| value));
            }
        }
        let has_information = vec![false; if style.sparse { states.len() } else { 0 }];
        let mut tags = Self { states, count, has_information };
        // A value that is not shared was visited after its one owner.
        for node in visited.into_iter().rev() {
            tags.features(style, node, &mut features);
            tags.has_information[node.address().index()] = !features.is_empty();
        }
        tags
    }

    /// [`Style::features`], of which a sparse style keeps those whose values are informative.
    pub fn features<'a>(&self, style: &Style, node: Node<'a>, shown: &mut Vec<(FeatureId, Node<'a>)>) {
        style.features(node, shown);
        if style.sparse {
            shown.retain(|&(feature, value)| self.is_informative(node, feature, value));
        }
    }

    /// Whether a value says more than the signature does: by its type, by being shared, or by a value of its own.
    fn is_informative(&self, owner: Node, feature: FeatureId, value: Node) -> bool {
        let structure = owner.structure();
        structure.grammar().tables().signature.restriction(owner.ty(), feature) != Some(value.ty())
            || matches!(content(value), Content::Atom(term) if !matches!(structure.value(term), Value::Var(_)))
            || self.is_shared(value)
            || self.has_information.get(value.address().index()) == Some(&true)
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
