//! The instances of a TDL grammar, and the settings that bear on parsing.

mod affixes;
mod entries;
mod labels;
mod predicates;
mod rules;

use super::gather::{Defined, Definitions, Status};
use super::read::{FIRST, Gesture, REST};
use super::settings::{Setting, SettingValue, TdlSettings};
use super::types::{Drafter, Sketch};
use super::unit::TdlUnit;
use crate::common::check_paths::choose_for_book;
use ale_api::Grammar;
use ale_api::grammar::Archive;
use ale_core::data::Opaque;
use ale_core::machine::Machine;
use ale_core::signature::Signature;
use ale_core::store::{Cell, Image, Ref};
use ale_core::tables::{Lexicon, SemanticKeys, Tables};
use ale_forest::{Dependency, Rulebook, Stroke, flat_types, path_value};
use ale_syntax::{Code, Diagnostic, Span};
use entries::DraftedLexicon;
use std::sync::Arc;

/// The elements that a list is known to have.
fn elements(machine: &mut Machine, mut list: Ref) -> Vec<Ref> {
    let [Some(first), Some(rest)] = [FIRST, REST].map(|name| machine.signature().feature_named(name)) else {
        return Vec::new();
    };
    let mut elements = Vec::new();
    while let (Some(element), Some(others)) = (path_value(machine, list, &[first]), path_value(machine, list, &[rest]))
    {
        elements.push(element);
        list = others;
    }
    elements
}

/// The instance that a setting names.
fn named<'d>(definitions: &'d Definitions, value: &SettingValue) -> Option<&'d Defined> {
    definitions.find(Status::Other, &value.name()).or_else(|| definitions.find(Status::Type, &value.name()))
}

/// A start symbol, and what it was made from.
struct StartSymbol<'d> {
    defined: &'d Defined,
    sketch: Sketch,
    image: Image,
}

/// The start symbols: those of the settings, or else the instance `root`.
fn start_symbols<'d>(
    unit: &mut TdlUnit,
    settings: &TdlSettings,
    definitions: &'d Definitions,
    drafter: &mut Drafter,
) -> Vec<StartSymbol<'d>> {
    let mut names = settings.values(Setting::Roots);
    if names.is_empty() && definitions.find(Status::Other, "root").is_some() {
        names.push(SettingValue { text: "root".into(), span: Span::default() });
    } else if names.is_empty() {
        let warning = Diagnostic::new(
            Code::IdleSetting,
            Span::default(),
            "there is no start symbol, so any phrase is a sentence",
        );
        let setting = settings.convention.name_of(Setting::Roots);
        unit.diagnostics
            .push(warning.help(format!("define an instance `root`, or name some in the setting `{setting}`")));
    }
    let mut symbols = Vec::new();
    for name in names {
        let Some(defined) = named(definitions, &name) else {
            let error = Diagnostic::new(
                Code::IllFormedSetting,
                name.span,
                format!("the start symbol `{}` is not defined", name.text),
            );
            unit.report_unknown(error, &name.name(), definitions.with_status(Status::Other).map(|it| &**it.name()));
            continue;
        };
        let own_type = drafter.signature().type_named(defined.name()).filter(|_| defined.status == Status::Type);
        let as_type = own_type.map(|ty| Sketch { strokes: vec![Stroke::Type(ty)], spans: vec![defined.span()] });
        let Some(sketch) = as_type.or_else(|| drafter.sketch(defined, Some(unit))) else { continue };
        match drafter.instance(&sketch).and_then(|root| drafter.image(root)) {
            Ok(image) => symbols.push(StartSymbol { defined, sketch, image }),
            Err(obstacle) => {
                unit.diagnostics.push(obstacle.diagnostic(Code::UnsatisfiableType, "start symbol", defined))
            }
        }
    }
    symbols
}

fn dependencies(unit: &mut TdlUnit, settings: &TdlSettings, signature: &Signature) -> Vec<Dependency> {
    settings.report_paths(unit, Setting::Dependencies, signature, Code::IdleSetting, ", so that pair is ignored");
    let values = settings.values(Setting::Dependencies);
    let (pairs, odd) = values.as_chunks::<2>();
    for value in odd {
        unit.report(
            Code::IllFormedSetting,
            value.span,
            "chart dependencies are pairs of paths, and this has no partner",
        );
    }
    let mut dependencies = Vec::new();
    for pair in pairs {
        if let [Ok(needs), Ok(provides)] = pair.each_ref().map(|value| value.path(signature)) {
            if !settings.is_on(Setting::DependenciesAreOneWay) {
                dependencies.push(Dependency { needs: provides.clone(), provides: needs.clone() });
            }
            dependencies.push(Dependency { needs, provides });
        }
    }
    dependencies
}

/// The quick check of PET's notation: an instance in which each path, after its first feature, leads to its rank.
fn trained_check_paths(settings: &TdlSettings, definitions: &Definitions, signature: &Signature) -> Vec<Vec<u32>> {
    let defined = settings.first(Setting::CheckInstance).and_then(|value| named(definitions, &value));
    let mut path = Vec::new();
    let mut ranked: Vec<(usize, Vec<u32>)> = Vec::new();
    for (gesture, _) in defined.into_iter().flat_map(|defined| &defined.parts).flat_map(|part| &part.body) {
        match gesture {
            Gesture::Enter(name) => path.push(signature.feature_named(name).map(|feature| signature[feature].slot)),
            Gesture::Leave => _ = path.pop(),
            Gesture::Text(rank) => ranked.extend(rank.parse().ok().zip(path.iter().skip(1).copied().collect())),
            _ => {}
        }
    }
    ranked.sort();
    ranked.into_iter().map(|(_, path)| path).collect()
}

/// The tables with the rules and the lexicon.
pub(super) fn build(
    unit: &mut TdlUnit,
    settings: &TdlSettings,
    definitions: &Definitions,
    drafter: &mut Drafter,
) -> Tables {
    let signature = drafter.signature().clone();
    let mut rules = rules::build(unit, settings, definitions, drafter);
    let morphology = affixes::build(unit, settings, definitions, &mut rules);
    let DraftedLexicon { entries, unsatisfiable } = entries::build(unit, settings, definitions, drafter);
    let (mut program, compiled) = predicates::build(&rules, &signature, settings);
    let symbols = start_symbols(unit, settings, definitions, drafter);
    let anything = symbols.is_empty().then(|| Image { cells: vec![Cell::BOT] });
    let deleted = settings.features(Setting::DeletedDaughters, &signature);
    let mut book = Rulebook {
        rules: rules.into_iter().map(|rule| rule.structure).collect(),
        root_check: symbols.first().map(|first| predicates::add_root_check(&mut program, first.defined, &first.sketch)),
        roots: symbols.into_iter().map(|symbol| symbol.image).chain(anything).collect(),
        morphology,
        longest_entry: entries.iter().map(|(words, _)| words.split(' ').count()).max().unwrap_or(1),
        dependencies: dependencies(unit, settings, &signature),
        dependencies_come_first: settings.is_on(Setting::DependenciesComeFirst),
        restrictor: settings.features(Setting::Restrictor, &signature),
        flat_types: flat_types(&signature, &deleted),
        deleted,
        check_paths: trained_check_paths(settings, definitions, &signature),
    };
    let labels = labels::build(unit, settings, definitions, drafter);
    let mut tables = Tables {
        lexicon: Arc::new(Lexicon::new(&entries, &SemanticKeys::default())),
        rules: compiled,
        archive: Opaque::new(Archive { sources: unit.sources.clone(), unsatisfiable, labels, ..Archive::default() }),
        captions: Opaque::new(program.captions()),
        program: Opaque::new(program),
        ..(**drafter.machine.tables()).clone()
    };
    if book.check_paths.is_empty() {
        book.check_paths = choose_for_book(&mut Grammar::new(tables.clone()).machine(), &book, &[]);
    }
    tables.rulebook = Opaque::new(Some(book));
    tables
}
