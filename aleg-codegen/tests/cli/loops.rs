//! A limit names the loop, and suggests a higher limit only where that could help.

use crate::Project;

const LOOPS: &str = "bot sub [list, sign, a, b, c, tree, bush].
list sub [e_list, ne_list]. ne_list intro [hd:bot, tl:list]. tree intro [l:bot]. bush intro [r:bot].
sign sub [np, v, s] intro [gap:list]. kim ---> np, gap:[]. sleeps ---> v. w ---> a. x ---> c.
append([], L, L) if true. append([H|T], L, [H|R]) if append(T, L, R).
r rule (s, gap:G) ===> cat> (np, gap:G1), cat> (v, gap:G2), goal> (append(G2, G1, G), fail).
ab rule b ===> cat> a.
ba rule a ===> cat> b.
among(X, [X|_]) if true. among(X, [_|T]) if among(X, T).
helper(List) if among(a, List), fail.
helped rule s ===> cat> c, goal> helper(_).
turn([], A, A) if true. turn([H|T], A, R) if turn(T, [H|A], R).
joined([], L) +++> L. joined([H|T], L) +++> [H|joined(T, L)].
above(X, Y) :- above(X, Z), next(Z, Y). above(X, Y) :- next(X, Y). next(1, 2).
up(N) :- M is N + 1, up(M).
fill(0, []) :- !. fill(N, [a|T]) :- M is N - 1, fill(M, T).
tree cons l:bush. bush cons r:tree.
";

fn error(project: &Project, args: &[&str]) -> String {
    let ended = project.run(&[args, &["--max-inferences", "20000"]].concat());
    assert!(ended.status > 0 && !ended.errors.contains("Limits::"), "{args:?}: {ended:?}");
    ended.errors
}

#[track_caller]
fn assert_loop(project: &Project, args: &[&str], parts: &[&str]) {
    let error = error(project, args);
    assert!(parts.iter().all(|part| error.contains(part)) && !error.contains("raise"), "{args:?}: {error}");
}

#[test]
fn an_open_argument_is_traced_to_its_source() {
    let project = &Project::new(LOOPS);
    assert_loop(
        project,
        &["parse", "kim sleeps"],
        &["`append/3`", "g.pl:4", "argument 1", "`G2` in rule `r` (g.pl:5)"],
    );
    let origin = "`List` in predicate `helper/1` (g.pl:9), under rule `helped` (g.pl:10)";
    assert_loop(project, &["parse", "x"], &["`among/2`", "g.pl:8", "argument 2", origin]);
    assert_loop(project, &["query", "turn(_, [], _), fail"], &["`turn/3` (g.pl:11)", "argument 1"]);
    assert_loop(project, &["mgsat", "gap:joined(_, []), a"], &["function `joined/2` (g.pl:12)", "argument 1"]);
    assert_loop(project, &["query", "prolog((length(L, _), fail))"], &["`length/2`", "argument 1", "`L`"]);
    assert_loop(project, &["query", "--max-results", "5", "append(_, _, _)"], &["argument 1", "--first"]);
}

#[test]
fn other_loops_are_named_with_their_lines() {
    let project = &Project::new(LOOPS);
    assert_loop(project, &["parse", "w"], &["rule `ab` and rule `ba` (g.pl:6, g.pl:7)", "cycle"]);
    assert_loop(project, &["parse", "--max-edges", "30", "w"], &["rule `ab` and rule `ba`"]);
    assert_loop(project, &["query", "prolog(above(1, _))"], &["`above/2` (g.pl:13)", "the same arguments"]);
    assert_loop(project, &["query", "prolog(up(0))"], &["`up/1` (g.pl:14)"]);
    assert_loop(project, &["mgsat", "tree"], &["constraint on `tree`", "constraint on `bush`", "g.pl:16"]);
    let generator = "bot sub [a]. semantics any. any(_, _) if true. w ---> a.\nmore rule a ===> cat> a, cat> a.";
    assert_loop(&Project::new(generator), &["generate", "a"], &["rule `more` (g.pl:2)", "generation"]);
}

#[test]
fn a_loop_through_the_library_is_named_as_the_grammar_has_it() {
    let project = &Project::new(
        "bot sub [a].\nall(X) :- findall(Y, all(Y), X).\nping(X) :- call(ping, X).\n:- dynamic kept/1. kept(X) :- kept(X).",
    );
    assert_loop(project, &["query", "prolog(all(_))"], &["`all/1` (g.pl:2)"]);
    assert_loop(project, &["query", "prolog(ping(1))"], &["`ping/1` (g.pl:3)"]);
    assert!(error(project, &["query", "prolog(kept(1))"]).contains("`kept/1`"));
}

#[test]
fn loops_in_closing_the_grammar_are_named() {
    let mut limits = ale_runtime::Limits::default();
    limits.edges = 10_000;
    limits.results = 200;
    let cases = [
        ("empty a. again rule a ===> cat> a.", "rule `again` (g.pl:2): each new empty category"),
        ("empty a. pair rule a ===> cat> a, cat> a.", "rule `pair` (g.pl:2): each new empty category"),
        (
            ":- lex_rule_depth(999). same lex_rule a **> a morphs X becomes X.",
            "(g.pl:2): it applies to derived entries",
        ),
    ];
    for (text, expected) in cases {
        let builder = aleg_codegen::Builder::new().source("g.pl", &format!("bot sub [a]. w ---> a.\n{text}"));
        let error = builder.limits(limits).load().unwrap_err().to_string();
        assert!(error.contains(expected) && !error.contains("raise"), "{error}");
    }
}

#[test]
fn a_loop_under_a_lexical_rule_is_named() {
    let rule = "shift lex_rule b **> (v, gap:G) if (append(Some, [], G), fail) morphs X becomes X.";
    let mut limits = ale_runtime::Limits::default();
    limits.inferences = 20_000;
    let builder = aleg_codegen::Builder::new().source("g.pl", &format!("{LOOPS}{rule}")).limits(limits);
    let added = builder.load().unwrap().update_lex("y ---> b.").unwrap_err().to_string();
    let compiled = builder.source("more.pl", "y ---> b.").load().unwrap_err().to_string();
    for error in [added, compiled] {
        assert!(error.contains("`Some` in lexical rule `shift` (g.pl:17)") && !error.contains("raise"), "{error}");
    }
}

#[test]
fn the_shell_names_loops_too() {
    let queries = "rec [kim,sleeps].\nquery among(a,_), fail.\nabove(1,_).\n";
    let errors = Project::new(LOOPS).feed(&["shell", "--max-inferences", "20000"], queries).errors;
    for part in ["`G2` in rule `r` (g.pl:5)", "argument 2", "the same arguments"] {
        assert!(errors.contains(part) && !errors.contains("raise"), "{errors}");
    }
}

#[test]
fn a_higher_limit_is_suggested_for_work_that_ends() {
    let project = &Project::new(LOOPS);
    let long = format!("turn([{}], [], _), fail", ["a"; 4000].join(","));
    for goal in ["prolog(fill(100000000, _))", "prolog(fill(3000, _))", &long] {
        assert!(error(project, &["query", goal]).contains("raise it with --max-inferences"), "{goal}");
    }
    let ended = Project::new(crate::GRAMMAR).run(&["parse", "--max-edges", "40", &["dog"; 9].join(" ")]);
    assert!(ended.errors.contains("rule `compound` (g.pl:10); raise it with --max-edges"), "{ended:?}");
}

#[test]
fn too_much_output_and_too_much_memory_are_called_that() {
    let project = Project::new(crate::GRAMMAR);
    let ended = project.run(&["mgsat", "--max-memory", "20K", &format!("[{}]", ["(one;many)"; 9].join(","))]);
    assert!(
        ended.errors.contains("20 KiB of memory: it is the output") && !ended.errors.contains("raise"),
        "{ended:?}"
    );
    let ended = project.run(&["parse", "--max-memory", "8G", "dog"]);
    assert!(ended.status == 0 && ended.errors.contains("at most 1536 MiB"), "{ended:?}");

    let mut limits = ale_runtime::Limits::default();
    limits.memory = usize::MAX;
    let at_ceiling = ale_runtime::Error::beyond(ale_runtime::Limit::Memory, &limits).to_string();
    assert_eq!(at_ceiling, "reached the limit of 1536 MiB of memory: no higher limit is possible");
}

#[test]
fn a_late_cancellation_does_not_end_the_next_input() {
    let mut session = aleg_codegen::Builder::new().source("g.pl", LOOPS).load().unwrap().session();
    session.canceller().cancel();
    assert_eq!(session.query("prolog(fill(3000, _))").unwrap().tally(), Ok(1));
    session.canceller().cancel();
    session.limits_mut().edges = 5000;
    assert_eq!(session.parse(&["w"]).map(drop).unwrap_err().kind(), "limit");
}
