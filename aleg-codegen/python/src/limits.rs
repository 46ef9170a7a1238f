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
