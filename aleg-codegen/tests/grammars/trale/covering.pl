% Subtype covering: a verb's features must fit one of its maximal subtypes.

:- ale_flag(subtypecover, _, on).

bot sub [verb, bool].
bool sub [yes, no].
verb sub [main, modal, inverted] intro [aux:bool, inv:bool, neg:bool].
main intro [aux:no, inv:no, neg:no].
modal intro [aux:yes, inv:no].
inverted intro [aux:yes, inv:yes].

any ---> verb.
asks ---> inv:yes.
runs ---> aux:no.

t(1, "any", 1).
t(2, "any", (aux:no, inv:yes), 0, '').
t(3, "any", (aux:no, neg:yes), 0, '').
t(4, "any", (aux:yes, neg:yes), 1, '').
t(5, "asks", aux:no, 0, '').
t(6, "runs", (inv:no, neg:no), 1, '').
t(7, "any", (modal, neg:yes), 1, '').
