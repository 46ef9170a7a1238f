% Terms and atoms

\=(X, Y) :- \+ X = Y.
unify_with_occurs_check(X, X) :- acyclic_term(X).
subsumes_term(G, S) :- \+ \+ ( term_variables(S, Before), G = S, term_variables(Before, After), Before == After ).
arg(N, T, A) :- ( var(N), compound(T) -> functor(T, _, Arity), between(1, Arity, N) ; true ), '$arg'(N, T, A).
numbervars(T, From, To) :- '$integer'(From), term_variables(T, Vs), '$number'(Vs, From, To).
'$number'([], N, N).
'$number'(['$VAR'(N)|Vs], N, To) :- M is N + 1, '$number'(Vs, M, To).

atom_concat(A, B, C) :-
    (   nonvar(A), nonvar(B) -> '$text'(A), '$text'(B), '$text'(C), atomic_list_concat([A,B], C)
    ;   nonvar(B) -> sub_atom(C, N, _, 0, B), sub_atom(C, 0, N, _, A)
    ;   sub_atom(C, 0, N, _, A), sub_atom(C, N, _, 0, B)
    ).
sub_atom(Atom, B, L, A, Sub) :-
    atom_length(Atom, N), ( var(A) -> true ; '$integer'(A) ), ( var(L) -> true ; '$integer'(L) ),
    ( var(Sub) -> true ; atom_length(Sub, L) ),
    ( var(B), nonvar(L), nonvar(A) -> B is N - L - A ; true ), between(0, N, B), Rest is N - B,
    ( var(L), nonvar(A) -> L is Rest - A ; true ), between(0, Rest, L), A is Rest - L,
    '$sub_atom'(Atom, B, L, Sub).

between(Low, High, X) :-
    '$integer'(Low),
    ( ( High == inf ; High == infinite ) -> Last is max_integer ; '$integer'(High), Last = High ),
    ( var(X) -> Low =< Last, '$between'(Low, Last, X) ; '$integer'(X), Low =< X, X =< Last ).
'$between'(N, Last, X) :- ( N == Last -> X = N ; X = N ; M is N + 1, '$between'(M, Last, X) ).


'$text'(A) :- ( compound(A) -> throw(error(type_error(atom, A), _)) ; true ).

=@=(A, B) :-
    (   A == B -> true
    ;   copy_term(A, X), copy_term(B, Y), term_variables(X, Vs), term_variables(Y, Vs), X == Y
    ).
\=@=(A, B) :- \+ A =@= B.
variant(A, B) :- A =@= B.
?=(A, B) :- ( A == B -> true ; A \= B ).
subsumes_chk(G, S) :- subsumes_term(G, S).
subsumes(G, S) :- subsumes_term(G, S), G = S.
cyclic_term(T) :- \+ acyclic_term(T).
term_variables_bag(T, Vs) :- term_variables(T, Vs).
term_variables_set(T, Set) :- term_variables(T, Vs), sort(Vs, Set).
simple(T) :- \+ compound(T).
same_functor(A, B) :- same_functor(A, B, _, _).
same_functor(A, B, Arity) :- same_functor(A, B, _, Arity).
same_functor(A, B, Name, Arity) :-
    (   var(A) -> functor(B, Name, Arity), functor(A, Name, Arity)
    ;   functor(A, Name, Arity), functor(B, Name, Arity)
    ).
sub_term(T, T).
sub_term(Sub, T) :- compound(T), arg(_, T, A), sub_term(Sub, A).
contains_term(Sub, T) :- \+ free_of_term(Sub, T).
free_of_term(Sub, T) :- \+ sub_term(Sub, T).
contains_var(V, T) :- \+ free_of_var(V, T).
free_of_var(V, T) :- \+ ( sub_term(Sub, T), Sub == V ).
occurrences_of_term(Sub, T, N) :- aggregate_all(count, sub_term(Sub, T), N).
occurrences_of_var(V, T, N) :- aggregate_all(count, ( sub_term(Sub, T), Sub == V ), N).

term_subsumer(A, B, General) :- '$generalise'(A, B, G, [], _), General = G.
% The last two arguments list the pairs of different terms that have a variable already.
'$generalise'(A, B, G, Seen0, Seen) :-
    (   A == B -> G = A, Seen = Seen0
    ;   compound(A), compound(B), same_functor(A, B)
    ->  A =.. [Name|As], B =.. [_|Bs], '$generalise_all'(As, Bs, Gs, Seen0, Seen), G =.. [Name|Gs]
    ;   member(Pair-V, Seen0), Pair == A-B -> G = V, Seen = Seen0
    ;   Seen = [A-B-G|Seen0]
    ).
'$generalise_all'([], [], [], Seen, Seen).
'$generalise_all'([A|As], [B|Bs], [G|Gs], Seen0, Seen) :-
    '$generalise'(A, B, G, Seen0, Seen1), '$generalise_all'(As, Bs, Gs, Seen1, Seen).
