//! The loop that runs frames, and what it does between them: waking goals, checking limits, collecting garbage.

use super::exception::Fault;
use super::{Flow, Machine, Mark};
use crate::error::Error;
use crate::hierarchy::TypeId;
use crate::label::Label;
use crate::limits::Limit;
use crate::program::{Origin, Predicate};
use crate::store::{Cell, Ref};
use std::time::Instant;

/// Two frames that every store starts with.
const SOLVED_FRAME: Ref = Ref::at(1);
pub(super) const EXHAUSTED_FRAME: Ref = Ref::at(3);
const FIRST_FREE: Ref = Ref::at(5);

/// Steps between looks at the limits. Prime, so that the looks fall on every step of a loop in turn: the garbage of a
/// failure-driven loop can be collected only at the step after its choice point has gone.
const SLICE: i32 = 4093;
/// What a unit of [`Machine::charge`] counts for, so that the limit on inferences takes about as long to reach either way.
const SLOW_STEP: i32 = 8;
/// How many of those looks decide which predicate a limit is blamed on.
const SAMPLES: usize = 32;
/// Bytes allocated since the newest choice point before garbage is collected.
const NURSERY: u32 = 4 << 20;
/// Leaves room in the 4 GiB of addresses for a copy of everything.
const MOST_MEMORY: usize = 3 << 29;

/// What the current input has used.
#[derive(Debug)]
pub(super) struct Budget {
    /// Steps in finished slices.
    spent: u64,
    /// Fuel put aside by an alert.
    spare: i32,
    /// Set at the first look at the limits, so that short inputs never read the clock.
    started: Option<Instant>,
    nursery: u32,
    /// Bytes held outside the store.
    held: usize,
    /// The labels that the latest looks at the limits saw, the newest first.
    running: [Label; SAMPLES],
}

impl Budget {
    pub(super) fn new() -> Self {
        Self { spent: 0, spare: 0, started: None, nursery: NURSERY, held: 0, running: [Label::SOLVED; SAMPLES] }
    }
}

impl Machine {
    /// Forgets the last input and starts the limits afresh.
    pub fn reset(&mut self) {
        self.restore(Mark(0));
        self.store.truncate(Ref::at(1));
        let frame = Cell::node(TypeId::FRAME, 1);
        self.build([frame, Cell::count(Label::SOLVED.0), frame, Cell::count(Label::EXHAUSTED.0)]);
        self.store.truncate(self.parser.reset().max(FIRST_FREE));
        self.woken.clear();

        (self.fuel, self.alerted, self.fault, self.budget) = (SLICE, false, None, Budget::new());
        #[cfg(feature = "prolog")]
        self.prolog.reset();
    }

    /// Resets for the next of several tasks that share the limit on inferences, and that each add `allowance` to it.
    pub fn reset_sharing(&mut self, allowance: u64) -> Result<(), Error> {
        self.budget.started = None;
        let outcome = self.check_limits();
        let (outcome, spent) = (self.checked(outcome), self.budget.spent);
        self.reset();
        self.budget.spent = spent.saturating_sub(allowance);
        outcome.map(drop)
    }

    /// The continuation that makes [`Machine::run`] return with a solution.
    pub fn solved(&self) -> Ref {
        SOLVED_FRAME
    }

    /// A frame that calls `predicate` and then returns from [`Machine::run`].
    pub fn goal(&mut self, predicate: Label, args: &[Ref]) -> Ref {
        let variables = (0..=args.len()).map(|index| index.checked_sub(1).map_or(SOLVED_FRAME, |arg| args[arg]));
        self.frame_of(predicate, variables.collect::<Vec<_>>().into_iter())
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

    /// Counts work that is slower than a step of generated code, such as copying, against the limit on inferences.
    #[inline]
    pub fn charge(&mut self, steps: usize) {
        self.fuel = self.fuel.saturating_sub(steps.min(1 << 24) as i32 * SLOW_STEP).max(-(1 << 30));
    }

    /// Counts bytes kept outside the store against the limit on memory, until the next input.
    pub fn hold(&mut self, bytes: usize) {
        self.budget.held += bytes;
    }

    /// Stops counting bytes that were passed to [`Machine::hold`].
    pub fn release(&mut self, bytes: usize) {
        self.budget.held = self.budget.held.saturating_sub(bytes);
    }

    /// Checks that the limit on memory leaves room for `cells` more.
    #[inline]
    pub fn room_for(&mut self, cells: usize) -> Option<()> {
        let stacks = self.trail.len() * size_of::<(Ref, Cell)>() + self.choices.len() * size_of::<super::Choice>();
        let used = (self.top().0 as usize + stacks + self.budget.held).saturating_add(cells.saturating_mul(4));
        if used > self.limits.memory.min(MOST_MEMORY) { self.exceed(Limit::Memory) } else { Some(()) }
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
    pub fn run(&mut self, mut next: Flow) -> Result<bool, Error> {
        let code = self.grammar.tables().native.code;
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
            #[cfg(feature = "eval")]
            _ => self.evaluate(label, frame),
            #[cfg(not(feature = "eval"))]
            _ => self.abort(Error::Unsupported { message: "this call needs ale-runtime's feature `eval`".into() }),
        }
    }

    /// Backtracks when goals have woken in vain or there is a fault.
    #[inline(never)]
    fn recover(&mut self) -> Result<Ref, Error> {
        self.woken.clear();
        self.end_alert();
        match self.fault.take() {
            None => Ok(self.pop_choice().unwrap_or(EXHAUSTED_FRAME)),
            Some(Fault::Thrown(ball)) => self.unwind(&ball),
            Some(Fault::Fatal(error)) => Err(error),
        }
    }

    /// Puts the woken goals before `frame`, and looks at the limits if a slice is over.
    #[inline(never)]
    fn serve(&mut self, mut frame: Ref) -> Flow {
        if self.fault.is_some() {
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
        if self.label(frame) >= Label::FIRST_PREDICATE {
            self.budget.running.rotate_right(1);
            self.budget.running[0] = self.label(frame);
        }
        if self.top().0 - self.barrier.0 > self.budget.nursery.min(self.limits.memory.min(MOST_MEMORY) as u32 / 2)
            && self.may_move(frame)
        {
            frame = self.collect_garbage(frame);
            self.budget.nursery = NURSERY.max((self.top().0 - self.barrier.0).saturating_mul(2));
        }
        self.check_limits().map(|()| frame)
    }

    /// Whether nothing but `frame` holds addresses. Halfway through a condition, the nodes that it waits for are held too.
    fn may_move(&self, frame: Ref) -> bool {
        let label = self.label(frame);
        // Failure has just dropped the mark that kept the caller's cells, such as the chart, below the barrier.
        if label == Label::EXHAUSTED {
            return false;
        }
        !self.has_blockers()
            || self.grammar.tables().native.owners.get(label.index()).is_none_or(|&owner| owner == label.0)
    }

    /// Ends the slice, and fails with a fault if a limit has been reached.
    pub fn check_limits(&mut self) -> Option<()> {
        let fuel = if self.alerted { &mut self.budget.spare } else { &mut self.fuel };
        self.budget.spent += (i64::from(SLICE) - i64::from(std::mem::replace(fuel, SLICE))) as u64;
        if self.canceller.take() {
            return self.abort(Error::Cancelled);
        }
        if self.budget.spent > self.limits.inferences {
            return self.exceed(Limit::Inferences);
        }
        if self.budget.started.get_or_insert_with(Instant::now).elapsed() > self.limits.time {
            return self.exceed(Limit::Time);
        }
        self.room_for(0)
    }

    /// Leaves the time since `since` out of the limit on time, for a caller that was waiting or doing something else.
    pub fn excuse_time(&mut self, since: Instant) {
        self.budget.started.iter_mut().for_each(|started| *started += since.max(*started).elapsed());
    }

    /// Notes the predicate that a limit reached soon should be blamed on.
    pub fn blame(&mut self, predicate: Label) {
        self.budget.running = [predicate; SAMPLES];
    }

    /// Fails with the error for a limit.
    #[cold]
    pub fn exceed<T>(&mut self, limit: Limit) -> Option<T> {
        let rule = self.parser.rule.map(|rule| format!("rule `{}`", self.grammar.tables().rules[rule as usize].name));
        let seen =
            self.budget.running.iter().filter(|_| limit != Limit::Edges).filter_map(|&label| self.predicate_of(label));
        // The generator's own steps say less than the rules that they run.
        let is_own = |predicate: &&Predicate| predicate.origin != Origin::Generator;
        let any_own = seen.clone().any(|predicate| is_own(&predicate));
        let seen = seen.filter(|predicate| !any_own || is_own(predicate)).map(Predicate::to_string);
        let seen: Vec<String> = seen.filter(|predicate| Some(predicate) != rule.as_ref()).collect();
        let predicate =
            seen.iter().rev().max_by_key(|&predicate| seen.iter().filter(|&other| other == predicate).count());
        let culprit = match (predicate, rule) {
            (Some(predicate), Some(rule)) => format!("{predicate}, under {rule}"),
            (predicate, rule) => predicate.cloned().or(rule).unwrap_or_default(),
        };
        self.abort(Error::Limit { limit, value: limit.show(&self.limits), culprit })
    }

    /// The predicate that `label` is part of.
    fn predicate_of(&self, label: Label) -> Option<&Predicate> {
        let owners = self.grammar.tables().native.owners;
        let owner = owners.get(label.index()).map_or(label, |&owner| Label(owner));
        #[cfg(feature = "eval")]
        let owner = self
            .evaluator
            .as_ref()
            .and_then(|evaluator| evaluator.owner(label))
            .map_or(owner, |(predicate, clause)| self.grammar.program().blamed(predicate, clause));
        let predicate = self.grammar.program().predicates.get(owner.index());
        predicate.filter(|_| owner >= Label::FIRST_PREDICATE)
    }
}

impl Machine {
    /// Calls `predicate`, and `visit` at each solution while that returns true. Then undoes everything.
    pub fn solve(
        &mut self,
        predicate: Label,
        args: &[Ref],
        mut visit: impl FnMut(&mut Self) -> Result<bool, Error>,
    ) -> Result<(), Error> {
        self.tentatively(|machine| {
            let mut next = Some(machine.goal(predicate, args));
            while machine.run(next.take())? && visit(machine)? {}
            Ok(())
        })
    }
}
