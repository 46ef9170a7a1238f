//! Diagnostics and their quick fixes, in the editor's terms.

use super::check::Diagnosis;
use crate::editor::{Buffers, EditorRange, Locator};
use aleg_front::{Diagnostic, Dialect, Replacement, Severity, Span, corrections};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// A slip in a much used type can cause more than an editor will draw.
const MOST_OF_A_FILE: usize = 500;

/// The protocol's `DiagnosticSeverity`.
const ERROR: u8 = 1;
const WARNING: u8 = 2;
const INFORMATION: u8 = 3;

#[derive(Clone, PartialEq)]
pub(crate) struct QuickFix {
    pub title: String,
    /// What it replaces, which need not be at the diagnostic.
    pub range: EditorRange,
    /// A `WorkspaceEdit`.
    pub edit: Value,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Report {
    pub range: EditorRange,
    /// A `Diagnostic` of the protocol.
    pub json: Value,
    pub fixes: Vec<QuickFix>,
}

/// By canonical path.
pub(super) type Reports = BTreeMap<PathBuf, Vec<Report>>;

/// The errors and warnings of each file. Those without a place go to the top of the `entry` file.
pub(super) fn of(diagnosis: &Diagnosis, dialect: Dialect, entry: &Path, buffers: &Buffers) -> Reports {
    let locator = Locator::new(buffers, &diagnosis.sources);
    let mut by_file: BTreeMap<&Path, Vec<&Diagnostic>> = BTreeMap::new();
    for diagnostic in diagnosis.diagnostics.iter().filter(|it| it.code.severity() != Severity::Note) {
        let path = if locator.is_in_file(diagnostic.span) { locator.path(diagnostic.span.file) } else { entry };
        by_file.entry(path).or_default().push(diagnostic);
    }
    let report = |diagnostic: &&Diagnostic| {
        let fixes = corrections(diagnostic, &diagnosis.sources, dialect);
        report(diagnostic, fixes.iter().map(|fix| quick_fix(fix, &locator)).collect(), &locator)
    };
    let reports =
        |all: &[&Diagnostic]| all.iter().take(MOST_OF_A_FILE).map(report).chain(overflow(all.len())).collect();
    by_file.iter().map(|(&path, all)| (path.into(), reports(all))).collect()
}

fn overflow(count: usize) -> Option<Report> {
    let hidden = count.checked_sub(MOST_OF_A_FILE).filter(|&hidden| hidden > 0)?;
    let message = format!("{hidden} more are not shown; `aleg check --format json` lists them all");
    let range = EditorRange::default();
    let json = json!({ "range": range.json(), "severity": INFORMATION, "source": "aleg", "message": message });
    Some(Report { range, json, fixes: Vec::new() })
}

fn report(diagnostic: &Diagnostic, fixes: Vec<QuickFix>, locator: &Locator) -> Report {
    let range =
        if locator.is_in_file(diagnostic.span) { locator.range(diagnostic.span) } else { EditorRange::default() };
    let (placed, unplaced): (Vec<_>, Vec<_>) =
        diagnostic.secondary.iter().partition(|(span, _)| locator.is_in_file(*span));
    let notes = [&diagnostic.message, &diagnostic.label].into_iter().chain(unplaced.iter().map(|(_, note)| note));
    let lines =
        notes.filter(|note| !note.is_empty()).cloned().chain(diagnostic.help.iter().map(|it| format!("help: {it}")));
    let related = |(span, note): &&(Span, String)| json!({ "location": { "uri": locator.uri(span.file), "range": locator.range(*span).json() }, "message": note });
    let json = json!({
        "range": range.json(),
        "severity": if diagnostic.is_error() { ERROR } else { WARNING },
        "code": diagnostic.code.id(),
        "source": "aleg",
        "message": lines.collect::<Vec<_>>().join("\n"),
        "relatedInformation": placed.iter().map(related).collect::<Value>(),
    });
    Report { range, json, fixes }
}

fn quick_fix(Replacement { span, text, .. }: &Replacement, locator: &Locator) -> QuickFix {
    QuickFix {
        title: format!("{} `{text}`", if span.start == span.end { "Insert" } else { "Change to" }),
        range: locator.range(*span),
        edit: json!({ "changes": { locator.uri(span.file): [locator.edit(*span, text)] } }),
    }
}
