//! Models with many real-valued symbols. Their cases come from a hidden substitution, so the least deviation is 0, and
//! no proof could end in time: only gradients get there. Every limit is in fuel.

use smalp_core::data::{Options, Project, Status, TuneOptions, TuneReport};
use smalp_core::{SLICE, Tuning};

use crate::support::{assert_reproduced, project, run, with_tests};

const GOOD_ENOUGH: f64 = 0.005;

/// A number from 0 to 1 that looks random.
fn scattered(index: usize) -> f64 {
    (index * index * 37 % 89) as f64 / 100.0 + 0.05
}

/// Gives `#w0`, `#w1` and so on an interval, and the goals the degrees that they have at some point of it.
fn hidden(rules: &str, symbols: usize, (low, high): (f64, f64), goals: impl Iterator<Item = String>) -> Project {
    let domains: String = (0..symbols).map(|at| format!(":- domain(#w{at}, between({low}, {high})).\n")).collect();
    let program = format!("{rules}\n{domains}");
    let set = (0..symbols).map(|at| (format!("#w{at}"), format!("{:?}", low + (high - low) * scattered(at + 3))));
    let options = Options { set: set.collect(), ..Options::default() };
    let case = |goal: String| {
        let report = run(&project(&program), &goal, options.clone());
        let degree = report.answers.first().and_then(|answer| answer.degree);
        format!("{:?} -> {goal}.\n", degree.unwrap_or_else(|| panic!("{goal}: {:?}", report.diagnostics)))
    };
    with_tests(&program, &goals.map(case).collect::<String>())
}

/// Tunes until the deviation is next to nothing.
#[track_caller]
fn assert_fits(project: &Project, slices: usize) {
    let mut tuning = Tuning::new(project.clone(), TuneOptions::default());
    let mut first = None;
    for _ in 0..slices {
        let status = tuning.step(SLICE);
        let deviation = tuning.progress().deviation;
        first = first.or(deviation);
        if status != Status::Running || deviation.is_some_and(|deviation| deviation < GOOD_ENOUGH) {
            break;
        }
    }
    tuning.stop();
    let report = tuning.report();
    assert!(report.deviation.unwrap() < GOOD_ENOUGH, "{first:?} came down to {:?}", report.deviation);
    assert_reproduced(project, &report);
}

fn inputs(cases: usize, arity: usize) -> impl Iterator<Item = String> {
    let numbers = move |case: usize| (0..arity).map(move |at| format!("{:.2}", scattered(7 * case + at * (case + 2))));
    (0..cases).map(move |case| format!("p({})", numbers(case).collect::<Vec<_>>().join(", ")))
}

fn network() -> Project {
    let node = |at: usize| {
        format!("(#w{at} &prod @tanh((#w{} &prod X) |add (#w{} &prod Y) |add #w{}))", at + 1, at + 2, at + 3)
    };
    let rules = format!(":- lattice(real).\np(X, Y) <- @sigmoid({}).", [0, 4, 8].map(node).join(" |add "));
    hidden(&rules, 12, (-3.0, 3.0), inputs(40, 2))
}

#[test]
fn gradients_go_through_a_compiled_lattice() {
    assert_fits(&network(), 400);
}

#[test]
fn gradients_go_through_membership_functions_suprema_and_centroids() {
    let rules = "out(X, S) <- gaussian(X, #w0, #w1) &godel gaussian(S, #w2, #w3).
        out(X, S) <- sigmoid(X, #w4, 6) &prod gaussian(S, #w5, #w6) &prod #w7.
        p(X) <- defuzzify(centroid, S, range(0, 1, 0.1), out(X, S), Z), ramp(Z, 0, 1).";
    assert_fits(&hidden(rules, 8, (0.1, 1.0), inputs(30, 1)), 400);
}

#[test]
fn gradients_go_through_fixed_points() {
    let link =
        |at: usize| format!("t({}) <- @aver(t({at}) &prod #w{at}, t({}) &prod 0.9).\n", (at + 1) % 10, (at + 5) % 10);
    let rules = format!(":- table t/1.\nt(0) with 0.9.\n{}t(0) <- t(9).", (0..10).map(link).collect::<String>());
    assert_fits(&hidden(&rules, 10, (0.0, 1.0), (0..10).map(|at| format!("t({at})"))), 400);
}

#[test]
fn connectives_are_chosen_along_with_the_weights() {
    let term = |at: usize| format!("@aver(#w{at} &prod X{at}, #w{} &prod X{})", at + 1, at + 1);
    let rules = format!("p(X0, X1, X2, X3, X4, X5) <- ({} |prod {}) &luka ({} |luka 0.8).", term(0), term(2), term(4));
    let mut project = hidden(&rules, 6, (0.0, 1.0), inputs(40, 6));
    project.program = project.program.replace("|prod", "#|a").replace("&luka", "#&b");
    assert_fits(&project, 400);
}

/// So many that the equations of a step are solved by conjugate gradients.
#[test]
fn hundreds_of_symbols_move_together() {
    let rule = |at: usize| format!("p({at}) <- @aver(#w{at}, #w{} &prod #w{}).\n", (at + 1) % 200, (at * 7 + 3) % 200);
    let rules: String = (0..200).map(rule).collect();
    assert_fits(&hidden(&rules, 200, (0.0, 1.0), (0..200).map(|at| format!("p({at})"))), 1500);
}

#[test]
fn the_result_is_the_same_however_it_is_sliced() {
    let tune = |fuel: u64| -> TuneReport {
        let mut tuning = Tuning::new(network(), TuneOptions { gap: Some(0.01), ..TuneOptions::default() });
        while tuning.step(fuel) == Status::Running {}
        tuning.report()
    };
    let whole = tune(u64::MAX / 2);
    assert_eq!(whole.status, Status::WithinGap);
    assert_eq!(whole, tune(997));
}
