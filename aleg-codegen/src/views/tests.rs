use super::views;
use crate::Builder;
use std::fmt::Write;

fn source(grammar: &str) -> String {
    let grammar = Builder::new().source("types.pl", grammar).load().unwrap();
    prettyplease::unparse(&syn::parse2(views(&grammar)).unwrap())
}

/// A chain of types that each add a feature, with a second root.
fn ladder(rungs: usize) -> String {
    let mut text = String::from("side sub [t1].");
    for rung in 0..rungs {
        writeln!(text, " t{rung} sub [t{}] intro [f{rung}:bot].", rung + 1).unwrap();
    }
    text
}

#[test]
fn a_small_signature_reads_well() {
    insta::assert_snapshot!(source(
        "bot sub [sign]. sign sub [word] intro [form:bot]. word sub [] intro [form:(a_ _)]."
    ));
}

#[test]
fn output_grows_linearly_with_a_deep_signature() {
    let (small, large) = (source(&ladder(205)), source(&ladder(410)));
    assert!(large.len() < small.len() * 21 / 10, "{} bytes became {}", small.len(), large.len());
    assert_eq!(large.matches("pub fn f0(").count(), 1);
}

#[test]
fn an_ordinary_signature_repeats_inherited_features() {
    assert_eq!(source(&ladder(20)).matches("pub fn f0(").count(), 21);
}
