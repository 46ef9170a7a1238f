//! Definitions, references and outlines, which need only the index.

use super::{FileQuery, Knowledge, Reply, kinds};
use crate::editor::{JsonText, Locator, quoted};
use aleg_front::{DefinitionSite, Index, Span};
use std::collections::HashSet;

/// The most results of a search by name. The editor asks again as more is typed.
const MOST_FOUND: usize = 500;

pub(super) fn definitions(query: &FileQuery) -> Reply {
    let Some(mention) = query.mention()? else { return Ok(JsonText::null()) };
    let sites = query.project.index.definitions(&mention.symbol);
    Ok(JsonText::array(sites.map(|site| query.locator.location(site.name))))
}

pub(super) fn references(query: &FileQuery) -> Reply {
    let Some(mention) = query.mention()? else { return Ok(JsonText::null()) };
    let index = &query.project.index;
    let mut left_out: HashSet<Span> = HashSet::new();
    if query.parameters["context"]["includeDeclaration"] == false {
        left_out.extend(index.definitions(&mention.symbol).map(|site| site.name));
    }
    let spans = index.mentions(&mention.symbol).map(|other| other.span).filter(|span| !left_out.contains(span));
    Ok(JsonText::array(spans.map(|span| query.locator.location(span))))
}

pub(super) fn highlights(query: &FileQuery) -> Reply {
    let Some(mention) = query.mention()? else { return Ok(JsonText::null()) };
    let here = query.project.index.mentions(&mention.symbol).filter(|other| other.span.file == query.file);
    Ok(JsonText::array(here.map(|other| format!(r#"{{"range":{}}}"#, query.locator.range(other.span)))))
}

/// The members that both forms of a symbol have. The protocol forbids a blank name.
fn name_and_kind(site: &DefinitionSite, index: &Index) -> String {
    let label = index.label(&site.symbol);
    let name = quoted(&if label.trim().is_empty() { format!("'{label}'") } else { label });
    format!(r#""name":{name},"kind":{}"#, kinds::of(site.symbol.kind).outline)
}

/// A `SymbolInformation`.
fn information(site: &DefinitionSite, place: Span, index: &Index, locator: &Locator) -> String {
    format!(r#"{{{},"location":{}}}"#, name_and_kind(site, index), locator.location(place))
}

struct OutlineItem<'a> {
    site: &'a DefinitionSite,
    whole: Span,
}

/// A `DocumentSymbol`.
fn document_symbol(query: &FileQuery, site: &DefinitionSite, whole: Span, inner: &[OutlineItem]) -> String {
    let (named, noun) = (name_and_kind(site, &query.project.index), site.symbol.kind.noun());
    let [whole, name] = [whole, site.name].map(|span| query.locator.range(span));
    let children = JsonText::array(inner.iter().map(|item| document_symbol(query, item.site, item.site.name, &[])));
    format!(r#"{{{named},"detail":"{noun}","range":{whole},"selectionRange":{name},"children":{children}}}"#)
}

pub(super) fn outline(query: &FileQuery) -> Reply {
    let index = &query.project.index;
    let sites = index.outline(query.file);
    // The clauses of one predicate, or the entries of one word, are one item if they follow one another.
    let groups = sites.chunk_by(|one, next| one.symbol == next.symbol);
    let merge = |group: &[&DefinitionSite]| Span { end: group[group.len() - 1].whole.end, ..group[0].whole };
    let items: Vec<OutlineItem> = groups.map(|group| OutlineItem { site: group[0], whole: merge(group) }).collect();
    if !query.known.abilities.has_nested_outline {
        return Ok(JsonText::array(items.iter().map(|item| information(item.site, item.whole, index, &query.locator))));
    }
    let mut rest = &items[..];
    Ok(JsonText::array(std::iter::from_fn(|| {
        let (outer, later) = rest.split_first()?;
        let inner;
        (inner, rest) = later.split_at(later.iter().take_while(|item| item.whole.end <= outer.whole.end).count());
        Some(document_symbol(query, outer.site, outer.whole, inner))
    })))
}

/// The definitions in all open grammars whose names hold `wanted`, the shortest first.
pub(super) fn search(known: Knowledge, wanted: &str) -> JsonText {
    let wanted = wanted.to_lowercase();
    let mut found = Vec::new();
    for index in known.projects.iter().map(|project| &project.index) {
        let is_wanted = |site: &&DefinitionSite| site.symbol.name.to_lowercase().contains(&wanted);
        let mut sites: Vec<_> = index.all_definitions().filter(is_wanted).collect();
        sites.sort_by_key(|site| site.symbol.name.len());
        let locator = Locator::new(known.buffers, index.sources());
        found.extend(sites.iter().take(MOST_FOUND).map(|site| information(site, site.name, index, &locator)));
    }
    JsonText::array(found)
}
