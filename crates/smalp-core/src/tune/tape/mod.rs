//! Evaluates many cases at once, for one substitution or for a whole box of them.
//!
//! A case is lowered to a *shape*, a list of instructions, and cases of one shape share a *tape*, which has a column for
//! each instruction and a row for each case. docs/architecture.md has a worked one.
//!
//! Every degree is a float here: a number as itself or, in a lattice that is not numeric, its position in a table. NaN
//! stands for an error. The search relies on two facts:
//!
//! - At a point, wherever the engine raises no error, a tape computes what the engine computes, bit for bit: both call
//!   the same functions on floats. `integers.rs` and `cycle.rs` find the cases for which that is not so.
//! - Over a box, each cell is an interval that holds every value that the engine computes there. It is empty only if
//!   the engine raises an error at every point.

mod affine;
mod algebra;
mod columns;
mod cost;
mod cycle;
mod envelope;
mod formulas;
mod gradients;
mod integers;
mod interval;
mod jumps;
mod lower;
mod partials;
mod planes;
mod region;
mod residual;
mod rounding;
mod sets;
mod shape;
mod slopes;
mod span;
mod sparse;
mod table;
#[cfg(test)]
mod tests;
mod variable;

pub use affine::Coefficient;
pub use algebra::{Algebra, Calculator};
pub use columns::{Precision, Row, Tape, Watch};
pub use cost::shared_aim;
pub use integers::has_large_integers;
pub use interval::Interval;
pub use jumps::Jump;
pub use lower::{Lowering, Obstacle};
pub use planes::{Planes, Sandwich};
pub use region::{Range, Region, Scope};
pub use residual::{Metric, Residual};
pub use shape::{Kind, Lowered};
pub use slopes::{Slope, Slopes};
pub use sparse::SparseRows;
pub use variable::Variable;
