//! Telling a confirmed lead: the two words, the two values, and the rule in which they meet.

use super::clash::{category_path, main_path, value_text};
use super::entries::entry_lines;
use super::explanation::{ClashSide, Constituent, Miss, MissCause};
use super::inquiry::{DetachedEdge, Inquiry};
use super::proof::{Demand, Disagreement, Proof, Relaxation};
use super::replay::{Meeting, Quarry};
use super::retrial::{Joint, Skeleton};
use super::scene::{Concession, Lead, RelaxedWord, Scene, WordValue};
use super::suspects::Suspects;
use super::values::disagree;
use ale_api::Error;

/// The inferences of a replay with probes, for each one that it has without.
const PROBING_FACTOR: u64 = 100;

/// What became of one value.
struct Account {
    meeting: Meeting,
    /// The word's own side, and then the other.
    demands: [Demand; 2],
}

impl Inquiry<'_> {
    /// The miss that a lead stands for, if the sentence parses without its values.
    pub(super) fn confirm(&mut self, suspects: &mut Suspects, lead: &Lead) -> Result<Option<Miss>, Error> {
        let relaxed = suspects.concede(lead);
        if suspects.retry(self, &relaxed, 0)?.parses == 0 {
            return Ok(None);
        }
        self.tell(suspects, lead, &relaxed, Relaxation::Word)
    }

    /// The miss that a lead stands for, unless its derivation cannot be built with only its values given up.
    pub(super) fn tell(
        &mut self,
        suspects: &Suspects,
        lead: &Lead,
        words: &[RelaxedWord],
        relaxed: Relaxation,
    ) -> Result<Option<Miss>, Error> {
        let mut first = None;
        let mut disagreements = Vec::new();
        for &concession in &lead.concessions {
            let Some(mut account) = self.follow(suspects, lead, words, concession)? else { return Ok(None) };
            let mut miss = self.miss_at(suspects, &lead.skeleton, &account);
            if let Some(&Joint::Phrase { rule, .. }) = account.meeting.joint.map(|joint| &lead.skeleton.joints[joint]) {
                self.order_sides(&mut miss, rule)?;
            }
            if concession.partner.is_none() {
                account.demands[1] = self.demand_of(&miss, account.demands[1].value.clone());
            }
            miss.clash.iter_mut().flatten().for_each(ClashSide::widen);
            let feature = account.demands[0].path.as_deref().and_then(|path| category_path(path).last().cloned());
            let disagreement = Disagreement::new(feature.unwrap_or_default(), account.demands);
            if !disagreements.iter().any(|known: &Disagreement| known.repeats(&disagreement)) {
                disagreements.push(disagreement);
            }
            first.get_or_insert(miss);
        }
        Ok(first.map(|miss| Miss { proof: Some(Proof::new(relaxed, disagreements)), ..miss }))
    }

    /// Adds the lines of their entries to the words of a proof.
    pub(super) fn cite_entries(&self, proof: &mut Proof) -> Result<(), Error> {
        for demand in proof.disagreements.iter_mut().flat_map(|disagreement| &mut disagreement.demands) {
            let holder = self.edges.iter().find(|edge| Some(&edge.shown) == demand.holder.as_ref());
            if let Some(holder) = holder {
                demand.lines = entry_lines(self, holder)?;
            }
        }
        Ok(())
    }

    /// Builds the lead's derivation with probes, and watches one of its values.
    fn follow(
        &mut self,
        suspects: &Suspects,
        lead: &Lead,
        words: &[RelaxedWord],
        concession: Concession,
    ) -> Result<Option<Account>, Error> {
        self.allowance.grant(&mut self.probed.machine, self.trial_inferences.saturating_mul(PROBING_FACTOR))?;
        let (scene, mut replay) = Scene::set(&mut self.probed, &suspects.words, &lead.skeleton, words);
        let machine = &self.probed.machine;
        let held = |value: WordValue| {
            let path = main_path(machine, scene.original_word(value), scene.original(value));
            Demand::held(
                value_text(machine, scene.original(value)),
                &self.edges[suspects.words[value.word].edge].shown,
                path,
            )
        };
        let Concession { own, partner, .. } = concession;
        let (own_demand, other_demand) = (held(own), partner.map(held));
        let quarry =
            Quarry { node: scene.node(own), original: scene.original(own), partner: partner.map(|it| scene.node(it)) };
        replay.quarry = Some(quarry);
        let mut outcome = None;
        let meeting = replay.run(&mut self.probed, &mut |machine| {
            if disagree(machine, quarry.node, quarry.original) {
                outcome = Some(value_text(machine, quarry.node));
            }
            outcome.is_none()
        })?;
        let described = |value| Demand::described(value, String::new(), Vec::new());
        Ok(outcome
            .map(|value| Account { meeting, demands: [own_demand, other_demand.unwrap_or_else(|| described(value))] }))
    }

    /// The rule in which two values meet, on the edges that the chart has for its daughters.
    fn miss_at(&self, suspects: &Suspects, skeleton: &Skeleton, Account { meeting, demands }: &Account) -> Miss {
        let top = [skeleton.joints.len() - 1];
        let (rule, daughters) = match meeting.joint.map(|joint| &skeleton.joints[joint]) {
            Some(Joint::Phrase { rule, daughters }) => (Some(*rule), &daughters[..]),
            _ => (None, &top[..]),
        };
        let edges = self.nearest_edges(suspects, skeleton);
        let daughters = daughters.iter().map(|&joint| edges[joint].clone()).collect();
        let mut miss = Miss::new(rule.map(|rule| &*self.grammar.tables().rules[rule as usize].name), daughters);
        match meeting.sites {
            Some([stage, step]) => self.blame(&mut miss, meeting.taken, stage, step),
            None => {
                miss.cause = MissCause::Daughter(meeting.taken);
                miss.lines = self.rule_line(rule).into_iter().collect();
            }
        }
        let mut sides = [0, 1].map(|side| ClashSide::atomic(demands[side].value.clone(), meeting.places[side].clone()));
        if sides[0].daughter < sides[1].daughter {
            sides.reverse();
        }
        miss.clash = Some(sides);
        miss
    }

    /// For each node of a skeleton, the chart's edge that is most like it.
    fn nearest_edges(&self, suspects: &Suspects, skeleton: &Skeleton) -> Vec<Constituent> {
        let mut found: Vec<Constituent> = Vec::new();
        for (joint, span) in skeleton.joints.iter().zip(&skeleton.spans) {
            let edge = match joint {
                Joint::Word(word) => Some(&self.edges[suspects.words[*word].edge]),
                Joint::Empty(id) => self.edges.iter().find(|edge| edge.shown.edge == *id),
                Joint::Phrase { rule, daughters } => {
                    let is_shared = |id: &&_| daughters.iter().any(|&daughter| found[daughter].edge == **id);
                    let likeness = |edge: &&DetachedEdge| {
                        (edge.rule == Some(*rule), edge.daughters.iter().filter(is_shared).count())
                    };
                    self.edges.iter().rev().filter(|edge| edge.shown.span == *span).max_by_key(likeness)
                }
            };
            // Above the first clash the chart may have nothing, and the latest edge stands in.
            let latest = || found.last().unwrap_or(&self.edges[0].shown).clone();
            found.push(edge.map_or_else(latest, |edge| edge.shown.clone()));
        }
        found
    }
}
