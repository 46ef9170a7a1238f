//! Directives are carried out or warned about, and never dropped in silence.

use super::{SIGNATURE, codes, grammar, report};
use ale_syntax::Severity;
use aleg_front::{Compilation, Findings, Input, Options, Overlay, compile_from};
use std::path::PathBuf;

/// Compiles the first of `files`, which can load the others and `types.pl`.
fn compile(files: &[(&str, &str)]) -> Compilation {
    let mut overlay = Overlay::default();
    for (name, text) in files.iter().chain(&[("types.pl", SIGNATURE)]) {
        overlay.insert(*name, *text);
    }
    compile_from(&[Input::File(files[0].0.into())], &Options::default(), &overlay)
}

fn findings(files: &[(&str, &str)], least: Severity) -> String {
    let Compilation { diagnostics, sources, .. } = compile(files);
    Findings::new(diagnostics, sources, false).text(least, false)
}

/// The words of a grammar that compiles without a warning.
fn words_of(files: &[(&str, &str)]) -> String {
    assert_eq!(findings(files, Severity::Warning), "", "{files:?}");
    let grammar = compile(files).grammar.unwrap();
    let mut words: Vec<_> = grammar.words().collect();
    words.sort_unstable();
    words.join(" ")
}

fn words(text: &str) -> String {
    let main = format!(":- [types].\n{text}");
    words_of(&[("main.pl", &main), ("a.pl", "a ---> word."), ("b.pl", "b ---> word.")])
}

fn answers(files: &[(&str, &str)], goal: &str) -> usize {
    assert_eq!(findings(files, Severity::Warning), "", "{files:?}");
    compile(files).grammar.unwrap().session().query(&format!("prolog(({goal}))")).unwrap().count()
}

#[test]
fn conditions_choose_what_is_read() {
    for (text, expected) in [
        (":- if(fail). :- [a]. :- elif(1 < 2). :- [b]. :- else. c ---> word. :- endif.", "b"),
        (":- if(true). :- if(fail). :- [a]. :- else. :- [b]. :- endif. :- else. :- [a]. :- endif.", "b"),
        (":- if(fail). :- if(true). :- [a]. :- else. :- [b]. :- endif. not ) prolog. :- endif.", ""),
        ("level(2). big :- level(N), N > 1. :- if(big). :- [a]. :- endif.", "a"),
        (":- dynamic on/0. :- if(on). :- [a]. :- endif. :- assert(on). :- if(on). :- [b]. :- endif.", "b"),
        (":- if(current_predicate(p/0)). :- [a]. :- endif. p. :- if(current_predicate(p/0)). :- [b]. :- endif.", "b"),
        (":- if(member(x, [x])). :- [a]. :- endif. member(y, _). :- if(member(y, [])). :- [b]. :- endif.", "a b"),
        (":- if((exists_source(a), \\+ exists_source(z))). :- [a]. :- endif.", "a"),
        (":- if(catch(absent, _, fail)). :- [a]. :- endif.", ""),
        ("big. :- big -> [a] ; [b].", "a"),
        (":- version(3) -> [a] ; [b].", "b"),
        ("load(File) :- nonvar(File), consult(File). :- load(b).", "b"),
        (":- catch(consult(a), _, true), once([b]).", "a b"),
    ] {
        assert_eq!(words(text), expected, "{text}");
    }
}

#[test]
fn term_expansion_rewrites_the_clauses_after_it() {
    for (text, expected) in [
        ("n(early). term_expansion(n(W), (W ---> word)). n(late).", "late"),
        ("user:term_expansion(ns(Ws), Es) :- findall((W ---> word), member(W, Ws), Es). ns([x, y]). ns([]).", "x y"),
        ("term_expansion((old ---> _), []). old ---> word. new ---> word.", "new"),
        ("term_expansion(n(W), (W ---> word)). term_expansion(n(_), (z ---> word)). n(x).", "x"),
        ("term_expansion(need(F), (:- [F])). need(a).", "a"),
        ("term_expansion(t(W), (name --> [W])). t(x). (W ---> word) :- phrase(name, [W]).", "x"),
        ("term_expansion(end_of_file, [(z ---> word), end_of_file]).", "z"),
        ("term_expansion(n(W), []) :- assertz(seen(W)). n(x). n(y). (W ---> word) :- seen(W).", "x y"),
        ("term_expansion(X, X). x ---> comps:[Same, Same]. :- [a].", "a x"),
    ] {
        assert_eq!(words(text), expected, "{text}");
    }
}

#[test]
fn double_quotes_follow_their_flag_to_the_end_of_the_file() {
    let flagged = r#"t("ab"). :- set_prolog_flag(double_quotes, chars). t("ab"). u([z|"a"], `a`).
        :- set_prolog_flag(double_quotes, atom). t("ab")."#;
    let files = [("main.pl", r#":- [types, flagged]. t("c")."#), ("flagged.pl", flagged)];
    assert_eq!(answers(&files, "findall(T, t(T), [[97, 98], [a, b], ab, [99]]), u([z, a], [97])"), 1);
}

#[test]
fn modules_export_predicates_and_operators() {
    let main = ":- [types]. :- use_module(helper, [h/1]), use_module(library(lists)). p(a likes b). helper:h(2).";
    let helper = ":- module(helper, [h/1, op(700, xfx, likes)]). :- use_module(main). h(1).";
    assert_eq!(answers(&[("main.pl", main), ("helper.pl", helper)], "helper:h(_), p(likes(a, b))"), 2);
}

#[test]
fn directives_and_dynamic_clauses_take_their_turns() {
    let main = ":- [types]. :- dynamic user:f/1. :- initialization(assertz(f(last))).
        f(gone). :- retractall(f(_)). :- include(part). :- assertz(f(b)). :- include(part).";
    assert_eq!(answers(&[("main.pl", main), ("part.pl", "f(a).")], "findall(X, f(X), [a, b, a, last])"), 1);
}

#[test]
fn directives_hide_and_show() {
    let shown = |text: &str| {
        grammar(text).load().unwrap().session().mgsat("noun").unwrap().next().unwrap().unwrap().to_string()
    };
    assert_eq!(shown(":- no_write_feat case."), "noun");
    assert_eq!(shown("quiet :- no_write_feat(_). :- quiet."), "noun");
    assert_eq!(shown(":- no_write_feat(case), write_feats."), "noun\nCASE case");
    assert_eq!(shown(":- no_write_type(_), write_type(case).").trim(), "CASE case");
}

const ALE: &str = "compile_gram(File) :- stage(File).\ncompile_sig(File) :- stage(File).\nnot ) for aleg.\n";

#[test]
fn a_grammar_can_load_ale_and_compile_in_stages() {
    let stages = "compile_sig(types), compile_logic, compile_lex('a')";
    for main in [
        format!(":- compile(engine). go :- {stages}."),
        format!(":- compile('../ale_swi.pl'). go :- all. all :- {stages}."),
        format!(":- [engine]. :- {stages}."),
        format!(":- [ale]. :- initialization(go). go :- {stages}."),
    ] {
        assert_eq!(words_of(&[("main.pl", &main), ("engine.pl", ALE), ("a.pl", "a ---> word.")]), "a", "{main}");
    }
    // The name alone does not make a file ALE.
    assert_eq!(words_of(&[("main.pl", ":- [types, ale]."), ("ale.pl", "ale ---> word.")]), "ale");
    assert!(compile(&[("main.pl", ":- [types, ale].")]).grammar.is_none());
    insta::assert_snapshot!(findings(
        &[("main.pl", ":- [engine].\ngo :- compile_sig(t)."), ("engine.pl", ALE), ("t.pl", "bot sub [].")],
        Severity::Note
    ));
}

#[test]
fn files_that_are_not_found_are_listed() {
    let missing = compile(&[("main.pl", ":- [types], ensure_loaded(site). noun *> case:nom.")]).missing_files;
    assert_eq!(missing, ["site.pl", "site"].map(PathBuf::from));
}

#[test]
fn what_has_no_effect_is_reported() {
    for (text, expected) in [
        (":- block p(-). p(1, 2).", "W0102"),
        (":- use_module(library(clpfd)).", "W0102"),
        (":- set_prolog_flag(unknown, fail).", "W0102"),
        (":- set_prolog_flag(double_quotes, words).", "E0111"),
        ("goal_expansion(a, b).", "W0102"),
        (":- assert((w ---> word)).", "W0102"),
        (":- no_write_feat(hed).", "W0102"),
        (":- if(current_prolog_flag(dialect, swi)). :- endif.", "W0102"),
        (":- lex_rule_dept(3).", "W0401"),
        (":- forall(member(F, [a]), consult(F)). noun *> case:nom.", "W0401"),
        (":- if(later). :- endif. later.", "W0401"),
        ("term_expansion(n(X), Y) :- absent(X, Y). n(1).", "W0401"),
        ("term_expansion(n(_), _) :- throw(no). n(1).", "E0501"),
        ("term_expansion(n(_), _). n(1).", "E0401"),
        (":- if(true). :- else. :- elif(true). :- endif.", "E0113"),
        ("p(1). :- p(2).", "W0407"),
        ("go :- emacs, assert(p). :- go.", "W0401"),
        ("go :- assert(p), emacs, halt. :- go.", ""),
        ("p if true. goal> p.", "W0405"),
        ("no_write_feat(head).", "W0405"),
        ("p(X, X) if true. p(Y, Y) if true.", "W0406"),
        ("p(X, X) if true. p(_, _) if true. p(1). :- p(_), fail. :- rec [a]. :- nointerp.", ""),
    ] {
        assert_eq!(codes(text).join(" "), expected, "{text}");
    }
}

#[test]
fn mistakes_in_directives() {
    let main = ":- [types], use_module(helper).\nh(2).\n:- endif.\n:- block h(-).\n:- if(true).";
    let loading = findings(&[("main.pl", main), ("helper.pl", ":- module(helper, []).\nh(1).")], Severity::Warning);
    let text = "setup :- asertz(f(1)).\n:- setup.\n:- 1 > 2.\n:- block h(-).\nw ---> word.\nw ---> word.
r rule phrase ===>\n  cat> word.\n  cat> word.";
    insta::assert_snapshot!(loading + "\n\n" + &report(&grammar(text), Severity::Warning));
}
