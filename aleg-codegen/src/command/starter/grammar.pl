% Types, and the features that they carry.
bot sub [category, number].
  category sub [s, np, vp, determiner, noun, transitive] intro [num:number].
  number sub [singular, plural].

% Words.
the    ---> determiner.
a      ---> determiner, num:singular.
dog    ---> noun, num:singular.
dogs   ---> noun, num:plural.
cat    ---> noun, num:singular.
cats   ---> noun, num:plural.
sleeps ---> vp, num:singular.
sleep  ---> vp, num:plural.
chases ---> transitive, num:singular.
chase  ---> transitive, num:plural.

% Rules. A variable that occurs twice makes its two values one.
sentence rule (s, num:N) ===> cat> (np, num:N), cat> (vp, num:N).
noun_phrase rule (np, num:N) ===> cat> (determiner, num:N), cat> (noun, num:N).
verb_phrase rule (vp, num:N) ===> cat> (transitive, num:N), cat> np.

% Sentences for `cargo test` and `aleg test`.
test_sent([the, dog, sleeps]).
test_sent([the, dogs, chase, a, cat]).
test_sent([the, dogs, sleeps], fails).
