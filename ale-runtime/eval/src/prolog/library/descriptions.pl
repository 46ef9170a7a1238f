% Descriptions that are terms

add_to(D, FS) :- '$add_type'(bot, FS), '$add'(D, FS).
'$add'(D, FS) :-
    (   var(D) -> D = FS
    ;   D == [] -> '$add_type'(e_list, FS)
    ;   atomic(D), type(D) -> '$add_type'(D, FS)
    ;   ( atomic(D) ; compound(D) ) -> '$add_form'(D, FS)
    ;   D = FS
    ).
'$add_form'((A, B), FS) :- !, '$add'(A, FS), '$add'(B, FS).
'$add_form'((A ; B), FS) :- !, ( '$add'(A, FS) ; '$add'(B, FS) ).
'$add_form'(F:D, FS) :- !, '$along'([F], FS, V), '$add'(D, V).
'$add_form'([H|T], FS) :- !, '$add_form'((hd:H, tl:T), FS).
'$add_form'(a_(T), FS) :- !, '$unshared'(T, Plain), '$add_type'(a_(_), FS), get_type(FS, a_(Plain)).
'$add_form'(==(P, Q), FS) :- !, '$along'(P, FS, V), '$along'(Q, FS, V).
'$add_form'(=\=(D), FS) :- !, add_to(D, Other), '$inequate'(FS, Other).
'$add_form'('$shared'(Node, D, Guard), FS) :- !, Node = FS, '$add'(D, FS), '$add'(Guard, FS).
'$add_form'(@(Call), FS) :- !,
    '$macros'(Call, Macros),
    (   member(Macro, Macros), '$expands'(Macro, Call, Body) -> '$add'(Body, FS)
    ;   throw(error(existence_error(macro, Call), _))
    ).
'$add_form'(D, FS) :-
    '$functions'(D, Functions), D =.. [_|Args], '$add_each'(Args, Nodes),
    member(Label-Position, Functions), nth0(Position, All, FS, Nodes), Goal =.. [v|All], '$dispatch'(Label, Goal).
'$add_each'([], []).
'$add_each'([D|Ds], [Node|Nodes]) :- add_to(D, Node), '$add_each'(Ds, Nodes).
'$along'(Path, FS, V) :-
    (   Path == [] -> V = FS
    ;   '$unshared'(Path, [F|Rest]), atom(F), introduce(F, T) -> '$add_type'(T, FS), get_feat(F, FS, Next), '$along'(Rest, Next, V)
    ;   Path = [F|_] -> throw(error(existence_error(feature, F), _))
    ;   throw(error(type_error(list, Path), _))
    ).
% A parameter of a macro with `:=` is one node, but inside an atom or as a feature it is what was given for it.
'$expands'(macro(Call, Body), Call, Body).
'$expands'(sharing(Head, Body), Call, Body) :- Head =.. [_|Parameters], Call =.. [_|Args], '$share'(Parameters, Args).
'$share'([], []).
'$share'([P|Ps], [A|As]) :-
    ( var(P) -> P = '$shared'(_, A, bot) ; P = V-Guard -> V = '$shared'(_, A, Guard) ; P = A ), '$share'(Ps, As).
'$unshared'(T, Plain) :-
    (   \+ compound(T) -> Plain = T
    ;   T = '$shared'(_, Given, _) -> '$unshared'(Given, Plain)
    ;   T =.. [Name|Args], '$unshared_each'(Args, Plains), Plain =.. [Name|Plains]
    ).
'$unshared_each'([], []).
'$unshared_each'([T|Ts], [Plain|Plains]) :- '$unshared'(T, Plain), '$unshared_each'(Ts, Plains).

% What is left to do for the shell's `rec/3,4,5` once it has a parse.
'$parsed'(FS, D, Residue) :- add_to(D, FS), '$residue'(FS, Residue).

