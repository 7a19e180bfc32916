use smalp_core::data::{RunReport, Stop, Valuation};
use wasm_bindgen::prelude::{JsValue, wasm_bindgen};

use crate::clock::{FUEL, work_for};
use crate::convert::{Batch, Checked, read, read_object, read_project, with_output, write};

/// A running goal.
#[wasm_bindgen]
pub struct Query(Checked<smalp_core::Query>);

/// Prepares to run a goal; `step` does the work.
#[wasm_bindgen]
pub fn query(
    #[wasm_bindgen(unchecked_param_type = "Project")] project: JsValue,
    #[wasm_bindgen(unchecked_param_type = "string")] goal: JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "Options & Settings")] options: JsValue,
) -> Query {
    let start = || {
        let (project, goal) = (read_project(&project)?, read::<String>("goal", &goal)?);
        let settings = read_object("options", &options)?;
        Ok(smalp_core::Query::with_settings(project, &goal, read_object("options", &options)?, settings))
    };
    Query(start())
}

#[wasm_bindgen]
impl Query {
    /// Works for about `ms` milliseconds and returns the new answers and output. `stop` is null while there is more.
    #[wasm_bindgen(unchecked_return_type = "RunReport & { output: string }")]
    pub fn step(&mut self, #[wasm_bindgen(unchecked_param_type = "number")] ms: JsValue) -> JsValue {
        let mut report = RunReport { answers: Vec::new(), stop: Some(Stop::Error), diagnostics: Vec::new() };
        let answers = Batch::default();
        match &mut self.0 {
            Err(diagnostics) => report.diagnostics.clone_from(diagnostics),
            Ok(query) => work_for(&ms, || {
                report = query.step(FUEL);
                answers.take(&mut report.answers);
                report.stop.is_none()
            }),
        }
        let output = self.0.as_mut().map(smalp_core::Query::take_output).unwrap_or_default();
        with_output(answers.write_into(&report, "answers"), output)
    }

    /// After `step_limit` or `answer_limit`, grants the same allowance again.
    pub fn resume(&mut self) {
        if let Ok(query) = &mut self.0 {
            query.resume();
        }
    }

    /// The degrees of the answers so far under a substitution, without running the goal again.
    #[wasm_bindgen(unchecked_return_type = "Valuation")]
    pub fn evaluate(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Record<string, string>")] set: JsValue,
    ) -> JsValue {
        let query = self.0.as_mut().map_err(|diagnostics| diagnostics.clone());
        let valuation = query.and_then(|query| Ok(query.evaluate(&read_object("set", &set)?)));
        write(&valuation.unwrap_or_else(|diagnostics| Valuation {
            degrees: Vec::new(),
            steering: Vec::new(),
            diagnostics,
        }))
    }
}
