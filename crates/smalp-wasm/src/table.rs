use smalp_core::data::{ImportReport, TablePreview};
use wasm_bindgen::prelude::{JsValue, wasm_bindgen};

use crate::convert::{read_object, read_table, write};

/// A table's columns and first rows, for choosing what to import.
#[wasm_bindgen(js_name = previewTable, unchecked_return_type = "TablePreview")]
pub fn preview_table(#[wasm_bindgen(unchecked_param_type = "string")] text: JsValue) -> JsValue {
    let preview = read_table("text", &text).map(|text| smalp_core::preview_table(&text));
    write(&preview.unwrap_or_else(|diagnostics| TablePreview { diagnostics, ..TablePreview::default() }))
}

/// Turns a table into a program and test cases.
#[wasm_bindgen(js_name = importTable, unchecked_return_type = "ImportReport")]
pub fn import_table(
    #[wasm_bindgen(unchecked_param_type = "string")] text: JsValue,
    #[wasm_bindgen(unchecked_param_type = "ImportOptions")] options: JsValue,
) -> JsValue {
    let import = || Ok(smalp_core::import_table(&read_table("text", &text)?, &read_object("options", &options)?));
    write(&import().unwrap_or_else(|diagnostics| ImportReport { diagnostics, ..ImportReport::default() }))
}
