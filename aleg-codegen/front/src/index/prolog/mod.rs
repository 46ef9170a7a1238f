//! The index of a grammar in ALE or TRALE.
//!
//! The loader says which files there are. Each is then read again, so that what the loader drops or rewrites is indexed
//! as it is written.

mod broken;
mod context;
mod declarations;
mod hierarchy_file;
mod reserved;
mod terms;
mod tokens;
mod usage;
mod vocabulary;

pub(super) use context::context;

use super::Index;
use super::scan::{FileFormat, FileScan};
use super::symbol::{Symbol, SymbolKind, span_of};
use crate::common::Options;
use crate::evaluate::reading::Follower;
use crate::files::FileProvider;
use crate::load::{self, Loaded};
use ale_syntax::{Dialect, Operators, Reader, SourceTerm, quote_atom};
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;
use terms::TermWalker;
use vocabulary::Vocabulary;

/// Bounds on a goal that runs while the files are read. They are low, since an editor waits for the index.
const MOST_INFERENCES: u64 = 2_000_000;
const LONGEST_GOAL: Duration = Duration::from_millis(250);
/// Through how many macros a parameter is followed to where it is used.
const MOST_ROUNDS: usize = 16;

/// One file, as clauses.
struct ReadFile<'a> {
    number: u32,
    text: &'a str,
    format: FileFormat,
    clauses: Vec<SourceTerm>,
    /// The stretches with syntax errors.
    unread: Vec<Range<usize>>,
}

impl ReadFile<'_> {
    fn read(&mut self, operators: &Operators, nesting: usize) {
        let mut reader = Reader::new(self.text, self.number, nesting);
        let (mut read_to, mut has_gap) = (0, false);
        while let Some(clause) = reader.next_clause(operators) {
            let Ok(clause) = clause else {
                has_gap = true;
                continue;
            };
            if std::mem::take(&mut has_gap) {
                self.unread.push(read_to..clause.span.start as usize);
            }
            if clause.is_atom("end_of_file") {
                return;
            }
            read_to = clause.span.end as usize;
            self.clauses.push(clause);
        }
        self.unread.extend(has_gap.then_some(read_to..self.text.len()));
    }

    fn scan(&self, vocabulary: &Vocabulary) -> FileScan {
        let mut walker = TermWalker::new(self.text, vocabulary);
        match self.format {
            FileFormat::Clauses => {}
            FileFormat::Hierarchy => hierarchy_file::scan(self.text, self.number, &mut walker.scan),
            FileFormat::Tdl => return super::tdl::scan_types(self.text, self.number),
            FileFormat::Equivalences => return scan_equivalences(self.text, self.number, vocabulary),
        }
        for clause in &self.clauses {
            walker.clause(clause);
        }
        for stretch in &self.unread {
            broken::scan(&mut walker, self.number, stretch.clone());
        }
        walker.scan.mentions.sort_by_key(|mention| mention.span);
        walker.scan.mentions.dedup_by_key(|mention| mention.span);
        walker.scan
    }
}

/// The relations that the attributes `label` name.
fn scan_equivalences(text: &str, file: u32, vocabulary: &Vocabulary) -> FileScan {
    let mut scan = FileScan::default();
    for (attribute, _) in text.match_indices("label=") {
        let Some(rest) = text[attribute + "label=".len()..].strip_prefix(['"', '\'']) else { continue };
        let (start, name) = (text.len() - rest.len(), rest.split(['"', '\'']).next().unwrap_or(rest));
        let ty = Symbol::new(SymbolKind::Type, name, 0);
        if vocabulary.defined.contains(&ty) {
            scan.mention(ty, span_of(file, start..start + name.len()));
        }
    }
    scan
}

fn load(index: &Index, files: &dyn FileProvider) -> Loaded {
    let mut options: Options = index.options.clone();
    options.limits.inferences = options.limits.inferences.min(MOST_INFERENCES);
    options.limits.time = options.limits.time.min(LONGEST_GOAL);
    let new_engine: load::NewEngine = &|| Box::new(Follower::new(&options));
    load::load(&index.inputs(), files, new_engine, options.dialect, options.limits.nesting, &mut Vec::new())
}

/// Gives an empty index the files of its entries, and what is in them.
pub(super) fn fill(index: &mut Index, files: &dyn FileProvider) {
    let loaded = load(index, files);
    let mut read_files = Vec::new();
    for (loaded_as, source) in (0..).zip(&loaded.sources) {
        let path = files.canonical(Path::new(&*source.path));
        if index.paths.contains(&path) {
            continue;
        }
        let format = match Some(loaded_as) {
            own if own == loaded.signature_file => FileFormat::Hierarchy,
            own if own == loaded.equivalences_file => FileFormat::Equivalences,
            _ if loaded.tdl_signature.iter().flatten().any(|&file| file == loaded_as) => FileFormat::Tdl,
            _ => FileFormat::Clauses,
        };
        let number = index.paths.len() as u32;
        let mut file = ReadFile { number, text: &source.text, format, clauses: Vec::new(), unread: Vec::new() };
        index.formats.push(format);
        if format == FileFormat::Clauses {
            file.read(&loaded.operators, index.options.limits.nesting);
        }
        read_files.push(file);
        index.paths.push(path);
        index.sources.push(source.clone());
    }
    let vocabulary = vocabulary(&read_files, loaded.operators.clone());
    index.scans = read_files.iter().map(|file| Arc::new(file.scan(&vocabulary))).collect();
    index.dialect = loaded.dialect;
    index.reserved = reserved::names(&read_files);
}

fn vocabulary(files: &[ReadFile], operators: Operators) -> Vocabulary {
    let mut vocabulary = Vocabulary { operators, ..Vocabulary::default() };
    for file in files {
        let scan = file.scan(&vocabulary);
        let sites = [scan.definitions, scan.listings, scan.values].into_iter().flatten();
        vocabulary.defined.extend(sites.map(|site| site.symbol));
        for clause in &file.clauses {
            vocabulary.learn_unquoting(file.text, clause);
        }
    }
    for _ in 0..MOST_ROUNDS {
        let mut has_learnt = false;
        for (text, clause) in files.iter().flat_map(|file| file.clauses.iter().map(|clause| (file.text, clause))) {
            has_learnt |= vocabulary.learn_parameters(text, clause);
        }
        if !has_learnt {
            break;
        }
    }
    vocabulary
}

/// The stretch of each clause with its full stop, whether or not it can be read.
pub(super) fn statements(text: &str) -> Vec<Range<usize>> {
    let stops = tokens::tokens(text, 0..text.len()).filter(|token| token.kind == tokens::RoughKind::Stop);
    let mut start = 0;
    let ends = stops.map(|stop| stop.range().end).chain([text.len()]);
    ends.map(|end| std::mem::replace(&mut start, end)..end).collect()
}

/// A name as an atom that can stand beside any operator.
pub(super) fn atom_text(name: &str) -> String {
    match quote_atom(name) {
        bare if bare == name && !name.starts_with(char::is_alphabetic) => format!("'{}'", name.replace('\\', "\\\\")),
        text => text.into_owned(),
    }
}

/// The name in `text`, which may be an atom in quotes.
pub(super) fn unquoted(text: &str) -> String {
    let atom = text.starts_with('\'').then(|| ale_syntax::read_term(text, &Operators::new(Dialect::Ale), 1).ok());
    atom.flatten().and_then(|atom| atom.constant()).map_or_else(|| text.into(), |name| name.to_string())
}
