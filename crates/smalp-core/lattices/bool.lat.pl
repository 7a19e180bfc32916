% Two degrees, as in plain Prolog.
member(false).
member(true).
members([false, true]).
bot(false).
top(true).
leq(false, _).
leq(true, true).
distance(X, Y, D) :- ( X == Y -> D = 0 ; D = 1 ).
supremum(X, Y, Z) :- or_bool(X, Y, Z).

and_bool(false, _, false).
and_bool(true, Y, Y).
or_bool(true, _, true).
or_bool(false, Y, Y).
agr_not(false, true).
agr_not(true, false).
agr_xor(X, Y, Z) :- ( X == Y -> Z = false ; Z = true ).
