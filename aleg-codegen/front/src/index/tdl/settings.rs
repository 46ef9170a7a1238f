//! The names in ACE's and PET's settings, and in the tables that those name.

use super::tokens::{PieceKind, TdlPiece, first_piece};
use crate::index::symbol::{Symbol, SymbolKind};
use ale_syntax::is_layout;
use std::ops::Range;

/// One `name := values.`
#[derive(Debug)]
pub(super) struct RoughSetting {
    pub file: u32,
    pub name: String,
    pub values: Vec<RoughValue>,
}

#[derive(Debug)]
pub(super) struct RoughValue {
    pub text: String,
    pub start: usize,
}

/// The parts of `text` between the characters that `separate` them, with their places from `start` on.
pub(super) fn parts(
    text: &str,
    mut start: usize,
    separate: fn(char) -> bool,
) -> impl Iterator<Item = (&str, Range<usize>)> {
    text.split_inclusive(separate).filter_map(move |whole| {
        let part = whole.trim_end_matches(separate);
        let place = start..start + part.len();
        start += whole.len();
        (!part.is_empty()).then_some((part, place))
    })
}

/// The length of the word that `rest` starts with. A full stop belongs to it, unless it ends it.
fn word_length(rest: &str) -> usize {
    let word = &rest[..rest.find(|next| is_layout(next) || next == ';' || next == '"').unwrap_or(rest.len())];
    let word = word.split(":=").next().unwrap_or(word);
    word.strip_suffix('.').unwrap_or(word).len()
}

pub(super) fn read(text: &str, file: u32) -> Vec<RoughSetting> {
    let mut settings: Vec<RoughSetting> = Vec::new();
    let (mut rest, mut is_open) = (text.trim_start_matches(is_layout), false);
    while let Some(first) = rest.chars().next() {
        let (kind, length) = match (first, word_length(rest)) {
            ('"' | ';' | '#', _) | (_, 0) => first_piece(rest, first),
            (_, length) => (PieceKind::Name, length),
        };
        let piece = TdlPiece { kind, text: &rest[..length], start: text.len() - rest.len() }.inside();
        match (kind, settings.last_mut().filter(|_| is_open)) {
            (PieceKind::Mark, _) => is_open = false,
            (PieceKind::Name | PieceKind::Text, Some(setting)) => {
                setting.values.push(RoughValue { text: piece.text.into(), start: piece.start });
            }
            (PieceKind::Name, None) => {
                let name = piece.text.trim_start_matches(':').to_lowercase();
                settings.push(RoughSetting { file, name, values: Vec::new() });
                is_open = true;
            }
            _ => {}
        }
        rest = rest[length..].trim_start_matches(is_layout);
    }
    settings
}

/// What the values of a setting name. Settings that aleg passes over count too, since other parsers read them.
pub(super) fn kind_of_values(setting: &str) -> Option<SymbolKind> {
    let has = |marks: &[&str]| marks.iter().any(|mark| setting.contains(mark));
    match setting {
        "unidirectional-chart-dependencies" | "process-chart-dependencies-before-lexical-parsing" => None,
        "icons-left" | "icons-right" | "chart-dependencies" => Some(SymbolKind::Feature),
        "start-symbols" | "rule-keyargs" | "qc-structure" | "quickcheck-instance" => Some(SymbolKind::Instance),
        _ if has(&["-path", "mrs-rels-list", "cons-list", "-feat", "restrictor", "deleted-", "special-name-attr-"]) => {
            Some(SymbolKind::Feature)
        }
        _ if has(&["-type", "special-name-"]) => Some(SymbolKind::Type),
        _ if has(&["-roots", "-only-rules", "-active-rules", "generic-les"]) => Some(SymbolKind::Instance),
        _ => None,
    }
}

/// Names that aleg looks for, unless one of these settings gives others.
struct UsualNames {
    kind: SymbolKind,
    names: &'static str,
    settings: &'static [&'static str],
}

const fn usual(kind: SymbolKind, names: &'static str, settings: &'static [&'static str]) -> UsualNames {
    UsualNames { kind, names, settings }
}

const USUAL_NAMES: &[UsualNames] = &[
    usual(SymbolKind::Feature, "first rest list last ltop index lbl pred harg larg carg sort instloc", &[]),
    usual(SymbolKind::Feature, "hook rels hcons icons iarg1 iarg2 idiomp lnk cfrom cto --psv wlink params", &[]),
    usual(SymbolKind::Feature, "arg0 rstr body", &[]),
    usual(SymbolKind::Feature, "meta-prefix", &["pn-prefix-path"]),
    usual(SymbolKind::Feature, "meta-suffix", &["pn-suffix-path"]),
    usual(SymbolKind::Feature, "stem", &["orth-path"]),
    usual(SymbolKind::Feature, "args", &["rule-args-path"]),
    usual(SymbolKind::Feature, "key-arg", &["keyarg-marker-path"]),
    usual(SymbolKind::Feature, "synsem local cont", &["semantics-path", "mrs-path"]),
    usual(SymbolKind::Type, "*top* geq lheq outscopes", &[]),
    usual(SymbolKind::Type, "label", &["pn-label-type"]),
    usual(SymbolKind::Type, "meta", &["pn-meta-type"]),
    usual(SymbolKind::Type, "+", &["true-type"]),
    usual(SymbolKind::Type, "string", &["special-name-string"]),
    usual(SymbolKind::Type, "qeq", &["top-hcons-type"]),
    usual(SymbolKind::Type, "list *list*", &["list-type", "special-name-list"]),
    usual(SymbolKind::Type, "cons *cons*", &["cons-type", "special-name-cons"]),
    usual(SymbolKind::Type, "null *null*", &["null-type", "special-name-nil"]),
    usual(SymbolKind::Type, "diff-list *diff-list*", &["diff-list-type", "special-name-difflist"]),
    usual(SymbolKind::Instance, "root", &["parsing-roots", "start-symbols"]),
];

/// The types that give variables their sorts, unless the VPM does.
pub(super) fn usual_sorts() -> impl Iterator<Item = Symbol> {
    ["event", "ref-ind", "handle", "individual", "non_event"].into_iter().map(|it| Symbol::new(SymbolKind::Type, it, 0))
}

/// The names that mean something to aleg under these settings.
pub(super) fn reserved(given: &[RoughSetting]) -> Vec<Symbol> {
    let is_given = |name: &&str| given.iter().any(|setting| setting.name == *name);
    let in_force = USUAL_NAMES.iter().filter(|usual| !usual.settings.iter().any(is_given));
    in_force.flat_map(|usual| usual.names.split(' ').map(|name| Symbol::new(usual.kind, name, 0))).collect()
}
