//! Showing edges, and walking down from them.

use super::aside;
use crate::shell::{Interruption, Shell};
use ale_api::{Chart, Structure};
use ale_core::chart::{EdgeId, EdgeRecord};
use ale_core::machine::Machine;
use std::ops::Range;

/// An edge as the mini-interpreter shows it.
pub(crate) struct ShownEdge {
    /// `None` if it is yet to enter the chart.
    id: Option<EdgeId>,
    pub(super) span: Range<usize>,
    pub(super) rule: String,
    daughters: Vec<EdgeId>,
    pub(crate) structure: Structure,
}

pub(crate) const CREATED: &str = "Edge created for category above: ";

/// What is said about an edge, and the replies that are on offer.
pub(super) struct ActionLine<'a> {
    pub(super) heading: &'a str,
    /// What follows the edge.
    pub(super) note: &'a str,
    pub(super) actions: &'a str,
    /// What an empty reply means, as does the end of the input.
    pub(super) default: &'a str,
}

impl ShownEdge {
    /// An edge of the chart, or an empty category that stands at `position`.
    pub(crate) fn of_chart(machine: &mut Machine, id: EdgeId, position: usize) -> Result<Self, Interruption> {
        let mut chart = Chart::new(machine, &[]);
        let structure = chart.structure(id)?;
        let edge = chart.edge(id);
        let (span, source) = if edge.span.is_empty() { (position..position, "empty") } else { (edge.span, "lexicon") };
        Ok(Self { id: Some(id), span, rule: edge.rule.unwrap_or(source).into(), daughters: edge.daughters, structure })
    }

    pub(super) fn incoming(machine: &mut Machine, edge: &EdgeRecord) -> Result<Self, Interruption> {
        Ok(Self {
            id: None,
            span: edge.left as usize..edge.right as usize,
            rule: edge.rule.map_or("lexicon", |rule| &machine.tables().rules[rule as usize].name).into(),
            daughters: machine.chart().daughters_of(edge).to_vec(),
            structure: Structure::take(machine, &[edge.placement.root])?,
        })
    }

    pub(super) fn is_retracted(&self, machine: &Machine) -> bool {
        self.id.and_then(EdgeId::index).is_some_and(|index| machine.chart().edges()[index].retracted)
    }

    /// Takes it out of the chart, if it is in it.
    pub(super) fn retract(&self, machine: &mut Machine) {
        if let Some(id) = self.id.filter(|id| id.index().is_some()) {
            machine.chart_mut().edge_mut(id).retracted = true;
        }
    }

    /// Shows its structure, then `heading` and how it was made.
    pub(crate) fn show(&self, shell: &Shell, heading: &str) {
        shell.show("\n\n", &self.structure, 0);
        let index = match self.id.and_then(EdgeId::index) {
            Some(index) if heading == CREATED => format!("     index: {index}\n"),
            _ => String::new(),
        };
        shell.console.say(&format!(
            "\n{heading}\n{index}      from: {} to: {}\n    string: {}\n      rule:  {}\n # of dtrs: {}\n",
            self.span.start,
            self.span.end,
            shell.latest.string(self.span.clone()),
            self.rule,
            self.daughters.len(),
        ));
    }

    /// Shows it with an action line until the reply is one that the caller must act on, and gives that.
    ///
    /// `dtr-N`, `break` and `abort` are dealt with here.
    pub(super) fn act(&self, shell: &Shell, machine: &mut Machine, line: &ActionLine) -> Result<String, Interruption> {
        let mut is_on_screen = false;
        loop {
            if !is_on_screen {
                self.show(shell, line.heading);
                shell.console.say(line.note);
                is_on_screen = true;
            }
            shell.console.say(&format!("Action({})? \n", line.actions));
            let reply = shell.console.reply("|: ")?.filter(|reply| !reply.is_empty());
            let reply = reply.unwrap_or_else(|| line.default.into());
            let (action, number) = match reply.split_once('-') {
                Some((action, number)) => (action.trim(), Some(number.trim().parse::<usize>())),
                None => (&*reply, None),
            };
            let is_offered = line.actions.split(',').any(|offered| offered.split(['-', '(']).next() == Some(action));
            match (action, number) {
                _ if !is_offered => {}
                ("abort", None) => return Err(Interruption::Abort),
                ("break", None) => {
                    shell.console.say("\n`continue.` or the end of the input goes back to the parse.\n\n");
                    aside(shell, Some(machine), Shell::top_level)?;
                    is_on_screen = false;
                }
                ("dtr", Some(Ok(number))) if (1..=self.daughters.len()).contains(&number) => {
                    is_on_screen = !self.visit_daughter(shell, machine, number)?;
                }
                ("dtr", _) => shell.console.say(&format!("This edge has {} daughters.\n", self.daughters.len())),
                ("go", Some(Ok(number))) => return Ok(format!("go-{number}")),
                (_, None) => return Ok(reply),
                _ => {}
            }
        }
    }

    /// Shows a daughter with its action line, unless it has been retracted. Tells whether it did.
    fn visit_daughter(&self, shell: &Shell, machine: &mut Machine, number: usize) -> Result<bool, Interruption> {
        let chart = Chart::new(machine, &[]);
        let before: usize = self.daughters[..number - 1].iter().map(|&sister| chart.edge(sister).span.len()).sum();
        let daughter = Self::of_chart(machine, self.daughters[number - 1], self.span.start + before)?;
        if daughter.is_retracted(machine) {
            shell.console.say("That daughter has been retracted.\n");
            return Ok(false);
        }
        let actions = if daughter.span.is_empty() { "dtr-#,parent,abort" } else { "retract,dtr-#,parent,abort" };
        let line = ActionLine { heading: &format!("Daughter number {number}"), note: "", actions, default: "parent" };
        if daughter.act(shell, machine, &line)? == "retract" {
            daughter.retract(machine);
        }
        Ok(true)
    }

    /// Shows an edge of the chart with its action line.
    pub(crate) fn visit(&self, shell: &Shell, machine: &mut Machine) -> Result<(), Interruption> {
        let line =
            ActionLine { heading: CREATED, note: "", actions: "retract,dtr-#,continue,abort", default: "continue" };
        if self.act(shell, machine, &line)? == "retract" {
            self.retract(machine);
        }
        Ok(())
    }

    /// Shows an empty category with its action line.
    pub(crate) fn visit_empty(&self, shell: &Shell, machine: &mut Machine, heading: &str) -> Result<(), Interruption> {
        let line = ActionLine { heading, note: "", actions: "dtr-#,continue,abort", default: "continue" };
        self.act(shell, machine, &line).map(drop)
    }
}
