% A degree that is known only to lie between two bounds, written i(Low, High). Connectives work on each bound.
member(i(L, H)) :- number(L), number(H), 0 =< L, L =< H, H =< 1.
members(Intervals) :-
    Ends = [0.0, 0.25, 0.5, 0.75, 1.0],
    findall(i(L, H), ( member(L, Ends), member(H, Ends), L =< H ), Intervals).
bot(i(0.0, 0.0)).
top(i(1.0, 1.0)).
leq(i(A, B), i(C, D)) :- A =< C, B =< D.
distance(i(A, B), i(C, D), Z) :- Z is abs(A - C) + abs(B - D).
supremum(X, Y, Z) :- or_godel(X, Y, Z).

and_godel(i(A, B), i(C, D), i(L, H)) :- L is min(A, C), H is min(B, D).
and_prod(i(A, B), i(C, D), i(L, H)) :- L is A * C, H is B * D.
and_luka(i(A, B), i(C, D), i(L, H)) :- L is max(A + C - 1, 0.0), H is max(B + D - 1, 0.0).

or_godel(i(A, B), i(C, D), i(L, H)) :- L is max(A, C), H is max(B, D).
or_prod(i(A, B), i(C, D), i(L, H)) :- L is 1 - (1 - A) * (1 - C), H is 1 - (1 - B) * (1 - D).
or_luka(i(A, B), i(C, D), i(L, H)) :- L is min(A + C, 1.0), H is min(B + D, 1.0).

agr_aver(i(A, B), i(C, D), i(L, H)) :- L is (A + C) / 2, H is (B + D) / 2.
agr_very(i(A, B), i(L, H)) :- L is A * A, H is B * B.
