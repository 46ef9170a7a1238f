//! ALE's top level: its commands, the mini-interpreter, and the debugger's prompts.
//!
//! A query is one Prolog goal on a machine of its own ([`query`]), for which the shell supplies the [`commands`] as
//! predicates. Each command does its work on another machine, so the chart outlasts later commands and searches can
//! nest. The machines share what has been asserted. [`watch`] can stop a command and take further queries meanwhile.

mod answers;
mod commands;
mod console;
mod interruption;
mod query;
mod search;
mod state;
mod terms;
mod watch;

pub(crate) use commands::read_entries;
pub use state::{Reload, Reloader};

use ale_api::grammar::NO_SOURCE;
use ale_api::interface::{TraleInterface, flag_default};
use ale_api::mrs::MeaningCode;
use ale_api::text::{Printer, Style};
use ale_api::{Grammar, Structure};
use ale_core::tables::{Canceller, Limits};
use ale_syntax::{Name, SourceTerm, write_term};
use console::Console;
use interruption::Interruption;
use state::{LatestChart, LoadedGrammar, Shared, ShellSettings};

/// What a shell starts with.
pub(crate) struct Start {
    pub(crate) limits: Limits,
    pub(crate) style: Style,
    pub(crate) subsumption: bool,
    pub(crate) reloader: Option<Reloader>,
}

/// A handle on the parts of a shell. Its clones share them, so a prompt in the middle of a command can take queries.
#[derive(Clone)]
pub(crate) struct Shell {
    console: Console,
    loaded: Shared<LoadedGrammar>,
    settings: Shared<ShellSettings>,
    latest: Shared<LatestChart>,
    limits: Limits,
    canceller: Canceller,
    /// How many queries are waiting for those that this handle answers.
    breaks: usize,
}

/// Answers queries until `halt` or the end of the input. False if that was a script and a query had an error.
/// Failing to write the output ends it too.
pub(crate) fn run(grammar: &Grammar, start: Start) -> std::io::Result<bool> {
    let subsumption = start.subsumption || grammar.tables().settings.subsumption;
    let shell = Shell {
        console: Console::open(),
        loaded: Shared::new(LoadedGrammar::new(grammar, start.reloader)),
        settings: Shared::new(ShellSettings::new(start.style, subsumption)),
        latest: Shared::new(LatestChart::default()),
        limits: start.limits,
        canceller: Canceller::default(),
        breaks: 0,
    };
    shell.console.complete_with(grammar);
    if shell.console.is_terminal() {
        let canceller = shell.canceller.clone();
        _ = ctrlc::set_handler(move || canceller.cancel());
        shell.console.say("End each query with a full stop. `help.` lists the commands, and `halt.` leaves.\n\n");
    }
    _ = shell.top_level();
    shell.console.take_failure().map_or(Ok(shell.console.is_terminal() || !shell.console.has_shown_errors()), Err)
}

impl Shell {
    /// Answers queries to the end of the input, or until `continue` ends a break. The only error is
    /// [`Interruption::Halt`].
    fn top_level(&self) -> Result<(), Interruption> {
        let prompt = if self.breaks > 0 { format!("[{}] | ?- ", self.breaks) } else { "| ?- ".into() };
        loop {
            match self.console.query(&prompt) {
                Ok(Some(query)) if self.breaks > 0 && matches!(&*query, "continue." | "end_of_file.") => return Ok(()),
                Ok(Some(query)) => self.answer(&query)?,
                Ok(None) => return Ok(()),
                Err(Interruption::Halt) => return Err(Interruption::Halt),
                Err(_) => {}
            }
        }
    }

    /// Runs a query and says how it ended. The only error is [`Interruption::Halt`].
    fn answer(&self, text: &str) -> Result<(), Interruption> {
        self.canceller.take();
        match query::solve(self, text) {
            Ok(solved) => self.console.say(if solved { "\nyes\n\n" } else { "\nno\n\n" }),
            Err(Interruption::Mistake(message)) => self.console.show_error(&message),
            Err(Interruption::Fault(fault)) => self.console.show_error(&ale_api::Error::from(fault).to_string()),
            Err(Interruption::Limit(error)) => self.console.show_error(&error.to_string()),
            Err(Interruption::Abort) => self.console.say("\nExecution aborted\n\n"),
            Err(Interruption::Halt) => return Err(Interruption::Halt),
        }
        Ok(())
    }

    /// Refuses a command that would replace the chart or the grammar under a query that is waiting.
    fn require_top_level(&self, command: &str) -> Result<(), Interruption> {
        if self.breaks > 0 {
            return Err(Interruption::Mistake(format!("`{command}` cannot run while another query is waiting")));
        }
        Ok(())
    }

    /// Refuses to show `what` of a grammar whose source was left out.
    fn require_source(&self, what: &str) -> Result<(), Interruption> {
        if self.grammar().archive().has_source() {
            return Ok(());
        }
        Err(Interruption::Mistake(format!("{NO_SOURCE}, so {what} cannot be shown")))
    }

    fn grammar(&self) -> Grammar {
        self.loaded.with(|loaded| loaded.grammar.clone())
    }

    /// Goes on with another grammar.
    fn set_grammar(&self, grammar: Grammar) {
        self.console.complete_with(&grammar);
        self.loaded.with(|loaded| loaded.grammar = grammar);
    }

    /// A term as text, with the grammar's operators.
    fn write(&self, term: &SourceTerm, quoted: bool) -> String {
        write_term(term, self.grammar().operators(), quoted)
    }

    /// The value of one of TRALE's flags that the shell has no switch for, if there is such a flag.
    fn flag(&self, name: &str) -> Option<Name> {
        let set = self.settings.with(|settings| settings.flags.iter().rfind(|(flag, _)| **flag == *name).cloned());
        let declared = || TraleInterface::of(self.grammar().tables()).flag(name).or(flag_default(name)).map(Name::from);
        set.map(|(_, value)| value).or_else(declared)
    }

    /// Writes a parse, and what the settings show of its meaning.
    fn show_parse(&self, parse: &Structure) -> Result<(), Interruption> {
        self.show("\nCATEGORY: \n\n", parse, 0);
        let style = self.settings.with(|settings| settings.style.meanings);
        if style.is_on() {
            let postscript = (MeaningCode::of(parse.grammar())?.postscript)(&mut self.machine(None), parse, &style)?;
            self.console.say(&format!("\n{}\n", postscript.trim_end()));
        }
        Ok(())
    }

    /// Writes `heading`, then whole lines with a structure.
    fn show(&self, heading: &str, structure: &Structure, column: usize) {
        let mut text = heading.to_owned();
        self.settings.with(|settings| Printer::structure(&settings.style, &mut text, structure, column));
        self.console.say(&text);
    }
}
