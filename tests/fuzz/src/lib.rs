//! What the fuzz targets share.

use smalp_core::data::{Options, Project, Status, TuneOptions};
use smalp_core::{Query, SLICE, Trace, Tuning};

const STEPS: Option<u64> = Some(500);
const MEBIBYTES: Option<u64> = Some(16);
const SLICES: usize = 8;

/// Runs, traces and tunes a project for a few slices each.
pub fn exercise(project: &Project, goal: &str) {
    let options = Options { steps: STEPS, memory: MEBIBYTES, answers: Some(5), ..Options::default() };
    let mut query = Query::new(project.clone(), goal, options.clone());
    let report = (0..SLICES).map(|_| query.step(SLICE)).find(|report| report.stop.is_some());
    if report.is_none_or(|report| report.answers.is_empty()) {
        return;
    }
    let mut trace = Trace::tree(project.clone(), goal, Options { steps: Some(30), ..options });
    (0..SLICES).find(|_| trace.step(SLICE).stop.is_some());
    let mut tuning = Tuning::new(project.clone(), TuneOptions { steps: STEPS, memory: MEBIBYTES, ..TuneOptions::default() });
    (0..SLICES).find(|_| tuning.step(SLICE) != Status::Running);
    let report = tuning.report();
    assert!(report.deviation.is_none() || report.lower_bound <= report.deviation);
    if let Some(program) = report.program {
        let tuned = Query::new(Project { program, ..project.clone() }, "true", Options::default()).step(1 << 30);
        assert!(!tuned.answers.is_empty(), "the tuned program does not load: {:?}", tuned.diagnostics);
    }
}
