//! Attempts, successes and time for each rule and predicate.

use crate::observe::{fresh, node_named, notice, rank, take};
use ale_api::Grammar;
use ale_core::chart::EdgeRecord;
use ale_core::machine::{EdgeEvent, Fault, Machine, Ruling};
use ale_core::store::{Label, Ref};
use ale_eval::Observer;
use ale_ir::program::{Desc, DescKind, Goal, GoalKind, Origin, Predicate, Program, Space, Variable};
use serde_json::{Value, json};
use std::collections::HashMap;
use std::fmt::Write;
use std::time::{Duration, Instant};

// A site is a row's index times `EVENTS`, plus one of these.
const ATTEMPT: usize = 0;
const SUCCESS: usize = 1;
/// Control is back in the predicate, after a call or in a later clause.
const RESUME: usize = 2;
const EVENTS: usize = 3;

/// The row for the time outside every predicate.
const ELSEWHERE: usize = 0;

#[derive(Clone, Debug, Default)]
struct Row {
    kind: &'static str,
    name: String,
    attempts: u64,
    successes: u64,
    /// Time in its own clauses.
    own: Duration,
    /// For a rule, that and the time in all that it calls.
    total: Duration,
}

/// Counts what a grammar from [`Profile::new`] does.
#[derive(Clone, Debug)]
pub struct Profile {
    rows: Vec<Row>,
    /// The row of each phrase structure rule.
    rules: Vec<usize>,
    /// Since when the clock has run, for which row, and under which rule's row.
    running: (Instant, usize, Option<usize>),
}

/// What a predicate's row is called, if it has one. The library's time is its caller's.
fn title(grammar: &Grammar, label: Label, predicate: &Predicate) -> Option<(&'static str, String)> {
    let Predicate { name, arity, .. } = predicate;
    let is_named = || grammar.program().symbols.predicate(Space::Prolog, name, *arity) == Some(label);
    Some(match predicate.origin {
        Origin::Rule => ("rule", name.to_string()),
        Origin::Relation => ("predicate", format!("{name}/{arity}")),
        Origin::Function => ("function", format!("{name}/{}", arity - 1)),
        Origin::Prolog if is_named() => ("prolog", format!("{name}/{arity}")),
        Origin::Constraint => ("constraint", name.to_string()),
        Origin::Suspension => ("when", name.to_string()),
        Origin::Generator => ("generator", name.to_string()),
        _ => return None,
    })
}

/// Counts a rule's daughters and mothers, and marks each return from a call.
fn count(goal: &mut Goal, variables: &mut Vec<Variable>, row: usize, program: &Program) {
    let event = |event: usize| notice(row * EVENTS + event, &[]);
    match &mut goal.kind {
        GoalKind::And(goals) | GoalKind::Or(goals) => {
            goals.iter_mut().for_each(|goal| count(goal, variables, row, program))
        }
        GoalKind::If(a, b, c) => [a, b, c].into_iter().for_each(|goal| count(goal, variables, row, program)),
        GoalKind::Observe(cases, _) => cases.iter_mut().for_each(|case| count(&mut case.then, variables, row, program)),
        // A call of the rest of a rule must stay last, as it passes the daughters so far in place of a continuation.
        GoalKind::Call(callee, _) if program.predicates[callee.index()].origin == Origin::Rule => {}
        GoalKind::Call(..) => *goal = Goal::all([std::mem::replace(goal, Goal::succeed()), event(RESUME)]),
        GoalKind::Daughter(desc) => node_named(desc, fresh(variables, false), event(ATTEMPT), Goal::succeed()),
        GoalKind::Complete(desc) => node_named(desc, fresh(variables, false), Goal::succeed(), event(SUCCESS)),
        _ => {}
    }
}

fn prefixed(desc: &mut Desc, goal: Goal) {
    desc.kind = DescKind::And(vec![DescKind::Goal(Box::new(goal)).at(desc.span), take(desc)]);
}

impl Profile {
    /// A copy of `grammar` that reports to the profile.
    pub fn new(grammar: &Grammar) -> (Grammar, Self) {
        let mut rows = vec![Row { kind: "other", name: "chart, lexicon and input".into(), ..Row::default() }];
        let (mut program, mut known, mut row_of) = (grammar.program().clone(), HashMap::new(), HashMap::new());
        for (label, predicate) in (0..).map(Label).zip(&mut program.predicates) {
            let Some((kind, name)) = title(grammar, label, predicate) else { continue };
            let row = *known.entry((kind, name.clone())).or_insert_with(|| {
                rows.push(Row { kind, name, ..Row::default() });
                rows.len() - 1
            });
            row_of.insert(label, row);
            let is_rule = predicate.origin == Origin::Rule;
            for (index, clause) in predicate.clauses.iter_mut().enumerate() {
                let entry = notice(row * EVENTS + if index == 0 && !is_rule { ATTEMPT } else { RESUME }, &[]);
                count(&mut clause.body, &mut clause.variables, row, grammar.program());
                let mut goals = vec![std::mem::replace(&mut clause.body, Goal::succeed())];
                match clause.head.first_mut() {
                    Some(first) => prefixed(first, entry),
                    None => goals.insert(0, entry),
                }
                goals.extend((!is_rule).then(|| notice(row * EVENTS + SUCCESS, &[])));
                clause.body = Goal::all(goals);
            }
        }
        let rules = grammar.tables().rules.iter().map(|rule| row_of[&rule.start]).collect();
        (grammar.with_program(program), Self { rows, rules, running: (Instant::now(), ELSEWHERE, None) })
    }

    /// Books the time so far, and runs the clock for `row` from now on.
    fn switch(&mut self, row: usize, rule: Option<u32>) {
        let now = Instant::now();
        let (since, row, rule) =
            std::mem::replace(&mut self.running, (now, row, rule.map(|rule| self.rules[rule as usize])));
        self.rows[row].own += now - since;
        rule.into_iter().for_each(|rule| self.rows[rule].total += now - since);
    }

    /// Counts what `work` does in `session`.
    pub fn measure<T>(
        mut self,
        session: &mut ale_api::Session,
        work: impl FnOnce(&mut ale_api::Session) -> T,
    ) -> (Self, T) {
        self.running = (Instant::now(), ELSEWHERE, None);
        ale_eval::set_observer(session.machine(), self);
        let outcome = work(session);
        let mut profile: Self = ale_eval::take_observer(session.machine());
        profile.switch(ELSEWHERE, None);
        (profile, outcome)
    }

    /// The rows that were used, the slowest first, as the average of `rounds`.
    fn averages(&self, rounds: u32) -> Vec<Row> {
        let used = self.rows.iter().filter(|row| row.attempts > 0 || !row.own.is_zero());
        let average = |row: &Row| Row {
            attempts: row.attempts / u64::from(rounds),
            successes: row.successes / u64::from(rounds),
            own: row.own / rounds,
            total: row.total / rounds,
            ..row.clone()
        };
        let mut rows: Vec<Row> = used.map(average).collect();
        rank(&mut rows, |row| ((row.kind == "rule").into(), row.own.max(row.total).as_micros() as isize));
        rows
    }

    pub fn to_json(&self, rounds: u32) -> Value {
        let row = |Row { kind, name, attempts, successes, own, total }| {
            let total = (kind == "rule").then_some(total.as_secs_f64());
            json!({
                "kind": kind, "name": name, "attempts": attempts, "successes": successes,
                "own_seconds": own.as_secs_f64(), "total_seconds": total,
            })
        };
        json!({"profile": self.averages(rounds).into_iter().map(row).collect::<Value>(), "rounds": rounds})
    }

    pub fn table(&self, rounds: u32) -> String {
        let rows = self.averages(rounds);
        let whole = rows.iter().map(|row| row.own).sum::<Duration>().max(Duration::from_nanos(1));
        let mut out = "    attempts    successes     own ms   own %   total ms  kind        name\n".to_owned();
        for Row { kind, name, attempts, successes, own, total } in rows {
            let (share, own) = (100.0 * own.div_duration_f64(whole), own.as_secs_f64() * 1e3);
            let total = if kind == "rule" { format!("{:.3}", total.as_secs_f64() * 1e3) } else { String::new() };
            _ = writeln!(out, "{attempts:12} {successes:12} {own:10.3} {share:7.1} {total:>10}  {kind:10}  {name}");
        }
        out + "\nFigures are for one round, on the evaluator. Compiled code is faster, and can skip attempts that must fail.\n"
    }
}

impl Observer for Profile {
    fn notice(&mut self, machine: &mut Machine, site: usize, _: &[Ref]) -> Option<()> {
        let row = &mut self.rows[site / EVENTS];
        row.attempts += u64::from(site % EVENTS == ATTEMPT);
        row.successes += u64::from(site % EVENTS == SUCCESS);
        self.switch(site / EVENTS, machine.chart().rule_at_work());
        Some(())
    }

    fn rule_on_edge(&mut self, _: &mut Machine, _: &EdgeRecord, _: EdgeEvent) -> Result<Ruling, Fault> {
        self.switch(ELSEWHERE, None);
        Ok(Ruling::Proceed)
    }
}
