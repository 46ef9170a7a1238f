//! Weakening goals, so that they can be run at compile time on structures of which little is known.
//!
//! After this pass no goal outside a description cuts, tests, negates, suspends or calls a built-in. Where a goal would
//! have had an effect, the whole search counts as solved. So whatever the real goal can do, the relaxed one can.

use ale_core::store::Label;
use ale_ir::program::{Desc, Fold, Goal, GoalKind, Program};

/// The rewriting.
pub(super) struct Relax;

impl Fold for Relax {
    fn goal(&mut self, goal: &mut Goal) {
        goal.fold_inside(self);
        let Goal { kind, span } = std::mem::replace(goal, Goal::succeed());
        *goal = match kind {
            GoalKind::Cut | GoalKind::Identical(..) => Goal::succeed(),
            GoalKind::If(condition, then, otherwise) => {
                GoalKind::Or(vec![Goal::all([*condition, *then]), *otherwise]).at(span)
            }
            GoalKind::And(_) | GoalKind::Or(_) | GoalKind::Unify(..) => kind.at(span),
            GoalKind::Call(callee, _) if callee >= Label::FIRST_PREDICATE => kind.at(span),
            GoalKind::Call(..)
            | GoalKind::Builtin(..)
            | GoalKind::Observe(..)
            | GoalKind::Suspend(..)
            | GoalKind::Await(..)
            | GoalKind::Daughter(_)
            | GoalKind::Complete(_)
            | GoalKind::NotAList(_) => Goal::call(Label::SOLVED, []),
        };
    }

    fn desc(&mut self, _: &mut Desc) {}
}

/// The program with every clause relaxed.
pub(super) fn relax(program: &Program) -> Program {
    let mut relaxed = program.clone();
    for clause in relaxed.predicates.iter_mut().flat_map(|predicate| &mut predicate.clauses) {
        clause.fold(&mut Relax);
    }
    relaxed
}
