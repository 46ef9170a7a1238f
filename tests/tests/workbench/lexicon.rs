//! Lexicon updates, through the API and `--lexicon`.

use crate::{GRAMMAR, folder};
use ale_runtime::Grammar;
use aleg_codegen::{Builder, Dialect};
use aleg_tests::run;

fn grammar() -> Grammar {
    Builder::new().source("g.pl", GRAMMAR).load().unwrap()
}

fn generated(grammar: &Grammar, description: &str) -> Vec<String> {
    grammar.session().generate(description).unwrap().map(|words| words.unwrap().join(" ")).collect()
}

#[test]
fn added_entries_are_closed_and_serve_parsing_and_generation() {
    let (old, plural) = (grammar(), "np, num:pl, sem:cat");
    let new = old.update_lex("cat ---> np, num:sg, sem:cat.").unwrap();
    assert_eq!(new.session().parse(&["cats", "run"]).unwrap().parses().count(), 1);
    assert_eq!(generated(&new, plural), [generated(&old, plural), vec!["cats".into()]].concat());
    assert!(!old.session().knows("cat"));
}

#[test]
fn retracted_entries_go_and_derived_ones_stay() {
    let grammar = grammar().retractall_lex("dog");
    assert!(!grammar.session().knows("dog") && grammar.session().knows("dogs"));
    assert_eq!(generated(&grammar, "np, num:sg, sem:dog"), ["it", "it"]);
    assert_eq!(generated(&grammar, "vp, sem:run"), ["run"]);
    let grammar = grammar.retract_lex("it", |entry| entry.root().feature("num").unwrap().type_name() == "sg").unwrap();
    assert_eq!(grammar.session().lex("it").unwrap().len(), 1);
}

#[test]
fn a_bad_entry_is_reported_with_its_line() {
    for (entry, message) in [
        ("b ---> nq.", "entries:2: undefined type `nq`"),
        ("b ---> np, vp.", "entries:2: the entry for `b` is unsatisfiable"),
        ("B ---> np.", "entries:2: a word must be an atom"),
        ("empty np.", "entries:2: an empty category cannot be added"),
        ("b ---> (np.", "entries:2: "),
    ] {
        let error = grammar().update_lex(&format!("a ---> np.\n{entry}")).unwrap_err().to_string();
        assert!(error.starts_with(message), "{error}");
    }
}

#[test]
fn trale_entries_get_their_phonology_and_universals() {
    let text =
        "bot sub [list, w]. list sub [e_list, ne_list]. ne_list intro [hd:bot, tl:list]. w intro [phon:list, tag:bot].
                tagged forall Word ---> W do tag(W, (a_ Word)). tag(tag:T, T) if true. old ~~> w.";
    let grammar = Builder::new().source("g.pl", text).dialect(Dialect::Trale).load().unwrap();
    let entry = |grammar: &Grammar| grammar.session().lex("old").unwrap()[0].to_string();
    assert!(entry(&grammar).contains("TAG [0]"), "{}", entry(&grammar));
    assert_eq!(entry(&grammar.retractall_lex("old").update_lex("old ~~> w.").unwrap()), entry(&grammar));
}

#[test]
fn the_flag_serves_every_thread() {
    let folder = folder();
    let mut command = folder.command(&["parse", "-g", "g.pl", "--lexicon", "more.pl", "-j", "2", "-f", "count"]);
    assert_eq!(run(&mut command, "cats run\n".repeat(2000)).expect(0).stdout, "1\n".repeat(2000));
    folder.write("bad.pl", "\ncat ---> nq.");
    folder.aleg(&["lex", "-g", "g.pl", "--lexicon", "bad.pl", "dog"]).expect(2).says("bad.pl:2: undefined type");
}
