//! What each column holds.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use unicode_ident::is_xid_continue;

use super::grid::{Cell, Grid};
use super::layout::Layout;
use super::name::{Names, folded, shown};
use super::number::{Mark, Readings, has_unit};
use super::{Outcome, error, warning};
use crate::MAX_TEXT_BYTES;
use crate::data::{ColumnInfo, ColumnKind, Severity, TextMap};
use crate::hash::Set;
use crate::problem::Problem;

/// How statistics packages and spreadsheets write that a value is missing or could not be computed.
const MISSING: [&str; 26] = [
    "", "NA", "na", "N/A", "n/a", "N/a", "n.a.", "<NA>", "NaN", "nan", "NULL", "null", "-", "–", "—", "?", ".", "#N/A",
    "#NA", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#ERROR!",
];
/// A column with more distinct values is not one of categories.
const MAX_CATEGORIES: usize = 50;

#[derive(Clone, Copy)]
pub enum Value {
    Missing,
    Number(Readings),
    Symbol,
    Text,
}

impl Value {
    pub fn of(text: &str) -> Self {
        let is_name = |name: &str| name.starts_with(char::is_alphabetic) && name.chars().all(is_xid_continue);
        if MISSING.contains(&text) {
            Self::Missing
        } else if text.strip_prefix('#').is_some_and(is_name) {
            Self::Symbol
        } else {
            Readings::of(text).map_or(Self::Text, Self::Number)
        }
    }
}

pub struct Column<'a> {
    /// Where a semicolon separates cells, a point may well separate thousands.
    semicolons: bool,
    pub name: String,
    heading: Cell<'a>,
    pub cells: Vec<Cell<'a>>,
    pub values: Vec<Value>,
    pub kind: ColumnKind,
    /// The decimal mark that its numbers prove, or else those of the other columns.
    mark: Option<Mark>,
}

impl<'a> Column<'a> {
    /// A grid's columns; there is at least one, and it has at least one row.
    pub fn all(grid: &'a Grid, problems: &mut Vec<Problem>) -> Outcome<Vec<Self>> {
        let Layout { header, data } = Layout::of(grid, problems)?;
        let width = data.clone().chain([header]).map(|row| grid.filled(row)).max().unwrap_or(0);
        // Short rows under a wide header take memory out of all proportion to their text.
        if width.saturating_mul(data.len()) > MAX_TEXT_BYTES / 4 {
            return Err(error(format!("{} rows of {width} columns are too many to import", data.len())));
        }
        let mut columns = Vec::new();
        let mut names = Names::default();
        for index in 0..width {
            let heading = grid.cell(header, index);
            let cells: Vec<_> = data.clone().map(|row| grid.cell(row, index)).collect();
            if !heading.text.is_empty() {
                columns.push(Self::new(grid, names.claim(heading.text), heading, cells));
            } else if cells.iter().any(|cell| !cell.text.is_empty()) {
                columns.push(Self::new(grid, names.claim(&format!("column {}", index + 1)), heading, cells));
            }
        }
        // A column whose numbers prove no decimal mark takes that of the others, if they agree.
        let marks: Vec<_> = columns.iter().filter_map(|column| column.mark).collect();
        let common = marks.first().copied().filter(|first| marks.iter().all(|mark| mark == first));
        for column in &mut columns {
            column.mark = column.mark.or(common);
        }
        Ok(columns)
    }

    fn new(grid: &Grid, name: String, heading: Cell<'a>, cells: Vec<Cell<'a>>) -> Self {
        let values: Vec<_> = cells.iter().map(|cell| Value::of(cell.text)).collect();
        let texts = values.iter().filter(|value| matches!(value, Value::Text)).count();
        let numbers = values.iter().filter(|value| matches!(value, Value::Number(_))).count();
        let kind = if texts > numbers { ColumnKind::Text } else { ColumnKind::Number };
        let mark = values.iter().find_map(|value| match value {
            Value::Number(readings) if kind == ColumnKind::Number => readings.mark(),
            _ => None,
        });
        Self { semicolons: grid.separator == b';', name, heading, cells, values, kind, mark }
    }

    pub fn at(&self, row: usize, problem: Problem) -> Problem {
        self.cells[row].place(problem)
    }

    pub fn find(&self, test: impl Fn(Value) -> bool) -> Option<usize> {
        self.values.iter().position(|&value| test(value))
    }

    pub fn is_missing(&self, row: usize) -> bool {
        matches!(self.values[row], Value::Missing)
    }

    pub fn missing(&self) -> usize {
        (0..self.values.len()).filter(|&row| self.is_missing(row)).count()
    }

    pub fn number(&self, row: usize) -> Option<f64> {
        let Value::Number(readings) = self.values[row] else { return None };
        Some(readings.value(self.mark.unwrap_or(Mark::Point)))
    }

    /// Its least and greatest numbers.
    pub fn range(&self) -> Option<(f64, f64)> {
        let numbers = (0..self.values.len()).filter_map(|row| self.number(row));
        numbers.map(|number| (number, number)).reduce(|(low, high), (number, _)| (low.min(number), high.max(number)))
    }

    /// Its distinct values in order of appearance, but no more than one past what categories may have.
    pub fn distinct(&self) -> impl Iterator<Item = &'a str> {
        let mut seen = Set::default();
        let present = (0..self.cells.len()).filter(|&row| !self.is_missing(row)).map(|row| self.cells[row].text);
        present.filter(move |&text| seen.insert(text)).take(MAX_CATEGORIES + 1)
    }

    /// The first row that is empty or repeats an earlier one, which a key's column must not have.
    pub fn first_unnamed_row(&self) -> Option<usize> {
        let mut seen = Set::default();
        self.cells.iter().position(|cell| cell.text.is_empty() || !seen.insert(cell.text))
    }

    /// Whether, as the first column, it is the key: distinct texts, or a data frame's index without a heading.
    pub fn names_rows(&self) -> bool {
        (self.kind == ColumnKind::Text || self.heading.text.is_empty()) && self.first_unnamed_row().is_none()
    }

    pub fn info(&self) -> ColumnInfo {
        let range = self.range().filter(|_| self.kind == ColumnKind::Number);
        let values: Vec<_> = self.distinct().map(String::from).collect();
        ColumnInfo {
            name: self.name.clone(),
            kind: self.kind,
            missing: self.missing() as u32,
            low: range.map(|(low, _)| low),
            high: range.map(|(_, high)| high),
            values: if values.len() > MAX_CATEGORIES { Vec::new() } else { values },
        }
    }

    /// Why its cells cannot be imported as they are, or may not mean what they seem to.
    pub fn doubt(&self) -> Option<Problem> {
        match self.kind {
            ColumnKind::Number => self.stray_text().or_else(|| self.unclear_mark()),
            ColumnKind::Text => self.units().or_else(|| self.second_spelling()),
        }
    }

    /// The same as a warning, since the user may yet leave the column out.
    pub fn caution(&self) -> Option<Problem> {
        self.doubt().map(|doubt| Problem { severity: Severity::Warning, ..doubt })
    }

    fn stray_text(&self) -> Option<Problem> {
        let row = self.find(|value| matches!(value, Value::Text))?;
        let message =
            format!("the column {} holds numbers, but {} is not one", shown(&self.name), shown(self.cells[row].text));
        Some(self.at(row, error(message).help("correct the cell, empty it, or ignore the column")))
    }

    /// The problem with a number such as `1,234`, whose value depends on the decimal mark.
    fn unclear_mark(&self) -> Option<Problem> {
        let row = self.find(|value| matches!(value, Value::Number(Readings::Either { .. })))?;
        let Value::Number(Readings::Either { point, comma }) = self.values[row] else { return None };
        let contradicts = |value| matches!(value, Value::Number(Readings::Only(mark, _)) if Some(mark) != self.mark);
        let text = self.cells[row].text;
        let is_ambiguous = match self.mark {
            Some(_) => self.find(contradicts).is_some(),
            // With no proof either way, a point is taken to be decimal. A comma is not guessed at.
            None => text.contains(','),
        };
        let number = format!("{} in the column {}", shown(text), shown(&self.name));
        let problem = if is_ambiguous {
            error(format!(
                "{number} is ambiguous: it is {point} with a decimal point, and {comma} with a decimal comma"
            ))
        } else if self.mark.is_none() && self.semicolons {
            warning(format!("{number} is read as {point}, but with a decimal comma it would be {comma}"))
        } else {
            return None;
        };
        Some(self.at(row, problem.help("save the numbers with a decimal point and no thousands separator")))
    }

    fn units(&self) -> Option<Problem> {
        let row = self.find(|value| matches!(value, Value::Text)).filter(|_| self.distinct().all(has_unit))?;
        let message = format!(
            "the column {} is read as text, because {} has a unit",
            shown(&self.name),
            shown(self.cells[row].text)
        );
        Some(self.at(row, warning(message).help("to import it as numbers, move the unit to the heading")))
    }

    pub fn second_spelling(&self) -> Option<Problem> {
        let mut spellings = TextMap::default();
        let (first, second) =
            self.distinct().find_map(|text| Some((spellings.insert(folded(text), text.into())?, text)))?;
        let message = format!("the column {} has both {} and {}", shown(&self.name), shown(&first), shown(second));
        let row = self.cells.iter().position(|cell| cell.text == second)?;
        Some(self.at(row, warning(message).help("if they are one value, spell them alike")))
    }
}
