//! One grammar that is being edited.

use super::check::{CheckJob, CheckNews, CheckPhase, CheckProducts, CheckTicket, Diagnosis, NewsSink};
use super::reports::{self, Report, Reports};
use super::stamps::Stamps;
use crate::editor::Buffers;
use ale_runtime::Grammar;
use aleg_front::{Analysis, Diagnostic, Dialect, FileProvider, Index, Input};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

/// How long after an edit a quick check without errors is held back for the full one, whose findings would flicker.
const GRACE: Duration = Duration::from_millis(160);
/// No request waits for a phase that took longer than this the last time.
const SLOW: Duration = Duration::from_millis(500);

/// What a request would like to be up to date.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Prerequisite {
    Index,
    Signature,
    Everything,
}

/// The checks of one phase, which run one at a time.
#[derive(Default)]
struct Lane {
    running_since: Option<Instant>,
    /// The revision of the latest that has ended.
    finished: u64,
    is_slow: bool,
}

pub(crate) struct Project {
    pub(super) id: u64,
    pub(super) entries: Vec<PathBuf>,
    pub index: Arc<Index>,
    /// The latest with a signature.
    pub analysis: Option<Arc<Analysis>>,
    /// The latest that has compiled, if need be without its wrong declarations.
    pub grammar: Option<Grammar>,
    /// Counts the changes to its files.
    revision: u64,
    changed_at: Instant,
    /// The revisions that the index, the grammar and the reports are of.
    indexed: u64,
    compiled: u64,
    reported: u64,
    lanes: [Lane; 2],
    /// See [`GRACE`].
    held: Option<Diagnosis>,
    pub(super) reports: Reports,
    stamps: Stamps,
}

impl Project {
    pub(super) fn new(id: u64, entries: Vec<PathBuf>, index: Index) -> Self {
        let mut project = Self {
            id,
            entries,
            index: index.into(),
            analysis: None,
            grammar: None,
            revision: 1,
            changed_at: Instant::now(),
            indexed: 1,
            compiled: 0,
            reported: 0,
            lanes: Default::default(),
            held: None,
            reports: Reports::new(),
            stamps: Stamps::default(),
        };
        project.watch_files();
        project
    }

    fn watch_files(&mut self) {
        for path in self.entries.iter().chain(self.index.paths()) {
            self.stamps.watch(path);
        }
    }

    pub fn has_file(&self, path: &Path) -> bool {
        self.index.file_number(path).is_some()
    }

    /// Whether a change to a file could bear on the grammar.
    pub(super) fn depends_on(&self, path: &Path) -> bool {
        self.stamps.is_watching(path)
    }

    /// Whether a file is in one of its folders, and so may be one that it lacks.
    pub(super) fn is_beside(&self, path: &Path) -> bool {
        path.parent().is_some_and(|folder| self.stamps.is_watching(folder))
    }

    pub fn reports_of(&self, path: &Path) -> &[Report] {
        self.reports.get(path).map_or(&[], Vec::as_slice)
    }

    pub fn is_grammar_current(&self) -> bool {
        self.compiled == self.revision
    }

    pub fn are_reports_current(&self) -> bool {
        self.reported == self.revision
    }

    pub(super) fn note_change(&mut self) {
        self.revision += 1;
        self.changed_at = Instant::now();
        self.held = None;
    }

    /// Gives whether anything on the disk has changed.
    pub(super) fn look_at_disk(&mut self, buffers: &Buffers) -> bool {
        let has_changed = self.stamps.have_changed(|path| buffers.is_open(path));
        if has_changed {
            self.note_change();
        }
        has_changed
    }

    /// Gives whether the grammar now has other files.
    pub(super) fn refresh_index(&mut self, buffers: &Buffers) -> bool {
        if std::mem::replace(&mut self.indexed, self.revision) == self.revision {
            return false;
        }
        let refreshed = self.index.refreshed(buffers.files());
        let earlier = std::mem::replace(&mut self.index, refreshed.into());
        self.watch_files();
        earlier.paths() != self.index.paths()
    }

    fn lane(&self, phase: CheckPhase) -> &Lane {
        &self.lanes[phase as usize]
    }

    /// Starts the next phase that the present revision lacks, unless that is still busy with an earlier one.
    pub(super) fn start_check(&mut self, buffers: &Buffers, sink: &NewsSink) {
        let phases = [CheckPhase::Quick, CheckPhase::Full];
        let due = phases.into_iter().find(|&phase| self.lane(phase).finished < self.revision);
        let Some(phase) = due.filter(|&phase| self.lane(phase).running_since.is_none()) else { return };
        self.lanes[phase as usize].running_since = Some(Instant::now());
        let job = CheckJob {
            ticket: CheckTicket { project: self.id, phase, revision: self.revision },
            inputs: self.entries.iter().cloned().map(Input::File).collect(),
            files: buffers.files().clone(),
            dialect: self.index.dialect(),
            lacks_signature: self.analysis.is_none(),
            sink: sink.clone(),
        };
        job.start();
    }

    /// Gives whether there are reports to publish.
    pub(super) fn take_news(&mut self, ticket: CheckTicket, news: CheckNews, buffers: &Buffers) -> bool {
        match news {
            CheckNews::Diagnosed(_) if ticket.revision != self.revision => false,
            CheckNews::Diagnosed(diagnosis) => {
                let is_provisional = ticket.phase == CheckPhase::Quick && self.index.dialect() != Dialect::Tdl;
                if is_provisional && !diagnosis.diagnostics.iter().any(Diagnostic::is_error) {
                    self.held = Some(diagnosis);
                    return false;
                }
                self.report(&diagnosis, buffers)
            }
            CheckNews::Finished(products) => {
                self.finish(ticket, products.unwrap_or_default());
                false
            }
        }
    }

    fn finish(&mut self, ticket: CheckTicket, CheckProducts { analysis, grammar }: CheckProducts) {
        let lane = &mut self.lanes[ticket.phase as usize];
        lane.is_slow = lane.running_since.take().is_some_and(|start| start.elapsed() > SLOW);
        lane.finished = ticket.revision;
        // The full phase gives an analysis only of a part of the grammar.
        if analysis.is_some() && (ticket.phase == CheckPhase::Quick || self.analysis.is_none()) {
            self.analysis = analysis;
        }
        if grammar.is_some() {
            (self.grammar, self.compiled) = (grammar, ticket.revision);
        }
    }

    /// Gives whether the editor has yet to hear of these diagnostics for this revision.
    fn report(&mut self, diagnosis: &Diagnosis, buffers: &Buffers) -> bool {
        for source in &diagnosis.sources {
            self.stamps.watch(&buffers.files().canonical(Path::new(&*source.path)));
        }
        let reports = reports::of(diagnosis, self.index.dialect(), &self.entries[0], buffers);
        let is_news = !self.are_reports_current() || reports != self.reports;
        (self.reports, self.reported, self.held) = (reports, self.revision, None);
        is_news
    }

    /// When the diagnostics that are held back are due.
    pub(super) fn deadline(&self) -> Option<Instant> {
        self.held.as_ref().map(|_| self.changed_at + GRACE)
    }

    /// Gives whether there are reports to publish.
    pub(super) fn release_held(&mut self, buffers: &Buffers) -> bool {
        let is_due = self.deadline().is_some_and(|deadline| deadline <= Instant::now());
        self.held.take_if(|_| is_due).is_some_and(|diagnosis| self.report(&diagnosis, buffers))
    }

    /// Whether a request should be answered now, rather than after a check that will end soon.
    pub fn is_ready(&self, prerequisite: Prerequisite) -> bool {
        let is_done = |phase| self.lane(phase).finished == self.revision || self.lane(phase).is_slow;
        let is_enough = prerequisite == Prerequisite::Signature && self.analysis.is_some();
        // The full phase cannot start before the quick one has ended.
        let is_far_off = self.lane(CheckPhase::Quick).is_slow && self.analysis.is_some();
        prerequisite == Prerequisite::Index
            || (is_done(CheckPhase::Quick) && (is_enough || is_far_off || is_done(CheckPhase::Full)))
    }
}
