//! Any text, as a query and as a hook, gives answers or an error.
#![no_main]

use ale_runtime::Grammar;
use aleg_codegen::{Builder, Limits};
use std::path::Path;
use std::sync::LazyLock;
use std::time::Duration;

const SIGNATURE: &str = "bot sub [box].  box sub [] intro [content:bot].\n";

fn load(clauses: &str) -> Option<Grammar> {
    let mut limits = Limits::default();
    (limits.inferences, limits.results, limits.nesting) = (50_000, 50, 60);
    (limits.memory, limits.time) = (8 << 20, Duration::from_secs(2));
    let text = format!("{SIGNATURE}{clauses}");
    Builder::new().source_in(Path::new("absent"), "fuzz.pl", &text).limits(limits).load().ok()
}

fn solve(grammar: &Grammar, goal: &str) {
    let mut session = grammar.session();
    session.set_output(|_| {});
    _ = session.query(goal).and_then(|solutions| solutions.tally());
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    static PLAIN: LazyLock<Grammar> = LazyLock::new(|| load("").expect("the signature is valid"));
    let hook = format!("S = box, prolog(({text}))");
    solve(&PLAIN, &hook);
    // A full stop could start a directive, which can load files.
    if let Some(grammar) = (!text.contains('.')).then(|| load(&format!("t if {hook}."))).flatten() {
        solve(&grammar, "t");
    }
});
