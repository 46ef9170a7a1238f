//! Trying one rule on given daughters, and finding the failure that got furthest.

use super::clash;
use super::explanation::ClashSide;
use super::probes::{Probe, ProbedMachine, Site};
use crate::observe::{is_waking_site, pass_waking};
use ale_api::Error;
use ale_core::machine::Machine;
use ale_core::store::{Cell, Cells, Image, Label, Ref, TypeId};
use ale_eval::Observer;
use ale_forest::Rulebook;
use std::sync::Arc;

// What is known of the present branch is kept in the store, where backtracking restores it.
const STAGES_PASSED: u32 = 0;
const STEPS: u32 = 1;
const STAGE_SITE: u32 = 2;
const TAKEN: u32 = 3;
const MUTED: u32 = 4;
const STATE_CELLS: usize = 5;

/// A predicate such as `append` ends by reaching the end of a list, whatever made it pass over the elements. So that
/// failure counts as this many steps earlier.
const RECURSION_STEPS: u32 = 60;

/// Where an attempt failed.
#[derive(Clone, Debug)]
pub(super) struct Setback {
    /// The site of the daughter, goal or mother of the rule.
    pub(super) stage: usize,
    /// The site of the step inside that.
    pub(super) site: usize,
    pub(super) clash: Option<[ClashSide; 2]>,
    pub(super) progress: Headway,
    /// Whether the step asks for nothing but the value that clashes.
    pub(super) is_whole_step: bool,
}

/// How far an attempt has come. Stages count for more than steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Headway {
    /// The rule's daughters, goals and mother so far.
    stages: u32,
    /// All the steps so far; see [`RECURSION_STEPS`].
    steps: u32,
}

impl Setback {
    /// Whether two values such as `singular` and `plural` clashed.
    pub(super) fn is_atomic(&self) -> bool {
        self.clash.as_ref().is_some_and(|sides| sides.iter().all(|side| side.is_atomic))
    }

    /// How far down in the daughters it is.
    pub(super) fn depth(&self) -> usize {
        self.clash.iter().flatten().map(|side| side.path.len()).max().unwrap_or(0)
    }
}

/// What came of an attempt.
#[derive(Debug, Default)]
pub(super) struct AttemptResult {
    pub(super) applied: bool,
    /// The site of a daughter that the rule wanted beyond those given.
    pub(super) wanted: Option<usize>,
    /// Whether the rule was complete without the last daughters.
    pub(super) had_enough: bool,
    /// How many daughters the rule got to.
    pub(super) reached: usize,
    pub(super) failure: Option<Setback>,
}

/// How much of a rule is tried.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Extent {
    Whole,
    /// Only the descriptions of the daughters, with the one at this index left unconstrained.
    Forgiving(usize),
}

struct Attempt {
    sites: Arc<[Site]>,
    daughters: Vec<Ref>,
    state: Ref,
    extent: Extent,
    outcome: AttemptResult,
}

/// Runs the probed predicate `rule` on copies of `daughters`, through all its solutions.
pub(super) fn run(
    ProbedMachine { machine, sites, .. }: &mut ProbedMachine,
    rule: Label,
    extent: Extent,
    daughters: &[&Image],
) -> Result<AttemptResult, Error> {
    let daughters = daughters.iter().map(|image| machine.load(image)).collect();
    let state = machine.build([Cell::count(0); STATE_CELLS]);
    let attempt = Attempt { sites: sites.clone(), daughters, state, extent, outcome: AttemptResult::default() };
    let (attempt, ran) = ale_eval::observed(machine, attempt, |machine| machine.solve(rule, &[], |_| Ok(true)));
    ran?;
    Ok(attempt.outcome)
}

impl Attempt {
    fn get(&self, machine: &Machine, field: u32) -> u32 {
        machine.get(self.state.plus(field)).as_count()
    }

    fn change(&self, machine: &mut Machine, field: u32, change: impl FnOnce(u32) -> u32) {
        let old = self.get(machine, field);
        machine.set(self.state.plus(field), Cell::count(old), Cell::count(change(old)));
    }

    /// Notes the step at `site` as the failure if it is the furthest so far and fails, as a test always may.
    fn probe(&mut self, machine: &mut Machine, site: usize, args: &[Ref]) {
        self.change(machine, STEPS, |steps| steps + 1);
        let mut progress =
            Headway { stages: self.get(machine, STAGES_PASSED), steps: self.get(machine, STEPS) + RECURSION_STEPS };
        if self.outcome.failure.as_ref().is_some_and(|known| known.progress > progress) {
            return;
        }
        let daughters = &self.daughters[..self.get(machine, TAKEN) as usize];
        let clash = match self.sites[site].probe {
            Probe::Add(ty) if machine.tentatively(|machine| machine.add_type(args[0], ty)).is_none() => {
                clash::in_adding(machine, daughters, args[0], ty)
            }
            Probe::Unify if machine.tentatively(|machine| machine.unify(args[0], args[1])).is_none() => {
                clash::in_unifying(machine, daughters, args[0], args[1])
            }
            Probe::Test => None,
            _ => return,
        };
        if self.sites[site].owner.is_some() && clash.iter().flatten().any(|side| side.is_empty_list) {
            progress.steps -= RECURSION_STEPS;
        }
        let is_whole_step = args
            .first()
            .is_some_and(|&node| machine.follow(node).cell.width() == 0 || machine.type_of(node) == TypeId::ATOM);
        let failure = Setback { stage: self.get(machine, STAGE_SITE) as usize, site, clash, progress, is_whole_step };
        if self
            .outcome
            .failure
            .as_ref()
            .is_none_or(|known| (known.progress, known.depth()) < (progress, failure.depth()))
        {
            self.outcome.failure = Some(failure);
        }
    }
}

impl Observer for Attempt {
    fn notice(&mut self, machine: &mut Machine, site: usize, args: &[Ref]) -> Option<()> {
        if is_waking_site(site) {
            return pass_waking(machine, site, args);
        }
        let probe = self.sites[site].probe;
        let taken = self.get(machine, TAKEN) as usize;
        match probe {
            Probe::Mute(on) => self.change(machine, MUTED, |depth| if on { depth + 1 } else { depth - 1 }),
            // The goals of a TDL rule only build its structure.
            Probe::Goal if self.extent != Extent::Whole && Rulebook::of(machine.tables()).is_some() => {}
            Probe::Goal | Probe::Mother if self.extent != Extent::Whole => {
                self.outcome.applied |= taken == self.daughters.len();
                return None;
            }
            Probe::Done if taken == self.daughters.len() => self.outcome.applied = true,
            Probe::Done => self.outcome.had_enough = true,
            Probe::Daughter if taken == self.daughters.len() => {
                self.outcome.wanted = Some(site);
                return None;
            }
            Probe::Daughter | Probe::Goal | Probe::Mother => {
                self.change(machine, STAGES_PASSED, |stages| stages + 1);
                self.change(machine, STAGE_SITE, |_| site as u32);
                if probe == Probe::Daughter {
                    self.change(machine, TAKEN, |taken| taken + 1);
                    self.outcome.reached = self.outcome.reached.max(taken + 1);
                    let is_forgiven = self.extent == Extent::Forgiving(taken);
                    let daughter = if is_forgiven { machine.build([Cell::BOT]) } else { self.daughters[taken] };
                    return machine.unify(args[0], daughter);
                }
            }
            _ if self.get(machine, MUTED) > 0 => {}
            _ => self.probe(machine, site, args),
        }
        Some(())
    }
}
