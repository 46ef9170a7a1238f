//! `=@` in the goals of constraints, where its answer depends on when the constraint happens to run.

use crate::common::reach::callees;
use ale_ir::program::{Goal, GoalKind, Origin, Part, Program};
use ale_syntax::{Code, Diagnostic};

/// A warning for each `=@` that a constraint leads to, other than through `when/2`, which chooses the moment.
pub(super) fn report(program: &Program) -> Vec<Diagnostic> {
    let (mut warnings, mut seen) = (Vec::new(), vec![false; program.predicates.len()]);
    for constraint in program.predicates.iter().filter(|predicate| predicate.origin == Origin::Constraint) {
        let mut pending = vec![constraint];
        while let Some(predicate) = pending.pop() {
            let mut visit = |part: Part| {
                if let Part::Goal(&Goal { kind: GoalKind::Identical(..), span }) = part {
                    let mut warning = Diagnostic::new(
                        Code::IdentityInConstraint,
                        span,
                        format!("{constraint} uses `=@`"),
                    )
                    .label("this can fail now and hold once more is known")
                    .help(
                        "the order in which constraints run is not defined; use `=`, or delay the test with `when/2`",
                    );
                    let start = constraint.clauses.first().filter(|_| !std::ptr::eq(predicate, constraint));
                    warning.secondary.extend(start.map(|clause| (clause.body.span, "reached from this goal".into())));
                    warnings.push(warning);
                }
            };
            for clause in &predicate.clauses {
                clause.walk(&mut visit);
            }
            let unseen =
                callees(predicate).into_iter().filter(|label| !std::mem::replace(&mut seen[label.index()], true));
            let called = unseen.map(|label| &program.predicates[label.index()]);
            pending.extend(called.filter(|callee| matches!(callee.origin, Origin::Relation | Origin::Function)));
        }
    }
    warnings
}
