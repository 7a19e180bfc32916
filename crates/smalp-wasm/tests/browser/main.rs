//! Tests of the binding in headless Chromium; `cargo xtask test wasm` runs them.

mod conformance;
#[path = "../../../../tests/conformance/harness/mod.rs"]
mod harness;
mod jobs;
mod limits;

wasm_bindgen_test::wasm_bindgen_test_configure!(run_in_dedicated_worker);
