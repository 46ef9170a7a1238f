//! The work that a grammar can do.

use crate::chart::Chart;
use crate::diagnostic::nearest;
use crate::error::Error;
use crate::grammar::Grammar;
use crate::label::Label;
use crate::limits::{Canceller, Limit, Limits};
use crate::machine::{Flow, Machine};
use crate::store::{Cell, Cells, Ref, Value};
use crate::structure::Structure;
use std::time::Instant;

/// One thread's state for working with a [`Grammar`]. Reusing it for many inputs avoids allocation.
///
/// Clauses that the grammar's hooks assert belong to the session, and last from one input to the next.
///
/// ```
/// # let text = "bot sub [s, np, vp].  dogs ---> np.  bark ---> vp.  clause rule s ===> cat> np, cat> vp.";
/// # let grammar = aleg_codegen::Builder::new().source("tiny.pl", text).load()?;
/// let mut session = grammar.session();
/// session.limits_mut().edges = 2;
/// assert!(matches!(session.parse_sentence("dogs bark"), Err(ale_runtime::Error::Limit { .. })));
/// assert_eq!(session.parse_sentence("dogs")?.len(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Session {
    machine: Machine,
    /// The latest sentence, then spare strings from longer ones.
    words: Vec<String>,
}

impl std::fmt::Debug for Session {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Session").field("limits", &self.machine.limits).finish_non_exhaustive()
    }
}

pub(crate) const NO_GENERATOR: &str =
    "generation needs a `semantics` declaration, and a grammar that was not compiled for parsing only";

fn unsupported(message: &str) -> Error {
    Error::Unsupported { message: message.into() }
}

impl Session {
    pub(crate) fn new(grammar: &Grammar) -> Self {
        let mut machine = Machine::new(grammar);
        machine.parser.subsumption = grammar.tables().settings.subsumption;
        Self { machine, words: Vec::new() }
    }

    /// The grammar.
    pub fn grammar(&self) -> &Grammar {
        &self.machine.grammar
    }

    /// The bounds on the work for each input.
    pub fn limits_mut(&mut self) -> &mut Limits {
        &mut self.machine.limits
    }

    /// Sets whether the chart keeps only the most general edges of each span.
    pub fn set_subsumption(&mut self, on: bool) {
        self.machine.parser.subsumption = on;
    }

    /// Sends what the grammar's hooks write to `output` instead of standard error.
    pub fn set_output(&mut self, output: impl FnMut(&str) + Send + 'static) {
        self.machine.output = Box::new(output);
    }

    /// A handle with which another thread can stop this session's work.
    pub fn canceller(&self) -> Canceller {
        self.machine.canceller.clone()
    }

    #[doc(hidden)]
    pub fn machine(&mut self) -> &mut Machine {
        &mut self.machine
    }

    /// Whether a word has a lexical entry.
    pub fn knows(&self, word: &str) -> bool {
        self.machine.lexicon.entries(word).len() > 0
    }

    /// Parses a sequence of words, each exactly as it is in the lexicon.
    ///
    /// # Errors
    /// If a word is unknown, a limit is reached, a hook throws an exception, or the grammar was not compiled for parsing.
    pub fn parse(&mut self, words: &[impl AsRef<str>]) -> Result<Chart<'_>, Error> {
        /// Each suggestion costs a pass over the lexicon.
        const MOST_SUGGESTIONS: usize = 20;
        if !self.grammar().tables().settings.parses {
            return Err(unsupported("this grammar was compiled for generation only"));
        }
        let mut seen = std::collections::HashSet::new();
        let unknown = words.iter().map(AsRef::as_ref).filter(|word| !self.knows(word) && seen.insert(*word));
        let suggest = |(index, word): (usize, &str)| {
            let near = (index < MOST_SUGGESTIONS).then(|| nearest(word, self.machine.lexicon.words())).flatten();
            (word.to_owned(), near.map(str::to_owned))
        };
        let unknown: Vec<_> = unknown.enumerate().map(suggest).collect();
        if !unknown.is_empty() {
            return Err(Error::UnknownWords { words: unknown });
        }
        self.machine.parse(words)?;
        self.words.resize(self.words.len().max(words.len()), String::new());
        words.iter().zip(&mut self.words).for_each(|(word, kept)| word.as_ref().clone_into(kept));
        Ok(Chart { machine: &mut self.machine, words: &self.words[..words.len()] })
    }

    /// A word's lexical entries, those that lexical rules derive included.
    ///
    /// # Errors
    /// If an entry, fully expanded, is beyond the limits.
    pub fn lex(&mut self, word: &str) -> Result<Vec<Structure>, Error> {
        self.machine.reset();
        let lexicon = self.machine.lexicon.clone();
        let entry = |entry| {
            let root = self.machine.load_entry(entry);
            self.machine.snapshot(&[root])
        };
        lexicon.entries(word).map(entry).collect()
    }

    /// The most general structures that satisfy a description, in ALE's order.
    ///
    /// ```
    /// # let text = "bot sub [pair, a, b].  pair sub [] intro [left:bot, right:bot].";
    /// # let grammar = aleg_codegen::Builder::new().source("tiny.pl", text).load()?;
    /// let found: Vec<_> = grammar.session().mgsat("left:(a ; b)")?.collect::<Result<_, _>>()?;
    /// assert_eq!(found[1].to_string(), "pair\nLEFT b\nRIGHT bot");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the description is ill-formed.
    #[cfg(feature = "eval")]
    pub fn mgsat(&mut self, description: &str) -> Result<Solutions<'_>, Error> {
        let description = crate::Description::read(&self.machine, description)?;
        self.satisfy(&description)
    }

    /// [`Session::mgsat`] of a description that has been read already.
    ///
    /// # Errors
    /// If the description is for another grammar.
    #[cfg(feature = "eval")]
    pub fn satisfy(&mut self, description: &crate::Description) -> Result<Solutions<'_>, Error> {
        self.machine.reset();
        let label = description.install(&mut self.machine)?;
        let roots: Vec<Ref> = (0..description.arity()).map(|_| self.machine.build([Cell::BOT])).collect();
        Ok(Solutions { search: Search::new(&mut self.machine, label, &roots, None), roots })
    }

    /// The answers to a goal, in ALE's order. Each has a root for each argument.
    ///
    /// ```
    /// let text = "bot sub [day, night].  follows(day, night) if true.  follows(night, day) if true.";
    /// let mut session = aleg_codegen::Builder::new().source("time.pl", text).load()?.session();
    /// let answer = session.query("follows(_, day)")?.next().unwrap()?;
    /// assert_eq!(answer.roots().map(|root| root.type_name()).collect::<Vec<_>>(), ["night", "day"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the goal is ill-formed.
    #[cfg(feature = "eval")]
    pub fn query(&mut self, goal: &str) -> Result<Solutions<'_>, Error> {
        let goal = crate::Description::read_goal(&self.machine, goal)?;
        self.satisfy(&goal)
    }

    /// The sentences for a description, found one at a time.
    ///
    /// ```
    /// let text = "bot sub [word, greeting].  word sub [] intro [sem:bot].
    ///             hello ---> sem:greeting.  hi ---> sem:greeting.
    ///             semantics meaning.  meaning(sem:Sem, Sem) if true.";
    /// let mut session = aleg_codegen::Builder::new().source("greetings.pl", text).load()?.session();
    /// let sentences: Vec<_> = session.generate("sem:greeting")?.collect::<Result<_, _>>()?;
    /// assert_eq!(sentences, [["hello"], ["hi"]]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the description is ill-formed, or the grammar was not compiled for generation.
    #[cfg(feature = "eval")]
    pub fn generate(&mut self, description: &str) -> Result<Sentences<'_>, Error> {
        let description = crate::Description::read(&self.machine, description)?;
        self.machine.reset();
        let label = description.install(&mut self.machine)?;
        let root = self.machine.build([Cell::BOT]);
        self.sentences(root, Some(label))
    }

    /// The sentences for a structure, such as that of a parse, found one at a time.
    ///
    /// # Errors
    /// If the structure is of another grammar, or this one was not compiled for generation.
    pub fn generate_from(&mut self, structure: &Structure) -> Result<Sentences<'_>, Error> {
        self.machine.reset();
        let root = self.load(structure)?;
        self.sentences(root, None)
    }

    /// The unifications of two structures: none or one, or more if that wakes a disjunctive constraint.
    ///
    /// ```
    /// # let text = "bot sub [pair, a, b].  pair sub [] intro [left:bot, right:bot].";
    /// # let grammar = aleg_codegen::Builder::new().source("tiny.pl", text).load()?;
    /// let mut session = grammar.session();
    /// let left = session.mgsat("left:a")?.next().unwrap()?;
    /// let shared = session.mgsat("left:X, right:X")?.next().unwrap()?;
    /// let both = session.unify(&left, &shared)?.next().unwrap()?;
    /// assert_eq!(both.root().feature("right").unwrap().type_name(), "a");
    /// assert!(left.subsumes(&both) && !both.subsumes(&left));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If a structure is of another grammar.
    pub fn unify(&mut self, a: &Structure, b: &Structure) -> Result<Solutions<'_>, Error> {
        self.machine.reset();
        let (a, b) = (self.load(a)?, self.load(b)?);
        let mut search = Search::new(&mut self.machine, Label::SOLVED, &[], None);
        search.next = search.machine.unify(a, b).and(search.next);
        Ok(Solutions { search, roots: vec![a] })
    }

    fn load(&mut self, structure: &Structure) -> Result<Ref, Error> {
        if !structure.grammar().shares_signature(self.grammar()) || structure.roots().len() == 0 {
            return Err(unsupported("the structure has no root, or belongs to another grammar"));
        }
        Ok(self.machine.load(structure.image()))
    }

    /// Generates from `root`, after adding the description at the label `description`.
    fn sentences(&mut self, root: Ref, description: Option<Label>) -> Result<Sentences<'_>, Error> {
        let generator = self.grammar().tables().settings.generator.ok_or_else(|| unsupported(NO_GENERATOR))?;
        let (entries, end) = (self.machine.build([Cell::VAR]), self.machine.build([Cell::NIL]));
        let first = description.map(|label| (label, root));
        Ok(Sentences { search: Search::new(&mut self.machine, generator, &[root, entries, end], first), entries })
    }
}

/// A search for solutions that can be resumed.
struct Search<'a> {
    machine: &'a mut Machine,
    next: Flow,
    found: usize,
    finished: bool,
    /// Since when the caller has had control, which does not count against the limit on time.
    paused: Option<Instant>,
}

impl<'a> Search<'a> {
    /// Calls `predicate`, after the unary predicate `first` if there is one.
    fn new(machine: &'a mut Machine, predicate: Label, args: &[Ref], first: Option<(Label, Ref)>) -> Self {
        machine.mark();
        let goal = machine.goal(predicate, args);
        let next = Some(first.map_or(goal, |(label, arg)| machine.frame(label, [goal, arg])));
        Self { machine, next, found: 0, finished: false, paused: None }
    }

    /// Finds the next solution, and gives what `extract` makes of it.
    fn advance<T>(&mut self, extract: impl FnOnce(&mut Machine) -> Result<T, Error>) -> Option<Result<T, Error>> {
        if self.finished {
            return None;
        }
        self.paused.into_iter().for_each(|since| self.machine.excuse_time(since));
        let outcome = self.machine.run(self.next.take()).and_then(|solved| {
            self.found += usize::from(solved);
            if self.found > self.machine.limits.results {
                let outcome = self.machine.exceed::<()>(Limit::Results);
                self.machine.checked(outcome)?;
            }
            solved.then(|| extract(self.machine)).transpose()
        });
        (self.finished, self.paused) = (!matches!(outcome, Ok(Some(_))), Some(Instant::now()));
        outcome.transpose()
    }
}

/// The answers to a description or a goal, found one at a time. An error ends them.
pub struct Solutions<'a> {
    search: Search<'a>,
    roots: Vec<Ref>,
}

impl Solutions<'_> {
    /// How many answers are left, without building them.
    ///
    /// # Errors
    /// If a limit is reached, or a hook throws an exception.
    pub fn tally(mut self) -> Result<usize, Error> {
        std::iter::from_fn(|| self.search.advance(|_| Ok(1))).sum()
    }
}

impl Iterator for Solutions<'_> {
    type Item = Result<Structure, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.search.advance(|machine| machine.snapshot(&self.roots))
    }
}

/// The words of a list of entries' numbers.
pub(crate) fn generated_words(machine: &Machine, mut entries: Ref) -> Vec<String> {
    let mut words = Vec::new();
    while let Value::Pair(pair) = machine.value(entries) {
        words.push(machine.lexicon.word_of(machine.follow(pair.slot(0)).1.as_count()).to_owned());
        entries = pair.slot(1);
    }
    words
}

/// Generated sentences, as their words, found one at a time. An error ends them.
pub struct Sentences<'a> {
    search: Search<'a>,
    /// A Prolog list of the numbers of lexical entries.
    entries: Ref,
}

impl Iterator for Sentences<'_> {
    type Item = Result<Vec<String>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.search.advance(|machine| {
            let words = generated_words(machine, self.entries);
            machine.charge(words.len() * 8);
            Ok(words)
        })
    }
}
