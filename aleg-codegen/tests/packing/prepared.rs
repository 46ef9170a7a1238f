use super::{TREES, load, parses};
use ale_forest::ParserPlan;
use aleg_codegen::Builder;

/// A grammar whose rules pass on so many of 512 paths. With a `choice` in its constraint, they cannot be prepared.
fn wide(paths: usize, choice: bool) -> String {
    let intro =
        |prefix: &str, value: &str| (0..8).map(|n| format!("{prefix}{n}:{value}")).collect::<Vec<_>>().join(", ");
    let side = |step: usize| {
        let path = |n: usize| format!("a{}:b{}:c{}:left:V{n}", n * step % 8, n * step / 8 % 8, n * step / 64 % 8);
        (0..paths).map(path).collect::<Vec<_>>().join(", ")
    };
    format!(
        "bot sub [sign, group, cell, value, flag].  value sub [plain, mark, odd].  flag sub [on, off].
         mark intro [left:flag, right:flag].  mark cons (left:X, right:X).  {}
         sign intro [{}].  group intro [{}].  cell intro [{}].
         w ---> sign.  r rule ({}) ===> cat> ({}), cat> ({}).",
        if choice { "odd cons (odd ; odd)." } else { "" },
        intro("a", "group"),
        intro("b", "cell"),
        intro("c", "value"),
        side(1),
        side(3),
        side(5),
    )
}

#[test]
fn code_grows_linearly_with_the_width_of_rules() {
    for choice in [false, true] {
        let size = |paths| Builder::new().source("g.pl", &wide(paths, choice)).views(false).emit().unwrap().len();
        let (narrow, broad) = (size(60), size(180));
        assert!(broad < narrow * 7 / 2, "{narrow} and {broad} bytes");
        assert_eq!(load(&wide(60, choice)).tables().closure(false).prepared.is_empty(), choice);
    }
}

#[test]
fn a_prepared_rule_keeps_its_place_in_ales_order() {
    let text = |choice| {
        let rule = |name| format!(" {name} rule a0:b0:c0:(plain ; plain) ===> cat> sign, cat> sign.");
        wide(60, choice).replace("r rule", &format!("{} r rule", rule("before"))) + &rule("after")
    };
    let [prepared, written] = [false, true].map(|choice| load(&text(choice)));
    assert_eq!(prepared.tables().closure(false).prepared, [1]);
    let trees = |grammar: &ale_runtime::Grammar| parses(grammar.session().parse(&["w"; 2]).unwrap());
    assert_eq!(trees(&prepared), trees(&written));
}

const CLAUSES: &str = "bot sub [sign, kind, number].  sign intro [kind:kind, number:number, other:number].
    kind sub [noun, verb, clause].  number sub [sg, pl].  (sign, kind:clause) *> other:sg.
    dog ---> kind:noun, number:sg.  dogs ---> kind:noun, number:pl.  bark ---> kind:verb, number:pl.
    s rule kind:clause ===> cat> (kind:noun, number:N), cat> (kind:verb, number:N).";

fn check_paths(builder: Builder) -> Vec<String> {
    let grammar = builder.load().unwrap();
    let signature = &grammar.tables().signature;
    let name = |path: &Vec<u32>| {
        let has_slot = |name: &&str| signature[signature.feature_named(name).unwrap()].slot == path[0];
        ["kind", "number", "other"].into_iter().find(has_slot).unwrap().to_owned()
    };
    ParserPlan::of(grammar.tables()).check_paths.iter().map(name).collect()
}

#[test]
fn the_paths_are_found_or_listed_or_trained() {
    let builder = || Builder::new().source("g.pl", CLAUSES);
    assert_eq!(check_paths(builder()), ["kind", "number"]);
    assert_eq!(check_paths(builder().source("paths.pl", "quick_check_path(other).")), ["other"]);
    let corpus = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&corpus, "dogs bark\ncats bark\n").unwrap();
    assert_eq!(check_paths(builder().train(corpus.path())), ["kind"], "this corpus has only plurals");
    std::fs::write(&corpus, "cats bark\n").unwrap();
    assert!(builder().train(corpus.path()).load().unwrap_err().to_string().contains("unknown word `cats`"));
}

#[test]
fn a_listed_path_with_an_unknown_feature_is_reported() {
    let builder = Builder::new().source("g.pl", &format!("{TREES} quick_check_path(shape:lefft)."));
    let error = builder.deny_warnings(true).load().unwrap_err().to_string();
    assert!(error.contains("W0701") && error.contains("did you mean `left`?"), "{error}");
}
