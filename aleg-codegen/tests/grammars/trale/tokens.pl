% `token>` matches a word that has no entry.

:- ale_flag(subtest, _, off).
bot sub [sign, act, list].
list sub [e_list, ne_list].  ne_list intro [hd:bot, tl:list].
act sub [hoot, hunt, greet].
sign sub [bare, marked, pair] intro [act:act].

semantics meaning.
meaning(act:Act, Act) if true.

hoot ---> bare, act:hoot.
hunt ---> bare, act:hunt.

infinitive rule (marked, act:Act) ===> token> to, sem_head> (bare, act:Act).
greeting rule (marked, act:greet) ===> token> good, token> night.
anything rule (pair, act:Act) ===> cat> (marked, act:(Act, hunt)), token> and, cat> _.
listed rule (pair, act:Act) ===> cat> (marked, act:(Act, greet)), cats> [_], token> too.

t(1, "to hoot", marked, 1, '').
t(2, "hoot to", bot, 0, '').
t(3, "good night", marked, 1, '').
t(4, "to hunt and hoot", pair, 1, '').
t(5, "to hunt and to", bot, 0, 'a token is no other daughter').
t(6, "good night hoot too", pair, 1, '').
t(7, "good night to too", bot, 0, 'nor one of a list').
t(8, "to", bot, 0, 'nor a parse').
