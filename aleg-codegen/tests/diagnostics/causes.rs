//! Causes come before their effects, and messages name them.

use super::{codes, grammar, report};
use ale_syntax::Severity;
use aleg_codegen::Builder;

fn alone(text: &str) -> String {
    report(&Builder::new().source("g.pl", text), Severity::Warning)
}

#[test]
fn a_misspelt_type_is_the_only_diagnostic() {
    let entries = "kim ---> head:noun.\nlee ---> head:noun.\nruns ---> head:verb.";
    for (signature, wrong, line) in [
        ("bot sub [sign, head].\nsign intro [head:haed].\nhead sub [noun, verb].", "haed", 2),
        ("bot sub [sign, hed].\nsign intro [head:head].\nhead sub [noun, verb].", "hed", 1),
        ("bot sub [sign, head].\nsign intro [head:head].\nhaed sub [noun, verb].", "haed", 3),
        ("bot sub [sign, head].\nsing intro [head:head].\nhead sub [noun, verb]. w ---> sign, head:verb.", "sing", 2),
        ("bot sub [sign, head].\nsign intro [head:head].\nhead sub [nuon, verb].", "nuon", 3),
        ("bot sub [sign, head].\nsign intro [head:head].\nhead sub [noun, verb].\next([nuon]).", "nuon", 4),
        ("bot sub [s, cat].\ns intro [head:cta].\ncat sub [noun, verb].", "cta", 2),
        (
            "bot sub [sign, head, n].\nsign intro [head:head].\nhead sub [noun, verb].\nn sub [nuon, x]. w ---> n, noun.",
            "nuon",
            4,
        ),
    ] {
        let text = alone(&format!("{signature}\n{entries}"));
        assert!(
            text.contains(&format!("]: `{wrong}` in the signature")) && text.contains(&format!("--> g.pl:{line}:")),
            "{text}"
        );
        assert_eq!(text.matches(" --> g.pl").count(), 1, "{text}");
    }
    for (hierarchy, line) in [
        ("  sign head:haed\n  head\n    noun\n    verb", 3),
        ("  sign head:head\n  haed\n    noun\n    verb", 4),
        ("  sign head:head\n  head\n    noun\n    verb\n  other\n    &nou", 8),
    ] {
        let builder =
            Builder::new().source("g.pl", entries).source("signature", &format!("type_hierarchy\nbot\n{hierarchy}\n."));
        let text = report(&builder, Severity::Warning);
        assert!(
            text.starts_with("warning[W0205]")
                && text.contains(&format!("--> signature:{line}:"))
                && text.ends_with("1 warning"),
            "{text}"
        );
    }
}

#[test]
fn one_use_against_one_declaration_names_both_places() {
    let text = alone("bot sub [nuon].\nkim ---> noun.");
    assert!(text.contains("--> g.pl:2:") && text.contains("`nuon` occurs only at g.pl:1:10"), "{text}");
}

#[test]
fn names_that_are_alike_by_design_are_left_alone() {
    for signature in [
        "s intro [a:np, b:vp].",
        "t intro [a:arg1, b:arg2].",
        "list sub [e_list, ne_list].",
        "t intro [a:form, b:norm]. w ---> a:form, b:norm.",
    ] {
        assert_eq!(alone(signature), "", "{signature}");
    }
}

#[test]
fn effects_are_folded_under_their_cause() {
    let value = "kim ---> head:noun.\nbot sub [sign, head].\nsign intro [head:haed].\nhead sub [noun, verb].";
    let listed = "bot sub [nuon, verb].\nkim ---> noun.\nlee ---> noun.";
    let constraint =
        "kim ---> word.\nit ---> phrase, noun.\nr rule phrase ===> cat> word.\nword cons head:(noun, verb).";
    insta::assert_snapshot!(
        [alone(value), alone(listed), report(&grammar(constraint), Severity::Warning)].join("\n\n")
    );
    assert_eq!(codes(constraint), ["W0504", "W0501"]);
}

#[test]
fn a_word_says_where_its_unsatisfiable_entry_is() {
    let builder = grammar("kim ---> word.\nlee ---> word, phrase.");
    for builder in [builder.clone(), builder.embed_source(false)] {
        let error = builder.load().unwrap().session().parse(&["lee", "kin"]).err().unwrap();
        let expected = "unknown words `lee` (its entry at grammar.pl:2 is unsatisfiable), `kin` (did you mean `kim`?)";
        assert_eq!(error.to_string(), expected);
    }
}

#[test]
fn habits_from_paper_and_other_languages_get_help() {
    for (text, help) in [
        ("w ---> sem:sleep.", "write `sem:(a_ sleep)`"),
        ("v(R) macro sem:R. w ---> @v(sleep).", "write `sem:(a_ sleep)`"),
        ("w ---> HEAD:noun.", "did you mean `head`?"),
        ("t intro [arg_st:list]. w ---> arg-st:[].", "did you mean `arg_st`?"),
        ("t intro [arg-st:list].", "needs quotes: `'arg-st'`"),
        ("w ---> comps:ne-list.", "did you mean `ne_list`?"),
        ("w ---> comps:<word, word>.", "square brackets"),
        ("w ---> comps:<>.", "square brackets"),
        ("w ---> comps: <word>.", "square brackets"),
        ("w ---> comps: <>.", "square brackets"),
        ("# the words\nw ---> word.", "starts with `%`"),
        ("w ---> word. // Kim's word\nv ---> word.", "starts with `%`"),
        ("w ---> word, # a word\n  head:noun.", "starts with `%`"),
        ("w ---> word, // a word\n  head:noun.", "starts with `%`"),
        ("w ---> wo\u{ad}rd.", "soft hyphen"),
        ("w ---> wo\u{200b}rd.", "U+200B"),
        ("w ---> wo\u{200d}rd.", "`wo\\u{200d}rd`"),
        (":- table p/1.", "`table` is not supported"),
    ] {
        let shown = report(&grammar(text), Severity::Error);
        assert!(shown.contains(help), "{text}: {shown}");
    }
}

#[test]
fn quoted_text_never_reaches_the_terminal() {
    let text = "w ---> 'a\u{1b}[31m\u{9b}\u{202e}', nuon. % \u{7}\u{2066}\r\n";
    let findings = Builder::new().source("g\u{1b}\u{202e}.pl", text).check().unwrap().findings;
    let shown = findings.text(Severity::Note, false);
    assert!(shown.contains(r"w ---> 'a\u{1b}[31m\u{9b}\u{202e}', nuon."), "{shown}");
    let all = [shown, findings.brief().concat(), findings.json(Severity::Note).collect()].concat();
    assert!(all.chars().all(|c| c == '\n' || (c.is_ascii() && !c.is_control())), "{all:?}");
}
