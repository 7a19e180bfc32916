//! Turns a spreadsheet's table into a program and test cases.
//!
//! `grid` splits the text into cells, `layout` finds the header and the data among them, `column` says what each
//! column holds, `roles` and `plan` apply the user's options, and `write` prints the result.

mod column;
mod grid;
mod layout;
mod name;
mod number;
mod plan;
mod roles;
mod scanner;
mod starter;
mod write;

use alloc::string::String;
use alloc::vec::Vec;

pub use self::column::{Column, Value};
use self::grid::Grid;
pub use self::name::{Names, comparable, folded, listed, narrow, shown, snake_case};
pub use self::number::{Mark, Readings};
use self::plan::Plan;
pub use self::roles::{Roles, find, held_out_share, matches};
pub use self::write::{category_text, constant, number_term};
use crate::data::{Diagnostic, ImportOptions, ImportReport, Severity, Source, TablePreview};
use crate::problem::{Log, Problem};

const PREVIEW_ROWS: usize = 10;

/// A value, or the error that ends the import.
pub type Outcome<T> = Result<T, Problem>;

/// Reads a table far enough to show it: its columns, what they hold, and its first rows.
pub fn preview_table(text: &str) -> TablePreview {
    let (preview, diagnostics) = with_columns(text, |columns, problems| {
        problems.extend(columns.iter().filter_map(Column::caution));
        let row_count = columns[0].cells.len();
        let row = |row: usize| columns.iter().map(|column| column.cells[row].text.into()).collect();
        Ok(TablePreview {
            columns: columns.iter().map(Column::info).collect(),
            rows: (0..row_count.min(PREVIEW_ROWS)).map(row).collect(),
            row_count: row_count as u32,
            key: columns.first().filter(|first| first.names_rows()).map(|key| key.name.clone()),
            diagnostics: Vec::new(),
        })
    });
    TablePreview { diagnostics, ..preview }
}

/// Turns a table into facts, a rule to tune, and test cases for the target column.
pub fn import_table(text: &str, options: &ImportOptions) -> ImportReport {
    let (mut report, mut diagnostics) = with_columns(text, |columns, problems| {
        let plan = Plan::new(columns, options, problems)?;
        Ok(ImportReport { diagnostics: starter::check_own(&plan), ..write::files(&plan)? })
    });
    diagnostics.append(&mut report.diagnostics);
    let failed = diagnostics.iter().any(|problem| problem.severity == Severity::Error);
    ImportReport { diagnostics, ..if failed { ImportReport::default() } else { report } }
}

/// Reads a table for `work`, and gives every problem its line and column.
pub fn with_columns<T: Default>(
    text: &str,
    work: impl FnOnce(&[Column], &mut Vec<Problem>) -> Outcome<T>,
) -> (T, Vec<Diagnostic>) {
    let mut problems = Vec::new();
    let outcome = Grid::read(text).and_then(|grid| work(&Column::all(&grid, &mut problems)?, &mut problems));
    let mut log = Log::default();
    log.set_text(Source::Table, text.into());
    let result = log.accept(outcome).unwrap_or_default();
    for problem in problems {
        log.add(problem);
    }
    (result, log.diagnostics())
}

pub fn error(message: impl Into<String>) -> Problem {
    Problem::error(message).about(Source::Table)
}

pub fn warning(message: impl Into<String>) -> Problem {
    Problem::warning(message).about(Source::Table)
}
