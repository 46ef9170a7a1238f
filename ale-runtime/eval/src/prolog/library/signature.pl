% The signature. The type of an atom is `a_(Term)`.

type(T) :- '$types'(T, Types), member(T, Types).
sub_type(General, Specific) :-
    (   nonvar(General), nonvar(Specific), General = a_(G), Specific = a_(S) -> subsumes_term(G, S)
    ;   type(General), type(Specific), '$join'(General, Specific, Specific)
    ).
unify_type(A, B, Join) :- type(A), type(B), '$join'(A, B, Join).
feature(F) :- introduce(F, _).
introduce(F, T) :- '$features'(F, Pairs), member(F-Introducer, Pairs), '$join'(Introducer, Introducer, T).
approp(F, T, Restriction) :- feature(F), type(T), '$restriction'(F, T, Restriction).
