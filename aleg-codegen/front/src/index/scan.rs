//! What has been found in one file, whatever the dialect.

use super::symbol::{DefinitionSite, Mention, Symbol, SymbolKind};
use ale_syntax::{Name, Span};
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

/// What a file of an ALE or TRALE grammar is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FileFormat {
    Clauses,
    /// `type_hierarchy`.
    Hierarchy,
    /// A part of `signature(tdl(...))`.
    Tdl,
    /// `equivalences.xml`.
    Equivalences,
}

/// A type's declaration of one of its features.
#[derive(Debug)]
pub(super) struct FeatureDeclaration {
    pub owner: Name,
    pub site: DefinitionSite,
}

/// A type and one of its immediate supertypes.
#[derive(Debug)]
pub(super) struct TypeLink {
    pub subtype: Name,
    pub supertype: Name,
}

/// A name in Prolog's data, which may or may not be put into a description or called.
#[derive(Debug)]
pub(super) struct DataAtom {
    pub name: Name,
    pub span: Span,
}

#[derive(Debug, Default)]
pub(super) struct FileScan {
    /// In the order of the text.
    pub mentions: Vec<Mention>,
    pub definitions: Vec<DefinitionSite>,
    /// The types in ALE's lists of subtypes. That declares those that have no declaration of their own.
    pub listings: Vec<DefinitionSite>,
    /// The types that are value restrictions in ALE or TRALE. That declares those that are not even listed.
    pub values: Vec<DefinitionSite>,
    /// The constraints on types, which only an outline shows.
    pub constraints: Vec<DefinitionSite>,
    pub features: Vec<FeatureDeclaration>,
    pub links: Vec<TypeLink>,
    pub data: Vec<DataAtom>,
}

impl FileScan {
    pub fn mention(&mut self, symbol: Symbol, span: Span) -> Arc<Symbol> {
        let symbol = Arc::new(symbol);
        self.mentions.push(Mention { symbol: symbol.clone(), span, is_in_text: false });
        symbol
    }

    /// Mentions a symbol, and gives that place as a definition.
    pub fn site(&mut self, symbol: Symbol, name: Span, whole: Span) -> DefinitionSite {
        DefinitionSite { symbol: self.mention(symbol, name), name, whole }
    }

    pub fn define(&mut self, symbol: Symbol, name: Span, whole: Span) {
        let site = self.site(symbol, name, whole);
        self.definitions.push(site);
    }
}

/// The definitions that take all the files to find: of each type that is only listed, and of each feature.
pub(super) fn implied_definitions(scans: &[Arc<FileScan>]) -> Vec<DefinitionSite> {
    let defined = scans.iter().flat_map(|scan| &scan.definitions).map(|site| &*site.symbol);
    let mut types: HashSet<&Symbol> = defined.filter(|symbol| symbol.kind == SymbolKind::Type).collect();
    let listed = scans.iter().flat_map(|scan| &scan.listings).chain(scans.iter().flat_map(|scan| &scan.values));
    let listed = listed.filter(|site| types.insert(&site.symbol));
    let mut sites: Vec<DefinitionSite> = listed.cloned().collect();

    let mut supertypes: HashMap<&str, Vec<&str>> = HashMap::new();
    for link in scans.iter().flat_map(|scan| &scan.links) {
        supertypes.entry(&link.subtype).or_default().push(&link.supertype);
    }
    let mut declarations: HashMap<&str, Vec<&FeatureDeclaration>> = HashMap::new();
    for declaration in scans.iter().flat_map(|scan| &scan.features) {
        declarations.entry(&declaration.site.symbol.name).or_default().push(declaration);
    }
    sites.extend(declarations.values().map(|all| introduction(all, &supertypes).site.clone()));
    sites.sort_by_key(|site| site.name);
    sites
}

/// The declaration at the most general type. All the others are under it, so it is above the first.
fn introduction<'a>(all: &[&'a FeatureDeclaration], supertypes: &HashMap<&str, Vec<&str>>) -> &'a FeatureDeclaration {
    let mut highest = all[0];
    // The bound is for a hierarchy with a cycle.
    for _ in 1..all.len() {
        let above = ancestors(&highest.owner, supertypes);
        match all.iter().find(|other| above.contains(&*other.owner)) {
            Some(higher) => highest = higher,
            None => break,
        }
    }
    highest
}

fn ancestors<'a>(ty: &'a str, supertypes: &HashMap<&str, Vec<&'a str>>) -> HashSet<&'a str> {
    let (mut found, mut pending) = (HashSet::new(), vec![ty]);
    while let Some(ty) = pending.pop() {
        pending.extend(supertypes.get(ty).into_iter().flatten().filter(|parent| found.insert(**parent)));
    }
    found
}
