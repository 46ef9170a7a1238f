% `when/2` and `=`: suspended goals stay with entries, empty categories and edges.

never ---> (word, cat:noun, num:Num) goal when(Num = pl, fail).
either ---> (word, cat:noun, num:Num, sem:Sem) goal when(Num = sg, Sem = (a_ one ; a_ other)).
once ---> (word, cat:noun, num:Num, sem:Sem, needs:Needs) goal
    when((Num = sg ; Needs = []), Sem = (a_ one ; a_ other)).
twins ---> (word, cat:noun, needs:[A, B]) goal when(A = B, fail).
copies ---> (word, cat:noun, needs:Needs, sem:Sem) goal when(First^(Needs = [First|_]), First = Sem).
hoots ---> word, cat:verb, num:sg.
hoot ---> word, cat:verb, num:pl.

fun plural(-).
plural(Num) if when(Num = sg, fail).
empty (word, cat:noun, num:plural).

np rule (phrase, cat:noun, num:Num) ===> cat> (word, cat:noun, num:Num).
s rule (phrase, cat:verb) ===> cat> (phrase, cat:noun, num:Num), cat> (word, cat:verb, num:Num).

t(1, "never hoots", _, 1, '').
t(2, "never hoot", _, 0, 'woken two rules later').
t(3, "either hoots", _, 2, 'a woken goal leaves choices').
t(4, "either hoot", _, 1, 'a dropped goal').
t(5, "hoot", phrase, 1, '').
t(6, "hoots", phrase, 0, 'the empty category carries its goal').
t(7, "once hoots", _, 2, 'the first of two conditions').
t(8, "twins", (word, needs:[sg, sg]), 1, 'equal is not identical').
t(9, "twins", (word, needs:[X, X]), 0, '').
t(10, "copies", (word, needs:[a_ x], sem:(a_ x)), 1, '').
t(11, "copies", (word, needs:[a_ x], sem:(a_ y)), 0, '').
