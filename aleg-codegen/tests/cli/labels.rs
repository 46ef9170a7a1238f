//! What trees say of their nodes: labels, lexical rules, and which empty category.

use crate::Project;
use aleg_codegen::Builder;
use serde_json::json;

pub(super) const LABELLED: &str = "
:- lex_rule_depth(2).
bot sub [sign, number, size, yes]. ext([yes]).
number sub [one, many]. size sub [plain, small].
sign sub [noun, verb, clause, gap, pause] intro [num:number].
noun intro [size:size, name:bot, alias:bot, alive:yes, real:yes].

dog ---> noun, num:one, size:plain, name:(a_ rex), alias:(a_ rex).
bark ---> verb, num:many.  barks ---> verb, num:one.
small lex_rule (noun, num:one, size:plain) **> (noun, num:one, size:small) morphs X becomes (X, ie).
plural lex_rule (noun, num:one, size:S) **> (noun, num:many, size:S) morphs X becomes (X, s).
empty gap.  empty pause.
subject rule (clause, num:N) ===> cat> (noun, num:N), cat> gap, cat> (verb, num:N), cat> pause.
compound rule (noun, num:N) ===> cat> noun, cat> (noun, num:N).

node_label('NPs', (noun, num:many)).
node_label('NP', noun).
node_label('S', (clause ; verb)).
";

#[test]
fn every_format_has_the_labels_the_lexical_rules_and_the_empty_categories() {
    let project = Project::new(LABELLED);
    let written = |format| project.run(&["parse", "-f", format, "dogies bark"]);
    let expected = "\
subject: clause 0-2 [S]
├─ \"dogies\": noun 0-1 [NPs] by small, plural
├─ (empty e0): gap 1-1
├─ \"bark\": verb 1-2 [S]
└─ (empty e1): pause 2-2
";
    assert!(written("tree").out.contains(expected), "{:?}", written("tree"));
    let leaf = &written("json").json()[0]["results"][0]["tree"]["children"][0];
    assert_eq!((&leaf["label"], &leaf["lexical_rules"]), (&json!("NPs"), &json!(["small", "plural"])));
    let latex = written("latex").out;
    assert!(latex.contains(r"[{\textup{NPs}\\ \textsf{plural}\\ \textsf{small}} [{dogies}]]"), "{latex}");
    assert!(latex.contains(r"\emptyset_{0}") && latex.contains(r"\emptyset_{1}"));
}

#[test]
fn equal_atoms_have_no_tag_in_latex() {
    let project = Project::new(LABELLED);
    assert!(!project.run(&["lex", "-f", "latex", "dog"]).out.contains("\\tag"));
    assert!(project.run(&["mgsat", "-f", "latex", "name:(X, a_ _), alias:X"]).out.contains("\\tag"));
}

#[test]
fn a_wrong_label_is_only_a_warning() {
    let project =
        Project::new(&format!("node_label(x, nuon). node_label(y, (one, many)). node_label(f(x), noun). {LABELLED}"));
    let ended = project.run(&["parse", "-f", "tree", "dog"]);
    assert_eq!((ended.status, ended.errors.matches("this label is ignored").count()), (0, 3), "{ended:?}");
    assert!(ended.out.contains("0-1 [NP]\n"));
}

#[test]
fn lexical_rules_stay_with_their_entries_when_the_lexicon_changes() {
    let grammar = Builder::new().source("g.pl", LABELLED).load().unwrap();
    let changed = grammar.retractall_lex("dog").retract_lex("dogie", |_| true).unwrap();
    let changed = changed.update_lex("dogs ---> verb. cat ---> noun, num:one, size:plain.").unwrap();
    for (word, expected) in [
        ("dogs", &["", "plural"][..]),
        ("dogies", &["small plural"]),
        ("bark", &[""]),
        ("cat", &[""]),
        ("catie", &["small"]),
        ("caties", &["small plural"]),
        ("cats", &["plural"]),
    ] {
        let mut session = changed.session();
        let mut chart = session.parse(&[word]).unwrap();
        let edges: Vec<_> = chart.edges().collect();
        let rules = |edge| chart.tree(edge).unwrap().root().lexical_rules().collect::<Vec<_>>().join(" ");
        assert_eq!(edges.into_iter().map(rules).collect::<Vec<_>>(), expected, "{word}");
    }
}

#[test]
fn a_subtree_has_its_label_with_packing_too() {
    let grammar = Builder::new().source("g.pl", LABELLED).load().unwrap();
    let mut session = grammar.session();
    let mut chart = session.parse(&["dogs", "bark"]).unwrap();
    let parse = chart.parses().next().unwrap();
    let tree = chart.tree(parse).unwrap();
    let names: Vec<_> = tree.root().daughters().map(|it| (it.label(), it.empty_category())).collect();
    assert_eq!(names, [(Some("NPs"), None), (None, Some(0)), (Some("S"), None), (None, Some(1))]);
    let packed = Project::new(LABELLED).run(&["parse", "--pack", "-f", "tree", "dogs bark"]);
    assert!(packed.out.contains("[NPs] by plural\n"), "{packed:?}");
}
