bot sub [list, sign, number, meaning].
list sub [e_list, ne_list].
ne_list intro [hd:bot, tl:list].
sign sub [s, np, vp, mark] intro [num:number, sem:meaning].
number sub [sg, pl].
meaning sub [dog, cat, run].

dog ---> np, num:sg, sem:dog.
run ---> vp, num:pl, sem:run.
it ---> np.
it ---> np, num:sg.
empty (mark, sem:run).

suffix lex_rule (np, num:sg, sem:(M, (dog ; cat))) **> (np, num:pl, sem:M) morphs X becomes (X, s).

clause rule (s, num:N, sem:M) ===>
  cat> (np, num:Subject, sem:M),
  cat> (vp, num:N),
  goal> agree(Subject, N).

agree(X, X) if true.
either(sg) if true.
either(pl) if true.
loop if loop.
pair(X) macro [X, X].
semantics meaning_of.
meaning_of(sem:M, M) if true.
