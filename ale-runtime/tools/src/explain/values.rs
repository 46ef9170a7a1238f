//! The atomic values of a structure, and the structure without some of them.

use ale_core::machine::Machine;
use ale_core::signature::{FeatureId, FeatureInfo};
use ale_core::store::{Cell, Cells, Image, Ref, TypeId, Value};
use ale_core::tables::Tables;
use ale_forest::Rulebook;
use std::collections::HashMap;

/// What a signature says about giving values up.
pub(super) struct Latitude {
    /// For each type, whether neither it nor any subtype has features. Other types are structure, such as lists.
    is_flat: Vec<bool>,
    /// For each feature, whether it is a switch.
    is_switch: Vec<bool>,
    /// In TDL a type's constraints are among its restrictions, so only the introducer's is kept. Strings stay too.
    has_templates: bool,
    /// Whether a node with features counts as a value too, if no constraint applies to what would be left of it.
    pub(super) takes_structures: bool,
}

/// A type that is the value of more features than this is a switch, like `bool`, rather than a category, like `case`.
const MOST_USES_OF_A_CATEGORY: usize = 3;

impl Latitude {
    pub(super) fn new(tables: &Tables) -> Self {
        let signature = &tables.signature;
        let mut is_flat: Vec<bool> = signature.types.iter().map(|info| info.features.is_empty()).collect();
        for ty in signature.type_ids().rev() {
            for parent in &signature[ty].parents {
                is_flat[parent.index()] &= is_flat[ty.index()];
            }
        }
        let introduced =
            |(number, info): (u32, &FeatureInfo)| signature.restriction(info.introducer, FeatureId(number));
        let values: Vec<Option<TypeId>> = (0..).zip(&signature.features).map(introduced).collect();
        let is_switch = |value: &Option<TypeId>| {
            value.is_some_and(|ty| is_flat.get(ty.index()) == Some(&true))
                && values.iter().filter(|other| *other == value).count() > MOST_USES_OF_A_CATEGORY
        };
        Self {
            is_switch: values.iter().map(is_switch).collect(),
            is_flat,
            has_templates: Rulebook::of(tables).is_some(),
            takes_structures: false,
        }
    }

    pub(super) fn is_switch(&self, feature: FeatureId) -> bool {
        self.is_switch[feature.index()]
    }

    /// What is left of a value of type `ty` that is given up where `restriction` holds.
    fn general(&self, machine: &Machine, mut ty: TypeId, restriction: TypeId) -> TypeId {
        if self.is_flat[restriction.index()] {
            return restriction;
        }
        while restriction == TypeId::BOT
            && let Some(&parent) = machine.signature()[ty].parents.iter().find(|parent| self.is_flat[parent.index()])
        {
            ty = parent;
        }
        ty
    }
}

/// An atom, or a node whose type has no features.
#[derive(Clone, Copy)]
pub(super) struct AtomicValue {
    /// The last feature of its shortest path; `None` if only a suspended goal has it.
    pub(super) feature: Option<FeatureId>,
    /// The type that is left if it is given up.
    general: TypeId,
    /// Whether there is anything to give up.
    pub(super) is_relaxable: bool,
}

/// A structure and its atomic values.
pub(super) struct Specimen {
    /// Its first root is the structure, and the others are the values.
    pub(super) image: Image,
    pub(super) values: Vec<AtomicValue>,
}

/// Where a specimen that has been loaded at `start` has the value with this index.
pub(super) fn value_at(start: Ref, index: usize) -> Ref {
    start.plus(index as u32 + 1)
}

/// A node that the walk through a structure has reached.
struct Visited {
    node: Ref,
    feature: Option<FeatureId>,
    restriction: TypeId,
}

/// Every node that features lead to from `root`, the nearest first. It expands them on the way.
fn walk(machine: &mut Machine, root: Ref, latitude: &Latitude) -> Vec<Visited> {
    let signature = machine.tables().signature.clone();
    let mut found = vec![Visited { node: root, feature: None, restriction: TypeId::BOT }];
    let mut positions: HashMap<Ref, usize> = HashMap::new();
    let mut next = 0;
    while let Some(&Visited { node, .. }) = found.get(next) {
        next += 1;
        let Value::Structure(ty, _) = machine.value(node) else { continue };
        let Some(info) = signature.types.get(ty.index()).filter(|_| ty != TypeId::ATOM) else { continue };
        for &(feature, own) in &info.features {
            let Some(value) = opened_value(machine, node, feature) else { continue };
            let introduced = signature.restriction(signature[feature].introducer, feature);
            let restriction = introduced.filter(|_| latitude.has_templates).unwrap_or(own);
            let position = *positions.entry(value).or_insert(found.len());
            match found.get_mut(position) {
                Some(known) => known.restriction = signature.join(known.restriction, restriction).unwrap_or(own),
                None => found.push(Visited { node: value, feature: Some(feature), restriction }),
            }
        }
    }
    found
}

/// A node's value for one of its features, which is expanded so that its address stays.
fn opened_value(machine: &mut Machine, node: Ref, feature: FeatureId) -> Option<Ref> {
    let slot = machine.signature()[feature].slot;
    let value = machine.open(node, machine.type_of(node))?.slot(slot);
    let ty = machine.type_of(value);
    if !machine.signature().types.get(ty.index())?.features.is_empty() {
        machine.open(value, ty)?;
    }
    Some(machine.follow(value).address)
}

impl Specimen {
    /// The specimen of an image's first root.
    pub(super) fn new(machine: &mut Machine, image: &Image, latitude: &Latitude) -> Self {
        machine.tentatively(|machine| {
            let root = machine.load(image);
            let is_featureless = |machine: &Machine, cell: Cell| {
                let info = machine.signature().types.get(cell.ty().index());
                cell.is_node() && info.is_some_and(|info| info.features.is_empty())
            };
            let mut roots = vec![root];
            let mut values = Vec::new();
            let mut has_path = vec![false; image.cells.len()];
            for Visited { node, feature, restriction } in walk(machine, root, latitude).into_iter().skip(1) {
                let cell = machine.get(node);
                let general = match cell.ty() {
                    TypeId::ATOM if !latitude.has_templates => TypeId::ATOM,
                    ty if is_featureless(machine, cell) => latitude.general(machine, ty, restriction),
                    _ if latitude.takes_structures && machine.signature().is_pure(restriction) => restriction,
                    _ => continue,
                };
                let has_term = general == TypeId::ATOM && !machine.follow(node.slot(0)).cell.is_var();
                values.push(AtomicValue { feature, general, is_relaxable: has_term || general != cell.ty() });
                roots.push(node);
                if let Some(flag) = has_path.get_mut(node.index() - root.index()) {
                    *flag = true;
                }
            }
            for (index, &cell) in image.cells.iter().enumerate() {
                if !has_path[index] && is_featureless(machine, cell) {
                    values.push(AtomicValue { feature: None, general: cell.ty(), is_relaxable: false });
                    roots.push(root.plus(index as u32));
                }
            }
            Self { image: machine.capture(&roots), values }
        })
    }

    /// The indices of the values that can be given up.
    pub(super) fn relaxable(&self) -> Vec<usize> {
        (0..self.values.len()).filter(|&index| self.values[index].is_relaxable).collect()
    }

    /// Its image without some values. What shares or watches them still does.
    pub(super) fn without(&self, machine: &mut Machine, given_up: &[usize]) -> Image {
        machine.tentatively(|machine| {
            let start = machine.load(&self.image);
            for &index in given_up {
                let general = machine.build([Cell::leaf(self.values[index].general)]);
                machine.identify(general, value_at(start, index));
            }
            let roots: Vec<Ref> = (0..=self.values.len() as u32).map(|index| start.plus(index)).collect();
            machine.capture(&roots)
        })
    }
}

/// Whether two nodes do not unify.
pub(super) fn disagree(machine: &mut Machine, a: Ref, b: Ref) -> bool {
    machine.tentatively(|machine| machine.unify(a, b).is_none())
}

/// Puts values back into the specimen at `relaxed` from its unchanged copy at `original`, and gives those that do not fit.
pub(super) fn lost(machine: &mut Machine, relaxed: Ref, original: Ref, given_up: &[usize]) -> Vec<usize> {
    let is_lost = |&index: &usize| machine.unify(value_at(relaxed, index), value_at(original, index)).is_none();
    given_up.iter().copied().filter(is_lost).collect()
}
