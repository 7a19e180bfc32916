//! Runs the release binary on a workload, and checks what it returns.

use std::collections::BTreeMap;
use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use serde::Deserialize;

use super::measure::{Cost, measure, printed_json};
use crate::shell::{Run, command, executable, target};

/// A search that takes longer counts as a failure.
const TIME_LIMIT: &str = "--time-limit=300";

#[derive(Deserialize)]
pub struct Tuned {
    status: String,
    pub deviation: f64,
    pub validation: Option<Validation>,
}

/// Where a search with a time limit got to.
#[derive(Deserialize)]
pub struct Reached {
    pub status: String,
    pub deviation: Option<f64>,
    pub lower_bound: f64,
}

#[derive(Deserialize)]
pub struct Validation {
    pub cases: Vec<Case>,
}

#[derive(Deserialize)]
pub struct Case {
    pub deviation: f64,
}

#[derive(Deserialize)]
struct Answers {
    answers: Vec<Answer>,
}

#[derive(Deserialize)]
struct Answer {
    degree: f64,
    bindings: BTreeMap<String, String>,
}

/// Writes a workload, and returns the path of its files without their extensions.
pub fn workload(name: &str, seed: u32) -> Result<PathBuf> {
    let folder = target().join(format!("bench/seed-{seed}"));
    // In a process of its own, to keep this one small.
    command(env::current_exe()?).args(["workloads", "--seed", &seed.to_string()]).arg(&folder).arg(name).read()?;
    Ok(folder.join(name))
}

/// The binary that is built from the checkout.
pub fn release() -> PathBuf {
    executable(&target().join("release"), "smalp")
}

pub fn smalp(action: &str, file: &Path) -> Command {
    let mut smalp = command(release());
    smalp.arg(action).arg(file).arg("--json");
    smalp
}

/// The cost and the degree of the goal `main`.
pub fn run(workload: &Path) -> Result<(Cost, f64)> {
    let cost = measure(smalp("run", &workload.with_extension("fpl")).arg("--goal=main"))?;
    let [Answer { degree, .. }] = printed_json::<Answers>()?.answers[..] else { bail!("expected one answer") };
    Ok((cost, degree))
}

/// The cost of the goal `main(Sum)`, and the sum.
pub fn sum(workload: &Path) -> Result<(Cost, f64)> {
    let cost = measure(smalp("run", &workload.with_extension("fpl")).arg("--goal=main(Sum)"))?;
    let [Answer { bindings, .. }] = &printed_json::<Answers>()?.answers[..] else { bail!("expected one answer") };
    Ok((cost, bindings.get("Sum").context("expected a sum")?.parse()?))
}

/// Tunes to a proved optimum.
pub fn tune(workload: &Path, options: &[&str]) -> Result<(Cost, Tuned)> {
    let cost = measure(tune_command(&release(), workload).args(options))?;
    Ok((cost, proved(workload)?))
}

pub fn tune_for(workload: &Path, seconds: f64) -> Result<Reached> {
    let mut tune = smalp("tune", &workload.with_extension("fpl"));
    tune.arg("--tests").arg(workload.with_extension("test.fpl")).arg(format!("--time-limit={seconds}"));
    // Its exit status says only whether there was a proof.
    serde_json::from_slice(&tune.output()?.stdout).with_context(|| format!("cannot tune {}", workload.display()))
}

pub fn tune_command(program: &Path, workload: &Path) -> Command {
    let mut tune = command(program);
    tune.arg("tune").arg(workload.with_extension("fpl"));
    tune.arg("--tests").arg(workload.with_extension("test.fpl")).args(["--json", TIME_LIMIT]);
    tune
}

/// The result of the tuning that was measured last, which must have ended in a proof.
pub fn proved(workload: &Path) -> Result<Tuned> {
    let tuned: Tuned = printed_json()?;
    ensure!(tuned.status == "optimal", "{} ended as {}", workload.display(), tuned.status);
    Ok(tuned)
}

pub fn import(table: &Path, prefix: &Path, options: &[&str]) -> Result<Cost> {
    measure(smalp("import", table).arg("--scale").arg("--out").arg(prefix).args(options))
}

pub fn agree(name: &str, ours: f64, theirs: f64) -> Result<()> {
    ensure!((ours - theirs).abs() < 1e-6, "{name}: smalp gives {ours}, where {theirs} is expected");
    Ok(())
}
