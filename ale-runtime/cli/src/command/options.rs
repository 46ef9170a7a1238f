//! The commands and their options. The doc comments are the text of `--help`.

use super::EarlyExit;
use super::bench::BenchOptions;
use super::packing::PackingOptions;
use super::test::TestOptions;
use super::workbench::{ExplainOptions, LexiconOptions, MissOptions, ShellOptions};
use ale_api::text::Style;
use ale_api::{Description, Error, Grammar};
use ale_core::tables::Limits;
use ale_syntax::{compose, read_term};
use ale_tools::format::{Notation, Renderer};
use clap::{Args, Subcommand, ValueEnum};
use std::num::NonZero;
use std::time::Duration;

/// A thread's stack grows with the limit on nesting, to 1 GiB of addresses at this one.
pub(super) const MOST_NESTING: usize = 1 << 16;

/// What a grammar's binary can do.
#[derive(Clone, Debug, Subcommand)]
#[non_exhaustive]
#[allow(missing_docs, reason = "clap shows the docs of the flattened types")]
pub enum Command {
    /// Parse sentences
    Parse {
        #[command(flatten)]
        inputs: Inputs,
        #[command(flatten)]
        sentences: SentenceOptions,
        #[command(flatten)]
        explain: ExplainOptions,
    },
    /// Generate the sentences for descriptions
    Generate {
        #[command(flatten)]
        inputs: Inputs,
        #[command(flatten)]
        explain: MissOptions,
    },
    /// Solve goals with the grammar's definite clauses
    Query {
        #[command(flatten)]
        inputs: Inputs,
    },
    /// Show the most general satisfiers of descriptions
    Mgsat {
        #[command(flatten)]
        inputs: Inputs,
    },
    /// Show the lexical entries of words
    Lex {
        #[command(flatten)]
        inputs: Inputs,
    },
    /// Work at ALE's top level, with the mini-interpreter and the debugger
    Shell(ShellOptions),
    /// Run a test suite
    Test(TestOptions),
    /// Measure the speed and memory use on some inputs
    Bench(BenchOptions),
    /// Write the type hierarchy in Graphviz's DOT
    Hierarchy {
        /// Show only this type and its subtypes
        #[arg(value_name = "TYPE", default_value = "bot")]
        top: String,
        /// Show the features that the grammar hides
        #[arg(long)]
        show_hidden: bool,
    },
    /// Write a script that completes this program's arguments in a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

impl Command {
    /// `base`, with the limits that the command sets.
    pub fn limits(&self, base: Limits) -> Limits {
        match self {
            Self::Parse { inputs, .. }
            | Self::Generate { inputs, .. }
            | Self::Query { inputs }
            | Self::Mgsat { inputs }
            | Self::Lex { inputs } => inputs.limits.apply(base),
            Self::Test(TestOptions { limits, .. }) | Self::Bench(BenchOptions { limits, .. }) => limits.apply(base),
            Self::Shell(options) => options.limits.apply(base),
            Self::Hierarchy { .. } | Self::Completions { .. } => base,
        }
    }

    /// The entries that the command adds, if it can.
    pub(super) fn lexicon(&self) -> Option<&LexiconOptions> {
        match self {
            Self::Parse { inputs, .. }
            | Self::Generate { inputs, .. }
            | Self::Query { inputs }
            | Self::Mgsat { inputs }
            | Self::Lex { inputs } => Some(&inputs.lexicon),
            Self::Test(TestOptions { lexicon, .. })
            | Self::Bench(BenchOptions { lexicon, .. })
            | Self::Shell(ShellOptions { lexicon, .. }) => Some(lexicon),
            Self::Hierarchy { .. } | Self::Completions { .. } => None,
        }
    }

    /// How the command reads and parses sentences, unless it has none or is the shell.
    pub(super) fn sentences(&self) -> Option<&SentenceOptions> {
        match self {
            Self::Parse { sentences, .. }
            | Self::Test(TestOptions { sentences, .. })
            | Self::Bench(BenchOptions { sentences, .. }) => Some(sentences),
            _ => None,
        }
    }

    /// Whether the command asks for edge subsumption.
    pub fn subsumption(&self) -> bool {
        match self {
            Self::Shell(options) => options.subsumption,
            _ => self.sentences().is_some_and(|sentences| sentences.subsumption),
        }
    }
}

/// How results are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// Feature structures in ALE's layout
    Text,
    /// One JSON object for each input, on one line
    Json,
    /// The number of results of each input
    Count,
    /// The derivation of each parse
    Tree,
    /// One self-contained web page
    Html,
    /// A LaTeX document that uses langsci-avm and forest
    Latex,
    /// The meaning of each parse as a line of SimpleMRS, then an empty line
    Mrs,
    /// Likewise as the term that Utool reads
    Utool,
    /// The number of scoped readings of each parse, and the first of them
    Scopes,
}

impl Format {
    /// The notation of the results, unless they are only counted.
    pub(super) fn notation(self) -> Option<Notation> {
        match self {
            Self::Text => Some(Notation::Text),
            Self::Json => Some(Notation::Json),
            Self::Tree => Some(Notation::Tree),
            Self::Html => Some(Notation::Html),
            Self::Latex => Some(Notation::Latex),
            Self::Mrs => Some(Notation::Mrs),
            Self::Utool => Some(Notation::Utool),
            Self::Scopes => Some(Notation::Scopes),
            Self::Count => None,
        }
    }
}

/// The inputs of a command, and how to answer them.
#[derive(Clone, Debug, Args)]
pub struct Inputs {
    /// The inputs; without any, each line of standard input is one
    #[arg(value_name = "INPUT")]
    pub items: Vec<String>,
    /// How to write the results
    #[arg(short, long, value_enum, default_value = "text")]
    pub format: Format,
    /// Give only the first N results of each input
    #[arg(long, value_name = "N")]
    pub first: Option<NonZero<usize>>,
    /// Threads to use [default: every core, or 1 if the grammar asserts clauses]
    #[arg(short, long, value_name = "N")]
    pub jobs: Option<NonZero<usize>>,
    /// More entries
    #[command(flatten)]
    pub lexicon: LexiconOptions,
    /// What is shown
    #[command(flatten)]
    pub style: StyleOptions,
    /// The limits
    #[command(flatten)]
    pub limits: LimitOptions,
}

/// How many threads to use, if `asked` for so many.
pub(super) fn jobs(asked: Option<NonZero<usize>>, grammar: &Grammar) -> usize {
    /// Beyond this, threads only use up memory.
    const MOST_JOBS: usize = 1024;
    let cores = || std::thread::available_parallelism().ok().filter(|_| !grammar.tables().settings.stateful);
    asked.or_else(cores).map_or(1, NonZero::get).min(MOST_JOBS)
}

/// How sentences are read and parsed.
#[derive(Clone, Debug, Default, Args)]
pub struct SentenceOptions {
    /// Keep only the parses that satisfy this description
    #[arg(long, value_name = "DESC")]
    pub root: Option<String>,
    /// Keep only the most general edges of each span
    #[arg(long)]
    pub subsumption: bool,
    /// Split sentences at spaces only, and keep case and punctuation
    #[arg(long)]
    pub exact: bool,
    /// The packing
    #[command(flatten)]
    pub packing: PackingOptions,
}

impl SentenceOptions {
    /// The value of `--root`.
    pub(super) fn read_root(&self, grammar: &Grammar, nesting: usize) -> Result<Option<Description>, EarlyExit> {
        let Some(text) = &self.root else { return Ok(None) };
        let term = read_term(&compose(text), grammar.operators(), nesting).map_err(Error::from);
        let description = term.and_then(|term| Description::of_term(grammar, &term, nesting));
        description.map(Some).map_err(|error| EarlyExit::Usage(format!("in --root: {error}")))
    }
}

/// What is shown of a structure.
#[derive(Clone, Copy, Debug, Default, Args)]
pub struct StyleOptions {
    /// Show the features that the grammar hides
    #[arg(long)]
    pub show_hidden: bool,
    /// Show the goals that are still suspended
    #[arg(long)]
    pub residue: bool,
    /// Leave out the features whose values say no more than the signature does
    #[arg(long)]
    pub sparse: bool,
    /// Show the scoped readings of every parse
    #[arg(long)]
    pub scopes: bool,
    /// List this many scoped readings of a parse [default: 20]
    #[arg(long, value_name = "N")]
    pub readings: Option<usize>,
}

impl StyleOptions {
    /// The grammar's style, as these options change it.
    pub fn style(self, grammar: &Grammar, limits: &Limits) -> Style {
        self.renderer().style(grammar, limits)
    }

    pub(super) fn renderer(self) -> Renderer {
        let mut renderer = Renderer::default();
        renderer.show_hidden = self.show_hidden;
        renderer.residue = self.residue;
        renderer.sparse = self.sparse;
        renderer.scopes = self.scopes;
        renderer.readings = self.readings;
        renderer
    }
}

/// Bounds on the work for each input.
#[derive(Clone, Copy, Debug, Default, Args)]
pub struct LimitOptions {
    /// Edges in one chart [default: 1000000]
    #[arg(long, value_name = "N", help_heading = "Limits for each input")]
    max_edges: Option<usize>,
    /// Steps of the solver [default: 400000000]
    #[arg(long, value_name = "N", help_heading = "Limits for each input")]
    max_inferences: Option<u64>,
    /// Working memory, and the size of the output: MiB, or with a unit as in 800K or 1G; at most 1.5G [default: 512]
    #[arg(long, value_name = "SIZE", value_parser = size, help_heading = "Limits for each input")]
    max_memory: Option<usize>,
    /// Time on the clock: seconds, or with a unit as in 250ms or 5m [default: 30]
    #[arg(long, value_name = "TIME", value_parser = time, help_heading = "Limits for each input")]
    max_time: Option<Duration>,
    /// Answers to one description or goal [default: 100000]
    #[arg(long, value_name = "N", help_heading = "Limits for each input")]
    pub(super) max_results: Option<usize>,
    /// Depth of brackets and operators in a term [default: 500]
    #[arg(long, value_name = "N", value_parser = nesting, help_heading = "Limits for each input")]
    max_nesting: Option<usize>,
}

impl LimitOptions {
    /// `base`, with the limits that were given.
    pub fn apply(&self, base: Limits) -> Limits {
        let mut limits = base;
        limits.edges = self.max_edges.unwrap_or(base.edges);
        limits.inferences = self.max_inferences.unwrap_or(base.inferences);
        limits.memory = self.max_memory.unwrap_or(base.memory);
        limits.time = self.max_time.unwrap_or(base.time);
        limits.results = self.max_results.unwrap_or(base.results);
        limits.nesting = self.max_nesting.unwrap_or(base.nesting);
        limits
    }
}

/// A positive number, times the factor that `factor` gives for the unit after it.
fn quantity(text: &str, factor: impl Fn(&str) -> Option<f64>) -> Option<f64> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    Some(number.trim().parse::<f64>().ok()? * factor(&unit.to_lowercase())?).filter(|&value| value > 0.0)
}

fn nesting(text: &str) -> Result<usize, String> {
    text.parse().ok().filter(|&depth| depth <= MOST_NESTING).ok_or(format!("expected a number up to {MOST_NESTING}"))
}

fn size(text: &str) -> Result<usize, &'static str> {
    let bytes = quantity(text, |unit| match unit {
        "k" | "kb" | "kib" => Some(1024.0),
        "" | "m" | "mb" | "mib" => Some(1024.0 * 1024.0),
        "g" | "gb" | "gib" => Some(1024.0 * 1024.0 * 1024.0),
        _ => None,
    });
    bytes.map(|bytes| bytes as usize).ok_or("expected a size such as 512 (MiB), 800K or 1G")
}

fn time(text: &str) -> Result<Duration, &'static str> {
    let seconds = quantity(text, |unit| match unit {
        "ms" => Some(0.001),
        "" | "s" => Some(1.0),
        "m" | "min" => Some(60.0),
        "h" => Some(3600.0),
        _ => None,
    });
    let time = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.ok_or("expected a time such as 30 (seconds), 250ms or 5m")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_help_has_the_default_limits() {
        let command = LimitOptions::augment_args(clap::Command::new("limits"));
        let flags = command.get_arguments().flat_map(|arg| {
            let help = arg.get_help().unwrap().to_string();
            let default = help.split_once("[default: ").unwrap().1.trim_end_matches(']').to_owned();
            [format!("--{}", arg.get_long().unwrap()), default]
        });
        let matches = command.clone().no_binary_name(true).get_matches_from(flags);
        let options = <LimitOptions as clap::FromArgMatches>::from_arg_matches(&matches).unwrap();
        assert_eq!(options.apply(Limits::default()), Limits::default());
    }

    #[test]
    fn sizes_and_times_take_units() {
        assert_eq!(["64", "800K", "1.5 GiB"].map(size), [Ok(64 << 20), Ok(800 << 10), Ok(3 << 29)]);
        assert_eq!(["2", "250ms", "5m"].map(time), [2000, 250, 300_000].map(|ms| Ok(Duration::from_millis(ms))));
        for wrong in ["", "0", "-1", "1x", "inf", "NaN"] {
            assert!(size(wrong).is_err() && time(wrong).is_err(), "{wrong}");
        }
    }
}
