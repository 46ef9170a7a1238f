//! The commands of a grammar whose source was left out.

use crate::{GRAMMAR, Project};
use ale_core::data::Opaque;
use clap::{FromArgMatches, Subcommand};
use std::process::Command;

/// Makes a copy of this test's process stand in for the grammar's binary, which would take minutes to build.
const COMMAND_VARIABLE: &str = "ALEG_TEST_SOURCELESS_COMMAND";

fn be_the_binary(name: &str) {
    let grammar = aleg_codegen::Builder::new().source("g.pl", GRAMMAR).load().unwrap();
    let archive = Opaque::new(grammar.archive().without_source(grammar.dialect()));
    let matches = ale_cli::Command::augment_subcommands(clap::Command::new("g")).get_matches_from(["g", name]);
    let command = ale_cli::Command::from_arg_matches(&matches).unwrap();
    ale_cli::run(&grammar.with_tables(|tables| tables.archive = archive), command);
}

#[test]
fn what_needs_the_source_says_that_it_is_missing() {
    if let Ok(name) = std::env::var(COMMAND_VARIABLE) {
        return be_the_binary(&name);
    }
    let project = Project::new("");
    let printed = |name: &str, input: &str| {
        project.write("input", input);
        let mut child = Command::new(std::env::current_exe().unwrap());
        child.arg("what_needs_the_source").env(COMMAND_VARIABLE, name);
        let output = child.stdin(std::fs::File::open(project.path("input")).unwrap()).output().unwrap();
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
    };
    assert!(printed("test", "").contains("compiled without its source"));
    for query in ["rule subject.", "lex_rule R.", "show_clause append.", "show_cons noun.", "show_type noun."] {
        assert!(printed("shell", query).contains("compiled without its source"), "{query}");
    }
    let traced = printed("shell", "dbreak(12).\ndquery append([],[],X).\n\n\n\n\n");
    assert!(
        traced.contains("without its source") && traced.contains("g.pl:12") && !traced.contains("error"),
        "{traced}"
    );
}
