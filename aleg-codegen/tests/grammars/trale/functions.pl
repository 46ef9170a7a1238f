% `fun`, with the result in any position.

fun join(+,+,-).
join(Front, Back, All) if when((Front = (e_list ; ne_list) ; All = (e_list ; ne_list)), join_now(Front, Back, All)).
join_now([], All, All) if true.
join_now([First|Front], Back, [First|All]) if join(Front, Back, All).

fun unlike(-,+).
unlike(sg, pl) if true.
unlike(pl, sg) if true.

fun nouny(-).
nouny(noun) if true.
nouny(gerund) if true.

twice(X) +++> [X, X].

take rule (phrase, cat:verb, needs:join(Before, After)) ===>
    cat> (cat:verb, needs:join(Before, [Taken|After])),
    cat> (word, Taken).

feeds ---> word, cat:verb, needs:[(cat:noun, num:sg), (cat:noun, num:unlike(sg))].
swaps ---> (word, cat:verb, needs:Needs) goal twice(cat:noun, Needs).
owl ---> word, cat:noun, num:sg.
mice ---> word, cat:noun, num:pl.
hunting ---> word, cat:nouny.

t(1, "feeds owl mice", needs:[], 1, '').
t(2, "feeds mice owl", needs:[], 1, '').
t(3, "feeds owl owl", _, 0, '').
t(4, "hunting", _, 2, '').
t(5, "swaps owl", _, 2, 'a function is a relation too').
t(6, "swaps owl mice", _, 0, '').
