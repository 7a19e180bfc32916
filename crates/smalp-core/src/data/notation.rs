use serde::{Deserialize, Serialize};

/// A way to write a trace down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "snake_case")]
pub enum TraceFormat {
    /// Plain text, a state on each line.
    Text,
    /// A Graphviz graph.
    Dot,
    /// LaTeX, in the paper's notation.
    Latex,
}
