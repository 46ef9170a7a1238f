//! Subsumption, on structures that are not fully expanded.

use super::{AddressMap, Restrictor};
use ale_core::machine::Machine;
use ale_core::store::{Cell, Cells, Located, Ref};

/// The working memory for comparisons.
#[derive(Default)]
pub(crate) struct Comparer {
    /// The map from the general structure's nodes to the specific one's.
    images: AddressMap,
    /// Nodes of that map whose values have yet to be compared.
    pending: Vec<(Located, Ref)>,
}

impl Comparer {
    /// Whether one structure subsumes another, apart from the restricted features.
    pub(crate) fn subsumes(
        &mut self,
        machine: &mut Machine,
        [general, specific]: [Ref; 2],
        restrictor: &Restrictor,
    ) -> bool {
        self.images.clear();
        self.pending.clear();
        machine.tentatively(|machine| self.map_all(machine, general, specific, restrictor)).is_some()
    }

    fn map_all(&mut self, machine: &mut Machine, general: Ref, specific: Ref, restrictor: &Restrictor) -> Option<()> {
        self.map(machine, machine.follow(general), specific)?;
        while let Some((general, specific)) = self.pending.pop() {
            let specific = self.expanded(machine, specific);
            let mut removed = restrictor.removed_slots(general.cell.ty());
            for slot in 0..general.cell.width() {
                let value = machine.follow(general.slot(slot));
                if removed & 1 == 0 && value.cell != Cell::HOLE {
                    self.map(machine, value, specific.slot(slot))?;
                }
                removed >>= 1;
            }
        }
        Some(())
    }

    /// Maps one node to another, if its type and its earlier image allow that.
    #[inline(always)]
    fn map(&mut self, machine: &mut Machine, general: Located, specific: Ref) -> Option<()> {
        let specific = machine.follow(specific);
        if general.cell != specific.cell {
            let ty = specific.cell.ty();
            if !general.cell.is_node() || !specific.cell.is_node() || machine.join(general.cell.ty(), ty)? != ty {
                return None;
            }
        } else if !general.cell.is_node() {
            return Some(());
        }
        match self.images.insert(general.address, specific.address) {
            Some(known) if machine.follow(known).address != specific.address => return None,
            // A leaf asks for nothing but its type, whose constraint the other node meets too.
            None if general.cell.width() > 0 => self.pending.push((general, specific.address)),
            _ => {}
        }
        Some(())
    }

    /// Where the node has its slots. It may be in both structures, so the map learns a leaf's new address.
    #[inline(always)]
    fn expanded(&mut self, machine: &mut Machine, node: Ref) -> Ref {
        let node = machine.follow(node);
        if node.cell.width() > 0 {
            return node.address;
        }
        let expanded = machine.expand(node);
        if let Some(image) = self.images.get(node.address) {
            self.images.insert(expanded, image);
        }
        expanded
    }
}
