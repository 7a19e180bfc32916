//! The benchmarks of real-valued symbols: good substitutions beside scipy, and lower bounds.

use std::path::Path;

use anyhow::Result;
use serde::Deserialize;

use super::measure::duration;
use super::smalp::{tune_for, workload};
use super::{Bench, headings};
use crate::setup;
use crate::shell::{Run, command, root};

const OPTIMISED: [&str; 2] = ["iris-67", "fan"];
const BOUNDED: [&str; 5] =
    ["trust-8-between", "reviews-500-between", "ratings-8-between", "trust-8-rich", "ratings-8-rich"];
/// smalp gets as long as scipy took, but at least this.
const LEAST_SECONDS: f64 = 2.0;
const BOUNDING_SECONDS: f64 = 10.0;

#[derive(Deserialize)]
struct Optimised {
    deviation: f64,
    /// Of the optimiser alone, without starting Python.
    seconds: f64,
}

impl Bench {
    pub(super) fn optimising(&self) -> Result<()> {
        let python = setup::python(&["numpy", "scipy"])?;
        headings("workload | seed | scipy | its time | smalp | in | against scipy | smalp in a tenth of scipy's time");
        for name in self.chosen(OPTIMISED) {
            for seed in 1..=self.seeds {
                let files = workload(name, seed)?;
                let peer = scipy(&python, name, &files)?;
                let seconds = peer.seconds.max(LEAST_SECONDS);
                let ours = tune_for(&files, seconds)?.deviation.unwrap_or(f64::INFINITY);
                let early = tune_for(&files, peer.seconds / 10.0)?.deviation;
                let early = early.map_or("nothing yet".into(), |deviation| format!("{deviation:.4}"));
                let change = 100.0 * (ours / peer.deviation - 1.0);
                let theirs = format!("{:.4} | {}", peer.deviation, duration(peer.seconds));
                println!(
                    "| {name} | {seed} | {theirs} | {ours:.4} | {} | {change:+.1}% | {early} |",
                    duration(seconds)
                );
            }
        }
        Ok(())
    }

    pub(super) fn bounding(&self) -> Result<()> {
        headings(&format!("workload | seed | status after {BOUNDING_SECONDS} s | deviation | lower bound | its share"));
        for name in self.chosen(BOUNDED) {
            for seed in 1..=self.seeds {
                let reached = tune_for(&workload(name, seed)?, BOUNDING_SECONDS)?;
                let (deviation, bound) = (reached.deviation.unwrap_or(f64::INFINITY), reached.lower_bound);
                let share = 100.0 * bound / deviation;
                println!("| {name} | {seed} | {} | {deviation:.4} | {bound:.4} | {share:.2}% |", reached.status);
            }
        }
        Ok(())
    }
}

fn scipy(python: &Path, name: &str, files: &Path) -> Result<Optimised> {
    let mut peer = command(python);
    peer.arg(root().join("tests/peers/optimise.py")).arg(name).arg(files.with_extension("test.fpl"));
    Ok(serde_json::from_str(&peer.read()?)?)
}
