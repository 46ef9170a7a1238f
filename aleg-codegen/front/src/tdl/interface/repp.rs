//! Reads the rules of REPP, DELPH-IN's tokeniser.

use crate::signature::find_cycles;
use crate::tdl::settings::{Setting, SettingValue, TdlSettings};
use crate::tdl::unit::{IncludeChain, OpenedFile, TdlUnit};
use ale_api::interface::{Expression, Repp, ReppStep};
use ale_syntax::{Code, Diagnostic, Span};
use std::collections::HashMap;
use std::path::{Path, PathBuf};

/// A list of steps: a module, or a numbered group in one.
#[derive(Default)]
struct Group {
    steps: Vec<ReppStep>,
    /// Where it is first mentioned.
    span: Span,
    is_defined: bool,
}

struct ReppReader<'r, 'a> {
    unit: &'r mut TdlUnit<'a>,
    chain: IncludeChain,
    /// The main module is the first, and the active ones follow.
    groups: Vec<Group>,
    active_modules: Vec<String>,
    /// The position of each numbered group, by its module's position and its number.
    numbered: HashMap<(usize, String), usize>,
    /// The module that is being read, and then the groups that are open in it.
    open: Vec<usize>,
    separator: Option<Expression>,
}

impl ReppReader<'_, '_> {
    fn include(&mut self, path: &Path, span: Span) {
        if let Some(file) = self.chain.enter(self.unit, path, span) {
            self.read(&file);
            self.chain.leave();
        }
    }

    fn read(&mut self, file: &OpenedFile) {
        for (line, span) in file.lines() {
            if let Err(message) = self.add_line(line, span) {
                self.unit.report(Code::IllFormedRepp, span, message);
            }
        }
    }

    fn numbered_group(&mut self, number: &str, span: Span) -> usize {
        *self.numbered.entry((self.open[0], number.into())).or_insert_with(|| {
            self.groups.push(Group { span, ..Group::default() });
            self.groups.len() - 1
        })
    }

    fn add_step(&mut self, step: ReppStep) {
        self.groups[self.open[self.open.len() - 1]].steps.push(step);
    }

    fn add_line(&mut self, line: &str, span: Span) -> Result<(), String> {
        let mut characters = line.chars();
        let (operator, operand) = (characters.next().unwrap_or_default(), characters.as_str());
        let name = operand.trim();
        match operator {
            '@' => {}
            ':' if self.open == [0] => {
                // Spaces after a class are an editor's, and would keep the class from ever matching.
                let trimmed =
                    Some(operand.trim_end()).filter(|pattern| pattern.trim_end_matches(['+', '*']).ends_with(']'));
                self.separator = Some(Expression::new(trimmed.unwrap_or(operand))?);
            }
            ':' => {}
            '!' => {
                let (pattern, replacement) =
                    operand.split_once('\t').ok_or("a tab must stand between the pattern and its replacement")?;
                self.add_step(ReppStep::Rewrite(
                    Expression::new(pattern)?,
                    replacement.trim_start_matches('\t').into(),
                ));
            }
            '<' => self.include(&self.unit.locate(name, "rpp", span), span),
            '#' if name.is_empty() && self.open.len() > 1 => _ = self.open.pop(),
            '#' if name.is_empty() => return Err("this closes a group, but none is open".into()),
            '#' => {
                let group = self.numbered_group(name, span);
                self.groups[group].is_defined = true;
                self.open.push(group);
            }
            '>' if name.parse::<u64>().is_ok() => {
                let group = self.numbered_group(name, span);
                self.add_step(ReppStep::Repeat(group));
            }
            // A call of a module that the settings do not list does nothing.
            '>' => self
                .active_modules
                .iter()
                .position(|own| own == name)
                .into_iter()
                .for_each(|index| self.add_step(ReppStep::Call(index + 1))),
            '=' => return Err("masks are not supported".into()),
            _ => return Err("a line of REPP starts with one of `;`, `@`, `:`, `!`, `#`, `>` and `<`".into()),
        }
        Ok(())
    }

    fn check_groups(&mut self) {
        for group in self.groups.iter().filter(|group| !group.is_defined) {
            self.unit.report(Code::IllFormedRepp, group.span, "this group is not defined");
        }
        let callees = |group: &Group| group.steps.iter().filter_map(ReppStep::group).collect();
        let callees: Vec<Vec<usize>> = self.groups.iter().map(callees).collect();
        for cycle in find_cycles(callees.len(), |group, index| callees[group].get(index).copied()) {
            self.unit.diagnostics.push(Diagnostic::new(
                Code::IllFormedRepp,
                self.groups[cycle[0].from].span,
                "this calls itself",
            ));
        }
    }
}

/// The tokeniser, if the settings name one.
pub(super) fn build(unit: &mut TdlUnit, settings: &TdlSettings) -> Option<Repp> {
    let modules: Vec<SettingValue> =
        std::iter::once(settings.first(Setting::Repp)?).chain(settings.values(Setting::ReppModules)).collect();
    let paths: Vec<PathBuf> = modules.iter().map(|value| unit.locate(&value.text, "rpp", value.span)).collect();
    let mut reader = ReppReader {
        unit,
        chain: IncludeChain::default(),
        groups: modules.iter().map(|value| Group { span: value.span, is_defined: true, steps: Vec::new() }).collect(),
        active_modules: paths[1..]
            .iter()
            .map(|path| path.file_stem().unwrap_or_default().to_string_lossy().into())
            .collect(),
        numbered: HashMap::new(),
        open: Vec::new(),
        separator: None,
    };
    for (position, (path, value)) in paths.iter().zip(&modules).enumerate() {
        reader.open = vec![position];
        reader.include(path, value.span);
        for &unclosed in &reader.open[1..] {
            reader.unit.report(Code::IllFormedRepp, reader.groups[unclosed].span, "this group has no closing `#`");
        }
    }
    reader.check_groups();
    let separator = reader.separator.or_else(|| Expression::new("[ \\t]+").ok())?;
    Some(Repp { groups: reader.groups.into_iter().map(|group| group.steps).collect(), separator })
}
