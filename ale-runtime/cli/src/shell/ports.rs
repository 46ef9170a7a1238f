//! The debugger's ports, and the responses at them.

use super::edges::Shown;
use super::{Flow, Shell, Stop};
use ale_api::Structure;
use ale_core::machine::Machine;
use ale_core::store::{Cell, Cells, Ref, Value};
use ale_syntax::Span;
use ale_tools::debug::{Detail, Motion, PORTS, Port, Step};
use ale_tools::observe::Line;

/// A run's number shares an integer with the number of choice points at its start, which has the lower bits.
const LEVEL_BITS: u32 = 28;

/// The responses, and the ports that take each.
const RESPONSES: [(&str, &str, &[Port]); 13] = [
    ("c", "creep to the next port (or just Enter)", &PORTS),
    ("s", "skip to the end of this step", &[Port::Call, Port::Redo]),
    ("n", "go to the first port on another line", &PORTS),
    ("l", "leap to the next breakpoint", &PORTS),
    ("f", "make this step fail", &[Port::Call, Port::Exit, Port::Redo]),
    ("r", "retry this step", &[Port::Fail]),
    ("+", "set a breakpoint on this line", &PORTS),
    ("-", "clear the breakpoint on this line", &PORTS),
    ("d", "display the current structure", &PORTS),
    ("i", "turn the mini-interpreter on or off", &PORTS),
    ("@", "run a query, as in `@ edge(0,1)`", &PORTS),
    ("a", "abort", &PORTS),
    ("h", "show this list (or ?)", &PORTS),
];

/// Control at a port.
pub(super) struct Visit<'a> {
    pub(super) port: Port,
    pub(super) step: &'a Step,
    pub(super) run: u64,
    pub(super) values: &'a [Ref],
    /// Whether the step is in a clause, and so can be made to fail or be retried.
    pub(super) is_steerable: bool,
}

fn elements(machine: &Machine, list: Ref) -> Vec<Ref> {
    let pair = |at: Ref| if let Value::Pair(pair) = machine.value(at) { Some(pair) } else { None };
    let pairs = std::iter::successors(pair(list), |cell| pair(cell.slot(1)));
    pairs.take(machine.top().index()).map(|cell| cell.slot(0)).collect()
}

impl Shell {
    /// Passes through a site of the grammar with ports. Tells whether its goal succeeds.
    pub(super) fn pass(&mut self, machine: &mut Machine, site: usize, args: &[Ref]) -> Flow {
        let Some(trace) = &mut self.trace else { return Ok(true) };
        let Some(&port) = PORTS.get(site) else {
            let token = machine.int((trace.new_run() << LEVEL_BITS | machine.choice_count() as u64) as i64);
            return Ok(machine.unify(args[0], token).is_some());
        };
        let (Value::Int(step), Value::Int(token)) = (machine.value(args[0]), machine.value(args[1])) else {
            return Ok(true);
        };
        let (step, run) = (&trace.steps[step as usize], token as u64 >> LEVEL_BITS);
        if !trace.arrives(port, run, trace.places.line(step.span), &self.controls) {
            return Ok(port != Port::Fail);
        }
        let (step, values) = (step.clone(), elements(machine, args[2]));
        let is_diverted =
            self.visit(machine, &Visit { port, step: &step, run, values: &values, is_steerable: true })?;
        if is_diverted && port != Port::Fail {
            // The oldest choice point of the run is that of its fail port.
            let level = machine.build([Cell::count((token as u32 & ((1 << LEVEL_BITS) - 1)) + 1)]);
            machine.cut(level);
        }
        Ok(is_diverted == (port == Port::Fail))
    }

    /// What a step's last value adds to its text.
    fn detail(&self, machine: &Machine, visit: &Visit) -> Option<String> {
        let value = *visit.values.last()?;
        match (visit.step.detail, machine.value(value)) {
            (Detail::Spelling, Value::Var(_)) => Some(" output".into()),
            (Detail::Spelling, _) => {
                let text = |character| ale_api::text::term_text(machine, &self.grammar, character, false);
                Some(elements(machine, value).into_iter().map(text).fold(" ".to_owned(), |word, c| word + &c))
            }
            (Detail::Entry, Value::Int(entry)) => Some(format!(", {}", machine.tables().lexicon.word_of(entry as u32))),
            (Detail::Edge, _) => {
                let mut edges = machine.chart().edges().iter().enumerate().rev();
                let found = edges
                    .find(|(_, edge)| machine.follow(edge.placement.root).address == machine.follow(value).address);
                Some(found.map_or(" with empty category".into(), |(index, edge)| {
                    format!(" with edge {index}: {}", self.words[edge.left as usize..edge.right as usize].join(" "))
                }))
            }
            _ => None,
        }
    }

    fn set_motion(&mut self, motion: Motion) {
        self.trace.iter_mut().for_each(|trace| trace.motion = motion);
    }

    /// Shows a port if the present motion ends there. True if the user wants to fail, or at a fail port to retry.
    pub(super) fn visit(&mut self, machine: &mut Machine, visit: &Visit) -> Flow {
        let (Some(trace), &Visit { port, step, run, .. }) = (&mut self.trace, visit) else { return Ok(false) };
        let line = trace.places.line(step.span);
        if !trace.arrives(port, run, line, &self.controls) {
            return Ok(false);
        } else if self.canceller.take() {
            return Err(Stop::Abort);
        }
        self.console.start_line();
        if let Some(line) = line.filter(|_| trace.line != line) {
            self.console.say(&format!("  {}\n", trace.places.show(line)));
            trace.line = Some(line);
        }
        let was_skipped = std::mem::replace(&mut trace.motion, Motion::Creep) == Motion::Skip { run, automatic: true };
        let name = if port == Port::Fail && step.is_loop { "Finished".into() } else { format!("{port:?}") };
        let prompt = format!("{name}: {}{}? ", step.text, self.detail(machine, visit).unwrap_or_default());
        if was_skipped {
            self.console.say(&format!("{prompt}<auto-skipped>\n"));
        } else if matches!(port, Port::Call | Port::Redo) && self.controls.skipped.contains(&step.kind) {
            self.console.say(&format!("{prompt}<auto-skip>\n"));
            self.set_motion(Motion::Skip { run, automatic: true });
        } else if self.controls.unleashed.contains(&step.kind) {
            self.console.say(&format!("{}\n", prompt.trim_end_matches("? ")));
        } else {
            return self.respond(machine, visit, line, &prompt);
        }
        Ok(false)
    }

    /// Takes responses until one moves on.
    fn respond(&mut self, machine: &mut Machine, visit: &Visit, line: Option<Line>, prompt: &str) -> Flow {
        let is_offered = |(key, _, ports): &&(&str, &str, &[Port])| {
            ports.contains(&visit.port) && (visit.is_steerable || !matches!(*key, "f" | "r"))
        };
        loop {
            let Some(reply) = self.console.reply(prompt)? else {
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
            let motion = match RESPONSES.iter().filter(is_offered).map(|it| it.0).find(|&offered| offered == key) {
                Some("c") => Motion::Creep,
                Some("s") => Motion::Skip { run: visit.run, automatic: false },
                Some("n") => Motion::Leave(line),
                Some("l") => Motion::Leap,
                Some("f" | "r") => return Ok(true),
                Some("a") => return Err(Stop::Abort),
                Some("@") => {
                    self.aside(machine, |shell| shell.answer(&reply[1..]))?;
                    continue;
                }
                Some(key @ ("+" | "-" | "d" | "i")) => {
                    self.inform(machine, key, visit, line)?;
                    continue;
                }
                _ => {
                    let lines =
                        RESPONSES.iter().filter(is_offered).map(|(key, help, _)| format!("    {key}  {help}\n"));
                    self.console.say(&lines.collect::<String>());
                    continue;
                }
            };
            self.set_motion(motion);
            return Ok(false);
        }
    }

    /// Carries out a response that stays at the port.
    fn inform(&mut self, machine: &mut Machine, key: &str, visit: &Visit, line: Option<Line>) -> Result<(), Stop> {
        let shown = &visit.values
            [..visit.values.len() - usize::from(matches!(visit.step.detail, Detail::Spelling | Detail::Entry))];
        let message = match (key, line) {
            ("d", _) if shown.is_empty() => "This step has no structure of its own.".into(),
            ("d", _) => {
                self.show("\n", &Structure::take(machine, shown)?, 0);
                String::new()
            }
            ("i", _) => {
                self.interp ^= true;
                format!("interpreter is {}", if self.interp { "active" } else { "inactive" })
            }
            (_, None) => "This step is on no line of the grammar.".into(),
            ("+", Some(line)) => {
                self.controls.breakpoints.push(line);
                format!("Breakpoint set on line {}.", line.1)
            }
            (_, Some(line)) if self.controls.breakpoints.contains(&line) => {
                self.controls.breakpoints.retain(|&other| other != line);
                format!("Breakpoint cleared on line {}.", line.1)
            }
            (_, Some(line)) => format!("Line {} has no breakpoint.", line.1),
        };
        self.console.say(&(message + "\n"));
        Ok(())
    }

    fn visit_closure(&mut self, machine: &mut Machine, port: Port, run: u64, root: Ref) -> Result<(), Stop> {
        let step =
            Step { is_loop: true, ..Step::new("rule", "close chart edge under rule application", Span::default()) };
        self.visit(machine, &Visit { port, step: &step, run, values: &[root], is_steerable: false }).map(drop)
    }

    /// Starts the step of trying every rule on an edge that is about to be added.
    pub(super) fn begin_edge(&mut self, machine: &mut Machine, edge: &Shown, root: Ref) -> Result<(), Stop> {
        let Some(trace) = &mut self.trace else { return Ok(()) };
        let run = trace.new_run();
        trace.closing = Some(run);
        if trace.motion == Motion::Creep {
            let (number, Shown { span, rule, .. }) = (machine.chart().edges().len(), edge);
            self.console
                .say(&format!("Edge added: Number:{number}, Left:{}, Right:{}, Rule:{rule}\n", span.start, span.end));
        }
        self.visit_closure(machine, Port::Call, run, root)
    }

    /// Ends that step, if one is open.
    pub(super) fn finish_edge(&mut self, machine: &mut Machine) -> Result<(), Stop> {
        match (self.trace.as_mut().and_then(|trace| trace.closing.take()), machine.chart().edges().last()) {
            (Some(run), Some(edge)) => self.visit_closure(machine, Port::Fail, run, edge.placement.root),
            _ => Ok(()),
        }
    }
}
