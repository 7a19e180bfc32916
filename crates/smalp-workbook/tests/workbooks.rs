//! Workbooks from real writers, and ones that no writer would make.

use std::fs;
use std::io::{Cursor, Read, Write};
use std::path::Path;

use smalp_core::preview_table;
use smalp_workbook::read;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

const HOTELS: &str = r#"hotel,opened,checked,breakfast,price,share,pool,note
sun,2021-03-01,2024-02-29 14:30:05,07:30:00,1234.5,0.125,TRUE,"by the sea, ""quiet"""
Cádiz,1999-12-31,2024-03-01 09:00:00,08:00:00,80,0.5,FALSE,two lines
lux,2010-07-15,2024-03-02 23:59:59,06:45:30,,1,TRUE,a; b
"#;
const XLSX: &str = "hotels-xlsxwriter.xlsx";
const XLSX_SHEET: &str = "xl/worksheets/sheet1.xml";
const ODS: &str = "hotels-odfpy.ods";

fn fixture(name: &str) -> Vec<u8> {
    fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/workbooks").join(name)).unwrap()
}

fn part_of(name: &str, part: &str) -> Vec<u8> {
    let mut content = Vec::new();
    ZipArchive::new(Cursor::new(fixture(name))).unwrap().by_name(part).unwrap().read_to_end(&mut content).unwrap();
    content
}

/// A fixture with one part replaced, which comes last.
fn with_part(name: &str, part: &str, content: &[u8], method: CompressionMethod) -> Vec<u8> {
    let mut original = ZipArchive::new(Cursor::new(fixture(name))).unwrap();
    let replaced = original.index_for_name(part);
    let mut changed = ZipWriter::new(Cursor::new(Vec::new()));
    for index in (0..original.len()).filter(|&index| Some(index) != replaced) {
        changed.raw_copy_file(original.by_index_raw(index).unwrap()).unwrap();
    }
    changed.start_file(part, SimpleFileOptions::default().compression_method(method)).unwrap();
    changed.write_all(content).unwrap();
    changed.finish().unwrap().into_inner()
}

fn xlsx(rows: &str) -> Vec<u8> {
    let sheet = format!("<worksheet><sheetData>{rows}</sheetData></worksheet>");
    with_part(XLSX, XLSX_SHEET, sheet.as_bytes(), CompressionMethod::Stored)
}

/// Rows of numbers and texts.
fn xlsx_of(rows: &[&[&str]]) -> Vec<u8> {
    let cell = |value: &&str| match value.parse::<f64>() {
        Ok(_) => format!("<c><v>{value}</v></c>"),
        Err(_) => format!(r#"<c t="inlineStr"><is><t>{value}</t></is></c>"#),
    };
    let row = |cells: &&[&str]| format!("<row>{}</row>", cells.iter().map(cell).collect::<String>());
    xlsx(&rows.iter().map(row).collect::<String>())
}

fn ods(sheets: &[String]) -> Vec<u8> {
    let sheet = |(index, rows)| format!(r#"<table:table table:name="s{index}">{rows}</table:table>"#);
    let content: String = sheets.iter().enumerate().map(sheet).collect();
    with_part(ODS, "content.xml", content.as_bytes(), CompressionMethod::Stored)
}

/// One text, repeated over a block.
fn block(rows: u64, columns: u64, text: &str) -> String {
    let cell = format!(r#"table:number-columns-repeated="{columns}" office:value-type="string""#);
    let row = format!(r#"table:number-rows-repeated="{rows}""#);
    format!("<table:table-row {row}><table:table-cell {cell}>{text}</table:table-cell></table:table-row>")
}

#[track_caller]
fn assert_refused(workbook: &[u8], words: &str) {
    let refusal = read(workbook, None).map(|sheet| sheet.name).unwrap_err();
    assert!(refusal.message.contains(words), "{}", refusal.message);
}

#[test]
fn every_writer_gives_the_table_of_the_csv() {
    for name in ["hotels-openpyxl.xlsx", XLSX, ODS] {
        let sheet = read(&fixture(name), None).unwrap();
        assert_eq!(preview_table(&sheet.text), preview_table(HOTELS), "{name}");
        assert_eq!(sheet.warnings, [], "{name}");
    }
}

#[test]
fn a_sheet_is_chosen_by_name_or_else_with_a_warning() {
    let workbook = fixture("penguins.xlsx");
    let first = read(&workbook, None).unwrap();
    assert_eq!(first.name, "Penguins");
    assert_eq!(first.choices, ["Notes", "Penguins"]);
    assert_eq!(first.warnings[0].message, r#"the workbook has 2 sheets, and "Penguins" was read"#);
    let notes = read(&workbook, Some("Notes")).unwrap();
    assert_eq!(notes.warnings[0].message, "the formula in B2 has no saved result, so its cell is empty");
    assert_eq!(read(&ods(&[block(3, 1, "a"), block(2, 2, "b"), block(3, 3, "c")]), None).unwrap().name, "s1");

    let named = read(&workbook, Some("penguins")).unwrap();
    assert!(named.text.lines().nth(2).unwrap().starts_with("species\t"), "a line is a row");
    assert_eq!(named.warnings, []);
    assert_eq!(read(&workbook, Some("Old")).unwrap().text, "a\tb\n1\t2\n");
    assert_eq!(read(&workbook, Some("Blank")).unwrap_err().message, r#"the sheet "Blank" is empty"#);
    assert!(read(&workbook, Some("Birds")).unwrap_err().help.unwrap().contains(r#""Notes", "Penguins""#));
}

#[test]
fn a_number_keeps_its_value_beside_texts_with_decimal_commas() {
    let sheet = read(&xlsx_of(&[&["a", "b"], &["1.234", "0,5"], &["2.125", "0,25"]]), None).unwrap();
    let lows: Vec<_> = preview_table(&sheet.text).columns.iter().map(|column| column.low).collect();
    assert_eq!(lows, [Some(1.234), Some(0.25)]);
}

#[test]
fn no_text_changes_the_separator() {
    let tables: [&[&[&str]]; 3] = [
        &[&["a,", "b;c"], &["d,", "e;f"], &["g,", "h;i"]],
        &[&["sep=x", "b"], &["axe", "c"]],
        &[&["name, first"], &["Smith, Jo"], &["Ng; Al"]],
    ];
    for rows in tables {
        assert_eq!(preview_table(&read(&xlsx_of(rows), None).unwrap().text).rows, rows[1..]);
    }
}

#[test]
fn errors_are_missing_values() {
    let errors = ["#DIV/0!", "#SPILL!", "#WERT!"].map(|error| format!(r#"<row><c t="e"><v>{error}</v></c></row>"#));
    let sheet = read(&xlsx(&format!(r#"<row><c t="str"><v>a</v></c></row>{}"#, errors.concat())), None).unwrap();
    assert_eq!(preview_table(&sheet.text).columns[0].missing, 3);
}

#[test]
fn durations_are_clock_times() {
    let row = |time| format!(r#"<table:table-row><table:table-cell office:time-value="{time}"/></table:table-row>"#);
    let rows = ["P1DT12H", "-PT0H1M2.5S", "P2D", "P1M"].map(row).concat();
    assert_eq!(read(&ods(&[rows]), None).unwrap().text, "36:00:00\n-00:01:02.500\n48:00:00\nP1M\n");
}

#[test]
fn other_files_are_named_for_what_they_are() {
    assert_refused(&fixture("password.xlsx"), "password");
    assert_refused(&fixture("old.xls"), ".xls or .xlsb");
    assert_refused(HOTELS.as_bytes(), "not an .xlsx or .ods workbook");
    let stored = CompressionMethod::Stored;
    assert_refused(&with_part(ODS, "mimetype", b"application/vnd.oasis.opendocument.text", stored), "not an .xlsx");
    let manifest = b"<manifest:file-entry><manifest:encryption-data/></manifest:file-entry>";
    assert_refused(&with_part(ODS, "META-INF/manifest.xml", manifest, stored), "password");
    assert_refused(&xlsx(""), "no cells");
}

#[test]
fn damage_is_never_taken_for_data() {
    for name in [XLSX, ODS] {
        let whole = fixture(name);
        for length in (4..whole.len() - 30).step_by(97) {
            assert_refused(&whole[..length], "damaged");
        }
    }
    let mut changed = xlsx_of(&[&["a"], &["12345"]]);
    let digit = changed.windows(5).position(|window| window == b"12345").unwrap();
    changed[digit] = b'9';
    assert_refused(&changed, "damaged");
}

#[test]
fn a_zip_bomb_is_refused_whether_or_not_it_states_its_size() {
    let size = 20 << 20;
    let mut bomb = with_part(XLSX, XLSX_SHEET, &vec![b' '; size], CompressionMethod::Deflated);
    assert_refused(&bomb, "too large");
    let stated = (size as u32).to_le_bytes();
    while let Some(at) = bomb.windows(4).position(|window| window == stated) {
        bomb[at..at + 4].copy_from_slice(&1000_u32.to_le_bytes());
    }
    assert_refused(&bomb, "damaged");
}

#[test]
fn a_far_cell_is_refused_by_name_unless_it_is_empty() {
    let with_far = |cell| xlsx(&format!(r#"<row><c r="A1"><v>1</v></c></row><row r="1048576">{cell}</row>"#));
    assert_refused(&with_far(r#"<c r="XFD1048576"><v>1</v></c>"#), "XFD1048576");
    assert_eq!(read(&with_far(r#"<c r="XFD1048576" s="1"/>"#), None).unwrap().text, "1\n");
}

#[test]
fn one_long_text_in_many_cells_is_refused() {
    let strings = format!("<sst><si><t>{}</t></si></sst>", "a".repeat(1 << 20));
    let mut workbook = ZipWriter::new(Cursor::new(Vec::new()));
    let mut parts = ZipArchive::new(Cursor::new(xlsx(&r#"<row><c t="s"><v>0</v></c></row>"#.repeat(100)))).unwrap();
    let replaced = parts.index_for_name("xl/sharedStrings.xml");
    for index in (0..parts.len()).filter(|&index| Some(index) != replaced) {
        workbook.raw_copy_file(parts.by_index_raw(index).unwrap()).unwrap();
    }
    workbook.start_file("xl/sharedStrings.xml", SimpleFileOptions::default()).unwrap();
    workbook.write_all(strings.as_bytes()).unwrap();
    assert_refused(&workbook.finish().unwrap().into_inner(), "64 MiB of text");
}

#[test]
fn repeats_count_as_if_written_out() {
    assert_eq!(read(&ods(&[block(2, 3, "a")]), None).unwrap().text, "a\ta\ta\na\ta\ta\n");
    assert_refused(&ods(&[block(1_048_576, 16_384, "a")]), "XFD1048576");
    assert_refused(&ods(&[block(u64::MAX, u64::MAX, "a")]), "too large");
    assert_refused(&ods(&[block(1000, 100, &"a".repeat(10_000))]), "unpacks to over");
    assert_refused(&ods(&[block(1000, 100, r#"<text:s text:c="30000"/>"#)]), "unpacks to over");
    let gap = r#"<table:table-row table:number-rows-repeated="1000000"/>"#;
    let sparse = [block(1, 2, "a"), gap.into(), block(1, 1, "a")].concat();
    assert_refused(&ods(&vec![sparse; 3]), "its sheets span");
    assert_refused(&ods(&[block(1, 1, &block(1, 1, "a"))]), "inside another");
}

#[test]
fn changed_parts_are_read_or_refused_without_a_panic() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut refused = 0;
    let parts = [(XLSX, XLSX_SHEET), (XLSX, "xl/workbook.xml"), (XLSX, "xl/styles.xml"), (ODS, "content.xml")];
    for (name, part) in parts {
        let original = part_of(name, part);
        for _ in 0..150 {
            let mut content = original.clone();
            let at = random.usize(..content.len() - 8);
            let insert = random.choice(["", "0", "-1", "99999999999", "1e999", "<", "\"", "é"]).unwrap();
            content.splice(at..at + random.usize(..8), insert.bytes());
            refused += usize::from(read(&with_part(name, part, &content, CompressionMethod::Stored), None).is_err());
        }
    }
    assert!((50..550).contains(&refused), "{refused} of 600 were refused");
}
