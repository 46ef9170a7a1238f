//! The state of the bottom-up chart parser, which works from right to left.
//!
//! The store holds the empty categories and the rules that they have started, then the edges, then the rule at work.
//! Daughters are matched where they lie and restored by backtracking. Only a finished mother is copied.

mod edge;
mod mothers;
#[cfg(test)]
mod tests;

pub use edge::{EdgeId, EdgeRecord};
pub(crate) use mothers::Blocks;
pub use mothers::Placement;

use crate::store::Ref;
use std::ops::Range;

/// An empty category in the store.
#[derive(Clone, Copy, Debug)]
pub struct PlacedEmpty {
    /// Its structure.
    pub root: Ref,
    /// Its name.
    pub id: EdgeId,
    /// The demands that it cannot meet.
    pub(crate) clashes: u64,
}

/// A rule that waits for a first daughter with words in it.
#[derive(Clone, Copy, Debug)]
pub struct Opening {
    /// What takes that daughter.
    pub frame: Ref,
    pub(crate) rule: u32,
    /// Which of the closure's active rules it is, if empty categories have started it.
    pub(crate) active: Option<u32>,
    pub(crate) at_daughter: bool,
    /// What it demands of that daughter, as bits of the quick check.
    pub(crate) demands: u64,
}

/// What stays at the bottom of the store from one sentence to the next.
#[derive(Debug, Default)]
pub struct Standing {
    /// The setting of edge subsumption that it is for; `None` if it is not in the store.
    pub for_subsumption: Option<bool>,
    /// The empty categories, by ascending name.
    pub empties: Vec<PlacedEmpty>,
    /// The rules, in the order in which they are tried.
    pub openings: Vec<Opening>,
}

/// The rule at work.
#[derive(Debug, Default)]
pub(crate) struct AtWork {
    pub(crate) rule: Option<u32>,
    /// Which of the closure's active rules it is.
    pub(crate) active: Option<u32>,
    /// Where its first daughter with words starts.
    pub(crate) left: u32,
}

/// The parser's part of a machine.
#[derive(Debug, Default)]
pub struct ChartState {
    /// Whether only the most general edges of each span are kept.
    pub subsumption: bool,
    /// The parses, if another parser has filled the chart and they are not simply its spanning edges.
    pub readings: Option<Vec<EdgeId>>,
    /// What every sentence starts with.
    pub standing: Standing,
    pub(crate) blocks: Blocks,
    pub(crate) edges: Vec<EdgeRecord>,
    /// For each edge, the demands that it cannot meet. They are apart from the edges so that scanning them is fast.
    pub(crate) clashes: Vec<u64>,
    pub(crate) daughters: Vec<EdgeId>,
    /// For each position, the edges that start there.
    pub(crate) starting: Vec<Range<u32>>,
    /// Edges that are yet to enter the chart, the next one last.
    pub(crate) agenda: Vec<EdgeRecord>,
    /// For each search for a daughter that is under way, the candidates that are left, the next one last.
    pub(crate) shortlist: Vec<EdgeId>,
    pub(crate) at_work: AtWork,
}

impl ChartState {
    /// The edges in the order of entry, retracted ones included.
    pub fn edges(&self) -> &[EdgeRecord] {
        &self.edges
    }

    /// An edge's daughters, from left to right.
    pub fn daughters_of(&self, edge: &EdgeRecord) -> &[EdgeId] {
        &self.daughters[edge.daughters.start as usize..edge.daughters.end as usize]
    }

    /// The rule that is running.
    pub fn rule_at_work(&self) -> Option<u32> {
        self.at_work.rule
    }

    /// Says which rule a limit is to be blamed on.
    pub fn set_rule_at_work(&mut self, rule: Option<u32>) {
        self.at_work.rule = rule;
    }

    /// Adds an edge that another parser has made.
    pub fn record(&mut self, span: Range<usize>, root: Ref, rule: Option<u32>, daughters: &[EdgeId]) -> EdgeId {
        let first = self.daughters.len() as u32;
        self.daughters.extend(daughters);
        let placement = Placement { root, cells: root..root, reach: root };
        let (left, right, daughters) = (span.start as u32, span.end as u32, first..self.daughters.len() as u32);
        self.edges.push(EdgeRecord { left, right, placement, rule, daughters, retracted: false, tag: 0 });
        EdgeId::of_edge(self.edges.len() as u32 - 1)
    }

    /// An edge, for retracting or tagging it. What has been made from it stays.
    pub fn edge_mut(&mut self, id: EdgeId) -> &mut EdgeRecord {
        &mut self.edges[id.0 as usize >> 1]
    }

    /// Drops the recorded edges after the first `count`.
    pub fn keep_first(&mut self, count: usize) {
        self.edges.truncate(count);
        self.daughters.truncate(self.edges.last().map_or(0, |edge| edge.daughters.end as usize));
    }

    /// Empties the chart, and gives the end of what stays in the store.
    pub(crate) fn reset(&mut self) -> Ref {
        self.standing.for_subsumption.take_if(|setting| *setting != self.subsumption);
        let start = if self.standing.for_subsumption.is_some() { self.blocks.start() } else { Ref::default() };
        self.blocks.restart_at(start);
        self.readings = None;
        self.edges.clear();
        self.clashes.clear();
        self.daughters.clear();
        self.starting.clear();
        self.agenda.clear();
        self.at_work = AtWork::default();
        start
    }

    /// Adds to the shortlist what starts at `position` and can meet `demands`. The empty categories are to be tried first,
    /// then the edges from the newest back.
    #[inline(always)]
    pub(crate) fn list_candidates(&mut self, position: u32, demands: u64, beside_empty: &[u64]) {
        let starting = self.starting[position as usize].clone();
        for (index, clashes) in starting.clone().zip(&self.clashes[starting.start as usize..]) {
            if clashes & demands == 0 && !self.edges[index as usize].retracted {
                self.shortlist.push(EdgeId::of_edge(index));
            }
        }
        // Under subsumption the empty categories can be others than those that the demands were found for.
        let beside_empty = if self.subsumption { &[] } else { beside_empty };
        let first_clashes = self.clashes.last().copied().unwrap_or(0);
        for empty in self.standing.empties.iter().rev() {
            let of_first = empty.id.empty().and_then(|number| beside_empty.get(number));
            if empty.clashes & demands == 0 && of_first.is_none_or(|bits| bits & first_clashes == 0) {
                self.shortlist.push(empty.id);
            }
        }
    }
}
