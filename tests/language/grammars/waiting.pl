% Goals that wait, in generated code.
bot sub [list, side, step].
list sub [e_list, ne_list].
  ne_list intro [hd:bot, tl:list].
side sub [port, starboard].
step intro [own:side, next:side].

eq(X, X) if true.
flip(port, starboard) if true.
flip(starboard, port) if true.
opposite(X, Y) if when((X = (port ; starboard) ; Y = (port ; starboard)), flip(X, Y)).
if_same(X, Y, Z) if when(X = Y, eq(Z, port)).
head_of(List, First) if when(H^(List = hd:H), eq(First, H)).

any ---> step.
left ---> own:port.
turn rule (own:Own, next:Next) ===> cat> own:Own, cat> own:Next, goal> opposite(Own, Next).
