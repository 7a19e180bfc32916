//! Turns time into fuel.

use wasm_bindgen::prelude::{JsValue, wasm_bindgen};

/// The fuel between two looks at the clock. It is small, since code runs far slower until the engine has compiled it.
pub const FUEL: u64 = smalp_core::SLICE / 8;
const DEFAULT_SLICE_MS: f64 = 10.0;

#[wasm_bindgen]
extern "C" {
    /// Milliseconds on a clock that never goes back.
    #[wasm_bindgen(js_namespace = performance)]
    pub fn now() -> f64;
}

/// Calls `work` once, and again while it returns true and `ms` milliseconds have not passed.
pub fn work_for(ms: &JsValue, mut work: impl FnMut() -> bool) {
    let deadline = now() + ms.as_f64().unwrap_or(DEFAULT_SLICE_MS);
    while work() && now() < deadline {}
}
