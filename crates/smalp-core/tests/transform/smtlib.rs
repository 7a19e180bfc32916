use std::process::Command;

use regex_lite::Regex;
use smalp_core::data::{ExportFormat, Options, Project, Severity, Status, TextReport, TuneOptions, TuneReport};
use smalp_core::{SLICE, Tuning};

use crate::random::{Features, GOALS, Generator};
use crate::support::{assert_says, conformance, examples, project, text};

/// Z3 can take minutes on a problem with more substitutions, or on larger tables.
const MAX_CANDIDATES: f64 = 20_000.0;
const MAX_BYTES: usize = 200_000;

fn problem(program: &str, tests: &str) -> Project {
    Project { tests: Some(tests.into()), ..project(program) }
}

fn export(project: &Project) -> TextReport {
    smalp_core::export(project.clone(), ExportFormat::Smtlib, Options::default())
}

fn tune(project: &Project) -> TuneReport {
    let mut tuning = Tuning::new(project.clone(), TuneOptions { steps: Some(200_000), ..TuneOptions::default() });
    while tuning.step(SLICE) == Status::Running {}
    tuning.report()
}

/// Z3's least deviation, or nothing if the problem is unsatisfiable.
fn optimum(smtlib: &str) -> Option<f64> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, smtlib).unwrap();
    let output = Command::new("z3").args(["-T:300", "-smt2"]).arg(file.path()).output().expect("z3 is on the path");
    let reply = String::from_utf8(output.stdout).unwrap();
    let objective =
        Regex::new(r"^sat\s+\(objectives\s+\(deviation (?:\(/ )?([\d.]+)(?: ([\d.]+)\))?\)\s+\)\s*$").unwrap();
    let Some(parts) = objective.captures(&reply) else {
        assert!(reply.starts_with("unsat"), "{reply} for {}", file.keep().unwrap().1.display());
        return None;
    };
    let [over, under] = [1, 2].map(|at| parts.get(at).map_or(1.0, |part| part.as_str().parse::<f64>().unwrap()));
    Some(over / under)
}

/// Asserts that Z3 finds smalp's optimum, and says whether there was one that it could be asked for.
#[track_caller]
fn compare(project: &Project) -> bool {
    let report = tune(project);
    let is_small = report.candidates.is_none_or(|count| count <= MAX_CANDIDATES) || report.status == Status::WithinGap;
    if !is_small || !matches!(report.status, Status::Optimal | Status::WithinGap | Status::Infeasible) {
        return false;
    }
    let smtlib = text(export(project));
    if smtlib.len() > MAX_BYTES {
        return false;
    }
    let found = optimum(&smtlib);
    let agrees = match (found, report.lower_bound.zip(report.deviation)) {
        (Some(found), Some((low, high))) => low - 1e-9 <= found && found <= high + 1e-9,
        (found, _) => found.is_none() && report.status == Status::Infeasible,
    };
    assert!(agrees, "Z3 gives {found:?} and smalp {:?} for\n{}\n{project:?}", report.deviation, project.program);
    true
}

#[test]
fn the_examples_have_their_optimum() {
    assert!(examples().iter().filter(|(project, _)| project.tests.is_some() && compare(project)).count() >= 6);
}

#[test]
fn the_conformance_problems_have_their_optimum() {
    assert!(conformance().filter(|(project, _)| project.tests.is_some() && compare(project)).count() > 40);
}

#[test]
fn random_problems_have_their_optimum() {
    let has_optimum = |&seed: &u64| {
        let steers = seed % 2 == 0;
        let features = Features {
            control: steers,
            flags: steers,
            similarity: steers,
            lattices: true,
            symbols: true,
            crisp: false,
        };
        let mut generator = Generator::new(seed, features);
        let mut project = generator.project();
        for symbol in ["#v", "#w"] {
            project.program += &format!("\n:- domain({symbol}, [{}]).", [(); 3].map(|()| generator.value()).join(", "));
        }
        let cases = GOALS.map(|goal| format!("{} -> {goal}.\n", generator.value())).concat();
        compare(&Project { tests: Some(cases + if seed % 5 == 0 { "p2(X)." } else { "" }), ..project })
    };
    assert!((0..60).filter(has_optimum).count() > 40);
}

#[test]
fn products_of_symbols_stay_linear() {
    for domain in ["[0.2, 0.5, 0.9]", "range(0, 1, 0.001)", "range(0.1, 0.95, 0.02)", "between(0.2, 0.8)"] {
        let program = format!(":- domain(#a, {domain}). p(X) <- (#a |prod X) &prod @very(#b).");
        let project = problem(&program, "0.333 -> p(0.1). 0.5 -> p(0.7). 0.4 -> p(0.3).");
        assert_eq!(export(&project).diagnostics, []);
        assert!(compare(&project));
    }
    let program = ":- domain(#a, between(0, 1)). :- domain(#b, between(0, 1)). p <- #a &prod #b.";
    assert_says(&export(&problem(program, "0.5 -> p.")), Severity::Warning, "not linear");
}

#[test]
fn it_ends_by_minimising_the_deviation() {
    let project = problem("'a\\n(exit)' <- #größe #|s #gr__e.", "0.55 -> 'a\\n(exit)' % )\n& top.");
    let smtlib = text(export(&project));
    assert!(smtlib.contains("(declare-const deviation Real)"));
    assert!(smtlib.ends_with("(minimize deviation)\n(check-sat)\n(get-objectives)\n"));
    assert!(compare(&project));
}

#[test]
fn a_set_symbol_is_not_left_to_the_solver() {
    let options = Options { set: [("#v".into(), "0.25".into())].into_iter().collect(), ..Options::default() };
    let report = smalp_core::export(problem("p with #v.", "1 -> p."), ExportFormat::Smtlib, options);
    assert_eq!(optimum(&text(report)), Some(0.75));
}

#[test]
fn what_cannot_be_exported_is_named() {
    assert_says(&export(&project("p with #v.")), Severity::Error, "no test cases");
    let root = ":- lattice(rich). :- domain(#v, between(0, 1)). p <- @somewhat(#v).";
    assert_says(&export(&problem(root, "0.5 -> p.")), Severity::Error, "`@somewhat`");
    let steered = ":- domain(#v, between(0, 1)). p <- #v on D, D > 0.5.";
    let report = export(&problem(steered, "1 -> top.\n0.5 -> p."));
    assert_says(&report, Severity::Error, "this case");
    assert_eq!(report.diagnostics[0].line, Some(2));
}

#[test]
fn a_long_chain_needs_no_stack() {
    let program = format!("p <- {}.", ["#v"; 100_000].join(" &luka "));
    assert!(text(export(&problem(&program, "0.5 -> p."))).len() > 1 << 20);
}
