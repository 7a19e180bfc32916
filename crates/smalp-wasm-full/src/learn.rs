use smalp_core::data::{Diagnostic, LearnOptions, LearnReport};
use smalp_wasm::clock::{FUEL, now, read_time_limit, work_for};
use smalp_wasm::convert::{read_object, read_table, write};
use wasm_bindgen::prelude::{JsValue, wasm_bindgen};

/// Rules being learned from a table.
#[wasm_bindgen]
pub struct Learning {
    /// If the arguments were refused, one of an empty table, which ends at once.
    learning: smalp_core::Learning,
    refused: Vec<Diagnostic>,
    ms_left: f64,
}

/// Prepares to learn rules for one column of a table; `step` does the work.
#[wasm_bindgen]
pub fn learn(
    #[wasm_bindgen(unchecked_param_type = "string")] table: JsValue,
    #[wasm_bindgen(unchecked_param_type = "LearnOptions & TimeLimit")] options: JsValue,
) -> Learning {
    let start = || {
        let learning = smalp_core::Learning::new(&read_table("table", &table)?, read_object("options", &options)?);
        Ok(Learning { learning, refused: Vec::new(), ms_left: read_time_limit(&options)? })
    };
    start().unwrap_or_else(|refused| Learning {
        learning: smalp_core::Learning::new("", LearnOptions::default()),
        refused,
        ms_left: f64::INFINITY,
    })
}

#[wasm_bindgen]
impl Learning {
    /// Works for about `ms` milliseconds. There is more to do until the stage is `done`.
    #[wasm_bindgen(unchecked_return_type = "LearnProgress")]
    pub fn step(&mut self, #[wasm_bindgen(unchecked_param_type = "number")] ms: JsValue) -> JsValue {
        let limit = now() + self.ms_left;
        work_for(&ms, || {
            if now() >= limit {
                self.learning.stop();
            }
            !self.learning.step(FUEL)
        });
        self.ms_left = limit - now();
        write(&self.learning.progress())
    }

    /// Asks it to finish with the rules that it has. That takes a few more steps.
    pub fn stop(&mut self) {
        self.learning.stop();
    }

    /// The model and its score; null until the stage is `done`.
    #[wasm_bindgen(unchecked_return_type = "LearnReport | null")]
    pub fn report(&mut self) -> JsValue {
        if self.refused.is_empty() {
            return write(&self.learning.report());
        }
        let mut report = LearnReport::default();
        report.diagnostics.clone_from(&self.refused);
        write(&report)
    }
}
