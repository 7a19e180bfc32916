use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;
use smalp_core::data::{ImportOptions, ImportReport, Source};

use crate::options::TableFile;
use crate::reply::{Exit, Reply};

#[derive(Args)]
pub struct Import {
    #[command(flatten)]
    table: TableFile,
    /// The column of degrees to fit; with =VALUE, 1 where the column has that value and 0 elsewhere
    #[arg(long, value_name = "COLUMN[=VALUE]")]
    target: String,
    /// The column that names the rows [default: a first column of distinct texts, else the row number]
    #[arg(long, value_name = "COLUMN")]
    key: Option<String>,
    /// Leave a column out; may be repeated
    #[arg(long, value_name = "COLUMN")]
    ignore: Vec<String>,
    /// Map each column that has numbers outside [0, 1] onto that interval
    #[arg(long)]
    scale: bool,
    /// Rules that define the target, in place of the starter rule
    #[arg(long, value_name = "FILE")]
    rules: Option<PathBuf>,
    /// Keep this share of the rows, such as 0.2, out of the test cases for `tune --validate`
    #[arg(long, value_name = "SHARE")]
    holdout: Option<f64>,
    /// Write PREFIX.fpl, PREFIX.test.fpl and PREFIX.holdout.test.fpl instead of printing them
    #[arg(long, value_name = "PREFIX")]
    out: Option<PathBuf>,
}

impl Import {
    pub fn perform(self, reply: &mut Reply) -> io::Result<Exit> {
        let Self { table, target, key, ignore, scale, rules, holdout, out: prefix } = self;
        let table = table.read(&mut reply.files);
        let rules = rules.map(|path| reply.files.read(Source::Program, &path));
        let mut report = ImportReport::default();
        if reply.files.all_read() {
            report = smalp_core::import_table(&table, &ImportOptions { target, key, ignore, scale, rules, holdout });
        }
        let mut written = Vec::new();
        if let Some(prefix) = prefix.as_deref().filter(|_| report.program.is_some()) {
            let problem = reply.files.save(prefix, &parts(&report), &mut written).err();
            report.diagnostics.extend(problem);
        }
        reply.send(
            &mut report,
            |report| &mut report.diagnostics,
            |report, out| match prefix {
                Some(_) => written.iter().try_for_each(|path| writeln!(out, "Wrote {}", path.display())),
                None => {
                    write!(out, "{}", parts(report).iter().filter_map(|part| part.1).collect::<Vec<_>>().join("\n"))
                }
            },
        )
    }
}

/// The ending of each file's name, and its text.
fn parts(report: &ImportReport) -> [(&'static str, Option<&str>); 3] {
    [(".fpl", &report.program), (".test.fpl", &report.tests), (".holdout.test.fpl", &report.holdout)]
        .map(|(ending, text)| (ending, text.as_deref()))
}
