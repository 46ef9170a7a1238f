% A declaration computed for each type, which forbids that type.

never(Type) macro never(a_ Type).
fun never(+,-).
(never(a_ Type, Node) if when(Node = Type, prolog(_, fail))) :- type(Type).

it ---> word, cat: @never(verbal).
pair rule (phrase, cat:(Cat, @never(noun))) ===> cat> cat:Cat, cat> word.

t(1, "it", cat:noun, 1, '').
t(2, "it", cat:verb, 0, '').
t(3, "it", cat:gerund, 0, '').
t(4, "it it", cat:det, 1, '').
t(5, "it it", cat:noun, 0, '').
t(6, "it it", cat:verb, 0, '').
