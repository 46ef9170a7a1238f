//! Showing edges, and walking down from them.

use super::signature::any;
use super::solve::Call;
use super::{Flow, Shell, Stop};
use ale_api::{Chart, Structure};
use ale_core::chart::{EdgeId, EdgeRecord};
use ale_core::machine::Machine;
use std::ops::Range;

/// An edge as the mini-interpreter shows it.
pub(super) struct Shown {
    /// `None` if it is yet to enter the chart.
    pub(super) id: Option<EdgeId>,
    pub(super) span: Range<usize>,
    pub(super) rule: String,
    daughters: Vec<EdgeId>,
    pub(super) structure: Structure,
}

pub(super) const CREATED: &str = "Edge created for category above: ";

impl Shown {
    /// An edge of the chart, or an empty category that stands at `position`.
    pub(super) fn of_chart(machine: &mut Machine, id: EdgeId, position: usize) -> Result<Self, Stop> {
        let mut chart = Chart::new(machine, &[]);
        let (structure, edge) = (chart.structure(id)?, chart.edge(id));
        let (span, source) = if edge.span.is_empty() { (position..position, "empty") } else { (edge.span, "lexicon") };
        Ok(Self { id: Some(id), span, rule: edge.rule.unwrap_or(source).into(), daughters: edge.daughters, structure })
    }

    pub(super) fn incoming(machine: &mut Machine, edge: &EdgeRecord) -> Result<Self, Stop> {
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
        if let Some(index) = self.id.and_then(EdgeId::index) {
            machine.chart_mut().retract(index);
        }
    }
}

impl Shell {
    fn string(&self, span: Range<usize>) -> String {
        self.words.get(span).unwrap_or_default().iter().flat_map(|word| [word, " "]).collect()
    }

    /// Shows an edge's structure, then `heading` and how it was made.
    pub(super) fn show_edge(&mut self, edge: &Shown, heading: &str) {
        self.show("\n\n", &edge.structure, 0);
        let index = edge
            .id
            .and_then(EdgeId::index)
            .filter(|_| heading == CREATED)
            .map(|index| format!("     index: {index}\n"));
        self.console.say(&format!(
            "\n{heading}\n{}      from: {} to: {}\n    string: {}\n      rule:  {}\n # of dtrs: {}\n",
            index.unwrap_or_default(),
            edge.span.start,
            edge.span.end,
            self.string(edge.span.clone()),
            edge.rule,
            edge.daughters.len(),
        ));
    }

    /// Shows an edge and an action line until the reply is one that the caller must act on, and gives that.
    ///
    /// `dtr-N`, `break` and `abort` are dealt with here. An empty reply is `default`, as is the end of the input.
    pub(super) fn act(
        &mut self,
        machine: &mut Machine,
        (edge, heading, note): (&Shown, &str, &str),
        actions: &str,
        default: &str,
    ) -> Result<String, Stop> {
        let mut is_on_screen = false;
        loop {
            if !std::mem::replace(&mut is_on_screen, true) {
                self.show_edge(edge, heading);
                self.console.say(note);
            }
            self.console.say(&format!("Action({actions})? \n"));
            let reply = self.console.reply("|: ")?.filter(|reply| !reply.is_empty()).unwrap_or_else(|| default.into());
            let (action, number) =
                reply.split_once('-').map_or((&*reply, None), |(a, n)| (a.trim(), Some(n.trim().parse::<usize>())));
            let is_offered = actions.split(',').any(|offered| offered.split(['-', '(']).next() == Some(action));
            match (action, number) {
                _ if !is_offered => {}
                ("abort", None) => return Err(Stop::Abort),
                ("break", None) => {
                    self.console.say("\n`continue.` or the end of the input goes back to the parse.\n\n");
                    self.aside(machine, Self::top_level)?;
                    is_on_screen = false;
                }
                ("dtr", Some(Ok(number))) if (1..=edge.daughters.len()).contains(&number) => {
                    is_on_screen = !self.visit_daughter(machine, edge, number)?;
                }
                ("dtr", _) => self.console.say(&format!("This edge has {} daughters.\n", edge.daughters.len())),
                ("go", Some(Ok(number))) => return Ok(format!("go-{number}")),
                (_, None) => return Ok(reply),
                _ => {}
            }
        }
    }

    /// Shows a daughter with its action line, unless it has been retracted. Tells whether it did.
    fn visit_daughter(&mut self, machine: &mut Machine, mother: &Shown, number: usize) -> Flow {
        let chart = Chart::new(machine, &[]);
        let before: usize = mother.daughters[..number - 1].iter().map(|&sister| chart.edge(sister).span.len()).sum();
        let daughter = Shown::of_chart(machine, mother.daughters[number - 1], mother.span.start + before)?;
        if daughter.is_retracted(machine) {
            self.console.say("That daughter has been retracted.\n");
            return Ok(false);
        }
        let actions = if daughter.span.is_empty() { "dtr-#,parent,abort" } else { "retract,dtr-#,parent,abort" };
        if self.act(machine, (&daughter, &format!("Daughter number {number}"), ""), actions, "parent")? == "retract" {
            daughter.retract(machine);
        }
        Ok(true)
    }

    /// Shows an edge of the chart with its action line.
    pub(super) fn visit_edge(&mut self, machine: &mut Machine, edge: &Shown) -> Result<(), Stop> {
        if self.act(machine, (edge, CREATED, ""), "retract,dtr-#,continue,abort", "continue")? == "retract" {
            edge.retract(machine);
        }
        Ok(())
    }

    /// Shows an edge of the latest chart, if it is still there, with an action line if the mini-interpreter is on.
    fn inspect(&mut self, id: EdgeId, gap: &str) -> Flow {
        self.with_chart(|shell, chart| {
            if !chart.edges().any(|edge| edge == id) {
                return Ok(false);
            }
            let edge = Shown::of_chart(chart.machine, id, 0)?;
            shell.console.say(gap);
            if shell.interp {
                shell.visit_edge(chart.machine, &edge)?
            } else {
                shell.show_edge(&edge, CREATED)
            }
            Ok(true)
        })
    }

    pub(super) fn edges_between(&mut self, call: &Call) -> Flow {
        let span = call.number(0)?..call.number(1)?;
        let edges: Vec<EdgeId> =
            self.with_chart(|_, chart| Ok(chart.edges().rev().filter(|&id| chart.edge(id).span == span).collect()))?;
        if span.is_empty() || span.end > self.words.len() {
            return Err(Stop::Error(format!(
                "expected two positions from 0 to {}, the lower one first",
                self.words.len()
            )));
        }
        self.console.say(&format!("\nCOMPLETED CATEGORIES SPANNING: {}\n", self.string(span)));
        any(edges, |id| Ok(self.inspect(id, "\n")? && !self.interp && self.offer(call, "\n")?))
    }

    pub(super) fn edge_numbered(&mut self, call: &Call) -> Flow {
        let index = call.number(0)?;
        let found = self.with_chart(|_, chart| {
            Ok(chart.edges().find(|id| id.index() == Some(index)).map(|id| (id, chart.edge(id).span)))
        })?;
        let Some((id, span)) = found else { return Ok(false) };
        self.console.say(&format!("\nCOMPLETED CATEGORY SPANNING: {}\n", self.string(span)));
        Ok(self.inspect(id, "")? && self.proceed(call)?)
    }

    pub(super) fn empties(&mut self, call: &Call) -> Flow {
        let (grammar, mut machine) = (self.grammar.clone(), self.machine());
        let empties =
            (0..).zip(&grammar.tables().closure(self.subsumption).empties).filter(|(_, empty)| !empty.subsumed);
        any(empties, |(index, _)| {
            machine.reset();
            let empty = Shown::of_chart(&mut machine, EdgeId::of_empty(index), 0)?;
            if self.interp {
                let heading = format!("EMPTY CATEGORY: e{index}");
                return self
                    .act(&mut machine, (&empty, &heading, ""), "dtr-#,continue,abort", "continue")
                    .map(|_| false);
            }
            self.show("\nEMPTY CATEGORY: \n", &empty.structure, 4);
            self.offer(call, "\n\n")
        })
    }
}
