//! Text to rows of clean cells, whatever the separator, quoting, padding and line ends.

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

use super::{Outcome, error};
use crate::MAX_TEXT_BYTES;
use crate::data::Source;
use crate::problem::{Place, Problem, Span};
use crate::unicode::composed;

/// A later one wins a tie, because commas are the likeliest to stand inside cells.
const SEPARATORS: [u8; 3] = [b',', b';', b'\t'];
/// The separator and the header are chosen from this many rows.
pub const SAMPLE_ROWS: usize = 100;

/// The rows of a text that are not empty, each without the empty cells at its end.
pub struct Grid {
    pub separator: u8,
    /// Every cell's text, end to end.
    contents: String,
    fields: Vec<Field>,
    rows: Vec<Row>,
    /// Where a quote opens that is not closed as a cell's should be.
    stray_quote: Option<usize>,
}

struct Field {
    content: Range<u32>,
    span: Span,
}

struct Row {
    fields: Range<u32>,
    /// How many cells it had with the empty ones at its end.
    width: u32,
}

#[derive(Clone, Copy)]
pub struct Cell<'a> {
    pub text: &'a str,
    span: Span,
}

impl Cell<'_> {
    /// Gives a problem this cell's place.
    pub fn place(self, problem: Problem) -> Problem {
        problem.at(Place { source: Source::Table, span: self.span })
    }
}

impl Grid {
    pub fn read(source: &str) -> Outcome<Self> {
        if source.len() > MAX_TEXT_BYTES {
            return Err(error(format!("the table is larger than the limit of {} MiB", MAX_TEXT_BYTES >> 20)));
        }
        let start = source.len() - source.trim_start_matches('\u{feff}').len();
        let (separator, start) = match declared_separator(&source[start..]) {
            Some((separator, length)) => (separator, start + length),
            None => {
                let fit = |&separator: &u8| Self::split(source, start, separator, SAMPLE_ROWS).fit();
                (SEPARATORS.into_iter().max_by_key(fit).unwrap_or(b','), start)
            }
        };
        let grid = Self::split(source, start, separator, usize::MAX);
        match grid.stray_quote {
            Some(at) => Err(error("this quote is not closed at the end of its cell")
                .help("put quotes around the whole cell, and double each quote inside it")
                .at(Place { source: Source::Table, span: Span::new(at, at + 1) })),
            None => Ok(grid),
        }
    }

    fn split(source: &str, mut at: usize, separator: u8, most_rows: usize) -> Self {
        let mut grid =
            Self { separator, contents: String::new(), fields: Vec::new(), rows: Vec::new(), stray_quote: None };
        let mut reader = ReaderBuilder::new().delimiter(separator).build();
        let mut field = vec![0; 256];
        while at < source.len() && grid.rows.len() < most_rows {
            at = source.len() - source[at..].trim_start_matches(['\r', '\n']).len();
            let (first, mut filled, mut width, mut ended) = (grid.fields.len(), 0, 0, false);
            while !ended {
                // The reader takes a quote for an opening one only at the very start of a field.
                let padding = |c: char| is_blank(c) && !matches!(c, '\r' | '\n') && c != char::from(separator);
                let start = source.len() - source[at..].trim_start_matches(padding).len();
                width += 1;
                if width == 1 && source[start..].starts_with(['\r', '\n']) {
                    at = start;
                    break;
                }
                let length;
                (at, length, ended) = read_field(&mut reader, source.as_bytes(), start, &mut field);
                let raw = source[start..at].trim_end_matches(|c| is_blank(c) || c == char::from(separator));
                if grid.push(&String::from_utf8_lossy(&field[..length]), start, raw) {
                    filled = width;
                }
            }
            grid.fields.truncate(first + filled as usize);
            if filled > 0 {
                grid.rows.push(Row { fields: first as u32..first as u32 + filled, width });
            }
        }
        grid
    }

    /// Adds a cell, and says whether it holds anything.
    fn push(&mut self, field: &str, start: usize, raw: &str) -> bool {
        if let Some(inside) = raw.strip_prefix('"') {
            let unpaired = inside.replace("\"\"", "");
            // A quote that a later cell's quote closes would swallow the rows between them.
            if unpaired.find('"').is_none_or(|close| close + 1 < unpaired.len() && inside.contains(['\r', '\n'])) {
                self.stray_quote.get_or_insert(start);
            }
        }
        let from = self.contents.len();
        for word in field.split(|c: char| c.is_whitespace() || c.is_control()) {
            let word = word.trim_matches(is_blank);
            if !word.is_empty() && self.contents.len() > from {
                self.contents.push(' ');
            }
            if word.is_ascii() { self.contents += word } else { self.contents += &composed(word) }
        }
        let content = from as u32..self.contents.len() as u32;
        self.fields.push(Field { content, span: Span::new(start, start + raw.len()) });
        self.contents.len() > from
    }

    /// How well the separator suits the text: the longest run of rows that it splits.
    fn fit(&self) -> usize {
        // A tab after every comma is padding.
        let splits = |row: &usize| self.filled(*row) > 1 && !self.cell(*row, 0).text.ends_with([',', ';']);
        let rows: Vec<_> = (0..self.rows.len()).collect();
        rows.split(|row| !splits(row)).map(<[_]>::len).max().unwrap_or(0)
    }

    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    /// How many cells a row has, empty ones included.
    pub fn width(&self, row: usize) -> usize {
        self.rows[row].width as usize
    }

    /// How many cells a row has up to the last that holds something.
    pub fn filled(&self, row: usize) -> usize {
        self.rows[row].fields.len()
    }

    pub fn cells(&self, row: usize) -> impl Iterator<Item = Cell<'_>> {
        (0..self.filled(row)).map(move |column| self.cell(row, column))
    }

    /// Past the end of a row, an empty cell that stands there.
    pub fn cell(&self, row: usize, column: usize) -> Cell<'_> {
        let fields = &self.rows[row].fields;
        if column >= fields.len() {
            let end = self.fields[fields.end as usize - 1].span.end;
            return Cell { text: "", span: Span { start: end, end } };
        }
        let Field { content, span } = &self.fields[fields.start as usize + column];
        Cell { text: &self.contents[content.start as usize..content.end as usize], span: *span }
    }
}

/// Excel's first line `sep=;`: the separator, and the length of the line.
fn declared_separator(text: &str) -> Option<(u8, usize)> {
    let line = text.split(['\r', '\n']).next()?;
    let (word, rest) = line.trim_start_matches('"').split_at_checked(4)?;
    let separator = rest.bytes().next().filter(|byte| byte.is_ascii() && *byte != b'"')?;
    word.eq_ignore_ascii_case("sep=").then_some((separator, line.len()))
}

/// Reads one field into `field`. Returns where the next starts, this one's length, and whether it ends a row.
fn read_field(reader: &mut Reader, source: &[u8], mut at: usize, field: &mut Vec<u8>) -> (usize, usize, bool) {
    let mut length = 0;
    loop {
        let (result, read, written) = reader.read_field(&source[at..], &mut field[length..]);
        (at, length) = (at + read, length + written);
        match result {
            ReadFieldResult::InputEmpty => {}
            ReadFieldResult::OutputFull => field.resize(field.len() * 2, 0),
            ReadFieldResult::Field { record_end } => return (at, length, record_end),
            ReadFieldResult::End => return (at, length, true),
        }
    }
}

fn is_blank(character: char) -> bool {
    character.is_whitespace()
        || character.is_control()
        || matches!(character, '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{feff}')
}
