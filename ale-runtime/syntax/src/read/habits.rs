//! Syntax errors that come from the habits of other notations, or from characters that do not show.

use super::lexer::{Token, TokenKind};
use super::parser::TermParser;
use crate::text::is_invisible;
use crate::{Code, Diagnostic, Span};

/// How many tokens before the one at which the parser stopped can be to blame.
const LOOK_BACK: usize = 2;

/// The diagnostic for such a mistake, if one is where the parser stopped.
pub(super) fn explain(parser: &TermParser, text: &str) -> Option<Diagnostic> {
    let near = &parser.tokens[parser.at.saturating_sub(LOOK_BACK)..=parser.at];
    // A comment's words may well parse for a while.
    let mut candidates = std::iter::once(0).chain(parser.at.saturating_sub(LOOK_BACK)..=parser.at);
    let comment = candidates.find_map(|index| foreign_comment(parser, index));
    comment.or_else(|| invisible(near, text)).or_else(|| angle_brackets(parser, near)).or_else(|| tabling(near))
}

fn foreign_comment(parser: &TermParser, index: usize) -> Option<Diagnostic> {
    let token = &parser.tokens[index];
    let TokenKind::Name(name) = token.kind else { return None };
    let is_before_word = parser.tokens.get(index + 1).is_some_and(|next| matches!(next.kind, TokenKind::Name(_)));
    let mark = ["//", "#"].into_iter().find(|mark| name.starts_with(mark))?;
    (index == 0 || (mark == "//" && is_before_word) || !parser.operators.contains(name)).then(|| {
        Diagnostic::new(Code::Syntax, token.span, format!("`{mark}` does not start a comment"))
            .help("a comment starts with `%`, or stands between `/*` and `*/`")
    })
}

fn invisible(near: &[Token], text: &str) -> Option<Diagnostic> {
    let last = near.last()?;
    let previous = near.iter().rev().nth(1).unwrap_or(last);
    let from = if matches!(previous.kind, TokenKind::Name(_)) { previous.span.start } else { last.span.start };
    let to = if matches!(last.kind, TokenKind::Name(_)) { last.span.end } else { last.span.start };
    let stretch = text.get(from as usize..to as usize).filter(|stretch| !stretch.contains('%'))?;
    // Some scripts need the two joiners inside words.
    let (offset, found) =
        stretch.char_indices().find(|&(_, c)| is_invisible(c) && !matches!(c, '\u{200c}' | '\u{200d}'))?;
    let start = from + offset as u32;
    let span = Span { start, end: start + found.len_utf8() as u32, ..last.span };
    let what = if found == '\u{ad}' { "soft hyphen" } else { "character" };
    let message = format!("there is an invisible {what} here, U+{:04X}", u32::from(found));
    Some(Diagnostic::new(Code::Syntax, span, message).help("delete it; such characters come with text that is pasted"))
}

fn angle_brackets(parser: &TermParser, near: &[Token]) -> Option<Diagnostic> {
    let opens = |pair: &&[Token]| match (&pair[0].kind, &pair[1].kind) {
        (_, TokenKind::Name(name)) if name.starts_with(":<") => !parser.operators.contains(name),
        (TokenKind::Name(":") | TokenKind::Mark('(' | ',' | '['), TokenKind::Name("<" | "<>.")) => true,
        (_, kind) => matches!(kind, TokenKind::Name("⟨" | "〈" | ":⟨" | ":〈")),
    };
    let bracket = &near.windows(2).find(opens)?[1];
    let error = Diagnostic::new(Code::Syntax, bracket.span, "a list is not written in angle brackets");
    Some(error.help("write square brackets: `comps:[np, pp]`, or `comps:[]` for the empty list"))
}

fn tabling(near: &[Token]) -> Option<Diagnostic> {
    let [neck, word, _] = near else { return None };
    (neck.name() == Some(":-") && word.name() == Some("table")).then(|| {
        Diagnostic::new(Code::Syntax, word.span, "`table` is not supported")
            .help("remove the directive; without a table the predicate may repeat answers or loop")
    })
}
