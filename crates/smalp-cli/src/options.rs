//! The options that several commands share.

use std::path::{Path, PathBuf};

use clap::Args;
use smalp_core::data::{Options, Project, Settings, Source, TextMap};

use crate::files::Files;

#[derive(Args)]
pub struct ProjectFiles {
    /// The program; - reads standard input, as it does for any file
    program: PathBuf,
    /// A lattice in Prolog, or the name of a shipped one
    #[arg(long, value_name = "FILE|NAME", display_order = 50)]
    lattice: Option<PathBuf>,
    /// A similarity relation
    #[arg(long, value_name = "FILE", display_order = 51)]
    similarity: Option<PathBuf>,
}

impl ProjectFiles {
    /// Reads the project. What cannot be read is left empty, and `files` remembers why.
    pub fn read(&self, files: &mut Files, tests: Option<&Path>) -> Project {
        Project {
            program: files.read(Source::Program, &self.program),
            tests: tests.map(|path| files.read(Source::Tests, path)),
            lattice: self.lattice.as_deref().map(|path| files.read_lattice(path)),
            similarity: self.similarity.as_deref().map(|path| files.read(Source::Similarity, path)),
        }
    }
}

#[derive(Args)]
pub struct Substitution {
    /// Give a symbol a value, such as '#v=0.8' or '#&s=prod'; may be repeated
    #[arg(long, value_name = "SYMBOL=VALUE", value_parser = assignment, display_order = 52)]
    set: Vec<(String, String)>,
}

impl Substitution {
    pub fn values(&self) -> TextMap {
        self.set.iter().cloned().collect()
    }
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (symbol, value) = text.split_once('=').ok_or("expected SYMBOL=VALUE in quotes, such as '#v=0.8'")?;
    Ok((symbol.trim().into(), value.trim().into()))
}

#[derive(Args)]
pub struct RunOptions {
    #[command(flatten)]
    substitution: Substitution,
    /// The most steps for one goal, or 0 for no limit [default: 100 million]
    #[arg(long, value_name = "N", display_order = 53)]
    steps: Option<u64>,
    /// The most memory, in MiB [default: 1024]
    #[arg(long, value_name = "MIB", display_order = 54)]
    memory: Option<u64>,
}

/// The choice between all derivations and the least model.
#[derive(Args)]
pub struct Best {
    /// Give each instance once, with the supremum of its degrees; cycles then end
    #[arg(long, display_order = 49)]
    best: bool,
}

impl Best {
    pub fn settings(&self) -> Settings {
        Settings::default().with_best(self.best)
    }
}

impl RunOptions {
    pub fn options(&self) -> Options {
        Options { set: self.substitution.values(), answers: None, steps: self.steps, memory: self.memory }
    }
}

/// A goal and all that running it takes.
#[derive(Args)]
pub struct Search {
    #[command(flatten)]
    project: ProjectFiles,
    /// What to ask, such as 'p(X)'
    #[arg(long, allow_hyphen_values = true, display_order = 1)]
    goal: String,
    /// Stop after this many answers
    #[arg(long, value_name = "N", display_order = 2)]
    answers: Option<u64>,
    #[command(flatten)]
    best: Best,
    #[command(flatten)]
    run: RunOptions,
}

impl Search {
    /// Reads the files and hands them to `new`, unless one of them cannot be read.
    pub fn start<Job>(
        &self,
        files: &mut Files,
        new: impl FnOnce(Project, &str, Options, Settings) -> Job,
    ) -> Option<Job> {
        let project = self.project.read(files, None);
        files.remember(Source::Goal, "goal", &self.goal);
        let options = Options { answers: self.answers, ..self.run.options() };
        files.all_read().then(|| new(project, &self.goal, options, self.best.settings()))
    }
}

#[derive(Args)]
pub struct TableFile {
    /// A table with commas, semicolons or tabs between its cells, or an .xlsx or .ods workbook
    table: PathBuf,
    /// The sheet of a workbook to read [default: the first visible one that looks like a table]
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
}

impl TableFile {
    pub fn read(&self, files: &mut Files) -> String {
        files.read_table(&self.table, self.sheet.as_deref())
    }
}
