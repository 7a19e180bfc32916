use wasm_bindgen::prelude::{JsValue, wasm_bindgen};

/// Writes a program as Prolog, or its tuning problem as SMT-LIB.
#[wasm_bindgen(js_name = exportProject, unchecked_return_type = "TextReport")]
pub fn export_project(
    #[wasm_bindgen(unchecked_param_type = "Project")] project: JsValue,
    #[wasm_bindgen(unchecked_param_type = "ExportFormat")] format: JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "Options & Settings")] options: JsValue,
) -> JsValue {
    smalp_wasm::export_project(project, format, options)
}
