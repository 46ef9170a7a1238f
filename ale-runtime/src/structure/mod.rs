//! Finished feature structures, which belong to no machine.

mod normalise;
mod subsume;
mod term;

pub(crate) use term::term_summary;
pub use term::{term_text, to_term};

use crate::grammar::Grammar;
use crate::hierarchy::{FeatureId, TypeId};
use crate::machine::Image;
use crate::store::{Cell, Cells, Ref};

/// A result: one feature structure, or for a query one for each argument, with the inequations among their nodes.
///
/// It is fully expanded, and equal extensional nodes are one. It can be kept, and sent to another thread.
#[derive(Clone, Debug)]
pub struct Structure {
    grammar: Grammar,
    /// The roots, then the sides of the inequations, then all that they reach.
    image: Image,
    root_count: usize,
    /// How many pairs each disjunction of inequations has.
    disjunctions: Vec<usize>,
}

impl Cells for Structure {
    #[inline]
    fn get(&self, address: Ref) -> Cell {
        self.image.0[address.index()]
    }
}

impl Structure {
    /// The first root.
    ///
    /// # Panics
    /// If this is the answer to a query with no arguments.
    pub fn root(&self) -> Node<'_> {
        assert!(self.root_count > 0, "a query with no arguments has no root");
        self.node(Ref::at(0))
    }

    /// The one root, or for a query the arguments.
    pub fn roots(&self) -> impl ExactSizeIterator<Item = Node<'_>> {
        (0..self.root_count).map(|index| self.node(Ref::at(index)))
    }

    /// The inequations that are still open. Of each list of pairs, at least one pair must stay distinct.
    pub fn inequations(&self) -> impl Iterator<Item = Vec<(Node<'_>, Node<'_>)>> {
        let mut sides = (self.root_count..).step_by(2).map(Ref::at);
        let pair = |side: Ref| (self.node(side), self.node(side.plus(1)));
        self.disjunctions.iter().map(move |&pairs| sides.by_ref().take(pairs).map(pair).collect())
    }

    /// The grammar that it belongs to.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// The node at an address.
    #[doc(hidden)]
    pub fn node(&self, address: Ref) -> Node<'_> {
        Node { structure: self, address: self.follow(address).0 }
    }

    /// Its cells, for loading into a machine.
    #[doc(hidden)]
    pub fn image(&self) -> &Image {
        &self.image
    }

    /// The number of cells, which bounds every address.
    #[doc(hidden)]
    pub fn size(&self) -> usize {
        self.image.0.len()
    }

    /// The frames of the goals that are still suspended.
    #[doc(hidden)]
    pub fn residue(&self) -> impl Iterator<Item = Ref> {
        (0..self.size()).map(Ref::at).filter(|&at| self.get(at).is_node() && self.get(at).ty() == TypeId::FRAME)
    }
}

/// A node of a [`Structure`]. Two are equal when they are token-identical.
///
/// ```
/// # let text = "bot sub [pair, a, b].  pair sub [] intro [left:bot, right:bot].";
/// # let grammar = aleg_codegen::Builder::new().source("tiny.pl", text).load()?;
/// let structure = grammar.session().mgsat("left:X, right:(X, a)")?.next().unwrap()?;
/// let pair = structure.root();
/// assert_eq!(pair.feature("left"), pair.feature("right"));
/// assert_eq!(pair.features().map(|(name, _)| name).collect::<Vec<_>>(), ["left", "right"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
pub struct Node<'a> {
    structure: &'a Structure,
    address: Ref,
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.structure, other.structure) && self.address == other.address
    }
}

impl Eq for Node<'_> {}

impl std::hash::Hash for Node<'_> {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.address.hash(state);
    }
}

impl std::fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}@{}", self.type_name(), self.address.index())
    }
}

impl<'a> Node<'a> {
    /// The name of its type; `a_` for an atom.
    pub fn type_name(self) -> &'a str {
        &self.structure.grammar.tables().signature[self.ty()].name
    }

    /// Its features and their values, in alphabetical order. An atom has none.
    pub fn features(self) -> impl DoubleEndedIterator<Item = (&'a str, Node<'a>)> {
        let signature = &self.structure.grammar.tables().signature;
        let features = signature[self.ty()].features.iter().filter(|entry| entry.0 != FeatureId::TERM);
        features.map(move |&(feature, _)| (&*signature[feature].name, self.slot(signature[feature].slot)))
    }

    /// The value of a feature, if it is appropriate.
    pub fn feature(self, name: &str) -> Option<Node<'a>> {
        self.features().find(|(own, _)| *own == name).map(|(_, value)| value)
    }

    /// The structure that it is part of.
    pub fn structure(self) -> &'a Structure {
        self.structure
    }

    #[doc(hidden)]
    #[inline]
    pub fn ty(self) -> TypeId {
        self.structure.get(self.address).ty()
    }

    /// The value in a slot that its type has.
    #[doc(hidden)]
    #[inline]
    #[must_use]
    pub fn slot(self, slot: u32) -> Node<'a> {
        self.structure.node(self.address.slot(slot))
    }

    /// Where it is. An atom's term is at slot 0 from there.
    #[doc(hidden)]
    #[inline]
    pub fn address(self) -> Ref {
        self.address
    }
}
