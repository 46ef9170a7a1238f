//! Structures for serde, as tables whose entries refer to each other by position. That keeps sharing, and neither depth
//! nor cycles make a serializer recurse.

use super::{Term, TermKind};
use crate::structure::{Node, Numbering, Structure};
use serde::ser::{Serialize, SerializeStruct, Serializer};
use std::collections::BTreeMap;

struct NodeEntry<'a> {
    ty: &'a str,
    features: BTreeMap<&'a str, usize>,
    term: Option<usize>,
}

impl Serialize for NodeEntry<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut entry = serializer.serialize_struct("Node", 3)?;
        entry.serialize_field("type", self.ty)?;
        entry.serialize_field("features", &self.features)?;
        entry.serialize_field("term", &self.term)?;
        entry.end()
    }
}

struct TermEntry<'a> {
    kind: TermKind<'a>,
    /// The numbers of the terms inside it, or of its node.
    parts: Vec<usize>,
}

impl Serialize for TermEntry<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let parts = &self.parts;
        match &self.kind {
            TermKind::Variable(_) => serializer.serialize_unit_variant("Term", 0, "variable"),
            TermKind::Atom(name) => serializer.serialize_newtype_variant("Term", 1, "atom", name),
            TermKind::Integer(value) => serializer.serialize_newtype_variant("Term", 2, "integer", value),
            TermKind::Float(value) => serializer.serialize_newtype_variant("Term", 3, "float", value),
            TermKind::Pair(..) => serializer.serialize_newtype_variant("Term", 4, "pair", &(parts[0], parts[1])),
            TermKind::Compound(name, _) => serializer.serialize_newtype_variant("Term", 5, "compound", &(name, parts)),
            TermKind::Structure(_) => serializer.serialize_newtype_variant("Term", 6, "node", &parts[0]),
        }
    }
}

struct FlatGraph<'a> {
    nodes: Numbering<Node<'a>>,
    terms: Numbering<Term<'a>>,
}

impl<'a> FlatGraph<'a> {
    fn node(&mut self, node: Node<'a>) -> usize {
        self.nodes.mention(node)
    }

    fn term(&mut self, term: Term<'a>) -> usize {
        self.terms.mention_at(term.address, term)
    }

    /// The entries of all that has been mentioned, and of all that they mention.
    fn entries(mut self) -> (Vec<NodeEntry<'a>>, Vec<TermEntry<'a>>) {
        let mut nodes = Vec::new();
        let mut terms = Vec::new();
        loop {
            if let Some(node) = self.nodes.visit() {
                let features = node.features().map(|(name, value)| (name, self.node(value))).collect();
                nodes.push(NodeEntry { ty: node.type_name(), features, term: node.term().map(|term| self.term(term)) });
            } else if let Some(term) = self.terms.visit() {
                let parts = match term.kind() {
                    TermKind::Pair(head, tail) => vec![self.term(head), self.term(tail)],
                    TermKind::Compound(_, arguments) => arguments.map(|argument| self.term(argument)).collect(),
                    TermKind::Structure(node) => vec![self.node(node)],
                    _ => Vec::new(),
                };
                terms.push(TermEntry { kind: term.kind(), parts });
            } else {
                return (nodes, terms);
            }
        }
    }
}

fn serialize<'a, S: Serializer>(
    structure: &'a Structure,
    roots: impl Iterator<Item = Node<'a>>,
    inequations: impl Iterator<Item = Vec<(Node<'a>, Node<'a>)>>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let mut graph = FlatGraph { nodes: Numbering::new(structure), terms: Numbering::new(structure) };
    let roots: Vec<_> = roots.map(|root| graph.node(root)).collect();
    let inequations: Vec<Vec<_>> =
        inequations.map(|pairs| pairs.into_iter().map(|(a, b)| (graph.node(a), graph.node(b))).collect()).collect();
    let (nodes, terms) = graph.entries();
    let mut structure = serializer.serialize_struct("Structure", 4)?;
    structure.serialize_field("roots", &roots)?;
    structure.serialize_field("inequations", &inequations)?;
    structure.serialize_field("nodes", &nodes)?;
    structure.serialize_field("terms", &terms)?;
    structure.end()
}

/// The fields `roots`, `inequations`, `nodes` and `terms`, in which numbers are positions in the last two.
impl Serialize for Structure {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serialize(self, self.roots(), self.inequations(), serializer)
    }
}

/// As a [`Structure`] with this root and no inequations.
impl Serialize for Node<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serialize(self.structure(), [*self].into_iter(), std::iter::empty(), serializer)
    }
}
