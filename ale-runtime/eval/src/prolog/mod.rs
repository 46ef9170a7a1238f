//! Prolog's deterministic built-in predicates.
//!
//! None of them runs a goal or leaves a choice point: the library does that, with the help of those whose
//! names start with `$`. None keeps an address from one call to the next, as the store is collected and backtracked.

mod arithmetic;
mod bags;
mod clauses;
mod control;
mod coroutines;
mod database;
mod descriptions;
mod errors;
mod flags;
mod format;
mod hosted;
mod library;
mod observer;
mod order;
mod output;
mod reading;
mod signature;
mod state;
mod support;
mod table;
mod terms;
mod text;
mod write_term;

pub use hosted::{CALL_HOST, HostCall, HostDefines};
pub(crate) use library::LibraryUnit;
pub use library::Linker;
pub use observer::Observer;
pub use reading::TermBuilder;
pub use state::SharedDatabase;
pub(crate) use state::{PrologMachine, PrologState};
pub use table::BUILTINS;

use ale_core::store::{Atom, Label, Ref};
use ale_core::tables::Tables;
use ale_ir::program::Program;
use ale_ir::resolve::{Builtins, Context, is_private};
use ale_syntax::Dialect;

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

/// The name and arity of each built-in and library predicate that a grammar can call.
pub fn public_predicates<'a>() -> impl Iterator<Item = (&'a str, usize)> {
    let builtins = BUILTINS.iter().map(|builtin| (builtin.name, builtin.arity));
    library::predicates().chain(builtins).filter_map(|(name, arity)| (!is_private(name)).then_some((name, arity)))
}

/// The names that Prolog goals can use in a grammar.
pub(crate) fn context(tables: &Tables) -> Context<'_> {
    Context {
        signature: &tables.signature,
        atoms: &tables.atoms,
        symbols: &Program::of(tables).symbols,
        macros: &[],
        builtins: &StandardBuiltins,
        dialect: Dialect::Ale,
        nesting: tables.settings.limits.nesting,
    }
}

/// [`BUILTINS`] and the library, as the resolver takes them.
#[derive(Clone, Copy, Debug)]
pub struct StandardBuiltins;

impl Builtins for StandardBuiltins {
    fn find(&self, name: &str, arity: usize) -> Option<u32> {
        find(name, arity)
    }

    fn library(&self, name: &str, arity: usize) -> Option<Label> {
        library::find(name, arity)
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
