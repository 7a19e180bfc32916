//! Conversions and time slices around `smalp_core`: the module that the page loads first. `smalp_wasm_full` adds to it.
//!
//! Every argument is taken as a `JsValue`, so that a wrong one becomes a diagnostic and not an exception.

pub mod clock;
pub mod convert;
mod model;
mod plot;
mod query;
mod score;
mod sets;
mod table;
mod trace;
mod transform;
mod tune;

use smalp_core::data::{CheckReport, Project, TextMap};
use wasm_bindgen::prelude::{JsValue, wasm_bindgen};

use convert::{read, read_project, write};
pub use model::{Model, format_model, model};
pub use plot::{Plot, plot};
pub use query::{Query, query};
pub use score::{Score, score};
pub use sets::outline_sets;
pub use table::{import_table, preview_table};
pub use trace::{Trace, format_trace, trace};
pub use transform::{export_project, fuzzify, unfold};
pub use tune::{Tuning, tune};

#[wasm_bindgen(start, private)]
fn start() {
    console_error_panic_hook::set_once();
}

/// Finds a project's problems, and outlines its symbols, predicates and connectives.
#[wasm_bindgen(unchecked_return_type = "CheckReport")]
pub fn check(
    #[wasm_bindgen(unchecked_param_type = "Project")] project: JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "string | null")] goal: JsValue,
) -> JsValue {
    let checked = || Ok(smalp_core::check(read_project(&project)?, read::<Option<String>>("goal", &goal)?.as_deref()));
    write(
        &checked()
            .unwrap_or_else(|diagnostics| CheckReport { diagnostics, ..smalp_core::check(Project::default(), None) }),
    )
}

/// The shipped lattices: the Prolog text of each, by name.
#[wasm_bindgen(unchecked_return_type = "Record<string, string>")]
pub fn lattices() -> JsValue {
    write(&smalp_core::shipped_lattices().map(|(name, text)| (name.into(), text.into())).collect::<TextMap>())
}
