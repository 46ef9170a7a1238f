//! The mini-interpreter: deciding, edge by edge, what enters the chart.

use super::edges::{CREATED, Shown};
use super::{Shell, Stop};
use ale_core::chart::{EdgeId, EdgeRecord};
use ale_core::machine::{EdgeEvent, Machine, Ruling};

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

    /// Gives the user a say in what the parser is about to do with an edge.
    pub(super) fn consider(
        &mut self,
        machine: &mut Machine,
        record: &EdgeRecord,
        event: EdgeEvent,
    ) -> Result<Ruling, Stop> {
        match event {
            EdgeEvent::Proposed => {
                self.finish_edge(machine)?;
                if self.watch.as_ref().is_some_and(|watch| watch.pace == Pace::GoTo(record.left as usize)) {
                    self.set_pace(Pace::Ask);
                }
                Ok(Ruling::Proceed)
            }
            EdgeEvent::SubsumedBy(_) | EdgeEvent::Subsumes(_) if !self.asks() => Ok(Ruling::Proceed),
            EdgeEvent::SubsumedBy(rival) => self.ask_about_subsumed(machine, record, rival),
            EdgeEvent::Subsumes(rival) => self.ask_about_retracting(machine, record, rival),
            EdgeEvent::Entering => self.ask_about_entering(machine, record),
        }
    }

    fn ask_about_entering(&mut self, machine: &mut Machine, record: &EdgeRecord) -> Result<Ruling, Stop> {
        let edge = Shown::incoming(machine, record)?;
        self.console.say(if self.interp { "\n" } else { "" });
        if self.asks() {
            match &*self.act(machine, (&edge, CREATED, "\n"), "add,noadd,go(-#),break,dtr-#,abort", "add")? {
                "noadd" => return Ok(Ruling::Discard),
                "add" => {}
                go => self
                    .set_pace(go.strip_prefix("go-").and_then(|left| left.parse().ok()).map_or(Pace::Go, Pace::GoTo)),
            }
        } else if self.interp {
            self.show_edge(&edge, CREATED);
        }
        self.begin_edge(machine, &edge, record.placement.root)?;
        Ok(Ruling::Proceed)
    }

    /// Asks whether to go on with an edge that `rival` subsumes.
    fn ask_about_subsumed(
        &mut self,
        machine: &mut Machine,
        record: &EdgeRecord,
        rival: EdgeId,
    ) -> Result<Ruling, Stop> {
        let note = format!("is subsumed by an existing edge, index:{}.\n\n", rival.index().unwrap_or(0));
        let (edge, rival) = (Shown::incoming(machine, record)?, Shown::of_chart(machine, rival, 0)?);
        while !rival.is_retracted(machine) {
            match &*self.act(machine, (&edge, CREATED, &note), "noadd,continue,break,dtr-#,existing,abort", "noadd")? {
                "existing" => self.visit_edge(machine, &rival)?,
                "continue" => break,
                _ => return Ok(Ruling::Discard),
            }
        }
        Ok(Ruling::KeepBoth)
    }

    /// Asks whether to retract a rival that the edge subsumes.
    fn ask_about_retracting(
        &mut self,
        machine: &mut Machine,
        record: &EdgeRecord,
        rival: EdgeId,
    ) -> Result<Ruling, Stop> {
        let (edge, rival) = (Shown::incoming(machine, record)?, Shown::of_chart(machine, rival, 0)?);
        let existing = (&rival, CREATED, "is subsumed by an incoming edge.\n\n");
        let incoming = (&edge, "Incoming edge: ", "");
        loop {
            match &*self.act(machine, existing, "retract,continue,break,dtr-#,incoming,abort", "retract")? {
                "continue" => return Ok(Ruling::KeepBoth),
                "retract" => return Ok(Ruling::Proceed),
                _ => {}
            }
            if self.act(machine, incoming, "noadd,dtr-#,existing,abort", "existing")? == "noadd" {
                return Ok(Ruling::Discard);
            }
        }
    }
}
