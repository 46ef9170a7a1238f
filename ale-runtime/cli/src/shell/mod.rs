//! ALE's top level: its commands, the mini-interpreter, and the debugger's prompts.
//!
//! Each command runs on a machine of its own, so the chart outlasts later commands and a conjunction can nest searches.
//! The machines share what hooks have asserted.

mod bindings;
mod commands;
mod complete;
mod console;
mod debugging;
mod edges;
mod generation;
mod internal;
mod interpreter;
mod layout;
mod lexicon;
mod listing;
mod parsing;
mod ports;
mod queries;
mod settings;
mod signature;
mod solve;

pub(crate) use lexicon::read_entries;
pub use settings::{Reload, Reloader};

use ale_api::text::{Printer, Style};
use ale_api::{Error, Grammar, Structure};
use ale_core::chart::EdgeRecord;
use ale_core::machine::{Cause, EdgeEvent, Fault, Machine, Ruling};
use ale_core::store::{Label, Ref};
use ale_core::tables::{Canceller, Limit, Limits};
use ale_eval::{Engine, Observer, SharedDatabase};
use ale_tools::debug::{Controls, Trace};
use console::Console;
use std::io::Write;

/// Why a query ends early.
#[derive(Debug)]
enum Stop {
    Error(String),
    /// It failed with no way back.
    Failed,
    /// The user gave up on it.
    Abort,
    Halt,
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        if error == Error::Cancelled { Self::Abort } else { Self::Error(error.to_string()) }
    }
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Error::from(fault).into()
    }
}

impl From<ale_syntax::Diagnostic> for Stop {
    fn from(diagnostic: ale_syntax::Diagnostic) -> Self {
        Error::from(diagnostic).into()
    }
}

/// Whether the query has succeeded for good. If not, the command goes on to its next solution.
type Flow = Result<bool, Stop>;

/// What a shell starts with.
pub(crate) struct Start {
    pub(crate) limits: Limits,
    pub(crate) style: Style,
    pub(crate) subsumption: bool,
    pub(crate) reloader: Option<Reloader>,
}

struct Shell {
    console: Console,
    grammar: Grammar,
    style: Style,
    limits: Limits,
    canceller: Canceller,
    database: SharedDatabase,
    subsumption: bool,
    reloader: Option<Reloader>,
    /// How the next reload is to compile.
    reload: Reload,
    /// The words of the latest parse, and the machine with its chart once that is not at work.
    words: Vec<String>,
    chart: Option<Machine>,
    /// Whether the mini-interpreter is on.
    interp: bool,
    /// The parse that is being watched.
    watch: Option<interpreter::Watch>,
    controls: Controls,
    /// The query that is being debugged.
    trace: Option<Trace>,
    /// How many queries are waiting for this one.
    breaks: usize,
    /// Why the shell, as an observer, made its machine stop.
    stop: Option<Stop>,
    /// How many variables the shell has named.
    variables: usize,
    failed: bool,
}

/// Answers queries until `halt` or the end of the input. False if that was a script and a query had an error.
pub(crate) fn run(grammar: &Grammar, start: Start) -> bool {
    let Start { limits, style, subsumption, reloader } = start;
    let mut shell = Shell { console: Console::open(), limits, style, reloader, ..Shell::new(grammar) };
    shell.subsumption |= subsumption;
    shell.console.complete_with(grammar);
    if shell.console.is_terminal() {
        let canceller = shell.canceller.clone();
        _ = ctrlc::set_handler(move || canceller.cancel());
        shell.console.say("End each query with a full stop. `help.` lists the commands, and `halt.` leaves.\n\n");
    }
    _ = shell.top_level();
    shell.console.is_terminal() || !shell.failed
}

impl Shell {
    fn new(grammar: &Grammar) -> Self {
        Self {
            console: Console::default(),
            grammar: grammar.clone(),
            style: Style::new(grammar),
            limits: grammar.tables().settings.limits,
            canceller: Canceller::default(),
            database: SharedDatabase::default(),
            subsumption: grammar.tables().settings.subsumption,
            reloader: None,
            reload: Reload::default(),
            words: Vec::new(),
            chart: None,
            interp: false,
            watch: None,
            controls: Controls::default(),
            trace: None,
            breaks: 0,
            stop: None,
            variables: 0,
            failed: false,
        }
    }

    /// Answers queries to the end of the input, or until `continue` ends a break. The only error is [`Stop::Halt`].
    fn top_level(&mut self) -> Result<(), Stop> {
        let prompt = if self.breaks > 0 { format!("[{}] | ?- ", self.breaks) } else { "| ?- ".into() };
        loop {
            match self.console.query(&prompt) {
                Ok(Some(query)) if self.breaks > 0 && matches!(&*query, "continue." | "end_of_file.") => return Ok(()),
                Ok(Some(query)) => self.answer(&query)?,
                Ok(None) => return Ok(()),
                Err(Stop::Halt) => return Err(Stop::Halt),
                Err(_) => {}
            }
        }
    }

    /// Runs a query and says how it ended. The only error is [`Stop::Halt`].
    fn answer(&mut self, query: &str) -> Result<(), Stop> {
        self.canceller.take();
        match self.solve_text(query) {
            Ok(solved) => self.console.say(if solved { "\nyes\n\n" } else { "\nno\n\n" }),
            Err(Stop::Failed) => self.console.say("\nno\n\n"),
            Err(Stop::Abort) => self.console.say("\nExecution aborted\n\n"),
            Err(Stop::Error(message)) => {
                self.failed = true;
                self.console.say("\n");
                _ = writeln!(std::io::stderr(), "error: {message}");
                self.console.say("\n");
            }
            Err(Stop::Halt) => return Err(Stop::Halt),
        }
        Ok(())
    }

    /// A fresh machine for the grammar, or for its observed copy while a query is being debugged.
    fn machine(&self) -> Machine {
        let mut machine = self.trace.as_ref().map_or(&self.grammar, |trace| &trace.grammar).machine();
        machine.host.extension = Some(Box::new(Engine::sharing(self.database.clone())));
        (machine.limits, machine.canceller) = (self.limits, self.canceller.clone());
        machine.chart_mut().subsumption = self.subsumption;
        machine.host.output = Box::new(|text| _ = std::io::stdout().write_all(text.as_bytes()));
        machine.reset();
        machine
    }

    /// Runs `machine`, with the shell watching if there is anything to watch.
    fn drive<T, E: Into<Error>>(
        &mut self,
        machine: &mut Machine,
        work: impl FnOnce(&mut Machine) -> Result<T, E>,
    ) -> Result<T, Stop> {
        let outcome = if self.watch.is_some() || self.trace.is_some() {
            let watcher = std::mem::replace(self, Self::new(&Grammar::of(machine)));
            let (watcher, outcome) = ale_eval::observed(machine, watcher, work);
            *self = watcher;
            outcome
        } else {
            work(machine)
        };
        self.stop.take().map_or_else(|| outcome.map_err(|error| error.into().into()), Err)
    }

    /// Calls `predicate`, and `visit` at each solution until that succeeds.
    fn search(
        &mut self,
        machine: &mut Machine,
        predicate: Label,
        args: &[Ref],
        visit: &mut dyn FnMut(&mut Self, &mut Machine) -> Flow,
    ) -> Flow {
        let mark = machine.mark();
        let (mut next, mut found) = (Some(machine.goal(predicate, args)), 0);
        while self.drive(machine, |machine| machine.run(next.take()))? {
            found += 1;
            let within = if found > self.limits.results { machine.exceed(Limit::Results) } else { Some(()) };
            machine.checked(within)?;
            // What follows a debugged goal is not debugged.
            let (since, trace) = (machine.now(), self.trace.take());
            let solved = visit(self, machine);
            self.trace = trace;
            machine.excuse_time(since);
            if solved? {
                machine.restore(mark);
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Runs other queries while `machine` waits in the middle of one. They see its chart if it is parsing.
    fn aside(&mut self, machine: &mut Machine, work: impl FnOnce(&mut Self) -> Result<(), Stop>) -> Result<(), Stop> {
        let (watch, trace) = (self.watch.take(), self.trace.take());
        if watch.is_some() {
            self.chart = Some(std::mem::replace(machine, self.machine()));
        }
        self.breaks += 1;
        let outcome = work(self);
        self.breaks -= 1;
        self.chart.take_if(|_| watch.is_some()).into_iter().for_each(|parser| *machine = parser);
        (self.watch, self.trace) = (watch, trace);
        outcome
    }

    /// Refuses a command that would replace the chart or the grammar under a query that is waiting.
    fn require_top_level(&self, command: &str) -> Result<(), Stop> {
        if self.breaks > 0 {
            return Err(Stop::Error(format!("`{command}` cannot run while another query is waiting")));
        }
        Ok(())
    }

    /// Writes `heading`, then whole lines with a structure.
    fn show(&mut self, heading: &str, structure: &Structure, column: usize) {
        let mut text = heading.to_owned();
        Printer::structure(&self.style, &mut text, structure, column);
        self.console.say(&text);
    }

    /// Does what an observer has to, off the clock. A reason to stop is kept for [`Shell::drive`].
    fn attend<T>(
        &mut self,
        machine: &mut Machine,
        work: impl FnOnce(&mut Self, &mut Machine) -> Result<T, Stop>,
    ) -> Result<T, Fault> {
        let since = machine.now();
        let outcome = work(self, machine);
        machine.excuse_time(since);
        outcome.map_err(|stop| {
            self.stop = Some(stop);
            machine.fault(Cause::Cancelled)
        })
    }
}

impl Observer for Shell {
    fn notice(&mut self, machine: &mut Machine, site: usize, args: &[Ref]) -> Option<()> {
        match self.attend(machine, |shell, machine| shell.pass(machine, site, args)) {
            Ok(goes_on) => goes_on.then_some(()),
            Err(fault) => machine.abort(*fault.cause),
        }
    }

    fn rule_on_edge(&mut self, machine: &mut Machine, edge: &EdgeRecord, event: EdgeEvent) -> Result<Ruling, Fault> {
        self.attend(machine, |shell, machine| shell.consider(machine, edge, event))
    }
}
