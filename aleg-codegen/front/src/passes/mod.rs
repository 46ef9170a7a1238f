//! From grammar files to a grammar that the evaluator can run.

mod computed;
mod declarations;
mod directives;
mod entries;
mod generator;
mod lexical_rules;
mod lints;
mod program;
pub(crate) mod reach;
mod rules;
mod semantic_index;
mod trale;

use crate::load::{self, Input, Loaded};
use crate::signature;
use ale_api::grammar::Archive;
use ale_api::{Error, Grammar};
use ale_core::data::Opaque;
use ale_core::signature::Hierarchy;
use ale_core::tables::{Lexicon, Limits, Tables};
use ale_syntax::{Code, Diagnostic, Dialect, Severity, Source, Span};
use declarations::Declarations;
use directives::Directives;
use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;

/// What a grammar is compiled for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mode {
    /// Parsing only.
    Parse,
    /// Generation only.
    Generate,
    /// Both.
    Both,
}

/// What the user can choose.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// What to compile for, if not for all that the grammar supports.
    pub mode: Option<Mode>,
    /// The dialect, if it is not to be detected.
    pub dialect: Option<Dialect>,
    /// The limits for compiling, and those that sessions start with.
    pub limits: Limits,
    /// Whether sessions start with edge subsumption on.
    pub subsumption: bool,
}

/// The outcome of compiling.
#[derive(Debug)]
pub struct Compilation {
    /// The grammar, unless there was an error.
    pub grammar: Option<Grammar>,
    /// Errors, warnings and notes, in the order of the source.
    pub diagnostics: Vec<Diagnostic>,
    /// The text that spans refer to.
    pub sources: Vec<Source>,
    /// Exactly the files that were read.
    pub files: Vec<PathBuf>,
}

/// What every pass shares.
pub(crate) struct Unit<'a> {
    pub options: &'a Options,
    pub loaded: &'a Loaded,
    pub directives: Directives,
    pub diagnostics: Vec<Diagnostic>,
}

impl Unit<'_> {
    fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.code.severity() == Severity::Error)
    }

    /// Whether running part of the grammar has reached a limit. Each further part might take as long.
    fn has_reached_limit(&self) -> bool {
        self.diagnostics.last().is_some_and(|latest| latest.code == Code::LimitReached)
    }

    /// Reports an error from running part of the grammar.
    fn ran<T>(&mut self, outcome: Result<T, impl Into<Error>>, span: Span, doing: &str) -> Option<T> {
        let report = |error: Error| {
            let code = if matches!(error, Error::Limit { .. }) { Code::LimitReached } else { Code::Evaluation };
            self.diagnostics.push(Diagnostic::new(code, span, error.to_string()).label(format!("while {doing}")));
        };
        outcome.map_err(Into::into).map_err(report).ok()
    }
}

/// Runs a pass that recurses on terms, on a stack that the limit on nesting cannot exhaust.
pub fn with_deep_stack<T: Send>(options: &Options, pass: impl FnOnce() -> T + Send) -> T {
    let bytes = options.limits.nesting.saturating_mul(16 << 10).clamp(64 << 20, 1 << 30);
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(bytes).spawn_scoped(scope, pass);
        thread.expect("a thread can be started").join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

/// Runs every pass.
pub fn compile(inputs: &[Input], options: &Options) -> Compilation {
    let mut diagnostics = Vec::new();
    let mut loaded = load::load(inputs, options.dialect, options.limits.nesting, &mut diagnostics);
    let clauses = std::mem::take(&mut loaded.clauses);
    let unread = lints::Unread::new(&diagnostics, &clauses, &loaded.sources);
    let directives = Directives::read(&loaded.directives, &mut diagnostics);
    let mut unit = Unit { options, loaded: &loaded, directives, diagnostics };
    let grammar = passes(&mut unit, clauses).filter(|_| !unit.has_errors());

    let (mut diagnostics, mut seen) = (unit.diagnostics, HashSet::new());
    diagnostics.retain(|diagnostic| seen.insert((diagnostic.code, diagnostic.span, diagnostic.message.clone())));
    diagnostics.retain(|diagnostic| !unread.may_explain(diagnostic));
    diagnostics.sort_by_key(|diagnostic| (!diagnostic.span.is_known(), diagnostic.span));
    Compilation { grammar, diagnostics, sources: loaded.sources, files: loaded.files }
}

fn passes(unit: &mut Unit, clauses: Vec<ale_syntax::Term>) -> Option<Grammar> {
    let loaded = unit.loaded;
    lints::written(unit, &clauses);
    let clauses = computed::expand(unit, clauses, signature::is_declaration, &Hierarchy::default());
    let signature_file = loaded.signature_file.map(|file| (file, &loaded.sources[file as usize]));
    let declared = signature::build(&clauses, signature_file, &mut unit.diagnostics)?;
    let clauses = computed::expand(unit, clauses, declarations::is_declaration, &declared.hierarchy);
    let declarations = Declarations::sort(clauses, loaded.dialect, &mut unit.diagnostics);

    let open = program::build(unit, &declarations, declared);
    let mut machine = open.machine();
    directives::run(unit, &declarations, &mut machine);
    let (entries, applied) = entries::lexicon(unit, &declarations, &mut machine);
    let empties = entries::empty_categories(unit, &declarations, &mut machine);
    lints::resolved(unit, &declarations, &open);
    if unit.has_errors() {
        return None;
    }
    lints::dead_rules(unit, &open, (&entries, &applied), &empties);
    let closures = entries::close_empties(unit, &declarations, &empties, &mut machine)?;
    let database = ale_eval::database(&mut machine);
    let keys = semantic_index::keys(&declarations, &entries, &mut machine);
    let archive = Archive { sources: loaded.sources.clone(), declarations: declarations.written };
    let (lexicon, archive) = (Arc::new(Lexicon::new(&entries, &keys)), Opaque::new(archive));
    Some(Grammar::new(Tables { lexicon, closures, database, archive, ..open.tables().clone() }))
}
