//! The commands and their options. The doc comments are the text of `--help`.

use super::files::FileArguments;
use crate::{Builder, COMPILE_NESTING, Dialect, Limits, Mode};
use ale_cli::{self, LimitOptions, PackingOptions};
use ale_syntax::Severity;
use clap::{Args, FromArgMatches, Subcommand, ValueEnum};
use std::ffi::{OsStr, OsString};
use std::path::PathBuf;

/// What the user asked for.
pub enum AlegArguments {
    Tool(Tool),
    /// A command of a grammar's binary, on the evaluator.
    Evaluate(GrammarFiles, ale_cli::Command),
}

#[derive(Subcommand)]
pub enum Tool {
    /// Report a grammar's mistakes
    Check {
        #[command(flatten)]
        compile: CompileOptions,
        /// How to report them
        #[arg(short, long, value_enum, default_value = "text")]
        format: ReportFormat,
    },
    /// Write a grammar as Rust
    Emit {
        #[command(flatten)]
        translate: TranslateOptions,
        /// The file to write [default: standard output]
        #[arg(short, long, value_name = "FILE")]
        output: Option<PathBuf>,
    },
    /// Make a self-contained, optimised binary for a grammar
    Build {
        #[command(flatten)]
        binary: BinaryOptions,
        #[command(flatten)]
        translate: TranslateOptions,
    },
    /// Make a Rust crate with a starter grammar and a test
    New {
        /// A new or empty folder
        #[arg(value_name = "DIR")]
        folder: PathBuf,
    },
    /// Run the language server for editors, on standard input and output
    Lsp {
        /// A file that the grammar starts at; repeat it for several [default: found from each open file]
        #[arg(short, long, value_name = "FILE")]
        grammar: Vec<PathBuf>,
        /// What some editors add to ask for standard input and output
        #[arg(long = "stdio", hide = true)]
        _stdio: bool,
    },
    /// Write the completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Clone, Copy, ValueEnum)]
pub enum ReportFormat {
    /// With excerpts, on standard error
    Text,
    /// One object a line, on standard output
    Json,
}

#[derive(Args)]
pub struct BinaryOptions {
    /// The binary to write [default: the first file's name without its extension, in the current folder]
    #[arg(short, long, value_name = "BIN")]
    pub output: Option<PathBuf>,
    /// Build for another platform, such as x86_64-unknown-linux-musl [default: Cargo's build.target, or this one]
    #[arg(long, value_name = "TRIPLE")]
    pub target: Option<String>,
    /// Do not optimise: a quicker build of a slower binary
    #[arg(long)]
    pub debug: bool,
    /// Keep the symbols, for a profiler [also: ALEG_KEEP_SYMBOLS=1]
    #[arg(long)]
    pub keep_symbols: bool,
}

#[derive(Args)]
pub struct TranslateOptions {
    #[command(flatten)]
    pub compile: CompileOptions,
    /// Leave out the grammar's text, which its own test items, listings and the debugger need
    #[arg(long)]
    no_source: bool,
    /// Choose the paths of the quick check by the sentences in this file, one on each line
    #[arg(long, value_name = "FILE")]
    train: Option<PathBuf>,
}

impl TranslateOptions {
    pub fn builder(&self) -> Builder {
        self.train.iter().fold(self.compile.builder().embed_source(!self.no_source), Builder::train)
    }
}

#[derive(Args)]
pub struct CompileOptions {
    #[command(flatten)]
    files: FileArguments,
    #[command(flatten)]
    reading: ReadingOptions,
    /// Close the empty categories, and parse, with edge subsumption
    #[arg(long)]
    subsumption: bool,
    #[command(flatten)]
    packing: PackingOptions,
    /// Also report the defaults that were assumed and the parts that are absent
    #[arg(long)]
    notes: bool,
    #[command(flatten)]
    limits: LimitOptions,
}

impl CompileOptions {
    /// The first file's name, without its extension.
    pub fn grammar_name(&self) -> &OsStr {
        self.files.0.first().and_then(|file| file.file_stem()).unwrap_or_default()
    }

    /// The least severe diagnostics to show.
    pub fn least_severity(&self) -> Severity {
        if self.notes { Severity::Note } else { Severity::Warning }
    }

    pub fn builder(&self) -> Builder {
        ale_cli::warn_of_ceiling(&self.limits.apply(Limits::default()));
        let builder = self.reading.builder(&self.files.0).subsumption(self.subsumption);
        let builder = builder.restrict(self.packing.features()).pack(self.packing.is_on());
        builder.limits(self.limits.apply(Limits::default())).nesting(self.limits.apply(compile_limits()).nesting)
    }
}

/// The limits for compiling when no flag sets one.
pub fn compile_limits() -> Limits {
    let mut limits = Limits::default();
    limits.nesting = COMPILE_NESTING;
    limits
}

#[derive(Args)]
pub struct GrammarFiles {
    /// A file of the grammar; repeat it for several
    #[arg(short = 'g', long = "grammar", value_name = "FILE", required = true, help_heading = "Grammar")]
    files: Vec<PathBuf>,
    #[command(flatten, next_help_heading = "Grammar")]
    reading: ReadingOptions,
}

impl GrammarFiles {
    pub fn builder(&self) -> Builder {
        self.builder_of(&[])
    }

    /// The builder for `files` in place of these, if there are any. A shell can start with none.
    pub fn builder_of(&self, files: &[PathBuf]) -> Builder {
        match if files.is_empty() { &self.files } else { files } {
            [] => self.reading.builder(&[]).source("no grammar", "bot sub []."),
            files => self.reading.builder(files),
        }
    }
}

#[derive(Args)]
struct ReadingOptions {
    /// What to compile the grammar for [default: all that it supports]
    #[arg(long, value_enum)]
    mode: Option<ModeName>,
    /// The grammar's language [default: detected]
    #[arg(long, value_enum)]
    dialect: Option<DialectName>,
    /// Silence the warnings with a code, such as W0401
    #[arg(short = 'A', long, value_name = "CODE", value_delimiter = ',', value_parser = crate::allowable)]
    allow: Vec<ale_syntax::Code>,
    /// Fail if there is a warning
    #[arg(long)]
    deny_warnings: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum ModeName {
    Parse,
    Generate,
    Both,
}

#[derive(Clone, Copy, ValueEnum)]
enum DialectName {
    Ale,
    Trale,
    Tdl,
}

impl ReadingOptions {
    fn builder(&self, files: &[PathBuf]) -> Builder {
        let builder = Builder::new().files(files).deny_warnings(self.deny_warnings);
        let builder = self.allow.iter().fold(builder, |builder, code| builder.allow(code.id()));
        let builder = match self.mode {
            Some(ModeName::Parse) => builder.mode(Mode::Parse),
            Some(ModeName::Generate) => builder.mode(Mode::Generate),
            Some(ModeName::Both) => builder.mode(Mode::Both),
            None => builder,
        };
        match self.dialect {
            Some(DialectName::Ale) => builder.dialect(Dialect::Ale),
            Some(DialectName::Trale) => builder.dialect(Dialect::Trale),
            Some(DialectName::Tdl) => builder.dialect(Dialect::Tdl),
            None => builder,
        }
    }
}

/// The tools, then the commands of a grammar's binary with `-g` added.
pub fn command() -> clap::Command {
    let runtime = ale_cli::Command::augment_subcommands(clap::Command::new("aleg"));
    let evaluated = runtime.get_subcommands().filter(|command| !Tool::has_subcommand(command.get_name()));
    let evaluated = evaluated.map(|command| GrammarFiles::augment_args(command.clone()).display_order(100));
    Tool::augment_subcommands(clap::Command::new("aleg"))
        .subcommands(evaluated)
        .mut_subcommand("shell", |shell| shell.mut_arg("files", |files| files.required(false)))
        .about("Compiles ALE and TRALE grammars to Rust, or runs them at once with -g FILE")
        .version(env!("CARGO_PKG_VERSION"))
        .subcommand_required(true)
        .arg_required_else_help(true)
}

/// Reads the arguments, and ends the process if they are wrong or ask for help.
pub fn parse(words: impl IntoIterator<Item = OsString>) -> AlegArguments {
    let matches = command().try_get_matches_from(words).unwrap_or_else(|error| ale_cli::exit_for(&error));
    let call = match matches.subcommand() {
        Some((name, arguments)) if !Tool::has_subcommand(name) => GrammarFiles::from_arg_matches(arguments)
            .and_then(|files| Ok(AlegArguments::Evaluate(files, ale_cli::Command::from_arg_matches(&matches)?))),
        _ => Tool::from_arg_matches(&matches).map(AlegArguments::Tool),
    };
    call.unwrap_or_else(|error| error.exit())
}

#[cfg(test)]
mod tests {
    #[test]
    fn no_options_clash() {
        super::command().debug_assert();
    }
}
