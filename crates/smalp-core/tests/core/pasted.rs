//! Programs from Prolog courses, FLOPER, FASILL and Bousi~Prolog, beyond the cases of tests/conformance/pasted.toml.

use smalp_core::data::{Options, Stop, TuneOptions};
use smalp_core::{Query, SLICE, Trace};

use crate::support::{finish, finish_trace, lines, project, run, tune, with_tests};

const WARM: &str = "warm(porto) with 0.8.  warm(oslo) with 0.2.  warm(nuuk) with 0.0.\n";

/// The answers of a goal, which must also be the leaves of its trace.
#[track_caller]
fn answers(program: &str, goal: &str) -> String {
    let report = run(&project(program), goal, Options::default());
    assert_eq!(report.stop, Some(Stop::Exhausted), "{goal}: {:?}", report.diagnostics);
    let tree = finish_trace(&mut Trace::tree(project(program), goal, Options::default()));
    assert_eq!(tree.stop, Some(Stop::Exhausted), "{goal}: {:?}", tree.diagnostics);
    let leaves = tree.nodes.iter().filter(|node| node.selected.is_none()).map(|node| &node.formula);
    let degrees = report.answers.iter().map(|answer| &answer.expression);
    let is_above_bottom = |degree: &&String| *degree != "0.0";
    assert_eq!(
        Vec::from_iter(leaves.filter(is_above_bottom)),
        Vec::from_iter(degrees.filter(is_above_bottom)),
        "{goal}"
    );
    lines(&report)
}

fn said(program: &str, goal: &str) -> String {
    let report = run(&project(program), goal, Options::default());
    report
        .diagnostics
        .iter()
        .map(|found| format!("{} {}\n", found.message, found.help.as_deref().unwrap_or("")))
        .collect()
}

#[test]
fn the_library_treats_degrees_as_the_reference_says() {
    for (goal, expected) in [
        ("setof(_X, warm(_X), L)", "1.0 L=[oslo, porto]"),
        ("bagof(_X, warm(hut(_X)), L)", "0.0"),
        ("aggregate_all(count, warm(_), N)", "1.0 N=2"),
        ("aggregate_all(max(_D, _X), warm(_X) on _D, Best)", "1.0 Best=max(0.8, porto)"),
        ("partition(warm, [nuuk, oslo, rome], In, Out)", "1.0 In=[oslo] Out=[nuuk, rome]"),
        ("ignore(warm(X))", "1.0 X=porto"),
        ("ignore(warm(nuuk))", "1.0"),
    ] {
        assert_eq!(answers(WARM, goal), expected, "{goal}");
    }
}

#[test]
fn grammar_rules_have_weights_and_connectives() {
    let program = "greeting --> hello &prod name with 0.9.  hello --> [hi] with 0.5.  hello --> [hello].
                   name --> [X], { warm(X) }.  vague --> @aver(hello, [hi]).";
    let program = [WARM, program].concat();
    assert_eq!(answers(&program, "phrase(greeting, [H, porto])"), "0.4 H=hi; 0.8 H=hello");
    assert_eq!(answers(&program, "phrase(greeting, [bye, porto])"), "0.0");
    assert_eq!(answers(&program, "phrase(vague, [hi])"), "0.75");
    assert_eq!(answers(":- table sum//0.  sum --> sum, [+, n].  sum --> [n].", "sum([n, +, n, +, n], [])"), "1.0");
}

#[test]
fn a_degree_may_be_computed_after_a_guard_or_by_the_body() {
    let program = "mild(T) <- T >= 10, T =< 20, D is (T - 10) / 10, D.  half(T) <prod D is T / 10, 0.5 with D.
                   high(T) <- T > 5, T < 10, D is T / 10 with D.";
    for (goal, expected) in
        [("mild(15)", "0.5"), ("mild(5)", "0.0"), ("mild(25)", "0.0"), ("half(8)", "0.4"), ("high(70)", "0.0")]
    {
        assert_eq!(answers(program, goal), expected, "{goal}");
    }
    assert!(said(program, "half(20)").contains("`2.0` is not a degree"));
}

#[test]
fn only_a_cut_after_a_failed_guard_is_warned_of() {
    let program = "bigger(A, B, A) :- A >= B, !.  bigger(_, B, B).";
    assert!(said(program, "bigger(2, 7, M)").contains("failure_steps"));
    assert!(said("no(G) :- G, !, fail.  no(_).", "no(1 = 2)").contains("failure_steps"));
    assert_eq!(said(program, "bigger(7, 2, M)"), "");
    assert_eq!(said(&format!(":- set_flag(failure_steps, false). {program}"), "bigger(2, 7, M)"), "");
}

#[test]
fn an_empty_findall_is_warned_of_where_a_program_reads_as_prolog() {
    let flag = ":- set_flag(failure_steps, false).";
    assert!(said(flag, "findall(_, fail, L)").contains("$findall("));
    assert_eq!(said(flag, "$findall(_, fail, L)$, findall(a, true, M)"), "");
    assert_eq!(said("", "findall(_, fail, L)"), "");
}

#[test]
fn flopers_prolog_is_crisp_and_its_failure_is_a_dead_end() {
    let program = "$ sign(X, minus) :- X < 0, !.  sign(_, plus). $
                   p(X, S) <prod {sign(X, S)} warm (porto) with 0.5.  q(X) <- {member(X, [oslo, rome]), X \\== rome} warm(X).";
    let program = [WARM, program].concat();
    assert_eq!(answers(&program, "p(3, S)"), "0.4 S=plus");
    assert_eq!(answers(&program, "p(-3, S)"), "0.4 S=minus");
    assert_eq!(answers(&program, "q(X)"), "0.2 X=oslo");
}

#[test]
fn bousi_prologs_transitivity_chooses_the_closure() {
    for (kind, expected) in [("no", "0.0"), ("yes", "0.5"), ("min", "0.5"), ("product", "0.375"), ("luka", "0.25")] {
        let program = format!(":- transitivity({kind}).  red ~ pink = 0.5.  pink ~ white = 0.75.  has(red).");
        assert_eq!(answers(&program, "has(white)"), expected, "{kind}");
    }
}

#[test]
fn what_stays_unsupported_is_named() {
    for (program, words) in [
        ("p :- retract(q).", "cannot change its rules"),
        ("p :- read(_).", "no input"),
        ("p :- X #= 1 + 2, X > 0.", "CLP(FD)"),
        ("p :- (true *-> true ; true).", "soft cut"),
        (":- chr_constraint leq/2.", "CHR"),
        ("p :- _ is random(6).", "no random numbers"),
        (":- domain(age, 0, 100, years).", "linguistic variables"),
        ("p => true.", "rules with `=>`"),
        ("p :- maplist([X]>>(X > 0), [1]).", "lambda"),
        ("p :- dif(X, a), X = b.", "cannot be decided"),
    ] {
        assert!(said(program, "p").contains(words), "{program}: {}", said(program, "p"));
    }
}

#[test]
fn output_is_placed_among_the_answers_and_has_a_limit() {
    let mut query = Query::new(project(WARM), "write(start), warm(X), X \\== nuuk, write(X)", Options::default());
    finish(&mut query);
    let pieces: Vec<_> = query.take_output().into_iter().map(|piece| (piece.after, piece.text)).collect();
    assert_eq!(pieces[..2], [(0, "startporto".into()), (1, "oslo".into())]);

    let goal = "forall(between(1, 5000, _), format('~`ét~999|~n'))";
    let mut query = Query::new(project(""), goal, Options::default());
    let report = finish(&mut query);
    assert_eq!(lines(&report), "1.0");
    assert!(report.diagnostics[0].message.contains("limit of 4 MiB"));
    assert!(((4 << 20) - 1..=4 << 20).contains(&query.take_output()[0].text.len()));
}

#[test]
fn a_program_that_writes_is_tuned_like_any_other() {
    let project = with_tests("p <- q on D, format('~2f~n', [D]), write(D), q.  q with #v.", "0.3 -> p.");
    let report = tune(&project, TuneOptions::default());
    assert_eq!((report.deviation, &report.substitution["#v"][..]), (Some(0.0), "0.3"), "{:?}", report.diagnostics);
}

#[test]
fn work_that_ends_in_an_error_or_a_warning_counts_as_steps() {
    let program = "spoilt :- write(x), catch(format('~100000c~w', [97]), _, true), spoilt.
        unknown(N) :- write(x), format(atom(P), 'p~d', [N]), call(P), M is N + 1, unknown(M).";
    for goal in ["spoilt", "unknown(0)"] {
        let mut query = Query::new(project(program), goal, Options { steps: Some(100_000), ..Options::default() });
        assert_eq!(finish(&mut query).stop, Some(Stop::StepLimit));
        // Calls alone would allow about ten thousand rounds.
        let rounds = query.take_output()[0].text.len();
        assert!(rounds < 1000, "{goal}: {rounds}");
    }
}

/// Fuel stands for time, so this needs no clock.
#[test]
fn the_fuel_of_a_runaway_goal_is_proportional_to_its_steps() {
    let program = "parent(a, b).  parent(a, c).  parent(b, d).
        ancestor(X, Y) :- parent(X, Y).  ancestor(X, Y) :- parent(X, Z), ancestor(Z, Y).
        nat(0).  nat(s(N)) :- nat(N), true.
        grow(T) :- ground(T), grow(f(T)).
        sorted(L) :- msort(L, _), sorted([a|L]).
        copied(T) :- findall(T, true, _), copied(f(T)).
        longer(A) :- atom_length(A, _), format(atom(B), '~wx', [A]), longer(B).";
    let slices = |goal: &str, steps| {
        let mut query = Query::new(project(program), goal, Options { steps: Some(steps), ..Options::default() });
        let (count, stop) = (1..).find_map(|count| Some((count, query.step(SLICE).stop?))).unwrap();
        assert_eq!(stop, Stop::StepLimit, "{goal}");
        count
    };
    for goal in ["ancestor(a, _)", "nat(N)", "nat(_), fail", "grow(a)", "sorted([])", "copied(a)", "longer(a)"] {
        let (short, long) = (slices(goal, 200_000), slices(goal, 800_000));
        assert!(long <= 5 * short, "{goal}: {short} slices, and then {long}");
    }
}
