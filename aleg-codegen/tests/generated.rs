//! The Rust that is generated for a small grammar.

use aleg_codegen::Builder;

const GRAMMAR: &str = "\
bot sub [list, sign, num].
list sub [e_list, ne_list].
  ne_list intro [hd:bot, tl:list].
num sub [sg, pl].
sign sub [s, np, vp] intro [num:num, words:list].

owls ---> np, num:pl, words:[(a_ owls)].
hoot ---> vp, num:pl, words:[(a_ hoot)].

sentence rule (s, num:Num, words:Words) ===>
  cat> (np, num:Num, words:Front),
  cat> (vp, num:Num, words:Back),
  goal> append(Front, Back, Words).

append([], Ys, Ys) if true.
append([X|Xs], Ys, [X|Zs]) if append(Xs, Ys, Zs).
";

fn generated() -> String {
    Builder::new().source("owls.pl", GRAMMAR).views(false).emit().unwrap()
}

#[test]
fn the_code_of_a_small_grammar() {
    let rust = generated();
    let rust = rust.replace(&ale_runtime::__private::FORMAT.to_string(), "HASH");
    let is_kept = |line: &&str| !line.starts_with("static DATA");
    insta::assert_snapshot!(rust.lines().take_while(is_kept).collect::<Vec<_>>().join("\n"));
}

#[test]
fn the_same_grammar_gives_the_same_bytes() {
    assert!(generated() == generated());
}

fn generated_with(more: &str) -> String {
    Builder::new().source("owls.pl", GRAMMAR).source("more.pl", more).views(false).emit().unwrap()
}

/// The message of the assertion that the evaluator is linked, if there is one.
fn need_of_evaluator(more: &str) -> Option<String> {
    let rust = generated_with(more);
    let (_, rest) = rust.split_once("::ale_runtime::__private::HAS_EVAL,")?;
    Some(rest.split('"').nth(1).unwrap().to_owned())
}

const CHECKED_RULE: &str = "checked rule s ===> cat> (np, num:Num), goal> check(Num).";

#[test]
fn a_built_in_needs_the_evaluator() {
    assert_eq!(
        need_of_evaluator("'{loud}' rule s ===> cat> np, goal> prolog(nl).").unwrap(),
        "rule `{{loud}}` calls the built-in `nl/0`, so this grammar needs the feature `eval` of ale-runtime"
    );
}

#[test]
fn a_predicate_that_gets_no_code_needs_the_evaluator() {
    let table = |clauses: usize| format!("{CHECKED_RULE} {}", "check(sg) if true. ".repeat(clauses));
    assert_eq!(need_of_evaluator(&table(1000)), None);
    let message = need_of_evaluator(&table(1001)).unwrap();
    assert!(message.starts_with("predicate `check/1` has more than 1000 clauses"), "{message}");

    let long = format!("{CHECKED_RULE} check([{}]) if true.", ["sg"; 1500].join(","));
    let message = need_of_evaluator(&long).unwrap();
    assert!(message.starts_with("predicate `check/1` has a clause of more than 4000 operations"), "{message}");

    let variables = (0..1100).map(|index| format!("V{index}")).collect::<Vec<_>>().join(",");
    let wide = format!("{CHECKED_RULE} check([{variables}]) if append(_, _, _), append([{variables}], _, _).");
    let message = need_of_evaluator(&wide).unwrap();
    assert!(message.starts_with("predicate `check/1` has too many variables"), "{message}");
}

#[test]
fn what_parsing_and_generating_never_run_needs_no_evaluator() {
    assert_eq!(need_of_evaluator(""), None);
    assert_eq!(need_of_evaluator("only_for_queries if prolog(nl)."), None);
    assert_eq!(need_of_evaluator("semantics meaning. meaning(num:Num, Num) if true."), None);
}

#[test]
fn names_outside_ascii_are_spelled_as_in_the_views() {
    let rust = generated_with("größe(Maß) if append(Maß, _, _).");
    assert!(rust.contains("fn solve_grosse_1(m: &mut Machine, then: Ref, mass: Ref)"));
}

#[test]
fn the_source_can_be_left_out() {
    let builder = Builder::new().source("owls.pl", &format!("{GRAMMAR}% a trade secret\n"));
    let closed = builder.clone().embed_source(false);
    let [with, without] = [&builder, &closed].map(|builder| builder.emit().unwrap());
    for text in ["a trade secret", "cat> (np", "===>"] {
        assert!(with.contains(text) && !without.contains(text), "{text}");
    }
    let code = |rust: &str| rust.split_once("static DATA").unwrap().0.to_owned();
    assert!(code(&with) == code(&without) && without.contains("at owls.pl:10."));

    let [with, without] = [&builder, &closed].map(|builder| builder.load().unwrap());
    assert!(with.archive().has_source() && !without.archive().has_source());
    assert!(without.archive().declarations.is_empty());
    let parse = |grammar: &ale_runtime::Grammar| grammar.parse("owls hoot").unwrap()[0].to_string();
    assert_eq!(parse(&with), parse(&without));
}

#[test]
fn trale_keeps_its_root_symbols_without_the_source() {
    let text = format!("{GRAMMAR} root_symbol(s). que_symbol(vp). other_symbol(np).");
    let builder = Builder::new().source("owls.pl", &text).dialect(aleg_codegen::Dialect::Trale);
    let grammar = builder.embed_source(false).load().unwrap();
    let kept: Vec<&str> = grammar.archive().declarations.iter().map(|fact| fact.functor().unwrap().0).collect();
    assert_eq!(kept, ["root_symbol", "que_symbol"]);
}
