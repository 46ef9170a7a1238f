//! The labels of nodes, and an explanation that needs another inflection.

use ale_tools::explain::explain_sentence;
use aleg_codegen::Builder;

const TYPES: &str = r#"string := *top*. list := *top*. null := list. cons := list & [ FIRST *top*, REST list ].
cat := *top*. noun := cat. verb := cat. form := *top*. finite := form. participle := form.
order := *top*. plain := order. inverted := order.
local := *top* & [ CAT cat, FORM form, ORDER order ].
sign := *top* & [ STEM list, LOCAL local, GAP list, ARGS list ].
label := sign & [ NAME string ]. meta := sign & [ META-PREFIX string, META-SUFFIX string ].
:begin :instance :status lex-entry.
it := sign & [ STEM < "it" >, LOCAL.CAT noun, GAP < > ].
is := sign & [ STEM < "is" >, LOCAL [ CAT verb, FORM finite, ORDER plain ], GAP < [ CAT noun ] > ].
:end :instance.
:begin :instance :status lex-rule.
invert := sign & [ STEM < >, LOCAL [ CAT verb, FORM finite, ORDER inverted ], GAP #gap,
                   ARGS < [ LOCAL [ CAT verb, FORM finite, ORDER plain ], GAP #gap ] > ].
:end :instance.
:begin :instance :status rule.
question := sign & [ LOCAL [ CAT verb, ORDER inverted ], GAP < >, ARGS < [ STEM < >, LOCAL [ CAT verb, ORDER inverted ] ], [ LOCAL.CAT noun ] > ].
:end :instance.
:begin :instance. root := sign. :end :instance.
"#;

const LABELS: &str = r#"slash := meta & [ GAP cons, META-PREFIX "(", META-SUFFIX ")" ].
unknown := label & [ LOCAL.CAT adverb, NAME "ADV" ].
q := label & [ LOCAL [ CAT verb, ORDER inverted ], NAME "Q" ].
v := label & [ LOCAL.CAT verb, NAME "V" ].
np := label & [ LOCAL.CAT noun, NAME "NP" ].
"#;

fn load(files: &[(&str, &str)]) -> ale_runtime::Grammar {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    Builder::new().file(folder.path().join(files[0].0)).load().unwrap()
}

/// The labels of "is it": each mother's, then her daughters'.
fn labels(files: &[(&str, &str)]) -> String {
    let mut session = load(files).session();
    let mut chart = session.parse(&["is", "it"]).unwrap();
    let parse = chart.parses().next().unwrap();
    let tree = chart.tree(parse).unwrap();
    let (mut pending, mut labels) = (vec![tree.root()], Vec::new());
    while let Some(node) = pending.pop() {
        labels.push(node.label().unwrap_or("-"));
        pending.extend(node.daughters().collect::<Vec<_>>().into_iter().rev());
    }
    labels.join(" ")
}

#[test]
fn labels_follow_the_settings_of_ace_and_pet() {
    let whole = format!("{TYPES} :begin :instance. {LABELS} :end :instance.");
    assert_eq!(labels(&[("g.tdl", TYPES)]), "- - - -");
    assert_eq!(labels(&[("g.tdl", &whole)]), "Q Q V NP");
    let ace = "grammar-top := \"g.tdl\".\nparse-node-labels := \"labels.tdl\".\nlabel-path := NAME.
               recursive-label-path-in-sign := GAP FIRST.\nrecursive-label-path-in-label := LOCAL.\n";
    assert_eq!(labels(&[("config.tdl", ace), ("g.tdl", TYPES), ("labels.tdl", LABELS)]), "Q Q(NP) V(NP) NP");
    assert_eq!(labels(&[("config.tdl", ace), ("g.tdl", TYPES)]), "- - - -");
    let pet = "pn-recursive-path := \"GAP.FIRST\".\npn-local-path := \"LOCAL\".\npn-label-path := \"NAME\".\n";
    assert_eq!(labels(&[("g.tdl", &whole), ("g.set", pet)]), "Q Q(NP) V(NP) NP");
}

#[test]
fn another_inflection_confirms_a_cause_that_no_value_does() {
    let verbs = r#"base := form. verb-stem := sign & [ LOCAL [ CAT verb, FORM base, ORDER plain ] ].
        :begin :instance :status lex-entry. dare := verb-stem & [ STEM < "dare" > ]. :end :instance.
        :begin :instance :status lex-rule.
        present := %suffix (* s) sign & [ LOCAL [ CAT verb, FORM finite, ORDER plain ], ARGS < verb-stem > ].
        past := %suffix (* ed) (e ed) sign & [ STEM cons, LOCAL [ CAT verb, FORM participle, ORDER plain ], ARGS < verb-stem > ].
        :end :instance."#;
    let mut session = load(&[("g.tdl", &format!("{TYPES} {verbs}"))]).session();
    for word in ["dare", "dared"] {
        let explanation = explain_sentence(&mut session.parse(&[word, "it"]).unwrap(), None).unwrap();
        let proof = explanation.misses()[0].proof.as_ref().unwrap_or_else(|| panic!("{explanation}"));
        assert_eq!((proof.form.as_deref(), &*proof.disagreements[0].feature), (Some("dares"), "form"));
    }
}
