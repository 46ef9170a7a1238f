//! Edges as the parser keeps them.

use super::Placement;
use std::ops::Range;

/// Names an edge of a chart, or an empty category.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct EdgeId(pub(crate) u32);

impl EdgeId {
    #[doc(hidden)]
    #[inline]
    pub fn of_edge(index: u32) -> Self {
        Self(index << 1)
    }

    #[doc(hidden)]
    #[inline]
    pub fn of_empty(index: u32) -> Self {
        Self(index << 1 | 1)
    }

    /// Which of the closure's empty categories this is, if any.
    #[doc(hidden)]
    #[inline]
    pub fn empty(self) -> Option<usize> {
        (self.0 & 1 == 1).then_some(self.0 as usize >> 1)
    }

    /// The edge's number, counting from 0 in the order of entry; `None` for an empty category.
    #[inline]
    pub fn index(self) -> Option<usize> {
        (self.0 & 1 == 0).then_some(self.0 as usize >> 1)
    }
}

/// An edge that is in the chart or on its way there.
#[derive(Clone, Debug)]
pub struct EdgeRecord {
    /// The position before its first word.
    pub left: u32,
    /// The position after its last word.
    pub right: u32,
    /// Where its structure is.
    pub placement: Placement,
    /// The rule that made it, or `None` for a lexical entry.
    pub rule: Option<u32>,
    /// Its part of the chart's list of daughters.
    pub(crate) daughters: Range<u32>,
    /// Whether it has been taken out of the chart again.
    pub retracted: bool,
    /// For a lexical entry, its position among its word's. For any other edge, whatever its maker wants to keep.
    pub tag: u32,
}
