//! The slope bound: the dual bound over intervals and fine grids. It is the Lagrangian dual of a linear relaxation.
//!
//! Let rᵢ be a case's difference from its target. Over a box, its tape gives a plane below rᵢ and one below −rᵢ. Take
//! either, Pᵢ, and a multiplier λᵢ ≥ 0. At every substitution x in the box, the case then costs at least
//!
//! | if its cost is | bound | because |
//! | --- | --- | --- |
//! | \|r\| | λP(x) + (1 − λ) floor, for λ ≤ 1 | it costs at least P(x), and at least its interval bound, the floor |
//! | r² | λP(x) − λ²/4 | (\|r\| − λ/2)² is not negative |
//! | anything else | as for \|r\| | r is then the cost itself, and only the plane below it is used |
//!
//! The sum of these is one plane, and its least value is at a corner of the box. Cases that pull a symbol in opposite
//! directions cancel in its slope, which they never do in interval bounds. So its loss shrinks with the square of the
//! box's size. [`multipliers`] looks for good λᵢ, and [`parts`] carries the bound across the parts of a group.

mod multipliers;
mod parts;
mod pricing;

use alloc::vec;
use alloc::vec::Vec;

use typed_index_collections::{TiSlice, TiVec};

pub use parts::{bound_across_parts, has_small_parts};

use super::context::Search;
use crate::tune::ids::Slot;
use crate::tune::tape::{Interval, Metric, Planes, Region, Scope, Tape};
use multipliers::{Multiplier, Program};

/// The operations on floats for one cell of a backward pass, and to start on a box.
const CELL_WORK: usize = 60;
const BOX_WORK: usize = 1500;
/// The roundings in one term of the bound.
const OWN_ROUNDINGS: usize = 8;
/// The anchor is a round number within this share of the box.
const ANCHOR_REACH: f64 = 1.0 / 32.0;
/// Besides its share of the room between the planes, a symbol has this much of its slopes at stake.
const STAKE_OF_SLOPES: f64 = 0.05;
/// This much of that room is shared by the widths of the symbols, since planes that say nothing have no slopes.
const STAKE_OF_WIDTHS: f64 = 0.1;

/// Some cases over a box, with a price for each unit of each symbol added to their cost.
pub struct Problem<'a> {
    pub search: &'a Search<'a>,
    pub scope: &'a Scope,
    pub region: &'a Region,
    /// Empty for none.
    pub prices: &'a TiSlice<Slot, f64>,
}

pub struct Relaxed {
    pub bound: f64,
    /// The cost at the anchor, without prices.
    pub at_anchor: f64,
    /// The numbers that the symbols have in the box, and those at which the planes promise the least cost.
    numbers: TiVec<Slot, Interval>,
    lowest: TiVec<Slot, f64>,
    /// For each symbol, about how much splitting it would add to the bound.
    pub stakes: Vec<f64>,
}

impl Problem<'_> {
    fn numbers(&self, region: &Region) -> TiVec<Slot, Interval> {
        self.scope.numbers(region, &mut self.search.evaluator.objective.algebra.borrow_mut())
    }

    /// The sum of the prices at a point.
    fn price(&self, point: &Region) -> f64 {
        self.numbers(point).iter().zip(self.prices).map(|(number, price)| price * number.low).sum()
    }

    /// A point of the box near a point that may be outside it. The planes are closest at their anchor, and it is near
    /// the best solution that they matter.
    pub fn anchor(&self, near: &Region) -> Region {
        let mut anchor = near.clone();
        let wanted = self.numbers(near);
        for (slot, numbers) in self.numbers(self.region).into_iter_enumerated() {
            if !self.region[slot].contains(near[slot].low) {
                let reach = ANCHOR_REACH * (numbers.high - numbers.low);
                anchor.fix(slot, self.region[slot].nearest(&self.scope[slot], wanted[slot].low, reach));
            }
        }
        anchor
    }

    /// The most promising point of the box, in round numbers within this share of its size.
    pub fn lowest(&self, relaxed: &Relaxed, share: f64) -> Region {
        let mut point = self.region.clone();
        for (slot, numbers) in relaxed.numbers.iter_enumerated() {
            let reach = share * (numbers.high - numbers.low);
            point.fix(slot, self.region[slot].nearest(&self.scope[slot], relaxed.lowest[slot], reach));
        }
        point
    }

    /// Bounds the cases of some tapes, and leaves those up to date for the box. A bound need not be above `enough`.
    pub async fn relax(&self, tapes: &mut [Tape], anchor: &Region, enough: f64) -> Relaxed {
        let evaluator = self.search.evaluator;
        let mut planes = Planes::new(self.scope.len());
        let mut memory = evaluator.meter.reserve();
        let mut at_anchor = 0.0;
        for tape in tapes {
            let adding = evaluator.calculate(|calculator| {
                at_anchor += tape.cost(calculator, anchor);
                let cells = tape.points().to_vec();
                tape.update(calculator, self.region, None);
                planes.add(tape, &cells, calculator.algebra);
                calculator.algebra.work += CELL_WORK * tape.cells();
            });
            adding.await;
            memory.resize(planes.slopes.bytes() + multipliers::CASE_BYTES * planes.cases.len());
        }
        let numbers = self.numbers(self.region);
        let mut program = Program::new(&planes, &numbers, self.prices, &self.numbers(anchor));
        while program.improve(enough) {
            evaluator.pay(program.round_work()).await;
        }
        evaluator.pay(BOX_WORK + 3 * program.round_work()).await;
        let bound = self.dual_bound(&planes, program.best(), &numbers);
        Relaxed { bound, at_anchor, lowest: program.lowest(), stakes: self.stakes(&planes, &numbers), numbers }
    }

    /// The bound at the head of this file. It holds for any multipliers in their ranges.
    fn dual_bound(&self, planes: &Planes, multipliers: &[Multiplier], numbers: &TiSlice<Slot, Interval>) -> f64 {
        let mut bound = 0.0;
        let mut size = 0.0;
        let mut slopes: TiVec<Slot, f64> = vec![0.0; numbers.len()].into();
        for (slot, &price) in self.prices.iter_enumerated() {
            slopes[slot] = price;
            size += price.abs() * numbers[slot].size();
        }
        for (row, (case, &Multiplier { side, weight })) in planes.cases.iter().zip(multipliers).enumerate() {
            if case.floor == f64::INFINITY {
                return case.floor;
            }
            if weight == 0.0 {
                bound += case.floor;
                size += case.floor;
                continue;
            }
            let rest = match case.metric {
                Metric::Squared => -weight * weight / 4.0,
                Metric::Absolute | Metric::Positive => (1.0 - weight) * case.floor,
            };
            bound += weight * case.constants[side] + rest;
            size += weight * case.constants[side].abs() + rest.abs();
            for entry in planes.slopes.row(row) {
                slopes[entry.slot] += weight * entry.slopes[side];
                size += weight * entry.slopes[side].abs() * numbers[entry.slot].size();
            }
        }
        for (slope, numbers) in slopes.iter().zip(numbers) {
            bound += slope * if *slope > 0.0 { numbers.low } else { numbers.high };
        }
        // A term is rounded once for each case and each symbol that is added after it.
        bound -= (planes.cases.len() + numbers.len() + OWN_ROUNDINGS) as f64 * f64::EPSILON * size;
        if bound.is_finite() { bound } else { f64::NEG_INFINITY }
    }

    /// The room between each case's planes is what the bound loses. It is put down to the case's symbols.
    fn stakes(&self, planes: &Planes, numbers: &TiSlice<Slot, Interval>) -> Vec<f64> {
        let shares: TiVec<Slot, _> =
            self.scope.slots().map(|slot| self.region[slot].share_of(&self.scope[slot])).collect();
        let mut stakes = vec![0.0; numbers.len()];
        for (row, case) in planes.cases.iter().enumerate() {
            let entries = planes.slopes.row(row);
            let swing =
                |slot: Slot, [up, down]: [f64; 2]| (up.abs() + down.abs()) * (numbers[slot].high - numbers[slot].low);
            let mut room = -(case.constants[0] + case.constants[1]);
            let (mut all_swings, mut all_shares) = (f64::MIN_POSITIVE, f64::MIN_POSITIVE);
            for entry in entries {
                room -= (entry.slopes[0] + entry.slopes[1]) * numbers[entry.slot].centre();
                all_swings += swing(entry.slot, entry.slopes);
                all_shares += shares[entry.slot];
            }
            // No case is worth more than its interval, and that keeps the stakes finite.
            let room = room.min(case.width).max(0.0);
            for entry in entries {
                let swing = swing(entry.slot, entry.slopes);
                let share = swing / all_swings + STAKE_OF_WIDTHS * shares[entry.slot] / all_shares;
                stakes[entry.slot.0] += room * share + STAKE_OF_SLOPES / 2.0 * swing;
            }
        }
        stakes
    }
}
