//! From spans to the grammar's lines and text.

use ale_api::Grammar;
use ale_api::text::SourceLine;
use ale_syntax::{Source, Span};

/// A line of one of a grammar's files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Line {
    /// The file's index among the sources.
    pub file: usize,
    /// The line's number, from 1.
    pub number: usize,
}

/// A quotation is cut short after this many characters.
const LONGEST_QUOTATION: usize = 100;

/// A grammar's sources, whose text may have been left out.
pub struct Places {
    grammar: Grammar,
}

impl Places {
    /// The places of a grammar.
    pub fn new(grammar: &Grammar) -> Self {
        Self { grammar: grammar.clone() }
    }

    fn sources(&self) -> &[Source] {
        &self.grammar.archive().sources
    }

    /// The line on which a span starts.
    pub fn line(&self, span: Span) -> Option<Line> {
        let source = Source::of(self.sources(), span)?;
        Some(Line { file: span.file as usize, number: source.line_number(span.start) })
    }

    /// A line with its file's path and its text.
    pub fn read(&self, Line { file, number }: Line) -> SourceLine {
        SourceLine::new(&self.sources()[file], number)
    }

    /// `path:number: text`.
    pub fn show(&self, line: Line) -> String {
        self.read(line).to_string()
    }

    /// What is written at a span, on one line and cut short if it is long. Without the text it is `<path:number>`.
    pub fn quote(&self, span: Span) -> String {
        let Some(source) = Source::of(self.sources(), span) else { return String::new() };
        if source.text.is_empty() {
            return format!("<{}:{}>", source.path, source.line_number(span.start));
        }
        let text = source.text.get(span.start as usize..span.end as usize).unwrap_or("");
        let mut text = text.split_whitespace().take(LONGEST_QUOTATION).collect::<Vec<_>>().join(" ");
        if let Some((end, _)) = text.char_indices().nth(LONGEST_QUOTATION) {
            text.replace_range(end.., "...");
        }
        text
    }
}
