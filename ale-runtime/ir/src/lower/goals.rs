//! Lowering goals.

use super::{End, Lowering, Op, Reg, Woken, has_cut};
use crate::program::{Case, DescKind, Goal, GoalKind, Part, Pattern, Var};
use ale_syntax::Span;

impl<'a> Lowering<'a> {
    /// Lowers a goal, which may be the `last` thing that its clause does.
    pub(super) fn goal(&mut self, goal: &'a Goal, last: bool) {
        let span = goal.span;
        match &goal.kind {
            GoalKind::And(goals) => {
                for (index, goal) in goals.iter().enumerate() {
                    self.goal(goal, last && index + 1 == goals.len());
                }
            }
            GoalKind::Or(goals) => {
                let parts: Vec<_> = goals.iter().map(|goal| (Part::Goal(goal), goal.span)).collect();
                self.disjunction(&parts, last, span, |this, part| {
                    if let Part::Goal(goal) = part {
                        this.goal(goal, last);
                    }
                });
            }
            GoalKind::If(condition, then, otherwise) => self.conditional([condition, then, otherwise], last, span),
            GoalKind::Cut => {
                if let Some(level) = self.barrier {
                    self.emit(Op::Cut(level), span);
                }
            }
            GoalKind::Call(predicate, args) => {
                let args = self.arguments(args);
                self.call(*predicate, args, last, span);
            }
            GoalKind::Builtin(index, args) => {
                let args = self.arguments(args);
                self.emit(Op::Builtin(*index, args), span);
            }
            GoalKind::Unify(left, right) => {
                // Between terms the order cannot be observed, so a new variable can simply name the other side.
                let is_new =
                    matches!(left.kind, DescKind::Term(Pattern::Var(var)) if self.bound[var.0 as usize].is_none());
                let (first, second) = if is_new { (right, left) } else { (left, right) };
                let node = self.build(first);
                self.desc(second, node, last);
            }
            GoalKind::Identical(left, right) => {
                let op = Op::Identical(self.build(left), self.build(right));
                self.emit(op, span);
            }
            GoalKind::Observe(cases, otherwise) => self.cases(goal, cases, otherwise, last),
            GoalKind::Suspend(predicate, args) => {
                let args = self.variables(args, span);
                self.emit(Op::Suspend(*predicate, args), span);
            }
            GoalKind::Await(predicate, args) => {
                let args = [vec![Reg::CONTINUATION], self.variables(args, span)].concat();
                self.settled_end(End::Await(*predicate, args), span);
            }
            GoalKind::Daughter(desc) => {
                let daughter = self.register(Some("daughter".into()));
                self.emit(Op::Daughter(daughter), span);
                self.desc(desc, daughter, false);
            }
            GoalKind::Complete(desc) => {
                let mother = self.build(desc);
                self.settled_end(End::Complete(mother), span);
            }
            GoalKind::NotAList(var) => {
                let value = self.variable(*var, span);
                self.end(End::NotAList(value));
            }
        }
    }

    fn variables(&mut self, variables: &[Var], span: Span) -> Vec<Reg> {
        variables.iter().map(|&var| self.variable(var, span)).collect()
    }

    fn settled_end(&mut self, end: End, span: Span) {
        self.settle(Woken::Goals, span);
        self.end(end);
    }

    fn conditional(&mut self, parts: [&'a Goal; 3], last: bool, span: Span) {
        let [condition, then, otherwise] = parts;
        let is_negation = matches!(&then.kind, GoalKind::Or(goals) if goals.is_empty());
        self.share_variables(&parts.map(Part::Goal)[if is_negation { 2 } else { 0 }..], span);
        let level = self.level(span);
        // After a negation only the second alternative goes on, so there is nothing to join.
        let join = (!last && !is_negation).then(|| self.block(span));
        let second = self.branch(condition.span, if otherwise.span.is_known() { otherwise.span } else { span });
        self.alternative(join, |this| {
            let outer = this.barrier;
            if has_cut(Part::Goal(condition)) {
                this.barrier = Some(this.level(span));
            }
            this.goal(condition, false);
            this.barrier = outer;
            this.emit(Op::Cut(level), span);
            this.goal(then, last);
        });
        self.current = Some(second);
        if is_negation {
            return self.goal(otherwise, last);
        }
        self.alternative(join, |this| this.goal(otherwise, last));
        self.current = join;
    }

    fn cases(&mut self, whole: &'a Goal, cases: &'a [Case], otherwise: &'a Goal, last: bool) {
        let span = whole.span;
        self.share_variables(&[Part::Goal(whole)], span);
        self.emit(Op::BeginCondition, span);
        let join = (!last).then(|| self.block(span));
        for case in cases {
            let next = self.block(span);
            self.alternative(join, |this| {
                for (subject, test) in &case.tests {
                    let node = this.variable(*subject, span);
                    this.observe(test, node, next);
                }
                this.goal(&case.then, last);
            });
            self.current = Some(next);
        }
        self.alternative(join, |this| this.goal(otherwise, last));
        self.current = join;
    }
}
