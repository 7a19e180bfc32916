//! The benchmarks, printed as Markdown tables. A wrong result is an error; a slow one is only reported.

mod against;
mod learning;
mod measure;
mod real;
mod smalp;
mod tabling;
mod wasm;

use std::path::Path;

use anyhow::Result;
use clap::{Args, ValueEnum};

use self::against::Comparison;
use self::measure::{Cost, duration, measure, printed_number};
use self::smalp::{agree, workload};
use self::wasm::Timing;
use crate::shell::{Run, cargo, command, npm_script, root, target};
use crate::workloads::{COMFORT, QUERIES, TENFOLD, TUNING};
use crate::{dist, setup};

/// What FASILL took to tune ratings-3 with seed 1, on a machine with two cores.
const FASILL_SECONDS: f64 = 31.0;

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Group {
    /// Goals, beside SWI-Prolog
    Queries,
    /// The proved optimum of each tuning workload, for each seed
    Tuning,
    /// Best routes beside SWI-Prolog's tabling, ten times their edges, and tuning through cycles
    Tabling,
    /// Tuning the corners of membership functions
    Sets,
    /// Real-valued models, beside scipy
    Optimising,
    /// Lower bounds with real weights, and over the rich lattice
    Bounding,
    /// The default method beside --method exhaustive and rerun
    Methods,
    /// Ten times the facts, cases, hotels and rows
    Scaling,
    /// From the penguins' table to a model
    Penguins,
    /// Rules learned from real and generated tables, beside scikit-learn
    Learning,
    /// The npm package in Node, beside the native binary
    Wasm,
    /// The playground in Chromium
    Page,
}

#[derive(Args)]
pub struct Bench {
    /// The groups to run; all if none is named
    groups: Vec<Group>,
    /// Use seeds 1 to N
    #[arg(long, value_name = "N", default_value_t = 5)]
    seeds: u32,
    /// Only the workloads whose name contains this
    #[arg(long, value_name = "TEXT", default_value = "", hide_default_value = true)]
    only: String,
    /// Time `tuning` in turns with an earlier commit, which is built for it, or with another smalp binary
    #[arg(long, value_name = "COMMIT|FILE")]
    against: Option<String>,
}

impl Bench {
    pub fn run(&self) -> Result<()> {
        let groups = if self.groups.is_empty() { Group::value_variants() } else { &self.groups };
        cargo("build --release --package smalp-cli").run()?;
        if groups.contains(&Group::Page) {
            dist::everything()?;
        } else if groups.contains(&Group::Wasm) {
            dist::package()?;
        }
        std::fs::create_dir_all(target().join("bench"))?;
        println!("Times are medians, for the whole process. Memory is the peak resident size.");
        for group in groups {
            println!("\n## {group:?}\n");
            match group {
                Group::Queries => self.queries()?,
                Group::Tuning => self.tuning()?,
                Group::Tabling => self.tabling()?,
                Group::Sets => self.proofs(&[COMFORT])?,
                Group::Optimising => self.optimising()?,
                Group::Bounding => self.bounding()?,
                Group::Methods => self.methods()?,
                Group::Scaling => self.scaling()?,
                Group::Penguins => penguins()?,
                Group::Learning => self.learning()?,
                Group::Wasm => self.wasm()?,
                Group::Page => page()?,
            }
        }
        Ok(())
    }

    fn chosen(&self, names: impl IntoIterator<Item = &'static str>) -> impl Iterator<Item = &'static str> {
        names.into_iter().filter(|name| name.contains(&self.only))
    }

    /// Tunes workloads on each seed, given their optima for the first.
    fn proofs(&self, workloads: &[(&str, f64)]) -> Result<()> {
        headings("workload | seed | proved optimum | time | memory");
        for &(name, optimum) in workloads.iter().filter(|(name, _)| name.contains(&self.only)) {
            for seed in 1..=self.seeds {
                let (cost, tuned) = smalp::tune(&workload(name, seed)?, &[])?;
                if seed == 1 {
                    agree(name, tuned.deviation, optimum)?;
                }
                println!("| {name} | {seed} | {:.6} | {cost} |", tuned.deviation);
            }
        }
        Ok(())
    }

    fn queries(&self) -> Result<()> {
        headings("workload | degree | smalp | memory | SWI-Prolog | memory | smalp is faster by");
        for name in self.chosen(QUERIES) {
            let files = workload(name, 1)?;
            let (ours, degree) = smalp::run(&files)?;
            let peer = beside_prolog(name, &files, ours, degree)?;
            println!("| {name} | {degree:.6} | {ours} | {peer} |");
        }
        Ok(())
    }

    fn tuning(&self) -> Result<()> {
        match &self.against {
            Some(earlier) => self.tuning_against(earlier),
            None => self.proofs(&TUNING),
        }
    }

    fn tuning_against(&self, label: &str) -> Result<()> {
        let program = against::program(label)?;
        headings(&format!(
            "workload | seed | proved optimum | now | memory | {label} | memory | time, now to then | CPU time, now to then"
        ));
        for name in self.chosen(TUNING.map(|(name, _)| name)) {
            for seed in 1..=self.seeds {
                let Comparison { optimum, current, earlier } =
                    against::compare(&program, name, &workload(name, seed)?)?;
                let time = current.seconds / earlier.seconds;
                let cpu_time = current.cpu_seconds / earlier.cpu_seconds;
                println!("| {name} | {seed} | {optimum:.6} | {current} | {earlier} | {time:.2}× | {cpu_time:.2}× |");
            }
        }
        Ok(())
    }

    fn methods(&self) -> Result<()> {
        headings("workload | method | optimum | time | memory | auto is faster by");
        for name in self.chosen(["ratings-3", "ratings-5"]) {
            let (files, small) = (workload(name, 1)?, name == "ratings-3");
            let (auto, best) = smalp::tune(&files, &[])?;
            println!("| {name} | auto | {:.6} | {auto} | |", best.deviation);
            for method in if small { &["exhaustive", "rerun"][..] } else { &["exhaustive"] } {
                let (cost, tuned) = smalp::tune(&files, &["--method", method])?;
                agree(name, best.deviation, tuned.deviation)?;
                println!(
                    "| {name} | {method} | {:.6} | {cost} | {} |",
                    tuned.deviation,
                    ratio(cost.seconds, auto.seconds)
                );
            }
            if small {
                println!(
                    "| {name} | FASILL, as recorded | | {FASILL_SECONDS} s | | {} |",
                    ratio(FASILL_SECONDS, auto.seconds)
                );
            }
        }
        Ok(())
    }

    fn scaling(&self) -> Result<()> {
        headings("workload | ten times the | time | memory | then time | memory | time grows | memory grows");
        let parts = [
            ("facts-small", "facts"),
            ("ratings-5", "cases"),
            ("ratings-8", "cases"),
            ("trust-8", "cases"),
            ("reviews-500", "hotels"),
            ("table", "rows (to 100,000)"),
        ];
        for (name, part) in parts.into_iter().filter(|(name, _)| name.contains(&self.only)) {
            let cost = |name: &str| -> Result<Cost> {
                let files = workload(name, 1)?;
                match part {
                    "facts" => Ok(smalp::run(&files)?.0),
                    "cases" | "hotels" => Ok(smalp::tune(&files, &[])?.0),
                    _ => smalp::import(&files.with_extension("csv"), &files, &["--target=rating"]),
                }
            };
            let (small, large) = (cost(name)?, cost(&format!("{name}{TENFOLD}"))?);
            let (time, memory) = (ratio(large.seconds, small.seconds), ratio(large.megabytes, small.megabytes));
            println!("| {name} | {part} | {small} | {large} | {time} | {memory} |");
        }
        Ok(())
    }

    fn wasm(&self) -> Result<()> {
        headings("workload | native | wasm, first run | ratio | wasm, later runs | ratio | longest step(10)");
        for name in self.chosen(TUNING.map(|(name, _)| name).into_iter().chain(QUERIES)) {
            let (native, Timing { first, later, longest_step, .. }) = wasm::compare(name)?;
            let [first, later] = [first, later].map(|wasm| format!("{} | {}", duration(wasm), ratio(wasm, native)));
            println!("| {name} | {} | {first} | {later} | {} |", duration(native), duration(longest_step));
        }
        Ok(())
    }
}

/// Three cells: what SWI-Prolog takes to print the same number for `main`, and how many times ours that is.
fn beside_prolog(name: &str, files: &Path, ours: Cost, result: f64) -> Result<String> {
    if which::which("swipl").is_err() {
        return Ok("not installed | |".into());
    }
    let options = ["-O", "-q", "-g", "forall(main(D), (print(D), nl))", "-t", "halt"];
    let theirs = measure(command("swipl").args(options).arg(files.with_extension("pl")))?;
    agree(name, result, printed_number()?)?;
    Ok(format!("{theirs} | {}", ratio(theirs.seconds, ours.seconds)))
}

fn penguins() -> Result<()> {
    let (table, files) = (root().join("examples/penguins/penguins.csv"), target().join("bench/penguins"));
    let import = smalp::import(&table, &files, &["--target=species=Gentoo", "--holdout=0.25"])?;
    let (tune, tuned) =
        smalp::tune(&files, &["--validate", &files.with_extension("holdout.test.fpl").to_string_lossy()])?;
    let cases = tuned.validation.map(|validation| validation.cases).unwrap_or_default();
    let right = cases.iter().filter(|case| case.deviation < 0.5).count();
    headings("import | memory | tune | memory | proved optimum | held-out rows right");
    println!("| {import} | {tune} | {:.6} | {right} of {} |", tuned.deviation, cases.len());
    Ok(())
}

fn page() -> Result<()> {
    let files = workload("ratings-12", 1)?;
    headings("what | result");
    npm_script("bench")
        .env("CHROMIUM", setup::chromium()?)
        .env("SMALP_BINARY", smalp::release())
        .env("SMALP_WORKLOADS", files.with_file_name(""))
        .run()
}

fn headings(row: &str) {
    println!("| {row} |\n|{}", " --- |".repeat(row.split('|').count()));
}

fn ratio(numerator: f64, denominator: f64) -> String {
    let ratio = numerator / denominator;
    format!("{ratio:.*}×", usize::from(ratio < 100.0))
}
