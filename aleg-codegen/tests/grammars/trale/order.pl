% A principle whose goal needs the daughters: it would never end, or cut too soon, if it ran before them.

phrase *> (dtrs:[needs:Front, needs:Back], needs:All) goal join(Front, Back, All).
phrase *> (dtrs:[num:First, _], num:Num) goal opposite(First, Num).

join([], All, All) if true.
join([First|Front], Back, [First|All]) if join(Front, Back, All).

opposite(sg, pl) if !.
opposite(pl, sg) if true.

pair rule (phrase, dtrs:[A, B]) ===> cat> (A, word), cat> (B, word).

one ---> word, num:sg, needs:[noun].
many ---> word, num:pl, needs:[verb].

t(1, "one many", (num:pl, needs:[noun, verb]), 1, '').
t(2, "many one", (num:sg, needs:[verb, noun]), 1, '').
t(3, "many one", num:pl, 0, '').
