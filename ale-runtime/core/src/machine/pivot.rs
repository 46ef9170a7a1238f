//! The generator's access to the lexicon. The rest of the generator is predicates made from the rules.

use super::{Flow, Machine};
use crate::store::{Cell, Cells, Label, Ref, TypeId};

/// The slots of a [`Label::NEXT_PIVOT`] frame after its label, continuation, pivot and entry.
const POSITIONS: u32 = 4;
/// In place of a second range: the first counts entries themselves.
const UNINDEXED: u32 = 1 << 29;

impl Machine {
    /// The constant or maximal type that `path`, a list of slots, leads to from `node`.
    ///
    /// Two structures with different keys do not unify: in types that have a join, one slot means one feature.
    pub fn key_at(&self, node: Ref, path: impl IntoIterator<Item = u32>) -> Option<u32> {
        let cell = path.into_iter().fold(self.follow(node), |node, slot| self.peek(node, slot)).cell;
        if !cell.is_node() {
            return (cell != Cell::HOLE).then_some(cell.0);
        }
        let maximal = cell.ty().is_structure() && self.signature[cell.ty()].children.is_empty();
        maximal.then(|| Cell::leaf(cell.ty()).0)
    }

    /// Runs [`Label::LEXICAL_PIVOT`], whose arguments are the semantics, the pivot and the entry's number.
    pub(super) fn first_pivot(&mut self, frame: Ref) -> Flow {
        let [continuation, semantics, pivot, entry] = self.variables(frame);
        let lexicon = &self.tables.lexicon;
        let ranges = match self.key_at(semantics, lexicon.key_path.slice(0..lexicon.key_path.len())) {
            Some(key) if lexicon.entry_count() > 0 => lexicon.keyed(key),
            _ => [0..lexicon.entry_count(), UNINDEXED as usize..UNINDEXED as usize],
        };
        let [a, b, c, d] =
            [ranges[0].start, ranges[0].end, ranges[1].start, ranges[1].end].map(|index| Cell::count(index as u32));
        let header = Cell::node(TypeId::FRAME, POSITIONS + 4);
        let label = Cell::count(Label::NEXT_PIVOT.0);
        let search = self.build([header, label, continuation.cell(), pivot.cell(), entry.cell(), a, b, c, d]);
        self.next_pivot(search)
    }

    /// Takes the earlier entry of the two ranges, so that entries come in the order of declaration.
    pub(super) fn next_pivot(&mut self, search: Ref) -> Flow {
        let place = |range: u32| search.slot(POSITIONS + 2 * range);
        let indexed = self.get(place(1)).as_count() != UNINDEXED;
        let front = |range: u32| {
            let (start, end) = (self.get(place(range)).as_count(), self.get(place(range).plus(1)).as_count());
            (start < end)
                .then(|| (if indexed { self.tables.lexicon.keyed_entry(start as usize) } else { start }, range, start))
        };
        let (entry, range, start) = [front(0), front(1)].into_iter().flatten().min()?;
        // Only this choice point sees the frame, so the change need not be undone.
        self.store.put(place(range), Cell::count(start + 1));
        if [0, 1].iter().any(|&range| self.get(place(range)) != self.get(place(range).plus(1))) {
            self.push_choice(search);
        }
        let [continuation, pivot, number] = self.variables(search);
        let structure = self.load_entry(entry);
        self.unify(pivot, structure)?;
        self.match_constant(number, Cell::count(entry))?;
        Some(continuation)
    }

    /// Copies a lexical entry into the store.
    #[inline]
    pub fn load_entry(&mut self, entry: u32) -> Ref {
        let start = self.top();
        self.store.extend(self.tables.lexicon.cells_of(entry).map(|cell| cell.loaded_at(start)))
    }
}
