use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;
use smalp_core::data::{Project, Severity, Source};

use crate::options::ProjectFiles;
use crate::reply::{Exit, Reply};
use crate::summary::counted;

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    project: ProjectFiles,
    /// Test cases to check too
    #[arg(long, value_name = "FILE")]
    tests: Option<PathBuf>,
    /// A goal to check too
    #[arg(long, allow_hyphen_values = true)]
    goal: Option<String>,
}

impl Check {
    pub fn perform(self, reply: &mut Reply) -> io::Result<Exit> {
        let project = self.project.read(&mut reply.files, self.tests.as_deref());
        reply.files.remember(Source::Goal, "goal", self.goal.as_deref().unwrap_or_default());
        let mut report = if reply.files.all_read() {
            smalp_core::check(project, self.goal.as_deref())
        } else {
            smalp_core::check(Project::default(), None)
        };
        reply.send(
            &mut report,
            |report| &mut report.diagnostics,
            |report, out| {
                let errors = report.diagnostics.iter().filter(|problem| problem.severity == Severity::Error).count();
                match (errors, report.diagnostics.len() - errors) {
                    (0, 0) => writeln!(out, "No problems."),
                    (errors, warnings) => {
                        writeln!(out, "{}, {}.", counted(errors, "error"), counted(warnings, "warning"))
                    }
                }
            },
        )
    }
}
