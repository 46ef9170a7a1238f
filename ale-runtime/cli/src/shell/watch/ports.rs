//! The debugger's ports, and the responses at them.

use super::{ShownEdge, aside};
use crate::shell::state::Shared;
use crate::shell::{Interruption, Shell};
use ale_api::grammar::NO_SOURCE;
use ale_api::{Description, Grammar, Structure};
use ale_core::machine::{Fault, Machine};
use ale_core::store::{Cell, Cells, Ref, Value};
use ale_syntax::Span;
use ale_tools::debug::{Detail, Motion, PORTS, Port, Step, Trace};
use ale_tools::observe::{Line, is_waking_site, pass_waking};

/// A run's number shares an integer with the number of choice points at its start, which has the lower bits.
const LEVEL_BITS: u32 = 28;

/// Something that the user can type at a port.
struct PortResponse {
    key: &'static str,
    help: &'static str,
    /// The ports that take it.
    ports: &'static [Port],
}

const RESPONSES: [PortResponse; 13] = [
    PortResponse { key: "c", help: "creep to the next port (or just Enter)", ports: &PORTS },
    PortResponse { key: "s", help: "skip to the end of this step", ports: &[Port::Call, Port::Redo] },
    PortResponse { key: "n", help: "go to the first port on another line", ports: &PORTS },
    PortResponse { key: "l", help: "leap to the next breakpoint", ports: &PORTS },
    PortResponse { key: "f", help: "make this step fail", ports: &[Port::Call, Port::Exit, Port::Redo] },
    PortResponse { key: "r", help: "retry this step", ports: &[Port::Fail] },
    PortResponse { key: "+", help: "set a breakpoint on this line", ports: &PORTS },
    PortResponse { key: "-", help: "clear the breakpoint on this line", ports: &PORTS },
    PortResponse { key: "d", help: "display the current structure", ports: &PORTS },
    PortResponse { key: "i", help: "turn the mini-interpreter on or off", ports: &PORTS },
    PortResponse { key: "@", help: "run a query, as in `@ edge(0,1)`", ports: &PORTS },
    PortResponse { key: "a", help: "abort", ports: &PORTS },
    PortResponse { key: "h", help: "show this list (or ?)", ports: &PORTS },
];

/// Control at a port.
struct PortVisit<'a> {
    port: Port,
    step: &'a Step,
    run: u64,
    values: &'a [Ref],
    /// Whether the step is in a clause, and so can be made to fail or be retried.
    is_steerable: bool,
}

fn elements(machine: &Machine, list: Ref) -> Vec<Ref> {
    let pair = |at: Ref| if let Value::Pair(pair) = machine.value(at) { Some(pair) } else { None };
    let pairs = std::iter::successors(pair(list), |cell| pair(cell.slot(1)));
    pairs.take(machine.top().index()).map(|cell| cell.slot(0)).collect()
}

/// The debugging of one command. Its clones share their progress.
#[derive(Clone)]
pub(crate) struct Debugger {
    shell: Shell,
    trace: Shared<Trace>,
    /// Whether queries at a port are to see the chart of the machine that waits.
    is_parsing: bool,
}

impl Debugger {
    /// A debugger for one command, on a copy of the shell's grammar with ports.
    pub(crate) fn new(shell: &Shell) -> Self {
        if !shell.grammar().archive().has_source() {
            shell.console.say(&format!("\nnote: {NO_SOURCE}, so steps show only their lines, and entries have none\n"));
        }
        Self { shell: shell.clone(), trace: Shared::new(Trace::new(&shell.grammar())), is_parsing: false }
    }

    /// The same debugger, for a machine that has a chart.
    pub(super) fn for_parse(&self) -> Self {
        Self { is_parsing: true, ..self.clone() }
    }

    /// The grammar with ports.
    pub(crate) fn grammar(&self) -> Grammar {
        self.trace.with(|trace| trace.grammar.clone())
    }

    /// Installs `description` with ports. One from the grammar's files has a subject and is a step.
    pub(crate) fn install(
        &self,
        machine: &mut Machine,
        description: &Description,
        source: Option<(&str, Step)>,
    ) -> Result<(), Fault> {
        ale_eval::install(machine, &self.trace.with(|trace| trace.with_ports(description, source)))
    }

    /// Does `work` as a step that is in no clause.
    pub(crate) fn phase(
        &self,
        machine: &mut Machine,
        step: &Step,
        work: impl FnOnce(&mut Machine) -> Result<(), Interruption>,
    ) -> Result<(), Interruption> {
        let visit = PortVisit {
            port: Port::Call,
            step,
            run: self.trace.with(Trace::new_run),
            values: &[],
            is_steerable: false,
        };
        self.visit(machine, &visit)?;
        work(machine)?;
        self.visit(machine, &PortVisit { port: Port::Exit, ..visit }).map(drop)
    }

    /// Whether the present motion ends at this port of the step that was written at `span`.
    fn arrives(&self, port: Port, run: u64, span: Span) -> bool {
        self.trace.with(|trace| {
            self.shell.settings.with(|settings| trace.arrives(port, run, trace.places.line(span), &settings.controls))
        })
    }

    /// Passes through a site of the grammar with ports. Tells whether its goal succeeds.
    pub(super) fn pass(&self, machine: &mut Machine, site: usize, args: &[Ref]) -> Result<bool, Interruption> {
        if is_waking_site(site) {
            return Ok(pass_waking(machine, site, args).is_some());
        }
        let Some(&port) = PORTS.get(site) else {
            let run = self.trace.with(Trace::new_run);
            let token = machine.int((run << LEVEL_BITS | machine.choice_count() as u64) as i64);
            return Ok(machine.unify(args[0], token).is_some());
        };
        let (Value::Int(step), Value::Int(token)) = (machine.value(args[0]), machine.value(args[1])) else {
            return Ok(true);
        };
        let run = token as u64 >> LEVEL_BITS;
        if !self.arrives(port, run, self.trace.with(|trace| trace.steps[step as usize].span)) {
            return Ok(port != Port::Fail);
        }
        let step = self.trace.with(|trace| trace.steps[step as usize].clone());
        let values = elements(machine, args[2]);
        let is_diverted =
            self.visit(machine, &PortVisit { port, step: &step, run, values: &values, is_steerable: true })?;
        if is_diverted && port != Port::Fail {
            // The oldest choice point of the run is that of its fail port.
            let level = machine.build([Cell::count((token as u32 & ((1 << LEVEL_BITS) - 1)) + 1)]);
            machine.cut(level);
        }
        Ok(is_diverted == (port == Port::Fail))
    }

    /// What a step's last value adds to its text.
    fn detail(&self, machine: &Machine, visit: &PortVisit) -> Option<String> {
        let value = *visit.values.last()?;
        match (visit.step.detail, machine.value(value)) {
            (Detail::Spelling, Value::Var(_)) => Some(" output".into()),
            (Detail::Spelling, _) => {
                let text = |character| ale_api::text::term_text(machine, &self.shell.grammar(), character, false);
                Some(elements(machine, value).into_iter().map(text).fold(" ".to_owned(), |word, c| word + &c))
            }
            (Detail::Entry, Value::Int(entry)) => Some(format!(", {}", machine.tables().lexicon.word_of(entry as u32))),
            (Detail::Edge, _) => {
                let mut edges = machine.chart().edges().iter().enumerate().rev();
                let found = edges
                    .find(|(_, edge)| machine.follow(edge.placement.root).address == machine.follow(value).address);
                Some(found.map_or(" with empty category".into(), |(index, edge)| {
                    let span = edge.left as usize..edge.right as usize;
                    format!(" with edge {index}: {}", self.shell.latest.with(|latest| latest.words[span].join(" ")))
                }))
            }
            _ => None,
        }
    }

    fn set_motion(&self, motion: Motion) {
        self.trace.with(|trace| trace.motion = motion);
    }

    /// Shows a port if the present motion ends there. True if the user wants to fail, or at a fail port to retry.
    fn visit(&self, machine: &mut Machine, visit: &PortVisit) -> Result<bool, Interruption> {
        let &PortVisit { port, step, run, .. } = visit;
        if !self.arrives(port, run, step.span) {
            return Ok(false);
        } else if self.shell.canceller.take() {
            return Err(Interruption::Abort);
        }
        let console = &self.shell.console;
        console.start_line();
        let line = self.show_line(step.span);
        let motion = self.trace.with(|trace| std::mem::replace(&mut trace.motion, Motion::Creep));
        let controls = self.shell.settings.with(|settings| settings.controls.clone());
        let name = if port == Port::Fail && step.is_loop { "Finished".into() } else { format!("{port:?}") };
        let prompt = format!("{name}: {}{}? ", step.text, self.detail(machine, visit).unwrap_or_default());
        if motion == (Motion::Skip { run, automatic: true }) {
            console.say(&format!("{prompt}<auto-skipped>\n"));
        } else if matches!(port, Port::Call | Port::Redo) && controls.skipped.contains(&step.kind) {
            console.say(&format!("{prompt}<auto-skip>\n"));
            self.set_motion(Motion::Skip { run, automatic: true });
        } else if controls.unleashed.contains(&step.kind) {
            console.say(&format!("{}\n", prompt.trim_end_matches("? ")));
        } else {
            return self.respond(machine, visit, line, &prompt);
        }
        Ok(false)
    }

    /// The line on which `span` starts, which is shown unless it was the last to be.
    fn show_line(&self, span: Span) -> Option<Line> {
        self.trace.with(|trace| {
            let line = trace.places.line(span)?;
            if trace.line.replace(line) != Some(line) {
                self.shell.console.say(&format!("  {}\n", trace.places.show(line)));
            }
            Some(line)
        })
    }

    /// Takes responses until one moves on.
    fn respond(
        &self,
        machine: &mut Machine,
        visit: &PortVisit,
        line: Option<Line>,
        prompt: &str,
    ) -> Result<bool, Interruption> {
        let is_offered = |PortResponse { key, ports, .. }: &&PortResponse| {
            ports.contains(&visit.port) && (visit.is_steerable || !matches!(*key, "f" | "r"))
        };
        loop {
            let Some(reply) = self.shell.console.reply(prompt)? else {
                self.set_motion(Motion::Off);
                return Ok(false);
            };
            let key = if reply.starts_with('@') {
                "@"
            } else if reply.is_empty() {
                "c"
            } else {
                &reply
            };
            let motion = match RESPONSES
                .iter()
                .filter(is_offered)
                .map(|response| response.key)
                .find(|&offered| offered == key)
            {
                Some("c") => Motion::Creep,
                Some("s") => Motion::Skip { run: visit.run, automatic: false },
                Some("n") => Motion::Leave(line),
                Some("l") => Motion::Leap,
                Some("f" | "r") => return Ok(true),
                Some("a") => return Err(Interruption::Abort),
                Some("@") => {
                    aside(&self.shell, self.is_parsing.then_some(&mut *machine), |shell| shell.answer(&reply[1..]))?;
                    continue;
                }
                Some(key @ ("+" | "-" | "d" | "i")) => {
                    self.inform(machine, key, visit, line)?;
                    continue;
                }
                _ => {
                    let lines = RESPONSES
                        .iter()
                        .filter(is_offered)
                        .map(|PortResponse { key, help, .. }| format!("    {key}  {help}\n"));
                    self.shell.console.say(&lines.collect::<String>());
                    continue;
                }
            };
            self.set_motion(motion);
            return Ok(false);
        }
    }

    /// Carries out a response that stays at the port.
    fn inform(
        &self,
        machine: &mut Machine,
        key: &str,
        visit: &PortVisit,
        line: Option<Line>,
    ) -> Result<(), Interruption> {
        let details = usize::from(matches!(visit.step.detail, Detail::Spelling | Detail::Entry));
        let shown = &visit.values[..visit.values.len() - details];
        let message = match (key, line) {
            ("d", _) if shown.is_empty() => "This step has no structure of its own.".into(),
            ("d", _) => {
                self.shell.show("\n", &Structure::take(machine, shown)?, 0);
                String::new()
            }
            ("i", _) => self.shell.settings.with(|settings| {
                settings.interp = !settings.interp;
                format!("interpreter is {}", if settings.interp { "active" } else { "inactive" })
            }),
            (_, None) => "This step is on no line of the grammar.".into(),
            (_, Some(line)) => self.set_breakpoint(line, key == "+"),
        };
        self.shell.console.say(&(message + "\n"));
        Ok(())
    }

    /// Sets or clears a breakpoint, and says what has happened.
    fn set_breakpoint(&self, line: Line, is_on: bool) -> String {
        let number = line.number;
        self.shell.settings.with(|settings| {
            let breakpoints = &mut settings.controls.breakpoints;
            if is_on {
                breakpoints.push(line);
                format!("Breakpoint set on line {number}.")
            } else if breakpoints.contains(&line) {
                breakpoints.retain(|&other| other != line);
                format!("Breakpoint cleared on line {number}.")
            } else {
                format!("Line {number} has no breakpoint.")
            }
        })
    }

    fn visit_closure(&self, machine: &mut Machine, port: Port, run: u64, root: Ref) -> Result<(), Interruption> {
        let step =
            Step { is_loop: true, ..Step::new("rule", "close chart edge under rule application", Span::default()) };
        self.visit(machine, &PortVisit { port, step: &step, run, values: &[root], is_steerable: false }).map(drop)
    }

    /// Starts the step of trying every rule on an edge that is about to be added.
    pub(super) fn begin_edge(&self, machine: &mut Machine, edge: &ShownEdge, root: Ref) -> Result<(), Interruption> {
        let run = self.trace.with(Trace::new_run);
        self.trace.with(|trace| trace.closing = Some(run));
        if self.trace.with(|trace| trace.motion) == Motion::Creep {
            let number = machine.chart().edges().len();
            let ShownEdge { span, rule, .. } = edge;
            self.shell
                .console
                .say(&format!("Edge added: Number:{number}, Left:{}, Right:{}, Rule:{rule}\n", span.start, span.end));
        }
        self.visit_closure(machine, Port::Call, run, root)
    }

    /// Ends that step, if one is open.
    pub(super) fn finish_edge(&self, machine: &mut Machine) -> Result<(), Interruption> {
        match (self.trace.with(|trace| trace.closing.take()), machine.chart().edges().last()) {
            (Some(run), Some(edge)) => self.visit_closure(machine, Port::Fail, run, edge.placement.root),
            _ => Ok(()),
        }
    }
}
