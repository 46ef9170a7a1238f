% The words, in their base forms, and the two signs that have no sound.

% Determiners
the   ---> @determiner_for(definite, number).
a     ---> @determiner_for(indefinite, singular).
some  ---> @determiner_for(indefinite, plural).
every ---> @determiner_for(universal, singular).
this  ---> @determiner_for(proximal, singular).
these ---> @determiner_for(proximal, plural).

% Nouns
dog       ---> @count_noun(dog).
cat       ---> @count_noun(cat).
puppy     ---> @count_noun(puppy).
fox       ---> @count_noun(fox).
mouse     ---> @count_noun(mouse).
child     ---> @count_noun(child).
bone      ---> @count_noun(bone).
ball      ---> @count_noun(ball).
park      ---> @count_noun(park).
garden    ---> @count_noun(garden).
telescope ---> @count_noun(telescope).

kim   ---> @proper_name(kim).
sandy ---> @proper_name(sandy).

i    ---> @personal_pronoun(speaker, first, singular, nominative).
me   ---> @personal_pronoun(speaker, first, singular, accusative).
you  ---> @personal_pronoun(hearer, second, plural, case).
she  ---> @personal_pronoun(female, third, singular, nominative).
her  ---> @personal_pronoun(female, third, singular, accusative).
he   ---> @personal_pronoun(male, third, singular, nominative).
him  ---> @personal_pronoun(male, third, singular, accusative).
they ---> @personal_pronoun(others, third, plural, nominative).
them ---> @personal_pronoun(others, third, plural, accusative).

% Verbs
bark  ---> @intransitive(bark).
sleep ---> @intransitive(sleep).
walk  ---> @intransitive(walk).
chase ---> @transitive(chase).
see   ---> @transitive(see).
watch ---> @transitive(watch).
carry ---> @transitive(carry).
give  ---> @ditransitive(give).
think ---> @clausal(think).
say   ---> @clausal(say).

does ---> @auxiliary(do, present, @third_singular).
do   ---> @auxiliary(do, present, @not_third_singular).
did  ---> @auxiliary(do, past, agreement).
can  ---> @auxiliary(can, present, agreement).

% Modifiers
big   ---> @attributive(big).
small ---> @attributive(small).
brown ---> @attributive(brown).

loudly ---> @manner_adverb(loudly).
often  ---> @manner_adverb(often).

in   ---> @preposition_of(in).
near ---> @preposition_of(near).
with ---> @preposition_of(with).

% Function words
to   ---> @entry(marker, [], [@np(accusative, Object)], Object).
who  ---> @entry(wh_word, [], [], which_person).
what ---> @entry(wh_word, [], [], which_thing).
that ---> @entry(relativizer, [], [], no_content).

% The silent determiner of a bare plural: "dogs bark".
empty @determiner_for(generic, plural).

% The trace: a noun phrase that records its own absence.
empty phrase,
      synsem:(@np(case, variable), loc:Local, gap:[Local]).
