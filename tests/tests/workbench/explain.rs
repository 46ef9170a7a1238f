//! `parse --explain`.

use crate::folder;
use aleg_tests::{Folder, workspace};
use serde_json::{Value, json};

fn explained(folder: &Folder, grammar: &str, arguments: &[&str]) -> Value {
    let arguments = [&["parse", "-g", grammar, "--explain", "--format", "json"], arguments].concat();
    folder.aleg(&arguments).expect(0).json().remove(0)["explanation"].take()
}

fn causes() -> Folder {
    Folder::with(&[("g.pl", include_str!("causes.pl"))])
}

/// What the first miss says, which must be confirmed.
fn first_cause(folder: &Folder, grammar: &str, sentence: &str) -> String {
    let miss = explained(folder, grammar, &[sentence])["misses"][0].take();
    assert_eq!(miss["confirmed"], true, "{sentence}: {miss}");
    miss["proof"]["text"].as_str().unwrap().to_owned()
}

#[test]
fn the_first_miss_in_english_is_the_real_mistake() {
    let english = workspace().join("examples/english/grammar/english.pl");
    for (sentence, rule, types, feature) in [
        ("the dogs barks", "head_subject", ["singular", "plural"], ":num"),
        ("kim thinks the dogs barks", "head_subject", ["singular", "plural"], ":num"),
        ("a dogs bark", "head_specifier", ["plural", "singular"], ":num"),
        ("him barks", "head_subject", ["accusative", "nominative"], ":case"),
    ] {
        let miss = &explained(&folder(), english.to_str().unwrap(), &[sentence])["misses"][0];
        assert_eq!(
            (&miss["rule"], [0, 1].map(|side| &miss["clash"][side]["type"])),
            (&json!(rule), types.map(Value::from).each_ref())
        );
        assert!(miss["clash"][0]["path"].as_str().unwrap().ends_with(feature) && miss["confirmed"] == true, "{miss}");
    }
}

#[test]
fn a_cause_names_the_words_the_feature_and_the_values() {
    let folder = causes();
    for (sentence, expected) in [
        ("lom lup dormit", "`lom` needs CASE acc, but `lup` is nom; without that, the sentence parses."),
        // Two values of one word.
        (
            "lis lup dormit",
            "`lis` needs CASE acc, but `lup` is nom; `lis` needs NUM pl, but `lup` is sg; without those,",
        ),
        // One value that two words agree in.
        ("lom lupem lom lupem videt", "rule combine needs CASE nom, but `lom` is acc and `lupem` is acc;"),
        // The forms differ in their valence.
        ("lo lup lom lupem videtur", "VOICE active, but `videtur` is passive; with `videt` in its place,"),
    ] {
        let cause = first_cause(&folder, "g.pl", sentence);
        assert!(cause.contains(expected), "{sentence}: {cause}");
    }
}

#[test]
fn a_word_is_relaxed_only_where_it_stands() {
    let proof = &explained(&causes(), "g.pl", &["lo lup lo lupem videt"])["misses"][0]["proof"];
    let holders = [0, 1].map(|side| &proof["disagreements"][0]["demands"][side]["holder"]["from"]);
    assert_eq!((holders, &proof["relaxed"]), ([&json!(2), &json!(3)], &json!("word")));
}

/// Articles with several entries, and a case that has parts.
const ARTICLES: &str = "bot sub [sign, number, gender, marking, case, origin].
    sign sub [article, noun, verb, np, s] intro [num:number, gen:gender, case:marking].
    marking intro [origin:origin, surface_case:case].  origin sub [lexical, structural].
    number sub [sg, pl].  gender sub [fem, mas].  case sub [nom, acc].
    lo ---> article, num:pl.  lo ---> article, num:sg, gen:fem.
    la ---> article, num:sg, gen:fem.  la ---> article, num:pl.
    lup ---> noun, num:sg, gen:mas.
    lum ---> np, case:surface_case:acc.
    dormit ---> verb, num:sg, case:surface_case:nom.
    dormire ---> verb.
    phrase rule (np, num:N) ===> cat> (article, num:N, gen:G), cat> (noun, num:N, gen:G).
    clause rule s ===> cat> (np, num:N, case:C), cat> (verb, num:N, case:C).";

#[test]
fn of_two_entries_the_one_that_fewer_words_contradict_is_blamed_and_else_the_first() {
    let folder = Folder::with(&[("g.pl", ARTICLES)]);
    for (sentence, feature) in [("lo lup dormit", "GEN"), ("lo lup dormire", "NUM"), ("la lup dormire", "GEN")] {
        let cause = first_cause(&folder, "g.pl", sentence);
        assert!(cause.contains(feature), "{sentence}: {cause}");
    }
}

#[test]
fn a_clash_at_a_kind_of_case_is_one_of_case() {
    let miss = &explained(&Folder::with(&[("g.pl", ARTICLES)]), "g.pl", &["lum dormit"])["misses"][0];
    assert_eq!(miss["clash"][0], json!({"daughter": 2, "path": "case", "type": "surface_case:nom"}));
    let disagreement = &miss["proof"]["disagreements"][0];
    assert_eq!([&disagreement["feature"], &disagreement["demands"][0]["path"]], ["case", "case:surface_case"]);
}

#[test]
fn an_empty_category_can_be_one_side_of_a_clash() {
    let folder = Folder::with(&[("g.pl", &format!("{ARTICLES} empty article, num:pl."))]);
    let cause = first_cause(&folder, "g.pl", "lup dormire");
    assert_eq!(cause, "`lup` needs NUM sg, but an empty category is pl; without that, the sentence parses.");
}

#[test]
fn a_clash_between_two_rules_is_confirmed_too() {
    let grammar = "bot sub [sign, level]. sign sub [w, p] intro [bar:level]. level sub [low, high]. x ---> w.
        pair rule (p, bar:low) ===> cat> w, cat> w.
        triple rule p ===> cat> (p, bar:high), cat> w.";
    let cause = first_cause(&Folder::with(&[("g.pl", grammar)]), "g.pl", "x x x");
    assert_eq!(cause, "rule triple needs BAR high, but `x x` is low; without that, the sentence parses.");
}

#[test]
fn a_tdl_word_gives_up_what_its_type_demands() {
    let grammar = r#":begin :type.
        list := *top*. cons := list & [ FIRST *top*, REST list ]. null := list. string := *top*.
        number := *top*. sg := number. pl := number. cat := *top*. n := cat. v := cat. s := cat. c := cat.
        sign := *top* & [ STEM list, ARGS list, CAT cat, NUM number ].
        singular-verb := sign & [ CAT v, NUM sg ]. plural-noun := sign & [ CAT n, NUM pl ].
        :end :type.
        :begin :instance :status lex-entry.
        owls := plural-noun & [ STEM < "owls" > ]. hoots := singular-verb & [ STEM < "hoots" > ].
        :end :instance.
        :begin :instance :status rule.
        clause := sign & [ CAT s, ARGS < [ CAT n, NUM #n ], [ CAT v, NUM #n ] > ].
        pair := sign & [ CAT c, NUM pl, ARGS < [ CAT v ], [ CAT v ] > ].
        chorus := sign & [ CAT s, ARGS < [ CAT c, NUM sg ], [ CAT n ] > ].
        :end :instance.
        :begin :instance. root := sign & [ CAT s ]. :end :instance."#;
    let cause = first_cause(&Folder::with(&[("g.tdl", grammar)]), "g.tdl", "owls hoots");
    assert_eq!(cause, "`owls` needs NUM pl, but `hoots` is sg; without that, the sentence parses.");
    let grammar_by_lines = grammar.replace(". hoots :=", ".\nhoots :=");
    let miss = &explained(&Folder::with(&[("g.tdl", &grammar_by_lines)]), "g.tdl", &["owls hoots"])["misses"][0];
    let demands = &miss["proof"]["disagreements"][0]["demands"];
    assert_eq!([0, 1].map(|side| &demands[side]["lines"][0]["line"]), [8, 9]);
    let cause = first_cause(&Folder::with(&[("g.tdl", grammar)]), "g.tdl", "hoots hoots owls");
    assert_eq!(cause, "rule chorus needs NUM sg, but `hoots hoots` is pl; without that, the sentence parses.");
}

#[test]
fn an_inflection_that_mends_the_sentence_comes_before_a_clash_of_other_words() {
    let settings = r#"unidirectional-chart-dependencies. chart-dependencies := "NEEDS" "IS". start-symbols := $root."#;
    let folder = Folder::with(&[("g.tdl", include_str!("inflections.tdl")), ("pet/g.set", settings)]);
    let misses = explained(&folder, "g.tdl", &["owls wakes up"])["misses"].take();
    assert_eq!(misses[0]["proof"]["form"], "wake", "{misses}");
    assert_eq!(misses[1]["proof"]["disagreements"][0]["feature"], "tone", "{misses}");
}

#[test]
fn a_token_is_shown_as_it_is_written() {
    let grammar = "bot sub [s, np].  kim ---> np.  call rule s ===> token> hey, cat> np.";
    let explanation = explained(&Folder::with(&[("g.pl", grammar)]), "g.pl", &["--dialect", "trale", "hey hey"]);
    assert_eq!(explanation["constituents"][0]["type"], "token");
    assert_eq!(explanation["misses"][0]["clash"][0]["type"], "token> hey");
}

#[test]
fn guesses_are_marked_and_leave_out_words_that_go_together() {
    let folder = causes();
    let misses = explained(&folder, "g.pl", &["dormit lo lup"])["misses"].take();
    assert!(!misses.as_array().unwrap().is_empty());
    for miss in misses.as_array().unwrap() {
        let is_inside_noun_phrase = miss["daughters"][0]["from"] != 0 && miss["verdict"] != "too_few";
        assert!(miss["confirmed"] == false && !is_inside_noun_phrase, "{miss}");
    }
    let printed = folder.aleg(&["parse", "-g", "g.pl", "--explain", "dormit lo lup"]).expect(0).stdout;
    assert!(printed.contains("NEAREST MISSES:\n  guess: rule combine on"), "{printed}");
}

#[test]
fn a_clash_inside_a_goal_is_traced_to_the_daughters() {
    let expected = "LARGEST CONSTITUENTS:
  0-1 \"dog\": edge 1 (lexicon, np)
  1-2 \"run\": edge 0 (lexicon, vp)

NEAREST MISSES:
  confirmed: `dog` needs NUM sg, but `run` is pl; without that, the sentence parses.
    `dog` has sg at num
      g.pl:8: dog ---> np, num:sg, sem:dog.
    `run` has pl at num
      g.pl:9: run ---> vp, num:pl, sem:run.
    they meet in rule clause on \"dog\" (edge 1) + \"run\" (edge 0), in predicate `agree/2`
      g.pl:19: goal> agree(Subject, N).
      g.pl:21: agree(X, X) if true.
";
    let printed = folder().aleg(&["parse", "-g", "g.pl", "--explain", "dog run"]).expect(0).stdout;
    assert!(printed.contains(expected), "{printed}");
    assert_eq!(explained(&folder(), "g.pl", &["dogs run"]), Value::Null);
}

#[test]
fn a_chosen_rule_gets_a_verdict() {
    let folder = folder();
    for (edges, verdict) in [("1,0", "applies"), ("0,1", "daughter"), ("1", "too_few"), ("1,0,e0", "too_many")] {
        let explanation = explained(&folder, "g.pl", &["--rule", "clause", "--edges", edges, "dogs run"]);
        assert_eq!(explanation["misses"][0]["verdict"], verdict, "{edges}");
    }
    folder.aleg(&["parse", "-g", "g.pl", "--rule", "clause", "--edges", "9", "run"]).expect(1).says("no edge `9`");
    folder.aleg(&["parse", "-g", "g.pl", "--explain", "-f", "count", "run"]).expect(2).says("text, tree, json or html");
}

#[test]
fn a_parse_that_the_root_rejects_is_the_nearest_miss() {
    let miss = &explained(&folder(), "g.pl", &["--root", "num:sg", "dogs run"])["misses"][0];
    assert_eq!(
        (&miss["rule"], &miss["clash"][0]),
        (&Value::Null, &json!({"type": "pl", "daughter": 1, "path": "num"}))
    );
    let cause = first_cause(&causes(), "g.pl", "lom lupem videt");
    assert!(cause.starts_with("the root description needs NEEDS e_list, but `lom lupem videt` is ne_list;"), "{cause}");
}

#[test]
fn atoms_tests_inequations_and_constraints_are_named() {
    let signature = "bot sub [w, p]. w intro [f:bot]. p intro [g:bot]. x ---> f:(a_ x). y ---> f:(a_ y).";
    for (rest, member, expected) in [
        ("r rule p ===> cat> (f:F), cat> (f:F).", "/clash/0/type", "a_ y"),
        ("r rule p ===> cat> w, cat> w, goal> t. t if prolog(1 > 2).", "/step", "1 > 2"),
        ("r rule p ===> cat> (f:F), cat> w, goal> (\\+ t(F)). t(a_ x) if true.", "/goal", "\\+ t(F)"),
        (
            "r rule p ===> cat> (A, w), cat> (B, =\\= A), goal> t(A, B). t(X, X) if true. x ---> w.",
            "/step",
            "an inequation",
        ),
        (
"list sub [e_list, ne_list]. ne_list intro [hd:bot, tl:list]. in(X, [X|_]) if true. in(X, [_|T]) if in(X, T).
             r rule p ===> cat> (f:F), cat> (f:G), goal> in(G, [F]).",
"/clash/0/type", "a_ x"),
("r rule (g:F) ===> cat> (f:F), cat> w. p cons (g:(a_ z)).", "/verdict", "mother"),
    ] {
        let misses =
            explained(&Folder::with(&[("g.pl", &format!("{signature} {rest}"))]), "g.pl", &["x y"])["misses"].take();
        let has_it = |miss: &Value| miss.pointer(member).is_some_and(|found| found == expected);
        assert!(misses.as_array().unwrap().iter().any(has_it), "{rest}: {misses}");
    }
}
