% A TRALE grammar in which words agree in case and number, and a principle gives the subject its case.
:- ale_flag(subtypecover, _, off).

bot sub [sign, head, case, number, voice, list].
  sign sub [word, phrase] intro [head:head, needs:list].
  head sub [nominal, verb].
    nominal sub [article, noun] intro [case:case, num:number].
    verb intro [voice:voice].
  case sub [nom, acc].
  number sub [sg, pl].
  voice sub [active, passive].
  list sub [e_list, ne_list].
    ne_list intro [hd:head, tl:list].

article(Case, Num) := (word, head:(article, case:Case, num:Num), needs:[]).
noun(Case, Num) := (word, head:(noun, case:Case, num:Num), needs:[(article, case:Case, num:Num)]).

lo ---> @article(nom, sg).
lom ---> @article(acc, sg).
lis ---> @article(acc, pl).
lup ---> @noun(nom, sg).
lupem ---> @noun(acc, sg).
lupi ---> @noun(case, pl).
dormit ---> word, head:voice:active, needs:[(noun, num:sg)].
videt ---> word, head:voice:active, needs:[(noun, case:acc), (noun, num:sg)].
videtur ---> word, head:voice:passive, needs:[(noun, num:sg)].

(head:verb, needs:[noun]) *> needs:[case:nom].

combine rule (phrase, head:Head, needs:Rest) ===>
  cat> (head:Wanted, needs:[]),
  cat> (head:Head, needs:[Wanted|Rest]).

root_symbol((head:verb, needs:[])).
