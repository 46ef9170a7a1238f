//! The chart of splits: for each set of fragments that can fill a hole, the ways to choose its outermost one.
//!
//! What a set's readings are depends on the set alone, so each is solved once, and counts multiply.

use super::ScopeError;
use super::effort::Effort;
use super::graph::{DominanceGraph, FragmentSet, HoleDemands, members};
use std::collections::HashMap;

/// About what a split takes, with its share of the tables around it.
pub(super) const BYTES_PER_SPLIT: usize = 96;

/// An outermost fragment, and the subgraph in each of its holes.
#[derive(Debug)]
pub(super) struct Split {
    pub(super) root: usize,
    pub(super) below: Vec<usize>,
}

/// Fragments that have at least one reading.
#[derive(Debug)]
pub(super) struct Subgraph {
    pub(super) splits: Vec<Split>,
    pub(super) count: u128,
}

#[derive(Debug, Default)]
pub(super) struct SplitChart {
    /// Each comes after those that its splits have.
    pub(super) subgraphs: Vec<Subgraph>,
    /// Those whose readings are the whole meaning's.
    pub(super) tops: Vec<usize>,
}

/// Each way to take one item from every list.
pub(super) fn combinations(lists: &[Vec<usize>]) -> impl Iterator<Item = Vec<usize>> {
    let first = lists.iter().all(|list| !list.is_empty()).then(|| vec![0; lists.len()]);
    let next = move |positions: &Vec<usize>| {
        let turning = (0..lists.len()).find(|&at| positions[at] + 1 < lists[at].len())?;
        let mut next = positions.clone();
        next[..turning].fill(0);
        next[turning] += 1;
        Some(next)
    };
    std::iter::successors(first, next)
        .map(move |positions| positions.iter().zip(lists).map(|(&at, list)| list[at]).collect())
}

impl SplitChart {
    pub(super) fn new(graph: &DominanceGraph, effort: &mut Effort) -> Result<Self, ScopeError> {
        let mut solver = Splitting { graph, effort, chart: Self::default(), solved: HashMap::new() };
        let top = solver.solve(graph.all())?;
        Ok(Self { tops: top.into_iter().collect(), ..solver.chart })
    }

    pub(super) fn count(&self) -> u128 {
        self.tops.iter().map(|&top| self.subgraphs[top].count).sum()
    }

    fn count_of(&self, split: &Split) -> Option<u128> {
        split.below.iter().try_fold(1u128, |count, &part| count.checked_mul(self.subgraphs[part].count))
    }

    /// Adds a subgraph, and gives its index.
    pub(super) fn add(&mut self, splits: Vec<Split>) -> Result<usize, ScopeError> {
        let count = splits.iter().try_fold(0u128, |count, split| count.checked_add(self.count_of(split)?));
        self.subgraphs.push(Subgraph { splits, count: count.ok_or(ScopeError::TooLarge)? });
        Ok(self.subgraphs.len() - 1)
    }

    /// The split that a subgraph's reading with this number starts with, and the number of the reading in each hole.
    pub(super) fn choose(&self, subgraph: usize, mut number: u128) -> (&Split, Vec<u128>) {
        let holds_it = |split: &&Split| {
            let later = self.count_of(split).and_then(|count| number.checked_sub(count));
            number = later.unwrap_or(number);
            later.is_none()
        };
        let split = self.subgraphs[subgraph].splits.iter().find(holds_it).expect("the number is below the count");
        let digit = |&part: &usize| {
            let (count, whole) = (self.subgraphs[part].count, number);
            number /= count;
            whole % count
        };
        (split, split.below.iter().map(digit).collect())
    }
}

struct Splitting<'a, 'm> {
    graph: &'a DominanceGraph<'a>,
    effort: &'a mut Effort<'m>,
    chart: SplitChart,
    /// The subgraph of each set that has been tried, if it has a reading.
    solved: HashMap<FragmentSet, Option<usize>>,
}

impl Splitting<'_, '_> {
    /// It recurses no deeper than there are fragments.
    fn solve(&mut self, set: FragmentSet) -> Result<Option<usize>, ScopeError> {
        if let Some(&known) = self.solved.get(&set) {
            return Ok(known);
        }
        let graph = self.graph;
        let pending = self.pending(set);
        let mut splits = Vec::new();
        for root in members(set).filter(|&root| graph.fragments[root].above & set == 0) {
            if pending.plugged & !(1 << root) == 0 {
                self.split(set, root, pending.qeq, &mut splits)?;
            }
        }
        self.effort.keep((splits.len() + 1) * BYTES_PER_SPLIT);
        let subgraph = (!splits.is_empty()).then(|| self.chart.add(splits)).transpose()?;
        self.solved.insert(set, subgraph);
        Ok(subgraph)
    }

    /// What the holes above a set still demand of it.
    fn pending(&self, set: FragmentSet) -> HoleDemands {
        let outer_holes = members(self.graph.all() & !set).flat_map(|outer| &self.graph.fragments[outer].holes);
        outer_holes.map(|hole| hole.demands).chain([self.graph.top]).fold(HoleDemands::default(), |all, own| {
            HoleDemands { plugged: all.plugged | own.plugged & set, qeq: all.qeq | own.qeq & set }
        })
    }

    /// The parts of a set that constraints hold together, and that so must go into one hole.
    fn components(&self, mut set: FragmentSet) -> Vec<FragmentSet> {
        let mut components = Vec::new();
        while let Some(first) = members(set).next() {
            let (mut component, mut frontier): (FragmentSet, FragmentSet) = (0, 1 << first);
            while frontier != 0 {
                component |= frontier;
                set &= !frontier;
                frontier = members(frontier).fold(0, |next, it| next | self.graph.fragments[it].neighbours) & set;
            }
            components.push(component);
        }
        components
    }

    /// Whether a set has a hole for each of its fragments but one.
    fn is_balanced(&self, set: FragmentSet) -> bool {
        members(set).map(|it| self.graph.fragments[it].holes.len()).sum::<usize>() + 1 == set.count_ones() as usize
    }

    /// Adds the splits of `set` at `root`. Only a quantifier's body can take what an outer `qeq` waits for.
    fn split(
        &mut self,
        set: FragmentSet,
        root: usize,
        awaited: FragmentSet,
        splits: &mut Vec<Split>,
    ) -> Result<(), ScopeError> {
        let holes = &self.graph.fragments[root].holes;
        let components = self.components(set & !(1 << root));
        let admits = |hole: usize, component: FragmentSet| {
            component & holes[hole].excluded == 0 && (holes[hole].is_body || component & awaited == 0)
        };
        let choices: Vec<Vec<usize>> = components
            .iter()
            .map(|&component| (0..holes.len()).filter(|&hole| admits(hole, component)).collect())
            .collect();
        self.effort.step()?;
        for chosen in combinations(&choices) {
            self.effort.step()?;
            let mut parts = vec![0; holes.len()];
            for (hole, component) in chosen.into_iter().zip(&components) {
                parts[hole] |= component;
            }
            if parts.iter().all(|&part| self.is_balanced(part)) {
                let below = parts.into_iter().map(|part| self.solve(part)).collect::<Result<Option<_>, _>>()?;
                splits.extend(below.map(|below| Split { root, below }));
            }
        }
        Ok(())
    }
}
