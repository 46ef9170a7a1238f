//! What `bench` makes of its measurements.

use super::answer::Tally;
use ale_api::order::sort_by_number;
use serde_json::{Value, json};
use std::time::Duration;

/// One pass over all the inputs.
pub(super) struct Round {
    pub(super) time: Duration,
    pub(super) latencies: Vec<Duration>,
    pub(super) tally: Tally,
}

impl Round {
    pub(super) fn add(&mut self, latency: Duration, tally: Tally) {
        self.latencies.push(latency);
        self.tally.results += tally.results;
        self.tally.words += tally.words;
        self.tally.edges += tally.edges;
    }
}

#[derive(Clone, Copy)]
enum FigureUnit {
    Count,
    Rate,
    Seconds,
    Bytes,
}

/// The table's rows: the label, where the figure is in the JSON, and its unit.
const ROWS: [(&str, &str, FigureUnit); 17] = [
    ("inputs", "/inputs", FigureUnit::Count),
    ("inputs with errors", "/errors", FigureUnit::Count),
    ("words", "/words", FigureUnit::Count),
    ("results", "/results", FigureUnit::Count),
    ("edges", "/edges", FigureUnit::Count),
    ("threads", "/jobs", FigureUnit::Count),
    ("rounds", "/repeats", FigureUnit::Count),
    ("round, fastest", "/round_seconds/min", FigureUnit::Seconds),
    ("round, median", "/round_seconds/median", FigureUnit::Seconds),
    ("round, slowest", "/round_seconds/max", FigureUnit::Seconds),
    ("inputs a second", "/inputs_per_second", FigureUnit::Rate),
    ("words a second", "/words_per_second", FigureUnit::Rate),
    ("latency, p50", "/latency_seconds/p50", FigureUnit::Seconds),
    ("latency, p90", "/latency_seconds/p90", FigureUnit::Seconds),
    ("latency, p99", "/latency_seconds/p99", FigureUnit::Seconds),
    ("latency, max", "/latency_seconds/max", FigureUnit::Seconds),
    ("peak memory", "/peak_memory_bytes", FigureUnit::Bytes),
];

/// The nearest-rank percentiles of some times, in seconds.
fn percentiles<const N: usize>(mut times: Vec<Duration>, percents: [usize; N]) -> [f64; N] {
    sort_by_number(&mut times, |time| time.as_nanos() as u64);
    let at = |percent: usize| times.get((times.len() * percent).div_ceil(100).saturating_sub(1));
    percents.map(|percent| at(percent).map_or(0.0, Duration::as_secs_f64))
}

/// The most memory that the process has had resident, where the system tells.
fn peak_memory() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    line.split_whitespace().next()?.parse::<u64>().ok().map(|kibibytes| kibibytes << 10)
}

/// The figures of a run. Counts are for one round, and rates are those of the median round.
pub(super) fn summarise(operation: &str, jobs: usize, errors: usize, rounds: &[Round]) -> Value {
    let memory = peak_memory();
    let (inputs, tally) = rounds.first().map(|round| (round.latencies.len(), round.tally)).unwrap_or_default();
    let [fastest, median, slowest] = percentiles(rounds.iter().map(|round| round.time).collect(), [0, 50, 100]);
    let latencies = rounds.iter().flat_map(|round| &round.latencies).copied().collect();
    let [p50, p90, p99, max] = percentiles(latencies, [50, 90, 99, 100]);
    json!({
        "op": operation, "jobs": jobs, "repeats": rounds.len(), "inputs": inputs, "errors": errors,
        "words": tally.words, "results": tally.results, "edges": tally.edges,
        "round_seconds": { "min": fastest, "median": median, "max": slowest },
        "inputs_per_second": inputs as f64 / median, "words_per_second": tally.words as f64 / median,
        "latency_seconds": { "p50": p50, "p90": p90, "p99": p99, "max": max },
        "peak_memory_bytes": memory,
    })
}

fn figure(run: &Value, pointer: &str) -> Option<f64> {
    run.pointer(pointer)?.as_f64()
}

/// Whether two runs did the same work, as far as their figures tell.
fn same_work(a: &Value, b: &Value) -> bool {
    ["op", "inputs", "words"].iter().all(|key| a[key] == b[key])
}

/// `run`, with any `earlier` one and the ratio of their speeds.
pub(super) fn with_comparison(mut run: Value, earlier: Option<Value>) -> Value {
    if let Some(earlier) = earlier {
        let speeds = figure(&run, "/inputs_per_second").zip(figure(&earlier, "/inputs_per_second"));
        run["speedup"] = speeds.filter(|_| same_work(&run, &earlier)).map(|(now, then)| now / then).into();
        run["saved"] = earlier;
    }
    run
}

fn show(value: Option<f64>, unit: FigureUnit) -> String {
    match (value, unit) {
        (None, _) => "-".into(),
        (Some(rate), FigureUnit::Rate) if rate < 100.0 => format!("{rate:.2}"),
        (Some(count), FigureUnit::Count | FigureUnit::Rate) => format!("{count:.0}"),
        (Some(seconds), FigureUnit::Seconds) if seconds < 1e-3 => format!("{:.1} µs", seconds * 1e6),
        (Some(seconds), FigureUnit::Seconds) if seconds < 1.0 => format!("{:.2} ms", seconds * 1e3),
        (Some(seconds), FigureUnit::Seconds) => format!("{seconds:.2} s"),
        (Some(bytes), FigureUnit::Bytes) => format!("{:.1} MiB", bytes / f64::from(1 << 20)),
    }
}

/// The figures of `run` as a table, beside those of any `earlier` one.
pub(super) fn table(run: &Value, earlier: Option<&Value>) -> String {
    let mut out = format!("{:<20}{:>12}", run["op"].as_str().unwrap_or_default(), "this run");
    if earlier.is_some() {
        out += &format!("{:>12}{:>10}", "saved", "change");
    }
    for (label, pointer, unit) in ROWS {
        let now = figure(run, pointer);
        let label = if run["op"] == "parse" { label.replace("inputs a", "sentences a") } else { label.into() };
        out += &format!("\n{label:<20}{:>12}", show(now, unit));
        if let Some(then) = earlier.map(|earlier| figure(earlier, pointer)) {
            out += &format!("{:>12}", show(then, unit));
            let differing = now.zip(then).filter(|&(now, then)| now != then && then > 0.0);
            if let Some((now, then)) = differing {
                out += &format!("{:>+9.1}%", (now / then - 1.0) * 100.0);
            }
        }
    }
    if earlier.is_some_and(|earlier| !same_work(run, earlier)) {
        out += "\nthe saved run had other inputs";
    }
    out + "\n"
}

#[cfg(test)]
mod tests {
    use super::*;

    fn run(milliseconds: [u64; 3]) -> Value {
        let round = |time| {
            let mut round = Round { time: Duration::from_millis(time), latencies: Vec::new(), tally: Tally::default() };
            for n in 1..=100 {
                round.add(Duration::from_micros(n), Tally { results: 1, words: 3, edges: 7 });
            }
            round
        };
        summarise("parse", 1, 0, &milliseconds.map(round))
    }

    #[test]
    fn rates_are_those_of_the_median_round() {
        let run = run([900, 250, 100]);
        assert_eq!([&run["inputs_per_second"], &run["words_per_second"]], [400.0, 1200.0]);
        assert_eq!(run["latency_seconds"], json!({ "p50": 50e-6, "p90": 90e-6, "p99": 99e-6, "max": 100e-6 }));
        assert_eq!(run["edges"], 700);
    }

    #[test]
    fn a_comparison_gives_the_change() {
        let (now, then) = (run([250; 3]), run([500; 3]));
        assert!(table(&now, Some(&then)).contains("\nsentences a second           400         200   +100.0%\n"));
        assert_eq!(with_comparison(now, Some(then))["speedup"], 2.0);
    }
}
