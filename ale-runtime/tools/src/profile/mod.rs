//! Attempts, successes and time for each rule and predicate.

mod counting;
mod rows;

pub use rows::{Profile, ProfileRow, RowKind};

use ale_api::order::rank;
use ale_api::{Grammar, Session};
use ale_core::chart::EdgeRecord;
use ale_core::machine::{EdgeEvent, Fault, Machine, Ruling};
use ale_core::store::Ref;
use ale_eval::Observer;
use counting::{CountingProgram, ELSEWHERE, RowEvent};
use std::num::NonZero;
use std::time::Instant;

/// A session on a copy of a grammar that counts its own work. The copy runs on the evaluator.
#[derive(Debug)]
pub struct Profiler {
    session: Session,
    /// With every figure at zero.
    blank: Stopwatch,
}

impl Profiler {
    /// A profiler for a grammar.
    pub fn new(grammar: &Grammar) -> Self {
        let CountingProgram { program, rows, row_of } = CountingProgram::new(grammar.program());
        let rule_rows = grammar.tables().rules.iter().map(|rule| row_of[&rule.start]).collect();
        let blank = Stopwatch { rows, rule_rows, since: Instant::now(), row: ELSEWHERE, rule_row: None };
        Self { session: grammar.with_program(program).session(), blank }
    }

    /// The session, for setting limits or warming up. What is done with it here is not counted.
    pub fn session(&mut self) -> &mut Session {
        &mut self.session
    }

    /// Runs `round` so many times, and gives the average of what it did in the session.
    ///
    /// # Panics
    /// If `round` puts another session in the place of the one that it is given.
    pub fn measure(&mut self, rounds: NonZero<u32>, mut round: impl FnMut(&mut Session)) -> Profile {
        let mut stopwatch = self.blank.clone();
        stopwatch.since = Instant::now();
        ale_eval::set_observer(self.session.machine(), stopwatch);
        for _ in 0..rounds.get() {
            round(&mut self.session);
        }
        let mut stopwatch: Stopwatch = ale_eval::take_observer(self.session.machine());
        stopwatch.switch(ELSEWHERE, None);
        average(stopwatch.rows, rounds.get())
    }
}

fn average(mut rows: Vec<ProfileRow>, rounds: u32) -> Profile {
    rows.retain(|row| row.attempts > 0 || !row.own.is_zero());
    for row in &mut rows {
        row.attempts /= u64::from(rounds);
        row.successes /= u64::from(rounds);
        row.own /= rounds;
        row.total = row.total.map(|total| total / rounds);
    }
    let time = |row: &ProfileRow| row.own.max(row.total.unwrap_or_default());
    rank(&mut rows, |row| ((row.kind == RowKind::Rule).into(), time(row).as_micros() as isize));
    Profile { rows, rounds }
}

/// Books events and time to rows.
#[derive(Clone, Debug)]
struct Stopwatch {
    rows: Vec<ProfileRow>,
    /// The row of each phrase structure rule.
    rule_rows: Vec<usize>,
    /// The clock has run since then for `row`, and for the total of `rule_row`.
    since: Instant,
    row: usize,
    rule_row: Option<usize>,
}

impl Stopwatch {
    /// Books the time so far, and runs the clock for `row` under `rule` from now on.
    fn switch(&mut self, row: usize, rule: Option<u32>) {
        let now = Instant::now();
        let elapsed = now - self.since;
        self.rows[self.row].own += elapsed;
        if let Some(total) = self.rule_row.and_then(|rule_row| self.rows[rule_row].total.as_mut()) {
            *total += elapsed;
        }
        self.since = now;
        self.row = row;
        self.rule_row = rule.map(|rule| self.rule_rows[rule as usize]);
    }
}

impl Observer for Stopwatch {
    fn notice(&mut self, machine: &mut Machine, site: usize, _: &[Ref]) -> Option<()> {
        let (row, event) = RowEvent::at(site);
        match event {
            RowEvent::Attempt => self.rows[row].attempts += 1,
            RowEvent::Success => self.rows[row].successes += 1,
            RowEvent::Resume => {}
        }
        self.switch(row, machine.chart().rule_at_work());
        Some(())
    }

    fn rule_on_edge(&mut self, _: &mut Machine, _: &EdgeRecord, _: EdgeEvent) -> Result<Ruling, Fault> {
        self.switch(ELSEWHERE, None);
        Ok(Ruling::Proceed)
    }
}
