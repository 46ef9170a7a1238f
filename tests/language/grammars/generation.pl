% Semantic-head-driven generation.
bot sub [list, sign, meaning, mood].
list sub [e_list, ne_list].
  ne_list intro [hd:sign, tl:list].
mood sub [plain, loud].
meaning sub [name, event, both].
  name sub [ada, bo, someone].
  event sub [waves, meets] intro [who:name].
    meets intro [whom:name].
  both intro [this:event, that:event].
sign sub [np, vp, s, text, word_and] intro [sem:meaning].
  vp intro [subject:np, objects:list].
  s intro [mood:mood].

:- chain_length(2).
semantics meaning_of.
meaning_of(sem:Meaning, Meaning) if true.

ada ---> np, sem:ada.
bo ---> np, sem:bo.
and ---> word_and, sem:both.
waves ---> vp, objects:[], subject:sem:Who, sem:(waves, who:Who).
meets ---> vp, objects:[(np, sem:Whom)], subject:sem:Who, sem:(who:Who, whom:Whom).
empty (np, sem:someone).

objects rule (objects:[], subject:Subject, sem:Sem) ===>
  sem_goal> has_some(Objects),
  sem_head> (objects:Objects, subject:Subject, sem:Sem),
  cats> Objects.
subject rule (s, mood:Mood, sem:Sem) ===>
  cat> Subject,
  sem_head> (objects:[], subject:Subject, sem:Sem),
  sem_goal> mood_of(Sem, Mood).
whole rule (text, sem:(event, Sem)) ===> sem_head> (s, sem:Sem).
joined rule (text, sem:(this:This, that:That)) ===> cat> (s, sem:This), cat> word_and, cat> (s, sem:That).

has_some(ne_list) if true.
mood_of(waves, plain) if true.
mood_of(meets, loud) if true.
