//! Three searches, in generated code and on the evaluator.

use ale_runtime::{Session, Solutions};
use criterion::Criterion;
use puzzle_example::ferries::grammar;

fn search(criterion: &mut Criterion, name: &str, count: impl Fn(&mut Session) -> Result<usize, ale_runtime::Error>) {
    let mut group = criterion.benchmark_group(name);
    for (engine, mut session) in [("native", grammar().session()), ("evaluator", grammar().uncompiled().session())] {
        group.bench_function(engine, |bencher| bencher.iter(|| count(&mut session).expect("the search ends")));
    }
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    search(&mut criterion, "ferries", |session| session.mgsat("solution").and_then(Solutions::tally));
    search(&mut criterion, "rotas", |session| session.query("rota(_)").and_then(Solutions::tally));
    search(&mut criterion, "langford 7", |session| session.query("langford((a_ 7), _)").and_then(Solutions::tally));
    criterion.final_summary();
}
