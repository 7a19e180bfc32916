//! The dual bound of a piece, raised by subgradient steps (Held and Karp; Polyak's step size).
//!
//! The multipliers only make the bound better or worse: it is sound for all that lie in their ranges.
//!
//! A choice whose λ·T exceeds the least of its block by d has the bound plus d, and is dropped if that reaches the
//! limit. In integer programming, this is called reduced-cost fixing.

use alloc::vec;
use alloc::vec::Vec;

use super::piece::Piece;
use super::tables::{Block, Choice, Limits};
use super::vectors::{add, dot, subtract};
use crate::tune::objective::Evaluator;
#[cfg(test)]
use crate::tune::search::audit::Rule;
use crate::tune::search::ledger::Ledger;
use crate::tune::tape::Metric;

const MAX_ROUNDS: usize = 40;
/// So many rounds in a row may close less than this share of the gap.
const PATIENCE: usize = 4;
const LEAST_PROGRESS: f64 = 0.05;
/// The share of the last direction in the next, which damps the zigzag of subgradients.
const MOMENTUM: f32 = 0.7;
/// Each step aims this share above the limit, and goes this many times as far as a linear bound would need.
const OVERSHOOT: f64 = 0.01;
const REACH: f64 = 2.0;
/// After a round without progress, steps get this much shorter.
const SHRINKING: f64 = 0.9;

/// The least and the greatest multiplier of each case.
struct Ranges {
    least: Vec<f32>,
    most: Vec<f32>,
    /// The cost of the cases that are always at a limit, and so have no multiplier.
    settled: f64,
}

/// λ·T for each open choice of a block.
#[derive(Clone, Default)]
struct Prices {
    each: Vec<f64>,
    least: f64,
    cheapest: Choice,
}

impl Prices {
    fn update(&mut self, block: &Block, open: &[Choice], multipliers: &[f32]) {
        self.each.clear();
        self.least = f64::INFINITY;
        for &choice in open {
            let price = dot(block.column(choice), multipliers);
            self.each.push(price);
            if price < self.least {
                self.least = price;
                self.cheapest = choice;
            }
        }
    }
}

/// Raises a bound towards `limit`, and discards each choice that would take it there. Gives a bound for what is left.
/// `others` is a bound for the cases outside the sum.
pub async fn tighten(
    evaluator: &Evaluator<'_>,
    piece: &mut Piece,
    others: f64,
    limit: f64,
    ledger: &mut Ledger,
) -> f64 {
    let tables = piece.tables.clone();
    let ranges = multiplier_ranges(evaluator, piece).await;
    let mut direction = vec![0.0f32; tables.targets.len()];
    // The multipliers of the parent piece may lie outside the ranges of this one.
    step(&mut piece.multipliers, &ranges, &direction, 0.0);
    let mut prices = vec![Prices::default(); tables.blocks.len()];
    let mut best = f64::NEG_INFINITY;
    let mut stalled = 0;
    let mut reach = REACH;
    for round in 0..MAX_ROUNDS {
        let allowance = others + tables.correction(&piece.multipliers);
        let mut bound = allowance + ranges.settled - dot(&piece.multipliers, &tables.targets);
        // What the cheapest choices leave of the targets. Its negative is a subgradient.
        let mut rest = tables.targets.clone();
        for ((block, open), prices) in tables.blocks.iter().zip(&piece.open).zip(&mut prices) {
            prices.update(block, open, &piece.multipliers);
            bound += prices.least;
            subtract(&mut rest, block.column(prices.cheapest));
            evaluator.pay((open.len() + 4) * rest.len() / 3).await;
        }
        if bound >= limit {
            return bound;
        }
        for (block, prices) in prices.iter().enumerate() {
            drop_dear_choices(piece, block, prices, bound, limit, ledger);
        }
        stalled = if round == 0 || bound > best + (limit - best) * LEAST_PROGRESS { 0 } else { stalled + 1 };
        if bound > best {
            best = bound;
            piece.picks = prices.iter().map(|prices| prices.cheapest).collect();
        }
        if piece.is_simple() || stalled > PATIENCE || limit.is_infinite() {
            break;
        }
        if stalled > 0 {
            reach *= SHRINKING;
        }
        if tables.metric == Metric::Squared {
            // The slope of the λ²/4 that is taken off.
            for (rest, multiplier) in rest.iter_mut().zip(&piece.multipliers) {
                *rest += multiplier / 2.0;
            }
        }
        let momentum = if round == 0 { 0.0 } else { MOMENTUM };
        for (direction, rest) in direction.iter_mut().zip(&rest) {
            *direction = momentum * *direction - (1.0 - momentum) * rest;
        }
        let gain = reach * f64::from(1.0 - MOMENTUM) * (limit * (1.0 + OVERSHOOT) - bound);
        step(&mut piece.multipliers, &ranges, &direction, gain);
    }
    best
}

/// The cheapest choice always stays, since the bound is below the limit.
fn drop_dear_choices(piece: &mut Piece, block: usize, prices: &Prices, bound: f64, limit: f64, ledger: &mut Ledger) {
    let mut kept = 0;
    for (position, price) in prices.each.iter().enumerate() {
        let choice = piece.open[block][position];
        let with_choice = bound + (price - prices.least);
        if with_choice < limit {
            piece.open[block][kept] = choice;
            kept += 1;
            continue;
        }
        #[cfg(test)]
        {
            ledger.proof.claim(Rule::ReducedCost, piece.space_with(block, vec![choice]), with_choice);
            ledger.proof.discard(piece.space_with(block, vec![choice]), with_choice);
        }
        ledger.close(with_choice, 0.0);
    }
    piece.open[block].truncate(kept);
}

/// The multipliers λ for which λr is at most a case's cost, for each difference r that the piece allows.
///
/// A square has no limits, and takes any multiplier. Without limits, |r| takes those in [−1, 1]. Beyond a limit the cost stops growing, so λ is held to the
/// slope of the chord from 0 to the furthest r.
async fn multiplier_ranges(evaluator: &Evaluator<'_>, piece: &Piece) -> Ranges {
    let tables = &*piece.tables;
    let width = tables.targets.len();
    let largest = tables.largest_multiplier();
    let mut ranges = Ranges { least: vec![-largest; width], most: vec![largest; width], settled: 0.0 };
    let Some(Limits { floors, ceilings }) = &tables.limits else { return ranges };
    let mut lows: Vec<_> = tables.targets.iter().map(|target| -target).collect();
    let mut highs = lows.clone();
    for (block, open) in tables.blocks.iter().zip(&piece.open) {
        let mut low = block.column(open[0]).to_vec();
        let mut high = low.clone();
        for &choice in open {
            for ((low, high), &entry) in low.iter_mut().zip(&mut high).zip(block.column(choice)) {
                *low = if entry < *low { entry } else { *low };
                *high = if entry > *high { entry } else { *high };
            }
        }
        add(&mut lows, &low);
        add(&mut highs, &high);
        evaluator.pay(open.len() * width).await;
    }
    for case in 0..width {
        let (low, high, floor, ceiling) = (lows[case], highs[case], floors[case], ceilings[case]);
        if low >= ceiling || high <= floor {
            ranges.settled += f64::from(if low >= ceiling { ceiling } else { -floor });
            ranges.least[case] = 0.0;
            ranges.most[case] = 0.0;
            continue;
        }
        if low < floor {
            ranges.least[case] = -floor / low;
        }
        if high > ceiling {
            ranges.most[case] = ceiling / high;
        }
    }
    ranges
}

/// Moves the multipliers that are free to move, so that a linear function with this slope would rise by `gain`. All
/// of them end inside their ranges.
fn step(multipliers: &mut [f32], ranges: &Ranges, slope: &[f32], gain: f64) {
    let count = multipliers.len();
    let (least, most) = (&ranges.least[..count], &ranges.most[..count]);
    let mut free = slope[..count].to_vec();
    for case in 0..count {
        let is_at_most = (multipliers[case] >= most[case]) & (free[case] > 0.0);
        let is_at_least = (multipliers[case] <= least[case]) & (free[case] < 0.0);
        free[case] = if is_at_most | is_at_least { 0.0 } else { free[case] };
    }
    let length = (gain / dot(&free, &free).max(1e-30)).min(1e30) as f32;
    for case in 0..count {
        // These comparisons turn a NaN into the least.
        let moved = multipliers[case] + length * free[case];
        let moved = if moved > least[case] { moved } else { least[case] };
        multipliers[case] = if moved < most[case] { moved } else { most[case] };
    }
}
