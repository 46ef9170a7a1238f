//! Copying what some roots reach: into an image, into the chart, or over the garbage.

use super::Machine;
use crate::codec::codec;
use crate::hierarchy::MAX_WIDTH;
use crate::store::{Cell, Cells, Ref, Window};
use std::ops::Range;

/// Cells that can be loaded anywhere in a store. The first few are the roots, and references count from the start.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Image(pub Vec<Cell>);
codec!(struct Image { 0 });

/// Copies a node to `top`, with slots that refer to the original's, and gives the copy's address.
#[inline(always)]
fn copy_node(cells: &mut Window, (node, cell): (Ref, Cell), top: Ref) -> Ref {
    let mut copy = top;
    if cell.is_watched() {
        cells.put(top, node.watchers().cell());
        copy = top.plus(1);
    }
    cells.put(copy, cell);
    // Writing past a narrow node, into free cells, is cheaper than a loop whose length cannot be predicted.
    let mut refer = |slot: u32| cells.put(copy.slot(slot), node.slot(slot).cell());
    (0..4).for_each(&mut refer);
    (4..cell.width()).for_each(refer);
    copy
}

impl Machine {
    /// Copies to the top of the store all that the references from `start` on reach, except what lies in `shared`.
    ///
    /// References among the copies are written for the `destination` that the caller will move them to. This is Cheney's
    /// algorithm. Each original is left pointing to its copy, with a record on the trail.
    pub(crate) fn evacuate(&mut self, start: Ref, shared: Range<Ref>, destination: Ref) {
        /// Room for the widest node and its watchers.
        const SLACK: u32 = MAX_WIDTH as u32 + 2;
        let (shared_bytes, barrier) = (shared.end.0.saturating_sub(shared.start.0), self.barrier);
        let (mut scan, distance) = (start, destination.0.wrapping_sub(start.0));
        while scan < self.top() {
            let mut top = self.store.reserve(2 * SLACK);
            let mut cells = self.store.window();
            let full = Ref::at(cells.last().index() - SLACK as usize);
            while scan < top && top < full {
                let (here, pending) = (scan, cells.get(scan));
                scan = scan.plus(1);
                if !pending.is_ref() {
                    continue;
                }
                let (node, cell) = cells.follow(pending.target());
                if !cell.is_node() {
                    cells.put(here, cell);
                    continue;
                }
                if node >= start || node.0.wrapping_sub(shared.start.0) < shared_bytes {
                    cells.put(here, node.cell().moved(if node >= start { distance } else { 0 }));
                    continue;
                }
                if cell.is_plain_leaf() {
                    cells.put(here, cell);
                    cells.put(node, here.cell());
                } else {
                    let copy = copy_node(&mut cells, (node, cell), top);
                    top = copy.slot(cell.width());
                    cells.put(here, copy.cell().moved(distance));
                    cells.put(node, copy.cell());
                }
                if node < barrier {
                    self.trail.push((node, cell));
                }
            }
            self.store.truncate(top);
        }
        self.charge((scan.index() - start.index()) / 4);
    }

    /// Copies all that `roots` reach, with the inequations and goals that watch it.
    pub fn capture(&mut self, roots: &[Ref]) -> Image {
        self.tentatively(|machine| {
            let start = machine.store.extend(roots.iter().map(|root| root.cell()));
            machine.evacuate(start, start..start, Ref::at(0));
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
        self.evacuate(start, Ref::at(0)..barrier, barrier);
        self.store.slide(start, barrier);
        for (index, root) in (1..).zip(roots) {
            self.store.put(root, barrier.plus(index).cell());
        }
        self.follow(barrier).0
    }
}
