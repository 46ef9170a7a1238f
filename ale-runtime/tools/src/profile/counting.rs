//! Rewriting a program so that it reports to the profiler.

use super::rows::{ProfileRow, RowKind};
use crate::observe::{fresh, node_named, notice, take, take_goal};
use ale_core::store::Label;
use ale_ir::program::{Clause, Desc, DescKind, Fold, Goal, GoalKind, Origin, Predicate, Program, Space, Variable};
use std::collections::HashMap;
use std::time::Duration;

/// What the program reports of a row.
#[derive(Clone, Copy)]
pub(super) enum RowEvent {
    Attempt,
    Success,
    /// Control is back in the predicate, after a call or in a later clause.
    Resume,
}

impl RowEvent {
    const ALL: [Self; 3] = [Self::Attempt, Self::Success, Self::Resume];

    /// The goal that reports it.
    fn report(self, row: usize) -> Goal {
        notice(row * Self::ALL.len() + self as usize, &[])
    }

    /// The row and the event that a site reports.
    pub(super) fn at(site: usize) -> (usize, Self) {
        (site / Self::ALL.len(), Self::ALL[site % Self::ALL.len()])
    }
}

/// The row for the time outside every predicate.
pub(super) const ELSEWHERE: usize = 0;

/// A program that reports, and the rows that it reports on.
pub(super) struct CountingProgram {
    pub(super) program: Program,
    pub(super) rows: Vec<ProfileRow>,
    pub(super) row_of: HashMap<Label, usize>,
}

fn blank_row(kind: RowKind, name: String) -> ProfileRow {
    let total = (kind == RowKind::Rule).then_some(Duration::ZERO);
    ProfileRow { kind, name, attempts: 0, successes: 0, own: Duration::ZERO, total }
}

/// What a predicate's row is called, if it has one. The library's time is its caller's.
fn title(program: &Program, label: Label, predicate: &Predicate) -> Option<(RowKind, String)> {
    let Predicate { name, arity, .. } = predicate;
    let is_named = || program.symbols.predicate(Space::Prolog, name, *arity) == Some(label);
    Some(match predicate.origin {
        Origin::Rule => (RowKind::Rule, name.to_string()),
        Origin::Relation => (RowKind::Predicate, format!("{name}/{arity}")),
        Origin::Function => (RowKind::Function, format!("{name}/{}", arity - 1)),
        Origin::Prolog if is_named() => (RowKind::Prolog, format!("{name}/{arity}")),
        Origin::Constraint => (RowKind::Constraint, name.to_string()),
        Origin::Suspension => (RowKind::When, name.to_string()),
        Origin::Generator => (RowKind::Generator, name.to_string()),
        _ => return None,
    })
}

impl CountingProgram {
    pub(super) fn new(original: &Program) -> Self {
        let mut program = original.clone();
        let mut rows = vec![blank_row(RowKind::Other, "chart, lexicon and input".into())];
        let mut titled = HashMap::new();
        let mut row_of = HashMap::new();
        for (label, predicate) in (0..).map(Label).zip(&mut program.predicates) {
            let Some((kind, name)) = title(original, label, predicate) else { continue };
            let row = *titled.entry((kind, name.clone())).or_insert_with(|| {
                rows.push(blank_row(kind, name));
                rows.len() - 1
            });
            row_of.insert(label, row);
            for (index, clause) in predicate.clauses.iter_mut().enumerate() {
                EventMarker { original, row, variables: &mut clause.variables }.goal(&mut clause.body);
                // A rule's attempts and successes are its daughters and mothers.
                let is_rule = kind == RowKind::Rule;
                let entry = if index == 0 && !is_rule { RowEvent::Attempt } else { RowEvent::Resume };
                start_with(clause, entry.report(row));
                if !is_rule {
                    clause.body = Goal::all([take_goal(&mut clause.body), RowEvent::Success.report(row)]);
                }
            }
        }
        Self { program, rows, row_of }
    }
}

/// Makes a clause run `goal` before all else, even its head.
fn start_with(clause: &mut Clause, goal: Goal) {
    match clause.head.first_mut() {
        Some(first) => first.kind = DescKind::And(vec![DescKind::Goal(Box::new(goal)).at(first.span), take(first)]),
        None => clause.body = Goal::all([goal, take_goal(&mut clause.body)]),
    }
}

/// Counts a rule's daughters and mothers, and marks each return from a call.
struct EventMarker<'a> {
    original: &'a Program,
    row: usize,
    variables: &'a mut Vec<Variable>,
}

impl Fold for EventMarker<'_> {
    fn goal(&mut self, goal: &mut Goal) {
        match &mut goal.kind {
            // A call of the rest of a rule must stay last, as it passes the daughters so far in place of a continuation.
            GoalKind::Call(callee, _) if self.original.predicates[callee.index()].origin == Origin::Rule => {}
            GoalKind::Call(..) => *goal = Goal::all([take_goal(goal), RowEvent::Resume.report(self.row)]),
            GoalKind::Daughter(desc) => {
                node_named(desc, fresh(self.variables, false), RowEvent::Attempt.report(self.row), Goal::succeed());
            }
            GoalKind::Complete(desc) => {
                node_named(desc, fresh(self.variables, false), Goal::succeed(), RowEvent::Success.report(self.row));
            }
            _ => goal.fold_inside(self),
        }
    }

    /// Descriptions are left as they are: what they call reports for itself.
    fn desc(&mut self, _: &mut Desc) {}
}
