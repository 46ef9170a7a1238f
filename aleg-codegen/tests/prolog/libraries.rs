//! The signature's predicates, SICStus's libraries, flags, and ISO's errors.

use super::{check, load, output};

#[test]
fn the_signature() {
    check(
        r"
        type(T), atom(T), X = T, \+ sub_type(box, T), \+ sub_type(low, T), \+ sub_type(high, T) ==> [bot]
        type(nothing) ; type(1) ; feature(box) ; sub_type(low, bot) ; unify_type(low, high, _) ==> []
        sub_type(X, low) ==> [bot,low]
        unify_type(bot, box, X) ; unify_type(a_(f(_, b)), a_(f(a, _)), a_(X)) ==> [box,f(a,b)]
        sub_type(a_(f(_)), a_(f(a))), \+ sub_type(a_(f(a)), a_(f(_))), X = yes ==> [yes]
        feature(X) ; introduce(content, X) ==> [content,box]
        approp(F, T, R), X = F/T/R ==> [content/box/bot]
        get_type(box, X) ==> type_error(feature_structure,box)
        ",
    );
    let mut session = load(
        "named sub [] intro [name:(a_ n(_))].
         t(S) if prolog((get_type(S, T), get_feat(content, S, V), get_type(V, W), writeq([T,W]))).",
    )
    .session();
    assert_eq!(output(&mut session, "t(content:low)").unwrap(), "[box,low]");
    assert_eq!(output(&mut session, "t(box)").unwrap(), "[box,bot]");
    assert_eq!(output(&mut session, "t(content:(a_ x))").unwrap(), "[box,a_ x]");
    assert_eq!(output(&mut session, "t(bot)").unwrap(), "");
    assert_eq!(output(&mut session, "prolog((approp(name, named, a_(R)), functor(R, N, _), write(N)))").unwrap(), "n");
}

#[test]
fn goals_that_are_bound_late() {
    check(
        r"
        C = !, call((member(X, [1,2]), C)) ==> [1]
        call((C = !, member(X, [1,2]), C)) ==> [1,2]
        C = (true, !), findall(Y, (member(Y, [1,2]), C), X) ==> [[1]]
        C = !, once((member(X, [1,2]), C, X > 1)) ==> []
        C = true, once((member(X, [1,2]), C, X > 1)) ==> [2]
        C = (true -> fail), call((C ; X = 1)) ==> []
        C = 1, call((fail, C)) ==> type_error(callable,(fail,1))
        once(3) ==> type_error(callable,3)
        if(member(X, [1,2]), true, X = 3) ; if(fail, true, X = 4) ==> [1,2,4]
        on_exception(b(X), raise_exception(b(1)), true) ; call_residue(true, X) ==> [1,[]]
        ",
    );
}

#[test]
fn standard_errors() {
    check(
        r#"
        number_codes(1, "01"), number_codes(X, "0'\\n") ; number_chars(1, [X]) ==> [10,'1']
        number_codes(1, "x") ==> syntax_error(illegal_number)
        atom_chars(X, [a,1]) ==> type_error(character,1)
        atom_codes(X, [97,a]) ==> type_error(integer,a)
        atom_concat(a, f(b), X) ==> type_error(atom,f(b))
        sub_atom(abc, 1, X, m, _) ==> type_error(integer,m)
        char_code(a, x) ==> type_error(integer,x)
        assertz((atom(_) :- true)) ==> permission_error(modify,static_procedure,atom/1)
        clause(f(_), 5) ==> type_error(callable,5)
        findall(Y, true, [Y|b]) ==> type_error(list,[A|b])
        current_predicate(0/a) ==> type_error(predicate_indicator,0/a)
        X =.. [f(a), 1] ==> type_error(atom,f(a))
        "#,
    );
}

#[test]
fn flags_and_the_blackboard() {
    check(
        r#"
        current_prolog_flag(bounded, X) ; current_prolog_flag(X, toward_zero) ==> [true,integer_rounding_function]
        current_prolog_flag(max_arity, N), functor(_, f, N), M is N + 1, functor(X, f, M) ==> representation_error(max_arity)
        prolog_flag(unknown, X, fail), \+ missing, set_prolog_flag(unknown, X) ==> [error]
        missing ==> existence_error(procedure,missing/0)
        member(V, [atom,chars,codes]), set_prolog_flag(double_quotes, V), term_to_atom(X, '"a"') ==> [a,[a],[97]]
        set_prolog_flag(bounded, false) ==> permission_error(modify,flag,bounded)
        set_prolog_flag(unknown, maybe) ==> domain_error(flag_value,unknown+maybe)
        set_prolog_flag(colour, red) ==> domain_error(prolog_flag,colour)
        bb_put(k, 1), bb_update(k, 1, 2), (bb_get(k, X) ; bb_delete(k, X) ; bb_get(k, X)) ==> [2,2]
        "#,
    );
}

#[test]
fn terms_as_text() {
    check(
        r#"
        format_to_chars("~w!", [a], X) ; write_to_codes(1+2, X) ; write_to_chars(a, X, t) ==> [[97,33],[49,43,50],[97|t]]
        term_to_atom(f('A', [1]), X) ; term_to_atom(X, 'p(Y, Y, _)') ==> ['f(\'A\',[1])',p(A,A,B)]
        atom_to_term('P + Q + P', T, Names), X = T/Names ==> [(A+B+A)/['P'=A,'Q'=B]]
        catch(term_to_atom(_, 'f('), error(syntax_error(_), _), X = refused) ==> [refused]
        with_output_to(atom(X), write_term('A'+'$VAR'(1), [quoted(true), ignore_ops(true)])) ==> ['+(\'A\',\'$VAR\'(1))']
        with_output_to(atom(X), write_term(f(V, '$VAR'(1)), [numbervars(true), variable_names(['N'=V])])) ==> ['f(N,B)']
        with_output_to(atom(X), write_term([a,f(g(b)),c,d], [max_depth(3)])) ==> ['[a,f(g(...)),c|...]']
        write_term(a, [loud(true)]) ==> domain_error(write_option,loud(true))
        with_output_to(atom(X), (write(a), \+ with_output_to(atom(_), (write(b), fail)), write(c))) ==> [ac]
        catch(with_output_to(atom(_), (write(lost), throw(out))), X, true) ==> [out]
        with_output_to(atom(X), (print_message(silent, a), print_message(error, format("~w", [b])))) ==> ['! b\n']
        "#,
    );
}

#[test]
fn terms_lists_and_sets() {
    check(
        r"
        member(X, [f(P,Q), f(P,P), f(Q,a)]), X =@= f(Q,P) ==> [f(A,B)]
        f(P,P,Q) \=@= f(P,Q,Q), f(P,Q) \=@= f(Q,Q), subsumes_chk(f(_), f(a)), X = yes ==> [yes]
        term_subsumer(f(a,a,b,c), f(d,d,b,d), X) ==> [f(A,A,b,B)]
        sub_term(X, f(g(a))) ; occurrences_of_var(V, f(V,_,V), X) ==> [f(g(a)),g(a),a,2]
        substitute(a, [a,b,a], z, X) ; select(b, [a,b], z, X) ; remove_duplicates([b,a,b], X) ==> [[z,b,z],[a,z],[b,a]]
        sublist(X, [a,b]) ==> [[a,b],[b],[],[a]]
        prefix(X, [a]) ; suffix(X, [b]) ; nextto(a, X, [a,b,a,c]) ==> [[],[a],[b],[],b,c]
        nth(N, [a,b], E, R), X = N/E/R ; nth0(1, X, z, [a,b]) ==> [1/a/[b],2/b/[a],[a,z,b]]
        transpose([[1,2],[3,4]], X) ; clumped([a,a,b], X) ; convlist(age, [ann,dee], X) ==> [[[1,3],[2,4]],[a-2,b-1],[30]]
        ord_intersection([a,b,c], [b,c,d], X) ; ord_symdiff([a,b], [b,c], X) ==> [[b,c],[a,c]]
        ord_add_element([a,c], b, X) ; ord_del_element([a,b], a, X) ; ord_union([[b],[a,b]], X) ==> [[a,b,c],[b],[a,b]]
        disjoint([c,a], [b]), \+ disjoint([c,a], [a]), intersect([b,X], [a]) ==> [a]
        ord_subset([b], [a,b]), ord_member(b, [a,b]), ord_disjoint([a], [b]), ord_setproduct([a], [1,2], X) ==> [[a-1,a-2]]
        ",
    );
}

#[test]
fn trees() {
    check(
        r"
        list_to_assoc([b-2,a-1], T), put_assoc(a, T, 0, U), (assoc_to_list(U, X) ; get_assoc(a, T, X)) ==> [[a-0,b-2],1]
        list_to_avl([c-3,a-1,e-5], T), (avl_next(c, T, X) ; avl_prev(b, T, X) ; avl_max(T, X) ; avl_next(e, T, X)) ==> [e,a,e]
        list_to_avl([b-2,a-1], T), avl_map(double, T, U), avl_incr(a, U, 5, V), avl_member(_, V, X) ==> [7,4]
        list_to_assoc([b-2,a-1], T), (del_min_assoc(T, X, _, _) ; del_max_assoc(T, X, _, _)) ==> [a,b]
        get_assoc(a, bush, X) ==> type_error(avl,bush)
        ",
    );
    let mut session = load(
        "grow(N, T, U) :- K is N * 37 mod 101, avl_store(K, T, N, U), is_avl(U).
         prune(N, T, U) :- K is N * 37 mod 101, avl_delete(K, T, N, U), is_avl(U).
         t if prolog((numlist(1, 60, Ns), foldl(grow, Ns, empty, T), avl_size(T, S), foldl(prune, Ns, T, U), write([S,U]))).",
    )
    .session();
    assert_eq!(output(&mut session, "t").unwrap(), "[60,empty]");
}

#[test]
fn an_undefined_definite_clause_is_not_blamed_on_a_hook() {
    let error = output(&mut load("t if apend.").session(), "t").unwrap_err().to_string();
    assert!(error.contains("the undefined `apend/0`") && !error.contains("hook"), "{error}");
}

#[test]
fn a_flag_of_another_prolog_does_not_stop_the_compiler() {
    let mut session = load("setup :- set_prolog_flag(colour, red).\n:- setup.\nt if prolog(write(ran)).").session();
    assert_eq!(output(&mut session, "t").unwrap(), "ran");
}
