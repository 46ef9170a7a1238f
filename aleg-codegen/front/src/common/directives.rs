//! The settings that a grammar's directives make. Each dialect reads its own.

use ale_syntax::{Name, SourceTerm};
use std::collections::BTreeSet;

/// What the directives ask for.
#[derive(Clone, Debug)]
pub(crate) struct Directives {
    pub lex_rule_depth: usize,
    pub chain_length: usize,
    pub subsumption: bool,
    /// The flag `subtypecover`, if it is set.
    pub subtype_covering: Option<bool>,
    /// Whether the grammar loads TRALE's `tree_extensions`.
    pub tree_extensions: bool,
    /// Each flag of TRALE's that is set, with its value.
    pub flags: Vec<(Name, Name)>,
    /// The Prolog predicates that are declared dynamic, or that some clause asserts or retracts.
    pub dynamic: BTreeSet<(Name, usize)>,
    /// The directives that hide or show types and features.
    pub hiding: Vec<SourceTerm>,
    /// The directives that may be Prolog goals.
    pub goals: Vec<SourceTerm>,
}

impl Default for Directives {
    /// ALE's defaults.
    fn default() -> Self {
        Self {
            lex_rule_depth: 2,
            chain_length: 4,
            subsumption: false,
            subtype_covering: None,
            tree_extensions: false,
            flags: Vec::new(),
            dynamic: BTreeSet::new(),
            hiding: Vec::new(),
            goals: Vec::new(),
        }
    }
}

impl Directives {
    /// Whether a Prolog predicate's clauses are in the database, and so not in the program.
    pub fn is_dynamic(&self, name: &str, arity: usize) -> bool {
        !self.dynamic.is_empty() && self.dynamic.contains(&(name.into(), arity))
    }

    /// Whether a TRALE grammar has subtype covering. TRALE 2.7, which `tree_extensions` belongs to, does not enforce it.
    pub fn covers_subtypes(&self) -> bool {
        self.subtype_covering.unwrap_or(!self.tree_extensions)
    }
}
