//! Structures as text in ALE's layout, and what every other format shares with that.
//!
//! Every writer appends to a string, keeps its work on the heap, and stops early once the string is longer than
//! [`Style::most_bytes`].

mod notation;
mod printer;
mod source_line;
mod tags;
mod waiting;

pub use crate::visible::{is_steering, visible, write_visible};
pub use notation::{TermNotation, term_text, write_in_notation, write_prolog};
pub use printer::Printer;
pub use source_line::SourceLine;
pub use tags::{Tagging, Tags};
pub use waiting::Waiting;

use crate::grammar::Grammar;
use crate::interface::TraleInterface;
use crate::structure::{Node, Structure};
use ale_core::signature::FeatureId;
use ale_core::store::{Cells, Ref, TypeId, Value};

/// Which parses have their scoped readings shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scoping {
    /// None.
    Off,
    /// Those that are consistent with the grammar's `scopable_description/1`.
    Scopable,
    /// Every one.
    All,
}

/// What is shown of the meaning of a parse, beside its structure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MeaningStyle {
    /// Whether ALE's layout has the MRS.
    pub shows_mrs: bool,
    /// Whose readings are shown.
    pub scoping: Scoping,
    /// How many readings of one meaning are listed.
    pub most_readings: usize,
}

impl MeaningStyle {
    /// Whether anything is shown.
    pub fn is_on(&self) -> bool {
        self.shows_mrs || self.scoping != Scoping::Off
    }
}

/// How many readings of one meaning are listed unless more are asked for.
const LISTED_READINGS: usize = 20;

/// What is shown of a structure, and in which order.
#[derive(Clone, Debug)]
pub struct Style {
    /// Features that are left out, with their values.
    pub hidden_features: Vec<FeatureId>,
    /// Types whose names ALE's layout leaves out.
    pub hidden_types: Vec<TypeId>,
    /// Whether suspended goals are shown.
    pub residue: bool,
    /// Whether the formats for people leave out the features whose values say nothing. [`Tags::features`] does that.
    pub sparse: bool,
    /// What follows a parse.
    pub meanings: MeaningStyle,
    /// Output is cut short once it is longer than this.
    pub most_bytes: usize,
    /// Each feature's place; empty if the order is alphabetical.
    pub ranks: Vec<usize>,
}

impl Style {
    /// The style that a grammar declares.
    pub fn new(grammar: &Grammar) -> Self {
        let settings = &grammar.tables().settings;
        let signature = &grammar.tables().signature;
        let mut ranks = vec![usize::MAX; if settings.feature_order.is_empty() { 0 } else { signature.features.len() }];
        for (rank, feature) in
            settings.feature_order.iter().filter_map(|name| signature.feature_named(name)).enumerate()
        {
            ranks[feature.index()] = rank;
        }
        let hidden_features =
            settings.hidden_features.iter().filter_map(|name| signature.feature_named(name)).collect();
        let hidden_types =
            signature.type_ids().filter(|&ty| settings.hidden_types.contains(&signature[ty].name)).collect();
        let trale = TraleInterface::of(grammar.tables());
        let sparse = trale.flag("sparseoutput") == Some("on");
        let scoping = if trale.shows_scopes { Scoping::Scopable } else { Scoping::Off };
        let meanings = MeaningStyle { shows_mrs: trale.shows_mrs, scoping, most_readings: LISTED_READINGS };
        Self {
            hidden_features,
            hidden_types,
            residue: trale.flag("residue") == Some("show"),
            sparse,
            meanings,
            most_bytes: settings.limits.memory,
            ranks,
        }
    }

    /// Whether `out` has been cut short.
    pub fn is_full(&self, out: &str) -> bool {
        out.len() > self.most_bytes
    }

    /// Replaces `shown` by the features of `node` that are shown, in order, with their values.
    pub fn features<'a>(&self, node: Node<'a>, shown: &mut Vec<(FeatureId, Node<'a>)>) {
        shown.clear();
        let Content::Typed(ty) = content(node) else { return };
        let signature = &node.structure().grammar().tables().signature;
        let features = signature[ty].features.iter().filter(|(feature, _)| !self.hidden_features.contains(feature));
        shown.extend(features.map(|&(feature, _)| (feature, node.slot(signature[feature].slot))));
        if !self.ranks.is_empty() {
            shown.sort_by_key(|(feature, _)| self.ranks[feature.index()]);
        }
    }

    /// The suspended goals that are shown.
    pub fn goals<'a>(&self, structure: &'a Structure) -> Vec<Waiting<'a>> {
        let goal = |frame| Waiting::new(structure, frame);
        if self.residue { structure.residue().filter_map(goal).collect() } else { Vec::new() }
    }

    /// The nodes from which all that is shown of `structure` is reached, in the order in which they are shown.
    pub fn starts<'a>(&self, structure: &'a Structure) -> Vec<Node<'a>> {
        let sides = structure.inequations().flatten().flat_map(|(left, right)| [left, right]);
        structure.roots().chain(sides).chain(self.goals(structure).into_iter().flat_map(|goal| goal.args)).collect()
    }
}

/// What a node is.
#[derive(Clone, Copy)]
pub enum Content {
    /// A feature structure of this type.
    Typed(TypeId),
    /// An `a_` atom, with the address of its term.
    Atom(Ref),
    /// A Prolog term outside any atom, as a goal's argument can be.
    Term(Ref),
}

/// What a node is.
pub fn content(node: Node) -> Content {
    match node.structure().value(node.address()) {
        Value::Structure(TypeId::ATOM, at) => Content::Atom(at.slot(0)),
        Value::Structure(ty, _) if ty.is_structure() => Content::Typed(ty),
        _ => Content::Term(node.address()),
    }
}

/// Whether a node is one with every equal node, and has no parts: so a tag on it would say nothing.
pub fn is_constant(node: Node) -> bool {
    match content(node) {
        Content::Atom(term) => !matches!(node.structure().value(term), Value::Var(_)),
        Content::Typed(_) => node.type_of().is_extensional() && node.features().next().is_none(),
        Content::Term(_) => false,
    }
}

/// The name of a feature in the grammar of `node`.
pub fn feature_name(node: Node<'_>, feature: FeatureId) -> &str {
    &node.structure().grammar().tables().signature[feature].name
}

/// Appends a number, several times faster than `write!`.
pub fn push_number(out: &mut String, mut number: usize) {
    let mut digits = [0; usize::MAX.ilog10() as usize + 1];
    let mut start = digits.len();
    loop {
        start -= 1;
        digits[start] = b'0' + (number % 10) as u8;
        number /= 10;
        if number == 0 {
            break out.extend(digits[start..].iter().map(|&digit| char::from(digit)));
        }
    }
}
