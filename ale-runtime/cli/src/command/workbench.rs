//! The command line's side of the shell, of lexicon updates and of explanations.

use super::options::{Format, LimitOptions, StyleOptions};
use super::{CommandResult, EarlyExit};
use crate::shell::{self, Reloader, Start};
use ale_api::session::update::update_lex;
use ale_api::{Chart, Description, Error, Grammar};
use ale_core::tables::Limits;
use ale_tools::explain::{self, Explanation};
use clap::Args;
use std::path::PathBuf;

/// The arguments of `shell`.
#[derive(Clone, Debug, Args)]
pub struct ShellOptions {
    /// Keep only the most general edges of each span, as `subtest` does
    #[arg(long)]
    pub(super) subsumption: bool,
    #[command(flatten)]
    style: StyleOptions,
    #[command(flatten)]
    pub(super) lexicon: LexiconOptions,
    #[command(flatten)]
    pub(super) limits: LimitOptions,
}

pub(super) fn run_shell(grammar: &Grammar, options: &ShellOptions, reloader: Option<Reloader>) -> CommandResult {
    /// The stack must be enough for the deepest answer that the shell reads back, however low the limit on nesting is.
    const LEAST_NESTING: usize = 4096;
    let limits = options.limits.apply(grammar.tables().settings.limits);
    let start =
        Start { limits, style: options.style.style(grammar, &limits), subsumption: options.subsumption, reloader };
    std::thread::scope(|scope| {
        let thread =
            super::batch::thread(limits.nesting.max(LEAST_NESTING)).spawn_scoped(scope, || shell::run(grammar, start));
        let thread = thread.map_err(|error| EarlyExit::Broken(format!("cannot start the shell: {error}")))?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)).map_err(EarlyExit::unwritable)
    })
}

/// Entries beyond those that the grammar was compiled with.
#[derive(Clone, Debug, Args)]
pub struct LexiconOptions {
    /// Add the lexical entries in a file, and all that the lexical rules derive from them; repeat it for several
    #[arg(long, value_name = "FILE")]
    lexicon: Vec<PathBuf>,
}

impl LexiconOptions {
    /// `grammar` with the entries. Of the limits, only those that were raised apply, as low ones are meant for inputs.
    pub(super) fn apply(&self, grammar: &Grammar, asked: Limits) -> Result<Grammar, EarlyExit> {
        self.lexicon.iter().try_fold(grammar.clone(), |grammar, path| {
            let mut machine = grammar.machine();
            let limits = &mut machine.limits;
            limits.inferences = limits.inferences.max(asked.inferences);
            limits.memory = limits.memory.max(asked.memory);
            limits.time = limits.time.max(asked.time);
            limits.results = limits.results.max(asked.results);
            limits.nesting = limits.nesting.max(asked.nesting);
            update_lex(&mut machine, &shell::read_entries(path).map_err(EarlyExit::Usage)?)
                .map_err(|error| EarlyExit::Usage(error.to_string()))
        })
    }
}

/// What `parse` is to explain.
#[derive(Clone, Debug, Args)]
pub struct ExplainOptions {
    /// For a sentence with no parse, show the largest constituents and the nearest misses
    #[arg(long, help_heading = "Explanations")]
    explain: bool,
    /// Instead, show what this rule makes of --edges
    #[arg(long, value_name = "NAME", requires = "edges", help_heading = "Explanations")]
    rule: Option<String>,
    /// The daughters for --rule: numbers of edges, or e0 for an empty category
    #[arg(long, value_name = "N,N", value_delimiter = ',', requires = "rule", help_heading = "Explanations")]
    edges: Vec<String>,
}

impl ExplainOptions {
    /// These options, if they ask for anything.
    pub(super) fn for_format(&self, format: Format) -> Result<Option<&Self>, EarlyExit> {
        let is_asked = self.explain || self.rule.is_some();
        if is_asked && !matches!(format, Format::Text | Format::Tree | Format::Json) {
            return Err(EarlyExit::Usage("explanations need --format text, tree or json".into()));
        }
        Ok(is_asked.then_some(self))
    }

    /// The explanation, if one is due for a chart that had so many `parses`.
    pub(super) fn of(
        &self,
        chart: &mut Chart,
        root: Option<&Description>,
        parses: usize,
    ) -> Result<Option<Explanation>, Error> {
        if self.rule.is_none() && parses > 0 {
            return Ok(None);
        }
        match &self.rule {
            Some(rule) => explain::explain_rule_on_named(chart, rule, &self.edges).map(Some),
            None => explain::explain_sentence(chart, root).map(Some),
        }
    }
}
