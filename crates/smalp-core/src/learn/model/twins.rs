//! Sets that say nearly the same, and the model in which two of them are one.

use alloc::vec::Vec;

use super::set::CORNER_TOLERANCE;
use super::{Model, Rule};
use crate::learn::round::roundest;

impl Model {
    /// The next set of the same form, if each of its corners lies within a side's width of this set's.
    pub fn twin(&self, set: usize) -> Option<usize> {
        let own = &self.sets[set];
        let other = (set + 1..self.sets.len()).find(|&other| self.sets[other].is_like(own))?;
        let is_near = |corner: usize| {
            let width = own.side_width(corner).min(self.sets[other].side_width(corner));
            (own.corners[corner] - self.sets[other].corners[corner]).abs() <= width
        };
        (!own.corners.is_empty() && (0..own.corners.len()).all(is_near)).then_some(other)
    }

    /// The same model with one set in place of two. Its corners lie nearer to those of the set that weighs more.
    pub fn joined(&self, kept: usize, dropped: usize) -> Self {
        let share = self.weight_on(dropped) / (self.weight_on(kept) + self.weight_on(dropped));
        let mut model = self.clone();
        let set = &mut model.sets[kept];
        for (corner, other) in set.corners.iter_mut().zip(&self.sets[dropped].corners) {
            *corner += share * (other - *corner);
        }
        let round = |corner: usize| roundest(set.corners[corner], CORNER_TOLERANCE * set.side_width(corner));
        set.corners = (0..set.corners.len()).map(round).collect();
        // Rounding may have made the inner corners of a band pass each other.
        if set.corners.len() > 2 {
            set.corners.sort_by(f64::total_cmp);
        }
        set.is_gradual |= self.sets[dropped].is_gradual;

        for set in model.rules.iter_mut().flatten().flat_map(|rule| &mut rule.sets).filter(|set| **set == dropped) {
            *set = kept;
        }
        for rules in &mut model.rules {
            *rules = without_repeats(rules);
            for rule in rules {
                rule.weight = self.weight_step.nearest(rule.weight).min(1.0);
            }
        }
        model.tidy();
        model
    }

    fn weight_on(&self, set: usize) -> f64 {
        self.rules.iter().flatten().filter(|rule| rule.sets.contains(&set)).map(|rule| rule.weight).sum()
    }
}

/// Rules with the same conditions become one, with the sum of their weights.
pub fn without_repeats(rules: &[Rule]) -> Vec<Rule> {
    let mut kept: Vec<Rule> = Vec::new();
    for rule in rules {
        match kept.iter_mut().find(|other| other.says_the_same(rule)) {
            Some(other) => other.weight += rule.weight,
            None => kept.push(rule.clone()),
        }
    }
    kept
}

impl Rule {
    fn says_the_same(&self, other: &Self) -> bool {
        let same_sets = self.sets.len() == other.sets.len() && self.sets.iter().all(|set| other.sets.contains(set));
        same_sets && (self.sets.len() == 1 || (self.is_conjunction, self.logic) == (other.is_conjunction, other.logic))
    }
}
