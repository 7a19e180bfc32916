//! The rows to learn from, as numbers.

use alloc::vec::Vec;

/// The category of an empty cell.
pub const EMPTY: usize = 0;

/// The cells of an input column.
#[derive(Clone)]
pub enum Cells {
    /// An empty cell is NaN.
    Numbers(Vec<f64>),
    /// Each row's category, and how many categories there are. The first is [`EMPTY`].
    Categories(Vec<usize>, usize),
}

/// What is to be predicted of each row.
#[derive(Clone)]
pub enum Outcomes {
    /// Each row's class, and how many classes there are.
    Classes(Vec<usize>, usize),
    Numbers(Vec<f64>),
}

#[derive(Clone)]
pub struct Examples {
    pub inputs: Vec<Cells>,
    pub outcomes: Outcomes,
}

impl Examples {
    pub fn len(&self) -> usize {
        match &self.outcomes {
            Outcomes::Classes(classes, _) => classes.len(),
            Outcomes::Numbers(numbers) => numbers.len(),
        }
    }

    pub fn select(&self, rows: &[usize]) -> Self {
        let input = |cells: &Cells| match cells {
            Cells::Numbers(numbers) => Cells::Numbers(picked(numbers, rows)),
            Cells::Categories(categories, count) => Cells::Categories(picked(categories, rows), *count),
        };
        let outcomes = match &self.outcomes {
            Outcomes::Classes(classes, count) => Outcomes::Classes(picked(classes, rows), *count),
            Outcomes::Numbers(numbers) => Outcomes::Numbers(picked(numbers, rows)),
        };
        Self { inputs: self.inputs.iter().map(input).collect(), outcomes }
    }

    /// Deals the rows into parts of equal size, each with its share of every class, or of the low and the high
    /// numbers. Each part is held back in one of the splits.
    pub fn deal(&self, parts: usize) -> impl Iterator<Item = Split> + use<> {
        let order = self.by_outcome();
        (0..parts.min(order.len())).map(move |part| Split::new(&order, |place| place % parts == part))
    }

    /// Holds back the number of rows that is nearest to a share, but at least one and not all, as evenly as `deal`.
    pub fn hold_back(&self, share: f64) -> Split {
        let count = self.len() as u64;
        let wanted = (libm::round(count as f64 * share) as u64).clamp(1, count - 1);
        let due = |place: usize| (place as u64 * wanted + count / 2) / count;
        Split::new(&self.by_outcome(), |place| due(place + 1) > due(place))
    }

    /// The rows in order of their outcomes, and shuffled where those are equal.
    fn by_outcome(&self) -> Vec<usize> {
        let outcome = |row: usize| match &self.outcomes {
            Outcomes::Classes(classes, _) => classes[row] as f64,
            Outcomes::Numbers(numbers) => numbers[row],
        };
        let mut rows: Vec<_> = (0..self.len()).collect();
        rows.sort_by(|&left, &right| outcome(left).total_cmp(&outcome(right)).then(lot(left).total_cmp(&lot(right))));
        rows
    }
}

/// The rows to learn from, and those to test on.
pub struct Split {
    pub known: Vec<usize>,
    pub held_back: Vec<usize>,
}

impl Split {
    fn new(order: &[usize], is_held_back: impl Fn(usize) -> bool) -> Self {
        let mut held = alloc::vec![false; order.len()];
        for (place, &row) in order.iter().enumerate() {
            held[row] = is_held_back(place);
        }
        let (held_back, known) = (0..order.len()).partition(|&row| held[row]);
        Self { known, held_back }
    }
}

/// Up to `most` of the items, evenly spaced.
pub fn thinned<T: Copy>(items: &[T], most: usize) -> Vec<T> {
    let count = items.len().min(most);
    (0..count as u64).map(|at| items[(at * items.len() as u64 / count as u64) as usize]).collect()
}

/// A row's own random number, from 0 to 1.
pub fn lot(row: usize) -> f64 {
    (crate::hash::splitmix64(row as u64) >> 11) as f64 / (1u64 << 53) as f64
}

pub fn picked<T: Copy>(items: &[T], rows: &[usize]) -> Vec<T> {
    rows.iter().map(|&row| items[row]).collect()
}

/// The numbers that are not NaN, in order.
pub fn sorted(numbers: &[f64]) -> Vec<f64> {
    let mut sorted: Vec<_> = numbers.iter().copied().filter(|number| !number.is_nan()).collect();
    sorted.sort_by(f64::total_cmp);
    sorted
}

/// The middle one of some numbers, or the upper of the middle two, so that it is a value of the table.
pub fn median(numbers: &[f64]) -> f64 {
    let sorted = sorted(numbers);
    sorted.get(sorted.len() / 2).copied().unwrap_or(0.0)
}

/// How often each of `count` values occurs.
pub fn tally(values: &[usize], count: usize) -> Vec<usize> {
    let mut counts = alloc::vec![0; count];
    for &value in values {
        counts[value] += 1;
    }
    counts
}

/// The position of the first of the greatest.
pub fn greatest<T: PartialOrd>(items: &[T]) -> usize {
    (0..items.len()).fold(0, |best, at| if items[at] > items[best] { at } else { best })
}
