//! Which of the leads is likeliest to be the mistake.

use super::inquiry::{DetachedEdge, Inquiry};
use super::retrial::{Joint, Skeleton};
use super::scene::{Concession, Lead, WordSpecimen, WordValue};
use super::suspects::Suspects;
use super::weights;
use ale_api::order::sort_by_number;
use ale_syntax::Dialect;

/// How many entries the lexicon lists before those that a derivation uses. Their edges come later, unless it is TDL.
fn earlier_entries(words: &[WordSpecimen], inquiry: &Inquiry, skeleton: &Skeleton) -> usize {
    let earlier = |joint: &Joint| match *joint {
        Joint::Word(word) => words[word + 1..].iter().filter(|it| it.span == words[word].span).count(),
        _ => 0,
    };
    if inquiry.grammar.dialect() == Dialect::Tdl { 0 } else { skeleton.joints.iter().map(earlier).sum() }
}

impl Suspects {
    /// Gives each lead its cost, and sorts them by it.
    pub(super) fn weigh(&mut self, inquiry: &Inquiry) {
        for index in 0..self.leads.len() {
            let lead = &self.leads[index];
            let values: u64 = lead.concessions.iter().map(|it| self.cost(inquiry, lead, it)).sum();
            self.leads[index].cost = values + weights::MARGINAL_PARSE * u64::from(lead.skeleton.is_marginal);
        }
        // Of two entries of one word, the writer is likelier to have meant that which fewer words contradict,
        // and else the first, as lexicons list the unmarked one first.
        sort_by_number(&mut self.leads, |lead| {
            (lead.skeleton.joints.len() as u64) << u32::BITS
                | earlier_entries(&self.words, inquiry, &lead.skeleton) as u64
        });
        sort_by_number(&mut self.leads, |lead| lead.cost << u32::BITS | lead.opponents() as u64);
    }

    /// Whether the chart has a phrase where the words of two values meet, short of the whole sentence.
    fn is_made(&self, inquiry: &Inquiry, skeleton: &Skeleton, values: [WordValue; 2]) -> bool {
        let meeting = skeleton.common_ancestor(values[0].joint, values[1].joint);
        let rule = if let Joint::Phrase { rule, .. } = skeleton.joints[meeting] { Some(rule) } else { None };
        // With empty categories nearly any words make an edge, so that must be the same phrase of other entries.
        let is_like = |edge: &DetachedEdge| edge.rule == rule && edge.gaps <= skeleton.gaps_under(meeting);
        let span = &skeleton.spans[meeting];
        let mut edges = inquiry.edges.iter().filter(|edge| edge.shown.span == *span);
        let is_same = |edge: &DetachedEdge| {
            is_like(edge) && values.iter().all(|it| inquiry.dominates(edge, self.words[it.word].id))
        };
        span.len() < inquiry.words.len()
            && (edges.clone().any(|edge| edge.gaps == 0) || (edges.clone().any(is_like) && !edges.any(is_same)))
    }

    fn cost(&self, inquiry: &Inquiry, lead: &Lead, concession: &Concession) -> u64 {
        if concession.is_echo {
            return weights::ECHO;
        }
        let feature = self.value(concession.own).feature;
        let switch = weights::SWITCH * u64::from(feature.is_some_and(|feature| self.latitude.is_switch(feature)));
        let Some(partner) = concession.partner else { return weights::VALUE_AGAINST_RULE + switch };
        let is_partners = |it: &Concession| {
            self.words[it.own.word].span == self.words[partner.word].span && self.value(it.own).feature == feature
        };
        if self.words[partner.word].span.is_empty() {
            return weights::VALUE_AGAINST_WORD + switch;
        }
        let is_mutual = concession.opponents == 1
            && self.leads.iter().any(|other| other.size() <= lead.size() && other.concessions.iter().any(is_partners));
        let is_made = self.is_made(inquiry, &lead.skeleton, [concession.own, partner]);
        let value = if is_mutual { weights::MUTUAL_VALUE } else { weights::VALUE_AGAINST_WORD };
        value + switch + weights::INSIDE_A_PHRASE * u64::from(is_made)
    }
}
