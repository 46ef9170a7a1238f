//! Faults, which turn the next failure into an exception or an error.

use super::{Flow, Machine, Mark};
use crate::store::{Cells, Image, Label, Ref, Value};
use crate::tables::{Limit, Limits, Tables};
use std::sync::Arc;

/// Why work stopped.
#[derive(Clone, Debug)]
pub enum Cause {
    /// A Prolog exception, which `catch/3` can take.
    Thrown(Image),
    /// A limit was reached.
    Limit(Excess),
    /// A canceller was used.
    Cancelled,
    /// The grammar cannot do what this says.
    Unsupported(String),
}

/// A limit that was reached, and what was at work.
#[derive(Clone, Debug)]
pub struct Excess {
    /// Which limit.
    pub limit: Limit,
    /// The limits in force.
    pub limits: Limits,
    /// The predicates that the latest looks at the limits saw, the newest first.
    pub running: Vec<Label>,
    /// The rule or lexical rule under which they ran.
    pub under: Option<Label>,
    /// The rules that were making empty categories from their own mothers.
    pub self_feeding: Vec<Label>,
}

/// The end of an input that has no answer, with the grammar whose labels and atoms it mentions.
#[derive(Clone, Debug)]
pub struct Fault {
    /// What happened.
    pub cause: Box<Cause>,
    /// The grammar.
    pub tables: Arc<Tables>,
}

impl Machine {
    /// Throws a Prolog exception. The caller must pass the failure on.
    #[cold]
    pub fn throw<T>(&mut self, ball: Ref) -> Option<T> {
        let ball = self.capture(&[ball]);
        self.raised.get_or_insert(Cause::Thrown(ball));
        self.alert();
        None
    }

    /// Ends the input. The caller must pass the failure on.
    #[cold]
    pub fn abort<T>(&mut self, cause: Cause) -> Option<T> {
        self.raised = Some(cause);
        self.alert();
        None
    }

    /// A fault of this machine's grammar.
    #[cold]
    pub fn fault(&self, cause: Cause) -> Fault {
        Fault { cause: Box::new(cause), tables: self.tables.clone() }
    }

    /// Tells failure from a fault, for operations called outside [`Machine::run`].
    pub fn checked<T>(&mut self, outcome: Option<T>) -> Result<Option<T>, Fault> {
        match self.raised.take() {
            Some(cause) => Err(self.fault(cause)),
            None => Ok(outcome),
        }
    }

    /// Runs [`Label::CATCH`].
    pub(super) fn catch(&mut self, frame: Ref) -> Flow {
        let variables: [Ref; 3] = self.variables(frame);
        self.or_else(Label::HANDLER, variables);
        Some(variables[0])
    }

    /// Backtracks to the newest handler whose goal is still running, and gives it the ball.
    pub(super) fn unwind(&mut self, ball: Image) -> Result<Ref, Fault> {
        let running = |choice: &super::Choice| {
            self.label(choice.frame) == Label::HANDLER && self.follow(self.variable(choice.frame, 2)).cell.is_var()
        };
        let Some(level) = self.choices.iter().rposition(running) else { return Err(self.fault(Cause::Thrown(ball))) };
        let [continuation, caught] = self.variables(self.choices[level].frame);
        self.restore(Mark(level));
        let ball = self.load(&ball);
        self.unify(caught, ball);
        Ok(continuation)
    }

    /// Runs [`Label::DISPATCH`].
    pub(super) fn dispatch(&mut self, frame: Ref) -> Flow {
        let [continuation, label, goal] = self.variables(frame);
        let (arity, goal) = match self.value(goal) {
            Value::Compound(_, arity, goal) => (arity, goal),
            _ => (0, goal),
        };
        let variables = (0..arity + 1).map(|index| if index == 0 { continuation } else { goal.slot(index) });
        Some(self.frame_of(Label(self.follow(label).cell.as_count()), variables))
    }
}
