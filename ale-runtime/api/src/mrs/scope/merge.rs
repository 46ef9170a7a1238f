//! Keeping one of the readings that differ only in the order of quantifiers that permute, without building any.
//!
//! Two fragments that permute can be *rotated*: the inner one becomes the outer, and the outer goes into its hole. A
//! reading is kept if no rotations bring a preferred split to its top, and the same holds in each hole. So the readings of
//! a subgraph are sorted into classes by the splits that they can bring to the top, and the classes form a new chart.

use super::ScopeError;
use super::chart::{BYTES_PER_SPLIT, Split, SplitChart, combinations};
use super::effort::Effort;
use super::graph::{DominanceGraph, Hole};
use crate::interface::PermutingHole;
use crate::order::sort_by_number;
use std::collections::HashMap;

/// A predicate's name without what its spellings differ in.
fn normalised(predicate: &str) -> String {
    let lower = predicate.to_lowercase();
    lower.strip_suffix("_rel").unwrap_or(&lower).into()
}

/// The kept readings of a subgraph that can bring the same splits to the top.
struct ReadingClass {
    /// The indices of those splits, in order.
    reachable: Vec<usize>,
    /// The subgraph of the new chart that has these readings.
    merged: usize,
}

struct Merging<'a> {
    whole: &'a SplitChart,
    /// By fragment and hole, the groups that it is in. `None` is that of all holes.
    groups: Vec<Vec<Vec<Option<usize>>>>,
    /// By subgraph of the whole chart.
    classes: Vec<Vec<ReadingClass>>,
    merged: SplitChart,
}

/// The chart of the readings that are kept.
pub(super) fn merged(
    whole: SplitChart,
    graph: &DominanceGraph,
    permuting: &[PermutingHole],
    effort: &mut Effort,
) -> Result<SplitChart, ScopeError> {
    let groups_of = |hole: &Hole| -> Vec<Option<usize>> {
        let predicate = normalised(&graph.mrs.relations[hole.relation].predicate);
        let is_it = |it: &&PermutingHole| it.position == hole.position && normalised(&it.predicate) == predicate;
        permuting.iter().filter(is_it).map(|it| it.group).collect()
    };
    let groups: Vec<Vec<_>> = graph.fragments.iter().map(|it| it.holes.iter().map(groups_of).collect()).collect();
    if groups.iter().flatten().all(Vec::is_empty) {
        return Ok(whole);
    }
    let mut merging = Merging { whole: &whole, groups, classes: Vec::new(), merged: SplitChart::default() };
    (0..whole.subgraphs.len()).try_for_each(|subgraph| merging.classify(subgraph, effort))?;
    let tops = whole.tops.iter().flat_map(|&top| &merging.classes[top]).map(|class| class.merged).collect();
    Ok(SplitChart { tops, ..merging.merged })
}

impl Merging<'_> {
    fn permute(&self, outer: &Split, outer_hole: usize, inner: &Split, inner_hole: usize) -> bool {
        let (first, second) = (&self.groups[outer.root][outer_hole], &self.groups[inner.root][inner_hole]);
        first.contains(&None) || second.contains(&None) || first.iter().any(|group| second.contains(group))
    }

    /// The place of a split in the order of preference. What permutes with everything goes outermost, as it has only one
    /// way up but may have several down.
    fn rank(&self, subgraph: usize, split: usize) -> (bool, usize) {
        let root = self.whole.subgraphs[subgraph].splits[split].root;
        (!self.groups[root].iter().any(|groups| groups.contains(&None)), split)
    }

    /// The index of the split of `subgraph` that is like `model` but for what is in `hole`.
    fn split_like(&self, subgraph: usize, model: &Split, hole: usize) -> Option<usize> {
        let is_like = |split: &Split| {
            split.root == model.root
                && (0..model.below.len()).all(|at| at == hole || split.below[at] == model.below[at])
        };
        self.whole.subgraphs[subgraph].splits.iter().position(is_like)
    }

    /// The splits of `subgraph` that come of rotating `outer` with `inner`, which is in its hole `outer_hole`.
    fn rotations(&self, subgraph: usize, outer: &Split, outer_hole: usize, inner: &Split) -> Vec<usize> {
        let rotated = |inner_hole: usize| {
            let index = self.split_like(subgraph, inner, inner_hole)?;
            let lowered = self.whole.subgraphs[subgraph].splits[index].below[inner_hole];
            self.split_like(lowered, outer, outer_hole).map(|_| index)
        };
        (0..inner.below.len())
            .filter(|&hole| self.permute(outer, outer_hole, inner, hole))
            .filter_map(rotated)
            .collect()
    }

    /// For each class of the readings in a hole of `split`, the splits of `subgraph` that it can bring to the top.
    fn raised(&self, subgraph: usize, split: &Split, hole: usize) -> Vec<Vec<usize>> {
        let part = split.below[hole];
        let inner_splits = &self.whole.subgraphs[part].splits;
        let raise = |&inner: &usize| self.rotations(subgraph, split, hole, &inner_splits[inner]);
        self.classes[part].iter().map(|class| class.reachable.iter().flat_map(raise).collect()).collect()
    }

    fn classify(&mut self, subgraph: usize, effort: &mut Effort) -> Result<(), ScopeError> {
        let mut found: Vec<(Vec<usize>, Vec<Split>)> = Vec::new();
        let mut positions = HashMap::new();
        for (index, split) in self.whole.subgraphs[subgraph].splits.iter().enumerate() {
            let raised: Vec<_> = (0..split.below.len()).map(|hole| self.raised(subgraph, split, hole)).collect();
            raised.iter().flatten().try_for_each(|_| effort.step())?;
            let kept = |classes: &Vec<Vec<usize>>| {
                (0..classes.len())
                    .filter(|&class| {
                        classes[class].iter().all(|&other| self.rank(subgraph, other) > self.rank(subgraph, index))
                    })
                    .collect()
            };
            for chosen in combinations(&raised.iter().map(kept).collect::<Vec<_>>()) {
                effort.step()?;
                effort.keep(BYTES_PER_SPLIT);
                let others = chosen.iter().zip(&raised).flat_map(|(&class, classes)| &classes[class]);
                let mut reachable: Vec<usize> = others.copied().chain([index]).collect();
                sort_by_number(&mut reachable, |&split| split as u64);
                reachable.dedup();
                let below = chosen.iter().zip(&split.below).map(|(&class, &part)| self.classes[part][class].merged);
                let kept_split = Split { root: split.root, below: below.collect() };
                let position = *positions.entry(reachable.clone()).or_insert(found.len());
                if position == found.len() {
                    found.push((reachable, Vec::new()));
                }
                found[position].1.push(kept_split);
            }
        }
        let class = |(reachable, splits)| Ok(ReadingClass { reachable, merged: self.merged.add(splits)? });
        let classes = found.into_iter().map(class).collect::<Result<_, ScopeError>>()?;
        self.classes.push(classes);
        Ok(())
    }
}
