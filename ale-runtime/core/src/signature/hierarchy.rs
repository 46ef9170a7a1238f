//! The tables of a signature: types, their order, and their features.

use crate::codec;
use crate::data::{Name, Span};
use crate::store::TypeId;

/// A feature's number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FeatureId(pub u32);
codec!(struct FeatureId { 0 });

impl FeatureId {
    /// The nameless feature, in slot 0, that holds an `a_` atom's term. Its restriction is [`TypeId::VAR`].
    pub const TERM: Self = Self(0);

    /// The number, for indexing.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// What the signature says of one type.
#[derive(Clone, Debug)]
pub struct TypeInfo {
    /// The name; `a_` for [`TypeId::ATOM`].
    pub name: Name,
    /// The immediate supertypes.
    pub parents: Vec<TypeId>,
    /// The immediate subtypes, as declared.
    pub children: Vec<TypeId>,
    /// The type and all its subtypes, as sorted, disjoint, inclusive ranges of numbers.
    pub descendants: Vec<(u32, u32)>,
    /// The appropriate features and their value restrictions, in alphabetical order.
    pub features: Vec<(FeatureId, TypeId)>,
    /// One more than the highest slot of those features.
    pub width: u32,
    /// Whether equal structures of this type are identical.
    pub extensional: bool,
    /// Where the type is declared.
    pub span: Span,
}
codec!(struct TypeInfo { name, parents, children, descendants, features, width, extensional, span });

/// What the signature says of one feature.
#[derive(Clone, Debug)]
pub struct FeatureInfo {
    /// The name.
    pub name: Name,
    /// The most general type that has it.
    pub introducer: TypeId,
    /// Its position in a node, the same for every type. Features of one type never share a slot.
    pub slot: u32,
    /// Where the feature is introduced.
    pub span: Span,
}
codec!(struct FeatureInfo { name, introducer, slot, span });

/// A checked signature: bounded complete, with unique introducers and no appropriateness cycle.
#[derive(Clone, Debug)]
pub struct Hierarchy {
    /// The types, by number.
    pub types: Vec<TypeInfo>,
    /// The features, by number.
    pub features: Vec<FeatureInfo>,
    /// The most specific type that subsumes the atoms. They are among the descendants of `bot` alone.
    pub above_atoms: TypeId,
}
codec!(struct Hierarchy { types, features, above_atoms });

impl Default for Hierarchy {
    /// The signature with only `bot` and the atoms.
    fn default() -> Self {
        let span = Span::default();
        let bot = TypeInfo {
            name: "bot".into(),
            parents: vec![],
            children: vec![TypeId::ATOM],
            descendants: vec![(0, 1)],
            features: vec![],
            width: 0,
            extensional: false,
            span,
        };
        let atom = TypeInfo {
            name: "a_".into(),
            parents: vec![TypeId::BOT],
            children: vec![],
            descendants: vec![(1, 1)],
            features: vec![(FeatureId::TERM, TypeId::VAR)],
            width: 1,
            extensional: true,
            span,
        };
        let term = FeatureInfo { name: "".into(), introducer: TypeId::ATOM, slot: 0, span };
        Self { types: vec![bot, atom], features: vec![term], above_atoms: TypeId::BOT }
    }
}

impl std::ops::Index<TypeId> for Hierarchy {
    type Output = TypeInfo;

    #[inline]
    fn index(&self, ty: TypeId) -> &TypeInfo {
        &self.types[ty.index()]
    }
}

impl std::ops::Index<FeatureId> for Hierarchy {
    type Output = FeatureInfo;

    #[inline]
    fn index(&self, feature: FeatureId) -> &FeatureInfo {
        &self.features[feature.index()]
    }
}

impl Hierarchy {
    /// Every type's number, general types first.
    pub fn type_ids(&self) -> impl DoubleEndedIterator<Item = TypeId> + use<> {
        (0..self.types.len() as u32).map(TypeId)
    }

    /// `ty` and all its subtypes, general types first.
    pub fn descendants(&self, ty: TypeId) -> impl Iterator<Item = TypeId> {
        self[ty].descendants.iter().flat_map(|&(first, last)| first..=last).map(TypeId)
    }

    /// Whether `specific` is `general` or one of its subtypes.
    pub fn subsumes(&self, general: TypeId, specific: TypeId) -> bool {
        let specific = if specific == TypeId::ATOM && general != specific { self.above_atoms } else { specific };
        let ranges = &self[general].descendants;
        let index = ranges.partition_point(|&(_, last)| last < specific.0);
        ranges.get(index).is_some_and(|&(first, _)| first <= specific.0)
    }

    /// The most general common subtype, which is the common subtype with the lowest number.
    pub fn join(&self, a: TypeId, b: TypeId) -> Option<TypeId> {
        if a == TypeId::ATOM || b == TypeId::ATOM {
            return (self.subsumes(a, TypeId::ATOM) && self.subsumes(b, TypeId::ATOM)).then_some(TypeId::ATOM);
        }
        let (mut left, mut right) = (&self[a].descendants[..], &self[b].descendants[..]);
        loop {
            let &(left_first, left_last) = left.first()?;
            let &(right_first, right_last) = right.first()?;
            if left_last < right_first {
                left = &left[1..];
            } else if right_last < left_first {
                right = &right[1..];
            } else {
                return Some(TypeId(left_first.max(right_first)));
            }
        }
    }

    /// The value restriction of `feature` at `ty`, if it is appropriate there.
    pub fn restriction(&self, ty: TypeId, feature: FeatureId) -> Option<TypeId> {
        self[ty].features.iter().find(|&&(own, _)| own == feature).map(|&(_, value)| value)
    }
}
