//! Predicates that the program around a machine supplies, as the shell does its commands.
//!
//! A call of one leaves a choice point and makes [`Machine::run`] return as if with a solution. The host finds a
//! [`HostCall`] in the engine, does its work while the machine rests, and runs the machine on from the frame that the
//! call gives it. Backtracking to the choice point returns to the host in the same way, for another answer. So cuts,
//! exceptions and `findall/3` treat these predicates like any other, and the native stack does not grow.

use super::Indicator;
use super::PrologMachine;
use super::errors::unknown_procedure;
use ale_core::machine::{Flow, Machine};
use ale_core::store::{Cell, Label, Ref};

/// Tells whether the host has a predicate with this name and arity.
pub type HostDefines = fn(&str, usize) -> bool;

/// The predicate that hands its one argument, a goal, to the host. Its label is above those of all blocks.
pub const CALL_HOST: Label = Label(crate::SCRATCH.0 - 1);
/// The choice point that [`CALL_HOST`] leaves.
const RETRY_HOST: Label = Label(crate::SCRATCH.0 - 2);

/// What a return to the host counts for against the limit on inferences.
const UNITS_PER_CALL: usize = 16;

/// A goal that waits for the host. The host must [`succeed`](Self::succeed) or [`close`](Self::close) it.
#[derive(Debug)]
pub struct HostCall {
    /// The goal, which the host binds to give an answer.
    pub goal: Ref,
    /// Whether the goal has had an answer, and backtracking wants another.
    pub is_retry: bool,
    /// The number of choice points below the call's own. An earlier call with as many or more is over, unless this is
    /// its retry.
    pub level: usize,
    continuation: Ref,
}

impl HostCall {
    /// The frame to run on from once the goal is bound.
    pub fn succeed(&self) -> Flow {
        Some(self.continuation)
    }

    /// Drops the choice point, so that no other answer is asked for. This comes before failing, throwing, or binding
    /// the last answer.
    pub fn close(&self, machine: &mut Machine) {
        let level = machine.build([Cell::count(self.level as u32)]);
        machine.cut(level);
    }
}

impl PrologMachine<'_> {
    /// Whether the host has this predicate.
    pub(super) fn is_hosted(&self, predicate: Indicator) -> bool {
        self.state.host_defines.is_some_and(|defines| defines(self.atom_name(predicate.name), predicate.arity as usize))
    }

    /// Whether frames with this label are for [`Self::yield_to_host`].
    #[inline]
    pub(crate) fn is_host_label(label: Label) -> bool {
        label == CALL_HOST || label == RETRY_HOST
    }

    /// Runs [`CALL_HOST`] or [`RETRY_HOST`].
    #[cold]
    pub(crate) fn yield_to_host(&mut self, label: Label, frame: Ref) -> Flow {
        let [continuation, goal] = self.variables(frame);
        let callable = self.need_callable(goal)?;
        if !self.is_hosted(callable.predicate) {
            return unknown_procedure(self, callable.predicate);
        }
        self.charge(UNITS_PER_CALL);
        let level = self.choice_count();
        // The collector moves nothing that is older than a choice point, so the call's addresses stay valid.
        self.or_else(RETRY_HOST, [continuation, callable.term]);
        self.state.host_call =
            Some(HostCall { goal: callable.term, is_retry: label == RETRY_HOST, level, continuation });
        Some(self.solved())
    }
}
