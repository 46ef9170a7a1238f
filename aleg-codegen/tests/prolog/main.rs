//! Prolog's built-ins and library, as hooks see them.

mod atom_tables;
mod fuzzing;
mod libraries;
mod linking;
mod privacy;

use ale_runtime::{Error, Grammar, Limit, Session};
use aleg_codegen::Builder;
use std::sync::{Arc, Mutex};

const PRELUDE: &str = r"
bot sub [low, high, box].
low sub [].
high sub [].
box sub [] intro [content:bot].

age(ann, 30). age(bob, 25). age(cy, 30).
greeting --> [hello], whom.
whom --> [world].
whom --> [you].
double(X, Y) :- Y is 2 * X.
add(X, Y, Z) :- Z is X + Y.
small(X) :- X < 3.
by_size(O, A, B) :- atom_length(A, M), atom_length(B, N), compare(O, M, N).
tower(0, 0) :- !.
tower(N, T + 1) :- M is N - 1, tower(M, T).
shared(0, 1) :- !.
shared(N, T + T) :- M is N - 1, shared(M, T).
";

fn load(text: &str) -> Grammar {
    Builder::new().source("test.pl", &format!("{PRELUDE}{text}")).load().unwrap_or_else(|error| panic!("{error}"))
}

/// What the hooks write while all of a goal's answers are found.
fn output(session: &mut Session, goal: &str) -> Result<String, Error> {
    let written = Arc::new(Mutex::new(String::new()));
    let sink = written.clone();
    session.set_output(move |text| sink.lock().unwrap().push_str(text));
    session.query(goal)?.tally()?;
    Ok(written.lock().unwrap().clone())
}

/// Checks lines of `Goal ==> Answers`, where the answers are the list of the values of `X`, or the error. Each goal runs
/// once compiled and once as a term.
fn check(cases: &str) {
    let cases: Vec<_> = cases.trim().lines().map(|line| line.trim().split_once(" ==> ").expect(line)).collect();
    let mut wrong = Vec::new();
    for form in ["findall(X, (GOAL), Xs)", "Term = (GOAL), findall(X, Term, Xs)"] {
        let clause = |(index, (goal, _)): (usize, &(&str, &str))| {
            let run = form.replace("GOAL", goal);
            format!("t{index} if prolog((catch(({run}), error(Xs, _), true), numbervars(Xs, 0, _), writeq(Xs))).\n")
        };
        let mut session = load(&cases.iter().enumerate().map(clause).collect::<String>()).session();
        for (index, (goal, expected)) in cases.iter().enumerate() {
            let found = output(&mut session, &format!("t{index}")).unwrap_or_else(|error| error.to_string());
            if found != *expected {
                wrong.push(format!("{} gives {found}, not {expected}", form.replace("GOAL", goal)));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn control() {
    check(
        r"
        member(X, [1,2,3]), X > 1, ! ==> [2]
        call((member(X, [1,2]), !)) ; X = 3 ==> [1,3]
        G = !, member(X, [1,2]), G ==> [1,2]
        member(X, [1,2]), (true -> ! ; true) ==> [1]
        member(X, [1,2]), \+ (!, fail) ==> [1,2]
        member(X, [1,2]) -> true ; X = 3 ==> [1]
        member(X, [1,2]) *-> true ; X = 3 ==> [1,2]
        fail *-> X = 1 ; X = 3 ==> [3]
        member(X, [1,2]) *-> fail ; X = 3 ==> []
        member(X, [1,2]), (! *-> true) ==> [1,2]
        once(member(X, [a,b])), ignore(fail), not(false) ==> [a]
        forall(member(N, [1,2]), small(N)), X = yes ==> [yes]
        repeat, X = 1, ! ==> [1]
        call(age, X, 30) ==> [ann,cy]
        call(lists:append([a]), [b], X) ==> [[a,b]]
        call(',', X = 1, true) ==> [1]
        call(X) ==> instantiation_error
        G = 1, call(G) ==> type_error(callable,1)
        G = (fail, 1), call(G) ==> type_error(callable,(fail,1))
        missing(X) ==> existence_error(procedure,missing/1)
        phrase(greeting, X) ==> [[hello,world],[hello,you]]
        phrase(([a], whom, !, {true}), [a,you,b], X) ==> [[b]]
        catch(member(X, [1,2]), _, true) ==> [1,2]
        catch((X = 1, throw(ball(X))), ball(Y), X is Y + 1) ==> [2]
        catch(catch(throw(a), b, X = inner), a, X = outer) ==> [outer]
        catch((catch(member(_, [1,2]), _, X = inner), throw(a)), a, X = outer) ==> [outer]
        catch((member(X, [1,2]), (X == 2 -> throw(a) ; true)), a, X = caught) ==> [1,caught]
        member(X, [1,2]), catch(findall(Y, (Y = 1 ; throw(a)), _), a, true) ==> [1,2]
        throw(X) ==> instantiation_error
        ",
    );
}

#[test]
fn arithmetic() {
    check(
        r#"
        member(E, [6/3, 7/2, -7//2, -7 mod 2, -7 rem 2, div(-7,2), 7 mod -2]), X is E ==> [2,3.5,-3,1,-1,-4,-1]
        member(E, [2**10, 2** -1, 2^62, 2.0^2, -1^3]), X is E ==> [1024,0.5,4611686018427387904,4.0,-1]
        member(E, [1<<40, -8>>1, 6/\3, 6\/3, xor(6,3), \ 0, gcd(12,-18), msb(9)]), X is E ==> [1099511627776,-4,2,7,5,-1,6,3]
        member(E, [round(2.5), truncate(-2.5), floor(-2.5), ceiling(2.1), sign(-3), abs(-2.0)]), X is E ==> [3,-2,-3,3,-1,2.0]
        member(E, [min(1,2.0), max(1,2.0), sqrt(4), exp(0), cos(0), float(1), "a"]), X is E ==> [1,2.0,2.0,1.0,1.0,1.0,97]
        X is max_integer + 1 ==> evaluation_error(int_overflow)
        X is min_integer // -1 ==> evaluation_error(int_overflow)
        X is min_integer / -1 ==> evaluation_error(int_overflow)
        X is min_integer mod -1 ==> [0]
        X is 1 << 63 ==> evaluation_error(int_overflow)
        X is 2 ** 64 ==> evaluation_error(int_overflow)
        X is truncate(1.0e19) ==> evaluation_error(int_overflow)
        X is 1.0e308 * 10 ==> evaluation_error(float_overflow)
        X is 1 / 0 ==> evaluation_error(zero_divisor)
        X is 1 mod 0 ==> evaluation_error(zero_divisor)
        X is sqrt(-1) ==> evaluation_error(undefined)
        X is 1.0 mod 2 ==> type_error(integer,1.0)
        X is foo + 1 ==> type_error(evaluable,foo/0)
        X is _ + 1 ==> instantiation_error
        1 =:= 1.0, 1 =\= 2, 1 < 1.5, 2 >= 2, 9007199254740993 > 9007199254740992.0, X = yes ==> [yes]
        succ(X, 4) ; succ(4, X) ; succ(X, 0) ; plus(1, X, 3) ; plus(X, 1, 9) ==> [3,5,2,8]
        between(1, 3, X) ; between(2, 1, X) ==> [1,2,3]
        between(1, inf, X), X > 2, ! ==> [3]
        between(1, a, X) ==> type_error(integer,a)
        "#,
    );
}

#[test]
fn terms_and_their_order() {
    check(
        r"
        functor(f(a,b), N, A), X = N/A ; functor(X, g, 2) ; functor(X, 1.5, 0) ==> [f/2,g(A,B),1.5]
        functor(X, _, 1) ==> instantiation_error
        functor(X, f, 5000) ==> representation_error(max_arity)
        arg(N, f(a,b), A), X = N-A ; arg(3, f(a), X) ; arg(2, [a|b], X) ==> [1-a,2-b,b]
        f(a,_) =.. X ; X =.. [g,1] ; X =.. [7] ; [a] =.. L, X =.. L ==> [[f,a,A],g(1),7,[a]]
        X =.. [f|_] ==> instantiation_error
        copy_term(f(A,B,A), X), A = 1, B = 2 ==> [f(A,B,A)]
        term_variables(f(A,g(B,A),C), X), A = 1, B = 2, C = 3 ==> [[1,2,3]]
        member(X, [f(a), f(_)]), ground(X) ==> [f(a)]
        member(X, [a, 1, 1.5, f(x), [a], _]), atomic(X) ==> [a,1,1.5]
        member(X, [[], [a], [a|_], a]), is_list(X) ==> [[],[a]]
        subsumes_term(f(_), f(a)), \+ subsumes_term(f(a), f(_)), \+ subsumes_term(f(A,A), f(_,_)), X = yes ==> [yes]
        unify_with_occurs_check(X, f(X)) ; unify_with_occurs_check(f(X,X), f(g(a),_)) ==> [g(a)]
        a \= b, \+ _ \= b, f(A) == f(A), f(A) \== f(_), 1 \== 1.0, X = yes ==> [yes]
        compare(X, 1, a) ; compare(X, g(a), f(a,b)) ; compare(X, f(b), f(a)) ; compare(X, 1.5, 1.5) ==> [<,<,>,=]
        msort([f(a), b, 2, 1, 1.0, _, a, b], X) ==> [[A,1.0,1,2,a,b,b,f(a)]]
        sort([c,a,b,a], X) ; keysort([b-1,a-2,b-0], X) ==> [[a,b,c],[a-2,b-1,b-0]]
        sort(1, @>=, [f(1,a),f(2,b),f(1,c)], X) ; sort(1, @<, [f(1,b),f(1,a)], X) ==> [[f(2,b),f(1,a),f(1,c)],[f(1,b)]]
        predsort(by_size, [ccc,a,bb,d], X) ==> [[a,bb,ccc]]
        sort([a|b], X) ==> type_error(list,[a|b])
        keysort([a], X) ==> type_error(pair,a)
        ",
    );
}

#[test]
fn atoms() {
    check(
        r#"
        atom_codes(ab, X) ; atom_codes(X, "12") ; atom_chars(X, [a,b]) ; atom_chars(1.5, X) ==> [[97,98],'12',ab,['1','.','5']]
        name(X, "12") ; name(X, "1a") ; number_codes(X, " -3") ; number_chars(X, ['1','.','5']) ==> [12,'1a',-3,1.5]
        number_codes(X, "1a") ==> syntax_error(illegal_number)
        atom_number('0x1f', X) ; atom_number(a, X) ; char_code(X, 97) ; char_code(b, X) ==> [31,a,98]
        atom_length('größe', X) ; upcase_atom(ab, X) ; downcase_atom('AB', X) ==> [5,'AB',ab]
        atom_length(_, X) ==> instantiation_error
        atom_concat(a, 1, X) ; atom_concat(X, b, ab) ; atom_concat(a, X, ab) ; atom_concat(c, X, ab) ==> [a1,a,b]
        atom_concat(A, B, ab), X = A+B ==> [''+ab,a+b,ab+'']
        sub_atom(ab, _, _, _, X) ==> ['',a,ab,'',b,'']
        sub_atom(banana, X, _, _, ana) ; sub_atom('größe', _, 2, 1, X) ; sub_atom(a, _, 2, 0, X) ==> [1,3,öß]
        atomic_list_concat([a,1,b], X) ; atomic_list_concat([a,b], ', ', X) ==> [a1b,'a, b']
        atomic_list_concat(X, '-', 'a--b') ==> [[a,'',b]]
        atomic_list_concat([a,_], X) ==> instantiation_error
        morph_pattern((b2, [x]), X) ==> [[b,2,x]]
        gensym(g, X) ; gensym(g, X) ==> [g1,g2]
        "#,
    );
}

#[test]
fn all_solutions() {
    check(
        r"
        findall(A-_, member(A, [1,2.5]), X, [end]) ==> [[1-A,2.5-B,end]]
        findall(L, (member(N, [1,2]), findall(M, between(1, N, M), L)), X) ==> [[[1],[1,2]]]
        bagof(P, age(P, A), Ps), X = A-Ps ==> [25-[bob],30-[ann,cy]]
        setof(A, P^age(P, A), X) ; bagof(A, P^age(P, A), X) ; bagof(A, fail, X) ==> [[25,30],[30,25,30]]
        setof(A-Ps, setof(P, age(P, A), Ps), X) ==> [[25-[bob],30-[ann,cy]]]
        bagof(N, A^B^member(N-W, [1-f(A),2-f(B)]), L), X = W-L ==> [f(A)-[1,2]]
        member(S, [count, sum(A), max(A), min(A), set(A), max(A,P)]), aggregate_all(S, age(P, A), X) ==> [3,85,30,25,[25,30],max(30,ann)]
        ",
    );
}

#[test]
fn asserted_clauses() {
    check(
        r"
        assertz(a(2)), asserta(a(1)), assert(a(3)), a(X) ==> [1,2,3]
        assertz(b(1)), assertz(b(2)), b(X), assertz(b(9)) ==> [1,2]
        assertz(c(1)), assertz(c(2)), assertz(c(3)), c(X), retractall(c(_)) ==> [1,2,3]
        assertz((d(Y) :- member(Y, [1,2]), !)), assertz(d(3)), (d(X) ; X = 4) ==> [1,4]
        assertz(e(k,1)), assertz(e(_,2)), assertz(e(j,3)), assertz(e(k,4)), e(k, X) ==> [1,2,4]
        assertz(f(1)), assertz((f(2) :- fail)), (retract(f(X)) ; clause(f(N), B), X = N-B) ==> [1,2-fail]
        assertz((g(1) :- a, b)), retract((g(_) :- X)) ==> [(a,b)]
        assertz((m(G, Y) :- member(Y, [1,2]), G)), m(!, X) ==> [1,2]
        retractall(h(_)), h(X) ==> []
        assertz(i(1)), abolish(i/1), catch(i(X), _, fail) ==> []
        retract(never(X)) ; clause(never(X), _) ==> []
        assertz(j(1,2)), (current_predicate(j/X) ; current_predicate(small/X) ; current_predicate(none/X)) ==> [2,1]
        G = atom(X), assertz(G) ==> permission_error(modify,static_procedure,atom/1)
        assertz(X) ==> instantiation_error
        assertz((k(X) :- 1)) ==> type_error(callable,1)
        nb_setval(v, 1), (nb_setval(v, 2), fail ; nb_getval(v, X)) ==> [2]
        ",
    );
}

#[test]
fn lists() {
    check(
        r"
        append(X, _, [a,b]) ; append([[a],[],[b]], X) ==> [[],[a],[a,b],[a,b]]
        select(b, [a,b,b], X) ; selectchk(b, [b,a,b], X) ; memberchk(X, [a,b]) ==> [[a,b],[a,b],[a,b],a]
        length([a,b], X) ; length(X, 2) ; length([a|X], 0) ==> [2,[A,B]]
        length([a|_], X), X > 2, ! ==> [3]
        length(a, X) ==> type_error(list,a)
        reverse([1,2], X) ; reverse(X, [1,2]) ; last([1,2], X) ==> [[2,1],[2,1],2]
        nth0(1, [a,b], X) ; nth1(1, [a,b], X) ; nth1(X, [a,b,a], a) ; nth1(0, [a], X) ==> [b,a,1,3]
        sum_list([1,2.5], X) ; max_list([1,3,2], X) ; min_list([2,1], X) ; max_member(X, [1,a]) ==> [3.5,3,1,a]
        numlist(1, 3, X) ; delete([a,f(1),b], f(_), X) ; list_to_set([b,a,b,c,a], X) ==> [[1,2,3],[a,b],[b,a,c]]
        subtract([a,b], [a], X) ; union([a,b], [c,a], X) ; intersection([a,b], [b], X) ==> [[b],[b,c,a],[b]]
        permutation([1,2], X) ; permutation(X, [1,2]) ; flatten([a,[[],[b]],_], X) ==> [[1,2],[2,1],[1,2],[2,1],[a,b,A]]
        include(small, [1,5,2], X) ; exclude(small, [1,5,2], X) ==> [[1,2],[5]]
        maplist(double, [1,2], X) ; maplist(add, [1], [2], X) ; foldl(add, [1,2], 0, X) ==> [[2,4],[3],3]
        pairs_keys([a-1], X) ; pairs_values([a-1], X) ; pairs_keys_values(X, [a], [1]) ==> [[a],[1],[a-1]]
        ord_union([a,c], [b,c], X) ; ord_subtract([a,b,d], [b,c], X) ==> [[a,b,c],[a,d]]
        ",
    );
}

#[test]
fn formatting() {
    check(
        r#"
        format(atom(X), '~w ~q ~a~i~~ ~s~2c~n', ['A'+1, 'A', b, skipped, "cd", 0'e]) ==> ['A+1 \'A\' b~ cdee\n']
        format(atom(X), "~d ~2d ~D ~2d", [-5, 5, 1234567, -1234]) ==> ['-5 0.05 1,234,567 -12.34']
        format(atom(X), '~2f ~e ~g ~0f', [3.14159, 1500.0, 0.5, 2]) ==> ['3.14 1.500000e+03 0.5 2']
        format(atom(X), '~w~t~6|~t~w~4+~`-t~w~t~*+', [ab, 1, x, 5]) ==> ['ab       1--x  ']
        format(atom(X), '~w', plain) ==> [plain]
        format(atom(X), '~w ~w', [a]) ==> format('not enough arguments')
        format(atom(X), '~d', [a]) ==> type_error(integer,a)
        write(nowhere, X) ==> existence_error(stream,nowhere)
        "#,
    );
}

#[test]
fn output_goes_to_the_session() {
    let grammar = load(
        "say if prolog((write('A b'), tab(2), writeq(user_error, ['A'|b]), nl, put_char(x), format('~t~w~4|~n', [y]),
            print('$VAR'(27)), write_canonical('$VAR'(1)), writeln(user, 1+2), ttyflush)).",
    );
    assert_eq!(output(&mut grammar.session(), "say").unwrap(), "A b  ['A'|b]\nx  y\nB1'$VAR'(1)1+2\n");
}

#[test]
fn a_grammar_overrides_the_library_for_itself_only() {
    let grammar = load(
        "append(_, _, mine).
        t if prolog((append([], [], A), G = append([], [], B), call(G), union([a], [b], C), write(A/B/C))).",
    );
    assert_eq!(output(&mut grammar.session(), "t").unwrap(), "mine/mine/[a,b]");
}

#[test]
fn asserted_clauses_belong_to_a_session() {
    let grammar = load(
        ":- dynamic count/1, unused/0.
        count(1).
        next if prolog((\\+ unused, retract(count(N)), M is N + 1, assertz(count(M)), write(N))).",
    );
    let (mut first, mut second) = (grammar.session(), grammar.session());
    let counts = [output(&mut first, "next"), output(&mut first, "next"), output(&mut second, "next")];
    assert_eq!(counts.map(Result::unwrap), ["1", "2", "1"]);
}

#[test]
fn structures_pass_through_whole() {
    let grammar = load(
        "keep(X) if prolog((nonvar(X), \\+ atomic(X), \\+ compound(X), ground(X), X == X, assertz(kept(X)))).
        fetch(X) if prolog((findall(Y, kept(Y), [Z]), copy_term(Z, X))).",
    );
    let mut session = grammar.session();
    assert_eq!(session.query("keep(content:low)").unwrap().tally(), Ok(1));
    assert_eq!(session.query("fetch(content:high)").unwrap().tally(), Ok(0));
    let answer = session.query("fetch(X)").unwrap().next().unwrap().unwrap();
    assert_eq!(answer.root().feature("content").unwrap().type_name(), "low");
}

#[test]
fn long_deep_and_cyclic_terms_need_no_stack() {
    check(
        r"
        length(L, 100000), copy_term(L, M), term_variables(M, V), msort(V, S), length(S, X) ==> [100000]
        tower(30000, T), copy_term(T, U), T == U, ground(T), acyclic_term(T), X is U ==> [30000]
        shared(100, T), shared(100, U), ground(T), acyclic_term(T), compare(X, T, U) ==> [=]
        A = f(A), B = f(f(B)), A == B, ground(A), \+ acyclic_term(A), sort([A,B], L), length(L, X) ==> [1]
        L = [a|L], \+ is_list(L), catch(length(L, _), error(type_error(X, _), _), true) ==> [list]
        ",
    );
}

#[test]
fn endless_work_reaches_a_limit_and_the_next_input_is_answered() {
    let goals = [
        ("X = X + 1, _ is X", Limit::Memory),
        ("shared(100, T), _ is T", Limit::Inferences),
        ("G = (m:G), call(G)", Limit::Inferences),
        ("G = (G, G), call(G)", Limit::Memory),
        ("length(_, 1000000000000)", Limit::Memory),
        ("format('~*c', [1000000000000, 0'a])", Limit::Memory),
        ("length(L, 1000), findall(L, repeat, _)", Limit::Memory),
        ("repeat, assertz(junk(1)), fail", Limit::Memory),
        ("grow(a)", Limit::Memory),
        ("catch((repeat, fail), _, true)", Limit::Inferences),
    ];
    let hooks: String = goals.iter().enumerate().map(|(n, (goal, _))| format!("t{n} if prolog(({goal})).\n")).collect();
    let helpers = "grow(A) :- atom_concat(A, A, B), grow(B).\nok if prolog((assertz(junk(2)), write(ok))).\n";
    let mut session = load(&(hooks + helpers)).session();
    for (index, (goal, expected)) in goals.into_iter().enumerate() {
        let limits = session.limits_mut();
        (limits.memory, limits.inferences) =
            if expected == Limit::Memory { (1 << 20, u64::MAX) } else { (usize::MAX, 50_000) };
        let outcome = output(&mut session, &format!("t{index}"));
        assert!(matches!(outcome, Err(Error::Limit { limit, .. }) if limit == expected), "{goal}: {outcome:?}");
        assert_eq!(output(&mut session, "ok").as_deref(), Ok("ok"), "after {goal}");
    }
}

#[test]
fn a_failure_driven_loop_runs_in_flat_memory() {
    let mut session = load("t if prolog((between(1, 300000, N), N < 0 ; write(done))).").session();
    session.limits_mut().memory = 6 << 20;
    assert_eq!(output(&mut session, "t").as_deref(), Ok("done"));
}

#[test]
fn an_uncaught_ball_is_shown_briefly() {
    let mut session = load("t if prolog((X = f(X, X), throw(oops(X)))).").session();
    let Err(Error::Exception { ball, .. }) = output(&mut session, "t") else { panic!("no exception") };
    assert!(ball.starts_with("oops(f(f(") && ball.len() < 2000, "{ball}");
}

#[test]
fn an_uncaught_exception_has_the_line_of_its_goal() {
    let text = "t if prolog((catch(throw(early), _, true), half(4), \n maplist(half, [2, x]))).
                half(N) :- true,
                    _ is N / 2.
                late if prolog((half(2), \n atom_length(_, _))).
                :- dynamic seen/0.
                once if prolog((seen -> throw(second) ; assert(seen), throw(first))).
                :- dynamic counted/0.
                count if prolog((counted -> \n throw(turn(2)) ; assert(counted), throw(turn(1)))).";
    let mut session = load(text).session();
    let mut line = |goal| match output(&mut session, goal) {
        Err(Error::Exception { place, .. }) => place.rsplit_once(':').map(|(_, line)| line.parse::<usize>().unwrap()),
        other => panic!("{other:?}"),
    };
    let before = PRELUDE.matches('\n').count();
    assert_eq!([line("t"), line("late")], [Some(before + 4), Some(before + 6)]);
    assert_eq!(line("prolog(throw(typed))"), None);
    assert_eq!(line("once"), None);
    assert_eq!(line("count"), None);
}

#[test]
fn the_goals_of_a_directive_fail_and_backtrack_together() {
    let grammar = load(
        ":- age(ann, 99), assertz(seen(never)).
        :- age(_, 30), host_only, assertz(seen(again)), fail.
        :- lex_rule_depth(1), assertz(seen(last)).
        show if prolog((findall(X, seen(X), All), write(All))).",
    );
    assert_eq!(output(&mut grammar.session(), "show").unwrap(), "[again,again,last]");
}
