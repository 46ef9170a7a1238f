//! A forest: every derivation of a sentence, with those that have alike constituents stored once.

mod selection;

pub use selection::Selection;

use std::ops::Range;

/// A phrase's position in [`PackedForest::phrases`].
pub type PhraseId = usize;

/// One way to make a [`PackedPhrase`].
#[derive(Clone, Debug)]
pub enum Making {
    /// It is a word or an empty category, which its parser knows by this number.
    Given(u32),
    /// A rule makes it of other phrases.
    Rule {
        /// The rule.
        rule: u32,
        /// Its part of the forest's list of daughters.
        daughters: Range<u32>,
    },
}

impl Making {
    /// Its rule, if it has one.
    pub fn rule(&self) -> Option<u32> {
        if let Self::Rule { rule, .. } = self { Some(*rule) } else { None }
    }
}

/// Constituents of one span that all have at least the information of one structure.
#[derive(Clone, Debug)]
pub struct PackedPhrase {
    /// The words that it covers.
    pub span: Range<usize>,
    /// Empty once they have been moved to a more general phrase.
    pub makings: Vec<Making>,
}

/// The packed phrases of a sentence.
#[derive(Clone, Debug, Default)]
pub struct PackedForest {
    /// The phrases. One can be built on itself, by rules that cover no more words.
    pub phrases: Vec<PackedPhrase>,
    /// Those that may be parses.
    pub tops: Vec<PhraseId>,
    daughters: Vec<PhraseId>,
}

impl PackedForest {
    /// What a making counts for against the limit on memory.
    pub(crate) const BYTES_PER_MAKING: usize = size_of::<Making>() + 2 * size_of::<PhraseId>();

    /// The phrases that a making is built on, from left to right.
    #[inline]
    pub fn daughters_of(&self, making: &Making) -> &[PhraseId] {
        match making {
            Making::Given(_) => &[],
            Making::Rule { daughters, .. } => &self.daughters[daughters.start as usize..daughters.end as usize],
        }
    }

    /// A making for one of this forest's phrases.
    pub(crate) fn making(&mut self, rule: u32, daughters: impl Iterator<Item = PhraseId>) -> Making {
        let first = self.daughters.len() as u32;
        self.daughters.extend(daughters);
        Making::Rule { rule, daughters: first..self.daughters.len() as u32 }
    }

    pub(crate) fn add(&mut self, span: Range<usize>, makings: Vec<Making>) -> PhraseId {
        self.phrases.push(PackedPhrase { span, makings });
        self.phrases.len() - 1
    }

    /// The phrases that `tops` are built on, and those themselves, each after all that it is built on but for cycles.
    fn bottom_up(&self, tops: &[PhraseId]) -> Vec<PhraseId> {
        let mut order = Vec::new();
        let mut seen = vec![false; self.phrases.len()];
        let mut pending: Vec<(PhraseId, bool)> = tops.iter().rev().map(|&top| (top, false)).collect();
        while let Some((phrase, returning)) = pending.pop() {
            if returning {
                order.push(phrase);
            } else if !std::mem::replace(&mut seen[phrase], true) {
                pending.push((phrase, true));
                let daughters = self.phrases[phrase].makings.iter().flat_map(|making| self.daughters_of(making));
                pending.extend(daughters.filter(|&&below| !seen[below]).map(|&below| (below, false)));
            }
        }
        order
    }
}
