//! A text as the editor has it, and the columns of its lines.

use serde_json::Value;
use std::fmt;
use std::sync::Arc;
use unicode_normalization::{UnicodeNormalization, is_nfc};

const BYTE_ORDER_MARK: char = '\u{feff}';

/// What the columns of positions count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum ColumnUnit {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl ColumnUnit {
    pub fn named(name: &str) -> Option<Self> {
        [Self::Utf8, Self::Utf16, Self::Utf32].into_iter().find(|unit| unit.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "utf-8",
            Self::Utf16 => "utf-16",
            Self::Utf32 => "utf-32",
        }
    }

    fn width(self, character: char) -> usize {
        match self {
            Self::Utf8 => character.len_utf8(),
            Self::Utf16 => character.len_utf16(),
            Self::Utf32 => 1,
        }
    }

    /// The start of `line` up to a column, or up to the character that the column is inside.
    fn prefix(self, line: &str, column: usize) -> &str {
        let mut width = 0;
        let beyond = line.char_indices().find(|&(_, character)| {
            width += self.width(character);
            width > column
        });
        beyond.map_or(line, |(offset, _)| &line[..offset])
    }
}

/// Both numbers count from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct EditorPosition {
    pub line: usize,
    pub column: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct EditorRange {
    pub start: EditorPosition,
    pub end: EditorPosition,
}

impl EditorPosition {
    pub fn read(position: &Value) -> Option<Self> {
        let number = |key: &str| position[key].as_u64().map(|number| number as usize);
        Some(Self { line: number("line")?, column: number("character")? })
    }

    fn json(self) -> Value {
        Value::from_iter([("line", self.line), ("character", self.column)])
    }
}

impl EditorRange {
    pub fn read(range: &Value) -> Option<Self> {
        Some(Self { start: EditorPosition::read(&range["start"])?, end: EditorPosition::read(&range["end"])? })
    }

    pub fn json(self) -> Value {
        Value::from_iter([("start", self.start.json()), ("end", self.end.json())])
    }

    pub fn touches(self, other: Self) -> bool {
        self.start <= other.end && other.start <= self.end
    }
}

/// As JSON.
impl fmt::Display for EditorRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { start, end } = self;
        write!(f, r#"{{"start":{{"line":{},"character":{}}},"#, start.line, start.column)?;
        write!(f, r#""end":{{"line":{},"character":{}}}}}"#, end.line, end.column)
    }
}

/// The compiler reads the same lines, but with their accents composed and with no byte-order mark.
#[derive(Clone)]
pub(super) struct EditorText {
    pub text: Arc<str>,
    line_starts: Arc<[usize]>,
}

impl EditorText {
    pub fn new(text: &str) -> Self {
        let bytes = text.as_bytes();
        let breaks = memchr::memchr2_iter(b'\n', b'\r', bytes);
        let later = breaks.filter(|&end| !bytes[end..].starts_with(b"\r\n")).map(|end| end + 1);
        Self { text: text.into(), line_starts: std::iter::once(0).chain(later).collect() }
    }

    /// What an editor shows of a file in UTF-8 or UTF-16. In any other, the compiler's text has the same columns.
    pub fn of_unicode_file(bytes: &[u8]) -> Option<Self> {
        let wide = |unit: fn([u8; 2]) -> u16| {
            let units: Vec<u16> = bytes.as_chunks::<2>().0.iter().map(|&pair| unit(pair)).collect();
            String::from_utf16(&units).ok()
        };
        let text = match bytes {
            [0xff, 0xfe, ..] | [1..=0xff, 0, ..] => wide(u16::from_le_bytes)?,
            [0xfe, 0xff, ..] | [0, 1..=0xff, ..] => wide(u16::from_be_bytes)?,
            _ => str::from_utf8(bytes).ok()?.into(),
        };
        Some(Self::new(text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&text)))
    }

    fn line_start(&self, number: usize) -> usize {
        self.line_starts.get(number).copied().unwrap_or(self.text.len())
    }

    fn line(&self, number: usize) -> &str {
        self.text[self.line_start(number)..self.line_start(number.saturating_add(1))].trim_end_matches(['\n', '\r'])
    }

    fn offset(&self, position: EditorPosition, unit: ColumnUnit) -> usize {
        self.line_start(position.line) + unit.prefix(self.line(position.line), position.column).len()
    }

    pub fn edited(&self, range: EditorRange, text: &str, unit: ColumnUnit) -> Self {
        let (start, end) = (self.offset(range.start, unit), self.offset(range.end, unit));
        Self::new(&[&self.text[..start], text, &self.text[end.max(start)..]].concat())
    }

    /// How many characters the compiler sees before a position in its line.
    pub fn characters_before(&self, position: EditorPosition, unit: ColumnUnit) -> usize {
        composed_length(unit.prefix(self.line(position.line), position.column), position.line)
    }

    /// The column after what the compiler sees as the first `characters` of a line.
    pub fn column_after(&self, number: usize, characters: usize, unit: ColumnUnit) -> usize {
        let line = self.line(number);
        let length = if is_nfc(line) && !line.starts_with(BYTE_ORDER_MARK) {
            ColumnUnit::Utf32.prefix(line, characters).len()
        } else {
            let ends: Vec<usize> = line.char_indices().map(|(offset, next)| offset + next.len_utf8()).collect();
            let within = ends.partition_point(|&end| composed_length(&line[..end], number) <= characters);
            ends[..within].last().copied().unwrap_or(0)
        };
        line[..length].chars().map(|character| unit.width(character)).sum()
    }
}

fn composed_length(prefix: &str, line_number: usize) -> usize {
    prefix.strip_prefix(BYTE_ORDER_MARK).filter(|_| line_number == 0).unwrap_or(prefix).nfc().count()
}

#[cfg(test)]
mod tests {
    use super::ColumnUnit::{Utf8, Utf16, Utf32};
    use super::*;

    fn at(line: usize, column: usize) -> EditorPosition {
        EditorPosition { line, column }
    }

    #[test]
    fn columns_are_those_of_the_uncomposed_line() {
        let text = EditorText::new("\u{feff}x\r\n𝄞a\u{308}b\ré");
        for (unit, mark, column) in [(Utf8, 3, 7), (Utf16, 1, 4), (Utf32, 1, 3)] {
            assert_eq!((text.column_after(0, 0, unit), text.column_after(1, 2, unit)), (mark, column));
            assert_eq!([at(0, mark), at(1, column)].map(|it| text.characters_before(it, unit)), [0, 2]);
        }
        assert_eq!(text.column_after(2, 1, Utf8), 2);
    }

    #[test]
    fn edits_beyond_the_text_or_inside_a_character_are_clamped() {
        let edit = |start, end| EditorText::new("𝄞b\r\nc").edited(EditorRange { start, end }, "_", Utf16).text;
        assert_eq!(&*edit(at(0, 1), at(0, 99)), "_\r\nc");
        assert_eq!(&*edit(at(usize::MAX, 0), at(0, 0)), "𝄞b\r\nc_");
    }
}
