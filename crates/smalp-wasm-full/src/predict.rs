use smalp_core::data::{ModelDescription, PredictReport};
use smalp_wasm::convert::{Checked, read_object, read_project, read_table, write};
use wasm_bindgen::prelude::{JsValue, wasm_bindgen};

/// Applies a learned model to each row of a table.
#[wasm_bindgen(unchecked_return_type = "PredictReport")]
pub fn predict(
    #[wasm_bindgen(unchecked_param_type = "Project")] project: JsValue,
    #[wasm_bindgen(unchecked_param_type = "string")] table: JsValue,
) -> JsValue {
    let predicted = || Ok(smalp_core::predict(read_project(&project)?, &read_table("table", &table)?));
    write_predictions(predicted())
}

/// Applies a learned model to one row, given as the text of its cell under each heading.
#[wasm_bindgen(js_name = predictRow, unchecked_return_type = "PredictReport")]
pub fn predict_row(
    #[wasm_bindgen(unchecked_param_type = "Project")] project: JsValue,
    #[wasm_bindgen(unchecked_param_type = "Record<string, string>")] cells: JsValue,
) -> JsValue {
    let predicted = || Ok(smalp_core::predict_row(read_project(&project)?, &read_object("cells", &cells)?));
    write_predictions(predicted())
}

/// What a learned model predicts, and the columns that it reads.
#[wasm_bindgen(js_name = describeModel, unchecked_return_type = "ModelDescription")]
pub fn describe_model(#[wasm_bindgen(unchecked_param_type = "Project")] project: JsValue) -> JsValue {
    write(&read_project(&project).map(smalp_core::describe_model).unwrap_or_else(|diagnostics| {
        let mut description = ModelDescription::default();
        description.diagnostics = diagnostics;
        description
    }))
}

fn write_predictions(predicted: Checked<PredictReport>) -> JsValue {
    write(&predicted.unwrap_or_else(|diagnostics| {
        let mut report = PredictReport::default();
        report.diagnostics = diagnostics;
        report
    }))
}
