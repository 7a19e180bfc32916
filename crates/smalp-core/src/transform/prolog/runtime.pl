% What exported programs call. A paragraph defines one predicate, and an export holds only those that it needs. A
% predicate that no paragraph defines is a table, which is written for each project.

smalp_above_bottom(Degree) :- smalp_bottom(Bottom), \+ smalp_at_most(Degree, Bottom).

% A connective's result is that of its first solution.
smalp_first(Goal) :- ( call(Goal) -> true ; throw(error(evaluation_error(undefined), context(_, Goal))) ).

smalp_undefined(Name, Arity) :- throw(error(existence_error(procedure, Name/Arity), _)).

% The instances of a finished table in the standard order, each with the supremum of the answers that cover it.
smalp_best(Args, Own, Table, Degree) :-
    findall(Args-Own, Table, Answers), msort(Answers, Sorted),
    findall(Answer, ( smalp_among(Answer, Answers), \+ ground(Answer) ), General),
    smalp_among(Instance-Least, Sorted), smalp_cover(General, Instance, Least, Degree), Args = Instance.

smalp_packed_supremum(Old, New, Joined) :-
    term_to_atom(X, Old), term_to_atom(Y, New), smalp_supremum(X, Y, Z), term_to_atom(Z, Joined).

smalp_among(Item, [First|Rest]) :- ( Item = First ; smalp_among(Item, Rest) ).

smalp_cover([], _, Degree, Degree).
smalp_cover([Pattern-Its|Rest], Instance, Before, Degree) :-
    ( subsumes_term(Pattern, Instance) -> smalp_supremum(Before, Its, After) ; After = Before ),
    smalp_cover(Rest, Instance, After, Degree).

% Weak unification of two lists of terms. A match is exact, or weak(Degree).
smalp_match(Left, Right, Start, Match) :-
    smalp_match_all(Left, Right, Start, Match),
    (   Match = weak(Degree)
    ->  smalp_above_bottom(Degree), smalp_cut_value(Least), smalp_at_most(Least, Degree)
    ;   true
    ).

smalp_match_all([], [], Match, Match).
smalp_match_all([X|Xs], [Y|Ys], Before, After) :-
    (   ( var(X) ; var(Y) )
    ->  unify_with_occurs_check(X, Y), Match = Before
    ;   functor(X, F, Arity), functor(Y, G, Arity),
        (   F == G
        ->  Named = Before
        ;   smalp_similar(F, G, Arity, Link), smalp_weaken(Before, Link, Degree), Named = weak(Degree)
        ),
        X =.. [_|Left], Y =.. [_|Right],
        smalp_match_all(Left, Right, Named, Match)
    ),
    smalp_match_all(Xs, Ys, Match, After).

smalp_weaken(exact, Degree, Degree).
smalp_weaken(weak(Similarity), Degree, Weakened) :- smalp_tnorm(Similarity, Degree, Weakened).

smalp_similar_terms(X, Y, Degree) :-
    smalp_match([X], [Y], exact, Match),
    ( Match = weak(Degree) -> true ; smalp_top(Degree) ).

smalp_member(Term, Degree) :-
    ground(Term),
    (   catch(smalp_in_lattice(Term, Member), _, fail) -> Degree = Member
    ;   Term == top -> smalp_top(Degree)
    ;   Term == bot, smalp_bottom(Degree)
    ).

% A variable or a number that is no degree is an error, unless a guard before it has failed.
smalp_no_degree(Term, Degree) :-
    (   smalp_has_failed_guard -> smalp_bottom(Degree)
    ;   var(Term) -> throw(error(instantiation_error, _))
    ;   throw(error(type_error(degree, Term), _))
    ).

smalp_has_failed_guard :- system:nb_current('failed guard', true).

smalp_enter_guard(Degree, Outer) :-
    ( smalp_has_failed_guard -> Outer = true ; Outer = false ),
    ( smalp_above_bottom(Degree) -> true ; system:b_setval('failed guard', true) ).

smalp_leave_guard(Outer) :- system:b_setval('failed guard', Outer).

smalp_known_bottom(Term) :- smalp_member(Term, Degree), \+ smalp_above_bottom(Degree).

% A term as a degree: a member of the lattice, or connectives applied to members.
smalp_degree(Term, Degree) :-
    (   smalp_member(Term, Member) -> Degree = Member
    ;   ( var(Term) ; number(Term) ) -> smalp_no_degree(Term, Degree)
    ;   Term = td(Inner) -> smalp_degree(Inner, Degree)
    ;   Term =.. [Name, Arg|Args], \+ \+ smalp_connective(Name, _, _, _)
    ->  smalp_degrees([Arg|Args], Degrees), smalp_apply(Name, Degrees, Degree)
    ;   throw(error(type_error(degree, Term), _))
    ).

smalp_degrees([], []).
smalp_degrees([Term|Terms], [Degree|Degrees]) :- smalp_degree(Term, Degree), smalp_degrees(Terms, Degrees).

smalp_apply(Name, Degrees, Degree) :-
    (   smalp_connective(Name, Degrees, Degree, Goal) -> call(Goal)
    ;   Degrees = [_, _, _|_] -> smalp_fold(Degrees, Name, Degree)
    ;   length(Degrees, Arity), throw(error(existence_error(connective, Name/Arity), _))
    ).

smalp_fold([Left|Rest], Name, Degree) :-
    ( Rest == [] -> Degree = Left ; smalp_fold(Rest, Name, Right), smalp_apply(Name, [Left, Right], Degree) ).

smalp_unzip([], [], []).
smalp_unzip([Item-Degree|Pairs], [Item|Items], [Degree|Degrees]) :- smalp_unzip(Pairs, Items, Degrees).

% The degree of a findall, whose connective is written as '&prod' or as '&'(prod).
smalp_gather(Connective, Degrees, Degree) :-
    ( Connective =.. [Sign, Label] -> atom_concat(Sign, Label, Name) ; Name = Connective ),
    ( Degrees == [] -> smalp_bottom(Degree) ; smalp_fold(Degrees, Name, Degree) ).

smalp_call_with(Closure, More, Mode, Degree) :-
    Closure =.. Front, smalp_append(Front, More, All), Goal =.. All,
    smalp_call(Goal, Mode, Degree).

smalp_append([], List, List).
smalp_append([Item|Front], Back, [Item|List]) :- smalp_append(Front, Back, List).

% Runs a goal that is given as a term. A cut in it goes back to the choice point that is the newest now.
smalp_call(Goal, Mode, Degree) :- prolog_current_choice(Cut), smalp_part(Goal, Mode, Cut, Degree).

smalp_part(Goal, Mode, Cut, Degree) :-
    (   var(Goal) -> smalp_no_degree(Goal, Degree)
    ;   Mode \== plain, smalp_member(Goal, Member) -> Degree = Member
    ;   smalp_goal(Goal, Mode, Cut, Degree)
    ).

smalp_goal(Goal, Mode, Cut, Degree) :-
    (   number(Goal) -> smalp_no_degree(Goal, Degree)
    ;   Mode \== plain, Goal =.. [Name, A, B, C|Rest], \+ \+ smalp_connective(Name, [_, _], _, _)
    ->  smalp_nest([A, B, C|Rest], Name, Nested), smalp_goal(Nested, Mode, Cut, Degree)
    ;   ( Mode == plain ; smalp_unknown_is_error(true) )
    ->  functor(Goal, Name, Arity), smalp_undefined(Name, Arity)
    ;   Mode == fuzzy, smalp_failure_steps(true), smalp_bottom(Degree)
    ).

smalp_nest([Left|Rest], Name, Term) :-
    ( Rest == [] -> Term = Left ; smalp_nest(Rest, Name, Right), Term =.. [Name, Left, Right] ).

smalp_is(Result, Expression) :- smalp_value(Expression, Value), smalp_number(Value, Result).

% No term of smalp's is -0.0: as soon as that leaves an expression, it is 0.0.
smalp_number(Value, Number) :- ( float(Value), Value =:= 0 -> Number = 0.0 ; Number = Value ).

smalp_compare(Comparison, Left, Right) :- smalp_value(Left, X), smalp_value(Right, Y), call(Comparison, X, Y).

smalp_value(Expression, Value) :-
    (   Expression == infinite -> Value is inf
    ;   \+ compound(Expression) -> Value is Expression
    ;   Expression =.. [Name|Args], smalp_values(Args, Numbers), Function =.. [Name|Numbers],
        smalp_function(Function, Value)
    ).

smalp_values([], []).
smalp_values([Expression|Expressions], [Value|Values]) :-
    smalp_value(Expression, Value), smalp_values(Expressions, Values).

% Where smalp's arithmetic is not SWI-Prolog's: / and ** give floats, and of two equal numbers the first is taken.
smalp_function(X / Y, Z) :- !, ( Y =:= 0 -> throw(error(evaluation_error(zero_divisor), _)) ; Z is float(X) / Y ).
smalp_function(X ** Y, Z) :- !, Z is float(float(X) ** Y).
smalp_function(X ^ Y, Z) :- !,
    ( integer(X), integer(Y), ( Y >= 0 ; abs(X) =:= 1 ) -> Z is X ^ abs(Y) ; smalp_function(X ** Y, Z) ).
smalp_function(min(X, Y), Z) :- !, ( Y < X -> Z = Y ; Z = X ).
smalp_function(max(X, Y), Z) :- !, ( Y > X -> Z = Y ; Z = X ).
smalp_function(sign(X), Z) :- !, Sign is sign(X), smalp_number(Sign, Z).
smalp_function(atan(X, Y), Z) :- !, smalp_function(atan2(X, Y), Z).
smalp_function(atan2(X, Y), Z) :- !, smalp_number(X, A), smalp_number(Y, B), Z is atan2(A, B).
smalp_function(log(X), Z) :- !, smalp_positive(X), Z is log(X).
smalp_function(log10(X), Z) :- !, smalp_positive(X), Z is log10(X).
smalp_function(log2(X), Z) :- !,
    % The nearest power of two is divided out first. That is exact, so the logarithm of such a power is whole.
    smalp_positive(X), Power is min(round(log(X) / log(2)), 1023), Z is Power + log(X / 2.0 ** Power) / log(2).
smalp_function(log(Base, X), Z) :- !,
    smalp_positive(Base), smalp_positive(X),
    (   Base =\= 1 -> Z is log(X) / log(Base)
    ;   X =:= 1 -> throw(error(evaluation_error(undefined), _))
    ;   throw(error(evaluation_error(float_overflow), _))
    ).
smalp_function(float_integer_part(X), Z) :- !, Z is float_integer_part(float(X)).
smalp_function(float_fractional_part(X), Z) :- !, Z is float(X) - float_integer_part(float(X)).
smalp_function(Function, Z) :- Z is Function.

smalp_positive(X) :- ( X > 0 -> true ; throw(error(evaluation_error(undefined), _)) ).

% In smalp, [] is an atom.
smalp_atom(Term) :- ( Term == [] -> true ; atom(Term) ).

smalp_callable(Term) :- ( Term == [] -> true ; callable(Term) ).

smalp_text(Term, Text) :- ( Term == [] -> Text = '[]' ; Text = Term ).

smalp_atom_length(Term, Length) :- smalp_text(Term, Text), atom_length(Text, Found), Length = Found.

smalp_chars(Term, Chars) :-
    ( var(Term) -> smalp_spelt(Chars, Term) ; smalp_text(Term, Text), atom_chars(Text, Found), Chars = Found ).

smalp_codes(Term, Codes) :-
    ( var(Term) -> smalp_spelt(Codes, Term) ; smalp_text(Term, Text), atom_codes(Text, Found), Codes = Found ).

smalp_spelt(Text, Atom) :- ( atomic(Text), Text \== [] -> atom_string(Atom, Text) ; atom_codes(Atom, Text) ).

smalp_parse(Term, Number) :-
    smalp_text(Term, Text), atom_codes(Text, Codes), atom_codes(Atom, Codes),
    atom_number(Atom, Found), smalp_number(Found, Number).

smalp_univ(Term, List) :-
    (   var(Term)
    ->  Built =.. List, unify_with_occurs_check(Term, Built)
    ;   Term =.. Parts, unify_with_occurs_check(List, Parts)
    ).

smalp_arg(Position, Term, Arg) :- arg(Position, Term, Found), unify_with_occurs_check(Arg, Found).

smalp_copy(Term, Copy) :- copy_term(Term, Made), unify_with_occurs_check(Copy, Made).

smalp_sort(List, DropsRepeats, Sorted) :-
    ( DropsRepeats == true -> sort(List, Made) ; msort(List, Made) ),
    unify_with_occurs_check(Sorted, Made).

smalp_sort_on(Key, Order, List, Sorted) :- system:sort(Key, Order, List, Made), unify_with_occurs_check(Sorted, Made).

smalp_variables(Term, Variables) :- term_variables(Term, Found), unify_with_occurs_check(Variables, Found).

smalp_dif(X, Y) :-
    (   \+ unify_with_occurs_check(X, Y) -> true
    ;   X \== Y, \+ smalp_has_failed_guard, throw(error(undecided_error(dif(X, Y)), _))
    ).

smalp_case(Term, Case, Changed) :-
    smalp_text(Term, Text),
    ( Case == upper -> system:upcase_atom(Text, Made) ; system:downcase_atom(Text, Made) ), Changed = Made.

smalp_read(Text, Term) :- term_to_atom(Made, Text), unify_with_occurs_check(Term, Made).

smalp_print(Template, Args) :- format(Template, Args).

smalp_render(Template, Args, Text) :- format(atom(Made), Template, Args), Text = Made.

% A membership function. It fails if its first argument is unbound.
smalp_shape(Goal, Degree) :-
    Goal =.. [Name, X|Parameters], nonvar(X), Value is float(X),
    (   Name == piecewise
    ->  Parameters = [Points], findall(P-D, ( smalp_among(A-B, Points), P is float(A), D is float(B) ), Numbers)
    ;   findall(N, ( smalp_among(A, Parameters), N is float(A) ), Numbers)
    ),
    smalp_first(smalp_curve(Name, Value, Numbers, Degree)).

smalp_curve(ramp, X, [A, B], D) :- ( A =< B -> smalp_rising(X, A, B, D) ; smalp_rising(-X, -A, -B, D) ).
smalp_curve(triangle, X, [A, B, C], D) :- smalp_curve(trapezoid, X, [A, B, B, C], D).
smalp_curve(trapezoid, X, [A, B, C, E], D) :-
    A =< B, B =< C, C =< E, ( X < B -> smalp_rising(X, A, B, D) ; smalp_rising(-X, -E, -C, D) ).
smalp_curve(gaussian, X, [Mean, Width], D) :- Z is (X - Mean) / Width, D is exp(-0.5 * (Z * Z)).
smalp_curve(bell, X, [Centre, Width, Slope], D) :-
    Z is abs((X - Centre) / Width), catch(D is 1 / (1.0 + Z ** (2 * Slope)), error(evaluation_error(_), _), D = 0.0).
smalp_curve(sigmoid, X, [Centre, Slope], D) :-
    catch(D is 1 / (1 + exp(Slope * (Centre - X))), error(evaluation_error(_), _), D = 0.0).
smalp_curve(piecewise, X, Points, D) :-
    keysort(Points, Points), \+ ( smalp_among(_-Any, Points), ( Any < 0 ; Any > 1 ) ),
    findall(Own, ( smalp_among(P-Own, Points), P =:= X ), AtPoints),
    ( sort(0, @>=, AtPoints, [D|_]) -> true ; smalp_between_points(Points, X, D) ).

smalp_rising(X, Foot, Top, D) :- ( X >= Top -> D = 1.0 ; X =< Foot -> D = 0.0 ; D is (X - Foot) / (Top - Foot) ).

smalp_between_points([P-From|Rest], X, D) :-
    (   X > P, Rest = [Q-To|_]
    ->  (   X > Q
        ->  smalp_between_points(Rest, X, D)
        ;   smalp_rising(X, P, Q, Share), D is max(0.0, min(From + (To - From) * Share, 1.0))
        )
    ;   D = From
    ).

% The points of a grid. A decimal is taken as the fraction that it spells, so that no point drifts.
smalp_points(Method, X, range(L, H, S), Points) :-
    Methods = [centroid, bisector, mean_of_maximum, smallest_of_maximum, largest_of_maximum],
    Low is L, High is H, Step is S,
    smalp_first(( var(X), atom(Method), smalp_among(Method, Methods), Low =< High, Step > 0 )),
    Last is ceiling((rationalize(High) - rationalize(Low)) rdiv rationalize(Step) - 1 rdiv 1000000000),
    findall(Point, (
        system:between(0, Last, K),
        Exact is rationalize(Low) + K * rationalize(Step), ( K =:= Last -> Kept = High ; Kept = Exact ),
        ( integer(Low), integer(High), integer(Step) -> Point = Kept ; Point is float(Kept) )
    ), Points).

% From each answer with its point. It fails if no point is above bottom and 0.
smalp_defuzzify(Method, Answers, Result) :-
    findall(X-D, ( smalp_among(X-D, Answers), smalp_above_bottom(D), D =\= 0 ), Above),
    sort(2, @>=, Above, Falling), Falling = [_-Height|_], sort(1, @<, Falling, Highest),
    findall(X-Weight, ( smalp_among(X-D, Highest), Weight is D / float(Height) ), Set),
    smalp_crisp(Method, Set, Value), Result is float(Value).

smalp_crisp(centroid, Set, Z) :- smalp_moments(Set, 0.0, 0.0, Total, Moment), Z is Moment / Total.
smalp_crisp(bisector, Set, Z) :- smalp_moments(Set, 0.0, 0.0, Total, _), smalp_halfway(Set, Total / 2 * (1 - 1.0e-12), Z).
smalp_crisp(mean_of_maximum, Set, Z) :- smalp_maxima(Set, Maxima), smalp_crisp(centroid, Maxima, Z).
smalp_crisp(smallest_of_maximum, Set, Z) :- smalp_maxima(Set, [Z-_|_]).
smalp_crisp(largest_of_maximum, Set, Z) :- smalp_maxima(Set, Maxima), sort(1, @>, Maxima, [Z-_|_]).

smalp_maxima(Set, Maxima) :- findall(X-1.0, ( smalp_among(X-Weight, Set), Weight >= 1 - 1.0e-12 ), Maxima).

smalp_moments([], Total, Moment, Total, Moment).
smalp_moments([X-Weight|Rest], TotalBefore, MomentBefore, Total, Moment) :-
    TotalAfter is TotalBefore + Weight, MomentAfter is MomentBefore + X * Weight,
    smalp_moments(Rest, TotalAfter, MomentAfter, Total, Moment).

smalp_halfway([X-Weight|Rest], Before, Z) :- Left is Before - Weight, ( Left =< 0 -> Z = X ; smalp_halfway(Rest, Left, Z) ).
