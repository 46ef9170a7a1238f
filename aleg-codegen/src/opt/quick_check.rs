//! Choosing the quick check: the demands on daughters that are tested once for each edge and kept as one word of bits.
//!
//! The parser skips a rule for an edge when that word and the rule's demands overlap. The demands are guards, so no effect
//! of a hook is ever skipped.

use super::guards::{self, Guard};
use super::links::{self, LinkedDemands};
use super::pairings::{Pairing, pairings};
use super::probing::{ProbedRule, RuleProber, daughter};
use super::sample::EntrySample;
use super::selection::Treatment;
use ale_core::signature::Signature;
use ale_core::store::Label;
use ale_ir::lower::{Code, Op};
use ale_runtime::{Grammar, Node};
use std::cell::LazyCell;

/// The word's last bit, which stands for a demand that nothing meets. The bits below it are for guards.
pub(crate) const IMPOSSIBLE_BIT: usize = 63;

/// What a part of a rule demands of its daughter.
pub(crate) struct DaughterDemands {
    pub stage: Label,
    pub guards: Vec<Guard>,
    /// What else it demands, depending on the daughters before.
    pub linked: Option<LinkedDemands>,
}

/// The guards that get a bit, and what demands them.
pub(crate) struct QuickCheckPlan {
    /// The guard of each bit, from the lowest up.
    pub chosen: Vec<Guard>,
    pub demands: Vec<DaughterDemands>,
    pub pairings: Vec<Pairing>,
}

/// The guards on the daughter that `code` describes, if it describes one, with those that the grammar states first.
fn daughter_guards(code: &Code, signature: &Signature, quiet_wakes: bool) -> Option<Vec<Guard>> {
    let daughter =
        code.blocks[0].ops.iter().find_map(|(op, _)| if let Op::Daughter(reg) = op { Some(*reg) } else { None })?;
    let mut guards = guards::of_block(code, 0, signature, quiet_wakes);
    guards.retain(|guard| guard.root == daughter);
    guards.sort_by_key(|guard| !guard.is_stated);
    Some(guards)
}

fn bit_of(chosen: &[Guard], guard: &Guard) -> Option<usize> {
    chosen.iter().position(|other| other.path == guard.path && other.requirement == guard.requirement)
}

/// Adds what the rules' goals demand of their first two daughters, and gives the pairings.
fn probe(
    grammar: &Grammar,
    rules: &[ProbedRule],
    sample: &EntrySample,
    demands: &mut [DaughterDemands],
) -> Vec<Pairing> {
    let mut prober = RuleProber::new(grammar);
    for rule in rules {
        let Some(solutions) = prober.daughters(rule, None).filter(|found| !found.is_empty()) else { continue };
        for demands in &mut *demands {
            let Some(position) = rule.stages.iter().position(|&stage| stage == demands.stage) else { continue };
            let roots: Vec<Node> = solutions.iter().map(|solution| daughter(solution, position)).collect();
            let stated = demands.guards.partition_point(|guard| guard.is_stated);
            demands.guards.splice(stated..stated, sample.common_guards(&roots));
            if position == 1 {
                demands.linked = Some(links::of_second_daughter(&solutions, sample));
            }
        }
    }
    pairings(grammar, rules, &mut prober, sample)
}

impl QuickCheckPlan {
    /// The plan for a grammar. With `quiet_wakes`, no woken goal has an effect.
    pub(crate) fn new(grammar: &Grammar, treatments: &[Treatment], quiet_wakes: bool) -> Self {
        let sample = LazyCell::new(|| EntrySample::of(grammar));
        let demands_of = |(stage, treatment): (Label, &Treatment)| {
            let code = treatment.code()?;
            let guards = daughter_guards(code, &grammar.tables().signature, quiet_wakes)?;
            let linked =
                links::list_element(code).map(|(variable, path)| links::of_list_element(variable, &path, &sample));
            Some(DaughterDemands { stage, guards, linked })
        };
        let mut demands: Vec<DaughterDemands> = (0..).map(Label).zip(treatments).filter_map(demands_of).collect();
        let mut rules = ProbedRule::all(grammar);
        rules.retain(|rule| quiet_wakes && demands.iter().any(|demands| demands.stage == rule.stages[1]));
        let pairings = if rules.is_empty() { Vec::new() } else { probe(grammar, &rules, &sample, &mut demands) };
        let own = demands.iter().map(|demands| demands.guards.iter().collect());
        let linked = demands.iter().flat_map(|demands| &demands.linked);
        let linked = linked.map(|linked| linked.demands.iter().map(|demand| &demand.guard).collect());
        let paired = pairings.iter().map(|pairing| pairing.guards.iter().flatten().collect());
        let lists: Vec<Vec<&Guard>> = own.chain(paired).chain(linked).collect();
        // Every daughter gets its first demand checked before any gets its second.
        let mut chosen = Vec::new();
        for &guard in (0..IMPOSSIBLE_BIT).flat_map(|rank| lists.iter().filter_map(move |guards| guards.get(rank))) {
            if chosen.len() < IMPOSSIBLE_BIT && bit_of(&chosen, guard).is_none() {
                chosen.push(guard.clone());
            }
        }
        Self { chosen, demands, pairings }
    }

    /// The bits of those of `guards` that have one.
    pub(crate) fn bits(&self, guards: &[Guard]) -> u64 {
        guards.iter().filter_map(|guard| bit_of(&self.chosen, guard)).fold(0, |bits, bit| bits | 1 << bit)
    }
}
