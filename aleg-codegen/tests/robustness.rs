//! No grammar makes the compiler panic, and no name in one becomes code.

use ale_syntax::{Severity, quote_atom};
use aleg_codegen::{Builder, Limits};
use proc_macro2::{TokenStream, TokenTree};
use proptest::prelude::{Strategy, any, prop_oneof};
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use std::cell::Cell;
use std::time::Duration;

/// The Rust for a grammar, or `None` if it has errors, which must then be reported.
fn translate(name: &str, text: &str) -> Option<String> {
    let mut limits = Limits::default();
    (limits.edges, limits.inferences, limits.results, limits.time) = (3_000, 50_000, 200, Duration::MAX);
    let builder = Builder::new().source_in("absent".as_ref(), name, text).limits(limits);
    let checked = builder.check().unwrap();
    let report = checked.findings.text(Severity::Note, false);
    assert_eq!(checked.grammar.is_none(), report.contains("error[E"), "{text}");
    assert!(!report.contains(|c: char| c.is_control() && c != '\n'), "{report}");
    for line in checked.findings.json(Severity::Note) {
        assert!(serde_json::from_str::<serde_json::Value>(&line).is_ok() && !line.contains('\n'), "{line}");
    }
    let rust = builder.translate(checked.grammar?);
    assert!(syn::parse_file(&rust).is_ok(), "{text}");
    Some(rust)
}

/// Names, and single characters of everything else, without the comments.
fn pieces(text: &str) -> Vec<&str> {
    let is_name = |c: char| c.is_alphanumeric() || c == '_';
    let mut found = Vec::new();
    for mut rest in text.split_inclusive('\n').map(|line| line.split_once('%').map_or(line, |(code, _)| code)) {
        while let Some(first) = rest.chars().next() {
            let length = rest.find(|c| !is_name(c)).unwrap_or(rest.len()).max(first.len_utf8());
            found.push(&rest[..length]);
            rest = &rest[length..];
        }
    }
    found
}

const INSERTS: &[&str] = &["(", ")", "[", "]", ",", ";", ". ", "'", "@", "_", "!", " a_ ", " =\\= ", " if ", "/*", "é"];
const STAND_INS: &[&str] = &["_", "X", "bot", "[]", "0"];

/// One slip in a grammar's text.
#[derive(Clone, Debug)]
enum Mutation {
    Drop(Index),
    Insert(Index, &'static str),
    CutOff(Index),
    ReplaceName(Index, &'static str),
    CopyName { from: Index, to: Index },
    CopyClause { from: Index, to: Index },
}

fn mutations() -> impl Strategy<Value = Mutation> {
    let at = any::<Index>;
    prop_oneof![
        1 => at().prop_map(Mutation::Drop),
        1 => (at(), select(INSERTS)).prop_map(|(at, text)| Mutation::Insert(at, text)),
        1 => at().prop_map(Mutation::CutOff),
        1 => (at(), select(STAND_INS)).prop_map(|(at, text)| Mutation::ReplaceName(at, text)),
        3 => (at(), at()).prop_map(|(from, to)| Mutation::CopyName { from, to }),
        1 => (at(), at()).prop_map(|(from, to)| Mutation::CopyClause { from, to }),
    ]
}

fn mutate(original: &[&str], mutation: Mutation) -> String {
    let mut pieces = original.to_vec();
    let names: Vec<usize> = (0..pieces.len()).filter(|&at| pieces[at].starts_with(char::is_alphabetic)).collect();
    match mutation {
        Mutation::Drop(at) => *at.get_mut(&mut pieces) = "",
        Mutation::Insert(at, text) => pieces.insert(at.index(original.len()), text),
        Mutation::CutOff(at) => pieces.truncate(at.index(original.len())),
        Mutation::ReplaceName(at, text) => pieces[*at.get(&names)] = text,
        Mutation::CopyName { from, to } => pieces[*to.get(&names)] = original[*from.get(&names)],
        Mutation::CopyClause { from, to } => {
            let text = original.concat();
            let mut clauses: Vec<&str> = text.split_inclusive(".\n").collect();
            let copy = *from.get(&clauses);
            *to.get_mut(&mut clauses) = copy;
            return clauses.concat();
        }
    }
    pieces.concat()
}

fn survives_mutation(files: &[&str], rounds: u32) {
    let read = |file| std::fs::read_to_string(format!("{}/../examples/{file}.pl", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let text: String = files.iter().map(read).collect();
    let original = pieces(&text);
    assert!(translate("original.pl", &original.concat()).is_some());
    let config = Config { cases: rounds, failure_persistence: None, max_shrink_iters: rounds, ..Config::default() };
    let mut runner = TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let accepted = Cell::new(0);
    let outcome = runner.run(&mutations(), |mutation| {
        let compiles = translate("mutant.pl", &mutate(&original, mutation)).is_some();
        accepted.set(accepted.get() + u32::from(compiles));
        Ok(())
    });
    outcome.unwrap();
    let accepted = accepted.get();
    assert!(0 < accepted && accepted < rounds, "both outcomes are exercised: {accepted}");
}

#[test]
fn mutations_of_the_puzzle() {
    survives_mutation(&["puzzle/puzzle"], 30);
}

#[test]
fn mutations_of_the_commands() {
    survives_mutation(&["commands/commands"], 30);
}

#[test]
fn mutations_of_english() {
    let files = ["signature", "macros", "constraints", "lexicon", "lexical_rules", "rules", "meanings"];
    survives_mutation(&files.map(|file| format!("english/grammar/{file}")).each_ref().map(String::as_str), 12);
}

fn words(tokens: TokenStream) -> Vec<String> {
    let inside = |token| match token {
        TokenTree::Group(group) => words(group.stream()),
        TokenTree::Ident(name) => vec![name.to_string()],
        TokenTree::Punct(mark) => vec![mark.to_string()],
        TokenTree::Literal(_) => Vec::new(),
    };
    tokens.into_iter().flat_map(inside).collect()
}

#[test]
fn names_stay_text() {
    const GRAMMAR: &str = "NAME sub [other] intro [NAME:bot]. plain sub [].
        NAME ---> NAME:(a_ NAME).
        NAME(X) if prolog(NAME(NAME)), X = (NAME:plain). NAME(NAME). NAME(X) +++> X.
        NAME cons NAME:bot.
        NAME rule plain ===> cat> (X, NAME(NAME)), goal> NAME(X), goal> undefined(NAME).";
    let names = [
        "\"); Escaped!(); (\"",
        "\"#; Escaped!(); r#\"",
        "*/ Escaped!(); /*",
        "x\nEscaped!();",
        "x\rEscaped!();",
        "x\u{2028}Escaped!();\u{202e}\u{1b}[2J\0",
        "x\\",
        "{0} ```",
        "self",
        "Self",
        "crate",
        "gen",
        "_",
        "",
        "犬",
    ];
    for name in names {
        let rust = translate(name, &GRAMMAR.replace("NAME", &quote_atom(name))).unwrap_or_else(|| panic!("{name:?}"));
        assert!(!words(rust.parse().unwrap()).windows(2).any(|pair| pair == ["Escaped", "!"]), "{name:?}");
        assert!(!rust.contains(['\r', '\0', '\u{1b}', '\u{2028}', '\u{202e}']), "{name:?}");
    }
}
