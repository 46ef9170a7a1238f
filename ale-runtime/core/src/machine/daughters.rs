//! What a rule's code calls: to get its next daughter, and to hand in its mother.
//!
//! A rule never returns, so in place of a continuation it carries a cursor: the list of its daughters so far.

use super::budget::{MOVED_PER_UNIT, TRACED_PER_UNIT};
use super::{Flow, Machine};
use crate::chart::{Candidate, ChartState, EdgeId, EdgeRecord, Progress};
use crate::store::{Cell, Cells, Image, Label, Ref, TypeId};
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
const SEARCH_TRIED: u32 = 3;

impl Machine {
    #[inline]
    pub(crate) fn cursor(&mut self, structure: Ref, id: EdgeId, right: u32, previous: Option<Ref>) -> Ref {
        let previous = previous.map_or(Cell::HOLE, Ref::cell);
        self.build([CURSOR, structure.cell(), Cell::count(id.0), Cell::count(right), previous])
    }

    /// The cursor of a rule with no daughter yet, whose first will be that of the cursor `first`.
    pub(crate) fn cursor_before(&mut self, first: Option<Ref>) -> Ref {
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

    /// Keeps what a rule that is being tried has come to, and fails so that it goes on.
    fn note(&mut self, kind: fn(Image) -> Progress, root: Ref) -> Flow {
        let image = self.capture(&[root]);
        self.hold(image.bytes());
        self.chart.at_work.trial.as_mut()?.push(kind(image));
        None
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
        if self.chart.at_work.trial.is_some() {
            let stage = self.continuing(stage, cursor);
            self.store.put(stage.slot(1), Cell::HOLE);
            return self.note(Progress::Waiting, stage);
        }
        if !self.has_daughter(cursor) {
            return Some(self.continuing(stage, self.previous(cursor)?));
        }
        let label = Cell::count(Label::NEXT_DAUGHTER.0);
        let search = self.build([Cell::node(TypeId::FRAME, 4), label, cursor.cell(), stage.cell(), Cell::count(0)]);
        self.next_daughter(search)
    }

    /// Runs [`Label::NEXT_DAUGHTER`].
    #[inline]
    pub(super) fn next_daughter(&mut self, search: Ref) -> Flow {
        let cursor = self.get(search.slot(SEARCH_CURSOR)).target();
        let stage = self.get(search.slot(SEARCH_STAGE)).target();
        let position = self.get(cursor.slot(RIGHT)).as_count();
        let demands = self.native.demands(self.label(stage));
        let tried = self.get(search.slot(SEARCH_TRIED)).as_count() as usize;
        let Candidate { tried, mut root, id, right } = self.chart.candidate(position, tried, demands)?;
        // Only this choice point sees the frame, so the change need not be undone.
        self.store.put(search.slot(SEARCH_TRIED), Cell::count(tried as u32));
        self.push_choice(search);
        // Each use of an empty category in one rule needs a copy of its own.
        if id.empty().is_some() && self.daughters(cursor).any(|daughter| daughter == id) {
            root = self.edge_root(id);
        }
        let cursor = self.cursor(root, id, right, Some(cursor));
        Some(self.continuing(stage, cursor))
    }

    /// Puts a rule's mother on the agenda, and fails so that the rule goes on.
    #[inline]
    pub fn complete(&mut self, cursor: Ref, mother: Ref) -> Flow {
        if !self.has_daughter(cursor) {
            return None;
        }
        if self.chart.at_work.trial.is_some() {
            return self.note(Progress::Mother, mother);
        }
        if self.chart.blocks.count() >= self.limits.edges.min(Limits::MOST_EDGES) {
            return self.exceed(Limit::Edges);
        }
        self.room_for(self.chart.blocks.waiting_cells())?;
        let right = self.get(cursor.slot(RIGHT)).as_count();
        let mut daughters = std::mem::take(&mut self.chart.daughters);
        let first = daughters.len();
        daughters.extend(self.daughters(cursor));
        if let Some(active) = self.chart.at_work.active {
            let active = &self.tables.closure(self.chart.subsumption).actives[active as usize];
            daughters.extend(active.daughters.iter().rev().map(|&empty| EdgeId::of_empty(empty)));
        }
        daughters[first..].reverse();
        self.chart.daughters = daughters;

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
        });
        self.charge(copy.moved / MOVED_PER_UNIT + copy.traced / TRACED_PER_UNIT);
        None
    }

    /// Warns, once for an input, that the value of `cats>` is not a list of known length, and fails.
    #[cold]
    pub fn not_a_list(&mut self, value: Ref) -> Flow {
        if !std::mem::replace(&mut self.chart.at_work.warned, true) {
            let ty = &self.signature[self.type_of(value)].name;
            (self.host.output)(&format!(
                "warning: the value of `cats>` has type `{ty}`, so it is no list of known length\n"
            ));
        }
        None
    }
}
