//! Rough tokens of TDL. Unlike the compiler's, they allocate nothing and are never wrong.

use ale_syntax::is_layout;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum PieceKind {
    Name,
    /// In double quotes.
    Text,
    /// `:=`, `:<` or `:+`.
    Defines,
    /// `:begin` and the like.
    Keyword,
    Mark,
    /// A comment, a docstring, a coreference, a quoted symbol or an affix's pattern.
    Nameless,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct TdlPiece<'a> {
    pub kind: PieceKind,
    pub text: &'a str,
    pub start: usize,
}

impl<'a> TdlPiece<'a> {
    pub fn range(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    /// A text without its quotes.
    pub fn inside(&self) -> Self {
        let text = self.text.strip_prefix('"').unwrap_or(self.text);
        let start = self.range().end - text.len();
        Self { text: text.strip_suffix('"').unwrap_or(text), start, ..*self }
    }
}

fn continues_name(next: char) -> bool {
    match next {
        '!' | '"' | '#' | '&' | '(' | ')' | ',' | '.' | ':' | ';' | '<' | '>' | '[' | ']' | '|' | '“' | '”' => {
            false
        }
        '$'..='~' => true,
        _ => !is_layout(next) && !next.is_control(),
    }
}

fn starts_name(first: char) -> bool {
    continues_name(first) && !matches!(first, '\'' | '%' | '=' | '^')
}

pub(in crate::index) fn is_name(text: &str) -> bool {
    text.starts_with(starts_name) && text.chars().all(continues_name)
}

fn name_length(text: &str) -> usize {
    text.find(|next| !continues_name(next)).unwrap_or(text.len())
}

fn line_length(text: &str) -> usize {
    text.find('\n').unwrap_or(text.len())
}

/// The offset after the first `closer` from `from` on that has no backslash before it.
fn through(text: &str, from: usize, closer: &str) -> Option<usize> {
    let (bytes, mut offset) = (text.as_bytes(), from);
    while offset < bytes.len() {
        if bytes[offset] == closer.as_bytes()[0] && bytes[offset..].starts_with(closer.as_bytes()) {
            return Some(offset + closer.len());
        }
        offset += if bytes[offset] == b'\\' { 2 } else { 1 };
    }
    None
}

/// The kind and the length of the token that `text` starts with.
pub(super) fn first_piece(text: &str, first: char) -> (PieceKind, usize) {
    let line = || &text[..line_length(text)];
    match text.as_bytes() {
        _ if starts_name(first) => (PieceKind::Name, name_length(text)),
        [b';', ..] => (PieceKind::Nameless, line_length(text)),
        [b'#', b'|', ..] => (PieceKind::Nameless, text[2..].find("|#").map_or(text.len(), |end| end + 4)),
        [b'"', b'"', b'"', ..] => (PieceKind::Nameless, through(text, 3, "\"\"\"").unwrap_or(text.len())),
        [b'"', ..] => (PieceKind::Text, through(text, 1, "\"").unwrap_or_else(|| line_length(text))),
        [b'%', b'(', ..] => (PieceKind::Nameless, 2 + name_length(&text[2..])),
        [b'#' | b'\'' | b'%', ..] => (PieceKind::Nameless, 1 + name_length(&text[1..])),
        [b'(', ..] => (PieceKind::Nameless, through(line(), 1, ")").unwrap_or(1)),
        [b':', b'=' | b'<' | b'+', ..] => (PieceKind::Defines, 2),
        [b':', ..] => (PieceKind::Keyword, 1 + name_length(&text[1..])),
        [b'.', b'.', b'.', ..] => (PieceKind::Mark, 3),
        [b'<', b'!', ..] | [b'!', b'>', ..] => (PieceKind::Mark, 2),
        _ => (PieceKind::Mark, first.len_utf8()),
    }
}

pub(super) fn pieces(text: &str) -> impl Iterator<Item = TdlPiece<'_>> {
    pieces_from(text, 0)
}

pub(super) fn pieces_from(text: &str, start: usize) -> impl Iterator<Item = TdlPiece<'_>> {
    let mut rest = &text[start..];
    std::iter::from_fn(move || {
        rest = rest.trim_ascii_start();
        if !rest.as_bytes().first()?.is_ascii_graphic() {
            rest = rest.trim_start_matches(is_layout);
        }
        let (kind, length) = first_piece(rest, rest.chars().next()?);
        let piece = TdlPiece { kind, text: &rest[..length], start: text.len() - rest.len() };
        rest = &rest[length..];
        Some(piece)
    })
}
