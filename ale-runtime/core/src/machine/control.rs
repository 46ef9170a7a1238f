//! The loop that runs frames, and what it does between them: waking goals and collecting garbage.

use super::budget::{Budget, SLICE};
use super::{Cause, Fault, Flow, Machine, Mark};
use crate::store::{Cell, Label, Ref, TypeId};

/// Two frames that every store starts with.
const SOLVED_FRAME: Ref = Ref::at(1);
pub(super) const EXHAUSTED_FRAME: Ref = Ref::at(3);
const FIRST_FREE: Ref = Ref::at(5);

impl Machine {
    /// Forgets the last input and starts the limits afresh.
    pub fn reset(&mut self) {
        self.budget = Budget::new();
        self.clear();
    }

    /// Empties the store and the chart, and goes on counting towards the limits.
    pub fn clear(&mut self) {
        self.restore(Mark(0));
        self.store.truncate(Ref::at(1));
        let frame = Cell::node(TypeId::FRAME, 1);
        self.build([frame, Cell::count(Label::SOLVED.0), frame, Cell::count(Label::EXHAUSTED.0)]);
        self.store.truncate(self.chart.reset().max(FIRST_FREE));
        self.woken.clear();
        self.fuel = SLICE;
        self.alerted = false;
        self.raised = None;
        if let Some(extension) = &mut self.host.extension {
            extension.reset();
        }
    }

    /// The continuation that makes [`Machine::run`] return with a solution.
    pub fn solved(&self) -> Ref {
        SOLVED_FRAME
    }

    /// A frame that calls `predicate` and then returns from [`Machine::run`].
    pub fn goal(&mut self, predicate: Label, args: &[Ref]) -> Ref {
        self.frame_of(predicate, [&[SOLVED_FRAME], args].concat().into_iter())
    }

    /// Counts a step. If true, the caller must hand a frame back to [`Machine::run`] before it does anything else.
    #[inline(always)]
    pub fn tick(&mut self) -> bool {
        self.fuel = self.fuel.wrapping_sub(1);
        self.fuel < 0
    }

    /// Whether goals have woken, so that the caller must hand a frame back before it does anything else.
    #[inline(always)]
    pub fn has_woken(&self) -> bool {
        self.alerted
    }

    /// Makes the next [`Machine::tick`] true.
    #[inline]
    pub(super) fn alert(&mut self) {
        if !std::mem::replace(&mut self.alerted, true) {
            self.budget.spare = std::mem::take(&mut self.fuel);
        }
    }

    #[inline]
    fn end_alert(&mut self) {
        if std::mem::take(&mut self.alerted) {
            self.fuel = self.fuel.saturating_add(self.budget.spare);
        }
    }

    /// Runs from `next` to a solution (true), or until failure reaches the newest [`Machine::mark`] (false).
    /// After a solution, `run(None)` looks for another.
    pub fn run(&mut self, mut next: Flow) -> Result<bool, Fault> {
        let code = &self.native.code[..];
        loop {
            let mut frame = match next {
                Some(frame) => frame,
                None if self.alerted => self.recover()?,
                None => self.pop_choice().unwrap_or(EXHAUSTED_FRAME),
            };
            if self.tick() {
                let Some(served) = self.serve(frame) else {
                    next = None;
                    continue;
                };
                frame = served;
            }
            let label = self.label(frame);
            next = match code.get(label.index()) {
                Some(Some(resume)) => resume(self, frame),
                _ => match label {
                    Label::EXHAUSTED => return Ok(false),
                    Label::NEXT_DAUGHTER => self.next_daughter(frame),
                    Label::SOLVED => return Ok(true),
                    _ => self.run_uncompiled(label, frame),
                },
            };
        }
    }

    #[inline(never)]
    fn run_uncompiled(&mut self, label: Label, frame: Ref) -> Flow {
        match label {
            Label::LEXICAL_PIVOT => self.first_pivot(frame),
            Label::NEXT_PIVOT => self.next_pivot(frame),
            Label::CATCH => self.catch(frame),
            Label::HANDLER => None,
            Label::DISPATCH => self.dispatch(frame),
            _ => {
                let flow = self.with_extension(|extension, machine| extension.run_label(machine, label, frame));
                flow.unwrap_or_else(|| self.lacks_extension())
            }
        }
    }

    /// Backtracks when goals have woken in vain or there is a fault.
    #[inline(never)]
    fn recover(&mut self) -> Result<Ref, Fault> {
        self.woken.clear();
        self.end_alert();
        match self.raised.take() {
            None => Ok(self.pop_choice().unwrap_or(EXHAUSTED_FRAME)),
            Some(Cause::Thrown(ball)) => self.unwind(ball),
            Some(cause) => Err(self.fault(cause)),
        }
    }

    /// Puts the woken goals before `frame`, and looks at the limits if a slice is over.
    #[inline(never)]
    fn serve(&mut self, mut frame: Ref) -> Flow {
        if self.raised.is_some() {
            return None;
        }
        self.end_alert();
        while let Some(goal) = self.woken.pop() {
            self.store.put(goal.slot(1), frame.cell());
            frame = goal;
        }
        if self.fuel > 0 {
            return Some(frame);
        }
        self.sample(self.label(frame));
        if self.is_collection_due() && self.may_move(frame) {
            frame = self.collect_garbage(frame);
        }
        self.check_limits().map(|()| frame)
    }

    /// Whether the collector may move cells now, which needs `frame` to be the only holder of addresses.
    fn may_move(&self, frame: Ref) -> bool {
        let label = self.label(frame);
        // Failure has just dropped the mark that kept the caller's cells, such as the chart, below the barrier.
        if label == Label::EXHAUSTED {
            return false;
        }
        // Halfway through a condition, the nodes that it waits for are held too.
        !self.has_blockers() || self.native.owner(label) == label
    }

    /// Calls `predicate`, and `visit` at each solution while that returns true. Then undoes everything.
    pub fn solve(
        &mut self,
        predicate: Label,
        args: &[Ref],
        mut visit: impl FnMut(&mut Self) -> Result<bool, Fault>,
    ) -> Result<(), Fault> {
        self.tentatively(|machine| {
            let mut next = Some(machine.goal(predicate, args));
            while machine.run(next.take())? && visit(machine)? {}
            Ok(())
        })
    }
}
