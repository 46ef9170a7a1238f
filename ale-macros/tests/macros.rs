//! The macros, as a crate uses them.

mod pets {
    ale_macros::grammar!("tests/grammar/pets.pl");
}

mod extended {
    ale_macros::grammar_str!(":- ['tests/grammar/pets']. cats ---> noun, num:plural.", dialect = ale, deny_warnings);
}

mod closed {
    ale_macros::grammar!("tests/grammar/pets.pl", no_source);
}

macro_rules! checked {
    ($text:expr) => {
        ale_macros::description!("tests/grammar/pets.pl", $text)
    };
}

fn count_parses(grammar: &ale_runtime::Grammar, words: [&str; 2]) -> usize {
    grammar.session().parse(&words).unwrap().parses().count()
}

#[test]
fn files_are_compiled_with_those_they_load() {
    assert_eq!(count_parses(pets::grammar(), ["dogs", "bark"]), 1);
    assert_eq!(count_parses(pets::grammar(), ["dogs", "barks"]), 0);
}

#[test]
fn a_literal_loads_files_from_the_crate() {
    assert_eq!(count_parses(extended::grammar(), ["cats", "bark"]), 1);
    assert!(!pets::grammar().session().knows("cats"));
}

#[test]
fn the_source_can_be_left_out() {
    assert_eq!(count_parses(closed::grammar(), ["dogs", "bark"]), 1);
    assert!(pets::grammar().archive().has_source() && !closed::grammar().archive().has_source());
}

#[test]
fn a_checked_description_is_its_text() {
    const EITHER: &str = checked!("noun, num:(singular ; plural)");
    assert_eq!(pets::grammar().session().mgsat(EITHER).unwrap().count(), 2);
}

#[test]
fn mistakes_are_compile_errors() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
