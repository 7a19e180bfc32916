//! Large inputs, on WebAssembly's small stack and in its 32-bit memory.

use serde_json::{Value, json};
use wasm_bindgen_test::wasm_bindgen_test;

use crate::jobs;

const NEST: &str = "nest(0, z). nest(N, s(T)) <- N > 0 -> (M is N - 1, nest(M, T)).";
const CHAIN: &str = "chain(N) <- (N > 0, M is N - 1 -> #&c(#v, chain(M)) ; 0.5).";

fn run(program: &str, goal: &str) -> Value {
    jobs::run(&json!({ "program": program }), goal, &json!({ "answers": 1 }))
}

#[track_caller]
fn first_answer(program: &str, goal: &str) -> Value {
    let mut reply = run(program, goal);
    assert_eq!(reply["answers"].as_array().unwrap().len(), 1, "{}", reply["diagnostics"]);
    reply["answers"][0].take()
}

#[track_caller]
fn assert_refused(reply: &Value, words: &str) {
    assert_eq!((&reply["stop"], &reply["answers"]), (&json!("error"), &json!([])));
    assert!(reply["diagnostics"].to_string().contains(words), "{}", reply["diagnostics"]);
}

#[wasm_bindgen_test]
fn a_list_of_500_000_items() {
    let program = format!("items([{}]).", vec!["a"; 500_000].join(","));
    assert_eq!(first_answer(&program, "items(_L), length(_L, N)")["bindings"]["N"], "500000");
}

#[wasm_bindgen_test]
fn a_chain_of_100_000_connectives() {
    let program = format!("q. p <- {}0.5.", "q &prod ".repeat(100_000));
    assert_eq!(first_answer(&program, "p")["degree"], 0.5);
}

#[wasm_bindgen_test]
fn terms_300_000_deep_unify_and_print() {
    let answer = first_answer(NEST, "nest(300000, A), nest(300000, _B), A = _B, A == _B");
    assert_eq!(answer["degree"], 1.0);
    assert!(answer["bindings"]["A"] == format!("{}z{}", "s(".repeat(300_000), ")".repeat(300_000)));
}

#[wasm_bindgen_test]
fn a_symbolic_degree_300_000_deep_prints_cut() {
    let answer = first_answer(CHAIN, "chain(300000)");
    let expression = answer["expression"].as_str().unwrap();
    assert!(expression.starts_with("#&c(#v, #&c(#v, ") && expression.ends_with('…'), "{}", &expression[..40]);
    assert!(expression.len() <= (1 << 20) + '…'.len_utf8());
}

#[wasm_bindgen_test]
fn a_symbolic_degree_300_000_deep_tunes() {
    let reply = jobs::tune(&json!({ "program": CHAIN, "tests": "0.3 -> chain(300000)." }), &json!({}));
    assert_eq!(reply["status"], "optimal", "{}", reply["diagnostics"]);
    assert_eq!(reply["substitution"], json!({ "#&c": "&godel", "#v": "0.3" }));
}

#[wasm_bindgen_test]
fn a_term_that_doubles_60_times_prints_cut() {
    let program = "twice(0, a). twice(N, f(T, T)) <- N > 0 -> (M is N - 1, twice(M, T)).";
    assert!(first_answer(program, "twice(60, T)")["bindings"]["T"].as_str().unwrap().ends_with('…'));
}

#[wasm_bindgen_test]
fn brackets_nest_to_their_limit_and_no_further() {
    for (open, close) in [("f(", ")"), ("[", "]"), ("(", ")")] {
        let nested = |depth: usize| format!("p({}a{}).", open.repeat(depth - 1), close.repeat(depth - 1));
        assert_eq!(first_answer(&nested(1000), "p(_)")["degree"], 1.0);
        assert_refused(&run(&nested(100_000), "p(_)"), "deep");
    }
}

#[wasm_bindgen_test]
fn a_text_past_64_mib_is_refused() {
    assert_refused(&run(&format!("p.{}", " ".repeat(64 << 20)), "p"), "64 MiB");
}

#[wasm_bindgen_test]
fn a_runaway_stops_at_the_default_memory_limit() {
    let project = json!({ "program": "grow(X) <- grow(f(X, X, X, X, X, X, X, X)) &prod keep(X). keep(_)." });
    let reply = jobs::run(&project, "grow(a)", &json!({ "steps": 0 }));
    assert_eq!((&reply["stop"], &reply["answers"]), (&json!("memory_limit"), &json!([])));
}
