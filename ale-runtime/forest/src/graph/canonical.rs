//! Copying a structure without its restricted features, so that equal results have equal cells.
//!
//! Unlike the sharing copier, this takes cycles, Prolog terms, inequations and suspended goals.

use super::{AddressMap, Restrictor};
use ale_core::machine::Machine;
use ale_core::store::{Cell, Cells, Image, Located, Ref, TypeId};

// The slots of a link in a list of watchers.
const WATCHER: u32 = 0;
const NEXT: u32 = 1;

/// What is at `address`. In a list of watchers, that is the first that has not fired.
fn alive(machine: &Machine, address: Ref) -> Located {
    let mut found = machine.follow(address);
    while found.cell == Cell::node(TypeId::LINK, 2) && machine.follow(found.slot(WATCHER)).cell == Cell::HOLE {
        found = machine.follow(found.slot(NEXT));
    }
    found
}

/// The working memory for such copies.
#[derive(Default)]
pub(crate) struct CanonicalCopier {
    /// The latest copy.
    pub(crate) image: Image,
    /// Where in it each node of the original is.
    places: AddressMap,
    /// The positions that are yet to be filled, each with its original.
    pending: Vec<(usize, Ref)>,
}

impl CanonicalCopier {
    /// Makes [`Self::image`] the copy of the structure at `root`.
    pub(crate) fn copy(&mut self, machine: &Machine, root: Ref, restrictor: &Restrictor) {
        self.places.clear();
        self.image.cells.clear();
        self.reserve_for(root);
        while let Some((position, original)) = self.pending.pop() {
            self.image.cells[position] = self.value(machine, alive(machine, original), position, restrictor);
        }
    }

    fn reserve_for(&mut self, original: Ref) {
        self.pending.push((self.image.cells.len(), original));
        self.image.cells.push(Cell::HOLE);
    }

    /// The cell for `position`, whose original leads to `node`.
    fn value(&mut self, machine: &Machine, node: Located, position: usize, restrictor: &Restrictor) -> Cell {
        if !node.cell.is_node() {
            return node.cell;
        }
        if let Some(known) = self.places.get(node.address) {
            return known.cell();
        }
        let is_watched = node.cell.is_watched() && alive(machine, node.address.watchers()).cell != Cell::HOLE;
        if is_watched {
            self.reserve_for(node.address.watchers());
        } else if node.cell.width() == 0 {
            self.places.insert(node.address, Ref::at(position));
            return node.cell.unwatched();
        }
        let start = self.image.cells.len();
        self.places.insert(node.address, Ref::at(start));
        self.image.cells.push(if is_watched { node.cell } else { node.cell.unwatched() });
        for slot in 0..node.cell.width() {
            if restrictor.removes(node.cell.ty(), slot) {
                self.image.cells.push(Cell::BOT);
            } else {
                self.reserve_for(node.slot(slot));
            }
        }
        Ref::at(start).cell()
    }
}
