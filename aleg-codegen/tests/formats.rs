//! ALE's layout and the JSON graph.

use ale_api::text::{Printer, Style};
use ale_runtime::{Grammar, Structure};
use ale_tools::format::json;
use aleg_codegen::Builder;
use serde_json::{Value, json};

const GRAMMAR: &str = "
bot sub [list, box, pair, note, colour].
list sub [e_list, ne_list]. e_list sub []. ne_list sub [] intro [hd:bot, tl:list].
box sub [] intro [left:bot, right:bot].
pair sub [] intro [one:bot, other:bot].
note sub [] intro [text:(a_ _)].
colour sub [red, blue]. red sub []. blue sub [].
ext([pair]).

copy([], []) if true.
copy([H|T], [H|U]) if copy(T, U).
fill(a_ 0, []) if !.
fill(a_ N, [red|T]) if prolog(M is N - 1), fill(a_ M, T).
term(a_ Kind, a_ N, a_ Term) if prolog(grow(Kind, N, Term)).
waits(X, Y) if when(X = red, copy(Y, Y)).

grow(Kind, 0, End) :- !, (Kind = open -> true ; End = []).
grow(Kind, N, Term) :- wrap(Kind, Inner, Term), M is N - 1, grow(Kind, M, Inner).
wrap(long, T, [x|T]). wrap(open, T, [x|T]). wrap(deep, T, f(T)). wrap(double, T, f(T, T)).
";

fn grammar() -> Grammar {
    Builder::new().source("formats.pl", GRAMMAR).load().unwrap()
}

fn satisfier(description: &str) -> Structure {
    grammar().session().mgsat(description).unwrap().next().unwrap().unwrap()
}

fn answer(goal: &str) -> Structure {
    let mut session = grammar().session();
    session.limits_mut().time = std::time::Duration::MAX;
    session.query(goal).unwrap().next().unwrap().unwrap()
}

fn json_text(structure: &Structure, style: &Style) -> String {
    let mut out = String::new();
    json::write_structure(&mut out, structure, None, style);
    out
}

fn graph(structure: &Structure) -> Value {
    serde_json::from_str(&json_text(structure, &Style::new(structure.grammar()))).unwrap()
}

fn text(structure: &Structure, style: &Style) -> String {
    let mut out = String::new();
    Printer::structure(style, &mut out, structure, 0);
    out
}

fn on_small_stack(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap();
}

#[test]
fn values_are_indented_past_their_features_and_tags_count_second_visits() {
    let structure = satisfier("left:(X, left:(Y, red), right:Y), right:[X]");
    let expected = "\
box
LEFT [1] box
     LEFT [0] red
     RIGHT [0]
RIGHT ne_list
      HD [1]
      TL e_list";
    assert_eq!(structure.to_string(), expected);
    assert_eq!(structure.root().feature("left").unwrap().to_string(), "box\nLEFT [0] red\nRIGHT [0]");
    assert_eq!(satisfier("X, tl:X").to_string(), "[0] ne_list\nHD bot\nTL [0]");
}

#[test]
fn inequations_follow_the_structure() {
    assert_eq!(satisfier("left:X, right:(=\\= X)").to_string(), "box\nLEFT [1] bot\nRIGHT [0] bot\n[0]  =\\=  [1]");
    let disjunction = satisfier("left:(X, pair), right:(pair, =\\= X)");
    assert!(disjunction.to_string().ends_with("\n([0]  =\\=  [1]\n;[2]  =\\=  [3]\n)"), "{disjunction}");
    assert_eq!(graph(&disjunction)["inequations"], json!([[[1, 2], [3, 4]]]));
}

#[test]
fn arguments_stand_under_each_other_and_share_tags() {
    let structure = answer("copy([red], X)");
    let (style, mut out) = (Style::new(structure.grammar()), String::from("> "));
    Printer::new(&style, &structure).call(&mut out, "copy", &structure.roots().collect::<Vec<_>>(), 2);
    let lines = ["> copy(ne_list", "HD [0] red", "TL e_list,", "ne_list", "HD [0]", "TL e_list)"];
    assert_eq!(out, lines.join("\n       "));
}

#[test]
fn hidden_features_take_their_sharing_with_them() {
    let structure = satisfier("left:(X, red), right:X");
    let (signature, mut style) = (&structure.grammar().tables().signature, Style::new(structure.grammar()));
    style.hidden_features.extend(signature.feature_named("left"));
    assert_eq!(text(&structure, &style), "box\nRIGHT red\n");
    assert!(!json_text(&structure, &style).contains("left"));
    style.hidden_types.extend(signature.type_named("box"));
    assert_eq!(text(&structure, &style), "RIGHT red\n");
}

#[test]
fn the_grammar_orders_the_features() {
    let mut tables = grammar().tables().clone();
    tables.settings.feature_order = vec!["right".into(), "left".into()];
    let structure = Grammar::new(tables).session().mgsat("left:(X, red), right:X").unwrap().next().unwrap().unwrap();
    assert_eq!(structure.to_string(), "box\nRIGHT [0] red\nLEFT [0]");
    assert!(json_text(&structure, &Style::new(structure.grammar())).contains(r#"{"right":1,"left":1}"#));
}

#[test]
fn residue_is_shown_on_request() {
    let structure = answer("waits(colour, list)");
    let mut style = Style::new(structure.grammar());
    assert_eq!(text(&structure, &style), "colour,\nlist\n");
    style.residue = true;
    let shown = text(&structure, &style);
    assert!(shown.contains("] list\nRESIDUE: waits("), "{shown}");
    let line = GRAMMAR.lines().position(|line| line.starts_with("waits")).unwrap() + 1;
    let place = format!("waits at formats.pl:{line}: waits(X, Y) if when(X = red, copy(Y, Y)).\n");
    assert!(shown.ends_with(&place), "{shown}");
    let graph: Value = serde_json::from_str(&json_text(&structure, &style)).unwrap();
    assert!(graph["residue"][0]["args"].as_array().unwrap().contains(&graph["roots"][1]), "{graph}");
    assert_eq!([&graph["residue"][0]["file"], &graph["residue"][0]["line"]], [&json!("formats.pl"), &json!(line)]);
}

#[test]
fn json_is_a_graph_with_terms_in_atoms() {
    let nodes = json!([{ "type": "ne_list", "features": { "hd": 1, "tl": 0 } }, { "type": "red", "features": {} }]);
    assert_eq!(graph(&satisfier("X, hd:red, tl:X")), json!({ "roots": [0], "inequations": [], "nodes": nodes }));
    let structure = satisfier("a_ f('\"\\\\\\n', -2, 0.5, [], [a,[b]], [c|V], V)");
    let term = &graph(&structure)["nodes"][0]["atom"];
    let var = &term["args"][6];
    assert!(var["var"].is_u64());
    let args = json!(["\"\\\n", -2, 0.5, [], ["a", ["b"]], { "functor": ".", "args": ["c", var] }, var]);
    assert_eq!(*term, json!({ "functor": "f", "args": args }));
    assert_eq!(satisfier("text:(a_ f(1+2*3, [a,b]))").to_string(), "note\nTEXT a_ f(1+2*3,[a,b])");
}

#[test]
fn a_cycle_in_a_term_is_cut() {
    let cyclic = answer("prolog((X = f(X, L, L), L = [a|L])), copy([a_ X], _)");
    assert!(cyclic.to_string().contains("a_ f(...,[a|...],[a|...])"), "{cyclic}");
    let list = json!({ "functor": ".", "args": ["a", "..."] });
    let atom = json!({ "atom": { "functor": "f", "args": ["...", list, list] } });
    assert!(graph(&cyclic)["nodes"].as_array().unwrap().contains(&atom));
}

#[test]
fn a_term_that_doubles_stops_at_the_bound() {
    let structure = answer("term(a_ double, a_ 80, _)");
    let mut style = Style::new(structure.grammar());
    style.most_bytes = 10_000;
    for out in [text(&structure, &style), json_text(&structure, &style)] {
        assert!(style.is_full(&out) && out.len() < 10_100, "{}", out.len());
    }
}

#[test]
fn long_and_deep_terms_need_no_stack() {
    on_small_stack(|| {
        for (kind, in_text, in_json) in [("long", "x", "\"x\""), ("open", "x", "\".\""), ("deep", "f(", "\"f\"")] {
            let structure = answer(&format!("term(a_ {kind}, a_ 50000, _)"));
            assert_eq!(structure.to_string().matches(in_text).count(), 50_000);
            assert_eq!(json_text(&structure, &Style::new(structure.grammar())).matches(in_json).count(), 50_000);
        }
    });
}

#[test]
fn a_list_of_a_million_needs_no_stack_and_linear_space() {
    on_small_stack(|| {
        let structure = answer("fill(a_ 1000000, _)");
        assert_eq!(json_text(&structure, &Style::new(structure.grammar())).matches("\"red\"").count(), 1_000_000);
        assert!(structure.to_string().ends_with("\n(column 2999997) HD red\n(column 2999997) TL e_list"));
    });
}
