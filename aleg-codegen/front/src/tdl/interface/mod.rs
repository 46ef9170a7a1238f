//! How a TDL grammar meets the outside: the splitting of sentences, and the reading of meanings.

mod repp;
mod vpm;

use super::settings::{Convention, Setting, TdlSettings};
use super::unit::TdlUnit;
use crate::common::equivalences;
use crate::load::EQUIVALENCES;
use ale_api::interface::{ConstraintLayout, Interface, MrsLayout, PermutingHole, Splitter, TdlCode};
use ale_core::signature::{FeatureId, Signature};
use ale_syntax::{Code, Span};

/// The settings that say where the parts of an MRS are.
const MRS_PATHS: [Setting; 8] = [
    Setting::SemanticsPath,
    Setting::HookPath,
    Setting::TopHandlePath,
    Setting::IndexPath,
    Setting::RelationsPath,
    Setting::HandleConstraintsPath,
    Setting::PredicatePath,
    Setting::LabelPath,
];

/// Where the meaning is, if the grammar has the features for one.
fn layout(unit: &mut TdlUnit, settings: &TdlSettings, signature: &Signature) -> Option<MrsLayout> {
    for setting in MRS_PATHS.into_iter().filter(|&setting| settings.is_given(setting)) {
        settings.report_paths(unit, setting, signature, Code::IdleSetting, ", so that part of the MRS is missing");
    }
    let vpm = settings.first(Setting::Vpm).and_then(|value| {
        let base = if settings.convention == Convention::Pet { Span::default() } else { value.span };
        unit.open(&unit.locate(&value.text, "vpm", base), value.span)
    });
    let mapping = vpm::build(unit, vpm.as_ref(), signature);
    let path = |setting| settings.path(setting, signature);
    let in_hook = |setting, feature: &str| -> Option<Vec<FeatureId>> {
        let usual = || Some([path(Setting::HookPath)?, vec![signature.feature_named(feature)?]].concat());
        path(setting).filter(|given| !given.is_empty()).or_else(usual)
    };
    let constraints =
        |list, left, right| Some(ConstraintLayout { list: path(list)?, left: path(left)?, right: path(right)? });
    let invents_top = settings.is_on(Setting::InventsTop) && settings.first(Setting::TopHandlePath).is_none();
    Some(MrsLayout {
        path: path(Setting::SemanticsPath)?,
        top: in_hook(Setting::TopHandlePath, "ltop"),
        top_relation: settings.first(Setting::TopRelation).filter(|_| invents_top).map(|value| value.name().into()),
        index: in_hook(Setting::IndexPath, "index"),
        relations: path(Setting::RelationsPath)?,
        predicate: path(Setting::PredicatePath),
        label: path(Setting::LabelPath)?,
        constant_roles: settings.features(Setting::ConstantRoles, signature),
        hidden_roles: settings.features(Setting::HiddenRoles, signature),
        hidden_properties: settings.features(Setting::HiddenProperties, signature),
        handle_constraints: constraints(Setting::HandleConstraintsPath, Setting::HighHandle, Setting::LowHandle),
        individual_constraints: constraints(
            Setting::IndividualConstraintsPath,
            Setting::IndividualLeft,
            Setting::IndividualRight,
        )
        .filter(|_| settings.is_on(Setting::HasIndividualConstraints)),
        mapping,
    })
}

/// What the [`EQUIVALENCES`] beside the first file say, if there are any.
pub(super) fn permuting(unit: &mut TdlUnit) -> Vec<PermutingHole> {
    let path = unit.locate(EQUIVALENCES, "xml", Span::default());
    let file = unit.provider.is_file(&path).then(|| unit.open(&path, Span::default())).flatten();
    file.map(|file| equivalences::read(file.number, &file.text, &mut unit.diagnostics)).unwrap_or_default()
}

pub(super) fn build(unit: &mut TdlUnit, settings: &TdlSettings, signature: &Signature) -> Interface {
    let separators =
        || Splitter::Separators(settings.first(Setting::Separators).map(|value| value.text).unwrap_or_default().into());
    let splitter = repp::build(unit, settings).map_or_else(separators, Splitter::Repp);
    Interface {
        splitter,
        meaning: layout(unit, settings, signature),
        code: Some(TdlCode::LINKED),
        empty_list: settings.ty(Setting::NullType, signature),
    }
}
