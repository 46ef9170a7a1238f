//! Numbers the types so that each type's subtypes are few ranges of numbers.

use super::declared::{BOT, Declared};
use super::{cycles, listed};
use ale_core::signature::{Hierarchy, TypeInfo};
use ale_core::store::TypeId;
use ale_syntax::{Code, Diagnostic};

/// The hierarchy without its features, and each declared type's number in it.
pub(super) fn number(declared: &Declared, diagnostics: &mut Vec<Diagnostic>) -> Option<(Hierarchy, Vec<TypeId>)> {
    if let Some(excess) = declared.types.get(TypeId::VAR.index()) {
        let message = format!("the signature has more than {} types", TypeId::VAR.0);
        diagnostics.push(Diagnostic::new(Code::SignatureTooLarge, excess.span(), message));
        return None;
    }
    let order = depth_first(declared);
    if order.len() < declared.types.len() {
        let child = |ty: usize, index: usize| declared.types[ty].children.get(index).map(|child| child.0);
        diagnostics.extend(cycles::find(declared.types.len(), child).iter().map(|cycle| cycle_error(declared, cycle)));
        return None;
    }
    let mut numbers = vec![TypeId::BOT; order.len()];
    (0..).zip(&order).for_each(|(number, &index)| numbers[index] = TypeId(number));
    let infos = order.iter().map(|&index| &declared.types[index]).map(|ty| TypeInfo {
        name: ty.name.clone(),
        parents: ty.parents.iter().map(|&parent| numbers[parent]).collect(),
        children: ty.children.iter().map(|child| numbers[child.0]).collect(),
        descendants: Vec::new(),
        features: Vec::new(),
        width: 0,
        extensional: ty.extensional_at.is_some(),
        span: ty.span(),
    });
    let mut hierarchy = Hierarchy::default();
    let atom = std::mem::replace(&mut hierarchy.types, infos.collect()).swap_remove(TypeId::ATOM.index());
    hierarchy.types[TypeId::ATOM.index()] = atom;
    for ty in hierarchy.type_ids().rev() {
        hierarchy.types[ty.index()].descendants = descendants(&hierarchy, ty);
    }
    Some((hierarchy, numbers))
}

/// Every type that is not in or under a cycle, each placed once its last parent is.
fn depth_first(declared: &Declared) -> Vec<usize> {
    let mut waiting: Vec<usize> = declared.types.iter().map(|ty| ty.parents.len()).collect();
    let (mut order, mut ready) = (Vec::new(), vec![BOT]);
    while let Some(ty) = ready.pop() {
        order.push(ty);
        for &(child, _) in declared.types[ty].children.iter().rev() {
            waiting[child] -= 1;
            ready.extend((waiting[child] == 0).then_some(child));
        }
    }
    order
}

fn descendants(hierarchy: &Hierarchy, ty: TypeId) -> Vec<(u32, u32)> {
    let mut ranges = vec![(ty.0, ty.0)];
    ranges.extend(hierarchy[ty].children.iter().flat_map(|&child| &hierarchy[child].descendants));
    ranges.sort();
    ranges.dedup_by(|next, kept| {
        let touches = next.0 <= kept.1 + 1;
        kept.1 = if touches { kept.1.max(next.1) } else { kept.1 };
        touches
    });
    ranges.shrink_to_fit();
    ranges
}

fn cycle_error(declared: &Declared, cycle: &[(usize, usize)]) -> Diagnostic {
    let name = |ty: usize| &*declared.types[ty].name;
    let mut links = cycle.iter().rev().map(|&(parent, index)| {
        let (child, span) = declared.types[parent].children[index];
        (span, format!("`{}` is put under `{}`", name(child), name(parent)))
    });
    let (span, label) = links.next().unwrap_or_default();
    let through = if cycle.len() > 1 { ", through " } else { "" };
    let others = listed(cycle[1..].iter().map(|link| name(link.0)));
    let message = format!("`{}` is a subtype of itself{through}{others}", name(cycle[0].0));
    let error = Diagnostic::new(Code::SubtypingCycle, span, message).label(label);
    links.take(8).fold(error, |error, (span, label)| error.also(span, label))
}
