//! The options of a compilation.

mod error;
mod output;
mod script;

pub use error::CompileError;
pub use output::write_if_changed;
pub use script::compile;

use ale_core::data::Opaque;
use ale_runtime::{Dialect, Grammar, Limits};
use ale_syntax::{Diagnostic, Severity};
use aleg_front::{Compilation, Disk, FileProvider, Findings, Input, Mode, Options, allowable};
use std::path::{Path, PathBuf};

/// The default limit on nesting in a grammar's files. It is above a session's, since the compiler has a deep stack.
pub const COMPILE_NESTING: usize = 4000;

/// The limits for compiling a grammar whose inputs get `asked`. A low limit is meant for those, but a high one may be what
/// compiling needs.
pub fn limits_for_compiling(asked: Limits) -> Limits {
    let mut limits = Limits::default();
    limits.edges = limits.edges.max(asked.edges);
    limits.inferences = limits.inferences.max(asked.inferences);
    limits.memory = limits.memory.max(asked.memory);
    limits.time = limits.time.max(asked.time);
    limits.results = limits.results.max(asked.results);
    limits
}

/// Compiles one grammar.
///
/// A build script ends with [`compile`](Self::compile). [`load`](Self::load) gives a grammar without rustc:
///
/// ```
/// let text = "bot sub [noun, verb]. dogs ---> noun.";
/// let grammar = aleg_codegen::Builder::new().source("words.pl", text).load()?;
/// assert_eq!(grammar.session().lex("dogs")?[0].root().type_name(), "noun");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Builder {
    inputs: Vec<Input>,
    module: Option<String>,
    options: Options,
    nesting: Option<usize>,
    allowed: Vec<String>,
    deny_warnings: bool,
    without_views: bool,
    without_source: bool,
    packs: bool,
    restricted: Vec<String>,
    corpus: Option<PathBuf>,
}

/// A grammar after every check.
#[derive(Debug)]
pub struct Checked {
    /// The grammar, unless there was an error or a denied warning.
    pub grammar: Option<Grammar>,
    /// What there is to say about it.
    pub findings: Findings,
    /// Exactly the files that were read.
    pub files: Vec<PathBuf>,
    /// The files that were looked for and not found.
    pub missing_files: Vec<PathBuf>,
}

impl Builder {
    /// A builder with no files.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a grammar file.
    #[must_use]
    pub fn file(mut self, path: impl Into<PathBuf>) -> Self {
        self.inputs.push(Input::File(path.into()));
        self
    }

    /// Adds grammar files, which are read in order.
    #[must_use]
    pub fn files(self, paths: impl IntoIterator<Item: AsRef<Path>>) -> Self {
        paths.into_iter().fold(self, |builder, path| builder.file(path.as_ref()))
    }

    /// Adds grammar text, which messages call `name`. The files that it loads are found from the current folder.
    #[must_use]
    pub fn source(self, name: &str, text: &str) -> Self {
        self.source_in(Path::new(""), name, text)
    }

    /// Adds grammar text whose files are found from `folder`.
    #[doc(hidden)]
    #[must_use]
    pub fn source_in(mut self, folder: &Path, name: &str, text: &str) -> Self {
        self.inputs.push(Input::Text { name: name.into(), text: text.into(), base: folder.into() });
        self
    }

    /// Sets the name that `include_grammar!` takes. The default is the first file's, without its extension.
    #[must_use]
    pub fn module(mut self, name: &str) -> Self {
        self.module = Some(name.into());
        self
    }

    /// Chooses parsing, generation or both. The default is whatever the grammar supports.
    #[must_use]
    pub fn mode(mut self, mode: Mode) -> Self {
        self.options.mode = Some(mode);
        self
    }

    /// Sets the dialect, which is otherwise detected.
    #[must_use]
    pub fn dialect(mut self, dialect: Dialect) -> Self {
        self.options.dialect = Some(dialect);
        self
    }

    /// Sets the limits for compiling, and those that the grammar's sessions start with.
    ///
    /// If [`Limits::nesting`] is left at its default, the grammar's own files can nest 4,000 deep.
    #[must_use]
    pub fn limits(mut self, limits: Limits) -> Self {
        self.options.limits = limits;
        self.nesting = Some(limits.nesting).filter(|&nesting| nesting != Limits::default().nesting);
        self
    }

    /// Sets the limit on nesting for the grammar's files alone.
    #[doc(hidden)]
    #[must_use]
    pub fn nesting(mut self, depth: usize) -> Self {
        self.nesting = Some(depth);
        self
    }

    /// Makes sessions start with edge subsumption on, and closes the empty categories only that way.
    #[must_use]
    pub fn subsumption(mut self, on: bool) -> Self {
        self.options.subsumption = on;
        self
    }

    /// Makes sessions start with [packing](ale_runtime::Session::set_packing) on. Compiling fails if that could change the
    /// answers.
    #[must_use]
    pub fn pack(mut self, on: bool) -> Self {
        self.packs = on;
        self
    }

    /// Makes sessions start with packing on, and with these features in their
    /// [restrictor](ale_runtime::Session::set_restrictor). Compiling fails if that could change the answers.
    #[must_use]
    pub fn restrict(mut self, features: impl IntoIterator<Item: AsRef<str>>) -> Self {
        self.restricted.extend(features.into_iter().map(|feature| feature.as_ref().to_owned()));
        self.pack(true)
    }

    /// Chooses the paths of the quick check by parsing a file that has a sentence on each line. The answers stay the same.
    #[must_use]
    pub fn train(mut self, corpus: impl Into<PathBuf>) -> Self {
        self.corpus = Some(corpus.into());
        self
    }

    /// Silences the warnings with this code, such as `W0401`. Compiling fails if there is no such code.
    #[must_use]
    pub fn allow(mut self, code: &str) -> Self {
        self.allowed.push(code.into());
        self
    }

    /// Makes any warning that is not allowed fail the compilation.
    #[must_use]
    pub fn deny_warnings(mut self, on: bool) -> Self {
        self.deny_warnings = on;
        self
    }

    /// Sets whether a struct is generated for each type, as it is by default. Leaving them out saves rustc's time.
    #[must_use]
    pub fn views(mut self, on: bool) -> Self {
        self.without_views = !on;
        self
    }

    /// Sets whether the compiled grammar holds the text of its files, as it does by default.
    ///
    /// Without it the answers are the same and messages still give `file:line`, but there is nothing for the grammar's own
    /// test items, listings and the debugger to read.
    #[must_use]
    pub fn embed_source(mut self, on: bool) -> Self {
        self.without_source = !on;
        self
    }

    /// The grammar as Rust source: items for a module of their own.
    ///
    /// # Errors
    /// If the grammar has errors.
    pub fn emit(&self) -> Result<String, CompileError> {
        self.deeply(|| self.load().map(|grammar| crate::emit::emit(&grammar, !self.without_views)))
    }

    /// The grammar, ready to run on the evaluator.
    ///
    /// # Errors
    /// If the grammar has errors.
    pub fn load(&self) -> Result<Grammar, CompileError> {
        let Checked { grammar, findings, .. } = self.check()?;
        grammar.ok_or_else(|| CompileError::in_grammar(&findings, findings.failure()))
    }

    /// Runs every check. The error is for a mistake in the options.
    #[doc(hidden)]
    pub fn check(&self) -> Result<Checked, CompileError> {
        self.check_from(&Disk)
    }

    /// [`check`](Self::check), with the grammar's files from `provider`.
    #[doc(hidden)]
    pub fn check_from(&self, provider: &dyn FileProvider) -> Result<Checked, CompileError> {
        if self.inputs.is_empty() {
            return Err(CompileError::new("no grammar file was given"));
        }
        let allowed: Result<Vec<_>, _> = self.allowed.iter().map(|code| allowable(code)).collect();
        let allowed = allowed.map_err(CompileError::new)?;
        let Compilation { grammar, mut diagnostics, sources, mut files, missing_files } =
            aleg_front::compile_from(&self.inputs, &self.compile_options(), provider);
        diagnostics.retain(|diagnostic| !allowed.contains(&diagnostic.code));
        let is_warning = |diagnostic: &Diagnostic| diagnostic.code.severity() == Severity::Warning;
        let denied = self.deny_warnings && diagnostics.iter().any(is_warning);
        let grammar = self
            .deeply(|| grammar.filter(|_| !denied).map(|grammar| self.tuned(self.for_sessions(&grammar))))
            .transpose()?;
        files.extend(self.corpus.clone());
        Ok(Checked { grammar, findings: Findings::new(diagnostics, sources, denied), files, missing_files })
    }

    /// The Rust source of a grammar from [`check`](Self::check).
    #[doc(hidden)]
    pub fn translate(&self, grammar: Grammar) -> String {
        self.deeply(move || crate::emit::emit(&grammar, !self.without_views))
    }

    /// Runs `work` on a stack that the grammar's nesting cannot exhaust.
    #[doc(hidden)]
    pub fn deeply<T: Send>(&self, work: impl FnOnce() -> T + Send) -> T {
        aleg_front::with_deep_stack(&self.compile_options(), work)
    }

    fn compile_options(&self) -> Options {
        let mut options = self.options.clone();
        options.limits.nesting = self.nesting.unwrap_or(COMPILE_NESTING);
        options
    }

    /// The grammar with the quick check and the packing that were asked for.
    fn tuned(&self, mut grammar: Grammar) -> Result<Grammar, CompileError> {
        if self.packs {
            let restricted: Vec<&str> = self.restricted.iter().map(String::as_str).collect();
            grammar = grammar.with_packing(&restricted).map_err(|error| CompileError::new(error.to_string()))?;
        }
        let Some(path) = &self.corpus else { return Ok(grammar) };
        let failure = |why: String| CompileError::new(format!("cannot train on `{}`: {why}", path.display()));
        let bytes = std::fs::read(path).map_err(|error| failure(error.to_string()))?;
        aleg_front::train(&grammar, &ale_syntax::decode(&bytes)).map_err(|error| failure(error.to_string()))
    }

    /// The grammar as its users get it.
    fn for_sessions(&self, grammar: &Grammar) -> Grammar {
        grammar.with_tables(|tables| {
            // Sessions run on ordinary stacks, so they do not inherit the compiler's limit on nesting.
            tables.settings.limits.nesting = self.options.limits.nesting;
            if self.without_source {
                tables.archive = Opaque::new(grammar.archive().without_source(grammar.dialect()));
            }
        })
    }
}
