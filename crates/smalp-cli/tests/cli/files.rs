use std::fs::File;

use serde_json::json;

use crate::sandbox::{self, Sandbox, assert_says};

#[test]
fn a_missing_file_still_gives_each_command_its_own_object() {
    let commands = [
        ("run absent --goal p", "stop", json!("error")),
        ("trace absent --goal p", "nodes", json!([])),
        ("tune absent --tests absent", "status", json!("error")),
        ("check absent", "symbols", json!([])),
        ("import absent --target y", "program", json!(null)),
        ("link absent --base x", "link", json!(null)),
    ];
    for (command, field, value) in commands {
        let (exit, reply) = Sandbox::new().json(command);
        assert_eq!((exit, reply.get(field)), (1, Some(&value)), "{command}");
        assert_says(&reply, "error", "cannot read absent");
    }
}

#[test]
fn a_file_past_the_limit_is_refused() {
    let sandbox = Sandbox::new();
    File::create(sandbox.path("big")).unwrap().set_len((64 << 20) + 1).unwrap();
    assert_says(&sandbox.json("run big --goal p").1, "error", "64 MiB");
}

#[test]
fn one_file_may_come_from_standard_input() {
    let sandbox = Sandbox::new().with("p.fpl", "p with 0.5.");
    let piped = |arguments| sandbox::json(sandbox.smalp(arguments).stdin(File::open(sandbox.path("p.fpl")).unwrap()));
    assert_eq!(piped("run - --goal p").1["answers"][0]["degree"], 0.5);
    assert_says(&piped("tune - --tests -").1, "error", "only one file");
}

#[test]
fn a_lattice_is_a_file_or_else_a_name() {
    let sandbox = Sandbox::new().with("p.fpl", "p <- @not(0.25).");
    assert_eq!(sandbox.json("run p.fpl --goal p --lattice rich").1["answers"][0]["degree"], 0.75);
    assert_says(&sandbox.json("run p.fpl --goal p --lattice rihc").1, "error", "rich");
    assert_eq!(
        sandbox.with("rich", "bot(").json("run p.fpl --goal p --lattice rich").1["diagnostics"][0]["source"],
        "lattice"
    );
}

#[test]
fn an_empty_lattice_file_is_not_passed_over_in_silence() {
    let (exit, reply) = Sandbox::new().with("p.fpl", "p.").with("own", "\n").json("run p.fpl --goal p --lattice own");
    assert_eq!(exit, 0);
    assert_says(&reply, "warning", "own is empty");
}

#[test]
fn the_output_runs_with_its_tuned_similarity() {
    let sandbox = Sandbox::new()
        .with("p.fpl", "near(metro) with #v. % no line end")
        .with("s.pl", "metro ~ bus = #d.")
        .with("t.fpl", "0.9 -> near(metro).\n0.4 -> near(bus).");
    assert_eq!(sandbox.json("tune p.fpl --tests t.fpl --similarity s.pl --output p.fpl").0, 0);
    assert_eq!(sandbox.json("run p.fpl --goal near(bus)").1["answers"][0]["degree"], 0.4);
}

#[test]
fn a_failure_loses_neither_the_old_output_nor_the_result() {
    let sandbox =
        Sandbox::new().with("p.fpl", "p with #v.").with("t.fpl", "0.3 -> p.").with("bad", "0.3 ->").with("old", "kept");
    assert_eq!(sandbox.json("tune p.fpl --tests bad --output old").0, 1);
    assert_eq!(sandbox.read("old"), "kept");
    let (exit, reply) = sandbox.json("tune p.fpl --tests t.fpl --output absent/new");
    assert_eq!((exit, &reply["substitution"]["#v"]), (1, &json!("0.3")));
    assert_says(&reply, "error", "cannot write");
}

#[test]
fn import_spares_its_inputs_and_notices_a_stale_holdout() {
    let rules = "y(X) <- x(X).";
    let sandbox = Sandbox::new().with("t.csv", "x,y\n0.1,0.2\n0.3,0.4\n").with("own.fpl", rules);
    assert_says(&sandbox.json("import t.csv --target y --rules own.fpl --out own").1, "error", "overwritten");
    assert_eq!(sandbox.read("own.fpl"), rules);
    assert_eq!(sandbox.json("import t.csv --target y --holdout 0.5 --out new").0, 0);
    assert_says(&sandbox.json("import t.csv --target y --out new").1, "warning", "no longer held out");
}
