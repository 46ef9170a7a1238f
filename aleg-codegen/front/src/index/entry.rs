//! From any file of a grammar to the one that it starts at.

use super::Index;
use super::tdl::{self, IndexDepth};
use super::text::decode_by_lines;
use crate::common::Options;
use crate::files::{FileProvider, folder_of};
use std::path::{Path, PathBuf};

/// How many folders above a file's own are searched.
const MOST_LEVELS: usize = 3;
/// How many files of one folder, and how many folders beside one, are looked at.
const MOST_NEIGHBOURS: usize = 200;
/// How many files that name another are indexed to see if they load it.
const MOST_TRIED: usize = 24;
/// The most files in a row that load one another.
const LONGEST_CHAIN: usize = 8;
/// What TRALE's and ALE's grammars usually start at.
const USUAL_ENTRIES: [&str; 2] = ["theory.pl", "main.pl"];
const PROLOG_EXTENSIONS: [&str; 3] = ["pl", "ale", "trale"];
/// TDL, PET's settings, irregular forms, the mapping of variables, and the tokeniser.
const TDL_EXTENSIONS: [&str; 5] = ["tdl", "set", "tab", "vpm", "rpp"];

/// The file that the grammar with `file` in it starts at, which is `file` itself if no other loads it.
///
/// It looks in the file's folder, then in the three above, and last in those under it and, for ALE and
/// TRALE, beside it. In TDL it prefers ACE's
/// configuration, unless that names files that are missing.
///
/// ```
/// use aleg_front::{Options, Overlay, find_entry};
///
/// let mut files = Overlay::default();
/// files.insert("/g/english.pl", "bot sub [noun].\n:- ['words/all'].");
/// files.insert("/g/words/all.pl", ":- [nouns].");
/// files.insert("/g/words/nouns.pl", "dog ---> noun.");
/// let entry = find_entry("/g/words/nouns.pl".as_ref(), &Options::default(), &files);
/// assert_eq!(entry.to_str(), Some("/g/english.pl"));
/// ```
pub fn find_entry(file: &Path, options: &Options, files: &dyn FileProvider) -> PathBuf {
    let search = EntrySearch { options, files };
    let mut entry = files.canonical(file);
    // TDL without a top file may be the signature of a TRALE grammar.
    if let Some(top) = has_extension(&entry, &TDL_EXTENSIONS).then(|| search.top_of_tdl(&entry)).flatten() {
        return top;
    }
    let mut passed = Vec::new();
    while passed.len() < LONGEST_CHAIN && !is_usual_entry(&entry) {
        passed.push(entry.clone());
        match search.loader_of(&entry, &passed) {
            Some(loader) => entry = loader,
            None => break,
        }
    }
    entry
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|known| own.eq_ignore_ascii_case(known)))
}

/// Whether `name` is in `text`, other than as part of a longer word.
fn has_name(text: &str, name: &str) -> bool {
    let is_word = |next: char| next.is_alphanumeric() || next == '_';
    text.match_indices(name)
        .any(|(start, _)| !text[..start].ends_with(is_word) && !text[start + name.len()..].starts_with(is_word))
}

fn is_usual_entry(path: &Path) -> bool {
    USUAL_ENTRIES.iter().any(|name| path.ends_with(name))
}

/// A file that a TDL grammar can start at. The greatest is the best.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct TopFile {
    /// Whether all the tables that its settings name are there.
    is_whole: bool,
    is_configuration: bool,
    has_settings: bool,
    files: usize,
    path: PathBuf,
}

struct EntrySearch<'a> {
    options: &'a Options,
    files: &'a dyn FileProvider,
}

impl EntrySearch<'_> {
    /// What a folder holds, in a fixed order with the usual entries first.
    fn contents(&self, folder: &Path) -> Vec<PathBuf> {
        let names = self.files.names_in(folder).into_iter().filter(|name| !name.starts_with('.'));
        let mut paths: Vec<PathBuf> = names.map(|name| folder.join(name)).collect();
        paths.sort();
        paths.sort_by_key(|path| !is_usual_entry(path));
        paths
    }

    fn subfolders(&self, folder: &Path) -> impl Iterator<Item = PathBuf> {
        self.contents(folder).into_iter().filter(|path| !self.files.is_file(path)).take(MOST_NEIGHBOURS)
    }

    /// The files of a folder that have one of the `extensions` and a text that `is_promising`.
    fn candidates(&self, folder: &Path, extensions: &[&str], is_promising: &dyn Fn(&str) -> bool) -> Vec<PathBuf> {
        let mut paths = self.contents(folder);
        paths.retain(|path| has_extension(path, extensions));
        paths.truncate(MOST_NEIGHBOURS);
        paths.retain(|path| self.files.read(path).is_ok_and(|bytes| is_promising(&decode_by_lines(&bytes))));
        paths.iter().take(MOST_TRIED).map(|path| self.files.canonical(path)).collect()
    }

    /// The best Prolog file of a folder that loads `file`, among those that have the text `name` and are not `passed`.
    fn loader_in(&self, folder: &Path, name: &str, file: &Path, passed: &[PathBuf]) -> Option<PathBuf> {
        let candidates = self.candidates(folder, &PROLOG_EXTENSIONS, &|text| name.is_empty() || has_name(text, name));
        let loaders = candidates.into_iter().filter(|path| !passed.contains(path)).filter_map(|path| {
            let index = Index::new(std::slice::from_ref(&path), self.options, self.files);
            index.file_number(file).map(|_| (is_usual_entry(&path), index.paths.len(), path))
        });
        loaders.max().map(|(.., path)| path)
    }

    /// The nearest Prolog file that loads `file`, other than those `passed` already.
    fn loader_of(&self, file: &Path, passed: &[PathBuf]) -> Option<PathBuf> {
        let (stem, own) = (file.file_stem()?.to_str()?, folder_of(file));
        let from_outside = format!("{}/{stem}", own.file_name().unwrap_or_default().display());
        let in_folder = |folder: &Path, name: &str| self.loader_in(folder, name, file, passed);
        let under = |parent: &Path, name: &str| self.subfolders(parent).find_map(|folder| in_folder(&folder, name));
        // TRALE reads a file of this name without being told to.
        in_folder(own, if file.ends_with("signature") { "" } else { stem })
            .or_else(|| own.ancestors().skip(1).take(MOST_LEVELS).find_map(|folder| in_folder(folder, &from_outside)))
            .or_else(|| under(own, &format!("../{stem}")))
            .or_else(|| under(own.parent()?, &format!("../{from_outside}")))
    }

    /// The top files and configurations in a folder, and in its `ace`, whose grammars have `file`.
    fn tops_in(&self, folder: &Path, file: &Path) -> Vec<TopFile> {
        let is_top = |text: &str| text.contains(":include") || text.contains("grammar-top");
        let candidates = [folder, &folder.join("ace")].map(|folder| self.candidates(folder, &["tdl"], &is_top));
        let mut latest = Index::default();
        let try_top = |path: PathBuf| {
            let mut skimmed = Index { entries: vec![path.clone()], ..Index::default() };
            tdl::fill(&mut skimmed, self.files, &latest, IndexDepth::Files);
            latest = skimmed;
            latest.file_number(file).map(|_| TopFile {
                is_whole: !latest.tdl.lacks_resources,
                is_configuration: latest.tdl.is_configuration,
                has_settings: latest.tdl.has_settings,
                files: latest.paths.len(),
                path,
            })
        };
        candidates.into_iter().flatten().filter_map(try_top).collect()
    }

    /// The best of the nearest top files and configurations whose grammar has `file`.
    fn top_of_tdl(&self, file: &Path) -> Option<PathBuf> {
        let mut found = Vec::new();
        for folder in folder_of(file).ancestors().take(1 + MOST_LEVELS) {
            found.extend(self.tops_in(folder, file));
            // A top file in this folder may be included by one further up, but not if it has settings of its own.
            if found.iter().any(|top| top.has_settings) {
                break;
            }
        }
        let under =
            || self.subfolders(folder_of(file)).find_map(|folder| self.tops_in(&folder, file).into_iter().max());
        found.into_iter().max().or_else(under).map(|top| top.path)
    }
}
