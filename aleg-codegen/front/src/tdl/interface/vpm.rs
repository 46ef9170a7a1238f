//! Reads a variable property mapping. Only its forward direction is kept, since that is the one from parses to meanings.

use crate::tdl::settings::SettingValue;
use crate::tdl::unit::{OpenedFile, TdlUnit};
use ale_api::interface::{MappingRule, PropertyMapping, ValueTest, Vpm};
use ale_core::signature::Signature;
use ale_syntax::{Code, Diagnostic, Span};

/// The sorts of variables where no file gives them.
const USUAL_SORTS: [[&str; 2]; 5] =
    [["event", "e"], ["ref-ind", "x"], ["handle", "h"], ["individual", "i"], ["non_event", "p"]];

fn test(word: &str, is_exact: bool, signature: &Signature) -> ValueTest {
    let word = word.to_lowercase();
    match (&*word, signature.type_named(&word)) {
        ("*", _) => ValueTest::Present,
        ("!", _) => ValueTest::Absent,
        (_, Some(ty)) if !is_exact => ValueTest::Under(ty),
        _ => match word.strip_prefix('[').and_then(|inner| inner.strip_suffix(']')) {
            Some(sort) => ValueTest::AbsentFrom(sort.into()),
            None => ValueTest::Named(word.into()),
        },
    }
}

/// Adds a line to the section that is open. Before any section, a line gives the sort of a variable.
fn add_line(vpm: &mut Vpm, line: &str, span: Span, signature: &Signature) -> Result<(), Diagnostic> {
    let error = |message: String| Diagnostic::new(Code::IllFormedMapping, span, message);
    let words: Vec<&str> = line.split(';').next().unwrap_or_default().split_whitespace().collect();
    if words.iter().any(|word| word.contains(char::is_control)) {
        return Err(error("this line has a control character".into()));
    }
    let is_operator = |word: &&str| [":", "<>", ">>", "<<", "==", "=>", "<="].contains(word);
    let Some(middle) = words.iter().position(is_operator) else {
        return Err(error("expected `PATH : PROPERTY`, or values around `<>`, `>>` or `<<`".into()));
    };
    let (left, operator, right) = (&words[..middle], words[middle], &words[middle + 1..]);
    if operator == ":" {
        let path = |text: &&str| SettingValue { text: (*text).into(), span }.path(signature).ok();
        let names = right.iter().map(|name| name.to_uppercase().into()).collect();
        vpm.properties.get_or_insert_default().push(PropertyMapping {
            paths: left.iter().map(path).collect(),
            names,
            rules: Vec::new(),
        });
        return Ok(());
    }
    let (rules, widths) = match vpm.properties.as_mut().and_then(|sections| sections.last_mut()) {
        Some(section) => (&mut section.rules, [section.paths.len(), section.names.len()]),
        None => (&mut vpm.sorts, [1, 1]),
    };
    if [left.len(), right.len()] != widths {
        return Err(error(format!(
            "expected {} to the left of `{operator}` and {} to the right",
            widths[0], widths[1]
        )));
    } else if !matches!(operator, "<<" | "<=") {
        let tests = left.iter().map(|word| test(word, operator.starts_with('='), signature)).collect();
        rules.push(MappingRule { tests, results: right.iter().map(|word| word.to_lowercase().into()).collect() });
    }
    Ok(())
}

/// The mapping of a file; without one, every property is kept as it is.
pub(super) fn build(unit: &mut TdlUnit, file: Option<&OpenedFile>, signature: &Signature) -> Vpm {
    let mut vpm = Vpm { sorts: Vec::new(), properties: file.map(|_| Vec::new()) };
    for (line, span) in file.into_iter().flat_map(OpenedFile::lines) {
        unit.diagnostics.extend(add_line(&mut vpm, line, span, signature).err());
    }
    if vpm.sorts.is_empty() {
        let rule =
            |[ty, sort]: [&str; 2]| MappingRule { tests: vec![test(ty, false, signature)], results: vec![sort.into()] };
        vpm.sorts = USUAL_SORTS.map(rule).into();
    }
    vpm
}
