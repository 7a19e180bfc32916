//! Evaluates many cases at once, for one substitution or for a whole box of them.
//!
//! Every degree is a float here: a number as itself or, in a lattice that is not numeric, its position in a table. Over
//! a box it is an interval that holds every value that it takes there. NaN stands for an error.

mod algebra;
mod formulas;
mod intervals;
mod lower;
mod slopes;
mod table;
mod tape;

pub use algebra::{Algebra, Span, round_half_up};
pub use lower::{Kind, Lowered, Lowering};
pub use slopes::Slope;
pub use tape::{Range, Tape, Variable};
