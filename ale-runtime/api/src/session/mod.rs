//! The work that a grammar can do.

mod atoms;
mod filler;
mod forest;
mod packing;
mod parser;
mod search;
mod shortcuts;
pub mod tokenize;
#[cfg(feature = "eval")]
pub mod update;

pub use filler::ChartFiller;
pub use forest::{Alternative, Forest, Phrase};
pub use parser::{entries_of, has_word, load_entry};
pub use search::{Sentences, Solutions, generated_words};

use crate::chart::Chart;
use crate::error::Error;
use crate::grammar::Grammar;
use crate::structure::Structure;
use ale_core::machine::{Fault, Machine};
use ale_core::store::{Cell, Label, Ref};
use ale_core::tables::{Canceller, Limits};
use ale_forest::ParserPlan;
use ale_syntax::{Dialect, nearest};
use search::Search;
#[cfg(feature = "eval")]
use search::SearchSubject;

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
    grammar: Grammar,
    machine: Machine,
    /// The latest sentence, then spare strings from longer ones.
    words: Vec<String>,
    /// How many atoms the machine's table can hold before they are freed.
    most_atoms: usize,
    filler: ChartFiller,
    /// Whether packing is on.
    packs: bool,
}

/// Starts on some words, and gives the positions of the unknown ones.
type ParseStart = fn(&mut ChartFiller, &mut Machine, &[&str]) -> Result<Vec<usize>, Fault>;

impl std::fmt::Debug for Session {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Session").field("limits", &self.machine.limits).finish_non_exhaustive()
    }
}

/// Why a grammar cannot generate.
pub const NO_GENERATOR: &str =
    "generation needs a `semantics` declaration, and a grammar that was not compiled for parsing only";

fn unsupported(message: &str) -> Error {
    Error::Unsupported { message: message.into() }
}

impl Grammar {
    /// A fresh state for parsing, generating and querying. Make one for each thread, and reuse it.
    pub fn session(&self) -> Session {
        Session::new(self)
    }
}

impl Session {
    fn new(grammar: &Grammar) -> Self {
        let mut machine = grammar.machine();
        machine.chart_mut().subsumption = grammar.tables().settings.subsumption;
        let packing = &ParserPlan::of(grammar.tables()).packing;
        let mut filler = ChartFiller::default();
        filler.set_restrictor(packing.restrictor.clone());
        Self {
            grammar: grammar.clone(),
            machine,
            words: Vec::new(),
            most_atoms: atoms::ATOMS_PER_TABLE,
            filler,
            packs: packing.is_on || crate::interface::Interface::of(grammar.tables()).is_some(),
        }
    }

    /// The grammar.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// The bounds on the work for each input.
    pub fn limits_mut(&mut self) -> &mut Limits {
        &mut self.machine.limits
    }

    /// Sets whether the chart keeps only the most general edges of each span.
    pub fn set_subsumption(&mut self, on: bool) {
        self.machine.chart_mut().subsumption = on;
    }

    /// Sends what the grammar's hooks write to `output` instead of standard error.
    pub fn set_output(&mut self, output: impl FnMut(&str) + Send + 'static) {
        self.machine.host.output = Box::new(output);
    }

    /// A handle with which another thread can stop this session's work.
    pub fn canceller(&self) -> Canceller {
        self.machine.canceller.clone()
    }

    #[doc(hidden)]
    pub fn machine(&mut self) -> &mut Machine {
        &mut self.machine
    }

    /// Whether a word has a lexical entry. In TDL it may also be an entry's word with affixes.
    pub fn knows(&self, word: &str) -> bool {
        has_word(self.machine.tables(), word)
    }

    /// Parses a sequence of words, each exactly as it is in the lexicon. In TDL, capitals do not matter.
    ///
    /// # Errors
    /// If a word is unknown, a limit is reached, a hook throws an exception, or the grammar was not compiled for parsing.
    pub fn parse(&mut self, words: &[impl AsRef<str>]) -> Result<Chart<'_>, Error> {
        let mut plain_mothers = None;
        if self.packs {
            self.forest(words)?.fill(usize::MAX, None)?;
            plain_mothers = (self.grammar.dialect() != Dialect::Tdl).then(|| self.filler.forest().made_count());
        } else {
            let words: Vec<&str> = words.iter().map(AsRef::as_ref).collect();
            self.start_parse(&words, |filler, machine, words| filler.fill(machine, words))?;
        }
        let mut chart = Chart::new(&mut self.machine, &self.words[..words.len()]);
        chart.plain_mothers = plain_mothers;
        Ok(chart)
    }

    fn why_no_subsumption(&self) -> &'static str {
        match self.grammar.dialect() {
            Dialect::Tdl => "edge subsumption does not apply to a TDL grammar, whose edges are packed instead",
            _ => "edge subsumption drops parses that packing keeps, so only one of the two can be on",
        }
    }

    /// Runs `start` on some words, and keeps them if they are all known.
    fn start_parse(&mut self, words: &[&str], start: ParseStart) -> Result<(), Error> {
        /// Each suggestion costs a pass over the lexicon.
        const MOST_SUGGESTIONS: usize = 20;
        if !self.grammar().tables().settings.parses {
            return Err(unsupported("this grammar was compiled for generation only"));
        }
        self.free_atoms();
        self.machine.canceller.take();
        let unknown = start(&mut self.filler, &mut self.machine, words)
            .map_err(|fault| crate::loops::diagnose_parse(&mut self.machine, fault.into(), words))?;
        let mut seen = std::collections::HashSet::new();
        let unknown = unknown.into_iter().map(|position| words[position]).filter(|word| seen.insert(*word));
        let suggest = |(index, word): (usize, &str)| {
            let near =
                (index < MOST_SUGGESTIONS).then(|| nearest(word, self.machine.tables().lexicon.words())).flatten();
            (word.to_owned(), near.map(str::to_owned))
        };
        let unknown: Vec<_> = unknown.enumerate().map(suggest).collect();
        if !unknown.is_empty() {
            return Err(Error::unknown_words(self.grammar(), unknown));
        }
        self.words.resize(self.words.len().max(words.len()), String::new());
        for (word, kept) in words.iter().zip(&mut self.words) {
            (*word).clone_into(kept);
        }
        Ok(())
    }

    /// A word's lexical entries, those that lexical rules derive included. In TDL those rules apply only in parsing.
    ///
    /// # Errors
    /// If an entry, fully expanded, is beyond the limits.
    pub fn lex(&mut self, word: &str) -> Result<Vec<Structure>, Error> {
        self.begin_input();
        let entry = |entry| {
            let root = load_entry(&mut self.machine, entry)?;
            Ok(Structure::take(&mut self.machine, &[root])?)
        };
        entries_of(self.grammar.tables(), word).into_iter().map(entry).collect()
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
        let description = crate::description::Description::read(&self.machine, description)?;
        self.satisfy(&description)
    }

    /// [`Session::mgsat`] of a description that has been read already.
    ///
    /// # Errors
    /// If the description is for another grammar.
    #[cfg(feature = "eval")]
    pub fn satisfy(&mut self, description: &crate::description::Description) -> Result<Solutions<'_>, Error> {
        self.begin_input();
        let label = description.install(&mut self.machine)?;
        let roots: Vec<Ref> = (0..description.arity()).map(|_| self.machine.build([Cell::BOT])).collect();
        let mut search = Search::new(&mut self.machine, label, &roots, None);
        search.subject =
            Some(SearchSubject { description: description.clone(), diagnose: crate::loops::diagnose_goal });
        Ok(Solutions { search, roots })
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
        let goal = crate::description::Description::read_goal(&self.machine, goal)?;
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
        let description = crate::description::Description::read(&self.machine, description)?;
        self.begin_input();
        let label = description.install(&mut self.machine)?;
        let root = self.machine.build([Cell::BOT]);
        let mut sentences = self.sentences(root, Some(label))?;
        sentences.search.subject = Some(SearchSubject { description, diagnose: crate::loops::diagnose_generation });
        Ok(sentences)
    }

    /// The sentences for a structure, such as that of a parse, found one at a time.
    ///
    /// # Errors
    /// If the structure is of another grammar, or this one was not compiled for generation.
    pub fn generate_from(&mut self, structure: &Structure) -> Result<Sentences<'_>, Error> {
        self.begin_input();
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
        self.begin_input();
        let (a, b) = (self.load(a)?, self.load(b)?);
        let mut search = Search::new(&mut self.machine, Label::SOLVED, &[], None);
        search.next = search.machine.unify(a, b).and(search.next);
        Ok(Solutions { search, roots: vec![a] })
    }

    /// Forgets the last input, and any cancellation that came too late for it.
    fn begin_input(&mut self) {
        self.free_atoms();
        self.machine.canceller.take();
        self.machine.reset();
    }

    fn load(&mut self, structure: &Structure) -> Result<Ref, Error> {
        if !structure.grammar().shares_signature(self.grammar()) || structure.roots().len() == 0 {
            return Err(unsupported("the structure has no root, or belongs to another grammar"));
        }
        self.keep_atoms(structure);
        Ok(self.machine.load(structure.image()))
    }

    /// Generates from `root`, after adding the description at the label `description`.
    fn sentences(&mut self, root: Ref, description: Option<Label>) -> Result<Sentences<'_>, Error> {
        if self.grammar.dialect() == Dialect::Tdl {
            return Err(unsupported("generation is not supported for TDL grammars"));
        }
        let generator = self.grammar().tables().settings.generator.ok_or_else(|| unsupported(NO_GENERATOR))?;
        let (entries, end) = (self.machine.build([Cell::VAR]), self.machine.build([Cell::NIL]));
        let first = description.map(|label| (label, root));
        Ok(Sentences { search: Search::new(&mut self.machine, generator, &[root, entries, end], first), entries })
    }
}
