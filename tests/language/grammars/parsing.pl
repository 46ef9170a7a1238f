% The lexicon, lexical rules, empty categories and rules.
bot sub [list, cat, num].
list sub [e_list, ne_list].
  ne_list intro [hd:cat, tl:list].
num sub [sg, pl].
cat sub [noun, verb, clause, gap, gaps, framed, twin, ring, noisy, other].
  noun intro [num:num].
  verb intro [needs:list].
  gap intro [fill:num].
  gaps intro [left:gap, right:gap].
  framed intro [before:gap, after:gap].
  twin intro [one:bot, two:bot].
  ring intro [next:bot].
  other intro [but:num].
ext([sg, pl]).

:- lex_rule_depth(2).

owl ---> noun, num:sg.
thrush ---> noun, num:sg.
goose ---> noun, num:sg.
fish ---> noun ; noun, num:pl.
hoot ---> verb, needs:[].
show ---> verb, needs:[noun, (noun, num:pl)].
round ---> Self, next:Self.
unlike ---> but:(=\= sg).
frame ---> framed.
shout ---> noisy.

plural lex_rule num:Num **> (noun, num:pl)
  if Num =@ sg
  morphs goose becomes geese,
         (X, [s, H]) becomes (X, [s, H], es) when hushes(H),
         X becomes (X, s).
repeated lex_rule needs:[] **> needs:[]
  morphs X becomes (re, X).
hushes(h).

empty gap.

clause rule clause ===> cat> (verb, needs:Needs), cats> Needs.
both_gaps rule (left:L, right:R) ===> cat> (gap, L), cat> (gap, R).
framing rule (one:B, two:A) ===> cat> (gap, B, fill:sg), cat> framed, cat> (gap, A), cat> (gap, fill:pl).
twins rule (one:A, two:B) ===> cat> (noun, num:A), cat> (noun, num:B).
rings rule (one:A, two:B) ===> cat> (ring, A), cat> (ring, B).
contrast rule (noun, num:Num) ===> cat> but:Num, cat> (noun, num:Num).
heard rule clause ===> cat> noisy, goal> prolog(write(heard)), cat> (verb, needs:[]).
