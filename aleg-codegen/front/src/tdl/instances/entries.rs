//! Lexical entries. Each is built once, to check it and to find its spelling, and is kept as its sketch.

use super::elements;
use crate::tdl::gather::{Definitions, Status};
use crate::tdl::read::LIST;
use crate::tdl::settings::{Setting, TdlSettings};
use crate::tdl::types::{Drafter, Obstacle};
use crate::tdl::unit::TdlUnit;
use ale_api::grammar::UnsatisfiableEntry;
use ale_core::machine::Machine;
use ale_core::signature::FeatureId;
use ale_core::store::{Atoms, Cells, Image, Ref, TypeId, Value};
use ale_forest::{Stroke, path_value};
use ale_syntax::{Code, Diagnostic, Name};

fn text(machine: &Machine, node: Ref) -> Option<&str> {
    let node = machine.follow(node);
    let Value::Atom(atom) = (node.cell.ty() == TypeId::ATOM).then(|| machine.value(node.slot(0)))? else { return None };
    Some(machine.tables().atoms.name(atom))
}

/// An entry's words, in lower case with spaces between. They are a string, a list of strings or a difference list.
fn spelling(machine: &mut Machine, root: Ref, path: &[FeatureId]) -> Option<String> {
    let value = path_value(machine, root, path)?;
    let list =
        machine.signature().feature_named(LIST).and_then(|list| path_value(machine, value, &[list])).unwrap_or(value);
    let nodes = if text(machine, value).is_some() { vec![value] } else { elements(machine, list) };
    let words: Option<Vec<&str>> = nodes.into_iter().map(|node| text(machine, node)).collect();
    Some(words?.join(" ").to_lowercase()).filter(|words| !words.is_empty())
}

/// The words that an entry's own strokes give it, for one that cannot be built.
fn written_spelling(strokes: &[Stroke], path: &[FeatureId], atoms: &Atoms) -> String {
    let (mut place, mut words) = (Vec::new(), Vec::new());
    for stroke in strokes {
        match *stroke {
            Stroke::Enter(feature) => place.push(feature),
            Stroke::Leave => _ = place.pop(),
            Stroke::Text(atom) if place.starts_with(path) => words.push(atoms.name(atom)),
            _ => {}
        }
    }
    words.join(" ").to_lowercase()
}

#[derive(Default)]
pub(super) struct DraftedLexicon {
    /// Each usable entry's words and strokes.
    pub entries: Vec<(Name, Image)>,
    pub unsatisfiable: Vec<UnsatisfiableEntry>,
}

pub(super) fn build(
    unit: &mut TdlUnit,
    settings: &TdlSettings,
    definitions: &Definitions,
    drafter: &mut Drafter,
) -> DraftedLexicon {
    let mut lexicon = DraftedLexicon::default();
    let Some(path) = settings.path(Setting::OrthographyPath, drafter.signature()) else {
        if definitions.with_status(Status::Entry).next().is_some() {
            settings.report_paths(unit, Setting::OrthographyPath, drafter.signature(), Code::IllFormedSetting, "");
        }
        return lexicon;
    };
    for defined in definitions.with_status(Status::Entry) {
        let Some(sketch) = drafter.sketch(defined, None) else { continue };
        let built = drafter.instance(&sketch).and_then(|root| drafter.image(root).map(|_| root));
        match built.map(|root| spelling(&mut drafter.machine, root, &path)) {
            Ok(Some(words)) => lexicon
                .entries
                .push((words.into(), Image { cells: sketch.strokes.into_iter().map(Stroke::to_cell).collect() })),
            Ok(None) => {
                let path: Vec<String> =
                    path.iter().map(|&feature| drafter.signature()[feature].name.to_uppercase()).collect();
                let message = format!("the entry `{}` has no spelling, and is left out", defined.name());
                let help = format!("give it a list of strings, as in `[ {} < \"dog\" > ]`", path.join("."));
                unit.diagnostics.push(Diagnostic::new(Code::UnspeltEntry, defined.span(), message).help(help));
            }
            Err(obstacle) => {
                let word = written_spelling(&sketch.strokes, &path, &drafter.machine.tables().atoms).into();
                lexicon.unsatisfiable.push(UnsatisfiableEntry { word, span: defined.span() });
                let has_reached_limit = matches!(obstacle, Obstacle::Limit(_));
                unit.diagnostics.push(obstacle.diagnostic(Code::UnsatisfiableEntry, "entry", defined));
                if has_reached_limit {
                    break;
                }
            }
        }
    }
    lexicon
}
