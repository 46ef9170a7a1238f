//! The mini-interpreter: deciding, edge by edge, what enters the chart.

use super::Debugger;
use super::edges::{ActionLine, CREATED, ShownEdge};
use crate::shell::{Interruption, Shell};
use ale_core::chart::{EdgeId, EdgeRecord};
use ale_core::machine::{EdgeEvent, Machine, Ruling};

/// How far the mini-interpreter goes without asking.
#[derive(Clone, Copy, PartialEq)]
enum Pace {
    Ask,
    /// To the first edge that starts at this position.
    GoTo(usize),
    Go,
}

/// The state of a parse that is being watched.
pub(super) struct MiniInterpreter {
    shell: Shell,
    /// It has a step for each edge that enters the chart.
    debugger: Option<Debugger>,
    pace: Pace,
}

impl MiniInterpreter {
    pub(super) fn new(shell: &Shell, debugger: Option<Debugger>) -> Self {
        Self { shell: shell.clone(), debugger, pace: Pace::Ask }
    }

    /// A break or the debugger can switch it in the middle of a parse.
    fn is_on(&self) -> bool {
        self.shell.settings.with(|settings| settings.interp)
    }

    fn asks(&self) -> bool {
        self.is_on() && self.pace == Pace::Ask
    }

    /// Gives the user a say in what the parser is about to do with an edge.
    pub(super) fn consider(
        &mut self,
        machine: &mut Machine,
        record: &EdgeRecord,
        event: EdgeEvent,
    ) -> Result<Ruling, Interruption> {
        match event {
            EdgeEvent::Proposed => {
                if let Some(debugger) = &self.debugger {
                    debugger.finish_edge(machine)?;
                }
                if self.pace == Pace::GoTo(record.left as usize) {
                    self.pace = Pace::Ask;
                }
                Ok(Ruling::Proceed)
            }
            EdgeEvent::SubsumedBy(_) | EdgeEvent::Subsumes(_) if !self.asks() => Ok(Ruling::Proceed),
            EdgeEvent::SubsumedBy(rival) => self.ask_about_subsumed(machine, record, rival),
            EdgeEvent::Subsumes(rival) => self.ask_about_retracting(machine, record, rival),
            EdgeEvent::Entering => self.ask_about_entering(machine, record),
        }
    }

    fn ask_about_entering(&mut self, machine: &mut Machine, record: &EdgeRecord) -> Result<Ruling, Interruption> {
        let edge = ShownEdge::incoming(machine, record)?;
        if self.is_on() {
            self.shell.console.say("\n");
        }
        if self.asks() {
            let line = ActionLine {
                heading: CREATED,
                note: "\n",
                actions: "add,noadd,go(-#),break,dtr-#,abort",
                default: "add",
            };
            match &*edge.act(&self.shell, machine, &line)? {
                "noadd" => return Ok(Ruling::Discard),
                "add" => {}
                go => {
                    self.pace = go.strip_prefix("go-").and_then(|left| left.parse().ok()).map_or(Pace::Go, Pace::GoTo)
                }
            }
        } else if self.is_on() {
            edge.show(&self.shell, CREATED);
        }
        if let Some(debugger) = &self.debugger {
            debugger.begin_edge(machine, &edge, record.placement.root)?;
        }
        Ok(Ruling::Proceed)
    }

    /// Asks whether to go on with an edge that `rival` subsumes.
    fn ask_about_subsumed(
        &mut self,
        machine: &mut Machine,
        record: &EdgeRecord,
        rival: EdgeId,
    ) -> Result<Ruling, Interruption> {
        let note = format!("is subsumed by an existing edge, index:{}.\n\n", rival.index().unwrap_or(0));
        let edge = ShownEdge::incoming(machine, record)?;
        let rival = ShownEdge::of_chart(machine, rival, 0)?;
        let line = ActionLine {
            heading: CREATED,
            note: &note,
            actions: "noadd,continue,break,dtr-#,existing,abort",
            default: "noadd",
        };
        while !rival.is_retracted(machine) {
            match &*edge.act(&self.shell, machine, &line)? {
                "existing" => rival.visit(&self.shell, machine)?,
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
    ) -> Result<Ruling, Interruption> {
        let edge = ShownEdge::incoming(machine, record)?;
        let rival = ShownEdge::of_chart(machine, rival, 0)?;
        let existing = ActionLine {
            heading: CREATED,
            note: "is subsumed by an incoming edge.\n\n",
            actions: "retract,continue,break,dtr-#,incoming,abort",
            default: "retract",
        };
        let incoming = ActionLine {
            heading: "Incoming edge: ",
            note: "",
            actions: "noadd,dtr-#,existing,abort",
            default: "existing",
        };
        loop {
            match &*rival.act(&self.shell, machine, &existing)? {
                "continue" => return Ok(Ruling::KeepBoth),
                "retract" => return Ok(Ruling::Proceed),
                _ => {}
            }
            if edge.act(&self.shell, machine, &incoming)? == "noadd" {
                return Ok(Ruling::Discard);
            }
        }
    }
}
