use std::io;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueEnum};
use smalp_core::data::{self, Options, Progress, Project, Source, Status, TuneOptions, TuneReport};
use smalp_core::{SLICE, Tuning};

use crate::options::{Best, ProjectFiles, RunOptions};
use crate::reply::{Exit, Reply};
use crate::vigil::{Vigil, seconds};
use crate::{files, summary};

#[derive(Clone, Copy, ValueEnum)]
enum Method {
    /// Prove the optimum with bounds and decomposition
    Auto,
    /// Evaluate the symbolic answers under every substitution
    Exhaustive,
    /// Run the instantiated program under every substitution
    Rerun,
}

#[derive(Args)]
pub struct Tune {
    #[command(flatten)]
    project: ProjectFiles,
    /// The test cases to fit
    #[arg(long, value_name = "FILE")]
    tests: PathBuf,
    /// Rank the best K substitutions
    #[arg(long, value_name = "K")]
    top: Option<u32>,
    /// Round each degree to this many decimals before taking its distance
    #[arg(long, value_name = "DIGITS")]
    round: Option<u32>,
    /// Stop after this long, with the best so far
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    /// Stop once the best deviation is proved to be within X of the optimum
    #[arg(long, value_name = "X")]
    gap: Option<f64>,
    /// How to search
    #[arg(long, default_value = "auto")]
    method: Method,
    /// Test cases that tuning does not see, to score the result on
    #[arg(long, value_name = "FILE")]
    validate: Option<PathBuf>,
    /// Write the tuned program, followed by a tuned similarity relation
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    best: Best,
    #[command(flatten)]
    run: RunOptions,
}

impl Tune {
    pub fn perform(self, reply: &mut Reply) -> io::Result<Exit> {
        let project = self.project.read(&mut reply.files, Some(&self.tests));
        let validate = self.validate.as_deref().map(|path| reply.files.read(Source::Validation, path));
        let mut report = if reply.files.all_read() {
            self.search(Tuning::with_settings(project, self.options(validate), self.best.settings()))
        } else {
            TuneReport { status: Status::Error, ..Tuning::new(Project::default(), TuneOptions::default()).report() }
        };
        let unsaved =
            self.output.as_deref().zip(tuned_text(&report)).and_then(|(path, text)| files::write(path, &text).err());
        let exit = match report.status {
            Status::Infeasible | Status::Error => Exit::Failed,
            _ if unsaved.is_some() => Exit::Failed,
            Status::Optimal | Status::WithinGap => Exit::Done,
            Status::Running | Status::Stopped => Exit::Stopped,
        };
        report.diagnostics.extend(unsaved);
        reply.send(&mut report, |report| &mut report.diagnostics, summary::write)?;
        Ok(exit)
    }

    fn options(&self, validate: Option<String>) -> TuneOptions {
        let Options { set, steps, memory, .. } = self.run.options();
        let method = Some(match self.method {
            Method::Auto => data::Method::Auto,
            Method::Exhaustive => data::Method::Exhaustive,
            Method::Rerun => data::Method::Rerun,
        });
        TuneOptions { set, steps, memory, top: self.top, round: self.round, gap: self.gap, method, validate }
    }

    fn search(&self, mut tuning: Tuning) -> TuneReport {
        let mut vigil = Vigil::new(self.time_limit);
        while tuning.step(SLICE) == Status::Running {
            if vigil.should_stop() {
                tuning.stop();
            } else {
                vigil.show(|| shown(&tuning.progress()));
            }
        }
        tuning.report()
    }
}

/// The share that is done, and the words beside it.
fn shown(progress: &Progress) -> (f64, String) {
    let words = match progress.deviation {
        Some(best) => format!("best {best:.4}, lower bound {:.4}", progress.lower_bound.unwrap_or(0.0)),
        None => "running the test cases".into(),
    };
    (progress.progress, words)
}

/// What `--output` writes; nothing if no substitution was found.
fn tuned_text(report: &TuneReport) -> Option<String> {
    let program = report.program.as_deref().filter(|_| report.deviation.is_some())?;
    Some(report.similarity.as_ref().map_or_else(|| program.into(), |similarity| format!("{program}\n{similarity}")))
}
