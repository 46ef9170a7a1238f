//! The text of a grammar's files, and the one map from offsets to lines.

use crate::{Name, Span};
use ale_core::data::Codec;
use std::sync::OnceLock;

/// One file of a grammar. A span's `file` is an index into a list of these.
#[derive(Clone, Debug)]
pub struct Source {
    /// The name to show in messages.
    pub path: Name,
    /// The decoded text; empty if it has been left out.
    pub text: Name,
    /// The offset at which each line starts.
    line_starts: OnceLock<Vec<u32>>,
}

impl Codec for Source {
    fn encode(&self, out: &mut Vec<u8>) {
        self.path.encode(out);
        self.text.encode(out);
        // With the text, they can be found again.
        self.text.is_empty().then(|| self.line_starts().to_vec()).encode(out);
    }

    fn decode(input: &mut &[u8]) -> Option<Self> {
        let (path, text) = Codec::decode(input)?;
        let line_starts = Option::<Vec<u32>>::decode(input)?.map(OnceLock::from).unwrap_or_default();
        Some(Self { path, text, line_starts })
    }
}

impl Source {
    /// A file with this name and text.
    pub fn new(path: impl Into<Name>, text: impl Into<Name>) -> Self {
        Self { path: path.into(), text: text.into(), line_starts: OnceLock::new() }
    }

    /// The file of `sources` that a span is in, if it is in any.
    pub fn of(sources: &[Self], span: Span) -> Option<&Self> {
        sources.get(span.file as usize).filter(|_| span.is_known())
    }

    /// The file without its text, which still knows the line of each offset.
    #[must_use]
    pub fn without_text(&self) -> Self {
        Self { path: self.path.clone(), text: "".into(), line_starts: self.line_starts().to_vec().into() }
    }

    fn line_starts(&self) -> &[u32] {
        let later = self.text.match_indices('\n').map(|(newline, _)| newline as u32 + 1);
        self.line_starts.get_or_init(|| std::iter::once(0).chain(later).collect())
    }

    /// The line that a byte offset is on, counting from 1.
    pub fn line_number(&self, offset: u32) -> usize {
        self.line_starts().partition_point(|&start| start <= offset)
    }

    /// The line and the column, in characters, of a byte offset. Both count from 1.
    pub fn line_column(&self, offset: u32) -> (usize, usize) {
        let line = self.line_number(offset);
        let start = self.line_starts()[line - 1] as usize;
        let ends = self.text.get(start..).unwrap_or("").char_indices().map(|(at, c)| start + at + c.len_utf8());
        (line, ends.take_while(|&end| end <= offset as usize).count() + 1)
    }

    /// The text of a line, counting from 1; empty if there is no such line.
    pub fn line(&self, number: usize) -> &str {
        let start = number.checked_sub(1).and_then(|index| self.line_starts().get(index));
        start.and_then(|&start| self.text.get(start as usize..)?.lines().next()).unwrap_or("")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters_and_offsets_are_clamped() {
        let source = Source::new("g.pl", "a.\nüb.\n");
        assert_eq!([0, 3, 4, 5, 99].map(|offset| source.line_column(offset)), [(1, 1), (2, 1), (2, 1), (2, 2), (3, 1)]);
        assert_eq!([0, 2, 3].map(|number| source.line(number)), ["", "üb.", ""]);
        let stripped = Source::decode(&mut &source.without_text().to_bytes()[..]).unwrap();
        assert_eq!((stripped.line_number(5), stripped.line(2)), (2, ""));
    }
}
