//! Turns time into fuel.

use serde::Deserialize;
use tsify::Tsify;
use wasm_bindgen::prelude::{JsValue, wasm_bindgen};

use crate::convert::{Checked, read_object, refusal};

/// The fuel between two looks at the clock. It is small, since code runs far slower until the engine has compiled it.
pub const FUEL: u64 = smalp_core::SLICE / 8;
const DEFAULT_SLICE_MS: f64 = 10.0;

#[wasm_bindgen]
extern "C" {
    /// Milliseconds on a clock that never goes back.
    #[wasm_bindgen(js_namespace = performance)]
    pub fn now() -> f64;
}

/// The time at which a step of `ms` milliseconds ends.
pub fn deadline(ms: &JsValue) -> f64 {
    now() + ms.as_f64().unwrap_or(DEFAULT_SLICE_MS)
}

/// Calls `work` once, and again while it returns true and `ms` milliseconds have not passed.
pub fn work_for(ms: &JsValue, mut work: impl FnMut() -> bool) {
    let deadline = deadline(ms);
    while work() && now() < deadline {}
}

/// When to stop tuning or learning.
#[derive(Default, Deserialize, Tsify)]
#[serde(default)]
struct TimeLimit {
    /// Stop after this many seconds of work in `step`.
    time_limit: Option<f64>,
}

/// The milliseconds of work that a job's options allow.
pub fn read_time_limit(options: &JsValue) -> Checked<f64> {
    let seconds = read_object::<TimeLimit>("options", options)?.time_limit.unwrap_or(f64::INFINITY);
    if seconds.is_nan() || seconds < 0.0 {
        return Err(refusal("options.time_limit", "expected a number of seconds, 0 or more"));
    }
    Ok(seconds * 1000.0)
}
