//! Scans only the changed part of a lexicon, which is by far the largest file of a grammar.

use super::definitions::{self, TdlConventions};
use crate::index::scan::FileScan;
use crate::index::symbol::{DefinitionSite, Mention, SymbolKind};
use ale_syntax::Span;

/// Texts are compared in blocks of this many bytes, which is as near as a change need be found.
const BLOCK: usize = 64;

/// A file as it was, and as it is.
pub(super) struct ChangedFile<'a> {
    pub number: u32,
    pub kind: SymbolKind,
    pub old_scan: &'a FileScan,
    pub old_text: &'a str,
    pub text: &'a str,
}

fn common_length<'a>(old: impl Iterator<Item = &'a [u8]>, new: impl Iterator<Item = &'a [u8]>) -> usize {
    old.zip(new).take_while(|(old, new)| old == new).map(|(block, _)| block.len()).sum()
}

fn has_directive(text: &str) -> bool {
    [":begin", ":end", ":include"].iter().any(|keyword| text.contains(keyword))
}

impl ChangedFile<'_> {
    /// The scan of the new text, unless the file has types or the change may reach beyond the definitions around it.
    pub fn rescan(&self, conventions: &TdlConventions) -> Option<FileScan> {
        let Self { old_scan, old_text, text, .. } = *self;
        let (old, new) = (old_text.as_bytes(), text.as_bytes());
        let same_start = common_length(old.chunks(BLOCK), new.chunks(BLOCK));
        let same_end = common_length(old[same_start..].rchunks(BLOCK), new[same_start..].rchunks(BLOCK));
        let named = || old_scan.definitions.iter().filter(|site| site.symbol.kind != SymbolKind::Word);
        // If the change is to the head of a definition, its body may now belong to the one before.
        let first = named().rev().filter(|site| (site.name.start as usize) < same_start).nth(1);
        let (start, kind) = first.map_or((0, self.kind), |site| (site.name.start as usize, site.symbol.kind));
        let next = named().map(|site| site.name.start as usize).find(|&offset| offset > old.len() - same_end);
        let old_end = next.unwrap_or(old.len());
        let end = old_end + new.len() - old.len();
        let has_types = kind == SymbolKind::Type || !old_scan.links.is_empty() || !old_scan.features.is_empty();
        if has_types || has_directive(&old_text[start..old_end]) || has_directive(&text[start..end]) {
            return None;
        }
        let middle = definitions::scan_part(text, start..end, self.number, kind, conventions)?;

        let moved = |span: Span| {
            let [start, end] = [span.start, span.end].map(|offset| (offset as usize - old_end + end) as u32);
            Span { start, end, ..span }
        };
        let mentions = splice(
            &old_scan.mentions,
            [start, old_end],
            middle.mentions,
            |it| it.span,
            |it| Mention { span: moved(it.span), ..it.clone() },
        );
        let move_site =
            |it: &DefinitionSite| DefinitionSite { name: moved(it.name), whole: moved(it.whole), ..it.clone() };
        let definitions = splice(&old_scan.definitions, [start, old_end], middle.definitions, |it| it.name, move_site);
        Some(FileScan { mentions, definitions, ..FileScan::default() })
    }
}

/// `old` with `middle` in place of what lies between two offsets, and with the rest `moved`.
fn splice<T: Clone>(
    old: &[T],
    between: [usize; 2],
    middle: Vec<T>,
    place: fn(&T) -> Span,
    moved: impl Fn(&T) -> T,
) -> Vec<T> {
    let [from, to] = between.map(|offset| old.partition_point(|item| (place(item).start as usize) < offset));
    old[..from].iter().cloned().chain(middle).chain(old[to..].iter().map(moved)).collect()
}
