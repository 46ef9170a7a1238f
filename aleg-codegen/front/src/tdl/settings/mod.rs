//! A grammar's settings, whichever parser they were written for.

mod file;
mod names;

pub(super) use names::{Convention, Setting};

use super::read::Scanner;
use super::unit::{IncludeChain, OpenedFile, TdlUnit};
use crate::files::folder_of;
use ale_core::signature::{FeatureId, Signature};
use ale_core::store::TypeId;
use ale_syntax::{Code, Diagnostic, Span};
use file::{SettingLine, next_assignment};
use names::Handling;
use std::collections::HashMap;
use std::path::Path;

/// A word or a string in a setting. A usual value, which is written nowhere, has no place.
#[derive(Clone, Debug)]
pub(super) struct SettingValue {
    pub text: String,
    pub span: Span,
}

impl SettingValue {
    /// As the name of a type, a feature or an instance.
    pub fn name(&self) -> String {
        self.text.to_lowercase()
    }

    /// As a path, whose features have full stops or spaces between them. The error is a feature that does not exist.
    pub fn path(&self, signature: &Signature) -> Result<Vec<FeatureId>, String> {
        let name = self.name();
        let features = name.split(['.', ' ']).filter(|feature| !feature.is_empty());
        features.map(|feature| signature.feature_named(feature).ok_or_else(|| feature.to_owned())).collect()
    }

    fn is_off(&self) -> bool {
        ["", "no", "false", "off", "disabled", "nil", "0"].contains(&&*self.name())
    }
}

#[derive(Debug, Default)]
pub(super) struct TdlSettings {
    pub convention: Convention,
    given: HashMap<Setting, Vec<SettingValue>>,
}

/// Whether a file is ACE's configuration, rather than TDL itself.
pub(super) fn is_configuration(file: &OpenedFile) -> bool {
    file.lines().any(|(line, _)| line.split(":=").next().is_some_and(|name| name.trim() == "grammar-top"))
}

impl TdlSettings {
    /// Those of ACE's configuration.
    pub fn of_ace(unit: &mut TdlUnit, file: &OpenedFile) -> Self {
        let mut settings = Self::default();
        settings.read(unit, file, &mut IncludeChain::default());
        settings
    }

    /// Those that PET would find for a top file, if there are any.
    pub fn of_pet(unit: &mut TdlUnit, top: &Path) -> Option<Self> {
        let mut settings = Self { convention: Convention::Pet, ..Self::default() };
        let own = top.with_extension("set");
        let mut is_found = false;
        for name in [own.file_name()?, "flop.set".as_ref()] {
            let places = [folder_of(top).join(name), folder_of(top).join("pet").join(name)];
            if let Some(path) = places.iter().find(|path| unit.provider.is_file(path)) {
                settings.include(unit, path, Span::default(), &mut IncludeChain::default());
                is_found = true;
            } else {
                unit.missing_files.extend(places);
            }
        }
        is_found.then_some(settings)
    }

    fn include(&mut self, unit: &mut TdlUnit, path: &Path, span: Span, chain: &mut IncludeChain) {
        let is_read = unit.files.iter().any(|known| known == path) && self.convention == Convention::Pet;
        if !is_read && let Some(file) = chain.enter(unit, path, span) {
            self.read(unit, &file, chain);
            chain.leave();
        }
    }

    fn read(&mut self, unit: &mut TdlUnit, file: &OpenedFile, chain: &mut IncludeChain) {
        let mut scanner = Scanner::new(&file.text, file.number);
        while let Some(assignment) = next_assignment(&mut scanner).transpose() {
            match assignment {
                Ok(SettingLine { name, values }) if name.text.trim_start_matches(':') == "include" => {
                    let extension = if self.convention == Convention::Ace { "tdl" } else { "set" };
                    for SettingValue { text, span } in values {
                        self.include(unit, &unit.locate(&text, extension, span), span, chain);
                    }
                }
                Ok(assignment) => self.assign(unit, assignment),
                Err(error) => return unit.diagnostics.push(error),
            }
        }
    }

    fn assign(&mut self, unit: &mut TdlUnit, SettingLine { name, values }: SettingLine) {
        let written = &name.text;
        match self.convention.handling(&name.name()) {
            // ACE takes the latest of two assignments, and PET adds one to the other.
            Handling::Follow(setting) if self.convention == Convention::Ace => _ = self.given.insert(setting, values),
            Handling::Follow(setting) => self.given.entry(setting).or_default().extend(values),
            Handling::Refuse(what) if !values.first().is_some_and(SettingValue::is_off) => {
                let message = format!("the setting `{written}` asks for {what}, which is not supported");
                let error = Diagnostic::new(Code::UnsupportedSetting, name.span, message);
                unit.diagnostics.push(error.help("remove it to parse without that; the readings may then differ"));
            }
            Handling::Require(only) if values.iter().any(|value| value.name() != only) => {
                let message = format!("the setting `{written}` can only be `{}`", only.to_uppercase());
                unit.report(Code::UnsupportedSetting, name.span, message);
            }
            Handling::Unknown => {
                let warning = Diagnostic::new(
                    Code::IdleSetting,
                    name.span,
                    format!("the unknown setting `{written}` is ignored"),
                );
                unit.report_unknown(warning, written, self.convention.names());
            }
            _ => {}
        }
    }

    pub fn is_given(&self, setting: Setting) -> bool {
        self.given.contains_key(&setting)
    }

    /// A setting's values, given or usual. An empty string is no value.
    pub fn values(&self, setting: Setting) -> Vec<SettingValue> {
        let usual = setting.usual(self.convention).split_whitespace();
        match self.given.get(&setting) {
            Some(values) => values.iter().filter(|value| !value.text.is_empty()).cloned().collect(),
            None => usual.map(|text| SettingValue { text: text.into(), span: Span::default() }).collect(),
        }
    }

    pub fn first(&self, setting: Setting) -> Option<SettingValue> {
        self.values(setting).into_iter().next()
    }

    pub fn is_on(&self, setting: Setting) -> bool {
        self.first(setting).map_or(self.is_given(setting), |value| !value.is_off())
    }

    /// The first of a setting's values that is a type.
    pub fn ty(&self, setting: Setting, signature: &Signature) -> Option<TypeId> {
        self.values(setting).iter().find_map(|value| signature.type_named(&value.name()))
    }

    /// Those of a setting's values that are features. Grammars share such lists, so it is no mistake to lack some.
    pub fn features(&self, setting: Setting, signature: &Signature) -> Vec<FeatureId> {
        self.values(setting).iter().filter_map(|value| signature.feature_named(&value.name())).collect()
    }

    /// All of a setting's values as one path, if the grammar has its features.
    pub fn path(&self, setting: Setting, signature: &Signature) -> Option<Vec<FeatureId>> {
        let parts: Result<Vec<_>, _> = self.values(setting).iter().map(|value| value.path(signature)).collect();
        parts.ok().map(|parts| parts.concat())
    }

    /// Reports the features of a setting that do not exist, with the `consequence`.
    pub fn report_paths(
        &self,
        unit: &mut TdlUnit,
        setting: Setting,
        signature: &Signature,
        code: Code,
        consequence: &str,
    ) {
        for value in self.values(setting) {
            let Err(feature) = value.path(signature) else { continue };
            let name = self.convention.name_of(setting);
            let message =
                format!("the setting `{name}` has `{}`, which is not a feature{consequence}", feature.to_uppercase());
            let known: Vec<String> = signature.features.iter().map(|info| info.name.to_uppercase()).collect();
            unit.report_unknown(Diagnostic::new(code, value.span, message), &feature, known.iter().map(String::as_str));
        }
    }
}
