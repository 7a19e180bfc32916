//! The JavaScript package: all that `smalp_wasm` exports, and the parts that a first visit to the page does without.

mod export;
mod learn;
mod predict;
mod workbook;

pub use export::export_project;
pub use learn::{Learning, learn};
pub use predict::{describe_model, predict, predict_row};
pub use workbook::read_workbook;
