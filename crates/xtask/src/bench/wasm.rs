//! Times the npm package in Node, beside the native binary.

use anyhow::Result;
use serde::Deserialize;

use super::smalp::{self, agree, workload};
use crate::shell::{Run, command};
use crate::workloads::QUERIES;

/// The two take turns, so that a spell of load on the machine does not fall on one alone.
const ROUNDS: usize = 3;

/// In seconds.
#[derive(Deserialize)]
pub struct Timing {
    result: f64,
    pub first: f64,
    pub later: f64,
    pub longest_step: f64,
}

/// The native time and the package's: the least of each over the rounds, and the longest step of all.
pub fn compare(name: &str) -> Result<(f64, Timing)> {
    let files = workload(name, 1)?;
    let mut native = f64::INFINITY;
    let mut wasm = Timing { result: f64::NAN, first: f64::INFINITY, later: f64::INFINITY, longest_step: 0.0 };
    for _ in 0..ROUNDS {
        let (cost, result) = if QUERIES.contains(&name) {
            smalp::run(&files)?
        } else {
            smalp::tune(&files, &[]).map(|(cost, tuned)| (cost, tuned.deviation))?
        };
        let round: Timing =
            serde_json::from_str(&command("node").arg("crates/xtask/time-wasm.js").arg(&files).read()?)?;
        agree(name, round.result, result)?;
        native = native.min(cost.seconds);
        wasm = Timing {
            result,
            first: wasm.first.min(round.first),
            later: wasm.later.min(round.later),
            longest_step: wasm.longest_step.max(round.longest_step),
        };
    }
    Ok((native, wasm))
}
