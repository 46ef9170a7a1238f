use ale_runtime::{Dialect, Error, Grammar};
use aleg_codegen::{Builder, CompileError, Limits, Mode};

mod parsing_only {
    ale_runtime::include_grammar!("parsing_only");
}

mod generating_only {
    ale_runtime::include_grammar!("generating_only");
}

mod from_file {
    ale_macros::grammar!(
        "pond.pl",
        mode = both,
        dialect = ale,
        subsumption,
        allow = W0401,
        deny_warnings,
        source = "toad ---> np."
    );
}

mod from_text {
    ale_macros::grammar_str!("bot sub [noun]. newt ---> noun.");
}

#[test]
fn modes() {
    assert_eq!(parsing_only::grammar().parse("frog croaks").unwrap().len(), 1);
    assert!(matches!(parsing_only::grammar().generate("s"), Err(Error::Unsupported { .. })));
    assert!(matches!(generating_only::grammar().parse("frog"), Err(Error::Unsupported { .. })));
}

#[test]
fn macros() {
    const PLURAL: &str = ale_macros::description!("pond.pl", "np, num:pl");
    assert_eq!(from_file::grammar().session().mgsat(PLURAL).unwrap().count(), 1);
    assert!(from_file::grammar().session().knows("toad") && from_text::grammar().session().knows("newt"));
}

#[test]
fn the_builder() {
    let mut limits = Limits::default();
    limits.edges = 77;
    let builder = Builder::default()
        .source("one.pl", "bot sub [noun]. newt ---> noun. p if q.")
        .dialect(aleg_codegen::Dialect::Trale)
        .mode(Mode::Parse)
        .limits(limits)
        .subsumption(true)
        .deny_warnings(true);
    let error: CompileError = builder.load().unwrap_err();
    assert!(error.clone().to_string().contains("W0401") && format!("{error:?}").contains("one.pl"));
    let _: Box<dyn std::error::Error + Send + Sync> = error.into();
    let builder = builder.clone().allow("W0401");
    let grammar: Grammar = builder.load().unwrap();
    assert_eq!((grammar.dialect(), grammar.session().limits_mut().edges), (Dialect::Trale, 77));
    assert!(builder.emit().unwrap().contains("pub fn grammar()"));
}
