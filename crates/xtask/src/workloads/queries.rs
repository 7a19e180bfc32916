//! Programs whose goal is `main`, each beside its translation to Prolog with the degree as one more argument.

use super::Files;
use super::random::Random;

const NO_FAILURE_STEPS: &str = ":- set_fasill_flag(failure_steps, false).\n";

/// Deep, determinate recursion: length² / 2 steps, each with a connective waiting on it.
pub fn reverse(length: usize) -> Files {
    let items = (0..length).map(|item| item.to_string()).collect::<Vec<_>>().join(", ");
    let fuzzy = format!(
        "app([], L, L).\n\
         app([H|T], L, [H|R]) <- 0.9999999 &prod app(T, L, R).\n\
         rev([], []).\n\
         rev([H|T], R) <- rev(T, S) &prod app(S, [H], R).\n\
         main <- rev([{items}], _).\n"
    );
    let prolog = format!(
        "app([], L, L, 1.0).\n\
         app([H|T], L, [H|R], D) :- app(T, L, R, E), D is 0.9999999 * E.\n\
         rev([], [], 1.0).\n\
         rev([H|T], R, D) :- rev(T, S, E), app(S, [H], R, F), D is E * F.\n\
         main(D) :- rev([{items}], _, D).\n"
    );
    vec![("fpl", fuzzy), ("pl", prolog)]
}

/// Backtracking: every path through a layered graph is tried, and only the last is wanted.
pub fn paths(random: &mut Random, layers: usize) -> Files {
    let (mut fuzzy, mut prolog) = (String::from(NO_FAILURE_STEPS), String::new());
    for layer in 0..layers {
        for pair in 0..25 {
            let ends = format!("n{layer}_{}, n{}_{}", pair / 5, layer + 1, pair % 5);
            let degree = random.hundredths(90, 100);
            fuzzy += &format!("edge({ends}) <- {degree:?}.\n");
            prolog += &format!("edge({ends}, {degree:?}).\n");
        }
    }
    let last = (1..=layers).map(|layer| format!("n{layer}_4")).collect::<Vec<_>>().join(", ");
    fuzzy += &format!(
        "path(_, 0, []).\n\
         path(X, N, [Y|P]) <- N > 0 &prod M is N - 1 &prod edge(X, Y) &prod path(Y, M, P).\n\
         main <- path(n0_0, {layers}, P) &prod P = [{last}].\n"
    );
    prolog += &format!(
        "path(_, 0, [], 1.0).\n\
         path(X, N, [Y|P], D) :- N > 0, M is N - 1, edge(X, Y, E), path(Y, M, P, F), D is E * F.\n\
         main(D) :- path(n0_0, {layers}, P, D), P = [{last}].\n"
    );
    vec![("fpl", fuzzy), ("pl", prolog)]
}

/// Loading and indexing: every hotel is looked up by its first argument and by its second.
pub fn facts(random: &mut Random, hotels: usize) -> Files {
    let rows: Vec<_> = (0..hotels).map(|_| (random.hundredths(0, 100), random.hundredths(0, 100))).collect();
    let each = |line: fn(usize, f64, f64) -> String| -> String {
        rows.iter().enumerate().map(|(hotel, &(nice, owned))| line(hotel, nice, owned)).collect()
    };
    let fuzzy = [
        NO_FAILURE_STEPS.into(),
        each(|hotel, _, _| format!("hotel(h{hotel}).\n")),
        each(|hotel, nice, _| format!("nice(h{hotel}) <- {nice:?}.\n")),
        each(|hotel, _, owned| format!("owns(o{hotel}, h{hotel}) <- {owned:?}.\n")),
        format!("main <- hotel(H) &prod @aver(nice(H), owns(O, H)) &prod O = o{}.\n", hotels - 1),
    ];
    let prolog = [
        each(|hotel, _, _| format!("hotel(h{hotel}, 1.0).\n")),
        each(|hotel, nice, _| format!("nice(h{hotel}, {nice:?}).\n")),
        each(|hotel, _, owned| format!("owns(o{hotel}, h{hotel}, {owned:?}).\n")),
        format!("main(D) :- hotel(H, A), nice(H, B), owns(O, H, C), D is A * (B + C) / 2, O = o{}.\n", hotels - 1),
    ];
    vec![("fpl", fuzzy.concat()), ("pl", prolog.concat())]
}
