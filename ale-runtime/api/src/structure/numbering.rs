//! The one walk that lays a structure's graph flat, for JSON and for serde.

use super::{Node, Structure};
use ale_core::store::Ref;

const UNNUMBERED: u32 = u32::MAX;

/// Numbers the nodes or the terms of one structure in the order in which they are first mentioned, and hands each out
/// once, in that order.
///
/// A writer mentions the roots, then writes each item that it is handed and mentions that item's parts. The walk is
/// breadth first, so neither depth nor a cycle makes it recurse.
pub struct Numbering<T> {
    /// By address.
    numbers: Vec<u32>,
    mentioned: Vec<T>,
    visited: usize,
}

impl<T: Copy> Numbering<T> {
    /// A numbering in which nothing of `structure` has been mentioned.
    pub fn new(structure: &Structure) -> Self {
        Self { numbers: vec![UNNUMBERED; structure.size()], mentioned: Vec::new(), visited: 0 }
    }

    /// The number of the item at `address`.
    #[inline]
    pub(crate) fn mention_at(&mut self, address: Ref, item: T) -> usize {
        let number = &mut self.numbers[address.index()];
        if *number == UNNUMBERED {
            *number = self.mentioned.len() as u32;
            self.mentioned.push(item);
        }
        *number as usize
    }

    /// The first item that has been mentioned but not yet handed out.
    #[inline]
    pub fn visit(&mut self) -> Option<T> {
        let item = *self.mentioned.get(self.visited)?;
        self.visited += 1;
        Some(item)
    }
}

impl<'a> Numbering<Node<'a>> {
    /// The number of a node.
    #[inline]
    pub fn mention(&mut self, node: Node<'a>) -> usize {
        self.mention_at(node.address(), node)
    }
}
