use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueEnum};
use smalp_core::data::{LearnOptions, LearnProgress, LearnReport, LearnStage, TargetKind};
use smalp_core::{Learning, SLICE};

use crate::learned;
use crate::options::TableFile;
use crate::reply::{Exit, Reply};
use crate::vigil::{Vigil, seconds};

#[derive(Clone, Copy, ValueEnum)]
enum Kind {
    Classes,
    Number,
}

#[derive(Args)]
pub struct Learn {
    #[command(flatten)]
    table: TableFile,
    /// The column to predict; with =VALUE, only whether it has that value
    #[arg(long, value_name = "COLUMN[=VALUE]")]
    target: String,
    /// What a target column of numbers holds [default: classes, if they are at most ten whole numbers that recur]
    #[arg(long)]
    kind: Option<Kind>,
    /// The column that names the rows [default: a first column of distinct texts, else the row number]
    #[arg(long, value_name = "COLUMN")]
    key: Option<String>,
    /// Leave a column out; may be repeated
    #[arg(long, value_name = "COLUMN")]
    ignore: Vec<String>,
    /// The most conditions for each class, or for a number [default: 12]
    #[arg(long, value_name = "N")]
    conditions: Option<u32>,
    /// Score the model on this share of the rows, which it never sees [default: learn from all, and score trial models]
    #[arg(long, value_name = "SHARE")]
    holdout: Option<f64>,
    /// Stop after this long, with the rules so far
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    /// Write the model to PREFIX.fpl, with PREFIX.symbolic.fpl and the test cases, instead of printing it
    #[arg(long, value_name = "PREFIX")]
    out: Option<PathBuf>,
}

impl Learn {
    pub fn perform(self, reply: &mut Reply) -> io::Result<Exit> {
        let table = self.table.read(&mut reply.files);
        let mut report = if reply.files.all_read() { self.learn(&table) } else { LearnReport::default() };
        let mut written = Vec::new();
        if let Some(prefix) = self.out.as_deref().filter(|_| report.program.is_some()) {
            let problem = reply.files.save(prefix, &parts(&report), &mut written).err();
            report.diagnostics.extend(problem);
        }
        let exit = reply.send(
            &mut report,
            |report| &mut report.diagnostics,
            |report, out| match &report.program {
                None => Ok(()),
                Some(_) if self.out.is_some() => {
                    writeln!(out, "{}\n{}", learned::rules(report), learned::score(report))?;
                    written.iter().try_for_each(|path| writeln!(out, "Wrote {}", path.display()))
                }
                // The score is a comment, so that all that is printed is a program.
                Some(program) => {
                    writeln!(out, "{program}")?;
                    learned::score(report)
                        .lines()
                        .try_for_each(|line| writeln!(out, "{}", format!("% {line}").trim_end()))
                }
            },
        )?;
        Ok(if exit == Exit::Done && report.stopped { Exit::Stopped } else { exit })
    }

    fn options(&self) -> LearnOptions {
        let mut options = LearnOptions::new(&self.target);
        options.kind = self.kind.map(|kind| match kind {
            Kind::Classes => TargetKind::Classes,
            Kind::Number => TargetKind::Number,
        });
        options.key.clone_from(&self.key);
        options.ignore.clone_from(&self.ignore);
        options.conditions = self.conditions;
        options.holdout = self.holdout;
        options
    }

    fn learn(&self, table: &str) -> LearnReport {
        let mut learning = Learning::new(table, self.options());
        let mut vigil = Vigil::new(self.time_limit);
        while !learning.step(SLICE) {
            if vigil.should_stop() {
                learning.stop();
            }
            vigil.show(|| shown(learning.progress()));
        }
        learning.run_to_end()
    }
}

fn shown(progress: LearnProgress) -> (f64, String) {
    let words = match progress.stage {
        LearnStage::Reading => "reading the table",
        LearnStage::Growing => "choosing conditions",
        LearnStage::Tuning => "tuning the rules",
        _ => "scoring on held-out rows",
    };
    (progress.progress, words.into())
}

/// The ending of each file's name, and its text.
fn parts(report: &LearnReport) -> [(&'static str, Option<&str>); 4] {
    [
        (".fpl", &report.program),
        (".symbolic.fpl", &report.symbolic),
        (".test.fpl", &report.tests),
        (".holdout.test.fpl", &report.holdout),
    ]
    .map(|(ending, text)| (ending, text.as_deref()))
}
