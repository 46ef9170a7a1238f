//! `aleg check`, `emit`, `new` and `completions`, and the loading of `-g` files.

use aleg_tests::{Folder, run};

const GOOD: &str = "bot sub [noun, verb].\ndogs ---> noun.\n";
const WARNED: &str = "bot sub [noun, verb].\ndogs ---> noun.\np if q.\n";

#[test]
fn a_good_grammar_is_quiet_unless_notes_are_asked_for() {
    let folder = Folder::with(&[("g.pl", GOOD)]);
    let quiet = folder.aleg(&["check", "g.pl"]).expect(0);
    assert_eq!(quiet.stdout + &quiet.stderr, "");
    folder.aleg(&["check", "g.pl", "--notes"]).expect(0).says("note[N0201]");
}

#[test]
fn all_errors_come_together_with_a_count() {
    let folder = Folder::with(&[("g.pl", &format!("{GOOD}a ---> nuon.\nb ---> vreb.\n"))]);
    let said = folder.aleg(&["check", "g.pl"]).expect(2).says("g.pl:3:8").says("g.pl:4:8").stderr;
    assert!(said.ends_with("error: the grammar has 2 errors\n") && !said.contains('\u{1b}'), "{said}");
    run(folder.command(&["check", "g.pl"]).env("CLICOLOR_FORCE", "1"), "").says("\u{1b}[");
    let listed = folder.aleg(&["check", "g.pl", "--format", "json"]).expect(2).json();
    assert_eq!(listed.iter().map(|error| error["line"].as_u64().unwrap()).collect::<Vec<_>>(), [3, 4]);
}

#[test]
fn repeats_are_folded_and_floods_are_capped() {
    let entries: String = (0..300).map(|n| format!("a{n} ---> nuon.\nb{n} ---> type{n}.\n")).collect();
    let folder = Folder::with(&[("g.pl", &format!("{GOOD}{entries}"))]);
    let outcome = folder.aleg(&["check", "g.pl"]).says("the same in 299 more places").says("281 more are not shown");
    assert_eq!(outcome.says("600 errors").stderr.matches("error[").count(), 20);
    assert_eq!(folder.aleg(&["check", "g.pl", "--format", "json"]).json().len(), 600);
}

#[test]
fn warnings_are_denied_or_allowed_by_code() {
    let folder = Folder::with(&[("g.pl", WARNED)]);
    folder.aleg(&["check", "g.pl"]).expect(0).says("warning[W0401]").says("1 warning");
    folder.aleg(&["check", "g.pl", "--deny-warnings"]).expect(2).says("warnings are denied");
    assert_eq!(folder.aleg(&["check", "g.pl", "--deny-warnings", "--allow", "W0401"]).expect(0).stderr, "");
    folder.aleg(&["check", "g.pl", "--allow", "E0301"]).expect(2).says("cannot be allowed");
}

#[test]
fn flags_reach_the_compiler() {
    let folder = Folder::with(&[("g.pl", GOOD), ("more.pl", "cats ---> ((((((noun)))))).")]);
    folder.aleg(&["check", "g.pl", "--mode", "generate"]).expect(2).says("E0410");
    folder.aleg(&["check", "g.pl", "more.pl", "--max-nesting", "4"]).expect(2).says("more.pl:1:");
    folder.write("more.pl", "n := noun.");
    folder.aleg(&["check", "g.pl", "more.pl"]).expect(0);
    folder.aleg(&["check", "g.pl", "more.pl", "--dialect", "ale"]).expect(2);
}

#[test]
fn the_evaluator_reads_several_files_and_warns_briefly() {
    let folder = Folder::with(&[("g.pl", WARNED), ("more.pl", "dogs ---> verb.")]);
    let outcome = run(&mut folder.command(&["lex", "-g", "g.pl", "-g", "more.pl", "--format", "count"]), "dogs\n");
    let outcome = outcome.expect(0).says("g.pl:3:6: warning[W0401]");
    assert_eq!((&*outcome.stdout, outcome.stderr.lines().count()), ("2\n", 1));
    folder.aleg(&["lex", "-g", "absent.pl", "dogs"]).expect(2).says("cannot find the file `absent.pl`");
    folder.aleg(&["lex", "dogs"]).expect(2).says("--grammar");
}

#[test]
fn emit_keeps_the_old_output_on_failure() {
    let folder = Folder::with(&[("g.pl", GOOD), ("bad.pl", "a ---> ")]);
    let code = folder.aleg(&["emit", "g.pl"]).expect(0).stdout;
    assert!(code.contains("pub fn grammar()"));
    folder.aleg(&["emit", "g.pl", "-o", "out/g.rs"]).expect(0);
    folder.aleg(&["emit", "bad.pl", "-o", "out/g.rs"]).expect(2);
    assert_eq!(folder.read("out/g.rs"), code);
}

#[test]
fn no_output_replaces_a_grammar() {
    let folder = Folder::with(&[("g.pl", ":- [types]."), ("types", GOOD), ("other.pl", GOOD)]);
    for tool in ["emit", "build"] {
        folder.aleg(&[tool, "g.pl", "-o", "./types"]).expect(2).says("one of the grammar's files");
        folder.aleg(&[tool, "g.pl", "-o", "other.pl"]).expect(2).says("looks like a grammar file");
        folder.aleg(&[tool, "g.pl", "-o", "."]).expect(2).says("is a folder");
    }
    assert_eq!([folder.read("types"), folder.read("other.pl")], [GOOD; 2]);
}

#[test]
fn a_new_crate_has_a_clean_grammar_and_replaces_nothing() {
    let folder = Folder::with(&[]);
    folder.aleg(&["new", "My \"Pets\""]).expect(0);
    assert!(folder.read("My \"Pets\"/Cargo.toml").contains("name = \"my-pets\""));
    let parse = ["parse", "-g", "My \"Pets\"/grammar.pl", "--deny-warnings", "--format", "count", "the dog sleeps"];
    assert_eq!(folder.aleg(&parse).expect(0).stdout, "1\n");
    folder.aleg(&["new", "My \"Pets\""]).expect(2).says("is not empty");
}

#[test]
fn completions_cover_tools_and_commands() {
    let script = Folder::with(&[]).aleg(&["completions", "bash"]).expect(0).stdout;
    assert!(script.contains("--keep-symbols") && script.contains("--grammar"));
}
