//! Doing the work of an input again, briefly, to see which recursion it is caught in or which goal throws.

use super::recursion::CallLog;
use super::throwing::GoalLog;
use super::tracing::TracedProgram;
use super::{cycle, report};
use crate::error::{Error, place};
use crate::grammar::Grammar;
use ale_core::machine::{Fault, Machine};
use ale_core::store::{Cell, Label, Ref};
use ale_core::tables::{Limit, Limits};
use ale_ir::program::{DescKind, Predicate, Program};
use ale_syntax::Name;
use std::time::Duration;

/// The second run has the input's own limit on inferences, within these bounds.
const LEAST_INFERENCES: u64 = 500_000;
const MOST_INFERENCES: u64 = 30_000_000;
/// It can have this part of the limit on time, or else the least time that shows anything.
const TIME_DIVISOR: u32 = 4;
const LEAST_TIME: Duration = Duration::from_millis(250);

/// `error`, which `machine` has met in doing `work`, with the loop to blame for a limit or the place of an exception.
///
/// `work` gets another machine, and the label there of the first of `scratch`, the predicates made for this input. Hooks
/// run again, on a copy of the asserted clauses and with their output dropped.
#[cold]
pub fn diagnose(
    machine: &mut Machine,
    error: Error,
    scratch: &[Predicate],
    work: impl FnOnce(&mut Machine, Label) -> Result<(), Fault>,
) -> Error {
    match error {
        // Edges are made by rules, which the chart itself shows.
        Error::Limit { limit, .. } if limit != Limit::Edges => blame_loop(machine, error, scratch, work),
        Error::Exception { .. } => place_exception(machine, error, scratch, work),
        _ => error,
    }
}

/// The grammar of `machine`, with the clauses that it has asserted.
pub fn grammar_as_it_stands(machine: &mut Machine) -> Grammar {
    let database = ale_eval::database(machine);
    Grammar::of(machine).with_tables(|tables| tables.database = database)
}

/// A silent machine that is ready to do the work of `machine` again with `program`.
fn second_machine(machine: &Machine, grammar: &Grammar, program: Program) -> Machine {
    let mut second = grammar.with_program(program).machine();
    second.limits = Limits::default();
    second.limits.inferences = machine.limits.inferences.clamp(LEAST_INFERENCES, MOST_INFERENCES);
    second.limits.time = (machine.limits.time / TIME_DIVISOR).max(LEAST_TIME);
    second.canceller = machine.canceller.clone();
    second.host.output = Box::new(|_: &str| ());
    second.chart_mut().subsumption = machine.chart().subsumption;
    second.reset();
    second
}

fn place_exception(
    machine: &mut Machine,
    mut error: Error,
    scratch: &[Predicate],
    work: impl FnOnce(&mut Machine, Label) -> Result<(), Fault>,
) -> Error {
    let grammar = grammar_as_it_stands(machine);
    let (program, first, log) = GoalLog::new(&grammar, scratch);
    let mut second = second_machine(machine, &grammar, program);
    let (log, outcome) = ale_eval::observed(&mut second, log, |second| work(second, first));
    // Asserted clauses can send the second run another way.
    if let (Error::Exception { ball, place: own, .. }, Err(Error::Exception { ball: again, .. })) =
        (&mut error, outcome.map_err(Error::from))
        && *ball == again
    {
        *own = log.latest().and_then(|span| place(grammar.tables(), span)).unwrap_or_default();
    }
    error
}

fn blame_loop(
    machine: &mut Machine,
    error: Error,
    scratch: &[Predicate],
    work: impl FnOnce(&mut Machine, Label) -> Result<(), Fault>,
) -> Error {
    let grammar = grammar_as_it_stands(machine);
    let (program, traced) = TracedProgram::new(&grammar, scratch);
    let mut second = second_machine(machine, &grammar, program);
    let (log, outcome) =
        ale_eval::observed(&mut second, CallLog::new(&traced.plain), |second| work(second, traced.scratch));
    if outcome.is_ok() {
        return error;
    }
    match cycle::of_rules(&second).or_else(|| report::of_recursion(grammar.tables(), &traced, &log)) {
        Some(finding) => error.blaming(finding),
        None => error,
    }
}

/// [`diagnose`] for finding every answer to a description or a goal.
pub fn diagnose_goal(machine: &mut Machine, error: Error, goal: &[Predicate]) -> Error {
    diagnose(machine, error, goal, |machine, label| {
        let head = goal.iter().take(1).flat_map(|goal| &goal.clauses).flat_map(|clause| &clause.head);
        let blanks = head.map(|arg| if matches!(arg.kind, DescKind::Term(_)) { Cell::VAR } else { Cell::BOT });
        let roots: Vec<Ref> = blanks.map(|cell| machine.build([cell])).collect();
        machine.solve(label, &roots, |_| Ok(true))
    })
}

/// [`diagnose`] for generating from a description.
pub fn diagnose_generation(machine: &mut Machine, error: Error, description: &[Predicate]) -> Error {
    let Some(generator) = machine.tables().settings.generator else { return error };
    diagnose(machine, error, description, |machine, label| {
        let args = [Cell::BOT, Cell::VAR, Cell::NIL].map(|cell| machine.build([cell]));
        machine.solve(label, &args[..1], |machine| machine.solve(generator, &args, |_| Ok(true)).map(|()| true))
    })
}

/// [`diagnose`] for making the entries of `word` from a description, with all that the lexical rules derive.
pub fn diagnose_entry(machine: &mut Machine, error: Error, word: &Name, description: &[Predicate]) -> Error {
    diagnose(machine, error, description, |machine, label| {
        let structures = ale_eval::satisfiers(machine, label)?;
        structures.into_iter().try_for_each(|structure| ale_eval::derive(machine, word.clone(), structure).map(drop))
    })
}
