//! Commands that Prolog clauses call.

use crate::{GRAMMAR, shell};
use aleg_tests::Folder;

fn printed(clauses: &str, input: &str) -> String {
    let folder = Folder::with(&[("g.pl", &format!("{GRAMMAR}{clauses}")), ("other.pl", "bot sub [a]. colour(red).")]);
    shell(&folder, input).expect(0).stdout
}

#[test]
fn the_clauses_of_a_grammar_call_commands() {
    let clauses = "go :- rec([dogs,run]).  parses(Words, N) :- findall(x, rec(Words,_,_,_), All), length(All, N).";
    let printed = printed(clauses, "go. parses([it], N).\n");
    assert!(printed.contains("CATEGORY: \n\ns\nNUM pl\n") && printed.contains("N = 2 ? ;"), "{printed}");
}

#[test]
fn a_predicate_with_the_name_of_a_command_is_meant_inside_other_goals() {
    let printed = printed("feature(mine).", "feature(num). findall(F, feature(F), L).\n");
    assert!(printed.contains("feature(num).\n\nyes") && printed.contains("L = [mine]"), "{printed}");
}

#[test]
fn what_follows_a_reload_has_the_new_clauses_and_the_old_bindings() {
    let printed = printed("", "type(T), compile_gram(other), colour(C), type(a).\n");
    assert!(printed.ends_with("\nT = bot,\nC = red ? ;\nno\n\n") && printed.matches("C = ").count() == 1, "{printed}");
}

#[test]
fn a_long_loop_of_commands_needs_no_stack() {
    let clauses = "loop(0) :- !.  loop(N) :- write_types, M is N - 1, loop(M).
                   open(0) :- !.  open(N) :- type(_), M is N - 1, open(M).";
    assert_eq!(printed(clauses, "loop(50000). open(10000).\n").matches("yes").count(), 2);
}

#[test]
fn a_number_can_name_a_type_or_a_word() {
    let folder = Folder::with(&[("g.pl", "bot sub [1, 2]. 100 ---> 1.")]);
    let printed = shell(&folder, "call(sub_type(bot, 2)). rec([100], _, SVs, _).\n").expect(0).stdout;
    assert!(printed.contains("\nyes\n") && printed.contains("SVs = '1' ?"), "{printed}");
}
