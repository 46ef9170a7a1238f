//! What only the library can ask for.

use super::{Explanation, MissCause, Relaxation, explain_generation, explain_sentence_up_to};
use ale_api::{Error, Grammar};

const GRAMMAR: &str = "bot sub [sign, number, tense, meaning].  number sub [sg, pl].  tense sub [past, present].
    sign sub [s, np, vp] intro [num:number, tense:tense, sem:meaning].
    meaning sub [owl, hooting, flying].  hooting intro [agent:meaning].  flying intro [goal:meaning].
    owl ---> np, num:sg, sem:owl.
    hoots ---> vp, num:sg, tense:present, sem:hooting.
    hoot ---> vp, num:pl, tense:present, sem:hooting.
    clause rule (s, num:N, tense:T, sem:M) ===> cat> (np, num:N, sem:A), sem_head> (vp, num:N, tense:T, sem:(M, agent:A)).
    echo rule (s, sem:owl) ===> cat> (np, sem:owl), cat> (np, sem:owl).
    semantics meaning_of.  meaning_of(sem:M, M) if true.";

fn grammar() -> Grammar {
    aleg_codegen::Builder::new().source("g.pl", GRAMMAR).load().unwrap()
}

fn why_nothing(description: &str) -> Explanation {
    let grammar = grammar();
    assert!(grammar.generate(description).unwrap().is_empty());
    explain_generation(&mut grammar.session(), &grammar.description(description).unwrap(), None).unwrap()
}

#[test]
fn generation_names_the_value_and_the_sentence_without_it() {
    let expected = "NEAREST MISSES:
  confirmed: the description needs TENSE past, but the grammar gives present; without that, \"owl hoots\" is generated.
    the description has past at tense
";
    let explanation = why_nothing("s, tense:past, sem:agent:owl");
    assert_eq!(explanation.to_string(), expected);
    assert_eq!(explanation.misses()[0].clash.as_ref().unwrap()[0].path, ["tense"]);
}

#[test]
fn generation_gives_up_two_values_if_one_is_not_enough() {
    let explanation = why_nothing("s, tense:past, num:pl, sem:agent:owl");
    let proof = explanation.misses()[0].proof.as_ref().unwrap();
    let features: Vec<&str> = proof.disagreements.iter().map(|disagreement| &*disagreement.feature).collect();
    assert_eq!((proof.relaxed, features), (Relaxation::Description, vec!["num", "tense"]));
}

#[test]
fn generation_gives_up_a_meaning_that_no_word_has() {
    let text = why_nothing("vp, sem:flying").to_string();
    assert!(text.contains("the description needs SEM flying, but the grammar gives hooting;"), "{text}");
}

#[test]
fn a_description_that_nothing_satisfies_shows_its_clash() {
    let explanation = why_nothing("num:sg, sem:owl, num:pl");
    assert_eq!(explanation.misses()[0].cause, MissCause::Unsatisfiable);
    assert!(explanation.to_string().contains("sg clashes with pl\n      it has sg at num\n"), "{explanation}");
}

#[test]
fn more_misses_are_guesses_after_the_causes() {
    let mut session = grammar().session();
    let mut chart = session.parse(&["owl", "hoot"]).unwrap();
    let mut confirmed = |most| -> Vec<bool> {
        let explanation = explain_sentence_up_to(&mut chart, None, most).unwrap();
        explanation.misses().iter().map(|miss| miss.proof.is_some()).collect()
    };
    assert_eq!(confirmed(0), [false; 0]);
    assert_eq!(confirmed(1), [true]);
    assert_eq!(confirmed(2), [true, false]);
}

#[test]
fn a_cancellation_ends_an_explanation() {
    let mut session = grammar().session();
    let canceller = session.canceller();
    let mut chart = session.parse(&["owl", "hoot"]).unwrap();
    canceller.cancel();
    assert!(matches!(explain_sentence_up_to(&mut chart, None, 1), Err(Error::Cancelled)));
}
