% The morphs of lexical rules

% '$morph'(Parts, Characters): the parts of a morph's pattern spell the characters.
'$morph'([Part|Parts], Characters) :-
    (   atomic(Part), Part \== [] -> '$word_chars'(Part, Spelled) ; Spelled = Part ),
    (   Parts == [] -> Characters = Spelled
    ;   append(Spelled, Rest, Characters), '$morph'(Parts, Rest)
    ).

% '$spelled'(Characters, Word): the word that a lexical rule made.
'$spelled'(Characters, Word) :- atomic_list_concat(Characters, Word).

% '$morph_atoms'(Patterns, Joined): a morph's two patterns, with an atom for each list of characters.
'$morph_atoms'(From - To, NewFrom - NewTo) :- !, '$morph_atoms'(From, NewFrom), '$morph_atoms'(To, NewTo).
'$morph_atoms'((First, Rest), (NewFirst, NewRest)) :- !, '$morph_atoms'(First, NewFirst), '$morph_atoms'(Rest, NewRest).
'$morph_atoms'(Part, Atom) :- ( is_list(Part) -> '$spelled'(Part, Atom) ; Atom = Part ).

% Two of ALE's own predicates that the hooks of TRALE grammars call, to turn a morph's pattern into a word.
morph_pattern(Pattern, Characters) :- '$morph_parts'(Pattern, Parts, []), '$morph'(Parts, Characters).

'$morph_parts'(Pattern, Parts, Rest) :-
    (   nonvar(Pattern), Pattern = (First, Second)
    ->  '$morph_parts'(First, Parts, Middle), '$morph_parts'(Second, Middle, Rest)
    ;   Parts = [Pattern|Rest]
    ).

make_char_list([], []).
make_char_list([Code|Codes], [Character|Characters]) :- name(Character, [Code]), make_char_list(Codes, Characters).
