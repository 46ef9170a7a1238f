//! The changes that a diagnostic suggests.

use super::prolog::atom_text;
use super::symbol::{Replacement, range_of, span_of};
use super::text::dialect_of;
use ale_syntax::{Code, Diagnostic, Dialect, Source, Span, nearest};
use std::ops::Range;

/// What ends a name within the place of a diagnostic, in any dialect.
const DELIMITERS: &str = "@()[],:;|\"'$./";

/// The changes that would follow a diagnostic's advice: each suggested spelling, a missing `@`, a missing full stop.
///
/// ```
/// use aleg_front::{Input, Options, Overlay, analyse, corrections};
///
/// let mut files = Overlay::default();
/// files.insert("g.pl", "bot sub [noun].\ndog ---> nuon.");
/// let analysis = analyse(&[Input::File("g.pl".into())], &Options::default(), &files);
/// let changes = corrections(analysis.errors().next().unwrap(), &analysis.sources, analysis.dialect);
/// assert_eq!((changes[0].span.start, &*changes[0].text), (25, "noun"));
/// ```
pub fn corrections(diagnostic: &Diagnostic, sources: &[Source], dialect: Dialect) -> Vec<Replacement> {
    let own = diagnostic.span;
    let at_own_place = diagnostic.help.iter().chain([&diagnostic.label]).map(|advice| (own, advice));
    let elsewhere = diagnostic.secondary.iter().map(|(span, advice)| (*span, advice));
    let correct = |(span, advice): (Span, &String)| {
        let written = Source::of(sources, span)?.text.get(range_of(span))?;
        if advice.starts_with("to call the macro") {
            return Some(Replacement { span: Span { end: span.start, ..span }, text: "@".into() });
        }
        let (meant, _) = advice.split_once("did you mean `")?.1.split_once("`?")?;
        let (place, text) =
            respelling(written, meant, diagnostic.code, dialect_of(&sources[span.file as usize], dialect))?;
        let start = span.start as usize;
        Some(Replacement { span: span_of(span.file, start + place.start..start + place.end), text })
    };
    let mut found: Vec<Replacement> = at_own_place.chain(elsewhere).filter_map(correct).collect();
    if diagnostic.code == Code::MissingFullStop && own.is_known() && !diagnostic.message.contains("setting") {
        found.push(Replacement { span: Span { start: own.end, ..own }, text: ".".into() });
    }
    found
}

/// The part of `written` that is a slip for `meant`, and the text to put there.
fn respelling(written: &str, meant: &str, code: Code, dialect: Dialect) -> Option<(Range<usize>, String)> {
    let is_file = matches!(code, Code::UnreadableFile | Code::MissingHelperFile);
    let name = match meant.rsplit_once(if is_file { '.' } else { '/' }) {
        Some((name, ending)) if is_file || ending.parse::<usize>().is_ok() => name,
        _ => meant.trim_matches('\''),
    };
    let is_slip = |place: &Range<usize>| nearest(&written[place.clone()], [name]).is_some();
    let is_atom = dialect != Dialect::Tdl && !matches!(code, Code::SingletonVariable | Code::Syntax);
    if let Some(inside) = first_quotation(written).filter(|inside| is_atom && is_slip(inside)) {
        return Some((inside.start - 1..inside.end + 1, atom_text(name)));
    }
    let place = names(written).find(is_slip)?;
    let is_quoted = written[..place.start].matches(['\'', '"']).count() % 2 == 1;
    Some((place, if is_atom && !is_quoted { atom_text(name) } else { name.into() }))
}

/// What is inside the quotes of the first name, if that is an atom in quotes with no folder or extension.
fn first_quotation(written: &str) -> Option<Range<usize>> {
    let inside = written.trim_start_matches(['@', ' ']).strip_prefix('\'')?;
    let start = written.len() - inside.len();
    let length = inside.find('\'').filter(|&length| !inside[..length].contains(['/', '.']))?;
    Some(start..start + length)
}

fn names(written: &str) -> impl Iterator<Item = Range<usize>> {
    let is_delimiter = |next: char| next.is_whitespace() || DELIMITERS.contains(next);
    let mut start = 0;
    written.split_inclusive(is_delimiter).filter_map(move |piece| {
        let place = start..start + piece.trim_end_matches(is_delimiter).len();
        start += piece.len();
        (!place.is_empty()).then_some(place)
    })
}
