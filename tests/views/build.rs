//! Compiles the grammars under test.

use std::fmt::Write;

/// A chain of types that is deep enough to be past both budgets of the views.
fn chain() -> String {
    let mut text = String::from("bot sub [t0, value]. value sub [narrow]. t210 sub [] intro [f0:narrow].\n");
    for link in 0..210 {
        writeln!(text, "t{link} sub [t{}] intro [f{link}:value].", link + 1).unwrap();
    }
    text
}

fn main() {
    aleg_codegen::compile("names.pl");
    aleg_codegen::Builder::new().file("shapes.pl").allow("W0201").compile();
    aleg_codegen::Builder::new().source("chain.pl", &chain()).compile();
}
