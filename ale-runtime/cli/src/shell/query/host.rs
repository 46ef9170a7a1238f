//! Serving the calls that a query's machine makes to commands.

use super::readback::Readback;
use crate::shell::answers::{CommandAnswer, RemainingAnswers};
use crate::shell::terms::{TermBuilder, atom, compound, respell, var};
use crate::shell::{Interruption, Shell, commands};
use ale_api::{Structure, TermKind, Thrown};
use ale_core::machine::{Cause, Flow, Machine};
use ale_core::store::{Cells, Ref, Value};
use ale_eval::prolog::{HostCall, StandardBuiltins};
use ale_ir::resolve::Builtins;
use ale_syntax::SourceTerm;
use std::sync::Arc;

/// What an unfinished command, which may have a machine of its own, counts for against the limit on memory.
const BYTES_PER_OPEN_COMMAND: usize = 16 << 10;
/// A command's mistake is the exception `error(command_error(Message), _)`.
const COMMAND_ERROR: &str = "command_error";

/// The message, if `thrown` is a command's mistake.
pub(super) fn mistake_in(thrown: &Thrown) -> Option<&str> {
    let TermKind::Compound("error", mut parts) = thrown.term().kind() else { return None };
    let TermKind::Compound(COMMAND_ERROR, mut message) = parts.next()?.kind() else { return None };
    message.next()?.as_str()
}

/// A command that may have more answers.
struct OpenCommand {
    /// That of its [`HostCall`].
    level: usize,
    goal: SourceTerm,
    answers: RemainingAnswers,
}

/// The shell's side of one query.
pub(super) struct CommandHost<'a> {
    shell: &'a Shell,
    readback: &'a Readback<'a>,
    /// The newest is last.
    open: Vec<OpenCommand>,
}

impl<'a> CommandHost<'a> {
    pub(super) fn new(shell: &'a Shell, readback: &'a Readback<'a>) -> Self {
        Self { shell, readback, open: Vec::new() }
    }

    /// Has a command succeed, fail or throw, and gives what `machine` is to run next.
    pub(super) fn serve(&mut self, machine: &mut Machine, call: &HostCall) -> Result<Flow, Interruption> {
        let signature = self.shell.grammar().tables().signature.clone();
        let outcome = self.advance(machine, call);
        if !Arc::ptr_eq(&signature, &self.shell.grammar().tables().signature) {
            // Backtracking must not take an earlier command back to a grammar that has gone.
            self.close_from(machine, 0);
        }
        if self.open.last().is_none_or(|command| command.level != call.level) {
            call.close(machine);
        }
        let ball = match outcome {
            Ok(answer) => return Ok(answer.and_then(|answer| bind(machine, call, &answer))),
            Err(Interruption::Mistake(message)) => {
                let ball = compound("error", [compound(COMMAND_ERROR, [atom(&message)]), var("_")]);
                TermBuilder::default().build(machine, &ball)
            }
            Err(Interruption::Fault(fault)) => match &*fault.cause {
                // After a reload the command's atoms are not the query's.
                Cause::Thrown(ball) if Arc::ptr_eq(&fault.tables.atoms, &machine.tables().atoms) => machine.load(ball),
                _ => return Err(Interruption::Fault(fault)),
            },
            Err(other) => return Err(other),
        };
        Ok(machine.throw(ball))
    }

    /// The command's next answer. The command stays open if it may have more.
    fn advance(&mut self, machine: &mut Machine, call: &HostCall) -> Result<Option<CommandAnswer>, Interruption> {
        let mut command = match self.close_from(machine, call.level) {
            Some(command) if call.is_retry && command.level == call.level => command,
            _ if call.is_retry => return Ok(None),
            _ => {
                let goal = self.readback.goal(machine, call.goal)?;
                let answers =
                    RemainingAnswers::new(commands::run(self.shell, &goal, self.structure_in(machine, call.goal)?)?);
                OpenCommand { level: call.level, goal, answers }
            }
        };
        let Some(mut answer) = command.answers.next(self.shell)? else { return Ok(None) };
        if answer.parse.is_some() {
            self.require_same_grammar(machine)?;
        }
        let (_, args) = command.goal.functor().unwrap_or_default();
        for (value, given) in answer.values.iter_mut().zip(args.iter().skip(answer.first)) {
            respell(value, given);
        }
        if !command.answers.is_empty() {
            machine.hold(BYTES_PER_OPEN_COMMAND);
            self.open.push(command);
        }
        Ok(Some(answer))
    }

    /// Structures mean nothing in another signature, such as the one that a reload has made since the query began.
    fn require_same_grammar(&self, machine: &Machine) -> Result<(), Interruption> {
        if Arc::ptr_eq(&machine.tables().signature, &self.shell.grammar().tables().signature) {
            return Ok(());
        }
        Err(Interruption::Mistake(
            "a goal that has reloaded the grammar cannot pass structures; use a new query".into(),
        ))
    }

    /// The first argument of `goal`, if that is a feature structure.
    fn structure_in(&self, machine: &mut Machine, goal: Ref) -> Result<Option<Structure>, Interruption> {
        let Value::Compound(_, _, goal) = machine.value(goal) else { return Ok(None) };
        let Value::Structure(_, root) = machine.value(goal.slot(1)) else { return Ok(None) };
        self.require_same_grammar(machine)?;
        Ok(Some(Structure::take(machine, &[root])?))
    }

    /// Takes out the commands from `level` up, whose choice points have been cut or used, and gives the oldest.
    fn close_from(&mut self, machine: &mut Machine, level: usize) -> Option<OpenCommand> {
        let kept = self.open.partition_point(|command| command.level < level);
        machine.release((self.open.len() - kept) * BYTES_PER_OPEN_COMMAND);
        self.open.drain(kept..).next()
    }
}

/// Unifies the arguments of a call with an answer, and gives what is to run next.
fn bind(machine: &mut Machine, call: &HostCall, answer: &CommandAnswer) -> Flow {
    let Value::Compound(_, arity, goal) = machine.value(call.goal) else { return call.succeed() };
    let mut builder = TermBuilder::default();
    for (slot, value) in (1..=arity).skip(answer.first).zip(&answer.values) {
        let value = builder.build(machine, value);
        machine.unify(goal.slot(slot), value)?;
    }
    let Some(parse) = &answer.parse else { return call.succeed() };
    // These are `rec(Words, FS, Residue)`, `rec(Words, FS, Desc, Residue)`, and that with an `Index`.
    let root = machine.load(parse.image());
    machine.unify(goal.slot(2), root)?;
    let (description, residue) = if arity == 3 { (root, goal.slot(3)) } else { (goal.slot(3), goal.slot(4)) };
    let finish = StandardBuiltins.library("$parsed", 3)?;
    Some(machine.frame(finish, [call.succeed()?, root, description, residue]))
}
