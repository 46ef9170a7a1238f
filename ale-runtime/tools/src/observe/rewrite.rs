//! The pieces from which observed clauses are made.

use ale_ir::program::{Desc, DescKind, Goal, GoalKind, Pattern, Var, Variable};
use ale_syntax::Span;

/// The goal that tells the observer of `site` and the values of `args`.
pub(crate) fn notice(site: usize, args: &[Var]) -> Goal {
    let builtin = ale_eval::prolog::find("$observe", 1).expect("the built-in is in the table");
    let marks = [site as i64, 0].map(|number| Pattern::Int(number).desc());
    GoalKind::Builtin(builtin, marks.into_iter().chain(args.iter().map(|var| var.term())).collect()).at(Span::default())
}

/// Adds a variable to those of a clause.
pub(crate) fn fresh(variables: &mut Vec<Variable>, in_term: bool) -> Var {
    variables.push(Variable { name: "".into(), in_term });
    Var(variables.len() as u32 - 1)
}

/// Takes a description out of its place.
pub(crate) fn take(desc: &mut Desc) -> Desc {
    std::mem::replace(desc, DescKind::And(Vec::new()).at(desc.span))
}

/// Takes a goal out of its place.
pub(crate) fn take_goal(goal: &mut Goal) -> Goal {
    std::mem::replace(goal, Goal::succeed())
}

/// Makes `desc` call its node `node`, and run `before` and `after` around what it does.
pub(crate) fn node_named(desc: &mut Desc, node: Var, before: Goal, after: Goal) {
    let [before, after] = [before, after].map(|goal| DescKind::Goal(Box::new(goal)).at(Span::default()));
    desc.kind = DescKind::And(vec![node.desc(), before, take(desc), after]);
}

/// Whether a goal is `fail`, which after `->` makes a negation.
pub(crate) fn is_fail(goal: &Goal) -> bool {
    matches!(&goal.kind, GoalKind::Or(goals) if goals.is_empty())
}
