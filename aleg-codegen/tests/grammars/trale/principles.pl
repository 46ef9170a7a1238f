% `*>`: on a type, with a complex antecedent, with a goal, and with `V^`.

phrase *> (dtrs:[num:Num, _], num:Num).
phrase *> dtrs:[word, word].
% Waits until the second daughter is known to be a verb.
(phrase, dtrs:[_, cat:verb]) *> (cat:verb, dtrs:[num:Num, num:Num]).
% A gerund is both, and gets the consequent once.
(word, cat:(nominal ; verbal)) *> (num:sg ; num:pl).
Cat^(dtrs:[cat:(Cat, det), _]) *> dtrs:[_, cat:Other] goal follows(Cat, Other).

follows(det, noun) if true.

pair rule (phrase, dtrs:[A, B]) ===> cat> A, cat> B.

owl ---> word, cat:noun, num:sg.
owls ---> word, cat:noun, num:pl.
hoots ---> word, cat:verb, num:sg.
hooting ---> word, cat:gerund.
the ---> word, cat:det.
thing ---> word.

t(1, "owl hoots", cat:verb, 1, '').
t(2, "owls hoots", _, 0, 'the antecedent holds').
t(3, "owls owl", _, 1, 'the antecedent cannot hold').
t(4, "owl hoots", cat:noun, 0, '').
t(5, "hooting", _, 2, '').
t(6, "the owl", _, 1, '').
t(7, "the hoots", _, 0, 'the goal fails').
t(8, "owl thing", _, 1, 'undecided, so no case is split off').
t(9, "owl thing", (cat:noun, dtrs:[_, cat:verb]), 0, 'the edge carries the waiting principle').
t(10, "owl owl hoots", _, 0, 'both principles on phrase apply').
