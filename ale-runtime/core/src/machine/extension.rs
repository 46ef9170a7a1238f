//! All that a machine gets from the layers above it.

use super::{Cause, Fault, Flow, Machine};
use crate::chart::{EdgeId, EdgeRecord};
use crate::store::{Label, Ref};
use crate::tables::Tables;
use std::any::Any;
use std::time::Duration;

/// A machine's ties to the world.
pub struct Host {
    /// The time since some fixed moment.
    pub clock: fn() -> Duration,
    /// Takes what hooks write, and warnings.
    pub output: Box<dyn FnMut(&str) + Send>,
    /// Runs what has no generated code.
    pub extension: Option<Box<dyn Extension>>,
}

/// What happens to an edge on its way into the chart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EdgeEvent {
    /// It has come off the agenda.
    Proposed,
    /// This edge subsumes it, so it is to be discarded.
    SubsumedBy(EdgeId),
    /// It subsumes this edge, which is to be retracted.
    Subsumes(EdgeId),
    /// It is to enter the chart.
    Entering,
}

/// What to do about an [`EdgeEvent`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ruling {
    /// What the event says.
    Proceed,
    /// Keep both the new edge and its rival.
    KeepBoth,
    /// Discard the new edge.
    Discard,
}

/// The evaluator, the built-in predicates and whatever watches them. It is out of the machine while it is called.
pub trait Extension: Any + Send {
    /// Runs a frame whose label has no generated code.
    fn run_label(&mut self, machine: &mut Machine, label: Label, frame: Ref) -> Flow;

    /// Calls the built-in predicate with this index.
    fn call_builtin(&mut self, machine: &mut Machine, index: u32, args: &[Ref]) -> Option<()>;

    /// Whether [`Extension::rule_on_edge`] is to be called in the parse that is starting.
    fn watches_edges(&self) -> bool;

    /// Decides what becomes of an edge.
    fn rule_on_edge(&mut self, machine: &mut Machine, edge: &EdgeRecord, event: EdgeEvent) -> Result<Ruling, Fault>;

    /// The predicate that `label` is part of, if the label is one of the extension's own.
    fn owner(&self, tables: &Tables, label: Label) -> Option<Label>;

    /// Forgets what belongs to one input.
    fn reset(&mut self);
}

impl Machine {
    /// The extension, if it is an `E` and is not being called.
    pub fn extension<E: Extension>(&mut self) -> Option<&mut E> {
        (self.host.extension.as_deref_mut()? as &mut dyn Any).downcast_mut()
    }

    /// What `call` gives, if there is an extension to call.
    #[inline]
    pub fn with_extension<T>(&mut self, call: impl FnOnce(&mut dyn Extension, &mut Self) -> T) -> Option<T> {
        let mut extension = self.host.extension.take()?;
        let outcome = call(&mut *extension, self);
        self.host.extension = Some(extension);
        Some(outcome)
    }

    /// Calls the built-in predicate with this index.
    pub fn call_builtin(&mut self, index: u32, args: &[Ref]) -> Option<()> {
        let outcome = self.with_extension(|extension, machine| extension.call_builtin(machine, index, args));
        outcome.unwrap_or_else(|| self.lacks_extension())
    }

    #[cold]
    pub(super) fn lacks_extension<T>(&mut self) -> Option<T> {
        self.abort(Cause::Unsupported("this call needs ale-runtime's feature `eval`".into()))
    }
}
