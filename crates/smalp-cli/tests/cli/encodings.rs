use serde_json::{Value, json};

use crate::sandbox::{Sandbox, assert_says};

const PROGRAM: &str = "% cafés\r\np('Cádiz €') with 0.5.\r\n";

fn run(bytes: impl AsRef<[u8]>) -> (i32, Value) {
    Sandbox::new().with("p.fpl", bytes).json("run p.fpl --goal p(X)")
}

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

#[test]
fn unicode_in_any_form_gives_the_same_reply() {
    let (clean, marked) = (run(PROGRAM), format!("\u{feff}{PROGRAM}"));
    assert_eq!(clean.1["answers"][0]["bindings"], json!({ "X": "'Cádiz €'" }));
    assert_eq!(run(&marked), clean);
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        assert_eq!(run(utf16(&marked, order)), clean);
        assert_eq!(run(utf16(PROGRAM, order)), clean);
    }
}

#[test]
fn windows_1252_is_read_with_a_warning_even_amid_utf8() {
    let whole = b"% caf\xe9s\r\np('C\xe1diz \x80') with 0.5.\r\n".to_vec();
    for bytes in [whole, [b"% caf\xe9s\n", "p('Cádiz €') with 0.5.".as_bytes()].concat()] {
        let (exit, reply) = run(bytes);
        assert_eq!((exit, &reply["answers"]), (0, &run(PROGRAM).1["answers"]));
        assert_says(&reply, "warning", "Windows-1252");
        assert_eq!((&reply["diagnostics"][0]["line"], &reply["diagnostics"][0]["column"]), (&json!(1), &json!(6)));
    }
}

#[test]
fn what_is_not_text_is_named() {
    let files: [(&[u8], _); 4] = [
        (b"PK\x03\x04\x14\0", "workbook"),
        (b"%PDF-1.7\n", "PDF"),
        (b"\xFF\xFE\0\0p\0\0\0", "UTF-32"),
        (b"\xFF\xFEp\0.", "UTF-16"),
    ];
    for (bytes, kind) in files {
        let (exit, reply) = run(bytes);
        assert_eq!(exit, 1);
        assert_says(&reply, "error", kind);
    }
}
