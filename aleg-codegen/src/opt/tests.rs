use super::{inline::inline, relax::relax};
use crate::Builder;
use ale_ir::print::ProgramPrinter;
use ale_ir::program::Program;

/// The grammar's own predicates after `pass`.
fn after(pass: fn(&Program) -> Program, clauses: &str) -> String {
    let text = format!("bot sub [sign, num]. num sub [sg, pl]. sign intro [num:num]. {clauses}");
    let grammar = Builder::new().source("passes.pl", &text).load().unwrap();
    let builtin_name = |index: u32| ale_eval::prolog::BUILTINS[index as usize].name;
    ProgramPrinter { tables: grammar.tables(), program: &pass(grammar.program()), builtin_name }.own_predicates()
}

#[test]
fn inlining_leaves_only_calls_that_choose_cut_or_recurse() {
    let clauses = "
        agree(num:N, num:N) if true.
        plural(X) if agree(X, num:pl).
        either(sg) if true.
        either(pl) if true.
        first(X) if either(X), !.
        forever(X) if forever(X).
        all(X, N) if plural(X), (either(N) ; first(N)), forever(X).";
    insta::assert_snapshot!(after(inline, clauses));
}

#[test]
fn relaxing_leaves_no_cut_test_or_hook() {
    let clauses = "
        singular(num:sg) if !.
        same(X, Y) if X =@ Y, singular(X).
        choose(X, Y) if (singular(X) -> singular(Y) ; \\+ singular(Y)).
        loud(X) if singular(X), prolog(nl).";
    insta::assert_snapshot!(after(relax, clauses));
}
