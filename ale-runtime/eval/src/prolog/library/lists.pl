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
intersect(A, B) :- member(X, A), memberchk(X, B), !.
disjoint(A, B) :- \+ intersect(A, B).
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

% More of SICStus's lists. Where its versions 3 and 4 differ, these follow 3, which ALE was written for.

nonmember(X, L) :- \+ memberchk(X, L).
non_member(X, L) :- \+ memberchk(X, L).
no_doubles(L) :- sort(L, Set), same_length(L, Set).
is_set(L) :- is_list(L), no_doubles(L).
remove_duplicates(L, Set) :- list_to_set(L, Set).
remove_dups(L, Set) :- sort(L, Set).
nextto(X, Y, L) :- append(_, [X,Y|_], L).
prefix(Prefix, L) :- append(Prefix, _, L).
suffix(Suffix, L) :- append(_, Suffix, L).
sublist(L, L).
sublist(Sub, [H|T]) :- '$shorter_sublist'(T, H, Sub).
'$shorter_sublist'(T, _, Sub) :- sublist(Sub, T).
'$shorter_sublist'([Next|T], H, [H|Sub]) :- '$shorter_sublist'(T, Next, Sub).
substitute(_, [], _, []).
substitute(X, [H|T], Y, [New|R]) :- ( H == X -> New = Y ; New = H ), substitute(X, T, Y, R).
select(X, [X|T], Y, [Y|T]).
select(X, [H|T], Y, [H|R]) :- select(X, T, Y, R).
selectchk(X, L, Y, Changed) :- select(X, L, Y, R), !, Changed = R.
nth0(N, L, X, Rest) :- '$nth'(N, 0, L, X, Rest).
nth1(N, L, X, Rest) :- '$nth'(N, 1, L, X, Rest).
nth(N, L, X, Rest) :- '$nth'(N, 1, L, X, Rest).
'$nth'(N, Base, L, X, Rest) :-
    ( var(N) -> true ; '$integer'(N), K is N - Base, K >= 0, length(Front, K) ),
    '$split'(Front, X, L, Rest), length(Front, K), N is K + Base.
'$split'([], X, [X|T], T).
'$split'([H|Front], X, [H|T], [H|R]) :- '$split'(Front, X, T, R).
same_length(A, B, N) :- ( var(N) -> same_length(A, B), length(A, N) ; length(A, N), length(B, N) ).
proper_length(L, N) :- is_list(L), length(L, N).
rev(L, R) :- reverse(L, R).
keys_and_values(Ps, Ks, Vs) :- pairs_keys_values(Ps, Ks, Vs).
transpose([], []).
transpose([Row|Rows], Columns) :- '$columns'(Row, [Row|Rows], Columns).
'$columns'([], Rows, []) :- \+ memberchk([_|_], Rows).
'$columns'([_|T], Rows, [Column|Columns]) :- '$firsts'(Rows, Column, Rests), '$columns'(T, Rests, Columns).
'$firsts'([], [], []).
'$firsts'([[H|T]|Rows], [H|Hs], [T|Ts]) :- '$firsts'(Rows, Hs, Ts).
clumped([], []).
clumped([H|T], [H-N|Counts]) :- '$clump'(T, H, 1, N, Rest), clumped(Rest, Counts).
'$clump'(L, X, K, N, Rest) :- ( L = [H|T], H == X -> M is K + 1, '$clump'(T, X, M, N, Rest) ; N = K, Rest = L ).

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
scanlist(G, L, V0, V) :- foldl(G, L, V0, V).
convlist(_, [], []).
convlist(G, [H|T], R) :- ( call(G, H, New) -> R = [New|S] ; R = S ), convlist(G, T, S).
some(G, L) :- member(X, L), call(G, X).
somechk(G, L) :- some(G, L), !.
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
