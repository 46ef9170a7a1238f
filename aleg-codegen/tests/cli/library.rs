//! The tools as a library: their data, and that the commands write the same.

use crate::{GRAMMAR, Project};
use ale_api::grammar::Archive;
use ale_api::{Error, Grammar};
use ale_core::data::Opaque;
use ale_syntax::{Dialect, Source};
use ale_tools::explain::{MissCause, explain_rule, explain_sentence};
use ale_tools::format::{Notation, Renderer};
use ale_tools::profile::{Profiler, RowKind};
use aleg_codegen::Builder;
use serde_json::{Value, json};
use std::num::NonZero;

fn load(text: &str) -> Grammar {
    Builder::new().source("g.pl", text).load().unwrap()
}

fn value(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

#[test]
fn an_explanation_is_data_and_is_what_the_command_shows() {
    let mut session = load(GRAMMAR).session();
    let mut chart = session.parse(&["dog", "bark"]).unwrap();
    let explanation = explain_sentence(&mut chart, None).unwrap();
    let words: Vec<&str> = explanation.constituents().map(|edges| &*edges[0].words).collect();
    assert_eq!(words, ["dog", "bark"]);
    assert!(explanation.is_complete());
    let miss = &explanation.misses()[0];
    assert_eq!((miss.rule.as_deref(), miss.cause), (Some("subject"), MissCause::Daughter(2)));
    let sides = miss.clash.clone().unwrap().map(|side| (side.value, side.daughter, side.path.join(":")));
    assert_eq!(sides, [("many".into(), Some(2), "num".into()), ("one".into(), Some(1), "num".into())]);
    assert_eq!((&*miss.lines[0].file, miss.lines[0].number), ("g.pl", 9));

    let project = Project::new(GRAMMAR);
    assert!(project.run(&["parse", "--explain", "dog bark"]).out.contains(&explanation.to_string()));
    let printed = project.run(&["parse", "--explain", "-f", "json", "dog bark"]).json();
    assert_eq!(printed[0]["explanation"], value(&explanation.to_json()));

    let noun = miss.daughters[0].edge;
    assert_eq!(explain_rule(&mut chart, "subject", &[noun]).unwrap().misses()[0].cause, MissCause::TooFew(2));
    assert_eq!(explain_rule(&mut chart, "compound", &[noun, noun]).unwrap().misses()[0].cause, MissCause::Applies);
}

#[test]
fn a_wrong_question_is_an_error() {
    let mut session = load(GRAMMAR).session();
    let foreign_edge = session.parse(&["dog"; 4]).unwrap().parses().next().unwrap();
    let foreign_root = load("bot sub [a].").description("a").unwrap();
    let mut chart = session.parse(&["dog"]).unwrap();
    assert!(matches!(explain_sentence(&mut chart, Some(&foreign_root)), Err(Error::Unsupported { .. })));
    assert!(matches!(explain_rule(&mut chart, "subject", &[foreign_edge]), Err(Error::Unsupported { .. })));
    assert!(explain_rule(&mut chart, "subjet", &[]).unwrap_err().to_string().contains("did you mean `subject`"));
}

#[test]
fn without_the_source_an_explanation_still_cites_lines() {
    let grammar = load("bot sub [a, b].\nw ---> a.\nnever(b) if true.\nr rule b ===> cat> X, goal> never(X).");
    let mut archive: Archive = grammar.archive().clone();
    archive.sources = archive.sources.iter().map(Source::without_text).collect();
    let mut session = grammar.with_tables(|tables| tables.archive = Opaque::new(archive)).session();
    let text = explain_sentence(&mut session.parse(&["w"]).unwrap(), None).unwrap().to_string();
    assert!(text.contains("the goal <g.pl:4> fails") && text.ends_with("    g.pl:4\n    g.pl:3\n"), "{text}");
}

#[test]
fn a_profile_averages_its_own_rounds_only() {
    let mut profiler = Profiler::new(&load(GRAMMAR));
    profiler.session().parse_sentence("dog dog dog").unwrap();
    for rounds in [1, 3] {
        let profile = profiler.measure(NonZero::new(rounds).unwrap(), |session| {
            assert_eq!(session.parse_sentence("dog barks").unwrap().len(), 1);
            assert_eq!(session.query("append([one, many], [], _)").unwrap().count(), 1);
        });
        let row = |name| profile.rows().iter().find(|row| row.name == name).unwrap();
        assert_eq!((row("subject").kind, row("subject").successes, row("compound").successes), (RowKind::Rule, 1, 0));
        assert_eq!(
            (row("append/3").kind, row("append/3").attempts, row("append/3").total),
            (RowKind::Predicate, 3, None)
        );
        let written = value(&profile.to_json());
        assert_eq!(written["profile"].as_array().unwrap().len(), profile.rows().len());
        assert_eq!(written["rounds"], rounds);
    }
}

#[test]
fn a_chart_is_rendered_as_the_command_writes_it() {
    let project = Project::new(GRAMMAR);
    let grammar = load(GRAMMAR);
    let mut session = grammar.session();
    let mut chart = session.parse(&["dog", "barks"]).unwrap();
    let parse = chart.parses().next().unwrap();
    let renderer = Renderer::default();
    let notations =
        [(Notation::Text, "text"), (Notation::Tree, "tree"), (Notation::Html, "html"), (Notation::Latex, "latex")];
    for (notation, name) in notations {
        let printed = project.run(&["parse", "-f", name, "dog barks"]).out;
        assert_eq!(renderer.chart(&mut chart, notation).unwrap(), printed);
        assert!(printed.ends_with(&renderer.parse(&mut chart, parse, notation).unwrap()), "{name}");
    }
    let printed = &project.run(&["parse", "-f", "json", "dog barks"]).json()[0];
    let whole = value(&renderer.chart(&mut chart, Notation::Json).unwrap());
    assert_eq!((&whole["results"], &whole["words"]), (&printed["results"], &json!(["dog", "barks"])));
    assert_eq!(whole["chart"].as_array().unwrap().len(), 3);
    assert_eq!(value(&renderer.parse(&mut chart, parse, Notation::Json).unwrap()), printed["results"][0]);
    assert_eq!(renderer.hierarchy(&grammar, "sign").unwrap(), project.run(&["hierarchy", "sign"]).out);
    assert!(renderer.hierarchy(&grammar, "sing").is_err());
}

#[test]
fn a_structure_has_every_notation_but_the_tree() {
    let entry = &load(GRAMMAR).session().lex("dog").unwrap()[0];
    let render = |notation| Renderer::default().structure(entry, notation);
    assert_eq!(render(Notation::Text).unwrap(), "noun\nNUM one\n\n");
    assert_eq!(value(&render(Notation::Json).unwrap())["nodes"][0], json!({"type": "noun", "features": {"num": 1}}));
    assert!(render(Notation::Html).unwrap().contains(&render(Notation::Json).unwrap()));
    assert!(render(Notation::Latex).unwrap().contains("\\avm{[\\type*{noun}"));
    assert!(render(Notation::Tree).is_err());
}

#[test]
fn root_symbols_are_for_those_who_ask() {
    let text = format!("{GRAMMAR} decl_symbol(clause). que_symbol(nothing).");
    let grammar = Builder::new().source("g.pl", &text).dialect(Dialect::Trale).load().unwrap();
    let roots = grammar.root_symbols();
    let statement = roots.for_sentence("dog. ").unwrap().unwrap();
    assert!(grammar.session().parse(&["dog"]).unwrap().parses_accepting(statement).unwrap().is_empty());
    assert_eq!(grammar.parse("dog.").unwrap().len(), 1);
    assert!(roots.for_sentence("dog").unwrap().is_none() && roots.for_sentence("dog?").is_err());
}
