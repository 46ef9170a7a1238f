//! The quick check and packing for rules that are predicates, which the core's parser runs.
//!
//! That parser makes the forest, with each mother replaced by its copy without the restricted features, and only one edge
//! for equal copies. To unpack, it parses the sentence again as usual, and gets only the edges that the selected part of
//! the forest has. So every edge in the end is one that it makes anyway, in the same order. None is missed, as long as
//! rules that succeed on whole structures succeed on restricted ones too.

mod grow;
mod plan;
mod sieve;
mod unpack;

pub use plan::{PackingPlan, ParserPlan, StagePlan};
pub use sieve::install_sieve;

use crate::packed::{Making, PackedForest, PhraseId};
use ale_core::chart::EdgeId;
use ale_core::machine::Machine;

/// The phrases that no rule makes in a parse: first the empty categories, then the entries of each word.
#[derive(Clone, Debug, Default)]
struct GivenPhrases {
    /// For each word, the phrase of its first entry.
    first_entries: Vec<PhraseId>,
}

/// What an edge is to the forest.
#[derive(Clone, Copy)]
enum EdgeRole {
    Given(PhraseId),
    /// A rule has made it, and it got this tag.
    Made(usize),
}

impl GivenPhrases {
    /// Adds them to an empty forest.
    fn new(machine: &Machine, words: &[&str], forest: &mut PackedForest) -> Self {
        let tables = machine.tables();
        for number in 0..tables.closure(false).empties.len() {
            forest.add(0..0, vec![Making::Given(number as u32)]);
        }
        let mut first_entries = Vec::new();
        for (position, word) in words.iter().enumerate() {
            first_entries.push(forest.phrases.len());
            for entry in tables.lexicon.entries(word) {
                forest.add(position..position + 1, vec![Making::Given(entry)]);
            }
        }
        Self { first_entries }
    }

    #[inline]
    fn role(&self, machine: &Machine, id: EdgeId) -> EdgeRole {
        match id.index().map(|index| &machine.chart().edges()[index]) {
            Some(edge) if edge.rule.is_some() => EdgeRole::Made(edge.tag as usize),
            Some(edge) => EdgeRole::Given(self.first_entries[edge.left as usize] + edge.tag as usize),
            None => EdgeRole::Given(id.empty().unwrap_or_default()),
        }
    }
}

/// The forest of one sentence.
#[derive(Debug, Default)]
pub struct PackedChart {
    /// The forest.
    pub forest: PackedForest,
    given: GivenPhrases,
}
