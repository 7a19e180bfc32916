//! The slope bound, for fine grids and intervals.
//!
//! For multipliers in [-1, 1] the deviation is at least Σλᵢrᵢ. By the mean value theorem, that is at least its value at
//! one point of the box, less each symbol's slope times its distance from there. Cases that pull a symbol in opposite
//! directions cancel in the slope, which they never do in interval bounds.

use alloc::vec;
use alloc::vec::Vec;

use super::branch::Search;
use super::plan::Group;
use crate::tune::columns::{Range, Slope};

/// More than the rounding error of one instruction on degrees up to 1.
const ROUNDING_ERROR: f64 = 4e-16;

impl Search<'_, '_> {
    /// A bound for the current box of a group without parts, and how much each own symbol can change its cases there.
    /// The point that the bound starts from is offered as a solution.
    pub async fn slope_bound(&mut self, group: &mut Group) -> Option<(f64, Vec<f64>)> {
        let (variables, symbols) = (&self.evaluator.model.variables, [group.own(), &group.context].concat());
        let ranges: Vec<_> = symbols.iter().map(|&symbol| (symbol, self.evaluator.ranges[symbol])).collect();
        ranges.iter().all(|&(symbol, range)| range.is_point() || !variables[symbol].is_connective()).then_some(())?;
        let position = |symbol| {
            symbols[..group.own].binary_search(&symbol).ok().or_else(|| symbols.iter().position(|&s| s == symbol))
        };
        let (mut slopes, mut multipliers, mut bound) = (vec![Slope::default(); symbols.len()], Vec::new(), 0.0);
        for tape in &mut group.here.tapes {
            let cost = self.evaluator.tape_cost(core::slice::from_mut(tape), f64::INFINITY).await;
            let found = tape.slopes(&self.evaluator.model.algebra.borrow(), &self.evaluator.ranges, |symbol, slope| {
                let Some(sum) = position(symbol).map(|at| &mut slopes[at]) else { return };
                *sum = Slope { low: sum.low + slope.low, high: sum.high + slope.high, stake: sum.stake + slope.stake };
            });
            bound += if found.is_some() {
                -ROUNDING_ERROR * (tape.rows * tape.shape.instructions.len()) as f64
            } else {
                cost
            };
            multipliers.push(found);
            self.evaluator.pay(tape.bytes() / 2).await;
        }
        multipliers.iter().any(Option::is_some).then_some(())?;
        let mut stakes = Vec::new();
        for (&(symbol, range), slope) in ranges.iter().zip(slopes) {
            let point = match () {
                () if slope.low >= 0.0 && slope.high > 0.0 => range.low,
                () if slope.high <= 0.0 && slope.low < 0.0 => range.high,
                () => variables[symbol].middle(range),
            };
            self.evaluator.ranges[symbol] = Range::point(point);
            let interval = |range| variables[symbol].interval(range, &mut self.evaluator.model.algebra.borrow_mut());
            let ((low, high), (point, _)) =
                if range.is_point() { Default::default() } else { (interval(range), interval(Range::point(point))) };
            bound -= (slope.high * (point - low)).max(slope.low * (point - high)).max(0.0);
            stakes.push(slope.stake * (high - low));
        }
        let cost = self.bound(group, f64::INFINITY).await;
        self.offer(group, cost, &self.evaluator.values(&group.symbols));
        self.evaluator.enter(&ranges);
        for (tape, multipliers) in group.here.tapes.iter().zip(&multipliers) {
            let differences =
                tape.column(tape.shape.result).iter().zip(&tape.targets).map(|(got, target)| got - target);
            bound += differences
                .zip(multipliers.iter().flatten())
                .map(|(difference, multiplier)| difference * multiplier)
                .sum::<f64>();
        }
        // A precondition that fails at the point leaves the later tapes as they were.
        cost.is_finite().then_some((bound, if multipliers.contains(&None) { Vec::new() } else { stakes }))
    }
}
