% Abbreviations. A parameter is replaced by its argument as text.

% Synsems -------------------------------------------------------------------------------------------

saturated(Head, Content) macro
  loc:(cat:(head:Head, subj:[], spr:[], comps:[]), cont:Content).

np(Case, Content) macro
  @saturated((noun, case:Case), Content).

% A noun, with or without modifiers, that still needs its determiner.
nbar(Agreement, Content) macro
  loc:(cat:(head:(noun, agr:Agreement), subj:[], spr:[_], comps:[]), cont:Content).

vp(Form, Subject, Content) macro
  loc:(cat:(head:(verb, vform:Form), subj:[Subject], spr:[], comps:[]), cont:Content).

finite_clause(Inverted, Content) macro
  @saturated((verb, vform:finite, inv:Inverted), Content).

third_singular macro (per:third, num:singular).

% Two disjuncts that exclude each other, so that no sentence gets the same parse twice.
not_third_singular macro (num:plural ; num:singular, per:participant).

% Word classes --------------------------------------------------------------------------------------

entry(Head, Subj, Comps, Content) macro
  word,
  synsem:loc:(cat:(head:Head, subj:Subj, spr:[], comps:Comps), cont:Content).

proper_name(Name) macro
  @entry((noun, agr: @third_singular), [], [], name:(a_ Name)).

personal_pronoun(Referent, Person, Number, Case) macro
  @entry((noun, agr:(per:Person, num:Number), case:Case), [], [], referent:(a_ Referent)).

common_noun(Concept, Number) macro
  word,
  synsem:(@nbar((per:third, num:Number), (concept:Concept, count:Number)),
          loc:cat:spr:[loc:cat:head:determiner]).

count_noun(Concept) macro
  @common_noun((a_ Concept), singular).

determiner_for(Quantifier, Number) macro
  @entry((agr:(Agreement, num:Number), specifies: @nbar(Agreement, Property)), [], [],
         (quant:Quantifier, restr:Property)).

% Verbs are listed in the base form; lexical rules inflect them.
main_verb(Action, Comps, Event) macro
  @entry((vform:base, aux:minus, inv:minus), [@np(case, Actor)], Comps,
         (Event, action:(a_ Action), actor:Actor)).

intransitive(Action) macro
  @main_verb(Action, [], activity).

transitive(Action) macro
  @main_verb(Action, [@np(accusative, Theme)], (contact, theme:Theme)).

ditransitive(Action) macro
  @main_verb(Action, [@np(accusative, Recipient), @np(accusative, Theme)],
             (theme:Theme, recipient:Recipient)).

clausal(Action) macro
  @main_verb(Action, [@finite_clause(minus, Claim)], claim:Claim).

% An auxiliary shares its subject with the verb phrase that follows it.
auxiliary(Mode, Tense, Agreement) macro
  @entry((vform:finite, aux:plus, inv:minus),
         [(Subject, @np(nominative, Actor), loc:cat:head:agr:Agreement)],
         [@vp(base, Subject, Scope)],
         (mode:(a_ Mode), tense:Tense, actor:Actor, scope:Scope)).

attributive(Quality) macro
  @entry((adjective, modifies: @nbar(agreement, Core)), [], [], (quality:(a_ Quality), core:Core)).

% A verb phrase that an adverbial may follow. Leaving auxiliaries out gives "can sleep often" one parse.
modified_vp(Scope) macro
  @vp(vform, synsem, Scope),
  loc:cat:head:aux:minus.

manner_adverb(How) macro
  @entry((adverb, modifies: @modified_vp(Scope)), [], [], (how:(a_ How), scope:Scope)).

% A preposition modifies a noun or a verb phrase, which makes attachment ambiguous. Nothing is
% extracted from the modifier of a noun.
preposition_of(Relation) macro
  ( @entry((preposition, modifies: @nbar(agreement, Core)), [], [(@np(accusative, Object), gap:[])],
           (relation:(a_ Relation), landmark:Object, core:Core))
  ; @entry((preposition, modifies: @modified_vp(Scope)), [], [@np(accusative, Object)],
           (link:(a_ Relation), ground:Object, scope:Scope))
  ).
