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

% Terms and atoms

\=(X, Y) :- \+ X = Y.
unify_with_occurs_check(X, X) :- acyclic_term(X).
subsumes_term(G, S) :- \+ \+ ( term_variables(S, Before), G = S, term_variables(Before, After), Before == After ).
arg(N, T, A) :- ( var(N), compound(T) -> functor(T, _, Arity), between(1, Arity, N) ; true ), '$arg'(N, T, A).
numbervars(T, From, To) :- '$integer'(From), term_variables(T, Vs), '$number'(Vs, From, To).
'$number'([], N, N).
'$number'(['$VAR'(N)|Vs], N, To) :- M is N + 1, '$number'(Vs, M, To).

atom_concat(A, B, C) :-
    (   nonvar(A), nonvar(B) -> atomic_list_concat([A,B], C)
    ;   nonvar(B) -> sub_atom(C, N, _, 0, B), sub_atom(C, 0, N, _, A)
    ;   sub_atom(C, 0, N, _, A), sub_atom(C, N, _, 0, B)
    ).
sub_atom(Atom, B, L, A, Sub) :-
    atom_length(Atom, N),
    ( var(Sub) -> true ; atom_length(Sub, L) ),
    ( var(B), nonvar(L), nonvar(A) -> B is N - L - A ; true ), between(0, N, B), Rest is N - B,
    ( var(L), nonvar(A) -> L is Rest - A ; true ), between(0, Rest, L), A is Rest - L,
    '$sub_atom'(Atom, B, L, Sub).

between(Low, High, X) :-
    '$integer'(Low),
    ( ( High == inf ; High == infinite ) -> Last is max_integer ; '$integer'(High), Last = High ),
    ( var(X) -> Low =< Last, '$between'(Low, Last, X) ; '$integer'(X), Low =< X, X =< Last ).
'$between'(N, Last, X) :- ( N == Last -> X = N ; X = N ; M is N + 1, '$between'(M, Last, X) ).

% All solutions

findall(T, G, L) :- findall(T, G, L, []).
findall(T, G, L, Tail) :- '$open_bag'(Bag), ( call(G), '$add_to_bag'(Bag, T), fail ; '$close_bag'(Bag, L, Tail) ).
setof(T, G, Set) :- bagof(T, G, L), sort(L, Set).
bagof(T, G, L) :-
    '$quantified'(G, Goal, T, Quantified),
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

% Asserted clauses

'$call_asserted'(G) :- '$level'(Cut), '$clause'(call, G, Body, _), ( Body == true -> true ; '$run'(Body, Cut) ).
'$clause'(Purpose, H, B, Place) :- '$first_clause'(Purpose, H, Started, First), '$clauses'(H, B, Started, First, Place).
'$clauses'(H, B, Started, This, Place) :-
    '$next_clause'(H, Started, This, Next),
    (   Next == [] -> '$match_clause'(H, B, This), Place = This
    ;   '$match_clause'(H, B, This), Place = This
    ;   '$clauses'(H, B, Started, Next, Place)
    ).
clause(H, B) :- '$clause'(access, H, B, _).
retract(C) :- '$head_and_body'(C, H, B), '$clause'(modify, H, B, Place), '$erase'(H, Place).
retractall(H) :- '$writable'(H), ( '$clause'(modify, H, _, Place), '$erase'(H, Place), fail ; true ).
abolish(P) :- ( P = N/A -> abolish(N, A) ; throw(error(type_error(predicate_indicator, P), _)) ).
abolish(N, A) :- functor(H, N, A), retractall(H).
current_predicate(P) :-
    ( P = N/_ -> '$predicates'(N, Ps), member(P, Ps) ; throw(error(type_error(predicate_indicator, P), _)) ).
current_predicate(N, H) :-
    ( var(H) -> current_predicate(N/A), functor(H, N, A) ; functor(H, N, A), current_predicate(N/A) ).

nb_setval(K, V) :- atom_length(K, _), '$store'(K, global, V).
nb_getval(K, V) :-
    atom_length(K, _), ( '$stored'(K, global, W) -> V = W ; throw(error(existence_error(variable, K), _)) ).
gensym(Base, Atom) :-
    atom_length(Base, _), ( '$stored'(Base, gensym, M) -> N is M + 1 ; N = 1 ),
    '$store'(Base, gensym, N), atomic_list_concat([Base,N], Atom).
'$store'(K, Table, V) :- '$record'(K, Table, _, Old), retractall(Old), '$record'(K, Table, V, New), assertz(New).
'$stored'(K, Table, V) :- '$record'(K, Table, V, Record), clause(Record, _).

% Lists

append([], L, L).
append([H|T], L, [H|R]) :- append(T, L, R).
append([], []).
append([L|Ls], All) :- append(L, Rest, All), append(Ls, Rest).
member(X, [H|T]) :- ( T == [] -> X = H ; X = H ; member(X, T) ).
memberchk(X, [H|T]) :- ( X = H -> true ; memberchk(X, T) ).
select(X, [X|T], T).
select(X, [H|T], [H|R]) :- select(X, T, R).
selectchk(X, L, Rest) :- select(X, L, R), !, Rest = R.
length(L, N) :- '$length'(L, N, Known, Rest), ( Rest == [] -> true ; '$lengths'(Rest, Known, N) ).
'$lengths'([], N, N).
'$lengths'([_|T], K, N) :- M is K + 1, '$lengths'(T, M, N).
same_length([], []).
same_length([_|A], [_|B]) :- same_length(A, B).
reverse(L, R) :- '$reverse'(L, [], R, R).
% The last argument bounds the length, so that the search ends when only the result is known.
'$reverse'([], R, R, []).
'$reverse'([H|T], A, R, [_|Bound]) :- '$reverse'(T, [H|A], R, Bound).
nth0(N, L, X) :- '$nth'(N, 0, L, X).
nth1(N, L, X) :- '$nth'(N, 1, L, X).
nth(N, L, X) :- '$nth'(N, 1, L, X).
'$nth'(N, Base, L, X) :- ( var(N) -> '$positions'(L, X, Base, N) ; '$integer'(N), K is N - Base, K >= 0, '$at'(K, L, X) ).
'$positions'([H|T], X, K, N) :- ( X = H, N = K ; M is K + 1, '$positions'(T, X, M, N) ).
'$at'(K, [H|T], X) :- ( K == 0 -> X = H ; M is K - 1, '$at'(M, T, X) ).
last([H|T], X) :- ( T == [] -> X = H ; T = [], X = H ; last(T, X) ).
sum_list(L, Sum) :- '$fold'(L, +, 0, Sum).
sumlist(L, Sum) :- sum_list(L, Sum).
max_list([H|T], Max) :- '$fold'([H|T], max, H, Max).
min_list([H|T], Min) :- '$fold'([H|T], min, H, Min).
'$fold'([], _, A, A).
'$fold'([H|T], F, A, R) :- '$extend'(F, v(A,H), E), B is E, '$fold'(T, F, B, R).
max_member(X, L) :- sort(0, @>=, L, [X|_]).
min_member(X, L) :- msort(L, [X|_]).
numlist(Low, High, L) :- findall(N, between(Low, High, N), [H|T]), L = [H|T].
delete([], _, []).
delete([H|T], X, R) :- ( H \= X -> R = [H|S] ; R = S ), delete(T, X, S).
subtract([], _, []).
subtract([H|T], L, R) :- ( memberchk(H, L) -> R = S ; R = [H|S] ), subtract(T, L, S).
intersection([], _, []).
intersection([H|T], L, R) :- ( memberchk(H, L) -> R = [H|S] ; R = S ), intersection(T, L, S).
union(A, B, R) :- subtract(A, B, Only), append(Only, B, R).
subset([], _).
subset([H|T], L) :- memberchk(H, L), subset(T, L).
list_to_set(L, Set) :-
    same_length(L, Marks), '$number'(Marks, 0, _), pairs_keys_values(Ps, L, Marks),
    sort(1, @<, Ps, Unique), sort(2, @<, Unique, Ordered), pairs_keys(Ordered, Set).
permutation(L, P) :- ( is_list(P) -> same_length(P, L) ; same_length(L, P) ), '$permutation'(L, P).
'$permutation'([], []).
'$permutation'([A|As], [H|T]) :- select(H, [A|As], Rest), '$permutation'(Rest, T).
flatten(L, Flat) :- '$flatten'(L, F, []), Flat = F.
'$flatten'(X, F, R) :-
    ( X == [] -> F = R ; nonvar(X), X = [H|T] -> '$flatten'(H, F, M), '$flatten'(T, M, R) ; F = [X|R] ).

pairs_keys_values([], [], []).
pairs_keys_values([K-V|Ps], [K|Ks], [V|Vs]) :- pairs_keys_values(Ps, Ks, Vs).
pairs_keys(Ps, Ks) :- pairs_keys_values(Ps, Ks, _).
pairs_values(Ps, Vs) :- pairs_keys_values(Ps, _, Vs).
group_pairs_by_key([], []).
group_pairs_by_key([K-V|Ps], [K-[V|Vs]|Gs]) :- '$same_key'(Ps, K, Vs, Rest), group_pairs_by_key(Rest, Gs).
'$same_key'(Ps, K, Vs, Rest) :-
    ( Ps = [J-V|Qs], J == K -> Vs = [V|Ws], '$same_key'(Qs, K, Ws, Rest) ; Vs = [], Rest = Ps ).

list_to_ord_set(L, Set) :- sort(L, Set).
ord_union(A, B, Set) :- append(A, B, L), sort(L, Set).
ord_subtract([], _, []).
ord_subtract([H|T], B, R) :-
    (   B = [X|Xs], X @=< H -> ( X == H -> ord_subtract(T, Xs, R) ; ord_subtract([H|T], Xs, R) )
    ;   R = [H|S], ord_subtract(T, B, S)
    ).

% Lists and goals

maplist(_, []).
maplist(G, [A|As]) :- call(G, A), maplist(G, As).
maplist(_, [], []).
maplist(G, [A|As], [B|Bs]) :- call(G, A, B), maplist(G, As, Bs).
maplist(_, [], [], []).
maplist(G, [A|As], [B|Bs], [C|Cs]) :- call(G, A, B, C), maplist(G, As, Bs, Cs).
maplist(_, [], [], [], []).
maplist(G, [A|As], [B|Bs], [C|Cs], [D|Ds]) :- call(G, A, B, C, D), maplist(G, As, Bs, Cs, Ds).
foldl(_, [], V, V).
foldl(G, [A|As], V0, V) :- call(G, A, V0, V1), foldl(G, As, V1, V).
foldl(_, [], [], V, V).
foldl(G, [A|As], [B|Bs], V0, V) :- call(G, A, B, V0, V1), foldl(G, As, Bs, V1, V).
include(G, L, In) :- partition(G, L, In, _).
exclude(G, L, Out) :- partition(G, L, _, Out).
partition(_, [], [], []).
partition(G, [H|T], In, Out) :- ( call(G, H) -> In = [H|I], Out = O ; In = I, Out = [H|O] ), partition(G, T, I, O).

predsort(G, L, Sorted) :-
    length(L, N),
    (   N < 2 -> Sorted = L
    ;   Half is N // 2, length(A, Half), append(A, B, L), predsort(G, A, X), predsort(G, B, Y), '$merge'(X, Y, G, Sorted)
    ).
'$merge'([A|As], [B|Bs], G, R) :- !,
    once(call(G, Order, A, B)),
    (   Order == (<) -> R = [A|S], '$merge'(As, [B|Bs], G, S)
    ;   Order == (>) -> R = [B|S], '$merge'([A|As], Bs, G, S)
    ;   Order == (=) -> '$merge'([A|As], Bs, G, R)
    ).
'$merge'(A, B, _, R) :- append(A, B, R).
