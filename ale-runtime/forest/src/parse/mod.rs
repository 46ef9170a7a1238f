//! Parsing a sentence: its words, the packed forest of its phrases, and then its readings.

mod dependencies;
mod grow;
mod readings;
mod unpack;
mod words;

pub use readings::{edge_root, edge_type};

use crate::graph::{CheckVector, Checker, Comparer, CycleFinder, Restrictor, SharingCopier};
use crate::packed::{PackedForest, Selection};
use crate::rulebook::{Matcher, RuleCode, RuleKind, Rulebook, StructureRule};
use ale_core::machine::{Fault, Machine, Mark};
use ale_core::signature::FeatureId;
use ale_core::store::Ref;
use ale_core::tables::{Limit, Tables};

/// What one attempt to apply a rule counts for against the limit on inferences.
const UNITS_PER_ATTEMPT: usize = 8;
/// Attempts between looks at the limits.
const ATTEMPTS_PER_LOOK: u32 = 64;

/// What is worked out once about a rule.
struct RuleFacts {
    /// The rule without the restricted features, and its generated code.
    restricted: StructureRule,
    matcher: Option<Matcher>,
    /// What it demands of its key daughter.
    key_check: CheckVector,
    /// For each daughter and each rule, whether that rule's mother can be the daughter, once that has been asked.
    takes: Vec<Option<bool>>,
}

/// The state of the machine that each unpacking starts from.
#[derive(Clone, Copy, Default)]
struct AfterGrowing {
    top: Ref,
    edge_count: usize,
}

/// One thread's working memory for parsing with a grammar's [`Rulebook`].
pub struct ForestParser {
    /// That of the latest sentence.
    pub forest: PackedForest,
    after_growing: AfterGrowing,
    facts: Vec<RuleFacts>,
    restrictor: Restrictor,
    checker: Checker,
    copier: SharingCopier,
    comparer: Comparer,
    cycle_finder: CycleFinder,
    attempts: u32,
}

impl ForestParser {
    /// The parser for a machine's grammar, if its rules are feature structures, with more features in its restrictor.
    pub fn new(machine: &mut Machine, also_restricted: &[FeatureId]) -> Option<Self> {
        let tables = machine.tables().clone();
        let book = Rulebook::of(&tables)?;
        let restrictor = Restrictor::new(&tables.signature, &[&book.restrictor, also_restricted].concat());
        let code = RuleCode::of(machine);
        let mut checker = Checker::new(&tables.signature, &book.check_paths, code.read_paths);
        // Generated code counts on the features that it was made for.
        let has_own_restrictor = also_restricted.iter().all(|feature| book.restrictor.contains(feature));
        let matchers = if has_own_restrictor { code.rules } else { &[] };
        let mut facts = Vec::new();
        for (number, rule) in book.rules.iter().enumerate() {
            let restricted = rule.without(machine, &restrictor)?;
            let loaded = rule.nodes_at(machine.load(&rule.image));
            facts.push(RuleFacts {
                restricted,
                matcher: matchers.get(number).and_then(|&[_, restricted]| restricted),
                key_check: checker.vector(machine, loaded.daughters[0]),
                takes: vec![None; rule.arity() * book.rules.len()],
            });
        }
        Some(Self {
            forest: PackedForest::default(),
            after_growing: AfterGrowing::default(),
            facts,
            restrictor,
            checker,
            copier: SharingCopier::default(),
            comparer: Comparer::default(),
            cycle_finder: CycleFinder::default(),
            attempts: 0,
        })
    }

    /// Makes the forest of a sentence, and fills the machine's chart with its words. Gives the positions of the words that
    /// no entry covers.
    pub fn grow(&mut self, machine: &mut Machine, words: &[&str]) -> Result<Vec<usize>, Fault> {
        machine.reset();
        let tables = machine.tables().clone();
        let Some(book) = Rulebook::of(&tables) else { return Ok(Vec::new()) };
        let words: Vec<String> = words.iter().map(|word| word.to_lowercase()).collect();
        let unknown = Parsing { parser: self, machine, book }.grow(&words);
        machine.chart_mut().readings = Some(Vec::new());
        self.after_growing = AfterGrowing { top: machine.top(), edge_count: machine.chart().edges().len() };
        Ok(machine.checked(unknown)?.unwrap_or_default())
    }

    /// Gives the chart the first `most` readings of a part of the forest, with their constituents, in place of any others.
    pub fn unpack(&mut self, machine: &mut Machine, selection: &Selection, most: usize) -> Result<(), Fault> {
        let tables = machine.tables().clone();
        let Some(book) = Rulebook::of(&tables) else { return Ok(()) };
        let AfterGrowing { top, edge_count } = self.after_growing;
        machine.release((machine.chart().edges().len() - edge_count) * readings::BYTES_PER_EDGE);
        machine.discard_from(top);
        machine.chart_mut().keep_first(edge_count);
        let forest = std::mem::take(&mut self.forest);
        let readings = Parsing { parser: self, machine, book }.unpack(&forest, selection, most);
        self.forest = forest;
        machine.chart_mut().readings = Some(machine.checked(readings)?.unwrap_or_default());
        Ok(())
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
}

impl Parsing<'_> {
    fn grow(&mut self, words: &[String]) -> Option<Vec<usize>> {
        self.parser.forest = PackedForest::default();
        let found = self.find_words(words)?;
        if found.unknown.is_empty() {
            self.parser.forest = self.grow_forest(&found.finished, words.len())?;
        }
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

    /// Starts work of which only a copy of one structure is to stay.
    fn start_copy(&mut self) -> Mark {
        self.parser.copier.start(self.machine.top(), self.machine.top());
        self.machine.mark()
    }

    /// Undoes that work, and gives the copy of the structure at `root`, if there is one and it has no cycle.
    fn finish_copy(&mut self, mark: Mark, root: Option<Ref>) -> Option<Ref> {
        let copy = root.and_then(|root| self.parser.copier.copy(self.machine, root, &Restrictor::default()));
        self.machine.restore(mark);
        self.parser.copier.settle(self.machine);
        copy
    }

    /// Keeps a copy of the structure that `make` gives, and undoes all else that it does.
    fn kept(&mut self, make: impl FnOnce(&mut Self) -> Option<Ref>) -> Option<Ref> {
        let mark = self.start_copy();
        let root = make(self);
        self.finish_copy(mark, root)
    }

    /// Whether a structure unifies with a start symbol.
    fn is_root(&mut self, structure: Ref) -> bool {
        let matchers = RuleCode::of(self.machine).roots;
        self.book.roots.iter().enumerate().any(|(number, root)| {
            self.machine.tentatively(|machine| match matchers.get(number) {
                Some(Some(matcher)) => matcher(machine, &[structure]).is_some(),
                _ => {
                    let root = machine.load(root);
                    machine.unify(root, structure).is_some()
                }
            })
        })
    }
}
