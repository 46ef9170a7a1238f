//! The grammars that the open files belong to.

mod check;
mod reports;
mod stamps;
mod state;

pub(crate) use check::{CheckNews, CheckTicket, NewsSink, options};
pub(crate) use reports::Report;
pub(crate) use state::{Prerequisite, Project};

use crate::editor::Buffers;
use aleg_front::{Index, find_entry};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::time::Instant;

/// Files that can be part of a grammar, but cannot be one.
const AUXILIARY_EXTENSIONS: [&str; 4] = ["set", "tab", "vpm", "rpp"];
/// The id that no project has.
const HOMELESS: u64 = 0;

pub(crate) struct Projects {
    all: Vec<Project>,
    /// The entries that the user has named; empty if none.
    given: Vec<PathBuf>,
    /// For each open file, the project that answers for it, once that has been looked for.
    homes: BTreeMap<PathBuf, Option<u64>>,
    latest_id: u64,
    sink: NewsSink,
    /// The files whose diagnostics are to be published.
    pub unpublished: BTreeSet<PathBuf>,
}

impl Projects {
    pub fn new(given: Vec<PathBuf>, sink: NewsSink) -> Self {
        Self { all: Vec::new(), given, homes: BTreeMap::new(), latest_id: HOMELESS, sink, unpublished: BTreeSet::new() }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Project> {
        self.all.iter()
    }

    fn by_id(&self, id: Option<u64>) -> Option<&Project> {
        self.iter().find(|project| Some(project.id) == id)
    }

    pub fn of_file(&self, path: &Path) -> Option<&Project> {
        let home = self.homes.get(path).and_then(|&id| self.by_id(id));
        home.or_else(|| self.iter().find(|project| project.has_file(path)))
    }

    /// What all the grammars with a file say of it.
    pub fn reports(&self, path: &Path) -> Vec<&Report> {
        let mut found: Vec<&Report> = Vec::new();
        for reports in self.iter().map(|project| project.reports_of(path)) {
            let earlier = found.clone();
            found.extend(reports.iter().filter(|report| !earlier.contains(report)));
        }
        found
    }

    pub fn note_opening(&mut self, path: PathBuf, buffers: &Buffers) {
        if buffers.is_as_saved(&path) {
            // Nothing changes, so the editor is told what is known already.
            let is_known = self.iter().any(|project| project.has_file(&path) && project.are_reports_current());
            self.unpublished.extend(is_known.then(|| path.clone()));
        } else {
            self.all.iter_mut().filter(|project| project.is_beside(&path)).for_each(Project::note_change);
        }
        self.homes.insert(path, None);
    }

    pub fn note_change(&mut self, path: &Path) {
        self.all.iter_mut().filter(|project| project.depends_on(path)).for_each(Project::note_change);
    }

    pub fn note_closing(&mut self, path: &Path, was_as_saved: bool) {
        if !was_as_saved {
            self.note_change(path);
        }
        self.homes.remove(path);
    }

    /// Brings the indexes up to date, gives each open file its project, and starts the checks that are due.
    pub fn settle(&mut self, buffers: &Buffers) {
        let mut has_other_files = false;
        for project in &mut self.all {
            has_other_files |= project.look_at_disk(buffers);
            project.start_check(buffers, &self.sink);
            has_other_files |= project.refresh_index(buffers);
        }
        let count = self.all.len();
        self.find_homes(buffers, has_other_files);
        if self.all.len() > count && count > 0 {
            self.find_homes(buffers, true);
        }
        for unused in self.all.extract_if(.., |project| !self.homes.values().any(|&id| id == Some(project.id))) {
            self.unpublished.extend(unused.reports.into_keys());
        }
        for position in 0..self.all.len() {
            self.all[position].start_check(buffers, &self.sink);
            self.update(position, buffers, |project| project.release_held(buffers));
        }
    }

    /// Once any grammar `has_other_files`, a file that was taken for an entry may be loaded by another.
    fn find_homes(&mut self, buffers: &Buffers, has_other_files: bool) {
        for (path, id) in self.homes.clone() {
            let home = self.by_id(id);
            let is_entry = home.is_some_and(|home| home.entries != self.given && home.entries[0] == path);
            let is_housed = home.is_some_and(|home| home.has_file(&path));
            if id.is_none() || (has_other_files && (is_entry || !is_housed)) {
                let home = self.home_for(&path, buffers);
                self.homes.insert(path, Some(home));
            }
        }
    }

    /// The id of the project for a file, or [`HOMELESS`].
    fn home_for(&mut self, path: &Path, buffers: &Buffers) -> u64 {
        let loads_it = |project: &&Project| project.has_file(path) && project.entries[0] != path;
        let given = (!self.given.is_empty()).then(|| self.project_for(self.given.clone(), buffers));
        if let Some(home) = self.by_id(given).filter(|it| it.has_file(path)).or_else(|| self.iter().find(loads_it)) {
            return home.id;
        }
        let entry = find_entry(path, &options(), buffers.files());
        if entry.extension().is_some_and(|own| AUXILIARY_EXTENSIONS.iter().any(|other| own == *other)) {
            return HOMELESS;
        }
        self.project_for(vec![entry], buffers)
    }

    fn project_for(&mut self, entries: Vec<PathBuf>, buffers: &Buffers) -> u64 {
        if let Some(known) = self.iter().find(|project| project.entries == entries) {
            return known.id;
        }
        self.latest_id += 1;
        let index = Index::new(&entries, &options(), buffers.files());
        self.all.push(Project::new(self.latest_id, entries, index));
        self.latest_id
    }

    pub fn take_news(&mut self, ticket: CheckTicket, news: CheckNews, buffers: &Buffers) {
        if let Some(position) = self.all.iter().position(|project| project.id == ticket.project) {
            self.update(position, buffers, |project| project.take_news(ticket, news, buffers));
        }
    }

    /// Lets a project `change`. If it then has new reports, its open files and those with any reports are published.
    fn update(&mut self, position: usize, buffers: &Buffers, change: impl FnOnce(&mut Project) -> bool) {
        let project = &mut self.all[position];
        let earlier: Vec<PathBuf> = project.reports.keys().cloned().collect();
        if change(project) {
            let open = project.index.paths().iter().filter(|path| buffers.is_open(path));
            self.unpublished.extend(open.chain(project.reports.keys()).cloned().chain(earlier));
        }
    }

    /// When [`Projects::settle`] has something to do without any event.
    pub fn deadline(&self) -> Option<Instant> {
        self.iter().filter_map(Project::deadline).min()
    }
}
