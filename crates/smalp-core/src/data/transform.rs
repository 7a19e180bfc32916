use alloc::string::String;
use alloc::vec::Vec;

use serde::{Deserialize, Serialize};

use super::Diagnostic;

/// What to export a project as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "snake_case")]
pub enum ExportFormat {
    /// The program as Prolog, with the degree as a last argument.
    Prolog,
    /// The tuning problem as SMT-LIB.
    Smtlib,
}

/// The text that a transformation or an export gives.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct TextReport {
    /// Nothing after an error, or if a limit stopped the work.
    pub text: Option<String>,
    /// Errors and warnings. Their places are in the texts that went in.
    pub diagnostics: Vec<Diagnostic>,
}
