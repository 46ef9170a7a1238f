//! Keeping text from steering a terminal.

use std::borrow::Cow;

/// Whether `c` is a control character, or changes the direction or the line of the text around it.
pub fn is_steering(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Appends `text`, with escapes for what would break a line or steer a terminal.
pub fn write_visible(out: &mut String, text: &str) {
    for c in text.chars() {
        if is_steering(c) { out.extend(c.escape_default()) } else { out.push(c) }
    }
}

/// `text` with escapes for what would steer a terminal. Line ends and tabs stay.
pub fn visible(text: &str) -> Cow<'_, str> {
    let is_plain = |byte: u8| matches!(byte, b' '..=b'~' | b'\n' | b'\t');
    let needs_escape = |c: char| is_steering(c) && !matches!(c, '\n' | '\t');
    // All output passes here, and without an early exit this loop takes many bytes at a time.
    if text.bytes().fold(true, |all, byte| all & is_plain(byte)) || !text.contains(needs_escape) {
        return Cow::Borrowed(text);
    }
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        if needs_escape(c) { out.extend(c.escape_default()) } else { out.push(c) }
    }
    Cow::Owned(out)
}
