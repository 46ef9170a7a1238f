//! The machines on which commands work, and searches on them that give answers one at a time.

use super::answers::{Response, Successes};
use super::watch::{self, Debugger};
use super::{Interruption, Shell};
use ale_api::loops::diagnose_goal;
use ale_api::{Description, Error, Grammar, Structure};
use ale_core::machine::{Fault, Machine};
use ale_core::store::{Cell, Label, Ref};
use ale_core::tables::Limit;
use ale_eval::{Engine, SCRATCH};
use ale_ir::program::DescKind;

impl Shell {
    /// An engine that shares what has been asserted.
    pub(crate) fn engine(&self) -> Engine {
        Engine::sharing(self.loaded.with(|loaded| loaded.database.clone()))
    }

    /// A fresh machine with the shell's limits and settings.
    pub(crate) fn machine_with(&self, grammar: &Grammar, engine: Engine) -> Machine {
        let mut machine = grammar.machine();
        machine.host.extension = Some(Box::new(engine));
        let console = self.console.clone();
        machine.host.output = Box::new(move |text| console.say(text));
        machine.limits = self.limits;
        machine.canceller = self.canceller.clone();
        machine.chart_mut().subsumption = self.settings.with(|settings| settings.subsumption);
        machine.reset();
        machine
    }

    /// A fresh machine for the grammar, or for the debugger's copy of it.
    pub(crate) fn machine(&self, debugger: Option<&Debugger>) -> Machine {
        self.machine_with(&debugger.map_or_else(|| self.grammar(), Debugger::grammar), self.engine())
    }
}

/// Checks that the limit on results allows for `found` of them.
pub(crate) fn check_results(machine: &mut Machine, found: usize) -> Result<(), Fault> {
    let within = if found > machine.limits.results { machine.exceed(Limit::Results) } else { Some(()) };
    machine.checked(within).map(drop)
}

/// The answers that `visit` makes of each solution of `predicate`. `diagnose` looks for the loop behind a limit.
pub(crate) fn for_each_solution(
    mut machine: Machine,
    predicate: Label,
    args: &[Ref],
    debugger: Option<Debugger>,
    diagnose: impl Fn(&mut Machine, Error) -> Error + 'static,
    mut visit: impl FnMut(&Shell, &mut Machine) -> Response + 'static,
) -> Successes {
    machine.mark();
    let mut next = Some(machine.goal(predicate, args));
    let mut found = 0;
    let mut paused = machine.now();
    Successes::lazy(move |shell| {
        machine.excuse_time(paused);
        found += 1;
        let solved = watch::debugged(&mut machine, debugger.as_ref(), |machine| {
            Ok(machine.run(next.take())? && check_results(machine, found).map(|()| true)?)
        });
        if !solved.map_err(|stop| stop.diagnosed(|error| diagnose(&mut machine, error)))? {
            return Ok(None);
        }
        paused = machine.now();
        visit(shell, &mut machine).map(Some)
    })
}

/// The answers that `visit` makes of each way to satisfy `description`.
pub(crate) fn for_each_satisfier(
    shell: &Shell,
    description: &Description,
    debugger: Option<Debugger>,
    mut visit: impl FnMut(&Shell, Structure) -> Response + 'static,
) -> Result<Successes, Interruption> {
    let mut machine = shell.machine(debugger.as_ref());
    match &debugger {
        Some(debugger) => debugger.install(&mut machine, description, None)?,
        None => _ = description.install(&mut machine)?,
    }
    let head = description.predicates()[0].clauses.iter().flat_map(|clause| &clause.head);
    let blanks = head.map(|arg| if matches!(arg.kind, DescKind::Term(_)) { Cell::VAR } else { Cell::BOT });
    let roots: Vec<Ref> = blanks.map(|cell| machine.build([cell])).collect();
    let description = description.clone();
    let diagnose = move |machine: &mut Machine, error| diagnose_goal(machine, error, description.predicates());
    Ok(for_each_solution(machine, SCRATCH, &roots.clone(), debugger, diagnose, move |shell, machine| {
        visit(shell, Structure::take(machine, &roots)?)
    }))
}
