//! The text of a grammar's files.

use super::Name;
use crate::codec::codec;

/// One file of a grammar. A span's `file` is an index into a list of these.
#[derive(Clone, Debug, PartialEq)]
pub struct Source {
    /// The name to show in messages.
    pub path: Name,
    /// The decoded text.
    pub text: Name,
}
codec!(struct Source { path, text });

impl Source {
    /// The line and the column, in characters, of a byte offset. Both count from 1.
    pub fn line_column(&self, offset: u32) -> (usize, usize) {
        let mut end = self.text.len().min(offset as usize);
        while !self.text.is_char_boundary(end) {
            end -= 1;
        }
        let before = &self.text[..end];
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        (before.bytes().filter(|&byte| byte == b'\n').count() + 1, before[line_start..].chars().count() + 1)
    }

    /// The text of a line, counting from 1; empty if there is no such line.
    pub fn line(&self, number: usize) -> &str {
        number.checked_sub(1).and_then(|index| self.text.lines().nth(index)).unwrap_or("")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters_and_offsets_are_clamped() {
        let source = Source { path: "g.pl".into(), text: "a.\nüb.\n".into() };
        assert_eq!([0, 3, 4, 5, 99].map(|offset| source.line_column(offset)), [(1, 1), (2, 1), (2, 1), (2, 2), (3, 1)]);
        assert_eq!([0, 2, 3].map(|number| source.line(number)), ["", "üb.", ""]);
    }
}
