use smalp_core::data::{Severity, Stop, TextMap};
use smalp_core::{check, fuzzify};

use crate::random::{Features, Generator};
use crate::support::{assert_says, project, run, substitution, text};
use crate::swipl::solutions;

const FLAG: &str = "% As in Prolog, a goal that fails is a dead end.\n:- set_flag(failure_steps, false).\n\n";

#[test]
fn clauses_get_symbols_and_guards_stay_crisp() {
    let prolog = "% Sizes.\nbig(X) :-\n    size(X, N), N > 3, % a guard\n    !, size(X, _),size(_, N).\nsize(cat, 4). % a fact\n";
    let expected = "% Sizes.\nbig(X) #<big_1\n    size(X, N) #&big_1_1 N > 3, % a guard\n    \
        !, size(X, _) #&big_1_2 size(_, N) with #big_1.\nsize(cat, 4) with #size_1. % a fact\n";
    let report = fuzzify(prolog);
    assert_eq!(report.diagnostics, []);
    assert_eq!(text(report), [FLAG, expected].concat());
}

#[test]
fn random_programs_keep_prologs_answers() {
    let programs: Vec<_> = (0..200)
        .map(|seed| Generator::new(seed, Features { crisp: true, ..Features::default() }).project().program)
        .collect();
    let preamble = ":- set_prolog_flag(occurs_check, true). :- style_check(-singleton). :- style_check(-no_effect).\n";
    let question = "Y-(p0(X), (atom(X) -> Y = X ; Y = other))";
    let jobs: Vec<_> = programs.iter().map(|program| ([preamble, program].concat(), question.into())).collect();
    for (seed, (program, expected)) in (0..).zip(programs.iter().zip(solutions(&jobs))) {
        let fuzzy = project(&text(fuzzify(program)));
        // The disjunction keeps the answers that these weights put at bottom.
        let (answers, _) = run(&fuzzy, "(p0(X) | top), (atom(X) -> Y = X ; Y = other)", &substitution(&fuzzy, seed));
        let got: Vec<_> = answers.iter().filter_map(|answer| answer.bindings.get("Y").cloned()).collect();
        assert_eq!(got, expected, "{}", fuzzy.program);
    }
}

#[test]
fn what_ended_still_ends_under_any_weights() {
    let fuzzy = project(&text(fuzzify(
        "down(0). down(N) :- N > 0, M is N - 1, down(M).
        edge(a, b). edge(b, a). edge(b, c). seen(X, [X|_]). seen(X, [_|T]) :- seen(X, T).
        path(X, X, _). path(X, Y, Seen) :- edge(X, Z), \\+ seen(Z, Seen), path(Z, Y, [Z|Seen]).
        nat(0). nat(s(N)) :- nat(N). first(N) :- once(nat(N)).",
    )));
    for set in (0..30).map(|seed| substitution(&fuzzy, seed)).chain([TextMap::default()]) {
        for goal in ["down(5)", "path(a, Y, [a])", "first(N)"] {
            assert_eq!(run(&fuzzy, goal, &set).1, Stop::Exhausted, "{goal} {set:?}");
        }
    }
}

#[test]
fn prologs_own_habits_are_carried_over() {
    let prolog = "\u{feff}:- op(700, xfx, likes).\r\non(a, b).\r\n'A b'.\r\np_1. p_1_1.\r\na likes b.\r\n\
        p:-on(X, _),'A b',\\+ b likes X,write(X),nl,findall(Y, on(Y, Y), []),(p_1|p_1_1). % end";
    let report = fuzzify(prolog);
    assert_says(&report, Severity::Warning, "on/2 is built in here, so it is renamed `is_on`");
    let fuzzy = project(&text(report));
    assert!(!fuzzy.program.replace("\r\n", "").contains('\n'));
    let outline = check(fuzzy.clone(), None);
    assert_eq!((outline.diagnostics.len(), outline.symbols.len()), (0, 9));
    let (answers, _) = run(&fuzzy, "p", &TextMap::default());
    assert_eq!(answers.iter().filter(|answer| answer.expression.contains("#on_1")).count(), 2);
}

#[test]
fn a_program_may_have_its_own_ampersand_and_grammar_rules() {
    let report = fuzzify(
        ":- op(500, xfy, &).  holds(a).  holds(X & Y) :- holds(X), holds(Y). % a & b
        pair --> item, item.  item --> [X], { holds(X) }.  all(L) :- setof(X, member(X, [a&a, a]), L), phrase(pair, L).",
    );
    assert_says(&report, Severity::Warning, "renamed `and`");
    let fuzzy = project(&text(report));
    assert!(fuzzy.program.contains("% a & b"));
    let (answers, _) = run(&fuzzy, "all(L)", &TextMap::default());
    assert_eq!(answers.len(), 1, "{}", fuzzy.program);
    assert_eq!(answers[0].bindings["L"], "[a, a and a]");
    assert!(["#pair_1", "#item_1"].iter().all(|symbol| answers[0].expression.contains(symbol)));
}

#[test]
fn problems_point_into_the_prolog() {
    let report = fuzzify("p :- q, q.\nq :- q, assertz(a).");
    assert_says(&report, Severity::Warning, "assertz/1 has no rules");
    assert_eq!((report.diagnostics[0].line, report.diagnostics[0].column), (Some(2), Some(9)));
    assert_says(&fuzzify("p :- q(."), Severity::Error, "expected");
    assert_says(&fuzzify("p with 0.5."), Severity::Error, "already fuzzy");
    assert_says(&fuzzify("X :- p."), Severity::Error, "starts with a predicate");
}

#[test]
fn a_long_body_needs_no_stack() {
    assert!(text(fuzzify(&format!("p :- {}. q.", ["q"; 100_000].join(", ")))).contains("#&p_1_99999 q with"));
}
