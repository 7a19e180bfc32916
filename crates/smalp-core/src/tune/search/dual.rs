//! The Lagrangian bound for a sum.
//!
//! For any multipliers in [-1, 1], the deviation Σ|rᵢ| is at least Σλᵢrᵢ. That is a sum over blocks, so its least value
//! is found block by block. The multipliers only make the bound better or worse: it is sound for all of them.

use alloc::vec;
use alloc::vec::Vec;

use super::Evaluator;
use super::tables::Tables;
use super::vectors::{add, dot, subtract};

const MAX_ROUNDS: usize = 40;
/// Rounds in a row that may close less than a twentieth of the gap.
const PATIENCE: usize = 4;
/// The share of the last direction in the next, which damps the zigzag of subgradients.
const MOMENTUM: f32 = 0.7;
/// Each step aims this share above the limit, and goes this many times as far as a linear bound would need.
const OVERSHOOT: f64 = 0.01;
const REACH: f64 = 2.0;

/// The choices that are left for each block, and multipliers that suit them.
#[derive(Clone)]
pub struct Choices {
    pub open: Vec<Vec<u32>>,
    pub multipliers: Vec<f32>,
    /// The cheapest choice of each block, under the best multipliers.
    pub picks: Vec<u32>,
}

impl Choices {
    /// Whether at most one block has more than one choice.
    pub fn is_simple(&self) -> bool {
        self.open.iter().filter(|choices| choices.len() > 1).count() <= 1
    }
}

impl Evaluator<'_> {
    /// Raises the bound towards `limit` by subgradient steps, and drops each choice that would take it there.
    /// `allowance` is added to every bound.
    pub(super) async fn tighten(&mut self, tables: &Tables, choices: &mut Choices, allowance: f64, limit: f64) -> f64 {
        let (mut direction, mut costs) = (vec![0.0f32; tables.targets.len()], vec![Vec::new(); tables.blocks.len()]);
        let ([least, most], settled) = self.multiplier_ranges(tables, choices).await;
        let allowance = allowance + settled;
        choices
            .multipliers
            .iter_mut()
            .zip(least.iter().zip(&most))
            .for_each(|(multiplier, (&least, &most))| *multiplier = multiplier.max(least).min(most));
        let (mut best, mut stalled, mut reach) = (f64::NEG_INFINITY, 0, REACH);
        for round in 0..MAX_ROUNDS {
            let (mut bound, mut rest) =
                (allowance - dot(&choices.multipliers, &tables.targets), tables.targets.clone());
            let mut cheapest = Vec::with_capacity(costs.len());
            for ((block, open), costs) in tables.blocks.iter().zip(&choices.open).zip(&mut costs) {
                costs.clear();
                costs.extend(open.iter().map(|&choice| dot(block.column(choice), &choices.multipliers)));
                let least =
                    (0..costs.len()).reduce(|least, at| if costs[at] < costs[least] { at } else { least }).unwrap_or(0);
                subtract(&mut rest, block.column(open[least]));
                cheapest.push((open[least], costs[least]));
                bound += costs[least];
                self.pay((open.len() + 4) * rest.len() / 3).await;
            }
            if bound >= limit {
                return bound;
            }
            for ((open, costs), &(_, least)) in choices.open.iter_mut().zip(&costs).zip(&cheapest) {
                let mut bounds = costs.iter().map(|cost| bound + (cost - least));
                open.retain(|_| bounds.next().is_some_and(|bound| bound < limit));
                self.frame().close(if open.len() < costs.len() { limit } else { f64::INFINITY });
            }
            stalled = if round == 0 || bound > best + (limit - best) / 20.0 { 0 } else { stalled + 1 };
            if bound > best {
                (best, choices.picks) = (bound, cheapest.into_iter().map(|(choice, _)| choice).collect());
            }
            if choices.is_simple() || stalled > PATIENCE || !limit.is_finite() {
                break;
            }
            reach *= if stalled > 0 { 0.9 } else { 1.0 };
            let momentum = if round == 0 { 0.0 } else { MOMENTUM };
            direction
                .iter_mut()
                .zip(&rest)
                .for_each(|(direction, rest)| *direction = momentum * *direction - (1.0 - momentum) * rest);
            step(
                &mut choices.multipliers,
                [&least, &most],
                &direction,
                reach * f64::from(1.0 - MOMENTUM) * (limit * (1.0 + OVERSHOOT) - bound),
            );
        }
        best
    }

    /// The least and greatest multiplier of each case, such that λr is at most its cost for each difference r that the
    /// choices allow. Where a difference is kept between limits, that is the slope of the chord to its furthest value.
    /// A case that is always at a limit has no multiplier, and the sum of those costs is given too.
    async fn multiplier_ranges(&mut self, tables: &Tables, choices: &Choices) -> ([Vec<f32>; 2], f64) {
        let mut ranges = [-1.0, 1.0].map(|end| vec![end; tables.targets.len()]);
        let Some([floors, ceilings]) = &tables.limits else { return (ranges, 0.0) };
        let [mut lows, mut highs] = [(); 2].map(|()| tables.targets.iter().map(|target| -target).collect::<Vec<_>>());
        for (block, open) in tables.blocks.iter().zip(&choices.open) {
            let [mut low, mut high] = [(); 2].map(|()| block.column(open[0]).to_vec());
            for &choice in open {
                for ((low, high), &entry) in low.iter_mut().zip(&mut high).zip(block.column(choice)) {
                    (*low, *high) =
                        (if entry < *low { entry } else { *low }, if entry > *high { entry } else { *high });
                }
            }
            add(&mut lows, &low);
            add(&mut highs, &high);
            self.pay(open.len() * low.len()).await;
        }
        let mut settled = 0.0;
        for (at, (&floor, &ceiling)) in floors.iter().zip(ceilings).enumerate() {
            let (low, high) = (lows[at], highs[at]);
            if low >= ceiling || high <= floor {
                settled += f64::from(if low >= ceiling { ceiling } else { -floor });
                (ranges[0][at], ranges[1][at]) = (0.0, 0.0);
            } else {
                ranges[0][at] = if low < floor { -floor / low } else { -1.0 };
                ranges[1][at] = if high > ceiling { ceiling / high } else { 1.0 };
            }
        }
        (ranges, settled)
    }
}

/// Moves the multipliers that are free to move, so that a linear function with this slope would rise by `gain`.
fn step(multipliers: &mut [f32], [least, most]: [&[f32]; 2], slope: &[f32], gain: f64) {
    let ranges = || least.iter().zip(most);
    let free = |((&multiplier, &slope), (&least, &most)): ((&f32, &f32), (&f32, &f32))| {
        if (multiplier >= most) & (slope > 0.0) | (multiplier <= least) & (slope < 0.0) { 0.0 } else { slope }
    };
    let slope: Vec<_> = multipliers.iter().zip(slope).zip(ranges()).map(free).collect();
    let length = (gain / dot(&slope, &slope).max(1e-30)).min(1e30) as f32;
    for ((multiplier, slope), (&least, &most)) in multipliers.iter_mut().zip(slope).zip(ranges()) {
        // These comparisons turn a NaN into the least.
        let moved = *multiplier + length * slope;
        let moved = if moved > least { moved } else { least };
        *multiplier = if moved < most { moved } else { most };
    }
}
