//! Choosing the part of a forest to unpack.
//!
//! A derivation in the forest can still fail on the restricted features. So whoever wants some parses asks for as many
//! derivations, and then for ever more until enough have survived or the selection is the whole forest.

use super::{Making, PackedForest, PhraseId};

/// A part of a forest.
#[derive(Debug)]
pub struct Selection {
    /// Its phrases, each after those that it is built on.
    pub(crate) order: Vec<PhraseId>,
    /// For each phrase of the forest, the makings to use.
    pub(crate) makings: Vec<Vec<Making>>,
    /// For each phrase of the forest, the most edges to make of it.
    pub(crate) quotas: Vec<usize>,
    /// The phrases whose edges may be parses.
    pub(crate) tops: Vec<PhraseId>,
    /// Whether it has every derivation of those.
    pub is_whole: bool,
}

impl PackedForest {
    /// How many derivations a making has, given how many each phrase has. The count saturates.
    fn derivations_by(&self, making: &Making, counts: &[usize]) -> usize {
        self.daughters_of(making).iter().fold(1, |product, &daughter| counts[daughter].saturating_mul(product))
    }

    /// For each phrase in `order`, its derivations from those before it. All others have none.
    fn counts(&self, order: &[PhraseId]) -> Vec<usize> {
        let mut counts = vec![0; self.phrases.len()];
        for &phrase in order {
            let each = self.phrases[phrase].makings.iter().map(|making| self.derivations_by(making, &counts));
            counts[phrase] = each.fold(0, usize::saturating_add);
        }
        counts
    }

    /// How many derivations the tops have, not counting trips round a cycle. The count saturates.
    pub fn derivation_count(&self) -> usize {
        let counts = self.counts(&self.bottom_up(&self.tops));
        self.tops.iter().map(|&top| counts[top]).fold(0, usize::saturating_add)
    }

    /// How many derivations all the phrases have that rules make, counted in the same way.
    pub fn made_count(&self) -> usize {
        let all: Vec<PhraseId> = (0..self.phrases.len()).collect();
        let counts = self.counts(&self.bottom_up(&all));
        let is_made = |&phrase: &PhraseId| self.phrases[phrase].makings.iter().any(|making| making.rule().is_some());
        all.into_iter().filter(is_made).map(|phrase| counts[phrase]).fold(0, usize::saturating_add)
    }

    /// All makings of the phrases in `order`, with one quota for each.
    fn select_all(&self, order: Vec<PhraseId>, quota: usize, tops: Vec<PhraseId>) -> Selection {
        let (mut makings, mut quotas) = (vec![Vec::new(); self.phrases.len()], vec![0; self.phrases.len()]);
        for &phrase in &order {
            (makings[phrase], quotas[phrase]) = (self.phrases[phrase].makings.clone(), quota);
        }
        Selection { order, makings, quotas, tops, is_whole: true }
    }

    /// One derivation of every phrase, to show what was found in a sentence that has no parse.
    pub fn select_examples(&self) -> Selection {
        let all: Vec<PhraseId> = (0..self.phrases.len()).collect();
        self.select_all(self.bottom_up(&all), 1, Vec::new())
    }

    /// Enough of the forest for `wanted` derivations of each top.
    pub fn select(&self, wanted: usize) -> Selection {
        let mut order = self.bottom_up(&self.tops);
        let mut counts = self.counts(&order);
        if self.tops.iter().all(|&top| counts[top] <= wanted) {
            return self.select_all(order, usize::MAX, self.tops.clone());
        }
        let (mut makings, mut quotas) = (vec![Vec::new(); self.phrases.len()], vec![0; self.phrases.len()]);
        for &top in &self.tops {
            quotas[top] = wanted;
        }
        for &phrase in order.iter().rev() {
            // From here on, a making that leads back up to this phrase has no derivations.
            counts[phrase] = 0;
            let mut lacking = quotas[phrase];
            for making in &self.phrases[phrase].makings {
                let share = self.derivations_by(making, &counts).min(lacking);
                if share > 0 {
                    lacking -= share;
                    makings[phrase].push(making.clone());
                    spread(share, self.daughters_of(making), &counts, &mut quotas);
                }
            }
        }
        order.retain(|&phrase| quotas[phrase] > 0);
        Selection { order, makings, quotas, tops: self.tops.clone(), is_whole: false }
    }
}

/// Raises the quotas of some daughters until their product is at least `wanted`.
fn spread(mut wanted: usize, daughters: &[PhraseId], counts: &[usize], quotas: &mut [usize]) {
    for &daughter in daughters {
        let share = counts[daughter].min(wanted);
        quotas[daughter] = quotas[daughter].max(share);
        wanted = wanted.div_ceil(share);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every binary bracketing of so many words.
    fn bracketings(length: usize) -> PackedForest {
        let mut forest = PackedForest::default();
        let mut at = vec![vec![0; length + 1]; length];
        for (start, end) in (1..=length).flat_map(|end| (0..end).rev().map(move |start| (start, end))) {
            let splits = (start + 1..end).map(|middle| [at[start][middle], at[middle][end]]);
            let mut makings: Vec<_> = splits.map(|daughters| forest.making(0, daughters.into_iter())).collect();
            makings.extend((end == start + 1).then_some(Making::Given(0)));
            at[start][end] = forest.add(start..end, makings);
        }
        forest.tops = vec![at[0][length]];
        forest
    }

    #[test]
    fn counts_are_catalan_numbers_and_saturate() {
        assert_eq!([1, 4, 11, 60].map(|length| bracketings(length).derivation_count()), [1, 5, 16_796, usize::MAX]);
    }

    #[test]
    fn a_selection_has_enough_derivations_and_little_more_than_one_tree() {
        let forest = bracketings(60);
        let selection = forest.select(10);
        let mut part = forest.clone();
        part.phrases.iter_mut().zip(&selection.makings).for_each(|(phrase, makings)| phrase.makings = makings.clone());
        assert!(!selection.is_whole && part.derivation_count() >= 10);
        assert!(selection.order.len() < 140, "{}", selection.order.len());
        assert!(bracketings(4).select(5).is_whole);
    }

    #[test]
    fn a_cycle_is_left_to_the_whole_selection() {
        let mut forest = bracketings(4);
        let top = forest.tops[0];
        let cycle = forest.making(1, [top].into_iter());
        forest.phrases[top].makings.insert(0, cycle);
        assert_eq!(forest.derivation_count(), 5);
        assert_eq!([2, 5].map(|wanted| forest.select(wanted).makings[top].len()), [1, 4]);
    }
}
