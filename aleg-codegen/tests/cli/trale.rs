//! TRALE's commands, ALE 4's interface, sparse output, roots, and Prolog's coroutines at the prompt.

use super::Project;

const GRAMMAR: &str = r#"
:- ale_flag(subtypecover, _, off).
bot sub [sign, list, number].
list sub [e_list, ne_list].  ne_list intro [hd:bot, tl:list].
number sub [one, many].
sign sub [noun, verb, clause] intro [num:number, note:(a_ _)].  clause intro [subject:noun, parts:list].

semantics meaning.  meaning(num:N, N) if true.
owl ---> noun, num:one, note:(a_ bird).
hoots ---> verb.
join rule (clause, subject:(S, num:N), parts:[verb]) ===> sem_head> (S, noun), cat> (verb, num:N).
twins(N-number, Text) := num:N, subject:(num:N, note:(a_ Text)).
fun other(+,-).  other(one, many) if true.  other(many, one) if true.
decl_symbol(clause).

t(1, "owl hoots", clause, 1, '').
t(2, "hoots", clause, 1, '').
"#;

/// The lines of a shell's answer to one query, without the echo and the empty ones.
fn answer(project: &Project, query: &str) -> String {
    let ended = project.feed(&["shell"], query);
    ended.out.lines().skip(1).chain(ended.errors.lines()).filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n")
}

#[test]
fn a_parse_is_a_structure_that_the_query_can_use() {
    let project = Project::new(GRAMMAR);
    for (query, expected) in [
        ("rec([owl,hoots], _F, R), get_feat(subject, _F, _S), get_type(_S, T).", "R = [],\nT = noun ? ;\nno"),
        ("rec([owl,hoots], _F, subject:note:(a_ W), _, I).", "W = bird,\nI = 2 ? ;\nno"),
        ("rec([owl,hoots], _F, noun, _).", "no"),
        ("rec([owl], F, _).", "F = noun\n    NOTE a_ bird\n    NUM one ? ;\nno"),
        ("rec([owl], _F, _), findall(W, gen(_F, W), All).", "All = [[owl]] ? ;\nno"),
        ("rec([owl], _, nuon, _).", "error: unknown type or function `nuon` (did you mean `noun`?)"),
    ] {
        assert_eq!(answer(&project, query), expected, "{query}");
    }
}

#[test]
fn add_to_takes_every_form_of_description() {
    let project = Project::new(GRAMMAR);
    for (description, numbers) in [
        ("num:(one ; many)", "[one,many]"),
        ("num:other(one)", "[many]"),
        ("(@twins(_, hoot), subject:(num:one, note:(a_ hoot)))", "[one]"),
        ("(@twins(_, hoot), subject:note:(a_ bark))", "[]"),
        ("([num] == [subject,num], subject:num:many)", "[many]"),
        ("(num:X, parts:[_, (X, one)])", "[one]"),
        ("(num:X, subject:num:(=\\= X), [num] == [subject,num])", "[]"),
    ] {
        let query = format!("findall(_T, (add_to({description}, _F), get_feat(num, _F, _N), get_type(_N, _T)), L).");
        assert_eq!(answer(&project, &query), format!("L = {numbers} ? ;\nno"), "{description}");
    }
}

#[test]
fn goals_wake_as_soon_as_their_conditions_hold() {
    let project = Project::new(super::GRAMMAR);
    for (query, expected) in [
        ("freeze(_X, write(a)), write(b), _X = 1, write(c).", "bac\nyes"),
        ("when((nonvar(_X) ; nonvar(_Y)), write(a)), _X = 1, _Y = 2.", "a\nyes"),
        ("when(ground(_X), write(a)), _X = f(_Y), write(b), _Y = 2.", "ba\nyes"),
        ("when(?=(_X, _Y), write(a)), _X = f(_A), _Y = f(_B), write(b), _A = _B.", "ba\nyes"),
        ("dif(f(_X,_Y), f(1,2)), _X = 1, ( _Y = 2 -> write(same) ; write(apart) ).", "apart\nyes"),
        ("call_residue(freeze(X, foo), R).", "R = [[X]-freeze(X,foo)] ? ;\nno"),
        ("catch(when(foo, true), error(E, _), true).", "E = domain_error(when_condition,foo) ? ;\nno"),
    ] {
        assert_eq!(answer(&project, query), expected, "{query}");
    }
}

#[test]
fn items_and_flags_are_at_hand_in_the_shell() {
    let project = Project::new(GRAMMAR);
    let report =
        "ok   item 1: owl hoots: 1 parse\nFAIL item 2: hoots: expected 1 parse, found 0\n1 passed, 1 failed\nyes";
    assert_eq!(answer(&project, "c, testt(all)."), report);
    assert_eq!(answer(&project, "testt([1,2])."), report);
    assert!(answer(&project, "test(1).").contains("CATEGORY: \nclause"));
    assert_eq!(answer(&project, "test(3)."), "error: there is no test item 3");
    assert_eq!(answer(&project, "ale_flag(another, A, 0), ale_flag(another, B)."), "A = query,\nB = 0 ? ;\nno");
    assert_eq!(answer(&project, "ale_flag(subtypecover, Old)."), "Old = off ? ;\nno");
    assert_eq!(answer(&project, "german, chart_display, nochart_debug."), "yes");
    assert_eq!(answer(&project, "ale_flag(grisu, _, on)."), "note: the unknown flag `grisu` has no effect\nyes");
    assert_eq!(answer(&project, "ale_flag(anothr, _, 0)."), "error: unknown flag `anothr` (did you mean `another`?)");
    assert_eq!(answer(&Project::new("test(mine).  c."), "c, test(X)."), "X = mine ? ;\nno");
}

#[test]
fn sparse_output_keeps_what_is_specific_or_shared() {
    let sparse = "clause\nPARTS ne_list\n      HD verb\n      TL e_list\nSUBJECT noun\n        NOTE a_ bird\n        NUM one\n\n";
    let project = Project::new(GRAMMAR);
    assert!(project.run(&["parse", "--sparse", "owl hoots"]).out.ends_with(sparse));
    let shared = project.run(&["mgsat", "--sparse", "@twins(_, _)"]).out;
    assert!(shared.ends_with("clause\nNUM [0] number\nSUBJECT noun\n        NUM [0]\n\n"), "{shared}");

    let flagged = Project::new(&format!("{GRAMMAR}:- ale_flag(sparseoutput, _, on)."));
    let has_number = |args: &[&str]| flagged.run(&[&["lex", "hoots"], args].concat()).out.matches("number").count();
    let on_any_page = flagged.run(&["lex", "nothing", "-f", "html"]).out.matches("number").count();
    assert_eq!([&[][..], &["-f", "latex"], &["-f", "html"]].map(has_number), [0, 0, on_any_page]);
    assert_eq!([&["--show-hidden"][..], &["-f", "json"]].map(has_number), [1, 1]);
}

#[test]
fn quotes_do_not_change_the_root_and_the_output_names_it() {
    let project = Project::new(GRAMMAR);
    assert_eq!(project.run(&["parse", "-f", "count", "\"Owl.\"", "„Owl.“", "«owl. »", "“owl”"]).out, "0\n0\n0\n1\n");
    assert!(project.run(&["parse", "Owl."]).out.ends_with("ROOT: decl_symbol(clause)\n\nno\n\n"));
    let roots: Vec<_> =
        project.run(&["parse", "-f", "json", "Owl.", "owl"]).json().iter().map(|it| it.get("root").cloned()).collect();
    assert_eq!(roots, [Some("decl_symbol(clause)".into()), None]);
}

#[test]
fn a_slip_fails_only_its_own_item() {
    for slip in
        [r#"t(3, "owl" @x, 0, '')."#, r#"t(3, "owl, bot, 0, '')."#, r#"t(3, "owl", (bot, 0, '')."#, r#"t(3, "owl", 1)"#]
    {
        let ended = Project::new(&format!("{GRAMMAR}{slip}\nvole ---> noun.\nt(4, \"vole\", 1).\n")).run(&["test"]);
        assert!(ended.out.contains("FAIL item 3: owl") && ended.out.ends_with("2 passed, 2 failed\n"), "{ended:?}");
    }
}

#[test]
fn a_forall_for_lexical_rules_is_compiled_only_with_one() {
    let grammar = format!("{GRAMMAR}spell forall _ lex_rule (_ **> Out) do Out = @missing.\n");
    assert_eq!(Project::new(&grammar).run(&["lex", "owl"]).status, 0);
    let with_rule = grammar + "same lex_rule noun **> verb morphs X becomes X.";
    assert_eq!(Project::new(&with_rule).run(&["lex", "owl"]).status, 2);
}

#[test]
fn a_slip_at_the_start_of_an_item_fails_it_too() {
    for slip in [
        r#"t(3a, "owl", 1)."#,
        r#"t(3, owl", 1)."#,
        r#"t (3, "owl", 1)."#,
        r#"t(, "owl", 1)."#,
        "t(3,\n  \"owl\" 1).",
        "t(3, [owl hoots], 1).",
        "t(3, 'owl', bot, 1, '').",
        "test_sent([owl,,hoots]).",
    ] {
        let ended = Project::new(&format!("{GRAMMAR}{slip}\n")).run(&["test"]);
        assert!(ended.out.ends_with("1 passed, 2 failed\n"), "{ended:?}");
    }
    let with = |clause: &str| Project::new(&format!("{GRAMMAR}{clause}\n")).run(&["test"]);
    assert_eq!(with("t(X, \"owl\" X) if true.").status, 2, "a relation is no item");
    assert!(with("t(a, b, c).").out.ends_with("1 passed, 1 failed\n"), "nor is another predicate");
}

#[test]
fn a_shortcut_that_loads_files_runs_only_when_it_is_called() {
    let shortcuts = "r :- compile_gram(other).\nm :- [more].\ndemo :- rec(\"Fig.\").\nfig ---> fruit.\nfruit *> bot.\n";
    for fact in ["", "signature(signature).\n"] {
        let project = Project::new(&format!("{fact}{shortcuts}"));
        project.write("signature", "type_hierarchy\nbot\n  fruit\n.\n");
        let ended = project.run(&["parse", "-f", "count", "fig"]);
        assert_eq!((&*ended.out, &*ended.errors), ("1\n", ""));
        project.write("other.pl", "bot sub [nut].  pecan ---> nut.");
        project.write("more.pl", "kiwi ---> fruit.");
        assert!(answer(&project, "demo.").starts_with("STRING: \n0 fig 1\nCATEGORY: \nfruit"));
        let words =
            |query: &str| project.feed(&["shell"], format!("{query}.\nexport_words(user_error, ' ').\n")).errors;
        assert_eq!(["r", "m", "reconsult(more)"].map(words), ["pecan ", "fig kiwi ", "fig kiwi "]);
    }
}

#[test]
fn a_hook_can_wait_for_a_type() {
    let project = Project::new(&format!("{GRAMMAR}never(a_ Type, X) if prolog(when_type(Type, X, fail))."));
    let goals = ["noun", "verb", "sign", "(a_ noun)"].map(|desc| format!("never(a_ noun, X), X = {desc}"));
    let args: Vec<&str> = ["query", "-f", "count"].into_iter().chain(goals.iter().map(String::as_str)).collect();
    assert_eq!(project.run(&args).out, "0\n1\n1\n1\n");
}

#[test]
fn a_directive_can_ask_for_the_residue() {
    let grammar = format!("{GRAMMAR}wait(X) if when(X = noun, true).\n");
    let shows =
        |flag: &str| Project::new(&format!("{grammar}{flag}")).run(&["query", "wait(_)"]).out.contains("RESIDUE");
    assert_eq!(["", ":- ale_flag(residue, _, show)."].map(shows), [false, true]);
}

#[test]
fn weighted_constraints_are_not_passed_over_in_silence() {
    let ended = Project::new(&format!("{GRAMMAR}lp_rule(order, noun, verb, [penalty(hard)]).")).run(&["lex", "owl"]);
    assert!(ended.status == 0 && ended.errors.contains("the facts `lp_rule/4` have no effect"), "{ended:?}");
}

#[test]
fn an_addendum_can_come_before_its_type() {
    let project = Project::new("signature(tdl([types])).");
    project.write("types.tdl", "nut :+ [ shell bot ].  nut := bot.");
    assert!(project.run(&["mgsat", "nut"]).out.ends_with("nut\nSHELL bot\n\n"));
}
