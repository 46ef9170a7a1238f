//! Checks bounded completeness: types with a common subtype have a most general one.
//!
//! In a finite order with a least element it is enough that this holds for the immediate subtypes of each type
//! (Björner, Edelman and Ziegler's lemma), and it can only fail above a type with several parents.

use super::{MAX_PLACES, MAX_REPORTS, bracketed, listed, unused_name};
use ale_core::signature::Hierarchy;
use ale_core::store::TypeId;
use ale_syntax::{Code, Diagnostic};
use std::collections::{BTreeMap, BTreeSet};

/// How many pairs without a join are looked for. Many of them share one report.
const MAX_PAIRS: usize = 20 * MAX_REPORTS;

/// Reports the missing joins, and tells whether there are none.
pub(super) fn check(hierarchy: &Hierarchy, diagnostics: &mut Vec<Diagnostic>) -> bool {
    // One new type mends all the pairs that have the same most general common subtypes.
    let mut missing: BTreeMap<Vec<TypeId>, BTreeSet<TypeId>> = BTreeMap::new();
    for (a, b) in failing_pairs(hierarchy, MAX_PAIRS) {
        let is_common = |ty: &TypeId| hierarchy.subsumes(a, *ty) && hierarchy.subsumes(b, *ty);
        let is_most_general = |ty: &TypeId| is_common(ty) && !hierarchy[*ty].parents.iter().any(is_common);
        let candidates: Vec<TypeId> = hierarchy.descendants(a).filter(is_most_general).collect();
        let closest = [a, b].map(|ty| closest_above(hierarchy, ty, &candidates));
        missing.entry(candidates).or_default().extend(closest);
    }
    diagnostics.extend(missing.iter().take(MAX_REPORTS).map(|(below, above)| error(hierarchy, above, below)));
    missing.is_empty()
}

fn failing_pairs(hierarchy: &Hierarchy, limit: usize) -> Vec<(TypeId, TypeId)> {
    let mut above_merge = vec![false; hierarchy.types.len()];
    // Every subtype that a type shares with an unrelated one lies at or under its gate.
    let mut gates: Vec<TypeId> = hierarchy.type_ids().collect();
    for ty in hierarchy.type_ids().rev() {
        let is_merge = |ty: TypeId| hierarchy[ty].parents.len() > 1;
        let mut ways = hierarchy[ty].children.iter().filter(|&&child| is_merge(child) || above_merge[child.index()]);
        let Some(&way) = ways.next() else { continue };
        if ways.next().is_none() {
            gates[ty.index()] = if is_merge(way) { way } else { gates[way.index()] };
        }
        above_merge[ty.index()] = true;
    }
    let sizes: Vec<u32> =
        hierarchy.types.iter().map(|ty| ty.descendants.iter().map(|(first, last)| last - first + 1).sum()).collect();
    let mut failing = Vec::new();
    for parent in &hierarchy.types {
        let siblings: Vec<TypeId> = parent.children.iter().copied().filter(|ty| above_merge[ty.index()]).collect();
        for (index, &a) in siblings.iter().enumerate() {
            for &b in &siblings[..index] {
                // The lower of two related gates is the join, which saves walking the ranges.
                let (x, y) = (gates[a.index()], gates[b.index()]);
                if hierarchy.subsumes(x.min(y), x.max(y)) {
                    continue;
                }
                let Some(first) = hierarchy.join(a, b) else { continue };
                if overlap(&hierarchy[a].descendants, &hierarchy[b].descendants) != sizes[first.index()] {
                    failing.push((b, a));
                }
                if failing.len() == limit {
                    return failing;
                }
            }
        }
    }
    failing
}

/// How many numbers lie in both sets of ranges.
fn overlap(mut left: &[(u32, u32)], mut right: &[(u32, u32)]) -> u32 {
    let mut count = 0;
    while let (Some(&(left_first, left_last)), Some(&(right_first, right_last))) = (left.first(), right.first()) {
        count += (left_last.min(right_last) + 1).saturating_sub(left_first.max(right_first));
        if left_last < right_last { left = &left[1..] } else { right = &right[1..] }
    }
    count
}

/// A most specific type at or under `ty` that subsumes all of `below`.
pub(super) fn closest_above(hierarchy: &Hierarchy, mut ty: TypeId, below: &[TypeId]) -> TypeId {
    let covers = |ty: &&TypeId| below.iter().all(|&other| hierarchy.subsumes(**ty, other));
    while let Some(&child) = hierarchy[ty].children.iter().find(covers) {
        ty = child;
    }
    ty
}

fn error(hierarchy: &Hierarchy, above: &BTreeSet<TypeId>, below: &[TypeId]) -> Diagnostic {
    let name = |ty: &TypeId| &*hierarchy[*ty].name;
    let parents = listed(above.iter().map(name));
    let children = listed(below.iter().map(name));
    let message = format!("{parents} have more than one most general common subtype: {children}");
    let new = unused_name(hierarchy, above.iter().take(2).map(name).collect::<Vec<_>>().join("_and_"));
    let mut spans = above.iter().map(|&ty| hierarchy[ty].span);
    let error = Diagnostic::new(Code::MissingJoin, spans.next().unwrap_or_default(), message);
    let error = spans.take(MAX_PLACES).fold(error, |error, span| error.also(span, "this type has the same subtypes"));
    let declaration = format!("{new} sub {}.", bracketed(below.iter().map(name)));
    error.help(format!("add `{declaration}` and list `{new}` among the subtypes of {parents}"))
}
