//! The one writer of the tools' JSON: compact, on one line, and straight into a string.

use ale_api::text::{SourceLine, push_number};
use std::fmt::Write;

/// Goes on with the JSON text that a string holds the start of.
///
/// The last byte tells whether a comma is due, so the writer has no stack. Whatever can be deep is written in a loop with
/// [`open`](Self::open) and [`close`](Self::close); [`object`](Self::object) and [`array`](Self::array) are for the rest.
pub(crate) struct JsonWriter<'a> {
    out: &'a mut String,
    escapes: Escapes,
}

/// How control characters are spelled. Both mean the same, and each kind of output keeps to its spelling.
#[derive(Clone, Copy, PartialEq)]
enum Escapes {
    /// `\u0009`.
    Numeric,
    /// `\t`, where there is such a letter.
    Short,
}

/// Appends `text` in quotes. Whatever some reader takes for a line end is escaped.
pub(crate) fn write_string(out: &mut String, text: &str) {
    write_escaped(out, text, Escapes::Numeric);
}

fn write_escaped(out: &mut String, text: &str, escapes: Escapes) {
    out.push('"');
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~') && byte != b'"' && byte != b'\\') {
        out.push_str(text);
    } else {
        for c in text.chars() {
            match (c, escapes) {
                ('"' | '\\', _) => out.extend(['\\', c]),
                ('\t' | '\n' | '\r', Escapes::Short) => out.extend(c.escape_default()),
                ('\u{8}', Escapes::Short) => out.push_str("\\b"),
                ('\u{c}', Escapes::Short) => out.push_str("\\f"),
                _ if ale_api::text::is_steering(c) => _ = write!(out, "\\u{:04x}", u32::from(c)),
                _ => out.push(c),
            }
        }
    }
    out.push('"');
}

impl<'a> JsonWriter<'a> {
    pub(crate) fn new(out: &'a mut String) -> Self {
        Self { out, escapes: Escapes::Numeric }
    }

    /// A writer to the same string that spells a tab `\t`.
    pub(crate) fn with_short_escapes(&mut self) -> JsonWriter<'_> {
        JsonWriter { out: self.out, escapes: Escapes::Short }
    }

    /// All that has been written.
    pub(crate) fn text(&self) -> &str {
        self.out
    }

    /// The string, ready for the text of the next value.
    #[inline]
    pub(crate) fn next_value(&mut self) -> &mut String {
        if !matches!(self.out.as_bytes().last(), None | Some(b'[' | b'{' | b':' | b',')) {
            self.out.push(',');
        }
        self.out
    }

    /// Starts an object or an array.
    #[inline]
    pub(crate) fn open(&mut self, bracket: char) {
        self.next_value().push(bracket);
    }

    /// Ends an object or an array.
    #[inline]
    pub(crate) fn close(&mut self, bracket: char) {
        self.out.push(bracket);
    }

    /// Starts a member whose name needs no escapes.
    #[inline]
    pub(crate) fn key(&mut self, name: &'static str) -> &mut Self {
        self.next_value().push('"');
        self.out.push_str(name);
        self.out.push_str("\":");
        self
    }

    /// Writes a member whose name comes from the grammar.
    #[inline]
    pub(crate) fn numbered_member(&mut self, name: &str, number: usize) {
        self.string(name);
        self.out.push(':');
        push_number(self.out, number);
    }

    #[inline]
    /// [`Self::key`] for a name that may need escapes.
    pub(crate) fn escaped_key(&mut self, name: &str) -> &mut Self {
        self.string(name);
        self.out.push(':');
        self
    }

    pub(crate) fn string(&mut self, text: &str) {
        let escapes = self.escapes;
        write_escaped(self.next_value(), text, escapes);
    }

    #[inline]
    pub(crate) fn number(&mut self, number: usize) {
        push_number(self.next_value(), number);
    }

    pub(crate) fn count(&mut self, count: u64) {
        _ = write!(self.next_value(), "{count}");
    }

    pub(crate) fn seconds(&mut self, time: std::time::Duration) {
        _ = write!(self.next_value(), "{:?}", time.as_secs_f64());
    }

    pub(crate) fn boolean(&mut self, value: bool) {
        self.next_value().push_str(if value { "true" } else { "false" });
    }

    /// Writes `value` with `write`, or else `null`.
    pub(crate) fn nullable<T>(&mut self, value: Option<T>, write: impl FnOnce(&mut Self, T)) {
        match value {
            Some(value) => write(self, value),
            None => self.next_value().push_str("null"),
        }
    }

    #[inline]
    pub(crate) fn object(&mut self, write_members: impl FnOnce(&mut Self)) {
        self.open('{');
        write_members(self);
        self.close('}');
    }

    /// Writes an array, with `write` for each item.
    pub(crate) fn array<T>(&mut self, items: impl IntoIterator<Item = T>, mut write: impl FnMut(&mut Self, T)) {
        self.open('[');
        for item in items {
            write(self, item);
        }
        self.close(']');
    }

    pub(crate) fn strings(&mut self, items: &[String]) {
        self.array(items, |json, item| json.string(item));
    }

    /// Writes the members `file`, `line` and `text`.
    pub(crate) fn line_members(&mut self, line: &SourceLine) {
        self.key("file").string(&line.file);
        self.key("line").number(line.number);
        self.key("text").string(&line.text);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn commas_are_placed_whatever_a_string_ends_in() {
        let mut out = String::new();
        JsonWriter::new(&mut out).object(|json| {
            json.numbered_member("\"", 0);
            json.key("a").array(["[", ":", ",", "\t"], JsonWriter::string);
            json.key("b").array([None, Some(1)], |json, item| json.nullable(item, JsonWriter::number));
            json.key("c").with_short_escapes().string("\t\u{2028}");
            json.key("d").object(|_| {});
        });
        assert_eq!(out, r#"{"\"":0,"a":["[",":",",","\u0009"],"b":[null,1],"c":"\t\u2028","d":{}}"#);
    }
}
