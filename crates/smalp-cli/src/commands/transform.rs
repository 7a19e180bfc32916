use std::io::{self, Write};
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use smalp_core::data::{ExportFormat, Source, TextReport};

use crate::options::{Best, ProjectFiles, RunOptions};
use crate::reply::{Exit, Reply};

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Prolog,
    Smtlib,
}

#[derive(Args)]
pub struct Export {
    /// The program as Prolog, or the tuning problem as SMT-LIB
    format: Format,
    #[command(flatten)]
    project: ProjectFiles,
    /// The test cases, for SMT-LIB
    #[arg(long, value_name = "FILE")]
    tests: Option<PathBuf>,
    #[command(flatten)]
    best: Best,
    #[command(flatten)]
    run: RunOptions,
}

impl Export {
    pub fn perform(self, reply: &mut Reply) -> io::Result<Exit> {
        let project = self.project.read(&mut reply.files, self.tests.as_deref());
        let format = match self.format {
            Format::Prolog => ExportFormat::Prolog,
            Format::Smtlib => ExportFormat::Smtlib,
        };
        print(reply, || smalp_core::export_with_settings(project, format, self.run.options(), self.best.settings()))
    }
}

#[derive(Args)]
pub struct Unfold {
    #[command(flatten)]
    project: ProjectFiles,
    /// Which rule: rules and facts are counted from 1
    #[arg(long, value_name = "N")]
    rule: u32,
    /// Where plain unfolding may change the answers, keep them with guards/1
    #[arg(long)]
    guards: bool,
}

impl Unfold {
    pub fn perform(self, reply: &mut Reply) -> io::Result<Exit> {
        let project = self.project.read(&mut reply.files, None);
        let unfold = if self.guards { smalp_core::unfold_with_guards } else { smalp_core::unfold };
        print(reply, || unfold(project, self.rule))
    }
}

#[derive(Args)]
pub struct Fuzzify {
    /// A program in plain Prolog; - reads standard input
    prolog_file: PathBuf,
}

impl Fuzzify {
    pub fn perform(self, reply: &mut Reply) -> io::Result<Exit> {
        let prolog = reply.files.read(Source::Program, &self.prolog_file);
        print(reply, || smalp_core::fuzzify(&prolog))
    }
}

fn print(reply: &mut Reply, make: impl FnOnce() -> TextReport) -> io::Result<Exit> {
    let mut report = if reply.files.all_read() { make() } else { TextReport::default() };
    let write =
        |report: &TextReport, out: &mut _| Write::write_all(out, report.text.as_deref().unwrap_or_default().as_bytes());
    let exit = reply.send(&mut report, |report| &mut report.diagnostics, write)?;
    Ok(if exit == Exit::Done && report.text.is_none() { Exit::Stopped } else { exit })
}
