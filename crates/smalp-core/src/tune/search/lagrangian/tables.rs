//! A sum written out: for each block of symbols, what each of its choices adds to each case.

use alloc::vec::Vec;

use super::vectors::{RELATIVE_ERROR, distance, dot, size, squared_distance};
use crate::tune::ids::{Candidate, Slot};
use crate::tune::objective::Reservation;
#[cfg(test)]
use crate::tune::search::audit::Space;
use crate::tune::tape::{Metric, Region};

/// More than all that can be lost, or gained, where products of single precision come close to 0.
const UNDERFLOW: f64 = 1e-28;

/// Sums up to this size are far from overflowing in single precision, also once they are multiplied as the metric asks.
pub fn max_size(metric: Metric) -> f64 {
    if metric == Metric::Squared { 1e12 } else { 1e30 }
}

/// One of the combinations of values that a block has kept.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Choice(pub u32);

pub struct Block {
    pub slots: Vec<Slot>,
    /// For each choice, the values of the symbols, and a column with an entry for each case.
    pub values: Vec<Candidate>,
    pub entries: Vec<f32>,
    pub width: usize,
    /// The first case, to a multiple of the lanes, that it has a part in.
    pub first_case: usize,
}

impl Block {
    pub fn choices(&self) -> impl Iterator<Item = Choice> + use<> {
        (0..(self.values.len() / self.slots.len()) as u32).map(Choice)
    }

    pub fn values(&self, choice: Choice) -> &[Candidate] {
        &self.values[choice.0 as usize * self.slots.len()..][..self.slots.len()]
    }

    #[inline]
    pub fn column(&self, choice: Choice) -> &[f32] {
        &self.entries[choice.0 as usize * self.width..][..self.width]
    }

    pub fn fix(&self, choice: Choice, region: &mut Region) {
        region.fix_all(self.slots.iter().copied(), self.values(choice));
    }
}

/// For each case, how low and how high its difference can go. 0 is always between the two.
#[derive(Default)]
pub struct Limits {
    pub floors: Vec<f32>,
    pub ceilings: Vec<f32>,
}

/// Each case's difference from its target is the sum of one column of each block, less `targets`, kept within `limits`.
pub struct Tables {
    pub metric: Metric,
    pub blocks: Vec<Block>,
    pub targets: Vec<f32>,
    pub limits: Option<Limits>,
    /// What the targets lie outside their limits, which every choice costs besides.
    pub outside: f64,
    /// All together, the differences that are worked out from the tables are at most this far from the engine's.
    pub error: f64,
    /// The box that the tables are for.
    pub region: Region,
    pub memory: Reservation,
}

impl Tables {
    /// The deviation with a column, given what the other blocks leave of the targets.
    pub fn cost(&self, column: &[f32], rest: &[f32]) -> f64 {
        if self.metric == Metric::Squared {
            return squared_distance(column, rest);
        }
        let Some(Limits { floors, ceilings }) = &self.limits else { return distance(column, rest) };
        let differences = column.iter().zip(rest).map(|(entry, rest)| entry - rest);
        let limits = floors.iter().zip(ceilings);
        let kept = differences.zip(limits).map(|(difference, (&floor, &ceiling))| difference.max(floor).min(ceiling));
        size(&kept.collect::<Vec<_>>())
    }

    /// A bound for the true deviation, from the one that [`Self::cost`] gives.
    pub fn bound(&self, cost: f64) -> f64 {
        if self.metric != Metric::Squared {
            return cost + (self.outside - self.error);
        }
        // By the triangle inequality, the true differences are, as a vector, at most `error` shorter than these.
        let length = libm::sqrt((cost * (1.0 - RELATIVE_ERROR) - UNDERFLOW).max(0.0));
        let least = (length - self.error).max(0.0);
        least * least
    }

    /// The multipliers lie between this and its negative.
    pub fn largest_multiplier(&self) -> f32 {
        if self.metric == Metric::Squared { max_size(self.metric) as f32 } else { 1.0 }
    }

    /// Adding this to λ·r, as the tables give it, makes a bound for the true deviation.
    pub fn correction(&self, multipliers: &[f32]) -> f64 {
        if self.metric != Metric::Squared {
            return self.outside - self.error;
        }
        // `RELATIVE_ERROR` has room for the engine's own roundings of a square.
        let quarter_squares = dot(multipliers, multipliers) * (1.0 + RELATIVE_ERROR) / 4.0;
        let largest = multipliers.iter().fold(0.0f32, |largest, multiplier| largest.max(multiplier.abs()));
        -(quarter_squares + f64::from(largest) * self.error + UNDERFLOW)
    }

    pub fn bytes(&self) -> usize {
        self.memory.bytes()
    }

    /// The substitutions that take one of these choices for each block.
    #[cfg(test)]
    pub fn space(&self, open: &[Vec<Choice>]) -> Space {
        let mut space = Space::from(&self.region);
        for (block, open) in self.blocks.iter().zip(open) {
            space.restrict(&block.slots, open.iter().map(|&choice| block.values(choice).to_vec()).collect());
        }
        space
    }
}
