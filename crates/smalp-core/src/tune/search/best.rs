//! The best few solutions so far.

use alloc::vec::Vec;

use crate::hash::Set;

/// Deviations that differ by less than this share of their scale are ties. Adding floats in another order changes a
/// sum by far less.
const TIE: f64 = 1e-12;

#[derive(Clone, Debug)]
pub struct Solution {
    pub cost: f64,
    /// The position of each symbol's value among its candidates.
    pub values: Vec<u64>,
}

#[derive(Clone, Default)]
pub struct Best {
    /// The least cost first. Of ties, the one that was found first stays ahead.
    pub solutions: Vec<Solution>,
    held: Set<Vec<u64>>,
    capacity: usize,
    /// The sum of the sizes of the expected degrees.
    scale: f64,
}

impl Best {
    pub fn new(capacity: usize, scale: f64) -> Self {
        Self { capacity, scale, ..Self::default() }
    }

    pub fn tolerance(&self, cost: f64) -> f64 {
        TIE * (self.scale + cost)
    }

    /// A cost as it is shown: 0 if it is no more than a rounding error.
    pub fn shown(&self, cost: f64) -> f64 {
        if cost < self.tolerance(0.0) / 100.0 { 0.0 } else { cost }
    }

    pub fn least(&self) -> f64 {
        self.solutions.first().map_or(f64::INFINITY, |solution| solution.cost)
    }

    /// What a cost must be below to matter, if those within `gap` of the last that is kept do not.
    #[inline]
    pub fn threshold(&self, gap: f64) -> f64 {
        self.solutions
            .get(self.capacity - 1)
            .map_or(f64::INFINITY, |last| last.cost - self.tolerance(last.cost).max(gap))
    }

    /// Says whether it is the new best.
    pub fn offer(&mut self, cost: f64, values: impl FnOnce() -> Vec<u64>) -> bool {
        if cost >= self.threshold(0.0) {
            return false;
        }
        let values = values();
        if self.capacity > 1 && !self.held.insert(values.clone()) {
            return false;
        }
        let position = self.solutions.partition_point(|solution| solution.cost <= cost + self.tolerance(cost));
        self.solutions.insert(position, Solution { cost, values });
        if self.solutions.len() > self.capacity {
            self.solutions.pop().inspect(|dropped| _ = self.held.remove(&dropped.values));
        }
        position == 0
    }

    pub fn take_first(&mut self) -> Option<Solution> {
        (!self.solutions.is_empty()).then(|| self.solutions.remove(0))
    }

    pub fn bytes(&self) -> usize {
        self.solutions.len() * (100 + 16 * self.solutions.first().map_or(0, |solution| solution.values.len()))
    }
}
