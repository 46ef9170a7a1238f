//! Splits text into Prolog tokens.

use crate::Span;
use crate::text::characters::{is_curly_quote, is_layout, is_symbol, is_word, starts_variable};
use crate::{Code, Diagnostic};
use std::borrow::Cow;

/// How far a quotation may run on before it is taken to be unclosed.
const MAX_QUOTED_LINES: usize = 100;
/// The letters that can follow a backslash, with the codes that they stand for.
const LETTER_ESCAPES: [(char, u32); 10] =
    [('a', 7), ('b', 8), ('t', 9), ('n', 10), ('v', 11), ('f', 12), ('r', 13), ('e', 27), ('s', 32), ('d', 127)];

#[derive(Debug, PartialEq)]
pub(super) enum TokenKind<'a> {
    Name(&'a str),
    Quoted(Cow<'a, str>),
    Var(&'a str),
    /// Unsigned, so that the lowest `i64` can be written.
    Int(u64),
    Float(f64),
    Text(Cow<'a, str>),
    /// A bracket, a comma or a bar.
    Mark(char),
    Stop,
    End,
    Invalid(Box<Diagnostic>),
}

#[derive(Debug)]
pub(super) struct Token<'a> {
    pub kind: TokenKind<'a>,
    pub span: Span,
}

impl Token<'_> {
    /// The text of an atom, quoted or not.
    pub fn name(&self) -> Option<&str> {
        match &self.kind {
            TokenKind::Name(name) => Some(name),
            TokenKind::Quoted(name) => Some(name),
            _ => None,
        }
    }
}

pub(super) struct Lexer<'a> {
    pub text: &'a str,
    file: u32,
    at: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, file: u32) -> Self {
        Self { text, file, at: 0 }
    }

    pub fn next_token(&mut self) -> Token<'a> {
        let skipped = self.skip_layout();
        let start = self.at;
        let kind = skipped.and_then(|()| self.kind()).unwrap_or_else(|error| TokenKind::Invalid(Box::new(error)));
        Token { kind, span: self.span_from(start) }
    }

    pub fn go_back_to(&mut self, offset: usize) {
        self.at = offset;
    }

    fn span_from(&self, start: usize) -> Span {
        Span { file: self.file, start: start as u32, end: self.at as u32 }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn bump(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|c| self.at += c.len_utf8())
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.rest().starts_with(text);
        self.at += if found { text.len() } else { 0 };
        found
    }

    fn take_while(&mut self, test: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !test(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    fn skip_layout(&mut self) -> Result<(), Diagnostic> {
        loop {
            self.take_while(is_layout);
            if self.eat("%") {
                self.take_while(|c| c != '\n' && c != '\r');
            } else if self.eat("/*") {
                let Some(length) = self.rest().find("*/") else {
                    let span = self.span_from(self.at - 2);
                    self.at = self.text.len();
                    return Err(Diagnostic::new(Code::UnclosedComment, span, "this comment is never closed")
                        .help("end it with `*/`"));
                };
                self.at += length + 2;
            } else {
                return Ok(());
            }
        }
    }

    fn kind(&mut self) -> Result<TokenKind<'a>, Diagnostic> {
        let start = self.at;
        let Some(first) = self.bump() else { return Ok(TokenKind::End) };
        Ok(match first {
            '(' | ')' | '[' | ']' | '{' | '}' | ',' | '|' => TokenKind::Mark(first),
            '!' | ';' => TokenKind::Name(&self.text[start..self.at]),
            '\'' => TokenKind::Quoted(self.quoted(first)?),
            '"' | '`' => TokenKind::Text(self.quoted(first)?),
            '0'..='9' => {
                self.at = start;
                self.number()?
            }
            '.' if self.rest().chars().next().is_none_or(|c| is_layout(c) || c == '%' || self.at_comment()) => {
                TokenKind::Stop
            }
            _ if is_word(first) => {
                self.take_while(is_word);
                let word = &self.text[start..self.at];
                if starts_variable(first) { TokenKind::Var(word) } else { TokenKind::Name(word) }
            }
            _ if is_symbol(first) => {
                while self.rest().starts_with(is_symbol) && !self.at_comment() {
                    self.bump();
                }
                TokenKind::Name(&self.text[start..self.at])
            }
            _ if is_curly_quote(first) => {
                let straight = if first < '\u{201c}' { "`'`" } else { "`'` around a word, or `\"` around text" };
                let message = format!("`{first}` is a curly quote, which does not quote anything");
                return Err(Diagnostic::new(Code::CurlyQuote, self.span_from(start), message)
                    .help(format!("write the straight quote {straight}; word processors often replace it")));
            }
            _ => {
                let message = format!("unexpected character U+{:04X}", u32::from(first));
                return Err(Diagnostic::new(Code::Syntax, self.span_from(start), message));
            }
        })
    }

    fn at_comment(&self) -> bool {
        self.rest().starts_with("/*")
    }

    fn number(&mut self) -> Result<TokenKind<'a>, Diagnostic> {
        let start = self.at;
        if self.eat("0'") {
            let code = match self.bump() {
                Some('\\') => self.escape()?,
                Some('\'') => Some('\'').inspect(|_| _ = self.eat("'")),
                other => other,
            };
            let missing = || Diagnostic::new(Code::Syntax, self.span_from(start), "expected a character after `0'`");
            return code.map(|code| TokenKind::Int(code.into())).ok_or_else(missing);
        }
        let mut digits = self.take_while(|c| c.is_ascii_digit());
        let radix = match (digits, self.rest().as_bytes().first()) {
            ("0", Some(b'x')) => Some(16),
            ("0", Some(b'o')) => Some(8),
            ("0", Some(b'b')) => Some(2),
            (_, Some(b'\'')) => digits.parse().ok().filter(|radix| (2..=36).contains(radix)),
            _ => None,
        }
        .filter(|&radix| self.rest()[1..].starts_with(|c: char| c.is_digit(radix)));
        let mut is_float = false;
        if let Some(radix) = radix {
            self.at += 1;
            digits = self.take_while(|c| c.is_digit(radix));
        } else {
            is_float = self.digits_after(&["."]) | self.digits_after(&["e", "e+", "e-", "E", "E+", "E-"]);
        }
        let suffix = self.take_while(is_word);
        let text = &self.text[start..self.at];
        let span = self.span_from(start);
        if !suffix.is_empty() {
            return Err(Diagnostic::new(Code::Syntax, span, format!("`{text}` is not a number"))
                .help(format!("a name that starts with a digit needs quotes: `'{text}'`")));
        }
        let number = if is_float {
            text.parse().ok().filter(|value: &f64| value.is_finite()).map(TokenKind::Float)
        } else {
            u64::from_str_radix(digits, radix.unwrap_or(10)).ok().map(TokenKind::Int)
        };
        number.ok_or_else(|| super::mistakes::number_too_large(span))
    }

    /// Takes one of `leads` and the digits after it, if there are any.
    fn digits_after(&mut self, leads: &[&str]) -> bool {
        let has_digit = |rest: &str| rest.starts_with(|c: char| c.is_ascii_digit());
        let Some(lead) = leads.iter().find(|lead| self.rest().strip_prefix(**lead).is_some_and(has_digit)) else {
            return false;
        };
        self.at += lead.len();
        self.take_while(|c| c.is_ascii_digit());
        true
    }

    /// The text up to the closing quote. After an unclosed quote, reading goes on right behind it.
    fn quoted(&mut self, quote: char) -> Result<Cow<'a, str>, Diagnostic> {
        let opening = self.span_from(self.at - 1);
        let is_plain = |c| c != quote && c != '\\' && c != '\n';
        let mut text = Cow::Borrowed(self.take_while(is_plain));
        let mut lines = 0;
        let mut bad_escape = None;
        loop {
            match self.bump() {
                Some('\\') => match self.escape() {
                    Ok(c) => text.to_mut().extend(c),
                    Err(error) => bad_escape = bad_escape.or(Some(error)),
                },
                // A line that ends like a clause suggests a stray quote, not a quotation of several lines.
                Some('\n') if lines < MAX_QUOTED_LINES && (lines > 0 || !text.trim_end().ends_with('.')) => {
                    lines += 1;
                    text.to_mut().push('\n');
                }
                Some('\n') | None => break,
                Some(_) if self.rest().starts_with(quote) => text.to_mut().extend(self.bump()),
                Some(_) if lines > 0 && !self.rest().trim_start().starts_with([')', ']', ',', '.']) => break,
                Some(_) => return bad_escape.map_or(Ok(text), Err),
            }
            text.to_mut().push_str(self.take_while(is_plain));
        }
        self.at = opening.end as usize;
        Err(Diagnostic::new(Code::UnclosedQuote, opening, "this quote is never closed")
            .help("a word with an apostrophe goes in quotes, with the apostrophe doubled: `'don''t'`"))
    }

    /// The character that the escape after a backslash stands for, if any.
    fn escape(&mut self) -> Result<Option<char>, Diagnostic> {
        let start = self.at - 1;
        let code = match self.bump() {
            Some('\n') => return Ok(None),
            Some('c') => {
                self.take_while(is_layout);
                return Ok(None);
            }
            Some('x') => self.numeric_escape(16),
            Some('0'..='7') => {
                self.at -= 1;
                self.numeric_escape(8)
            }
            Some(letter @ ('u' | 'U')) => {
                let length = if letter == 'u' { 4 } else { 8 };
                let code = self.rest().get(..length).and_then(|digits| u32::from_str_radix(digits, 16).ok());
                code.inspect(|_| self.at += length)
            }
            Some(c @ ('\\' | '\'' | '"' | '`')) => Some(c.into()),
            Some(letter) => LETTER_ESCAPES.iter().find(|&&(own, _)| own == letter).map(|&(_, code)| code),
            None => None,
        };
        code.and_then(char::from_u32).map(Some).ok_or_else(|| {
            Diagnostic::new(Code::Syntax, self.span_from(start), "unknown escape sequence")
                .help("a backslash is written `\\\\`")
        })
    }

    fn numeric_escape(&mut self, radix: u32) -> Option<u32> {
        let digits = self.take_while(|c| c.is_digit(radix));
        self.eat("\\");
        u32::from_str_radix(digits, radix).ok()
    }
}
