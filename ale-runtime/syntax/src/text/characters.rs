//! The classes of characters, for every script and without Unicode tables.

/// Whether `c` separates tokens, in a grammar or a sentence. Invisible marks that editors leave behind count too.
pub fn is_layout(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{1a}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{feff}')
}

/// Whether `c` shows nothing itself: a soft hyphen, a joiner, a mark of direction and the like.
pub fn is_invisible(c: char) -> bool {
    matches!(
        c,
        '\u{ad}' | '\u{34f}' | '\u{61c}' | '\u{180e}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{206f}'
            | '\u{feff}' | '\u{fff9}'..='\u{fffb}' | '\u{e0000}'..='\u{e007f}'
    )
}

/// Whether `c` is a typographic quotation mark.
pub(crate) fn is_curly_quote(c: char) -> bool {
    matches!(c, '\u{2018}'..='\u{201f}')
}

/// Whether `c` can be part of an atom such as `===>`.
pub(crate) fn is_symbol(c: char) -> bool {
    match c {
        '+' | '-' | '*' | '/' | '\\' | '^' | '<' | '>' | '=' | '~' | ':' | '.' | '?' | '@' | '#' | '&' | '$' => true,
        '\u{a1}'..='\u{bf}'
        | '×'
        | '÷'
        | '\u{2010}'..='\u{20cf}'
        | '\u{2100}'..='\u{2bff}'
        | '\u{3001}'..='\u{3020}'
        | '\u{ff01}'..='\u{ff65}' => !(c.is_alphanumeric() || is_layout(c) || is_curly_quote(c)),
        _ => false,
    }
}

/// Whether `c` can continue a word. Beyond ASCII that is whatever has no other job, which covers combining marks.
#[inline]
pub(crate) fn is_word(c: char) -> bool {
    if c.is_ascii() {
        return c.is_ascii_alphanumeric() || c == '_';
    }
    !(is_layout(c) || is_symbol(c) || is_curly_quote(c) || c.is_control() || c == char::REPLACEMENT_CHARACTER)
}

/// Whether a word that starts with `c` is a variable.
pub(crate) fn starts_variable(c: char) -> bool {
    c == '_' || c.is_uppercase()
}
