//! Rules and lexical rules, as a mother and daughters that share their nodes.

use super::elements;
use crate::tdl::gather::{Defined, Definitions, Status};
use crate::tdl::settings::{Setting, SettingValue, TdlSettings};
use crate::tdl::types::{Drafter, Sketch};
use crate::tdl::unit::TdlUnit;
use ale_core::machine::Machine;
use ale_core::store::{Cell, MAX_WIDTH, Ref, TypeId};
use ale_forest::{RuleKind, StructureRule, path_value, without_features};
use ale_syntax::{Code, Diagnostic};

/// A rule, and what it was made from.
pub(super) struct DraftedRule<'d> {
    pub defined: &'d Defined,
    pub sketch: Sketch,
    pub structure: StructureRule,
}

/// The position of the daughter that is marked as the key, or else of the first.
fn marked_key(machine: &mut Machine, settings: &TdlSettings, daughters: &[Ref]) -> usize {
    let (path, marked) =
        (settings.path(Setting::KeyPath, machine.signature()), settings.ty(Setting::KeyType, machine.signature()));
    let Some((path, marked)) = path.zip(marked) else { return 0 };
    let is_marked = |&daughter: &Ref| {
        machine.tentatively(|machine| {
            path_value(machine, daughter, &path).map(|value| machine.type_of(value)) == Some(marked)
        })
    };
    daughters.iter().position(is_marked).unwrap_or(0)
}

fn structure(
    settings: &TdlSettings,
    defined: &Defined,
    sketch: &Sketch,
    drafter: &mut Drafter,
) -> Result<StructureRule, Diagnostic> {
    let unsatisfiable =
        |obstacle: crate::tdl::types::Obstacle| obstacle.diagnostic(Code::UnsatisfiableRule, "rule", defined);
    let whole = drafter.instance(sketch).and_then(|root| drafter.image(root).map(|_| root)).map_err(unsatisfiable)?;
    let machine = &mut drafter.machine;
    let path = settings.path(Setting::DaughtersPath, machine.signature()).filter(|path| !path.is_empty());
    let daughters =
        path.and_then(|path| path_value(machine, whole, &path)).map(|list| elements(machine, list)).unwrap_or_default();
    let has_affixes = defined.parts.iter().any(|part| !part.affixes.is_empty());
    let (kind, most) = match defined.status {
        _ if has_affixes => (RuleKind::Affixing, 1),
        Status::LexicalRule => (RuleKind::Lexical, 1),
        _ => (RuleKind::Phrasal, MAX_WIDTH - 1),
    };
    let name = defined.name();
    if daughters.is_empty() {
        let error = Diagnostic::new(Code::NoDaughters, defined.span(), format!("the rule `{name}` has no daughters"));
        return Err(error.help("list them under `ARGS`, as in `[ ARGS < sign, sign > ]`"));
    } else if daughters.len() > most {
        let message =
            format!("the rule `{name}` has {} daughters, and one of its kind can have {most}", daughters.len());
        return Err(Diagnostic::new(Code::TooManyDaughters, defined.span(), message));
    }
    let key = marked_key(machine, settings, &daughters);
    let mother = without_features(machine, whole, &settings.features(Setting::DeletedDaughters, machine.signature()));
    let mut record = vec![Cell::node(TypeId::BOT, daughters.len() as u32 + 1), mother.cell()];
    record.extend(daughters.iter().map(|&daughter| machine.link(daughter)));
    let record = machine.build_all(record.into_iter());
    Ok(StructureRule { kind, image: drafter.image(record).map_err(unsatisfiable)?, key })
}

/// The rule that a setting names.
fn named<'r>(unit: &mut TdlUnit, rules: &'r mut [DraftedRule], value: &SettingValue) -> Option<&'r mut StructureRule> {
    let name = value.name();
    let position = rules.iter().position(|rule| **rule.defined.name() == name);
    if position.is_none() && !unit.has_errors() {
        let warning =
            Diagnostic::new(Code::IdleSetting, value.span, format!("there is no rule `{name}`, so this is ignored"));
        unit.report_unknown(warning, &name, rules.iter().map(|rule| &**rule.defined.name()));
    }
    Some(&mut rules[position?].structure)
}

/// The rules that can be built: those for phrases, and then the lexical ones.
pub(super) fn build<'d>(
    unit: &mut TdlUnit,
    settings: &TdlSettings,
    definitions: &'d Definitions,
    drafter: &mut Drafter,
) -> Vec<DraftedRule<'d>> {
    let mut rules = Vec::new();
    for defined in definitions.with_status(Status::Rule).chain(definitions.with_status(Status::LexicalRule)) {
        let Some(sketch) = drafter.sketch(defined, None) else { continue };
        match structure(settings, defined, &sketch, drafter) {
            Ok(structure) => rules.push(DraftedRule { defined, sketch, structure }),
            Err(error) => unit.diagnostics.push(error),
        }
    }
    for value in settings.values(Setting::SpanningRules) {
        if let Some(rule) = named(unit, &mut rules, &value).filter(|rule| rule.kind == RuleKind::Phrasal) {
            rule.kind = RuleKind::Spanning;
        }
    }
    for [name, position] in settings.values(Setting::KeyPositions).as_chunks::<2>().0 {
        let Some(rule) = named(unit, &mut rules, name) else { continue };
        match position.text.parse::<usize>() {
            Ok(position) if (1..=rule.arity()).contains(&position) => rule.key = position - 1,
            _ => unit.report(
                Code::IllFormedSetting,
                position.span,
                format!("expected a number from 1 to {}", rule.arity()),
            ),
        }
    }
    rules
}
