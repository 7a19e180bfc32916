//! Grows a sum for each class on some of the rows, as the toll for a condition falls.

use alloc::vec;
use alloc::vec::Vec;

use libm::{exp, log};

use super::fit::{Bench, Fit};
use super::loss::{Loss, Sample};
use super::moves::{MAX_JOINED, adjust, exchange, extend, reduce};
use super::term::Sum;
use super::{Aim, Search};
use crate::learn::examples::lot;

/// A move looks at about this many rows at most, and with many classes at fewer.
const MAX_SAMPLE: usize = 4000;
const MIN_SAMPLE: usize = 600;
const SAMPLE_OF_ALL_CLASSES: usize = 12_000;
/// Errors of a number count as no smaller than this share of its spread. More precision is not worth a condition.
const LEAST_SPREAD: f64 = 0.02;

/// A move that did not pay may pay this much more once the other sums have changed.
const OPTIMISM: f64 = 1.2;

pub struct Grower<'a> {
    search: &'a Search<'a>,
    rows: Vec<usize>,
    pub sums: Vec<Sum>,
    /// Each sum's score at each of the rows. With several sums, e to that power.
    scores: Vec<Vec<f64>>,
    states: Vec<State>,
}

#[derive(Clone, Copy)]
struct State {
    /// About the highest toll that the sum's next move would pay.
    promise: f64,
    moves: usize,
}

impl<'a> Grower<'a> {
    pub async fn new(search: &'a Search<'a>, rows: Vec<usize>, sums: Vec<Sum>) -> Self {
        let states = vec![State { promise: f64::INFINITY, moves: 0 }; sums.len()];
        let mut grower = Self { search, rows, scores: vec![Vec::new(); sums.len()], sums: sums.clone(), states };
        for (index, sum) in sums.into_iter().enumerate() {
            grower.keep(index, sum).await;
        }
        grower
    }

    pub fn size(&self) -> usize {
        self.sums.iter().map(Sum::size).sum()
    }

    /// Makes every move that pays this toll, for each sum in turn.
    pub async fn grow(&mut self, toll: f64) {
        let mut has_moved = true;
        while has_moved {
            has_moved = false;
            for index in 0..self.sums.len() {
                let State { promise, moves } = self.states[index];
                let may_move = moves < 2 * self.search.limit.total() + 4 && !self.search.pace.is_stopped();
                if may_move && promise >= toll {
                    has_moved |= self.advance(index, toll).await;
                }
            }
        }
    }

    /// Fits the corners and the weights again, on a larger sample.
    pub async fn settle(&mut self) {
        for round in 0..3 {
            for index in 0..self.sums.len() {
                let sample = self.sample(index, 4).await;
                let mut fit = Fit::new(self.bench(&sample), self.sums[index].clone()).reweigh(4).await;
                if round == 0 {
                    fit = exchange(fit).await;
                }
                let fit = adjust(fit).await;
                self.keep(index, fit.sum).await;
            }
        }
    }

    /// Tries one move, and says whether it was made.
    async fn advance(&mut self, index: usize, toll: f64) -> bool {
        let limit = self.search.limit;
        let sample = self.sample(index, 1).await;
        let before = Fit::new(self.bench(&sample), self.sums[index].clone()).reweigh(8).await;
        let state = &mut self.states[index];
        let Some(mut fit) = extend(&before, toll, MAX_JOINED.min(limit.per_class), state.moves).await else {
            state.promise = 0.0;
            self.keep(index, before.sum).await;
            return false;
        };
        let gain = (before.cost - fit.cost) / (fit.sum.size() - before.sum.size()) as f64;
        let is_full = !limit.allows(&fit.sum);
        if gain > toll {
            loop {
                let is_over = !limit.allows(&fit.sum);
                match reduce(&fit, if is_over { f64::INFINITY } else { toll }).await {
                    Some(less) if is_over || less.tolled(toll) < fit.tolled(toll) => fit = less,
                    _ => break,
                }
            }
            if is_full {
                fit = adjust(fit).await;
            }
        }
        let is_better = limit.allows(&fit.sum) && fit.tolled(toll) < before.tolled(toll) - 0.1 * toll.min(5.0);
        state.moves += usize::from(is_better || is_full);
        state.promise = match (is_better, is_full && gain > toll) {
            (true, _) => f64::INFINITY,
            // A lower toll makes no room.
            (false, true) => toll / 4.0,
            (false, false) => (gain * OPTIMISM).min(toll * 0.99),
        };
        self.keep(index, if is_better { fit.sum } else { before.sum }).await;
        is_better
    }

    fn bench<'b>(&self, sample: &'b Sample) -> Bench<'b>
    where
        'a: 'b,
    {
        Bench { columns: &self.search.columns, sample, fuel: self.search.pace.fuel }
    }

    async fn keep(&mut self, index: usize, sum: Sum) {
        let mut scores = sum.scores(&self.search.columns, &self.rows);
        if self.sums.len() > 1 {
            for score in &mut scores {
                *score = exp(score.clamp(-300.0, 300.0));
            }
        }
        self.search.pace.fuel.spend(self.rows.len() * (16 + 2 * sum.size()) / 64).await;
        self.scores[index] = scores;
        self.sums[index] = sum;
    }

    /// What one sum is fitted to while the others stay as they are.
    async fn sample(&self, index: usize, enlargement: usize) -> Sample {
        let own = &self.scores[index];
        let mut rivals = vec![0.0; own.len()];
        for (_, scores) in self.scores.iter().enumerate().filter(|(other, _)| *other != index) {
            for (rival, score) in rivals.iter_mut().zip(scores) {
                *rival += score;
            }
        }
        let targets: Vec<_> = self.rows.iter().map(|&row| self.search.target(index, row)).collect();
        let error = |at: usize| match self.search.aim {
            Aim::Number(_) => own[at] - targets[at],
            Aim::Classes(_) if self.sums.len() == 1 => 1.0 / (1.0 + exp(-own[at])) - targets[at],
            Aim::Classes(_) => own[at] / (own[at] + rivals[at]) - targets[at],
        };
        let errors: Vec<_> = (0..own.len()).map(|at| error(at).abs()).collect();
        let mean_error = errors.iter().sum::<f64>() / errors.len() as f64;
        self.search.pace.fuel.spend(own.len() * (32 + self.sums.len()) / 64).await;

        let loss = match self.search.aim {
            Aim::Number(_) => Loss::Robust { spread: mean_error.max(LEAST_SPREAD) },
            Aim::Classes(_) => Loss::Logistic,
        };
        // A row that is already classed well says little. It is drawn less often, and then stands for more rows.
        let need = |at: usize| if let Loss::Logistic = loss { errors[at] + mean_error / 4.0 + 1e-9 } else { 1.0 };
        let wanted = enlargement * (SAMPLE_OF_ALL_CLASSES / self.sums.len()).clamp(MIN_SAMPLE, MAX_SAMPLE);
        let chances = chances((0..own.len()).map(need).collect(), wanted);
        let drawn: Vec<_> = (0..own.len()).filter(|&at| lot(self.rows[at] + (1 << 30)) < chances[at]).collect();
        Sample {
            loss,
            rows: drawn.iter().map(|&at| self.rows[at]).collect(),
            weights: drawn.iter().map(|&at| 1.0 / chances[at]).collect(),
            targets: drawn.iter().map(|&at| targets[at]).collect(),
            offsets: drawn.iter().map(|&at| if self.sums.len() > 1 { -log(rivals[at]) } else { 0.0 }).collect(),
        }
    }
}

/// Chances in proportion to the needs, but no more than 1, that add up to about `wanted`.
fn chances(needs: Vec<f64>, wanted: usize) -> Vec<f64> {
    if needs.len() <= wanted {
        return vec![1.0; needs.len()];
    }
    let mut factor = wanted as f64 / needs.iter().sum::<f64>();
    for _ in 0..4 {
        factor *= wanted as f64 / needs.iter().map(|need| (need * factor).min(1.0)).sum::<f64>();
    }
    needs.into_iter().map(|need| (need * factor).min(1.0)).collect()
}
