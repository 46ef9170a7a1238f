//! The search for the fewest values without which the sentence parses.
//!
//! For each position, the sentence is parsed with atomic values taken out of the entries there. Each parse is then built again
//! in place, which shows the values that could not have stayed. If there are too many parses, or they take too much work, the
//! features are split in two and each half is tried alone. The rounds are, while no good lead is known:
//!
//! 1. one word's categories, such as case and number;
//! 2. one category in all the words, for a wrong value that several agree in;
//! 3. all of one word's values, its switches too. Those can let a rule feed itself, so they come last.

use super::inquiry::{Inquiry, unless_overrun};
use super::patience::inferences_taken;
use super::probes::{ProbedMachine, Probing};
use super::retrial::{Offer, Skeleton, Verdict};
use super::scene::{Concession, Lead, RelaxedWord, Scene, WordSpecimen, WordValue};
use super::values::{AtomicValue, Latitude, Specimen};
use super::weights;
use ale_api::Error;
use ale_api::order::sort_by_number;
use ale_core::signature::FeatureId;
use std::collections::VecDeque;
use std::ops::Range;

/// The most values that count as a small relaxation.
const MOST_GIVEN_UP: usize = 3;
/// Bounds on the search: parses of the sentence, those of them that may reach a limit, and derivations of each.
const MOST_TRIALS: usize = 100;
const MOST_OVERRUNS: usize = 10;
const MOST_DERIVATIONS: usize = 100;

/// Some features of the words that start at some positions.
struct Trial {
    positions: Range<usize>,
    features: Vec<FeatureId>,
}

/// The words of a sentence under suspicion, and the empty categories, which are never relaxed.
pub(super) struct Suspects {
    pub(super) words: Vec<WordSpecimen>,
    pub(super) latitude: Latitude,
    /// A machine whose rules only ask for their daughters.
    pub(super) plain: ProbedMachine,
    pub(super) leads: Vec<Lead>,
    trials: usize,
    overruns: usize,
}

impl Suspects {
    pub(super) fn new(inquiry: &Inquiry) -> Result<Self, Error> {
        let latitude = Latitude::new(inquiry.grammar.tables());
        let plain = ProbedMachine::new(&inquiry.grammar, inquiry.root, Probing::Stages)?;
        let mut suspects = Self { words: Vec::new(), latitude, plain, leads: Vec::new(), trials: 0, overruns: 0 };
        let empties = (0..inquiry.edges.len()).filter(|&edge| inquiry.edges[edge].shown.span.is_empty());
        for edge in inquiry.word_edges().into_iter().chain(empties) {
            suspects.add(inquiry, edge)?;
        }
        Ok(suspects)
    }

    /// Adds an edge to the words.
    pub(super) fn add(&mut self, inquiry: &Inquiry, edge: usize) -> Result<(), Error> {
        inquiry.allowance.grant(&mut self.plain.machine, u64::MAX)?;
        let specimen = Specimen::new(&mut self.plain.machine, &inquiry.edges[edge].image, &self.latitude);
        let shown = &inquiry.edges[edge].shown;
        self.words.push(WordSpecimen { edge, id: shown.edge, span: shown.span.clone(), specimen });
        Ok(())
    }

    pub(super) fn value(&self, value: WordValue) -> &AtomicValue {
        &self.words[value.word].specimen.values[value.value]
    }

    pub(super) fn relax(&mut self, word: usize, given_up: Vec<usize>) -> RelaxedWord {
        self.plain.machine.reset();
        let image = self.words[word].specimen.without(&mut self.plain.machine, &given_up);
        RelaxedWord { word, image, given_up, stand_in: word }
    }

    /// The words of a lead, without its values.
    pub(super) fn concede(&mut self, lead: &Lead) -> Vec<RelaxedWord> {
        let of_word = |own: &[Concession]| self.relax(own[0].own.word, own.iter().map(|it| it.own.value).collect());
        lead.concessions.chunk_by(|a, b| a.own.word == b.own.word).map(of_word).collect()
    }

    /// Parses with some words relaxed, and reads the `most` smallest parses.
    pub(super) fn retry(&self, inquiry: &Inquiry, relaxed: &[RelaxedWord], most: usize) -> Result<Verdict, Error> {
        let mut offers = Vec::new();
        for (word, WordSpecimen { span, specimen, .. }) in self.words.iter().enumerate() {
            let own = relaxed.iter().find(|it| it.word == word);
            if !span.is_empty() && own.is_none_or(|own| own.stand_in == word) {
                offers.push(Offer { word, span: span.clone(), image: own.map_or(&specimen.image, |own| &own.image) });
            }
        }
        inquiry.retry(&inquiry.grammar, &offers, inquiry.trial_inferences, most)
    }

    /// The leads, the likeliest first.
    pub(super) fn leads(&mut self, inquiry: &mut Inquiry) -> Result<Vec<Lead>, Error> {
        let whole = 0..inquiry.words.len();
        let of_words = |this: &Self, with_switches| {
            let spans = whole.clone().take(MOST_TRIALS + 1).map(|position| position..position + 1);
            spans.map(|positions| Trial { features: this.features(&positions, with_switches), positions }).collect()
        };
        self.search(inquiry, of_words(self, false))?;
        if !self.has_lead_within(inquiry, weights::VALUE_AGAINST_WORD) {
            let of_feature = |feature| Trial { positions: whole.clone(), features: vec![feature] };
            self.search(inquiry, self.features(&whole, false).into_iter().map(of_feature).collect())?;
        }
        if !self.has_lead_within(inquiry, weights::MUTUAL_VALUE + weights::SWITCH) {
            let mut trials: VecDeque<Trial> = of_words(self, true);
            trials.retain(|trial| trial.features.last().is_some_and(|&feature| self.latitude.is_switch(feature)));
            self.search(inquiry, trials)?;
        }
        self.weigh(inquiry);
        Ok(std::mem::take(&mut self.leads))
    }

    fn has_lead_within(&mut self, inquiry: &Inquiry, cost: u64) -> bool {
        self.weigh(inquiry);
        self.leads.first().is_some_and(|lead| lead.cost <= cost)
    }

    /// The features whose values the words at some positions could give up, the switches last.
    fn features(&self, positions: &Range<usize>, with_switches: bool) -> Vec<FeatureId> {
        let mut features = Vec::new();
        for word in self.words.iter().filter(|word| word.starts_in(positions)) {
            for value in word.specimen.values.iter().filter(|value| value.is_relaxable) {
                features.extend(value.feature.filter(|feature| !features.contains(feature)));
            }
        }
        features.retain(|&feature| with_switches || !self.latitude.is_switch(feature));
        sort_by_number(&mut features, |&feature| self.latitude.is_switch(feature).into());
        features
    }

    fn search(&mut self, inquiry: &mut Inquiry, mut trials: VecDeque<Trial>) -> Result<(), Error> {
        while let Some(mut trial) = trials.pop_front() {
            if trial.features.is_empty() {
                continue;
            }
            if self.trials == MOST_TRIALS || self.overruns == MOST_OVERRUNS || inquiry.is_weary() {
                inquiry.is_complete = false;
                break;
            }
            let is_settled = self.try_without(inquiry, &trial)?;
            let count = trial.features.len();
            if is_settled || count == 1 {
                inquiry.is_complete &= is_settled;
                continue;
            }
            let later = trial.features.split_off(count / 2);
            let positions = trial.positions.clone();
            trials.extend([trial, Trial { positions, features: later }]);
        }
        Ok(())
    }

    /// Notes the leads of a trial, and tells whether fewer features could give no better ones.
    fn try_without(&mut self, inquiry: &mut Inquiry, trial: &Trial) -> Result<bool, Error> {
        self.trials += 1;
        let relaxed = self.relaxed_words(trial);
        let verdict = unless_overrun(self.retry(inquiry, &relaxed, MOST_DERIVATIONS))?;
        let Some(verdict) = verdict else {
            self.overruns += 1;
            return Ok(false);
        };
        let mut is_settled = verdict.parses <= MOST_DERIVATIONS;
        for skeleton in &verdict.skeletons {
            let found = self.examine(inquiry, skeleton, &relaxed);
            let Some(lead) = inquiry.tolerate(found)?.flatten() else { continue };
            is_settled |= lead.size() == 1;
            match self.leads.iter_mut().find(|known| known.concedes_as(&lead)) {
                Some(known) if known.skeleton.joints.len() > lead.skeleton.joints.len() => *known = lead,
                Some(_) => {}
                None => self.leads.push(lead),
            }
        }
        Ok(is_settled)
    }

    fn relaxed_words(&mut self, trial: &Trial) -> Vec<RelaxedWord> {
        let mut relaxed: Vec<RelaxedWord> = Vec::new();
        for word in 0..self.words.len() {
            let specimen = &self.words[word].specimen;
            let mut given_up =
                if self.words[word].starts_in(&trial.positions) { specimen.relaxable() } else { continue };
            given_up.retain(|&index| specimen.values[index].feature.is_some_and(|it| trial.features.contains(&it)));
            let own = self.relax(word, given_up);
            let alike =
                relaxed.iter().find(|it| self.words[it.word].span == self.words[word].span && it.image == own.image);
            relaxed.push(RelaxedWord { stand_in: alike.map_or(word, |it| it.word), ..own });
        }
        relaxed
    }

    /// The lead that one derivation gives, if few enough values of the relaxed words stand in its way.
    pub(super) fn examine(
        &mut self,
        inquiry: &Inquiry,
        skeleton: &Skeleton,
        relaxed: &[RelaxedWord],
    ) -> Result<Option<Lead>, Error> {
        inquiry.allowance.grant(&mut self.plain.machine, inquiry.trial_inferences)?;
        let (scene, replay) = Scene::set(&mut self.plain, &self.words, skeleton, relaxed);
        let (mut smallest, mut most) = (None, MOST_GIVEN_UP);
        let outcome = replay.run(&mut self.plain, &mut |machine| {
            if let Some(lead) = scene.lead(machine, most) {
                most = lead.size() - 1;
                smallest = Some(lead);
            }
            most > 0
        });
        inquiry.patience.spend(inferences_taken(&mut self.plain.machine));
        outcome.map(|_| smallest)
    }
}
