//! A learning report as text.

use smalp_core::data::{HeldOutScore, LearnReport, LearnedRule, ScoreMeasure, ScoredPair};

use crate::summary::{counted, table};

/// With more classes, the confusion table would be wider than a terminal.
const CLASSES_ACROSS: usize = 10;
const PLOT_WIDTH: usize = 48;
const PLOT_HEIGHT: usize = 12;

pub fn rules(report: &LearnReport) -> String {
    let row = |(index, rule): (usize, &LearnedRule)| {
        let is_first = index == 0 || report.rules[index - 1].class != rule.class;
        let class = if is_first { rule.class.clone() } else { String::new() };
        let text = if rule.conditions.is_empty() { "in any case" } else { &rule.text };
        vec![class, rule.weight.to_string(), text.into()]
    };
    let column = report.target.as_ref().map_or("", |target| &target.column);
    table(&[&format!("{column} is"), "weight", "if"], report.rules.iter().enumerate().map(row).collect())
}

pub fn score(report: &LearnReport) -> String {
    let stopped = if report.stopped { "Learning was stopped early.\n" } else { "" };
    let Some(score) = &report.score else {
        let reason = if report.stopped { "Learning was stopped early" } else { "No rows were held out" };
        return format!("{reason}, so there is no score.\n");
    };
    let HeldOutScore { value, baseline, baseline_guess: guess, .. } = score;
    let (figures, is_better, picture) = if score.measure == ScoreMeasure::Accuracy {
        let classes = report.target.as_ref().map_or(&[][..], |target| &target.classes);
        let figures = format!(
            "{:.1}% of held-out rows are right; always guessing {guess} gets {:.1}%.",
            100.0 * value,
            100.0 * baseline
        );
        (figures, value > baseline, confusion(&score.confusion, classes))
    } else {
        let figures = format!(
            "The mean error on held-out rows is {}; always guessing {guess} has {}.",
            short(*value),
            short(*baseline)
        );
        (figures, value < baseline, plot(&score.pairs))
    };
    let doubt = if is_better { "" } else { "The rules do no better than that guess.\n" };
    format!("{stopped}{figures}\n{doubt}{}\n\n{picture}", method(score, report.rows))
}

fn method(score: &HeldOutScore, learned_from: u32) -> String {
    let rows = counted(score.rows as usize, "row");
    match score.trials as usize {
        0 => format!("Measured on {rows} that this model never saw."),
        trials => format!(
            "Measured on {rows}, by {} that never saw them. These rules come from all {learned_from} rows.",
            counted(trials, "trial model")
        ),
    }
}

/// To four significant digits.
fn short(number: f64) -> f64 {
    format!("{number:.3e}").parse().unwrap_or(number)
}

fn confusion(counts: &[Vec<u32>], classes: &[String]) -> String {
    if classes.len() <= CLASSES_ACROSS {
        let headings: Vec<_> = ["is / predicted"].into_iter().chain(classes.iter().map(String::as_str)).collect();
        let row = |(class, counts): (&String, &Vec<u32>)| {
            [class.clone()].into_iter().chain(counts.iter().map(u32::to_string)).collect()
        };
        return table(&headings, classes.iter().zip(counts).map(row).collect());
    }
    let row = |(own, counts): (usize, &Vec<u32>)| {
        let others = (0..counts.len()).filter(|&other| other != own && counts[other] > 0);
        let mistake =
            others.max_by_key(|&other| counts[other]).map(|other| format!("{} ({})", classes[other], counts[other]));
        vec![
            classes[own].clone(),
            counts.iter().sum::<u32>().to_string(),
            counts[own].to_string(),
            mistake.unwrap_or_default(),
        ]
    };
    table(&["is", "rows", "right", "most often taken for"], counts.iter().enumerate().map(row).collect())
}

/// Predicted against expected, on the same scale, with dots where the two are equal.
fn plot(pairs: &[ScoredPair]) -> String {
    let numbers = || pairs.iter().flat_map(|pair| [pair.expected, pair.predicted]);
    let (low, high) = (numbers().fold(f64::INFINITY, f64::min), numbers().fold(f64::NEG_INFINITY, f64::max));
    let place = |number: f64, places: usize| (((number - low) / (high - low) * places as f64) as usize).min(places - 1);
    let mut grid = [[' '; PLOT_WIDTH]; PLOT_HEIGHT];
    for (row, line) in grid.iter_mut().enumerate() {
        line[(2 * row + 1) * PLOT_WIDTH / (2 * PLOT_HEIGHT)] = '.';
    }
    for pair in pairs {
        let mark = &mut grid[place(pair.predicted, PLOT_HEIGHT)][place(pair.expected, PLOT_WIDTH)];
        *mark = if matches!(mark, 'o' | '#') { '#' } else { 'o' };
    }
    let (low, high) = (short(low).to_string(), short(high).to_string());
    let margin = low.len().max(high.len());
    let mut text = String::from("predicted\n");
    for (row, line) in grid.iter().enumerate().rev() {
        let label = match row {
            0 => &low,
            _ if row == PLOT_HEIGHT - 1 => &high,
            _ => "",
        };
        text += &format!("{label:>margin$} |{}\n", String::from_iter(line).trim_end());
    }
    let rest = PLOT_WIDTH.saturating_sub(low.len());
    text + &format!("{:margin$} +{}\n{:margin$}  {low}{high:>rest$}  expected\n", "", "-".repeat(PLOT_WIDTH), "")
}
