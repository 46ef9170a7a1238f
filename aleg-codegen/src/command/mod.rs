//! The `aleg` command.

mod arguments;
mod build;
mod cargo;
mod carried;
mod files;
mod grammar;
mod new;
mod output;
mod target;

use arguments::{AlegArguments, ReportFormat, Tool};
use std::ffi::OsString;
use std::fmt::Display;
use std::fs;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

/// The oldest Rust that builds the carried sources.
const RUST_VERSION: &str = env!("CARGO_PKG_RUST_VERSION");

/// Why a command did not do its job. The exit status is 2.
#[derive(Debug)]
enum ToolFailure {
    /// The grammar's mistakes have been shown.
    Reported,
    Message(String),
}

type Result<T = ()> = std::result::Result<T, ToolFailure>;

/// Makes the failure for an operation on `path`.
fn cannot(verb: &str, path: &Path) -> impl Fn(io::Error) -> ToolFailure {
    move |cause| ToolFailure::Message(format!("cannot {verb} `{}`: {cause}", path.display()))
}

/// Reads one of Cargo's files.
fn read_toml(path: &Path) -> Result<toml_edit::DocumentMut> {
    let text = fs::read_to_string(path).map_err(cannot("read", path))?;
    text.parse().map_err(|cause| cannot("read", path)(io::Error::other::<toml_edit::TomlError>(cause)))
}

/// Writes a line to standard error, which may be closed.
fn say(line: impl Display) {
    _ = writeln!(io::stderr(), "{line}");
}

/// Writes to standard output. A closed pipe is no failure.
fn print(bytes: &[u8]) -> Result {
    match io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(ToolFailure::Message(format!("cannot write the output: {cause}")))
        }
        _ => Ok(()),
    }
}

/// Writes generated code. A file that has it already keeps its time stamp.
fn write_code(path: &Path, code: &str) -> io::Result<()> {
    if path.exists() && !path.is_file() {
        // A device or a pipe cannot be replaced.
        fs::write(path, code)
    } else if fs::read(path).is_ok_and(|old| old == code.as_bytes()) {
        Ok(())
    } else {
        ale_cli::replace_file(path, |draft| fs::write(draft, code))
    }
}

/// Runs `aleg` with these arguments, of which the first is its own name. It may end the process.
pub fn run_command(words: impl IntoIterator<Item = OsString>) -> ExitCode {
    let outcome = match arguments::parse(words) {
        AlegArguments::Tool(tool) => run_tool(tool).map(|()| ExitCode::SUCCESS),
        AlegArguments::Evaluate(source, command) => grammar::load(&source, &command).map(|grammar| {
            let builder = source.builder();
            let reloader = grammar::reloader(source, command.clone());
            builder.deeply(move || ale_cli::run_reloading(&grammar, command, Some(reloader)))
        }),
    };
    outcome.unwrap_or_else(|failure| {
        if let ToolFailure::Message(message) = failure {
            say(format_args!("error: {}", ale_cli::visible(message.trim_start_matches("error: "))));
        }
        ExitCode::from(2)
    })
}

fn run_tool(tool: Tool) -> Result {
    match tool {
        Tool::Check { compile, format: ReportFormat::Text } => {
            grammar::compile(&compile.builder(), compile.least_severity(), None).map(std::mem::forget)
        }
        Tool::Check { compile, format: ReportFormat::Json } => {
            let checked = grammar::check(&compile.builder())?;
            let least = compile.least_severity();
            print(checked.findings.json(least).map(|line| line + "\n").collect::<String>().as_bytes())?;
            checked.grammar.map(std::mem::forget).ok_or(ToolFailure::Reported)
        }
        Tool::Emit { translate, output } => {
            let builder = translate.builder();
            let grammar = grammar::compile(&builder, translate.compile.least_severity(), output.as_deref())?;
            let code = builder.translate(grammar);
            match output {
                Some(path) => write_code(&path, &code).map_err(cannot("write", &path)),
                None => print(code.as_bytes()),
            }
        }
        Tool::Build { translate, binary } => {
            let builder = translate.builder().views(false);
            let name = binary.output.clone().unwrap_or_else(|| translate.compile.grammar_name().into());
            let grammar = grammar::compile(&builder, translate.compile.least_severity(), Some(&name))?;
            build::build(&builder.translate(grammar), &name, &binary)
        }
        Tool::New { folder } => new::create(&folder),
        Tool::Lsp { grammar, .. } => {
            for file in &grammar {
                fs::metadata(file).map_err(cannot("read", file))?;
            }
            aleg_lsp::serve(io::BufReader::new(io::stdin()), io::stdout(), &grammar)
                .map_err(|cause| ToolFailure::Message(cause.to_string()))
        }
        Tool::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut arguments::command(), "aleg", &mut script);
            print(&script)
        }
    }
}
