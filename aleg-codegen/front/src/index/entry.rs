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
/// It looks in the file's folder, then in the three above, and last in those beside it. In TDL it prefers ACE's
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
    if has_extension(&entry, &TDL_EXTENSIONS) {
        return search.top_of_tdl(&entry).unwrap_or(entry);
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

fn is_usual_entry(path: &Path) -> bool {
    USUAL_ENTRIES.iter().any(|name| path.ends_with(name))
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

    /// The files of a folder that have one of the `extensions` and a text that `is_promising`.
    fn candidates(&self, folder: &Path, extensions: &[&str], is_promising: &dyn Fn(&str) -> bool) -> Vec<PathBuf> {
        let mut paths = self.contents(folder);
        paths.retain(|path| has_extension(path, extensions));
        paths.truncate(MOST_NEIGHBOURS);
        paths.retain(|path| self.files.read(path).is_ok_and(|bytes| is_promising(&decode_by_lines(&bytes))));
        paths.iter().take(MOST_TRIED).map(|path| self.files.canonical(path)).collect()
    }

    /// The nearest Prolog file that loads `file`, other than those `passed` already.
    fn loader_of(&self, file: &Path, passed: &[PathBuf]) -> Option<PathBuf> {
        let stem = file.file_stem()?.to_str()?;
        let own = folder_of(file);
        let best_in = |folder: &Path, needle: &str| {
            let candidates = self.candidates(folder, &PROLOG_EXTENSIONS, &|text| text.contains(needle));
            let loaders = candidates.into_iter().filter(|path| !passed.contains(path)).filter_map(|path| {
                let index = Index::new(std::slice::from_ref(&path), self.options, self.files);
                index.file_number(file).map(|_| (is_usual_entry(&path), index.paths.len(), path))
            });
            loaders.max().map(|(.., path)| path)
        };
        // TRALE reads a file of this name without being told to.
        let is_implicit = file.ends_with("signature");
        let above = || own.ancestors().skip(1).take(MOST_LEVELS).find_map(|folder| best_in(folder, stem));
        let beside = || {
            let way_in = format!("../{}/{stem}", own.file_name()?.to_str()?);
            let folders = self.contents(own.parent()?).into_iter().filter(|path| !self.files.is_file(path));
            folders.take(MOST_NEIGHBOURS).find_map(|folder| best_in(&folder, &way_in))
        };
        best_in(own, if is_implicit { "" } else { stem }).or_else(above).or_else(beside)
    }

    /// The best of the nearest top files and configurations whose grammar has `file`.
    fn top_of_tdl(&self, file: &Path) -> Option<PathBuf> {
        let is_top = |text: &str| text.contains(":include") || text.contains("grammar-top");
        let mut latest = Index::default();
        let (mut found, mut has_settings) = (Vec::new(), false);
        for folder in folder_of(file).ancestors().take(1 + MOST_LEVELS) {
            for top in [folder.into(), folder.join("ace")].iter().flat_map(|it| self.candidates(it, &["tdl"], &is_top))
            {
                let mut skimmed = Index { entries: vec![top.clone()], ..Index::default() };
                tdl::fill(&mut skimmed, self.files, &latest, IndexDepth::Files);
                latest = skimmed;
                if latest.file_number(file).is_some() {
                    has_settings |= latest.tdl.has_settings;
                    found.push((
                        latest.tdl.is_whole_configuration,
                        !latest.tdl.lacks_resources,
                        latest.paths.len(),
                        top,
                    ));
                }
            }
            // A top file in this folder may be included by one further up, but not if it has settings of its own.
            if has_settings {
                break;
            }
        }
        found.into_iter().max().map(|(.., top)| top)
    }
}
