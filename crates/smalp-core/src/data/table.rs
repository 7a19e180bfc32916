use alloc::string::String;
use alloc::vec::Vec;

use serde::{Deserialize, Serialize};

use super::Diagnostic;

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "snake_case")]
pub enum ColumnKind {
    /// Numbers or symbols, which become fuzzy facts.
    Number,
    /// Texts, which become crisp facts.
    Text,
}

/// A column of a table.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct ColumnInfo {
    /// Its heading, as [`ImportOptions`] takes it.
    pub name: String,
    /// What it holds.
    pub kind: ColumnKind,
    /// How many of its cells are empty or NA.
    pub missing: u32,
    /// Its least number. Below 0, importing it needs `scale`.
    pub low: Option<f64>,
    /// Its greatest number. Above 1, importing it needs `scale`.
    pub high: Option<f64>,
    /// Its distinct values, in order of appearance; none if there are more than 50.
    pub values: Vec<String>,
}

/// The shape of a table, for choosing what to import.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct TablePreview {
    /// Its columns.
    pub columns: Vec<ColumnInfo>,
    /// The cells of its first 10 rows.
    pub rows: Vec<Vec<String>>,
    /// How many rows it has below the header.
    pub row_count: u32,
    /// The column that names the rows unless another is chosen; nothing if they are numbered.
    pub key: Option<String>,
    /// Errors and warnings.
    pub diagnostics: Vec<Diagnostic>,
}

/// How to import a table. Column names match whatever their case or spacing.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct ImportOptions {
    /// `COLUMN` for a column of degrees, or `COLUMN=VALUE` for 1 where it has that value and 0 elsewhere.
    pub target: String,
    /// The column that names the rows. If absent: a first column of distinct texts, else the row number.
    #[serde(default)]
    pub key: Option<String>,
    /// Columns to leave out.
    #[serde(default)]
    pub ignore: Vec<String>,
    /// Map each column that has numbers outside the unit interval onto it.
    #[serde(default)]
    pub scale: bool,
    /// Rules that define the target, in place of the starter rule.
    #[serde(default)]
    pub rules: Option<String>,
    /// The share of the rows, from 0 to 1, to keep out of the test cases for validation.
    #[serde(default)]
    pub holdout: Option<f64>,
}

/// An imported table. After an error there are only diagnostics.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct ImportReport {
    /// The rules and the facts.
    pub program: Option<String>,
    /// The test cases to tune on.
    pub tests: Option<String>,
    /// The held-out cases, if any were asked for.
    pub holdout: Option<String>,
    /// A goal to try: that of the first row.
    pub goal: Option<String>,
    /// Errors and warnings.
    pub diagnostics: Vec<Diagnostic>,
}
