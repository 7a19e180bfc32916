//! Bounds on how fast a tape's result changes with each symbolic value, from one pass backwards over its intervals.

use alloc::vec;
use alloc::vec::Vec;

use super::intervals::Interval;
use super::{Algebra, Kind, Range, Tape};
use crate::degree::Native;

/// How a sum of weighted results depends on one symbol, over a box.
#[derive(Clone, Copy, Default)]
pub struct Slope {
    pub low: f64,
    pub high: f64,
    /// The sum of the sizes of its slopes in each case.
    pub stake: f64,
}

/// The slopes of a native connective in its first argument. Where it has a corner, all between those of its two sides.
fn slope(native: Native, x: Interval, y: Interval) -> Interval {
    let follows = |always: bool, never: bool| (f64::from(u8::from(always)), f64::from(u8::from(always || !never)));
    match native {
        Native::AndProd => y,
        Native::OrProd => (1.0 - y.1, 1.0 - y.0),
        Native::Average => (0.5, 0.5),
        Native::Very => (2.0 * x.0, 2.0 * x.1),
        Native::AndLuka => follows(x.0 + y.0 >= 1.0, x.1 + y.1 <= 1.0),
        Native::OrLuka => follows(x.1 + y.1 <= 1.0, x.0 + y.0 >= 1.0),
        Native::AndGodel => follows(x.1 <= y.0 && x.0 < y.1, x.0 >= y.1),
        Native::OrGodel => follows(x.0 >= y.1 && x.1 > y.0, x.1 <= y.0),
    }
}

impl Tape {
    /// Takes a multiplier in [-1, 1] for each case: the sign of its difference from its target, where the box leaves no
    /// doubt about that. Reports the slopes of the weighted sum, and gives the multipliers. Nothing unless every connective
    /// is known and native. The tape must be up to date.
    pub fn slopes(
        &self,
        algebra: &Algebra,
        ranges: &[Range],
        mut report: impl FnMut(usize, Slope),
    ) -> Option<Vec<f64>> {
        let (shape, rows) = (Some(&self.shape).filter(|shape| shape.has_target)?, self.rows);
        let at = |instruction: usize, row: usize| (self.span(instruction).low[row], self.span(instruction).high[row]);
        // Native connectives are monotone, so no slope is negative.
        let mut slopes = vec![(0.0, 0.0); shape.instructions.len() * rows];
        slopes[shape.result * rows..][..rows].fill((1.0, 1.0));
        for (number, instruction) in shape.instructions.iter().enumerate().rev() {
            let native = match &instruction.kind {
                Kind::Constant | Kind::Value => continue,
                Kind::Apply(op) => algebra.native(*op)?,
                Kind::Choose(symbol, ops) if ranges[*symbol].is_point() => {
                    algebra.native(ops[ranges[*symbol].low as usize])?
                }
                _ => return None,
            };
            let args = Some(&instruction.args).filter(|args| args.len() <= 2)?;
            for (position, &arg) in
                args.iter().enumerate().filter(|&(_, &arg)| shape.instructions[arg].kind != Kind::Constant)
            {
                let (x, y) = (self.span(arg), self.span(args[args.len() - 1 - position]));
                for row in 0..rows {
                    let (outer, inner) = (
                        slopes[number * rows + row],
                        slope(native, (x.low[row], x.high[row]), (y.low[row], y.high[row])),
                    );
                    let total = &mut slopes[arg * rows + row];
                    *total = (total.0 + outer.0 * inner.0, total.1 + outer.1 * inner.1);
                }
            }
        }
        let multiplier = |(row, target): (usize, &f64)| {
            let (low, high) = at(shape.result, row);
            ((low + high - 2.0 * target) / (high - low + f64::MIN_POSITIVE)).clamp(-1.0, 1.0)
        };
        let multipliers: Vec<_> = self.targets.iter().enumerate().map(multiplier).collect();
        for watch in &self.watches {
            let mut sum = Slope::default();
            for &(instruction, row) in watch.uses.iter().filter(|used| shape.instructions[used.0].kind == Kind::Value) {
                for row in row.map_or(0..rows, |row| row..row + 1) {
                    let (least, most) = slopes[instruction * rows + row];
                    let ends = (least * multipliers[row], most * multipliers[row]);
                    sum = Slope {
                        low: sum.low + ends.0.min(ends.1),
                        high: sum.high + ends.0.max(ends.1),
                        stake: sum.stake + most,
                    };
                }
            }
            report(watch.symbol, sum);
        }
        Some(multipliers)
    }
}
