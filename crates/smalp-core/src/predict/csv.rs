//! A table with its predictions, as CSV that a spreadsheet opens as text and numbers alone.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use crate::data::{ModelTarget, PredictedRow, Prediction};
use crate::hash::Numbering;
use crate::table::{Names, Readings, narrow};

/// `cell` gives the text at a row and a column.
pub fn write<'a>(
    target: &ModelTarget,
    headings: &[&str],
    cell: impl Fn(usize, usize) -> &'a str,
    rows: &[PredictedRow],
) -> String {
    let classes: Numbering<_> = rows.iter().flat_map(|row| row.degrees.keys()).collect();
    let added = [format!("predicted {}", target.column)]
        .into_iter()
        .chain(classes.iter().map(|class| format!("degree {class}")));
    let mut names = Names::default();
    let mut text =
        line(headings.iter().map(|&heading| heading.into()).chain(added).map(|heading| names.claim(&heading)));
    for (index, row) in rows.iter().enumerate() {
        let prediction = match &row.prediction {
            Prediction::Class(class) => class.clone(),
            Prediction::Number(number) => number.to_string(),
        };
        let degrees = classes.iter().map(|&class| row.degrees.get(class).copied().unwrap_or_default().to_string());
        let own = (0..headings.len()).map(|column| cell(index, column).into());
        text += &line(own.chain([prediction]).chain(degrees));
    }
    text
}

fn line(cells: impl Iterator<Item = String>) -> String {
    cells.map(|cell| field(&cell)).collect::<Vec<_>>().join(",") + "\n"
}

fn field(text: &str) -> String {
    let is_sign = |character| matches!(narrow(character), '=' | '+' | '-' | '@');
    // A spreadsheet takes a cell that starts with a sign for a formula, even in quotes, unless an apostrophe comes first.
    let is_formula = text.trim_start().starts_with(is_sign) && Readings::of(text).is_none();
    let guarded = format!("{}{text}", if is_formula { "'" } else { "" });
    if guarded.contains([',', ';', '"', '\t', '\n', '\r']) {
        format!("\"{}\"", guarded.replace('"', "\"\""))
    } else {
        guarded
    }
}
