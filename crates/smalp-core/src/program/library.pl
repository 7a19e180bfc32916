% Predicates that every program has, unless it defines them itself. They call only themselves and names with a dollar
% sign, so replacing one leaves the others as they are. Those in $...$ give top for each solution, and else bottom once.

member(X, [X|_]).
member(X, [_|T]) :- member(X, T).

append([], L, L).
append([H|T], L, [H|R]) :- append(T, L, R).

select(X, [X|T], T).
select(X, [H|T], [H|R]) :- select(X, T, R).

last([X], X).
last([_, H|T], X) :- last([H|T], X).

not(G) :- \+ call(G).
forall(C, A) :- \+ (+call(C), \+ call(A)).

memberchk(X, L) :- $once('$member'(X, L))$.
length(L, N) :- $'$length'(L, N)$.
between(L, H, X) :- $'$between'(L, H, X)$.
reverse(L, R) :- $var(L) -> '$reverse'(R, [], L) ; '$reverse'(L, [], R)$.
nth0(I, L, X) :- $'$nth'(I, 0, L, X)$.
nth1(I, L, X) :- $'$nth'(I, 1, L, X)$.
numlist(L, H, R) :- $L =< H, '$numlist'(L, H, R)$.
sum_list(L, S) :- $'$sum'(L, 0, S)$.
sumlist(L, S) :- $'$sum'(L, 0, S)$.
max_list(L, M) :- $L = [H|T], '$max'(T, H, M)$.
min_list(L, M) :- $L = [H|T], '$min'(T, H, M)$.
permutation(L, P) :- $'$permutation'(L, P)$.
is_list(L) :- $'$is_list'(L)$.
succ(A, B) :- $var(A) -> B > 0, A is B - 1 ; B is A + 1$.
sort(L, S) :- '$sort'(L, true, S).
msort(L, S) :- '$sort'(L, false, S).
copy_term(T, C) :- '$copy'(T, C).
compare(O, A, B) :- $A @< B -> O = (<) ; A @> B -> O = (>) ; O = (=)$.
arg(N, T, A) :- $var(N) -> functor(T, _, C), '$between'(1, C, N), '$arg'(N, T, A) ; '$arg'(N, T, A)$.
atom_chars(A, L) :- '$chars'(A, L).
atom_codes(A, L) :- '$codes'(A, L).
atom_number(A, N) :- '$parse'(A, N).
atom_concat(A, B, C) :- $'$concat'(A, B, C)$.
current_prolog_flag(F, V) :- $'$member'(F, [max_tagged_integer, min_tagged_integer, max_integer, min_integer]), V is F$.

maplist(_, []).
maplist(G, [A|As]) :- call(G, A) & maplist(G, As).
maplist(_, [], []).
maplist(G, [A|As], [B|Bs]) :- call(G, A, B) & maplist(G, As, Bs).
foldl(_, [], V, V).
foldl(G, [A|As], V0, V) :- call(G, A, V0, V1) & foldl(G, As, V1, V).

ramp(X, A, B) :- '$shape'(ramp(X, A, B)).
triangle(X, A, B, C) :- '$shape'(triangle(X, A, B, C)).
trapezoid(X, A, B, C, D) :- '$shape'(trapezoid(X, A, B, C, D)).
gaussian(X, M, W) :- '$shape'(gaussian(X, M, W)).
bell(X, C, W, S) :- '$shape'(bell(X, C, W, S)).
sigmoid(X, C, S) :- '$shape'(sigmoid(X, C, S)).
piecewise(X, Ps) :- '$shape'(piecewise(X, Ps)).
defuzzify(M, X, R, G, Z) :- '$defuzzify'(M, X, $('$points'(M, X, R, Xs), '$member'(X, Xs))$, call(G), Z).

'$member'(X, [X|_]).
'$member'(X, [_|T]) :- '$member'(X, T).

'$append'([], L, L).
'$append'([H|T], L, [H|R]) :- '$append'(T, L, R).

'$length'(L, N) :- var(N), !, '$count'(L, 0, N).
'$length'(L, N) :- '$integer'(N), N >= 0, '$fill'(N, L).
'$count'([], N, N).
'$count'([_|T], M, N) :- K is M + 1, '$count'(T, K, N).
'$fill'(0, L) :- !, L = [].
'$fill'(N, [_|T]) :- M is N - 1, '$fill'(M, T).

'$integer'(N) :- integer(N), !.
'$integer'(N) :- var(N), throw(error(instantiation_error, _)).
'$integer'(N) :- throw(error(type_error(integer, N), _)).

'$between'(L, H, X) :- '$integer'(L), ( var(X) -> L =< H, '$upwards'(L, H, X) ; '$integer'(X), L =< X, X =< H ).
'$upwards'(L, H, X) :- L + 1 > H, !, X = L.
'$upwards'(L, _, L).
'$upwards'(L, H, X) :- M is L + 1, '$upwards'(M, H, X).

'$numlist'(L, H, R) :- L > H, !, R = [].
'$numlist'(L, H, [L|R]) :- M is L + 1, '$numlist'(M, H, R).

'$reverse'([], R, R).
'$reverse'([H|T], A, R) :- '$reverse'(T, [H|A], R).

'$nth'(I, First, L, X) :- var(I), !, '$place'(L, X, First, I).
'$nth'(I, First, L, X) :- '$integer'(I), I >= First, N is I - First, '$skip'(N, L, X).
'$place'([X|_], X, I, I).
'$place'([_|T], X, N, I) :- M is N + 1, '$place'(T, X, M, I).
'$skip'(0, [H|_], X) :- !, X = H.
'$skip'(N, [_|T], X) :- M is N - 1, '$skip'(M, T, X).

'$sum'([], S, S).
'$sum'([H|T], A, S) :- B is A + H, '$sum'(T, B, S).
'$max'([], M, M).
'$max'([H|T], A, M) :- B is max(A, H), '$max'(T, B, M).
'$min'([], M, M).
'$min'([H|T], A, M) :- B is min(A, H), '$min'(T, B, M).

'$permutation'(L, P) :- '$same_length'(L, P), '$shuffle'(L, P).
'$same_length'([], []).
'$same_length'([_|A], [_|B]) :- '$same_length'(A, B).
'$shuffle'([], []).
'$shuffle'(L, [H|T]) :- '$select'(H, L, R), '$shuffle'(R, T).
'$select'(X, [X|T], T).
'$select'(X, [H|T], [H|R]) :- '$select'(X, T, R).

'$is_list'(L) :- nonvar(L), ( L = [_|T] -> '$is_list'(T) ; L == [] ).

'$concat'(A, B, C) :- nonvar(A), nonvar(B), !, '$codes'(A, X), '$codes'(B, Y), '$append'(X, Y, Z), '$codes'(C, Z).
'$concat'(A, B, C) :- '$codes'(C, Z), '$known'(A, X), '$known'(B, Y), '$append'(X, Y, Z), '$codes'(A, X), '$codes'(B, Y).
'$known'(A, X) :- var(A) -> true ; '$codes'(A, X).
