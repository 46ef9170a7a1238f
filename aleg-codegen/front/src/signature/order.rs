//! Numbers the types so that each type's subtypes are few ranges of numbers.

use super::cycles::{self, Hop};
use super::declared::{ATOM, BOT, Declared, DeclaredType};
use super::{MAX_PLACES, listed};
use ale_core::signature::{Hierarchy, TypeInfo};
use ale_core::store::TypeId;
use ale_syntax::{Code, Diagnostic, Name, Span};

/// A type of a dialect in which types name their supertypes.
pub(crate) struct Subtyping {
    pub name: Name,
    pub span: Span,
    /// The position of each immediate supertype, and where it is named.
    pub parents: Vec<(usize, Span)>,
}

/// The hierarchy, without features, of some types of which the first is the most general.
pub(crate) fn order_types(types: &[Subtyping], diagnostics: &mut Vec<Diagnostic>) -> Option<Hierarchy> {
    let index = |position: usize| if position == 0 { BOT } else { ATOM + position };
    let declare =
        |ty: &Subtyping| DeclaredType { name: ty.name.clone(), first_mention: ty.span, ..DeclaredType::default() };
    let mut declared = Declared::new();
    declared.types[BOT].name = types.first()?.name.clone();
    declared.types.extend(types[1..].iter().map(declare));
    for (position, ty) in types.iter().enumerate() {
        for &(parent, span) in &ty.parents {
            diagnostics.extend(declared.add_subtype(index(parent), index(position), span).err());
        }
    }
    declared.adopt_orphans();
    number(&declared, diagnostics).map(|(hierarchy, _)| hierarchy)
}

/// The hierarchy without its features, and each declared type's number in it.
pub(super) fn number(declared: &Declared, diagnostics: &mut Vec<Diagnostic>) -> Option<(Hierarchy, Vec<TypeId>)> {
    if let Some(excess) = declared.types.get(TypeId::VAR.index()) {
        let message = format!("the signature has more than {} types", TypeId::VAR.0);
        diagnostics.push(Diagnostic::new(Code::SignatureTooLarge, excess.span(), message));
        return None;
    }
    let order = depth_first(declared);
    if order.len() < declared.types.len() {
        let child = |ty: usize, index: usize| declared.types[ty].children.get(index).map(|&(child, _)| child);
        diagnostics.extend(cycles::find(declared.types.len(), child).iter().map(|cycle| cycle_error(declared, cycle)));
        return None;
    }
    let mut numbers = vec![TypeId::BOT; order.len()];
    for (number, &index) in (0..).zip(&order) {
        numbers[index] = TypeId(number);
    }
    let infos = order.iter().map(|&index| &declared.types[index]).map(|ty| TypeInfo {
        name: ty.name.clone(),
        parents: ty.parents.iter().map(|&parent| numbers[parent]).collect(),
        children: ty.children.iter().map(|&(child, _)| numbers[child]).collect(),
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
    let mut order = Vec::new();
    let mut ready = vec![BOT];
    while let Some(ty) = ready.pop() {
        order.push(ty);
        for &(child, _) in declared.types[ty].children.iter().rev() {
            waiting[child] -= 1;
            if waiting[child] == 0 {
                ready.push(child);
            }
        }
    }
    order
}

fn descendants(hierarchy: &Hierarchy, ty: TypeId) -> Vec<(u32, u32)> {
    let mut ranges = vec![(ty.0, ty.0)];
    ranges.extend(hierarchy[ty].children.iter().flat_map(|&child| &hierarchy[child].descendants));
    ranges.sort();
    ranges.dedup_by(|&mut (first, last), (_, kept_last)| {
        let touches = first <= *kept_last + 1;
        if touches {
            *kept_last = last.max(*kept_last);
        }
        touches
    });
    ranges.shrink_to_fit();
    ranges
}

fn cycle_error(declared: &Declared, cycle: &[Hop]) -> Diagnostic {
    let name = |ty: usize| &*declared.types[ty].name;
    let mut links = cycle.iter().rev().map(|&Hop { from: parent, edge }| {
        let (child, span) = declared.types[parent].children[edge];
        (span, format!("`{}` is put under `{}`", name(child), name(parent)))
    });
    let (span, label) = links.next().unwrap_or_default();
    let through = if cycle.len() > 1 { ", through " } else { "" };
    let others = listed(cycle[1..].iter().map(|hop| name(hop.from)));
    let message = format!("`{}` is a subtype of itself{through}{others}", name(cycle[0].from));
    let error = Diagnostic::new(Code::SubtypingCycle, span, message).label(label);
    links.take(MAX_PLACES).fold(error, |error, (span, label)| error.also(span, label))
}
