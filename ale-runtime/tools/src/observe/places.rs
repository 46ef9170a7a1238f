//! From spans to the grammar's lines and text.

use ale_api::Grammar;
use ale_syntax::Span;

/// A file's index among the sources, and a line's number from 1.
pub type Line = (usize, usize);

/// A grammar's sources, with their lines indexed.
pub struct Places {
    grammar: Grammar,
    /// For each file, the offset at which each line starts.
    starts: Vec<Vec<usize>>,
}

impl Places {
    pub fn new(grammar: &Grammar) -> Self {
        let archive = grammar.archive();
        let starts = |text: &str| [0].into_iter().chain(text.match_indices('\n').map(|found| found.0 + 1)).collect();
        Self { starts: archive.sources.iter().map(|source| starts(&source.text)).collect(), grammar: grammar.clone() }
    }

    /// The line on which a span starts.
    pub fn line(&self, span: Span) -> Option<Line> {
        let starts = self.starts.get(span.file as usize).filter(|_| span.is_known())?;
        Some((span.file as usize, starts.partition_point(|&start| start <= span.start as usize)))
    }

    /// The path of a line's file, and its text without the space around it.
    pub fn read(&self, (file, number): Line) -> (&str, &str) {
        let source = &self.grammar.archive().sources[file];
        (&source.path, source.text[self.starts[file][number - 1]..].lines().next().unwrap_or("").trim())
    }

    /// `path:number: text`.
    pub fn show(&self, line: Line) -> String {
        let (path, text) = self.read(line);
        format!("{path}:{}: {text}", line.1)
    }

    /// What is written at a span, on one line and cut short if it is long.
    pub fn quote(&self, span: Span) -> String {
        const LONGEST: usize = 100;
        let source = self.grammar.archive().sources.get(span.file as usize);
        let text = source.and_then(|source| source.text.get(span.start as usize..span.end as usize)).unwrap_or("");
        let mut text = text.split_whitespace().take(LONGEST).collect::<Vec<_>>().join(" ");
        if let Some((end, _)) = text.char_indices().nth(LONGEST) {
            text.replace_range(end.., "...");
        }
        text
    }
}
