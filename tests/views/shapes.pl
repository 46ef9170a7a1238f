% Multiple inheritance, narrowed restrictions, typed lists and atoms.

bot sub [animal, list, pen, tagged].

animal sub [pet, hunter] intro [prey:bot].
  pet sub [cat, hamster].
  hunter sub [cat, owl].
    cat sub [] intro [prey:mouse].
    hamster sub []. owl sub [].
mouse sub [].

pen sub [] intro [left:animal, right:animal, pets:pets, mixed:owl_first].
tagged sub [] intro [tag:(a_ _)].

list sub [ne_list, pets, owl_first].
  ne_list sub [ne_pets, ne_owl_first] intro [hd:bot, tl:list].
  pets sub [e_list, ne_pets].
    e_list sub [].
    ne_pets sub [] intro [hd:pet, tl:pets].
  owl_first sub [ne_owl_first].
    ne_owl_first sub [] intro [hd:owl, tl:pets].

long((a_ 0), []) if !.
long((a_ Length), [_|Rest]) if prolog(Shorter is Length - 1), long((a_ Shorter), Rest).
