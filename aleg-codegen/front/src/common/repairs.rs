//! Changes that are made to a grammar on trial, to see which diagnostics they do away with.

use ale_syntax::{Name, Span};
use std::collections::HashMap;

/// The changes of one trial. The real compilation has none.
#[derive(Clone, Debug, Default)]
pub(crate) struct Repairs {
    /// For a name in the signature, the one to read instead.
    pub spellings: HashMap<Name, Name>,
    /// A place in each clause that is left out.
    pub left_out: Vec<Span>,
}

impl Repairs {
    pub fn is_trial(&self) -> bool {
        !self.spellings.is_empty() || !self.left_out.is_empty()
    }

    pub fn leaves_out(&self, clause: Span) -> bool {
        self.left_out.iter().any(|at| at.file == clause.file && clause.start <= at.start && at.end <= clause.end)
    }
}
