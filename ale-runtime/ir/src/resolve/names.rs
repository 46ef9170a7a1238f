//! What the name of a Prolog goal stands for.
//!
//! There are two name spaces. The compiler and the library see every built-in and library predicate, and none of the
//! grammar's. All other goals, whether written or built at run time, see the grammar's, and none that is private.

use super::Context;
use crate::program::Space;
use ale_core::store::Label;
use ale_syntax::{SourceTerm, SourceTermKind};

/// A variable's name that the reader cannot make. As a goal's module, it selects the library's name space.
const LIBRARY_MODULE: &str = "$library";

/// What a Prolog goal calls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PrologCallee {
    /// A predicate with clauses.
    Predicate(Label),
    /// The built-in with this index.
    Builtin(u32),
}

/// Whether a built-in or library predicate of this name is only for the compiler and the library.
pub fn is_private(name: &str) -> bool {
    name.starts_with('$')
}

/// A Prolog goal, for the compiler to put among written ones, that can call a private predicate.
pub fn library_goal(goal: SourceTerm) -> SourceTerm {
    let span = goal.span;
    let module = SourceTerm { kind: SourceTermKind::Var(LIBRARY_MODULE.into()), span };
    SourceTerm::compound(":", vec![module, goal], span)
}

/// Whether this is the module of a [`library_goal`].
pub(super) fn is_library_module(module: &SourceTerm) -> bool {
    matches!(&module.kind, SourceTermKind::Var(name) if &**name == LIBRARY_MODULE)
}

impl Context<'_> {
    /// What a goal calls in [`Space::Library`] or [`Space::Prolog`]. `None` leaves it to the asserted clauses.
    pub fn prolog_callee(&self, space: Space, name: &str, arity: usize) -> Option<PrologCallee> {
        if let Some(label) = self.symbols.predicate(space, name, arity) {
            return Some(PrologCallee::Predicate(label));
        }
        if space != Space::Library && (is_private(name) || self.is_dynamic(name, arity)) {
            return None;
        }
        let builtin = self.builtins.find(name, arity).map(PrologCallee::Builtin);
        builtin.or_else(|| self.builtins.library(name, arity).map(PrologCallee::Predicate))
    }

    fn is_dynamic(&self, name: &str, arity: usize) -> bool {
        self.symbols.predicate(Space::Dynamic, name, arity).is_some()
    }

    /// Whether the grammar has a Prolog predicate of its own with this name and arity.
    pub fn is_own_prolog(&self, name: &str, arity: usize) -> bool {
        let defined = self.symbols.predicate(Space::Prolog, name, arity);
        self.is_dynamic(name, arity)
            || defined.is_some() && defined != self.symbols.predicate(Space::Library, name, arity)
    }
}
