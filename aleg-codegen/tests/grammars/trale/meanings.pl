% An MRS for each parse, over a signature in TDL. equivalences.xml says which quantifiers permute.

signature(tdl(['meanings.tdl'])).
:- mrs.
:- scope_mrs.

gtop_path(implicit).  ltop_path([ltop]).  ind_path([ind]).  liszt_path([rels]).  hcons_path([hcons]).
sc_arg_feat(harg).  outscoped_feat(larg).  quantifiers([quantifier]).
scopable_description([clause]).
rstr <<< body.

determiner(Type) macro det, ltop:N, ind:(X, index), rels:[(Type, arg0:X, rstr:R)], hcons:[(harg:R, larg:N)].
common(Word) macro noun, ltop:L, ind:(X, num:one), rels:[(pred:(a_ Word), lbl:L, arg0:X)], hcons:[].

each ---> @determiner(each_q).
some ---> @determiner(some_q).
owl ---> @common(owl).
vole ---> @common(vole).
ada ---> np, ind:(X, index), hcons:[(harg:R, larg:N)],
    rels:[(name_q, arg0:X, rstr:R), (person, lbl:N, arg0:X, name:(a_ 'Ada'))].
sees ---> verb, ltop:L, ind:(E, event), rels:[(two_place, pred:(a_ see), lbl:L, arg0:E)], hcons:[].

fun join(+,+,-).
join([], All, All) if true.
join([First|Front], Back, [First|All]) if join(Front, Back, All).

nominal rule (np, ind:X, rels:join(R1, R2), hcons:H) ===>
    cat> (det, ltop:N, ind:X, rels:R1, hcons:H), cat> (noun, ltop:N, ind:X, rels:R2).
transitive rule (clause, ltop:L, ind:E, rels:join(R1, [V|R2]), hcons:join(H1, H2)) ===>
    cat> (np, ind:X, rels:R1, hcons:H1),
    cat> (verb, ltop:L, ind:E, rels:[(V, arg1:X, arg2:Y)]),
    cat> (np, ind:Y, rels:R2, hcons:H2).

ts(1, "Each owl sees some vole.", clause, 1, [2], _, _, '').
ts(2, "Some owl sees some vole.", clause, 1, [1], _, _, 'the two permute').
ts(3, "Each owl sees Ada.", clause, 1, 1, _, _, 'a name permutes with everything').
ts(4, "each owl", np, 1, [0], _, _, 'nothing fills the body').
ts(5, "each sees Ada", clause, 0, [], _, _, '').
ts(6, "owl", _, _, _, _, _, '').
