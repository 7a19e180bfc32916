//! The sheets of an open workbook, whichever its format.

use std::io::Cursor;

use calamine::{DataRef, Ods, Reader, SheetType, SheetVisible, Xlsx};

use crate::archive::{self, Format};
use crate::cell::spelt;
use crate::grid::{Grid, Position};
use crate::refusal::Refusal;

pub struct Choice {
    pub name: String,
    /// Whether it has two rows of two cells or more, which a cover or a page of notes seldom has.
    pub is_table: bool,
}

/// What a sheet's cells have shown so far, in reading order.
#[derive(Default)]
struct Glance {
    row: Option<usize>,
    cells_in_row: usize,
    wide_rows: usize,
}

impl Glance {
    fn see_cell(&mut self, row: usize) {
        if self.row.replace(row) != Some(row) {
            self.cells_in_row = 0;
        }
        self.cells_in_row += 1;
        if self.cells_in_row == 2 {
            self.wide_rows += 1;
        }
    }

    fn is_table(&self) -> bool {
        self.wide_rows >= 2
    }
}

pub enum Book<'a> {
    Xlsx(Box<Xlsx<Cursor<&'a [u8]>>>),
    Ods(Box<Ods<Cursor<&'a [u8]>>>),
}

impl<'a> Book<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, Refusal> {
        Ok(match archive::inspect(bytes)? {
            Format::Xlsx => Self::Xlsx(Box::new(Xlsx::new(Cursor::new(bytes)).map_err(Refusal::damaged)?)),
            Format::Ods => Self::Ods(Box::new(Ods::new(Cursor::new(bytes)).map_err(Refusal::damaged)?)),
        })
    }

    /// Its sheets, without those that are charts or dialogs.
    fn worksheets(&self) -> impl Iterator<Item = &calamine::Sheet> {
        let all = match self {
            Self::Xlsx(book) => book.sheets_metadata(),
            Self::Ods(book) => book.sheets_metadata(),
        };
        all.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet)
    }

    pub fn sheet_names(&self) -> Vec<String> {
        self.worksheets().map(|sheet| sheet.name.clone()).collect()
    }

    /// The sheets that are not hidden or empty.
    pub fn choices(&mut self) -> Result<Vec<Choice>, Refusal> {
        let visible = self.worksheets().filter(|sheet| sheet.visible == SheetVisible::Visible);
        let names: Vec<_> = visible.map(|sheet| sheet.name.clone()).collect();
        let mut choices = Vec::new();
        for name in names {
            let glance = self.glance_at(&name)?;
            if glance.row.is_some() {
                choices.push(Choice { name, is_table: glance.is_table() });
            }
        }
        Ok(choices)
    }

    fn glance_at(&mut self, name: &str) -> Result<Glance, Refusal> {
        let mut glance = Glance::default();
        match self {
            Self::Xlsx(book) => {
                let mut cells = book.worksheet_cells_reader(name).map_err(Refusal::damaged)?;
                while !glance.is_table()
                    && let Some(cell) = cells.next_cell().map_err(Refusal::damaged)?
                {
                    if *cell.get_value() != DataRef::Empty {
                        glance.see_cell(cell.get_position().0 as usize);
                    }
                }
            }
            Self::Ods(book) => {
                for (row, _, _) in book.worksheet_range(name).map_err(Refusal::damaged)?.used_cells() {
                    glance.see_cell(row);
                }
            }
        }
        Ok(glance)
    }

    pub fn grid(&mut self, name: &str) -> Result<Grid, Refusal> {
        let mut grid = Grid::default();
        match self {
            // Cell by cell, because a range would be allocated out to the furthest cell before that could be refused.
            Self::Xlsx(book) => {
                let mut cells = book.worksheet_cells_reader(name).map_err(Refusal::damaged)?;
                while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(Refusal::damaged)? {
                    let position = Position { row: cell.pos.0, column: cell.pos.1 };
                    if cell.value == DataRef::Empty && cell.formula.is_some() {
                        grid.note_formula_without_result(position);
                    }
                    grid.add(position, spelt(&cell.value.into()))?;
                }
            }
            Self::Ods(book) => {
                let range = book.worksheet_range(name).map_err(Refusal::damaged)?;
                let (top, left) = range.start().unwrap_or_default();
                for (row, column, value) in range.used_cells() {
                    grid.add(Position { row: top + row as u32, column: left + column as u32 }, spelt(value))?;
                }
            }
        }
        Ok(grid)
    }
}
