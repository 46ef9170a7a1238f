//! The options of a compilation.

use crate::front::{self, Compilation, Options};
use crate::load::Input;
use ale_runtime::diagnostic::Severity;
use ale_runtime::{Dialect, Grammar, Limits};
use std::fmt;
use std::path::PathBuf;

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

/// Compiles one grammar.
#[derive(Debug, Default)]
pub struct Builder {
    inputs: Vec<Input>,
    options: Options,
}

/// A grammar's errors, as they are shown.
#[derive(Clone)]
pub struct CompileError(String);

impl fmt::Display for CompileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl fmt::Debug for CompileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl std::error::Error for CompileError {}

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

    /// Adds grammar text, which messages call `name`.
    #[must_use]
    pub fn source(mut self, name: &str, text: &str) -> Self {
        self.inputs.push(Input::Text { name: name.into(), text: text.into(), base: PathBuf::new() });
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
    #[must_use]
    pub fn limits(mut self, limits: Limits) -> Self {
        self.options.limits = limits;
        self
    }

    /// Makes sessions start with edge subsumption on, and closes the empty categories only that way.
    #[must_use]
    pub fn subsumption(mut self, on: bool) -> Self {
        self.options.subsumption = on;
        self
    }

    pub(crate) fn analyse(&self) -> Compilation {
        front::with_deep_stack(&self.options, || front::compile(&self.inputs, &self.options))
    }

    /// The grammar as Rust source.
    ///
    /// # Errors
    /// If the grammar has errors.
    pub fn emit(&self) -> Result<String, CompileError> {
        let grammar = self.load()?;
        Ok(front::with_deep_stack(&self.options, || crate::emit::emit(&grammar)))
    }

    /// The grammar, ready to run on the evaluator.
    ///
    /// # Errors
    /// If the grammar has errors.
    pub fn load(&self) -> Result<Grammar, CompileError> {
        let Compilation { grammar, diagnostics, sources, .. } = self.analyse();
        let errors = diagnostics.iter().filter(|diagnostic| diagnostic.code.severity() == Severity::Error);
        let shown =
            || errors.map(|error| crate::report::render(error, &sources, false)).collect::<Vec<_>>().join("\n\n");
        grammar.ok_or_else(|| CompileError(shown()))
    }
}
