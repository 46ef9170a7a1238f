//! No grammar makes the compiler panic, and no name in one becomes code.

use ale_syntax::{Severity, quote_atom};
use aleg_codegen::{Builder, Limits};
use proc_macro2::{TokenStream, TokenTree};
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

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % bound
    }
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

fn mutate(original: &[&str], random: &mut Random) -> String {
    const INSERTS: &[&str] =
        &["(", ")", "[", "]", ",", ";", ". ", "'", "@", "_", "!", " a_ ", " =\\= ", " if ", "/*", "é"];
    let mut pieces = original.to_vec();
    let names: Vec<usize> = (0..pieces.len()).filter(|&at| pieces[at].starts_with(char::is_alphabetic)).collect();
    let (at, name) = (names[random.below(names.len())], original[names[random.below(names.len())]]);
    let anywhere = random.below(pieces.len());
    match random.below(8) {
        0 => pieces[anywhere] = "",
        1 => pieces.insert(anywhere, INSERTS[random.below(INSERTS.len())]),
        2 => pieces.truncate(anywhere),
        3 => pieces[at] = ["_", "X", "bot", "[]", "0"][random.below(5)],
        4 => {
            let mut clauses: Vec<_> = original.concat().split_inclusive(".\n").map(str::to_owned).collect();
            let (from, to) = (random.below(clauses.len()), random.below(clauses.len()));
            clauses[to] = clauses[from].clone();
            return clauses.concat();
        }
        _ => pieces[at] = name,
    }
    pieces.concat()
}

fn survives_mutation(files: &[&str], rounds: usize) {
    let read = |file| std::fs::read_to_string(format!("{}/../examples/{file}.pl", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let text: String = files.iter().map(read).collect();
    let (original, mut random) = (pieces(&text), Random(1));
    assert!(translate("original.pl", &original.concat()).is_some());
    let accepted = (0..rounds).filter(|_| translate("mutant.pl", &mutate(&original, &mut random)).is_some()).count();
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
