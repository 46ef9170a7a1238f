//! The files that only refer to a TDL grammar's names: settings, irregular forms and the mapping of variables.

use super::settings::{RoughSetting, kind_of_values, parts};
use crate::index::scan::FileScan;
use crate::index::symbol::{Symbol, SymbolKind, span_of};
use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

const MAPPING_OPERATORS: [&str; 7] = [":", "<>", ">>", "<<", "==", "=>", "<="];

pub(super) struct ReferenceScanner<'a> {
    /// The rules and the other instances that settings can name.
    instances: HashMap<&'a str, &'a Symbol>,
}

/// The words of each line, less its comment.
fn lines(text: &str) -> impl Iterator<Item = Vec<(&str, Range<usize>)>> {
    parts(text, 0, |next| next == '\n')
        .map(|(line, place)| parts(line.split(';').next().unwrap_or(line), place.start, char::is_whitespace).collect())
}

impl<'a> ReferenceScanner<'a> {
    pub fn new(scans: &'a [Arc<FileScan>]) -> Self {
        let symbols = scans.iter().flat_map(|scan| &scan.definitions).map(|site| &*site.symbol);
        let kinds = [SymbolKind::Rule, SymbolKind::LexicalRule, SymbolKind::Instance];
        Self { instances: symbols.filter(|it| kinds.contains(&it.kind)).map(|it| (&*it.name, it)).collect() }
    }

    /// A start symbol may also be a type.
    fn symbol(&self, kind: SymbolKind, written: &str) -> Symbol {
        let name = written.to_lowercase();
        match (kind, self.instances.get(&*name)) {
            (SymbolKind::Instance, Some(&instance)) => instance.clone(),
            (SymbolKind::Instance, None) => Symbol::new(SymbolKind::Type, name, 0),
            _ => Symbol::new(kind, name, 0),
        }
    }

    pub fn settings(&self, settings: &[RoughSetting], file: u32) -> FileScan {
        let mut scan = FileScan::default();
        for setting in settings.iter().filter(|setting| setting.file == file) {
            let Some(kind) = kind_of_values(&setting.name) else { continue };
            let is_separator = |next| matches!(next, '.' | ' ' | '$');
            for (name, place) in setting.values.iter().flat_map(|value| parts(&value.text, value.start, is_separator)) {
                scan.mention(self.symbol(kind, name), span_of(file, place));
            }
        }
        scan
    }

    /// Each line has a form, and then pairs of a rule and a stem. The rule's name may lack the `suffix`.
    pub fn irregular_forms(&self, text: &str, file: u32, suffix: &str) -> FileScan {
        let mut scan = FileScan::default();
        for line in lines(text) {
            for [(rule, rule_place), (stem, stem_place)] in line.get(1..).unwrap_or_default().as_chunks::<2>().0 {
                let names = [rule.to_lowercase(), format!("{rule}{suffix}").to_lowercase()];
                if let Some(&rule) = names.iter().find_map(|name| self.instances.get(&**name)) {
                    scan.mention(rule.clone(), span_of(file, rule_place.clone()));
                }
                scan.mention(self.symbol(SymbolKind::Word, stem), span_of(file, stem_place.clone()));
            }
        }
        scan
    }

    /// The left side of each line is the grammar's: paths before a colon, and otherwise types.
    pub fn mapping(&self, text: &str, file: u32) -> FileScan {
        let mut scan = FileScan::default();
        for line in lines(text) {
            let Some(middle) = line.iter().position(|(word, _)| MAPPING_OPERATORS.contains(word)) else { continue };
            let kind = if line[middle].0 == ":" { SymbolKind::Feature } else { SymbolKind::Type };
            let left = line[..middle].iter().filter(|(word, _)| !matches!(*word, "*" | "!") && !word.starts_with('['));
            for (name, place) in left.flat_map(|(word, place)| parts(word, place.start, |next| next == '.')) {
                scan.mention(self.symbol(kind, name), span_of(file, place));
            }
        }
        scan
    }
}
