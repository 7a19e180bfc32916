//! Turns the search's sums into rules with weights from 0 to 1, without changing what they predict.
//!
//! A term with a negative weight is a constant plus a positive term, by De Morgan's law in the product logic:
//! −w (A ∧ B) = −w + w (¬A ∨ ¬B). Only the differences between the scores of classes matter, so the least constant is
//! taken from all of them. Then all weights are divided by one number.

use alloc::vec;
use alloc::vec::Vec;

use super::twins::without_repeats;
use super::{Logic, Model, Rule, Set, rival};
use crate::learn::dataset::Labels;
use crate::learn::examples::{Examples, Outcomes, greatest, median, sorted, thinned};
use crate::learn::profile::Profile;
use crate::learn::round::Step;
use crate::learn::search::{Condition, Found, Sum, Term, Units};

/// The most that a step between two weights may be, in log odds, and in mean deviations of a number.
const ODDS_STEP: f64 = 0.25;
const NUMBER_STEP: f64 = 0.02;
/// The degree 1 lies this far above the second class of any row, so that two classes seldom both reach it.
const HEADROOM: f64 = 1.25;
const MAX_MEASURED_ROWS: usize = 5000;

impl Model {
    pub fn new(found: &Found, profiles: Vec<Profile>, known: &Examples, labels: &Labels, per_class: usize) -> Self {
        let sums = match (&known.outcomes, &found.sums[..]) {
            (Outcomes::Classes(..), [shared]) => divided(shared, per_class).into(),
            _ => found.sums.clone(),
        };
        let weight_step = Step::at_most(1.0);
        let mut model =
            Self { profiles, sets: Vec::new(), rules: Vec::new(), range: None, score_of_top: 1.0, weight_step };
        for sum in &sums {
            let rules = model.rules_of(sum, found, labels);
            model.rules.push(rules);
        }
        let step = match &known.outcomes {
            Outcomes::Classes(..) => {
                model.measure_classes(known);
                ODDS_STEP
            }
            Outcomes::Numbers(numbers) => {
                model.measure_number(numbers, found.units);
                NUMBER_STEP
            }
        };
        model.weight_step = Step::at_most((step / model.score_of_top).min(0.01));
        for rule in model.rules.iter_mut().flatten() {
            rule.weight = model.weight_step.nearest(rule.weight / model.score_of_top).clamp(0.0, 1.0);
        }
        model.tidy();
        model
    }

    /// The rules of a sum, with the constant last. Their weights are still scores.
    fn rules_of(&mut self, sum: &Sum, found: &Found, labels: &Labels) -> Vec<Rule> {
        let rule = |weight, sets, is_conjunction| Rule { weight, sets, is_conjunction, logic: Logic::Product };
        let mut rules = Vec::new();
        let mut constant = sum.bias;
        for Term { weight, conditions } in &sum.terms {
            let set = |&condition: &Condition| {
                let condition = if *weight < 0.0 { condition.negated() } else { condition };
                self.enter(Set::new(condition, &found.columns[condition.column], &labels.inputs[condition.column]))
            };
            rules.push(rule(weight.abs(), conditions.iter().map(set).collect(), *weight >= 0.0));
            constant += weight.min(0.0);
        }
        rules.push(rule(constant, Vec::new(), true));
        without_repeats(&rules)
    }

    fn enter(&mut self, set: Set) -> usize {
        self.sets.iter().position(|other| other.is_same(&set)).unwrap_or_else(|| {
            self.sets.push(set);
            self.sets.len() - 1
        })
    }

    fn constants(&mut self) -> impl Iterator<Item = &mut f64> {
        self.rules.iter_mut().filter_map(|rules| rules.last_mut()).map(|rule| &mut rule.weight)
    }

    fn greatest_weight(&self) -> f64 {
        self.rules.iter().flatten().map(|rule| rule.weight).fold(0.0, f64::max)
    }

    /// Makes the degree 1 about what a row's class usually has.
    fn measure_classes(&mut self, known: &Examples) {
        let least = self.constants().map(|weight| *weight).fold(f64::INFINITY, f64::min);
        for weight in self.constants() {
            *weight -= least;
        }
        let mut firsts = Vec::new();
        let mut highest_second = 0.0f64;
        for row in thinned(&(0..known.len()).collect::<Vec<_>>(), MAX_MEASURED_ROWS) {
            let sums: Vec<_> = (0..self.rules.len()).map(|class| self.sum(class, &known.inputs, row)).collect();
            let first = greatest(&sums);
            firsts.push(sums[first]);
            highest_second = highest_second.max(sums[rival(&sums, first)]);
        }
        self.score_of_top = median(&firsts).max(HEADROOM * highest_second).max(self.greatest_weight()).max(1.0);
    }

    /// Chooses round numbers for the degrees 0 and 1, which take in the target's range and the constant.
    fn measure_number(&mut self, numbers: &[f64], Units { centre, spread }: Units) {
        let numbers = sorted(numbers);
        let constant = centre + spread * self.constants().map(|weight| *weight).sum::<f64>();
        let low = numbers[0].min(constant);
        let high = numbers[numbers.len() - 1].max(constant + spread * self.greatest_weight().max(1.0));
        let step = Step::at_most((high - low) / 4.0);
        let (low, high) = (step.below(low), step.above(high));
        for weight in self.constants() {
            *weight = (constant - low) / spread;
        }
        self.range = Some((low, high));
        self.score_of_top = (high - low) / spread;
    }

    /// Drops the rules that weigh nothing and the sets that no rule uses, puts the heaviest rules first, and names the sets.
    pub fn tidy(&mut self) {
        for rules in &mut self.rules {
            rules.retain(|rule| rule.weight > 0.0);
            rules.sort_by(|left, right| {
                left.sets.is_empty().cmp(&right.sets.is_empty()).then(right.weight.total_cmp(&left.weight))
            });
        }
        let mut used: Vec<_> = self.rules.iter().flatten().flat_map(|rule| rule.sets.clone()).collect();
        let place =
            |set: usize| self.sets[set].corners.iter().sum::<f64>() / self.sets[set].corners.len().max(1) as f64;
        used.sort_by(|&left, &right| {
            let by_column = self.sets[left].column.cmp(&self.sets[right].column);
            by_column.then(place(left).total_cmp(&place(right))).then(left.cmp(&right))
        });
        used.dedup();
        for set in self.rules.iter_mut().flatten().flat_map(|rule| &mut rule.sets) {
            *set = used.iter().position(|other| other == set).unwrap_or_default();
        }
        self.sets = used.into_iter().map(|set| self.sets[set].clone()).collect();
        self.name_sets();
    }
}

/// Shares out the terms of the first class's log odds between two classes. A product goes to the class that it speaks
/// for. A single condition goes to the class that has less weight so far, so that little is left to a constant.
fn divided(shared: &Sum, per_class: usize) -> [Sum; 2] {
    let mut terms = shared.terms.clone();
    terms.sort_by(|left, right| {
        right.conditions.len().cmp(&left.conditions.len()).then(right.weight.abs().total_cmp(&left.weight.abs()))
    });
    // The first class's constant, if every single condition were its own.
    let singles = terms.iter().filter(|term| term.conditions.len() == 1);
    let mut constant = shared.bias + singles.map(|term| term.weight.min(0.0)).sum::<f64>();
    let mut sums = [Sum { bias: shared.bias, terms: vec![] }, Sum::default()];
    for term in terms {
        let is_single = term.conditions.len() == 1;
        let prefers_second = if is_single { constant + term.weight.abs() / 2.0 < 0.0 } else { term.weight < 0.0 };
        let has_room = sums[usize::from(prefers_second)].size() + term.conditions.len() <= per_class;
        if prefers_second == has_room {
            constant += if is_single { term.weight.abs() } else { 0.0 };
            sums[1].terms.push(Term { weight: -term.weight, ..term });
        } else {
            sums[0].terms.push(term);
        }
    }
    sums
}
