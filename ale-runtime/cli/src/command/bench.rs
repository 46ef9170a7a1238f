//! The command `bench`: finds every result of every input several times, and builds none.

use super::answer::{Operation, Tally, Task};
use super::figures::{self, Round};
use super::input::Lines;
use super::options::{self, LimitOptions, SentenceOptions};
use super::output::{self, lock};
use super::progress::Progress;
use super::saved::{self, SavedRuns};
use super::workbench::LexiconOptions;
use super::{Outcome, Stop};
use ale_api::{Error, Grammar, Session};
use ale_syntax::is_layout;
use ale_tools::profile::Profile;
use std::num::NonZero;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
enum Layout {
    /// A table
    #[value(alias = "table")]
    Text,
    /// One JSON object
    Json,
}

/// The arguments of `bench`.
#[derive(Clone, Debug, clap::Args)]
pub struct BenchOptions {
    /// The inputs; without any, each line of standard input is one
    #[arg(value_name = "INPUT")]
    items: Vec<String>,
    /// What to do with each input
    #[arg(long, value_enum, default_value = "parse")]
    op: Operation,
    /// Rounds over all inputs that are not measured
    #[arg(long, value_name = "N", default_value = "1")]
    warmup: usize,
    /// Rounds that are measured
    #[arg(long, value_name = "N", default_value = "5", alias = "repeat")]
    repeats: NonZero<usize>,
    /// How to write the figures
    #[arg(short, long, value_enum, default_value = "text")]
    format: Layout,
    /// Threads to use
    #[arg(short, long, value_name = "N", default_value = "1")]
    jobs: NonZero<usize>,
    /// Show the attempts, successes and time of each rule and predicate instead
    #[arg(long, conflicts_with_all = ["jobs", "save", "compare"])]
    profile: bool,
    #[command(flatten)]
    pub(super) sentences: SentenceOptions,
    #[command(flatten)]
    pub(super) lexicon: LexiconOptions,
    #[command(flatten)]
    saved: SavedRuns,
    #[command(flatten)]
    pub(super) limits: LimitOptions,
}

/// An input's number, counting from 1, and its text.
type Input = (usize, String);

/// An input's number, how long it took, and what came of it.
type Sample = (usize, Duration, Result<Tally, Error>);

pub(super) fn run(grammar: &Grammar, options: &BenchOptions) -> Outcome {
    let task = Task::new(grammar, options.op, &options.limits, &options.sentences)?;
    let earlier = options.saved.prepare("bench")?;
    output::exit_on_interrupt();
    let lines = Lines::new(&options.items).all()?;
    let mut inputs: Vec<Input> = (1..).zip(lines).filter(|(_, line)| !line.chars().all(is_layout)).collect();
    let given = inputs.len();
    if given == 0 {
        return Err(Stop::Usage("there are no inputs to measure".into()));
    }
    if options.profile {
        return profile(grammar, options, &inputs);
    }
    let jobs = options::jobs(Some(options.jobs), grammar).min(given);
    let rounds = measure(&task, options, jobs, &mut inputs)?;
    let operation = format!("{:?}", options.op).to_lowercase();
    let run = saved::stamped("bench", figures::summarise(&operation, jobs, given - inputs.len(), &rounds));
    let saved = options.saved.save(|| run.clone());
    let text = match options.format {
        Layout::Text => figures::table(&run, earlier.as_ref()),
        Layout::Json => format!("{}\n", figures::with_comparison(run, earlier)),
    };
    saved.and(output::print(&text)).map(|()| inputs.len() == given)
}

/// Runs the rounds on a copy of the grammar that counts. An input that has an error counts as far as it got.
fn profile(grammar: &Grammar, options: &BenchOptions, inputs: &[Input]) -> Outcome {
    let (grammar, profile) = Profile::new(grammar);
    let task = Task::new(&grammar, options.op, &options.limits, &options.sentences)?;
    let (mut session, rounds) = (task.session(), u32::try_from(options.repeats.get()).unwrap_or(u32::MAX));
    let round = |session: &mut Session| -> String {
        let errors = inputs.iter().filter_map(|(number, input)| Some((number, task.count(session, input).err()?)));
        errors.map(|(number, error)| format!("error: input {number}: {error}\n")).collect()
    };
    (0..options.warmup).for_each(|_| _ = round(&mut session));
    let (profile, errors) =
        profile.measure(&mut session, |session| (0..rounds).fold(String::new(), |_, _| round(session)));
    output::report(&errors);
    let text =
        if options.format == Layout::Json { format!("{}\n", profile.to_json(rounds)) } else { profile.table(rounds) };
    output::print(&text).map(|()| errors.is_empty())
}

/// The measured rounds. An input that has an error is reported and dropped, and the measurement starts again.
fn measure(task: &Task, options: &BenchOptions, jobs: usize, inputs: &mut Vec<Input>) -> Result<Vec<Round>, Stop> {
    let mut sessions: Vec<Session> = (0..jobs).map(|_| task.session()).collect();
    let (progress, mut warmed, mut rounds) = (Mutex::new(Progress::new()), 0, Vec::new());
    while rounds.len() < options.repeats.get() {
        let done = (warmed + rounds.len()) * inputs.len();
        let total = options.warmup.saturating_add(options.repeats.get()).saturating_mul(inputs.len());
        let started = Instant::now();
        let samples = round(task, &mut sessions, inputs, |count| lock(&progress).show(done + count, Some(total)));
        let mut round = Round { time: started.elapsed(), latencies: Vec::new(), tally: Tally::default() };
        let mut failed = Vec::new();
        for (number, time, outcome) in samples {
            match outcome {
                Ok(tally) => round.add(time, tally),
                Err(error) => failed.push((number, error)),
            }
        }
        if warmed < options.warmup {
            warmed += 1;
        } else {
            rounds.push(round);
        }
        if !failed.is_empty() {
            failed.sort_by_key(|failure| failure.0);
            let lines: String =
                failed.iter().map(|(number, error)| format!("error: input {number}: {error}\n")).collect();
            lock(&progress).aside(|| output::report(&lines));
            inputs.retain(|input| failed.binary_search_by_key(&input.0, |failure| failure.0).is_err());
            rounds.clear();
        }
        if inputs.is_empty() {
            return Err(Stop::Broken("every input had an error, so there is nothing to measure".into()));
        }
    }
    Ok(rounds)
}

/// Answers each input once, on a thread for each session. The first thread tells `progress` how many are taken.
fn round(task: &Task, sessions: &mut [Session], inputs: &[Input], progress: impl Fn(usize) + Sync) -> Vec<Sample> {
    let (next, all) = (AtomicUsize::new(0), Mutex::new(Vec::new()));
    let work = |session: &mut Session, is_first: bool| {
        let mut samples = Vec::with_capacity(inputs.len() / 2);
        while let index = next.fetch_add(1, Ordering::Relaxed)
            && let Some((number, input)) = inputs.get(index)
        {
            let started = Instant::now();
            let outcome = task.count(session, input);
            samples.push((*number, started.elapsed(), outcome));
            if is_first {
                progress(index + 1);
            }
        }
        lock(&all).append(&mut samples);
    };
    std::thread::scope(|scope| {
        let Some((first, others)) = sessions.split_first_mut() else { return };
        for session in others {
            _ = super::batch::thread(task.limits.nesting).spawn_scoped(scope, || work(session, false));
        }
        work(first, true);
    });
    std::mem::take(&mut lock(&all))
}
