//! Copying what some roots reach, by Cheney's algorithm: into an image, into the chart, or over the garbage.

use super::{Cell, Cells, Located, Ref, Store, Window};
use crate::codec;
use std::ops::Range;

/// Cells that can be loaded anywhere in a store.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Image {
    /// The roots, then all that they reach. References count from the start.
    pub cells: Vec<Cell>,
}
codec!(struct Image { cells });

impl Image {
    /// The memory that it takes.
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.cells)
    }
}

impl Cells for Image {
    #[inline]
    fn get(&self, address: Ref) -> Cell {
        self.cells[address.index()]
    }
}

/// Cells that the copier leaves alone, because they are shared or are moved as a whole.
#[derive(Clone, Copy, Debug)]
pub struct Kept {
    start: Ref,
    bytes: u32,
    /// How far they move.
    distance: u32,
}

impl Kept {
    /// No cells.
    pub const NOTHING: Self = Self { start: Ref::at(0), bytes: 0, distance: 0 };

    #[inline]
    pub(crate) fn in_place(cells: Range<Ref>) -> Self {
        Self::moving(cells.start, cells)
    }

    #[inline]
    pub(crate) fn moving(destination: Ref, Range { start, end }: Range<Ref>) -> Self {
        Self { start, bytes: end.bytes_since(start), distance: destination.bytes_since(start) }
    }

    #[inline(always)]
    pub(crate) fn contains(self, address: Ref) -> bool {
        address.bytes_since(self.start) < self.bytes
    }

    #[inline(always)]
    pub(crate) fn moved(self, address: Ref) -> Ref {
        Ref(address.0.wrapping_add(self.distance))
    }
}

/// The state of a copy in progress. A copy that is yet to be scanned has the original's address in its first slot.
struct Copier<'a> {
    cells: Window<'a>,
    /// The originals that now point to their copies.
    trail: &'a mut Vec<Located>,
    start: Ref,
    top: Ref,
    /// From where the copies are made to where they will be.
    distance: u32,
    kept: [Kept; 2],
}

impl Copier<'_> {
    /// Fills the cell `here` with the copy of what is at `source`.
    #[inline(always)]
    fn copy(&mut self, source: Ref, here: Ref) {
        let Located { address: node, cell } = self.cells.follow(source);
        if !cell.is_node() {
            return self.cells.put(here, cell);
        }
        if node >= self.start {
            return self.cells.put(here, Ref(node.0.wrapping_add(self.distance)).cell());
        }
        if self.kept[0].contains(node) {
            return self.cells.put(here, self.kept[0].moved(node).cell());
        }
        if self.kept[1].contains(node) {
            return self.cells.put(here, self.kept[1].moved(node).cell());
        }
        self.trail.push(Located { address: node, cell });
        if cell.is_plain_leaf() {
            self.cells.put(here, cell);
            return self.cells.put(node, here.cell());
        }
        if cell.is_watched() {
            self.cells.put(self.top, node.watchers().cell());
            self.top = self.top.plus(1);
        }
        let copy = self.top;
        self.top = copy.slot(cell.width());
        self.cells.put(copy, cell);
        self.cells.put(copy.slot(0), node.cell());
        self.cells.put(node, copy.cell());
        self.cells.put(here, Ref(copy.0.wrapping_add(self.distance)).cell());
    }

    #[inline(always)]
    fn scan(&mut self) {
        let mut here = self.start;
        while here < self.top {
            let cell = self.cells.get(here);
            // A reference between nodes is a root or a list of watchers, and is copied like a node's one slot.
            let (mut source, end) = if cell.is_ref() {
                (cell.target(), here.plus(1))
            } else {
                here = here.plus(1);
                (self.cells.get(here).target().slot(0), here.plus(cell.width()))
            };
            while here < end {
                self.copy(source, here);
                source = source.plus(1);
                here = here.plus(1);
            }
        }
    }
}

impl Store {
    /// Copies to the top of the store all that the references from `start` on reach, except what is `kept`, and gives the
    /// number of cells from `start` on.
    ///
    /// References among the copies are written for the `destination` that the caller will move them to. Each original is
    /// left pointing to its copy, with a record on the `trail`.
    pub(crate) fn evacuate(
        &mut self,
        trail: &mut Vec<Located>,
        start: Ref,
        kept: [Kept; 2],
        destination: Ref,
    ) -> usize {
        // No cell is copied twice, and an empty node's first slot is written too.
        let top = self.reserve((start.0 - kept[0].bytes) / 4 + 1);
        let distance = destination.bytes_since(start);
        let mut copier = Copier { cells: self.window(), trail, start, top, distance, kept };
        copier.scan();
        let top = copier.top;
        self.truncate(top);
        top.index() - start.index()
    }
}
