% A rule whose goals decide which first daughters suit an empty second daughter.
bot sub [sign, side].
side sub [port, starboard].
sign sub [word, gap, pair, loud] intro [own:side, wants:side].

larboard ---> word, own:port.
right ---> word, own:starboard.
either ---> word.
empty (gap, wants:port).

plain rule pair ===> cat> (word, First), cat> (gap, Second), goal> suits(First, Second).
spoken rule loud ===> cat> (word, First), cat> (gap, Second), goal> (prolog(write(tried)), suits(First, Second)).

suits(own:Side, wants:Side) if !.
