//! Leaving features out of structures. Their values become `bot`.

use ale_core::machine::Machine;
use ale_core::signature::{FeatureId, Signature};
use ale_core::store::{Cell, Cells, Ref, TypeId};

/// The features that are left out while phrases are packed.
#[derive(Debug, Default)]
pub(crate) struct Restrictor {
    /// For each type, a bit for each such slot. To keep a feature that is in a later slot only packs less.
    slots: Vec<u64>,
}

impl Restrictor {
    pub(crate) fn new(signature: &Signature, features: &[FeatureId]) -> Self {
        let mut slots = vec![0; signature.types.len()];
        for info in features.iter().map(|&feature| &signature[feature]).filter(|info| info.slot < u64::BITS) {
            for ty in signature.descendants(info.introducer) {
                slots[ty.index()] |= 1 << info.slot;
            }
        }
        Self { slots }
    }

    /// A bit for each slot that a node of this type loses.
    #[inline]
    pub(crate) fn removed_slots(&self, ty: TypeId) -> u64 {
        self.slots.get(ty.index()).copied().unwrap_or(0)
    }

    #[inline]
    pub(crate) fn removes(&self, ty: TypeId, slot: u32) -> bool {
        slot < u64::BITS && self.removed_slots(ty) >> slot & 1 == 1
    }
}

/// A node like `whole`, which must be expanded, with the same values but for the `deleted` features.
pub fn without_features(machine: &mut Machine, whole: Ref, deleted: &[FeatureId]) -> Ref {
    let whole = machine.follow(whole);
    let signature = machine.signature();
    let mut cells = vec![Cell::HOLE; whole.cell.width() as usize + 1];
    cells[0] = whole.cell;
    for (feature, _) in &signature[whole.cell.ty()].features {
        let slot = signature[*feature].slot;
        cells[slot as usize + 1] = if deleted.contains(feature) { Cell::BOT } else { machine.link(whole.slot(slot)) };
    }
    machine.build_all(cells.into_iter())
}
