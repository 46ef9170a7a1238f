//! Why a grammar did not compile.

use ale_syntax::{Code, Diagnostic, Span};
use std::fmt;

/// A grammar's errors, as they are shown.
///
/// `?` turns it into a `Box<dyn Error>`, or into an [`ale_runtime::Error`] for a function that also runs the grammar:
///
/// ```
/// fn entries(text: &str) -> Result<usize, ale_runtime::Error> {
///     let grammar = aleg_codegen::Builder::new().source("words.pl", text).load()?;
///     Ok(grammar.session().lex("dogs")?.len())
/// }
///
/// assert_eq!(entries("bot sub [noun, verb]. dogs ---> noun."), Ok(1));
/// let error = entries("bot sub [noun, verb]. dogs ---> nuon.").unwrap_err();
/// assert!(matches!(error, ale_runtime::Error::Invalid { code: "E0301", .. }));
/// assert!(error.to_string().contains("words.pl:1"));
/// ```
#[derive(Clone)]
pub struct CompileError {
    text: String,
    /// The code of the first diagnostic that failed the grammar. A wrong option has none.
    code: Option<Code>,
}

impl CompileError {
    /// An error that is not in the grammar.
    pub(super) fn new(message: impl fmt::Display) -> Self {
        Self { text: format!("error: {message}"), code: None }
    }

    /// The errors in `findings`, which `text` shows.
    pub(super) fn in_grammar(findings: &aleg_front::Findings, text: String) -> Self {
        Self { text, code: findings.failing_code() }
    }
}

impl fmt::Display for CompileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

// A `main` that returns the error shows it this way.
impl fmt::Debug for CompileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl std::error::Error for CompileError {}

/// A mistake in the grammar becomes `Invalid`, with the first error's code and the whole text. Any other is `Unsupported`.
impl From<CompileError> for ale_runtime::Error {
    fn from(CompileError { text, code }: CompileError) -> Self {
        match code {
            Some(code) => Diagnostic::new(code, Span::default(), text).into(),
            None => Self::unsupported(text),
        }
    }
}
