% The unit interval, with the logics of Łukasiewicz, the product and Gödel.
member(X) :- number(X), 0 =< X, X =< 1.
members([0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0]).
bot(0.0).
top(1.0).
leq(X, Y) :- X =< Y.
distance(X, Y, D) :- D is abs(X - Y).
supremum(X, Y, Z) :- Z is max(X, Y).

and_luka(X, Y, Z) :- Z is max(X + Y - 1, 0.0).
and_prod(X, Y, Z) :- Z is X * Y.
and_godel(X, Y, Z) :- Z is min(X, Y).

% The residua: Z is the degree of `Head <L Body`.
imp_luka(Head, Body, Z) :- Z is min(1 - Body + Head, 1.0).
imp_prod(Head, Body, Z) :- ( Body =< Head -> Z = 1.0 ; Z is Head / Body ).
imp_godel(Head, Body, Z) :- ( Body =< Head -> Z = 1.0 ; Z = Head ).

or_godel(X, Y, Z) :- Z is max(X, Y).
or_prod(X, Y, Z) :- Z is min(X + Y - X * Y, 1.0).
or_luka(X, Y, Z) :- Z is min(X + Y, 1.0).

agr_aver(X, Y, Z) :- Z is (X + Y) / 2.
agr_very(X, Z) :- Z is X * X.

tnorm(godel).
tconorm(godel).
