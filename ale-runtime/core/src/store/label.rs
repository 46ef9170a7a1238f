//! The numbers by which frames name the code to run.

use crate::codec;

/// A place in the code. The first few are the runtime's own, then come the predicates, each under its index in the
/// program, then places inside predicates. Only a predicate's label means the same to native code and the evaluator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Label(pub u32);
codec!(struct Label { 0 });

impl Label {
    /// A solution has been found.
    pub const SOLVED: Self = Self(0);
    /// There are no more solutions.
    pub const EXHAUSTED: Self = Self(1);
    /// Tries the next edge as a rule's daughter.
    pub const NEXT_DAUGHTER: Self = Self(2);
    /// The predicate that, given semantics, finds a lexical entry and its word.
    pub const LEXICAL_PIVOT: Self = Self(3);
    /// Tries the next entry for [`Label::LEXICAL_PIVOT`].
    pub const NEXT_PIVOT: Self = Self(4);
    /// `'$catch'(Ball, Exited)`: succeeds with `Ball` unbound, and again with a ball thrown while `Exited` is unbound.
    pub const CATCH: Self = Self(5);
    /// The choice point that [`Label::CATCH`] leaves, which ordinary failure passes through.
    pub const HANDLER: Self = Self(6);
    /// `'$dispatch'(Number, Goal)`: calls the Prolog predicate with that label on the arguments of `Goal`.
    pub const DISPATCH: Self = Self(7);
    /// The first predicate that has clauses.
    pub const FIRST_PREDICATE: Self = Self(8);

    /// The number, for indexing.
    #[inline(always)]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}
