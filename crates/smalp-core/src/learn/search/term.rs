//! What the search builds: a sum of terms, each a weight times a product of conditions.

use alloc::vec;
use alloc::vec::Vec;

use super::levels::{Levels, Scale};

// Prices are in units of the loss, which is a negative log likelihood.
const CORNER_PRICE: f64 = 0.5;
const BAND_PRICE: f64 = 1.0;
const CATEGORY_PRICE: f64 = 0.3;
const JOINING_PRICE: f64 = 1.0;
/// How strongly weights are drawn towards 0.
const RIDGE: f64 = 0.05;
/// Keeps the steepness of a vertical side finite.
const LEAST_SQUARED_SPAN: f64 = 0.1;
/// A test of a category counts as a side that spans this share of the rows.
const CRISP_SPAN: f64 = 0.5;

/// The levels at which a straight side has the degrees 0 and 1, or 1 and 0.
#[derive(Clone, Copy, PartialEq)]
pub struct Side {
    pub from: usize,
    pub to: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Rise(Side),
    /// A rise, and then a fall.
    Band(Side, Side),
    /// Every number, as against an empty cell.
    Given,
    /// A bit for each level.
    Categories(u128),
}

#[derive(Clone, Copy, PartialEq)]
pub struct Condition {
    pub column: usize,
    pub shape: Shape,
    /// Whether the shape holds an empty cell in a column of numbers.
    pub takes_empty: bool,
    /// Whether the degree is 1 less the shape's.
    pub is_negated: bool,
}

#[derive(Clone)]
pub struct Term {
    pub weight: f64,
    pub conditions: Vec<Condition>,
}

/// A class's score, in log odds, or a number, in mean deviations from its median.
#[derive(Clone, Default)]
pub struct Sum {
    pub bias: f64,
    pub terms: Vec<Term>,
}

impl Condition {
    pub fn negated(self) -> Self {
        Self { is_negated: !self.is_negated, ..self }
    }

    /// Its degree at each level of its column.
    fn degrees(&self, levels: &Levels) -> Vec<f64> {
        let values = if let Scale::Numbers(numbers) = &levels.scale { &numbers.values[..] } else { &[] };
        let rise = |Side { from, to }: Side, level: usize| {
            ((values[level] - values[from]) / (values[to] - values[from])).clamp(0.0, 1.0)
        };
        let degree = |level: usize| match self.shape {
            Shape::Categories(members) => f64::from(members >> level & 1 == 1),
            _ if level == values.len() => f64::from(self.takes_empty),
            Shape::Given => 1.0,
            Shape::Rise(side) => rise(side, level),
            Shape::Band(up, down) => rise(up, level) - rise(down, level),
        };
        (0..levels.counts.len()).map(degree).map(|degree| if self.is_negated { 1.0 - degree } else { degree }).collect()
    }

    /// How much a weight on it is held back. A side that spans few of the rows is steep, and steep effects are rare.
    pub fn steepness(&self, levels: &Levels) -> f64 {
        let of_span = |span: f64| 1.0 / (span * span + LEAST_SQUARED_SPAN);
        let Scale::Numbers(numbers) = &levels.scale else { return of_span(CRISP_SPAN) };
        let of_side = |side: Side| of_span(numbers.ranks[side.to] - numbers.ranks[side.from]);
        match self.shape {
            Shape::Rise(side) => of_side(side),
            Shape::Band(up, down) => (of_side(up) + of_side(down)) / 2.0,
            _ => of_span(CRISP_SPAN),
        }
    }

    /// The loss that its free choices would save on pure noise, beyond what any condition would.
    pub fn freedom(&self, levels: &Levels) -> f64 {
        let last = levels.counts.len().saturating_sub(2);
        let inner = |side: Side| f64::from(side.from > 0) + f64::from(side.to < last);
        match self.shape {
            Shape::Rise(side) => CORNER_PRICE * inner(side),
            Shape::Band(up, down) => CORNER_PRICE * (inner(up) + inner(down)) + BAND_PRICE,
            Shape::Given => 0.0,
            Shape::Categories(_) => CATEGORY_PRICE * last.saturating_sub(1) as f64,
        }
    }
}

/// What a product of conditions costs before it has explained anything.
#[derive(Clone, Copy, Default)]
pub struct Price {
    conditions: f64,
    steepness: f64,
    freedom: f64,
}

impl Price {
    pub fn of(conditions: &[Condition], columns: &[Levels]) -> Self {
        conditions.iter().fold(Self::default(), |price, condition| price.with(condition, &columns[condition.column]))
    }

    #[inline]
    pub fn with(self, condition: &Condition, levels: &Levels) -> Self {
        let joining = if self.conditions > 0.0 { JOINING_PRICE } else { 0.0 };
        Self {
            conditions: self.conditions + 1.0,
            steepness: self.steepness + condition.steepness(levels),
            freedom: self.freedom + condition.freedom(levels) + joining,
        }
    }

    /// The weight w costs half of this times w².
    pub fn ridge(self) -> f64 {
        RIDGE * self.steepness / self.conditions.max(1.0)
    }

    pub fn fixed(self) -> f64 {
        self.freedom
    }
}

/// The product of some conditions at each of some rows.
pub fn product(conditions: &[Condition], columns: &[Levels], rows: &[usize]) -> Vec<f64> {
    let mut products = vec![1.0; rows.len()];
    for condition in conditions {
        let levels = &columns[condition.column];
        let degrees = condition.degrees(levels);
        for (product, &row) in products.iter_mut().zip(rows) {
            *product *= degrees[usize::from(levels.of_row[row])];
        }
    }
    products
}

impl Sum {
    /// The number of its conditions.
    pub fn size(&self) -> usize {
        self.terms.iter().map(|term| term.conditions.len()).sum()
    }

    pub fn scores(&self, columns: &[Levels], rows: &[usize]) -> Vec<f64> {
        let mut scores = vec![self.bias; rows.len()];
        for term in &self.terms {
            for (score, degree) in scores.iter_mut().zip(product(&term.conditions, columns, rows)) {
                *score += term.weight * degree;
            }
        }
        scores
    }
}
