//! From a column's cells to the arguments of goals.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::data::{ColumnKind, ModelInput};
use crate::hash::{Map, Numbering};
use crate::problem::Problem;
use crate::table::{Column, Mark, Readings, Value, error, folded, listed, shown, warning};

#[derive(Clone, Copy)]
pub enum Argument<'a> {
    Number(f64),
    Text(&'a str),
    /// An empty cell among numbers, which is an unbound variable.
    Open,
}

/// A cell, and what it means as a number.
pub struct Entry<'a> {
    text: &'a str,
    is_empty: bool,
    number: Option<f64>,
}

impl<'a> Entry<'a> {
    pub fn of_column(column: &Column<'a>, row: usize) -> Self {
        Self { text: column.cells[row].text, is_empty: column.is_missing(row), number: column.number(row) }
    }

    /// A cell on its own. No other number says what the comma in `1,234` is, so that one is refused.
    pub fn of_text(text: &'a str) -> Self {
        let value = Value::of(text);
        let number = match value {
            Value::Number(Readings::Either { .. }) if text.contains(',') => None,
            Value::Number(readings) => Some(readings.value(Mark::Point)),
            _ => None,
        };
        Self { text, is_empty: matches!(value, Value::Missing), number }
    }
}

/// An argument for each entry, and the problems, each with the first row that has it.
pub fn read_entries<'a, 'b>(
    input: &'a ModelInput,
    entries: impl Iterator<Item = Entry<'b>>,
) -> (Vec<Argument<'a>>, Vec<(usize, Problem)>) {
    let categories = Categories::of(input);
    let stand_in = stand_in(input);
    let mut arguments = Vec::new();
    let mut empty_rows = Vec::new();
    let mut unknown = Numbering::default();
    let mut first_unknown = None;
    for (row, entry) in entries.enumerate() {
        let argument = match input.kind {
            _ if entry.is_empty => None,
            ColumnKind::Number => entry.number.map(Argument::Number),
            ColumnKind::Text => categories.find(entry.text).map(Argument::Text),
        };
        if entry.is_empty {
            empty_rows.push(row);
        } else if argument.is_none() {
            first_unknown.get_or_insert(row);
            unknown.insert(entry.text);
        }
        arguments.push(argument.unwrap_or(stand_in));
    }

    let mut problems = Vec::new();
    problems.extend(first_unknown.map(|row| (row, unknown_texts(input, &unknown))));
    problems.extend(empty_rows.first().map(|&row| (row, empty_cells(input, empty_rows.len()))));
    (arguments, problems)
}

/// What an empty cell or an unseen text is read as.
fn stand_in(input: &ModelInput) -> Argument<'_> {
    match (input.kind, input.takes_empty) {
        (ColumnKind::Number, true) => Argument::Open,
        (ColumnKind::Number, false) => input.typical.parse().map_or(Argument::Open, Argument::Number),
        (ColumnKind::Text, true) => Argument::Text(""),
        (ColumnKind::Text, false) => Argument::Text(&input.typical),
    }
}

fn unknown_texts(input: &ModelInput, texts: &Numbering<&str>) -> Problem {
    let column = shown(&input.column);
    if input.kind == ColumnKind::Number {
        let problem =
            error(format!("the model reads numbers in the column {column}, but {} is not one", shown(texts[0])));
        return problem.help("write it with a decimal point and no unit or thousands separator, or empty the cell");
    }
    let read_as =
        if input.takes_empty { "an empty cell".into() } else { format!("the commonest, {}", shown(&input.typical)) };
    let unseen = listed(texts.iter().map(|text| shown(text)));
    let message = format!("the model has not seen {unseen} in the column {column}, and reads that as {read_as}");
    warning(message).help(format!("it knows {}", listed(input.categories.iter().map(|text| shown(text)))))
}

fn empty_cells(input: &ModelInput, count: usize) -> Problem {
    let cells = if count == 1 { "1 cell is".into() } else { format!("{count} cells are") };
    let outcome = match input.kind {
        _ if input.takes_empty => "which the rules allow for".into(),
        ColumnKind::Number => format!("and read as the median, {}", input.typical),
        ColumnKind::Text => format!("and read as the commonest text, {}", shown(&input.typical)),
    };
    warning(format!("in the column {}, {cells} empty or NA, {outcome}", shown(&input.column)))
}

/// A model's categories, by their own spelling and in any letter case.
struct Categories<'a> {
    exact: Map<&'a str, &'a str>,
    loose: Map<String, &'a str>,
}

impl<'a> Categories<'a> {
    fn of(input: &'a ModelInput) -> Self {
        // Of two that differ only in case, the commoner is entered last.
        let all = || input.categories.iter().rev().map(String::as_str);
        Self {
            exact: all().map(|text| (text, text)).collect(),
            loose: all().map(|text| (folded(text), text)).collect(),
        }
    }

    fn find(&self, text: &str) -> Option<&'a str> {
        self.exact.get(text).or_else(|| self.loose.get(&folded(text))).copied()
    }
}
