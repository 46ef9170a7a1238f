//! Reads single terms and the clauses of a file.

mod habits;
mod lexer;
mod mistakes;
mod parser;
#[cfg(test)]
mod tests;

use crate::{Code, Diagnostic};
use crate::{Operators, SourceTerm, Span};
use lexer::{Lexer, Token, TokenKind};
use mistakes::{explain, missing_stop, starts_clause};
use parser::TermParser;

/// The file number of text that is given at run time, and so is none of a grammar's sources.
pub const TYPED_TEXT: u32 = u32::MAX;

/// Reads one term, with or without a final full stop. Its spans are in [`TYPED_TEXT`].
pub fn read_term(text: &str, operators: &Operators, max_depth: usize) -> Result<SourceTerm, Diagnostic> {
    let mut reader = Reader::new(text, TYPED_TEXT, max_depth);
    reader.fill();
    let mut parser = TermParser::new(&reader.tokens, operators, max_depth);
    let term = parser.parse().map_err(|problem| explain(&parser, &problem, text))?;
    match reader.lexer.next_token() {
        Token { kind: TokenKind::End, .. } => Ok(term),
        Token { kind: TokenKind::Invalid(error), .. } => Err(*error),
        Token { span, .. } => Err(Diagnostic::new(Code::Syntax, span, "unexpected text after the full stop")),
    }
}

/// Few clauses have more tokens than this.
const USUAL_TOKENS: usize = 128;

/// Reads the clauses of one file in turn, so that operators can change between them.
pub struct Reader<'a> {
    lexer: Lexer<'a>,
    /// The tokens up to the next full stop. They hold several clauses if full stops are missing.
    tokens: Vec<Token<'a>>,
    /// How many of them have been read.
    taken: usize,
    /// Where the latest clause was.
    latest: Span,
    max_depth: usize,
}

impl<'a> Reader<'a> {
    /// A reader of `text`, whose spans are in `file` and whose terms are at most `max_depth` deep.
    pub fn new(text: &'a str, file: u32, max_depth: usize) -> Self {
        Self {
            lexer: Lexer::new(text, file),
            tokens: Vec::with_capacity(text.len().min(USUAL_TOKENS)),
            taken: 0,
            latest: Span::default(),
            max_depth,
        }
    }

    /// The next clause, or its first mistake. After a mistake, reading goes on at the following clause.
    pub fn next_clause(&mut self, operators: &Operators) -> Option<Result<SourceTerm, Diagnostic>> {
        if self.taken == self.tokens.len() {
            self.fill();
        }
        let tokens = &self.tokens[self.taken..];
        if tokens[0].kind == TokenKind::End {
            return None;
        }
        let mut parser = TermParser::new(tokens, operators, self.max_depth);
        let (result, length) = match parser.parse() {
            Ok(_) if tokens[parser.at].kind == TokenKind::End => {
                let habit = habits::explain(&parser, self.lexer.text);
                (Err(habit.unwrap_or_else(|| missing_stop(tokens[parser.at - 1].span))), tokens.len())
            }
            Ok(term) => (Ok(term), tokens.len()),
            Err(problem)
                if starts_clause(&parser, &problem, self.lexer.text)
                    && habits::explain(&parser, self.lexer.text).is_none() =>
            {
                let error = missing_stop(tokens[parser.at - 1].span);
                (Err(error.also(tokens[parser.at].span, "the next clause seems to start here")), parser.at)
            }
            Err(problem) => (Err(explain(&parser, &problem, self.lexer.text)), tokens.len()),
        };
        self.latest = Span { end: tokens[length.max(1) - 1].span.end, ..tokens[0].span };
        self.taken += length;
        Some(result)
    }

    /// The place and the text of the latest clause, whether or not it had a mistake.
    pub fn latest_clause(&self) -> (Span, &'a str) {
        (self.latest, self.lexer.text.get(self.latest.start as usize..self.latest.end as usize).unwrap_or_default())
    }

    /// Goes back to the first line within the latest clause that looks like the start of another, if there is one.
    pub fn resume_at_margin(&mut self) {
        let (span, text) = self.latest_clause();
        let starts_clause = |&at: &usize| text[at..].starts_with(|c: char| c.is_lowercase() || c == ':');
        if let Some(at) = text.match_indices('\n').map(|(end, _)| end + 1).find(starts_clause) {
            self.lexer.go_back_to(span.start as usize + at);
            self.taken = self.tokens.len();
        }
    }

    fn fill(&mut self) {
        self.tokens.clear();
        self.taken = 0;
        while !self.tokens.last().is_some_and(|token| matches!(token.kind, TokenKind::Stop | TokenKind::End)) {
            self.tokens.push(self.lexer.next_token());
        }
    }
}
