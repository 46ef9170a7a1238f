% Typed commands for a household robot:
%
%   move the red box to the kitchen then stop
%   turn left ninety degrees
%   switch on the lamp in the hall then wait twenty five seconds
%   go forward two metres three times
%
% A whole command parses once, as a `clause` whose MEANING is a `command`. The maximal subtypes of
% `command` are the cases that an application matches on.

bot sub [sign, meaning, list].

list sub [e_list, ne_list].
  e_list sub [].
  ne_list sub [] intro [hd:bot, tl:list].

% Meanings ------------------------------------------------------------------------------------------

meaning sub [command, object, amount, shape, colour, room, appliance, power, side, heading].

command sub [carry, visit, drive, turn, switch, wait, stop, repetition, sequence].
  carry sub [] intro [load:object, destination:room].
  visit sub [] intro [place:room].
  drive sub [] intro [heading:heading, metres:(a_ _)].
  turn sub [] intro [side:side, degrees:(a_ _)].
  switch sub [] intro [appliance:appliance, location:room, power:power].
  wait sub [] intro [seconds:(a_ _)].
  stop sub [].
  repetition sub [] intro [repeated:command, times:(a_ _)].
  sequence sub [] intro [first:command, rest:command].

% When a command names no colour, COLOUR keeps the general type `colour`.
object sub [] intro [shape:shape, colour:colour].
amount sub [] intro [value:(a_ _)].

shape sub [box, ball, cup].
  box sub []. ball sub []. cup sub [].
colour sub [red, green, blue].
  red sub []. green sub []. blue sub [].
room sub [kitchen, hall, bedroom, garage].
  kitchen sub []. hall sub []. bedroom sub []. garage sub [].
appliance sub [lamp, fan, heater].
  lamp sub []. fan sub []. heater sub [].
power sub [on, off].
  on sub []. off sub [].
side sub [left, right].
  left sub []. right sub [].
heading sub [forward, backward].
  forward sub []. backward sub [].

% Categories ----------------------------------------------------------------------------------------

sign sub [phrase, keyword].

phrase sub [clause, verb, noun, noun_phrase, adjective, particle, numeral] intro [meaning:meaning].
  % "times" applies to a simple clause and "then" follows a step, so nothing is ambiguous.
  clause sub [step, chain] intro [meaning:command].
    step sub [simple, counted].
      simple sub []. counted sub [].
    chain sub [].
  verb sub [] intro [needs:list].       % the signs that follow the verb, in order
  noun sub [bare_noun, coloured_noun].
    bare_noun sub []. coloured_noun sub [].
  noun_phrase sub [].
  adjective sub [].
  particle sub [].
  numeral sub [digit, tens, other_numeral] intro [meaning:amount].
    digit sub []. tens sub []. other_numeral sub [].

keyword sub [] intro [form:(a_ _)].

% Words ---------------------------------------------------------------------------------------------

key(Form) macro form:(a_ Form).
np(Meaning) macro (noun_phrase, meaning:Meaning).
option(Meaning) macro (particle, meaning:Meaning).
quantity(Value) macro (numeral, meaning:value:Value).

move ---> needs:[@np(Load), @key(to), @np(Room)], meaning:(load:Load, destination:Room).
go ---> needs:[@key(to), @np(Room)], meaning:place:Room.
go ---> needs:[@option(Heading), @quantity(Metres), @key(metre)],
        meaning:(heading:Heading, metres:Metres).
turn ---> needs:[@option(Side)], meaning:(side:Side, degrees:(a_ 90)).
turn ---> needs:[@option(Side), @quantity(Degrees), @key(degree)],
          meaning:(side:Side, degrees:Degrees).
switch ---> needs:[@option(Power), @np(Appliance), @key(in), @np(Room)],
            meaning:(power:Power, appliance:Appliance, location:Room).
wait ---> needs:[@quantity(Seconds), @key(second)], meaning:seconds:Seconds.
stop ---> simple, meaning:stop.

% Prolog computes the remaining entries. Most of these words mean the type of the same name.
Word ---> bare_noun, meaning:shape:Word :- member(Word, [box, ball, cup]).
Word ---> bare_noun, meaning:Word :- member(Word, [kitchen, hall, bedroom, garage, lamp, fan, heater]).
Word ---> adjective, meaning:Word :- member(Word, [red, green, blue]).
Word ---> @option(Word) :- member(Word, [on, off, left, right, forward, backward]).
Word ---> @key(Word) :- member(Word, [the, to, in, (then), times]).
Word ---> @key(Unit) :- unit(Unit, Plural), member(Word, [Unit, Plural]).
Word ---> Class, meaning:value:(a_ Value) :- number_word(Word, Class, Value).

unit(metre, metres).
unit(degree, degrees).
unit(second, seconds).

number_word(Word, digit, Value) :-
  nth1(Value, [one, two, three, four, five, six, seven, eight, nine], Word).
number_word(Word, other_numeral, Value) :-
  nth0(Index, [ten, eleven, twelve, thirteen, fourteen, fifteen, sixteen, seventeen, eighteen, nineteen],
       Word),
  Value is 10 + Index.
number_word(Word, tens, Value) :-
  nth0(Index, [twenty, thirty, forty, fifty, sixty, seventy, eighty, ninety], Word),
  Value is 20 + 10 * Index.

% Rules ---------------------------------------------------------------------------------------------
% Types reject nonsense: in "move the kitchen to the box", a room would be the LOAD.

verb_phrase rule (simple, meaning:Command) ===>
  cat> (verb, needs:Needs, meaning:Command),
  cats> Needs.

definite rule @np(Meaning) ===>
  cat> @key(the),
  cat> (noun, meaning:Meaning).

coloured rule (coloured_noun, meaning:Object) ===>
  cat> (adjective, meaning:Colour),
  cat> (bare_noun, meaning:(Object, colour:Colour)).

compound_numeral rule (other_numeral, meaning:value:(a_ Sum)) ===>
  cat> (tens, meaning:value:(a_ Tens)),
  cat> (digit, meaning:value:(a_ Ones)),
  goal> prolog(Sum is Tens + Ones).

repeat_step rule (counted, meaning:(repeated:Command, times:Times)) ===>
  cat> (simple, meaning:Command),
  cat> @quantity(Times),
  cat> @key(times).

chain_steps rule (chain, meaning:(first:First, rest:Rest)) ===>
  cat> (step, meaning:First),
  cat> @key((then)),
  cat> (clause, meaning:Rest).
