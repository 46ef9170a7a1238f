//! Solving a query: one Prolog goal, in which the shell supplies the commands.

mod goal;
mod host;
mod readback;

use super::commands::{self, COMMANDS};
use super::search::check_results;
use super::terms::{compound, letter, list, rename, var, variable};
use super::{Interruption, Shell};
use ale_api::loops::diagnose_goal;
use ale_api::text::Printer;
use ale_api::{Description, Error, Feature, Structure, TermKind, Thrown, Type};
use ale_core::machine::{Cause, Fault, Machine};
use ale_core::store::{Cell, Cells, Ref, Value};
use ale_eval::Engine;
use ale_ir::program::Space;
use ale_syntax::{Name, SourceTerm};
use host::CommandHost;
use readback::Readback;
use std::collections::{HashMap, HashSet};

/// What a solution makes of the query's variables.
struct QuerySolution {
    values: Vec<SourceTerm>,
    /// The positions of the shown variables whose values are feature structures, and those structures.
    structures: Option<(Vec<usize>, Structure)>,
}

impl QuerySolution {
    fn new(machine: &mut Machine, readback: &Readback, names: &[Name], variables: &[Ref]) -> Result<Self, Fault> {
        let is_shown_structure =
            |&at: &usize| !names[at].starts_with('_') && matches!(machine.value(variables[at]), Value::Structure(..));
        let positions: Vec<usize> = (0..names.len()).filter(is_shown_structure).collect();
        let roots: Vec<Ref> = positions.iter().map(|&at| variables[at]).collect();
        let structures = if roots.is_empty() { None } else { Some((positions, Structure::take(machine, &roots)?)) };
        Ok(Self { values: readback.values(machine), structures })
    }
}

/// Solves the query in `text`, and tells whether the user took a solution.
pub(super) fn solve(shell: &Shell, text: &str) -> Result<bool, Interruption> {
    let query = goal::read(shell, text)?;
    let mut seen = HashSet::new();
    let names: Vec<Name> =
        query.subterms().filter_map(variable).filter(|&name| &**name != "_" && seen.insert(name)).cloned().collect();
    let variables = list(names.iter().map(|name| var(name)));
    // What follows a reload is for the new grammar, so it is a goal of its own, and there is no way back from it.
    let mut goals = Vec::new();
    for conjunct in goal::conjuncts(&query) {
        let reloads = conjunct.functor().is_some_and(|(name, args)| commands::reloads(name, args.len()));
        goals.push(conjunct);
        if reloads {
            let mut values = Vec::new();
            let keep = |solution: QuerySolution| {
                values = solution.values;
                Ok(true)
            };
            if !run(shell, &query, &goals, &names, keep)? {
                return Ok(false);
            }
            goals = vec![compound("=", [variables.clone(), list(values)])];
        }
    }
    run(shell, &query, &goals, &names, |solution| report(shell, &names, &solution))
}

/// Solves a conjunction from `query` until `accept` takes the values that a solution gives the variables `names`.
fn run(
    shell: &Shell,
    query: &SourceTerm,
    goals: &[SourceTerm],
    names: &[Name],
    mut accept: impl FnMut(QuerySolution) -> Result<bool, Interruption>,
) -> Result<bool, Interruption> {
    let grammar = shell.grammar();
    goal::check(shell, goals)?;
    let description = Description::resolve(&grammar, shell.limits.nesting, |resolver| {
        (vec![resolver.term(&list(names.iter().map(|name| var(name))))], goal::resolve_all(resolver, goals))
    })?;
    let engine = shell.engine().hosting(|name, arity| commands::find(name, arity).is_some());
    let mut machine = shell.machine_with(&grammar, engine);
    let label = description.install(&mut machine)?;
    let variables: Vec<_> = names.iter().map(|_| machine.build([Cell::VAR])).collect();
    let root = machine.list(variables.iter().map(|variable| variable.cell()), Cell::NIL);
    let readback = Readback::new(query, names, &variables);
    let mut host = CommandHost::new(shell, &readback);
    machine.mark();
    let mut next = Some(machine.goal(label, &[root]));
    let mut found = 0;
    let stopped = |machine: &mut Machine, fault: Fault| match *fault.cause {
        Cause::Limit(_) => Interruption::Limit(diagnose_goal(machine, fault.into(), description.predicates())),
        _ => explain(shell, goals, fault),
    };
    while machine.run(next).map_err(|fault| stopped(&mut machine, fault))? {
        let paused = machine.now();
        if let Some(call) = machine.extension::<Engine>().and_then(Engine::take_host_call) {
            next = host.serve(&mut machine, &call)?;
        } else {
            found += 1;
            check_results(&mut machine, found).map_err(|fault| stopped(&mut machine, fault))?;
            if accept(QuerySolution::new(&mut machine, &readback, names, &variables)?)? {
                return Ok(true);
            }
            next = None;
        }
        machine.excuse_time(paused);
    }
    Ok(false)
}

/// Shows the values of the query's variables, and asks whether they will do.
fn report(shell: &Shell, names: &[Name], solution: &QuerySolution) -> Result<bool, Interruption> {
    let mut letters = HashMap::new();
    let mut shown_name = |name: &Name| {
        if !name.starts_with('_') {
            return name.to_string();
        }
        let next = format!("_{}", letter(letters.len()));
        letters.entry(name.clone()).or_insert(next).clone()
    };
    let style = shell.settings.with(|settings| settings.style.clone());
    let mut structures = solution.structures.as_ref().map(|(at, all)| (at, all.roots(), Printer::new(&style, all)));
    let mut lines = Vec::new();
    for (position, (name, value)) in names.iter().zip(&solution.values).enumerate() {
        let mut line = format!("{name} = ");
        match &mut structures {
            _ if name.starts_with('_') || variable(value) == Some(name) => continue,
            Some((positions, roots, printer)) if positions.contains(&position) => {
                let column = line.chars().count();
                roots.next().into_iter().for_each(|root| printer.node(&mut line, root, column));
            }
            _ => line += &shell.write(&rename(value, &mut shown_name), true),
        }
        lines.push(line);
    }
    let Some((last, others)) = lines.split_last() else { return Ok(true) };
    shell.console.say(&others.iter().fold("\n".to_owned(), |text, line| text + line + ",\n"));
    Ok(!shell.console.wants_more(&format!("{last} ? "), ";")?)
}

/// The mistake, if `thrown` is about a name in a description that `add_to/2` or `rec` was given.
fn unknown_name(shell: &Shell, thrown: &Thrown) -> Option<Interruption> {
    let TermKind::Compound("error", mut parts) = thrown.term().kind() else { return None };
    let TermKind::Compound("existence_error", mut parts) = parts.next()?.kind() else { return None };
    let (kind, culprit) = (parts.next()?.as_str()?, parts.next()?);
    let name = if let TermKind::Compound(name, _) = culprit.kind() { name } else { culprit.as_str()? };
    let grammar = shell.grammar();
    let (kind, known): (_, Vec<&str>) = match kind {
        "type_or_function" => ("type or function", grammar.types().map(Type::name).collect()),
        "feature" => (kind, grammar.features().map(Feature::name).collect()),
        "macro" => (kind, grammar.program().symbols.in_space(Space::Macro).map(|(name, _)| name).collect()),
        _ => return None,
    };
    Some(Interruption::unknown(kind, name, known))
}

/// The error for a fault of the query's own machine, in the shell's words if it is about a command.
fn explain(shell: &Shell, goals: &[SourceTerm], fault: Fault) -> Interruption {
    let error = Error::from(fault);
    let Error::Exception { thrown, .. } = &error else { return error.into() };
    if let Some(message) = host::mistake_in(thrown) {
        return Interruption::Mistake(message.into());
    }
    if let Some(mistake) = unknown_name(shell, thrown) {
        return mistake;
    }
    let Some((name, arity)) = thrown.unknown_predicate() else { return error.into() };
    let Some(goal) = goal::find_call(goals, name, arity) else { return error.into() };
    if COMMANDS.iter().any(|command| command.name == name) {
        commands::misuse(name)
    } else if shell.grammar().program().symbols.predicate(Space::Relation, name, arity).is_some() {
        Interruption::Mistake(format!(
            "`{name}` is a definite clause; solve it with `query {}.`",
            shell.write(goal, true)
        ))
    } else if matches!(name, "quit" | "exit" | "bye" | "q" | "stop" | "end" | "logout") {
        Interruption::Mistake(format!("`{name}` is no command; `halt.` leaves the shell"))
    } else {
        Interruption::unknown("command or Prolog predicate", name, COMMANDS.iter().map(|command| command.name))
    }
}
