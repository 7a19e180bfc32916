//! Runs and tunes symbolic multi-adjoint fuzzy logic programs.
//!
//! In this program, the weight `#w` is left open. A goal's answers are then expressions, and test cases choose it:
//!
//! ```
//! use smalp_core::data::{Options, Project, Status, TuneOptions};
//! use smalp_core::{Query, Tuning};
//!
//! let project = Project::new("good(X) <prod nice(X) with #w.  nice(inn) with 0.5.");
//! for answer in Query::new(project.clone(), "good(X)", Options::default()).into_answers() {
//!     assert_eq!(answer?.to_string(), "<&prod(#w, 0.5), {X/inn}>");
//! }
//!
//! let report = Tuning::new(project.with_tests("0.4 -> good(inn)."), TuneOptions::default()).run_to_end();
//! assert_eq!(report.status, Status::Optimal);
//! assert_eq!(report.substitution["#w"], "0.8");
//! # Ok::<(), smalp_core::RunError>(())
//! ```
//!
//! | to | use |
//! | --- | --- |
//! | run a goal, or see its derivations | [`Query`], [`Trace`] |
//! | find the best substitution, or score one | [`Tuning`], [`Score`] |
//! | find a project's problems and symbols | [`check`] |
//! | make a project from a table or from Prolog | [`import_table`], [`fuzzify`] |
//! | learn rules from a table, and apply them | [`Learning`], [`predict`] |
//! | rewrite a project, or write it for another tool | [`unfold`], [`export`] |
//!
//! The crate needs `alloc` alone: it has no clock, threads or files. So each job also has a `step`, which
//! does a [`SLICE`] of the work and returns. Between steps, a caller can draw, look at the time or give up. Bad input
//! comes back as [diagnostics](data::Diagnostic).

#![no_std]
#![warn(missing_docs)]

extern crate alloc;

// Each module uses only those above it.
pub mod data;

mod components;
mod hash;
mod job;
mod order;
mod partition;
mod problem;
mod remark;
mod unicode;

mod term;

mod syntax;

mod degree;

mod program;

mod engine;

mod lattice;

mod project;

mod check;
mod notation;
mod query;
mod transcript;

mod model;
mod plot;
mod score;
mod table;
mod trace;
mod tune;

mod blocking;
mod predict;
mod transform;

mod learn;

pub use blocking::{Answers, RunError};
pub use check::check;
pub use job::SLICE;
pub use lattice::shipped_lattices;
pub use learn::Learning;
pub use model::Model;
pub use notation::{format_model, format_trace};
pub use plot::Plot;
pub use predict::{describe_model, predict, predict_row};
pub use project::MAX_TEXT_BYTES;
pub use query::Query;
pub use score::Score;
pub use table::{import_table, preview_table};
pub use trace::Trace;
pub use transform::{export, export_with_settings, fuzzify, outline_sets, unfold, unfold_with_guards};
pub use tune::Tuning;
