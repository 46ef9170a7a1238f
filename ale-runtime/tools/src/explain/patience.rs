//! When a search gives up. Work is counted and not timed, so that a busy machine gives the same answer.

use ale_core::machine::Machine;
use std::cell::Cell;

/// A search may take this many inferences, or so many times those of the sentence's parse if that is more.
const LEAST_INFERENCES: u64 = 60_000_000;
const PARSES: u64 = 25;
/// No task counts for less.
const SHORTEST_TASK: u64 = 4096;

/// The work that a search has done, and how much it may do.
pub(super) struct Patience {
    spent: Cell<u64>,
    total: u64,
}

impl Patience {
    /// That for a sentence whose parse takes so many inferences.
    pub(super) fn for_parse(inferences: u64) -> Self {
        Self { spent: Cell::new(0), total: inferences.saturating_mul(PARSES).max(LEAST_INFERENCES) }
    }

    pub(super) fn spend(&self, inferences: u64) {
        self.spent.set(self.spent.get().saturating_add(inferences));
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.spent.get() > self.total
    }

    /// Gives a further search half as much.
    pub(super) fn renew(&self) {
        self.spent.set(self.total / 2);
    }
}

/// The inferences that the task since `machine` was reset counts for.
pub(super) fn inferences_taken(machine: &mut Machine) -> u64 {
    machine.count_inferences().max(SHORTEST_TASK)
}
