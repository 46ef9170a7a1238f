//! Which conversions and accessors each view has.
//!
//! One for every supertype and every inherited feature is quadratic in the depth of a signature. Past a budget, a view
//! keeps only what its own declaration adds, and `View::upcast` reaches the rest.

use ale_core::signature::{FeatureId, Hierarchy, Signature};
use ale_core::store::TypeId;
use ale_runtime::Grammar;
use std::collections::BTreeSet;

/// The most pairs of a type and a supertype for which all have conversions.
const MOST_CONVERSIONS: usize = 5_000;
/// The most pairs of a type and a feature for which all have accessors.
const MOST_ACCESSORS: usize = 20_000;

pub(super) struct Plan<'a> {
    signature: &'a Signature,
    all_conversions: bool,
    all_accessors: bool,
    lists: Option<ListFeatures>,
}

struct ListFeatures {
    hd: FeatureId,
    tl: FeatureId,
    /// The most general type with both features.
    cell: TypeId,
    /// The type `list`, or else `cell`.
    root: TypeId,
}

impl ListFeatures {
    fn find(grammar: &Grammar) -> Option<Self> {
        let signature = &grammar.tables().signature;
        let [hd, tl] = grammar.list_features()?;
        let cell = signature.join(signature[hd].introducer, signature[tl].introducer)?;
        let mut named = ["list", "*list*"].into_iter().filter_map(|name| signature.type_named(name));
        let root = named.find(|&list| signature.subsumes(list, cell)).unwrap_or(cell);
        Some(Self { hd, tl, cell, root })
    }
}

/// The supertypes of `ty`, at any distance.
fn ancestors(hierarchy: &Hierarchy, ty: TypeId) -> BTreeSet<TypeId> {
    let mut found = BTreeSet::new();
    let mut pending = vec![ty];
    while let Some(ty) = pending.pop() {
        pending.extend(hierarchy[ty].parents.iter().filter(|&&parent| found.insert(parent)));
    }
    found
}

/// The most specific type that subsumes both.
fn meet(hierarchy: &Hierarchy, a: TypeId, b: TypeId) -> TypeId {
    if hierarchy.subsumes(a, b) {
        return a;
    }
    ancestors(hierarchy, a).into_iter().rfind(|&above| hierarchy.subsumes(above, b)).unwrap_or(TypeId::BOT)
}

impl<'a> Plan<'a> {
    pub(super) fn new(grammar: &'a Grammar) -> Self {
        let signature = &*grammar.tables().signature;
        let ranges = signature.types.iter().flat_map(|info| &info.descendants);
        let pairs = ranges.map(|(first, last)| (last - first) as usize + 1).sum::<usize>() - signature.types.len();
        let accessors: usize = signature.types.iter().map(|info| info.features.len()).sum();
        let all_conversions = pairs <= MOST_CONVERSIONS;
        let all_accessors = accessors <= MOST_ACCESSORS;
        Self { signature, all_conversions, all_accessors, lists: ListFeatures::find(grammar) }
    }

    /// The supertypes that the view of `ty` converts to and from.
    pub(super) fn supertypes(&self, ty: TypeId) -> BTreeSet<TypeId> {
        if self.all_conversions {
            ancestors(self.signature, ty)
        } else {
            self.signature[ty].parents.iter().copied().collect()
        }
    }

    /// The features that the view of `ty` has a method for, with their restrictions.
    pub(super) fn accessors(&self, ty: TypeId) -> impl Iterator<Item = (FeatureId, TypeId)> {
        let info = &self.signature[ty];
        let parents = if self.all_accessors { &[] } else { &info.parents[..] };
        let mut inherited: Vec<_> = parents.iter().flat_map(|&parent| &self.signature[parent].features).collect();
        inherited.sort();
        info.features.iter().filter(move |entry| inherited.binary_search(entry).is_err()).copied()
    }

    /// If `ty` is a type of list, the most specific type that all its elements must have.
    pub(super) fn element(&self, ty: TypeId) -> Option<TypeId> {
        let signature = self.signature;
        let lists = self.lists.as_ref().filter(|lists| signature.subsumes(lists.root, ty))?;
        let mut element = None;
        let mut rest = ty;
        let mut seen = BTreeSet::new();
        while let Some(cell) = signature.join(rest, lists.cell).filter(|&cell| seen.insert(cell)) {
            let head = signature.restriction(cell, lists.hd)?;
            element = Some(element.map_or(head, |so_far| meet(signature, so_far, head)));
            rest = signature.restriction(cell, lists.tl)?;
        }
        element.or(Some(TypeId::BOT))
    }
}
