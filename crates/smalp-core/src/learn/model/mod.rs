//! A model as a person reads it: named sets, and for each class a few weighted rules.
//!
//! A class's degree is the bounded sum of its rules, so every weight is above 0. `from_sums` brings the search's sums
//! into that form, `names` finds words for the sets, `twins` joins those that are alike, `knobs` lists what can be
//! tuned, and `write` and `cases` print the program and its test cases.

mod cases;
mod from_sums;
mod knobs;
mod names;
mod set;
mod twins;
mod write;

use alloc::vec::Vec;

pub use self::knobs::Knob;
pub use self::set::{Form, Set};
pub use self::write::Writer;
use super::examples::{Cells, greatest};
use super::profile::Profile;
use super::round::Step;

#[derive(Clone)]
pub struct Model {
    /// One for each column of the examples, used or not.
    pub profiles: Vec<Profile>,
    pub sets: Vec<Set>,
    /// The rules of each class. A number has one list, for the degree to which it is high.
    pub rules: Vec<Vec<Rule>>,
    /// For a number, those that the degrees 0 and 1 stand for.
    pub range: Option<(f64, f64)>,
    /// What a degree of 1 is in the search's scores: log odds, or mean deviations.
    pub score_of_top: f64,
    /// Every weight is a multiple of this.
    pub weight_step: Step,
}

#[derive(Clone)]
pub struct Rule {
    pub weight: f64,
    /// By their positions among the model's. A rule with none always holds.
    pub sets: Vec<usize>,
    pub is_conjunction: bool,
    pub logic: Logic,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Logic {
    Product,
    Godel,
    Lukasiewicz,
}

impl Logic {
    pub const ALL: [Self; 3] = [Self::Product, Self::Godel, Self::Lukasiewicz];

    pub fn label(self) -> &'static str {
        match self {
            Self::Product => "prod",
            Self::Godel => "godel",
            Self::Lukasiewicz => "luka",
        }
    }

    fn and(self, left: f64, right: f64) -> f64 {
        match self {
            Self::Product => left * right,
            Self::Godel => left.min(right),
            Self::Lukasiewicz => (left + right - 1.0).max(0.0),
        }
    }
}

impl Rule {
    /// The sign of its connective.
    pub fn sign(&self) -> char {
        if self.is_conjunction { '&' } else { '|' }
    }

    fn join(&self, left: f64, right: f64) -> f64 {
        if self.is_conjunction { self.logic.and(left, right) } else { 1.0 - self.logic.and(1.0 - left, 1.0 - right) }
    }
}

impl Model {
    /// The columns that the rules read, in order.
    pub fn columns(&self) -> Vec<usize> {
        (0..self.profiles.len()).filter(|&column| self.sets.iter().any(|set| set.column == column)).collect()
    }

    /// The work of one row's degrees, in units of fuel.
    pub fn work(&self) -> usize {
        1 + self.rules.iter().flatten().count() / 4
    }

    /// A class's sum of rules at a row, before it is held to 1.
    fn sum(&self, class: usize, inputs: &[Cells], row: usize) -> f64 {
        let part = |rule: &Rule| {
            let degrees = rule.sets.iter().map(|&set| self.sets[set].degree(inputs, row));
            rule.weight * degrees.reduce(|left, right| rule.join(left, right)).unwrap_or(1.0)
        };
        self.rules[class].iter().map(part).sum()
    }

    /// What the program gives for a class at a row, whose empty cells have been completed.
    pub fn degree(&self, class: usize, inputs: &[Cells], row: usize) -> f64 {
        self.sum(class, inputs, row).min(1.0)
    }

    pub fn degrees(&self, inputs: &[Cells], row: usize) -> Vec<f64> {
        (0..self.rules.len()).map(|class| self.degree(class, inputs, row)).collect()
    }

    /// Whether a class has the same rules in another model, wherever their sets are listed.
    pub fn has_same_rules(&self, other: &Self, class: usize) -> bool {
        let is_same = |(own, theirs): (&Rule, &Rule)| {
            let form = |rule: &Rule| (rule.weight, rule.is_conjunction, rule.logic, rule.sets.len());
            let mut sets = own.sets.iter().zip(&theirs.sets);
            form(own) == form(theirs) && sets.all(|(&own, &theirs)| self.sets[own].is_same(&other.sets[theirs]))
        };
        let (own, theirs) = (&self.rules[class], &other.rules[class]);
        own.len() == theirs.len() && own.iter().zip(theirs).all(is_same)
    }

    /// The number that a degree stands for.
    pub fn number(&self, degree: f64) -> f64 {
        self.range.map_or(degree, |(low, high)| low + degree * (high - low))
    }

    /// The degree that stands for a number.
    pub fn degree_of(&self, number: f64) -> f64 {
        self.range.map_or(number, |(low, high)| ((number - low) / (high - low)).clamp(0.0, 1.0))
    }
}

/// The class with the greatest degree, apart from one.
pub fn rival(degrees: &[f64], class: usize) -> usize {
    let mut others = degrees.to_vec();
    others[class] = f64::NEG_INFINITY;
    greatest(&others)
}
