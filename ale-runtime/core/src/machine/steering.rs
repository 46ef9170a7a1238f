//! How a layer above narrows the parser's search, and takes what rules make. Each is out of the machine while it is called.

use super::Machine;
use crate::chart::EdgeId;
use crate::store::Ref;
use std::any::Any;
use std::ops::Range;

/// Rules out matches that are bound to fail.
pub trait Sieve: Send {
    /// Drops the positions of those standing openings that cannot take the newest edge.
    fn sift_openings(&mut self, machine: &Machine, openings: &mut Vec<u32>);

    /// Drops those of the `daughters` from `first` on that the frame `stage` cannot take.
    fn sift_daughters(&mut self, machine: &Machine, stage: Ref, daughters: &mut Vec<EdgeId>, first: usize);
}

/// A rule that has all its daughters.
pub struct FinishedRule<'a> {
    /// The words that they cover.
    pub span: Range<u32>,
    /// The daughters, from left to right.
    pub daughters: &'a [EdgeId],
    /// The mother.
    pub mother: Ref,
}

/// Stands between the rules and the chart.
pub trait Collector: Any + Send {
    /// Whether it takes a frame that wants a daughter, which then gets none from the chart.
    fn takes_waiting(&mut self, machine: &mut Machine, stage: Ref) -> bool;

    /// The structure and the tag of the edge that a rule is to add, if any.
    fn admit(&mut self, machine: &mut Machine, rule: FinishedRule) -> Option<(Ref, u32)>;
}

impl Machine {
    /// Runs `work` with a collector, and gives that back.
    pub fn collecting<C: Collector, T>(&mut self, collector: C, work: impl FnOnce(&mut Self) -> T) -> (C, T) {
        self.collector = Some(Box::new(collector));
        let outcome = work(self);
        let collector = self.collector.take().and_then(|collector| (collector as Box<dyn Any>).downcast().ok());
        (*collector.expect("a collector is put back after each call"), outcome)
    }

    /// What `call` gives, if there is a collector to call.
    #[inline]
    pub(super) fn with_collector<T>(&mut self, call: impl FnOnce(&mut dyn Collector, &mut Self) -> T) -> Option<T> {
        let mut collector = self.collector.take()?;
        let outcome = call(&mut *collector, self);
        self.collector = Some(collector);
        Some(outcome)
    }
}
