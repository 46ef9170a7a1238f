//! The command `bench`: finds every result of every input several times, and builds none.

use super::answer::{Assignment, Operation, Tally};
use super::figures::{self, Round};
use super::input::InputLines;
use super::options::{self, LimitOptions, SentenceOptions};
use super::progress::ProgressMeter;
use super::saved::{self, SavedRuns};
use super::streams::{self, lock};
use super::workbench::LexiconOptions;
use super::{CommandResult, EarlyExit};
use ale_api::{Error, Grammar, Session};
use ale_syntax::is_layout;
use ale_tools::profile::Profiler;
use std::collections::BTreeMap;
use std::num::NonZero;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
enum FigureFormat {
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
    format: FigureFormat,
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

struct NumberedInput {
    /// From 1, counting blank lines too.
    number: usize,
    text: String,
}

/// One answer to one input.
struct Sample {
    number: usize,
    time: Duration,
    outcome: Result<Tally, Error>,
}

pub(super) fn run(grammar: &Grammar, options: &BenchOptions) -> CommandResult {
    let task = Assignment::new(grammar, options.op, &options.limits, &options.sentences)?;
    let earlier = options.saved.prepare("bench")?;
    streams::exit_on_interrupt();
    let lines = InputLines::new(&options.items).all()?;
    let mut inputs: Vec<NumberedInput> =
        (1..).zip(lines).map(|(number, text)| NumberedInput { number, text }).collect();
    inputs.retain(|input| !input.text.chars().all(is_layout));
    let given = inputs.len();
    if given == 0 {
        return Err(EarlyExit::Usage("there are no inputs to measure".into()));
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
        FigureFormat::Text => figures::table(&run, earlier.as_ref()),
        FigureFormat::Json => format!("{}\n", figures::with_comparison(run, earlier)),
    };
    saved.and(streams::print(&text)).map(|()| inputs.len() == given)
}

/// Runs the rounds on a copy of the grammar that counts. An input that has an error counts as far as it got.
fn profile(grammar: &Grammar, options: &BenchOptions, inputs: &[NumberedInput]) -> CommandResult {
    let mut profiler = Profiler::new(grammar);
    let task = Assignment::new(grammar, options.op, &options.limits, &options.sentences)?;
    task.configure(profiler.session());
    let mut errors = String::new();
    let mut round = |session: &mut Session| {
        errors.clear();
        for NumberedInput { number, text } in inputs {
            if let Err(error) = task.count(session, text) {
                errors += &format!("error: input {number}: {error}\n");
            }
        }
    };
    for _ in 0..options.warmup {
        round(profiler.session());
    }
    let profile = profiler.measure(options.repeats.try_into().unwrap_or(NonZero::<u32>::MAX), round);
    streams::report(&errors);
    let text = match options.format {
        FigureFormat::Text => profile.to_string(),
        FigureFormat::Json => profile.to_json() + "\n",
    };
    streams::print(&text).map(|()| errors.is_empty())
}

/// The measured rounds. An input that has an error is reported and dropped, and the measurement starts again.
fn measure(
    task: &Assignment,
    options: &BenchOptions,
    jobs: usize,
    inputs: &mut Vec<NumberedInput>,
) -> Result<Vec<Round>, EarlyExit> {
    let mut sessions: Vec<Session> = (0..jobs).map(|_| task.session()).collect();
    let progress = Mutex::new(ProgressMeter::new());
    let mut warmed = 0;
    let mut rounds = Vec::new();
    while rounds.len() < options.repeats.get() {
        let done = (warmed + rounds.len()) * inputs.len();
        let total = options.warmup.saturating_add(options.repeats.get()).saturating_mul(inputs.len());
        let started = Instant::now();
        let samples = round(task, &mut sessions, inputs, |count| lock(&progress).show(done + count, Some(total)));
        let mut round = Round { time: started.elapsed(), latencies: Vec::new(), tally: Tally::default() };
        let mut failed = BTreeMap::new();
        for Sample { number, time, outcome } in samples {
            match outcome {
                Ok(tally) => round.add(time, tally),
                Err(error) => _ = failed.insert(number, error),
            }
        }
        if warmed < options.warmup {
            warmed += 1;
        } else {
            rounds.push(round);
        }
        if !failed.is_empty() {
            let lines: String =
                failed.iter().map(|(number, error)| format!("error: input {number}: {error}\n")).collect();
            lock(&progress).aside(|| streams::report(&lines));
            inputs.retain(|input| !failed.contains_key(&input.number));
            rounds.clear();
        }
        if inputs.is_empty() {
            return Err(EarlyExit::Broken("every input had an error, so there is nothing to measure".into()));
        }
    }
    Ok(rounds)
}

/// Answers each input once, on a thread for each session. The first thread tells `progress` how many are taken.
fn round(
    task: &Assignment,
    sessions: &mut [Session],
    inputs: &[NumberedInput],
    progress: impl Fn(usize) + Sync,
) -> Vec<Sample> {
    let next = AtomicUsize::new(0);
    let all = Mutex::new(Vec::new());
    let work = |session: &mut Session, is_first: bool| {
        let mut samples = Vec::with_capacity(inputs.len() / 2);
        while let index = next.fetch_add(1, Ordering::Relaxed)
            && let Some(input) = inputs.get(index)
        {
            let started = Instant::now();
            let outcome = task.count(session, &input.text);
            samples.push(Sample { number: input.number, time: started.elapsed(), outcome });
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
