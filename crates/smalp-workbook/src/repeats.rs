//! Measures an `.ods` as if its repeats were written out.
//!
//! A cell or a row may say that it stands a million times. calamine writes out every sheet when it opens the file, so
//! a few hundred bytes could take gigabytes. Empty repeats after the last value cost it nothing, and spreadsheets
//! write those all the time, so they are not counted here either.

use std::io::BufRead;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use crate::grid::cell_name;
use crate::refusal::{MAX_CELLS, MAX_UNPACKED_BYTES, Refusal};

/// Refuses a `content.xml` that would be too large.
pub fn check(content: impl BufRead) -> Result<(), Refusal> {
    let mut reader = Reader::from_reader(content);
    reader.config_mut().expand_empty_elements = true;
    let mut tally = Tally::default();
    let mut buffer = Vec::new();
    loop {
        let position = reader.buffer_position();
        match reader.read_event_into(&mut buffer).map_err(Refusal::damaged)? {
            Event::Start(element) => tally.open(&element, position)?,
            Event::End(element) => tally.close(element.name().as_ref(), reader.buffer_position())?,
            Event::Eof => return Ok(()),
            _ => {}
        }
        buffer.clear();
    }
}

#[derive(Default)]
struct Tally {
    /// The cells that the finished sheets span.
    cells: u64,
    /// The size of the cells with values in all sheets. A cell's XML is longer than its text and formula together.
    bytes: u64,
    sheet: Option<OpenSheet>,
    row: Option<OpenRow>,
    cell: Option<OpenCell>,
}

#[derive(Default)]
struct OpenSheet {
    rows_passed: u64,
    /// The rows and columns up to the last that have a value.
    height: u64,
    width: u64,
}

struct OpenRow {
    repeats: u64,
    columns_passed: u64,
}

struct OpenCell {
    repeats: u64,
    has_value: bool,
    start: u64,
    /// A run of spaces is written as its length.
    spaces: u64,
}

impl Tally {
    fn open(&mut self, element: &BytesStart, position: u64) -> Result<(), Refusal> {
        let was_open = match element.name().as_ref() {
            "table:table" => self.sheet.replace(OpenSheet::default()).is_some(),
            "table:table-row" => {
                let repeats = count(element, "table:number-rows-repeated")?;
                self.row.replace(OpenRow { repeats, columns_passed: 0 }).is_some()
            }
            "table:table-cell" | "table:covered-table-cell" => {
                let repeats = count(element, "table:number-columns-repeated")?;
                let cell = OpenCell { repeats, has_value: has_value(element)?, start: position, spaces: 0 };
                self.cell.replace(cell).is_some()
            }
            "text:s" => {
                if let Some(cell) = &mut self.cell {
                    cell.spaces += count(element, "text:c")?;
                }
                false
            }
            _ => false,
        };
        if was_open { Err(Refusal::damaged("one table is inside another")) } else { Ok(()) }
    }

    fn close(&mut self, name: &str, position: u64) -> Result<(), Refusal> {
        match name {
            "table:table" => self.cells += self.sheet.take().map_or(0, |sheet| sheet.height * sheet.width),
            "table:table-row" => {
                if let (Some(sheet), Some(row)) = (&mut self.sheet, self.row.take()) {
                    sheet.rows_passed += row.repeats;
                }
            }
            "table:table-cell" | "table:covered-table-cell" => return self.close_cell(position),
            _ => {}
        }
        Ok(())
    }

    fn close_cell(&mut self, end: u64) -> Result<(), Refusal> {
        let (Some(cell), Some(sheet), Some(row)) = (self.cell.take(), &mut self.sheet, &mut self.row) else {
            return Ok(());
        };
        row.columns_passed += cell.repeats;
        if !cell.has_value {
            return Ok(());
        }
        sheet.height = sheet.rows_passed + row.repeats;
        sheet.width = sheet.width.max(row.columns_passed);
        let spanned = sheet.height.saturating_mul(sheet.width);
        if spanned > MAX_CELLS {
            return Err(Refusal::FarCell(cell_name(sheet.height - 1, row.columns_passed - 1)));
        }
        if self.cells + spanned > MAX_CELLS {
            return Err(Refusal::ManyCells);
        }
        let size = end - cell.start + cell.spaces;
        self.bytes = self.bytes.saturating_add(size.saturating_mul(cell.repeats * row.repeats));
        if self.bytes > MAX_UNPACKED_BYTES { Err(Refusal::LargeUnpacked) } else { Ok(()) }
    }
}

/// A count that is 1 unless it is given. It fits 32 bits, so no sum over a file's elements overflows.
fn count(element: &BytesStart, attribute: &str) -> Result<u64, Refusal> {
    let Some(given) = element.try_get_attribute(attribute).map_err(Refusal::damaged)? else { return Ok(1) };
    match given.value.parse::<u64>() {
        Ok(count) => Ok(count.clamp(1, u32::MAX.into())),
        Err(_) => Err(Refusal::damaged(format!("{attribute} is not a count"))),
    }
}

fn has_value(cell: &BytesStart) -> Result<bool, Refusal> {
    for attribute in cell.attributes().with_checks(false) {
        let key = attribute.map_err(Refusal::damaged)?.key;
        let key: &str = key.as_ref();
        if key.starts_with("office:") || key == "table:formula" {
            return Ok(true);
        }
    }
    Ok(false)
}
