//! The tokens of TDL.

use super::scanner::Scanner;
use ale_syntax::{Code, Diagnostic, Span, is_layout};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Lexeme<'a> {
    Name(&'a str),
    /// A string, or a symbol such as `'dog`.
    Text(String),
    Docstring,
    /// `#name`.
    Tag(&'a str),
    /// `:begin` and the like, without the colon.
    Keyword(&'a str),
    Mark(&'static str),
    End,
}

/// Longer marks come before those that they start with.
const MARKS: &[&str] = &[":=", ":<", ":+", "<!", "!>", "...", "%(", "%", ".", ",", "&", "[", "]", "<", ">"];

#[derive(Clone, Debug)]
pub(super) struct TdlToken<'a> {
    pub lexeme: Lexeme<'a>,
    pub span: Span,
}

impl Lexeme<'_> {
    /// Whether it stands between a definition's name and its body.
    pub fn defines(&self) -> bool {
        matches!(self, Self::Mark(":=" | ":<" | ":+"))
    }

    pub fn described(&self) -> String {
        match self {
            Self::Name(text) | Self::Mark(text) => format!("`{text}`"),
            Self::Text(_) => "a string".into(),
            Self::Docstring => "a docstring".into(),
            Self::Tag(name) => format!("`#{name}`"),
            Self::Keyword(name) => format!("`:{name}`"),
            Self::End => "the end of the file".into(),
        }
    }
}

fn starts_name(character: char) -> bool {
    !is_layout(character) && !character.is_control() && !"!\"#%&'(),.:;<=>[]^|“”".contains(character)
}

/// The specification has none of these within a name, but published lexicons do.
fn continues_name(character: char) -> bool {
    starts_name(character) || "'%=^".contains(character)
}

/// The next token. After an error, the scanner is past what caused it.
pub(super) fn next_token<'a>(scanner: &mut Scanner<'a>) -> Result<TdlToken<'a>, Diagnostic> {
    scanner.skip_layout()?;
    let start = scanner.position();
    let lexeme = if scanner.rest().starts_with(starts_name) {
        Lexeme::Name(scanner.take_while(continues_name))
    } else if let Some(mark) = MARKS.iter().find(|mark| scanner.take(mark)) {
        Lexeme::Mark(mark)
    } else if scanner.take("\"\"\"") {
        scanner.finish_string("\"\"\"")?;
        Lexeme::Docstring
    } else {
        let first = scanner.next_char();
        let has_name = scanner.rest().starts_with(starts_name);
        match first {
            None => Lexeme::End,
            Some('"') => Lexeme::Text(scanner.finish_string("\"")?),
            Some('\'') if has_name => Lexeme::Text(scanner.take_while(continues_name).into()),
            Some('#') if has_name => Lexeme::Tag(scanner.take_while(continues_name)),
            Some(':') if has_name => Lexeme::Keyword(scanner.take_while(continues_name)),
            Some(other) => return Err(stray(other, scanner.span_from(start))),
        }
    };
    Ok(TdlToken { lexeme, span: scanner.span_from(start) })
}

fn stray(character: char, span: Span) -> Diagnostic {
    let unsupported = |message: &str| Diagnostic::new(Code::UnsupportedTdl, span, message);
    match character {
        '“' | '”' => Diagnostic::new(Code::CurlyQuote, span, "this is a curly quote").help("write `\"`"),
        '^' => unsupported("regular expressions belong to chart mapping, which is not supported"),
        '|' => unsupported("TDL as DELPH-IN uses it has no disjunction").help("define a common supertype instead"),
        '=' => Diagnostic::new(Code::Syntax, span, "unexpected `=`").help("a definition is written with `:=`"),
        _ => Diagnostic::new(Code::Syntax, span, format!("unexpected `{}`", character.escape_debug())),
    }
}
