use smalp_core::data::{Method, Project, Status, TuneOptions, TuneReport};
use smalp_core::{SLICE, Tuning};

use crate::paper::hotels;
use crate::support::{seeds, set, tune, with_tests};

fn tuned(program: &str, tests: &str) -> TuneReport {
    tune(&with_tests(program, tests), TuneOptions::default())
}

#[test]
fn the_tuned_program_keeps_its_comments_and_layout() {
    let program = ":- domain(#w, [0.5, 0.8]).\r\n% why\r\np #<-s #&s(q,#w)  with#w. /* #w */\r\n:- domain(#idle, [0.1]).\r\nq. r with #idle.\r\n";
    let report = tuned(program, "0.64 -> p.");
    let expected =
        "% why\r\np <-prod &prod(q,0.8)  with 0.8. /* #w */\r\n:- domain(#idle, [0.1]).\r\nq. r with #idle.\r\n";
    assert_eq!((report.program.as_deref(), &report.undetermined[..]), (Some(expected), &["#idle".to_string()][..]));
}

#[test]
fn symbols_are_filled_into_every_text() {
    let similarity = Some("p/0 ~ q/0 = #d.\n~tnorm = #t.".into());
    let report =
        tune(&Project { similarity, ..with_tests("q with 0.5.", "0.35 -> p.\n0.2 -> #w.") }, TuneOptions::default());
    assert_eq!(report.similarity.as_deref(), Some("p/0 ~ q/0 = 0.7.\n~tnorm = &prod."));
    assert_eq!(report.tests.as_deref(), Some("0.35 -> p.\n0.2 -> 0.2."));
}

#[test]
fn a_listed_value_that_is_no_member_is_no_candidate() {
    let lattice = "member(X) :- number(X), X < 1. members([0.5, 1.0, half]). bot(0). top(1). leq(X, Y) :- X =< Y.";
    let report = tune(
        &Project { lattice: Some(lattice.into()), ..with_tests("p with #w.", "0.9 -> p.") },
        TuneOptions::default(),
    );
    assert_eq!((report.program.as_deref(), report.diagnostics.len()), (Some("p with 0.5."), 2));
}

#[test]
fn a_fine_grid_is_never_listed() {
    let report = tuned(":- domain(#w, range(0, 1, 1.0e-12)).\np <- #w &prod 0.5.", "0.123456789 -> p.");
    assert_eq!((report.status, report.candidates), (Status::Optimal, Some(1e12 + 1.0)));
    assert_eq!(report.substitution["#w"], "0.246913578");
}

#[test]
fn a_grid_includes_its_ends() {
    assert_eq!(tuned(":- domain(#w, range(0.1, 1, 0.4)).\np with #w.", "1 -> p.").substitution["#w"], "1.0");
}

#[test]
fn a_gap_is_proved_across_a_jump() {
    let rounded = TuneOptions { round: Some(2), ..TuneOptions::default() };
    for (program, tests, options, least) in [
        ("p <- #w.", "0.555 -> p. 0.1 -> p. 0.9 -> p.", rounded, 0.805),
        (":- lattice(rich). p <- #w &nilpotent 0.6.", "0.3 -> p.", TuneOptions::default(), 0.1),
        (":- lattice(rich). p <- #w |drastic 0.2.", "0.7 -> p.", TuneOptions::default(), 0.3),
    ] {
        let report = tune(&with_tests(&format!(":- domain(#w, between(0, 1)). {program}"), tests), options);
        let (bound, deviation) = (report.lower_bound.unwrap(), report.deviation.unwrap());
        assert_eq!(report.status, Status::WithinGap);
        assert!(bound <= least + 1e-9 && least <= deviation + 1e-9 && deviation - bound <= 0.001 + 1e-9, "{report:?}");
    }
}

#[test]
fn between_is_refused_where_it_cannot_be_bounded() {
    let refused = |project: &Project, options: TuneOptions, reason: &str| {
        let report = tune(project, options);
        assert_eq!((report.status, report.diagnostics[0].line), (Status::Error, Some(1)));
        assert!(report.diagnostics[0].message.contains(reason), "{:?}", report.diagnostics);
    };
    let project = with_tests(":- domain(#w, between(0, 1)).\np <- #w.\nq <- (#w -> 0.3 ; 0.6).", "0.3 -> p.");
    refused(&project, TuneOptions { top: Some(2), ..TuneOptions::default() }, "rank");
    refused(&project, TuneOptions { method: Some(Method::Rerun), ..TuneOptions::default() }, "every value");
    refused(&Project { tests: Some("0.3 -> q.".into()), ..project.clone() }, TuneOptions::default(), "steers control");
    let lattice =
        "member(X) :- number(X). bot(0). top(1). leq(X, Y) :- X =< Y. agr_odd(X, Z) :- Z is truncate(X * 9) mod 2.";
    let in_engine =
        Project { lattice: Some(lattice.into()), ..with_tests(":- domain(#w, between(0, 1)).", "0.3 -> @odd(#w).") };
    refused(&in_engine, TuneOptions::default(), "only in the engine");
}

#[test]
fn sensitivity_marks_ties_and_broken_preconditions() {
    let report = tuned(":- domain(#w, [0.0, 0.2, 0.6, 0.8]).\np <- #w &godel 0.5.", "0.6 -> p.\n#w.");
    let deviations: Vec<_> = report.sensitivity[0].points.iter().map(|point| point.deviation).collect();
    assert_eq!(deviations, [None, Some(0.4), Some(0.1), Some(0.1)]);
    assert_eq!((&report.substitution["#w"][..], &report.sensitivity[0].ties[..]), ("0.6", &["0.8".to_string()][..]));
}

#[test]
fn held_out_cases_are_scored_but_not_tuned_on() {
    let validate = Some("0.9 -> p.\n0.1 -> (p -> 0.5 ; 0.1).".into());
    let report = tune(&with_tests("p with #w.", "0.3 -> p."), TuneOptions { validate, ..TuneOptions::default() });
    assert_eq!((report.deviation, report.validation.unwrap().deviation), (Some(0.0), Some(1.0)));
}

#[test]
fn a_pinned_symbol_is_reported_and_filled_in() {
    let report = tune(&hotels(), TuneOptions { set: set(&[("#<s", "luka")]), ..TuneOptions::default() });
    assert_eq!(
        (report.deviation, report.candidates, &report.substitution["#&s"][..]),
        (Some(0.06), Some(9.0), "&luka")
    );
    assert!(!report.program.unwrap().contains("#<s"));
}

#[test]
fn a_substitution_that_raises_an_error_is_left_out() {
    let report = tuned("p <- #w on W, D is 0.05 / W, td(D).", "1.0 -> p.");
    assert_eq!((report.status, &report.substitution["#w"][..]), (Status::Optimal, "0.1"));
    assert!(report.diagnostics[0].message.contains("left out: division by zero"));
}

#[test]
fn a_case_with_too_many_ways_to_go_is_run_for_each_substitution() {
    let program = ":- domain(#w, range(0, 1, 0.00004)).\n:- domain(#late, [0.1, 0.4]).\nidle with #idle.\n\
                   p <- #w on W, (W < 0.99 -> 0.0 ; W &godel #late).";
    let report = tuned(program, "0.4 -> p.");
    assert_eq!(
        (report.status, report.deviation, &report.undetermined[..]),
        (Status::Optimal, Some(0.0), &["#idle".to_string()][..])
    );
}

#[test]
fn stopping_keeps_the_best_so_far() {
    let project = crate::problems::sum(&mut seeds(1).next().unwrap());
    let mut tuning =
        Tuning::new(project.clone(), TuneOptions { method: Some(Method::Rerun), ..TuneOptions::default() });
    (0..20).for_each(|_| assert_eq!(tuning.step(SLICE), Status::Running));
    let running = tuning.report();
    tuning.stop();
    let stopped = tuning.report();
    assert_eq!(
        (stopped.status, stopped.deviation, &stopped.program),
        (Status::Stopped, running.deviation, &running.program)
    );
    assert!(stopped.deviation >= tune(&project, TuneOptions::default()).deviation && !stopped.sensitivity.is_empty());
    assert_eq!(tuning.step(SLICE), Status::Stopped);
}
