//! The mini-interpreter: deciding, edge by edge, what enters the chart.

use super::edges::{CREATED, Shown};
use super::{Flow, Shell, Stop};
use crate::chart::{Chart, EdgeId, Record};
use crate::machine::Machine;

/// How far the mini-interpreter goes without asking.
#[derive(Clone, Copy, Default, PartialEq)]
enum Pace {
    #[default]
    Ask,
    /// To the first edge that starts at this position.
    GoTo(usize),
    Go,
}

/// The state of a parse that is being watched.
#[derive(Default)]
pub(super) struct Watch {
    pace: Pace,
}

impl Shell {
    fn asks(&self) -> bool {
        self.interp && self.watch.as_ref().is_some_and(|watch| watch.pace == Pace::Ask)
    }

    fn set_pace(&mut self, pace: Pace) {
        self.watch.iter_mut().for_each(|watch| watch.pace = pace);
    }

    /// Whether an edge is to enter the chart.
    pub(super) fn consider(&mut self, machine: &mut Machine, record: &Record) -> Flow {
        self.finish_edge(machine)?;
        let edge = Shown::incoming(machine, record)?;
        if self.watch.as_ref().is_some_and(|watch| watch.pace == Pace::GoTo(edge.span.start)) {
            self.set_pace(Pace::Ask);
        }
        if machine.parser.subsumption && !self.survives_rivals(machine, &edge)? {
            return Ok(false);
        }
        self.console.say(if self.interp { "\n" } else { "" });
        if self.asks() {
            match &*self.act(machine, (&edge, CREATED, "\n"), "add,noadd,go(-#),break,dtr-#,abort", "add")? {
                "noadd" => return Ok(false),
                "add" => {}
                go => self
                    .set_pace(go.strip_prefix("go-").and_then(|left| left.parse().ok()).map_or(Pace::Go, Pace::GoTo)),
            }
        } else if self.interp {
            self.show_edge(&edge, CREATED);
        }
        self.begin_edge(machine, &edge, record.root).map(|()| true)
    }

    /// Edge subsumption, as the parser does it but with the user's say: whether `edge` is still to be added.
    fn survives_rivals(&mut self, machine: &mut Machine, edge: &Shown) -> Flow {
        let chart = Chart { machine, words: &[] };
        let rivals: Vec<EdgeId> = chart.edges().rev().filter(|&id| chart.edge(id).span == edge.span).collect();
        for id in rivals {
            let rival = Shown::of_chart(machine, id, 0)?;
            let survives = if rival.structure.subsumes(&edge.structure) {
                self.asks() && self.keeps_subsumed(machine, edge, &rival)?
            } else {
                !edge.structure.subsumes(&rival.structure) || self.replaces(machine, edge, &rival)?
            };
            if !survives {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Asks whether to go on with an edge that `rival` subsumes.
    fn keeps_subsumed(&mut self, machine: &mut Machine, edge: &Shown, rival: &Shown) -> Flow {
        let index = rival.id.and_then(EdgeId::index).unwrap_or(0);
        let note = format!("is subsumed by an existing edge, index:{index}.\n\n");
        while !rival.is_retracted(machine) {
            match &*self.act(machine, (edge, CREATED, &note), "noadd,continue,break,dtr-#,existing,abort", "noadd")? {
                "existing" => self.visit_edge(machine, rival)?,
                action => return Ok(action == "continue"),
            }
        }
        Ok(true)
    }

    /// Retracts a rival that `edge` subsumes, unless the user objects. Tells whether `edge` is still to be added.
    fn replaces(&mut self, machine: &mut Machine, edge: &Shown, rival: &Shown) -> Result<bool, Stop> {
        let shown = (rival, CREATED, "is subsumed by an incoming edge.\n\n");
        while self.asks() {
            match &*self.act(machine, shown, "retract,continue,break,dtr-#,incoming,abort", "retract")? {
                "continue" => return Ok(true),
                "retract" => break,
                _ if self.act(machine, (edge, "Incoming edge: ", ""), "noadd,dtr-#,existing,abort", "existing")?
                    == "noadd" =>
                {
                    return Ok(false);
                }
                _ => {}
            }
        }
        rival.retract(machine);
        Ok(true)
    }
}
