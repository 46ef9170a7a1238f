
% '$morph'(Parts, Characters): the parts of a morph's pattern spell the characters.
'$morph'([Part|Parts], Characters) :-
    (   atomic(Part), Part \== [] -> '$word_chars'(Part, Spelled) ; Spelled = Part ),
    (   Parts == [] -> Characters = Spelled
    ;   append(Spelled, Rest, Characters), '$morph'(Parts, Rest)
    ).
