//! A hierarchy with its constraints, laid out for the machine.

mod hierarchy;
mod template;

pub use hierarchy::{FeatureId, FeatureInfo, Hierarchy, TypeInfo};
pub use template::Template;

use crate::data::{Codec, Names, Numbers};
use crate::store::{Cell, Label, TypeId};
use std::ops::Range;
use std::sync::OnceLock;

/// What the machine needs to make a node of one type.
#[derive(Clone, Debug, Default)]
pub(crate) struct Shape {
    /// Its first cell when expanded.
    pub(crate) header: Cell,
    /// Whether no constraint applies anywhere in its most general satisfier, which may then stay one cell.
    pub(crate) pure: bool,
    pub(crate) extensional: bool,
    /// A supertype, or itself, that stands for all with the same features and restrictions.
    pub(crate) layout: usize,
    /// Where its fresh slots start in [`Signature::fresh`].
    pub(crate) fresh: usize,
    /// Its constraints, inherited ones included, in [`Signature::inherited`].
    pub(crate) constraints: Range<usize>,
}

/// A grammar's types, features and type constraints.
#[derive(Debug)]
pub struct Signature {
    hierarchy: Hierarchy,
    constraints: Vec<(TypeId, Label)>,
    pub(crate) shapes: Vec<Shape>,
    /// Each slot's first content: the restriction if that is pure, else `bot`, to which the restriction is then added.
    pub(crate) fresh: Vec<Cell>,
    pub(crate) inherited: Vec<(TypeId, Label)>,
    /// Whether unification can wake a constraint, which makes the order in which it visits features observable.
    pub(crate) unification_wakes: bool,
    /// For each type, or for none.
    pub(crate) templates: Vec<OnceLock<Numbers>>,
    type_names: OnceLock<Names>,
    feature_names: OnceLock<Names>,
}

impl std::ops::Deref for Signature {
    type Target = Hierarchy;

    #[inline]
    fn deref(&self) -> &Hierarchy {
        &self.hierarchy
    }
}

impl Codec for Signature {
    fn encode(&self, out: &mut Vec<u8>) {
        self.hierarchy.encode(out);
        self.constraints.encode(out);
    }

    fn decode(input: &mut &[u8]) -> Option<Self> {
        Some(Self::new(Codec::decode(input)?, Codec::decode(input)?))
    }
}

/// For each type, whether its most general satisfier is free of constraints.
fn purity(hierarchy: &Hierarchy, constraints: &[Vec<(TypeId, Label)>]) -> Vec<bool> {
    let mut pure: Vec<bool> = constraints.iter().map(Vec::is_empty).collect();
    let mut pending: Vec<TypeId> = hierarchy.type_ids().filter(|ty| !pure[ty.index()]).collect();
    if pending.is_empty() {
        return pure;
    }
    let mut holders = vec![Vec::new(); pure.len()];
    for ty in hierarchy.type_ids().filter(|&ty| ty != TypeId::ATOM) {
        for (_, value) in &hierarchy[ty].features {
            holders[value.index()].push(ty);
        }
    }
    while let Some(ty) = pending.pop() {
        for &holder in &holders[ty.index()] {
            if std::mem::take(&mut pure[holder.index()]) {
                pending.push(holder);
            }
        }
    }
    pure
}

impl Signature {
    /// `constraints` gives a unary predicate for each, in the order in which they are enforced on one node.
    pub fn new(hierarchy: Hierarchy, constraints: Vec<(TypeId, Label)>) -> Self {
        let mut by_type = vec![Vec::new(); hierarchy.types.len()];
        for &(owner, predicate) in &constraints {
            for ty in hierarchy.descendants(owner) {
                by_type[ty.index()].push((owner, predicate));
            }
        }
        let pure = purity(&hierarchy, &by_type);
        let mut shapes: Vec<Shape> = Vec::with_capacity(pure.len());
        let (mut fresh, mut inherited) = (Vec::new(), Vec::new());
        for (ty, info) in hierarchy.type_ids().zip(&hierarchy.types) {
            let (first_slot, first_constraint) = (fresh.len(), inherited.len());
            fresh.resize(first_slot + info.width as usize, Cell::HOLE);
            for &(feature, value) in &info.features {
                let lazy = pure.get(value.index()) != Some(&false);
                fresh[first_slot + hierarchy[feature].slot as usize] = if lazy { Cell::leaf(value) } else { Cell::BOT };
            }
            inherited.append(&mut by_type[ty.index()]);
            let alike = info.parents.iter().find(|&&parent| hierarchy[parent].features == info.features);
            shapes.push(Shape {
                layout: alike.map_or(ty.index(), |parent| shapes[parent.index()].layout),
                header: Cell::node(ty, info.width),
                pure: pure[ty.index()],
                extensional: info.extensional,
                fresh: first_slot,
                constraints: first_constraint..inherited.len(),
            });
        }
        let unification_wakes = hierarchy.types.iter().zip(&pure).any(|(info, pure)| !pure && info.parents.len() > 1);
        let (templates, type_names, feature_names) = Default::default();
        Self {
            hierarchy,
            constraints,
            shapes,
            fresh,
            inherited,
            unification_wakes,
            templates,
            type_names,
            feature_names,
        }
    }

    /// The constraints as declared, each with its predicate.
    pub fn constraints(&self) -> &[(TypeId, Label)] {
        &self.constraints
    }

    /// The constraints that apply to `ty`, inherited ones included.
    pub fn constraints_on(&self, ty: TypeId) -> &[(TypeId, Label)] {
        &self.inherited[self.shapes[ty.index()].constraints.clone()]
    }

    /// Whether no constraint applies anywhere in the most general satisfier of `ty`.
    #[inline]
    pub fn is_pure(&self, ty: TypeId) -> bool {
        self.shapes.get(ty.index()).is_none_or(|shape| shape.pure)
    }

    /// Whether unifying two structures can wake a type constraint.
    pub fn unification_wakes(&self) -> bool {
        self.unification_wakes
    }

    /// The type with this name. The most general one can always be called `bot`.
    pub fn type_named(&self, name: &str) -> Option<TypeId> {
        let named = self.type_ids().filter(|&ty| ty != TypeId::ATOM).map(|ty| &*self[ty].name);
        let number = self.type_names.get_or_init(|| Names::new(&named.collect::<Vec<_>>())).find(name);
        number.map(|n| TypeId(n + u32::from(n >= TypeId::ATOM.0))).or((name == "bot").then_some(TypeId::BOT))
    }

    /// The feature with this name.
    pub fn feature_named(&self, name: &str) -> Option<FeatureId> {
        let named = self.features[1..].iter().map(|feature| &*feature.name);
        self.feature_names.get_or_init(|| Names::new(&named.collect::<Vec<_>>())).find(name).map(|n| FeatureId(n + 1))
    }
}
