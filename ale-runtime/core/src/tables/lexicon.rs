//! The closed lexicon: one image for each entry, found by word or by semantics.

use crate::data::{Name, Names, Numbers, Sections, join_sections};
use crate::store::{Cell, Image};
use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

/// Lists of entries, one after another.
#[derive(Clone, Debug, Default)]
struct Postings {
    offsets: Numbers,
    entries: Numbers,
}

impl Postings {
    fn new<'a>(lists: impl Iterator<Item = &'a Vec<u32>> + Clone) -> Self {
        Self { offsets: Numbers::offsets(lists.clone().map(Vec::len)), entries: lists.flatten().copied().collect() }
    }
}

/// What tells entries apart by their semantics: the constant or maximal type at the end of one path.
#[derive(Clone, Debug, Default)]
pub struct SemanticKeys {
    /// The path, as slots from the semantics.
    pub path: Vec<u32>,
    /// Each entry's key, if it has one.
    pub keys: Vec<Option<u32>>,
}

/// A grammar's lexical entries, in the order in which they were declared and derived.
#[derive(Clone, Debug, Default)]
pub struct Lexicon {
    words: Names,
    by_word: Postings,
    word_of: Numbers,
    offsets: Numbers,
    cells: Numbers,
    pub(crate) key_path: Numbers,
    /// Sorted.
    keys: Numbers,
    /// The entries with each key, then those with none.
    by_key: Postings,
}

impl Lexicon {
    /// The lexicon of these words and structures.
    pub fn new(entries: &[(Name, Image)], semantics: &SemanticKeys) -> Self {
        let (mut words, mut numbers) = (Vec::new(), HashMap::new());
        let mut by_word: Vec<Vec<u32>> = Vec::new();
        let mut keyed: BTreeMap<u32, Vec<u32>> = BTreeMap::new();
        let mut keyless = Vec::new();
        for (entry, (word, _)) in (0..).zip(entries) {
            let number = *numbers.entry(&**word).or_insert_with(|| {
                words.push(&**word);
                by_word.push(Vec::new());
                words.len() - 1
            });
            by_word[number].push(entry);
            match semantics.keys.get(entry as usize) {
                Some(&Some(key)) => keyed.entry(key).or_default().push(entry),
                _ => keyless.push(entry),
            }
        }
        Self {
            words: Names::new(&words),
            by_word: Postings::new(by_word.iter()),
            word_of: entries.iter().map(|(word, _)| numbers[&**word] as u32).collect(),
            offsets: Numbers::offsets(entries.iter().map(|(_, image)| image.cells.len())),
            cells: entries.iter().flat_map(|(_, image)| &image.cells).map(|cell| cell.0).collect(),
            key_path: semantics.path.iter().copied().collect(),
            keys: keyed.keys().copied().collect(),
            by_key: Postings::new(keyed.values().chain([&keyless])),
        }
    }

    pub(crate) fn to_bytes(&self) -> Vec<u8> {
        let Self { words, by_word, word_of, offsets, cells, key_path, keys, by_key } = self;
        let (by_word, by_key) = ([&by_word.offsets, &by_word.entries], [&by_key.offsets, &by_key.entries]);
        let words = words.to_bytes();
        let numbers = by_word.into_iter().chain([word_of, offsets, cells, key_path, keys]).chain(by_key);
        join_sections(&[&words[..]].into_iter().chain(numbers.map(Numbers::bytes)).collect::<Vec<_>>())
    }

    pub(crate) fn from_static(bytes: &'static [u8]) -> Self {
        let mut from = Sections(bytes);
        Self {
            words: Names::from_static(from.take()),
            by_word: Postings { offsets: from.numbers(), entries: from.numbers() },
            word_of: from.numbers(),
            offsets: from.numbers(),
            cells: from.numbers(),
            key_path: from.numbers(),
            keys: from.numbers(),
            by_key: Postings { offsets: from.numbers(), entries: from.numbers() },
        }
    }

    /// How many entries there are.
    pub fn entry_count(&self) -> usize {
        self.word_of.len()
    }

    /// Every word that has an entry.
    pub fn words(&self) -> impl Iterator<Item = &str> {
        (0..self.words.count()).map(|number| self.words.name(number))
    }

    /// The numbers of a word's entries, the latest first, which is ALE's order.
    pub fn entries(&self, word: &str) -> impl ExactSizeIterator<Item = u32> + DoubleEndedIterator + use<'_> {
        let range = self.words.find(word).map_or(0..0, |number| self.by_word.offsets.range(number as usize));
        self.by_word.entries.slice(range).rev()
    }

    /// An entry's word.
    pub fn word_of(&self, entry: u32) -> &str {
        self.words.name(self.word_of.at(entry as usize))
    }

    /// The cells of an entry's image.
    #[inline]
    pub fn cells_of(&self, entry: u32) -> impl ExactSizeIterator<Item = Cell> {
        self.cells.slice(self.offsets.range(entry as usize)).map(Cell)
    }

    /// Where in [`Lexicon::keyed_entry`] the entries with `key` are, and those with none.
    pub(crate) fn keyed(&self, key: u32) -> [Range<usize>; 2] {
        let (mut low, mut high) = (0, self.keys.len());
        while low < high {
            let middle = (low + high) / 2;
            if self.keys.at(middle) < key { low = middle + 1 } else { high = middle }
        }
        let found = low < self.keys.len() && self.keys.at(low) == key;
        [if found { self.by_key.offsets.range(low) } else { 0..0 }, self.by_key.offsets.range(self.keys.len())]
    }

    /// The keys that [`Lexicon::new`] was given.
    pub fn semantic_keys(&self) -> SemanticKeys {
        let mut keys = vec![None; self.entry_count()];
        for index in 0..self.keys.len() {
            for entry in self.by_key.entries.slice(self.by_key.offsets.range(index)) {
                keys[entry as usize] = Some(self.keys.at(index));
            }
        }
        SemanticKeys { path: self.key_path.slice(0..self.key_path.len()).collect(), keys }
    }

    pub(crate) fn keyed_entry(&self, index: usize) -> u32 {
        self.by_key.entries.at(index)
    }
}
