//! Any TDL, settings, REPP and VPM give diagnostics that can be shown, or a grammar that parses its own words.
//! Form feeds divide the input into those files.
#![no_main]

use aleg_front::{Findings, Input, Options, Overlay, Severity, compile_from};
use std::time::Duration;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut parts = text.split('\x0c');
    let mut files = Overlay::default();
    files.insert("g.tdl", parts.next().unwrap_or_default());
    let settings = "grammar-top := g. preprocessor := t. variable-property-mapping := m. irregular-forms := i.\n";
    files.insert("config.tdl", format!("{settings}{}", parts.next().unwrap_or_default()));
    for name in ["t.rpp", "m.vpm", "i.tab"] {
        files.insert(name, parts.next().unwrap_or_default());
    }
    let mut options = Options::default();
    let limits = &mut options.limits;
    (limits.edges, limits.inferences, limits.nesting) = (3_000, 200_000, 60);
    (limits.memory, limits.time) = (8 << 20, Duration::from_secs(2));
    let compiled = compile_from(&[Input::File("config.tdl".into())], &options, &files);
    let report = Findings::new(compiled.diagnostics, compiled.sources, false).text(Severity::Note, false);
    let Some(grammar) = compiled.grammar else { return assert!(report.contains("error[")) };
    let sentence = grammar.words().take(3).collect::<Vec<_>>().join(" ");
    for parse in grammar.parse(&sentence).unwrap_or_default() {
        _ = parse.mrs().map(|mrs| mrs.to_string());
    }
});
