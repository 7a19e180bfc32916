% The predicates of SWI-Prolog that a course uses, with FLOPER's braces and FASILL's guards. The rules of library.pl
% hold here too. A helper with one dollar sign is plain Prolog, and runs inside $...$. One with two calls a user's goal.

write(T) :- '$print'('~w', [T]).
writeln(T) :- '$print'('~w~n', [T]).
writeq(T) :- '$print'('~q', [T]).
print(T) :- '$print'('~p', [T]).
write_canonical(T) :- '$print'('~k', [T]).
display(T) :- '$print'('~k', [T]).
write_term(T, Options) :- $'$list'(Options), '$style'(Options, F), '$print'(F, [T])$.
writef(F) :- $'$writef'(F, [])$.
writef(F, As) :- $'$writef'(F, As)$.
write(To, T) :- $'$stream'(To), '$print'('~w', [T])$.
writeln(To, T) :- $'$stream'(To), '$print'('~w~n', [T])$.
writeq(To, T) :- $'$stream'(To), '$print'('~q', [T])$.
nl(To) :- $'$stream'(To), '$print'('~n', [])$.
flush_output :- true.
ttyflush :- true.
put(Code) :- '$print'('~c', [Code]).
nl :- '$print'('~n', []).
put_char(C) :- $'$character'(C, Code), '$print'('~c', [Code])$.
tab(E) :- $'$tab'(E)$.
tab(To, E) :- $'$stream'(To), '$tab'(E)$.
format(F) :- '$print'(F, []).
format(F, As) :- '$print'(F, As).
format(To, F, As) :- $'$format_to'(To, F, As)$.

'$tab'(E) :- N is E, '$integer'(N), M is max(N, 0), '$print'('~*c', [M, 32]).
'$style'(Options, F) :-
    '$member'(ignore_ops(true), Options) -> F = '~k' ; '$member'(quoted(true), Options) -> F = '~q' ; F = '~w'.
'$writef'(F, As) :- '$chars'(F, Cs), '$write_each'(Cs, As).
'$write_each'([], _).
'$write_each'(['%', C|Cs], [A|As]) :-
    '$member'(C-F, [w-'~w', d-'~p', p-'~p', s-'~s']), !, '$print'(F, [A]), '$write_each'(Cs, As).
'$write_each'(['\\', C|Cs], As) :- '$member'(C, [n, l]), !, '$print'('~n', []), '$write_each'(Cs, As).
'$write_each'([C|Cs], As) :- '$print'('~a', [C]), '$write_each'(Cs, As).
'$stream'(To) :- '$is_stream'(To) -> true ; '$wrong'(stream, To).
'$is_stream'(To) :- To == user_output ; To == user ; To == user_error.
'$format_to'(To, F, As) :- '$is_stream'(To), !, '$print'(F, As).
'$format_to'(To, F, As) :- nonvar(To), '$render'(F, As, Text), '$sink'(To, Text, Got, Wanted), !, Got = Wanted.
'$format_to'(To, _, _) :- '$wrong'(output_sink, To).
'$sink'(atom(A), Text, Text, A).
'$sink'(string(A), Text, Text, A).
'$sink'(codes(L), Text, Codes, L) :- '$codes'(Text, Codes).
'$sink'(chars(L), Text, Chars, L) :- '$chars'(Text, Chars).

'$wrong'(_, T) :- var(T), throw(error(instantiation_error, _)).
'$wrong'(Type, T) :- throw(error(type_error(Type, T), _)).

bagof(T, G, L) :- $'$free'(T, G, Goal, Key)$, '$all'(Key-T, Goal, Ps), $'$bag'(Ps, Key, L)$.
setof(T, G, S) :- $'$free'(T, G, Goal, Key)$, '$all'(Key-T, Goal, Ps), $'$bag'(Ps, Key, L), '$sort'(L, true, S)$.
aggregate_all(Kind, G, R) :- $'$aggregate'(Kind, T, How)$, '$all'(T, G, L), $'$total'(How, L, R)$.
aggregate(Kind, G, R) :-
    $'$aggregate'(Kind, T, How), '$free'(T, G, Goal, Key)$, '$all'(Key-T, Goal, Ps),
    $'$bag'(Ps, Key, L), '$total'(How, L, R)$.
ignore(G) :- call(G) -> true ; true.
apply(G, As) :- $Goal =.. [call, G|As]$ -> call(Goal) ; fail.
repeat :- $'$repeat'$.
dif(A, B) :- '$dif'(A, B).
term_variables(T, Vs) :- '$variables'(T, Vs).
numbervars(T, From, Next) :- $'$variables'(T, Vs), '$name_each'(Vs, From, Next)$.
subsumes_term(A, B) :- $\+ \+ ( '$variables'(B, Vs), A = B, '$variables'(Vs, Ws), Vs == Ws )$.
plus(A, B, C) :- $var(C) -> C is A + B ; var(B) -> B is C - A ; A is C - B$.

'$name_each'([], N, N).
'$name_each'(['$VAR'(N)|Vs], N, Next) :- M is N + 1, '$name_each'(Vs, M, Next).
'$repeat'.
'$repeat' :- '$repeat'.

% The variables of the goal that are neither in the template nor before a ^ tell the bags apart.
'$free'(T, G, Goal, Free) :-
    '$bare'(G, Goal, T, Bound), '$variables'(Bound, Bs), '$variables'(Bs-Goal, All), '$append'(Bs, Free, All).
'$bare'(G, Goal, T, Bound) :- nonvar(G), G = V^H -> '$bare'(H, Goal, T-V, Bound) ; Goal = G, Bound = T.
% Keys that differ only in the names of their variables become identical.
'$bag'(Pairs, Key, L) :- '$share'(Pairs, _), '$sort_on'(1, @=<, Pairs, Sorted), '$group'(Sorted, Key, L).
'$share'([], _).
'$share'([K-_|Ps], Shared) :- '$variables'(K, Vs), '$append'(Vs, _, Shared), '$share'(Ps, Shared).
'$group'([K-T|Ps], Key, L) :-
    '$same_key'(Ps, K, Ts, Rest), ( Rest == [] -> Key-L = K-[T|Ts] ; ( Key-L = K-[T|Ts] ; '$group'(Rest, Key, L) ) ).
'$same_key'(Ps, K, Ts, Rest) :- Ps = [J-T|Qs], J == K -> Ts = [T|Us], '$same_key'(Qs, K, Us, Rest) ; Ts = [], Rest = Ps.

'$aggregate'(Kind, T, How) :- nonvar(Kind), '$aggregation'(Kind, T, How) -> true ; '$wrong'(aggregation, Kind).
'$aggregation'(count, 1, sum).
'$aggregation'(sum(E), E, sum).
'$aggregation'(bag(T), T, bag).
'$aggregation'(set(T), T, set).
'$aggregation'(max(E), E-_, value(max)).
'$aggregation'(min(E), E-_, value(min)).
'$aggregation'(max(E, W), E-W, witness(max)).
'$aggregation'(min(E, W), E-W, witness(min)).
'$total'(sum, L, S) :- '$sum'(L, 0, S).
'$total'(bag, L, L).
'$total'(set, L, S) :- '$sort'(L, true, S).
'$total'(value(End), L, V) :- '$extreme'(L, End, V-_).
'$total'(witness(End), L, R) :- '$extreme'(L, End, V-W), R =.. [End, V, W].
% Arithmetic is compared by value, and anything else in the standard order.
'$extreme'([E-W|Ps], End, Best) :- '$value'(E, V), '$extreme'(Ps, End, V-W, Best).
'$extreme'([], _, Best, Best).
'$extreme'([E-W|Ps], End, U-X, Best) :-
    '$value'(E, V), ( ( End == max -> V @> U ; V @< U ) -> Next = V-W ; Next = U-X ), '$extreme'(Ps, End, Next, Best).
'$value'(E, V) :- number(E) -> V = E ; catch(V is E, error(type_error(_, _), _), V = E).

maplist(_, [], [], []).
maplist(G, [A|As], [B|Bs], [C|Cs]) :- call(G, A, B, C) & maplist(G, As, Bs, Cs).
maplist(_, [], [], [], []).
maplist(G, [A|As], [B|Bs], [C|Cs], [D|Ds]) :- call(G, A, B, C, D) & maplist(G, As, Bs, Cs, Ds).
foldl(_, [], [], V, V).
foldl(G, [A|As], [B|Bs], V0, V) :- call(G, A, B, V0, V1) & foldl(G, As, Bs, V1, V).
foldl(_, [], [], [], V, V).
foldl(G, [A|As], [B|Bs], [C|Cs], V0, V) :- call(G, A, B, C, V0, V1) & foldl(G, As, Bs, Cs, V1, V).
map_list_to_pairs(_, [], []).
map_list_to_pairs(G, [X|Xs], [K-X|Ps]) :- call(G, X, K) & map_list_to_pairs(G, Xs, Ps).
include(G, L, In) :- '$$partition'(L, G, In, _).
exclude(G, L, Out) :- '$$partition'(L, G, _, Out).
partition(G, L, In, Out) :- '$$partition'(L, G, In, Out).
partition(G, L, Less, Equal, Greater) :- '$$partition'(L, G, Less, Equal, Greater).
convlist(G, L, M) :- '$$convert'(L, G, M).
predsort(G, L, S) :- $'$list'(L)$, '$$merge_sort'(L, G, M) -> S = M ; fail.

'$$partition'([], _, In, Out) :- In-Out = []-[].
'$$partition'([X|Xs], G, In, Out) :-
    ( call(G, X) -> In-Out = [X|Is]-Os ; In-Out = Is-[X|Os] ) -> '$$partition'(Xs, G, Is, Os) ; fail.
'$$partition'([], _, Less, Equal, Greater) :- Less-Equal-Greater = []-[]-[].
'$$partition'([X|Xs], G, Less, Equal, Greater) :-
    call(G, X, O)
    ->  ( $'$deal'(O, X, Less-Equal-Greater, Ls-Es-Gs)$ -> '$$partition'(Xs, G, Ls, Es, Gs) ; fail )
    ;   fail.
'$deal'(<, X, [X|Ls]-Es-Gs, Ls-Es-Gs).
'$deal'(=, X, Ls-[X|Es]-Gs, Ls-Es-Gs).
'$deal'(>, X, Ls-Es-[X|Gs], Ls-Es-Gs).
'$$convert'([], _, M) :- M = [].
'$$convert'([X|Xs], G, M) :- ( call(G, X, Y) -> M = [Y|Ys] ; M = Ys ) -> '$$convert'(Xs, G, Ys) ; fail.

'$$merge_sort'(L, G, S) :-
    $'$halves'(L, A, B)$
    ->  ( '$$merge_sort'(A, G, As) -> ( '$$merge_sort'(B, G, Bs) -> '$$merge'(As, Bs, G, S) ; fail ) ; fail )
    ;   S = L.
'$$merge'(As, Bs, G, S) :-
    As-Bs = [A|_]-[B|_]
    ->  ( call(G, O, A, B) -> ( $'$take'(O, As, Bs, Cs, Ds, S, T)$ -> '$$merge'(Cs, Ds, G, T) ; fail ) ; fail )
    ;   $'$append'(As, Bs, S)$.
'$halves'(L, A, B) :- L = [_, _|_], '$length'(L, N), M is N // 2, '$fill'(M, A), '$append'(A, B, L).
'$take'(<, [A|As], Bs, As, Bs, [A|T], T).
'$take'(=, As, [_|Bs], As, Bs, T, T).
'$take'(>, As, [B|Bs], As, Bs, [B|T], T).

append(Ls, L) :- $'$list'(Ls), '$join'(Ls, L)$.
prefix(P, L) :- $'$append'(P, _, L)$.
nextto(X, Y, L) :- $'$append'(_, [X, Y|_], L)$.
same_length(A, B) :- $'$same_length'(A, B)$.
selectchk(X, L, R) :- $once('$select'(X, L, S)), R = S$.
select(X, Xs, Y, Ys) :- $'$replace'(Xs, X, Y, Ys)$.
nth0(I, L, X, R) :- $'$nth'(I, 0, L, X, R)$.
nth1(I, L, X, R) :- $'$nth'(I, 1, L, X, R)$.
delete(L, X, R) :- $'$delete'(L, X, R)$.
subtract(A, B, R) :- $'$sift'(A, B, _, R)$.
intersection(A, B, R) :- $'$sift'(A, B, R, _)$.
union(A, B, R) :- $'$sift'(A, B, _, Only), '$append'(Only, B, R)$.
subset(A, B) :- $'$sift'(A, B, _, [])$.
list_to_set(L, S) :-
    $'$list'(L), '$numbered'(L, 0, Ps), '$sort_on'(2, @<, Ps, Qs), '$sort_on'(1, @<, Qs, Rs), '$pairs'(Rs, _, S)$.
is_set(L) :- $'$is_list'(L), '$sort'(L, true, S), '$same_length'(L, S)$.
flatten(L, F) :- $'$flatten'(L, G, []), F = G$.
max_member(M, L) :- $'$sort_on'(0, @>=, L, [M|_])$.
min_member(M, L) :- $'$sort_on'(0, @=<, L, [M|_])$.
sort(Key, Order, L, S) :- '$sort_on'(Key, Order, L, S).
keysort(L, S) :- $'$list'(L), '$are_pairs'(L), '$sort_on'(1, @=<, L, S)$.
pairs_keys_values(Ps, Ks, Vs) :- $'$pairs'(Ps, Ks, Vs)$.
pairs_keys(Ps, Ks) :- $'$pairs'(Ps, Ks, _)$.
pairs_values(Ps, Vs) :- $'$pairs'(Ps, _, Vs)$.
transpose_pairs(Ps, Ts) :- $'$pairs'(Ps, Ks, Vs), '$pairs'(Qs, Vs, Ks), '$sort_on'(1, @=<, Qs, Ts)$.
group_pairs_by_key(Ps, Groups) :- $'$groups'(Ps, Groups)$.
clumped(L, Runs) :- $'$runs'(L, Runs)$.
list_to_ord_set(L, S) :- '$sort'(L, true, S).
ord_union(A, B, S) :- $'$append'(A, B, L), '$sort'(L, true, S)$.
ord_add_element(A, X, S) :- '$sort'([X|A], true, S).
ord_del_element(A, X, S) :- $'$ord_sift'(A, [X], _, S)$.
ord_subtract(A, B, S) :- $'$ord_sift'(A, B, _, S)$.
ord_intersection(A, B, S) :- $'$ord_sift'(A, B, S, _)$.
ord_subset(A, B) :- $'$ord_sift'(A, B, _, [])$.
ord_memberchk(X, S) :- $'$ord_sift'([X], S, _, [])$.

'$groups'([], []).
'$groups'([K-V|Ps], [K-[V|Vs]|Groups]) :- '$same_key'(Ps, K, Vs, Rest), '$groups'(Rest, Groups).
'$runs'([], []).
'$runs'([X|Xs], [X-N|Runs]) :- '$run'(Xs, X, 1, N, Rest), '$runs'(Rest, Runs).
'$run'(L, X, M, N, Rest) :- L = [Y|Ys], Y == X -> K is M + 1, '$run'(Ys, X, K, N, Rest) ; N = M, Rest = L.
'$ord_sift'([], _, [], []).
'$ord_sift'([X|Xs], B, In, Out) :-
    B = [Y|Ys], Y @< X -> '$ord_sift'([X|Xs], Ys, In, Out)
    ; B = [Y|Ys], Y == X -> In = [X|Is], '$ord_sift'(Xs, Ys, Is, Out)
    ; Out = [X|Os], '$ord_sift'(Xs, B, In, Os).
'$list'(L) :- '$is_list'(L) -> true ; '$wrong'(list, L).
'$join'([], []).
'$join'([A|As], L) :- '$append'(A, R, L), '$join'(As, R).
'$replace'([X|T], X, Y, [Y|T]).
'$replace'([H|T], X, Y, [H|R]) :- '$replace'(T, X, Y, R).
'$nth'(I, First, L, X, R) :-
    ( var(I) -> true ; '$integer'(I), I >= First, N is I - First, '$fill'(N, Front) ),
    '$around'(Front, L, X, R), '$count'(Front, First, I).
'$around'([], [X|R], X, R).
'$around'([H|F], [H|T], X, [H|R]) :- '$around'(F, T, X, R).
'$delete'([], _, []).
'$delete'([H|T], X, R) :- ( H \= X -> R = [H|S] ; R = S ), '$delete'(T, X, S).
'$sift'([], _, [], []).
'$sift'([X|Xs], B, In, Out) :- ( '$member'(X, B) -> In-Out = [X|Is]-Os ; In-Out = Is-[X|Os] ), '$sift'(Xs, B, Is, Os).
'$numbered'([], _, []).
'$numbered'([X|Xs], N, [N-X|Ps]) :- M is N + 1, '$numbered'(Xs, M, Ps).
'$flatten'(X, F, T) :-
    nonvar(X), X = [H|R] -> '$flatten'(H, F, G), '$flatten'(R, G, T) ; X == [] -> F = T ; F = [X|T].
'$are_pairs'([]).
'$are_pairs'([P|Ps]) :- nonvar(P), P = _-_ -> '$are_pairs'(Ps) ; '$wrong'(pair, P).
'$pairs'([], [], []).
'$pairs'([K-V|Ps], [K|Ks], [V|Vs]) :- '$pairs'(Ps, Ks, Vs).

atomic_list_concat(L, A) :- $'$glue'(L, '', A)$.
atomic_list_concat(L, Sep, A) :- $'$ground_or_split'(L, Sep, A)$.
concat_atom(L, A) :- $'$glue'(L, '', A)$.
concat_atom(L, Sep, A) :- $'$ground_or_split'(L, Sep, A)$.
sub_atom(A, Before, Length, After, Sub) :- $'$sub_atom'(A, Before, Length, After, Sub)$.
upcase_atom(A, U) :- '$case'(A, upper, U).
downcase_atom(A, D) :- '$case'(A, lower, D).
char_code(C, Code) :- $var(C) -> '$integer'(Code), '$codes'(C, [Code]) ; '$character'(C, Code)$.
number_codes(N, L) :- $ground(L) -> '$codes'(A, L), '$numeral'(A, N) ; '$codes'(N, L)$.
number_chars(N, L) :- $ground(L) -> '$chars'(A, L), '$numeral'(A, N) ; '$chars'(N, L)$.
name(X, L) :- $var(X) -> '$codes'(A, L), ( '$parse'(A, N) -> X = N ; X = A ) ; '$codes'(X, L)$.
term_to_atom(T, A) :- $'$term_text'(T, A)$.
term_string(T, S) :- $'$term_text'(T, S)$.
char_type(X, Type) :- $( var(X) -> X = C ; true ), '$some_character'(X, C, Code), '$char_type'(Type, C, Code, chars)$.
code_type(X, Type) :- $( var(X) -> X = Code ; true ), '$some_character'(X, C, Code), '$char_type'(Type, C, Code, codes)$.
string_to_atom(S, A) :- $var(S) -> '$render'('~a', [A], S) ; '$render'('~a', [S], A)$.
number_string(N, S) :-
    $var(S) -> '$render'('~a', [N], S) ; '$codes'(S, Cs), '$strip'(Cs, [32], Ds), '$codes'(A, Ds), '$parse'(A, N)$.
string_upper(S, U) :- '$case'(S, upper, U).
string_lower(S, L) :- '$case'(S, lower, L).
sub_string(S, Before, Length, After, Sub) :- $'$sub_atom'(S, Before, Length, After, Sub)$.
split_string(S, Seps, Pad, L) :-
    $'$codes'(S, Cs), '$codes'(Seps, Ss), '$codes'(Pad, Ps), '$strip'(Cs, Ps, Ds), '$fields'(Ds, Ss, Ps, M), L = M$.
atom_string(A, S) :- $var(A) -> '$render'('~a', [S], A) ; '$render'('~a', [A], S)$.
string_concat(A, B, C) :- $'$concat'(A, B, C)$.
string_length(S, N) :- atom_length(S, N).
string_chars(S, L) :- '$chars'(S, L).
string_codes(S, L) :- '$codes'(S, L).
string_to_list(S, L) :- '$codes'(S, L).
string_code(I, S, Code) :- $'$integer'(I), '$codes'(S, Cs), '$nth'(I, 1, Cs, Code)$.
string(S) :- $atom(S), S \== []$.

'$character'(C, Code) :- atom(C), '$codes'(C, [Own]) -> Code = Own ; '$wrong'(character, C).
'$term_text'(T, A) :- var(A) -> '$render'('~q', [T], A) ; '$read'(A, T).
'$some_character'(X, C, Code) :-
    ( var(X) -> '$between'(0, 127, Code) ; integer(X) -> Code = X ; '$character'(X, Code) ), '$codes'(C, [Code]).
'$char_type'(Type, C, Code, As) :-
    Kinds = [alnum, alpha, csym, csymf, white, space, end_of_line, digit, lower, upper, punct, graph, upper(_),
             lower(_), digit(_)],
    (   var(Type) -> '$member'(Type, Kinds)
    ;   \+ \+ '$member'(Type, Kinds) -> true
    ;   '$wrong'(char_type, Type)
    ),
    once('$kind'(Type, C, Code, As)).
'$kind'(alpha, C, Code, As) :- '$kind'(upper, C, Code, As) ; '$kind'(lower, C, Code, As).
'$kind'(alnum, C, Code, As) :- '$kind'(digit, C, Code, As) ; '$kind'(alpha, C, Code, As).
'$kind'(csym, C, Code, As) :- C == '_' ; '$kind'(alnum, C, Code, As).
'$kind'(csymf, C, Code, As) :- C == '_' ; '$kind'(alpha, C, Code, As).
'$kind'(graph, C, Code, As) :- '$kind'(punct, C, Code, As) ; '$kind'(alnum, C, Code, As).
'$kind'(end_of_line, _, Code, _) :- Code =:= 10 ; Code =:= 13.
'$kind'(digit, _, Code, _) :- Code >= 48, Code =< 57.
'$kind'(digit(W), _, Code, _) :- Code >= 48, Code =< 57, W is Code - 48.
'$kind'(upper, C, _, _) :- '$case'(C, lower, L), L \== C.
'$kind'(lower, C, _, _) :- '$case'(C, upper, U), U \== C.
'$kind'(upper(X), C, _, As) :- '$case'(C, lower, L), L \== C, ( As == chars -> X = L ; '$codes'(L, [X]) ).
'$kind'(lower(X), C, _, As) :- '$case'(C, upper, U), U \== C, ( As == chars -> X = U ; '$codes'(U, [X]) ).
'$kind'(punct, C, Code, As) :- Code > 32, Code < 127, \+ '$kind'(alnum, C, Code, As).
'$kind'(space, _, Code, _) :- Code =:= 32 ; Code >= 9, Code =< 13.
'$kind'(white, _, Code, _) :- Code =:= 32 ; Code =:= 9.
% A separator that is also padding takes the padding after it along.
'$fields'(Cs, Seps, Pad, [Field|Fields]) :-
    (   '$append'(Front, [Sep|Back], Cs), '$member'(Sep, Seps)
    ->  ( '$member'(Sep, Pad) -> '$trim'(Back, Pad, Rest) ; Rest = Back ), '$fields'(Rest, Seps, Pad, Fields)
    ;   Front = Cs, Fields = []
    ),
    '$strip'(Front, Pad, Kept), '$codes'(Field, Kept).
'$strip'(Cs, Pad, Kept) :- '$trim'(Cs, Pad, A), '$reverse'(A, [], B), '$trim'(B, Pad, C), '$reverse'(C, [], Kept).
'$trim'(Cs, Pad, Rest) :- Cs = [C|Ds], '$member'(C, Pad) -> '$trim'(Ds, Pad, Rest) ; Rest = Cs.
'$numeral'(A, N) :- '$parse'(A, M) -> N = M ; throw(error(syntax_error(illegal_number), _)).
'$ground_or_split'(L, Sep, A) :- ground(L), !, '$glue'(L, Sep, A).
'$ground_or_split'(L, Sep, A) :-
    '$codes'(Sep, S), ( S == [] -> '$wrong'(separator, _) ; '$codes'(A, Cs), '$split'(Cs, S, Parts), L = Parts ).
'$split'(Cs, S, [Part|Parts]) :-
    '$append'(Front, Back, Cs), '$append'(S, Rest, Back)
    ->  '$codes'(Part, Front), '$split'(Rest, S, Parts)
    ;   '$codes'(Part, Cs), Parts = [].
'$glue'(L, Sep, A) :- '$list'(L), '$codes'(Sep, S), '$glued'(L, S, Cs), '$codes'(A, Cs).
'$glued'([], _, []).
'$glued'([X|Xs], S, Cs) :-
    '$codes'(X, Own), ( Xs == [] -> Cs = Own ; '$append'(Own, T, Cs), '$append'(S, R, T), '$glued'(Xs, S, R) ).
'$sub_atom'(A, B, L, After, Sub) :-
    '$codes'(A, Cs), atom_length(A, N), ( var(Sub) -> true ; '$codes'(Sub, Part), atom_length(Sub, L) ),
    ( var(B), nonvar(L), nonvar(After) -> B is N - L - After ; true ),
    '$suffix'(B, Cs, Rest), Left is N - B,
    ( nonvar(After) -> L is Left - After ; '$between'(0, Left, L), After is Left - L ),
    '$length'(Part, L), '$append'(Part, _, Rest), ( var(Sub) -> '$codes'(Sub, Part) ; true ).
'$suffix'(B, Cs, Rest) :- var(B) -> '$tail'(Cs, 0, B, Rest) ; '$length'(Front, B), '$append'(Front, Rest, Cs).
'$tail'(L, N, N, L).
'$tail'([_|T], M, N, L) :- K is M + 1, '$tail'(T, K, N, L).

phrase(G, L) :- '$$phrase'(G, L, []).
phrase(G, L, Rest) :- '$$phrase'(G, L, Rest).

% A body that is only known at run time becomes a goal here, as that of a grammar rule does in syntax/grammar.rs.
'$$phrase'(G, L, Rest) :- '$else'('$$parse'(G, L, Rest), fail).
'$$parse'(G, L, Rest) :- $'$input'(G, L), '$grammar'(G, L, Rest, Goal)$ -> call(Goal) ; fail.
'$input'(G, L) :- var(G) -> '$wrong'(callable, G) ; ( var(L) ; L == [] ; L = [_|_] ) -> true ; '$wrong'(list, L).
'$grammar'(G, S, T, '$$parse'(G, S, T)) :- var(G), !.
'$grammar'((A, B), S, T, (C, D)) :- !, '$grammar'(A, S, U, C), '$grammar'(B, U, T, D).
'$grammar'((A -> B), S, T, (C -> D)) :- !, '$grammar'(A, S, U, C), '$grammar'(B, U, T, D).
'$grammar'((A ; B), S, T, (C ; D)) :- !, '$grammar'(A, S, T, C), '$grammar'(B, S, T, D).
'$grammar'((A | B), S, T, (C ; D)) :- !, '$grammar'(A, S, T, C), '$grammar'(B, S, T, D).
'$grammar'(\+ A, S, T, (+(\+ C), +(S = T))) :- !, '$grammar'(A, S, _, C).
'$grammar'({G}, S, T, (+G, +(S = T))) :- !.
'$grammar'(!, S, T, (!, +(S = T))) :- !.
'$grammar'(L, S, T, +(S = Whole)) :- '$is_list'(L), !, '$append'(L, T, Whole).
'$grammar'(G, S, T, call(G, S, T)).

% The next two are compiled in place where they are written as goals. These rules serve when they are called as terms.
{G} :- + $call(G)$.
guards(Gs) :- '$all'(Gs-B, '$$choose'(Gs, B), Chosen), $'$either'(Chosen, Gs, Goal)$ -> call(Goal) ; fail.

'$$choose'(Gs, B) :- '$else'('$$passes'(Gs, plain, B), '$else'('$$passes'(Gs, fallback, B), B = fail)).
'$$passes'(Gs, Kind, B) :- + $'$guarded'(Gs, Kind, G, B, V)$, call(G) on D, +D, +(V = D).
'$guarded'(Gs, Kind, G, B, V) :- nonvar(Gs), Gs = (Bs on V) -> '$branch'(Bs, Kind, G, B) ; '$wrong'(guards, Gs).
'$branch'(Bs, Kind, G, B) :-
    nonvar(Bs), Bs = (L ; R) -> ( '$branch'(L, Kind, G, B) ; '$branch'(R, Kind, G, B) )
    ; nonvar(Bs), Bs = (C -> B) -> ( nonvar(C), C = ^(G) -> Kind = fallback ; Kind-G = plain-C )
    ; '$wrong'(guard, Bs).
'$either'([], _, + fail).
'$either'([Copy-B|Cs], Gs, ((Gs = Copy -> B ; fail) ; Rest)) :- '$either'(Cs, Gs, Rest).
