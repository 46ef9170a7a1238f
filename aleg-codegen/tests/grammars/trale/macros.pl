% A parameter of `:=` is one node, and one of `macro` is text.

shared(X) := word, needs:[X, X].
copied(X) macro word, needs:[X, X].
guarded(X-num) := word, needs:[X].
named(Name) := word, sem:(a_ Name).

one ---> @shared(num).
two ---> @copied(num).
number ---> @guarded(_).
ida ---> @named('Ida').

t(1, "one", needs:[sg, pl], 0, '').
t(2, "one", needs:[sg, sg], 1, '').
t(3, "two", needs:[sg, pl], 1, '').
t(4, "number", needs:[sg], 1, '').
t(5, "number", needs:[noun], 0, '').
t(6, "ida", sem:(a_ 'Ida'), 1, '').
t(7, "ida", @named(ida), 0, '').
