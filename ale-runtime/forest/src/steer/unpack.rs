//! Parsing again with whole structures, and only the edges that a part of the forest has.

use super::{EdgeRole, GivenPhrases, PackedChart};
use crate::packed::{PackedForest, PhraseId, Selection};
use ale_core::machine::{Collector, Fault, FinishedRule, Machine};
use ale_core::parser::fill_chart;
use ale_core::store::{Cell, Ref};
use std::collections::HashMap;

/// How many choices are tried between looks at the limits.
const CHOICES_PER_LOOK: usize = 4096;

/// Admits the edges of a selection.
///
/// A rule with disjunctions can make several phrases of the same daughters. It is not worked out which of them each whole
/// mother belongs to: its tag names the set of all. That lets in too many edges, at worst.
struct Usher {
    given: GivenPhrases,
    /// For each rule and phrases of its daughters, the set that it makes.
    made: HashMap<Vec<Cell>, usize>,
    sets: Vec<Vec<PhraseId>>,
    quotas: Vec<usize>,
    /// Working memory: the daughters of the rule at work, and a key of `made`.
    roles: Vec<EdgeRole>,
    key: Vec<Cell>,
}

impl Usher {
    fn new(chart: &PackedChart, selection: &Selection) -> Self {
        let (mut made, mut sets) = (HashMap::new(), Vec::new());
        for &phrase in &selection.order {
            for (rule, making) in selection.makings[phrase].iter().filter_map(|making| Some((making.rule()?, making))) {
                let daughters = chart.forest.daughters_of(making).iter().map(|&daughter| daughter as u32);
                let key: Vec<Cell> = std::iter::once(rule).chain(daughters).map(Cell::count).collect();
                let set = made.get(&key).copied().unwrap_or_else(|| {
                    made.insert(key, sets.len());
                    sets.push(Vec::new());
                    sets.len() - 1
                });
                if sets[set].last() != Some(&phrase) {
                    sets[set].push(phrase);
                }
            }
        }
        let (given, quotas) = (chart.given.clone(), selection.quotas.clone());
        Self { given, made, sets, quotas, roles: Vec::new(), key: Vec::new() }
    }

    /// The set that a rule makes of one choice among the phrases of its daughters.
    fn set_made(&mut self, rule: u32, mut choice: usize) -> Option<usize> {
        self.key.clear();
        self.key.push(Cell::count(rule));
        for role in &self.roles {
            let phrases = match role {
                EdgeRole::Given(phrase) => std::slice::from_ref(phrase),
                EdgeRole::Made(set) => &self.sets[*set],
            };
            self.key.push(Cell::count(phrases[choice % phrases.len()] as u32));
            choice /= phrases.len();
        }
        self.made.get(&self.key).copied()
    }

    /// The set with the phrases of two others.
    fn union(&mut self, machine: &mut Machine, first: usize, second: usize) -> usize {
        let mut phrases = self.sets[first].clone();
        phrases.extend(self.sets[second].iter().filter(|phrase| !self.sets[first].contains(phrase)));
        if phrases.len() == self.sets[first].len() {
            return first;
        }
        machine.hold(PackedForest::BYTES_PER_MAKING + size_of_val(&*phrases));
        self.sets.push(phrases);
        self.sets.len() - 1
    }
}

impl Collector for Usher {
    fn takes_waiting(&mut self, _: &mut Machine, _: Ref) -> bool {
        false
    }

    fn admit(&mut self, machine: &mut Machine, finished: FinishedRule) -> Option<(Ref, u32)> {
        let rule = machine.chart().rule_at_work()?;
        self.roles.clear();
        self.roles.extend(finished.daughters.iter().map(|&id| self.given.role(machine, id)));
        let size = |role: &EdgeRole| if let EdgeRole::Made(set) = role { self.sets[*set].len() } else { 1 };
        let choices = self.roles.iter().map(size).fold(1, usize::saturating_mul);
        let mut found = None;
        for choice in 0..choices {
            machine.charge(1);
            if choice % CHOICES_PER_LOOK == CHOICES_PER_LOOK - 1 {
                machine.check_limits()?;
            }
            if let Some(set) = self.set_made(rule, choice) {
                found = Some(found.map_or(set, |earlier| self.union(machine, earlier, set)));
            }
        }
        let set = found.filter(|&set| self.sets[set].iter().any(|&phrase| self.quotas[phrase] > 0))?;
        for &phrase in &self.sets[set] {
            self.quotas[phrase] = self.quotas[phrase].saturating_sub(1);
        }
        Some((finished.mother, set as u32))
    }
}

impl PackedChart {
    /// Fills the machine's chart with the entries of the forest's words, and the edges of a part of it.
    pub fn unpack(&self, machine: &mut Machine, words: &[&str], selection: &Selection) -> Result<(), Fault> {
        machine.collecting(Usher::new(self, selection), |machine| fill_chart(machine, words, None)).1
    }
}
