//! The types of a TDL grammar.
//!
//! After it the hierarchy is bounded complete, each feature has one introducer and one slot, and each type has a template
//! that is finite and acyclic.

mod complete;
mod constraints;
mod drafter;
pub(super) mod for_trale;
mod hierarchy;
#[cfg(test)]
mod tests;

pub(super) use drafter::{Drafter, Obstacle, Sketch};

use super::gather::{Definitions, Status};
use super::settings::{Setting, TdlSettings};
use super::unit::TdlUnit;
use ale_core::signature::{FeatureId, Hierarchy, Signature};
use ale_core::store::{Cells, Image, Ref, TypeId};
use ale_core::tables::Tables;
use ale_syntax::Code;
use std::sync::Arc;

/// The signature with the value restrictions that the constraints imply. A deleted daughter can be anything.
fn restricted(mut hierarchy: Hierarchy, constraints: &[Image], deleted: &[FeatureId]) -> Signature {
    let Hierarchy { types, features, above_atoms } = &mut hierarchy;
    for (info, constraint) in types.iter_mut().zip(constraints).skip(TypeId::ATOM.index() + 1) {
        for (feature, value) in info.features.iter_mut().filter(|(feature, _)| !deleted.contains(feature)) {
            let ty = constraint.follow(Ref::at(0).slot(features[feature.index()].slot)).cell.ty();
            *value = if ty == TypeId::ATOM { *above_atoms } else { ty };
        }
    }
    let signature = Signature::new(hierarchy, Vec::new()).with_templates();
    for (ty, constraint) in signature.type_ids().zip(constraints).filter(|(ty, _)| *ty != TypeId::ATOM) {
        signature.define_template(ty, constraint);
    }
    signature
}

/// Checks the names in every definition that is used, and gives a drafter for the finished signature.
pub(super) fn build(unit: &mut TdlUnit, settings: &TdlSettings, definitions: &Definitions) -> Option<Drafter> {
    let signature = Arc::new(hierarchy::build(unit, settings, definitions)?);
    let mut drafter = Drafter::new(unit, settings, Tables { signature: signature.clone(), ..Tables::default() });
    if definitions.has_gaps {
        return None;
    }
    for status in [Status::Type, Status::Rule, Status::LexicalRule, Status::Entry] {
        for defined in definitions.with_status(status) {
            drafter.sketch(defined, Some(unit));
        }
    }
    // A type that has lost a supertype, or a feature that is in the wrong place, would make many others fail.
    let is_in_type = |span| {
        definitions
            .with_status(Status::Type)
            .flat_map(|it| &it.parts)
            .any(|part| part.outermost().any(|(_, own)| *own == span))
    };
    let spoils = |code, span| code == Code::SeveralIntroducers || (code == Code::UndefinedType && is_in_type(span));
    if unit.diagnostics.iter().any(|error| spoils(error.code, error.span)) {
        return None;
    }
    let constraints = constraints::build(unit, definitions, &mut drafter)?;
    let deleted = settings.features(Setting::DeletedDaughters, &signature);
    let signature = Arc::new(restricted((**signature).clone(), &constraints, &deleted));
    Some(Drafter::new(unit, settings, Tables { signature, ..(**drafter.machine.tables()).clone() }))
}
