//! Putting the machine's faults into words.

use super::finding::{LoopFinding, place};
use super::{Error, Thrown};
use crate::grammar::Grammar;
use crate::structure::Structure;
use ale_core::machine::{Cause, Excess, Fault};
use ale_core::store::{Image, Label, Ref};
use ale_core::tables::{Limit, Limits, Tables};
use ale_syntax::{start_of_term, write_term};

/// The reason of [`Error::too_much_output`].
pub const TOO_MUCH_OUTPUT: &str = "it is the output that is too large";

/// Joins a predicate to the rule that it ran for.
const UNDER: &str = ", under ";

impl From<Fault> for Error {
    #[cold]
    fn from(fault: Fault) -> Self {
        match *fault.cause {
            Cause::Thrown(ball) => exception(&Grammar::new(fault.tables), &ball),
            Cause::Limit(excess) => excessive(&fault.tables, &excess),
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
        let is_at_ceiling = match limit {
            Limit::Memory => limits.memory >= Limits::MOST_MEMORY,
            Limit::Edges => limits.edges >= Limits::MOST_EDGES,
            _ => false,
        };
        Self::Limit {
            limit,
            value: value(limit, limits),
            culprit: String::new(),
            places: String::new(),
            reason: if is_at_ceiling { "no higher limit is possible".into() } else { String::new() },
            is_worth_raising: !is_at_ceiling,
        }
    }

    /// The error for output that is beyond the limit on memory.
    #[doc(hidden)]
    pub fn too_much_output(limits: &Limits) -> Self {
        let mut error = Self::beyond(Limit::Memory, limits);
        if let Self::Limit { reason, is_worth_raising, .. } = &mut error {
            *reason = TOO_MUCH_OUTPUT.into();
            *is_worth_raising = false;
        }
        error
    }

    /// This error with the loop that is to blame, if it is for a limit. A rule that the loop ran under stays named.
    pub(crate) fn blaming(mut self, finding: LoopFinding) -> Self {
        if let Self::Limit { culprit, places, reason, is_worth_raising, .. } = &mut self {
            let under = culprit.find(UNDER).filter(|_| !finding.is_rule).map_or("", |start| &culprit[start..]);
            let rule_place = places.rsplit(", ").next().filter(|place| !under.is_empty() && !place.is_empty());
            *places = finding.places.iter().map(String::as_str).chain(rule_place).collect::<Vec<_>>().join(", ");
            *culprit = finding.subject + under;
            *reason = finding.behaviour;
            *is_worth_raising &= finding.may_end;
        }
        self
    }
}

fn excessive(tables: &Tables, excess: &Excess) -> Error {
    let rule = excess.under.filter(|&rule| tables.caption(rule).is_some());
    let predicate = busiest(tables, excess);
    let mut error = Error::beyond(excess.limit, &excess.limits);
    if let Error::Limit { culprit, places, .. } = &mut error {
        let captions = || predicate.into_iter().chain(rule).filter_map(|label| tables.caption(label));
        *culprit = captions().map(|caption| &*caption.title).collect::<Vec<_>>().join(UNDER);
        *places = captions().filter_map(|caption| place(tables, caption.span)).collect::<Vec<_>>().join(", ");
    }
    if !excess.self_feeding.is_empty() {
        let behaviour = "each new empty category is made into another, without end";
        return error
            .blaming(LoopFinding { is_rule: true, ..LoopFinding::of(tables, &excess.self_feeding, behaviour) });
    }
    #[cfg(feature = "prolog")]
    if let Some(finding) = super::endless::evident_loop(tables, predicate, rule) {
        return error.blaming(finding);
    }
    error
}

fn exception(grammar: &Grammar, ball: &Image) -> Error {
    let text = write_term(&start_of_term(&*ball.cells, grammar.tables(), Ref::at(0)), grammar.operators(), true);
    let mut machine = grammar.machine();
    // The grammar's own limits are meant for its inputs, and can be too low to copy anything.
    machine.limits = Limits::default();
    machine.reset();
    match Structure::of_image(&mut machine, ball) {
        Ok(structure) => Error::Exception { ball: text, thrown: Thrown(Box::new(structure)), place: String::new() },
        Err(fault) => fault.into(),
    }
}

/// A limit's value, with the unit.
fn value(limit: Limit, limits: &Limits) -> String {
    match limit {
        Limit::Edges => format!("{} edges", limits.edges.min(Limits::MOST_EDGES)),
        Limit::Inferences => format!("{} inferences", limits.inferences),
        Limit::Memory if limits.memory < 1 << 20 => format!("{} KiB of memory", limits.memory >> 10),
        Limit::Memory => format!("{} MiB of memory", limits.memory.min(Limits::MOST_MEMORY) >> 20),
        Limit::Time => format!("{} s of time", limits.time.as_secs_f64()),
        Limit::Results => format!("{} results", limits.results),
        other => other.name().into(),
    }
}

/// The predicate that was seen running most often, other than the rule that it ran under.
fn busiest(tables: &Tables, excess: &Excess) -> Option<Label> {
    let title = |label: Label| tables.caption(label).map(|caption| &*caption.title);
    let is_step = |&label: &Label| tables.caption(label).is_some_and(|caption| caption.is_generator_step);
    let mut seen: Vec<Label> = excess.running.iter().copied().filter(|&label| title(label).is_some()).collect();
    if !seen.iter().all(is_step) {
        seen.retain(|label| !is_step(label));
    }
    seen.retain(|&label| title(label) != excess.under.and_then(title));
    // The grammar's own predicates say more than those of the library, which have no place.
    let has_place = |label: &Label| tables.caption(*label).is_some_and(|caption| caption.span.is_known());
    if seen.iter().any(has_place) {
        seen.retain(has_place);
    }
    let frequency = |&label: &Label| seen.iter().filter(|&&other| title(other) == title(label)).count();
    seen.iter().copied().rev().max_by_key(frequency)
}
