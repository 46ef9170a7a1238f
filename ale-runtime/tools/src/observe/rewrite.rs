//! The pieces from which observed clauses are made.

use ale_ir::program::{Desc, DescKind, Goal, GoalKind, Var};
use ale_syntax::Span;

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
