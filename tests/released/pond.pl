bot sub [sign, number, list, pair].
sign sub [s, np, vp] intro [num:number, sem:bot].
vp intro [subj:bot].
number sub [sg, pl].
list sub [e_list, ne_list].
ne_list intro [hd:bot, tl:list].
pair intro [left:bot, right:bot].
ext([sg]).

frog ---> np, num:sg, sem:(a_ frog).
frogs ---> np, num:pl, sem:(a_ frogs).
croaks ---> vp, num:sg, subj:(a_ Who), sem:(a_ croak(Who)).
croak ---> vp, num:pl, subj:(a_ Who), sem:(a_ croak(Who)).

clause rule (s, num:Num, sem:Sem) ===> cat> (np, num:Num, sem:Who), sem_head> (vp, num:Num, subj:Who, sem:Sem).

semantics meaning.
meaning(sem:Sem, Sem) if true.

either(sg) if true.
either(pl) if true.
greet if prolog(write(hello)).
complain if prolog(throw(cold(4))).
spin if spin.

t(1, "frog croaks", 1).
