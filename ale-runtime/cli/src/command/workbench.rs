//! The command line's side of the shell, of lexicon updates and of explanations.

use super::options::{Format, LimitOptions, StyleOptions};
use super::{CommandResult, EarlyExit};
use crate::shell::{self, Reloader, Start};
use ale_api::session::update::update_lex;
use ale_api::{Chart, Description, Error, Grammar, Session};
use ale_core::tables::Limits;
use ale_tools::explain::{self, Explanation};
use clap::Args;
use std::num::NonZero;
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

/// Whether an input with no result is explained.
#[derive(Clone, Debug, Default, Args)]
pub struct MissOptions {
    /// For an input with no result, show the confirmed causes, or else the nearest misses
    #[arg(long, help_heading = "Explanations")]
    explain: bool,
    /// Explain with up to N misses: the confirmed causes, and then guesses
    #[arg(long, value_name = "N", help_heading = "Explanations")]
    misses: Option<NonZero<usize>>,
}

/// What is to be explained.
#[derive(Clone, Debug, Default, Args)]
pub struct ExplainOptions {
    #[command(flatten)]
    failures: MissOptions,
    /// Instead, show what this rule makes of --edges
    #[arg(long, value_name = "NAME", requires = "edges", conflicts_with = "misses", help_heading = "Explanations")]
    rule: Option<String>,
    /// The daughters for --rule: numbers of edges, or e0 for an empty category
    #[arg(long, value_name = "N,N", value_delimiter = ',', requires = "rule", help_heading = "Explanations")]
    edges: Vec<String>,
}

impl From<&MissOptions> for ExplainOptions {
    fn from(failures: &MissOptions) -> Self {
        Self { failures: failures.clone(), ..Self::default() }
    }
}

impl ExplainOptions {
    /// These options, if they ask for anything.
    pub(super) fn for_format(&self, format: Format) -> Result<Option<&Self>, EarlyExit> {
        let is_asked = self.failures.explain || self.failures.misses.is_some() || self.rule.is_some();
        if is_asked && matches!(format, Format::Count | Format::Latex) {
            return Err(EarlyExit::Usage("explanations need --format text, tree, json or html".into()));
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
        match (&self.rule, self.failures.misses) {
            (Some(rule), _) => explain::explain_rule_on_named(chart, rule, &self.edges).map(Some),
            _ if parses > 0 => Ok(None),
            (None, Some(misses)) => explain::explain_sentence_up_to(chart, root, misses.get()).map(Some),
            (None, None) => explain::explain_sentence(chart, root).map(Some),
        }
    }

    /// Why nothing is generated from a description.
    pub(super) fn of_description(&self, session: &mut Session, text: &str) -> Result<Explanation, Error> {
        let description = Description::read(session.machine(), text)?;
        explain::explain_generation(session, &description, self.failures.misses.map(NonZero::get))
    }
}
