//! The command line of a grammar's binary.

mod answer;
mod batch;
mod bench;
mod figures;
mod gzip;
mod input;
mod options;
mod packing;
mod progress;
mod saved;
mod streams;
mod test;
mod tsdb;
mod workbench;

pub use crate::replacement::replace_file;
use crate::shell::Reloader;
pub use options::{Command, Format, Inputs, LimitOptions, SentenceOptions, StyleOptions};
pub use packing::PackingOptions;

use ale_api::Grammar;
use ale_core::tables::Limits;
use answer::{Assignment, Operation};
use clap::{CommandFactory, Parser};
use std::process::ExitCode;
use workbench::ExplainOptions;

/// Parses, generates and answers queries with the grammar that is compiled into this program
#[derive(Parser)]
#[command(name = "aleg", version)]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
}

/// Runs the command that the process's arguments give. It is all that the `main` of a grammar's binary needs.
///
/// The status is 0; 1 if an input had an error or a test failed; 2 for a wrong call. Ctrl-C ends the process with 130.
pub fn main(grammar: &Grammar) -> ExitCode {
    let command = match CommandLine::try_parse() {
        Ok(line) => line.command,
        // The name is looked up only now, since that decodes the grammar's source.
        Err(request) if request.kind() == clap::error::ErrorKind::DisplayVersion => {
            return conclude(streams::print(&version(grammar)).map(|()| true));
        }
        Err(error) => exit_for(&error),
    };
    let nesting = command.limits(grammar.tables().settings.limits).nesting;
    if nesting <= Limits::default().nesting {
        return run(grammar, command);
    }
    // The main thread's stack is only enough for the default.
    std::thread::scope(|scope| match batch::thread(nesting).spawn_scoped(scope, || run(grammar, command)) {
        Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(error) => conclude(Err(EarlyExit::Usage(format!("there is no stack for a nesting of {nesting}: {error}")))),
    })
}

/// A line with the name of the grammar's first file without its extension, and then the version of aleg.
fn version(grammar: &Grammar) -> String {
    let name = grammar.archive().sources.first().and_then(|source| std::path::Path::new(&*source.path).file_stem());
    format!("{} (aleg {})\n", name.unwrap_or("grammar".as_ref()).display(), env!("CARGO_PKG_VERSION"))
}

/// Ends the process with what clap has to say, which can quote any argument.
pub fn exit_for(error: &clap::Error) -> ! {
    if !error.use_stderr() {
        error.exit();
    }
    streams::report(&error.to_string());
    std::process::exit(error.exit_code())
}

/// Says so if `asked` has more memory than a machine can use.
pub fn warn_of_ceiling(asked: &Limits) {
    if asked.memory > Limits::MOST_MEMORY {
        let most = Limits::MOST_MEMORY >> 20;
        streams::report(&format!("warning: working memory can be at most {most} MiB, whatever --max-memory says\n"));
    }
}

/// Why a command ends early.
#[derive(Debug)]
enum EarlyExit {
    /// The call cannot be carried out as given.
    Usage(String),
    /// Reading or writing failed on the way.
    Broken(String),
    /// Nothing reads the output any more.
    Closed,
}

impl EarlyExit {
    /// The end that comes of failing to write to standard output.
    fn unwritable(error: std::io::Error) -> Self {
        match error.kind() {
            std::io::ErrorKind::BrokenPipe => Self::Closed,
            _ => Self::Broken(format!("cannot write to standard output: {error}")),
        }
    }
}

/// Whether every input was answered and every test passed.
type CommandResult = Result<bool, EarlyExit>;

/// Runs a command.
pub fn run(grammar: &Grammar, command: Command) -> ExitCode {
    run_reloading(grammar, command, None)
}

/// Runs a command, with a way for the shell to compile the grammar again.
pub fn run_reloading(grammar: &Grammar, command: Command, reloader: Option<Reloader>) -> ExitCode {
    let limits = command.limits(grammar.tables().settings.limits);
    warn_of_ceiling(&command.limits(Limits::default()));
    let grammar = &match adapted(grammar, &command, limits) {
        Ok(grammar) => grammar,
        Err(stop) => return conclude(Err(stop)),
    };
    let explain = match &command {
        Command::Parse { explain, .. } => explain.clone(),
        Command::Generate { explain, .. } => explain.into(),
        _ => ExplainOptions::default(),
    };
    let ask = |operation, inputs: &Inputs, sentences: &SentenceOptions| {
        let mut task = Assignment::new(grammar, operation, &inputs.limits, sentences)?;
        task.stop_after(inputs.first, &inputs.limits);
        task.explain = explain.for_format(inputs.format)?;
        answer::answer_all(&task, inputs)
    };
    let plain = SentenceOptions::default();
    let outcome = match &command {
        Command::Parse { inputs, sentences, .. } => ask(Operation::Parse, inputs, sentences),
        Command::Generate { inputs, .. } => ask(Operation::Generate, inputs, &plain),
        Command::Query { inputs } => ask(Operation::Query, inputs, &plain),
        Command::Mgsat { inputs } => ask(Operation::Mgsat, inputs, &plain),
        Command::Lex { inputs } => ask(Operation::Lex, inputs, &plain),
        Command::Shell(options) => workbench::run_shell(grammar, options, reloader),
        Command::Test(options) => test::run(grammar, options),
        Command::Bench(options) => bench::run(grammar, options),
        Command::Hierarchy { top, show_hidden } => hierarchy(grammar, top, *show_hidden),
        Command::Completions { shell } => completions(*shell),
    };
    conclude(outcome)
}

/// The grammar with the entries and the packing that a command asks for.
fn adapted(grammar: &Grammar, command: &Command, limits: Limits) -> Result<Grammar, EarlyExit> {
    let updated = command.lexicon().map(|lexicon| lexicon.apply(grammar, limits)).transpose()?;
    let grammar = updated.unwrap_or_else(|| grammar.clone());
    match command.sentences() {
        Some(sentences) => sentences.packing.apply(grammar),
        None => Ok(grammar),
    }
}

fn completions(shell: clap_complete::Shell) -> CommandResult {
    let mut parser = CommandLine::command();
    let program = std::env::args_os().next().map(std::path::PathBuf::from).unwrap_or_default();
    let name = program.file_name().map_or(parser.get_name().into(), |name| name.to_string_lossy().into_owned());
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut parser, name, &mut script);
    streams::print(&String::from_utf8_lossy(&script)).map(|()| true)
}

fn hierarchy(grammar: &Grammar, top: &str, show_hidden: bool) -> CommandResult {
    let graph = StyleOptions { show_hidden, ..StyleOptions::default() }.renderer().hierarchy(grammar, top);
    streams::print(&graph.map_err(|error| EarlyExit::Usage(error.to_string()))?).map(|()| true)
}

fn conclude(outcome: CommandResult) -> ExitCode {
    let (status, message) = match outcome {
        Ok(true) | Err(EarlyExit::Closed) => return ExitCode::SUCCESS,
        Ok(false) => return ExitCode::FAILURE,
        Err(EarlyExit::Broken(message)) => (1, message),
        Err(EarlyExit::Usage(message)) => (2, message),
    };
    streams::report(&format!("error: {message}\n"));
    ExitCode::from(status)
}
