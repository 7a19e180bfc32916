//! Reads a case's cost as a function of one number: the difference between its degree and the expected one.

use super::algebra::{Algebra, Kernel};
use super::columns::Tape;
use super::shape::{Kind, Shape};
use crate::tune::ids::InstructionId;

/// What a difference r costs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Metric {
    /// |r|.
    Absolute,
    /// r², up to three roundings.
    Squared,
    /// r if that is positive, and else 0. Any cost is this much of its difference from 0.
    Positive,
}

impl Metric {
    #[inline]
    pub fn cost(self, difference: f64) -> f64 {
        match self {
            Self::Absolute => difference.abs(),
            Self::Squared => difference * difference,
            Self::Positive => difference.max(0.0),
        }
    }
}

/// Where the two numbers of the difference are.
#[derive(Clone, Copy)]
pub struct Residual {
    pub metric: Metric,
    pub got: InstructionId,
    /// A constant. Without one, it is the tape's targets.
    expected: Option<InstructionId>,
}

impl Shape {
    pub fn residual(&self, algebra: &Algebra) -> Residual {
        if self.has_target {
            return Residual { metric: Metric::Absolute, got: self.result, expected: None };
        }
        let top = if self.has_guards() { self.instructions[self.result].args[0] } else { self.result };
        if let (&Kind::Apply(op), &[expected, got]) = (&self.instructions[top].kind, &self.instructions[top].args[..])
            && matches!(self.instructions[expected].kind, Kind::Constant(_))
            && matches!(&algebra.kernels[op], Kernel::Formula { formula, .. } if formula.is_squared_difference())
        {
            return Residual { metric: Metric::Squared, got, expected: Some(expected) };
        }
        Residual { metric: Metric::Positive, got: self.result, expected: None }
    }
}

impl Tape {
    /// What each row's number is compared with.
    pub fn expected(&self, residual: Residual) -> &[f64] {
        residual.expected.map_or(self.targets(), |constant| self.column(constant))
    }
}
