% The types, and the features that each one carries.

bot sub [sign, synsem, local, category, head, agreement, case, vform, person, number, boolean,
         content, quantifier, tense, list].

list sub [e_list, ne_list].
  e_list sub [].
  ne_list sub [] intro [hd:bot, tl:list].

boolean sub [plus, minus].
  plus sub []. minus sub [].

% Signs ---------------------------------------------------------------------------------------------

sign sub [word, phrase] intro [synsem:synsem].
  word sub [].
  phrase sub [].

% GAP lists the local value of a phrase that is missing somewhere inside the sign.
synsem sub [] intro [loc:local, gap:list].
local sub [] intro [cat:category, cont:content].

% The three valence lists hold the synsems that the sign still needs.
category sub [] intro [head:head, subj:list, spr:list, comps:list].

head sub [nominal, verb, modifier, marker, wh_word, relativizer].
  nominal sub [noun, determiner] intro [agr:agreement].
    noun sub [] intro [case:case].
    determiner sub [] intro [specifies:synsem].
  verb sub [] intro [vform:vform, aux:boolean, inv:boolean].
  modifier sub [adjective, postmodifier] intro [modifies:synsem].
    adjective sub [].
    postmodifier sub [adverb, preposition].
      adverb sub []. preposition sub [].
  marker sub [].        % the "to" of "give a bone to Kim", which means nothing
  wh_word sub [].
  relativizer sub [].

agreement sub [] intro [per:person, num:number].

person sub [participant, third].
  participant sub [first, second].
    first sub []. second sub [].
  third sub [].

number sub [singular, plural].
  singular sub []. plural sub [].

case sub [nominative, accusative].
  nominative sub []. accusative sub [].

vform sub [base, finite].
  base sub []. finite sub [].

% Meanings ------------------------------------------------------------------------------------------
% A meaning is a tree, and every word that wraps a meaning in a larger one is a semantic head. So each
% step of generation works on a smaller tree, and generation from a complete meaning terminates.

content sub [entity, property, situation, message, wh_sort, no_content].

entity sub [named, pronoun, quantified, variable].
  named sub [] intro [name:(a_ _)].
  pronoun sub [] intro [referent:(a_ _)].
  quantified sub [] intro [quant:quantifier, restr:property].
  variable sub [].      % what a gap means; the nearest question, topic or relative clause binds it

quantifier sub [definite, indefinite, universal, proximal, generic].
  definite sub []. indefinite sub []. universal sub []. proximal sub []. generic sub [].

property sub [kind, restricted].
  kind sub [] intro [concept:(a_ _), count:number].
  restricted sub [qualified, located, relative] intro [core:property].
    qualified sub [] intro [quality:(a_ _)].
    located sub [] intro [relation:(a_ _), landmark:entity].
    relative sub [] intro [condition:situation].

situation sub [event, operator] intro [actor:entity, tense:tense].
  event sub [activity, directed, attitude] intro [action:(a_ _)].
    activity sub [].
    directed sub [contact, transfer] intro [theme:entity].
      contact sub [].
      transfer sub [] intro [recipient:entity].
    attitude sub [] intro [claim:situation].
  operator sub [modal, adverbial] intro [scope:situation].
    modal sub [] intro [mode:(a_ _)].
    adverbial sub [manner, circumstance].
      manner sub [] intro [how:(a_ _)].
      circumstance sub [] intro [link:(a_ _), ground:entity].

tense sub [present, past, untensed].
  present sub []. past sub []. untensed sub [].

message sub [question, topicalized] intro [body:situation].
  question sub [] intro [asked:wh_sort].
  topicalized sub [] intro [topic:entity].

wh_sort sub [which_person, which_thing].
  which_person sub []. which_thing sub [].

no_content sub [].
