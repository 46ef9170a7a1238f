//! Cuts the parts of the sources that a diagnostic points at.

use super::{Marker, is_unprintable, printable};
use ale_syntax::Source;
use annotate_snippets::{Annotation, AnnotationKind, Snippet};
use std::ops::Range;

/// A longer span is marked only at its start.
const MAX_SPAN_BYTES: usize = 4000;
/// How much of its start that is, at most.
const MARKED_BYTES: usize = 60;

/// One excerpt for each file, in the order of `labels`, all of which have a source.
pub(super) fn excerpts<'a>(labels: &[Marker], sources: &'a [Source]) -> Vec<Snippet<'a, Annotation<'a>>> {
    let mut files: Vec<u32> = Vec::new();
    for label in labels {
        if !files.contains(&label.span.file) {
            files.push(label.span.file);
        }
    }
    let in_file = |file: u32| labels.iter().filter(|label| label.span.file == file).collect::<Vec<_>>();
    files.into_iter().map(|file| excerpt(&in_file(file), &sources[file as usize])).collect()
}

fn excerpt<'a>(labels: &[&Marker], source: &'a Source) -> Snippet<'a, Annotation<'a>> {
    let text = &*source.text;
    let ranges: Vec<Range<usize>> = labels.iter().map(|label| range(label, text)).collect();
    let first = ranges.iter().map(|range| range.start).min().unwrap_or(0);
    let last = ranges.iter().map(|range| range.end).max().unwrap_or(0);
    let start = text[..first].rfind('\n').map_or(0, |newline| newline + 1);
    let end = text[last..].find('\n').map_or(text.len(), |newline| last + newline);
    let shown_at = |offset: usize| shown(&text[start..offset]).len();
    let annotations = labels.iter().zip(ranges).map(|(label, range)| {
        let kind = if label.is_primary { AnnotationKind::Primary } else { AnnotationKind::Context };
        let text = Some(printable(label.text)).filter(|text| !text.is_empty());
        kind.span(shown_at(range.start)..shown_at(range.end)).label(text)
    });
    Snippet::source(shown(&text[start..end]))
        .path(printable(&source.path))
        .line_start(source.line_number(start as u32))
        .annotations(annotations)
}

/// Source text with escapes for all that a terminal would obey or hide, but its layout.
fn shown(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '\r' => out.push(' '),
            _ if is_unprintable(c) && c != '\n' && c != '\t' => out.extend(c.escape_default()),
            _ => out.push(c),
        }
    }
    out
}

fn range(label: &Marker, text: &str) -> Range<usize> {
    let boundary = |at: usize| (0..=at.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
    let start = boundary(label.span.start as usize);
    let end = boundary(label.span.end as usize).max(start);
    if end - start <= MAX_SPAN_BYTES {
        return start..end;
    }
    let head = &text[start..boundary(start + MARKED_BYTES)];
    start..start + head.find('\n').unwrap_or(head.len())
}
