use alloc::string::String;
use core::ops::Range;

use serde::{Deserialize, Serialize};

/// Whether a diagnostic stops the work.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "snake_case")]
pub enum Severity {
    /// The work cannot go on.
    Error,
    /// The work goes on, but the result may surprise.
    Warning,
}

/// The text that a diagnostic is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "snake_case")]
pub enum Source {
    /// The program.
    Program,
    /// The lattice file.
    Lattice,
    /// The similarity relation.
    Similarity,
    /// The test cases.
    Tests,
    /// The cases held out for validation.
    Validation,
    /// The goal.
    Goal,
    /// An imported table.
    Table,
    /// An option, which has no text.
    Options,
}

/// A problem, with its place and its likely fix where there are any.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct Diagnostic {
    /// Error or warning.
    pub severity: Severity,
    /// The text that holds the problem.
    pub source: Source,
    /// The line, from 1.
    pub line: Option<u32>,
    /// The column, in characters from 1.
    pub column: Option<u32>,
    /// What is wrong.
    pub message: String,
    /// The likely fix.
    pub help: Option<String>,
    /// Where the problem starts, in UTF-16 units from 0, as editors count.
    pub from: Option<u32>,
    /// Where it ends, in UTF-16 units.
    pub to: Option<u32>,
    /// The same place in bytes.
    #[serde(skip)]
    pub bytes: Option<Range<usize>>,
}
