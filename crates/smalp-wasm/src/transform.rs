use serde::Deserialize;
use smalp_core::data::TextReport;
use tsify::Tsify;
use wasm_bindgen::prelude::{JsValue, wasm_bindgen};

use crate::convert::{Checked, read, read_object, read_project, write};

fn reply(work: impl FnOnce() -> Checked<TextReport>) -> JsValue {
    write(&work().unwrap_or_else(|diagnostics| TextReport { text: None, diagnostics }))
}

/// Gives each clause of a Prolog program a symbolic weight, implication and conjunctions.
#[wasm_bindgen(unchecked_return_type = "TextReport")]
pub fn fuzzify(#[wasm_bindgen(unchecked_param_type = "string")] text: JsValue) -> JsValue {
    reply(|| Ok(smalp_core::fuzzify(&read::<String>("text", &text)?)))
}

/// How to unfold a rule.
#[derive(Default, Deserialize, Tsify)]
#[serde(default)]
struct UnfoldOptions {
    /// Where plain unfolding may change the answers, keep them with `guards/1`.
    guards: bool,
}

/// The program with one rule unfolded. Rules and facts are counted from 1.
#[wasm_bindgen(unchecked_return_type = "TextReport")]
pub fn unfold(
    #[wasm_bindgen(unchecked_param_type = "Project")] project: JsValue,
    #[wasm_bindgen(unchecked_param_type = "number")] rule: JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "UnfoldOptions")] options: JsValue,
) -> JsValue {
    reply(|| {
        let (project, rule) = (read_project(&project)?, read("rule", &rule)?);
        let UnfoldOptions { guards } = read_object("options", &options)?;
        Ok(if guards { smalp_core::unfold_with_guards(project, rule) } else { smalp_core::unfold(project, rule) })
    })
}

/// Writes a program as Prolog, or its tuning problem as SMT-LIB. That takes much code and is rarely used, so only the
/// full module offers it to JavaScript.
pub fn export_project(project: JsValue, format: JsValue, options: JsValue) -> JsValue {
    reply(|| {
        let project = read_project(&project)?;
        let format = read("format", &format)?;
        let settings = read_object("options", &options)?;
        Ok(smalp_core::export_with_settings(project, format, read_object("options", &options)?, settings))
    })
}
