% What the generator works from, and short ways to write its input (see meanings.txt).

semantics meaning.
meaning(synsem:loc:cont:Content, Content) if true.

% Whole sentences. The meaning must be complete: an open entity stands for endlessly many noun phrases.
uninverted(Content) macro synsem:(@finite_clause(minus, Content), gap:[]).
inverted(Content) macro synsem:(@finite_clause(plus, Content), gap:[]).

% Entities and properties
called(Name) macro name:(a_ Name).
the(Property) macro (quant:definite, restr:Property).
any(Property) macro (quant:indefinite, restr:Property).
one(Concept) macro (concept:(a_ Concept), count:singular).
many(Concept) macro (concept:(a_ Concept), count:plural).

% Situations
acts(Action, Actor) macro (activity, action:(a_ Action), actor:Actor).
acts(Action, Actor, Theme) macro (contact, action:(a_ Action), actor:Actor, theme:Theme).
