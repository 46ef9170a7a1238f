//! What the passes after loading share, whatever the dialect.

pub(crate) mod check_paths;
mod directives;
pub(crate) mod equivalences;
mod options;
pub(crate) mod reach;
mod repairs;

pub(crate) use directives::Directives;
pub use options::{Mode, Options};
pub(crate) use repairs::Repairs;

use crate::load::Loaded;
use ale_api::{Error, Grammar};
use ale_eval::SCRATCH;
use ale_ir::program::Origin;
use ale_ir::resolve::Resolver;
use ale_syntax::{Code, Diagnostic, Severity, Span};

/// After this many diagnostics, descriptions are no longer searched for the names that were meant or the types that clash.
pub(crate) const MOST_DIAGNOSTICS: usize = 1000;

/// The grammar that is being compiled, and the mistakes found in it so far.
pub(crate) struct CompileUnit<'a> {
    pub options: &'a Options,
    pub loaded: &'a Loaded,
    pub repairs: &'a Repairs,
    pub directives: Directives,
    pub diagnostics: Vec<Diagnostic>,
}

impl CompileUnit<'_> {
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.code.severity() == Severity::Error)
    }

    /// Whether running part of the grammar has reached a limit. Each further part might take as long.
    pub fn has_reached_limit(&self) -> bool {
        self.diagnostics.last().is_some_and(|latest| latest.code == Code::LimitReached)
    }

    /// Reports an error from running part of the grammar.
    pub fn ran<T>(&mut self, outcome: Result<T, impl Into<Error>>, span: Span, doing: &str) -> Option<T> {
        let report = |error: Error| {
            let code = if matches!(error, Error::Limit { .. }) { Code::LimitReached } else { Code::Evaluation };
            self.diagnostics.push(Diagnostic::new(code, span, error.to_string()).label(format!("while {doing}")));
        };
        outcome.map_err(Into::into).map_err(report).ok()
    }
}

/// A resolver that has begun a clause of the predicate [`SCRATCH`].
pub(crate) fn scratch_resolver<'a>(grammar: &'a Grammar, unit: &CompileUnit) -> Resolver<'a> {
    let mut resolver = Resolver::new(grammar.context(unit.options.limits.nesting), SCRATCH, Vec::new());
    resolver.declare("".into(), 0, Origin::Relation);
    resolver.begin(SCRATCH);
    resolver
}
