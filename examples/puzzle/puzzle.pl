% The ferry puzzle.
%
% Four ferries leave a harbour one after another. Each has its own captain, island and cargo.
%
%   1. The mail leaves just before the sheep.
%   2. Dev carries the timber.
%   3. The ferry to Gull Rock leaves just before Bram's.
%   4. Cleo sails to Seal Bay.
%   5. The sheep leave some time before the timber.
%   6. The apples go to Long Holm.
%   7. Dev does not leave last, and the first ferry does not go to Tern Point.
%
% Who takes what where, and when? The type `solution` has one most general satisfier: the answer.

bot sub [captain, island, cargo, ferry, timetable, list, natural].

captain sub [ada, bram, cleo, dev].
  ada sub []. bram sub []. cleo sub []. dev sub [].
island sub [gull_rock, long_holm, seal_bay, tern_point].
  gull_rock sub []. long_holm sub []. seal_bay sub []. tern_point sub [].
cargo sub [apples, mail, sheep, timber].
  apples sub []. mail sub []. sheep sub []. timber sub [].

ferry sub [] intro [captain:captain, island:island, cargo:cargo].

% Each subtype inherits the constraints above it: the rules, then the clues, then a full answer.
timetable sub [clued] intro [first:ferry, second:ferry, third:ferry, fourth:ferry].
  clued sub [solution].
    solution sub [].

list sub [e_list, ne_list].
  e_list sub [].
  ne_list sub [] intro [hd:bot, tl:list].

natural sub [zero, successor].
  zero sub [].
  successor sub [] intro [previous:natural].

% There is only one Ada: two nodes of an extensional type are the same node. Without this, two ferries
% could each have "an Ada" and satisfy the inequations.
ext([ada, bram, cleo, dev, gull_rock, long_holm, seal_bay, tern_point, apples, mail, sheep, timber]).

% The puzzle ----------------------------------------------------------------------------------------

unlike(Captain, Island, Cargo) macro
  (captain:(=\= Captain), island:(=\= Island), cargo:(=\= Cargo)).

timetable cons
  (first:(captain:C1, island:I1, cargo:G1),
   second:(captain:C2, island:I2, cargo:G2, @unlike(C1, I1, G1)),
   third:(captain:C3, island:I3, cargo:G3, @unlike(C1, I1, G1), @unlike(C2, I2, G2)),
   fourth:(@unlike(C1, I1, G1), @unlike(C2, I2, G2), @unlike(C3, I3, G3))).

some(Ferry) macro
  (first:Ferry ; second:Ferry ; third:Ferry ; fourth:Ferry).

just_before(Early, Late) macro
  (first:Early, second:Late ; second:Early, third:Late ; third:Early, fourth:Late).

before(Early, Late) macro
  ( first:Early, (second:Late ; third:Late ; fourth:Late)
  ; second:Early, (third:Late ; fourth:Late)
  ; third:Early, fourth:Late
  ).

clued cons
  (@just_before(cargo:mail, cargo:sheep),
   @some((captain:dev, cargo:timber)),
   @just_before(island:gull_rock, captain:bram),
   @some((captain:cleo, island:seal_bay)),
   @before(cargo:sheep, cargo:timber),
   @some((cargo:apples, island:long_holm)),
   fourth:captain:(=\= dev),
   first:island:(=\= tern_point)).

% An inequation only rules values out. Listing the values makes the solver choose among the rest.
decided macro
  (captain:(ada ; bram ; cleo ; dev),
   island:(gull_rock ; long_holm ; seal_bay ; tern_point),
   cargo:(apples ; mail ; sheep ; timber)).

solution cons
  (first: @decided, second: @decided, third: @decided, fourth: @decided).

% Two searches to time ------------------------------------------------------------------------------

% rota(Days): four days on which each captain takes each departure once, a Latin square. The search
% sets all its inequations first and then chooses, so it exercises them. There are 576 rotas.
rota((Days, [[A1, A2, A3, A4], [B1, B2, B3, B4], [C1, C2, C3, C4], [D1, D2, D3, D4]])) if
  each_distinct(Days),
  each_distinct([[A1, B1, C1, D1], [A2, B2, C2, D2], [A3, B3, C3, D3], [A4, B4, C4, D4]]),
  each_staffed(Days).

each_distinct([]) if true.
each_distinct([Row|Rows]) if distinct(Row), each_distinct(Rows).

distinct([]) if true.
distinct([Item|Items]) if absent(Item, Items), distinct(Items).

absent(_, []) if true.
absent(Item, [(=\= Item)|Items]) if absent(Item, Items).

each_staffed([]) if true.
each_staffed([Day|Days]) if staffed(Day), each_staffed(Days).

staffed([]) if true.
staffed([(ada ; bram ; cleo ; dev)|Captains]) if staffed(Captains).

% langford((a_ N), Row): two copies of each number from 1 to N in a row, with K others between the two
% copies of K. The search is plain backtracking. There are 52 rows for 7, and 300 for 8.
langford((a_ Size), Row) if
  natural((a_ Size), Largest),
  slots(Largest, Row),
  place_all(Largest, Row).

natural((a_ 0), zero) if !.
natural((a_ Number), previous:Previous) if
  prolog((Number > 0, Smaller is Number - 1)),
  natural((a_ Smaller), Previous).

slots(zero, []) if true.
slots(previous:Previous, [_, _|Slots]) if slots(Previous, Slots).

% A slot that holds one number does not unify with another, so no test for a free slot is needed.
place_all(zero, _) if true.
place_all((Number, previous:Previous), Row) if place(Number, Row), place_all(Previous, Row).

place(Number, [Number|Slots]) if after(Number, Slots, Number).
place(Number, [_|Slots]) if place(Number, Slots).

% after(Distance, Slots, Item): Item is in the slot that follows Distance others.
after(zero, [Item|_], Item) if true.
after(previous:Distance, [_|Slots], Item) if after(Distance, Slots, Item).
