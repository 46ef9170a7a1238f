//! Following a path without changing anything, also where a leaf stands for the rest of it.

use ale_core::machine::Machine;
use ale_core::store::{Cell, Cells, Located, Ref, TypeId};

/// A node in the store or, past a leaf, in the constraint that the leaf stands for.
#[derive(Clone, Copy, Debug)]
pub struct PathEnd {
    node: Located,
    inside: Option<TypeId>,
}

impl PathEnd {
    #[inline(always)]
    pub(crate) fn at(machine: &Machine, root: Ref) -> Self {
        Self { node: machine.follow(root), inside: None }
    }

    /// What is there.
    #[inline(always)]
    pub fn cell(self) -> Cell {
        self.node.cell
    }

    /// The value in a slot, if there is such a slot.
    ///
    /// The types on the way need no checking: where a slot means another feature, they clash anyway.
    #[inline(always)]
    pub fn value(self, machine: &Machine, slot: u32) -> Option<Self> {
        let cell = self.node.cell;
        if !cell.is_node() || cell.ty() == TypeId::ATOM || !cell.ty().is_structure() {
            None
        } else if self.inside.is_none() && slot < cell.width() {
            Some(Self::at(machine, self.node.slot(slot)))
        } else {
            self.value_in_constraint(machine, slot)
        }
    }

    fn value_in_constraint(self, machine: &Machine, slot: u32) -> Option<Self> {
        let Located { address, cell } = self.node;
        let (inside, address) = if cell.width() == 0 { (Some(cell.ty()), Ref::at(0)) } else { (self.inside, address) };
        let template = machine.signature().template(inside?)?;
        (slot < template.get(address).width()).then(|| Self { node: template.follow(address.slot(slot)), inside })
    }
}
