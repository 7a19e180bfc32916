% A diamond: alpha and beta lie between bottom and top, and neither is above the other.
member(X) :- bits(X, _).
members([bottom, alpha, beta, top]).
bot(bottom).
top(top).
leq(X, Y) :- and_meet(X, Y, X).
% The number of edges between two degrees.
distance(X, Y, D) :- bits(X, A), bits(Y, B), C is A xor B, D is C // 2 + C mod 2.
supremum(X, Y, Z) :- or_join(X, Y, Z).

and_meet(X, Y, Z) :- bits(X, A), bits(Y, B), C is A /\ B, bits(Z, C).
or_join(X, Y, Z) :- bits(X, A), bits(Y, B), C is A \/ B, bits(Z, C).

bits(bottom, 0).
bits(alpha, 1).
bits(beta, 2).
bits(top, 3).
