% AVL trees: `empty` or `node(Key, Value, Height, Left, Right)`

empty_avl(empty).
is_avl(T) :- '$is_balanced'(T), avl_domain(T, Keys), is_ordset(Keys).
'$is_balanced'(T) :-
    (   T == empty -> true
    ;   nonvar(T), T = node(_,_,H,L,R), '$is_balanced'(L), '$is_balanced'(R),
        avl_height(L, A), avl_height(R, B), abs(A - B) =< 1, H is max(A, B) + 1
    ).
avl_height(T, H) :- ( T == empty -> H = 0 ; '$node'(T, _, _, _, _), arg(3, T, H) ).
avl_size(T, N) :- avl_to_list(T, Pairs), length(Pairs, N).

% The parts of a tree that is not empty. What is no tree is an error.
'$node'(T, K, V, L, R) :-
    (   var(T) -> throw(error(instantiation_error, _))
    ;   T = node(Key,Value,_,Left,Right) -> K = Key, V = Value, L = Left, R = Right
    ;   T \== empty, throw(error(type_error(avl, T), _))
    ).

avl_to_list(T, Pairs) :- '$in_order'(T, Pairs, []).
'$in_order'(T, Pairs, Rest) :-
    ( '$node'(T, K, V, L, R) -> '$in_order'(L, Pairs, [K-V|Later]), '$in_order'(R, Later, Rest) ; Pairs = Rest ).
avl_domain(T, Keys) :- avl_to_list(T, Pairs), pairs_keys(Pairs, Keys).
avl_range(T, Set) :- assoc_to_values(T, Values), sort(Values, Set).
list_to_avl(Pairs, T) :- '$store_all'(Pairs, empty, T).
ord_list_to_avl(Pairs, T) :- list_to_avl(Pairs, T).
'$store_all'([], T, T).
'$store_all'([K-V|Pairs], T0, T) :- avl_store(K, T0, V, T1), '$store_all'(Pairs, T1, T).

avl_fetch(K, T) :- avl_fetch(K, T, _).
avl_fetch(K, T, V) :-
    '$node'(T, Key, Value, L, R), ( K == Key -> V = Value ; K @< Key -> avl_fetch(K, L, V) ; avl_fetch(K, R, V) ).
avl_member(K, T) :- avl_member(K, T, _).
avl_member(K, T, V) :- '$node'(T, Key, Value, L, R), ( avl_member(K, L, V) ; K = Key, V = Value ; avl_member(K, R, V) ).
avl_min(T, K) :- avl_min(T, K, _).
avl_min(T, K, V) :- '$node'(T, Key, Value, L, _), ( L == empty -> K = Key, V = Value ; avl_min(L, K, V) ).
avl_max(T, K) :- avl_max(T, K, _).
avl_max(T, K, V) :- '$node'(T, Key, Value, _, R), ( R == empty -> K = Key, V = Value ; avl_max(R, K, V) ).
avl_next(K, T, Next) :- avl_next(K, T, Next, _).
avl_next(K, T, Next, V) :-
    '$node'(T, Key, Value, L, R),
    ( Key @=< K -> avl_next(K, R, Next, V) ; avl_next(K, L, J, W) -> Next = J, V = W ; Next = Key, V = Value ).
avl_prev(K, T, Previous) :- avl_prev(K, T, Previous, _).
avl_prev(K, T, Previous, V) :-
    '$node'(T, Key, Value, L, R),
    ( Key @>= K -> avl_prev(K, L, Previous, V) ; avl_prev(K, R, J, W) -> Previous = J, V = W ; Previous = Key, V = Value ).

avl_store(K, T0, V, T) :-
    (   '$node'(T0, Key, Value, L, R)
    ->  (   K == Key -> '$joined'(K, V, L, R, T)
        ;   K @< Key -> avl_store(K, L, V, New), '$balanced'(Key, Value, New, R, T)
        ;   avl_store(K, R, V, New), '$balanced'(Key, Value, L, New, T)
        )
    ;   T = node(K,V,1,empty,empty)
    ).
avl_change(K, T0, Old, T, New) :- avl_fetch(K, T0, Old), avl_store(K, T0, New, T).
avl_incr(K, T0, Step, T) :- ( avl_fetch(K, T0, Old) -> New is Old + Step ; New = Step ), avl_store(K, T0, New, T).
avl_delete(K, T0, V, T) :-
    '$node'(T0, Key, Value, L, R),
    (   K == Key -> V = Value, ( avl_del_min(R, J, W, New) -> '$balanced'(J, W, L, New, T) ; T = L )
    ;   K @< Key -> avl_delete(K, L, V, New), '$balanced'(Key, Value, New, R, T)
    ;   avl_delete(K, R, V, New), '$balanced'(Key, Value, L, New, T)
    ).
avl_del_min(T0, K, V, T) :-
    '$node'(T0, Key, Value, L, R),
    ( L == empty -> K = Key, V = Value, T = R ; avl_del_min(L, K, V, New), '$balanced'(Key, Value, New, R, T) ).
avl_del_max(T0, K, V, T) :- avl_max(T0, Key), avl_delete(Key, T0, V, T), K = Key.

% A node with two subtrees whose heights differ by at most one.
'$joined'(K, V, L, R, node(K,V,H,L,R)) :- avl_height(L, A), avl_height(R, B), H is max(A, B) + 1.
% The same where they may differ by two.
'$balanced'(K, V, L, R, T) :-
    avl_height(L, A), avl_height(R, B),
    (   A > B + 1
    ->  '$node'(L, LK, LV, Outer, Inner),
        (   '$is_higher'(Inner, Outer)
        ->  '$node'(Inner, IK, IV, X, Y), '$joined'(LK, LV, Outer, X, P), '$joined'(K, V, Y, R, Q), '$joined'(IK, IV, P, Q, T)
        ;   '$joined'(K, V, Inner, R, Q), '$joined'(LK, LV, Outer, Q, T)
        )
    ;   B > A + 1
    ->  '$node'(R, RK, RV, Inner, Outer),
        (   '$is_higher'(Inner, Outer)
        ->  '$node'(Inner, IK, IV, X, Y), '$joined'(K, V, L, X, P), '$joined'(RK, RV, Y, Outer, Q), '$joined'(IK, IV, P, Q, T)
        ;   '$joined'(K, V, L, Inner, P), '$joined'(RK, RV, P, Outer, T)
        )
    ;   '$joined'(K, V, L, R, T)
    ).
'$is_higher'(S, T) :- avl_height(S, A), avl_height(T, B), A > B.

avl_map(G, T) :- assoc_to_values(T, Values), maplist(G, Values).
avl_map(G, T0, T) :-
    (   '$node'(T0, K, V, L, R)
    ->  avl_height(T0, H), T = node(K,W,H,X,Y), avl_map(G, L, X), call(G, V, W), avl_map(G, R, Y)
    ;   T = empty
    ).

% The same trees under their older names

empty_assoc(empty).
is_assoc(T) :- is_avl(T).
assoc_to_list(T, Pairs) :- avl_to_list(T, Pairs).
assoc_to_keys(T, Keys) :- avl_domain(T, Keys).
assoc_to_values(T, Values) :- avl_to_list(T, Pairs), pairs_values(Pairs, Values).
list_to_assoc(Pairs, T) :- list_to_avl(Pairs, T).
ord_list_to_assoc(Pairs, T) :- list_to_avl(Pairs, T).
get_assoc(K, T, V) :- avl_fetch(K, T, V).
get_assoc(K, T0, Old, T, New) :- avl_change(K, T0, Old, T, New).
gen_assoc(K, T, V) :- avl_member(K, T, V).
get_next_assoc(K, T, Next, V) :- avl_next(K, T, Next, V).
get_prev_assoc(K, T, Previous, V) :- avl_prev(K, T, Previous, V).
min_assoc(T, K, V) :- avl_min(T, K, V).
max_assoc(T, K, V) :- avl_max(T, K, V).
put_assoc(K, T0, V, T) :- avl_store(K, T0, V, T).
del_assoc(K, T0, V, T) :- avl_delete(K, T0, V, T).
del_min_assoc(T0, K, V, T) :- avl_del_min(T0, K, V, T).
del_max_assoc(T0, K, V, T) :- avl_del_max(T0, K, V, T).
map_assoc(G, T) :- avl_map(G, T).
map_assoc(G, T0, T) :- avl_map(G, T0, T).
