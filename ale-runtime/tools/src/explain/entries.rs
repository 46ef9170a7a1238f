//! Finding the lines that made a word. The lexicon keeps no places, so its entries are read again.

use super::inquiry::{DetachedEdge, Inquiry, unless_overrun};
use super::paradigm::stems;
use super::retrial::first_root;
use ale_api::Error;
use ale_api::session::update::{close_entry, description, word};
use ale_api::text::SourceLine;
use ale_forest::{Morphology, Rulebook};
use ale_syntax::{Reader, SourceTerm};

/// An entry that lexical rules make is looked for under the entries with the most letters in common, up to this many.
const MOST_STEMS: usize = 8;
const STEM_INFERENCES: u64 = 5_000_000;
/// What a file with entries has in it.
const ENTRY_ARROWS: [&str; 2] = ["--->", "~~>"];
/// What follows the name of a TDL instance.
const DEFINES: &str = ":=";

/// The line of a word's entry, and in TDL those of its lexical rules. A phrase has none.
pub(super) fn entry_lines(inquiry: &Inquiry, edge: &DetachedEdge) -> Result<Vec<SourceLine>, Error> {
    if edge.shown.span.is_empty() || (edge.rule.is_some() && edge.lexical_rules.is_empty()) {
        return Ok(Vec::new());
    }
    if let Some(book) = Rulebook::of(inquiry.grammar.tables()) {
        let rules = edge.lexical_rules.iter().rev().filter_map(|&rule| inquiry.rule_line(Some(rule)));
        return Ok(instance_line(inquiry, &book.morphology, edge).into_iter().chain(rules).collect());
    }
    Ok(entry_of(inquiry, edge)?.and_then(|entry| inquiry.line_at(entry.span)).into_iter().collect())
}

/// The line of the TDL instance that has a word's type and stem, if just one has.
fn instance_line(inquiry: &Inquiry, morphology: &Morphology, edge: &DetachedEdge) -> Option<SourceLine> {
    let type_name = &*inquiry.grammar.tables().signature[edge.entry_type].name;
    let spelling = |stem: &String| format!("<\"{}\">", stem.replace(' ', "\",\""));
    let spellings: Vec<String> = stems(morphology, &edge.shown.words).iter().map(spelling).collect();
    let is_it = |body: &str| {
        let has_type = body.split('&').next().is_some_and(|first| first.trim().eq_ignore_ascii_case(type_name));
        let compact = || body.split_whitespace().collect::<String>().to_lowercase();
        has_type && spellings.iter().any(|spelling| compact().contains(spelling))
    };
    let mut found = Vec::new();
    for source in &inquiry.grammar.archive().sources {
        let mut start = 0;
        for body in source.text.split(DEFINES) {
            if start > 0 && is_it(body) {
                found.push(SourceLine::new(source, source.line_number((start - DEFINES.len()) as u32)));
            }
            start += body.len() + DEFINES.len();
        }
    }
    found.pop().filter(|_| found.is_empty())
}

/// How many pairs of neighbouring letters of `stem` are in `form`, less those that are not.
pub(super) fn resemblance(stem: &str, form: &str) -> isize {
    let starts: Vec<usize> = stem.char_indices().map(|(start, _)| start).chain([stem.len()]).collect();
    starts.windows(3).map(|pair| if form.contains(&stem[pair[0]..pair[2]]) { 2 } else { -1 }).sum()
}

/// The entry from which the lexical rules, or none, derive just this edge.
fn entry_of(inquiry: &Inquiry, edge: &DetachedEdge) -> Result<Option<SourceTerm>, Error> {
    let (grammar, form) = (&inquiry.grammar, &edge.shown.words);
    let nesting = inquiry.allowance.limits.nesting;
    let mut entries = Vec::new();
    for (file, source) in (0..).zip(&grammar.archive().sources) {
        if ENTRY_ARROWS.iter().any(|arrow| source.text.contains(arrow)) {
            let mut reader = Reader::new(&source.text, file, nesting);
            while let Some(clause) = reader.next_clause(grammar.operators()) {
                entries.extend(clause.ok().and_then(|clause| Some((word(&clause).ok()?, clause))));
            }
        }
    }
    let spelled_so = entries.iter().filter(|(stem, _)| **stem == **form).count();
    ale_api::order::rank(&mut entries, |(stem, _)| (isize::from(**stem == **form), resemblance(stem, form)));
    let mut machine = grammar.machine();
    for (stem, entry) in entries.into_iter().take(spelled_so + MOST_STEMS) {
        let Ok(description) = description(grammar, &entry, nesting) else { continue };
        inquiry.allowance.grant(&mut machine, STEM_INFERENCES)?;
        for (derived, image) in unless_overrun(close_entry(&mut machine, &stem, &description, 0))?.unwrap_or_default() {
            if *derived == **form && first_root(&mut machine, &image) == edge.image {
                return Ok(Some(entry));
            }
        }
    }
    Ok(None)
}
