//! Looking at the nodes of a meaning, in either dialect.

use crate::interface::Observed;
use crate::structure::Node;
use ale_core::signature::{FeatureId, Signature};
use std::collections::HashSet;

pub(super) fn signature_of(node: Node<'_>) -> &Signature {
    &node.structure().grammar().tables().signature
}

pub(super) fn value_at<'a>(node: Node<'a>, path: &[FeatureId]) -> Option<Node<'a>> {
    let signature = signature_of(node);
    let value = |node: Node<'a>, &feature: &FeatureId| {
        let info = &signature[feature];
        (node.term().is_none() && signature.subsumes(info.introducer, node.ty())).then(|| node.slot(info.slot))
    };
    path.iter().try_fold(node, value)
}

pub(super) fn text(node: Node<'_>) -> Option<&str> {
    node.term()?.as_str()
}

pub(super) fn observe(node: Node<'_>) -> Observed<'_> {
    Observed { ty: node.ty(), name: text(node).unwrap_or(node.type_name()) }
}

/// The elements of the list at `path`. A unification with a description can make a list cyclic.
pub(super) fn elements<'a>(meaning: Node<'a>, path: &[FeatureId]) -> Vec<Node<'a>> {
    let mut seen = HashSet::new();
    let Some([first, rest]) = meaning.structure().grammar().list_features() else { return Vec::new() };
    let cells = std::iter::successors(value_at(meaning, path), |&cell| value_at(cell, &[rest]));
    cells.take_while(|cell| seen.insert(cell.address())).map_while(|cell| value_at(cell, &[first])).collect()
}

/// Each path that ends in a value without features.
pub(super) fn leaf_properties(variable: Node<'_>, hidden: &[FeatureId]) -> Vec<(String, String)> {
    let signature = signature_of(variable);
    let is_shown = |name: &str| hidden.iter().all(|&hidden| *signature[hidden].name != *name);
    let (mut properties, mut seen) = (Vec::new(), HashSet::new());
    let mut pending = vec![(String::new(), variable)];
    while let Some((path, node)) = pending.pop() {
        if node.features().next().is_none() && node != variable {
            properties.push((path[1..].to_uppercase(), observe(node).name.to_owned()));
        } else if seen.insert(node.address()) {
            let shown = node.features().rev().filter(|(name, _)| is_shown(name));
            pending.extend(shown.map(|(name, value)| (format!("{path}.{name}"), value)));
        }
    }
    properties
}
