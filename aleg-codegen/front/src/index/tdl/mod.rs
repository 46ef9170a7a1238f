//! The index of a grammar in TDL.
//!
//! The compiler's reader takes most of a second for a large grammar, which an editor cannot wait for after each key. So
//! the files are scanned here for their names alone, and the scan of a file is kept until that file changes.

mod body;
mod definitions;
mod references;
mod rescan;
mod settings;
mod tokens;

pub(super) use definitions::{head_alone, statements};
pub(super) use tokens::is_name;

use super::Index;
use super::cursor::CursorContext;
use super::scan::FileScan;
use super::symbol::{DefinitionSite, SymbolKind};
use super::text::decode_by_lines;
use crate::files::{FileProvider, folder_of};
use ale_syntax::{Dialect, Source};
use definitions::{Inclusion, TdlConventions};
use references::ReferenceScanner;
use rescan::ChangedFile;
use settings::RoughSetting;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// How deep files may include one another.
const MOST_LEVELS: usize = 64;

/// What an index has only for TDL.
#[derive(Debug, Default)]
pub(super) struct TdlExtras {
    pub has_settings: bool,
    /// Whether the settings name a tokeniser or a table that is missing.
    pub lacks_resources: bool,
    /// Whether the entry is ACE's configuration.
    pub is_configuration: bool,
    conventions: TdlConventions,
    /// The files with definitions, by number.
    scanned: HashMap<u32, ScannedFile>,
    /// The bytes of each file, to tell whether it has changed.
    contents: Vec<Arc<Vec<u8>>>,
}

/// What the scan of a file assumed, and found besides names.
#[derive(Clone, Debug)]
struct ScannedFile {
    kind: SymbolKind,
    inclusions: Vec<Inclusion>,
}

/// How much of an index is wanted.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum IndexDepth {
    /// Only which files the grammar has.
    Files,
    Names,
}

struct TdlIndexer<'a> {
    depth: IndexDepth,
    index: &'a mut Index,
    earlier: &'a Index,
    files: &'a dyn FileProvider,
    /// For each file, the folder that its file names are relative to.
    folders: Vec<PathBuf>,
    settings: Vec<RoughSetting>,
}

/// Gives an empty index the files of its entries, and what is in them.
pub(super) fn fill(index: &mut Index, files: &dyn FileProvider, earlier: &Index, depth: IndexDepth) {
    index.dialect = Dialect::Tdl;
    let entries = index.entries.clone();
    let mut indexer = TdlIndexer { depth, index, earlier, files, folders: Vec::new(), settings: Vec::new() };
    let Some(first) = entries.first().and_then(|path| indexer.open(path)) else { return };
    let is_configuration = indexer.read_all_settings(&entries[0], first);
    for path in indexer.named_files(&["grammar-top", "preload-files"], "tdl", is_configuration) {
        indexer.include(&path, SymbolKind::Type, 0);
    }
    if !is_configuration {
        indexer.scan(first, SymbolKind::Type, 0);
    }
    for path in entries[1..].iter().chain(&indexer.named_files(&["postload-files"], "tdl", is_configuration)) {
        indexer.include(path, SymbolKind::Type, 0);
    }
    indexer.scan_references(is_configuration);
    index.tdl.is_configuration = is_configuration;
}

impl TdlIndexer<'_> {
    /// Adds a file and gives its number, unless it cannot be read or is there already.
    fn open(&mut self, path: &Path) -> Option<u32> {
        let canonical = self.files.canonical(path);
        if self.index.paths.contains(&canonical) {
            return None;
        }
        let bytes = self.files.read(path).ok()?;
        let earlier = self.earlier;
        let known = earlier.file_number(&canonical).map(|number| number as usize);
        let (source, bytes) = match known.filter(|&it| earlier.tdl.contents.get(it).is_some_and(|old| **old == bytes)) {
            Some(unchanged) => (earlier.sources[unchanged].clone(), earlier.tdl.contents[unchanged].clone()),
            None => (Source::new(path.display().to_string(), decode_by_lines(&bytes)), Arc::new(bytes)),
        };
        self.index.sources.push(source);
        self.index.paths.push(canonical);
        self.index.scans.push(Arc::default());
        self.index.tdl.contents.push(bytes);
        self.folders.push(folder_of(path).into());
        Some(self.folders.len() as u32 - 1)
    }

    /// The file that `name` means in the file `from`. It has the `extension`, unless it is found without.
    fn locate(&self, name: &str, extension: &str, from: u32) -> PathBuf {
        let folder = &self.folders[from as usize];
        let extended = folder.join(format!("{name}.{extension}"));
        if self.files.is_file(&extended) { extended } else { folder.join(name) }
    }

    /// Reads the first file if it is ACE's configuration, and gives whether it is. Otherwise reads PET's settings for it.
    fn read_all_settings(&mut self, top: &Path, first: u32) -> bool {
        let is_top_setting = |line: &str| line.split(":=").next().is_some_and(|name| name.trim() == "grammar-top");
        let is_configuration = self.index.sources[first as usize].text.lines().any(is_top_setting);
        if is_configuration {
            self.read_settings(first, "tdl", 0);
        }
        let own = top.with_extension("set");
        for name in own.file_name().into_iter().chain(["flop.set".as_ref()]).filter(|_| !is_configuration) {
            let places = [folder_of(top).join(name), folder_of(top).join("pet").join(name)];
            if let Some(file) = places.iter().find(|path| self.files.is_file(path)).and_then(|path| self.open(path)) {
                self.read_settings(file, "set", 0);
            }
        }
        self.index.tdl.has_settings = !self.settings.is_empty();
        self.index.tdl.conventions = self.conventions();
        self.index.reserved = settings::reserved(&self.settings);
        is_configuration
    }

    fn read_settings(&mut self, file: u32, extension: &str, level: usize) {
        for setting in settings::read(&self.index.sources[file as usize].text, file) {
            for value in setting.values.iter().filter(|_| setting.name == "include" && level < MOST_LEVELS) {
                if let Some(included) = self.open(&self.locate(&value.text, extension, file)) {
                    self.read_settings(included, extension, level + 1);
                }
            }
            self.settings.push(setting);
        }
    }

    /// The values of the settings with these names, each with its file.
    fn values<'s>(&'s self, names: &'s [&str]) -> impl Iterator<Item = (&'s str, u32)> {
        let named = self.settings.iter().filter(|setting| names.contains(&&*setting.name));
        let values = named.flat_map(|setting| setting.values.iter().map(|value| (&*value.text, setting.file)));
        values.filter(|(text, _)| !text.is_empty())
    }

    /// The files that settings name. ACE looks beside the setting, and PET beside the top file.
    fn named_files(&self, settings: &[&str], extension: &str, is_ace: bool) -> Vec<PathBuf> {
        self.values(settings).map(|(name, file)| self.locate(name, extension, if is_ace { file } else { 0 })).collect()
    }

    fn conventions(&self) -> TdlConventions {
        let mut statuses = HashMap::new();
        for (setting, usual, kind) in [
            ("rule-status-values", "rule", SymbolKind::Rule),
            ("lexrule-status-values", "lex-rule", SymbolKind::LexicalRule),
            ("lexentry-status-values", "lex-entry", SymbolKind::Entry),
        ] {
            let names = [setting];
            let given = self.values(&names).map(|(status, _)| status);
            statuses.extend(given.chain([usual]).map(|status| (status.to_lowercase(), kind)));
        }
        let features = self.values(&["orth-path"]).flat_map(|(path, _)| path.split(['.', ' ']));
        let is_of_lists = |feature: &&str| ["list", "first", ""].iter().any(|own| feature.eq_ignore_ascii_case(own));
        TdlConventions { statuses, orthography: features.filter(|it| !is_of_lists(it)).last().unwrap_or("stem").into() }
    }

    fn include(&mut self, path: &Path, kind: SymbolKind, level: usize) {
        if let Some(file) = (level < MOST_LEVELS).then(|| self.open(path)).flatten() {
            self.scan(file, kind, level);
        }
    }

    /// The scan of a file from its earlier one, if it has the same number and is read in the same way.
    fn updated_scan(&self, number: u32, kind: SymbolKind) -> Option<(Arc<FileScan>, ScannedFile)> {
        let (earlier, present, file) = (self.earlier, &*self.index, number as usize);
        let conventions = &present.tdl.conventions;
        let scanned =
            earlier.tdl.scanned.get(&number).filter(|it| it.kind == kind && earlier.tdl.conventions == *conventions)?;
        if Arc::ptr_eq(&earlier.tdl.contents[file], &present.tdl.contents[file]) {
            return Some((earlier.scans[file].clone(), scanned.clone()));
        }
        let [old_text, text] = [earlier, present].map(|index| &*index.sources[file].text);
        let changed = ChangedFile { number, kind, old_scan: &earlier.scans[file], old_text, text };
        Some((changed.rescan(conventions)?.into(), scanned.clone()))
    }

    fn scan(&mut self, file: u32, kind: SymbolKind, level: usize) {
        let text = &self.index.sources[file as usize].text;
        if self.depth == IndexDepth::Files && !text.contains(":include") {
            return;
        }
        let (scan, scanned) = self.updated_scan(file, kind).unwrap_or_else(|| {
            let (scan, inclusions) = definitions::scan(text, file, kind, &self.index.tdl.conventions);
            (Arc::new(scan), ScannedFile { kind, inclusions })
        });
        self.index.scans[file as usize] = scan;
        for Inclusion { name, kind } in &scanned.inclusions {
            self.include(&self.locate(name, "tdl", file), *kind, level + 1);
        }
        self.index.tdl.scanned.insert(file, scanned);
    }

    /// Opens the files that some settings name, and notes if one is missing.
    fn open_resources(&mut self, settings: &[&str], extension: &str, is_ace: bool) -> Vec<u32> {
        let paths = self.named_files(settings, extension, is_ace);
        self.index.tdl.lacks_resources |= paths.iter().any(|path| !self.files.is_file(path));
        paths.iter().filter_map(|path| self.open(path)).collect()
    }

    fn scan_references(&mut self, is_ace: bool) {
        let tables = self.open_resources(&["irregular-forms", "irregs-file"], "tab", is_ace);
        let mappings = self.open_resources(&["variable-property-mapping", "vpm"], "vpm", is_ace);
        if is_ace {
            // These have no names, but they are files of the grammar.
            self.open_resources(&["preprocessor", "preprocessor-modules"], "rpp", is_ace);
        }
        let suffix = self.values(&["lex-rule-suffix"]).next().map_or("", |(suffix, _)| suffix);
        let scanner = ReferenceScanner::new(&self.index.scans);
        let scan_of = |(file, source): (u32, &Source)| match file {
            _ if self.index.tdl.scanned.contains_key(&file) => self.index.scans[file as usize].clone(),
            _ if tables.contains(&file) => scanner.irregular_forms(&source.text, file, suffix).into(),
            _ if mappings.contains(&file) => scanner.mapping(&source.text, file).into(),
            _ => scanner.settings(&self.settings, file).into(),
        };
        self.index.scans = (0..).zip(&self.index.sources).map(scan_of).collect();
        // The sorts come before the first section, which starts with features.
        let mut first_names = mappings.iter().filter_map(|&file| self.index.scans[file as usize].mentions.first());
        if first_names.all(|name| name.symbol.kind != SymbolKind::Type) {
            self.index.reserved.extend(settings::usual_sorts());
        }
    }
}

/// The scan of a file that holds the types of a TRALE grammar.
pub(super) fn scan_types(text: &str, file: u32) -> FileScan {
    definitions::scan(text, file, SymbolKind::Type, &TdlConventions::default()).0
}

/// The last type or instance whose definition starts before an offset.
pub(super) fn definition_at(index: &Index, file: u32, offset: usize) -> Option<&DefinitionSite> {
    let definitions = index.scans[file as usize].definitions.iter();
    let started = definitions.take_while(|site| (site.whole.start as usize) < offset);
    started.filter(|site| site.symbol.kind != SymbolKind::Word).last()
}

/// What can be written after `before`, which is a file up to the cursor. `None` outside the body of a definition.
pub(super) fn context<'a>(index: &Index, file: u32, before: &'a str) -> Option<CursorContext<'a>> {
    let site = definition_at(index, file, before.len())?;
    let start = site.whole.start as usize;
    let context = definitions::context(&before[start..], site.symbol.kind)?;
    Some(CursorContext { start: start + context.start, ..context })
}
