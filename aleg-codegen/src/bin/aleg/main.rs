//! The `aleg` command.

mod arguments;
mod build;
mod cargo;
mod carried;
mod grammar;
mod new;

use ale_syntax::Severity;
use arguments::{Call, Format, Tool};
use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

/// Why a command did not do its job. The exit status is 2.
#[derive(Debug)]
enum Failure {
    /// The grammar's mistakes have been shown.
    Reported,
    Message(String),
}

type Result<T = ()> = std::result::Result<T, Failure>;

/// Makes the failure for an operation on `path`.
fn cannot(verb: &str, path: &Path) -> impl Fn(io::Error) -> Failure {
    move |cause| Failure::Message(format!("cannot {verb} `{}`: {cause}", path.display()))
}

/// Writes a line to standard error, which may be closed.
fn say(line: impl Display) {
    _ = writeln!(io::stderr(), "{line}");
}

/// Writes to standard output. A closed pipe is no failure.
fn print(bytes: &[u8]) -> Result {
    match io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::Message(format!("cannot write the output: {cause}")))
        }
        _ => Ok(()),
    }
}

fn main() -> ExitCode {
    let outcome = match arguments::parse() {
        Call::Tool(tool) => run_tool(tool).map(|()| ExitCode::SUCCESS),
        Call::Evaluate(source, command) => grammar::load(&source, &command).map(|grammar| {
            let (builder, reloader) = (source.builder(), grammar::reloader(source, command.clone()));
            builder.deeply(move || ale_cli::run_reloading(&grammar, command, Some(reloader)))
        }),
    };
    outcome.unwrap_or_else(|failure| {
        if let Failure::Message(message) = failure {
            say(format_args!("error: {}", message.trim_start_matches("error: ")));
        }
        ExitCode::from(2)
    })
}

fn run_tool(tool: Tool) -> Result {
    match tool {
        Tool::Check { compile, format: Format::Text } => grammar::compile(&compile, None).map(std::mem::forget),
        Tool::Check { compile, format: Format::Json } => {
            let checked = grammar::check(&compile.builder())?;
            let least = if compile.notes { Severity::Note } else { Severity::Warning };
            print(checked.findings.json(least).map(|line| line + "\n").collect::<String>().as_bytes())?;
            checked.grammar.map(std::mem::forget).ok_or(Failure::Reported)
        }
        Tool::Emit { compile, output } => {
            let code = compile.builder().translate(grammar::compile(&compile, output.as_deref())?);
            match output {
                // A device or a pipe cannot be replaced.
                Some(path) if path.exists() && !path.is_file() => {
                    std::fs::write(&path, code).map_err(cannot("write", &path))
                }
                Some(path) => aleg_codegen::write_if_changed(&path, code.as_bytes()).map_err(cannot("write", &path)),
                None => print(code.as_bytes()),
            }
        }
        Tool::Build { compile, binary } => {
            let code = compile.builder().views(false).translate(grammar::compile(&compile, Some(&binary.output))?);
            build::build(&code, &binary)
        }
        Tool::New { folder } => new::create(&folder),
        Tool::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut arguments::command(), "aleg", &mut script);
            print(&script)
        }
    }
}
