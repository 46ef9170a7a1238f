//! Copying what some roots reach: into an image, into the chart, or over the garbage.

use super::Machine;
use crate::codec::codec;
use crate::store::{Cell, Cells, Ref};
use std::ops::Range;

/// Cells that can be loaded anywhere in a store. The first few are the roots, and references count from the start.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Image(pub Vec<Cell>);
codec!(struct Image { 0 });

impl Machine {
    /// Copies to the top of the store all that the references from `start` on reach, except what lies in `shared`.
    ///
    /// This is Cheney's algorithm. Each original is left pointing to its copy, with a record on the trail.
    #[inline]
    pub(crate) fn evacuate(&mut self, start: Ref, shared: Range<Ref>) {
        let shared_bytes = shared.end.0.saturating_sub(shared.start.0);
        let mut scan = start;
        while scan < self.top() {
            let pending = self.get(scan);
            if pending.is_ref() {
                let (node, cell) = self.follow(pending.target());
                let copy = if !cell.is_node() {
                    cell
                } else if node >= start || node.0.wrapping_sub(shared.start.0) < shared_bytes {
                    node.cell()
                } else if cell.is_plain_leaf() {
                    self.set(node, cell, scan.cell());
                    cell
                } else {
                    self.copy_node(node, cell).cell()
                };
                self.store.put(scan, copy);
            }
            scan = scan.plus(1);
        }
        self.charge((scan.index() - start.index()) / 4);
    }

    /// Copies a node, with slots that refer to the original's.
    #[inline(always)]
    fn copy_node(&mut self, node: Ref, cell: Cell) -> Ref {
        if cell.is_watched() {
            self.build([node.watchers().cell()]);
        }
        let copy = self.store.reserve(cell.width() + 1);
        self.store.put(copy, cell);
        for slot in 0..cell.width() {
            let value = self.get(node.slot(slot));
            self.store.put(copy.slot(slot), if value.is_node() { node.slot(slot).cell() } else { value });
        }
        self.set(node, cell, copy.cell());
        copy
    }

    /// Copies all that `roots` reach, with the inequations and goals that watch it.
    pub fn capture(&mut self, roots: &[Ref]) -> Image {
        self.tentatively(|machine| {
            let start = machine.store.extend(roots.iter().map(|root| root.cell()));
            machine.evacuate(start, start..start);
            Image(machine.store.since(start).map(|cell| cell.moved(start.0.wrapping_neg())).collect())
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
        self.evacuate(start, Ref::at(0)..barrier);
        let distance = barrier.0.wrapping_sub(start.0);
        self.store.slide(start, barrier, |cell| if cell.target() >= start { cell.moved(distance) } else { cell });
        for (index, root) in (1..).zip(roots) {
            self.store.put(root, barrier.plus(index).cell());
        }
        self.follow(barrier).0
    }
}
