use smalp_core::Query;
use smalp_core::data::{Options, Stop};

use crate::support::{finish, lines, project, run, set};

fn assert_answers(program: &str, expectations: &[(&str, &str)]) {
    for &(goal, expected) in expectations {
        let report = run(&project(program), goal, Options::default());
        assert_eq!(
            (&lines(&report)[..], report.stop),
            (expected, Some(Stop::Exhausted)),
            "{goal}: {:?}",
            report.diagnostics
        );
    }
}

const FACTS: &str = "n(1) with 0.9. n(2) with 0.0. n(3) with 0.4.\n";

#[test]
fn cuts_reach_as_far_as_in_prolog() {
    let program = "a(X) :- ( n(X), X > 1, ! ; X = no ). a(late). b(X) :- call((n(X), !)). b(late).
                   c(X) :- G = (n(X), !), G. d(X) :- ( n(X) -> ! ; true ). d(late). e(X) :- \\+ (!, fail), n(X), !.";
    let expected = [
        ("a(X)", "0.0 X=1"),
        ("b(X)", "0.9 X=1; 1.0 X=late"),
        ("c(X)", "0.9 X=1"),
        ("d(X)", "1.0 X=1"),
        ("e(X)", "0.9 X=1"),
    ];
    assert_answers(&format!("{FACTS}{program}"), &expected);
}

#[test]
fn a_called_term_runs_like_a_written_goal() {
    let goals = [
        "(n(X) &prod n(X) ; X = 0)",
        "(n(X), X > 2 -> 0.5 ; 0.1)",
        "@aver(once(n(X)), \\+ n(2))",
        "n(X) on 0.4",
        "+n(X)",
        "$n(X)$",
    ];
    for goal in goals {
        let written = lines(&run(&project(FACTS), goal, Options::default()));
        assert_answers(FACTS, &[(&format!("_G = ({goal}), _G"), &written)]);
    }
}

#[test]
fn catch_takes_only_what_its_own_goal_throws() {
    assert_answers(
        FACTS,
        &[
            ("catch(catch(throw(b), a, 0.1), b, 0.2)", "0.2"),
            ("catch((catch(n(X), _, 0.1), throw(X)), Y, 0.3)", "0.3 Y=1"),
            ("catch((n(X), (X =:= 2 -> throw(two) ; true)), Y, 0.5)", "0.9 X=1; 0.5 Y=two"),
            ("catch(_ is foo + 1, error(E, _), true)", "1.0 E=type_error(evaluable, foo/0)"),
            ("findall(X, catch(findall(Y, (n(Y), throw(Y)), _), X, true), L)", "1.0 L=[1]"),
        ],
    );
}

#[test]
fn inline_prolog_has_no_failure_steps() {
    assert_answers(
        FACTS,
        &[("$n(X)$", "1.0 X=1; 1.0 X=3"), ("@aver($n(7)$, 1.0)", "0.5"), ("$member(X, [a])$, n(7)", "0.0 X=a")],
    );
}

#[test]
fn the_library_ends_under_failure_steps() {
    assert_answers(
        "",
        &[
            ("between(1, 3, X)", "1.0 X=1; 1.0 X=2; 1.0 X=3"),
            ("between(3, 1, X)", "0.0"),
            ("length(L, 2), L = [a, b], reverse(L, R), nth1(I, R, a), last(L, Z)", "1.0 L=[a, b] R=[b, a] I=2 Z=b"),
            ("atom_concat(X, Y, ab)", "1.0 X='' Y=ab; 1.0 X=a Y=b; 1.0 X=ab Y=''"),
            ("atom_concat(X, 1, a1), sort([c, 2, f(a), 1.5, c], S)", "1.0 X=a S=[1.5, 2, c, f(a)]"),
            ("numlist(1, 4, L), sum_list(L, S), max_list(L, M)", "1.0 L=[1, 2, 3, 4] S=10 M=4"),
            ("arg(N, f(a, b), b), functor(T, g, 2), copy_term(T, g(1, 2))", "1.0 N=2 T=g(_G1, _G2)"),
            ("forall(member(X, [1, 2]), X > 0)", "1.0"),
        ],
    );
}

#[test]
fn integers_have_64_bits() {
    assert_answers(
        "",
        &[
            ("X is -9223372036854775807 - 1, X == -9223372036854775808", "1.0 X=-9223372036854775808"),
            ("X is 2 ^ 62, Y is X >> 61, Z is -7 div 2, W is 7 mod -2", "1.0 X=4611686018427387904 Y=2 Z=-4 W=-1"),
        ],
    );
    for expression in [
        "2 ^ 63",
        "1 << 63",
        "-(-9223372036854775807 - 1)",
        "truncate(1.0e19)",
        "abs(min_integer)",
        "min_integer // -1",
    ] {
        let report = run(&project(""), &format!("X is {expression}"), Options::default());
        assert!(report.diagnostics[0].message.contains("overflow"), "{expression}");
    }
}

#[test]
fn a_flag_holds_for_the_rules_before_it() {
    let program = "down(0). down(N) <- N > 0, M is N - 1, down(M).\n:- set_flag(simplification_steps, true).";
    assert_answers(program, &[("down(2)", "1.0; 0.0")]);
}

#[test]
fn a_name_after_a_sign_is_a_label_only_where_it_can_be() {
    assert_answers(
        "p with 0.5. q(_) with 0.4. prod with 0.3.",
        &[
            ("p&q(1)", "0.4"),
            ("p &prod(q(1))", "0.2"),
            ("p|prod", "0.5"),
            ("X is 6/-2*-1, X>-1", "1.0 X=3.0"),
            ("[a|T] = [A|prod], X = [p |luka q]", "1.0 T=prod A=a X=[|luka(p, q)]"),
        ],
    );
}

#[test]
fn pasted_text_reads_like_clean_text() {
    let clean = lines(&run(
        &project("fit('it''s', X) <prod q(X) &luka 0.9 with 0.5.\nq(-1)."),
        "fit(A, B)",
        Options::default(),
    ));
    for pasted in [
        "\u{feff}ﬁt(‘it''s’,\u{a0}X) <prod q(X) &luka 0.9 with 0.5.\rq(−1).\u{1a}",
        "f\u{ad}i\u{200b}t('it''s’, X)\u{200b}<prod\u{200b}q(X)\u{200b}&luka\u{200b}0.9\u{200b}with\u{200b}0.5.\u{200b}q(–1).",
        "% note\u{2028}ｆｉｔ（'it''s'，X）\u{3000}←prod q(X) ＆luka 0.9 with 0.5.\u{85}q(‐1).",
    ] {
        assert_answers(pasted, &[("fit(A, B)", &clean)]);
    }
}

#[test]
fn a_symbol_inside_a_term_takes_its_value() {
    let (project, options) = (
        project("w(a, #x). p <- w(a, W), W > 0.5, td(W)."),
        Options { set: set(&[("#x", "0.7")]), ..Options::default() },
    );
    assert_eq!(lines(&run(&project, "p, w(K, 0.7)", options)), "0.7 K=a");
}

#[test]
fn a_chain_of_similar_names_does_not_go_round_in_circles() {
    for (first, second, expected) in [("(-0.5)", "0.0", "-0.5"), ("0.5", "2.0", "0.5")] {
        assert_answers(
            &format!(":- lattice(real). a ~ b = {first}. b ~ c = {second}. p(b) with 1.0."),
            &[("p(a)", expected)],
        );
    }
}

#[test]
fn a_symbolic_similarity_closes_like_its_instance() {
    let program = "a ~ b = #x. b ~ c = 0.9. c ~ d = #y. d ~ a = 0.5. b ~ d = 0.6. ~tnorm = prod. p(a). p(c). p(d).";
    for (x, y) in [("0.2", "0.95"), ("0.9", "0.1"), ("1.0", "1.0")] {
        let options = Options { set: set(&[("#x", x), ("#y", y)]), ..Options::default() };
        let instance = project(&program.replace("#x", x).replace("#y", y));
        for goal in ["p(a)", "p(b)", "p(d)"] {
            assert_eq!(
                lines(&run(&project(program), goal, options.clone())),
                lines(&run(&instance, goal, Options::default()))
            );
        }
    }
}

#[test]
fn a_query_goes_on_after_a_limit() {
    let options = Options { steps: Some(10), ..Options::default() };
    let (mut query, mut answers) = (Query::new(project(""), "between(1, 9, X)", options), 0);
    let stops: Vec<_> = std::iter::repeat_with(|| {
        let report = finish(&mut query);
        answers += report.answers.len();
        query.resume();
        report.stop
    })
    .take_while(|&stop| stop != Some(Stop::Exhausted))
    .collect();
    assert!(stops.len() > 1 && stops.iter().all(|&stop| stop == Some(Stop::StepLimit)));
    assert_eq!(answers, 9);
}
