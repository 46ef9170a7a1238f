//! Bounds on the work done for one input.

use crate::codec;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

/// Bounds on the work done for one input. Reaching one gives `Error::Limit`.
///
/// Start from [`Limits::default`], and set the fields that are to differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Edges in one chart.
    pub edges: usize,
    /// Steps of generated code: calls, returns and retries. The evaluator's count ninefold, and copying by its size.
    pub inferences: u64,
    /// Bytes of working memory. More than 1.5 GiB counts as that much.
    pub memory: usize,
    /// Time on the clock.
    pub time: Duration,
    /// Answers to one description, query or generation.
    pub results: usize,
    /// Depth of brackets and operators in a term that is read.
    pub nesting: usize,
}
codec!(struct Limits { edges, inferences, memory, time, results, nesting });

#[doc(hidden)]
impl Limits {
    /// Leaves room in the 4 GiB of addresses for a copy of everything.
    pub const MOST_MEMORY: usize = 3 << 29;
    /// An edge's name must fit in a cell.
    pub const MOST_EDGES: usize = 1 << 28;
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            edges: 1_000_000,
            inferences: 400_000_000,
            memory: 512 << 20,
            time: Duration::from_secs(30),
            results: 100_000,
            nesting: 500,
        }
    }
}

/// One of the [`Limits`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// [`Limits::edges`]
    Edges,
    /// [`Limits::inferences`]
    Inferences,
    /// [`Limits::memory`]
    Memory,
    /// [`Limits::time`]
    Time,
    /// [`Limits::results`]
    Results,
}

impl Limit {
    /// The name of the field in [`Limits`]; the flag is `--max-` and this.
    pub fn name(self) -> &'static str {
        match self {
            Self::Edges => "edges",
            Self::Inferences => "inferences",
            Self::Memory => "memory",
            Self::Time => "time",
            Self::Results => "results",
        }
    }
}

/// Stops a session's work from another thread or a signal handler.
#[derive(Clone, Debug, Default)]
pub struct Canceller(Arc<AtomicBool>);

impl Canceller {
    /// Makes the work in progress end with `Error::Cancelled`. An input that starts later is not affected.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether a cancellation is waiting; it no longer is afterwards.
    #[doc(hidden)]
    pub fn take(&self) -> bool {
        self.0.load(Ordering::Relaxed) && self.0.swap(false, Ordering::Relaxed)
    }
}
