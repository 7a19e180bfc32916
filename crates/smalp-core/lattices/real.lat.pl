% The real numbers, closed by -inf and +inf: scores, costs, and the weighted sums of a neural network.
member(-inf).
member(+inf).
member(X) :- number(X).
members([-1.0, -0.5, 0.0, 0.5, 1.0]).
bot(-inf).
top(+inf).
leq(-inf, _).
leq(_, +inf).
leq(X, Y) :- number(X), number(Y), X =< Y.
distance(X, Y, D) :- number(X), number(Y), !, D is abs(X - Y).
distance(X, Y, D) :- ( X == Y -> D = 0.0 ; D is inf ).
supremum(X, Y, Z) :- or_godel(X, Y, Z).

% Top leaves a product as it is, and bottom a sum, so that a built-in or a missing fact does not swamp them.
and_prod(+inf, Y, Y).
and_prod(X, +inf, X).
and_prod(-inf, _, -inf).
and_prod(_, -inf, -inf).
and_prod(X, Y, Z) :- Z is X * Y.
and_godel(X, Y, Z) :- ( leq(X, Y) -> Z = X ; Z = Y ).

or_add(-inf, Y, Y).
or_add(X, -inf, X).
or_add(+inf, _, +inf).
or_add(_, +inf, +inf).
or_add(X, Y, Z) :- Z is X + Y.
or_godel(X, Y, Z) :- ( leq(X, Y) -> Z = Y ; Z = X ).

agr_aver(X, Y, Z) :- or_add(X, Y, Sum), ( number(X), number(Y) -> Z is Sum / 2 ; Z = Sum ).
agr_id(X, X).
agr_relu(X, Z) :- or_godel(X, 0.0, Z).
agr_tanh(X, Z) :- Z is tanh(X).
agr_sigmoid(X, Z) :- Z is (1 + tanh(X / 2)) / 2.

tnorm(prod).
tconorm(add).
