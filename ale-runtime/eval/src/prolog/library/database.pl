% Asserted clauses

'$call_asserted'(G) :- '$level'(Cut), '$clause'(call, G, Body, _), ( Body == true -> true ; '$run'(Body, Cut) ).
'$clause'(Purpose, H, B, Place) :- '$first_clause'(Purpose, H, Started, First), '$clauses'(H, B, Started, First, Place).
'$clauses'(H, B, Started, This, Place) :-
    '$next_clause'(H, Started, This, Next),
    (   Next == [] -> '$match_clause'(H, B, This), Place = This
    ;   '$match_clause'(H, B, This), Place = This
    ;   '$clauses'(H, B, Started, Next, Place)
    ).
clause(H, B) :-
    ( number(B) -> throw(error(type_error(callable, B), _)) ; '$clause'(access, H, B, _) ).
retract(C) :- '$head_and_body'(C, H, B), '$clause'(modify, H, B, Place), '$erase'(H, Place).
retractall(H) :- '$writable'(H), ( '$clause'(modify, H, _, Place), '$erase'(H, Place), fail ; true ).
abolish(P) :- ( P = N/A -> abolish(N, A) ; throw(error(type_error(predicate_indicator, P), _)) ).
abolish(N, A) :-
    ( var(N) ; atom(N) ; throw(error(type_error(atom, N), _)) ), !, functor(H, N, A), retractall(H).
current_predicate(P) :-
    (   P = N/A, ( var(N) ; atom(N) ), ( var(A) ; integer(A) ) -> '$predicates'(N, Ps), member(P, Ps)
    ;   throw(error(type_error(predicate_indicator, P), _))
    ).
current_predicate(N, H) :-
    ( var(H) -> current_predicate(N/A), functor(H, N, A) ; functor(H, N, A), current_predicate(N/A) ).

% Global values

nb_setval(K, V) :- atom_length(K, _), '$store'(K, global, V).
nb_getval(K, V) :-
    atom_length(K, _), ( '$stored'(K, global, W) -> V = W ; throw(error(existence_error(variable, K), _)) ).
gensym(Base, Atom) :-
    atom_length(Base, _), ( '$stored'(Base, gensym, M) -> N is M + 1 ; N = 1 ),
    '$store'(Base, gensym, N), atomic_list_concat([Base,N], Atom).
bb_put(Key, V) :- '$board_key'(Key, K), '$store'(K, board, V).
bb_get(Key, V) :- '$board_key'(Key, K), '$stored'(K, board, V).
bb_delete(Key, V) :- '$board_key'(Key, K), '$record'(K, board, V, Record), retract(Record).
bb_update(Key, Old, New) :- bb_get(Key, Old), bb_put(Key, New).
'$board_key'(Key, K) :- ( nonvar(Key), Key = _:Plain -> K = Plain ; K = Key ), atom_length(K, _).
'$store'(K, Table, V) :- '$record'(K, Table, _, Old), retractall(Old), '$record'(K, Table, V, New), assertz(New).
'$stored'(K, Table, V) :- '$record'(K, Table, V, Record), clause(Record, _).

% Flags

current_prolog_flag(Flag, Value) :-
    ( var(Flag) ; atom(Flag) ; throw(error(type_error(atom, Flag), _)) ), !,
    '$flag'(Flag, Default, _), ( '$stored'(Flag, flag, Set) -> Value = Set ; Value = Default ).
set_prolog_flag(Flag, Value) :-
    (   ( var(Flag) ; var(Value) ) -> throw(error(instantiation_error, _))
    ;   \+ atom(Flag) -> throw(error(type_error(atom, Flag), _))
    ;   '$flag'(Flag, _, Values) -> '$set_flag'(Flag, Value, Values)
    ;   throw(error(domain_error(prolog_flag, Flag), _))
    ).
'$set_flag'(Flag, Value, Values) :-
    (   Values == fixed -> throw(error(permission_error(modify, flag, Flag), _))
    ;   ( Values == any ; memberchk(Value, Values) ) -> '$store'(Flag, flag, Value)
    ;   throw(error(domain_error(flag_value, Flag+Value), _))
    ).
prolog_flag(Flag, Value) :- current_prolog_flag(Flag, Value).
prolog_flag(Flag, Old, New) :-
    (   Old == New -> current_prolog_flag(Flag, Old)
    ;   nonvar(Flag), current_prolog_flag(Flag, Value) -> Old = Value, set_prolog_flag(Flag, New)
    ;   set_prolog_flag(Flag, New)
    ).

% '$flag'(Flag, Default, Values). Those that take any value are about a host's messages, files and memory, and have no effect.
'$flag'(bounded, true, fixed).
'$flag'(max_integer, N, fixed) :- N is max_integer.
'$flag'(min_integer, N, fixed) :- N is min_integer.
'$flag'(integer_rounding_function, toward_zero, fixed).
'$flag'(max_arity, 1022, fixed).
'$flag'(char_conversion, off, [on,off]).
'$flag'(debug, off, [on,off]).
'$flag'(unknown, error, [error,fail,warning]).
'$flag'(double_quotes, codes, [codes,chars,atom]).
'$flag'(Flag, off, any) :-
    member(Flag, [discontiguous_warnings,redefine_warnings,single_var_warnings,debugging,source_info,gc_trace]).
'$flag'(Flag, off, any) :- member(Flag, [legacy_char_classification,informational,profiling,fileerrors,verbose]).
'$flag'(Flag, 0, any) :- member(Flag, [agc_margin,gc_margin]).
'$flag'(gc, on, any).
'$flag'(syntax_errors, dec10, any).
'$flag'(compiling, compactcode, any).
'$flag'(toplevel_print_options, [], any).
'$flag'(debugger_print_options, [], any).
