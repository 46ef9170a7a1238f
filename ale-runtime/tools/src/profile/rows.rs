//! What the profiler found, as plain data, as a table and as JSON.

use crate::json_writer::JsonWriter;
use std::fmt;
use std::time::Duration;

/// Attempts, successes and time for each rule and predicate, as the average of one round. It displays as a table.
#[derive(Clone, Debug)]
pub struct Profile {
    pub(super) rows: Vec<ProfileRow>,
    pub(super) rounds: u32,
}

/// The figures of one rule or predicate.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ProfileRow {
    /// What it is about.
    pub kind: RowKind,
    /// The rule's or type's name, or `name/arity`.
    pub name: String,
    /// For a rule, the edges tried as any of its daughters; otherwise the calls.
    pub attempts: u64,
    /// For a rule, the mothers built; otherwise the solutions.
    pub successes: u64,
    /// The time in its own clauses, and in the Prolog library that they call.
    pub own: Duration,
    /// For a rule, that and the time in all that it calls.
    pub total: Option<Duration>,
}

/// What a [`ProfileRow`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RowKind {
    /// A phrase structure rule.
    Rule,
    /// A predicate of definite clauses.
    Predicate,
    /// A function.
    Function,
    /// One of the grammar's Prolog predicates.
    Prolog,
    /// The constraint on a type.
    Constraint,
    /// The goals that a declaration suspends.
    When,
    /// A step of the generator.
    Generator,
    /// All else: the chart, the lexicon and the input.
    Other,
}

impl RowKind {
    /// A stable name, as in the table and in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Rule => "rule",
            Self::Predicate => "predicate",
            Self::Function => "function",
            Self::Prolog => "prolog",
            Self::Constraint => "constraint",
            Self::When => "when",
            Self::Generator => "generator",
            Self::Other => "other",
        }
    }
}

impl Profile {
    /// The rows of all that ran: the rules, then the rest, each with the slowest first.
    pub fn rows(&self) -> &[ProfileRow] {
        &self.rows
    }

    /// How many rounds the figures are the average of.
    pub fn rounds(&self) -> u32 {
        self.rounds
    }

    /// The object that `bench --profile --format json` writes, on one line.
    pub fn to_json(&self) -> String {
        let mut out = String::new();
        JsonWriter::new(&mut out).with_short_escapes().object(|json| {
            json.key("profile").array(&self.rows, |json, row| {
                json.object(|json| {
                    json.key("attempts").count(row.attempts);
                    json.key("kind").string(row.kind.name());
                    json.key("name").string(&row.name);
                    json.key("own_seconds").seconds(row.own);
                    json.key("successes").count(row.successes);
                    json.key("total_seconds").nullable(row.total, JsonWriter::seconds);
                });
            });
            json.key("rounds").count(self.rounds.into());
        });
        out
    }
}

/// Whole lines.
impl fmt::Display for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let milliseconds = |time: Duration| format!("{:.3}", time.as_secs_f64() * 1e3);
        let whole = self.rows.iter().map(|row| row.own).sum::<Duration>().max(Duration::from_nanos(1));
        writeln!(f, "    attempts    successes     own ms   own %   total ms  kind        name")?;
        for ProfileRow { kind, name, attempts, successes, own, total } in &self.rows {
            let share = 100.0 * own.div_duration_f64(whole);
            let own = milliseconds(*own);
            let total = total.map(milliseconds).unwrap_or_default();
            writeln!(f, "{attempts:12} {successes:12} {own:>10} {share:7.1} {total:>10}  {:10}  {name}", kind.name())?;
        }
        f.write_str("\nFigures are for one round, on the evaluator. ")?;
        f.write_str("Compiled code is faster, and can skip attempts that must fail.\n")
    }
}
