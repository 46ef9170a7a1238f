% Definite clauses, their control, and Prolog hooks.
bot sub [list, fruit, box].
list sub [e_list, ne_list].
  ne_list intro [hd:bot, tl:list].
fruit sub [citrus, fig].
  citrus sub [lime, lemon].
box intro [in:bot].

within(X, [X|_]) if true.
within(X, [_|Xs]) if within(X, Xs).
first(X, Xs) if within(X, Xs), !.
outside(X, Xs) if \+ within(X, Xs).
sort_of(X, Y) if (eq(X, citrus) -> eq(Y, [X]) ; eq(Y, [])).
some(X) if (eq(X, lime) ; eq(X, fig)).
committed((lime ; lemon)) if !.
committed(fig) if true.
local_cut(X) if ((some(X), !) -> true ; true).
local_cut(lemon) if true.
eq(X, X) if true.

total([], (a_ 0)) if true.
total([(a_ N)|Ns], (a_ Sum)) if total(Ns, (a_ Rest)), prolog(Sum is N + Rest).
ripe((a_ All)) if prolog(findall(F-D, (ripens(F, D), D < 5), All)).
safely((a_ E), (a_ V)) if prolog(catch(V is E, error(Why, _), V = Why)).
stored(X, Y) if prolog((assertz(shelf(X)), retract(shelf(Y)))).
ticket((a_ N)) if prolog((retract(issued(M)), N is M + 1, assertz(issued(N)))).

:- dynamic issued/1.
issued(0).
ripens(fig, 2).
ripens(lime, 9).
ripens(lemon, 4).

figs((a_ 0), []) if !.
figs((a_ N), [fig|Figs]) if prolog(M is N - 1), figs((a_ M), Figs).
size([], (a_ 0)) if true.
size([_|Xs], (a_ N)) if size(Xs, (a_ M)), prolog(N is M + 1).
deep(N) if figs(N, Figs), size(Figs, N).
matched(N, Figs) if figs(N, Figs), figs(N, Others), eq(Figs, Others).
spin((a_ 0), _) if !.
spin((a_ N), Kept) if figs((a_ 5), _), prolog(M is N - 1), spin((a_ M), Kept).
kept(N, Box) if eq(Box, in:Figs), figs((a_ 2), Figs), spin(N, Box).

kinds((a_ Fruit), (a_ Kinds)) if prolog(findall(Kind, (sub_type(Fruit, Kind), unify_type(Kind, fruit, Kind)), Kinds)).
