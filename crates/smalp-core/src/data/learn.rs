use alloc::string::String;
use alloc::vec::Vec;

use serde::{Deserialize, Serialize};

use super::{ColumnKind, Diagnostic, ModelTarget, TargetKind};

/// What to learn from a table. Column names match whatever their case or spacing.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct LearnOptions {
    /// `COLUMN` to predict its classes or its number, or `COLUMN=VALUE` to tell that value from the rest.
    pub target: String,
    /// What a target column of numbers holds. If absent: classes, if they are at most ten whole numbers that recur.
    #[serde(default)]
    pub kind: Option<TargetKind>,
    /// The column that names the rows. If absent: a first column of distinct texts, else the row number.
    #[serde(default)]
    pub key: Option<String>,
    /// Columns to leave out.
    #[serde(default)]
    pub ignore: Vec<String>,
    /// The most conditions for each class, or for a number: 12 if absent.
    #[serde(default)]
    pub conditions: Option<u32>,
    /// The share of the rows that the model is scored on and never sees; with 0 there is no score. If absent, the
    /// model is learned from all rows, and the score is that of trial models.
    #[serde(default)]
    pub holdout: Option<f64>,
}

impl LearnOptions {
    /// The default options for this target.
    pub fn new(target: impl Into<String>) -> Self {
        Self { target: target.into(), ..Self::default() }
    }
}

/// What learning is doing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum LearnStage {
    /// Reading the table.
    #[default]
    Reading,
    /// Choosing the conditions.
    Growing,
    /// Tuning their numbers and connectives.
    Tuning,
    /// Scoring on held-out rows.
    Scoring,
    /// The report is ready.
    Done,
}

/// The state of learning after a slice.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct LearnProgress {
    /// What it is doing.
    pub stage: LearnStage,
    /// About the share of the work that is done, from 0 to 1. It never falls.
    pub progress: f64,
}

/// A condition of a learned rule: a column's cell is in a set.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct LearnedCondition {
    /// The column's heading.
    pub column: String,
    /// The set's name.
    pub set: String,
}

/// A rule, which adds its weight to a degree as far as its conditions hold.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify), tsify(missing_as_null))]
#[non_exhaustive]
pub struct LearnedRule {
    /// The class that it speaks for; for a number, `high`.
    pub class: String,
    /// The most that it adds.
    pub weight: f64,
    /// A rule with none always holds.
    pub conditions: Vec<LearnedCondition>,
    /// What joins two conditions or more, such as `&prod`.
    pub connective: Option<String>,
    /// The conditions in words.
    pub text: String,
}

/// A named set of a column's values.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct LearnedSet {
    /// Its name in the program.
    pub name: String,
    /// For numbers, each corner with its degree. The set is straight between them, and level beyond.
    pub points: Vec<(f64, f64)>,
    /// For texts, its members. An empty cell is the empty text.
    pub categories: Vec<String>,
}

/// The rows that have one category, or a number in one range.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify), tsify(missing_as_null))]
#[non_exhaustive]
pub struct DataBin {
    /// Where the range starts.
    pub from: Option<f64>,
    /// Where it ends.
    pub to: Option<f64>,
    /// The category.
    pub category: Option<String>,
    /// How many rows of each class there are; for a numeric target, one count of all.
    pub counts: Vec<u32>,
}

/// A column that the rules read, with the rows that they were learned from.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct LearnedInput {
    /// Its heading.
    pub column: String,
    /// What it holds.
    pub kind: ColumnKind,
    /// Its sets.
    pub sets: Vec<LearnedSet>,
    /// A histogram of its cells.
    pub bins: Vec<DataBin>,
}

/// How predictions are scored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ScoreMeasure {
    /// The share of the rows whose class is right.
    Accuracy,
    /// The mean absolute error, in the target's units.
    MeanError,
}

/// A held-out row of a numeric target.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct ScoredPair {
    /// The number in the table.
    pub expected: f64,
    /// The model's number.
    pub predicted: f64,
}

/// How good the predictions were for rows that had no part in the rules that predicted them.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct HeldOutScore {
    /// What the value and the baseline are.
    pub measure: ScoreMeasure,
    /// The score of the rules.
    pub value: f64,
    /// The score of always giving the baseline's guess.
    pub baseline: f64,
    /// The commonest class, or the median, of the rows that the model was learned from.
    pub baseline_guess: String,
    /// How many rows were scored.
    pub rows: u32,
    /// How many trial models scored them. With 0, it was the model itself.
    pub trials: u32,
    /// For each expected class, how often each class was predicted.
    pub confusion: Vec<Vec<u32>>,
    /// For a numeric target, up to 1,000 of the rows.
    pub pairs: Vec<ScoredPair>,
}

/// A learned model. After an error there are only diagnostics.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify), tsify(missing_as_null))]
#[non_exhaustive]
pub struct LearnReport {
    /// The model, as a program.
    pub program: Option<String>,
    /// The same with symbols for its weights, corners and connectives, to tune again.
    pub symbolic: Option<String>,
    /// The rows that it was learned from, as test cases.
    pub tests: Option<String>,
    /// The held-out rows as test cases, if any were asked for.
    pub holdout: Option<String>,
    /// A goal to try, with a typical value for each column.
    pub goal: Option<String>,
    /// What it predicts.
    pub target: Option<ModelTarget>,
    /// Its rules, class by class.
    pub rules: Vec<LearnedRule>,
    /// The columns that they read.
    pub inputs: Vec<LearnedInput>,
    /// Nothing if no rows were held out, or learning was stopped before they were scored.
    pub score: Option<HeldOutScore>,
    /// How many rows it was learned from.
    pub rows: u32,
    /// Whether it was stopped early.
    pub stopped: bool,
    /// Errors and warnings.
    pub diagnostics: Vec<Diagnostic>,
}
