//! What is usual in a column, and so what an empty cell or an unseen text is read as.

use alloc::vec::Vec;

use super::examples::{Cells, EMPTY, Examples, greatest, sorted, tally};

/// The rules have a place for a column's empty cells if there are this many, and they are this share of the rows.
/// Fewer could only teach them accidents.
const ENOUGH_EMPTY: usize = 8;
const ENOUGH_EMPTY_SHARE: f64 = 0.02;

#[derive(Clone)]
pub struct Profile {
    pub values: Values,
    pub takes_empty: bool,
}

#[derive(Clone)]
pub enum Values {
    Numbers { low: f64, high: f64, median: f64 },
    Categories { is_seen: Vec<bool>, commonest: usize },
}

impl Profile {
    pub fn of(cells: &Cells) -> Self {
        let (values, empty, rows) = match cells {
            Cells::Numbers(numbers) => {
                let sorted = sorted(numbers);
                let at = |place: usize| sorted.get(place).copied().unwrap_or_default();
                let (low, high, median) = (at(0), at(sorted.len().saturating_sub(1)), at(sorted.len() / 2));
                (Values::Numbers { low, high, median }, numbers.len() - sorted.len(), numbers.len())
            }
            Cells::Categories(categories, count) => {
                let mut counts = tally(categories, *count);
                let empty = core::mem::take(&mut counts[EMPTY]);
                let is_seen = counts.iter().map(|&count| count > 0).collect();
                (Values::Categories { is_seen, commonest: greatest(&counts) }, empty, categories.len())
            }
        };
        Self { values, takes_empty: empty >= ENOUGH_EMPTY && empty as f64 >= ENOUGH_EMPTY_SHARE * rows as f64 }
    }

    /// The cells as the rules are given them. `predict` reads a table in the same way.
    fn complete(&self, cells: &Cells) -> Cells {
        match (cells, &self.values) {
            (Cells::Numbers(numbers), &Values::Numbers { median, .. }) if !self.takes_empty => {
                Cells::Numbers(numbers.iter().map(|&number| if number.is_nan() { median } else { number }).collect())
            }
            (Cells::Categories(categories, count), Values::Categories { is_seen, commonest }) => {
                let otherwise = if self.takes_empty { EMPTY } else { *commonest };
                let read = |&category: &usize| if is_seen[category] { category } else { otherwise };
                Cells::Categories(categories.iter().map(read).collect(), *count)
            }
            _ => cells.clone(),
        }
    }
}

pub fn completed(examples: &Examples, profiles: &[Profile]) -> Examples {
    let inputs = examples.inputs.iter().zip(profiles).map(|(cells, profile)| profile.complete(cells)).collect();
    Examples { inputs, outcomes: examples.outcomes.clone() }
}
