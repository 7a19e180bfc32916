//! A model's rules in words, and its sets over the rows, for the report.

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::dataset::{InputLabels, Labels};
use super::examples::{Cells, EMPTY, Examples, Outcomes};
use super::model::{Form, Model, Rule, Set};
use super::profile::{Profile, Values};
use crate::data::{ColumnKind, DataBin, LearnedCondition, LearnedInput, LearnedRule, LearnedSet};
use crate::predict::HIGH;

const BINS: usize = 24;

pub fn rules(model: &Model, labels: &Labels) -> Vec<LearnedRule> {
    let described = |class: usize, rule: &Rule| {
        let sets = || rule.sets.iter().map(|&set| &model.sets[set]).map(|set| (set, &labels.inputs[set.column]));
        let condition = |(set, input): (&Set, &InputLabels)| LearnedCondition {
            column: input.heading.clone(),
            set: set.name.clone(),
        };
        let phrases: Vec<_> = sets().map(|(set, input)| phrase(set, input)).collect();
        LearnedRule {
            class: labels.target.classes.get(class).map_or(HIGH, String::as_str).into(),
            weight: rule.weight,
            conditions: sets().map(condition).collect(),
            connective: (rule.sets.len() > 1).then(|| format!("{}{}", rule.sign(), rule.logic.label())),
            text: phrases.join(if rule.is_conjunction { " and " } else { " or " }),
        }
    };
    let classes = model.rules.iter().enumerate();
    classes
        .flat_map(|(class, rules)| rules.iter().map(move |rule| (class, rule)))
        .map(|(class, rule)| described(class, rule))
        .collect()
}

fn phrase(set: &Set, input: &InputLabels) -> String {
    let listed = |categories: &[usize]| {
        let word = |&category: &usize| if category == EMPTY { "empty" } else { &input.categories[category] };
        categories.iter().map(word).collect::<Vec<_>>().join(", ")
    };
    let value = match &set.form {
        Form::Among(members) if members.len() == 1 => listed(members),
        Form::Among(members) => format!("one of ({})", listed(members)),
        Form::Except(others) if others.len() == 1 => format!("not {}", listed(others)),
        Form::Except(others) => format!("none of ({})", listed(others)),
        _ => set.name.replace('_', " "),
    };
    format!("{} is {value}", input.heading)
}

/// `known` has its empty cells as the table has them.
pub fn inputs(model: &Model, labels: &Labels, known: &Examples) -> Vec<LearnedInput> {
    let input = |column: usize| {
        let (input, profile) = (&labels.inputs[column], &model.profiles[column]);
        let sets = model.sets.iter().filter(|set| set.column == column).map(|set| LearnedSet {
            name: set.name.clone(),
            points: points(set),
            categories: categories(profile)
                .filter(|&category| set.has_category(category))
                .map(|category| input.categories[category].clone())
                .collect(),
        });
        LearnedInput {
            column: input.heading.clone(),
            kind: if input.categories.is_empty() { ColumnKind::Number } else { ColumnKind::Text },
            sets: sets.collect(),
            bins: bins(&known.inputs[column], profile, input, &known.outcomes),
        }
    };
    model.columns().into_iter().map(input).collect()
}

fn points(set: &Set) -> Vec<(f64, f64)> {
    let mut points: Vec<_> = set.corners.iter().map(|&corner| (corner, set.of_number(corner))).collect();
    points.sort_by(|left, right| left.0.total_cmp(&right.0));
    points
}

/// The categories that the rules can be given.
fn categories(profile: &Profile) -> impl Iterator<Item = usize> {
    let is_seen = if let Values::Categories { is_seen, .. } = &profile.values { &is_seen[..] } else { &[] };
    (0..is_seen.len()).filter(|&category| is_seen[category] || category == EMPTY && profile.takes_empty)
}

fn bins(cells: &Cells, profile: &Profile, labels: &InputLabels, outcomes: &Outcomes) -> Vec<DataBin> {
    let (classes, count) = match outcomes {
        Outcomes::Classes(classes, count) => (&classes[..], *count),
        Outcomes::Numbers(_) => (&[][..], 1),
    };
    let class = |row: usize| classes.get(row).copied().unwrap_or_default();
    let blank = DataBin { from: None, to: None, category: None, counts: vec![0; count] };
    match (cells, &profile.values) {
        (Cells::Numbers(numbers), &Values::Numbers { low, high, .. }) => {
            let edge = |bin: usize| Some(low + (high - low) * bin as f64 / BINS as f64);
            let mut bins: Vec<_> =
                (0..BINS).map(|bin| DataBin { from: edge(bin), to: edge(bin + 1), ..blank.clone() }).collect();
            for (row, number) in numbers.iter().enumerate().filter(|(_, number)| !number.is_nan()) {
                let bin = ((number - low) / (high - low) * BINS as f64) as usize;
                bins[bin.min(BINS - 1)].counts[class(row)] += 1;
            }
            bins
        }
        (Cells::Categories(cells, _), _) => {
            let bin = |text: &String| DataBin { category: Some(text.clone()), ..blank.clone() };
            let mut bins: Vec<_> = labels.categories.iter().map(bin).collect();
            for (row, &category) in cells.iter().enumerate() {
                bins[category].counts[class(row)] += 1;
            }
            categories(profile).map(|category| bins[category].clone()).collect()
        }
        _ => Vec::new(),
    }
}
