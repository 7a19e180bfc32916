use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueEnum};
use serde::Serialize;
use smalp_core::data::{self, Options, Outlook, Progress, Project, Source, Status, TuneOptions, TuneReport};
use smalp_core::{SLICE, Tuning};

use crate::options::{Best, ProjectFiles, RunOptions};
use crate::reply::{Exit, Reply};
use crate::vigil::{Vigil, seconds};
use crate::{files, summary};

/// How often it is asked whether a proof is in sight.
const LOOK: Duration = Duration::from_millis(200);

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

/// The report, and how a proof stood when it was stopped.
#[derive(Serialize)]
struct Tuned {
    #[serde(flatten)]
    report: TuneReport,
    #[serde(skip_serializing_if = "Option::is_none")]
    outlook: Option<Outlook>,
}

impl Tune {
    pub fn perform(self, reply: &mut Reply) -> io::Result<Exit> {
        let project = self.project.read(&mut reply.files, Some(&self.tests));
        let validate = self.validate.as_deref().map(|path| reply.files.read(Source::Validation, path));
        let Tuned { mut report, outlook } = if reply.files.all_read() {
            self.search(Tuning::with_settings(project, self.options(validate), self.best.settings()), reply.is_json())
        } else {
            let empty = Tuning::new(Project::default(), TuneOptions::default()).report();
            Tuned { report: TuneReport { status: Status::Error, ..empty }, outlook: None }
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
        reply.send(
            &mut Tuned { report, outlook },
            |tuned| &mut tuned.report.diagnostics,
            |tuned, out| summary::write(&tuned.report, tuned.outlook.as_ref(), out),
        )?;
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

    fn search(&self, mut tuning: Tuning, is_json: bool) -> Tuned {
        let mut vigil = Vigil::new(self.time_limit);
        let may_warn = !is_json || io::stderr().is_terminal();
        let mut next_look = if may_warn { LOOK } else { Duration::MAX };
        while tuning.step(SLICE) == Status::Running {
            let elapsed = vigil.elapsed();
            tuning.note_time(elapsed.as_secs_f64());
            if vigil.should_stop() {
                tuning.stop();
                continue;
            }
            vigil.show(|| shown(&tuning.progress()));
            if elapsed >= next_look {
                next_look = elapsed + LOOK;
                if let Some(outlook) = tuning.outlook().filter(|outlook| outlook.is_out_of_reach) {
                    let text = summary::outlook(&outlook);
                    vigil.say(&format!("{text}The search goes on. Ctrl-C stops it, and keeps the best so far.\n"));
                    next_look = Duration::MAX;
                }
            }
        }
        Tuned { report: tuning.report(), outlook: tuning.outlook() }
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
