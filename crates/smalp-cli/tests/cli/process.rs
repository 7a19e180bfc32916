//! Pipes, signals and time limits.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use serde_json::Value;

use crate::sandbox::{Sandbox, assert_says};

const ENDLESS_TUNING: &str = "tune wide.fpl --tests wide.test.fpl --method exhaustive";

fn sandbox() -> Sandbox {
    let body: Vec<_> = (0..16).map(|index| format!("#v{index}")).collect();
    Sandbox::new()
        .with("endless.fpl", "p(a). p(X) <- p(X). once_only(a). once_only(_) <- loop. loop <- loop.")
        .with("wide.fpl", format!("p <- &prod({}).", body.join(", ")))
        .with("wide.test.fpl", "0.2 -> p.\n0.7 -> p.")
}

fn start(command: &mut Command) -> Child {
    command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

/// Windows has no way to send Ctrl-C to one process alone.
#[cfg(unix)]
fn interrupt(child: &Child) {
    assert!(Command::new("sh").arg("-c").arg(format!("kill -INT {}", child.id())).status().unwrap().success());
}

#[test]
fn a_reader_that_leaves_ends_the_run_quietly() {
    let sandbox = sandbox();
    let mut child = start(&mut sandbox.smalp("run endless.fpl --goal p(X) --steps 0"));
    assert_eq!(BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap(), "<1.0, {X/a}>");
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn an_answer_is_printed_when_it_is_found() {
    let sandbox = sandbox();
    let mut child = start(&mut sandbox.smalp("run endless.fpl --goal once_only(X) --steps 0"));
    assert_eq!(BufReader::new(child.stdout.as_mut().unwrap()).lines().next().unwrap().unwrap(), "<1.0, {X/a}>");
    #[cfg(unix)]
    {
        interrupt(&child);
        assert_eq!(child.wait().unwrap().code(), Some(3));
    }
    child.kill().unwrap();
    child.wait().unwrap();
}

#[test]
#[cfg(unix)]
fn an_interrupted_run_closes_its_json() {
    use std::io::Read;

    let sandbox = sandbox();
    let mut child = start(&mut sandbox.smalp("run endless.fpl --goal p(X) --steps 0 --json"));
    let mut first = [0];
    child.stdout.as_mut().unwrap().read_exact(&mut first).unwrap();
    interrupt(&child);
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(3));
    assert_says(&serde_json::from_slice(&[&first, &output.stdout[..]].concat()).unwrap(), "warning", "interrupted");
}

#[track_caller]
fn assert_best_so_far(exit: Option<i32>, reply: &Value) {
    assert_eq!((exit, reply["status"].as_str()), (Some(3), Some("stopped")));
    assert!(reply["lower_bound"].as_f64().unwrap() <= reply["deviation"].as_f64().unwrap());
    assert_eq!(reply["substitution"].as_object().unwrap().len(), 16);
}

#[test]
#[cfg(unix)]
fn interrupted_tuning_prints_the_best_so_far() {
    let sandbox = sandbox();
    let child = start(sandbox.smalp(ENDLESS_TUNING).arg("--json"));
    std::thread::sleep(std::time::Duration::from_secs(2));
    interrupt(&child);
    let output = child.wait_with_output().unwrap();
    assert_best_so_far(output.status.code(), &serde_json::from_slice(&output.stdout).unwrap());
}

#[test]
fn a_time_limit_does_the_same() {
    let (exit, reply) = sandbox().json(&format!("{ENDLESS_TUNING} --time-limit 1"));
    assert_best_so_far(Some(exit), &reply);
}

#[test]
fn a_proof_that_is_out_of_reach_is_called_so_while_it_runs() {
    let sandbox = sandbox();
    let mut child = start(&mut sandbox.smalp(ENDLESS_TUNING));
    let lines = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    let warning = lines.take_while(|line| !line.is_empty()).collect::<Vec<_>>().join("\n");
    child.kill().unwrap();
    child.wait().unwrap();
    for words in ["best deviation so far", "not proved", "out of reach", "coarser domains", "Pin", "gap", "Ctrl-C"] {
        assert!(warning.contains(words), "{warning}");
    }
}

#[test]
fn a_stopped_search_gives_its_outlook() {
    let (_, reply) = sandbox().json(&format!("{ENDLESS_TUNING} --time-limit 3"));
    assert_eq!(reply["outlook"]["is_out_of_reach"], true);
}
