//! Parsing the sentence again with the grammar's own parser, from given structures for its words.
//!
//! Each position gets a name of its own, so that a word can be changed in one place and stay as it is in another.

use super::inquiry::{Baseline, Inquiry, edge_image, is_phrasal, rule_of, unless_overrun};
use super::patience::{Patience, inferences_taken};
use ale_api::order::sort_by_number;
use ale_api::session::ChartFiller;
use ale_api::{Chart, Error, Grammar};
use ale_core::chart::EdgeId;
use ale_core::data::{Name, Opaque};
use ale_core::machine::Machine;
use ale_core::store::{Cell, Image, Ref};
use ale_core::tables::{CompiledRule, Lexicon, SemanticKeys};
use ale_forest::{Irregular, Morphology, RuleKind, Rulebook, StructureRule, edge_root};
use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// A relaxed grammar can give very many edges. So a parse stops at this many for each one that the sentence had.
const EDGES_PER_EDGE: usize = 12;
const SPARE_EDGES: usize = 500;
/// It also stops at this many times the inferences that the sentence took, which are taken to be at least so many.
const INFERENCES_PER_INFERENCE: u64 = 10;
const FEWEST_INFERENCES: u64 = 1 << 17;
/// A rule that now feeds itself can be slow in few inferences, so memory, and in TDL time, are bounded in the same way.
const BASELINES: u32 = 12;
const SPARE_BYTES: usize = 2 << 20;
const SPARE_TIME: Duration = Duration::from_millis(250);
/// A larger tree is passed over. Empty categories can make one whose size is exponential.
const LARGEST_TREE: usize = 10_000;

/// A structure for some words of the sentence.
pub(super) struct Offer<'a> {
    /// What a [`Joint::Word`] calls it.
    pub(super) word: usize,
    pub(super) span: Range<usize>,
    pub(super) image: &'a Image,
}

/// What a node of a [`Skeleton`] is.
#[derive(Clone, PartialEq)]
pub(super) enum Joint {
    Word(usize),
    Empty(EdgeId),
    /// A rule, and the positions of its daughters in the skeleton.
    Phrase {
        rule: u32,
        daughters: Vec<usize>,
    },
}

/// A derivation without its structures: each node after its daughters.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Skeleton {
    pub(super) joints: Vec<Joint>,
    pub(super) spans: Vec<Range<usize>>,
    /// Whether a TDL grammar's first start symbol rejects it. The later ones are for fragments and the like.
    pub(super) is_marginal: bool,
}

impl Skeleton {
    /// The position of the lowest node above two words.
    pub(super) fn common_ancestor(&self, a: usize, b: usize) -> usize {
        let is_above = |span: &Range<usize>| [a, b].iter().all(|&word| span.contains(&self.spans[word].start));
        self.spans.iter().position(is_above).unwrap_or(a)
    }

    /// How many empty categories there are under a node.
    pub(super) fn gaps_under(&self, top: usize) -> usize {
        let mut first = top;
        while let Joint::Phrase { daughters, .. } = &self.joints[first]
            && let Some(&daughter) = daughters.first()
        {
            first = daughter;
        }
        self.joints[first..=top].iter().filter(|joint| matches!(joint, Joint::Empty(_))).count()
    }
}

/// What a parse came to.
pub(super) struct Verdict {
    /// How many parses the root accepts.
    pub(super) parses: usize,
    /// Some of them, the smallest first.
    pub(super) skeletons: Vec<Skeleton>,
    /// The size of its chart.
    bytes: usize,
    inferences: u64,
}

/// Names of one length sort as their positions do.
fn position_name(position: usize) -> String {
    format!("w{position:010}")
}

/// The grammar with the offers as its lexicon.
fn with_entries(grammar: &Grammar, offers: &[Offer]) -> Grammar {
    let entry = |offer: &Offer| (position_name(offer.span.start).into(), offer.image.clone());
    let lexicon = Arc::new(Lexicon::new(&offers.iter().map(entry).collect::<Vec<_>>(), &SemanticKeys::default()));
    grammar.with_tables(|tables| tables.lexicon = lexicon)
}

/// The same for TDL, whose entries cannot say less than their types do. So they say nothing, and each offer is the mother
/// of an inflectional rule of its own, which is numbered after the grammar's rules.
fn with_inflections(grammar: &Grammar, book: &Rulebook, offers: &[Offer]) -> Grammar {
    let morphology = Morphology { most_affixes: 1, ..Morphology::default() };
    let mut book = Rulebook { morphology, dependencies: Vec::new(), ..book.clone() };
    for rule in book.rules.iter_mut().filter(|rule| rule.kind == RuleKind::Lexical) {
        rule.kind = RuleKind::Affixing;
    }
    let mut entries: Vec<(Name, Image)> = Vec::new();
    let mut rules = grammar.tables().rules.clone();
    for Offer { span, image, .. } in offers {
        let (Some(model), Some(named)) = (book.rules.first(), rules.first()) else { break };
        let stem = format!("s{}-{}", span.start, span.end);
        let earlier: String = (span.start..span.end - 1).map(|position| position_name(position) + " ").collect();
        let spelling: Name = (earlier + &stem).into();
        if !entries.iter().any(|(known, _)| *known == spelling) {
            entries.push((spelling, Image::default()));
        }
        let form = position_name(span.end - 1).into();
        book.morphology.irregulars.push(Irregular { form, rule: rules.len() as u32, stem: stem.into() });
        let mother = Ref::at(3);
        let record = [Cell::node(model.image.cells[0].ty(), 2), mother.cell(), Cell::BOT];
        let cells = record.into_iter().chain(image.cells.iter().map(|cell| cell.loaded_at(mother))).collect();
        rules.push(CompiledRule { name: "".into(), ..named.clone() });
        book.rules.push(StructureRule { kind: RuleKind::Affixing, image: Image { cells }, key: 0 });
    }
    let first = grammar.tables().rules.len();
    sort_by_number(&mut book.morphology.irregulars, |it| offers[it.rule as usize - first].span.end as u64);
    // Generated matchers count on each word satisfying its types' constraints.
    grammar.uncompiled().with_tables(|tables| {
        tables.lexicon = Arc::new(Lexicon::new(&entries, &SemanticKeys::default()));
        tables.rules = rules;
        tables.rulebook = Opaque::new(Some(book));
    })
}

/// Reads derivations out of a chart.
struct SkeletonReader<'a, 'c> {
    chart: &'a mut Chart<'c>,
    grammar: &'a Grammar,
    offers: &'a [Offer<'a>],
    /// The offer that each edge of a word has been found to be, by the edge's number.
    recognised: HashMap<usize, usize>,
}

impl SkeletonReader<'_, '_> {
    /// What an edge is, unless it is a phrase.
    fn leaf(&mut self, id: EdgeId) -> Option<Joint> {
        let Some(number) = id.index() else { return Some(Joint::Empty(id)) };
        if let Some(rule) = rule_of(self.chart, id) {
            let offer = (rule as usize).checked_sub(self.grammar.tables().rules.len())?;
            return Some(Joint::Word(self.offers[offer].word));
        }
        if !self.recognised.contains_key(&number) {
            let (span, image) = (self.chart.edge(id).span, edge_image(self.chart, id));
            let is_it = |offer: &&Offer| offer.span == span && first_root(self.chart.machine, offer.image) == image;
            self.recognised.insert(number, self.offers.iter().find(is_it)?.word);
        }
        Some(Joint::Word(self.recognised[&number]))
    }

    fn is_marginal(&mut self, top: EdgeId) -> bool {
        let Some([first, _, ..]) = Rulebook::of(self.grammar.tables()).map(|book| &book.roots[..]) else {
            return false;
        };
        self.chart.machine.tentatively(|machine| {
            let (parse, symbol) = (edge_root(machine, top), machine.load(first));
            machine.unify(parse, symbol).is_none()
        })
    }

    fn skeleton(&mut self, top: EdgeId) -> Option<Skeleton> {
        let mut skeleton = Skeleton { is_marginal: self.is_marginal(top), ..Skeleton::default() };
        // The nodes that have no mother yet.
        let mut loose: Vec<usize> = Vec::new();
        let mut pending = vec![(top, false)];
        while let Some((id, is_returning)) = pending.pop() {
            let (leaf, edge) = (self.leaf(id), self.chart.edge(id));
            let joint = match leaf {
                Some(leaf) => leaf,
                None if is_returning => {
                    let rule = rule_of(self.chart, id).filter(|&rule| is_phrasal(self.grammar, rule))?;
                    Joint::Phrase { rule, daughters: loose.split_off(loose.len() - edge.daughters.len()) }
                }
                None => {
                    pending.push((id, true));
                    pending.extend(edge.daughters.iter().rev().map(|&daughter| (daughter, false)));
                    continue;
                }
            };
            loose.push(skeleton.joints.len());
            skeleton.joints.push(joint);
            skeleton.spans.push(edge.span);
            if skeleton.joints.len() > LARGEST_TREE {
                return None;
            }
        }
        Some(skeleton)
    }

    /// The skeletons of the `most` smallest parses.
    fn smallest(&mut self, mut parses: Vec<EdgeId>, most: usize) -> Vec<Skeleton> {
        let chart = self.chart.machine.chart();
        let mut sizes: Vec<u64> = Vec::new();
        for edge in chart.edges() {
            let size = |daughter: &EdgeId| daughter.index().and_then(|index| sizes.get(index).copied()).unwrap_or(1);
            sizes.push(chart.daughters_of(edge).iter().map(size).fold(1, u64::saturating_add));
        }
        sort_by_number(&mut parses, |parse| parse.index().map_or(0, |index| sizes[index]));
        let mut skeletons = Vec::new();
        for parse in parses.into_iter().take(most) {
            // A rule with disjunctions makes several edges of the same daughters.
            let skeleton = self.skeleton(parse).filter(|skeleton| !skeletons.contains(skeleton));
            skeletons.extend(skeleton);
        }
        skeletons
    }
}

/// What the first root of an image reaches, as a copy of an edge would have it.
pub(super) fn first_root(machine: &mut Machine, image: &Image) -> Image {
    machine.tentatively(|machine| {
        let root = machine.load(image);
        machine.capture(&[root])
    })
}

impl Inquiry<'_> {
    /// The positions among the edges of those that are words.
    pub(super) fn word_edges(&self) -> Vec<usize> {
        let is_word = |&index: &usize| {
            let edge = &self.edges[index];
            !edge.shown.span.is_empty() && edge.rule.is_none_or(|rule| !is_phrasal(&self.grammar, rule))
        };
        (0..self.edges.len()).filter(is_word).collect()
    }

    /// The words as they are.
    pub(super) fn plain_offers(&self) -> Vec<Offer<'_>> {
        let offer =
            |word: usize| Offer { word, span: self.edges[word].shown.span.clone(), image: &self.edges[word].image };
        self.word_edges().into_iter().map(offer).collect()
    }

    /// Bounds each later parse, and the search as a whole, by what the sentence takes.
    pub(super) fn measure(&mut self) -> Result<(), Error> {
        let started = Instant::now();
        let plain = unless_overrun(self.retry(&self.grammar, &self.plain_offers(), u64::MAX, 0))?;
        if let Some(Verdict { bytes, inferences, .. }) = plain {
            self.baseline = Some(Baseline { time: started.elapsed(), bytes });
            self.trial_inferences = inferences.max(FEWEST_INFERENCES).saturating_mul(INFERENCES_PER_INFERENCE);
            self.patience = Patience::for_parse(inferences);
        }
        self.allowance.left().map(drop)
    }

    /// Parses `offers` with the rules of `grammar` in at most so many `inferences`, and reads the `most` smallest parses.
    pub(super) fn retry(
        &self,
        grammar: &Grammar,
        offers: &[Offer],
        inferences: u64,
        most: usize,
    ) -> Result<Verdict, Error> {
        let changed = match Rulebook::of(grammar.tables()) {
            Some(book) => with_inflections(grammar, book, offers),
            None => with_entries(grammar, offers),
        };
        let mut session = changed.session();
        session.set_subsumption(self.subsumption);
        self.allowance.grant(session.machine(), inferences)?;
        if let Some(Baseline { time, bytes }) = self.baseline {
            let limits = session.limits_mut();
            limits.edges = limits.edges.min(self.edges.len() * EDGES_PER_EDGE + SPARE_EDGES);
            limits.memory = limits.memory.min(bytes.saturating_mul(BASELINES as usize).saturating_add(SPARE_BYTES));
            // Comparing the phrases that such a rule makes, in order to pack them, counts against no other limit.
            if Rulebook::of(grammar.tables()).is_some() {
                limits.time = limits.time.min(time * BASELINES + SPARE_TIME);
            }
        }
        let names: Vec<String> = (0..self.words.len()).map(position_name).collect();
        // The session would go on to look for the loop behind a limit.
        let machine = session.machine();
        let unknown = ChartFiller::default().fill(machine, &names);
        let inferences = inferences_taken(machine);
        // A parse that is stopped counts the same wherever that happens.
        self.patience.spend(if unknown.is_ok() { inferences } else { self.trial_inferences });
        if !unknown?.is_empty() {
            return Ok(Verdict { parses: 0, skeletons: Vec::new(), bytes: 0, inferences });
        }
        let bytes = machine.top().index() * size_of::<Cell>();
        let mut chart = Chart::new(machine, &names);
        let parses = match self.root {
            Some(root) => chart.parses_accepting(root)?,
            None => chart.parses().collect(),
        };
        let mut reader = SkeletonReader { chart: &mut chart, grammar, offers, recognised: HashMap::new() };
        Ok(Verdict { bytes, inferences, parses: parses.len(), skeletons: reader.smallest(parses, most) })
    }
}
