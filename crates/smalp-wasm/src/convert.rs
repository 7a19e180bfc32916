//! JavaScript values to the core's data, and back.

use js_sys::{Array, ArrayBuffer, Map, Object, Reflect};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_wasm_bindgen::Serializer;
use smalp_core::data::{Diagnostic, Output, Project, Source};
use wasm_bindgen::prelude::{JsCast, JsValue};

/// A value made from arguments, or what was wrong with them.
pub type Checked<T> = Result<T, Vec<Diagnostic>>;

/// Says what is wrong with an argument.
pub fn refusal(argument: &str, fault: &str) -> Vec<Diagnostic> {
    vec![Diagnostic::error(Source::Options, format!("cannot use `{argument}`: {fault}"))]
}

/// Refusals, for a function that gives a text.
pub fn in_words(faults: &[Diagnostic]) -> String {
    faults.iter().map(|fault| format!("error: {}\n", fault.message)).collect()
}

fn deserialize<T: DeserializeOwned>(value: &JsValue) -> Result<T, String> {
    serde_wasm_bindgen::from_value(value.clone()).map_err(|error| error.to_string().replacen("Error: ", "", 1))
}

fn is_record(value: &JsValue) -> bool {
    value.is_object() && !Array::is_array(value)
}

/// Reads the argument called `name`: a text, a number or a list.
pub fn read<T: DeserializeOwned>(name: &str, value: &JsValue) -> Checked<T> {
    if is_record(value) {
        return Err(refusal(name, "it cannot be an object"));
    }
    deserialize(value).map_err(|fault| refusal(name, &fault))
}

/// Reads the text of a table. Whoever passes a file's bytes is told how to get that.
pub fn read_table(name: &str, value: &JsValue) -> Checked<String> {
    if ArrayBuffer::is_view(value) || value.is_instance_of::<ArrayBuffer>() {
        return Err(refusal(name, "expected text, which `TextDecoder` or `readWorkbook` makes of a file's bytes"));
    }
    read(name, value)
}

/// Reads an object in which `null` and `undefined` mean absent, as they do for the object itself.
pub fn read_object<T: DeserializeOwned>(name: &str, value: &JsValue) -> Checked<T> {
    let present = present_fields(name, value, 1)?;
    deserialize(&present).map_err(|fault| {
        // serde does not say which field it refused: it is the one without which the fault is gone.
        let is_culprit = |key: &JsValue| {
            let others = Object::assign(&Object::new(), &present);
            Reflect::delete_property(&others, key).ok();
            deserialize::<T>(&others).err().is_none_or(|other| other != fault)
        };
        match Object::keys(&present).iter().find(is_culprit).and_then(|key| key.as_string()) {
            Some(key) if !fault.starts_with("missing field") => refusal(&format!("{name}.{key}"), &fault),
            _ => refusal(name, &fault),
        }
    })
}

/// Copies an object and `levels` of the objects inside it, so that no getter is left to throw through serde.
fn present_fields(name: &str, value: &JsValue, levels: usize) -> Checked<Object> {
    let present = Object::new();
    if value.is_null_or_undefined() {
        return Ok(present);
    }
    if !is_record(value) || value.is_instance_of::<Map>() {
        return Err(refusal(name, "expected a plain object"));
    }
    for key in Object::keys(value.unchecked_ref::<Object>()) {
        let name = format!("{name}.{}", key.as_string().unwrap_or_default());
        let mut field = Reflect::get(value, &key).map_err(|_| refusal(&name, "reading it throws"))?;
        if levels > 0 && is_record(&field) && !field.is_instance_of::<Map>() {
            field = present_fields(&name, &field, levels - 1)?.into();
        }
        if !field.is_null_or_undefined() {
            Reflect::set(&present, &key, &field).ok();
        }
    }
    Ok(present)
}

/// Reads a project, which must have a program.
pub fn read_project(value: &JsValue) -> Checked<Project> {
    if !Reflect::get(value, &"program".into()).is_ok_and(|program| program.is_string()) {
        return Err(refusal("project", "expected an object with the program's text under `program`"));
    }
    read_object("project", value)
}

/// The same plain object that the command line prints as JSON.
pub fn write(value: &impl Serialize) -> JsValue {
    value.serialize(&Serializer::json_compatible()).expect("reports hold only text, small numbers, lists and maps")
}

/// The items that a step gathers. They are converted as they come, so that the step's clock counts that too.
#[derive(Default)]
pub struct Batch(Array);

impl Batch {
    /// Moves `items` into the batch.
    pub fn take(&self, items: &mut Vec<impl Serialize>) {
        for item in items.drain(..) {
            self.0.push(&write(&item));
        }
    }

    /// Writes `report` with the batch as its `field`.
    pub fn write_into(&self, report: &impl Serialize, field: &str) -> JsValue {
        let object = write(report);
        Reflect::set(&object, &field.into(), &self.0).expect("a report is an object");
        object
    }
}

/// Gives a step's reply what the program wrote during that step.
pub fn with_output(reply: JsValue, output: Vec<Output>) -> JsValue {
    let mut text = String::new();
    for piece in output {
        text += &piece.text;
    }
    Reflect::set(&reply, &"output".into(), &text.into()).expect("a report is an object");
    reply
}
