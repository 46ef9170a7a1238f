//! Bounds on the work done for one input.

use crate::codec::{Codec, codec};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

/// Bounds on the work done for one input. Reaching one gives [`Error::Limit`](crate::Error::Limit).
///
/// ```
/// let mut limits = ale_runtime::Limits::default();
/// limits.edges = 5_000;
/// ```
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

    /// Its value in `limits`, with the unit.
    pub(crate) fn show(self, limits: &Limits) -> String {
        match self {
            Self::Edges => format!("{} edges", limits.edges),
            Self::Inferences => format!("{} inferences", limits.inferences),
            Self::Memory => format!("{} MiB of memory", limits.memory >> 20),
            Self::Time => format!("{} s of time", limits.time.as_secs_f64()),
            Self::Results => format!("{} results", limits.results),
        }
    }
}

/// Stops a [`Session`](crate::Session)'s work from another thread or a signal handler.
#[derive(Clone, Debug, Default)]
pub struct Canceller(Arc<AtomicBool>);

impl Canceller {
    /// Makes the work in progress end with [`Error::Cancelled`](crate::Error::Cancelled).
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether a cancellation is waiting; it no longer is afterwards.
    pub(crate) fn take(&self) -> bool {
        self.0.load(Ordering::Relaxed) && self.0.swap(false, Ordering::Relaxed)
    }
}

impl Codec for Duration {
    fn encode(&self, out: &mut Vec<u8>) {
        u64::try_from(self.as_millis()).unwrap_or(u64::MAX).encode(out);
    }

    fn decode(input: &mut &[u8]) -> Option<Self> {
        u64::decode(input).map(Self::from_millis)
    }
}
codec!(struct Limits { edges, inferences, memory, time, results, nesting });
