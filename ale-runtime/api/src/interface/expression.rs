//! Regular expressions as REPP writes them, which is in Perl's syntax.

use ale_core::data::{Codec, Name};
use regex_lite::{Captures, Regex};
use std::sync::OnceLock;

/// A regular expression without lookaround, back references or Unicode classes, so that matching takes linear time.
#[derive(Clone, Debug)]
pub struct Expression {
    /// In Rust's syntax.
    text: Name,
    /// Decoding leaves this empty, so that it needs none of the matcher's code.
    compiled: OnceLock<Option<Regex>>,
}

impl Codec for Expression {
    fn encode(&self, out: &mut Vec<u8>) {
        self.text.encode(out);
    }

    fn decode(input: &mut &[u8]) -> Option<Self> {
        Some(Self { text: Name::decode(input)?, compiled: OnceLock::new() })
    }
}

/// `perl` in Rust's syntax. There `[`, `&` and `~` are special in a class, and a backslash before `<` or `>` is.
fn translated(perl: &str) -> String {
    let mut rust = String::new();
    // Where the members of the open class start.
    let mut class: Option<usize> = None;
    let mut characters = perl.chars();
    while let Some(character) = characters.next() {
        match character {
            '\\' => match characters.next() {
                Some(next) if next.is_ascii_alphanumeric() => rust.extend(['\\', next]),
                Some(next) => rust.push_str(&regex_lite::escape(&next.to_string())),
                None => rust.push('\\'),
            },
            '[' if class.is_none() => {
                rust.push('[');
                class = Some(rust.len() + usize::from(characters.as_str().starts_with('^')));
            }
            '[' if characters.as_str().starts_with(':') && characters.as_str().contains(":]") => {
                rust.push('[');
                rust.extend(characters.by_ref().take_while(|&next| next != ']'));
                rust.push(']');
            }
            ']' if class.is_some_and(|start| rust.len() > start) => {
                class = None;
                rust.push(']');
            }
            '[' | ']' | '&' | '~' if class.is_some() => rust.extend(['\\', character]),
            _ => rust.push(character),
        }
    }
    rust
}

impl Expression {
    /// Reads an expression.
    ///
    /// # Errors
    /// What is wrong with it, or is not supported.
    pub fn new(perl: &str) -> Result<Self, String> {
        let text = translated(perl);
        let regex = Regex::new(&text).map_err(|error| format!("this regular expression cannot be used: {error}"))?;
        Ok(Self { text: text.into(), compiled: Some(regex).into() })
    }

    fn regex(&self) -> Option<&Regex> {
        self.compiled.get_or_init(|| Regex::new(&self.text).ok()).as_ref()
    }

    /// `text` with each match replaced, where `\1` stands for the first group; `None` if that has more than `most` bytes.
    pub(super) fn replace(&self, text: &str, replacement: &str, most: usize) -> Option<String> {
        let mut rewritten = String::new();
        let mut copied = 0;
        for groups in self.regex()?.captures_iter(text) {
            let whole = groups.get(0)?;
            rewritten.push_str(&text[copied..whole.start()]);
            expand(&groups, replacement, &mut rewritten);
            copied = whole.end();
            if rewritten.len() > most {
                return None;
            }
        }
        Some(rewritten + &text[copied..])
    }

    pub(super) fn split<'t>(&self, text: &'t str) -> Option<impl Iterator<Item = &'t str>> {
        Some(self.regex()?.split(text))
    }
}

fn expand(groups: &Captures, replacement: &str, out: &mut String) {
    let mut characters = replacement.chars();
    while let Some(character) = characters.next() {
        let escaped = if character == '\\' { characters.next() } else { None };
        match escaped.and_then(|digit| digit.to_digit(10)) {
            Some(number) => out.push_str(groups.get(number as usize).map_or("", |group| group.as_str())),
            None => out.push(escaped.unwrap_or(character)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Expression;

    #[test]
    fn classes_and_escapes_are_read_as_perl_reads_them() {
        let replaced = |pattern, text| Expression::new(pattern).unwrap().replace(text, "<\\1>", 100).unwrap();
        assert_eq!(replaced("([][&&~])", "a[b]&"), "a<[>b<]><&>");
        assert_eq!(replaced("([^]a])", "a]b"), "a]<b>");
        assert_eq!(replaced(r"(\<[[:digit:]]\é)", "<1é"), "<<1é>");
        assert!(Expression::new("a(?=b)").unwrap_err().contains("look-around"));
    }
}
