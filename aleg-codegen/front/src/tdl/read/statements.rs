//! Reading statements, and finding the next one after a mistake.

use super::body::BodyReader;
use super::lexer::{Lexeme, TdlToken, next_token};
use super::scanner::{Scanner, unescape};
use super::{Environment, LetterSet, Statement, TdlDefinition, WrittenAffix};
use ale_syntax::{Code, Diagnostic, Span, is_layout};

/// Gives the statements of one file.
pub(in crate::tdl) struct TdlReader<'a> {
    scanner: Scanner<'a>,
    /// The next token and the place after it, once it has been looked at.
    ahead: Option<(TdlToken<'a>, Scanner<'a>)>,
    /// Where the latest token was.
    pub(super) latest: Span,
    pub(super) max_depth: usize,
    pub diagnostics: Vec<Diagnostic>,
}

impl Iterator for TdlReader<'_> {
    type Item = Statement;

    fn next(&mut self) -> Option<Statement> {
        loop {
            match self.statement() {
                Ok(statement) => return statement,
                Err(error) => self.recover(error),
            }
        }
    }
}

impl<'a> TdlReader<'a> {
    pub fn new(text: &'a str, file: u32, max_depth: usize) -> Self {
        let scanner = Scanner::new(text, file);
        Self { scanner, ahead: None, latest: scanner.span_from(0), max_depth, diagnostics: Vec::new() }
    }

    pub(super) fn peek(&mut self) -> Result<&TdlToken<'a>, Diagnostic> {
        let ahead = match self.ahead.take() {
            Some(ahead) => ahead,
            None => {
                let mut after = self.scanner;
                (next_token(&mut after).inspect_err(|_| self.scanner = after)?, after)
            }
        };
        Ok(&self.ahead.insert(ahead).0)
    }

    pub(super) fn advance(&mut self) -> Result<TdlToken<'a>, Diagnostic> {
        let token = match self.ahead.take() {
            Some((token, after)) => {
                self.scanner = after;
                token
            }
            None => next_token(&mut self.scanner)?,
        };
        self.latest = token.span;
        Ok(token)
    }

    /// Passes over a mark, if it comes next.
    pub(super) fn take(&mut self, mark: &'static str) -> Result<bool, Diagnostic> {
        Ok(self.peek()?.lexeme == Lexeme::Mark(mark) && self.advance().is_ok())
    }

    /// The error for a next token that is not `what` it should be.
    pub(super) fn expected(&mut self, what: &str) -> Diagnostic {
        match self.peek() {
            Ok(found) => Diagnostic::new(
                Code::Syntax,
                found.span,
                format!("expected {what}, found {}", found.lexeme.described()),
            ),
            Err(error) => error,
        }
    }

    /// Whether a new statement, or the end of the file, comes next.
    pub(super) fn is_at_statement(&self) -> bool {
        let mut scanner = self.scanner;
        match next_token(&mut scanner).map(|token| token.lexeme) {
            Ok(Lexeme::Name(_)) => next_token(&mut scanner).is_ok_and(|token| token.lexeme.defines()),
            Ok(Lexeme::Keyword("begin" | "end" | "include") | Lexeme::Mark("%(") | Lexeme::End) => true,
            _ => false,
        }
    }

    fn recover(&mut self, error: Diagnostic) {
        self.diagnostics.push(error);
        while !self.is_at_statement() {
            _ = self.advance();
        }
    }

    fn full_stop(&mut self) -> Result<(), Diagnostic> {
        if self.take(".")? {
            return Ok(());
        } else if !self.is_at_statement() {
            return Err(self.expected("`&` or a full stop"));
        }
        let error = Diagnostic::new(Code::MissingFullStop, self.latest, "a full stop is missing after this");
        self.diagnostics.push(error);
        Ok(())
    }

    fn statement(&mut self) -> Result<Option<Statement>, Diagnostic> {
        let TdlToken { lexeme, span } = self.advance()?;
        let statement = match lexeme {
            Lexeme::End => return Ok(None),
            Lexeme::Name(name) => return Ok(Some(Statement::Definition(self.definition(name, span)?))),
            Lexeme::Mark("%(") => return Ok(Some(Statement::Letters(self.letter_set(span)?))),
            Lexeme::Keyword("begin") => Statement::Begin(self.environment()?, span),
            Lexeme::Keyword("end") => Statement::End(self.environment()?, span),
            Lexeme::Keyword("include") => {
                let Lexeme::Text(file) = self.peek()?.lexeme.clone() else {
                    return Err(self.expected("a file's name in double quotes"));
                };
                Statement::Include(file, self.advance()?.span)
            }
            other => {
                let message =
                    format!("expected a definition, `:begin`, `:end` or `:include`, found {}", other.described());
                return Err(Diagnostic::new(Code::Syntax, span, message));
            }
        };
        self.full_stop()?;
        Ok(Some(statement))
    }

    fn environment(&mut self) -> Result<Environment, Diagnostic> {
        let has_instances = match self.peek()?.lexeme {
            Lexeme::Keyword("type") => false,
            Lexeme::Keyword("instance") => true,
            _ => return Err(self.expected("`:type` or `:instance`")),
        };
        self.advance()?;
        if !has_instances {
            return Ok(Environment::Types);
        } else if self.peek()?.lexeme != Lexeme::Keyword("status") {
            return Ok(Environment::Instances(None));
        }
        self.advance()?;
        let Lexeme::Name(status) = self.peek()?.lexeme else { return Err(self.expected("a status, such as `rule`")) };
        self.advance()?;
        Ok(Environment::Instances(Some(status.to_lowercase().into())))
    }

    /// A definition with a mistake in its body is given all the same, so that its name is known.
    fn definition(&mut self, name: &str, span: Span) -> Result<TdlDefinition, Diagnostic> {
        if !self.peek()?.lexeme.defines() {
            return Err(self.expected("`:=`, `:<` or `:+`"));
        }
        let is_addendum = self.advance()?.lexeme == Lexeme::Mark(":+");
        let (mut affixes, mut body) = (Vec::new(), Vec::new());
        let outcome = self.affixes(&mut affixes).and_then(|()| BodyReader::read(self, &mut body, is_addendum));
        let outcome = outcome.and_then(|()| self.full_stop());
        let is_broken = outcome.map_err(|error| self.recover(error)).is_err();
        Ok(TdlDefinition { name: name.to_lowercase().into(), span, is_addendum, affixes, body, is_broken })
    }

    /// The two sides of `(left right)`, whose bracket has been taken. They are not made of tokens.
    fn pair(&mut self) -> Result<[&'a str; 2], Diagnostic> {
        let start = self.scanner.position() - "(".len();
        self.scanner.take_while(is_layout);
        let left = self.scanner.take_escaped(is_layout);
        self.scanner.take_while(|next| next == ' ' || next == '\t');
        let right = self.scanner.take_escaped(|next| next == ')' || next == '\n').trim_end_matches(is_layout);
        if !self.scanner.take(")") {
            let error =
                Diagnostic::new(Code::IllFormedAffix, self.scanner.span_from(start), "this is not a pair in brackets");
            return Err(error
                .help("write two patterns, as in `(!ty !ties)`, with `*` for an empty one and `\\)` for a bracket"));
        }
        Ok([left, right])
    }

    /// Passes over an opening bracket that follows a token.
    fn opens_pair(&mut self) -> Result<bool, Diagnostic> {
        self.scanner.skip_layout()?;
        Ok(self.scanner.take("("))
    }

    fn affixes(&mut self, affixes: &mut Vec<WrittenAffix>) -> Result<(), Diagnostic> {
        while self.take("%")? {
            let is_suffix = match self.peek()?.lexeme {
                Lexeme::Name("suffix") => true,
                Lexeme::Name("prefix") => false,
                _ => return Err(self.expected("`suffix` or `prefix`")),
            };
            let keyword = self.advance()?.span;
            let before = affixes.len();
            while self.opens_pair()? {
                let start = self.scanner.position() - "(".len();
                let [stem, inflected] = self.pair()?.map(String::from);
                affixes.push(WrittenAffix { is_suffix, stem, inflected, span: self.scanner.span_from(start) });
            }
            if affixes.len() == before {
                return Err(
                    Diagnostic::new(Code::IllFormedAffix, keyword, "this has no patterns").help("for example: `(* s)`")
                );
            }
        }
        Ok(())
    }

    fn letter_set(&mut self, opening: Span) -> Result<LetterSet, Diagnostic> {
        let sigil = match self.peek()?.lexeme {
            Lexeme::Name("letter-set") => '!',
            Lexeme::Name("wild-card") => '?',
            _ => return Err(self.expected("`letter-set` or `wild-card`")),
        };
        self.advance()?;
        let pair = if self.opens_pair()? { Some(self.pair()?) } else { None };
        self.scanner.take_while(is_layout);
        if let Some([name, letters]) = pair
            && let [first, second] = name.chars().collect::<Vec<_>>()[..]
            && first == sigil
            && self.scanner.take(")")
        {
            return Ok(LetterSet { name: [first, second], letters: unescape(letters) });
        }
        let error = Diagnostic::new(
            Code::IllFormedAffix,
            self.scanner.span_from(opening.start as usize),
            "ill-formed set of letters",
        );
        Err(error.help("for example: `%(letter-set (!v aeiou))` or `%(wild-card (?v aeiou))`"))
    }
}
