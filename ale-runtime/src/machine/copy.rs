//! Copying what some roots reach: into an image, into the chart, or over the garbage.

use super::Machine;
use crate::codec::codec;

use crate::store::{Cell, Cells, Ref, Window};
use std::ops::Range;

/// Cells that can be loaded anywhere in a store. The first few are the roots, and references count from the start.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Image(pub Vec<Cell>);
codec!(struct Image { 0 });

/// Cells that the copier leaves alone, because they are shared or are moved as a whole.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Kept {
    start: Ref,
    bytes: u32,
    /// How far they move.
    distance: u32,
}

impl Kept {
    pub(crate) const NOTHING: Self = Self { start: Ref::at(0), bytes: 0, distance: 0 };

    #[inline]
    pub(crate) fn in_place(cells: Range<Ref>) -> Self {
        Self::moving(cells.start, cells)
    }

    #[inline]
    pub(crate) fn moving(destination: Ref, Range { start, end }: Range<Ref>) -> Self {
        Self { start, bytes: end.0 - start.0, distance: destination.0.wrapping_sub(start.0) }
    }

    #[inline(always)]
    pub(crate) fn contains(self, address: Ref) -> bool {
        address.0.wrapping_sub(self.start.0) < self.bytes
    }

    #[inline(always)]
    pub(crate) fn moved(self, address: Ref) -> Ref {
        Ref(address.0.wrapping_add(self.distance))
    }
}

/// The state of Cheney's algorithm. A copy that is yet to be scanned has the original's address in its first slot.
struct Copier<'a> {
    cells: Window<'a>,
    /// The originals that now point to their copies.
    trail: &'a mut Vec<(Ref, Cell)>,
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
        let (node, cell) = self.cells.follow(source);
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
        self.trail.push((node, cell));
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
                (source, here) = (source.plus(1), here.plus(1));
            }
        }
    }
}

impl Machine {
    /// Copies to the top of the store all that the references from `start` on reach, except what is `kept`.
    ///
    /// References among the copies are written for the `destination` that the caller will move them to. Each original is
    /// left pointing to its copy, with a record on the trail.
    pub(crate) fn evacuate(&mut self, start: Ref, kept: [Kept; 2], destination: Ref) {
        // No cell is copied twice, and an empty node's first slot is written too.
        let top = self.store.reserve((start.0 - kept[0].bytes) / 4 + 1);
        let (trail, distance) = (&mut self.trail, destination.0.wrapping_sub(start.0));
        let mut copier = Copier { cells: self.store.window(), trail, start, top, distance, kept };
        copier.scan();
        let top = copier.top;
        self.store.truncate(top);
        self.charge((top.index() - start.index()) / 4);
    }

    /// Copies all that `roots` reach, with the inequations and goals that watch it.
    pub fn capture(&mut self, roots: &[Ref]) -> Image {
        self.tentatively(|machine| {
            let start = machine.store.extend(roots.iter().map(|root| root.cell()));
            machine.evacuate(start, [Kept::NOTHING; 2], Ref::at(0));
            Image(machine.store.since(start).iter().map(|&bits| Cell(bits)).collect())
        })
    }

    /// Makes a copy of an image, and gives the address of its first root. The others follow it.
    pub fn load(&mut self, image: &Image) -> Ref {
        let start = self.top();
        self.charge(image.0.len() / 16);
        self.store.extend(image.0.iter().map(|cell| cell.moved(start.0)))
    }

    /// Frees what was made since the newest choice point and `frame` does not reach, and gives the frame's new address.
    ///
    /// An older cell can refer to a newer one only through a change, so the trail has all the other roots.
    pub(super) fn collect_garbage(&mut self, frame: Ref) -> Ref {
        let barrier = self.barrier;
        let since = self.choices.last().map_or(0, |choice| choice.trail as usize);
        let mut changes = self.trail.split_off(since);
        changes.retain(|change| change.0 < barrier);
        // The sort is stable, so what stays is each cell's oldest content.
        changes.sort_by_key(|change| change.0);
        changes.dedup_by_key(|change| change.0);
        let roots: Vec<Ref> = changes.iter().map(|change| change.0).filter(|&old| self.get(old).is_ref()).collect();
        self.trail.append(&mut changes);

        let start = self.build([frame.cell()]);
        for &root in &roots {
            self.build([self.get(root)]);
        }
        let changes = self.trail.len();
        self.evacuate(start, [Kept::in_place(Ref::at(0)..barrier), Kept::NOTHING], barrier);
        self.trail.truncate(changes);
        self.store.slide(start, barrier);
        for (index, root) in (1..).zip(roots) {
            self.store.put(root, barrier.plus(index).cell());
        }
        self.follow(barrier).0
    }
}
