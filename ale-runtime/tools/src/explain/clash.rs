//! Finding the two types that made a unification fail, and where they are in the daughters.

use super::explanation::ClashSide;
use ale_core::machine::{Machine, TypeClash};
use ale_core::signature::FeatureId;
use ale_core::store::{Cells, Ref, TypeId, Value};
use ale_syntax::{start_of_term, write_term};
use std::collections::{HashSet, VecDeque};

/// A node that is a feature structure, with the values that it has cells for.
struct OpenNode {
    ty: TypeId,
    values: Vec<(FeatureId, Ref)>,
}

impl OpenNode {
    fn at(machine: &Machine, node: Ref) -> Option<Self> {
        let Value::Structure(ty, at) = machine.value(node) else { return None };
        let signature = machine.signature();
        let mut values = Vec::new();
        for &(feature, _) in &signature.types.get(ty.index())?.features {
            if feature != FeatureId::TERM && signature[feature].slot < machine.get(at).width() {
                values.push((feature, machine.follow(at.slot(signature[feature].slot)).address));
            }
        }
        Some(Self { ty, values })
    }

    fn value(&self, wanted: FeatureId) -> Option<Ref> {
        self.values.iter().find(|(feature, _)| *feature == wanted).map(|&(_, value)| value)
    }
}

/// A node that a search through the daughters has reached.
#[derive(Clone, Copy)]
struct Reached {
    node: Ref,
    /// The daughter that it is in, from 1.
    daughter: usize,
    /// The position of an earlier node in the search, and the feature that leads here from it.
    via: Option<(usize, FeatureId)>,
}

/// The daughter and the shortest path that lead to `target`.
fn locate(machine: &Machine, daughters: &[Ref], target: Ref) -> Option<(usize, Vec<String>)> {
    let root = |(index, &root)| Reached { node: machine.follow(root).address, daughter: index + 1, via: None };
    let mut found: Vec<Reached> = daughters.iter().enumerate().rev().map(root).collect();
    let target = machine.follow(target).address;
    let mut seen = HashSet::new();
    let mut next = 0;
    while let Some(&Reached { node, daughter, mut via }) = found.get(next) {
        if node == target {
            let mut path = Vec::new();
            while let Some((earlier, feature)) = via {
                path.push(machine.signature()[feature].name.to_string());
                via = found[earlier].via;
            }
            path.reverse();
            return Some((daughter, path));
        }
        for (feature, value) in OpenNode::at(machine, node).map(|open| open.values).unwrap_or_default() {
            if seen.insert(value) {
                found.push(Reached { node: value, daughter, via: Some((next, feature)) });
            }
        }
        next += 1;
    }
    None
}

impl ClashSide {
    /// The side of type `ty`, which is that of `node` or else comes from a description.
    fn new(machine: &Machine, daughters: &[Ref], ty: TypeId, node: Option<Ref>) -> Self {
        let signature = machine.signature();
        let info = signature.types.get(ty.index());
        let value = match node.map(|node| machine.follow(node)) {
            Some(atom) if ty == TypeId::ATOM && atom.cell.width() > 0 => {
                let tables = &**machine.tables();
                let term = start_of_term(machine, tables, atom.slot(0));
                format!("a_ {}", write_term(&term, tables.operators.get(), true))
            }
            _ => info.map_or("a Prolog term", |info| &info.name).into(),
        };
        let (daughter, path) = node.and_then(|node| locate(machine, daughters, node)).unzip();
        Self {
            value,
            daughter,
            path: path.unwrap_or_default(),
            is_atomic: ty == TypeId::ATOM || info.is_some_and(|info| info.features.is_empty()),
            is_empty_list: signature.type_named("e_list") == Some(ty),
        }
    }
}

/// The clash, if any, that the machine met in `operation`, which is undone.
fn replay(
    machine: &mut Machine,
    daughters: &[Ref],
    operation: impl FnOnce(&mut Machine) -> Option<()>,
) -> Option<[ClashSide; 2]> {
    machine.tentatively(|machine| {
        machine.take_clash();
        operation(machine);
        let TypeClash { node, own, other } = machine.take_clash()?;
        Some([ClashSide::new(machine, daughters, own, Some(node)), ClashSide::new(machine, daughters, other, None)])
    })
}

/// The clash in adding `ty` to `node`.
pub(super) fn in_adding(machine: &mut Machine, daughters: &[Ref], node: Ref, ty: TypeId) -> Option<[ClashSide; 2]> {
    replay(machine, daughters, |machine| machine.add_type(node, ty))
}

/// The clash in unifying `a` and `b` that is nearest to them. There is none if an inequation is what fails.
///
/// The unifier goes depth first and stops at any clash, so the nearest is looked for here, breadth first. Whether two
/// values clash is still for the signature and the unifier to say.
pub(super) fn in_unifying(machine: &mut Machine, daughters: &[Ref], a: Ref, b: Ref) -> Option<[ClashSide; 2]> {
    let mut pending = VecDeque::from([(a, b)]);
    let mut seen = HashSet::new();
    while let Some((x, y)) = pending.pop_front() {
        let (Some(left), Some(right)) = (OpenNode::at(machine, x), OpenNode::at(machine, y)) else { continue };
        let clashes = match (left.ty, right.ty) {
            (TypeId::ATOM, TypeId::ATOM) => machine.tentatively(|machine| machine.unify(x, y).is_none()),
            (s, t) => machine.signature().join(s, t).is_none(),
        };
        if clashes {
            let side = |ty, node| ClashSide::new(machine, daughters, ty, Some(node));
            return Some([side(left.ty, x), side(right.ty, y)]);
        }
        for (feature, own) in left.values {
            if let Some(other) = right.value(feature)
                && own != other
                && seen.insert((own, other))
            {
                pending.push_back((own, other));
            }
        }
    }
    // The clash comes about only through sharing or appropriateness.
    replay(machine, daughters, |machine| machine.unify(a, b))
}
