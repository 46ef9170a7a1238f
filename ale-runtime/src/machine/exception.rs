//! Faults, which turn the next failure into an exception or an error.

use super::{Flow, Image, Machine};
use crate::error::Error;
use crate::label::Label;
use crate::store::{Cells, Ref, Value};

#[derive(Debug)]
pub(super) enum Fault {
    /// A Prolog exception, which `catch/3` can take.
    Thrown(Image),
    /// An error that ends the input.
    Fatal(Error),
}

impl Machine {
    /// Throws a Prolog exception. The caller must pass the failure on.
    #[cold]
    pub fn throw<T>(&mut self, ball: Ref) -> Option<T> {
        let ball = self.capture(&[ball]);
        self.fault.get_or_insert(Fault::Thrown(ball));
        self.alert();
        None
    }

    /// Ends the input with `error`. The caller must pass the failure on.
    #[cold]
    pub fn abort<T>(&mut self, error: Error) -> Option<T> {
        self.fault = Some(Fault::Fatal(error));
        self.alert();
        None
    }

    /// Tells failure from a fault, for operations called outside [`Machine::run`].
    pub fn checked<T>(&mut self, outcome: Option<T>) -> Result<Option<T>, Error> {
        match self.fault.take() {
            Some(Fault::Fatal(error)) => Err(error),
            Some(Fault::Thrown(ball)) => Err(self.uncaught(&ball)),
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
    pub(super) fn unwind(&mut self, ball: &Image) -> Result<Ref, Error> {
        let running = |choice: &super::Choice| {
            self.label(choice.frame) == Label::HANDLER && self.follow(self.variable(choice.frame, 2)).1.is_var()
        };
        let Some(level) = self.choices.iter().rposition(running) else { return Err(self.uncaught(ball)) };
        let [continuation, caught] = self.variables(self.choices[level].frame);
        self.restore(super::Mark(level));
        let ball = self.load(ball);
        self.unify(caught, ball);
        Ok(continuation)
    }

    fn uncaught(&self, ball: &Image) -> Error {
        Error::Exception { ball: crate::structure::term_summary(&ball.0[..], &self.grammar, Ref::at(0)) }
    }

    /// Runs [`Label::DISPATCH`].
    pub(super) fn dispatch(&mut self, frame: Ref) -> Flow {
        let [continuation, label, goal] = self.variables(frame);
        let (arity, goal) = match self.value(goal) {
            Value::Compound(_, arity, goal) => (arity, goal),
            _ => (0, goal),
        };
        let variables = (0..arity + 1).map(|index| if index == 0 { continuation } else { goal.slot(index) });
        Some(self.frame_of(Label(self.follow(label).1.as_count()), variables))
    }
}
