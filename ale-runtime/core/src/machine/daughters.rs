//! What a rule's code calls: to get its next daughter, and to hand in its mother.
//!
//! A rule never returns, so in place of a continuation it carries a cursor: the list of its daughters so far.

use super::budget::{MOVED_PER_UNIT, TRACED_PER_UNIT};
use super::{Demands, FinishedRule, Flow, Machine};
use crate::chart::{ChartState, EdgeId, EdgeRecord};
use crate::store::{Cell, Cells, Label, Ref, TypeId};
use crate::tables::{Limit, Limits};

// The slots of a cursor.
const STRUCTURE: u32 = 0;
const ID: u32 = 1;
const RIGHT: u32 = 2;
const PREVIOUS: u32 = 3;
const CURSOR: Cell = Cell::node(TypeId::CURSOR, 4);

// The slots of a `NEXT_DAUGHTER` frame after its label.
const SEARCH_CURSOR: u32 = 1;
const SEARCH_STAGE: u32 = 2;
/// The search's part of the shortlist starts at the first and ends before the second.
const SEARCH_FIRST: u32 = 3;
const SEARCH_END: u32 = 4;

impl Machine {
    /// The cursor of a rule whose latest daughter is the edge `id`, which ends at `right`.
    #[inline]
    pub fn cursor(&mut self, structure: Ref, id: EdgeId, right: u32, previous: Option<Ref>) -> Ref {
        let previous = previous.map_or(Cell::HOLE, Ref::cell);
        self.build([CURSOR, structure.cell(), Cell::count(id.0), Cell::count(right), previous])
    }

    /// The cursor of a rule with no daughter yet, whose first will be that of the cursor `first`.
    pub fn cursor_before(&mut self, first: Option<Ref>) -> Ref {
        self.build([CURSOR, Cell::HOLE, Cell::HOLE, Cell::HOLE, first.map_or(Cell::HOLE, Ref::cell)])
    }

    #[inline]
    fn previous(&self, cursor: Ref) -> Option<Ref> {
        Some(self.get(cursor.slot(PREVIOUS))).filter(|cell| cell.is_ref()).map(Cell::target)
    }

    #[inline]
    fn has_daughter(&self, cursor: Ref) -> bool {
        self.get(cursor.slot(ID)) != Cell::HOLE
    }

    /// The daughters so far, the latest first.
    #[inline]
    fn daughters(&self, cursor: Ref) -> impl Iterator<Item = EdgeId> {
        let cursors = std::iter::successors(Some(cursor), |&cursor| self.previous(cursor));
        cursors.map(|cursor| EdgeId(self.get(cursor.slot(ID)).as_count()))
    }

    /// Where an edge's structure is in the store. An empty category is loaded afresh.
    pub fn edge_root(&mut self, id: EdgeId) -> Ref {
        let index = id.0 as usize >> 1;
        if id.empty().is_none() {
            return self.chart.edges[index].placement.root;
        }
        let tables = self.tables.clone();
        self.load(&tables.closure(self.chart.subsumption).empties[index].image)
    }

    /// The structure of a rule's latest daughter.
    #[inline(always)]
    pub fn daughter(&self, cursor: Ref) -> Ref {
        cursor.slot(STRUCTURE)
    }

    /// Runs the frame `stage`, whose first variable is a cursor, once with each possible next daughter.
    #[inline]
    pub fn await_daughter(&mut self, stage: Ref) -> Flow {
        let cursor = self.variable(stage, 0);
        if self.with_collector(|collector, machine| collector.takes_waiting(machine, stage)) == Some(true) {
            return None;
        }
        if !self.has_daughter(cursor) {
            return Some(self.continuing(stage, self.previous(cursor)?));
        }
        let first = self.chart.shortlist.len();
        let position = self.get(cursor.slot(RIGHT)).as_count();
        let Demands { own, linked, beside_empty } = self.native.demands(self.label(stage));
        let demands = own | linked.map_or(0, |linked| linked(self, stage));
        self.chart.list_candidates(position, demands, beside_empty);
        if let Some(mut sieve) = self.sieve.take() {
            let mut shortlist = std::mem::take(&mut self.chart.shortlist);
            sieve.sift_daughters(self, stage, &mut shortlist, first);
            (self.chart.shortlist, self.sieve) = (shortlist, Some(sieve));
        }
        let numbers = [Label::NEXT_DAUGHTER.index(), first, self.chart.shortlist.len()];
        let [label, first, end] = numbers.map(|number| Cell::count(number as u32));
        if first == end {
            return None;
        }
        let search = self.build([Cell::node(TypeId::FRAME, 5), label, cursor.cell(), stage.cell(), first, end]);
        self.next_daughter(search)
    }

    /// Runs [`Label::NEXT_DAUGHTER`].
    #[inline]
    pub(super) fn next_daughter(&mut self, search: Ref) -> Flow {
        let cursor = self.get(search.slot(SEARCH_CURSOR)).target();
        let stage = self.get(search.slot(SEARCH_STAGE)).target();
        let last = self.get(search.slot(SEARCH_END)).as_count() - 1;
        let id = self.chart.shortlist[last as usize];
        self.chart.shortlist.truncate(last as usize);
        if Cell::count(last) != self.get(search.slot(SEARCH_FIRST)) {
            // Only this choice point sees the frame, so the change need not be undone.
            self.store.put(search.slot(SEARCH_END), Cell::count(last));
            self.push_choice(search);
        }
        let (root, right) = match id.index().map(|index| &self.chart.edges[index]) {
            Some(edge) => (edge.placement.root, edge.right),
            None => (self.empty_daughter(id, cursor), self.get(cursor.slot(RIGHT)).as_count()),
        };
        let cursor = self.cursor(root, id, right, Some(cursor));
        Some(self.continuing(stage, cursor))
    }

    /// The structure of an empty category. Each further use of it in one rule needs a copy of its own.
    fn empty_daughter(&mut self, id: EdgeId, cursor: Ref) -> Ref {
        let empties = &self.chart.standing.empties;
        let placed = empties[empties.partition_point(|empty| empty.id < id)].root;
        if self.daughters(cursor).any(|daughter| daughter == id) { self.edge_root(id) } else { placed }
    }

    /// Puts a rule's mother on the agenda, and fails so that the rule goes on.
    #[inline]
    pub fn complete(&mut self, cursor: Ref, mother: Ref) -> Flow {
        if !self.has_daughter(cursor) {
            return None;
        }
        let right = self.get(cursor.slot(RIGHT)).as_count();
        let mut daughters = std::mem::take(&mut self.chart.daughters);
        let first = daughters.len();
        daughters.extend(self.daughters(cursor));
        if let Some(active) = self.chart.at_work.active {
            let active = &self.tables.closure(self.chart.subsumption).actives[active as usize];
            daughters.extend(active.daughters.iter().rev().map(|&empty| EdgeId::of_empty(empty)));
        }
        daughters[first..].reverse();
        let finished = FinishedRule { span: self.chart.at_work.left..right, daughters: &daughters[first..], mother };
        let admitted = self.with_collector(|collector, machine| collector.admit(machine, finished));
        self.chart.daughters = daughters;
        let Some((mother, tag)) = admitted.unwrap_or(Some((mother, 0))) else {
            self.chart.daughters.truncate(first);
            return None;
        };
        if self.chart.blocks.count() >= self.limits.edges.min(Limits::MOST_EDGES) {
            return self.exceed(Limit::Edges);
        }
        self.room_for(self.chart.blocks.waiting_cells())?;

        let ChartState { blocks, edges, daughters, agenda, at_work, .. } = &mut self.chart;
        let placements = daughters[first..].iter().filter_map(|id| Some(&edges[id.index()?].placement));
        let copy = blocks.copy_mother(&mut self.store, &mut self.trail, mother, placements);
        agenda.push(EdgeRecord {
            left: at_work.left,
            right,
            placement: copy.placement,
            rule: at_work.rule,
            daughters: first as u32..daughters.len() as u32,
            retracted: false,
            tag,
        });
        self.charge(copy.moved / MOVED_PER_UNIT + copy.traced / TRACED_PER_UNIT);
        None
    }

    /// Warns, once for an input, that the value of `cats>` is not a list of known length, and fails.
    #[cold]
    pub fn not_a_list(&mut self, value: Ref) -> Flow {
        if !std::mem::replace(&mut self.budget.warned, true) {
            let ty = &self.signature[self.type_of(value)].name;
            (self.host.output)(&format!(
                "warning: the value of `cats>` has type `{ty}`, so it is no list of known length\n"
            ));
        }
        None
    }
}
