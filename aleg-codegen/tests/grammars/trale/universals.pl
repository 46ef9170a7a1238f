% `forall ... do` on entries, rules and lexical rules.

spelling forall Word ---> Entry do Entry = phon:[a_ Word].
special forall sheep ---> Entry do Entry = sem:(a_ woolly).
verbs forall _ ---> (Entry, cat:verb) do Entry = needs:[_].

tree forall _ rule Mother ===> Daughters do Mother = dtrs:Daughters.
agree forall clause rule _ ===> [num:A, num:B] do A = B.

respelling forall _ lex_rule (_ **> Output morphs _ became Pattern) do
    prolog((morph_pattern(Pattern, Characters), make_char_list(Codes, Characters), name(Word, Codes))),
    Output = phon:[a_ Word].
stems forall plural lex_rule (_ **> Output morphs (Stem, _) became _) do Output = sem:(a_ Stem).

plural lex_rule (cat:noun, num:sg) **> (word, cat:noun, num:pl)
    morphs (Stem, y) becomes (Stem, ies), (Stem, [Last]) becomes (Stem, [Last], s).

clause rule (phrase, cat:verb) ===> cat> cat:noun, cat> (word, cat:verb).
stack rule (phrase, cat:det) ===> cat> (word, cat:det, needs:Needs), cats> Needs.

fly ---> word, cat:noun, num:sg.
sheep ---> word, cat:noun, num:pl.
buzzes ---> word, cat:verb, num:sg.
both ---> word, cat:det, needs:[cat:noun, cat:noun].
what ---> word, cat:verbal.

t(1, "fly", phon:[a_ fly], 1, '').
t(2, "fly", phon:[a_ sheep], 0, '').
t(3, "sheep", sem:(a_ bald), 0, '').
t(4, "fly", sem:(a_ bald), 1, 'another word').
t(5, "buzzes", needs:[], 0, '').
t(6, "what", (word, cat:verb, needs:[]), 0, 'the universal waits in the entry').
t(7, "fly buzzes", dtrs:[_, _], 1, '').
t(8, "fly buzzes", dtrs:[_], 0, '').
t(9, "flies buzzes", _, 0, '').
t(10, "both fly flies", dtrs:[_, num:sg, num:pl], 1, '').
t(11, "both fly flies", dtrs:[_, num:pl, _], 0, '').
t(12, "flies", (phon:[a_ flies], sem:(a_ fl)), 1, '').
t(13, "flies", phon:[a_ fly], 0, '').
t(14, "flies", sem:(a_ fly), 0, '').
