//! Watching a grammar at work, for the debugger, the explainer and the profiler.
//!
//! Each of them copies the program, puts calls of the built-in `'$observe'` into the copy, and runs that on the evaluator.
//! Predicates keep their labels, so entries and empty categories stay valid, and compiled code pays nothing.

mod places;
mod rewrite;

pub(crate) use places::{Line, Places};
pub(crate) use rewrite::{fresh, is_fail, node_named, notice, take};

use crate::chart::Record;
use crate::error::Error;
use crate::grammar::Grammar;
use crate::machine::Machine;
use crate::program::Program;
use crate::store::{Cells, Ref, Value};
use crate::tables::{Native, Tables};
use std::any::Any;
use std::sync::Arc;

/// What a machine reports to. It is out of the machine while it is being told.
pub(crate) trait Observer: Any + Send {
    /// Runs the goal that [`notice`] made for `site`, which fails if this does.
    fn notice(&mut self, machine: &mut Machine, site: usize, args: &[Ref]) -> Option<()>;

    /// Whether an edge is to enter the chart, or `None` to leave that to the parser.
    fn admit(&mut self, _machine: &mut Machine, _edge: &Record) -> Result<Option<bool>, Error> {
        Ok(None)
    }
}

/// Runs `'$observe'`.
pub(crate) fn observe(machine: &mut Machine, args: &[Ref]) -> Option<()> {
    // A hook can name the built-in too, but only with one argument.
    let (Value::Int(site), [_, _, ..]) = (machine.value(args[0]), args) else { return Some(()) };
    let Some(mut observer) = machine.observer.take() else { return Some(()) };
    let outcome = observer.notice(machine, site as usize, &args[2..]);
    machine.observer = Some(observer);
    outcome
}

impl Machine {
    #[cold]
    pub(crate) fn observe_edge(&mut self, edge: &Record) -> Result<Option<bool>, Error> {
        let Some(mut observer) = self.observer.take() else { return Ok(None) };
        let verdict = observer.admit(self, edge);
        self.observer = Some(observer);
        verdict
    }

    /// Does `work` with `observer` watching, and gives the observer back.
    pub(crate) fn observed<O: Observer, T>(&mut self, observer: O, work: impl FnOnce(&mut Self) -> T) -> (O, T) {
        self.observer = Some(Box::new(observer));
        let outcome = work(self);
        (self.take_observer(), outcome)
    }

    /// Takes out the observer, which must be an `O`.
    pub(crate) fn take_observer<O: Observer>(&mut self) -> O {
        let observer = self.observer.take().and_then(|observer| (observer as Box<dyn Any>).downcast().ok());
        *observer.expect("an observer is always put back")
    }
}

impl Grammar {
    /// This grammar with a changed program, on the evaluator.
    pub(crate) fn with_program(&self, program: Program) -> Self {
        Self::new(Tables { program: Arc::new(program).into(), native: Native::default(), ..self.tables().clone() })
    }
}

/// Sorts stably, the highest score first. With one type of key, the binary holds one copy of the sort.
pub(crate) fn rank<T>(items: &mut [T], score: impl Fn(&T) -> (isize, isize)) {
    items.sort_by_cached_key(|item| std::cmp::Reverse(score(item)));
}
