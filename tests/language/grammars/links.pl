% Rules whose daughters share nodes, by way of their goals, their mother and `cats>`.
bot sub [sign, kind, list, size].
size sub [small, large].
kind sub [thing, deed, note].
  thing sub [pet, toy] intro [size:size].
  deed sub [] intro [force:bot].
  note sub [] intro [text:(a_ _)].
list sub [e_list, ne_list].
  ne_list intro [hd:bot, tl:list].
sign sub [word, phrase] intro [kind:kind, needs:list].

mouse ---> word, kind:(pet, size:small), needs:[].
horse ---> word, kind:(pet, size:large), needs:[].
ball ---> word, kind:toy, needs:[].
hums ---> word, kind:(deed, force:small), needs:[kind:size:small].
roars ---> word, kind:(deed, force:large), needs:[kind:(pet, size:large)].
gives ---> word, kind:deed, needs:[kind:pet, kind:toy, kind:(deed, force:large)].
says ---> word, kind:deed, needs:[kind:text:(a_ f(_, 1))].
hello ---> word, kind:text:(a_ f(2, _)), needs:[].
anything ---> word, needs:[].
empty (word, kind:(toy, size:small), needs:[]).

% Only the mother's description keeps `append` from having endless solutions for unknown daughters.
subject rule (phrase, kind:Kind, needs:(Rest, [])) ===>
  cat> (Subject, needs:[]), cat> (kind:Kind, needs:Needs), goal> append(Rest, [Subject], Needs).
objects rule (phrase, kind:Kind, needs:[Subject]) ===>
  cat> (word, kind:Kind, needs:[Subject|(Objects, ne_list)]), cats> Objects.
% The first clause would hide the second from an analysis that heeded its cut.
twins rule (phrase, kind:note, needs:[phrase, phrase]) ===>
  cat> (word, kind:Left), cat> (word, kind:(Right, (deed ; note ; pet))), goal> alike(Left, Right).
echo rule (phrase, kind:Kind, needs:[phrase, word]) ===> cat> (word, kind:Kind), cat> (word, kind:(Kind, (deed ; note ; pet))).

append([], List, List) if true.
append([First|Rest], List, [First|Joined]) if append(Rest, List, Joined).

alike(size:Size, size:Size) if !.
alike(deed, note) if true.
