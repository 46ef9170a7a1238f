//! Limits as Python gives them.

use ale_runtime::Limits;
use pyo3::prelude::*;
use std::time::Duration;

/// An `aleg.Limits`, in which `None` leaves a limit as it is.
#[derive(Clone, Copy, FromPyObject)]
pub struct GivenLimits {
    edges: Option<usize>,
    inferences: Option<u64>,
    memory: Option<usize>,
    time: Option<f64>,
    results: Option<usize>,
}

impl GivenLimits {
    pub fn over(self, mut limits: Limits) -> Limits {
        limits.edges = self.edges.unwrap_or(limits.edges);
        limits.inferences = self.inferences.unwrap_or(limits.inferences);
        limits.memory = self.memory.unwrap_or(limits.memory);
        limits.time = self.time.and_then(|time| Duration::try_from_secs_f64(time).ok()).unwrap_or(limits.time);
        limits.results = self.results.unwrap_or(limits.results);
        limits
    }
}

/// The limits for compiling. A low limit is meant for the inputs, but a high one may be what compiling needs.
pub fn for_compiling(asked: Limits) -> Limits {
    let mut limits = Limits::default();
    limits.edges = limits.edges.max(asked.edges);
    limits.inferences = limits.inferences.max(asked.inferences);
    limits.memory = limits.memory.max(asked.memory);
    limits.time = limits.time.max(asked.time);
    limits.results = limits.results.max(asked.results);
    limits.nesting = limits.nesting.max(asked.nesting);
    limits
}
