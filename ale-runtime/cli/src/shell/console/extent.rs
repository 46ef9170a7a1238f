//! Finding the end of a query in input that is still being typed.
//!
//! The reader cannot say this: it takes its text as complete, lets a quotation run over several lines, and does not
//! tell where a clause with a mistake ends.

/// How much of a query some text has.
#[derive(Debug, PartialEq)]
pub(super) enum QueryExtent {
    /// Only layout and comments.
    Blank,
    Unfinished {
        start: usize,
    },
    /// It ends after a full stop, or with the line of an unclosed quote.
    Finished {
        start: usize,
        end: usize,
    },
}

/// The length of a quotation after its opening quote, up to and with the closing one or the end of the line.
fn quotation_length(text: &str, quote: char) -> usize {
    let mut characters = text.char_indices();
    while let Some((at, c)) = characters.next() {
        if c == quote || c == '\n' {
            return at + 1;
        } else if c == '\\' {
            characters.next();
        }
    }
    text.len()
}

/// Where the first query in `text` is.
pub(super) fn first_query(text: &str) -> QueryExtent {
    let mut start = None;
    let mut at = 0;
    while let Some(c) = text[at..].chars().next() {
        let before = &text[..at];
        at += c.len_utf8();
        let rest = &text[at..];
        if c == '%' {
            at += rest.find('\n').unwrap_or(rest.len());
        } else if c == '/' && rest.starts_with('*') {
            at += rest[1..].find("*/").map_or(rest.len(), |end| end + "**/".len());
        } else if !c.is_whitespace() {
            let start = *start.get_or_insert(before.len());
            match c {
                '\'' if before.strip_suffix('0').is_some_and(|before| !before.ends_with(char::is_alphanumeric)) => {
                    at += rest.chars().next().map_or(0, char::len_utf8);
                }
                '\'' | '"' => {
                    at += quotation_length(rest, c);
                    if text[..at].ends_with('\n') {
                        return QueryExtent::Finished { start, end: at - 1 };
                    }
                }
                '.' if !before.ends_with('.') && rest.starts_with(|next: char| next.is_whitespace() || next == '%') => {
                    return QueryExtent::Finished { start, end: at };
                }
                _ => {}
            }
        }
    }
    start.map_or(QueryExtent::Blank, |start| QueryExtent::Unfinished { start })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_query_ends_at_a_full_stop_outside_quotes_and_comments() {
        let query = |text: &'static str| match first_query(text) {
            QueryExtent::Finished { start, end } => Some(&text[start..end]),
            _ => None,
        };
        assert_eq!(query("% a. b\n/* c. */ lex 'Mr. \\'X'. halt.\n"), Some("lex 'Mr. \\'X'."));
        assert_eq!(query("X =.. [f,1.5,0'.,0'a].\n"), Some("X =.. [f,1.5,0'.,0'a]."));
        assert_eq!(query("rec [don't].\nhalt.\n"), Some("rec [don't]."));
        assert_eq!(query("gen((s,\n"), None);
    }
}
