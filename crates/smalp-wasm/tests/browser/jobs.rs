//! Drives the binding's jobs to their end, with JSON in and out.

use serde::Serialize;
use serde_json::Value;
use serde_wasm_bindgen::{Serializer, from_value};
use wasm_bindgen::JsValue;

fn js(value: &Value) -> JsValue {
    value.serialize(&Serializer::json_compatible()).unwrap()
}

fn json(value: JsValue) -> Value {
    from_value(value).unwrap()
}

/// The last step's reply, with the answers and the output of all steps.
pub fn run(project: &Value, goal: &str, options: &Value) -> Value {
    let (mut query, mut answers) = (smalp_wasm::query(js(project), goal.into(), js(options)), Vec::new());
    let mut output = String::new();
    loop {
        let mut reply = json(query.step(10.into()));
        answers.append(reply["answers"].as_array_mut().unwrap());
        output += reply["output"].as_str().unwrap();
        if !reply["stop"].is_null() {
            reply["answers"] = answers.into();
            reply["output"] = output.into();
            return reply;
        }
    }
}

pub fn tune(project: &Value, options: &Value) -> Value {
    let mut tuning = smalp_wasm::tune(js(project), js(options));
    while json(tuning.step(10.into()))["status"] == "running" {}
    json(tuning.report())
}
