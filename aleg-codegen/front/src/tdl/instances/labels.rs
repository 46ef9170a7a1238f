//! The instances that name the nodes of trees: those of `label`, and those of `meta` for gaps.

use crate::tdl::gather::{Definitions, Status};
use crate::tdl::settings::{Setting, SettingValue, TdlSettings};
use crate::tdl::types::Drafter;
use crate::tdl::unit::TdlUnit;
use ale_api::grammar::{NodeLabel, NodeLabels};
use ale_core::machine::Machine;
use ale_core::signature::{FeatureId, Signature};
use ale_core::store::{Cell, Cells, Ref, TypeId, Value};
use ale_forest::{Stroke, path_value};
use ale_syntax::{Code, Name, Span};

/// Where the ERG and the Matrix have a gap. They say so only in the LKB's Lisp.
const USUAL_GAP_PATHS: [&str; 2] = ["synsem nonloc slash list first", "synsem non-local slash list first"];

/// The instances of one type, and where they have their text.
struct LabelKind {
    ty: TypeId,
    text: Vec<FeatureId>,
    suffix: Vec<FeatureId>,
    /// The part that a node is compared with.
    part: Vec<FeatureId>,
}

fn string_at(machine: &mut Machine, root: Ref, path: &[FeatureId]) -> Option<Name> {
    let node = path_value(machine, root, path)?;
    let Value::Structure(TypeId::ATOM, string) = machine.value(node) else { return None };
    let Value::Atom(text) = machine.value(string.slot(0)) else { return None };
    Some(machine.tables().atoms.name(text).into())
}

impl LabelKind {
    /// What an instance says of a node: its values, without the type and the features that make it a label.
    fn pattern(&self, machine: &mut Machine, instance: Ref) -> Option<Ref> {
        if !self.part.is_empty() {
            return path_value(machine, instance, &self.part);
        }
        let signature = machine.tables().signature.clone();
        let pattern = machine.build([Cell::BOT]);
        for &(feature, _) in &signature[machine.type_of(instance)].features {
            let info = &signature[feature];
            let is_text = [&self.text, &self.suffix].iter().any(|path| path.first() == Some(&feature));
            if !is_text && !signature.subsumes(self.ty, info.introducer) {
                let value = path_value(machine, instance, &[feature])?;
                let place = machine.open(pattern, info.introducer)?.slot(info.slot);
                machine.unify(place, value)?;
            }
        }
        Some(pattern)
    }

    /// The instances, in the order of the source.
    fn labels(&self, unit: &mut TdlUnit, definitions: &Definitions, drafter: &mut Drafter) -> Vec<NodeLabel> {
        let mut labels = Vec::new();
        for defined in definitions.with_status(Status::Other) {
            // The Matrix gives every grammar the same labels, so one with a name that this grammar lacks is no mistake.
            let Some(sketch) = drafter.sketch(defined, None) else { continue };
            let is_of_kind =
                |stroke: &Stroke| matches!(*stroke, Stroke::Type(ty) if drafter.signature().subsumes(self.ty, ty));
            if !sketch.strokes.iter().any(is_of_kind) {
                continue;
            }
            let instance = match drafter.instance(&sketch) {
                Ok(instance) => instance,
                Err(obstacle) => {
                    unit.diagnostics.push(obstacle.diagnostic(Code::IdleSetting, "label", defined));
                    continue;
                }
            };
            let machine = &mut drafter.machine;
            let text = string_at(machine, instance, &self.text).unwrap_or_else(|| defined.name().clone());
            let suffix = string_at(machine, instance, &self.suffix).unwrap_or_default();
            let pattern = self.pattern(machine, instance).and_then(|pattern| drafter.image(pattern).ok());
            labels.extend(pattern.map(|pattern| NodeLabel { text, suffix, pattern }));
        }
        labels
    }
}

/// The path to the first feature that a type introduces.
fn own_feature(signature: &Signature, ty: TypeId) -> Vec<FeatureId> {
    let features = signature[ty].features.iter().map(|&(feature, _)| feature);
    features.filter(|&feature| signature[feature].introducer == ty).take(1).collect()
}

pub(super) fn build(
    unit: &mut TdlUnit,
    settings: &TdlSettings,
    definitions: &Definitions,
    drafter: &mut Drafter,
) -> NodeLabels {
    let signature = drafter.signature().clone();
    let Some(ty) = settings.ty(Setting::NodeLabelType, &signature) else { return NodeLabels::default() };
    let given = |setting| settings.path(setting, &signature).filter(|path| !path.is_empty());
    let path = |setting| given(setting).unwrap_or_default();
    let text = given(Setting::NodeLabelNamePath).unwrap_or_else(|| own_feature(&signature, ty));
    let plain = LabelKind { ty, text, suffix: Vec::new(), part: path(Setting::NodeLabelPartPath) };
    let usual = |text: &str| SettingValue { text: text.into(), span: Span::default() }.path(&signature).ok();
    let gap_in_node = given(Setting::GapInNodePath).or_else(|| USUAL_GAP_PATHS.into_iter().find_map(usual));
    let for_gaps = settings.ty(Setting::GapLabelType, &signature).filter(|_| gap_in_node.is_some()).map(|ty| {
        let (text, suffix) = (path(Setting::GapPrefixPath), path(Setting::GapSuffixPath));
        LabelKind { ty, text, suffix, part: plain.part.clone() }.labels(unit, definitions, drafter)
    });
    NodeLabels {
        plain: plain.labels(unit, definitions, drafter),
        for_gaps: for_gaps.unwrap_or_default(),
        gap_in_node: gap_in_node.unwrap_or_default(),
        gap_in_label: path(Setting::GapInLabelPath),
    }
}
