//! What the signature says of a type or a feature, as plain data.

use crate::driver::Analysis;
use ale_core::signature::{FeatureId, Signature, TypeInfo};
use ale_core::store::TypeId;
use ale_syntax::Dialect;
use std::collections::BTreeSet;

/// A type's place in the hierarchy, and its features. The types that aleg adds to a TDL hierarchy are looked through.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TypeFacts {
    /// Its immediate supertypes.
    pub supertypes: Vec<String>,
    /// Its immediate subtypes.
    pub subtypes: Vec<String>,
    /// Its appropriate features, inherited ones included.
    pub features: Vec<FeatureFacts>,
}

/// A feature at one type.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FeatureFacts {
    /// Its name; in TDL, in capitals.
    pub name: String,
    /// Its value restriction.
    pub value: String,
    /// The most general type that has it.
    pub introducer: String,
}

impl Analysis {
    /// What is known of a type, if there is a signature and it has that type.
    pub fn type_facts(&self, name: &str) -> Option<TypeFacts> {
        let signature = self.signature()?;
        let ty = signature.type_named(name)?;
        let features = signature[ty].features.iter().filter_map(|&(feature, _)| self.feature_at(ty, feature));
        let mut above = written_neighbours(signature, ty, |info| &info.parents);
        let mut below = written_neighbours(signature, ty, |info| &info.children);
        // A way through an added type can reach a type that is also reached through a nearer one.
        let is_beneath = |lower: TypeId, upper: TypeId| lower != upper && signature.subsumes(upper, lower);
        let (all_above, all_below) = (above.clone(), below.clone());
        above.retain(|&own| !all_above.iter().any(|&other| is_beneath(other, own)));
        below.retain(|&own| !all_below.iter().any(|&other| is_beneath(own, other)));
        let names = |types: BTreeSet<TypeId>| types.into_iter().map(|ty| signature[ty].name.to_string()).collect();
        Some(TypeFacts { supertypes: names(above), subtypes: names(below), features: features.collect() })
    }

    /// What is known of a feature at the type that introduces it, if there is a signature and it has that feature.
    pub fn feature_facts(&self, name: &str) -> Option<FeatureFacts> {
        let signature = self.signature()?;
        let feature = signature.feature_named(name)?;
        self.feature_at(signature[feature].introducer, feature)
    }

    fn feature_at(&self, ty: TypeId, feature: FeatureId) -> Option<FeatureFacts> {
        let signature = self.signature()?;
        let info = &signature[feature];
        Some(FeatureFacts {
            name: if self.dialect == Dialect::Tdl { info.name.to_uppercase() } else { info.name.to_string() },
            value: signature.types.get(signature.restriction(ty, feature)?.index())?.name.to_string(),
            introducer: signature[info.introducer].name.to_string(),
        })
    }
}

/// The first types that the grammar names on each way from `ty` in one direction.
fn written_neighbours(signature: &Signature, ty: TypeId, next: fn(&TypeInfo) -> &Vec<TypeId>) -> BTreeSet<TypeId> {
    let is_written = |ty: &TypeId| *ty == TypeId::BOT || signature[*ty].span.is_known();
    let (mut seen, mut pending) = (BTreeSet::new(), vec![ty]);
    while let Some(ty) = pending.pop() {
        pending.extend(next(&signature[ty]).iter().filter(|&other| seen.insert(*other) && !is_written(other)));
    }
    seen.retain(is_written);
    seen
}
