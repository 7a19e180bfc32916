//! Multiplies a sum out: the weight of each term in each row, and the targets less all that is constant.
//!
//! The engine works a sum out from the inside, and this from the outside, so their floats differ. Each coefficient
//! therefore carries its size (see [`Coefficient`]), and the sizes give a bound on both errors.

use alloc::vec;
use alloc::vec::Vec;
use core::slice;

use typed_index_collections::TiVec;

use super::expansion::Expansion;
use super::tables::Limits;
use crate::degree::Native;
use crate::tune::ids::InstructionId;
use crate::tune::tape::{Algebra, Coefficient, Tape};

/// The roundings outside a sum's own operations: of a clamp, of the rounding to decimals, and of the distance.
const OUTER_ROUNDINGS: usize = 8;

/// What the cases are compared with, tape after tape.
#[derive(Default)]
pub struct Targets {
    pub values: Vec<f64>,
    pub limits: Limits,
    /// The cost that no choice can avoid, because a target is outside its limits.
    pub outside: f64,
    /// How far the sum of the differences can be from the engine's, before anything is put into single precision.
    pub error: f64,
}

/// A result that is a sum plus `shift`, kept from `floor` to `ceiling`.
struct Clamp {
    shift: Coefficient,
    floor: f64,
    ceiling: f64,
}

impl Clamp {
    /// `other` is the connective's argument that is not open, or 0 if both are.
    fn new(connective: Option<Native>, other: f64) -> Self {
        let none = Self { shift: Coefficient::ZERO, floor: f64::NEG_INFINITY, ceiling: f64::INFINITY };
        match connective {
            Some(Native::AndLuka) => Self { shift: Coefficient::exact(other) + -Coefficient::ONE, floor: 0.0, ..none },
            Some(Native::OrLuka) => Self { shift: Coefficient::exact(other), ceiling: 1.0, ..none },
            Some(Native::AndGodel) => Self { ceiling: other, ..none },
            Some(Native::OrGodel) => Self { floor: other, ..none },
            _ => none,
        }
    }
}

/// The greatest absolute value of each term in each row. The tape must be up to date for the box.
pub fn term_sizes(tape: &Tape, sum: &Expansion) -> Vec<Vec<f64>> {
    let sizes = |at| (0..tape.rows).map(|row| tape.cell(at, row).size()).collect();
    sum.terms.iter().map(|term| sizes(term.instruction)).collect()
}

/// The weight of each term in each row. Adds the tape's targets. It must be up to date for a point of the box.
pub fn weigh(
    tape: &Tape,
    sum: &Expansion,
    term_sizes: &[Vec<f64>],
    algebra: &Algebra,
    targets: &mut Targets,
) -> Vec<Vec<Coefficient>> {
    let mut of_terms = vec![Vec::with_capacity(tape.rows); sum.terms.len()];
    let mut row = Weighing {
        tape,
        sum,
        algebra,
        weights: vec![Coefficient::ZERO; tape.shape.instructions.len()].into(),
        args: Vec::new(),
        factors: Vec::new(),
    };
    let mut size = 0.0;
    for at in 0..tape.rows {
        let mut target = row.target(at, targets);
        for ((term, sizes), weights) in sum.terms.iter().zip(term_sizes).zip(&mut of_terms) {
            let weight = row.weights[term.instruction];
            weights.push(weight);
            if term.symbols(at).next().is_none() {
                target = target + -(weight * Coefficient::exact(tape.column(term.instruction)[at]));
            } else {
                size += weight.size * sizes[at];
            }
        }
        size += target.size;
        targets.values.push(target.value);
    }
    let inner_roundings: usize = sum.sums.iter().map(|&(_, op)| algebra.roundings(op)).sum();
    // Each term is added to a column and to a target. The factor 2 is for the engine's roundings and these.
    let roundings = 2 * (inner_roundings + 2 * sum.terms.len() + OUTER_ROUNDINGS);
    targets.error += roundings as f64 * f64::EPSILON * size + sum.rounding * tape.rows as f64;
    of_terms
}

/// Room for the work on one row.
struct Weighing<'a> {
    tape: &'a Tape,
    sum: &'a Expansion,
    algebra: &'a Algebra,
    /// The weight of each instruction in the result.
    weights: TiVec<InstructionId, Coefficient>,
    args: Vec<Option<f64>>,
    factors: Vec<Coefficient>,
}

impl Weighing<'_> {
    /// Hands the weight of a row's result down to its terms, and gives its target less the constants on the way.
    fn target(&mut self, row: usize, targets: &mut Targets) -> Coefficient {
        let Self { tape, sum, algebra, weights, args, factors } = self;
        let instructions = &tape.shape.instructions;
        let closed = |at: InstructionId| (!sum.is_open[at]).then(|| tape.column(at)[row]);
        let tops = if sum.clamp.is_some() { &instructions[sum.root].args } else { slice::from_ref(&sum.root) };
        let closed_top = tops.iter().find_map(|&top| closed(top)).unwrap_or(0.0);
        let Clamp { shift, floor, ceiling } = Clamp::new(sum.clamp, closed_top);

        // A target outside the limits costs the way to the nearer one, plus what a target at that limit would.
        let expected = tape.expected(sum.residual)[row];
        let nearest = expected.max(floor).min(ceiling);
        targets.outside += (expected - nearest).abs();
        targets.limits.floors.push((floor - nearest) as f32);
        targets.limits.ceilings.push((ceiling - nearest) as f32);
        let constant = if sum.clamp.is_some() { shift } else { Coefficient::exact(closed_top) };
        let mut target = Coefficient { value: nearest, size: nearest.abs() + expected.abs() } + -constant;

        weights.raw.fill(Coefficient::ZERO);
        for &top in tops {
            weights[top] = weights[top] + Coefficient::ONE;
        }
        for &(at, op) in &sum.sums {
            args.clear();
            args.extend(instructions[at].args.iter().map(|&arg| closed(arg)));
            factors.resize(args.len(), Coefficient::ZERO);
            target = target + -(weights[at] * algebra.coefficients(op, args, factors));
            for (&arg, &factor) in instructions[at].args.iter().zip(&*factors) {
                weights[arg] = weights[arg] + weights[at] * factor;
            }
        }
        target
    }
}
