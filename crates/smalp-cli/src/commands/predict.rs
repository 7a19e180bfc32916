use std::io::{self, Write};

use clap::Args;
use smalp_core::data::PredictReport;

use crate::options::{ProjectFiles, TableFile};
use crate::reply::{Exit, Reply};

#[derive(Args)]
pub struct Predict {
    #[command(flatten)]
    project: ProjectFiles,
    #[command(flatten)]
    table: TableFile,
}

impl Predict {
    pub fn perform(self, reply: &mut Reply) -> io::Result<Exit> {
        let project = self.project.read(&mut reply.files, None);
        let table = self.table.read(&mut reply.files);
        let mut report =
            if reply.files.all_read() { smalp_core::predict(project, &table) } else { PredictReport::default() };
        reply.send(
            &mut report,
            |report| &mut report.diagnostics,
            |report, out| write!(out, "{}", report.csv.as_deref().unwrap_or_default()),
        )
    }
}
