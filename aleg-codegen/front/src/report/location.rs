//! Spans as files, lines and columns.

use ale_syntax::{Source, Span};
use std::fmt;

/// A place in a file's decoded text, in which accents are composed. Both numbers count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LineColumn {
    /// The line.
    pub line: usize,
    /// The column, in characters.
    pub column: usize,
}

/// Where a span is. It displays as `file:line:column`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location<'a> {
    /// The file's path as the grammar names it, or the name of a text.
    pub file: &'a str,
    /// The first character.
    pub start: LineColumn,
    /// The place after the last character.
    pub end: LineColumn,
}

impl<'a> Location<'a> {
    /// Where `span` is in `sources`; `None` for what concerns the whole grammar or was made by the compiler.
    pub fn of(sources: &'a [Source], span: Span) -> Option<Self> {
        let source = Source::of(sources, span)?;
        let [start, end] = [span.start, span.end].map(|offset| {
            let (line, column) = source.line_column(offset);
            LineColumn { line, column }
        });
        Some(Self { file: &source.path, start, end })
    }
}

impl fmt::Display for Location<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.start.line, self.start.column)
    }
}
