//! Runs and tunes symbolic multi-adjoint fuzzy logic programs.

#![no_std]
#![warn(missing_docs)]

extern crate alloc;

// Each module uses only those above it.
pub mod data;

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
mod score;
mod table;
mod trace;
mod tune;

mod transform;

pub use check::check;
pub use job::SLICE;
pub use lattice::shipped_lattices;
pub use notation::format_trace;
pub use project::MAX_TEXT_BYTES;
pub use query::Query;
pub use score::Score;
pub use table::{import_table, preview_table};
pub use trace::Trace;
pub use transform::{export, fuzzify, unfold};
pub use tune::Tuning;
