//! What a shell keeps from one query to the next.

use super::Interruption;
use ale_api::text::Style;
use ale_api::{Chart, Description, Grammar};
use ale_core::machine::Machine;
use ale_eval::SharedDatabase;
use ale_syntax::Name;
use ale_tools::debug::Controls;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

/// A value that several handles take turns with. A machine's observer must be `Send`, so this is no `RefCell`.
pub(crate) struct Shared<T>(Arc<Mutex<T>>);

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Shared<T> {
    pub(crate) fn new(value: T) -> Self {
        Self(Arc::new(Mutex::new(value)))
    }

    /// Reads or changes the value. `work` must not come back to it, so it must not run a command.
    pub(crate) fn with<R>(&self, work: impl FnOnce(&mut T) -> R) -> R {
        work(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

/// How the shell wants its grammar compiled. What is unset stays as the command line or the grammar has it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Reload {
    /// The files, unless they are those that the shell was started with.
    pub files: Vec<PathBuf>,
    /// Files to read after those, which the stages of compiling have named.
    pub added: Vec<PathBuf>,
    /// Whether it is to parse, and whether it is to generate.
    pub modes: Option<(bool, bool)>,
    /// The bound on lexical rules.
    pub lex_rule_depth: Option<usize>,
    /// The bound on the generator's chains.
    pub chain_length: Option<usize>,
    /// Whether empty categories are closed with edge subsumption.
    pub subsumption: bool,
}

/// Compiles a grammar and shows its mistakes.
pub type Reloader = Box<dyn Fn(&Reload) -> Option<Grammar> + Send>;

/// The grammar, and the way to load it again.
pub(crate) struct LoadedGrammar {
    pub(crate) grammar: Grammar,
    /// What has been asserted since it was loaded.
    pub(crate) database: SharedDatabase,
    pub(crate) reloader: Option<Reloader>,
    /// How the next reload is to compile.
    pub(crate) reload: Reload,
}

impl LoadedGrammar {
    pub(crate) fn new(grammar: &Grammar, reloader: Option<Reloader>) -> Self {
        Self { grammar: grammar.clone(), database: SharedDatabase::default(), reloader, reload: Reload::default() }
    }
}

/// What the user has switched on and off.
pub(crate) struct ShellSettings {
    pub(crate) style: Style,
    pub(crate) subsumption: bool,
    /// Whether the mini-interpreter is on.
    pub(crate) interp: bool,
    /// Where the debugger stops.
    pub(crate) controls: Controls,
    /// The other flags that have been set at the prompt, in order, each with its value.
    pub(crate) flags: Vec<(Name, Name)>,
}

impl ShellSettings {
    pub(crate) fn new(style: Style, subsumption: bool) -> Self {
        Self { style, subsumption, interp: false, controls: Controls::default(), flags: Vec::new() }
    }
}

/// The latest parse.
#[derive(Default)]
pub(crate) struct LatestChart {
    pub(crate) words: Vec<String>,
    /// The sentence with its punctuation, if it was typed in quotes.
    pub(crate) typed: Option<Name>,
    /// The description that the parses had to satisfy.
    pub(crate) filter: Option<Description>,
    /// The machine that has the chart, while it is not at work.
    pub(crate) machine: Option<Machine>,
}

impl Shared<LatestChart> {
    /// The words in a span, each with a space after it.
    pub(crate) fn string(&self, span: Range<usize>) -> String {
        self.with(|latest| latest.words.get(span).unwrap_or_default().iter().flat_map(|word| [word, " "]).collect())
    }

    /// Does something with the chart and its words, which no limit on time or steps gets in the way of.
    pub(crate) fn with_chart<T>(
        &self,
        work: impl FnOnce(&mut Chart, &[String]) -> Result<T, Interruption>,
    ) -> Result<T, Interruption> {
        let Some(mut machine) = self.with(|latest| latest.machine.take()) else {
            return Err(Interruption::Mistake("there is no chart; parse something with `rec`".into()));
        };
        let words = self.with(|latest| latest.words.clone());
        // The chart's clock has run since the parse, and its steps may be used up.
        let limits = machine.limits;
        machine.limits.time = Duration::MAX;
        machine.limits.inferences = u64::MAX;
        let outcome = work(&mut Chart::new(&mut machine, &words), &words);
        machine.limits = limits;
        self.with(|latest| latest.machine = Some(machine));
        outcome
    }
}
