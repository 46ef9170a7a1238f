% Inflection and changes of valence. The first morph that matches spells the new word.

plural_noun lex_rule
  @common_noun(Concept, singular)
  **> @common_noun(Concept, plural)
  morphs
    mouse becomes mice,
    child becomes children,
    Stem becomes Word when add_s(Stem, Word).

% The input and output of the three rules that make a verb finite.
base_verb(Subject, Comps, Event) macro
  @entry((vform:base, aux:minus), [Subject], Comps, Event).

finite_verb(Subject, Comps, Event, Tense, Agreement) macro
  @entry((vform:finite, aux:minus, inv:minus),
         [(Subject, loc:cat:head:(case:nominative, agr:Agreement))],
         Comps,
         (Event, tense:Tense)).

third_singular_present lex_rule
  @base_verb(Subject, Comps, Event)
  **> @finite_verb(Subject, Comps, Event, present, @third_singular)
  morphs
    Stem becomes Word when add_s(Stem, Word).

plain_present lex_rule
  @base_verb(Subject, Comps, Event)
  **> @finite_verb(Subject, Comps, Event, present, @not_third_singular)
  morphs
    Stem becomes Stem.

simple_past lex_rule
  @base_verb(Subject, Comps, Event)
  **> @finite_verb(Subject, Comps, Event, past, agreement)
  morphs
    give becomes gave,
    say becomes said,
    see becomes saw,
    sleep becomes slept,
    think becomes thought,
    (Stem, e) becomes (Stem, ed),
    (Stem, [Letter], y) becomes (Stem, [Letter], ied) when consonant(Letter),
    Stem becomes (Stem, ed).

% "give Kim a bone" becomes "give a bone to Kim". The meaning stays, so the generator offers both.
dative_alternation lex_rule
  @entry((Head, vform:base), Subj, [@np(accusative, Recipient), Theme], (Event, transfer))
  **> @entry(Head, Subj, [Theme, @saturated(marker, Recipient)], Event)
  morphs
    Verb becomes Verb.

% An inverted auxiliary takes its subject as its first complement: "does Kim sleep".
inversion lex_rule
  @entry((aux:plus, inv:minus), [Subject], [Complement], Content)
  **> @entry((vform:finite, aux:plus, inv:plus), [], [(Subject, gap:[]), Complement], Content)
  morphs
    Verb becomes Verb.

% Spelling, in plain Prolog over lists of letters.

add_s(Stem, Word) :-
  append(Start, [Letter, y], Stem),
  consonant(Letter),
  !,
  append(Start, [Letter, i, e, s], Word).
add_s(Stem, Word) :-
  sibilant(Ending),
  append(_, Ending, Stem),
  !,
  append(Stem, [e, s], Word).
add_s(Stem, Word) :-
  append(Stem, [s], Word).

consonant(Letter) :- \+ member(Letter, [a, e, i, o, u]).

sibilant([s]).
sibilant([x]).
sibilant([c, h]).
sibilant([s, h]).
