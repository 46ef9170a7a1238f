//! What resolving and lowering make of small grammars.

use ale_core::store::Label;
use ale_ir::lower::lower;
use ale_ir::print::ProgramPrinter;
use ale_ir::program::Origin;
use ale_runtime::Grammar;
use aleg_codegen::{Builder, Dialect};

const SIGNATURE: &str = "
bot sub [list, sign, num].
list sub [e_list, ne_list].
ne_list intro [hd:bot, tl:list].
num sub [sg, pl].
sign sub [word, phrase] intro [num:num, args:list].
";

const ALE: &str = "
plural macro num:pl.
other(sg) +++> pl.
phrase cons args:[].
pair rule (phrase, num:Num) ===>
  cat> (word, num:Num, args:Args),
  cats> Args,
  goal> check(Num).
check(sg) if !, prolog(write(f(1.5, [x]))).
check(Num) if \\+ marked((@plural, num:(=\\= Num))).
marked((num:other(sg) ; args:[(a_ mark)])) if true.
";

const TRALE: &str = "
(phrase, num:pl) *> args:[].
word *> num:Num goal when(Num = pl, fail).
pair rule (phrase, num:Num) ===> cat> (word, num:Num), cat> (phrase, num:Num).
";

fn load(dialect: Dialect, text: &str) -> Grammar {
    Builder::new().source("signature.pl", SIGNATURE).source("grammar.pl", text).dialect(dialect).load().unwrap()
}

fn printer(grammar: &Grammar) -> ProgramPrinter<'_> {
    let builtin_name = |index: u32| ale_eval::prolog::BUILTINS[index as usize].name;
    ProgramPrinter { tables: grammar.tables(), program: grammar.program(), builtin_name }
}

fn lowered(grammar: &Grammar) -> String {
    let program = grammar.program();
    let mut text = String::new();
    for (label, predicate) in (0..).map(Label).zip(&program.predicates) {
        if !matches!(predicate.origin, Origin::Library | Origin::Runtime) {
            let code = lower(predicate, &grammar.tables().signature, program).unwrap();
            text += &printer(grammar).code(label, &code);
        }
    }
    text
}

#[test]
fn resolving_ale() {
    insta::assert_snapshot!(printer(&load(Dialect::Ale, ALE)).own_predicates());
}

#[test]
fn resolving_trale_principles_and_prepared_rules() {
    let grammar = load(Dialect::Trale, TRALE);
    assert!(grammar.tables().rules[0].prepared.is_some());
    insta::assert_snapshot!(printer(&grammar).own_predicates());
}

#[test]
fn lowering_ale() {
    insta::assert_snapshot!(lowered(&load(Dialect::Ale, ALE)));
}

#[test]
fn lowering_trale() {
    insta::assert_snapshot!(lowered(&load(Dialect::Trale, TRALE)));
}

#[test]
fn a_test_that_only_a_function_could_decide_does_not_hold() {
    let text = "
        bot sub [ne_list, nil, sign]. ne_list intro [hd:bot, tl:bot]. sign intro [args:bot].
        e_list +++> nil.
        alone ---> args:ne_list.
        lift rule nil ===> cat> (args:Args), cats> Args.";
    let grammar = Builder::new().source("lists.pl", text).load().unwrap();
    assert!(lowered(&grammar).contains("begin_condition\n    go b1\n"));
}
