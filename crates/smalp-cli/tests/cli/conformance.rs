use serde_json::json;

use crate::harness::{self, SUITES};
use crate::sandbox::{self, Sandbox, files_in};

#[test]
fn every_case_passes() {
    harness::run_all(|case| {
        let mut sandbox = Sandbox::new().with("program", &case.program);
        let mut smalp = sandbox.smalp(if case.tests.is_some() { "tune program" } else { "run program" });
        for (name, text) in [("tests", &case.tests), ("lattice", &case.lattice), ("similarity", &case.similarity)] {
            if let Some(text) = text {
                sandbox = sandbox.with(name, text);
                smalp.arg(format!("--{name}={name}"));
            }
        }
        sandbox::json(smalp.args(case.goal.iter().map(|goal| format!("--goal={goal}"))).args(&case.flags))
    });
}

#[test]
fn every_file_is_listed() {
    let files = files_in("tests/conformance", "toml");
    let names: Vec<_> = files.iter().map(|path| path.file_name().unwrap().to_str().unwrap()).collect();
    assert_eq!(names, SUITES.iter().map(|(name, _)| *name).collect::<Vec<_>>());
}

#[test]
fn the_harness_tells_right_from_wrong() {
    let suite =
        "[[case]]\nname = ''\nprogram = ''\ngoal = 'p(X)'\nanswers = [{ degree = '&prod(#v, 0.5)', X = 'f(A, A, 1)' }]";
    let passes = |exit, degree, term| {
        let reply = json!({ "answers": [{ "expression": degree, "bindings": { "X": term } }] });
        harness::cases(suite)[0].judge(exit, &reply).is_ok()
    };
    assert!(passes(0, "&prod(0.5, #v)", "f(_1, _1, 1)"));
    assert!(!passes(1, "&prod(#v, 0.5)", "f(A, A, 1)"));
    assert!(!passes(0, "&godel(#v, 0.5)", "f(A, A, 1)"));
    assert!(!passes(0, "&prod(#w, 0.5)", "f(A, A, 1)"));
    assert!(!passes(0, "&prod(#v, 0.5)", "f(A, B, 1)"));
    assert!(!passes(0, "&prod(#v, 0.5)", "f(_, _, 1)"));
    assert!(!passes(0, "&prod(#v, 0.5)", "f(A, A, 1.0)"));
}
