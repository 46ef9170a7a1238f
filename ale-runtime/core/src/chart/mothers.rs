//! Copying a finished mother into a block of its own, in one of two ways.
//!
//! ```text
//! the store   | standing | block A | block B* | block C | the rule's new cells |     *: changed by the rule
//!                        '---------- the region --------'
//! by nodes    shares A, the blocks before any change   | nodes reached in B, C and the new cells |
//! whole       | B as it is now | C as it is now | nodes reached in the new cells |
//! ```
//!
//! Edges that combine cover different words, so sharing older blocks is never false. But when the rule has changed one or
//! two small daughters that share nothing themselves, it is faster to move their blocks whole, garbage and all.
//!
//! The copy is written for the end of the region, and waits outside the store until backtracking has freed that place.

use crate::store::{Cell, Cells, Kept, Located, Ref, Store};
use std::ops::Range;

/// The most cells that are moved whole. Beyond this, copying by nodes drops the garbage.
const MOST_MOVED: usize = 600;

/// Where an edge's structure is.
#[derive(Clone, Debug)]
pub struct Placement {
    /// Its root.
    pub root: Ref,
    /// Its own block.
    pub(super) cells: Range<Ref>,
    /// No cell that it leads to is older than this.
    pub(super) reach: Ref,
}

/// A mother's copy, and how many cells were moved whole and copied by nodes for it.
pub(crate) struct Copied {
    pub(crate) placement: Placement,
    pub(crate) moved: usize,
    pub(crate) traced: usize,
}

/// The edges' cells.
#[derive(Debug, Default)]
pub(crate) struct Blocks {
    region: Range<Ref>,
    /// Where each block starts, in ascending order.
    starts: Vec<Ref>,
    /// The cells of the mothers that are yet to be appended to the region.
    waiting: Vec<u32>,
    /// While a mother is copied, the cells of its block that refer to what is being copied.
    patches: Vec<Ref>,
}

impl Blocks {
    pub(super) fn start(&self) -> Ref {
        self.region.start
    }

    /// How many blocks there are, and so how many edges have been made.
    #[inline]
    pub(crate) fn count(&self) -> usize {
        self.starts.len()
    }

    #[inline]
    pub(crate) fn waiting_cells(&self) -> usize {
        self.waiting.len()
    }

    /// Drops every block. The next will be at `start`.
    pub(crate) fn restart_at(&mut self, start: Ref) {
        self.region = start..start;
        self.starts.clear();
        self.waiting.clear();
    }

    /// Makes a block of an entry that has just been loaded at the end of the region.
    #[inline]
    pub(crate) fn adopt(&mut self, cells: Range<Ref>) -> Placement {
        self.starts.push(cells.start);
        self.region.end = cells.end;
        Placement { root: cells.start, reach: cells.start, cells }
    }

    /// Puts the waiting mothers in their place, once the rules have let go of the store.
    #[inline]
    pub(crate) fn settle(&mut self, store: &mut Store) {
        store.truncate(self.region.end);
        store.append(&self.waiting);
        self.waiting.clear();
        self.region.end = store.top();
    }

    /// The start of the oldest block that the rule has changed, or else the end of the region.
    #[inline]
    fn first_changed(&self, trail: &[Located]) -> Ref {
        // Addresses below the region wrap around to the greatest distances.
        let distance =
            trail.iter().map(|change| change.address.bytes_since(self.region.start)).fold(u32::MAX, u32::min);
        if distance >= self.region.end.bytes_since(self.region.start) {
            return self.region.end;
        }
        let oldest = Ref(self.region.start.0 + distance);
        self.starts[self.starts.partition_point(|&start| start <= oldest) - 1]
    }

    /// Where the next cell of a mother will be.
    #[inline]
    fn next_place(&self) -> Ref {
        self.region.end.plus(self.waiting.len() as u32)
    }

    /// Appends a daughter's block as it is now. A change that refers outside it becomes a root for the copier.
    #[inline]
    fn move_block(&mut self, store: &mut Store, trail: &[Located], cells: Range<Ref>) -> Kept {
        let block = Kept::moving(self.next_place(), cells.clone());
        let origin = block.moved(Ref::at(0));
        self.waiting.extend(store.bits(cells).iter().map(|&bits| Cell(bits).loaded_at(origin).0));
        for change in trail.iter().filter(|change| block.contains(change.address)) {
            let cell = store.get(change.address);
            if cell.is_ref() && !block.contains(cell.target()) {
                store.push([cell]);
                self.patches.push(block.moved(change.address));
            }
        }
        block
    }

    /// Copies a mother, given those of its daughters that have words in them.
    #[inline]
    pub(crate) fn copy_mother<'a>(
        &mut self,
        store: &mut Store,
        trail: &mut Vec<Located>,
        mother: Ref,
        daughters: impl Iterator<Item = &'a Placement>,
    ) -> Copied {
        let start = self.next_place();
        let mut reach = start;
        let mut movable: [Range<Ref>; 2] = Default::default();
        let mut can_move = true;
        let mut size = 0;
        for (index, daughter) in daughters.enumerate() {
            can_move &= index < movable.len() && daughter.reach == daughter.cells.start;
            movable[index % 2] = daughter.cells.clone();
            size += daughter.cells.end.index() - daughter.cells.start.index();
            reach = reach.min(daughter.reach);
        }
        let changed = self.first_changed(trail);
        let moves = can_move && size <= MOST_MOVED && changed < self.region.end;
        let roots = store.push([mother.cell()]);
        let kept = if moves {
            movable.map(|cells| self.move_block(store, trail, cells))
        } else {
            [Kept::in_place(self.region.start..changed), Kept::NOTHING]
        };
        let root = self.next_place();
        let traced = store.evacuate(trail, roots, kept, root);
        for (index, patch) in (1..).zip(self.patches.drain(..)) {
            // The copier may have put a leaf in the root's own cell.
            let copy = store.get(roots.plus(index));
            let value = if copy.is_node() { root.plus(index).cell() } else { copy };
            self.waiting[patch.index() - self.region.end.index()] = value.0;
        }
        self.waiting.extend_from_slice(store.since(roots));
        self.starts.push(start);
        let reach = if moves || reach >= changed { start } else { reach };
        let placement = Placement { root, cells: start..self.next_place(), reach };
        Copied { placement, moved: if moves { size } else { 0 }, traced }
    }
}
