//! The work on a grammar that other threads do.

use ale_runtime::Grammar;
use aleg_front::{Analysis, Diagnostic, Dialect, Input, Options, Overlay, Source};
use aleg_front::{analyse, compile_from, without_errors};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::Duration;

/// The depth of terms that `aleg check` allows.
const NESTING: usize = 4000;
/// How long one directive, entry or computed declaration may run. A check cannot be cancelled, so these are short.
const QUICK_TIME: Duration = Duration::from_secs(2);
const FULL_TIME: Duration = Duration::from_secs(5);
/// How often declarations with errors are left out, and then those that needed them.
const MOST_SALVAGES: usize = 4;

/// Each phase has a thread of its own, so that an endless entry does not hold up the errors of the next edit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CheckPhase {
    /// Runs as little as possible.
    Quick,
    /// Runs the directives and the lexicon, and compiles what it can of a grammar with errors.
    Full,
}

/// The options for all that the server's own thread or a quick check runs.
pub(crate) fn options() -> Options {
    let mut options = Options::default();
    options.limits.nesting = NESTING;
    options.limits.time = QUICK_TIME;
    options.skips_suspects = true;
    options
}

pub(crate) struct Diagnosis {
    pub diagnostics: Vec<Diagnostic>,
    pub sources: Vec<Source>,
}

/// What a check has built.
#[derive(Default)]
pub(crate) struct CheckProducts {
    /// One with a signature.
    pub analysis: Option<Arc<Analysis>>,
    pub grammar: Option<Grammar>,
}

pub(crate) enum CheckNews {
    Diagnosed(Diagnosis),
    /// The last news of each check. `None` if it has panicked.
    Finished(Option<CheckProducts>),
}

/// Which check some news is from.
#[derive(Clone, Copy)]
pub(crate) struct CheckTicket {
    pub project: u64,
    pub phase: CheckPhase,
    pub revision: u64,
}

pub(crate) type NewsSink = Arc<dyn Fn(CheckTicket, CheckNews) + Send + Sync>;

pub(super) struct CheckJob {
    pub ticket: CheckTicket,
    pub inputs: Vec<Input>,
    pub files: Overlay,
    pub dialect: Dialect,
    /// Whether no check so far has given a signature.
    pub lacks_signature: bool,
    pub sink: NewsSink,
}

impl CheckJob {
    pub fn start(self) {
        std::thread::spawn(move || {
            // Even dropping a deep term recurses.
            let work = || aleg_front::with_deep_stack(&options(), || self.work());
            (self.sink)(self.ticket, CheckNews::Finished(catch_unwind(AssertUnwindSafe(work)).ok()));
        });
    }

    fn work(&self) -> CheckProducts {
        if self.ticket.phase == CheckPhase::Quick {
            let analysis = analyse(&self.inputs, &options(), &self.files);
            self.report(&analysis.diagnostics, &analysis.sources);
            return CheckProducts { analysis: analysis.signature().is_some().then(|| analysis.into()), grammar: None };
        }
        // TDL has nothing to run, so its quick check has found all.
        let grammar = (self.dialect != Dialect::Tdl).then(|| self.compile()).flatten();
        CheckProducts { analysis: self.lacks_signature.then(|| self.salvage_signature()).flatten(), grammar }
    }

    fn report(&self, diagnostics: &[Diagnostic], sources: &[Source]) {
        let diagnosis = Diagnosis { diagnostics: diagnostics.into(), sources: sources.into() };
        (self.sink)(self.ticket, CheckNews::Diagnosed(diagnosis));
    }

    /// Reports on the whole grammar, and gives as much of it as compiles.
    fn compile(&self) -> Option<Grammar> {
        let mut options = options();
        options.limits.time = FULL_TIME;
        options.skips_suspects = false;
        let mut files = self.files.clone();
        let mut compiled = compile_from(&self.inputs, &options, &files);
        self.report(&compiled.diagnostics, &compiled.sources);
        for _ in 0..MOST_SALVAGES {
            let is_endless = compiled.diagnostics.iter().any(|it| it.code == aleg_front::Code::LimitReached);
            if compiled.grammar.is_some() || is_endless {
                break;
            }
            files = without_errors(&files, &compiled.diagnostics, &compiled.sources, self.dialect)?;
            compiled = compile_from(&self.inputs, &options, &files);
        }
        compiled.grammar
    }

    fn salvage_signature(&self) -> Option<Arc<Analysis>> {
        let mut files = self.files.clone();
        for _ in 0..=MOST_SALVAGES {
            let analysis = analyse(&self.inputs, &options(), &files);
            if analysis.signature().is_some() {
                return Some(analysis.into());
            }
            files = without_errors(&files, &analysis.diagnostics, &analysis.sources, self.dialect)?;
        }
        None
    }
}
