//! What the fuzz targets share.

use smalp_core::data::{ExportFormat, Options, Project, Status, Stop, TextMap, TuneOptions, TuneReport};
use smalp_core::{Query, SLICE, Score, Trace, Tuning, export, fuzzify, unfold, unfold_with_guards};

const STEPS: Option<u64> = Some(500);
const MEBIBYTES: Option<u64> = Some(16);
const SLICES: usize = 8;

fn limited() -> Options {
    Options { steps: STEPS, memory: MEBIBYTES, ..Options::default() }
}

/// Runs, traces and tunes a project for a few slices each, then transforms it.
pub fn exercise(project: &Project, goal: &str) {
    let options = Options { answers: Some(5), ..limited() };
    let mut query = Query::new(project.clone(), goal, options.clone());
    let report = (0..SLICES).map(|_| query.step(SLICE)).find(|report| report.stop.is_some());
    if report.is_none_or(|report| report.answers.is_empty()) {
        return;
    }
    let mut trace = Trace::tree(project.clone(), goal, Options { steps: Some(30), ..options });
    (0..SLICES).find(|_| trace.step(SLICE).stop.is_some());
    let mut tuning =
        Tuning::new(project.clone(), TuneOptions { steps: STEPS, memory: MEBIBYTES, ..TuneOptions::default() });
    (0..SLICES).find(|_| tuning.step(SLICE) != Status::Running);
    let report = tuning.report();
    assert!(report.deviation.is_none() || report.lower_bound <= report.deviation);
    check_tuned(project, report);
    for format in [ExportFormat::Prolog, ExportFormat::Smtlib] {
        export(project.clone(), format, limited());
    }
    unfold(project.clone(), 1);
    unfold_with_guards(project.clone(), 1);
    fuzzify(&project.program);
}

/// The tuned texts load, and have the deviation that was reported.
fn check_tuned(project: &Project, report: TuneReport) {
    let Some(program) = report.program else { return };
    let mut score =
        Score::new(Project { program, tests: report.tests.or(project.tests.clone()), ..project.clone() }, limited());
    let Some(stop) = (0..SLICES).find_map(|_| score.step(SLICE)) else { return };
    let scored = score.evaluate(&TextMap::default());
    assert!(stop != Stop::Error, "the tuned program does not run: {:?}", scored.diagnostics);
    if let Some((reported, got)) = report.deviation.zip(scored.deviation) {
        assert!(reported == got || (reported - got).abs() <= 1e-9 * got.max(1.0), "{reported} was reported for {got}");
    }
}
