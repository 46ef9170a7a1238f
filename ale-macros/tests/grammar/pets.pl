:- [words].

bot sub [category, number].
  category sub [s, noun, verb] intro [num:number].
  number sub [singular, plural].

sentence rule (s, num:N) ===> cat> (noun, num:N), cat> (verb, num:N).
