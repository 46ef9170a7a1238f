//! The shell, the debugger, explanations, lexicon updates and the profiler.

mod explain;
mod lexicon;
mod predicates;
mod profile;
#[cfg(unix)]
mod terminal;
mod trale;
mod transcripts;

use aleg_tests::{Folder, Outcome, run};

const GRAMMAR: &str = include_str!("grammar.pl");

fn folder() -> Folder {
    Folder::with(&[("g.pl", GRAMMAR), ("more.pl", "cat ---> np, num:sg, sem:cat.\n")])
}

fn shell(folder: &Folder, input: &str) -> Outcome {
    run(&mut folder.command(&["shell", "-g", "g.pl"]), input)
}
