//! Reads a sheet of an `.xlsx` or `.ods` workbook as the text that [`smalp_core`] takes for a table.
//!
//! calamine reads the cells. It trusts a file's sizes further than a page or a laptop can afford, so `archive` and
//! `repeats` measure the file first. `book` hides the two formats, `cell` spells each value, and `grid` joins them.

#![warn(missing_docs)]

mod archive;
mod book;
mod cell;
mod grid;
mod refusal;
mod repeats;

use smalp_core::data::{Diagnostic, Source};

use book::Book;
use refusal::Refusal;

/// A message lists no more names of sheets than this.
const NAMES_LISTED: usize = 10;

/// One sheet of a workbook.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sheet {
    /// Its name, as the workbook spells it.
    pub name: String,
    /// Its cells, with tabs between them and a line for each row.
    pub text: String,
    /// The sheets that there are to choose from: those that are not hidden or empty.
    pub choices: Vec<String>,
    /// Doubts about what was read.
    pub warnings: Vec<Diagnostic>,
}

/// Whether a file starts as workbooks do, and so is no text.
pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(archive::ZIP) || bytes.starts_with(archive::COMPOUND_FILE)
}

/// Reads the sheet called `wanted`, in any letter case, or else the first visible one that looks like a table.
pub fn read(bytes: &[u8], wanted: Option<&str>) -> Result<Sheet, Diagnostic> {
    let mut book = Book::open(bytes)?;
    let choices = book.choices()?;
    let name = match wanted {
        Some(wanted) => find(&book.sheet_names(), wanted)?,
        None => {
            let first_table = choices.iter().find(|choice| choice.is_table);
            first_table.or(choices.first()).ok_or(Refusal::NoCells)?.name.clone()
        }
    };
    let choices: Vec<_> = choices.into_iter().map(|choice| choice.name).collect();
    let grid = book.grid(&name)?;
    let mut warnings = Vec::from_iter(grid.warning());
    if wanted.is_none() && choices.len() > 1 {
        let message = format!("the workbook has {} sheets, and {name:?} was read", choices.len());
        let help = format!("to choose, name one of {}", listed(&choices));
        warnings.push(Diagnostic::warning(Source::Table, message).with_help(help));
    }
    let text =
        grid.into_text().ok_or_else(|| Diagnostic::error(Source::Table, format!("the sheet {name:?} is empty")))?;
    Ok(Sheet { name, text, choices, warnings })
}

fn find(names: &[String], wanted: &str) -> Result<String, Diagnostic> {
    let folded = |name: &str| name.trim().to_lowercase();
    let exact = names.iter().find(|name| *name == wanted);
    let found = exact.or_else(|| names.iter().find(|name| folded(name) == folded(wanted)));
    found.cloned().ok_or_else(|| {
        Diagnostic::error(Source::Options, format!("the workbook has no sheet {wanted:?}"))
            .with_help(format!("its sheets are {}", listed(names)))
    })
}

fn listed(names: &[String]) -> String {
    let shown: Vec<_> = names.iter().take(NAMES_LISTED).map(|name| format!("{name:?}")).collect();
    match names.len() - shown.len() {
        0 => shown.join(", "),
        others => format!("{} and {others} more", shown.join(", ")),
    }
}
