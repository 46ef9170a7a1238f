//! Parsing and generation, in generated code and on the evaluator.

use ale_runtime::Session;
use criterion::{Criterion, Throughput};
use english_example::grammar;

fn engines() -> [(&'static str, Session); 2] {
    [("native", grammar().session()), ("evaluator", grammar().uncompiled().session())]
}

fn parse(criterion: &mut Criterion, name: &str, sentences: &[Vec<&str>]) {
    let mut group = criterion.benchmark_group(name);
    group.throughput(Throughput::Elements(sentences.len() as u64));
    for (engine, mut session) in engines() {
        let mut count = |words: &Vec<&str>| session.parse(words).expect("the words are known").parses().count();
        group.bench_function(engine, |bencher| bencher.iter(|| sentences.iter().map(&mut count).sum::<usize>()));
    }
}

fn generate(criterion: &mut Criterion) {
    let meanings = include_str!("../grammar/meanings.txt").lines();
    let mut group = criterion.benchmark_group("generate");
    group.throughput(Throughput::Elements(meanings.clone().count() as u64));
    for (engine, mut session) in engines() {
        // Reading the descriptions is no part of what is timed.
        let read = |meaning| session.mgsat(meaning)?.collect::<Result<Vec<_>, _>>();
        let inputs: Vec<_> =
            meanings.clone().map(read).flat_map(|found| found.expect("the meaning is valid")).collect();
        let mut count = |input| {
            let sentences = session.generate_from(input).and_then(Iterator::collect::<Result<Vec<_>, _>>);
            sentences.expect("generation ends").len()
        };
        group.bench_function(engine, |bencher| bencher.iter(|| inputs.iter().map(&mut count).sum::<usize>()));
    }
}

fn main() {
    let words = |line: &'static str| {
        line.trim_start_matches('*').split_whitespace().filter(|word| word.parse::<usize>().is_err()).collect()
    };
    let suite: Vec<_> = include_str!("../grammar/sentences.txt").lines().map(words).collect();
    let ambiguous = words("kim sees the dog near the cat in the park near the garden with a ball with a telescope");

    let mut criterion = Criterion::default().configure_from_args();
    parse(&mut criterion, "parse suite", &suite);
    parse(&mut criterion, "parse attachments", &[ambiguous]);
    generate(&mut criterion);
    criterion.final_summary();
}
