% What holds of every structure of a type, wherever it occurs.

% Only the trace introduces a gap.
word cons synsem:gap:[].

% An operator shows the actor of its scope. The generator can then realise the subject of "can Kim
% sleep" before it reaches the verb.
operator cons (actor:Actor, scope:actor:Actor).

% An auxiliary carries the tense itself; an adverbial passes on that of its verb.
modal cons scope:tense:untensed.
adverbial cons (tense:Tense, scope:tense:Tense).
