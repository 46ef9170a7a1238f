//! Which words an explanation takes for other forms of a word.

use ale_tools::explain::explain_sentence;
use aleg_codegen::Builder;

const GRAMMAR: &str = r#":begin :type.
string := *top*. list := *top*. null := list. cons := list & [ FIRST *top*, REST list ].
diff-list := *top* & [ LIST list, LAST list ].
semarg := *top*. handle := semarg. relation := *top* & [ PRED string, LBL handle ].
hook := *top* & [ LTOP handle, INDEX semarg ]. mrs := *top* & [ HOOK hook, RELS diff-list, HCONS diff-list ].
local := *top* & [ CONT mrs ]. synsem := *top* & [ LOCAL local ].
cat := *top*. noun := cat. determiner := cat. verb := cat. clause := cat.
sign := *top* & [ STEM list, ARGS list, CAT cat, WANTS list, SYNSEM synsem ].
nominal := sign & [ CAT noun, WANTS < > ]. specifier := sign & [ CAT determiner, WANTS < noun > ].
:end :type.
:begin :instance :status lex-entry.
thou := nominal & [ STEM < "thou" >, SYNSEM.LOCAL.CONT.RELS <! [ PRED "pron" ] !> ].
thoun := specifier & [ STEM < "thoun" >, SYNSEM.LOCAL.CONT.RELS <! [ PRED "poss" ], [ PRED "pron" ] !> ].
a := specifier & [ STEM < "a" > ].
as := nominal & [ STEM < "as" > ].
hoot := sign & [ STEM < "hoot" >, CAT verb ].
:end :instance.
:begin :instance :status lex-rule.
plural := %suffix (* s) sign & [ CAT noun, ARGS < nominal > ].
:end :instance.
:begin :instance :status rule.
subject := sign & [ CAT clause, ARGS < [ CAT noun, WANTS < > ], [ CAT verb ] > ].
:end :instance.
:begin :instance. root := sign & [ CAT clause ]. :end :instance."#;

/// The word that an explanation puts in the place of the subject.
fn other_form(subject: &str) -> Option<String> {
    let mut session = Builder::new().source("g.tdl", GRAMMAR).load().unwrap().session();
    let explanation = explain_sentence(&mut session.parse(&[subject, "hoot"]).unwrap(), None).unwrap();
    explanation.misses().iter().find_map(|miss| miss.proof.as_ref()?.form.clone())
}

#[test]
fn a_pronoun_is_a_form_of_its_possessive() {
    assert_eq!(other_form("thoun").as_deref(), Some("thou"));
}

#[test]
fn a_word_that_only_looks_inflected_is_no_form() {
    assert_eq!(other_form("a"), None);
}
