% Phrase structure. The parser treats sem_head> as cat>; the generator starts from that daughter.

% Heads and their arguments -------------------------------------------------------------------------

% Agreement and case need no code: the subject must unify with what the verb asks for.
head_subject rule
  (phrase, synsem:(@saturated(Head, Content), gap:Gap))
  ===>
  cat> (synsem:(Subject, @np(nominative, entity), gap:SubjectGap)),
  sem_head> (synsem:(@vp(finite, Subject, Content), loc:cat:head:Head, gap:HeadGap)),
  goal> one_gap(SubjectGap, HeadGap, Gap).

% A head takes its complements one at a time.
head_complement rule
  (phrase, synsem:(loc:(cat:(head:Head, subj:Subj, spr:Spr, comps:Rest), cont:Content), gap:Gap))
  ===>
  sem_head> (synsem:(loc:(cat:(comps:[Complement|Rest], head:Head, subj:Subj, spr:Spr), cont:Content),
                     gap:HeadGap)),
  cat> (synsem:(Complement, gap:ComplementGap)),
  goal> one_gap(HeadGap, ComplementGap, Gap).

% The noun is the syntactic head, and the determiner the semantic one.
head_specifier rule
  (phrase, synsem:(@saturated((Head, noun), Content), gap:[]))
  ===>
  sem_head> (synsem:(Determiner, @saturated(specifies:Noun, Content))),
  cat> (synsem:(Noun, loc:cat:(head:Head, spr:[Determiner]), gap:[])).

% Modifiers -----------------------------------------------------------------------------------------

adjective_head rule
  (phrase, synsem:(loc:(cat:Category, cont:Content), gap:[]))
  ===>
  sem_head> (synsem: @saturated((adjective, modifies:(Noun, loc:cat:Category)), Content)),
  cat> (synsem:(Noun, gap:[])).

head_postmodifier rule
  (phrase, synsem:(loc:(cat:Category, cont:Content), gap:Gap))
  ===>
  cat> (synsem:(Modified, loc:cat:comps:[], gap:HeadGap)),
  sem_head> (synsem:(@saturated((postmodifier, modifies:(Modified, loc:cat:Category)), Content),
                     gap:ModifierGap)),
  goal> one_gap(HeadGap, ModifierGap, Gap).

% Unbounded dependencies ----------------------------------------------------------------------------
% Each of these rules binds a variable and builds a meaning of its own, so none has a semantic head.

% "dog that Kim thinks barks": the gap agrees with the noun.
relative_clause rule
  (phrase, synsem:(loc:(cat:(Category, head:noun), cont:(core:Core, condition:Condition)), gap:[]))
  ===>
  cat> (synsem:(@nbar(Agreement, Core), loc:cat:Category, gap:[])),
  cat> (synsem: @saturated(relativizer, no_content)),
  cat> (synsem:(@finite_clause(minus, (Condition, situation)), gap:[cat:head:agr:Agreement])).

% "who barks"
subject_question rule
  (phrase, synsem:(@finite_clause(minus, (asked:Sort, body:Body)), gap:[]))
  ===>
  cat> (synsem: @saturated(wh_word, Sort)),
  cat> (synsem:(@vp(finite, loc:(cat:head:agr: @third_singular, cont:variable), Body), gap:[])).

% "who does Kim think Sandy sees"
filler_question rule
  (phrase, synsem:(@finite_clause(plus, (asked:Sort, body:Body)), gap:[]))
  ===>
  cat> (synsem: @saturated(wh_word, Sort)),
  cat> (synsem:(@finite_clause(plus, (Body, situation)), gap:[cat:head:agr: @third_singular])).

% "the cat Kim chases"
topicalization rule
  (phrase, synsem:(@finite_clause(minus, (topic:Topic, body:Body)), gap:[]))
  ===>
  cat> (synsem:(@np(accusative, Topic), gap:[])),
  cat> (synsem:(@finite_clause(minus, (Body, situation)), gap:[cat:head:case:accusative])).

% one_gap(Left, Right, Mother): a phrase inherits the gap of a daughter, and has at most one.
one_gap([], Gap, Gap) if true.
one_gap([Local], [], [Local]) if true.
