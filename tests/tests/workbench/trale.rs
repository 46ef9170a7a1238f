//! The shell and the debugger on what only TRALE has.

use crate::shell;
use aleg_tests::{Folder, Outcome};

const GRAMMAR: &str = ":- ale_flag(subtypecover, _, off).
bot sub [sign, number]. number sub [sg, pl].
sign sub [word] intro [num:number, agr:number, form:(a_ _)].
word *> num:number.
(word, num:pl) *> agr:pl.
spelling forall Word ---> Entry do Entry = form:(a_ Word).
sheep ---> word goal true.
";

fn typed(input: &str) -> Outcome {
    shell(&Folder::with(&[("g.pl", GRAMMAR)]), input)
}

#[test]
fn a_type_shows_the_principles_that_wait_on_it() {
    let printed = typed("show_cons(word). show_cons(sign).\n").expect(0).stdout;
    assert!(printed.contains("word\nnum:number\n") && printed.contains("word\nword,num:pl*>agr:pl\n"), "{printed}");
    assert_eq!(printed.matches("Immediate Constraint").count(), 2, "{printed}");
}

#[test]
fn a_flag_shows_the_residue_with_its_line() {
    let printed = typed("lex sheep. ale_flag(residue, Old, show). lex sheep.\n").expect(0).stdout;
    let (before, after) = printed.split_once("Old = hide").expect(&printed);
    assert!(!before.contains("RESIDUE") && after.contains("waits at g.pl:5: (word, num:pl) *> agr:pl."), "{printed}");
    typed("ale_flag(residue, _, on). ale_flag(residu, _, show).\n")
        .expect(1)
        .says("is `hide` or `show`")
        .says("did you mean `residue`");
}

#[test]
fn the_debugger_shows_a_universal_as_it_was_written() {
    let printed = typed("dleash(-all). drec [sheep].\n").expect(0).stdout;
    assert!(printed.contains("Call: apply universal, spelling\n") && printed.contains("FORM a_ sheep"), "{printed}");
    assert!(!printed.contains('$') && !printed.contains("prolog hook"), "{printed}");
}

#[test]
fn the_debugger_joins_the_phonology_of_a_tree_rule_in_one_step() {
    let grammar = ":- tree_extensions.
        bot sub [list, sign]. list sub [e_list, ne_list]. ne_list intro [hd:bot, tl:list].
        sign sub [word, phrase] intro [phon:list]. phrase intro [dtrs:list].
        owl ~~> word. plural ## word **> word morphs X becomes (X, s). pair ## phrase ===> cat> word, cat> word.";
    let printed = shell(&Folder::with(&[("g.pl", grammar)]), "dleash(-all). drec [owl,owls].\n").expect(0).stdout;
    assert!(printed.contains("Exit: concatenate lists into value at phon\n"), "{printed}");
    assert!(
        printed.contains("CATEGORY") && !printed.contains('$') && !printed.contains("morph condition"),
        "{printed}"
    );
}

#[test]
fn an_explanation_names_a_universal_by_its_keyword() {
    let rule = "pair rule sign ===> cat> word, cat> word. never forall _ rule _ ===> _ do fail.
                list sub [e_list, ne_list]. ne_list intro [hd:bot, tl:list].";
    let folder = Folder::with(&[("g.pl", &format!("{GRAMMAR}{rule}"))]);
    let printed = shell(&folder, "explain [sheep,sheep].\n").expect(0).stdout;
    assert!(printed.contains("by `forall`") && !printed.contains('$'), "{printed}");
}

/// The principle on `phrase` cuts, so it must not run before the rest of the mother has given `num` its value.
const LATE_VALUE: &str = ":- ale_flag(subtypecover, _, off).
bot sub [sign, number]. number sub [sg, pl]. sign sub [word, phrase] intro [num:number, agr:number].
phrase *> (num:N, agr:A) goal choose(N, A).
choose(sg, sg) if !.
choose(pl, pl) if true.
sheep ---> word.
pair rule (phrase, num:pl) ===> cat> word, cat> word.
";

#[test]
fn an_explanation_wakes_a_principle_when_the_parser_does() {
    let folder = Folder::with(&[("g.pl", LATE_VALUE)]);
    let printed = shell(&folder, "rec [sheep,sheep]. explain(pair,[1,0]).\n").expect(0).stdout;
    assert!(printed.contains("AGR pl") && printed.contains("the rule applies"), "{printed}");
}

#[test]
fn the_debugger_wakes_a_principle_when_the_parser_does() {
    let printed = shell(&Folder::with(&[("g.pl", LATE_VALUE)]), "dleash(-all). drec [sheep,sheep].\n").expect(0).stdout;
    let (before, _) = printed.split_once("Call: enforce constraint on phrase").expect(&printed);
    assert!(before.contains("Exit: add type, pl, to value at num") && printed.contains("AGR pl"), "{printed}");
}
