% Four marks, from worst to best.
rank(poor, 0).  rank(fair, 1).
rank(good, 2).  rank(great, 3).

member(X) :- rank(X, _).
members([poor, fair, good, great]).
bot(poor).
top(great).
leq(X, Y) :- rank(X, A), rank(Y, B), A =< B.
distance(X, Y, D) :- rank(X, A), rank(Y, B), D is abs(A - B).

and_worse(X, Y, Z) :- ( leq(X, Y) -> Z = X ; Z = Y ).
or_better(X, Y, Z) :- ( leq(X, Y) -> Z = Y ; Z = X ).
agr_middle(X, Y, Z) :- rank(X, A), rank(Y, B), C is (A + B) // 2, rank(Z, C).
