//! Columns reduced to a few levels each, so that one pass over the rows scores every condition on a column.

use alloc::vec::Vec;

use crate::learn::examples::{Cells, sorted, tally};

/// A column of numbers has about this many levels of equal shares, and at most half as many more for its tails.
const QUANTILES: usize = 96;

pub struct Levels {
    /// Each row's level. In a column of numbers, an empty cell has the level after the last.
    pub of_row: Vec<u8>,
    /// The number of rows at each level.
    pub counts: Vec<usize>,
    pub scale: Scale,
}

pub enum Scale {
    Numbers(Numbers),
    /// A level for each category.
    Categories,
}

pub struct Numbers {
    /// The mean of each level's numbers, ascending.
    pub values: Vec<f64>,
    /// The same about their middle, and as shares of their range, so that their squares can be summed.
    pub positions: Vec<f64>,
    /// The share of the numbers that are below the middle of each level.
    pub ranks: Vec<f64>,
    pub has_empty: bool,
}

impl Levels {
    pub fn new(cells: &Cells) -> Self {
        match cells {
            Cells::Numbers(numbers) => Self::of_numbers(numbers),
            Cells::Categories(categories, count) => Self::of_categories(categories, *count),
        }
    }

    fn of_numbers(numbers: &[f64]) -> Self {
        let sorted = sorted(numbers);
        let groups = groups(&sorted);
        let level = |&number: &f64| match number.is_nan() {
            true => groups.len() as u8,
            false => groups.partition_point(|group| group[group.len() - 1] < number) as u8,
        };
        let mean = |group: &&[f64]| group[0] + group.iter().map(|x| (x - group[0]) / group.len() as f64).sum::<f64>();
        let values: Vec<_> = groups.iter().map(mean).collect();
        let position = |value: &f64| (value - values[values.len() / 2]) / (values[values.len() - 1] - values[0]);
        let positions = values.iter().map(position).collect();

        let mut ranks = Vec::new();
        let mut below = 0.0;
        for group in &groups {
            let share = group.len() as f64 / sorted.len() as f64;
            ranks.push(below + share / 2.0);
            below += share;
        }
        let empty = numbers.len() - sorted.len();
        Self {
            of_row: numbers.iter().map(level).collect(),
            counts: groups.iter().map(|group| group.len()).chain([empty]).collect(),
            scale: Scale::Numbers(Numbers { values, positions, ranks, has_empty: empty > 0 }),
        }
    }

    fn of_categories(categories: &[usize], count: usize) -> Self {
        let of_row = categories.iter().map(|&category| category as u8).collect();
        Self { of_row, counts: tally(categories, count), scale: Scale::Categories }
    }
}

/// Splits sorted numbers into levels. The least and the greatest stand alone, so that a ramp can span the whole range.
fn groups(sorted: &[f64]) -> Vec<&[f64]> {
    let distinct: Vec<_> = sorted.chunk_by(|left, right| left == right).collect();
    if distinct.len() <= QUANTILES {
        return distinct;
    }
    let most_rows = sorted.len().div_ceil(QUANTILES);
    let widest = (sorted[sorted.len() - 1] - sorted[0]) / (QUANTILES / 2) as f64;
    let mut groups = Vec::new();
    let mut start = 0;
    let mut end = 0;
    for (index, equals) in distinct.iter().enumerate() {
        let is_beside_end = index == 1 || index == distinct.len() - 1;
        if is_beside_end || end - start >= most_rows || equals[0] - sorted[start] > widest {
            groups.push(&sorted[start..end]);
            start = end;
        }
        end += equals.len();
    }
    groups.push(&sorted[start..]);
    groups
}
