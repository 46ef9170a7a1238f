% `~~>` and `##` fill in `phon` and `dtrs`, in parsing and in generation.

:- tree_extensions.

semantics meaning.
meaning(sem:Sem, Sem) if true.

phrase *> dtrs:[num:Num, num:Num].

clause ## (phrase, cat:verb, sem:Sem) ===>
    cat> Subject,
    sem_head> (word, cat:verb, needs:[Subject], sem:Sem).

plural ## (cat:noun, num:sg, sem:(a_ one(Kind))) **> (word, cat:noun, num:pl, sem:(a_ many(Kind)))
    morphs Stem becomes (Stem, s).

owl ~~> word, cat:noun, num:sg, sem:(a_ one(owl)).
hoots ~~> word, cat:verb, num:sg, needs:[(cat:noun, sem:(a_ Who))], sem:(a_ hoot(Who)).
hoot ~~> word, cat:verb, num:pl, needs:[(cat:noun, sem:(a_ Who))], sem:(a_ hoot(Who)).

t(1, "owl hoots", (phon:[a_ owl, a_ hoots], dtrs:[cat:noun, cat:verb]), 1, '').
t(2, "owl hoots", phon:[_], 0, '').
t(3, "owl hoots", dtrs:[cat:verb, _], 0, '').
t(4, "owls hoot", phon:[a_ owls, a_ hoot], 1, '').
t(5, "owls hoot", phon:[a_ owl, _], 0, '').
t(6, "owls hoots", _, 0, '').
