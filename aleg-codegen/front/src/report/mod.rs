//! Shows diagnostics to people, as rustc does, and to programs, as JSON.

mod excerpt;
mod findings;
mod location;
#[cfg(test)]
mod tests;

pub use findings::{Findings, allowable};
pub use location::{LineColumn, Location};

use ale_syntax::{Code, Diagnostic, Severity, Source, Span, is_invisible};
use annotate_snippets::{Group, Level, Renderer};
use serde_json::{Value, json};

/// The order in which diagnostics are given: those that cause others first, and then as in the source.
pub(crate) fn rank(diagnostic: &Diagnostic) -> impl Ord + use<> {
    let is_cause = matches!(diagnostic.code, Code::MisspeltType | Code::DoubtfulType | Code::UnsatisfiableConstraint);
    (!is_cause, !diagnostic.span.is_known(), diagnostic.span)
}

/// The diagnostic with excerpts of the source, without a final newline.
pub(crate) fn render(diagnostic: &Diagnostic, sources: &[Source], colour: bool) -> String {
    let level = match diagnostic.code.severity() {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    let title = level.primary_title(printable(&diagnostic.message)).id(diagnostic.code.id());
    let (placed, unplaced): (Vec<_>, Vec<_>) =
        labels(diagnostic).partition(|label| Source::of(sources, label.span).is_some());
    let notes = unplaced.iter().filter(|label| !label.text.is_empty()).map(|label| (Level::NOTE, label.text));
    let footers = notes.chain(diagnostic.help.iter().map(|help| (Level::HELP, &**help)));
    let group = Group::with_title(title)
        .elements(excerpt::excerpts(&placed, sources))
        .elements(footers.map(|(level, text)| level.message(printable(text))));
    if colour { Renderer::styled() } else { Renderer::plain() }.render(&[group])
}

/// The diagnostic as an object. `labels` starts with the primary place; an unknown place has null coordinates.
pub(crate) fn to_json(diagnostic: &Diagnostic, sources: &[Source]) -> Value {
    let labels: Vec<Value> = labels(diagnostic)
        .map(|label| {
            let location = Location::of(sources, label.span);
            json!({
                "primary": label.is_primary,
                "message": label.text,
                "file": location.map(|at| at.file),
                "line": location.map(|at| at.start.line),
                "column": location.map(|at| at.start.column),
                "end_line": location.map(|at| at.end.line),
                "end_column": location.map(|at| at.end.column),
            })
        })
        .collect();
    json!({
        "code": diagnostic.code.id(),
        "severity": match diagnostic.code.severity() {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Note => "note",
        },
        "message": diagnostic.message,
        "file": labels[0]["file"],
        "line": labels[0]["line"],
        "column": labels[0]["column"],
        "labels": labels,
        "help": diagnostic.help,
    })
}

struct Marker<'a> {
    span: Span,
    text: &'a str,
    is_primary: bool,
}

fn labels(diagnostic: &Diagnostic) -> impl Iterator<Item = Marker<'_>> {
    let secondary = diagnostic.secondary.iter().map(|(span, text)| Marker { span: *span, text, is_primary: false });
    std::iter::once(Marker { span: diagnostic.span, text: &diagnostic.label, is_primary: true }).chain(secondary)
}

/// `text` on one line and with nothing that a terminal or Cargo would obey, since it can quote any name.
fn printable(text: &str) -> String {
    text.chars().map(|c| if is_unprintable(c) { c.escape_default().to_string() } else { c.into() }).collect()
}

fn is_unprintable(c: char) -> bool {
    c.is_control() || is_invisible(c)
}

/// The same JSON, with escapes for the characters that JSON allows and a terminal would obey.
fn printable_json(json: &str) -> String {
    let escaped = |c: char| c.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("\\u{unit:04x}")).collect();
    json.chars().map(|c| if is_unprintable(c) { escaped(c) } else { String::from(c) }).collect()
}
