use crate::pond::grammar;
use crate::satisfier;
use ale_runtime::*;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::mpsc;
use std::time::Duration;

const _: () = {
    const fn is_plain_data<T: Clone + std::fmt::Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static>() {}
    const fn moves_between_threads<T: Send + std::fmt::Debug>() {}
    is_plain_data::<(Grammar, Structure, Tree, Error, ViewError, Description, TestReport, TestResult)>();
    is_plain_data::<(Canceller, Limit, Limits, Dialect, EdgeId, ListEnd, aleg_codegen::Builder, aleg_codegen::Mode)>();
    moves_between_threads::<Session>();
};

#[test]
fn charts_and_trees() -> Result<(), Error> {
    let mut session: Session = grammar().session();
    session.set_subsumption(true);
    assert_eq!(session.tokenize("Frogs croak."), ["frogs", "croak"]);
    assert_eq!(session.parse_sentence("frog croaks")?, grammar().parse("frog croaks")?);
    let (sentence, noun) = (session.grammar().description("s")?, grammar().description("np")?);
    let mut chart: Chart<'_> = session.parse(&["frogs", "croak"])?;
    let parse: EdgeId = chart.parses().next().unwrap();
    assert_eq!((chart.edges().next_back(), parse.index()), (Some(parse), Some(2)));
    let Edge { span, rule, daughters, .. } = chart.edge(parse);
    assert_eq!((span, rule, daughters.len()), (0..2, Some("clause"), 2));
    assert_eq!(chart.parses_satisfying(&sentence)?, [(parse, chart.structure(parse)?)]);
    assert_eq!((chart.parses_accepting(&noun)?.len(), chart.structures()?.len()), (0, 1));
    let tree: Tree = chart.tree(parse)?;
    let verb: Subtree<'_> = tree.root().daughters().last().unwrap();
    assert_eq!((tree.to_string(), tree.root().rule()), ("(clause frogs croak)".into(), Some("clause")));
    assert_eq!((verb.word(), verb.span(), verb.structure().root().type_name()), (Some("croak"), 1..2, "vp"));
    Ok(())
}

#[test]
fn generation_queries_and_unification() -> Result<(), Error> {
    let mut session = grammar().session();
    assert_eq!(grammar().generate("s, sem:(a_ croak(frog))")?, ["frog croaks"]);
    let sentences: Sentences<'_> = session.generate("s, sem:(a_ croak(frogs))")?;
    assert_eq!(sentences.collect::<Result<Vec<_>, _>>()?, [["frogs", "croak"]]);
    assert_eq!(session.generate_from(&grammar().parse("frog croaks")?[0])?.count(), 1);
    let solutions: Solutions<'_> = session.query("either(X)")?;
    assert_eq!(solutions.tally()?, 2);
    assert_eq!(session.satisfy(&grammar().description("sg ; pl")?)?.count(), 2);
    let both = session.unify(&satisfier("np"), &satisfier("num:pl"))?.next().unwrap()?;
    assert!(both.subsumes(&session.lex("frogs")?[0]) && !both.subsumes(&session.lex("frog")?[0]));
    let (sender, written) = mpsc::channel();
    session.set_output(move |text| sender.send(text.to_owned()).unwrap());
    assert_eq!((session.query("greet")?.count(), written.recv().unwrap()), (1, "hello".into()));
    Ok(())
}

#[test]
fn errors_and_limits() {
    let mut session = grammar().session();
    let failure = |session: &mut Session, goal| session.query(goal).and_then(Solutions::tally).unwrap_err();
    let Error::UnknownWords { words, .. } = grammar().parse("frok").unwrap_err() else { panic!() };
    assert_eq!(words, [("frok".to_owned(), Some("frog".to_owned()))]);
    let Error::Invalid { code, message, .. } = failure(&mut session, "either(zzz)") else { panic!() };
    assert_eq!((code, &*message), ("E0301", "undefined type `zzz`"));
    let thrown = failure(&mut session, "complain");
    assert!(matches!(&thrown, Error::Exception { ball, .. } if ball == "cold(4)") && thrown.kind() == "exception");
    assert_eq!(thrown, failure(&mut session, "complain"));

    let Limits { edges, inferences, memory, time, results, nesting, .. } = session.limits_mut();
    (*edges, *inferences, *memory, *time, *results, *nesting) = (9, 50_000, 1 << 26, Duration::MAX, 9, 9);
    let Error::Limit { limit, value, culprit, .. } = failure(&mut session, "spin") else { panic!() };
    assert_eq!((limit, &*value), (Limit::Inferences, "50000 inferences"));
    assert!(culprit.contains("predicate `spin/0`"), "{culprit}");
    let limits = [Limit::Edges, Limit::Memory, Limit::Time, Limit::Results];
    assert_eq!(limits.map(Limit::name), ["edges", "memory", "time", "results"]);

    let canceller: Canceller = session.canceller();
    let mut solutions = session.query("spin").unwrap();
    canceller.cancel();
    assert_eq!(solutions.next(), Some(Err(Error::Cancelled)));
}

#[test]
fn changing_the_lexicon() -> Result<(), Error> {
    let larger = grammar().update_lex("toad ---> np, num:sg.")?;
    assert_eq!(larger.parse("toad croaks")?.len(), 1);
    let smaller = larger.retract_lex("toad", |entry| entry.root().type_name() == "np")?.retractall_lex("frog");
    assert_eq!(smaller.words().collect::<Vec<_>>(), ["frogs", "croaks", "croak"]);
    Ok(())
}

#[test]
fn test_suites() {
    grammar().test_own_items().assert_passed();
    let report: TestReport = grammar().test_suite("frog croaks 1\nfrog croak");
    let failed: &TestResult = &report.results()[1];
    assert_eq!((failed.sentence(), failed.parses(), failed.passed()), ("frog croak", Some(0), false));
    assert_eq!(report.to_string(), format!("{failed}\n1 passed, 1 failed"));
    let rooted = grammar().session().test_suite("frog", Some(&grammar().description("s").unwrap()));
    assert_eq!((rooted.passed(), rooted.failed()), (0, 1));
}
