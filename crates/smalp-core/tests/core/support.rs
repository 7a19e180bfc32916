use fastrand::Rng;
use smalp_core::data::{Options, Project, RunReport, Status, TextMap, TraceReport, TuneOptions, TuneReport};
use smalp_core::{Query, SLICE, Score, Trace, Tuning};

pub fn project(program: &str) -> Project {
    Project { program: program.into(), ..Project::default() }
}

pub fn with_tests(program: &str, tests: &str) -> Project {
    Project { tests: Some(tests.into()), ..project(program) }
}

pub fn set(pairs: &[(&str, &str)]) -> TextMap {
    pairs.iter().map(|&(symbol, value)| (symbol.into(), value.into())).collect()
}

pub fn finish(query: &mut Query) -> RunReport {
    let mut answers = Vec::new();
    loop {
        let mut report = query.step(SLICE);
        answers.append(&mut report.answers);
        if report.stop.is_some() {
            return RunReport { answers, ..report };
        }
    }
}

pub fn run(project: &Project, goal: &str, options: Options) -> RunReport {
    finish(&mut Query::new(project.clone(), goal, options))
}

/// Each answer as `degree X=term …`, joined by semicolons.
pub fn lines(report: &RunReport) -> String {
    let line = |answer: &smalp_core::data::Answer| {
        answer.bindings.iter().fold(answer.expression.clone(), |line, (name, term)| format!("{line} {name}={term}"))
    };
    report.answers.iter().map(line).collect::<Vec<_>>().join("; ")
}

pub fn finish_trace(trace: &mut Trace) -> TraceReport {
    let mut nodes = Vec::new();
    loop {
        let mut report = trace.step(SLICE);
        nodes.append(&mut report.nodes);
        if report.stop.is_some() {
            return TraceReport { nodes, ..report };
        }
    }
}

pub fn tune(project: &Project, options: TuneOptions) -> TuneReport {
    let mut tuning = Tuning::new(project.clone(), options);
    while tuning.step(SLICE) == Status::Running {}
    tuning.report()
}

/// Loads the tuned texts afresh, and runs their cases.
pub fn assert_reproduced(project: &Project, report: &TuneReport) {
    let tests = report.tests.clone().or(project.tests.clone());
    let tuned = Project { program: report.program.clone().unwrap(), tests, ..project.clone() };
    let mut score = Score::new(tuned.clone(), Options::default());
    while score.step(SLICE).is_none() {}
    let scored = score.evaluate(&Default::default());
    assert!(scored.unmet.is_empty(), "{tuned:?}");
    assert!(
        scored.deviation.is_some_and(|deviation| close(deviation, report.deviation.unwrap())),
        "{project:?} {scored:?} {report:?}"
    );
}

/// A generator for each of so many seeds. `SMALP_ROUNDS` multiplies their number.
pub fn seeds(count: u64) -> impl Iterator<Item = Rng> {
    let rounds = std::env::var("SMALP_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    (0..count * rounds).map(Rng::with_seed)
}

pub fn pick<T: Copy>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())]
}

pub fn close(left: f64, right: f64) -> bool {
    (left - right).abs() <= 1e-9 * left.abs().max(1.0)
}
