//! Closing the rules under empty first daughters, at compile time.

use super::trial::{Progress, TrialStart, try_rule};
use ale_core::machine::{Cause, Fault, Machine};
use ale_core::store::{Image, Label};
use ale_core::tables::{Active, Closure, Empty, Limit};
use ale_graph::Snapshot;

/// What one item of the closure counts against the limit on edges: every edge of every chart will meet it.
const EDGES_PER_ITEM: usize = 100;
/// A rule is not prepared if that takes more inferences than this, or splits it into more cases.
const PREPARATION_INFERENCES: u64 = 10_000_000;
const PREPARATION_CASES: usize = 32;
/// A rule that occurs so often on one path through a derivation is taken to feed itself.
const SELF_FEEDING_TURNS: usize = 3;

/// A closure in the making.
struct Closing<'a> {
    machine: &'a mut Machine,
    closure: Closure,
    /// The structure of each empty category, if only the most general ones count.
    structures: Option<Vec<Snapshot>>,
}

/// Matches empty categories with the first daughters of rules, breadth first, until nothing new comes of it.
pub fn close_empties(machine: &mut Machine, declared: &[Image], subsumption: bool) -> Result<Closure, Fault> {
    machine.reset();
    let mut closing = Closing { machine, closure: Closure::default(), structures: subsumption.then(Vec::new) };
    for image in declared {
        closing.add_empty(Empty { image: image.clone(), rule: None, daughters: Vec::new(), subsumed: false })?;
    }
    closing.start_rules()?;
    closing.saturate().map_err(|fault| closing.with_cycle(fault))?;
    let Closure { empties, mut actives, prepared } = closing.closure;
    actives.retain(|active| !active.daughters.is_empty() || prepared.contains(&active.rule));
    actives.retain(|active| active.daughters.iter().all(|&empty| !empties[empty as usize].subsumed));
    // This is the order of ALE's own list of rules.
    actives.sort_by_key(|active| std::cmp::Reverse(active.daughters.len()));
    Ok(Closure { empties, actives, prepared })
}

impl Closing<'_> {
    /// Runs a rule's prepared form up to its first daughter, unless that is too much work.
    fn prepare(&mut self, rule: u32, start: Label) -> Option<Vec<Progress>> {
        let usual = std::mem::replace(&mut self.machine.limits.inferences, PREPARATION_INFERENCES);
        let cases = try_rule(self.machine, rule, TrialStart::Prepared(start));
        self.machine.limits.inferences = usual;
        self.machine.reset();
        cases.ok().filter(|cases| cases.len() <= PREPARATION_CASES)
    }

    /// Makes the fault for a limit name the rules that recur in the derivation of the latest empty category.
    fn with_cycle(&self, mut fault: Fault) -> Fault {
        let Cause::Limit(excess) = &mut *fault.cause else { return fault };
        let empties = &self.closure.empties;
        let latest_daughter = |empty: &&Empty| Some(&empties[*empty.daughters.iter().max()? as usize]);
        let mut rules: Vec<u32> =
            std::iter::successors(empties.last(), latest_daughter).filter_map(|it| it.rule).collect();
        rules.sort_unstable();
        let recurring = rules.chunk_by(PartialEq::eq).filter(|turns| turns.len() >= SELF_FEEDING_TURNS);
        excess.self_feeding = recurring.map(|turns| fault.tables.rules[turns[0] as usize].start).collect();
        fault
    }

    /// Runs each rule up to its first daughter.
    fn start_rules(&mut self) -> Result<(), Fault> {
        let tables = self.machine.tables().clone();
        for (rule, declaration) in (0..).zip(&tables.rules) {
            let cases = match declaration.prepared.and_then(|start| self.prepare(rule, start)) {
                Some(cases) => {
                    self.closure.prepared.push(rule);
                    cases
                }
                None if self.closure.empties.is_empty() => continue,
                None => try_rule(self.machine, rule, TrialStart::Written)?,
            };
            for case in cases {
                if let Progress::Waiting(image) = case {
                    self.closure.actives.push(Active { image, rule, daughters: Vec::new() });
                }
            }
        }
        Ok(())
    }

    /// Combines every empty category with every active rule once, in rounds.
    fn saturate(&mut self) -> Result<(), Fault> {
        let (mut old_empties, mut old_actives) = (0, 0);
        loop {
            let (empties, actives) = (self.closure.empties.len(), self.closure.actives.len());
            if (empties, actives) == (old_empties, old_actives) {
                return Ok(());
            }
            for empty in 0..empties {
                let first_untried = if empty < old_empties { old_actives } else { 0 };
                for active in first_untried..actives {
                    if !self.closure.empties[empty].subsumed {
                        self.combine(active, empty)?;
                    }
                }
            }
            (old_empties, old_actives) = (empties, actives);
        }
    }

    fn combine(&mut self, active: usize, empty: usize) -> Result<(), Fault> {
        let active = &self.closure.actives[active];
        let rule = active.rule;
        let daughters = [&active.daughters[..], &[empty as u32]].concat();
        let start = TrialStart::Daughter { stage: &active.image, daughter: &self.closure.empties[empty].image };
        for progress in try_rule(self.machine, rule, start)? {
            let daughters = daughters.clone();
            match progress {
                Progress::Waiting(image) => self.closure.actives.push(Active { image, rule, daughters }),
                Progress::Mother(image) => {
                    self.add_empty(Empty { image, rule: Some(rule), daughters, subsumed: false })?
                }
            }
        }
        if (self.closure.empties.len() + self.closure.actives.len()) * EDGES_PER_ITEM > self.machine.limits.edges {
            let outcome = self.machine.exceed::<()>(Limit::Edges);
            self.machine.checked(outcome)?;
        }
        Ok(())
    }

    fn add_empty(&mut self, empty: Empty) -> Result<(), Fault> {
        if let Some(structures) = &mut self.structures {
            let structure = Snapshot::of_image(self.machine, &empty.image)?;
            self.machine.charge(structure.size() * structures.len());
            let signature = self.machine.signature();
            if structures.iter().any(|known| known.subsumes(&structure, signature)) {
                return Ok(());
            }
            for (rival, known) in self.closure.empties.iter_mut().zip(&*structures) {
                rival.subsumed |= structure.subsumes(known, signature);
            }
            structures.push(structure);
        }
        self.closure.empties.push(empty);
        Ok(())
    }
}
