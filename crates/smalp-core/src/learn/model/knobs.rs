//! What the tuner may change in a model: weights, corners and connectives, each near its present value.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::set::CORNER_TOLERANCE;
use super::{Logic, Model, Set};
use crate::learn::round::roundest;
use crate::syntax::show_float;
use crate::table::number_term;

/// A weight may change by this share of itself, and a corner by this share of its side.
const WEIGHT_REACH: f64 = 0.3;
const CORNER_REACH: f64 = 0.25;
/// A `between` cannot have ends much greater than this.
const LARGEST_CORNER: f64 = 1e13;

#[derive(Clone, Copy, PartialEq)]
pub enum Knob {
    Weight { class: usize, rule: usize },
    Connective { class: usize, rule: usize },
    Corner { set: usize, corner: usize },
}

impl Model {
    pub fn knobs(&self) -> Vec<Knob> {
        let mut knobs = Vec::new();
        let can_move = |set: &Set| set.is_gradual && set.corners.iter().all(|corner| corner.abs() <= LARGEST_CORNER);
        for (index, set) in self.sets.iter().enumerate().filter(|(_, set)| can_move(set)) {
            knobs.extend((0..set.corners.len()).map(|corner| Knob::Corner { set: index, corner }));
        }
        for (class, rules) in self.rules.iter().enumerate() {
            for (index, rule) in rules.iter().enumerate() {
                knobs.push(Knob::Weight { class, rule: index });
                // All three logics agree where no more than one degree lies between 0 and 1.
                if rule.sets.iter().filter(|&&set| self.sets[set].is_gradual).count() > 1 {
                    knobs.push(Knob::Connective { class, rule: index });
                }
            }
        }
        knobs
    }

    /// Such as `#w2_1` for the first weight of the second class, or `#c3a` for the first corner of the third set.
    pub fn symbol(&self, knob: Knob) -> String {
        match knob {
            Knob::Weight { class, rule } => format!("#w{}_{}", class + 1, rule + 1),
            Knob::Connective { class, rule } => {
                format!("#{}j{}_{}", self.rules[class][rule].sign(), class + 1, rule + 1)
            }
            Knob::Corner { set, corner } => format!("#c{}{}", set + 1, ["a", "b", "c", "d"][corner]),
        }
    }

    /// Its present value, as the program spells it.
    pub fn value(&self, knob: Knob) -> String {
        match knob {
            Knob::Weight { class, rule } => show_float(self.rules[class][rule].weight, true),
            Knob::Connective { class, rule } => {
                let rule = &self.rules[class][rule];
                format!("{}{}", rule.sign(), rule.logic.label())
            }
            Knob::Corner { set, corner } => number_term(self.sets[set].corners[corner]),
        }
    }

    pub fn domain(&self, knob: Knob) -> String {
        let (low, high) = match knob {
            Knob::Connective { .. } => return format!("[{}]", Logic::ALL.map(Logic::label).join(", ")),
            Knob::Weight { class, rule } => {
                let weight = self.rules[class][rule].weight;
                let reach = (WEIGHT_REACH * weight).max(self.weight_step.size());
                (self.weight_step.nearest(weight - reach).max(0.0), self.weight_step.nearest(weight + reach).min(1.0))
            }
            Knob::Corner { set, corner } => self.corner_range(set, corner),
        };
        format!("between({}, {})", number_term(low), number_term(high))
    }

    /// The two inner corners of a band may not pass each other.
    fn corner_range(&self, set: usize, corner: usize) -> (f64, f64) {
        let corners = &self.sets[set].corners;
        let reach = CORNER_REACH * self.sets[set].side_width(corner);
        let [low, high] = [-reach, reach].map(|offset| roundest(corners[corner] + offset, reach / 4.0));
        let &[_, left, right, _] = &corners[..] else { return (low, high) };
        let middle = roundest((left + right) / 2.0, (right - left) / 4.0);
        if corner < 2 { (low, high.min(middle)) } else { (low.max(middle), high) }
    }

    /// The same model with values that the tuner has chosen, made round.
    pub fn turned(&self, settings: &[(Knob, &str)]) -> Self {
        let mut model = self.clone();
        for &(knob, value) in settings {
            match (knob, value.parse::<f64>()) {
                (Knob::Weight { class, rule }, Ok(weight)) => {
                    model.rules[class][rule].weight = self.weight_step.nearest(weight);
                }
                (Knob::Corner { set, corner }, Ok(place)) => {
                    let (low, high) = self.corner_range(set, corner);
                    let tolerance = CORNER_TOLERANCE * self.sets[set].side_width(corner);
                    model.sets[set].corners[corner] = roundest(place, tolerance).max(low).min(high);
                }
                (Knob::Connective { class, rule }, _) => {
                    let rule = &mut model.rules[class][rule];
                    rule.logic =
                        Logic::ALL.into_iter().find(|logic| value.ends_with(logic.label())).unwrap_or(rule.logic);
                }
                _ => {}
            }
        }
        model
    }
}
