% Goals that are terms

call(G) :- '$body'(G, Body), '$level'(Cut), '$run'(Body, Cut).
call(G, A) :- '$extend'(G, v(A), H), call(H).
call(G, A, B) :- '$extend'(G, v(A,B), H), call(H).
call(G, A, B, C) :- '$extend'(G, v(A,B,C), H), call(H).
call(G, A, B, C, D) :- '$extend'(G, v(A,B,C,D), H), call(H).
call(G, A, B, C, D, E) :- '$extend'(G, v(A,B,C,D,E), H), call(H).
call(G, A, B, C, D, E, F) :- '$extend'(G, v(A,B,C,D,E,F), H), call(H).
call(G, A, B, C, D, E, F, I) :- '$extend'(G, v(A,B,C,D,E,F,I), H), call(H).

'$run'(G, Cut) :-
    '$begin_goal'(G, Next, Plain),
    (   integer(Next) -> '$dispatch'(Next, Plain)
    ;   Next == done -> true
    ;   Next == control -> '$control'(Plain, Cut)
    ;   '$call_asserted'(Plain)
    ).

'$control'((A, B), Cut) :- !, '$run'(A, Cut), '$run'(B, Cut).
'$control'((A ; E), Cut) :- !,
    (   A = (C -> T) -> ( call(C) -> '$run'(T, Cut) ; '$run'(E, Cut) )
    ;   A = '*->'(C, T) -> '$latch'(L), ( call(C), ignore('$trip'(L)), '$run'(T, Cut) ; '$trip'(L), '$run'(E, Cut) )
    ;   '$run'(A, Cut)
    ;   '$run'(E, Cut)
    ).
'$control'((C -> T), Cut) :- !, ( call(C) -> '$run'(T, Cut) ).
'$control'('*->'(C, T), Cut) :- !, call(C), '$run'(T, Cut).
'$control'(\+ G, _) :- !, \+ call(G).
'$control'(!, Cut) :- '$cut'(Cut).

once(G) :- call(G), !.
ignore(G) :- ( call(G) -> true ; true ).
not(G) :- \+ call(G).
forall(C, G) :- \+ ( call(C), \+ call(G) ).
'^'(_, G) :- call(G).
repeat.
repeat :- repeat.
if(C, T, E) :- ( call(C) *-> call(T) ; call(E) ).

on_exception(Catcher, G, Recovery) :- catch(G, Catcher, Recovery).
raise_exception(Ball) :- throw(Ball).
catch(G, Catcher, Recovery) :-
    '$level'(Level), '$catch'(Ball, Exited),
    (   var(Ball) -> call(G), '$exit_catch'(Level, Exited)
    ;   Ball = Catcher -> call(Recovery)
    ;   throw(Ball)
    ).

phrase(G, S) :- phrase(G, S, []).
phrase(G, S0, S) :- ( var(G) -> call(G) ; '$phrase'(G, S0, S, Goal), call(Goal) ).
'$phrase'(G, S0, S, phrase(G, S0, S)) :- var(G), !.
'$phrase'((A, B), S0, S, (X, Y)) :- !, '$phrase'(A, S0, S1, X), '$phrase'(B, S1, S, Y).
'$phrase'((A -> B), S0, S, (X -> Y)) :- !, '$phrase'(A, S0, S1, X), '$phrase'(B, S1, S, Y).
'$phrase'((A ; B), S0, S, (X ; Y)) :- !, '$phrase'(A, S0, S, X), '$phrase'(B, S0, S, Y).
'$phrase'(\+ A, S0, S, (\+ X, S0 = S)) :- !, '$phrase'(A, S0, _, X).
'$phrase'({G}, S0, S, (G, S0 = S)) :- !.
'$phrase'(!, S0, S, (!, S0 = S)) :- !.
'$phrase'(G, S0, S, Goal) :- ( is_list(G) -> append(G, S, S1), Goal = (S0 = S1) ; '$extend'(G, v(S0,S), Goal) ).

% All solutions

findall(T, G, L) :- '$partial_list'(L), findall(T, G, L, []).
findall(T, G, L, Tail) :- '$open_bag'(Bag), ( call(G), '$add_to_bag'(Bag, T), fail ; '$close_bag'(Bag, L, Tail) ).
setof(T, G, Set) :- '$partial_list'(Set), bagof(T, G, L), sort(L, Set).
bagof(T, G, L) :-
    '$partial_list'(L), '$quantified'(G, Goal, T, Quantified),
    term_variables(Quantified, Bound), term_variables(Bound-Goal, All), append(Bound, Free, All),
    (   Free == [] -> findall(T, Goal, [X|Xs]), L = [X|Xs]
    ;   findall(Free-T, Goal, Pairs), '$align'(Pairs, _), keysort(Pairs, Sorted),
        group_pairs_by_key(Sorted, Groups), member(Free-L, Groups)
    ).
'$quantified'(G, Goal, Q0, Q) :- ( nonvar(G), G = V^H -> '$quantified'(H, Goal, V-Q0, Q) ; Goal = G, Q = Q0 ).
% Gives all keys the same variables, so that variants become identical.
'$align'([], _).
'$align'([K-_|Ps], Shared) :- term_variables(K, Vs), append(Vs, _, Shared), '$align'(Ps, Shared).

aggregate_all(Spec, G, R) :-
    (   var(Spec) -> throw(error(instantiation_error, _))
    ;   ( Spec = count ; Spec = count(_) ) -> findall(x, G, L), length(L, R)
    ;   Spec = sum(E) -> findall(E, G, L), sum_list(L, R)
    ;   Spec = bag(E) -> findall(E, G, R)
    ;   Spec = set(E) -> findall(E, G, L), sort(L, R)
    ;   Spec = max(E) -> findall(E, G, L), max_list(L, R)
    ;   Spec = min(E) -> findall(E, G, L), min_list(L, R)
    ;   Spec = max(E, W) -> findall(max(V, W), ( call(G), V is E ), L), sort(1, @>=, L, [R|_])
    ;   Spec = min(E, W) -> findall(min(V, W), ( call(G), V is E ), L), sort(1, @=<, L, [R|_])
    ;   throw(error(domain_error(aggregate_spec, Spec), _))
    ).
