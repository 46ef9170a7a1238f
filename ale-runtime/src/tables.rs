//! Everything that a compiled grammar consists of, and its form as data in a binary.

use crate::atoms::Atoms;
use crate::chart::{Closure, Rule};
use crate::codec::{Codec, codec};
use crate::hierarchy::Hierarchy;
use crate::label::Label;
use crate::lexicon::Lexicon;
use crate::limits::Limits;
use crate::machine::{Image, Machine, Resume};
use crate::program::{Archive, Program};
use crate::signature::Signature;
use crate::store::Ref;
use crate::syntax::{Dialect, Name};
use crate::table::{Names, Sections, join_sections};
use std::sync::{Arc, OnceLock};

/// A grammar's small facts about itself.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// The language it is written in.
    pub dialect: Dialect,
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
    /// The features in the order in which they are shown, if that is not alphabetical.
    pub feature_order: Vec<Name>,
}
codec!(struct Settings { dialect, limits, parses, generator, subsumption, stateful, hidden_features, feature_order });

/// A part that is decoded only when something needs it.
#[derive(Clone, Debug, Default)]
pub struct Lazy<T> {
    bytes: &'static [u8],
    value: OnceLock<Arc<T>>,
}

impl<T> From<Arc<T>> for Lazy<T> {
    fn from(value: Arc<T>) -> Self {
        Self { bytes: &[], value: value.into() }
    }
}

impl<T: Codec + Default> Lazy<T> {
    /// The part.
    pub fn get(&self) -> &Arc<T> {
        self.value.get_or_init(|| Arc::new(T::decode(&mut { self.bytes }).unwrap_or_default()))
    }
}

/// A grammar's generated code. Without it, everything runs on the evaluator.
#[derive(Clone, Copy, Debug, Default)]
pub struct Native {
    /// The function for each label that has one.
    pub code: &'static [Option<Resume>],
    /// The predicate that each label belongs to.
    pub owners: &'static [u32],
    pub(crate) quick_check: Option<QuickCheck>,
    demands: &'static [Demands],
}

/// What a part of a rule demands, as bits of the quick check.
#[derive(Clone, Debug, Default)]
pub(crate) struct Demands {
    /// Of the daughter that it takes.
    pub(crate) own: u64,
    /// Of the first daughter, for each empty category that it can take as the second.
    pub(crate) beside_empty: Vec<u64>,
}

/// Gives a bit for each of up to 64 demands on daughters that a structure cannot meet.
pub type QuickCheck = fn(&mut Machine, Ref) -> u64;

impl Native {
    /// The tables for these labels, each with its predicate and its function. They are made once and never freed.
    pub fn new(
        entries: &[(Label, Label, Resume)],
        quick_check: QuickCheck,
        demanding: &[(Label, u64)],
        pairings: &[(Label, usize, u64)],
    ) -> Self {
        let count = entries.iter().map(|entry| entry.0.index() + 1).max().unwrap_or(0);
        let (mut code, mut owners) = (vec![None; count], (0..count as u32).collect::<Vec<_>>());
        for &(label, owner, resume) in entries {
            (code[label.index()], owners[label.index()]) = (Some(resume), owner.0);
        }
        let mut demands = vec![Demands::default(); demanding.iter().map(|row| row.0.index() + 1).max().unwrap_or(0)];
        demanding.iter().for_each(|&(label, bits)| demands[label.index()].own = bits);
        for &(label, empty, bits) in pairings {
            if let Some(Demands { beside_empty, .. }) = demands.get_mut(label.index()) {
                beside_empty.resize(beside_empty.len().max(empty + 1), 0);
                beside_empty[empty] = bits;
            }
        }
        Self { code: code.leak(), owners: owners.leak(), quick_check: Some(quick_check), demands: demands.leak() }
    }

    /// What the part of a rule at `label` demands.
    #[inline]
    pub(crate) fn demands(&self, label: Label) -> &'static Demands {
        static NONE: Demands = Demands { own: 0, beside_empty: Vec::new() };
        self.demands.get(label.index()).unwrap_or(&NONE)
    }
}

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
    pub rules: Vec<Rule>,
    /// The closure of the empty categories, without edge subsumption and then with it.
    pub closures: (Closure, Option<Closure>),
    /// The Prolog clauses that each session starts with asserted.
    pub database: Vec<Image>,
    /// The predicates and macros, for the evaluator.
    pub program: Lazy<Program>,
    /// The source.
    pub archive: Lazy<Archive>,
    /// The generated code.
    pub native: Native,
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
            program: Lazy::default(),
            archive: Lazy::default(),
            native: Native::default(),
        }
    }
}

/// Guards against generated code that another version of the compiler wrote.
const VERSION: &[u8] = env!("CARGO_PKG_VERSION").as_bytes();

impl Tables {
    /// Everything but the generated code, as data for a binary.
    pub fn to_bytes(&self) -> Vec<u8> {
        join_sections(&[
            VERSION,
            &self.settings.to_bytes(),
            &self.signature.to_bytes(),
            &self.atoms.freeze().to_bytes(),
            &self.lexicon.to_bytes(),
            &self.rules.to_bytes(),
            &self.closures.to_bytes(),
            &self.database.to_bytes(),
            &self.program.get().to_bytes(),
            &self.archive.get().to_bytes(),
        ])
    }

    /// The tables that [`Tables::to_bytes`] of this version wrote.
    pub fn from_static(bytes: &'static [u8], native: Native) -> Option<Self> {
        let mut from = Sections(bytes);
        (from.take() == VERSION).then_some(())?;
        Some(Self {
            settings: Codec::decode(&mut from.take())?,
            signature: Arc::new(Codec::decode(&mut from.take())?),
            atoms: Arc::new(Atoms::new(Names::from_static(from.take()))),
            lexicon: Arc::new(Lexicon::from_static(from.take())),
            rules: Codec::decode(&mut from.take())?,
            closures: Codec::decode(&mut from.take())?,
            database: Codec::decode(&mut from.take())?,
            program: Lazy { bytes: from.take(), value: OnceLock::new() },
            archive: Lazy { bytes: from.take(), value: OnceLock::new() },
            native,
        })
    }

    /// These tables with each rule starting as it was written, rather than from its prepared form.
    #[must_use]
    pub fn unprepared(&self) -> Self {
        let mut tables = self.clone();
        tables.rules.iter_mut().for_each(|rule| rule.prepared = None);
        for closure in [&mut tables.closures.0].into_iter().chain(&mut tables.closures.1) {
            closure.actives.retain(|active| !active.daughters.is_empty());
            closure.prepared.clear();
        }
        tables
    }

    /// The closure of the empty categories that a parse uses.
    pub fn closure(&self, subsumption: bool) -> &Closure {
        self.closures.1.as_ref().filter(|_| subsumption).unwrap_or(&self.closures.0)
    }
}
