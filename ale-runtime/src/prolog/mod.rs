//! Prolog's deterministic built-in predicates.

use crate::grammar::Grammar;
use crate::machine::{Image, Machine};
use crate::store::Ref;

/// A built-in predicate.
#[derive(Clone, Copy, Debug)]
pub struct Builtin {
    /// Its name.
    pub name: &'static str,
    /// Its arity.
    pub arity: usize,
    run: fn(&mut Machine, &[Ref]) -> Option<()>,
}

/// Every built-in, by index.
pub static BUILTINS: &[Builtin] = &[Builtin { name: "throw", arity: 1, run: |machine, args| machine.throw(args[0]) }];

/// The index of a built-in.
pub fn find(name: &str, arity: usize) -> Option<u32> {
    BUILTINS.iter().position(|builtin| builtin.arity == arity && builtin.name == name).map(|index| index as u32)
}

/// Calls a built-in.
#[inline]
pub fn call(machine: &mut Machine, index: u32, args: &[Ref]) -> Option<()> {
    (BUILTINS[index as usize].run)(machine, args)
}

/// What the built-ins remember.
#[derive(Debug)]
pub struct State {
    database: Vec<Image>,
}

impl State {
    pub(crate) fn new(grammar: &Grammar) -> Self {
        Self { database: grammar.tables().database.clone() }
    }

    /// Forgets what belongs to one input.
    pub(crate) fn reset(&mut self) {}

    /// The asserted clauses, as [`State::new`] takes them from a grammar.
    pub fn database(&self) -> Vec<Image> {
        self.database.clone()
    }
}
