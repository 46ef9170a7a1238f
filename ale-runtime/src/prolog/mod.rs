//! Prolog's deterministic built-in predicates.
//!
//! None of them runs a goal or leaves a choice point: the compiler's `library.pl` does that, with the help of those whose
//! names start with `$`. None keeps an address from one call to the next, as the store is collected and backtracked.

mod arithmetic;
mod bags;
mod clauses;
mod control;
mod database;
mod errors;
mod format;
mod order;
mod output;
mod support;
mod table;
mod terms;
mod text;

pub use table::BUILTINS;

use crate::atoms::Atom;
use crate::grammar::Grammar;
use crate::machine::{Image, Machine};
use crate::store::Ref;
use std::collections::HashMap;

/// A built-in predicate.
#[derive(Clone, Copy, Debug)]
pub struct Builtin {
    /// Its name.
    pub name: &'static str,
    /// Its arity.
    pub arity: usize,
    run: fn(&mut Machine, &[Ref]) -> Option<()>,
}

/// The index of a built-in.
pub fn find(name: &str, arity: usize) -> Option<u32> {
    BUILTINS.iter().position(|builtin| builtin.arity == arity && builtin.name == name).map(|index| index as u32)
}

/// Calls a built-in.
#[inline]
pub fn call(machine: &mut Machine, index: u32, args: &[Ref]) -> Option<()> {
    (BUILTINS[index as usize].run)(machine, args)
}

/// A name and an arity.
type Functor = (Atom, u32);

/// What the built-ins remember.
#[derive(Debug)]
pub struct State {
    grammar: Grammar,
    /// Made from the grammar's tables at first use, so that a new session costs nothing.
    database: Option<database::Database>,
    /// The answers of each `findall/3` in progress, the innermost last.
    bags: Vec<bags::Bag>,
    /// What the goals met so far call.
    targets: HashMap<Functor, control::Target>,
    /// The newest atom that has been counted against the limit on memory.
    newest_atom: Atom,
    /// Characters written since the last newline.
    column: usize,
    /// Always empty between calls; kept for its capacity.
    comparisons: Vec<(Ref, Ref)>,
}

impl State {
    pub(crate) fn new(grammar: &Grammar) -> Self {
        Self {
            grammar: grammar.clone(),
            database: None,
            bags: Vec::new(),
            targets: HashMap::new(),
            newest_atom: Atom::NIL,
            column: 0,
            comparisons: Vec::new(),
        }
    }

    /// Forgets what belongs to one input.
    pub(crate) fn reset(&mut self) {
        self.bags.clear();
        self.column = 0;
        self.database.iter_mut().for_each(database::Database::start_input);
    }

    /// The dynamic predicates and their clauses, as [`State::new`] takes them from a grammar.
    pub fn database(&self) -> Vec<Image> {
        self.database.as_ref().map_or_else(|| self.grammar.tables().database.clone(), database::Database::images)
    }

    fn clauses(&mut self) -> &mut database::Database {
        self.database.get_or_insert_with(|| database::Database::new(&self.grammar.tables().database))
    }
}
