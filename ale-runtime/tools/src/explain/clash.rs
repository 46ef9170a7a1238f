//! Finding the two types that made a unification fail, and where they are in the daughters.

use ale_core::machine::{Machine, TypeClash};
use ale_core::signature::FeatureId;
use ale_core::store::{Cells, Ref, TypeId, Value};
use ale_syntax::{start_of_term, write_term};
use std::collections::{HashSet, VecDeque};

/// One of the two things that clashed.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Side {
    /// Its type, or its atom with the term.
    pub(super) value: String,
    /// Which daughter has it, from 1, and under which path. `None` if it comes from the grammar's description.
    pub(super) place: Option<(usize, String)>,
    pub(super) depth: usize,
    /// Whether it is a value such as `plural`, rather than a structure or the end of a list.
    pub(super) is_atomic: bool,
}

/// A node's type and the values that it has cells for.
fn values(machine: &Machine, node: Ref) -> Option<(TypeId, Vec<(FeatureId, Ref)>)> {
    let Value::Structure(ty, at) = machine.value(node) else { return None };
    let features = machine.signature().types.get(ty.index())?.features.iter().map(|entry| entry.0);
    let slots = features
        .filter(|&feature| feature != FeatureId::TERM)
        .map(|feature| (feature, machine.signature()[feature].slot));
    let slots = slots.filter(|entry| entry.1 < machine.get(at).width());
    Some((ty, slots.map(|(feature, slot)| (feature, machine.follow(at.slot(slot)).address)).collect()))
}

/// The place of an earlier node in a search, and the feature that leads on from it.
type Link = (usize, FeatureId);

/// The daughter and the shortest path that lead to `target`.
fn locate(machine: &Machine, daughters: &[Ref], target: Ref) -> Option<(usize, Vec<FeatureId>)> {
    let roots =
        daughters.iter().enumerate().rev().map(|(index, &root)| (machine.follow(root).address, index + 1, None));
    // Each has a node, its daughter, and how it was reached.
    let mut found: Vec<(Ref, usize, Option<Link>)> = roots.collect();
    let (target, mut seen, mut next) = (machine.follow(target).address, HashSet::new(), 0);
    while let Some(&(node, daughter, link)) = found.get(next) {
        if node == target {
            let mut path: Vec<_> = std::iter::successors(link, |link| found[link.0].2).map(|link| link.1).collect();
            path.reverse();
            return Some((daughter, path));
        }
        let values = values(machine, node).into_iter().flat_map(|node| node.1).filter(|value| seen.insert(value.1));
        found.extend(values.map(|(feature, value)| (value, daughter, Some((next, feature)))));
        next += 1;
    }
    None
}

impl Side {
    fn new(machine: &Machine, daughters: &[Ref], ty: TypeId, node: Option<Ref>) -> Self {
        let (signature, place) = (&machine.signature(), node.and_then(|node| locate(machine, daughters, node)));
        let info = signature.types.get(ty.index());
        let value = match node.map(|node| machine.follow(node)) {
            Some(atom) if ty == TypeId::ATOM && atom.cell.width() > 0 => {
                let tables = &**machine.tables();
                format!(
                    "a_ {}",
                    write_term(&start_of_term(machine, tables, atom.slot(0)), tables.operators.get(), true)
                )
            }
            _ => info.map_or("a Prolog term", |info| &info.name).into(),
        };
        let spell =
            |path: Vec<FeatureId>| path.iter().map(|&step| &*signature[step].name).collect::<Vec<_>>().join(":");
        Self {
            value,
            depth: place.as_ref().map_or(0, |place| place.1.len()),
            place: place.map(|(daughter, path)| (daughter, spell(path))),
            is_atomic: ty == TypeId::ATOM || info.is_some_and(|info| info.features.is_empty()),
        }
    }
}

/// The clash, if any, that the machine met in `operation`, which is undone.
fn replay(
    machine: &mut Machine,
    daughters: &[Ref],
    operation: impl FnOnce(&mut Machine) -> Option<()>,
) -> Option<[Side; 2]> {
    machine.tentatively(|machine| {
        machine.take_clash();
        operation(machine);
        let TypeClash { node, own, other } = machine.take_clash()?;
        Some([Side::new(machine, daughters, own, Some(node)), Side::new(machine, daughters, other, None)])
    })
}

/// The clash in adding `ty` to `node`.
pub(super) fn in_adding(machine: &mut Machine, daughters: &[Ref], node: Ref, ty: TypeId) -> Option<[Side; 2]> {
    replay(machine, daughters, |machine| machine.add_type(node, ty))
}

/// The clash in unifying `a` and `b` that is nearest to them. There is none if an inequation is what fails.
pub(super) fn in_unifying(machine: &mut Machine, daughters: &[Ref], a: Ref, b: Ref) -> Option<[Side; 2]> {
    let (mut pending, mut seen) = (VecDeque::from([(a, b)]), HashSet::new());
    while let Some((x, y)) = pending.pop_front() {
        let (Some(left), Some(right)) = (values(machine, x), values(machine, y)) else { continue };
        let clashes = match (left.0, right.0) {
            (TypeId::ATOM, TypeId::ATOM) => machine.tentatively(|machine| machine.unify(x, y).is_none()),
            (s, t) => machine.signature().join(s, t).is_none(),
        };
        if clashes {
            return Some([(left.0, x), (right.0, y)].map(|(ty, node)| Side::new(machine, daughters, ty, Some(node))));
        }
        let shared = left.1.iter().filter_map(|(f, x)| Some((*x, right.1.iter().find(|value| value.0 == *f)?.1)));
        pending.extend(shared.filter(|pair| pair.0 != pair.1 && seen.insert(*pair)));
    }
    // The clash comes about only through sharing or appropriateness.
    replay(machine, daughters, |machine| machine.unify(a, b))
}
