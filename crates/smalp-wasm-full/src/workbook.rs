use js_sys::{ArrayBuffer, Uint8Array};
use serde::Serialize;
use smalp_core::MAX_TEXT_BYTES;
use smalp_core::data::Diagnostic;
use smalp_wasm::convert::{Checked, read, refusal, write};
use tsify::Tsify;
use wasm_bindgen::prelude::{JsCast, JsValue, wasm_bindgen};

/// A sheet of a workbook. After an error there are only diagnostics.
#[derive(Default, Serialize, Tsify)]
#[tsify(missing_as_null)]
struct SheetReport {
    /// Its cells, as the text of a table.
    text: Option<String>,
    /// Its name.
    sheet: Option<String>,
    /// The workbook's sheets that are not hidden or empty.
    sheets: Vec<String>,
    /// Errors and warnings.
    diagnostics: Vec<Diagnostic>,
}

/// Reads a sheet of an .xlsx or .ods workbook: the one named, or else the first that looks like a table.
#[wasm_bindgen(js_name = readWorkbook, unchecked_return_type = "SheetReport")]
pub fn read_workbook(
    #[wasm_bindgen(unchecked_param_type = "Uint8Array | ArrayBuffer")] bytes: JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "string | null")] sheet: JsValue,
) -> JsValue {
    let report = || {
        let wanted = read::<Option<String>>("sheet", &sheet)?;
        let sheet = smalp_workbook::read(&read_bytes(&bytes)?, wanted.as_deref()).map_err(|problem| vec![problem])?;
        let diagnostics = sheet.warnings;
        Ok(SheetReport { text: Some(sheet.text), sheet: Some(sheet.name), sheets: sheet.choices, diagnostics })
    };
    write(&report().unwrap_or_else(|diagnostics| SheetReport { diagnostics, ..SheetReport::default() }))
}

fn read_bytes(value: &JsValue) -> Checked<Vec<u8>> {
    // A buffer that was handed to a worker is left with no length, and viewing or copying it throws.
    let bytes = match (value.dyn_ref::<Uint8Array>(), value.dyn_ref::<ArrayBuffer>()) {
        (Some(bytes), _) if bytes.length() > 0 => bytes.clone(),
        (_, Some(buffer)) if buffer.byte_length() > 0 => Uint8Array::new(buffer),
        _ => return Err(refusal("bytes", "expected a Uint8Array or an ArrayBuffer that is not empty")),
    };
    // One byte past the limit is enough to have it refused.
    Ok(bytes.subarray(0, MAX_TEXT_BYTES as u32 + 1).to_vec())
}
