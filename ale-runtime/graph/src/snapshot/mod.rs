//! Finished feature structures, which belong to no machine.

mod normalise;
mod subsume;

use ale_core::store::{Cell, Cells, Image, Ref, TypeId};

/// Some structures, fully expanded and with equal extensional nodes merged, and the inequations among their nodes.
#[derive(Clone, Debug)]
pub struct Snapshot {
    /// The roots, then the sides of the inequations, then all that they reach.
    image: Image,
    root_count: usize,
    /// How many pairs each disjunction of inequations has.
    disjunctions: Vec<usize>,
}

impl Cells for Snapshot {
    #[inline]
    fn get(&self, address: Ref) -> Cell {
        self.image.cells[address.index()]
    }
}

impl Snapshot {
    /// Its cells, for loading into a machine.
    #[inline]
    pub fn image(&self) -> &Image {
        &self.image
    }

    /// The number of cells, which bounds every address.
    #[inline]
    pub fn size(&self) -> usize {
        self.image.cells.len()
    }

    /// The addresses of the roots.
    pub fn roots(&self) -> impl ExactSizeIterator<Item = Ref> + use<> {
        (0..self.root_count).map(Ref::at)
    }

    /// The open inequations. Of each list of pairs of nodes, at least one pair must stay distinct.
    pub fn inequations(&self) -> impl Iterator<Item = Vec<(Ref, Ref)>> {
        let mut sides = (self.root_count..).step_by(2).map(Ref::at);
        let pair = |side: Ref| (self.follow(side).address, self.follow(side.plus(1)).address);
        self.disjunctions.iter().map(move |&pairs| sides.by_ref().take(pairs).map(pair).collect())
    }

    /// The frames of the goals that are still suspended.
    pub fn residue(&self) -> impl Iterator<Item = Ref> {
        (0..self.size()).map(Ref::at).filter(|&at| self.get(at).is_node() && self.get(at).ty() == TypeId::FRAME)
    }
}
