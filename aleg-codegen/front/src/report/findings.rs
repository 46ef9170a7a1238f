//! All the diagnostics of one compilation, folded and counted.

use crate::report;
use ale_syntax::{Code, Diagnostic, Severity, Source};
use std::collections::HashMap;

/// How many diagnostics of one code, and of all codes, are shown as text.
const MOST_OF_A_CODE: usize = 20;
const MOST_OF_ALL: usize = 100;
/// How many warnings the brief form shows, and how many places a folded diagnostic lists.
const MOST_BRIEFLY: usize = 5;

/// The errors, warnings and notes of one compilation.
#[derive(Debug)]
pub struct Findings {
    diagnostics: Vec<Diagnostic>,
    sources: Vec<Source>,
    /// Whether warnings make the compilation fail.
    denied: bool,
}

/// The warning or note that `id` names.
///
/// # Errors
/// If it names an error, or nothing.
pub fn allowable(id: &str) -> Result<Code, String> {
    match Code::ALL.iter().find(|code| code.id().eq_ignore_ascii_case(id)) {
        Some(code) if code.severity() == Severity::Error => Err(format!("{id} is an error, and cannot be allowed")),
        Some(code) => Ok(*code),
        None => Err(format!("`{}` is not the code of a warning, such as W0401", id.escape_debug())),
    }
}

fn plural(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

impl Findings {
    /// `denied` says whether warnings make the compilation fail.
    pub fn new(diagnostics: Vec<Diagnostic>, sources: Vec<Source>, denied: bool) -> Self {
        Self { diagnostics, sources, denied }
    }

    /// Everything down to the severity `least`, with excerpts and a closing count; empty if there is nothing.
    pub fn text(&self, least: Severity, colour: bool) -> String {
        let (groups, hidden) = self.folded(least);
        let mut parts: Vec<String> = groups.iter().map(|group| self.render(group, colour)).collect();
        if hidden > 0 {
            parts.push(format!("note: {hidden} more are not shown; `aleg check --format json` lists them all"));
        }
        parts.extend(self.count());
        parts.join("\n\n")
    }

    /// The code of the first error, or else of the first warning that is denied.
    pub fn failing_code(&self) -> Option<Code> {
        let first = |severity| self.diagnostics.iter().map(|found| found.code).find(|code| code.severity() == severity);
        first(Severity::Error).or_else(|| first(Severity::Warning).filter(|_| self.denied))
    }

    /// Why the compilation failed.
    pub fn failure(&self) -> String {
        self.text(if self.denied { Severity::Warning } else { Severity::Error }, false)
    }

    /// A line for each of the first few warnings.
    pub fn brief(&self) -> Vec<String> {
        let (groups, _) = self.folded(Severity::Warning);
        let line = |&first: &&Diagnostic| {
            let place = self.place(first).map(|place| place + ": ").unwrap_or_default();
            let line = format!("{place}warning[{}]: {}", first.code.id(), first.message);
            report::printable(&line)
        };
        let mut lines: Vec<String> = groups.iter().take(MOST_BRIEFLY).map(|group| line(&group[0])).collect();
        let rest = self.down_to(Severity::Warning).count() - lines.len();
        if rest > 0 {
            lines.push(format!("and {}; `aleg check` explains them", plural(rest, "more warning")));
        }
        lines
    }

    /// One JSON object for each diagnostic down to the severity `least`, with nothing folded or left out.
    pub fn json(&self, least: Severity) -> impl Iterator<Item = String> {
        self.down_to(least)
            .map(move |diagnostic| report::printable_json(&report::to_json(diagnostic, &self.sources).to_string()))
    }

    fn down_to(&self, least: Severity) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(move |diagnostic| diagnostic.code.severity() <= least)
    }

    /// The groups of diagnostics that say the same, and how many diagnostics the caps leave out.
    fn folded(&self, least: Severity) -> (Vec<Vec<&Diagnostic>>, usize) {
        let mut groups = Vec::<Vec<&Diagnostic>>::new();
        let mut hidden = 0;
        let mut positions = HashMap::<_, usize>::new();
        let mut per_code = HashMap::<Code, usize>::new();
        // Errors have the first claim on the room.
        let mut diagnostics: Vec<_> = self.down_to(least).collect();
        diagnostics.sort_by_key(|diagnostic| diagnostic.code.severity());
        for diagnostic in diagnostics {
            let key = (diagnostic.code, &diagnostic.message, &diagnostic.label, &diagnostic.help);
            let shown = per_code.entry(diagnostic.code).or_default();
            if let Some(&position) = positions.get(&key) {
                groups[position].push(diagnostic);
            } else if *shown < MOST_OF_A_CODE && groups.len() < MOST_OF_ALL {
                *shown += 1;
                positions.insert(key, groups.len());
                groups.push(vec![diagnostic]);
            } else {
                hidden += 1;
            }
        }
        groups.sort_by_key(|group| report::rank(group[0]));
        (groups, hidden)
    }

    fn render(&self, group: &[&Diagnostic], colour: bool) -> String {
        let mut first = group[0].clone();
        let repeats = &group[1..];
        if !repeats.is_empty() {
            let mut places: Vec<_> =
                repeats.iter().take(MOST_BRIEFLY).filter_map(|repeat| self.place(repeat)).collect();
            if repeats.len() > places.len() {
                places.push("...".into());
            }
            let note = format!("the same in {}: {}", plural(repeats.len(), "more place"), places.join(", "));
            first = first.also(Default::default(), note);
        }
        report::render(&first, &self.sources, colour)
    }

    fn place(&self, diagnostic: &Diagnostic) -> Option<String> {
        report::Location::of(&self.sources, diagnostic.span).map(|location| location.to_string())
    }

    fn count(&self) -> Option<String> {
        let errors = self.down_to(Severity::Error).count();
        let warnings = self.down_to(Severity::Warning).count() - errors;
        let some_errors = plural(errors, "error");
        let some_warnings = plural(warnings, "warning");
        Some(match (errors, warnings) {
            (0, 0) => return None,
            (0, _) if self.denied => format!("error: the grammar has {some_warnings}, and warnings are denied"),
            (0, _) => format!("warning: the grammar has {some_warnings}"),
            (_, 0) => format!("error: the grammar has {some_errors}"),
            _ => format!("error: the grammar has {some_errors} and {some_warnings}"),
        })
    }
}
