% The unit interval with ten t-norms and their t-conorms, six means and four hedges. Only @not is not monotone.
member(X) :- number(X), 0 =< X, X =< 1.
members([0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0]).
bot(0.0).
top(1.0).
leq(X, Y) :- X =< Y.
distance(X, Y, D) :- D is abs(X - Y).
supremum(X, Y, Z) :- Z is max(X, Y).

and_godel(X, Y, Z) :- Z is min(X, Y).
and_prod(X, Y, Z) :- Z is X * Y.
and_luka(X, Y, Z) :- Z is max(X + Y - 1, 0.0).
and_einstein(X, Y, Z) :- Z is X * Y / (1 + (1 - X) * (1 - Y)).
and_hamacher(X, Y, Z) :- ( X + Y =:= 0 -> Z = 0.0 ; Z is min(X * Y / (X + Y - X * Y), 1.0) ).
and_nilpotent(X, Y, Z) :- ( X + Y > 1 -> Z is min(X, Y) ; Z = 0.0 ).
% Yager's, with p = 2.
and_yager(X, Y, Z) :- Z is max(1 - sqrt((1 - X) ** 2 + (1 - Y) ** 2), 0.0).
and_drastic(X, Y, Z) :- ( max(X, Y) >= 1 -> Z is min(X, Y) ; Z = 0.0 ).
% Dubois and Prade's, with alpha = 1/2.
and_dubois(X, Y, Z) :- Z is min(min(X, Y), 2 * X * Y).
% Schweizer and Sklar's, with p = 2.
and_schweizer(X, Y, Z) :- Z is sqrt(max(X * X + Y * Y - 1, 0.0)).

or_godel(X, Y, Z) :- Z is max(X, Y).
or_prod(X, Y, Z) :- Z is min(X + Y - X * Y, 1.0).
or_luka(X, Y, Z) :- Z is min(X + Y, 1.0).
or_einstein(X, Y, Z) :- Z is min((X + Y) / (1 + X * Y), 1.0).
or_hamacher(X, Y, Z) :- A is 1 - X, B is 1 - Y, and_hamacher(A, B, C), Z is 1 - C.
or_nilpotent(X, Y, Z) :- ( X + Y < 1 -> Z is max(X, Y) ; Z = 1.0 ).
or_yager(X, Y, Z) :- Z is min(sqrt(X * X + Y * Y), 1.0).
or_drastic(X, Y, Z) :- ( min(X, Y) =< 0 -> Z is max(X, Y) ; Z = 1.0 ).
or_dubois(X, Y, Z) :- Z is max(max(X, Y), 1 - 2 * (1 - X) * (1 - Y)).
or_schweizer(X, Y, Z) :- A is 1 - X, B is 1 - Y, and_schweizer(A, B, C), Z is 1 - C.

agr_aver(X, Y, Z) :- Z is (X + Y) / 2.
agr_geom(X, Y, Z) :- Z is sqrt(X * Y).
agr_harm(X, Y, Z) :- ( X + Y =:= 0 -> Z = 0.0 ; Z is min(2 * X * Y / (X + Y), 1.0) ).
agr_quad(X, Y, Z) :- Z is sqrt((X * X + Y * Y) / 2).
agr_first(X, Y, Z) :- Z is (3 * X + Y) / 4.
agr_second(X, Y, Z) :- Z is (X + 3 * Y) / 4.

agr_id(X, X).
agr_not(X, Z) :- Z is 1 - X.
agr_very(X, Z) :- Z is X * X.
agr_somewhat(X, Z) :- Z is sqrt(X).

tnorm(godel).
tconorm(godel).
