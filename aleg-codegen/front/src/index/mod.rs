//! Where a grammar's names are defined and used, and what editors build on that.
//!
//! The index is made from the text, not from the later passes, so it is there whatever errors the grammar has.

mod complete;
mod corrections;
mod cursor;
mod entry;
mod facts;
mod judge;
mod prolog;
mod rename;
mod salvage;
mod scan;
mod symbol;
mod tdl;
#[cfg(test)]
mod tests;
mod text;

pub use complete::{Completions, Suggestion};
pub use corrections::corrections;
pub use entry::find_entry;
pub use facts::{FeatureFacts, TypeFacts};
pub use rename::Rename;
pub use salvage::without_errors;
pub use symbol::{DefinitionSite, Mention, Replacement, Symbol, SymbolKind};

use crate::common::Options;
use crate::files::FileProvider;
use crate::load::Input;
use ale_syntax::{Dialect, Source, Span};
use scan::{FileFormat, FileScan};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The definitions and uses of a grammar's types, features, macros, predicates, rules and words.
///
/// Making one only reads the files, which is far quicker than [`analyse`](crate::analyse). A clause with a syntax error
/// and a branch of `:- if` that is not taken are indexed too. Spans refer to [`Index::sources`].
///
/// ```
/// use aleg_front::{Index, Options, Overlay, SymbolKind};
///
/// let mut files = Overlay::default();
/// files.insert("main.pl", "bot sub [noun, verb].\n:- [words].");
/// files.insert("words.pl", "dog ---> noun.\ncat ---> (noun");
/// let index = Index::new(&["main.pl".into()], &Options::default(), &files);
///
/// let words = index.file_number("words.pl".as_ref()).unwrap();
/// let noun = &index.mention_at(words, 10).unwrap().symbol;
/// assert_eq!((noun.kind, &*noun.name), (SymbolKind::Type, "noun"));
/// assert_eq!(index.definitions(noun).next().unwrap().name.start, 9);
/// assert_eq!(index.mentions(noun).count(), 3);
/// ```
#[derive(Debug, Default)]
pub struct Index {
    entries: Vec<PathBuf>,
    options: Options,
    dialect: Dialect,
    /// These three have an element for each file.
    sources: Vec<Source>,
    paths: Vec<PathBuf>,
    scans: Vec<Arc<FileScan>>,
    /// For each file, unless the grammar is in TDL.
    formats: Vec<FileFormat>,
    /// See [`scan::implied_definitions`].
    implied: Vec<DefinitionSite>,
    /// The names that mean something to aleg itself in this grammar.
    reserved: Vec<Symbol>,
    tdl: tdl::TdlExtras,
}

impl Index {
    /// Indexes the grammar that starts at the files `entries`.
    pub fn new(entries: &[PathBuf], options: &Options, files: &dyn FileProvider) -> Self {
        Self::build(entries, options, files, &Self::default())
    }

    /// The index of the same grammar as its files are now. Files of TDL that have not changed are not scanned again.
    #[must_use]
    pub fn refreshed(&self, files: &dyn FileProvider) -> Self {
        Self::build(&self.entries, &self.options, files, self)
    }

    fn build(entries: &[PathBuf], options: &Options, files: &dyn FileProvider, earlier: &Self) -> Self {
        let mut index = Self { entries: entries.into(), options: options.clone(), ..Self::default() };
        if crate::tdl::is_tdl(&index.inputs(), options.dialect) {
            tdl::fill(&mut index, files, earlier, tdl::IndexDepth::Names);
        } else {
            crate::driver::with_deep_stack(options, || prolog::fill(&mut index, files));
        }
        index.implied = scan::implied_definitions(&index.scans);
        index
    }

    fn inputs(&self) -> Vec<Input> {
        self.entries.iter().cloned().map(Input::File).collect()
    }

    fn format(&self, file: u32) -> FileFormat {
        self.formats.get(file as usize).copied().unwrap_or(FileFormat::Tdl)
    }

    /// The dialect that was chosen or detected.
    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    /// The text that spans refer to. Its files need not be numbered like those of an [`Analysis`](crate::Analysis).
    pub fn sources(&self) -> &[Source] {
        &self.sources
    }

    /// The [canonical](FileProvider::canonical) path of each source.
    pub fn paths(&self) -> &[PathBuf] {
        &self.paths
    }

    /// The number that spans have for the file with this canonical path, if the grammar has that file.
    pub fn file_number(&self, path: &Path) -> Option<u32> {
        self.paths.iter().position(|own| own == path).map(|number| number as u32)
    }

    /// The text at a span; empty if there is none.
    pub fn text(&self, span: Span) -> &str {
        let source = self.sources.get(span.file as usize);
        source.and_then(|source| source.text.get(symbol::range_of(span))).unwrap_or_default()
    }

    /// The name at a byte offset, or else the one that ends there.
    pub fn mention_at(&self, file: u32, offset: u32) -> Option<&Mention> {
        let mentions = &self.scans.get(file as usize)?.mentions;
        let started = mentions.partition_point(|mention| mention.span.start <= offset);
        mentions[..started].last().filter(|mention| offset <= mention.span.end)
    }

    /// Every place that names a symbol, its definitions included, file by file.
    pub fn mentions<'a>(&'a self, symbol: &'a Symbol) -> impl Iterator<Item = &'a Mention> {
        self.scans.iter().flat_map(|scan| &scan.mentions).filter(move |mention| *mention.symbol == *symbol)
    }

    /// Every definition of every symbol. That of a feature is where it is introduced.
    pub fn all_definitions(&self) -> impl Iterator<Item = &DefinitionSite> {
        self.scans.iter().flat_map(|scan| &scan.definitions).chain(&self.implied)
    }

    /// The definitions of a symbol: several for a predicate with several clauses, or a word with several entries.
    pub fn definitions<'a>(&'a self, symbol: &'a Symbol) -> impl Iterator<Item = &'a DefinitionSite> {
        self.all_definitions().filter(move |site| *site.symbol == *symbol)
    }

    /// The definitions and the constraints on types in one file, in the order of the text.
    pub fn outline(&self, file: u32) -> Vec<&DefinitionSite> {
        let Some(scan) = self.scans.get(file as usize) else { return Vec::new() };
        let implied = self.implied.iter().filter(|site| site.name.file == file);
        let mut sites: Vec<_> = scan.definitions.iter().chain(&scan.constraints).chain(implied).collect();
        sites.sort_by_key(|site| site.name);
        sites
    }

    /// A symbol as messages write it: with its arity if it has arguments, and in capitals if it is a feature of TDL.
    pub fn label(&self, symbol: &Symbol) -> String {
        match symbol.arity {
            0 if symbol.kind == SymbolKind::Feature && self.dialect == Dialect::Tdl => symbol.name.to_uppercase(),
            0 => symbol.name.to_string(),
            arity => format!("{}/{arity}", symbol.name),
        }
    }
}
