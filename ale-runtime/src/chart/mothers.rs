//! Copying a finished mother into a block of its own, in one of two ways.
//!
//! Usually what the mother reaches is copied node by node, sharing the blocks older than any that the rule changed. Edges
//! that combine cover different words, so such sharing is never false. But when the rule has changed one or two
//! small daughters that share nothing themselves, it is faster to move their blocks whole, garbage and all, and copy only what is new.

use crate::machine::{Kept, Machine};
use crate::store::{Cell, Cells, Ref};
use std::ops::Range;

/// The most cells that are moved whole. Beyond this, copying by nodes drops the garbage.
const MOST_MOVED: usize = 600;

/// Where a mother will be.
pub(super) struct Block {
    pub(super) root: Ref,
    pub(super) cells: Range<Ref>,
    /// No cell that it leads to is older than this.
    pub(super) reach: Ref,
}

impl Machine {
    /// The start of the oldest block that the rule has changed, or else the end of the chart.
    #[inline]
    fn first_changed_block(&mut self) -> Ref {
        let region = self.parser.region.clone();
        // Addresses below the chart wrap around to the greatest distances.
        let distances = self.store_and_trail().1.iter().map(|change| change.0.0.wrapping_sub(region.start.0));
        let oldest = Ref(region.start.0.saturating_add(distances.fold(u32::MAX, u32::min)));
        let blocks = &self.parser.blocks;
        if oldest < region.end { blocks[blocks.partition_point(|&start| start <= oldest) - 1] } else { region.end }
    }

    /// Where the next cell of a mother will be.
    #[inline]
    fn next_place(&self) -> Ref {
        self.parser.region.end.plus(self.parser.mothers.len() as u32)
    }

    /// Appends a daughter's block as it is now. A change that refers outside it becomes a root for the copier.
    #[inline]
    fn move_block(&mut self, cells: Range<Ref>) -> Kept {
        let moved = Kept::moving(self.next_place(), cells.clone());
        let distance = moved.moved(Ref::at(0)).0;
        self.parser.mothers.extend(self.store.bits(cells).iter().map(|&bits| Cell(bits).moved(distance).0));
        let mut patches = std::mem::take(&mut self.parser.patches);
        let (store, trail) = self.store_and_trail();
        for &(changed, _) in trail.iter().filter(|change| moved.contains(change.0)) {
            let cell = store.get(changed);
            if cell.is_ref() && !moved.contains(cell.target()) {
                store.push([cell]);
                patches.push(moved.moved(changed));
            }
        }
        self.parser.patches = patches;
        moved
    }

    /// Copies a mother whose daughters are these of the parser's.
    #[inline]
    pub(super) fn copy_mother(&mut self, mother: Ref, daughters: Range<u32>) -> Block {
        let (start, mut reach) = (self.next_place(), self.next_place());
        let (mut is_whole, mut blocks, mut count, mut size) = (true, <[Range<Ref>; 2]>::default(), 0, 0);
        for daughter in &self.parser.daughters[daughters.start as usize..daughters.end as usize] {
            let Some(edge) = daughter.index().map(|index| &self.parser.edges[index]) else { continue };
            is_whole &= edge.reach == edge.cells.start;
            reach = reach.min(edge.reach);
            blocks[count % 2] = edge.cells.clone();
            (count, size) = (count + 1, size + edge.cells.end.index() - edge.cells.start.index());
        }
        let (changed, roots) = (self.first_changed_block(), self.build([mother.cell()]));
        let kept = if is_whole && count <= 2 && size <= MOST_MOVED && changed < self.parser.region.end {
            self.charge(size / 16);
            reach = start;
            blocks.map(|cells| self.move_block(cells))
        } else {
            reach = if reach < changed { reach } else { start };
            [Kept::in_place(self.parser.region.start..changed), Kept::NOTHING]
        };
        let root = self.next_place();
        self.evacuate(roots, kept, root);
        for (index, patch) in (1..).zip(self.parser.patches.drain(..)) {
            // The copier may have put a leaf in the root's own cell.
            let copy = Some(self.store.get(roots.plus(index))).filter(|cell| !cell.is_node());
            self.parser.mothers[patch.index() - self.parser.region.end.index()] =
                copy.unwrap_or(root.plus(index).cell()).0;
        }
        self.parser.mothers.extend_from_slice(self.store.since(roots));
        self.parser.blocks.push(start);
        Block { root, cells: start..self.next_place(), reach }
    }
}
