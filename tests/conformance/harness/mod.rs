//! Reads the conformance cases and judges replies to them. The files are compiled in, so it also runs in a browser.

mod compare;

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::{Map, Value};

use self::compare::{same_bindings, same_degree};

macro_rules! files {
    ($($path:literal),*) => { &[$(($path, include_str!(concat!("../", $path)))),*] };
}

pub const SUITES: &[(&str, &str)] = files![
    "best.toml",
    "builtins.toml",
    "dialects.toml",
    "input.toml",
    "lattices.toml",
    "membership.toml",
    "paper.toml",
    "pasted.toml",
    "proofs.toml",
    "random-answers.toml",
    "random-best-answers.toml",
    "random-best-tuning.toml",
    "random-tuning.toml",
    "resolution.toml",
    "similarity.toml",
    "tuning.toml"
];
const LATTICES: &[(&str, &str)] =
    files!["lattices/diamond.lat.pl", "lattices/grades.lat.pl", "lattices/intervals.lat.pl", "lattices/rich.lat.pl"];

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Case {
    name: String,
    pub program: String,
    pub similarity: Option<String>,
    pub lattice: Option<String>,
    pub goal: Option<String>,
    pub tests: Option<String>,
    #[serde(default)]
    pub flags: Vec<String>,
    answers: Option<Vec<BTreeMap<String, String>>>,
    output: Option<String>,
    #[serde(default)]
    literal: bool,
    status: Option<String>,
    deviation: Option<f64>,
    tolerance: Option<f64>,
    #[serde(default)]
    substitution: BTreeMap<String, String>,
    undetermined: Option<Vec<String>>,
    diagnostic: Option<Map<String, Value>>,
    #[serde(default)]
    exit: i32,
    stop: Option<String>,
}

/// Gives every case to `perform`, which returns an exit status and a reply, and panics with all that are wrong.
pub fn run_all(perform: impl Fn(&Case) -> (i32, Value)) {
    let mut failures = Vec::new();
    for (file, text) in SUITES {
        for case in cases(text) {
            let (exit, reply) = perform(&case);
            failures
                .extend(case.judge(exit, &reply).err().map(|fault| format!("{file}: {}: {fault}\n{reply}", case.name)));
        }
    }
    assert!(failures.is_empty(), "{} cases failed:\n\n{}", failures.len(), failures.join("\n\n"));
}

pub fn cases(suite: &str) -> Vec<Case> {
    let mut shared: toml::Table = suite.parse().unwrap();
    let own: Vec<toml::Table> = shared.remove("case").unwrap().try_into().unwrap();
    let complete = |own: toml::Table| {
        let mut case: Case = shared.clone().into_iter().chain(own).collect::<toml::Table>().try_into().unwrap();
        if let Some(path) = case.lattice.as_mut().filter(|lattice| !lattice.contains('\n')) {
            *path = LATTICES.iter().find(|(listed, _)| listed == path).expect("a listed lattice").1.into();
        }
        case
    };
    own.into_iter().map(complete).collect()
}

fn expect(holds: bool, what: impl Into<String>) -> Result<(), String> {
    if holds { Ok(()) } else { Err(format!("expected {}", what.into())) }
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

impl Case {
    pub fn judge(&self, exit: i32, reply: &Value) -> Result<(), String> {
        expect(exit == self.exit, format!("exit status {}, not {exit}", self.exit))?;
        self.stop.iter().try_for_each(|stop| expect(reply["stop"] == *stop, format!("the stop {stop}")))?;
        self.judge_answers(&reply["answers"])?;
        self.output
            .iter()
            .try_for_each(|output| expect(reply["output"] == *output, format!("the output {output:?}")))?;
        if self.deviation.is_some() || self.status.is_some() {
            self.judge_tuning(reply)?;
        }
        self.diagnostic.iter().try_for_each(|wanted| {
            let fits = |got: &Value| {
                wanted.iter().all(|(key, value)| match key.as_str() {
                    "mentions" => [&got["message"], &got["help"]].iter().any(|words| text(words).contains(text(value))),
                    _ => got[key] == *value,
                })
            };
            expect(list(&reply["diagnostics"]).iter().any(fits), format!("a diagnostic with {wanted:?}"))
        })
    }

    fn judge_answers(&self, answers: &Value) -> Result<(), String> {
        let Some((wanted, goal)) = self.answers.as_ref().zip(self.goal.as_ref()) else { return Ok(()) };
        expect(answers.as_array().is_some_and(|got| got.len() == wanted.len()), format!("{} answers", wanted.len()))?;
        wanted.iter().zip(list(answers)).try_for_each(|(wanted, got)| {
            let bindings = serde_json::from_value(got["bindings"].clone()).map_err(|error| error.to_string())?;
            let degree_agrees = same_degree(&wanted["degree"], text(&got["expression"]), self.literal);
            expect(degree_agrees && same_bindings(goal, wanted, &bindings), format!("the answer {wanted:?}"))
        })
    }

    fn judge_tuning(&self, reply: &Value) -> Result<(), String> {
        let status = self.status.as_deref().unwrap_or("optimal");
        expect(reply["status"] == status, format!("the status {status}"))?;
        if let Some(wanted) = self.deviation {
            let close = |got: f64| (got - wanted).abs() <= self.tolerance.unwrap_or(1e-6);
            expect(reply["deviation"].as_f64().is_some_and(close), format!("the deviation {wanted}"))?;
        }
        for (symbol, value) in &self.substitution {
            expect(same_degree(value, text(&reply["substitution"][symbol]), true), format!("{symbol} = {value}"))?;
        }
        let mut open: Vec<_> = list(&reply["undetermined"]).iter().map(text).collect();
        open.sort_unstable();
        self.undetermined
            .iter()
            .try_for_each(|wanted| expect(open == *wanted, format!("{wanted:?} to be undetermined")))
    }
}
