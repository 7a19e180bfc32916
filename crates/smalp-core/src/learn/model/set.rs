//! A fuzzy set of a column's values, in the table's own units, and its name.

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::names::rung;
use crate::learn::dataset::InputLabels;
use crate::learn::examples::{Cells, EMPTY};
use crate::learn::round::roundest;
use crate::learn::search::{Condition, Levels, Numbers, Scale, Shape, Side};
use crate::table::snake_case;

/// Rounding may move a corner by this share of its side.
pub const CORNER_TOLERANCE: f64 = 0.06;
/// A longer list of categories is no name.
const LONGEST_NAME: usize = 32;

#[derive(Clone)]
pub struct Set {
    pub column: usize,
    pub name: String,
    /// Where it lies among the column's numbers, for `names` to choose a word by.
    pub rung: usize,
    pub form: Form,
    pub corners: Vec<f64>,
    /// Whether an empty cell in a column of numbers belongs to it.
    pub takes_empty: bool,
    /// Whether the column has values within its sides. If not, moving the corners would say nothing.
    pub is_gradual: bool,
}

#[derive(Clone, PartialEq)]
pub enum Form {
    /// From 0 at the first corner to 1 at the second.
    Ramp,
    /// A trapezoid of four corners.
    Band,
    /// All that is outside one.
    Valley,
    AllNumbers,
    NoNumber,
    Among(Vec<usize>),
    Except(Vec<usize>),
}

fn ramp(number: f64, foot: f64, top: f64) -> f64 {
    if foot == top { f64::from(number >= top) } else { ((number - foot) / (top - foot)).clamp(0.0, 1.0) }
}

impl Set {
    pub fn new(condition: Condition, levels: &Levels, labels: &InputLabels) -> Self {
        match &levels.scale {
            Scale::Numbers(numbers) => Self::of_numbers(condition, numbers),
            Scale::Categories => Self::of_categories(condition, levels, labels),
        }
    }

    fn of_numbers(Condition { column, shape, takes_empty, is_negated }: Condition, numbers: &Numbers) -> Self {
        let corners = |Side { from, to }: Side| {
            let tolerance = CORNER_TOLERANCE * (numbers.values[to] - numbers.values[from]);
            [from, to].map(|level| roundest(numbers.values[level], tolerance))
        };
        let middle = |from: usize, to: usize| (numbers.ranks[from] + numbers.ranks[to]) / 2.0;
        let takes_empty = numbers.has_empty && takes_empty != is_negated;
        let set = |form, corners, rank, is_gradual| Self {
            column,
            name: String::new(),
            rung: rung(rank),
            form,
            corners,
            takes_empty,
            is_gradual,
        };
        let has_inside = |side: Side| side.to > side.from + 1;
        match shape {
            Shape::Rise(side) => {
                let [from, to] = corners(side);
                // The only side that two values have is neither early nor late.
                let rank = if numbers.values.len() > 2 { middle(side.from, side.to) } else { 0.5 };
                set(Form::Ramp, if is_negated { vec![to, from] } else { vec![from, to] }, rank, has_inside(side))
            }
            Shape::Band(up, down) => {
                let mut corners = [corners(up), corners(down)].concat();
                corners.sort_by(f64::total_cmp);
                let form = if is_negated { Form::Valley } else { Form::Band };
                set(form, corners, middle(up.to, down.from), has_inside(up) || has_inside(down))
            }
            _ if is_negated => Self { name: "empty".into(), ..set(Form::NoNumber, Vec::new(), 0.0, false) },
            _ => Self { name: "given".into(), ..set(Form::AllNumbers, Vec::new(), 0.0, false) },
        }
    }

    /// Lists the members or the others, whichever are fewer.
    fn of_categories(condition: Condition, levels: &Levels, labels: &InputLabels) -> Self {
        let is_member = |&level: &usize| {
            matches!(condition.shape, Shape::Categories(bits) if bits >> level & 1 == 1) != condition.is_negated
        };
        let seen = (0..levels.counts.len()).filter(|&level| levels.counts[level] > 0);
        let (members, others): (Vec<_>, Vec<_>) = seen.partition(is_member);
        let word = |&category: &usize| match category {
            EMPTY => "empty".into(),
            _ => snake_case(&labels.categories[category]),
        };
        let name = |prefix: &str, listed: &[usize]| {
            let words: Vec<_> = listed.iter().map(word).collect();
            let name = words.join("_or_");
            let is_fit = words.len() <= 3 && name.len() <= LONGEST_NAME && words.iter().all(|word| !word.is_empty());
            format!("{prefix}{}", if is_fit { &name } else { "group" })
        };
        let (name, form) = match members.len() <= others.len() {
            true => (name("", &members), Form::Among(members)),
            false => (name("not_", &others), Form::Except(others)),
        };
        Self {
            column: condition.column,
            name,
            rung: 0,
            form,
            corners: Vec::new(),
            takes_empty: false,
            is_gradual: false,
        }
    }

    /// Whether the two differ at most in where their corners are.
    pub fn is_like(&self, other: &Self) -> bool {
        (self.column, &self.form, self.is_falling(), self.takes_empty)
            == (other.column, &other.form, other.is_falling(), other.takes_empty)
    }

    pub fn is_same(&self, other: &Self) -> bool {
        self.is_like(other) && self.corners == other.corners
    }

    pub fn is_falling(&self) -> bool {
        matches!(self.corners[..], [foot, top] if top < foot)
    }

    /// The width of the side that a corner belongs to.
    pub fn side_width(&self, corner: usize) -> f64 {
        (self.corners[corner] - self.corners[corner ^ 1]).abs()
    }

    pub fn degree(&self, inputs: &[Cells], row: usize) -> f64 {
        match &inputs[self.column] {
            Cells::Numbers(numbers) => self.of_number(numbers[row]),
            Cells::Categories(categories, _) => f64::from(self.has_category(categories[row])),
        }
    }

    pub fn of_number(&self, number: f64) -> f64 {
        match (&self.form, &self.corners[..]) {
            _ if number.is_nan() => f64::from(self.takes_empty),
            (Form::Ramp, &[foot, top]) => ramp(number, foot, top),
            (Form::Band, &[start, top, end, foot]) => ramp(number, start, top).min(ramp(-number, -foot, -end)),
            (Form::Valley, &[start, low, end, top]) => ramp(number, low, start).max(ramp(number, end, top)),
            (form, _) => f64::from(*form == Form::AllNumbers),
        }
    }

    pub fn has_category(&self, category: usize) -> bool {
        match &self.form {
            Form::Among(members) => members.contains(&category),
            Form::Except(others) => !others.contains(&category),
            _ => false,
        }
    }
}
