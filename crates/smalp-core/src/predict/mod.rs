//! Applies a model to rows. The engine runs the model's own goal for each, so predictions follow any edit.
//!
//! `signature` reads the facts that say what the goal is, `cells` turns cells into its arguments, `asker` runs it, and
//! `csv` prints the result.

mod asker;
mod cells;
mod csv;
mod signature;

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::ptr;

use self::asker::Asker;
use self::cells::{Argument, Entry, read_entries};
pub use self::signature::{INPUT_FACT, KEY_FACT, TAKES_EMPTY_FACT, TARGET_FACT};
use self::signature::{Signature, read_signature};
use crate::data::{
    ColumnKind, Diagnostic, ModelDescription, ModelInput, PredictReport, PredictedRow, Project, Severity, Source,
    TextMap,
};
use crate::problem::{Log, Problem};
use crate::table::{Column, Outcome, comparable, error, find, listed, shown, with_columns};

/// The name of a numeric target's one degree.
pub const HIGH: &str = "high";

/// Says what a learned model predicts, and which columns it reads.
pub fn describe_model(project: Project) -> ModelDescription {
    match read_signature(project) {
        (Some(Signature { target, inputs, .. }), diagnostics) => {
            ModelDescription { target: Some(target), inputs, diagnostics }
        }
        (None, diagnostics) => ModelDescription { diagnostics, ..ModelDescription::default() },
    }
}

/// Applies a learned model to each row of a table, whose columns may come in any order or letter case.
pub fn predict(project: Project, table: &str) -> PredictReport {
    with_model(project, |asker| {
        with_columns(table, |columns, problems| {
            let inputs = &asker.signature.inputs;
            let found = find_inputs(columns, inputs, problems);
            let mut arguments = Vec::new();
            for (input, column) in &found {
                let doubt =
                    column.doubt().filter(|_| column.kind == ColumnKind::Number && input.kind == ColumnKind::Number);
                let entries = (0..column.cells.len()).map(|row| Entry::of_column(column, row));
                let (read, notes) = read_entries(input, entries);
                // The column's own doubt covers a text among its numbers.
                let is_said = doubt.as_ref().is_some_and(|doubt| doubt.severity == Severity::Error);
                problems.extend(doubt);
                problems.extend(notes.into_iter().filter(|_| !is_said).map(|(row, problem)| column.at(row, problem)));
                arguments.push(read);
            }
            if has_errors(problems) {
                return Ok(PredictReport::default());
            }

            let is_input = |column: &Column| found.iter().any(|&(_, other)| ptr::eq(other, column));
            let key = key_column(columns, &asker.signature).filter(|key| !is_input(key));
            let keys = (0..columns[0].cells.len())
                .map(|row| key.map_or_else(|| (row + 1).to_string(), |key| key.cells[row].text.into()));
            let Some(rows) = ask_all(asker, keys, &arguments) else { return Ok(PredictReport::default()) };
            let headings: Vec<_> = columns.iter().map(|column| column.name.as_str()).collect();
            let csv =
                csv::write(&asker.signature.target, &headings, |row, column| columns[column].cells[row].text, &rows);
            Ok(PredictReport { rows, csv: Some(csv), diagnostics: Vec::new() })
        })
    })
}

/// Applies a learned model to one row, given as the text under each heading. A column that is left out is empty.
pub fn predict_row(project: Project, cells: &TextMap) -> PredictReport {
    with_model(project, |asker| {
        let mut log = Log::default();
        let mut arguments = Vec::new();
        for input in &asker.signature.inputs {
            let similar = || cells.iter().find(|(heading, _)| comparable(heading) == comparable(&input.column));
            let text = cells.get_key_value(&input.column).or_else(similar).map_or("", |(_, text)| text.trim());
            let (read, notes) = read_entries(input, [Entry::of_text(text)].into_iter());
            for (_, problem) in notes {
                log.add(problem);
            }
            arguments.push(read);
        }
        let rows = if log.has_errors() { None } else { ask_all(asker, ["1".into()].into_iter(), &arguments) };
        let headings: Vec<_> = cells.keys().map(String::as_str).collect();
        let csv =
            rows.as_ref().map(|rows| csv::write(&asker.signature.target, &headings, |_, column| &cells[column], rows));
        (PredictReport { rows: rows.unwrap_or_default(), csv, diagnostics: Vec::new() }, log.diagnostics())
    })
}

/// Loads a model for `work`, and puts the model's problems ahead of those that the work gives.
fn with_model(project: Project, work: impl FnOnce(&Asker) -> (PredictReport, Vec<Diagnostic>)) -> PredictReport {
    let (signature, mut diagnostics) = read_signature(project.clone());
    let Some(signature) = signature else {
        if diagnostics.iter().all(|problem| problem.severity != Severity::Error) {
            let problem = Diagnostic::error(
                Source::Program,
                format!("the program is not a model: it has no fact `{TARGET_FACT}`"),
            );
            diagnostics.insert(0, problem.with_help("`learn` makes a model from a table"));
        }
        return PredictReport { diagnostics, ..PredictReport::default() };
    };
    let asker = Asker::new(project, signature);
    let (report, of_rows) = work(&asker);
    PredictReport { diagnostics: [asker.diagnostics(), of_rows].concat(), ..report }
}

fn has_errors(problems: &[Problem]) -> bool {
    problems.iter().any(|problem| problem.severity == Severity::Error)
}

/// The table's column for each input that has one. The others are errors.
fn find_inputs<'a>(
    columns: &'a [Column<'a>],
    inputs: &'a [ModelInput],
    problems: &mut Vec<Problem>,
) -> Vec<(&'a ModelInput, &'a Column<'a>)> {
    let is_own = |column: &Column| inputs.iter().any(|input| input.column == column.name);
    let column_for = |input: &ModelInput| -> Outcome<&'a Column<'a>> {
        // Headings such as "a+" and "a-" differ only in punctuation, and one must not stand in for the other.
        let column = find(columns, &input.column)?;
        if column.name != input.column && is_own(column) {
            return Err(error(format!("the table has no column {}", shown(&input.column))));
        }
        Ok(column)
    };
    let mut found = Vec::new();
    for input in inputs {
        match column_for(input) {
            Ok(column) => found.push((input, column)),
            Err(problem) => {
                let needed = listed(inputs.iter().map(|input| shown(&input.column)));
                problems.push(problem.help(format!("the model reads {needed}")));
            }
        }
    }
    found
}

/// The key that the model was learned with, or else a first column that names the rows.
fn key_column<'a>(columns: &'a [Column<'a>], signature: &Signature) -> Option<&'a Column<'a>> {
    let is_target = |column: &Column| comparable(&column.name) == comparable(&signature.target.column);
    let first = || columns.first().filter(|first| first.names_rows() && !is_target(first));
    signature.key.as_ref().and_then(|key| find(columns, key).ok()).or_else(first)
}

/// Nothing if the model raises an error. `arguments` has a list for each input.
fn ask_all(
    asker: &Asker,
    keys: impl Iterator<Item = String>,
    arguments: &[Vec<Argument>],
) -> Option<Vec<PredictedRow>> {
    let mut machine = asker.machine()?;
    let ask =
        |(row, key)| asker.ask(&mut machine, key, &arguments.iter().map(|column| column[row]).collect::<Vec<_>>());
    keys.enumerate().map(ask).collect()
}
