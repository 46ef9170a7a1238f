//! Which edges enter the chart, given edge subsumption and whoever is watching.

use crate::snapshot::Snapshot;
use ale_core::chart::{EdgeId, EdgeRecord};
use ale_core::machine::{EdgeEvent, Fault, Machine, Ruling};
use ale_core::parser::fill_chart;

/// Fills the machine's chart. Each word must have an entry.
pub fn parse(machine: &mut Machine, words: &[impl AsRef<str>]) -> Result<(), Fault> {
    machine.reset();
    let is_watched = machine.host.extension.as_ref().is_some_and(|extension| extension.watches_edges());
    if !is_watched && !machine.chart().subsumption {
        return fill_chart(machine, words, None);
    }
    let mut admission = Admission { is_watched, left: 0, rivals: Vec::new() };
    let outcome = fill_chart(machine, words, Some(&mut |machine, edge| admission.admits(machine, edge)));
    admission.forget_rivals(machine);
    outcome
}

/// An edge that a later one may subsume, or be subsumed by.
struct Rival {
    index: usize,
    structure: Snapshot,
}

struct Admission {
    is_watched: bool,
    /// The word at which the rivals start.
    left: u32,
    rivals: Vec<Rival>,
}

impl Admission {
    fn forget_rivals(&mut self, machine: &mut Machine) {
        for rival in self.rivals.drain(..) {
            machine.release(rival.structure.image().bytes());
        }
    }

    fn ask(&self, machine: &mut Machine, edge: &EdgeRecord, event: EdgeEvent) -> Result<Ruling, Fault> {
        if !self.is_watched {
            return Ok(Ruling::Proceed);
        }
        let ruling = machine.with_extension(|extension, machine| extension.rule_on_edge(machine, edge, event));
        ruling.unwrap_or(Ok(Ruling::Proceed))
    }

    fn admits(&mut self, machine: &mut Machine, edge: &EdgeRecord) -> Result<bool, Fault> {
        if self.ask(machine, edge, EdgeEvent::Proposed)? == Ruling::Discard {
            return Ok(false);
        }
        if !machine.chart().subsumption {
            return Ok(self.ask(machine, edge, EdgeEvent::Entering)? != Ruling::Discard);
        }
        if std::mem::replace(&mut self.left, edge.left) != edge.left {
            self.forget_rivals(machine);
        }
        let structure = Snapshot::take(machine, &[edge.placement.root])?;
        if !self.survives_rivals(machine, edge, &structure)?
            || self.ask(machine, edge, EdgeEvent::Entering)? == Ruling::Discard
        {
            return Ok(false);
        }
        machine.hold(structure.image().bytes());
        self.rivals.push(Rival { index: machine.chart().edges().len(), structure });
        Ok(true)
    }

    /// Compares an edge with those of its span, the newest first, until one subsumes it. Those that it subsumes go.
    fn survives_rivals(&self, machine: &mut Machine, edge: &EdgeRecord, structure: &Snapshot) -> Result<bool, Fault> {
        for Rival { index, structure: known } in self.rivals.iter().rev() {
            let rival = &machine.chart().edges()[*index];
            if rival.right != edge.right || rival.retracted {
                continue;
            }
            machine.charge(known.size());
            let id = EdgeId::of_edge(*index as u32);
            if known.subsumes(structure, machine.signature()) {
                if self.ask(machine, edge, EdgeEvent::SubsumedBy(id))? != Ruling::KeepBoth {
                    return Ok(false);
                }
            } else if structure.subsumes(known, machine.signature()) {
                match self.ask(machine, edge, EdgeEvent::Subsumes(id))? {
                    Ruling::Proceed => machine.chart_mut().edge_mut(id).retracted = true,
                    Ruling::KeepBoth => {}
                    Ruling::Discard => return Ok(false),
                }
            }
        }
        Ok(true)
    }
}
