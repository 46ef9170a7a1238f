//! Making the forest.

use super::{EdgeRole, GivenPhrases, PackedChart};
use crate::graph::{CanonicalCopier, Restrictor};
use crate::packed::{PackedForest, PackedPhrase, PhraseId};
use ale_core::chart::EdgeId;
use ale_core::machine::{Collector, Fault, FinishedRule, Machine};
use ale_core::parser::fill_chart;
use ale_core::signature::FeatureId;
use ale_core::store::{Cell, Ref};
use ale_core::tables::Limit;
use std::collections::HashMap;

/// Rules that only a restricted feature would have stopped are taken to be endless beyond these bounds: the mothers of one
/// rule from the same daughters, and the phrases over the same words that are each made from the last.
const MOST_MOTHERS: usize = 1000;
const LONGEST_CHAIN: usize = 64;
/// How many cells of a copy make a unit of the limit on inferences.
const CELLS_PER_UNIT: usize = 4;

struct Packer {
    chart: PackedChart,
    restrictor: Restrictor,
    is_restricted: bool,
    copier: CanonicalCopier,
    /// The phrases that start at the present word, each by its cells and then its end.
    known: HashMap<Vec<Cell>, usize>,
    start: u32,
    /// For each phrase, how many others over the same words its first making is built on.
    chains: Vec<usize>,
    /// The latest rule and its daughters, and how many mothers they have had.
    latest: (u32, Vec<EdgeId>),
    mothers: usize,
}

impl Packer {
    fn is_endless(&mut self, rule: u32, daughters: &[EdgeId]) -> bool {
        if self.latest.0 != rule || self.latest.1 != daughters {
            self.latest.0 = rule;
            daughters.clone_into(&mut self.latest.1);
            self.mothers = 0;
        }
        self.mothers += 1;
        self.mothers > MOST_MOTHERS || self.chains.last() > Some(&LONGEST_CHAIN)
    }
}

impl Collector for Packer {
    fn takes_waiting(&mut self, _: &mut Machine, _: Ref) -> bool {
        false
    }

    fn admit(&mut self, machine: &mut Machine, finished: FinishedRule) -> Option<(Ref, u32)> {
        let rule = machine.chart().rule_at_work()?;
        if self.is_restricted && self.is_endless(rule, finished.daughters) {
            return machine.exceed(Limit::Edges);
        }
        if std::mem::replace(&mut self.start, finished.span.start) != finished.span.start {
            self.known.clear();
        }
        let PackedChart { forest, given } = &mut self.chart;
        let making = forest.making(rule, finished.daughters.iter().map(|&id| given.phrase_of(machine, id)));
        self.copier.copy(machine, finished.mother, &self.restrictor);
        machine.hold(PackedForest::BYTES_PER_MAKING);
        machine.charge(self.copier.image.cells.len() / CELLS_PER_UNIT);
        let key = &mut self.copier.image.cells;
        key.push(Cell::count(finished.span.end));
        if let Some(&phrase) = self.known.get(key) {
            forest.phrases[phrase].makings.push(making);
            return None;
        }
        let span = finished.span.start as usize..finished.span.end as usize;
        let feeder = forest.daughters_of(&making).iter().find(|&&daughter| forest.phrases[daughter].span == span);
        self.chains.push(feeder.map_or(0, |&feeder| self.chains[feeder] + 1));
        let phrase = forest.add(span, vec![making]);
        self.known.insert(key.clone(), phrase);
        machine.hold(size_of::<PackedPhrase>());
        Some((machine.load(&self.copier.image), phrase as u32))
    }
}

impl GivenPhrases {
    /// The phrase of an edge in the chart that the forest is made from.
    #[inline]
    fn phrase_of(&self, machine: &Machine, id: EdgeId) -> PhraseId {
        let (EdgeRole::Given(phrase) | EdgeRole::Made(phrase)) = self.role(machine, id);
        phrase
    }
}

impl PackedChart {
    /// The forest of some words, which must all have entries. The machine's chart gets an edge for each phrase.
    pub fn grow(machine: &mut Machine, words: &[&str], restrictor: &[FeatureId]) -> Result<Self, Fault> {
        let mut forest = PackedForest::default();
        let given = GivenPhrases::new(machine, words, &mut forest);
        let packer = Packer {
            chains: vec![0; forest.phrases.len()],
            chart: Self { forest, given },
            restrictor: Restrictor::new(machine.signature(), restrictor),
            is_restricted: !restrictor.is_empty(),
            copier: CanonicalCopier::default(),
            known: HashMap::new(),
            start: 0,
            latest: (0, Vec::new()),
            mothers: 0,
        };
        let (Packer { mut chart, .. }, outcome) =
            machine.collecting(packer, |machine| fill_chart(machine, words, None));
        let PackedForest { phrases, tops, .. } = &mut chart.forest;
        tops.extend(
            (0..phrases.len()).filter(|&phrase| !words.is_empty() && phrases[phrase].span.len() == words.len()),
        );
        outcome.map(|()| chart)
    }

    /// Leaves only the tops whose edges are among `kept`. The machine's chart must still be that of [`Self::grow`].
    pub fn keep_tops(&mut self, machine: &Machine, kept: &[EdgeId]) {
        self.forest.tops = kept.iter().map(|&id| self.given.phrase_of(machine, id)).collect();
    }
}
