use smalp_core::data::{Diagnostic, Progress, Project, Status, TuneOptions, TuneReport};
use wasm_bindgen::prelude::{JsValue, wasm_bindgen};

use crate::clock::{FUEL, deadline, now, read_time_limit};
use crate::convert::{read_object, read_project, write};

/// A search for the best substitution.
#[wasm_bindgen]
pub struct Tuning {
    /// If the arguments were refused, an empty one that never runs.
    tuning: smalp_core::Tuning,
    refused: Vec<Diagnostic>,
    /// The time spent in `step`, and the most that may be.
    ms_spent: f64,
    ms_allowed: f64,
}

/// Prepares to tune a project to its test cases; `step` does the work.
#[wasm_bindgen]
pub fn tune(
    #[wasm_bindgen(unchecked_param_type = "Project")] project: JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "TuneOptions & Settings & TimeLimit")] options: JsValue,
) -> Tuning {
    let start = || {
        let project = read_project(&project)?;
        let settings = read_object("options", &options)?;
        let tuning = smalp_core::Tuning::with_settings(project, read_object("options", &options)?, settings);
        Ok(Tuning { tuning, refused: Vec::new(), ms_spent: 0.0, ms_allowed: read_time_limit(&options)? })
    };
    start().unwrap_or_else(|refused| Tuning {
        tuning: smalp_core::Tuning::new(Project::default(), TuneOptions::default()),
        refused,
        ms_spent: 0.0,
        ms_allowed: 0.0,
    })
}

#[wasm_bindgen]
impl Tuning {
    /// Works for about `ms` milliseconds. There is more to do while the status is `running`.
    #[wasm_bindgen(unchecked_return_type = "Progress")]
    pub fn step(&mut self, #[wasm_bindgen(unchecked_param_type = "number")] ms: JsValue) -> JsValue {
        if !self.refused.is_empty() {
            return write(&Progress { status: Status::Error, ..self.tuning.progress() });
        }
        let origin = now() - self.ms_spent;
        let deadline = deadline(&ms).min(origin + self.ms_allowed);
        let has_time = move || now() < deadline;
        while self.tuning.step_while(FUEL, has_time) == Status::Running && has_time() {}
        self.ms_spent = now() - origin;
        self.tuning.note_time(self.ms_spent / 1000.0);
        if self.ms_spent >= self.ms_allowed {
            self.tuning.stop();
        }
        write(&self.tuning.progress())
    }

    /// Whether a proof is in sight and, if not, what would help. Null for the first two seconds, and after a proof.
    #[wasm_bindgen(unchecked_return_type = "Outlook | null")]
    pub fn outlook(&self) -> JsValue {
        write(&self.tuning.outlook())
    }

    /// Ends the search. The best substitution so far stays in the report.
    pub fn stop(&mut self) {
        self.tuning.stop();
    }

    /// The full result, at any time.
    #[wasm_bindgen(unchecked_return_type = "TuneReport")]
    pub fn report(&mut self) -> JsValue {
        let report = self.tuning.report();
        if self.refused.is_empty() {
            return write(&report);
        }
        write(&TuneReport { status: Status::Error, diagnostics: self.refused.clone(), ..report })
    }
}
