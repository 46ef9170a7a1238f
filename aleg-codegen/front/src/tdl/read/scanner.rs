//! What TDL and the files of settings share: layout, comments and strings.

use ale_syntax::{Code, Diagnostic, Span, is_layout};

/// A place in one file's text.
#[derive(Clone, Copy)]
pub(in crate::tdl) struct Scanner<'a> {
    text: &'a str,
    file: u32,
    position: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str, file: u32) -> Self {
        Self { text, file, position: 0 }
    }

    pub fn position(&self) -> usize {
        self.position
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    pub fn span_from(&self, start: usize) -> Span {
        Span { file: self.file, start: start as u32, end: self.position as u32 }
    }

    pub fn next_char(&mut self) -> Option<char> {
        let next = self.rest().chars().next()?;
        self.position += next.len_utf8();
        Some(next)
    }

    /// Passes over `text`, if that comes next.
    pub fn take(&mut self, text: &str) -> bool {
        let is_next = self.rest().starts_with(text);
        self.position += if is_next { text.len() } else { 0 };
        is_next
    }

    pub fn take_while(&mut self, accepts: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|next| !accepts(next)).unwrap_or(rest.len())];
        self.position += taken.len();
        taken
    }

    /// The text up to a character that `ends` it and has no backslash before it. The backslashes stay.
    pub fn take_escaped(&mut self, ends: impl Fn(char) -> bool) -> &'a str {
        let start = self.position;
        loop {
            self.take_while(|next| next != '\\' && !ends(next));
            if !self.take("\\") {
                return &self.text[start..self.position];
            }
            self.next_char();
        }
    }

    /// Passes over spaces and comments.
    pub fn skip_layout(&mut self) -> Result<(), Diagnostic> {
        loop {
            self.take_while(is_layout);
            let start = self.position;
            if self.take(";") {
                self.take_while(|next| next != '\n' && next != '\r');
            } else if self.take("#|") {
                let opening = self.span_from(start);
                let Some(length) = self.rest().find("|#") else {
                    self.position = self.text.len();
                    return Err(Diagnostic::new(Code::UnclosedComment, opening, "this comment has no closing `|#`"));
                };
                self.position += length + "|#".len();
            } else {
                return Ok(());
            }
        }
    }

    /// The rest of a string whose opening `quote` has been taken. After an error, the scanner is at the end of its line.
    pub fn finish_string(&mut self, quote: &str) -> Result<String, Diagnostic> {
        let opened = *self;
        let mut string = String::new();
        loop {
            string.push_str(&unescape(self.take_escaped(|next| next == '"')));
            if self.take(quote) {
                return Ok(string);
            } else if self.next_char().is_none() {
                *self = opened;
                let opening = self.span_from(self.position - quote.len());
                self.take_while(|next| next != '\n');
                return Err(Diagnostic::new(
                    Code::UnclosedQuote,
                    opening,
                    format!("this string has no closing `{quote}`"),
                ));
            }
            string.push('"');
        }
    }
}

/// `text` with each backslash standing for the character after it.
pub(super) fn unescape(text: &str) -> String {
    let mut characters = text.chars();
    std::iter::from_fn(|| characters.next().and_then(|next| if next == '\\' { characters.next() } else { Some(next) }))
        .collect()
}
