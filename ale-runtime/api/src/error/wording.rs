//! Putting the machine's faults into words.

use super::{Error, Thrown};
use crate::grammar::Grammar;
use crate::structure::Structure;
use ale_core::machine::{Cause, Excess, Fault};
use ale_core::store::{Image, Ref};
use ale_core::tables::{Caption, Limit, Limits, Tables};
use ale_syntax::{start_of_term, write_term};

impl From<Fault> for Error {
    #[cold]
    fn from(fault: Fault) -> Self {
        match *fault.cause {
            Cause::Thrown(ball) => exception(&Grammar::new(fault.tables), &ball),
            Cause::Limit(excess) => Self::Limit {
                limit: excess.limit,
                value: value(excess.limit, &excess.limits),
                culprit: culprit(&fault.tables, &excess),
            },
            Cause::Cancelled => Self::Cancelled,
            Cause::Unsupported(message) => Self::Unsupported { message },
        }
    }
}

impl Error {
    /// The error for `words`, which the lexicon lacks, each with the nearest known one.
    #[doc(hidden)]
    pub fn unknown_words(grammar: &Grammar, words: Vec<(String, Option<String>)>) -> Self {
        let archive = grammar.archive();
        let place = |word: &str| {
            let lowered =
                Some(word.to_lowercase()).filter(|lowered| grammar.tables().lexicon.entries(lowered).len() == 0);
            archive.unsatisfiable_at(word).or_else(|| archive.unsatisfiable_at(&lowered?))
        };
        let unsatisfiable = words.iter().filter_map(|(word, _)| Some((word.clone(), place(word)?))).collect();
        Self::UnknownWords { words, unsatisfiable }
    }

    /// The error for `word` if all its entries are unsatisfiable.
    #[doc(hidden)]
    pub fn unsatisfiable_word(grammar: &Grammar, word: &str) -> Option<Self> {
        let is_lost =
            grammar.tables().lexicon.entries(word).len() == 0 && grammar.archive().unsatisfiable_at(word).is_some();
        is_lost.then(|| Self::unknown_words(grammar, vec![(word.into(), None)]))
    }

    /// The error for a limit that no rule or predicate is to blame for.
    #[doc(hidden)]
    pub fn beyond(limit: Limit, limits: &Limits) -> Self {
        Self::Limit { limit, value: value(limit, limits), culprit: String::new() }
    }
}

fn exception(grammar: &Grammar, ball: &Image) -> Error {
    let text = write_term(&start_of_term(&*ball.cells, grammar.tables(), Ref::at(0)), grammar.operators(), true);
    let mut machine = grammar.machine();
    // The grammar's own limits are meant for its inputs, and can be too low to copy anything.
    machine.limits = Limits::default();
    machine.reset();
    match Structure::of_image(&mut machine, ball) {
        Ok(structure) => Error::Exception { ball: text, thrown: Thrown(Box::new(structure)) },
        Err(fault) => fault.into(),
    }
}

/// A limit's value, with the unit.
fn value(limit: Limit, limits: &Limits) -> String {
    match limit {
        Limit::Edges => format!("{} edges", limits.edges),
        Limit::Inferences => format!("{} inferences", limits.inferences),
        Limit::Memory => format!("{} MiB of memory", limits.memory >> 20),
        Limit::Time => format!("{} s of time", limits.time.as_secs_f64()),
        Limit::Results => format!("{} results", limits.results),
        other => other.name().into(),
    }
}

/// The predicate that was seen running most often, and the rule that it ran under.
fn culprit(tables: &Tables, excess: &Excess) -> String {
    let rule = excess.under.and_then(|rule| tables.caption(rule)).map(|caption| &*caption.title);
    let mut seen: Vec<&Caption> = excess.running.iter().filter_map(|&label| tables.caption(label)).collect();
    if seen.iter().any(|caption| !caption.is_generator_step) {
        seen.retain(|caption| !caption.is_generator_step);
    }
    let titles: Vec<&str> = seen.iter().map(|caption| &*caption.title).filter(|&title| Some(title) != rule).collect();
    let frequency = |title: &&str| titles.iter().filter(|&other| other == title).count();
    match (titles.iter().copied().rev().max_by_key(frequency), rule) {
        (Some(predicate), Some(rule)) => format!("{predicate}, under {rule}"),
        (predicate, rule) => predicate.or(rule).unwrap_or_default().into(),
    }
}
