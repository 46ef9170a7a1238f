//! Reading the body of a definition.

use super::lexer::{Lexeme, TdlToken};
use super::statements::TdlReader;
use super::{FIRST, Gesture, Gestures, LAST, LIST, ListType, REST};
use ale_syntax::{Code, Diagnostic, Span};
use std::collections::HashMap;

/// A coreference that has been written.
struct WrittenTag {
    number: u32,
    /// Where, as long as that is the only place.
    only_use: Option<Span>,
}

pub(super) struct BodyReader<'r, 'a> {
    reader: &'r mut TdlReader<'a>,
    body: &'r mut Gestures,
    tags: HashMap<String, WrittenTag>,
    /// How many tags there are, with those that difference lists need.
    tag_count: u32,
    depth: usize,
}

impl<'r, 'a> BodyReader<'r, 'a> {
    /// Adds what comes before the full stop to `body`. Only an addendum can be a docstring alone.
    pub fn read(reader: &'r mut TdlReader<'a>, body: &'r mut Gestures, is_addendum: bool) -> Result<(), Diagnostic> {
        let mut own = Self { reader, body, tags: HashMap::new(), tag_count: 0, depth: 0 };
        if !(own.skip_docstrings()? && is_addendum && own.reader.peek()?.lexeme == Lexeme::Mark(".")) {
            own.conjunction()?;
        }
        for (name, tag) in own.tags {
            let warning = |span| Diagnostic::new(Code::SingletonVariable, span, format!("`#{name}` occurs only once"));
            let advice = "a coreference joins two places of one definition; check its spelling, or remove it";
            own.reader.diagnostics.extend(tag.only_use.map(|span| warning(span).help(advice)));
        }
        Ok(())
    }

    fn skip_docstrings(&mut self) -> Result<bool, Diagnostic> {
        let mut has_skipped = false;
        while self.depth <= 1 && self.reader.peek()?.lexeme == Lexeme::Docstring {
            self.reader.advance()?;
            has_skipped = true;
        }
        Ok(has_skipped)
    }

    fn add(&mut self, gesture: Gesture) {
        self.body.push((gesture, self.reader.latest));
    }

    fn leave(&mut self, levels: usize) {
        for _ in 0..levels {
            self.add(Gesture::Leave);
        }
    }

    fn conjunction(&mut self) -> Result<(), Diagnostic> {
        self.depth += 1;
        if self.depth > self.reader.max_depth {
            let message = format!("this is nested more than {} deep", self.reader.max_depth);
            return Err(Diagnostic::new(Code::NestingLimit, self.reader.latest, message));
        }
        loop {
            self.skip_docstrings()?;
            self.term()?;
            self.skip_docstrings()?;
            if !self.reader.take("&")? {
                self.depth -= 1;
                return Ok(());
            }
        }
    }

    fn term(&mut self) -> Result<(), Diagnostic> {
        let starts_term = match self.reader.peek()?.lexeme {
            Lexeme::Name(_) => self.depth > 1 || !self.reader.is_at_statement(),
            Lexeme::Text(_) | Lexeme::Tag(_) | Lexeme::Mark("[" | "<" | "<!") => true,
            _ => false,
        };
        if !starts_term {
            return Err(self.reader.expected("a type, a string, a coreference, `[`, `<` or `<!`"));
        }
        let TdlToken { lexeme, span } = self.reader.advance()?;
        match lexeme {
            Lexeme::Name(name) => self.add(Gesture::Type(name.to_lowercase().into())),
            Lexeme::Text(text) => self.add(Gesture::Text(text.into())),
            Lexeme::Tag(name) => self.tag(name, span),
            Lexeme::Mark("[") => self.features(span)?,
            Lexeme::Mark("<") => self.list(span)?,
            _ => self.difference_list(span)?,
        }
        Ok(())
    }

    fn tag(&mut self, name: &str, span: Span) {
        let fresh = WrittenTag { number: self.tag_count, only_use: Some(span) };
        let number = self.tags.entry(name.to_lowercase()).and_modify(|tag| tag.only_use = None).or_insert(fresh).number;
        self.tag_count = self.tag_count.max(number + 1);
        self.add(Gesture::Tag(number));
    }

    fn close(&mut self, closing: &'static str, opening: Span) -> Result<(), Diagnostic> {
        if self.reader.take(closing)? {
            return Ok(());
        }
        let mut error = self.reader.expected(&format!("`,`, `&` or `{closing}`"));
        if matches!(self.reader.peek()?.lexeme, Lexeme::Mark("." | "]" | ">" | "!>") | Lexeme::End) {
            error.code = Code::UnbalancedBracket;
        }
        Err(error.also(opening, "in this bracket"))
    }

    fn features(&mut self, opening: Span) -> Result<(), Diagnostic> {
        if self.reader.take("]")? {
            return Ok(());
        }
        loop {
            let mut length = 0;
            while length == 0 || self.reader.take(".")? {
                let Lexeme::Name(feature) = self.reader.peek()?.lexeme else {
                    return Err(self.reader.expected("a feature"));
                };
                self.reader.advance()?;
                self.add(Gesture::Enter(feature.to_lowercase().into()));
                length += 1;
            }
            self.conjunction()?;
            self.leave(length);
            if !self.reader.take(",")? {
                return self.close("]", opening);
            }
        }
    }

    /// Reads a list's elements, and gives their number. The present node is then the rest after the last.
    fn elements(&mut self, closing: &'static str) -> Result<usize, Diagnostic> {
        let mut length = 0;
        while length == 0 || self.reader.take(",")? {
            let next = &self.reader.peek()?.lexeme;
            if *next == Lexeme::Mark("...") || (length == 0 && *next == Lexeme::Mark(closing)) {
                break;
            }
            self.add(Gesture::List(ListType::Cons));
            self.add(Gesture::Enter(FIRST.into()));
            self.conjunction()?;
            self.add(Gesture::Leave);
            self.add(Gesture::Enter(REST.into()));
            length += 1;
        }
        Ok(length)
    }

    fn list(&mut self, opening: Span) -> Result<(), Diagnostic> {
        let length = self.elements(">")?;
        if self.reader.take("...")? {
            self.add(Gesture::List(ListType::Any));
        } else if self.reader.take(".")? {
            self.conjunction()?;
        } else {
            let span = Span { end: self.reader.peek()?.span.end, ..opening };
            self.body.push((Gesture::List(ListType::Null), span));
        }
        self.leave(length);
        self.close(">", opening)
    }

    fn difference_list(&mut self, opening: Span) -> Result<(), Diagnostic> {
        self.add(Gesture::List(ListType::Difference));
        self.add(Gesture::Enter(LIST.into()));
        let length = self.elements("!>")?;
        self.close("!>", opening)?;
        let end = Gesture::Tag(self.tag_count);
        self.tag_count += 1;
        self.add(end.clone());
        self.leave(length + 1);
        self.add(Gesture::Enter(LAST.into()));
        self.add(end);
        self.leave(1);
        Ok(())
    }
}
