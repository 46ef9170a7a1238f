//! The names in TRALE's `type_hierarchy` file.

use crate::index::scan::{FeatureDeclaration, FileScan, TypeLink};
use crate::index::symbol::{Symbol, SymbolKind, span_of};
use ale_syntax::{Name, Span};
use std::ops::Range;

const TAB_WIDTH: usize = 8;

/// A type that further indented lines can belong to.
struct Ancestor {
    name: Name,
    indentation: usize,
}

fn indentation(line: &str) -> usize {
    let margin = line.chars().take_while(|next| next.is_whitespace());
    margin.fold(0, |column, next| if next == '\t' { (column / TAB_WIDTH + 1) * TAB_WIDTH } else { column + 1 })
}

pub(super) fn is_separator(next: char) -> bool {
    next.is_whitespace() || ":,()[]".contains(next)
}

/// The names of a line without its comment, less any in brackets.
fn names(line: &str) -> impl Iterator<Item = Range<usize>> {
    let (mut rest, mut depth) = (line.trim_start().trim_start_matches('&'), 0);
    std::iter::from_fn(move || {
        loop {
            let first = rest.chars().next()?;
            depth += i32::from(first == '(') - i32::from(first == ')');
            let quoted = rest.strip_prefix('\'').and_then(|inside| inside.find('\'')).map(|length| length + 2);
            let length = quoted.unwrap_or_else(|| rest.find(is_separator).unwrap_or(rest.trim_end_matches('.').len()));
            let start = line.len() - rest.len();
            rest = &rest[length.max(first.len_utf8())..];
            if length > 0 && depth <= 0 {
                return Some(start..start + length);
            }
        }
    })
}

pub(super) fn scan(text: &str, file: u32, scan: &mut FileScan) {
    let mut ancestors: Vec<Ancestor> = Vec::new();
    let (mut offset, mut headers) = (0, 0);
    for whole in text.split_inclusive('\n') {
        let line = whole.split('%').next().unwrap_or_default().trim_end();
        match line.trim_start() {
            "." => break,
            "type_hierarchy" => headers += 1,
            _ if headers == 1 => scan_line(line, span_of(file, offset..offset + line.len()), &mut ancestors, scan),
            _ => {}
        }
        offset += whole.len();
    }
}

fn scan_line(line: &str, place: Span, ancestors: &mut Vec<Ancestor>, scan: &mut FileScan) {
    for range in names(line) {
        let name = Name::from(line[range.clone()].trim_matches('\''));
        let span = Span { start: place.start + range.start as u32, end: place.start + range.end as u32, ..place };
        if line[range.end..].trim_start().starts_with(':') {
            let site = scan.site(Symbol::new(SymbolKind::Feature, name, 0), span, span);
            let owner = ancestors.last().map(|owner| owner.name.clone()).unwrap_or_default();
            scan.features.push(FeatureDeclaration { owner, site });
        } else if line[..range.start].trim_end().ends_with(':') {
            let site = scan.site(Symbol::new(SymbolKind::Type, name, 0), span, span);
            scan.values.push(site);
        } else {
            let indentation = indentation(line);
            ancestors.truncate(ancestors.partition_point(|ancestor| ancestor.indentation < indentation));
            let link = |parent: &Ancestor| TypeLink { subtype: name.clone(), supertype: parent.name.clone() };
            scan.links.extend(ancestors.last().map(link));
            scan.define(Symbol::new(SymbolKind::Type, name.clone(), 0), span, Span { end: place.end, ..span });
            ancestors.push(Ancestor { name, indentation });
        }
    }
}
