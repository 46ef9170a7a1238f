//! Answers that are found one at a time.

use crate::error::Error;
use crate::structure::Structure;
use ale_core::machine::{Fault, Flow, Machine};
use ale_core::store::{Cells, Label, Ref, Value};
use ale_core::tables::Limit;
use std::time::Duration;

/// What handing out one generated word counts for against the limit on inferences.
const UNITS_PER_WORD: usize = 8;

/// What a search is for, and how to find the loop in it.
#[cfg(feature = "eval")]
pub(super) struct SearchSubject {
    pub(super) description: crate::description::Description,
    pub(super) diagnose: fn(&mut Machine, Error, &[ale_ir::program::Predicate]) -> Error,
}

/// A search for solutions that can be resumed.
pub(super) struct Search<'a> {
    pub(super) machine: &'a mut Machine,
    pub(super) next: Flow,
    #[cfg(feature = "eval")]
    pub(super) subject: Option<SearchSubject>,
    found: usize,
    finished: bool,
    /// Since when the caller has had control, which does not count against the limit on time.
    paused: Option<Duration>,
}

impl<'a> Search<'a> {
    /// Calls `predicate`, after the unary predicate `first` if there is one.
    pub(super) fn new(machine: &'a mut Machine, predicate: Label, args: &[Ref], first: Option<(Label, Ref)>) -> Self {
        machine.mark();
        let goal = machine.goal(predicate, args);
        let next = Some(first.map_or(goal, |(label, arg)| machine.frame(label, [goal, arg])));
        Self {
            machine,
            next,
            #[cfg(feature = "eval")]
            subject: None,
            found: 0,
            finished: false,
            paused: None,
        }
    }

    /// Finds the next solution, and gives what `extract` makes of it.
    fn advance<T>(&mut self, extract: impl FnOnce(&mut Machine) -> Result<T, Fault>) -> Option<Result<T, Error>> {
        if self.finished {
            return None;
        }
        if let Some(since) = self.paused {
            self.machine.excuse_time(since);
        }
        let outcome = self.machine.run(self.next.take()).and_then(|solved| {
            self.found += usize::from(solved);
            if self.found > self.machine.limits.results {
                let outcome = self.machine.exceed::<()>(Limit::Results);
                self.machine.checked(outcome)?;
            }
            solved.then(|| extract(self.machine)).transpose()
        });
        self.finished = !matches!(outcome, Ok(Some(_)));
        self.paused = Some(self.machine.now());
        outcome.map_err(|fault| self.error(fault)).transpose()
    }

    #[cold]
    fn error(&mut self, fault: Fault) -> Error {
        #[cfg(feature = "eval")]
        if let Some(SearchSubject { description, diagnose }) = &self.subject {
            return diagnose(self.machine, fault.into(), description.predicates());
        }
        fault.into()
    }
}

/// The answers to a description or a goal, found one at a time. An error ends them.
pub struct Solutions<'a> {
    pub(super) search: Search<'a>,
    pub(super) roots: Vec<Ref>,
}

impl Solutions<'_> {
    /// How many answers are left, without building them.
    ///
    /// # Errors
    /// If a limit is reached, or a hook throws an exception.
    pub fn tally(self) -> Result<usize, Error> {
        self.tally_first(usize::MAX)
    }

    /// [`Solutions::tally`], which looks for no answer after `most`.
    #[doc(hidden)]
    pub fn tally_first(mut self, most: usize) -> Result<usize, Error> {
        std::iter::from_fn(|| self.search.advance(|_| Ok(1))).take(most).sum()
    }
}

impl Iterator for Solutions<'_> {
    type Item = Result<Structure, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.search.advance(|machine| Structure::take(machine, &self.roots))
    }
}

/// The words of a list of entries' numbers.
pub fn generated_words(machine: &Machine, mut entries: Ref) -> Vec<String> {
    let mut words = Vec::new();
    while let Value::Pair(pair) = machine.value(entries) {
        words.push(machine.tables().lexicon.word_of(machine.follow(pair.slot(0)).cell.as_count()).to_owned());
        entries = pair.slot(1);
    }
    words
}

/// Generated sentences, as their words, found one at a time. An error ends them.
pub struct Sentences<'a> {
    pub(super) search: Search<'a>,
    /// A Prolog list of the numbers of lexical entries.
    pub(super) entries: Ref,
}

impl Iterator for Sentences<'_> {
    type Item = Result<Vec<String>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.search.advance(|machine| {
            let words = generated_words(machine, self.entries);
            machine.charge(words.len() * UNITS_PER_WORD);
            Ok(words)
        })
    }
}
