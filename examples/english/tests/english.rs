//! The grammar's coverage, and its results through the typed views.

use ale_runtime::{Error, Grammar, ListEnd, Structure, Tree, View, ViewError};
use english_example::{
    Contact, EntitySubtype, Finite, Kind, Nominative, Noun, Phrase, Quantified, Sign, Synsem, Verb, Word, grammar,
};
use std::process::Command;

const SENTENCES: &str = include_str!("../grammar/sentences.txt");
const MEANINGS: &str = include_str!("../grammar/meanings.txt");

fn only_parse(sentence: &str) -> Structure {
    let [parse] = grammar().parse(sentence).unwrap().try_into().unwrap();
    parse
}

#[test]
fn the_suite_passes() {
    grammar().test_suite(SENTENCES).assert_passed();
}

#[test]
fn each_meaning_generates_sentences_that_parse_back_to_it() {
    let mut session = grammar().session();
    for meaning in MEANINGS.lines() {
        let description = grammar().description(meaning).unwrap();
        let sentences = grammar().generate(meaning).unwrap();
        assert!(!sentences.is_empty(), "nothing for {meaning}");
        for sentence in sentences {
            let mut chart = session.parse(&session.tokenize(&sentence)).unwrap();
            assert!(!chart.parses_accepting(&description).unwrap().is_empty(), "{sentence}");
        }
    }
}

#[test]
fn a_parse_generates_its_paraphrases() {
    let parse = only_parse("kim gives the dog a bone");
    let mut session = grammar().session();
    let mut sentences: Vec<_> = session.generate_from(&parse).unwrap().map(|words| words.unwrap().join(" ")).collect();
    sentences.sort();
    assert_eq!(sentences, ["kim gives a bone to the dog", "kim gives the dog a bone"]);
}

#[test]
fn accessors_reach_the_head_and_the_meaning() {
    let parse = only_parse("Kim chases a cat.");
    let sign = Sign::try_from(&parse).unwrap();
    let verb = Verb::try_from(sign.synsem().loc().cat().head()).unwrap();
    assert!(verb.vform().cast::<Finite>().is_some());

    let event: Contact = sign.synsem().loc().cont().try_into().unwrap();
    assert_eq!(event.action().term().as_str(), Some("chase"));
    let Some(EntitySubtype::Named(actor)) = event.actor().subtype() else { panic!("{}", event.actor()) };
    assert_eq!(actor.name().term().as_str(), Some("kim"));
    let theme: Kind = Quantified::try_from(event.theme()).unwrap().restr().try_into().unwrap();
    assert_eq!(theme.concept().term().as_str(), Some("cat"));
}

#[test]
fn a_verb_shares_its_actor_with_its_subject() {
    let entries = grammar().session().lex("chases").unwrap();
    let local = entries[0].view::<Word>().unwrap().synsem().loc();
    let subjects = local.cat().subj().iter();
    assert_eq!((subjects.len(), subjects.end()), (1, ListEnd::Closed));
    let subject: Synsem = subjects.last().unwrap().try_into().unwrap();
    assert!(subject.loc().cat().head().cast::<Noun>().unwrap().case().cast::<Nominative>().is_some());
    let event = local.cont().cast::<Contact>().unwrap();
    assert!(event.actor().is_identical(subject.loc().cont()));
    assert!(!event.theme().is_identical(subject.loc().cont()));
}

#[test]
fn a_view_of_the_wrong_type_is_an_error() {
    let parse = only_parse("dogs bark");
    assert_eq!(Sign::from(parse.view::<Phrase>().unwrap()).to_string(), parse.to_string());
    assert!(matches!(parse.view::<Word>(), Err(ViewError::WrongType { expected: "word", found: "phrase", .. })));
}

#[test]
fn results_outlive_their_session_and_cross_threads() {
    fn shareable<T: Send + Sync>() {}
    shareable::<(Grammar, Structure, Tree, Sign, Error, ViewError)>();

    let mut session = grammar().session();
    let worker = std::thread::spawn(move || {
        let mut chart = session.parse(&["the", "dog", "barks"]).unwrap();
        let parse = chart.parses().next().unwrap();
        chart.tree(parse).unwrap()
    });
    let tree = worker.join().unwrap();
    let [subject, verb] = tree.root().daughters().collect::<Vec<_>>().try_into().unwrap();
    assert_eq!(subject.daughters().map(|word| word.word().unwrap()).collect::<Vec<_>>(), ["the", "dog"]);
    assert_eq!((subject.span(), verb.span()), (0..2, 2..3));
    assert!(tree.root().structure().view::<Phrase>().is_ok());
}

#[test]
fn the_binary_has_the_command_line() {
    let output = Command::new(env!("CARGO_BIN_EXE_english")).args(["parse", "the dog barks"]).output().unwrap();
    assert!(output.status.success());
    assert!(String::from_utf8(output.stdout).unwrap().contains("ACTION a_ bark"));
}
