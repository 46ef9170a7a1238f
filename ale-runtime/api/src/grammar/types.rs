//! A grammar's types and features, at run time.

use super::Grammar;
use crate::interface::Interface;
use ale_core::signature::{FeatureId, Hierarchy};
use ale_core::store::TypeId;
use ale_syntax::Dialect;
use std::fmt;
use std::hash::{Hash, Hasher};

/// A type of a grammar's signature. It displays as its name. Types of different grammars are unrelated.
///
/// ```
/// let text = "bot sub [nominal, verbal, case]. nominal sub [gerund] intro [case:case]. verbal sub [gerund].";
/// let grammar = aleg_codegen::Builder::new().source("types.pl", text).load()?;
/// let (nominal, verbal) = (grammar.type_named("nominal").unwrap(), grammar.type_named("verbal").unwrap());
/// let gerund = nominal.join(verbal).unwrap();
/// assert_eq!(gerund.name(), "gerund");
/// assert!(gerund.is_maximal() && verbal.subsumes(gerund));
/// let (feature, restriction) = gerund.features().next().unwrap();
/// assert_eq!((feature.introducer(), restriction.name()), (nominal, "case"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
pub struct Type<'a> {
    hierarchy: &'a Hierarchy,
    id: TypeId,
}

/// A feature of a grammar's signature. It displays as its name.
#[derive(Clone, Copy)]
pub struct Feature<'a> {
    hierarchy: &'a Hierarchy,
    id: FeatureId,
}

impl Grammar {
    /// Every type, each after its supertypes. The first is `bot`, and the second is `a_`, which stands for all atoms.
    pub fn types(&self) -> impl Iterator<Item = Type<'_>> {
        let hierarchy = &self.tables().signature;
        hierarchy.type_ids().map(|id| Type { hierarchy, id })
    }

    /// The type with this name.
    pub fn type_named(&self, name: &str) -> Option<Type<'_>> {
        let hierarchy = &self.tables().signature;
        let id = hierarchy.type_named(name).or((name == "a_").then_some(TypeId::ATOM))?;
        Some(Type { hierarchy, id })
    }

    /// Every feature.
    pub fn features(&self) -> impl Iterator<Item = Feature<'_>> {
        let hierarchy = &self.tables().signature;
        (1..hierarchy.features.len() as u32).map(|number| Feature { hierarchy, id: FeatureId(number) })
    }

    /// The feature with this name.
    pub fn feature_named(&self, name: &str) -> Option<Feature<'_>> {
        let hierarchy = &self.tables().signature;
        hierarchy.feature_named(name).map(|id| Feature { hierarchy, id })
    }

    /// The features for a list's first element and for its rest, if the grammar has them.
    #[doc(hidden)]
    pub fn list_features(&self) -> Option<[FeatureId; 2]> {
        let names = if self.dialect() == Dialect::Tdl { ["first", "rest"] } else { ["hd", "tl"] };
        let [first, rest] = names.map(|name| self.tables().signature.feature_named(name));
        Some([first?, rest?])
    }

    /// The type of the empty list, if the grammar has one.
    #[doc(hidden)]
    pub fn empty_list(&self) -> Option<TypeId> {
        Interface::of(self.tables()).map_or_else(|| self.tables().signature.type_named("e_list"), |it| it.empty_list)
    }
}

impl<'a> Type<'a> {
    pub(crate) fn new(grammar: &'a Grammar, id: TypeId) -> Self {
        Self { hierarchy: &grammar.tables().signature, id }
    }

    /// Its name.
    pub fn name(self) -> &'a str {
        &self.hierarchy[self.id].name
    }

    /// Its immediate subtypes, as declared.
    pub fn subtypes(self) -> impl ExactSizeIterator<Item = Type<'a>> {
        self.hierarchy[self.id].children.iter().map(move |&id| Self { id, ..self })
    }

    /// Its immediate supertypes.
    pub fn supertypes(self) -> impl ExactSizeIterator<Item = Type<'a>> {
        self.hierarchy[self.id].parents.iter().map(move |&id| Self { id, ..self })
    }

    /// Its appropriate features in alphabetical order, inherited ones included, each with its value restriction here.
    pub fn features(self) -> impl Iterator<Item = (Feature<'a>, Type<'a>)> {
        let named = self.hierarchy[self.id].features.iter().filter(|(feature, _)| *feature != FeatureId::TERM);
        named.map(move |&(feature, id)| (Feature { hierarchy: self.hierarchy, id: feature }, Self { id, ..self }))
    }

    /// The value restriction of a feature here, if it is appropriate.
    pub fn restriction(self, feature: Feature<'_>) -> Option<Type<'a>> {
        self.features().find(|(own, _)| *own == feature).map(|(_, value)| value)
    }

    /// Whether `other` is this type or a subtype of it, at any distance.
    pub fn subsumes(self, other: Type<'_>) -> bool {
        std::ptr::eq(self.hierarchy, other.hierarchy) && self.hierarchy.subsumes(self.id, other.id)
    }

    /// The most general common subtype, if the two types unify.
    pub fn join(self, other: Type<'_>) -> Option<Type<'a>> {
        std::ptr::eq(self.hierarchy, other.hierarchy).then_some(())?;
        self.hierarchy.join(self.id, other.id).map(|id| Self { id, ..self })
    }

    /// Whether it has no subtypes.
    pub fn is_maximal(self) -> bool {
        self.hierarchy[self.id].children.is_empty()
    }

    /// Whether equal structures of this type are one node.
    pub fn is_extensional(self) -> bool {
        self.hierarchy[self.id].extensional
    }
}

impl<'a> Feature<'a> {
    /// Its name.
    pub fn name(self) -> &'a str {
        &self.hierarchy[self.id].name
    }

    /// The most general type that has it.
    pub fn introducer(self) -> Type<'a> {
        Type { hierarchy: self.hierarchy, id: self.hierarchy[self.id].introducer }
    }
}

macro_rules! impl_identity {
    ($($name:ident),*) => {$(
        impl PartialEq for $name<'_> {
            fn eq(&self, other: &Self) -> bool {
                std::ptr::eq(self.hierarchy, other.hierarchy) && self.id == other.id
            }
        }

        impl Eq for $name<'_> {}

        impl Hash for $name<'_> {
            fn hash<H: Hasher>(&self, state: &mut H) {
                self.id.hash(state);
            }
        }

        impl fmt::Debug for $name<'_> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_tuple(stringify!($name)).field(&self.name()).finish()
            }
        }

        impl fmt::Display for $name<'_> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.name())
            }
        }
    )*};
}

impl_identity!(Type, Feature);
