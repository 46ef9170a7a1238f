//! From the text of a query to a goal.

use crate::shell::terms::{compound, variable};
use crate::shell::{Interruption, Shell, commands};
use ale_eval::prolog::CALL_HOST;
use ale_ir::program::{Goal, GoalKind};
use ale_ir::resolve::Resolver;
use ale_syntax::{Name, OperatorKind, SourceTerm, read_term};
use std::path::Path;

/// The priority of ALE's commands as prefix operators, which is above that of the comma.
const COMMAND_PRIORITY: u16 = 1100;

/// Reads a query.
pub(super) fn read(shell: &Shell, text: &str) -> Result<SourceTerm, Interruption> {
    let grammar = shell.grammar();
    Ok(read_term(text, grammar.operators(), shell.limits.nesting).or_else(|mistake| {
        // Any command can go without brackets, unless that spoils a description that has the same name in it.
        let mut operators = grammar.operators().clone();
        let first_name = text.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or("");
        for name in ["drec", "dquery", "dgen", "explain", first_name] {
            operators.add(COMMAND_PRIORITY, OperatorKind::Fx, name);
        }
        read_term(text, &operators, shell.limits.nesting).map_err(|_| mistake)
    })?)
}

/// The goals of a conjunction.
pub(super) fn conjuncts(goal: &SourceTerm) -> Vec<SourceTerm> {
    let mut found = Vec::new();
    let mut pending = vec![goal];
    while let Some(goal) = pending.pop() {
        match goal.functor() {
            Some((",", [first, second])) => pending.extend([second, first]),
            // These operators bind less tightly than the comma, and none of them takes a conjunction.
            Some((
                name @ ("rec" | "drec" | "explain" | "lex" | "rule" | "lex_rule" | "show_clause" | "macro"),
                [argument],
            )) => {
                let parts = argument.operands(",");
                found.push(compound(name, [parts[0].clone()]));
                pending.extend(parts[1..].iter().rev());
            }
            _ if lists_files(goal) => found.push(compound("consult", [goal.clone()])),
            _ => found.push(goal.clone()),
        }
    }
    found
}

/// Whether a goal is Prolog's `[file]`. Any other list is more likely a sentence.
fn lists_files(goal: &SourceTerm) -> bool {
    let is_file = |name: Name| [name.to_string(), format!("{name}.pl")].iter().any(|path| Path::new(path).is_file());
    goal.items().is_some_and(|items| !items.is_empty() && items.iter().all(|item| item.constant().is_some_and(is_file)))
}

/// Refuses what looks like a sentence typed without `rec`. An earlier goal can bind a variable to a goal.
pub(super) fn check(shell: &Shell, goals: &[SourceTerm]) -> Result<(), Interruption> {
    let may_be_bound = |goal: &SourceTerm| goals.len() > 1 && variable(goal).is_some();
    match goals.iter().find(|goal| goal.functor().is_none() && !may_be_bound(goal)) {
        Some(goal) => Err(Interruption::Mistake(format!(
            "`{}` is no command; to parse, write `rec [word,...].`",
            shell.write(goal, true)
        ))),
        None => Ok(()),
    }
}

/// A term in `goals` with this name and arity, outside the arguments of commands.
pub(super) fn find_call<'a>(goals: &'a [SourceTerm], name: &str, arity: usize) -> Option<&'a SourceTerm> {
    goals.iter().find_map(|goal| match goal.functor()? {
        (own, args) if commands::find(own, args.len()).is_some() => None,
        (own, args) if own == name && args.len() == arity => Some(goal),
        (_, args) => find_call(args, name, arity),
    })
}

/// Resolves a conjunction as Prolog. A command that only `,`, `;` and `\+` stand around is the shell's even if the
/// grammar has a predicate of that name.
pub(super) fn resolve_all(resolver: &mut Resolver, goals: &[SourceTerm]) -> Goal {
    Goal::all(goals.iter().map(|goal| resolve(resolver, goal)))
}

fn resolve(resolver: &mut Resolver, goal: &SourceTerm) -> Goal {
    let is_condition = |term: &SourceTerm| matches!(term.functor(), Some(("->" | "*->", [_, _])));
    match goal.functor() {
        Some((";", [first, second])) if !is_condition(first) => {
            let branches = [first, second].map(|branch| resolve_all(resolver, &conjuncts(branch)));
            GoalKind::Or(branches.into()).at(goal.span)
        }
        Some(("\\+", [negated])) => resolve_all(resolver, &conjuncts(negated)).negated(),
        Some((name, args)) if commands::takes_precedence(name, args.len()) => {
            Goal::call(CALL_HOST, [resolver.term(goal)])
        }
        _ => resolver.hook(goal),
    }
}
