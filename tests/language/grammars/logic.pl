% Descriptions and type constraints, in a world of parcels.
bot sub [list, size, wrap, parcel, twin, stamp, loop, tag, rack].
list sub [e_list, ne_list].
  ne_list intro [hd:bot, tl:list].
size sub [light, flat, huge].
  light sub [tiny, slim].
  flat sub [slim, broad].
wrap sub [paper, foil].
parcel sub [fragile, urgent] intro [size:size].
  fragile sub [rush] intro [wrap:wrap, size:light].
  urgent sub [rush] intro [by:(a_ _), size:flat].
twin intro [one:bot, two:bot].
stamp intro [face:bot, ink:bot].
loop intro [again:bot].
tag intro [code:(a_ id(_))].
rack sub [tall_rack] intro [low:size, top:size].
ext([paper, foil, stamp, loop]).

rush cons (wrap:(paper ; foil)).
rack cons (low:(tiny ; huge)).
tall_rack cons (low:Low, top:Top) goal lighter(Top, Low).

lighter(slim, huge) if true.
lighter(tiny, huge) if true.

pair(A, B) macro (one:A, two:B).
double(A) macro @pair(A, A).
coded(N) macro code:(a_ id(N)).
opposite(paper) macro foil.
opposite(foil) macro paper.

join([], Ys) +++> Ys.
join([X|Xs], Ys) +++> [X|join(Xs, Ys)].
any_wrap +++> paper.
any_wrap +++> foil.

eq(X, X) if true.
alike(X, Y) if X =@ Y.
either(X, (X ; =\= X)) if true.
later((one:tiny ; two:X), Y) if eq(X, Y).
