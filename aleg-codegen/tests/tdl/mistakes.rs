use super::BASE;
use ale_syntax::Severity;
use aleg_front::{Findings, Input, Options, Overlay, compile_from};

/// What is said of a grammar whose first file is the one to give.
fn report(texts: &[(&str, &str)]) -> String {
    let mut files = Overlay::default();
    files.insert("base.tdl", BASE);
    for (path, text) in texts {
        files.insert(path, *text);
    }
    let compiled = compile_from(&[Input::File(texts[0].0.into())], &Options::default(), &files);
    Findings::new(compiled.diagnostics, compiled.sources, false).text(Severity::Note, false)
}

fn report_on(text: &str) -> String {
    report(&[("g.tdl", &format!(":include \"base\".\n{text}"))])
}

#[test]
fn syntax() {
    insta::assert_snapshot!(report_on(
        "a := sign & [ CAT noun ]
b := sign & [ CAT noun, STEM < \"b\" ].
c := sign & [ CAT noun | verb ].
d = sign.
:begin :instance.
:end :type.
:include \"bsae\".
:include \"g\"."
    ));
}

#[test]
fn names() {
    insta::assert_snapshot!(report_on(
        "a := sign & [ ARGS.FRIST noun, STEM lst ].
b := cat & [ STEM #stem ].
noun := cat.
vreb :+ cat."
    ));
}

#[test]
fn causes_among_the_types_and_none_of_their_effects() {
    insta::assert_snapshot!(report_on(
        "nominal := sign & [ CAT noun ].
verbal := sign & [ CAT verb ].
gerund := nominal & verbal.
special-gerund := gerund.
ring := sign & [ ARGS #all & [ REST #all ] ].
deep := cat & [ INNER.INNER cat ].
lost := sign & [ CAT.FIRST noun ].
:begin :instance :status lex-entry. going := gerund & [ STEM < \"going\" > ]. :end :instance."
    ));
}

#[test]
fn endless_types() {
    assert!(report_on("egg := cat & [ MOTHER hen ]. hen := cat & [ FROM egg ].").contains("egg -> hen -> egg"));
    assert!(report_on("a := b. b := a.").contains("error[E0209]"));
}

#[test]
fn instances() {
    insta::assert_snapshot!(report_on(
        ":begin :instance :status lex-entry.
run := sign & [ STEM < \"run\" >, CAT noun & verb ].
walk := sign & [ CAT verb ].
:end :instance.
:begin :instance :status rule.
nothing := sign.
:end :instance.
:begin :instance :status lex-rule.
two := sign & [ ARGS < sign, sign > ].
plural := %suffix (!s !ss) sign & [ ARGS < sign > ].
:end :instance.
:begin :instance :status generic-lex-entry. :end :instance.
:begin :instance :status token-mapping-rule. :end :instance.
:begin :instance :status lex-enrty. :end :instance."
    ));
}

#[test]
fn settings() {
    let configuration = "grammar-top := \"base.tdl\".
token-mapping := enabled.
transfer := no.
parsing-rots := root.
parsing-roots := roto.
ortho-max-rules := many.
spanning-only-rules := fragment.
preprocessor := \"t.rpp\".
variable-property-mapping := \"m.vpm\".";
    let repp = "!a(?=b)\tc\n>1\n=mask\n#2\n>2\n#\n";
    insta::assert_snapshot!(report(&[
        ("config.tdl", configuration),
        ("t.rpp", repp),
        ("m.vpm", "CAT : A B\n noun <> n\n")
    ]));
}

#[test]
fn a_top_file_is_not_read_in_silence_without_its_configuration() {
    let text = report(&[("base.tdl", BASE), ("ace/config.tdl", "grammar-top := \"../base.tdl\".")]);
    assert!(text.contains("without the settings in `ace/config.tdl`"), "{text}");
    assert_eq!(report_on(""), "");
}

#[test]
fn a_hierarchy_with_too_many_bounds_is_refused() {
    let others =
        |own| (0..17).filter(|other| *other != own).map(|other| format!("up{other}")).collect::<Vec<_>>().join(" & ");
    let types: String = (0..17).map(|own| format!("up{own} := *top*. down{own} := {}.\n", others(own))).collect();
    assert!(report_on(&types).contains("greatest lower bounds"));
}
