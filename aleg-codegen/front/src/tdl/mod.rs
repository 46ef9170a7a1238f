//! The dialect TDL: from DELPH-IN's files to a signature with templates, a rulebook and a lexicon of sketches.
//!
//! Each module uses only those above it here.
//!
//! | module | job |
//! |---|---|
//! | `read` | from text to statements |
//! | `unit` | the files that have been read, and the mistakes so far |
//! | `settings` | ACE's and PET's settings, under one set of names |
//! | `gather` | follows includes and environments, and sorts the definitions |
//! | `types` | the completed hierarchy, the features and the constraints |
//! | `instances` | rules, affixes, start symbols and entries |
//! | `interface` | the tokeniser, and where the meaning is |

mod gather;
mod instances;
mod interface;
mod read;
mod settings;
mod types;
mod unit;

pub(crate) use types::for_trale::type_declarations;
pub(crate) use unit::TdlUnit;

use crate::load::Input;
use ale_api::Grammar;
use ale_api::interface::Boundary;
use ale_core::data::Opaque;
use ale_core::tables::{Settings, Tables};
use ale_syntax::{Dialect, Operators};
use settings::Setting;
use std::path::Path;

/// Whether a grammar is in TDL: it is said to be, or its first file is named so.
pub(crate) fn is_tdl(inputs: &[Input], dialect: Option<Dialect>) -> bool {
    let name = inputs.first().map(|input| match input {
        Input::File(path) => path.as_path(),
        Input::Text { name, .. } => Path::new(name),
    });
    let is_named_so = name.and_then(Path::extension).is_some_and(|extension| extension.eq_ignore_ascii_case("tdl"));
    dialect.map_or(is_named_so, |dialect| dialect == Dialect::Tdl)
}

/// Runs every pass. After errors there may still be a grammar, which must not be run.
pub(crate) fn compile(unit: &mut TdlUnit, inputs: &[Input]) -> Option<Grammar> {
    let (settings, definitions) = gather::gather(unit, inputs)?;
    let mut drafter = types::build(unit, &settings, &definitions)?;
    let interface = interface::build(unit, &settings, drafter.signature());
    let permuting = interface.meaning.as_ref().map(|_| interface::permuting(unit)).unwrap_or_default();
    let built = instances::build(unit, &settings, &definitions, &mut drafter);
    let hidden_features = settings.features(Setting::DeletedDaughters, drafter.signature());
    let hidden_features = hidden_features.iter().map(|&feature| drafter.signature()[feature].name.clone()).collect();
    let grammar = Grammar::new(Tables {
        settings: Settings { limits: unit.options.limits, parses: true, hidden_features, ..Settings::default() },
        operators: Opaque::new(Operators::new(Dialect::Tdl)),
        interface: Opaque::new(Boundary { tdl: Some(interface), permuting, ..Boundary::default() }),
        ..built
    });
    Some(grammar.with_meaning_code())
}
