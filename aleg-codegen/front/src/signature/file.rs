//! Reads TRALE's `type_hierarchy` files, in which indentation shows subtyping.

use super::declared::Declared;
use ale_syntax::{Code, Diagnostic, Dialect, Operators, SourceTerm, Span, read_term};

const HEADER: &str = "type_hierarchy";
const MAX_VALUE_DEPTH: usize = 64;
const TAB_WIDTH: usize = 8;

/// Whether `text` starts as a signature file does.
pub(crate) fn is_signature_file(text: &str) -> bool {
    lines(0, text).next().is_some_and(|line| line.rest == HEADER)
}

/// Adds the first hierarchy in `text` to `declared`.
pub(super) fn read(file: u32, text: &str, declared: &mut Declared, diagnostics: &mut Vec<Diagnostic>) {
    let mut lines = lines(file, text).peekable();
    if lines.next_if(|line| line.rest == HEADER).is_none() {
        let span = lines.peek().map_or(Span { file, start: 0, end: 0 }, |line| line.span(line.rest.len()));
        return diagnostics.push(ill_formed(span, "a signature file starts with the line `type_hierarchy`"));
    }
    // The types that a further indented line can belong to, each with its indentation.
    let mut ancestors: Vec<(usize, usize)> = Vec::new();
    for mut line in lines.take_while(|line| line.rest != "." && line.rest != HEADER) {
        let is_announced_as_shared = line.rest.starts_with('&');
        let read = line.type_name().and_then(|name| {
            if let Some(name) = name {
                let ty = declared.mention(&name)?;
                declared.types[ty].sub_at.get_or_insert(name.span);
                declared.types[ty].is_announced_as_shared |= is_announced_as_shared;
                ancestors.truncate(ancestors.partition_point(|&(indentation, _)| indentation < line.indentation));
                if let Some(&(_, parent)) = ancestors.last() {
                    declared.add_subtype(parent, ty, name.span)?;
                }
                ancestors.push((line.indentation, ty));
            }
            let &(_, ty) = ancestors.last().ok_or_else(|| ill_formed(line.span(0), "expected a type"))?;
            declared.add_features(ty, line.features()?.iter().map(<[SourceTerm; 2]>::each_ref), diagnostics);
            Ok(())
        });
        diagnostics.extend(read.err());
    }
}

/// The lines that hold more than a comment.
fn lines(file: u32, text: &str) -> impl Iterator<Item = HierarchyLine<'_>> {
    let mut offset = 0;
    text.trim_end_matches('\u{1a}').split_inclusive(['\n', '\r']).filter_map(move |whole| {
        let content = whole.split('%').next().unwrap_or_default().trim_end();
        let rest = content.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        let margin = &content[..content.len() - rest.len()];
        let indentation = margin
            .chars()
            .fold(0, |column, c| if c == '\t' { (column / TAB_WIDTH + 1) * TAB_WIDTH } else { column + 1 });
        let line = HierarchyLine { rest, file, at: offset + margin.len(), indentation };
        offset += whole.len();
        (!rest.is_empty()).then_some(line)
    })
}

#[derive(Clone, Copy)]
struct HierarchyLine<'a> {
    rest: &'a str,
    file: u32,
    /// The offset of `rest` in the file.
    at: usize,
    indentation: usize,
}

impl HierarchyLine<'_> {
    fn span(&self, length: usize) -> Span {
        Span { file: self.file, start: self.at as u32, end: (self.at + length) as u32 }
    }

    /// Moves past `length` bytes and the blanks after them.
    fn skip(&mut self, length: usize) {
        let rest = self.rest[length..].trim_start();
        self.at += self.rest.len() - rest.len();
        self.rest = rest;
    }

    fn eat(&mut self, mark: char) -> bool {
        let found = self.rest.starts_with(mark);
        self.skip(usize::from(found));
        found
    }

    /// The line's type, or `None` if the line only goes on with the features of the one before.
    fn type_name(&mut self) -> Result<Option<SourceTerm>, Diagnostic> {
        // `&` announces multiple inheritance, which the repeated name shows anyway.
        self.eat('&');
        let start = *self;
        let name = self.name("expected a type")?;
        if self.rest.starts_with(':') {
            *self = start;
            return Ok(None);
        }
        Ok(Some(name))
    }

    fn features(&mut self) -> Result<Vec<[SourceTerm; 2]>, Diagnostic> {
        let mut pairs = Vec::new();
        while !matches!(self.rest, "" | ".") {
            let feature = self.name("expected `feature:type`")?;
            if !self.eat(':') {
                return Err(
                    ill_formed(feature.span, "expected `feature:type`").help("each type goes on a line of its own")
                );
            }
            let value =
                if self.rest.starts_with('(') { self.bracketed() } else { self.name("expected a type after `:`") };
            pairs.push([feature, value?]);
            self.eat(',');
        }
        Ok(pairs)
    }

    fn name(&mut self, otherwise: &str) -> Result<SourceTerm, Diagnostic> {
        let quoted = self.rest.strip_prefix('\'').and_then(|inner| inner.split_once('\'')).map(|(name, _)| name);
        let bare = self.rest.split(|c: char| c.is_whitespace() || ":,()[]".contains(c)).next().unwrap_or_default();
        let bare = if bare == self.rest { bare.trim_end_matches('.') } else { bare };
        let length = quoted.map_or(bare.len(), |inner| inner.len() + 2);
        if length == 0 {
            return Err(ill_formed(self.span(self.rest.len()), otherwise));
        }
        let name = SourceTerm::atom(quoted.unwrap_or(bare), self.span(length));
        self.skip(length);
        Ok(name)
    }

    fn bracketed(&mut self) -> Result<SourceTerm, Diagnostic> {
        let mut depth = 0;
        let closing = self.rest.bytes().position(|byte| {
            depth += i32::from(byte == b'(') - i32::from(byte == b')');
            depth == 0
        });
        let length = closing.ok_or_else(|| ill_formed(self.span(1), "this `(` is not closed on its line"))? + 1;
        let span = self.span(length);
        let value = read_term(&self.rest[..length], &Operators::new(Dialect::Trale), MAX_VALUE_DEPTH);
        let mut value = value.map_err(|error| ill_formed(span, &error.message))?;
        place(&mut value, span);
        self.skip(length);
        Ok(value)
    }
}

fn place(term: &mut SourceTerm, span: Span) {
    term.span = span;
    for part in term.parts_mut() {
        place(part, span);
    }
}

fn ill_formed(span: Span, message: &str) -> Diagnostic {
    Diagnostic::new(Code::IllFormedSignatureFile, span, message)
}
