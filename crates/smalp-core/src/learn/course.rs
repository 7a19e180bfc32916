//! From a table's text to the report: the model first, and then its score.

use alloc::vec::Vec;

use super::dataset::Dataset;
use super::describe;
use super::examples::{Examples, Split};
use super::model::{Model, Writer};
use super::pace::Pace;
use super::polish::polish;
use super::profile::{Profile, completed};
use super::score::Tally;
use super::search::search;
use crate::data::{LearnOptions, LearnReport, LearnStage, Severity};
use crate::table::with_columns;

/// Each trial model is scored on one of this many parts of the rows, and learned from the others.
const TRIAL_PARTS: usize = 4;
/// Trials go on until this many rows have been scored, or all of them.
const ENOUGH_SCORED: usize = 250;
/// About the share of a model's work that goes before tuning.
const SEARCH_SHARE: f64 = 0.7;

pub async fn learn(table: &str, options: &LearnOptions, pace: Pace<'_>) -> LearnReport {
    let (dataset, diagnostics) =
        with_columns(table, |columns, problems| Dataset::new(columns, options, problems).map(Some));
    let has_errors = diagnostics.iter().any(|problem| problem.severity == Severity::Error);
    let Some(dataset) = dataset.filter(|_| !has_errors) else {
        return LearnReport { diagnostics, ..LearnReport::default() };
    };
    pace.fuel.spend(table.len()).await;

    let all = &dataset.examples;
    let split = match options.holdout {
        Some(share) if share > 0.0 => all.hold_back(share),
        _ => Split { known: (0..all.len()).collect(), held_back: Vec::new() },
    };
    let trial_count = if options.holdout.is_none() { (ENOUGH_SCORED * TRIAL_PARTS).div_ceil(all.len()) } else { 0 };
    let trials: Vec<_> = all.deal(TRIAL_PARTS).take(trial_count).collect();
    let share = 1.0 / (1 + trials.len()) as f64;
    let pace_of = |model: usize| pace.part(model as f64 * share, (model + 1) as f64 * share);

    let known = all.select(&split.known);
    let model = fit(&dataset, &known, pace_of(0)).await;
    pace.enter(LearnStage::Scoring);
    let mut tally = Tally::default();
    tally.add(&model, &all.select(&split.held_back), pace).await;
    for (index, trial) in trials.iter().enumerate() {
        if !pace.is_stopped() {
            let trial_model = fit(&dataset, &all.select(&trial.known), pace_of(index + 1)).await;
            tally.add(&trial_model, &all.select(&trial.held_back), pace).await;
        }
    }
    let stopped = pace.is_stopped();
    // Trial models that were cut short say nothing about this one.
    let score = tally.score(&dataset.labels, &known.outcomes, trials.len()).filter(|_| !stopped || trials.is_empty());

    let writer = Writer::new(&model, &dataset.labels);
    let cases =
        async |title, rows: &[usize]| writer.cases(title, &all.select(&dataset.in_table_order(rows)), pace).await;
    let tests = cases("Test cases to tune on.", &split.known).await;
    let holdout = cases("Test cases held out for validation.", &split.held_back).await;
    LearnReport {
        program: Some(writer.program()),
        symbolic: Some(writer.symbolic()),
        tests: Some(tests),
        holdout: Some(holdout).filter(|_| !split.held_back.is_empty()),
        goal: Some(writer.typical_goal()),
        target: Some(dataset.labels.target.clone()),
        rules: describe::rules(&model, &dataset.labels),
        inputs: describe::inputs(&model, &dataset.labels, &known),
        score,
        rows: known.len() as u32,
        stopped,
        diagnostics,
    }
}

/// Learns a model from these rows alone.
async fn fit(dataset: &Dataset, known: &Examples, pace: Pace<'_>) -> Model {
    pace.enter(LearnStage::Growing);
    let mut profiles = Vec::new();
    for cells in &known.inputs {
        profiles.push(Profile::of(cells));
        pace.fuel.spend(2 * known.len()).await;
    }
    let known = completed(known, &profiles);
    let found = search(&known, dataset.conditions, pace.part(0.0, SEARCH_SHARE)).await;
    let model = Model::new(&found, profiles, &known, &dataset.labels, dataset.conditions);
    pace.enter(LearnStage::Tuning);
    polish(model, &known, &dataset.labels, pace.part(SEARCH_SHARE, 1.0)).await
}
