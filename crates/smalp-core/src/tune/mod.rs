//! Tuning (Definition 5): the substitution with the least sum of distances, and a proof that it is.
//!
//! docs/architecture.md has a map of this folder. Each module uses only those above it.

pub(crate) mod halt;
pub(crate) mod ids;
pub(crate) mod refusals;

pub(crate) mod symbolic;

mod tape;

mod objective;

mod model;
mod search;

mod referee;

mod proof;
mod sensitivity;

mod instantiate;
mod report;
mod verdict;

mod outlook;

mod tuning;

pub use tuning::Tuning;
