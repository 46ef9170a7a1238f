//! Finished feature structures, which belong to no machine.

mod numbering;

pub use numbering::Numbering;

use crate::grammar::{Grammar, Type};
use ale_core::machine::{Fault, Machine};
use ale_core::signature::FeatureId;
use ale_core::store::{Cell, Cells, Image, Ref, TypeId};
use ale_graph::Snapshot;

/// A result: one feature structure, or for a query one for each argument, with the inequations among their nodes.
///
/// It is fully expanded, and equal extensional nodes are one. It can be kept, and sent to another thread.
#[derive(Clone, Debug)]
pub struct Structure {
    grammar: Grammar,
    snapshot: Snapshot,
}

impl Cells for Structure {
    #[inline]
    fn get(&self, address: Ref) -> Cell {
        self.snapshot.get(address)
    }
}

impl Structure {
    /// The first root.
    ///
    /// # Panics
    /// If this is the answer to a query with no arguments.
    pub fn root(&self) -> Node<'_> {
        assert!(self.roots().len() > 0, "a query with no arguments has no root");
        self.node(Ref::at(0))
    }

    /// The one root, or for a query the arguments.
    pub fn roots(&self) -> impl ExactSizeIterator<Item = Node<'_>> {
        self.snapshot.roots().map(|root| self.node(root))
    }

    /// The inequations that are still open. Of each list of pairs, at least one pair must stay distinct.
    pub fn inequations(&self) -> impl Iterator<Item = Vec<(Node<'_>, Node<'_>)>> {
        let nodes = |(left, right)| (self.node(left), self.node(right));
        self.snapshot.inequations().map(move |pairs| pairs.into_iter().map(nodes).collect())
    }

    /// The grammar that it belongs to.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// Whether this structure has no information that `other` lacks. Suspended goals count as information that `other`
    /// lacks unless the two are exactly alike.
    pub fn subsumes(&self, other: &Structure) -> bool {
        self.grammar.shares_signature(&other.grammar)
            && self.snapshot.subsumes(&other.snapshot, &self.grammar.tables().signature)
    }

    /// The structures at `roots` as they are now.
    #[doc(hidden)]
    pub fn take(machine: &mut Machine, roots: &[Ref]) -> Result<Self, Fault> {
        Ok(Self { snapshot: Snapshot::take(machine, roots)?, grammar: Grammar::of(machine) })
    }

    /// The structure of an image with one root.
    #[doc(hidden)]
    pub fn of_image(machine: &mut Machine, image: &Image) -> Result<Self, Fault> {
        Ok(Self { snapshot: Snapshot::of_image(machine, image)?, grammar: Grammar::of(machine) })
    }

    /// The node at an address.
    #[doc(hidden)]
    pub fn node(&self, address: Ref) -> Node<'_> {
        Node { structure: self, address: self.follow(address).address }
    }

    /// Its cells, for loading into a machine.
    #[doc(hidden)]
    pub fn image(&self) -> &Image {
        self.snapshot.image()
    }

    /// The number of cells, which bounds every address.
    #[doc(hidden)]
    pub fn size(&self) -> usize {
        self.snapshot.size()
    }

    /// The frames of the goals that are still suspended.
    #[doc(hidden)]
    pub fn residue(&self) -> impl Iterator<Item = Ref> {
        self.snapshot.residue()
    }
}

impl PartialEq for Structure {
    /// Whether each subsumes the other.
    fn eq(&self, other: &Self) -> bool {
        self.subsumes(other) && other.subsumes(self)
    }
}

impl Eq for Structure {}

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
    /// Its type.
    pub fn type_of(self) -> Type<'a> {
        Type::new(&self.structure.grammar, self.ty())
    }

    /// The name of its type; `a_` for an atom.
    pub fn type_name(self) -> &'a str {
        &self.structure.grammar.tables().signature[self.ty()].name
    }

    /// Its features and their values, in alphabetical order. An atom has none.
    pub fn features(self) -> impl DoubleEndedIterator<Item = (&'a str, Node<'a>)> {
        let signature = &self.structure.grammar.tables().signature;
        let features = signature[self.ty()].features.iter().filter(|(feature, _)| *feature != FeatureId::TERM);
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

    /// The number of its type.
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
