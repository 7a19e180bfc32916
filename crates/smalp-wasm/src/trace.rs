use serde::Deserialize;
use smalp_core::data::{self, Diagnostic, Stop, TraceNode, TraceReport};
use tsify::Tsify;
use wasm_bindgen::prelude::{JsValue, wasm_bindgen};

use crate::clock::{FUEL, work_for};
use crate::convert::{Batch, Checked, in_words, read, read_object, read_project, with_output};

/// How much of the derivation tree to trace. Without either, it is the first derivation.
#[derive(Default, Deserialize, Tsify)]
#[serde(default)]
struct TraceExtent {
    /// The whole tree, depth first.
    tree: bool,
    /// Only the root, and then the children of each node given to `open`.
    lazy: bool,
}

/// A goal being traced.
#[wasm_bindgen]
pub struct Trace {
    trace: Checked<smalp_core::Trace>,
    /// What was wrong with the last call of `open`, for the next step to report.
    refused: Vec<Diagnostic>,
}

/// Prepares to trace a goal; `step` does the work.
#[wasm_bindgen]
pub fn trace(
    #[wasm_bindgen(unchecked_param_type = "Project")] project: JsValue,
    #[wasm_bindgen(unchecked_param_type = "string")] goal: JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "Options & Settings & TraceExtent")] options: JsValue,
) -> Trace {
    let start = || {
        let (project, goal) = (read_project(&project)?, read::<String>("goal", &goal)?);
        let extent = match read_object("options", &options)? {
            TraceExtent { lazy: true, .. } => data::TraceExtent::Lazy,
            TraceExtent { tree: true, .. } => data::TraceExtent::Tree,
            TraceExtent { .. } => data::TraceExtent::First,
        };
        let settings = read_object("options", &options)?;
        Ok(smalp_core::Trace::with_settings(project, &goal, read_object("options", &options)?, settings, extent))
    };
    Trace { trace: start(), refused: Vec::new() }
}

#[wasm_bindgen]
impl Trace {
    /// Works for about `ms` milliseconds and returns the new nodes and output. `stop` is null while there is more.
    #[wasm_bindgen(unchecked_return_type = "TraceReport & { output: string }")]
    pub fn step(&mut self, #[wasm_bindgen(unchecked_param_type = "number")] ms: JsValue) -> JsValue {
        let mut report = TraceReport { nodes: Vec::new(), stop: Some(Stop::Error), diagnostics: Vec::new() };
        let nodes = Batch::default();
        match &mut self.trace {
            Err(diagnostics) => report.diagnostics.clone_from(diagnostics),
            Ok(trace) => work_for(&ms, || {
                report = trace.step(FUEL);
                nodes.take(&mut report.nodes);
                report.stop.is_none()
            }),
        }
        report.diagnostics.append(&mut self.refused);
        let output = self.trace.as_mut().map(smalp_core::Trace::take_output).unwrap_or_default();
        with_output(nodes.write_into(&report, "nodes"), output)
    }

    /// In a lazy trace, makes the following steps report the children of a node.
    pub fn open(&mut self, #[wasm_bindgen(unchecked_param_type = "number")] id: JsValue) {
        match (&mut self.trace, read("id", &id)) {
            (Ok(trace), Ok(id)) => trace.open(id),
            (_, id) => self.refused = id.err().unwrap_or_default(),
        }
    }

    /// After `step_limit` or `answer_limit`, grants the same allowance again.
    pub fn resume(&mut self) {
        if let Ok(trace) = &mut self.trace {
            trace.resume();
        }
    }
}

/// A trace's nodes as text, Graphviz DOT or LaTeX. Given wrong arguments, the text says what is wrong.
#[wasm_bindgen(js_name = formatTrace)]
pub fn format_trace(
    #[wasm_bindgen(unchecked_param_type = "TraceNode[]")] nodes: JsValue,
    #[wasm_bindgen(unchecked_param_type = "TraceFormat")] format: JsValue,
) -> String {
    let text = || Ok(smalp_core::format_trace(&read::<Vec<TraceNode>>("nodes", &nodes)?, read("format", &format)?));
    text().unwrap_or_else(|faults: Vec<Diagnostic>| in_words(&faults))
}
