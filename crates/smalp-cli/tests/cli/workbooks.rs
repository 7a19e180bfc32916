use crate::sandbox::{Sandbox, assert_says};

fn sandbox() -> Sandbox {
    Sandbox::new().with_folder("tests/workbooks").with_folder("examples/penguins")
}

#[test]
fn a_workbook_is_imported_as_its_csv_is() {
    let sandbox = sandbox();
    let import = |table: &str| {
        let (exit, mut reply) = sandbox.json(&format!("import {table} --target species=Gentoo --scale --holdout 0.25"));
        assert_eq!(exit, 0, "{reply}");
        ["program", "tests", "holdout"].map(|text| reply[text].take())
    };
    let clean = import("examples/penguins/penguins.csv");
    assert_eq!(import("tests/workbooks/penguins.xlsx --sheet Penguins"), clean);
    assert_eq!(import("tests/workbooks/penguins.ods"), clean);
}

#[test]
fn problems_name_the_file_the_sheet_and_the_row() {
    let sandbox = sandbox();
    let output = sandbox.smalp("import tests/workbooks/penguins.xlsx --sheet penguins --target year").output().unwrap();
    let complaint = String::from_utf8(output.stderr).unwrap();
    assert!(complaint.contains("penguins.xlsx[Penguins]:4:"), "{complaint}");

    let (exit, reply) = sandbox.json("import tests/workbooks/password.xlsx --target a");
    assert_eq!(exit, 1);
    assert_says(&reply, "error", "cannot read tests/workbooks/password.xlsx: the workbook is protected by a password");

    let (_, reply) = sandbox.json("import examples/penguins/penguins.csv --sheet a --target year --scale");
    assert_says(&reply, "warning", "--sheet is not used");
}
