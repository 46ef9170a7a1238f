//! From a sentence as it is typed to the words of the lexicon.

use super::Session;
use crate::error::Error;
use crate::interface::Interface;
use ale_syntax::{Dialect, is_layout};

/// Longer text is not searched for words joined by marks, which recurses for each mark.
const LONGEST_WORD: usize = 256;

fn is_mark(c: char) -> bool {
    !c.is_alphanumeric() && ".,;:!?\"'()[]{}…«»‹›„“”‚‘’¿¡–—。、，！？؟،।".contains(c)
}

/// The stretches of `text` between spaces.
pub fn split(text: &str) -> impl Iterator<Item = &str> {
    text.split(is_layout).filter(|chunk| !chunk.is_empty())
}

/// The atom that `text` starts with, if it is in quotes, and what follows.
pub fn unquote(text: &str) -> Option<(String, &str)> {
    let mut chars = text.strip_prefix('\'')?.chars();
    let mut atom = String::new();
    loop {
        atom.push(match chars.next()? {
            '\'' if !chars.as_str().starts_with('\'') => return Some((atom, chars.as_str())),
            '\'' => chars.next()?,
            '\\' => match chars.next()? {
                'n' => '\n',
                't' => '\t',
                other => other,
            },
            other => other,
        });
    }
}

impl Session {
    /// The words of a sentence as people type it, for [`Session::parse`].
    ///
    /// `The dog barks.` gives `the`, `dog` and `barks`, unless the lexicon has `The` or the full stop. A Prolog list such
    /// as `[the,dog,'New York']` gives its elements. A TRALE grammar follows TRALE's tokenizer. Accents
    /// are composed. A word that the lexicon lacks stays as it was typed.
    ///
    /// A TDL grammar follows its own settings. If its REPP rules never stop, there are no words here, and
    /// [`Session::parse_sentence`] gives an error.
    pub fn tokenize(&self, sentence: &str) -> Vec<String> {
        self.try_tokenize(sentence).unwrap_or_default()
    }

    #[doc(hidden)]
    pub fn try_tokenize(&self, sentence: &str) -> Result<Vec<String>, Error> {
        let sentence = &*ale_syntax::compose(sentence);
        let Some(interface) = Interface::of(self.grammar().tables()) else { return Ok(self.typed_words(sentence)) };
        let endless = || Error::unsupported("the grammar's REPP rules do not come to an end on this sentence".into());
        let mut words = Vec::new();
        for token in (interface.code().split)(&interface.splitter, sentence).ok_or_else(endless)? {
            // Few grammars' rules think of spaces such as the one that does not break.
            if token.contains(is_layout) && !self.knows(&token) {
                words.extend(split(&token).map(String::from));
            } else {
                words.push(token);
            }
        }
        Ok(words)
    }

    fn typed_words(&self, sentence: &str) -> Vec<String> {
        if let Some(words) = self.list(sentence) {
            return words;
        }
        let mut words = Vec::new();
        for chunk in split(sentence) {
            if self.grammar().dialect() == Dialect::Trale {
                self.push_trale(chunk, &mut words);
            } else {
                self.push_typed(chunk, &mut words);
            }
        }
        words
    }

    /// The lexicon's spelling of `word`.
    #[doc(hidden)]
    pub fn spelling(&self, word: &str) -> Option<String> {
        if self.knows(word) {
            return Some(word.to_owned());
        }
        let straight = word.replace('’', "'");
        let lower = straight.to_lowercase();
        [straight, lower].into_iter().find(|word| self.knows(word))
    }

    /// The elements, if `text` is a Prolog list of atoms.
    fn list(&self, text: &str) -> Option<Vec<String>> {
        let text = text.trim_matches(is_layout);
        let inner = text.strip_prefix('[')?.trim_end_matches(|c| c == '.' || is_layout(c)).strip_suffix(']')?;
        if split(text).all(|chunk| self.knows(chunk)) {
            return None;
        }
        let mut rest = inner.trim_matches(is_layout);
        let mut words = Vec::new();
        while !rest.is_empty() {
            let (word, after) = unquote(rest).unwrap_or_else(|| {
                let (word, after) = rest.split_at(rest.find(|c| c == ',' || is_layout(c)).unwrap_or(rest.len()));
                (self.spelling(word).unwrap_or_else(|| word.to_owned()), after)
            });
            if after.len() < rest.len() {
                words.push(word);
            }
            let after = after.trim_start_matches(is_layout);
            rest = if after.is_empty() { after } else { after.strip_prefix(',')?.trim_start_matches(is_layout) };
        }
        Some(words)
    }

    /// Takes marks off both ends until a word is left, and keeps those marks that are words themselves.
    fn push_typed(&self, chunk: &str, words: &mut Vec<String>) {
        if let Some(word) = self.spelling(chunk) {
            return words.push(word);
        }
        let start = chunk.len() - chunk.trim_start_matches(is_mark).len();
        let end = start + chunk[start..].trim_end_matches(is_mark).len();
        // A word such as `'s` or `Mr.` has a mark of its own.
        let starts = chunk[..start].chars().next_back().map(|mark| start - mark.len_utf8()).into_iter().chain([start]);
        let ends = chunk[end..].chars().next().map(|mark| end + mark.len_utf8()).into_iter().chain([end]);
        let mut spans = starts.flat_map(|start| ends.clone().map(move |end| (start, end)));
        let found = spans.find_map(|(from, to)| Some((from, to, self.spelling(&chunk[from..to])?)));
        let (from, to) = found.as_ref().filter(|_| start < end).map_or((start, end), |&(from, to, _)| (from, to));
        let marks = |text: &str| text.chars().map(String::from).filter(|mark| self.knows(mark)).collect::<Vec<_>>();
        words.extend(marks(&chunk[..from]));
        let core = &chunk[from..to];
        match found {
            _ if core.is_empty() => {}
            Some((_, _, word)) => words.push(word),
            None => words.extend(self.joined(core).unwrap_or_else(|| vec![core.to_owned()])),
        }
        words.extend(marks(&chunk[to..]));
    }

    /// The known words that make up text such as `dog's` or `dogs,cats`.
    fn joined(&self, text: &str) -> Option<Vec<String>> {
        let (at, mark) = text.char_indices().find(|&(_, c)| is_mark(c)).filter(|_| text.len() <= LONGEST_WORD)?;
        let mut words = vec![self.spelling(&text[..at])?];
        if matches!(mark, '\'' | '’') {
            words.push(self.spelling(&text[at..])?);
        } else {
            self.push_typed(&text[at..], &mut words);
        }
        words.iter().all(|word| self.knows(word)).then_some(words)
    }

    /// Follows TRALE's rules, unless they give an unknown word where the others do not.
    fn push_trale(&self, chunk: &str, words: &mut Vec<String>) {
        let first = words.len();
        let mut word = String::new();
        for c in chunk.chars().chain(['.']) {
            if matches!(c, '.' | '!' | '?' | '\'') && !word.is_empty() {
                words.push(std::mem::take(&mut word));
            }
            match c {
                '.' | '!' | '?' | '(' | ')' | '-' | ';' | ',' => {}
                'A'..='Z' | 'Ä' | 'Ö' | 'Ü' => word.extend(c.to_lowercase()),
                _ => word.push(c),
            }
        }
        if !words[first..].iter().all(|word| self.knows(word)) {
            let mut typed = Vec::new();
            self.push_typed(chunk, &mut typed);
            if typed.iter().all(|word| self.knows(word)) {
                words.splice(first.., typed);
            }
        }
    }
}
