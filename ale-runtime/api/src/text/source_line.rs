//! A line of the grammar, as results cite it.

use ale_syntax::Source;
use std::fmt;

/// A line of a grammar. It displays as `file:number: text`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SourceLine {
    /// The path of its file.
    pub file: String,
    /// Its number, from 1.
    pub number: usize,
    /// Its text without the space around it; empty if the grammar was compiled without its source.
    pub text: String,
}

impl SourceLine {
    /// The line of `source` with this number.
    #[doc(hidden)]
    pub fn new(source: &Source, number: usize) -> Self {
        Self { file: source.path.to_string(), number, text: source.line(number).trim().to_owned() }
    }
}

impl fmt::Display for SourceLine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.number)?;
        if self.text.is_empty() { Ok(()) } else { write!(f, ": {}", self.text) }
    }
}
