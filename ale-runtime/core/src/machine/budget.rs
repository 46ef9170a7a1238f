//! What an input has used of the limits.

use super::{Cause, Choice, Excess, Fault, Machine};
use crate::store::{Cell, Label};
use crate::tables::{Limit, Limits};
use std::time::Duration;

/// Steps between looks at the limits. Prime, so that the looks fall on every step of a loop in turn: the garbage of a
/// failure-driven loop can be collected only at the step after its choice point has gone.
pub(super) const SLICE: i32 = 4093;
/// What a unit of [`Machine::charge`] counts for, so that the limit on inferences takes about as long to reach either way.
const SLOW_STEP: i32 = 8;
/// Bounds on one charge and on the debt, which keep the fuel from overflowing.
const LARGEST_CHARGE: usize = 1 << 24;
const LARGEST_DEBT: i32 = 1 << 30;
/// How many cells make a unit of [`Machine::charge`], when they are moved as a block and when they are copied by nodes.
pub const MOVED_PER_UNIT: usize = 16;
pub(super) const TRACED_PER_UNIT: usize = 4;
/// How many looks at the limits decide which predicate a limit is blamed on.
const SAMPLES: usize = 32;

/// What the current input has used.
#[derive(Debug)]
pub(super) struct Budget {
    /// Steps in finished slices.
    spent: u64,
    /// Fuel put aside by an alert.
    pub(super) spare: i32,
    /// Set at the first look at the limits, so that short inputs never read the clock.
    started: Option<Duration>,
    /// Bytes that the latest collection of garbage kept.
    pub(super) surviving: u32,
    /// Bytes held outside the store.
    held: usize,
    /// The predicates that the latest looks at the limits saw, the newest first.
    running: [Label; SAMPLES],
    /// Whether there has been a warning about `cats>`.
    pub(super) warned: bool,
}

impl Budget {
    pub(super) fn new() -> Self {
        let running = [Label::SOLVED; SAMPLES];
        Self { spent: 0, spare: 0, started: None, surviving: 0, held: 0, running, warned: false }
    }
}

impl Machine {
    /// Resets for the next of several tasks that share the limit on inferences, and that each add `allowance` to it.
    pub fn reset_sharing(&mut self, allowance: u64) -> Result<(), Fault> {
        self.budget.started = None;
        let within = self.check_limits();
        let outcome = self.checked(within);
        let spent = self.budget.spent;
        self.reset();
        self.budget.spent = spent.saturating_sub(allowance);
        outcome.map(drop)
    }

    /// Counts work that is slower than a step of generated code, such as copying, against the limit on inferences.
    #[inline]
    pub fn charge(&mut self, units: usize) {
        self.fuel = self.fuel.saturating_sub(units.min(LARGEST_CHARGE) as i32 * SLOW_STEP).max(-LARGEST_DEBT);
    }

    /// Counts bytes kept outside the store against the limit on memory, until the next input.
    pub fn hold(&mut self, bytes: usize) {
        self.budget.held += bytes;
    }

    /// Stops counting bytes that were passed to [`Machine::hold`].
    pub fn release(&mut self, bytes: usize) {
        self.budget.held = self.budget.held.saturating_sub(bytes);
    }

    #[inline]
    pub(super) fn memory_limit(&self) -> usize {
        self.limits.memory.min(Limits::MOST_MEMORY)
    }

    /// Checks that the limit on memory leaves room for `cells` more.
    #[inline]
    pub fn room_for(&mut self, cells: usize) -> Option<()> {
        let stacks = size_of_val(&*self.trail) + self.choices.len() * size_of::<Choice>();
        let cells = self.top().index().saturating_add(cells).saturating_mul(size_of::<Cell>());
        if cells.saturating_add(stacks + self.budget.held) > self.memory_limit() {
            self.exceed(Limit::Memory)
        } else {
            Some(())
        }
    }

    /// Ends the slice, and gives the inferences since the latest reset.
    pub fn count_inferences(&mut self) -> u64 {
        let fuel = if self.alerted { &mut self.budget.spare } else { &mut self.fuel };
        self.budget.spent += (i64::from(SLICE) - i64::from(std::mem::replace(fuel, SLICE))) as u64;
        self.budget.spent
    }

    /// Ends the slice, and fails with a fault if a limit has been reached.
    pub fn check_limits(&mut self) -> Option<()> {
        let spent = self.count_inferences();
        if self.canceller.take() {
            return self.abort(Cause::Cancelled);
        }
        if spent > self.limits.inferences {
            return self.exceed(Limit::Inferences);
        }
        let now = self.now();
        if now.saturating_sub(*self.budget.started.get_or_insert(now)) > self.limits.time {
            return self.exceed(Limit::Time);
        }
        self.room_for(0)
    }

    /// What the host's clock says.
    pub fn now(&self) -> Duration {
        (self.host.clock)()
    }

    /// Leaves the time since `since` out of the limit on time, for a caller that was waiting or doing something else.
    pub fn excuse_time(&mut self, since: Duration) {
        if let Some(started) = self.budget.started {
            self.budget.started = Some(started + self.now().saturating_sub(since.max(started)));
        }
    }

    /// Notes that the code at `label` is running.
    pub(super) fn sample(&mut self, label: Label) {
        if label >= Label::FIRST_PREDICATE {
            let evaluated = self.host.extension.as_ref().and_then(|extension| extension.owner(&self.tables, label));
            self.budget.running.rotate_right(1);
            self.budget.running[0] = evaluated.unwrap_or_else(|| self.native.owner(label));
        }
    }

    /// Notes the predicate that a limit reached soon should be blamed on.
    pub fn blame(&mut self, predicate: Label) {
        self.budget.running = [predicate; SAMPLES];
    }

    /// Fails with the fault for a limit.
    #[cold]
    pub fn exceed<T>(&mut self, limit: Limit) -> Option<T> {
        let under = self.chart.at_work.rule.map(|rule| self.tables.rules[rule as usize].start);
        // Only rules make edges.
        let running = if limit == Limit::Edges { Vec::new() } else { self.budget.running.to_vec() };
        self.abort(Cause::Limit(Excess { limit, limits: self.limits, running, under, self_feeding: Vec::new() }))
    }
}
