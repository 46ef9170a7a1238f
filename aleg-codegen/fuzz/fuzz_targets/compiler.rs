//! Any text gives diagnostics that can be shown, or a grammar that translates to Rust and parses its own words.
#![no_main]

use ale_syntax::Severity;
use aleg_codegen::{Builder, Limits};
use std::path::Path;
use std::time::Duration;

libfuzzer_sys::fuzz_target!(|text: &str| {
    // A grammar can load files. Relative names lead nowhere from a folder that is absent, and absolute ones are left out.
    if ["'/", "\"/", "'\\", "\"\\"].iter().any(|start| text.contains(start)) {
        return;
    }
    let mut limits = Limits::default();
    (limits.edges, limits.inferences, limits.results, limits.nesting) = (3_000, 200_000, 50, 60);
    (limits.memory, limits.time) = (8 << 20, Duration::from_secs(2));
    let builder = Builder::new().source_in(Path::new("absent"), "fuzz.pl", text).limits(limits);
    let checked = builder.check().expect("the options are valid");
    let report = checked.findings.text(Severity::Note, false);
    let Some(grammar) = checked.grammar else { return assert!(report.contains("error[")) };
    let mut session = grammar.session();
    let words: Vec<&str> = text.split_whitespace().filter(|word| session.knows(word)).take(3).collect();
    words.iter().for_each(|word| _ = session.lex(word));
    _ = session.parse(&words);
    // Translating ends by parsing the Rust with `syn`.
    assert!(builder.translate(grammar).contains("pub fn grammar()"));
});
