//! Rough tokens of Prolog, for text that the reader cannot take because it is unfinished or wrong.

use ale_syntax::is_layout;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum RoughKind {
    /// A word, or anything in single quotes.
    Atom,
    Variable,
    /// An atom such as `--->`, a bracket, a comma or a bar.
    Mark,
    Stop,
    /// A number, or text in double quotes.
    Literal,
    Comment,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct RoughToken<'a> {
    pub kind: RoughKind,
    pub text: &'a str,
    pub start: usize,
}

impl<'a> RoughToken<'a> {
    pub fn range(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    pub fn name(&self) -> &'a str {
        self.text.trim_matches('\'')
    }

    /// Whether `next` is the bracket of this token's arguments.
    pub fn is_applied_to(&self, next: Option<&Self>) -> bool {
        next.is_some_and(|next| next.text == "(" && next.start == self.range().end)
    }
}

fn is_word(next: char) -> bool {
    next.is_ascii_alphanumeric() || next == '_' || !(next.is_ascii() || is_layout(next))
}

fn is_symbol(next: char) -> bool {
    "+-*/\\^<>=~:.?@#&$".contains(next)
}

fn run(text: &str, accepts: impl Fn(char) -> bool) -> usize {
    text.find(|next| !accepts(next)).unwrap_or(text.len())
}

/// The length of a quotation, which ends with its line if not before.
fn quotation(text: &str, quote: char) -> usize {
    let mut characters = text.char_indices().skip(1).peekable();
    while let Some((offset, next)) = characters.next() {
        match next {
            '\n' => return offset,
            '\\' => _ = characters.next(),
            _ if next == quote && characters.next_if(|(_, second)| *second == quote).is_none() => return offset + 1,
            _ => {}
        }
    }
    text.len()
}

/// The kind and the length of the token that `text` starts with.
fn first_token(text: &str, first: char) -> (RoughKind, usize) {
    let after = &text[first.len_utf8()..];
    match first {
        '%' => (RoughKind::Comment, run(text, |next| next != '\n')),
        '/' if after.starts_with('*') => (RoughKind::Comment, text[2..].find("*/").map_or(text.len(), |end| end + 4)),
        '\'' => (RoughKind::Atom, quotation(text, first)),
        '"' | '`' => (RoughKind::Literal, quotation(text, first)),
        '0' if after.starts_with('\'') => (RoughKind::Literal, 2 + text[2..].chars().next().map_or(0, char::len_utf8)),
        '0'..='9' => (RoughKind::Literal, run(text, is_word)),
        '.' if after.chars().next().is_none_or(|next| is_layout(next) || next == '%') => (RoughKind::Stop, 1),
        _ if first == '_' || first.is_uppercase() => (RoughKind::Variable, run(text, is_word)),
        _ if is_word(first) => (RoughKind::Atom, run(text, is_word)),
        // A macro's `@` is often typed right after a colon.
        _ if is_symbol(first) && !text.starts_with(":@") => (RoughKind::Mark, run(text, is_symbol)),
        _ => (RoughKind::Mark, first.len_utf8()),
    }
}

/// The tokens of a stretch of `text`.
pub(super) fn tokens(text: &str, stretch: Range<usize>) -> impl Iterator<Item = RoughToken<'_>> {
    let mut rest = text.get(stretch.clone()).unwrap_or_default();
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches(is_layout);
        let (kind, length) = first_token(rest, rest.chars().next()?);
        let token = RoughToken { kind, text: &rest[..length], start: stretch.end - rest.len() };
        rest = &rest[length..];
        Some(token)
    })
}
