//! Whole files as text.

use ale_syntax::{Dialect, Source, decode};

/// The dialect of one file of a grammar, since one in TRALE can have its types in TDL.
pub(super) fn dialect_of(source: &Source, of_grammar: Dialect) -> Dialect {
    if source.path.ends_with(".tdl") { Dialect::Tdl } else { of_grammar }
}

/// What [`decode`] gives. One accent that needs composing would have that take every character of a file apart.
pub(super) fn decode_by_lines(bytes: &[u8]) -> String {
    // Zeros suggest UTF-16, and a byte-order mark counts only at the start of the file.
    let is_plain = memchr::memchr(0, bytes).is_none() && memchr::memmem::find(bytes, "\n\u{feff}".as_bytes()).is_none();
    let Some(text) = str::from_utf8(bytes).ok().filter(|_| is_plain) else { return decode(bytes) };
    let mut decoded = String::with_capacity(text.len());
    let mut start = 0;
    for end in memchr::memchr_iter(b'\n', bytes).map(|newline| newline + 1).chain([bytes.len()]) {
        let line = &text[std::mem::replace(&mut start, end)..end];
        if line.is_ascii() && memchr::memchr(b'\r', line.as_bytes()).is_none() {
            decoded.push_str(line);
        } else {
            decoded.push_str(&decode(line.as_bytes()));
        }
    }
    decoded
}
