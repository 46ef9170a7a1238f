//! Stopping a command's machine to ask the user: at the debugger's ports, and at the edges of the mini-interpreter.

mod edges;
mod interpreter;
mod ports;

pub(crate) use edges::{CREATED, ShownEdge};
pub(crate) use ports::Debugger;

use super::{Interruption, Shell};
use ale_api::Error;
use ale_api::session::ChartFiller;
use ale_core::chart::EdgeRecord;
use ale_core::machine::{Cause, EdgeEvent, Fault, Machine, Ruling};
use ale_core::store::Ref;
use ale_eval::Observer;
use ale_syntax::Dialect;
use interpreter::MiniInterpreter;

/// A machine's observer.
struct Watcher {
    debugger: Option<Debugger>,
    /// Only for a parse.
    interpreter: Option<MiniInterpreter>,
    /// Why it made the machine stop.
    interruption: Option<Interruption>,
}

impl Watcher {
    fn watch<T>(
        self,
        machine: &mut Machine,
        work: impl FnOnce(&mut Machine) -> Result<T, Fault>,
    ) -> Result<T, Interruption> {
        let (watcher, outcome) = ale_eval::observed(machine, self, work);
        match watcher.interruption {
            Some(interruption) => Err(interruption),
            None => Ok(outcome?),
        }
    }
}

impl Observer for Watcher {
    fn notice(&mut self, machine: &mut Machine, site: usize, args: &[Ref]) -> Option<()> {
        let Some(debugger) = &self.debugger else { return Some(()) };
        match off_the_clock(machine, |machine| debugger.pass(machine, site, args)) {
            Ok(goes_on) => goes_on.then_some(()),
            Err(interruption) => {
                self.interruption = Some(interruption);
                machine.abort(Cause::Cancelled)
            }
        }
    }

    fn rule_on_edge(&mut self, machine: &mut Machine, edge: &EdgeRecord, event: EdgeEvent) -> Result<Ruling, Fault> {
        let Some(interpreter) = &mut self.interpreter else { return Ok(Ruling::Proceed) };
        off_the_clock(machine, |machine| interpreter.consider(machine, edge, event)).map_err(|interruption| {
            self.interruption = Some(interruption);
            machine.fault(Cause::Cancelled)
        })
    }
}

fn off_the_clock<T>(machine: &mut Machine, work: impl FnOnce(&mut Machine) -> T) -> T {
    let since = machine.now();
    let outcome = work(machine);
    machine.excuse_time(since);
    outcome
}

/// Runs `machine`, with the debugger watching if there is one.
pub(crate) fn debugged<T>(
    machine: &mut Machine,
    debugger: Option<&Debugger>,
    work: impl FnOnce(&mut Machine) -> Result<T, Fault>,
) -> Result<T, Interruption> {
    if debugger.is_none() {
        return Ok(work(machine)?);
    }
    Watcher { debugger: debugger.cloned(), interpreter: None, interruption: None }.watch(machine, work)
}

/// Parses, with the mini-interpreter watching if it is on or the debugger may turn it on.
pub(crate) fn parse(
    shell: &Shell,
    machine: &mut Machine,
    words: &[String],
    debugger: Option<&Debugger>,
) -> Result<(), Interruption> {
    if debugger.is_none() && !shell.settings.with(|settings| settings.interp) {
        return Ok(ChartFiller::default().fill(machine, words).map(drop)?);
    } else if shell.grammar().dialect() == Dialect::Tdl {
        let message = "a TDL grammar has no steps to watch: use `rec` after `nointerp`, and then look at its edges";
        return Err(Error::unsupported(message.into()).into());
    }
    let debugger = debugger.map(Debugger::for_parse);
    let interpreter = Some(MiniInterpreter::new(shell, debugger.clone()));
    let watcher = Watcher { debugger: debugger.clone(), interpreter, interruption: None };
    watcher.watch(machine, |machine| ChartFiller::default().fill(machine, words).map(drop))?;
    debugger.map_or(Ok(()), |debugger| debugger.finish_edge(machine))
}

/// Runs other queries in the middle of one. They see the chart of `parser`, if a parse is what waits.
fn aside(
    shell: &Shell,
    parser: Option<&mut Machine>,
    work: impl FnOnce(&Shell) -> Result<(), Interruption>,
) -> Result<(), Interruption> {
    let nested = Shell { breaks: shell.breaks + 1, ..shell.clone() };
    let Some(parser) = parser else { return work(&nested) };
    let lent = std::mem::replace(parser, shell.machine(None));
    shell.latest.with(|latest| latest.machine = Some(lent));
    let outcome = work(&nested);
    if let Some(lent) = shell.latest.with(|latest| latest.machine.take()) {
        *parser = lent;
    }
    outcome
}
