//! Replies that scripts depend on. A later release may add fields to them, but not change or drop one.

use std::fs;

use serde_json::Value;

use crate::sandbox::{Sandbox, files_in};

fn assert_keeps(got: &Value, golden: &Value, place: &str) {
    match (got, golden) {
        (Value::Object(got), Value::Object(golden)) => golden.iter().for_each(|(key, field)| {
            assert_keeps(
                got.get(key).unwrap_or_else(|| panic!("{place} has lost {key}")),
                field,
                &format!("{place}.{key}"),
            );
        }),
        (Value::Array(got), Value::Array(golden)) if got.len() == golden.len() => {
            got.iter().zip(golden).for_each(|(got, golden)| assert_keeps(got, golden, &format!("{place}[]")));
        }
        (Value::Number(_), Value::Number(_)) => assert_eq!(got.as_f64(), golden.as_f64(), "{place}"),
        _ => assert_eq!(got, golden, "{place}"),
    }
}

#[test]
fn json_replies_keep_their_fields() {
    let sandbox = Sandbox::new().with_folder("tests/golden").with_folder("tests/transcripts");
    for path in files_in("tests/golden", "json") {
        let golden: Value = serde_json::from_slice(&fs::read(&path).unwrap()).unwrap();
        let (exit, reply) = sandbox.json(golden["command"].as_str().unwrap());
        assert_eq!(exit, golden["exit"], "{}", path.display());
        assert_keeps(&reply, &golden["reply"], &path.display().to_string());
    }
}
