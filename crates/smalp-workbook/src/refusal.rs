//! Why a workbook is not read, and the limits behind that.

use smalp_core::MAX_TEXT_BYTES;
use smalp_core::data::{Diagnostic, Source};

/// The most that a workbook may unpack to. 50,000 rows of 30 numbers take 44 MiB in `.xlsx`, and 192 in `.ods`.
pub const MAX_UNPACKED_BYTES: u64 = 256 << 20;
/// The most cells from A1 to a sheet's last row and column, the empty ones included.
pub const MAX_CELLS: u64 = 5_000_000;

pub enum Refusal {
    NotAWorkbook,
    OtherFormat,
    Encrypted,
    /// With the reader's own words for the fault.
    Damaged(String),
    NoCells,
    LargeFile,
    LargeUnpacked,
    LargeText,
    /// With the name of the cell that takes the sheet past the limit.
    FarCell(String),
    ManyCells,
}

impl Refusal {
    pub fn damaged(cause: impl ToString) -> Self {
        // A cause may quote any amount of the file.
        Self::Damaged(cause.to_string().chars().take(120).collect())
    }
}

impl From<Refusal> for Diagnostic {
    fn from(refusal: Refusal) -> Self {
        const SAVE_AGAIN: &str = "save it as CSV, .xlsx or .ods from a spreadsheet";
        const COPY_OUT: &str = "copy the rows that you need into a new workbook";
        const DELETE_STRAYS: &str = "delete stray cells far from the table, or save the sheet as CSV";
        let millions = MAX_CELLS / 1_000_000;
        let (message, help) = match refusal {
            Refusal::NotAWorkbook => ("the file is not an .xlsx or .ods workbook".into(), SAVE_AGAIN),
            Refusal::OtherFormat => {
                ("the file is an .xls or .xlsb workbook, or another kind that is not read".into(), SAVE_AGAIN)
            }
            Refusal::Encrypted => ("the workbook is protected by a password".into(), "save a copy without one"),
            Refusal::Damaged(cause) => (format!("the workbook is damaged or cut short ({cause})"), SAVE_AGAIN),
            Refusal::NoCells => {
                ("the workbook has no cells, or only in hidden sheets".into(), "a hidden sheet is read if it is named")
            }
            Refusal::LargeFile => {
                (format!("the workbook is larger than the limit of {} MiB", MAX_TEXT_BYTES >> 20), COPY_OUT)
            }
            Refusal::LargeUnpacked => {
                let limit = MAX_UNPACKED_BYTES >> 20;
                (
                    format!("the workbook is too large: it unpacks to over {limit} MiB, or out of all proportion"),
                    COPY_OUT,
                )
            }
            Refusal::LargeText => {
                (format!("the sheet is too large: it holds over {} MiB of text", MAX_TEXT_BYTES >> 20), COPY_OUT)
            }
            Refusal::FarCell(cell) => {
                (format!("the sheet is too large: with {cell}, it spans over {millions} million cells"), DELETE_STRAYS)
            }
            Refusal::ManyCells => {
                (format!("the workbook is too large: its sheets span over {millions} million cells"), DELETE_STRAYS)
            }
        };
        Diagnostic::error(Source::Table, message).with_help(help)
    }
}
