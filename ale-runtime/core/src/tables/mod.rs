//! Everything that a compiled grammar consists of but its code, and its form as data in a binary.

mod lexicon;
mod limits;
mod rules;

pub use lexicon::{Lexicon, SemanticKeys};
pub use limits::{Canceller, Limit, Limits};
pub use rules::{Active, Closure, CompiledRule, Empty};

use crate::codec;
use crate::data::{Codec, Name, Names, Opaque, Sections, Span, join_sections};
use crate::signature::{Hierarchy, Signature};
use crate::store::{Atom, Atoms, Image, Label, Naming, TypeId};
use std::sync::{Arc, OnceLock};

/// A grammar's small facts about itself.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// The limits that sessions start with.
    pub limits: Limits,
    /// Whether it was compiled for parsing.
    pub parses: bool,
    /// The predicate from a structure to a list of entries' numbers and its tail, if it was compiled for generation.
    pub generator: Option<Label>,
    /// Whether sessions start with edge subsumption on.
    pub subsumption: bool,
    /// Whether its hooks can assert or retract, so that one input can affect the next.
    pub stateful: bool,
    /// The features that are not shown.
    pub hidden_features: Vec<Name>,
    /// The types whose names are not shown.
    pub hidden_types: Vec<Name>,
    /// The features in the order in which they are shown, if that is not alphabetical.
    pub feature_order: Vec<Name>,
}
codec!(struct Settings { limits, parses, generator, subsumption, stateful, hidden_features, hidden_types, feature_order });

/// What messages say of a predicate, so that they need none of the program.
#[derive(Clone, Debug)]
pub struct Caption {
    /// Its name, or that of the declaration that it was made from.
    pub name: Name,
    /// What it is, such as "predicate `append/3`".
    pub title: Name,
    /// Where its first clause is.
    pub span: Span,
    /// Whether it is one of the generator's own steps, which say less than the rules that they run.
    pub is_generator_step: bool,
}
codec!(struct Caption { name, title, span, is_generator_step });

/// Finds the captions of library predicates that a program has no copy of. The evaluator sets it before it runs one.
pub static LIBRARY_CAPTIONS: OnceLock<fn(Label) -> Option<&'static Caption>> = OnceLock::new();

/// The parts of a compiled grammar.
#[derive(Clone, Debug)]
pub struct Tables {
    /// Small facts.
    pub settings: Settings,
    /// Types, features and constraints.
    pub signature: Arc<Signature>,
    /// The names of Prolog atoms.
    pub atoms: Arc<Atoms>,
    /// The lexicon, closed under the lexical rules.
    pub lexicon: Arc<Lexicon>,
    /// The phrase structure rules, as declared.
    pub rules: Vec<CompiledRule>,
    /// The closure of the empty categories, without edge subsumption and then with it.
    pub closures: (Closure, Option<Closure>),
    /// The Prolog clauses that each session starts with asserted.
    pub database: Vec<Image>,
    /// A [`Caption`] for each predicate.
    pub captions: Opaque,
    /// The operators, for reading and writing terms.
    pub operators: Opaque,
    /// The rules as structures, if that is what they are. The lexicon then holds sketches in place of images.
    pub rulebook: Opaque,
    /// How the search of rules that are predicates is narrowed, and whether their mothers are packed.
    pub plan: Opaque,
    /// How sentences are split, and how meanings are read off parses.
    pub interface: Opaque,
    /// The predicates and macros, for the evaluator.
    pub program: Opaque,
    /// The source.
    pub archive: Opaque,
}

impl Default for Tables {
    fn default() -> Self {
        Self {
            settings: Settings::default(),
            signature: Arc::new(Signature::new(Hierarchy::default(), Vec::new())),
            atoms: Arc::default(),
            lexicon: Arc::default(),
            rules: Vec::new(),
            closures: Default::default(),
            database: Vec::new(),
            captions: Opaque::default(),
            operators: Opaque::default(),
            rulebook: Opaque::default(),
            plan: Opaque::default(),
            interface: Opaque::default(),
            program: Opaque::default(),
            archive: Opaque::default(),
        }
    }
}

impl Naming for Tables {
    fn atom_name(&self, atom: Atom) -> &str {
        self.atoms.name(atom)
    }

    fn type_name(&self, ty: TypeId) -> &str {
        self.signature.types.get(ty.index()).map_or("...", |info| &info.name)
    }
}

impl Tables {
    /// The tables as data for a binary.
    pub fn to_bytes(&self) -> Vec<u8> {
        join_sections(&[
            &self.settings.to_bytes(),
            &self.signature.to_bytes(),
            &self.signature.templates_to_bytes(),
            &self.atoms.freeze().to_bytes(),
            &self.lexicon.to_bytes(),
            &self.rules.to_bytes(),
            &self.closures.to_bytes(),
            &self.database.to_bytes(),
            &self.captions.to_bytes(),
            &self.operators.to_bytes(),
            &self.rulebook.to_bytes(),
            &self.plan.to_bytes(),
            &self.interface.to_bytes(),
            &self.program.to_bytes(),
            &self.archive.to_bytes(),
        ])
    }

    /// The tables that [`Tables::to_bytes`] wrote.
    pub fn from_static(bytes: &'static [u8]) -> Option<Self> {
        let mut from = Sections(bytes);
        Some(Self {
            settings: Codec::decode(&mut from.take())?,
            signature: Arc::new(Signature::decode(&mut from.take())?.with_static_templates(from.take())),
            atoms: Arc::new(Atoms::new(Names::from_static(from.take()))),
            lexicon: Arc::new(Lexicon::from_static(from.take())),
            rules: Codec::decode(&mut from.take())?,
            closures: Codec::decode(&mut from.take())?,
            database: Codec::decode(&mut from.take())?,
            captions: Opaque::from_static(from.take()),
            operators: Opaque::from_static(from.take()),
            rulebook: Opaque::from_static(from.take()),
            plan: Opaque::from_static(from.take()),
            interface: Opaque::from_static(from.take()),
            program: Opaque::from_static(from.take()),
            archive: Opaque::from_static(from.take()),
        })
    }

    /// What messages say of a predicate, unless it is one of the runtime's own or was made for one input.
    pub fn caption(&self, predicate: Label) -> Option<&Caption> {
        let own = self.captions.get::<Vec<Caption>>().get(predicate.index());
        own.filter(|_| predicate >= Label::FIRST_PREDICATE).or_else(|| LIBRARY_CAPTIONS.get()?(predicate))
    }

    /// The closure of the empty categories that a parse uses.
    pub fn closure(&self, subsumption: bool) -> &Closure {
        match &self.closures {
            (_, Some(subsuming)) if subsumption => subsuming,
            (plain, _) => plain,
        }
    }
}
