% Sets as sorted lists

list_to_ord_set(L, Set) :- sort(L, Set).
ord_union(A, B, Set) :- append(A, B, L), sort(L, Set).
ord_subtract([], _, []).
ord_subtract([H|T], B, R) :-
    (   B = [X|Xs], X @=< H -> ( X == H -> ord_subtract(T, Xs, R) ; ord_subtract([H|T], Xs, R) )
    ;   R = [H|S], ord_subtract(T, B, S)
    ).

is_ordset(L) :- is_list(L), sort(L, Set), L == Set.
ord_empty([]).
ord_union(Sets, Set) :- append(Sets, L), sort(L, Set).
ord_union(A, B, Set, New) :- ord_union(A, B, Set), ord_subtract(B, A, New).
ord_add_element(A, X, Set) :- sort([X|A], Set).
ord_insert(A, X, Set) :- sort([X|A], Set).
ord_del_element(A, X, Set) :- ord_subtract(A, [X], Set).
ord_member(X, [H|T]) :- ( X == H -> true ; X @> H, ord_member(X, T) ).
ord_memberchk(X, Set) :- ord_member(X, Set).
ord_nonmember(X, Set) :- \+ ord_member(X, Set).
ord_subset(A, B) :- ord_subtract(A, B, []).
ord_seteq(A, B) :- A == B.
ord_disjoint(A, B) :- ord_intersection(A, B, []).
ord_intersect(A, B) :- \+ ord_disjoint(A, B).
ord_intersect(A, B, Set) :- ord_intersection(A, B, Set).
ord_intersection([], []).
ord_intersection([A|Sets], Set) :-
    ( Sets = [B|Rest] -> ord_intersection(A, B, C), ord_intersection([C|Rest], Set) ; Set = A ).
ord_intersection(A, B, Set) :- ord_subtract(A, B, Only), ord_subtract(A, Only, Set).
ord_intersection(A, B, Set, OnlyInB) :- ord_intersection(A, B, Set), ord_subtract(B, A, OnlyInB).
ord_symdiff(A, B, Set) :- ord_subtract(A, B, X), ord_subtract(B, A, Y), ord_union(X, Y, Set).
ord_setproduct([], _, []).
ord_setproduct([H|T], B, Pairs) :- '$pair_with'(B, H, Pairs, Rest), ord_setproduct(T, B, Rest).
'$pair_with'([], _, Rest, Rest).
'$pair_with'([V|Vs], K, [K-V|Pairs], Rest) :- '$pair_with'(Vs, K, Pairs, Rest).
