use alloc::string::String;
use alloc::vec::Vec;

use serde::{Deserialize, Serialize};

use super::{Diagnostic, Stop, TextMap};

/// How far tuning has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "snake_case")]
pub enum Status {
    /// No substitution is better, and that is proved.
    Optimal,
    /// No substitution is better by more than the gap, and that is proved.
    WithinGap,
    /// There is more to do.
    Running,
    /// The caller or a limit stopped it.
    Stopped,
    /// No substitution meets the preconditions.
    Infeasible,
    /// The input has an error, or one was raised while running.
    Error,
}

/// The state of tuning after a slice.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct Progress {
    /// How far it has come.
    pub status: Status,
    /// The least deviation found so far.
    pub deviation: Option<f64>,
    /// No substitution has a deviation below this.
    pub lower_bound: Option<f64>,
    /// The best substitution so far.
    #[cfg_attr(feature = "typescript", tsify(type = "Record<string, string>"))]
    pub substitution: TextMap,
    /// The share of the search that is done, from 0 to 1.
    pub progress: f64,
}

/// The prospects of a search that has not ended in a proof. They are an estimate, from its pace so far.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify), tsify(missing_as_null))]
#[non_exhaustive]
pub struct Outlook {
    /// Whether the proof would take more than ten minutes.
    pub is_out_of_reach: bool,
    /// If not, about how much longer it will take.
    pub seconds_left: Option<f64>,
    /// The seconds since the best substitution last improved.
    pub stood_for: f64,
    /// All that in plain words, with the best deviation.
    pub message: String,
    /// For a proof that is out of reach, what would make one possible.
    pub remedies: Vec<String>,
}

/// A test case under a substitution.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct CaseReport {
    /// Its goal.
    pub goal: String,
    /// Its symbolic answer.
    pub symbolic: String,
    /// The degree that it should have.
    pub expected: String,
    /// The degree that it has.
    pub got: String,
    /// The distance between the two; nothing while the degree is symbolic.
    pub deviation: Option<f64>,
}

/// A row of the ranking.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct Ranked {
    /// The value of each symbol.
    #[cfg_attr(feature = "typescript", tsify(type = "Record<string, string>"))]
    pub substitution: TextMap,
    /// The sum of distances.
    pub deviation: f64,
    /// The degree of each case.
    pub degrees: Vec<String>,
}

/// The best substitution on cases that tuning never saw.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct Validation {
    /// The sum of distances; nothing if a case depends on an undetermined symbol.
    pub deviation: Option<f64>,
    /// Each case.
    pub cases: Vec<CaseReport>,
}

/// The deviation at one value of a symbol.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct SensitivityPoint {
    /// The value, as text that `set` takes.
    pub value: String,
    /// The deviation; nothing if the value breaks a precondition.
    pub deviation: Option<f64>,
}

/// What one symbol does, with the others held at their best values.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct Sensitivity {
    /// The symbol.
    pub symbol: String,
    /// Each of its values, or a sample of a fine grid or an interval.
    pub points: Vec<SensitivityPoint>,
    /// Its other values that are as good as the chosen one.
    pub ties: Vec<String>,
}

/// The result of tuning, or its state so far.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct TuneReport {
    /// How far it has come.
    pub status: Status,
    /// The least deviation found.
    pub deviation: Option<f64>,
    /// No substitution has a deviation below this.
    pub lower_bound: Option<f64>,
    /// How many substitutions there are, if a double can hold that.
    pub candidates: Option<f64>,
    /// The best substitution.
    #[cfg_attr(feature = "typescript", tsify(type = "Record<string, string>"))]
    pub substitution: TextMap,
    /// Symbols that no case depends on.
    pub undetermined: Vec<String>,
    /// Each case under the best substitution.
    pub cases: Vec<CaseReport>,
    /// The best substitutions, best first.
    pub ranking: Vec<Ranked>,
    /// What each symbol does.
    pub sensitivity: Vec<Sensitivity>,
    /// The result on held-out cases, if any were given.
    pub validation: Option<Validation>,
    /// The program with its symbols filled in, comments and layout kept.
    pub program: Option<String>,
    /// The same for the similarity relation, if it holds symbols.
    pub similarity: Option<String>,
    /// The same for the test cases, if they hold symbols.
    pub tests: Option<String>,
    /// Errors and warnings.
    pub diagnostics: Vec<Diagnostic>,
}

/// The test cases under one substitution.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct ScoreReport {
    /// Why running the cases ended; nothing while there is more.
    pub stop: Option<Stop>,
    /// The sum of distances; nothing while a case is symbolic or has not run.
    pub deviation: Option<f64>,
    /// Each case.
    pub cases: Vec<CaseReport>,
    /// The goals of the preconditions that are at ⊥.
    pub unmet: Vec<String>,
    /// Symbols that steered control. To set one of these, score the cases again instead.
    pub steering: Vec<String>,
    /// Errors and warnings.
    pub diagnostics: Vec<Diagnostic>,
}
