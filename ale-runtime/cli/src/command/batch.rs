//! Answers a stream of inputs on several threads, and writes the answers in order.
//!
//! There is no thread for reading or writing. Each worker takes a few lines, answers them, and writes them if it is their
//! turn, or else leaves them for the worker whose turn comes first. The calling thread is the first worker.

use super::input::InputLines;
use super::options::MOST_NESTING;
use super::progress::ProgressMeter;
use super::streams::{self, lock};
use super::{CommandResult, EarlyExit};
use std::collections::HashMap;
use std::io::IsTerminal;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Condvar, Mutex, PoisonError};
use std::thread::{self, Scope};
use std::time::{Duration, Instant};

/// A batch should take this long: enough to hide locking and writing, too little to leave a thread idle at the end.
const BATCH_TIME: Duration = Duration::from_micros(200);
const LARGEST_BATCH: usize = 128;
/// Answers are not held back for the rest of their batch longer than this.
const LONGEST_HOLD: Duration = Duration::from_millis(2);
/// Bytes of answers that can wait for their turn.
const MOST_WAITING: usize = 8 << 20;
/// A batch can grow by one line for each so many inputs that have been taken.
const INPUTS_PER_GROWTH: usize = 16;
/// Bytes of stack for each level of a term, and for any thread.
const STACK_PER_LEVEL: usize = 16 << 10;
const LEAST_STACK: usize = 8 << 20;

/// A thread whose stack is enough for reading terms that are `nesting` deep.
pub(super) fn thread(nesting: usize) -> thread::Builder {
    thread::Builder::new().stack_size(nesting.min(MOST_NESTING).saturating_mul(STACK_PER_LEVEL).max(LEAST_STACK))
}

/// The answers to some consecutive inputs.
#[derive(Default)]
pub(super) struct Answers {
    /// For standard output.
    pub(super) text: String,
    /// For standard error.
    pub(super) errors: String,
    pub(super) failed: bool,
    count: usize,
}

impl Answers {
    fn bytes(&self) -> usize {
        self.text.capacity() + self.errors.capacity() + size_of::<Self>()
    }
}

struct Intake {
    lines: InputLines,
    taken: usize,
    /// Threads that are yet to start.
    unstarted: usize,
    problem: Option<EarlyExit>,
}

#[derive(Default)]
struct Outlet {
    written: usize,
    /// By the number of the first input.
    waiting: HashMap<usize, Answers>,
    waiting_bytes: usize,
    sleepers: usize,
    failed: bool,
    stop: Option<EarlyExit>,
    progress: ProgressMeter,
    /// Whether standard output is a terminal.
    on_terminal: bool,
}

/// Stops the other workers if this one panics, since they would wait for its answers for ever.
struct Alarm<'a> {
    outlet: &'a Mutex<Outlet>,
    turn: &'a Condvar,
}

impl Drop for Alarm<'_> {
    fn drop(&mut self) {
        if thread::panicking() {
            lock(self.outlet).stop = Some(EarlyExit::Broken("a thread panicked".into()));
            self.turn.notify_all();
        }
    }
}

struct Batches<M> {
    intake: Mutex<Intake>,
    outlet: Mutex<Outlet>,
    turn: Condvar,
    /// About how many inputs there are; 0 if that is unknown.
    total: AtomicUsize,
    nesting: usize,
    make_worker: M,
}

/// Gives each line, with its index, to a worker that `make_worker` made for one of `jobs` threads.
pub(super) fn run<W>(
    lines: InputLines,
    jobs: usize,
    nesting: usize,
    progress: ProgressMeter,
    make_worker: impl Fn() -> W + Sync,
) -> CommandResult
where
    W: FnMut(usize, &str, &mut Answers),
{
    let intake = Mutex::new(Intake { lines, taken: 0, unstarted: jobs - 1, problem: None });
    let outlet = Mutex::new(Outlet { progress, on_terminal: std::io::stdout().is_terminal(), ..Outlet::default() });
    let batches = Batches { intake, outlet, turn: Condvar::new(), total: AtomicUsize::new(0), nesting, make_worker };
    thread::scope(|scope| batches.work(scope));
    let mut outlet = lock(&batches.outlet);
    outlet.stop.take().or(lock(&batches.intake).problem.take()).map_or(Ok(!outlet.failed), Err)
}

impl<W: FnMut(usize, &str, &mut Answers), M: Fn() -> W + Sync> Batches<M> {
    fn work<'scope>(&'scope self, scope: &'scope Scope<'scope, '_>) {
        let _alarm = Alarm { outlet: &self.outlet, turn: &self.turn };
        let mut worker = None;
        let mut size = 1;
        while let Some((mut first, lines)) = self.take(size, scope) {
            let worker = worker.get_or_insert_with(&self.make_worker);
            let started = Instant::now();
            let end = first + lines.len();
            let mut answers = Answers::default();
            let mut due = started + LONGEST_HOLD;
            for (index, line) in (first..).zip(&lines) {
                worker(index, line, &mut answers);
                answers.count += 1;
                if index + 1 == end || Instant::now() > due {
                    if !self.deliver(first, std::mem::take(&mut answers)) {
                        return;
                    }
                    first = index + 1;
                    due = Instant::now() + LONGEST_HOLD;
                }
            }
            let fitting = BATCH_TIME.as_nanos() * lines.len() as u128 / started.elapsed().as_nanos().max(1);
            // Growing slowly keeps a short list of inputs answered one by one.
            size = (fitting as usize).clamp(1, (end / INPUTS_PER_GROWTH).clamp(1, LARGEST_BATCH));
        }
    }

    /// The next lines and the index of the first. Starts another thread if there may be more.
    fn take<'scope>(&'scope self, size: usize, scope: &'scope Scope<'scope, '_>) -> Option<(usize, Vec<String>)> {
        let mut intake = lock(&self.intake);
        let lines = intake.lines.take(size).unwrap_or_else(|problem| {
            intake.problem = Some(problem);
            Vec::new()
        });
        self.total.store(intake.lines.estimate().unwrap_or(0), Ordering::Relaxed);
        let first = intake.taken;
        intake.taken += lines.len();
        if intake.unstarted > 0 && !intake.lines.is_exhausted() {
            intake.unstarted -= 1;
            drop(intake);
            // If the system has no more threads, those that exist do the work.
            _ = thread(self.nesting).spawn_scoped(scope, || self.work(scope));
        }
        (!lines.is_empty()).then_some((first, lines))
    }

    /// Writes `answers` or queues them, and tells whether to go on.
    fn deliver(&self, first: usize, answers: Answers) -> bool {
        let mut outlet = lock(&self.outlet);
        while outlet.stop.is_none() && outlet.written != first && outlet.waiting_bytes + answers.bytes() > MOST_WAITING
        {
            outlet.sleepers += 1;
            outlet = self.turn.wait(outlet).unwrap_or_else(PoisonError::into_inner);
            outlet.sleepers -= 1;
        }
        outlet.waiting_bytes += answers.bytes();
        outlet.waiting.insert(first, answers);
        while outlet.stop.is_none()
            && let next = outlet.written
            && let Some(answers) = outlet.waiting.remove(&next)
        {
            outlet.waiting_bytes -= answers.bytes();
            outlet.written += answers.count;
            outlet.failed |= answers.failed;
            let write = || streams::print(&answers.text).map(|()| streams::report(&answers.errors)).err();
            let is_seen = !answers.errors.is_empty() || (outlet.on_terminal && !answers.text.is_empty());
            outlet.stop = if is_seen { outlet.progress.aside(write) } else { write() };
        }
        let written = outlet.written;
        outlet.progress.show(written, Some(self.total.load(Ordering::Relaxed)).filter(|&total| total > 0));
        if outlet.sleepers > 0 {
            self.turn.notify_all();
        }
        outlet.stop.is_none()
    }
}
