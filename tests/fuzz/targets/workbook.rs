//! The workbook reader. A changed workbook fails its checksums, so the input is also tried as a part of a sound one.

#![no_main]

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

const XLSX: &[u8] = include_bytes!("../../workbooks/hotels-xlsxwriter.xlsx");
const ODS: &[u8] = include_bytes!("../../workbooks/hotels-odfpy.ods");
const PARTS: [(&[u8], &str); 5] = [
    (XLSX, "xl/worksheets/sheet1.xml"),
    (XLSX, "xl/sharedStrings.xml"),
    (XLSX, "xl/styles.xml"),
    (XLSX, "xl/workbook.xml"),
    (ODS, "content.xml"),
];

fn with_part(workbook: &[u8], part: &str, content: &[u8]) -> Vec<u8> {
    let mut original = ZipArchive::new(Cursor::new(workbook)).unwrap();
    let replaced = original.index_for_name(part);
    let mut changed = ZipWriter::new(Cursor::new(Vec::new()));
    for index in (0..original.len()).filter(|&index| Some(index) != replaced) {
        changed.raw_copy_file(original.by_index_raw(index).unwrap()).unwrap();
    }
    changed.start_file(part, SimpleFileOptions::default().compression_method(CompressionMethod::Stored)).unwrap();
    changed.write_all(content).unwrap();
    changed.finish().unwrap().into_inner()
}

fn read(workbook: &[u8]) {
    let Ok(sheet) = smalp_workbook::read(workbook, None) else { return };
    let problems = smalp_core::preview_table(&sheet.text).diagnostics;
    assert!(problems.iter().all(|problem| !problem.message.contains("quote is not closed")), "{problems:?}");
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if smalp_workbook::is_workbook(bytes) {
        read(bytes);
    } else {
        for (workbook, part) in PARTS {
            read(&with_part(workbook, part, bytes));
        }
    }
});
