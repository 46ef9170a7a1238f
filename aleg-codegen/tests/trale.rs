//! The TRALE dialect. Each grammar in `grammars/trale` shows one construct and carries its own test items.

use ale_api::text::{Printer, Style};
use ale_runtime::{Grammar, Structure};
use ale_syntax::Severity;
use aleg_codegen::Builder;
use std::path::{Path, PathBuf};

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/grammars/trale")
}

fn file(name: &str) -> Builder {
    Builder::new().file(folder().join(name)).deny_warnings(true)
}

/// A grammar over the folder's signature.
fn text(clauses: &str) -> Builder {
    Builder::new().source_in(&folder(), "test.pl", clauses)
}

fn load(builder: Builder) -> Grammar {
    builder.load().unwrap_or_else(|error| panic!("{error}"))
}

fn satisfiers(grammar: &Grammar, description: &str) -> Vec<Structure> {
    grammar.session().mgsat(description).unwrap().map(Result::unwrap).collect()
}

fn value(structure: &Structure, feature: &str) -> String {
    structure.root().feature(feature).unwrap().type_name().into()
}

fn parses(grammar: &Grammar, words: &[&str]) -> usize {
    grammar.session().parse(words).unwrap().parses().count()
}

fn prepared_rules(grammar: &Grammar) -> &[u32] {
    &grammar.tables().closure(false).prepared
}

#[cfg(feature = "bin")]
#[test]
fn each_grammar_passes_its_own_items() {
    let paths = std::fs::read_dir(folder()).unwrap().map(|entry| entry.unwrap().path());
    let grammars: Vec<_> = paths.filter(|path| path.extension().is_some_and(|it| it == "pl")).collect();
    assert!(!grammars.is_empty());
    for grammar in grammars {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_aleg"));
        let run = command.args(["test", "--deny-warnings", "-g"]).arg(&grammar).output().unwrap();
        let [out, err] = [&run.stdout, &run.stderr].map(|bytes| String::from_utf8_lossy(bytes));
        assert!(run.status.success() && err.is_empty(), "{}:\n{out}{err}", grammar.display());
    }
}

#[test]
fn a_disjunctive_condition_runs_its_goal_once() {
    let grammar = load(text("go if when((A = sg ; B = sg), (true ; true)), A = sg, B = sg."));
    assert_eq!(grammar.session().query("go").unwrap().tally(), Ok(2));
}

#[test]
fn only_an_undecided_principle_leaves_residue() {
    let grammar = load(text("(word, cat:verb) *> num:sg."));
    let residue = |description| satisfiers(&grammar, description)[0].residue().count();
    assert_eq!(["word", "word, cat:verb", "word, cat:noun"].map(residue), [1, 0, 0]);
}

#[test]
fn a_disjunction_of_unrelated_types_applies_once_to_each() {
    let grammar = load(text("(noun ; nominal ; sg) *> (bot ; bot)."));
    assert_eq!(["noun", "gerund", "sg", "pl"].map(|it| satisfiers(&grammar, it).len()), [2, 2, 2, 1]);
}

#[test]
fn covering_adds_the_last_subtypes_values_but_not_its_type() {
    let grammar = load(file("covering.pl"));
    let [asks, runs, open] = ["inv:yes", "aux:no", "inv:no"].map(|it| satisfiers(&grammar, it).remove(0));
    assert_eq!((asks.root().type_name(), &*value(&asks, "aux")), ("verb", "yes"));
    assert_eq!([value(&runs, "inv"), value(&runs, "neg")], ["no", "no"]);
    assert_eq!(value(&open, "aux"), "bool");
}

#[test]
fn covering_is_on_unless_a_flag_or_tree_extensions_turn_it_off() {
    let covers = |directives: &str| {
        let types = "bot sub [a, n]. n sub [sg, pl]. a sub [b] intro [f:n]. b intro [f:sg]. hidden_feat(f).";
        satisfiers(&load(text(&format!("{types} {directives}"))), "f:pl").is_empty()
    };
    assert!(covers(""));
    assert!(!covers(":- ale_flag(subtypecover, _, off)."));
    assert!(!covers(":- tree_extensions."));
    assert!(covers(":- tree_extensions. :- ale_flag(subtypecover, _, on)."));
}

#[test]
fn the_flag_subtest_turns_on_edge_subsumption() {
    let count = |state| parses(&load(text(&format!(":- ale_flag(subtest, _, {state}). a ---> word ; sign."))), &["a"]);
    assert_eq!(["off", "on"].map(count), [2, 1]);
}

#[test]
fn generation_obeys_principles() {
    let mut session = load(file("trees.pl")).session();
    for (meaning, words) in [("one(owl)", "owl hoots"), ("many(owl)", "owls hoot")] {
        let sentences = session.generate(&format!("phrase, sem:(a_ hoot({meaning}))")).unwrap();
        assert_eq!(sentences.map(|it| it.unwrap().join(" ")).collect::<Vec<_>>(), [words]);
    }
}

#[test]
fn features_are_hidden_and_ordered() {
    let grammar = load(file("site.pl"));
    let mut shown = String::new();
    Printer::structure(&Style::new(&grammar), &mut shown, &satisfiers(&grammar, "word")[0], 0);
    let features: Vec<_> = shown.lines().skip(1).filter_map(|line| line.split(' ').next()).collect();
    assert_eq!(features, ["PHON", "SEM", "NUM", "CAT"]);
}

#[test]
fn rules_are_prepared_only_if_the_order_of_goals_is_immaterial() {
    assert_eq!(prepared_rules(&load(file("principles.pl"))), [0]);
    assert_eq!(prepared_rules(&load(file("order.pl"))), [0; 0]);
    let with_goal = "phrase *> num:sg. a rule phrase ===> cat> word, goal> \\+ fail. b rule phrase ===> cat> word.";
    assert_eq!(prepared_rules(&load(text(with_goal))), [1]);
}

#[test]
fn prepared_rules_find_what_the_written_ones_do() {
    for (name, words) in [
        ("principles.pl", ["owl", "owls", "hoots", "hooting", "the", "thing"].as_slice()),
        ("trees.pl", &["owl", "owls", "hoot", "hoots"]),
    ] {
        let prepared = load(file(name));
        let written = prepared.unprepared();
        assert_ne!(prepared_rules(&prepared), prepared_rules(&written));
        for pair in words.iter().flat_map(|&first| words.iter().map(move |&second| [first, second])) {
            assert_eq!(parses(&prepared, &pair), parses(&written, &pair), "{pair:?}");
        }
    }
}

#[test]
fn a_rule_that_splits_into_too_many_cases_runs_unprepared() {
    let cases = ["(sg ; pl)"; 6].join(", ");
    let grammar = load(text(&format!("phrase *> needs:[{cases}]. up rule phrase ===> cat> word. a ---> word.")));
    assert_eq!(prepared_rules(&grammar), [0; 0]);
    assert_eq!(parses(&grammar, &["a"]), 1 + 64);
}

#[test]
fn site_directives_get_one_note() {
    let findings = file("site.pl").check().unwrap().findings.text(Severity::Note, false);
    assert_eq!(findings.matches("note[N0401]: passed over 3 directive(s)").count(), 1, "{findings}");
}

/// The entries of `w`, or the code of the first error, when `entry` is compiled with `grammar` and when it is added later.
fn compiled_and_added(grammar: impl Fn(&str) -> Builder, entry: &str) -> [Result<Vec<String>, String>; 2] {
    let entries = |grammar: Grammar| grammar.session().lex("w").unwrap().iter().map(Structure::to_string).collect();
    let code = |report: String| report.split(['[', ']']).nth(1).unwrap().to_owned();
    let compiled = grammar(entry).load().map(entries).map_err(|error| code(error.to_string()));
    let added = load(grammar("")).update_lex(entry).map(entries).map_err(|error| match error {
        ale_runtime::Error::Invalid { code, .. } => code.to_owned(),
        other => panic!("{other}"),
    });
    [compiled, added]
}

#[test]
fn an_added_entry_means_what_a_compiled_one_does() {
    // The goal's cut and the order of the answers show whether it runs before the `forall`.
    let rules = "number(sg) if true. number(pl) if true.
        category(noun) if true. category(verb) if true.
        each forall _ ---> cat:C do category(C).
        only forall other ---> _ do fail.
        named forall W ---> sem:S do (S = (a_ W)).";
    let grammar = |entry: &str| text(&format!("{rules} {entry}"));
    for (entry, count) in [
        ("w ---> word.", 2),
        ("w ~~> word.", 2),
        ("w ---> (word, num:N) goal number(N).", 4),
        ("w ~~> (word, num:N) goal (number(N), !).", 2),
    ] {
        let [compiled, added] = compiled_and_added(grammar, entry);
        assert_eq!(compiled.as_ref().map(Vec::len), Ok(count), "{entry}");
        assert_eq!(compiled, added, "{entry}");
    }
    for entry in ["W ~~> word.", "w ~~> wrod."] {
        let [compiled, added] = compiled_and_added(grammar, entry);
        assert!(compiled.is_err() && compiled == added, "{entry}: {compiled:?}, {added:?}");
    }
}

#[test]
fn in_ale_no_entry_has_a_goal() {
    let grammar = |entry: &str| Builder::new().source("g.pl", &format!("bot sub [d]. p if true. {entry}"));
    assert_eq!(compiled_and_added(grammar, "w ---> d goal p."), [Err("E0305".into()), Err("E0305".into())]);
}

#[test]
fn diagnostics() {
    let cases = [
        (
            "E0601",
            "first(X) :== hd:X.\n\
             plural === word lex_rule word.\n\
             p(X) if when(X = max(num), true), prolog(Table, write(Table)).\n\
             same lex_rule word goal true **> word morphs X becomes X.",
        ),
        ("E0602", "fun both(-,-).\nfun noun(-).\nnoun(sg) if true."),
        ("E0603", "a forall word do true.\nb forall _ ---> _ do true.\nb forall _ ---> _ do fail."),
        ("W0601", ":- ale_flag(subtipecover, _, off).\n:- ale_flag(subtest, _, yes).\n:- ale_flag(edgelimit, _, 9)."),
        ("W0602", "fun missing(+,-).\nfun same(+,-).\nfun same(-,+).\nsame(X, X) if true."),
        ("W0603", "(word, dtrs:[]) *> num:sg."),
        ("N0601", "hidden_feat(daughters).\nphon <<< neds."),
        ("E0408", "_ *> num:sg."),
    ];
    for (name, grammar) in cases {
        let findings = text(grammar).check().unwrap().findings.text(Severity::Note, false);
        let code = format!("[{}]", &name[..5]);
        let reports: Vec<_> = findings.split("\n\n").filter(|report| report.contains(&code)).collect();
        assert!(!reports.is_empty(), "{findings}");
        insta::assert_snapshot!(name, reports.join("\n\n"));
    }
}
