//! Gives each feature one position in every node that has it.

use ale_core::signature::Hierarchy;
use ale_core::store::MAX_WIDTH;
use ale_syntax::{Code, Diagnostic};

/// Colours the features greedily, those of general types first, so that nodes stay narrow.
pub(crate) fn assign(hierarchy: &mut Hierarchy) -> Result<(), Diagnostic> {
    let mut order: Vec<usize> = (0..hierarchy.features.len()).collect();
    order.sort_by_key(|&feature| hierarchy.features[feature].introducer);
    let mut taken: Vec<Vec<u32>> = vec![Vec::new(); hierarchy.types.len()];
    let groups: Vec<&[usize]> =
        order.chunk_by(|&a, &b| hierarchy.features[a].introducer == hierarchy.features[b].introducer).collect();
    for group in groups {
        let introducer = hierarchy.features[group[0]].introducer;
        let mut is_free = [true; MAX_WIDTH];
        for &slot in hierarchy.descendants(introducer).flat_map(|ty| &taken[ty.index()]) {
            is_free[slot as usize] = false;
        }
        let slots: Vec<u32> = (0..MAX_WIDTH as u32).filter(|&slot| is_free[slot as usize]).take(group.len()).collect();
        if slots.len() < group.len() {
            let ty = &hierarchy[introducer];
            let message = format!("the features of `{}` and its subtypes need more than {MAX_WIDTH} slots", ty.name);
            return Err(Diagnostic::new(Code::SignatureTooLarge, ty.span, message));
        }
        for ty in hierarchy.descendants(introducer) {
            taken[ty.index()].extend(&slots);
        }
        for (&feature, slot) in group.iter().zip(slots) {
            hierarchy.features[feature].slot = slot;
        }
    }
    for (ty, slots) in hierarchy.types.iter_mut().zip(taken) {
        ty.width = slots.into_iter().max().map_or(0, |highest| highest + 1);
    }
    Ok(())
}
