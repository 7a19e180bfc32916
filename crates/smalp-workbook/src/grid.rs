//! Gathers a sheet's cells within the limits, and writes them so that the table reader has nothing to guess.

use std::iter::repeat_n;
use std::ops::Range;

use smalp_core::MAX_TEXT_BYTES;
use smalp_core::data::{Diagnostic, Source};

use crate::cell::Spelt;
use crate::refusal::{MAX_CELLS, Refusal};

/// From 0. Positions sort in reading order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub row: u32,
    pub column: u32,
}

struct Cell {
    position: Position,
    content: Range<usize>,
    is_number: bool,
}

#[derive(Default)]
pub struct Grid {
    /// Every cell's text, end to end.
    contents: String,
    cells: Vec<Cell>,
    height: u64,
    width: u64,
    formulas_without_result: usize,
    first_without_result: Option<Position>,
}

impl Grid {
    pub fn add(&mut self, position: Position, value: Spelt) -> Result<(), Refusal> {
        let (Spelt::Number(text) | Spelt::Text(text)) = &value;
        let text = text.trim();
        if text.is_empty() {
            return Ok(());
        }
        self.height = self.height.max(u64::from(position.row) + 1);
        self.width = self.width.max(u64::from(position.column) + 1);
        // A file may give one position any number of times.
        if self.height.saturating_mul(self.width).max(self.cells.len() as u64) > MAX_CELLS {
            return Err(Refusal::FarCell(position.name()));
        }
        let start = self.contents.len();
        if start + text.len() > MAX_TEXT_BYTES {
            return Err(Refusal::LargeText);
        }
        // The table reader makes spaces of these too. Without them, a line of the text is a row of the sheet.
        let is_break = |character: char| character.is_control() || matches!(character, '\u{2028}' | '\u{2029}');
        self.contents.extend(text.chars().map(|character| if is_break(character) { ' ' } else { character }));
        let is_number = matches!(value, Spelt::Number(_));
        self.cells.push(Cell { position, content: start..self.contents.len(), is_number });
        Ok(())
    }

    pub fn note_formula_without_result(&mut self, position: Position) {
        self.formulas_without_result += 1;
        self.first_without_result.get_or_insert(position);
    }

    /// Programs that write workbooks mostly leave formulas for a spreadsheet to work out.
    pub fn warning(&self) -> Option<Diagnostic> {
        let first = self.first_without_result?.name();
        let message = match self.formulas_without_result {
            1 => format!("the formula in {first} has no saved result, so its cell is empty"),
            count => format!("{count} formulas, from {first} on, have no saved result, so their cells are empty"),
        };
        Some(Diagnostic::warning(Source::Table, message).with_help("open the workbook in a spreadsheet, and save it"))
    }

    /// The rows from the sheet's first, and the columns from the first that has a cell. Nothing if there is none.
    pub fn into_text(mut self) -> Option<String> {
        self.cells.sort_by_key(|cell| cell.position);
        self.cells.dedup_by_key(|cell| cell.position);
        let left = self.cells.iter().map(|cell| cell.position.column).min()?;
        let right = (self.width - 1) as u32;
        let has_commas_in_numbers = self.cells.iter().any(|cell| may_have_decimal_comma(self.content(cell)));

        let mut text = String::new();
        if self.cells.iter().any(|cell| cell.position.column == left && hides_the_separator(self.content(cell))) {
            text += "sep=\t\n";
        }
        let mut line = 0;
        for row in self.cells.chunk_by(|one, next| one.position.row == next.position.row) {
            text.extend(repeat_n('\n', (row[0].position.row - line) as usize));
            line = row[0].position.row;
            let mut column = left;
            for cell in row {
                text.extend(repeat_n('\t', (cell.position.column - column) as usize));
                column = cell.position.column;
                let content = self.content(cell);
                write_field(&mut text, content);
                // Beside a text such as 0,5 the number 1.234 would be read as a thousand and more. 1.2340 cannot be.
                if has_commas_in_numbers && cell.is_number && has_three_decimals(content) {
                    text.push('0');
                }
            }
            text.extend(repeat_n('\t', (right - column) as usize));
        }
        Some(text + "\n")
    }

    fn content(&self, cell: &Cell) -> &str {
        &self.contents[cell.content.clone()]
    }
}

impl Position {
    fn name(self) -> String {
        cell_name(self.row.into(), self.column.into())
    }
}

/// Such as `B7`, for a row and a column from 0.
pub fn cell_name(row: u64, column: u64) -> String {
    let mut letters = String::new();
    let mut rest = column + 1;
    while rest > 0 {
        letters.insert(0, char::from(b'A' + ((rest - 1) % 26) as u8));
        rest = (rest - 1) / 26;
    }
    format!("{letters}{}", row + 1)
}

fn write_field(text: &mut String, content: &str) {
    if content.contains(['"', ',', ';']) {
        *text += &format!("\"{}\"", content.replace('"', "\"\""));
    } else {
        *text += content;
    }
}

/// Whether, at the start of a row, it would make the table reader look for another separator than the tab.
fn hides_the_separator(content: &str) -> bool {
    content.ends_with([',', ';']) || content.get(..4).is_some_and(|start| start.eq_ignore_ascii_case("sep="))
}

fn may_have_decimal_comma(content: &str) -> bool {
    content.split(',').skip(1).any(|after| after.starts_with(|next: char| next.is_ascii_digit()))
}

fn has_three_decimals(number: &str) -> bool {
    number.split_once('.').is_some_and(|(_, decimals)| decimals.len() == 3 && !decimals.contains('e'))
}
