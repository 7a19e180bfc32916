//! Good multipliers for the slope bound. Any in their ranges would be sound, so nothing here has to be exact.
//!
//! The best ones solve the dual of a small convex program: the least sum of the cases' costs, as their planes give them,
//! over the box. A few rounds of the method of multipliers (Hestenes, Powell), one case at a time, come close. That
//! matters along a valley of optima, where the bound is of second order only if the cases' slopes cancel.

use alloc::vec;
use alloc::vec::Vec;

use typed_index_collections::{TiSlice, TiVec};

use crate::tune::ids::Slot;
use crate::tune::tape::{Interval, Metric, Planes, Sandwich};

/// A program gets about so many steps, in a number of rounds between these.
const STEPS: usize = 256;
const MIN_ROUNDS: usize = 8;
const MAX_ROUNDS: usize = 32;
/// A pull of this many times one case's own moves a symbol across half of the box.
const STIFFNESS: f64 = 1.5;
/// The search ends once the bound is short of the program's optimum by this share of one case's change over the box.
const CLOSE_ENOUGH: f64 = 1e-4;
/// The operations on floats for one case in one round, and for each of its slopes.
const CASE_WORK: usize = 60;
const SLOPE_WORK: usize = 24;
pub const CASE_BYTES: usize = size_of::<Sandwich>() + size_of::<Line>() + 2 * size_of::<Multiplier>();

/// Which of a case's planes is taken, and how much of it.
#[derive(Clone, Copy, Default)]
pub struct Multiplier {
    pub side: usize,
    pub weight: f64,
}

/// A case that the box leaves open. Each symbol's move from the centre of the box is scaled to [−1, 1].
struct Line {
    row: usize,
    is_squared: bool,
    /// For each plane: how far it is above the case's floor at the centre, and the square of its steepest slope.
    at_centre: [f64; 2],
    norms: [f64; 2],
}

pub struct Program<'a> {
    planes: &'a Planes,
    numbers: &'a TiSlice<Slot, Interval>,
    half_widths: TiVec<Slot, f64>,
    lines: Vec<Line>,
    /// The part of the cost that no multiplier and no move changes.
    fixed: f64,
    /// The scaled prices, and with them the slopes of all the weighted planes.
    prices: TiVec<Slot, f64>,
    pulls: TiVec<Slot, f64>,
    moves: TiVec<Slot, f64>,
    stiffness: f64,
    multipliers: Vec<Multiplier>,
    best: Vec<Multiplier>,
    best_worth: f64,
    rounds_left: usize,
}

impl<'a> Program<'a> {
    /// The search starts from the multipliers that suit the anchor.
    pub fn new(
        planes: &'a Planes,
        numbers: &'a TiSlice<Slot, Interval>,
        prices: &TiSlice<Slot, f64>,
        anchor: &TiSlice<Slot, Interval>,
    ) -> Self {
        let half_widths: TiVec<Slot, _> = numbers.iter().map(|number| (number.high - number.low) / 2.0).collect();
        let mut pulls: TiVec<Slot, _> = vec![0.0; numbers.len()].into();
        let mut fixed = 0.0;
        for (slot, price) in prices.iter_enumerated() {
            pulls[slot] = price * half_widths[slot];
            fixed += price * numbers[slot].centre();
        }
        let to_anchor =
            |slot: Slot| (anchor[slot].low - numbers[slot].centre()) / f64::max(half_widths[slot], f64::MIN_POSITIVE);
        let mut program = Self {
            planes,
            numbers,
            lines: Vec::with_capacity(planes.cases.len()),
            fixed,
            prices: pulls.clone(),
            pulls,
            moves: numbers.keys().map(to_anchor).collect(),
            half_widths,
            stiffness: 0.0,
            multipliers: vec![Multiplier::default(); planes.cases.len()],
            best: Vec::new(),
            best_worth: f64::NEG_INFINITY,
            rounds_left: 0,
        };
        let mut squared_pulls = 0.0;
        for (row, case) in planes.cases.iter().enumerate() {
            squared_pulls += program.add(row, case);
        }
        program.best.clone_from(&program.multipliers);
        if squared_pulls > 0.0 {
            program.stiffness = STIFFNESS * libm::sqrt(squared_pulls / program.lines.len() as f64);
            program.rounds_left = (STEPS / program.lines.len()).clamp(MIN_ROUNDS, MAX_ROUNDS);
        } else {
            // The prices alone decide where the least cost is.
            program.stiffness = f64::MIN_POSITIVE;
            program.take_moves();
        }
        program
    }

    /// Gives the square of how hard the case is likely to pull.
    fn add(&mut self, row: usize, case: &Sandwich) -> f64 {
        let is_squared = case.metric == Metric::Squared;
        let floor = if is_squared { 0.0 } else { case.floor };
        let mut line = Line { row, is_squared, at_centre: case.constants.map(|low| low - floor), norms: [0.0; 2] };
        for entry in self.planes.slopes.row(row) {
            for (side, slope) in entry.slopes.into_iter().enumerate() {
                line.at_centre[side] += slope * self.numbers[entry.slot].centre();
                line.norms[side] += (slope * self.half_widths[entry.slot]) * (slope * self.half_widths[entry.slot]);
            }
        }
        let norm = line.norms[0].max(line.norms[1]);
        let side = usize::from(line.at_centre[1] > line.at_centre[0]);
        if !(norm > 0.0 && norm.is_finite() && line.at_centre[side].is_finite()) {
            self.fixed += case.floor;
            return 0.0;
        }
        self.fixed += floor;
        let height = self.height(&line, side, |slot| self.moves[slot]).max(0.0);
        let weight = match case.metric {
            Metric::Squared => 2.0 * height,
            _ if floor > 0.0 => 1.0,
            _ => (height / libm::sqrt(norm)).min(1.0),
        };
        self.set(row, Multiplier { side, weight });
        self.lines.push(line);
        if is_squared { (weight * weight + norm) * norm } else { norm }
    }

    /// How far a plane is above the floor, after some moves.
    #[inline]
    fn height(&self, line: &Line, side: usize, moves: impl Fn(Slot) -> f64) -> f64 {
        let mut height = line.at_centre[side];
        for entry in self.planes.slopes.row(line.row) {
            height += entry.slopes[side] * self.half_widths[entry.slot] * moves(entry.slot);
        }
        height
    }

    /// The side may change only while the weight is 0.
    #[inline]
    fn set(&mut self, row: usize, multiplier: Multiplier) {
        let change = multiplier.weight - self.multipliers[row].weight;
        self.multipliers[row] = multiplier;
        for entry in self.planes.slopes.row(row).iter().filter(|_| change != 0.0) {
            self.pulls[entry.slot] += change * entry.slopes[multiplier.side] * self.half_widths[entry.slot];
        }
    }

    /// Where the pulls would take a symbol.
    #[inline]
    fn moved(&self, slot: Slot) -> f64 {
        (self.moves[slot] - self.pulls[slot] / self.stiffness).clamp(-1.0, 1.0)
    }

    fn take_moves(&mut self) {
        for slot in self.numbers.keys() {
            self.moves[slot] = self.moved(slot);
        }
    }

    /// Runs one round. False once there is no point in another.
    pub fn improve(&mut self, enough: f64) -> bool {
        if self.rounds_left == 0 {
            return false;
        }
        self.rounds_left -= 1;
        for at in 0..self.lines.len() {
            let multiplier = self.better_multiplier(&self.lines[at]);
            self.set(self.lines[at].row, multiplier);
        }
        self.take_moves();
        let worth = self.worth();
        if worth > self.best_worth {
            self.best_worth = worth;
            self.best.clone_from(&self.multipliers);
        }
        let is_small = self.lines.len() * MIN_ROUNDS < STEPS;
        let is_solved = is_small && self.cost() - self.best_worth <= CLOSE_ENOUGH * self.stiffness;
        worth < enough && !is_solved
    }

    #[inline]
    fn better_multiplier(&self, line: &Line) -> Multiplier {
        let Multiplier { mut side, weight } = self.multipliers[line.row];
        let mut height = self.height(line, side, |slot| self.moved(slot));
        if weight == 0.0 && height <= 0.0 {
            side = 1 - side;
            height = self.height(line, side, |slot| self.moved(slot));
        }
        let curvature = line.norms[side] / self.stiffness;
        let (step, largest) = if line.is_squared {
            ((height - weight / 2.0) / (curvature + 0.5), f64::INFINITY)
        } else {
            (height / curvature, 1.0)
        };
        // Unlike `clamp`, `max` turns a NaN into 0.
        Multiplier { side, weight: (weight + step).max(0.0).min(largest) }
    }

    /// About the bound that the multipliers give.
    fn worth(&self) -> f64 {
        let mut worth = self.fixed - self.pulls.iter().map(|pull| pull.abs()).sum::<f64>();
        for line in &self.lines {
            let Multiplier { side, weight } = self.multipliers[line.row];
            if weight > 0.0 {
                worth += weight * (line.at_centre[side] - if line.is_squared { weight / 4.0 } else { 0.0 });
            }
        }
        worth
    }

    /// What the planes give for the moves. No multipliers are worth more.
    fn cost(&self) -> f64 {
        let mut cost =
            self.fixed + self.prices.iter().zip(&self.moves).map(|(price, moved)| price * moved).sum::<f64>();
        for line in &self.lines {
            let [first, second] = [0, 1].map(|side| self.height(line, side, |slot| self.moves[slot]));
            let height = first.max(second).max(0.0);
            cost += if line.is_squared { height * height } else { height };
        }
        cost
    }

    pub fn round_work(&self) -> usize {
        CASE_WORK * self.lines.len() + SLOPE_WORK * self.planes.slopes.size()
    }

    /// One for each case.
    pub fn best(&self) -> &[Multiplier] {
        &self.best
    }

    /// The numbers at which the planes give about the least cost.
    pub fn lowest(&self) -> TiVec<Slot, f64> {
        self.numbers
            .keys()
            .map(|slot| self.numbers[slot].centre() + self.half_widths[slot] * self.moves[slot])
            .collect()
    }
}
