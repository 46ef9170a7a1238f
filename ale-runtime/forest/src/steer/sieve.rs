//! The quick check and the static filter for prepared rules.

use super::{ParserPlan, StagePlan};
use crate::graph::{CheckVector, Checker};
use ale_core::chart::EdgeId;
use ale_core::machine::{Machine, Sieve};
use ale_core::store::Ref;

/// Gives a machine its grammar's quick check, or none if no rule has one.
pub fn install_sieve(machine: &mut Machine) {
    let plan = ParserPlan::of(machine.tables());
    if plan.stages.is_empty() {
        machine.sieve = None;
    } else if machine.sieve.is_none() {
        let mut stages = vec![None; plan.stages.iter().map(|stage| stage.label.index() + 1).max().unwrap_or(0)];
        for stage in &plan.stages {
            stages[stage.label.index()] = Some(stage.clone());
        }
        let checker = Checker::new(machine.signature(), &plan.check_paths, None);
        let vectors = Vectors::default();
        machine.sieve = Some(Box::new(QuickSieve { checker, stages, vectors }));
    }
}

/// The quick check of what is in the chart, and of what every sentence starts with.
#[derive(Default)]
struct Vectors {
    edges: Vec<CheckVector>,
    /// The setting of edge subsumption that the rest are for.
    for_subsumption: Option<bool>,
    /// By their numbers, with a gap for each that is subsumed.
    empties: Vec<Option<CheckVector>>,
    /// What each opening demands of its first daughter, if its rule is prepared.
    openings: Vec<Option<CheckVector>>,
}

struct QuickSieve {
    checker: Checker,
    /// By label.
    stages: Vec<Option<StagePlan>>,
    vectors: Vectors,
}

impl QuickSieve {
    fn stage(&self, machine: &Machine, frame: Ref) -> Option<&StagePlan> {
        self.stages.get(machine.label(frame).index())?.as_ref()
    }

    /// What a frame demands of its daughter, given those that it has already.
    fn demands(&mut self, machine: &Machine, frame: Ref) -> Option<CheckVector> {
        let daughter = machine.variable(frame, self.stage(machine, frame)?.daughter);
        Some(self.checker.vector(machine, daughter))
    }

    fn check_standing(&mut self, machine: &Machine) {
        let standing = &machine.chart().standing;
        self.vectors.for_subsumption = standing.for_subsumption;
        self.vectors.openings = standing.openings.iter().map(|opening| self.demands(machine, opening.frame)).collect();
        self.vectors.empties.clear();
        for empty in &standing.empties {
            self.vectors.empties.resize(empty.id.empty().unwrap_or_default(), None);
            self.vectors.empties.push(Some(self.checker.vector(machine, empty.root)));
        }
    }
}

/// Whether the static filter lets a stage take what a rule has made.
fn takes(stage: &StagePlan, maker: Option<u32>) -> bool {
    maker.and_then(|rule| stage.makers.get(rule as usize)) != Some(&false)
}

impl Sieve for QuickSieve {
    fn sift_openings(&mut self, machine: &Machine, openings: &mut Vec<u32>) {
        let chart = machine.chart();
        if self.vectors.for_subsumption != chart.standing.for_subsumption {
            self.check_standing(machine);
        }
        let Some((edge, earlier)) = chart.edges().split_last() else { return };
        let offered = self.checker.vector(machine, edge.placement.root);
        openings.retain(|&position| {
            let Some(demands) = &self.vectors.openings[position as usize] else { return true };
            let frame = chart.standing.openings[position as usize].frame;
            demands.may_unify(&offered) && self.stage(machine, frame).is_none_or(|stage| takes(stage, edge.rule))
        });
        self.vectors.edges.truncate(earlier.len());
        self.vectors.edges.push(offered);
    }

    fn sift_daughters(&mut self, machine: &Machine, frame: Ref, daughters: &mut Vec<EdgeId>, first: usize) {
        if daughters.len() == first {
            return;
        }
        let (Some(demands), Some(stage)) = (self.demands(machine, frame), self.stage(machine, frame)) else { return };
        let may_match = |id: EdgeId| match id.index() {
            Some(edge) => {
                demands.may_unify(&self.vectors.edges[edge]) && takes(stage, machine.chart().edges()[edge].rule)
            }
            None => {
                let offered = &self.vectors.empties[id.empty().unwrap_or_default()];
                offered.as_ref().is_none_or(|offered| demands.may_unify(offered))
            }
        };
        let mut end = first;
        for position in first..daughters.len() {
            daughters[end] = daughters[position];
            end += usize::from(may_match(daughters[position]));
        }
        daughters.truncate(end);
    }
}
