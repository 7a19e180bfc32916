//! What kind of file it is, and whether it is whole and safe to unpack.

use std::io::{self, BufReader, Cursor, Read};

use calamine::{Reader, Xlsx, XlsxError};
use smalp_core::MAX_TEXT_BYTES;
use zip::ZipArchive;

use crate::refusal::{MAX_UNPACKED_BYTES, Refusal};
use crate::repeats;

pub const ZIP: &[u8] = b"PK\x03\x04";
/// The container of `.xls`, and of an `.xlsx` with a password.
pub const COMPOUND_FILE: &[u8] = b"\xD0\xCF\x11\xE0";

const ODS_TYPE: &str = "application/vnd.oasis.opendocument.spreadsheet";
/// Sheets shrink some 10 to 100 times, and one byte over and over shrinks 1,000 times.
const MAX_SHRINKAGE: u64 = 500;
/// Up to this size, a workbook may have shrunk by any amount.
const HARMLESS_BYTES: u64 = 16 << 20;

type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

pub enum Format {
    Xlsx,
    Ods,
}

/// The format of a workbook that calamine can be given.
pub fn inspect(bytes: &[u8]) -> Result<Format, Refusal> {
    if bytes.len() > MAX_TEXT_BYTES {
        return Err(Refusal::LargeFile);
    }
    if bytes.starts_with(COMPOUND_FILE) {
        let is_encrypted = matches!(Xlsx::new(Cursor::new(bytes)), Err(XlsxError::Password));
        return Err(if is_encrypted { Refusal::Encrypted } else { Refusal::OtherFormat });
    }
    if !bytes.starts_with(ZIP) {
        return Err(Refusal::NotAWorkbook);
    }
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(Refusal::damaged)?;
    let allowed = (bytes.len() as u64 * MAX_SHRINKAGE).clamp(HARMLESS_BYTES, MAX_UNPACKED_BYTES);
    check_declared_sizes(&mut archive, allowed)?;
    check_contents(&mut archive)?;

    if text_of(&mut archive, "mimetype").starts_with(ODS_TYPE) {
        if text_of(&mut archive, "META-INF/manifest.xml").contains(":encryption-data") {
            return Err(Refusal::Encrypted);
        }
        repeats::check(BufReader::new(archive.by_name("content.xml").map_err(Refusal::damaged)?))?;
        return Ok(Format::Ods);
    }
    let types = text_of(&mut archive, "[Content_Types].xml");
    if types.contains("spreadsheetml.worksheet") || archive.index_for_name("xl/workbook.xml").is_some() {
        Ok(Format::Xlsx)
    } else if types.contains("sheet.binary") {
        Err(Refusal::OtherFormat)
    } else {
        Err(Refusal::NotAWorkbook)
    }
}

fn check_declared_sizes(archive: &mut Archive, allowed: u64) -> Result<(), Refusal> {
    let mut total = 0_u64;
    for index in 0..archive.len() {
        let entry = archive.by_index_raw(index).map_err(Refusal::damaged)?;
        if entry.encrypted() {
            return Err(Refusal::Encrypted);
        }
        total = total.saturating_add(entry.size());
    }
    if total > allowed { Err(Refusal::LargeUnpacked) } else { Ok(()) }
}

/// Unpacks every entry into nothing. A declared size may be a lie, and a checksum is compared only at an entry's end,
/// which calamine need not reach: it would take a changed digit for data.
fn check_contents(archive: &mut Archive) -> Result<(), Refusal> {
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(Refusal::damaged)?;
        let declared = entry.size();
        let found = io::copy(&mut entry.take(declared + 1), &mut io::sink()).map_err(Refusal::damaged)?;
        if found != declared {
            return Err(Refusal::damaged("a part is not of its stated size"));
        }
    }
    Ok(())
}

/// Empty if there is no such entry.
fn text_of(archive: &mut Archive, name: &str) -> String {
    archive.by_name(name).ok().and_then(|entry| io::read_to_string(entry).ok()).unwrap_or_default()
}
