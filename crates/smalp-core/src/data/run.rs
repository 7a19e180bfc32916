use alloc::string::String;
use alloc::vec::Vec;

use serde::{Deserialize, Serialize};

use super::{Diagnostic, TextMap};

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "snake_case")]
pub enum Stop {
    /// There is nothing more to find.
    Exhausted,
    /// It found as many answers as were asked for.
    AnswerLimit,
    /// It used up its steps.
    StepLimit,
    /// It used up its memory.
    MemoryLimit,
    /// The input has an error, or one was raised while running.
    Error,
}

/// A degree and the bindings of the goal's variables.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct Answer {
    /// The degree, if it is a number.
    pub degree: Option<f64>,
    /// The degree as text; a symbolic one in prefix form.
    pub expression: String,
    /// The goal's variables that were bound.
    #[cfg_attr(feature = "typescript", tsify(type = "Record<string, string>"))]
    pub bindings: TextMap,
    /// Whether the degree is a value at ⊥.
    pub bottom: bool,
}

/// A text that a program wrote.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Output {
    /// It may end in the middle of a line.
    pub text: String,
    /// How many answers of a query, or nodes of a trace, came before it.
    pub after: u64,
}

/// What one slice of a query found.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct RunReport {
    /// The answers that are new since the last slice.
    pub answers: Vec<Answer>,
    /// Why the run ended; nothing while there is more.
    pub stop: Option<Stop>,
    /// Every diagnostic so far.
    pub diagnostics: Vec<Diagnostic>,
}

/// A symbolic answer under a substitution.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct Degree {
    /// The degree, if it is a number.
    pub degree: Option<f64>,
    /// The degree as text, still symbolic if the substitution is partial.
    pub expression: String,
    /// Whether it is a value at ⊥.
    pub bottom: bool,
}

/// The answers found so far, under a substitution.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct Valuation {
    /// One for each answer, in order.
    pub degrees: Vec<Degree>,
    /// Symbols that steered control or stand in bindings. To set one of these, run the goal again instead.
    pub steering: Vec<String>,
    /// Problems with the substitution.
    pub diagnostics: Vec<Diagnostic>,
}

/// How much of the tree of derivations to trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TraceExtent {
    /// The derivation of the first answer.
    First,
    /// Every derivation, depth first.
    Tree,
    /// The goal, and then the children of each node that is asked for.
    Lazy,
}

/// The step that led to a node of a derivation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "snake_case")]
pub enum StepKind {
    /// None: this is the goal.
    Goal,
    /// An admissible step with a rule.
    Rule,
    /// An atom that nothing matches became ⊥.
    Failure,
    /// A built-in ran.
    Builtin,
    /// A connective was applied.
    Interpretive,
}

/// A state of a derivation.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct TraceNode {
    /// Its position among all the nodes reported so far, from 0.
    pub id: u32,
    /// The state before it.
    pub parent: Option<u32>,
    /// The step that led here.
    pub step: StepKind,
    /// The program rule that the step used, from 1.
    pub rule: Option<u32>,
    /// The current formula, in prefix form.
    pub formula: String,
    /// The goal's variables that are bound so far.
    #[cfg_attr(feature = "typescript", tsify(type = "Record<string, string>"))]
    pub bindings: TextMap,
    /// The part of `formula` that the next step rewrites, in UTF-16 units; nothing if this is an answer.
    pub selected: Option<(u32, u32)>,
}

/// What one slice of a trace found.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct TraceReport {
    /// The nodes that are new since the last slice, parents first.
    pub nodes: Vec<TraceNode>,
    /// Why the trace ended; nothing while there is more.
    pub stop: Option<Stop>,
    /// Every diagnostic so far.
    pub diagnostics: Vec<Diagnostic>,
}
