% Terms as text. As in SICStus 3, `chars` in a name means codes.

format_to_codes(Format, Args, Codes) :- format(codes(Codes), Format, Args).
format_to_codes(Format, Args, Codes, Tail) :- format(codes(Front), Format, Args), append(Front, Tail, Codes).
format_to_chars(Format, Args, Codes) :- format_to_codes(Format, Args, Codes).
format_to_chars(Format, Args, Codes, Tail) :- format_to_codes(Format, Args, Codes, Tail).
write_to_codes(T, Codes) :- format_to_codes('~w', [T], Codes).
write_to_codes(T, Codes, Tail) :- format_to_codes('~w', [T], Codes, Tail).
write_to_chars(T, Codes) :- write_to_codes(T, Codes).
write_to_chars(T, Codes, Tail) :- write_to_codes(T, Codes, Tail).
write_term_to_codes(T, Codes, Options) :- with_output_to_codes(write_term(T, Options), Codes).
write_term_to_chars(T, Codes, Options) :- write_term_to_codes(T, Codes, Options).
atom_to_chars(A, Codes) :- write_to_codes(A, Codes).
atom_to_chars(A, Codes, Tail) :- write_to_codes(A, Codes, Tail).
number_to_chars(N, Codes) :- number_codes(N, Codes).
number_to_chars(N, Codes, Tail) :- number_codes(N, Front), append(Front, Tail, Codes).

with_output_to_codes(G, Codes) :-
    '$begin_capture',
    (   catch(G, Ball, ( '$end_capture'(_), throw(Ball) )) -> '$end_capture'(Codes)
    ;   '$end_capture'(_), fail
    ).
with_output_to_chars(G, Codes) :- with_output_to_codes(G, Codes).
with_output_to(Sink, G) :- with_output_to_codes(G, Codes), format(Sink, '~s', [Codes]).

read_from_codes(Codes, T) :- atom_to_term(Codes, T, _).
read_from_chars(Codes, T) :- atom_to_term(Codes, T, _).
term_to_atom(T, Atom) :- ( var(Atom) -> format(atom(Atom), '~q', [T]) ; atom_to_term(Atom, T, _) ).

print_message(Kind, Message) :-
    (   var(Kind) -> throw(error(instantiation_error, _))
    ;   Kind == silent -> true
    ;   ( Kind == error -> Mark = ! ; Kind == warning -> Mark = (*) ; Mark = '%' ),
        (   nonvar(Message), Message = format(Format, Args) -> true ; Format = '~q', Args = [Message] ),
        format_to_codes(Format, Args, Codes), format('~N~w ~s~n', [Mark,Codes])
    ).
