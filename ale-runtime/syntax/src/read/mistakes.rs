//! Explains why the parser stopped, and finds where the next clause starts.

use super::lexer::{Token, TokenKind};
use super::parser::{Problem, TermParser};
use crate::{Code, Diagnostic};
use crate::{Dialect, Operators, Span};

pub(super) fn number_too_large(span: Span) -> Diagnostic {
    Diagnostic::new(Code::Syntax, span, "this number is too large").help("in quotes it is an atom")
}

pub(super) fn missing_stop(last: Span) -> Diagnostic {
    Diagnostic::new(Code::MissingFullStop, last, "missing full stop").label("the clause needs a `.` after this")
}

/// The diagnostic for `problem`.
pub(super) fn explain(parser: &TermParser, problem: &Problem, text: &str) -> Diagnostic {
    let token = &parser.tokens[parser.at];
    let previous = parser.at.checked_sub(1).map(|index| &parser.tokens[index]);
    let span = previous.filter(|_| token.kind == TokenKind::End).unwrap_or(token).span;
    let rest = parser.tokens[parser.at..].iter().take(2);
    if matches!(problem, Problem::ExpectedTerm | Problem::ExpectedOperator)
        && let Some(error) = super::habits::explain(parser, text)
    {
        return error;
    }
    match problem {
        Problem::TooDeep => {
            let limit = parser.max_depth;
            let message = format!("this term is deeper than the nesting limit of {limit}; `--max-nesting` raises it");
            Diagnostic::new(Code::NestingLimit, span, message)
                .help("each bracket, and each operator in a chain such as `a, b, c`, adds a level")
        }
        Problem::NumberTooLarge => number_too_large(span),
        Problem::Clash(earlier) => {
            let message = format!("`{}` cannot follow `{}` without brackets", slice(text, span), slice(text, *earlier));
            Diagnostic::new(Code::PriorityClash, span, message)
                .also(*earlier, "this operator has the same priority")
                .help("add brackets to show the grouping, or a full stop if a new clause starts between the two")
        }
        Problem::ExpectedTerm => invalid(rest).unwrap_or_else(|| {
            let error =
                Diagnostic::new(Code::Syntax, span, format!("expected a term, found {}", describe(token, text)));
            match previous {
                Some(comma) if comma.kind == TokenKind::Mark(',') => {
                    error.help("remove the last comma, or add a term after it")
                }
                _ => error,
            }
        }),
        Problem::ExpectedOperator => invalid(rest).unwrap_or_else(|| after_term(parser, text)),
    }
}

/// A stray quote or character explains more than the confusion that it causes.
fn invalid<'a>(mut tokens: impl Iterator<Item = &'a Token<'a>>) -> Option<Diagnostic> {
    tokens.find_map(|token| if let TokenKind::Invalid(error) = &token.kind { Some((**error).clone()) } else { None })
}

/// Explains a token that cannot follow a complete term.
fn after_term(parser: &TermParser, text: &str) -> Diagnostic {
    let previous = &parser.tokens[parser.at - 1];
    let token = &parser.tokens[parser.at];
    let found = describe(token, text);
    match (&token.kind, parser.frames.last()) {
        (TokenKind::Stop | TokenKind::End | TokenKind::Mark(')' | ']' | '}'), Some(frame)) => {
            let place = if token.kind == TokenKind::End { previous.span } else { token.span };
            Diagnostic::new(Code::UnbalancedBracket, frame.span, format!("this `{}` is never closed", frame.bracket))
                .also(place, format!("expected `{}` before {found}", frame.closer()))
        }
        (TokenKind::Mark(')' | ']' | '}'), None) => {
            Diagnostic::new(Code::UnbalancedBracket, token.span, format!("this {found} closes no bracket"))
        }
        (TokenKind::Mark(',' | '|'), _) => {
            Diagnostic::new(Code::Syntax, token.span, format!("expected `]` after the tail of a list, found {found}"))
        }
        _ => {
            let help = match (&previous.kind, &token.kind) {
                (_, TokenKind::Name(name)) if name.starts_with('.') => {
                    "a full stop needs a space or a new line after it".into()
                }
                (TokenKind::Var(_), TokenKind::Mark('(')) => {
                    "a name that starts with a capital letter needs quotes".into()
                }
                (TokenKind::Name(_), TokenKind::Mark('(')) => {
                    "no space may come between a name and its arguments".into()
                }
                (TokenKind::Name(name), _) if !parser.operators.contains(name) && is_trale_prefix(name) => {
                    trale_help(name)
                }
                _ => (token.name().and_then(|name| operator_help(name, parser.operators)))
                    .unwrap_or_else(|| "a comma may be missing before it".into()),
            };
            let message = format!("expected an operator, a comma or a full stop, found {found}");
            Diagnostic::new(Code::Syntax, token.span, message).help(help)
        }
    }
}

fn is_trale_prefix(name: &str) -> bool {
    Operators::new(Dialect::Trale).prefix(name).is_some()
}

fn trale_help(name: &str) -> String {
    format!("`{name}` is an operator only in the TRALE dialect")
}

fn operator_help(name: &str, operators: &Operators) -> Option<String> {
    if Operators::new(Dialect::Trale).infix(name).is_some() {
        return Some(trale_help(name));
    }
    if !name.starts_with(crate::text::characters::is_symbol) || operators.contains(name) {
        return None;
    }
    let mut splits = name.char_indices().skip(1).take(8).map(|(index, _)| name.split_at(index));
    if let Some((first, second)) =
        splits.find(|(first, second)| operators.infix(first).and(operators.prefix(second)).is_some())
    {
        return Some(format!("put a space between the two operators: `{first} {second}`"));
    }
    let arrow = crate::nearest(name, ["--->", "===>", "**>", "+++>"]);
    Some(arrow.map_or_else(|| format!("`{name}` is not an operator"), |arrow| format!("did you mean `{arrow}`?")))
}

/// Whether the parser stopped because a new clause starts without a full stop before it.
pub(super) fn starts_clause(parser: &TermParser, problem: &Problem, text: &str) -> bool {
    let tokens = parser.tokens;
    let at = parser.at;
    if !matches!(problem, Problem::ExpectedOperator) || !parser.frames.is_empty() || tokens[at].name().is_none() {
        return false;
    }
    let on_new_line =
        |index: usize| text[tokens[index - 1].span.end as usize..tokens[index].span.start as usize].contains('\n');
    if !on_new_line(at) {
        return false;
    }
    let declares = |name| {
        matches!(name, "sub" | "cons") || parser.operators.infix(name).is_some_and(|operator| operator.priority > 1100)
    };
    let mut line = (at + 1..tokens.len()).take_while(|&index| !on_new_line(index));
    let in_margin = text[..tokens[at].span.start as usize].ends_with('\n');
    // Daughters and feature values are often not indented either, but no clause starts like them.
    let continues = matches!(tokens[at + 1].kind, TokenKind::Name(":" | ">") | TokenKind::Mark(','));
    !continues && (in_margin || line.any(|index| tokens[index].name().is_some_and(declares)))
}

fn slice(text: &str, span: Span) -> &str {
    &text[span.start as usize..span.end as usize]
}

fn describe(token: &Token, text: &str) -> String {
    match token.kind {
        TokenKind::End => "the end of the text".into(),
        TokenKind::Stop => "the full stop".into(),
        _ => format!("`{}`", slice(text, token.span).chars().take_while(|&c| c != '\n').take(60).collect::<String>()),
    }
}
