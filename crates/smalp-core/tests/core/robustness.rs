use fastrand::Rng;
use smalp_core::data::{Options, Status, Stop, TuneOptions};
use smalp_core::{MAX_TEXT_BYTES, Query, SLICE, Trace, Tuning, check, shipped_lattices};

use crate::problems;
use crate::support::{lines, pick, project, run, seeds, tune, with_tests};

const SCRAPS: [&str; 32] = [
    "(", ")", "[", "]", "|", ",", ".", ". ", "'", "\"", "%", "/*", "#", "#w", "#&s", "&", "@", "<-", "->", " with ",
    "$", "\\+ ", "!", "0", "1e400", "-", "_", "X", "\u{200b}", "é", "\0", "p(X)",
];

fn mutate(rng: &mut Rng, text: &mut String) {
    let places: Vec<_> = (0..=text.len()).filter(|&at| text.is_char_boundary(at)).collect();
    let first = rng.usize(..places.len());
    let (from, to) = (places[first], places[(first + rng.usize(..12)).min(places.len() - 1)]);
    match rng.u8(..4) {
        0 => text.replace_range(from..to, ""),
        1 => text.insert_str(pick(rng, &places), &text.clone()[from..to]),
        2 => text.replace_range(from..to, pick(rng, &SCRAPS)),
        _ => text.insert_str(from, pick(rng, &SCRAPS)),
    }
}

#[test]
fn mutated_projects_neither_panic_nor_hang() {
    let mut statuses = Vec::new();
    for mut rng in seeds(1500) {
        let mut project = problems::small(&mut rng);
        let lattice = project.lattice.as_mut().unwrap();
        *lattice =
            shipped_lattices().find(|shipped| shipped.0 == lattice).map_or(lattice.clone(), |shipped| shipped.1.into());
        let texts = [&mut project.program, lattice, project.tests.as_mut().unwrap()];
        let text = texts.into_iter().nth(rng.usize(..3)).unwrap();
        mutate(&mut rng, text);
        let options = Options { steps: Some(2000), answers: Some(20), ..Options::default() };
        let (mut query, mut trace) =
            (Query::new(project.clone(), "p(X)", options.clone()), Trace::first(project.clone(), "q(X)", options));
        let mut tuning = Tuning::new(project.clone(), TuneOptions { steps: Some(2000), ..TuneOptions::default() });
        let ends = |step: &mut dyn FnMut() -> bool| (0..20_000).any(|_| step());
        assert!(
            ends(&mut || query.step(SLICE).stop.is_some()) && ends(&mut || trace.step(SLICE).stop.is_some()),
            "{project:?}"
        );
        assert!(ends(&mut || tuning.step(SLICE) != Status::Running), "{project:?}");
        let report = tuning.report();
        assert!(report.status != Status::Error || !report.diagnostics.is_empty(), "{project:?}");
        statuses.push(report.status);
        if rng.u8(..20) == 0 {
            check(project, Some("p(X)"));
        }
    }
    assert!(
        [Status::Error, Status::Optimal]
            .iter()
            .all(|status| statuses.iter().filter(|found| *found == status).count() > 100)
    );
}

/// In a form that needs no operator.
fn term(rng: &mut Rng, depth: u32) -> String {
    const NAMES: [&str; 30] = [
        "a",
        "'A b'",
        "'-'",
        "'+'",
        "'*'",
        "'\\\\+'",
        "','",
        "';'",
        "'->'",
        "'='",
        "'~'",
        "'<-'",
        "':-'",
        "with",
        "is",
        "mod",
        "'[]'",
        "'{}'",
        "'[|]'",
        "'^'",
        "'**'",
        "':'",
        "'|'",
        "'#v'",
        "'it''s\\n'",
        "'.'",
        "'ﬁ'",
        "'@'",
        "dynamic",
        "prod",
    ];
    match rng.u32(..if depth == 0 { 3 } else { 9 }) {
        0 => pick(
            rng,
            &["1", "-1", "0.1", "-2.5e-9", "1.0e22", "9223372036854775807", "0.30000000000000004", "A", "B", "[]"],
        )
        .into(),
        1 | 2 => pick(rng, &NAMES).into(),
        3 => format!("{}({}, {})", pick(rng, &["&prod", "|", "@aver"]), term(rng, depth - 1), term(rng, depth - 1)),
        4 | 5 => format!("{}({})", pick(rng, &NAMES), term(rng, depth - 1)),
        _ => format!("{}({}, {})", pick(rng, &NAMES), term(rng, depth - 1), term(rng, depth - 1)),
    }
}

#[test]
fn printing_and_parsing_again_gives_the_same_term() {
    for mut rng in seeds(1500) {
        let written = term(&mut rng, 4);
        let printed =
            &run(&project(""), &format!("[A, B, T] = [A, B, {written}]"), Options::default()).answers[0].bindings["T"];
        let again = run(&project(""), &format!("f({printed}) == f({written})"), Options::default());
        assert_eq!(lines(&again), "1.0", "{written} was printed as {printed}: {:?}", again.diagnostics);
    }
}

const DEEP: &str = ":- set_flag(failure_steps, false).
    nest(0, X, X). nest(N, X, T) <- N > 0, M is N - 1, nest(M, f(X), T).
    double(0, X, X). double(N, X, T) <- N > 0, M is N - 1, double(M, X + X, T).";

#[test]
fn large_terms_and_degrees_need_no_stack() {
    let answers = |program: &str, goal: &str| lines(&run(&project(program), goal, Options::default()));
    let list = format!("l([{}]).", vec!["_"; 500_000].join(", "));
    assert_eq!(answers(&list, "l(_L), l(_M), _L = _M, length(_L, N)"), "1.0 N=500000");
    assert_eq!(answers(&format!("q. p <- {}.", vec!["q"; 100_000].join(" &prod ")), "p"), "1.0");
    assert_eq!(answers(&format!("p(X) <- X is {}.", vec!["1"; 100_000].join(" + ")), "p(X)"), "1.0 X=100000");
    assert_eq!(
        answers(DEEP, "nest(300000, a, _A), nest(300000, X, _B), findall(_B, true, _), _A = _B, _A == _B"),
        "1.0 X=a"
    );
    let chain = ":- domain(#w, [0.5, 1.0]).\nd(0) <- !. d(N) <- M is N - 1, d(M) &prod #w.";
    assert_eq!(tune(&with_tests(chain, "1 -> d(300000)."), TuneOptions::default()).substitution["#w"], "1.0");
}

#[test]
fn garbage_does_not_count_against_the_memory_limit() {
    let program = ":- set_flag(failure_steps, false).
        churn(0, L, L) <- !. churn(N, L, R) <- M is N - 1, once((reverse(L, K), turn(K, J))) -> churn(M, J, R) ; fail.
        turn(K, J) <- catch(throw(K), B, B = K), J = K.";
    let goal =
        "numlist(1, 50, _L), member(X, [a, b]), churn(10001, [X, V, f(V)|_L], _R), append(_, [A, B, C], _R), V = 1";
    let report = run(&project(program), goal, Options { memory: Some(4), ..Options::default() });
    assert_eq!(lines(&report), "1.0 X=a V=1 A=f(1) B=1 C=a; 1.0 X=b V=1 A=f(1) B=1 C=b", "{:?}", report.diagnostics);
}

#[test]
fn shared_terms_take_no_exponential_time() {
    let goal = "double(60, 1, T), double(60, X, _U), T = _U, T == _U, copy_term(T, _), N is T";
    let answer = &run(&project(DEEP), goal, Options::default()).answers[0];
    assert_eq!((&answer.bindings["N"][..], &answer.bindings["X"][..]), ("1152921504606846976", "1"));
    assert!(answer.bindings["T"].ends_with('…') && answer.bindings["T"].len() <= 1 << 20);
}

#[test]
fn a_limit_is_a_stop_and_never_an_answer() {
    let program = "loop <- loop. grow(X) <- grow(f(X)). wide <- wide ; true. long(A) <- atom_concat(A, A, B), long(B).";
    for (goal, steps, stop) in [
        ("catch(\\+ loop, _, true)", 100_000, Stop::StepLimit),
        ("catch(grow(a), _, true)", 0, Stop::MemoryLimit),
        ("once(wide)", 0, Stop::MemoryLimit),
        ("long(ab)", 0, Stop::MemoryLimit),
        ("findall(X, between(1, inf, X), _)", 0, Stop::MemoryLimit),
    ] {
        let report =
            run(&project(program), goal, Options { steps: Some(steps), memory: Some(8), ..Options::default() });
        assert_eq!((report.stop, report.answers.len()), (Some(stop), 0), "{goal}");
    }
}

#[test]
fn oversized_texts_are_refused() {
    let refusal = |program: String| {
        run(&project(&program), "true", Options::default()).diagnostics.first().map(|first| first.message.clone())
    };
    let nested = |depth: usize| format!("p{}{}.", "(f".repeat(depth), ")".repeat(depth));
    assert_eq!(refusal(nested(1000)), None);
    assert!(refusal(nested(1001)).unwrap().contains("1,000 deep"));
    assert!(refusal(" ".repeat(MAX_TEXT_BYTES + 1)).unwrap().contains("64 MiB"));
}
