//! Rewriting a program so that it shows which of the grammar's goals has thrown an exception.

use super::tracing::{notice, with_scratch};
use crate::grammar::Grammar;
use ale_core::machine::Machine;
use ale_core::store::{Label, Ref};
use ale_eval::Observer;
use ale_ir::program::{Fold, Goal, GoalKind, Origin, Predicate, Program};
use ale_syntax::Span;

/// Where each announced goal is, and which was the latest to start.
#[derive(Default)]
pub(super) struct GoalLog {
    spans: Vec<Span>,
    latest: Option<usize>,
}

impl GoalLog {
    /// The program that announces the grammar's own goals, the label there of the first of `scratch`, and its observer.
    pub(super) fn new(grammar: &Grammar, scratch: &[Predicate]) -> (Program, Label, Self) {
        let (mut program, first) = with_scratch(grammar, scratch);
        let mut log = Self::default();
        for predicate in program.predicates.iter_mut().filter(|predicate| predicate.origin != Origin::Library) {
            predicate.clauses.iter_mut().for_each(|clause| clause.fold(&mut log));
        }
        (program, first, log)
    }

    /// The place of the goal that started last.
    pub(super) fn latest(&self) -> Option<Span> {
        self.latest.map(|site| self.spans[site])
    }
}

impl Fold for GoalLog {
    fn goal(&mut self, goal: &mut Goal) {
        goal.fold_inside(self);
        if matches!(goal.kind, GoalKind::Call(..) | GoalKind::Builtin(..)) && goal.span.is_known() {
            let announcement = notice(self.spans.len(), &[]);
            self.spans.push(goal.span);
            *goal = Goal::all([announcement, std::mem::replace(goal, Goal::succeed())]);
        }
    }
}

impl Observer for GoalLog {
    fn notice(&mut self, _: &mut Machine, site: usize, _: &[Ref]) -> Option<()> {
        self.latest = Some(site);
        Some(())
    }
}
