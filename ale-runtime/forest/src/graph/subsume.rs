//! Subsumption in both directions in one pass, on structures that are not fully expanded.

use super::{AddressMap, Restrictor};
use ale_core::machine::Machine;
use ale_core::store::{Cells, Located, Ref};

/// One direction of a comparison: the map from the general structure's nodes to the specific one's.
#[derive(Default)]
struct Direction {
    holds: bool,
    images: AddressMap,
}

impl Direction {
    /// Maps one node to another, and says whether their values have yet to be compared.
    #[inline]
    fn relate(&mut self, machine: &Machine, general: Located, specific: Located) -> bool {
        if !self.holds {
            return false;
        }
        match self.images.insert(general.address, specific.address) {
            Some(known) => {
                self.holds = machine.follow(known).address == specific.address;
                false
            }
            // A leaf asks for nothing but its type, whose constraint the other node meets too.
            None => general.cell.width() > 0,
        }
    }
}

/// Which of two structures subsumes the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Comparison {
    pub(crate) first_subsumes: bool,
    pub(crate) second_subsumes: bool,
}

/// The working memory for comparisons.
#[derive(Default)]
pub(crate) struct Comparer {
    forward: Direction,
    backward: Direction,
    pending: Vec<(Ref, Ref)>,
}

impl Comparer {
    /// Compares two structures apart from the restricted features, in the directions that `possible` leaves open.
    pub(crate) fn compare(
        &mut self,
        machine: &mut Machine,
        [first, second]: [Ref; 2],
        possible: Comparison,
        restrictor: &Restrictor,
    ) -> Comparison {
        self.forward.holds = possible.first_subsumes;
        self.backward.holds = possible.second_subsumes;
        self.forward.images.clear();
        self.backward.images.clear();
        self.pending.clear();
        self.pending.push((first, second));
        machine.tentatively(|machine| {
            while (self.forward.holds || self.backward.holds)
                && let Some((first, second)) = self.pending.pop()
            {
                self.visit(machine, first, second, restrictor);
            }
        });
        Comparison { first_subsumes: self.forward.holds, second_subsumes: self.backward.holds }
    }

    fn visit(&mut self, machine: &mut Machine, first: Ref, second: Ref, restrictor: &Restrictor) {
        let (first, second) = (machine.follow(first), machine.follow(second));
        if !first.cell.is_node() || !second.cell.is_node() {
            // Either two strings' texts, or a slot that a more general type lacks.
            let is_hole = |side: Located| side.cell == ale_core::store::Cell::HOLE;
            self.forward.holds &= first.cell == second.cell || is_hole(first);
            self.backward.holds &= first.cell == second.cell || is_hole(second);
            return;
        }
        if first.cell.ty() != second.cell.ty() {
            let join = machine.join(first.cell.ty(), second.cell.ty());
            self.forward.holds &= join == Some(second.cell.ty());
            self.backward.holds &= join == Some(first.cell.ty());
        }
        let forward = self.forward.relate(machine, first, second);
        let backward = self.backward.relate(machine, second, first);
        if forward || backward {
            let (first, second) = (self.expanded(machine, first), self.expanded(machine, second));
            for slot in (0..first.cell.width().min(second.cell.width())).rev() {
                if !restrictor.removes(first.cell.ty(), slot) && !restrictor.removes(second.cell.ty(), slot) {
                    self.pending.push((first.slot(slot), second.slot(slot)));
                }
            }
        }
    }

    /// The node with its slots. If it was a leaf, the maps learn its new address.
    #[inline]
    fn expanded(&mut self, machine: &mut Machine, node: Located) -> Located {
        if node.cell.width() > 0 {
            return node;
        }
        machine.open(node.address, node.cell.ty());
        let expanded = machine.follow(node.address);
        for images in [&mut self.forward.images, &mut self.backward.images] {
            if let Some(image) = images.get(node.address) {
                images.insert(expanded.address, image);
            }
        }
        expanded
    }
}
