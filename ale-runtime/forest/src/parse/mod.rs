//! Parsing a sentence: its words, the packed forest of its phrases, and then its readings.

mod check_paths;
mod dependencies;
mod forest;
mod unpack;
mod words;

pub use check_paths::choose_check_paths;
pub use unpack::edge_root;

use crate::graph::{CheckVector, Checker, Comparer, Restrictor, SharingCopier};
use crate::rulebook::{RuleKind, Rulebook};
use ale_core::machine::{Fault, Machine};
use ale_core::store::{Image, Ref};
use ale_core::tables::{Limit, Tables};

/// What one attempt to apply a rule counts for against the limit on inferences.
const UNITS_PER_ATTEMPT: usize = 8;
/// Attempts between looks at the limits.
const ATTEMPTS_PER_LOOK: u32 = 64;

/// Where a loaded rule has its mother.
fn mother(rule: Ref) -> Ref {
    rule.slot(0)
}

/// Where a loaded rule has a daughter.
fn daughter(rule: Ref, position: usize) -> Ref {
    rule.slot(position as u32 + 1)
}

/// What is worked out once about a rule.
struct RuleFacts {
    /// Its image without the restricted features.
    restricted: Image,
    /// What it demands of its key daughter.
    key_check: CheckVector,
    /// For each daughter and each rule, whether that rule's mother can be the daughter, once that has been asked.
    takes: Vec<Option<bool>>,
}

/// One thread's working memory for parsing with a grammar's [`Rulebook`].
pub struct ForestParser {
    facts: Vec<RuleFacts>,
    restrictor: Restrictor,
    checker: Checker,
    copier: SharingCopier,
    comparer: Comparer,
    attempts: u32,
}

impl ForestParser {
    /// The parser for a machine's grammar, if its rules are feature structures.
    pub fn new(machine: &mut Machine) -> Option<Self> {
        let tables = machine.tables().clone();
        let book = Rulebook::of(&tables)?;
        let restrictor = Restrictor::new(&tables.signature, &book.restrictor);
        let mut checker = Checker::new(&tables.signature, &book.check_paths);
        let mut copier = SharingCopier::default();
        let mut facts = Vec::new();
        for rule in &book.rules {
            machine.reset();
            let loaded = machine.load(&rule.image);
            facts.push(RuleFacts {
                restricted: copier.image(machine, loaded, &restrictor)?,
                key_check: checker.vector(machine, daughter(loaded, rule.key)),
                takes: vec![None; rule.arity() * book.rules.len()],
            });
        }
        Some(Self { facts, restrictor, checker, copier, comparer: Comparer::default(), attempts: 0 })
    }

    /// Fills the machine's chart with the words, in lower case, and with the readings and all their constituents. If there
    /// is no reading, it gets an edge for each packed phrase instead. Gives the positions of the words that no entry covers.
    pub fn parse(&mut self, machine: &mut Machine, words: &[&str]) -> Result<Vec<usize>, Fault> {
        machine.reset();
        let tables = machine.tables().clone();
        let Some(book) = Rulebook::of(&tables) else { return Ok(Vec::new()) };
        let words: Vec<String> = words.iter().map(|word| word.to_lowercase()).collect();
        let mut parsing = Parsing { parser: self, machine, book, length: words.len() };
        let unknown = parsing.run(&words);
        Ok(machine.checked(unknown)?.unwrap_or_default())
    }

    /// Whether some entry may give `word`, or end in it.
    pub fn may_know(tables: &Tables, word: &str) -> bool {
        /// Far above what real words have, and small enough to need no limits.
        const MOST_BYTES: usize = 1 << 20;
        let mut bytes = 0;
        let allow = |size| {
            bytes += size;
            (bytes < MOST_BYTES).then_some(())
        };
        let analysis = Rulebook::of(tables).and_then(|book| book.morphology.analyse(&word.to_lowercase(), allow));
        analysis.is_some_and(|analysis| analysis.forms.iter().any(|form| tables.lexicon.entries(&form.text).len() > 0))
    }
}

/// A parse in progress. Its methods give `None` when the machine has a fault.
struct Parsing<'a> {
    parser: &'a mut ForestParser,
    machine: &'a mut Machine,
    book: &'a Rulebook,
    length: usize,
}

impl Parsing<'_> {
    fn run(&mut self, words: &[String]) -> Option<Vec<usize>> {
        let found = self.find_words(words)?;
        let mut readings = Vec::new();
        if found.unknown.is_empty() {
            let forest = self.grow_forest(&found.finished)?;
            readings = self.unpack(&forest)?;
        }
        self.machine.chart_mut().readings = Some(readings);
        Some(found.unknown)
    }

    /// Counts an attempt to apply a rule, and now and then looks at the limits.
    #[inline]
    fn count_attempt(&mut self, rule: Option<u32>) -> Option<()> {
        self.machine.chart_mut().set_rule_at_work(rule);
        self.machine.charge(UNITS_PER_ATTEMPT);
        self.parser.attempts = self.parser.attempts.wrapping_add(1);
        if self.parser.attempts.is_multiple_of(ATTEMPTS_PER_LOOK) {
            self.machine.check_limits()?;
            self.machine.room_for(self.parser.copier.waiting())?;
        }
        // Unification itself can reach the limit on memory.
        (!self.machine.has_woken()).then_some(())
    }

    fn check_edge_count(&mut self, count: usize) -> Option<()> {
        if count >= self.machine.limits.edges { self.machine.exceed(Limit::Edges) } else { Some(()) }
    }

    /// The rules of these kinds, with their numbers.
    fn rules_of(&self, kinds: &[RuleKind]) -> Vec<u32> {
        (0..).zip(&self.book.rules).filter(|(_, rule)| kinds.contains(&rule.kind)).map(|(number, _)| number).collect()
    }

    /// Whether a structure unifies with a start symbol.
    fn is_root(&mut self, structure: Ref) -> bool {
        self.book.roots.iter().any(|root| {
            self.machine.tentatively(|machine| {
                let root = machine.load(root);
                machine.unify(root, structure).is_some()
            })
        })
    }
}
