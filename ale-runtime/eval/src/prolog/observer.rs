//! The built-in by which a rewritten program reports to the debugger, the explainer or the profiler.

use super::PrologMachine;
use ale_core::chart::EdgeRecord;
use ale_core::machine::{EdgeEvent, Fault, Machine, Ruling};
use ale_core::store::{Cells, Ref, Value};
use std::any::Any;

/// What a machine reports to. The machine can be read and changed meanwhile, but cannot run goals.
pub trait Observer: Any + Send {
    /// Runs a call of `'$observe'` for `site`, which fails if this does.
    fn notice(&mut self, machine: &mut Machine, site: usize, args: &[Ref]) -> Option<()>;

    /// Decides what becomes of an edge.
    fn rule_on_edge(&mut self, _machine: &mut Machine, _edge: &EdgeRecord, _event: EdgeEvent) -> Result<Ruling, Fault> {
        Ok(Ruling::Proceed)
    }
}

/// Runs `'$observe'`.
pub(super) fn observe(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    match (machine.value(args[0]), args, &mut machine.state.observer) {
        (Value::Int(site), [_, _, values @ ..], Some(observer)) => observer.notice(machine.core, site as usize, values),
        _ => Some(()),
    }
}
