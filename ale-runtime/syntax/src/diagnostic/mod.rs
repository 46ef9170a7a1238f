//! Mistakes in a grammar or a description, with their places.

mod code;
mod nearest;

pub use code::{Code, Severity};
pub use nearest::nearest;

use crate::Span;

/// One error, warning or note.
#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic {
    /// The kind of mistake.
    pub code: Code,
    /// What is wrong, in one line.
    pub message: String,
    /// Where.
    pub span: Span,
    /// Text to show under `span`; may be empty.
    pub label: String,
    /// Other places that bear on it.
    pub secondary: Vec<(Span, String)>,
    /// How to fix it.
    pub help: Vec<String>,
}

impl Diagnostic {
    /// A diagnostic with one place and no help.
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self { code, message: message.into(), span, label: String::new(), secondary: Vec::new(), help: Vec::new() }
    }

    /// Whether it keeps the grammar from compiling.
    pub fn is_error(&self) -> bool {
        self.code.severity() == Severity::Error
    }

    /// Sets the text under the primary place.
    #[must_use]
    pub fn label(mut self, text: impl Into<String>) -> Self {
        self.label = text.into();
        self
    }

    /// Adds another place.
    #[must_use]
    pub fn also(mut self, span: Span, text: impl Into<String>) -> Self {
        self.secondary.push((span, text.into()));
        self
    }

    /// Adds a line of help.
    #[must_use]
    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.help.push(text.into());
        self
    }
}
