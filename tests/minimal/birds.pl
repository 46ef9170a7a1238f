% Needs no evaluator: it has no hook, and every predicate is small.

bot sub [sign, number, list].
sign sub [s, np, vp, echo] intro [num:number, sem:list].
number sub [sg, pl].
list sub [e_list, ne_list].
ne_list intro [hd:bot, tl:list].

möwe ---> np, num:sg, sem:[a_ gull].
calls ---> vp, num:sg, sem:[a_ call].
call ---> vp, num:pl, sem:[a_ call].
forever ---> echo.

clause rule (s, num:Num, sem:Sem) ===>
    cat> (np, num:Num, sem:Subject), cat> (vp, num:Num, sem:Verb), goal> append(Subject, Verb, Sem).
endless rule s ===> cat> echo, goal> spin.

append([], List, List) if true.
append([Head|Tail], List, [Head|Rest]) if append(Tail, List, Rest).
spin if spin.
