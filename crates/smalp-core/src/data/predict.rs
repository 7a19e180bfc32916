use alloc::string::String;
use alloc::vec::Vec;

use serde::{Deserialize, Serialize};

use super::{ColumnKind, Diagnostic};

/// Names with their degrees, in the order of the model.
pub type DegreeMap = indexmap::IndexMap<String, f64, foldhash::fast::FixedState>;

/// What a model predicts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum TargetKind {
    /// One of a few values.
    Classes,
    /// A quantity.
    Number,
}

/// The column that a model predicts.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct ModelTarget {
    /// Its heading.
    pub column: String,
    /// Classes or a number.
    pub kind: TargetKind,
    /// The classes as the table spelt them; none for a number.
    pub classes: Vec<String>,
}

/// A column that a model reads.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify), tsify(missing_as_null))]
#[non_exhaustive]
pub struct ModelInput {
    /// Its heading.
    pub column: String,
    /// What it holds.
    pub kind: ColumnKind,
    /// The least number that the model was learned from.
    pub low: Option<f64>,
    /// The greatest.
    pub high: Option<f64>,
    /// The texts that the model knows.
    pub categories: Vec<String>,
    /// The median or the commonest text, as a cell.
    pub typical: String,
    /// Whether the rules have a place for an empty cell. If not, one is read as the typical value.
    pub takes_empty: bool,
}

/// What a program predicts, and from what.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify), tsify(missing_as_null))]
#[non_exhaustive]
pub struct ModelDescription {
    /// Nothing unless the program is a model.
    pub target: Option<ModelTarget>,
    /// In the order of a goal's arguments.
    pub inputs: Vec<ModelInput>,
    /// What is wrong with the program. That it is no model is not among these.
    pub diagnostics: Vec<Diagnostic>,
}

/// A model's answer. In JSON it is a string or a number.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(untagged)]
#[non_exhaustive]
pub enum Prediction {
    /// The class with the greatest degree, or the first of several.
    Class(String),
    /// A number in the target's units.
    Number(f64),
}

/// What a model makes of one row.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct PredictedRow {
    /// The row's name, or its number from 1.
    pub key: String,
    /// The class or the number.
    pub prediction: Prediction,
    /// The degree of each class. For a number, the degree to which it is `high`.
    #[cfg_attr(feature = "typescript", tsify(type = "Record<string, number>"))]
    pub degrees: DegreeMap,
    /// The goal whose answers these are.
    pub goal: String,
}

/// A table's predictions. After an error there are only diagnostics.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify), tsify(missing_as_null))]
#[non_exhaustive]
pub struct PredictReport {
    /// One for each row of the table, in order.
    pub rows: Vec<PredictedRow>,
    /// The table with the predictions and their degrees added. No cell of it is a formula.
    pub csv: Option<String>,
    /// Errors and warnings.
    pub diagnostics: Vec<Diagnostic>,
}
