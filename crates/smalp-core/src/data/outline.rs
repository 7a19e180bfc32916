use alloc::string::String;
use alloc::vec::Vec;

use serde::{Deserialize, Serialize};

use super::Diagnostic;

/// A project's problems, and an outline of it for editors. With errors, the outline holds what could be read.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct CheckReport {
    /// Errors and warnings.
    pub diagnostics: Vec<Diagnostic>,
    /// Its symbols, in order of first appearance.
    pub symbols: Vec<SymbolInfo>,
    /// The program's predicates, then the built-in ones.
    pub predicates: Vec<PredicateInfo>,
    /// The lattice's connectives.
    pub connectives: Vec<ConnectiveInfo>,
    /// The program's first 10,000 rules; rule 1 comes first.
    pub rules: Vec<RuleInfo>,
}

/// What a symbol stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "snake_case")]
pub enum SymbolKind {
    /// A degree: `#v`.
    Value,
    /// A conjunction, with its implication: `#&s`.
    Conjunction,
    /// A disjunction: `#|s`.
    Disjunction,
    /// An aggregator: `#@s`.
    Aggregator,
    /// A connective of any kind: `#?s`.
    Connective,
}

/// A symbol and its candidates.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct SymbolInfo {
    /// As it is reported and set: `#v`, `#&s`.
    pub name: String,
    /// What it stands for.
    pub kind: SymbolKind,
    /// What tuning may choose for it.
    pub domain: DomainInfo,
}

/// The candidates of a symbol.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(tag = "type", rename_all = "snake_case")]
pub enum DomainInfo {
    /// Those listed.
    List {
        /// Each as text that `set` takes: `0.3`, `high`, `&prod`.
        values: Vec<String>,
    },
    /// A grid, ends included.
    Range {
        /// The first point.
        low: f64,
        /// The last point.
        high: f64,
        /// The distance between points.
        step: f64,
    },
    /// Every real number in an interval.
    Between {
        /// The least.
        low: f64,
        /// The greatest.
        high: f64,
    },
}

/// A predicate that a goal can call.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct PredicateInfo {
    /// Its name, quoted if it needs to be.
    pub name: String,
    /// Its number of arguments.
    pub arity: u32,
    /// Whether it comes with the language.
    pub builtin: bool,
}

/// A connective of the lattice.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct ConnectiveInfo {
    /// With its sign: `&prod`.
    pub name: String,
    /// Its number of arguments.
    pub arity: u32,
    /// Its definition: a formula in `x`, `y`, … or else its clauses.
    pub formula: String,
}

/// Where a rule stands in the program.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct RuleInfo {
    /// Its predicate, as `name/arity`.
    pub predicate: String,
    /// Its first line, from 1.
    pub line: u32,
    /// Where it starts, in UTF-16 units.
    pub from: u32,
    /// Where it ends, in UTF-16 units.
    pub to: u32,
    /// Whether it has no body.
    pub fact: bool,
}
