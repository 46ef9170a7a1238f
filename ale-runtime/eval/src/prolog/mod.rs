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
mod hosted;
mod observer;
mod order;
mod output;
mod state;
mod support;
mod table;
mod terms;
mod text;

pub use hosted::{CALL_HOST, HostCall, HostDefines};
pub use observer::Observer;
pub use state::SharedDatabase;
pub(crate) use state::{PrologMachine, PrologState};
pub use table::BUILTINS;

use ale_core::store::{Atom, Ref};
use ale_ir::resolve::Builtins;

/// A built-in predicate.
#[derive(Clone, Copy, Debug)]
pub struct Builtin {
    /// Its name.
    pub name: &'static str,
    /// Its arity.
    pub arity: usize,
    run: fn(&mut PrologMachine, &[Ref]) -> Option<()>,
}

/// The index of a built-in.
pub fn find(name: &str, arity: usize) -> Option<u32> {
    BUILTINS.iter().position(|builtin| builtin.arity == arity && builtin.name == name).map(|index| index as u32)
}

/// [`BUILTINS`], as the resolver takes them.
#[derive(Clone, Copy, Debug)]
pub struct StandardBuiltins;

impl Builtins for StandardBuiltins {
    fn find(&self, name: &str, arity: usize) -> Option<u32> {
        find(name, arity)
    }
}

impl PrologMachine<'_> {
    /// Calls a built-in.
    #[inline]
    pub(crate) fn call(&mut self, index: u32, args: &[Ref]) -> Option<()> {
        (BUILTINS[index as usize].run)(self, args)
    }
}

/// The name and the arity of a predicate or a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Indicator {
    name: Atom,
    arity: u32,
}
