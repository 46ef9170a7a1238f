% Suspended goals

when(C, G) :- '$condition'(C), ( '$awaited'(C, Nodes) -> '$suspend'(Nodes, when(C, G)) ; call(G) ).
freeze(X, G) :- ( var(X) -> '$suspend'([X], freeze(X, G)) ; call(G) ).
dif(A, B) :- ( '$undecided'(A, B, Nodes) -> '$suspend'(Nodes, dif(A, B)) ; A \== B ).
when_type(T, FS, G) :-
    get_type(FS, Own),
    ( sub_type(T, Own) -> call(G) ; \+ unify_type(T, Own, _) -> true ; '$suspend'([FS], when_type(T, FS, G)) ).
'$condition'(C) :-
    (   var(C) -> throw(error(instantiation_error, _))
    ;   ( C = (A, B) ; C = (A ; B) ) -> '$condition'(A), '$condition'(B)
    ;   ( C = nonvar(_) ; C = ground(_) ; C = ?=(_, _) ) -> true
    ;   throw(error(domain_error(when_condition, C), _))
    ).
% Fails if the condition holds. Otherwise it cannot hold before one of these has changed.
'$awaited'(nonvar(X), [X]) :- var(X).
'$awaited'(ground(T), [V]) :- term_variables(T, [V|_]).
'$awaited'(?=(A, B), Nodes) :- '$undecided'(A, B, Nodes).
'$awaited'((A, B), Nodes) :- ( '$awaited'(A, Nodes) -> true ; '$awaited'(B, Nodes) ).
'$awaited'((A ; B), Nodes) :- '$awaited'(A, First), '$awaited'(B, Second), append(First, Second, Nodes).
call_residue(G, Residue) :- call(G), '$residue'(G, Goals), '$with_variables'(Goals, Residue).
'$with_variables'([], []).
'$with_variables'([G|Gs], [Vs-G|Rest]) :- term_variables(G, Vs), '$with_variables'(Gs, Rest).

