//! Reads all of a grammar's TDL, and sorts its definitions by their environments.
//!
//! After it each name has one definition, with its addenda.

use super::read::{Environment, LetterSet, Statement, TdlDefinition, TdlReader};
use super::settings::{Setting, TdlSettings, is_configuration};
use super::unit::{IncludeChain, OpenedFile, TdlUnit};
use crate::files::folder_of;
use crate::load::Input;
use ale_syntax::{Code, Diagnostic, Name, Span};
use std::collections::HashMap;
use std::path::Path;

/// What a definition is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Status {
    Type,
    Entry,
    Rule,
    LexicalRule,
    /// An instance that matters only if a setting names it.
    Other,
}

/// A name's definition, and then its addenda.
pub(super) struct Defined {
    pub status: Status,
    pub parts: Vec<TdlDefinition>,
}

impl Defined {
    pub fn name(&self) -> &Name {
        &self.parts[0].name
    }

    pub fn span(&self) -> Span {
        self.parts[0].span
    }
}

#[derive(Default)]
pub(super) struct Definitions {
    all: Vec<Defined>,
    positions: HashMap<(Status, Name), usize>,
    pub letter_sets: Vec<LetterSet>,
    /// Whether some text could not be read, which may have defined anything.
    pub has_gaps: bool,
}

impl Definitions {
    /// In the order of the source.
    pub fn with_status(&self, status: Status) -> impl Iterator<Item = &Defined> {
        self.all.iter().filter(move |defined| defined.status == status)
    }

    pub fn find(&self, status: Status, name: &str) -> Option<&Defined> {
        self.positions.get(&(status, name.into())).map(|&position| &self.all[position])
    }

    fn define(&mut self, unit: &mut TdlUnit, status: Status, definition: TdlDefinition) {
        let position = *self.positions.entry((status, definition.name.clone())).or_insert(self.all.len());
        let Some(earlier) = self.all.get_mut(position) else {
            return self.all.push(Defined { status, parts: vec![definition] });
        };
        let message = format!("`{}` is defined again, and this replaces its earlier definition", definition.name);
        let warning =
            Diagnostic::new(Code::Redefinition, definition.span, message).also(earlier.span(), "this is dropped");
        unit.diagnostics.push(warning.help("give one of them another name, or write `:+` to add to the first"));
        earlier.parts = vec![definition];
    }

    fn add_to(&mut self, unit: &mut TdlUnit, status: Status, addendum: TdlDefinition) {
        if let Some(&position) = self.positions.get(&(status, addendum.name.clone())) {
            return self.all[position].parts.push(addendum);
        }
        let error = Diagnostic::new(
            Code::UndefinedType,
            addendum.span,
            format!("`:+` adds to `{}`, which is not defined", addendum.name),
        );
        unit.report_unknown(error, &addendum.name, self.with_status(status).map(|defined| &**defined.name()));
    }
}

struct Gatherer<'g, 'a> {
    unit: &'g mut TdlUnit<'a>,
    settings: &'g TdlSettings,
    definitions: Definitions,
    /// An addendum may come before its definition, so these wait until the end.
    addenda: Vec<(Status, TdlDefinition)>,
    chain: IncludeChain,
}

/// An environment that has begun.
struct OpenEnvironment {
    is_for_types: bool,
    status: Status,
    span: Span,
}

impl Gatherer<'_, '_> {
    fn include(&mut self, path: &Path, span: Span, status: Status) {
        match self.chain.enter(self.unit, path, span) {
            Some(file) => {
                self.read(&file, status);
                self.chain.leave();
            }
            None => self.definitions.has_gaps = true,
        }
    }

    /// Reads the files that a setting names, relative to the file with the number `base` if that is given.
    fn include_setting(&mut self, setting: Setting, base: Option<u32>) {
        for value in self.settings.values(setting) {
            let path =
                self.unit.locate(&value.text, "tdl", Span { file: base.unwrap_or(value.span.file), ..value.span });
            self.include(&path, value.span, Status::Type);
        }
    }

    /// Reads ACE's file of labels, unless the grammar has included it. Parsing does not need it, so it may be missing.
    fn include_labels(&mut self) {
        for value in self.settings.values(Setting::NodeLabelFiles) {
            let (path, provider) = (self.unit.locate(&value.text, "tdl", value.span), self.unit.provider);
            if !provider.is_file(&path) {
                let message = format!("there is no file `{}`, so trees lack its labels", path.display());
                self.unit.report(Code::IdleSetting, value.span, message);
                self.unit.missing_files.push(path);
            } else if !self.unit.files.iter().any(|read| provider.canonical(read) == provider.canonical(&path)) {
                self.include(&path, value.span, Status::Other);
            }
        }
    }

    fn read(&mut self, file: &OpenedFile, outer: Status) {
        let mut reader = TdlReader::new(&file.text, file.number, self.unit.options.limits.nesting);
        let mut open: Vec<OpenEnvironment> = Vec::new();
        for statement in reader.by_ref() {
            let status = open.last().map_or(outer, |environment| environment.status);
            match statement {
                Statement::Definition(addendum) if addendum.is_addendum => self.addenda.push((status, addendum)),
                Statement::Definition(definition) => self.definitions.define(self.unit, status, definition),
                Statement::Letters(set) => self.definitions.letter_sets.push(set),
                Statement::Include(name, span) => self.include(&self.unit.locate(&name, "tdl", span), span, status),
                Statement::Begin(environment, span) => {
                    let status = self.status_of(&environment, span);
                    open.push(OpenEnvironment { is_for_types: environment == Environment::Types, status, span });
                }
                Statement::End(environment, span) => match open.pop() {
                    Some(begun) if begun.is_for_types == (environment == Environment::Types) => {}
                    Some(begun) => {
                        let error =
                            Diagnostic::new(Code::IllFormedEnvironment, span, "this ends another kind of environment");
                        self.unit.diagnostics.push(error.also(begun.span, "the one that is open"));
                    }
                    None => {
                        self.unit.report(Code::IllFormedEnvironment, span, "this `:end` has no `:begin` in its file")
                    }
                },
            }
        }
        for unended in open {
            self.unit.report(Code::IllFormedEnvironment, unended.span, "this `:begin` has no `:end` in its file");
        }
        let loses_text = |it: &Diagnostic| ![Code::SingletonVariable, Code::MissingFullStop].contains(&it.code);
        self.definitions.has_gaps |= reader.diagnostics.iter().any(loses_text);
        self.unit.diagnostics.append(&mut reader.diagnostics);
    }

    fn status_of(&mut self, environment: &Environment, span: Span) -> Status {
        let name = match environment {
            Environment::Types => return Status::Type,
            Environment::Instances(None) => return Status::Other,
            Environment::Instances(Some(name)) => &**name,
        };
        let mut known = Vec::new();
        for (setting, status) in [
            (Setting::EntryStatuses, Status::Entry),
            (Setting::RuleStatuses, Status::Rule),
            (Setting::LexicalRuleStatuses, Status::LexicalRule),
        ] {
            known.extend(self.settings.values(setting).iter().map(|value| value.name()));
            if known.iter().any(|own| own == name) {
                return status;
            }
        }
        let unused = |code| Diagnostic::new(code, span, format!("instances with the status `{name}` are not used"));
        match name {
            "token-mapping-rule" | "lexical-filtering-rule" => {
                let message = format!("the status `{name}` belongs to chart mapping, which is not supported");
                self.unit.report(Code::UnsupportedTdl, span, message);
            }
            "generic-lex-entry" | "post-generation-mapping-rule" => {
                self.unit.diagnostics.push(unused(Code::UnusedStatus))
            }
            _ => self.unit.report_unknown(unused(Code::IdleSetting), name, known.iter().map(String::as_str)),
        }
        Status::Other
    }
}

/// The settings of a top file that is not a configuration.
fn settings_beside(unit: &mut TdlUnit, input: &Input) -> TdlSettings {
    let Input::File(top) = input else { return TdlSettings::default() };
    TdlSettings::of_pet(unit, top).unwrap_or_else(|| {
        let places = ["ace/config.tdl", "config.tdl"].map(|name| folder_of(top).join(name));
        if let Some(configuration) = places.iter().find(|path| *path != top && unit.provider.is_file(path)) {
            let message = format!("`{}` is read without the settings in `{}`", top.display(), configuration.display());
            unit.diagnostics
                .push(Diagnostic::new(Code::IdleSetting, Span::default(), message).help("give that file instead"));
        }
        TdlSettings::default()
    })
}

/// The settings and the definitions, unless the first input cannot be read.
pub(super) fn gather(unit: &mut TdlUnit, inputs: &[Input]) -> Option<(TdlSettings, Definitions)> {
    let first = unit.open_input(inputs.first()?)?;
    let is_configuration = is_configuration(&first);
    let settings = if is_configuration { TdlSettings::of_ace(unit, &first) } else { settings_beside(unit, &inputs[0]) };
    if unit.diagnostics.iter().any(|error| error.code != Code::UnsupportedSetting && error.is_error()) {
        return None;
    }
    let (definitions, addenda) = Default::default();
    let chain = IncludeChain::starting_at(unit, &inputs[0]);
    let mut gatherer = Gatherer { unit, settings: &settings, definitions, addenda, chain };
    gatherer.include_setting(Setting::TopFile, None);
    gatherer.include_setting(Setting::FilesBefore, Some(first.number));
    if !is_configuration {
        gatherer.read(&first, Status::Type);
    }
    for input in &inputs[1..] {
        let file = gatherer.unit.open_input(input)?;
        gatherer.read(&file, Status::Type);
    }
    gatherer.include_setting(Setting::FilesAfter, Some(first.number));
    gatherer.include_labels();
    let Gatherer { mut definitions, addenda, .. } = gatherer;
    for (status, addendum) in addenda {
        definitions.add_to(unit, status, addendum);
    }
    Some((settings, definitions))
}
