//! The command `test`.

use super::answer::{Assignment, Operation};
use super::batch::{self, Answers};
use super::input::InputLines;
use super::options::{self, LimitOptions, SentenceOptions};
use super::progress::ProgressMeter;
use super::saved::{self, SavedRuns};
use super::streams::{self, lock};
use super::workbench::LexiconOptions;
use super::{CommandResult, EarlyExit};
use ale_api::Grammar;
use ale_api::grammar::NO_SOURCE;
use ale_api::order::sort_by_number;
use ale_api::suite::items::{self, Item};
use ale_api::suite::{TestReport, TestResult, parses_in_words};
use ale_syntax::write_term;
use serde_json::{Value, json};
use std::collections::{HashMap, VecDeque};
use std::io::Read;
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

/// The arguments of `test`.
#[derive(Clone, Debug, clap::Args)]
pub struct TestOptions {
    /// A sentence a line, TRALE's t/5, t/3 and ts/8 facts, or the folder of a [incr tsdb()] profile; - is standard input [default: the facts in the grammar]
    suite: Option<PathBuf>,
    /// List the items that pass too
    #[arg(short, long)]
    verbose: bool,
    /// Threads to use [default: every core, or 1 if the grammar asserts clauses]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZero<usize>>,
    #[command(flatten)]
    pub(super) sentences: SentenceOptions,
    #[command(flatten)]
    pub(super) lexicon: LexiconOptions,
    #[command(flatten)]
    saved: SavedRuns,
    #[command(flatten)]
    pub(super) limits: LimitOptions,
}

fn read_text(path: &Path) -> Result<String, String> {
    let mut bytes = Vec::new();
    let read = match path.to_str() {
        Some("-") => std::io::stdin().read_to_end(&mut bytes),
        _ => std::fs::File::open(path).and_then(|mut file| file.read_to_end(&mut bytes)),
    };
    read.map_err(|error| format!("cannot read {}: {error}", path.display()))?;
    // Line by line, a stray byte spoils only its own item.
    let lines = InputLines::of_stream(std::io::Cursor::new(bytes)).all();
    Ok(lines.map_err(|_| format!("{} has a line that is too long", path.display()))?.join("\n"))
}

fn read_items(grammar: &Grammar, suite: Option<&PathBuf>, nesting: usize) -> Result<Vec<Item>, String> {
    let Some(path) = suite else {
        if !grammar.archive().has_source() {
            return Err(format!("{NO_SOURCE}, and so without its test items; name a suite's file"));
        }
        let items = Some(items::of_grammar(grammar)).filter(|items| !items.is_empty());
        return items.ok_or("the grammar has no test items (`t/5`, `t/3` or `ts/8` facts); name a suite's file".into());
    };
    let items =
        if path.is_dir() { super::tsdb::items(path)? } else { items::of_text(grammar, &read_text(path)?, nesting) };
    let items = Some(items).filter(|items| !items.is_empty());
    items.ok_or_else(|| format!("{} has no test items", path.display()))
}

pub(super) fn run(grammar: &Grammar, options: &TestOptions) -> CommandResult {
    let task = Assignment::rootless(grammar, Operation::Parse, &options.limits, &options.sentences);
    let nesting = task.limits.nesting;
    let root = options.sentences.read_root(grammar, nesting)?;
    let items = read_items(grammar, options.suite.as_ref(), nesting).map_err(EarlyExit::Usage)?;
    let earlier = options.saved.prepare("test")?;
    streams::exit_on_interrupt();
    let results = Mutex::new(vec![None; items.len()]);
    let make_worker = || {
        let mut session = task.session();
        // The worker owns its session and borrows the rest.
        let (task, items, root, results) = (&task, &items, &root, &results);
        move |index: usize, sentence: &str, answers: &mut Answers| {
            let result = session.test(&items[index], task.words(&session, sentence), root.as_ref());
            if options.verbose || result.is_notable() {
                answers.text += &format!("{result}\n");
            }
            lock(results)[index] = Some(result);
        }
    };
    let sentences = InputLines::of_list(items.iter().map(|item| item.sentence.as_str()));
    let ran = batch::run(sentences, options::jobs(options.jobs, grammar), nesting, ProgressMeter::new(), make_worker);
    let report = TestReport { results: lock(&results).drain(..).flatten().collect() };
    let finished = ran.and_then(|_| {
        let records = || report.results.iter().map(|result| record(grammar, result)).collect::<Vec<_>>();
        let changes = earlier.map(|earlier| changes(&earlier["items"], &records())).unwrap_or_default();
        let saved = options.saved.save(|| saved::stamped("test", json!({ "items": records() })));
        saved.and(streams::print(&format!("{changes}{}\n", report.summary())))
    });
    match finished {
        // A failure must not turn into success because nothing read about it.
        Ok(()) | Err(EarlyExit::Closed) => Ok(report.failed() == 0),
        Err(stop) => Err(stop),
    }
}

fn record(grammar: &Grammar, result: &TestResult) -> Value {
    let description = result.item.description.as_ref().map(|term| write_term(term, grammar.operators(), true));
    json!({ "sentence": result.sentence(), "description": description, "parses": result.parses(), "passed": result.passed() })
}

/// Lines that say how the records `now` differ from those `before`.
fn changes(before: &Value, now: &[Value]) -> String {
    let before = before.as_array().map_or(&[][..], Vec::as_slice);
    let key = |record: &Value| (record["sentence"].to_string(), record["description"].to_string());
    let sentence = |record: &Value| record["sentence"].as_str().unwrap_or_default().replace(char::is_control, " ");
    let parses = |record: &Value| record["parses"].as_u64().map_or("an error".into(), |n| parses_in_words(n as usize));
    let mut unmatched: HashMap<_, VecDeque<usize>> = HashMap::new();
    for (index, record) in before.iter().enumerate() {
        unmatched.entry(key(record)).or_default().push_back(index);
    }
    let mut lines = String::new();
    let mut changed = 0;
    let mut new = 0;
    for record in now {
        let Some(old) = unmatched.get_mut(&key(record)).and_then(VecDeque::pop_front).map(|index| &before[index])
        else {
            lines += &format!("new: {}: {}\n", sentence(record), parses(record));
            new += 1;
            continue;
        };
        let verdict = match (old["passed"] == true, record["passed"] == true) {
            (false, true) => "fixed",
            (true, false) => "broken",
            _ if old["parses"] != record["parses"] => "changed",
            _ => continue,
        };
        lines += &format!("{verdict}: {}: was {}, now {}\n", sentence(record), parses(old), parses(record));
        changed += 1;
    }
    let mut gone: Vec<usize> = unmatched.into_values().flatten().collect();
    sort_by_number(&mut gone, |&index| index as u64);
    lines.extend(gone.iter().map(|&index| format!("gone: {}\n", sentence(&before[index]))));
    lines + &format!("since the saved run: {changed} changed, {new} new, {} gone\n", gone.len())
}
