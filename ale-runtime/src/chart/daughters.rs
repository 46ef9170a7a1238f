//! What a rule's code calls: to get its next daughter, and to hand in its mother.
//!
//! A rule never returns, so in place of a continuation it carries a cursor: the list of its daughters so far.

use super::closure::Found;
use super::mothers::Block;
use super::{EdgeId, Parser, Record};
use crate::hierarchy::TypeId;
use crate::label::Label;
use crate::limits::Limit;
use crate::machine::{Flow, Machine};
use crate::store::{Cell, Cells, Ref};
use crate::tables::Demands;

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

impl Parser {
    /// Of the empty categories and then the edges that start at `position`, the newest first, the next after `tried` that
    /// can meet `demands`: how many have been tried then, its structure, its name and where it ends.
    #[inline(always)]
    fn candidate(&self, position: u32, tried: usize, demands: &Demands) -> Option<(usize, Ref, EdgeId, u32)> {
        // Under subsumption the empty categories can be others than those that the demands were found for.
        let (demands, beside_empty) = (demands.own, if self.subsumption { &[] } else { &demands.beside_empty[..] });
        let first_clashes = self.clashes.last().copied().unwrap_or(0);
        for (tried, &(structure, id, clashes)) in self.empties.iter().enumerate().skip(tried) {
            if clashes & demands == 0
                && id.empty().and_then(|empty| beside_empty.get(empty)).is_none_or(|bits| bits & first_clashes == 0)
            {
                return Some((tried + 1, structure, id, position));
            }
        }
        let starting = &self.starting[position as usize];
        let (first, end) = (starting.start as usize, starting.end as usize);
        let mut untried = &self.clashes[first..end - tried.saturating_sub(self.empties.len())];
        loop {
            let offset = untried.iter().rposition(|clashes| clashes & demands == 0)?;
            let edge = &self.edges[first + offset];
            if !edge.retracted {
                let tried = self.empties.len() + end - (first + offset);
                return Some((tried, edge.root, EdgeId::of_edge((first + offset) as u32), edge.right));
            }
            untried = &untried[..offset];
        }
    }
}

impl Machine {
    #[inline]
    pub(super) fn cursor(&mut self, structure: Ref, id: EdgeId, right: u32, previous: Option<Ref>) -> Ref {
        let previous = previous.map_or(Cell::HOLE, Ref::cell);
        self.build([CURSOR, structure.cell(), Cell::count(id.0), Cell::count(right), previous])
    }

    /// The cursor of a rule with no daughter yet, whose first will be that of the cursor `first`.
    pub(super) fn cursor_before(&mut self, first: Option<Ref>) -> Ref {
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

    /// The structure of a rule's latest daughter.
    #[inline(always)]
    pub fn daughter(&self, cursor: Ref) -> Ref {
        cursor.slot(STRUCTURE)
    }

    /// Runs the frame `stage`, whose first variable is a cursor, once with each possible next daughter.
    #[inline]
    pub fn await_daughter(&mut self, stage: Ref) -> Flow {
        let cursor = self.variable(stage, 0);
        if self.parser.closing.is_some() {
            let stage = self.continuing(stage, cursor);
            self.store.put(stage.slot(1), Cell::HOLE);
            return self.note(Found::Waiting, stage);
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
    pub(crate) fn next_daughter(&mut self, search: Ref) -> Flow {
        let (cursor, stage) =
            (self.get(search.slot(SEARCH_CURSOR)).target(), self.get(search.slot(SEARCH_STAGE)).target());
        let position = self.get(cursor.slot(RIGHT)).as_count();
        let demands = self.grammar.tables().native.demands(self.label(stage));
        let tried = self.get(search.slot(SEARCH_TRIED)).as_count() as usize;
        let (tried, mut structure, id, right) = self.parser.candidate(position, tried, demands)?;
        // Only this choice point sees the frame, so the change need not be undone.
        self.store.put(search.slot(SEARCH_TRIED), Cell::count(tried as u32));
        self.push_choice(search);
        if let Some(empty) = id.empty()
            && self.daughters(cursor).any(|daughter| daughter == id)
        {
            let grammar = self.grammar.clone();
            structure = self.load(&grammar.tables().closure(self.parser.subsumption).empties[empty].image);
        }
        let cursor = self.cursor(structure, id, right, Some(cursor));
        Some(self.continuing(stage, cursor))
    }

    /// Puts a rule's mother on the agenda, and fails so that the rule goes on.
    #[inline]
    pub fn complete(&mut self, cursor: Ref, mother: Ref) -> Flow {
        self.has_daughter(cursor).then_some(())?;
        if self.parser.closing.is_some() {
            return self.note(Found::Mother, mother);
        }
        if self.parser.blocks.len() >= self.limits.edges.min(1 << 28) {
            return self.exceed(Limit::Edges);
        }
        self.room_for(self.parser.mothers.len())?;
        let right = self.get(cursor.slot(RIGHT)).as_count();
        let mut daughters = std::mem::take(&mut self.parser.daughters);
        let first = daughters.len();
        daughters.extend(self.daughters(cursor));
        if let Some(active) = self.parser.active {
            let active = &self.grammar.tables().closure(self.parser.subsumption).actives[active as usize];
            daughters.extend(active.daughters.iter().rev().map(|&empty| EdgeId::of_empty(empty)));
        }
        daughters[first..].reverse();
        let used = first as u32..daughters.len() as u32;
        self.parser.daughters = daughters;

        let Block { root, cells, reach } = self.copy_mother(mother, used.clone());
        let (left, rule) = (self.parser.left, self.parser.rule);
        self.parser.agenda.push(Record { left, right, root, cells, reach, rule, daughters: used, retracted: false });
        None
    }

    /// Warns, once for an input, that the value of `cats>` is not a list of known length, and fails.
    #[cold]
    pub fn not_a_list(&mut self, value: Ref) -> Flow {
        if !std::mem::replace(&mut self.parser.warned, true) {
            let ty = &self.signature[self.type_of(value)].name;
            (self.output)(&format!(
                "warning: the value of `cats>` has type `{ty}`, so it is no list of known length\n"
            ));
        }
        None
    }
}
