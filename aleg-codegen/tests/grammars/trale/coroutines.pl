% Prolog goals that wait in entries and edges, until a rule binds their variables.

:- ale_flag(subtypecover, _, off).
bot sub [sign].
sign sub [amount, double, other, sum] intro [value:(a_ _), given:(a_ _), rest:bot].

two ---> amount, value:(a_ 2).
three ---> amount, value:(a_ 3).
twice ---> (double, given:(a_ N), value:(a_ M)) goal prolog(when(ground(N), times_two(N, M))).
nontwo ---> (other, given:(a_ N), value:(a_ N)) goal prolog(dif(N, 2)).
odd ---> (other, given:(a_ N), value:(a_ N)) goal prolog(freeze(N, 1 =:= N mod 2)).
parity ---> (double, given:(a_ N), value:(a_ P)) goal prolog(parity(N, P)).
unary ---> (double, given:(a_ 0), value:(a_ 1), rest:R) goal prolog(when_type(sum, R, fail)).

times_two(N, M) :- M is 2 * N.

:- block parity(-,?).
parity(N, P) :- 0 =:= N mod 2, !, P = 0.
parity(_, 1).

fun operator(-).
operator((double ; other)) if true.

apply rule (amount, value:V) ===> cat> (operator, given:G, value:V), cat> (amount, value:G).
plus rule (sum, given:(a_ N), value:(a_ S)) ===>
    cat> (amount, value:(a_ A)), token> plus, goal> prolog(freeze(N, S is A + N)).
complete rule (amount, value:V) ===> cat> (sum, given:G, value:V), cat> (amount, value:G).

t(1, "twice three", value:(a_ 6), 1, '').
t(2, "twice three", value:(a_ 5), 0, '').
t(3, "nontwo three", amount, 1, '').
t(4, "nontwo two", amount, 0, '').
t(5, "odd three", amount, 1, '').
t(6, "odd twice three", amount, 0, '').
t(7, "parity three", value:(a_ 1), 1, '').
t(8, "parity two", value:(a_ 1), 0, 'the cut is reached only once the number is known').
t(9, "two plus three", value:(a_ 5), 1, 'an edge carries the goal').
t(10, "two plus three", value:(a_ 6), 0, '').
t(11, "twice", (given:(a_ 4), value:(a_ 9)), 0, '').
t(12, "unary", rest:amount, 1, '').
t(13, "unary", rest:sum, 0, 'the entry carries a goal that waits for a type').
