//! Problems on which the tapes alone would prove something false, or never end.

use smalp_core::data::{Method, Project, Status, TuneOptions, TuneReport};
use smalp_core::{SLICE, Tuning};

use crate::support::{assert_reproduced, close, tune, with_tests};

const NUMBERS: &str = "bot(0.0). top(1.0). leq(X, Y) :- X =< Y. and_prod(X, Y, Z) :- Z is X * Y.
    and_godel(X, Y, Z) :- Z is min(X, Y). or_add(X, Y, Z) :- Z is X + Y. agr_div(X, Y, Z) :- Z is X / Y.";

fn over(lattice: &str, program: &str, tests: &str) -> Project {
    let member = if lattice.contains("member(") { "" } else { "member(X) :- number(X)." };
    Project { lattice: Some(format!("{member} {NUMBERS} {lattice}")), ..with_tests(program, tests) }
}

/// Every method proves this deviation, no slice shows less, and the tuned program has it.
fn assert_optimum(project: &Project, deviation: f64) -> TuneReport {
    for method in [Method::Rerun, Method::Exhaustive] {
        let report = tune(project, TuneOptions { method: Some(method), ..TuneOptions::default() });
        assert!(report.deviation.is_some_and(|found| close(found, deviation)), "{method:?} {report:?}");
    }
    let mut tuning = Tuning::new(project.clone(), TuneOptions::default());
    while tuning.step(7) == Status::Running {
        for shown in [tuning.progress().deviation, tuning.report().deviation].into_iter().flatten() {
            assert!(shown > deviation || close(shown, deviation), "{shown} was shown");
        }
    }
    let report = tuning.report();
    assert_eq!(report.status, Status::Optimal, "{report:?}");
    assert!(close(report.deviation.unwrap(), deviation), "{report:?}");
    assert_reproduced(project, &report);
    report
}

/// The search proves its gap within so many slices, which do not depend on the machine.
fn assert_ends(project: &Project, round: Option<u32>, deviation: f64) {
    let mut tuning = Tuning::new(project.clone(), TuneOptions { round, ..TuneOptions::default() });
    let has_ended = (0..400).any(|_| tuning.step(SLICE) != Status::Running);
    let report = tuning.report();
    assert!(has_ended && report.status == Status::WithinGap, "{:?} {round:?} {project:?}", tuning.progress());
    assert!(report.lower_bound.unwrap() <= deviation + 1e-9, "{report:?}");
    assert!((deviation - 1e-9..=deviation + 0.0011).contains(&report.deviation.unwrap()), "{report:?}");
}

#[test]
fn an_error_that_the_answer_does_not_show_leaves_a_substitution_out() {
    let domain = ":- domain(#v, [0.0, 0.5]).";
    for (program, tests) in [
        ("p <- #v |add (0.0 &prod @div(1.0, #v)).", "0.0 -> p."),
        ("p(a) <- @div(0.2, #v).  p(b) with #v.", "0.0 -> p(X) with {X/b}."),
        ("p <- (@div(0.2, #v) -> #v ; #v).", "0.0 -> p."),
        ("q <- @div(0.2, #v).  p <- (\\+ \\+ q) &godel #v.", "0.0 -> p."),
    ] {
        assert_optimum(&over("", &format!("{domain} {program}"), tests), 0.5);
    }
}

#[test]
fn an_error_that_no_tape_sees_is_found_by_the_engine() {
    // This connective runs only in the engine, so it is not known to raise errors.
    let lattice = "agr_odd(X, Y, Z) :- Z is 4 // round(4 * (X + Y)).";
    let program = ":- domain(#v, [0.0, 0.25, 0.5]). :- domain(#w, [0.0, 0.25]).
        p(a) <- @odd(#v, #w).  p(b) with #v.  q <- #w &prod 2.0.";
    let report = assert_optimum(&over(lattice, program, "0.0 -> p(X) with {X/b}. 0.0 -> q."), 0.25);
    assert!(report.diagnostics[0].message.contains("left out: division by zero"), "{:?}", report.diagnostics);
    let overflow = "agr_cap(X, Z) :- Z is min(X * 1.0e300, 1.0).";
    assert_optimum(&over(overflow, ":- domain(#v, [0.0, 1.0e10]). p <- @cap(#v).", "1.0 -> p."), 1.0);
}

#[test]
fn every_row_of_a_ranking_runs() {
    let lattice = "agr_odd(X, Z) :- Z is 4 // (round(10 * X) mod 3).";
    let project =
        over(lattice, ":- domain(#v, range(0, 1, 0.1)). p(a) <- @odd(#v). p(b) with #v.", "0.0 -> p(X) with {X/b}.");
    let report = tune(&project, TuneOptions { top: Some(4), ..TuneOptions::default() });
    assert_eq!(report.ranking.iter().map(|ranked| ranked.deviation).collect::<Vec<_>>(), [0.1, 0.2, 0.4, 0.5]);
}

#[test]
fn integers_are_exact_until_they_overflow() {
    // In floats, the 1 is lost beside the square.
    let lattice = "agr_one(X, Z) :- Z is (X * X + 1) - X * X.";
    assert_optimum(
        &over(lattice, ":- domain(#v, [2000000000]). :- domain(#w, [0, 1]). p <- @one(#v) |add #w.", "1 -> p."),
        0.0,
    );
    let capped = "agr_cap(X, Z) :- Z is min(X * X, 1000).";
    assert_optimum(
        &over(capped, ":- domain(#v, range(0, 40000000000, 10000000000)). p <- @cap(#v).", "1000 -> p."),
        1000.0,
    );
    let floor = "agr_cap(X, Z) :- Z is min(floor(X), 5).";
    assert_optimum(&over(floor, ":- domain(#v, [1.5, 1.0e30]). p <- @cap(#v).", "5 -> p."), 4.0);
}

#[test]
fn a_hole_in_the_lattice_is_no_candidate() {
    let compiled = "member(X) :- number(X), X =\\= 0.5.";
    let in_engine = "member(X) :- number(X), X \\== 0.5.";
    for member in [compiled, in_engine] {
        for (step, deviation) in [("0.25", 0.25), ("0.0001", 0.0001)] {
            let program = format!(":- domain(#v, range(0, 1, {step})). p <- #v &prod 2.0.");
            assert_optimum(&over(member, &program, "1.0 -> p."), 2.0 * deviation);
        }
    }
    let gap = "member(X) :- number(X), abs(X - 0.5) >= 0.2.";
    assert_ends(&over(gap, ":- domain(#v, between(0, 1)). p <- #v &prod 2.0.", "1.1 -> p."), None, 0.3);
}

#[test]
fn a_box_of_errors_is_discarded() {
    let lattice = "agr_root(X, Z) :- Z is sqrt(X - 0.5).  agr_part(X, Z) :- X >= 0.5, Z is X - 0.5.
        agr_log(X, Z) :- Z is max(log(X - 0.5), 0.0).  agr_arc(X, Z) :- Z is asin(2 - 2 * X).";
    for name in ["@root", "@part", "@log", "@arc"] {
        let program = format!(":- domain(#v, between(0, 1)). p(a) <- {name}(#v). p(b) with #v.");
        assert_ends(&over(lattice, &program, "0.0 -> p(X) with {X/b}."), None, 0.5);
    }
}

#[test]
fn every_function_is_bounded_over_an_interval() {
    for (function, target, deviation) in [
        ("tan(X * Y)", 2.0, 2.0 - 1f64.tan()),
        ("atan2(X, Y - 2)", 2.0, 0.75 * std::f64::consts::PI - 2.0),
        ("log(X + 2, Y + 2)", 2.0, 2.0 - 3f64.log2()),
        ("(X - 2) ** round(3 * Y)", 5.0, 1.0),
        ("float_fractional_part(X + Y / 2) * 0.5", 0.75, 0.25),
    ] {
        let lattice = format!("agr_f(X, Y, Z) :- Z is {function}.");
        let program = ":- domain(#a, between(0, 1)). :- domain(#b, between(0, 1)).";
        assert_ends(&over(&lattice, program, &format!("{target:?} -> @f(#a, #b).")), None, deviation);
    }
}

#[test]
fn a_valley_of_optima_ends() {
    let domains = ":- domain(#a, between(0, 1)). :- domain(#b, between(0, 1)). :- domain(#c, between(0, 1)).";
    let rules = "p <- @geom(#a, #b &prod #c).  q(X) <- ((X &prod #a) &prod #b) &prod #c.";
    let project = |tests| with_tests(&format!(":- lattice(rich). {domains} {rules}"), tests);
    for (tests, round, deviation) in [
        ("0.7 -> p. 0.8 -> p.", None, 0.1),
        ("0.7 -> p. 0.8 -> p.", Some(2), 0.1),
        ("0.555 -> p.", Some(2), 0.005),
        ("0.7 -> p. 0.8 -> p &prod 0.9.", None, 0.17),
        ("0.7 -> p. 0.8 -> p &prod 0.9.", Some(2), 0.17),
        ("0.2 -> q(1.0). 0.4 -> q(0.8). 0.3 -> q(0.5).", None, 0.35),
        ("0.2 -> q(1.0). 0.4 -> q(0.8). 0.3 -> q(0.5).", Some(1), 0.3),
    ] {
        assert_ends(&project(tests), round, deviation);
    }
    let squared = over(
        "distance(X, Y, D) :- D is (X - Y) ** 2.",
        domains,
        "0.2 -> #a &prod #b &prod #c. 0.6 -> #a &prod #b &prod #c.",
    );
    assert_ends(&squared, None, 0.08);
    assert_ends(&squared, Some(1), 0.08);
}

#[test]
fn a_gap_that_only_floats_could_close_is_reported_as_open() {
    // At #a = #b = 0, all three cases are #c, and so their steps meet.
    let program = ":- domain(#a, between(0, 1)). :- domain(#b, between(0, 1)). :- domain(#c, between(0, 1)).
        p(X, Y) <- @aver(#a &prod X, #b &prod Y) |prod #c.";
    let project = with_tests(program, "0.4 -> p(0.9, 0.8). 0.5 -> p(0.3, 0.5). 0.7 -> p(0.1, 0.2).");
    let mut tuning = Tuning::new(project, TuneOptions { round: Some(1), ..TuneOptions::default() });
    assert!((0..400).any(|_| tuning.step(SLICE) != Status::Running));
    let report = tuning.report();
    assert_eq!((report.status, report.deviation, report.lower_bound), (Status::Stopped, Some(0.3), Some(0.2)));
    assert!(report.diagnostics[0].message.contains("cannot be closed"));
}

#[test]
fn ties_are_judged_in_the_units_of_the_distance() {
    let tiny = "distance(X, Y, D) :- D is abs(X - Y) / 1.0e20.";
    let report = tune(&over(tiny, ":- domain(#v, range(1, 9, 1)).", "2 -> #v."), TuneOptions::default());
    assert_eq!((&report.substitution["#v"][..], report.sensitivity[0].ties.len()), ("2", 0));
    let large = over("", ":- domain(#v, range(0, 6, 1)).", "10000000000001.0 -> 1.0e13 |add #v.");
    assert_eq!(assert_optimum(&large, 0.0).substitution["#v"], "1");
    let all_or_nothing = "distance(X, Y, D) :- ( X =:= Y -> D = 0 ; D = 1 ).";
    assert_optimum(&over(all_or_nothing, ":- domain(#v, range(0, 1, 0.1)).", "0.2 -> #v. 0.2 -> #v. 0.5 -> #v."), 1.0);
}
