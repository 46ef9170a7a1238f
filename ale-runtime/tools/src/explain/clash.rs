//! Finding the two types that made a unification fail, and where they are in the daughters.

use super::explanation::ClashSide;
use ale_api::interface::TOKEN_MARK;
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

/// The nodes of `daughters`, each by its shortest path, as far as any `target`.
fn reach(machine: &Machine, daughters: &[Ref], target: Option<Ref>) -> Vec<Reached> {
    let root = |(index, &root)| Reached { node: machine.follow(root).address, daughter: index + 1, via: None };
    let mut found: Vec<Reached> = daughters.iter().enumerate().rev().map(root).collect();
    let mut seen = HashSet::new();
    let mut next = 0;
    while let Some(&Reached { node, daughter, .. }) = found.get(next).filter(|reached| Some(reached.node) != target) {
        for (feature, value) in OpenNode::at(machine, node).map(|open| open.values).unwrap_or_default() {
            if seen.insert(value) {
                found.push(Reached { node: value, daughter, via: Some((next, feature)) });
            }
        }
        next += 1;
    }
    found
}

/// The daughter and the shortest path that lead to `target`.
pub(super) fn locate(machine: &Machine, daughters: &[Ref], target: Ref) -> Option<(usize, Vec<String>)> {
    let target = machine.follow(target).address;
    let found = reach(machine, daughters, Some(target));
    let end = found.iter().find(|reached| reached.node == target)?;
    let arcs = std::iter::successors(end.via, |&(earlier, _)| found[earlier].via);
    let mut path: Vec<String> = arcs.map(|(_, feature)| machine.signature()[feature].name.to_string()).collect();
    path.reverse();
    Some((end.daughter, path))
}

/// The path from `root` to `target` through the feature that has most of the structure under it, or else the shortest. A
/// verb's subject is better shown under `synsem` than as an argument of its relation.
pub(super) fn main_path(machine: &Machine, root: Ref, target: Ref) -> Option<Vec<String>> {
    let found = reach(machine, &[root], None);
    let mut sizes = vec![1; found.len()];
    for (position, reached) in found.iter().enumerate().rev() {
        if let Some((earlier, _)) = reached.via {
            sizes[earlier] += sizes[position];
        }
    }
    let main = (1..found.len()).find(|&position| sizes[position] * 2 > sizes[0]).map(|position| found[position]);
    let through_main = main.and_then(|main| {
        let (_, mut path) = locate(machine, &[main.node], target)?;
        path.insert(0, machine.signature()[main.via?.1].name.to_string());
        Some(path)
    });
    through_main.or_else(|| Some(locate(machine, &[root], target)?.1))
}

/// The path to the feature that an atomic value is known by. That leaves out a last feature that is named as a kind of the one
/// above it: a clash at CASE|MORPH_CASE is one of case.
pub(super) fn category_path(path: &[String]) -> &[String] {
    match path {
        [.., above, last] if last.strip_suffix(above.as_str()).is_some_and(|kind| kind.ends_with(['_', '-'])) => {
            &path[..path.len() - 1]
        }
        _ => path,
    }
}

/// A node's type, or `a_` and its term.
pub(super) fn value_text(machine: &Machine, node: Ref) -> String {
    let node = machine.follow(node);
    if node.cell.ty() != TypeId::ATOM || node.cell.width() == 0 {
        return type_text(machine, node.cell.ty());
    }
    let tables = &**machine.tables();
    let term = start_of_term(machine, tables, node.slot(0));
    let (keyword, shown) = term.args(TOKEN_MARK).map_or(("a_", &term), |[word]| ("token>", word));
    format!("{keyword} {}", write_term(shown, tables.operators.get(), true))
}

fn type_text(machine: &Machine, ty: TypeId) -> String {
    machine.signature().types.get(ty.index()).map_or("a Prolog term", |info| &info.name).into()
}

impl ClashSide {
    /// The side with an atomic `value`, at a daughter and a path if it has any.
    pub(super) fn atomic(value: String, place: Option<(usize, Vec<String>)>) -> Self {
        let (daughter, path) = place.unzip();
        Self { value, daughter, path: path.unwrap_or_default(), is_atomic: true, is_empty_list: false }
    }

    /// Ends its path where [`category_path`] does. The value then describes what is there, as `morph_case:nom` does.
    pub(super) fn widen(&mut self) {
        for feature in self.path.split_off(category_path(&self.path).len()) {
            self.value = format!("{feature}:{}", self.value);
        }
    }

    /// The side of type `ty`, which is that of `node` or else comes from a description.
    fn new(machine: &Machine, daughters: &[Ref], ty: TypeId, node: Option<Ref>) -> Self {
        let signature = machine.signature();
        let info = signature.types.get(ty.index());
        let atom = node.filter(|_| ty == TypeId::ATOM);
        let value = atom.map_or_else(|| type_text(machine, ty), |atom| value_text(machine, atom));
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
