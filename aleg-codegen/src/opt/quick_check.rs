//! Choosing the quick check: the demands on daughters that are tested once for each edge and kept as one word of bits.
//!
//! The parser skips a rule for an edge when that word and the rule's demands overlap. The demands are guards, so no effect
//! of a hook is ever skipped.

use super::guards::{self, Guard};
use super::pairings::{Pairing, pairings};
use super::selection::Treatment;
use ale_core::signature::Signature;
use ale_core::store::Label;
use ale_ir::lower::{Code, Op};
use ale_runtime::Grammar;

/// The word's last bit, which stands for a demand that nothing meets. The bits below it are for guards.
pub(crate) const IMPOSSIBLE_BIT: usize = 63;

/// What a part of a rule demands of its daughter.
pub(crate) struct DaughterDemands {
    pub stage: Label,
    pub guards: Vec<Guard>,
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

impl QuickCheckPlan {
    /// The plan for a grammar. With `quiet_wakes`, no woken goal has an effect.
    pub(crate) fn new(grammar: &Grammar, treatments: &[Treatment], quiet_wakes: bool) -> Self {
        let demands_of = |(stage, treatment): (Label, &Treatment)| {
            let guards = daughter_guards(treatment.code()?, &grammar.tables().signature, quiet_wakes)?;
            Some(DaughterDemands { stage, guards })
        };
        let demands: Vec<DaughterDemands> = (0..).map(Label).zip(treatments).filter_map(demands_of).collect();
        let pairings = if quiet_wakes { pairings(grammar) } else { Vec::new() };
        let paired = pairings.iter().filter_map(|pairing| pairing.guards.as_ref());
        let lists: Vec<&Vec<Guard>> = demands.iter().map(|demands| &demands.guards).chain(paired).collect();
        // Every daughter gets its first demand checked before any gets its second.
        let mut chosen = Vec::new();
        for guard in (0..IMPOSSIBLE_BIT).flat_map(|rank| lists.iter().filter_map(move |guards| guards.get(rank))) {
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
