//! Chart dependencies: a verb that selects a particle, say, is dropped from a sentence that lacks the particle.

use super::words::WordEdge;
use crate::graph::path_value;
use crate::rulebook::Dependency;
use ale_core::machine::Machine;
use ale_core::signature::FeatureId;
use ale_core::store::{Cells, Ref, TypeId};
use std::collections::HashSet;

/// Whether two arcs in the structure at `root` lead to `node`.
fn is_shared(machine: &Machine, root: Ref, node: Ref) -> bool {
    let node = machine.follow(node).address;
    let (mut seen, mut pending) = (HashSet::new(), vec![root]);
    while let Some(next) = pending.pop().map(|next| machine.follow(next)) {
        if next.cell.is_node() && seen.insert(next.address) {
            pending.extend(next.slots());
        } else if next.address == node {
            return true;
        }
    }
    false
}

/// The type that a word has at a path, unless the word says nothing there. A value as general as its feature allows says
/// nothing, as in PET, unless `sharing_counts` and it is shared.
fn stated_type(machine: &mut Machine, root: Ref, path: &[FeatureId], sharing_counts: bool) -> Option<TypeId> {
    machine.tentatively(|machine| {
        let value = path_value(machine, root, path)?;
        let (signature, ty) = (machine.signature(), machine.type_of(value));
        let most_general =
            path.last().and_then(|&feature| signature.restriction(signature[feature].introducer, feature));
        (Some(ty) != most_general || (sharing_counts && is_shared(machine, root, value))).then_some(ty)
    })
}

/// Drops the words that need something which no word of the sentence provides.
pub(super) fn keep_supported(machine: &mut Machine, dependencies: &[Dependency], words: &mut Vec<WordEdge>) {
    let mut is_supported = vec![true; words.len()];
    for Dependency { needs, provides } in dependencies {
        let needed: Vec<Option<TypeId>> =
            words.iter().map(|word| stated_type(machine, word.root, needs, false)).collect();
        if needed.iter().all(Option::is_none) {
            continue;
        }
        let provided: HashSet<TypeId> =
            words.iter().filter_map(|word| stated_type(machine, word.root, provides, true)).collect();
        for (is_supported, needed) in is_supported.iter_mut().zip(needed) {
            *is_supported &= needed.is_none_or(|ty| provided.iter().any(|&other| machine.join(ty, other).is_some()));
        }
    }
    let mut is_supported = is_supported.into_iter();
    words.retain(|_| is_supported.next() == Some(true));
}
