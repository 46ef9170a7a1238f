//! What a rule demands of its first daughter when its second is a given empty category.
//!
//! Every edge meets every empty category, so these pairs are most of the work in a grammar with traces.

use super::guards::Guard;
use super::probing::{ProbedRule, RuleProber};
use super::sample::EntrySample;
use ale_core::store::Label;
use ale_runtime::{Grammar, Node, Structure};

/// A grammar with more pairs than this is not analysed.
const MOST_PAIRS: usize = 300;

/// One rule with one empty category as its second daughter.
pub(crate) struct Pairing {
    /// The part of the rule that takes the second daughter.
    pub stage: Label,
    pub empty: usize,
    /// What the first daughter must allow; `None` if none will do.
    pub guards: Option<Vec<Guard>>,
}

/// The pairs of which something is known.
pub(super) fn pairings(
    grammar: &Grammar,
    rules: &[ProbedRule],
    prober: &mut RuleProber,
    sample: &EntrySample,
) -> Vec<Pairing> {
    let empties = &grammar.tables().closure(false).empties;
    let mut pairings = Vec::new();
    for rule in rules.iter().filter(|_| empties.len() * rules.len() <= MOST_PAIRS) {
        for (empty, category) in empties.iter().enumerate() {
            let Some(solutions) = prober.daughters(rule, Some(&category.image)) else { continue };
            let firsts: Vec<Node> = solutions.iter().map(Structure::root).collect();
            let guards = (!firsts.is_empty()).then(|| sample.common_guards(&firsts));
            if guards.as_ref().is_none_or(|guards| !guards.is_empty()) {
                pairings.push(Pairing { stage: rule.stages[1], empty, guards });
            }
        }
    }
    pairings
}
