//! The score on held-out rows, beside that of a constant guess.

use alloc::vec;
use alloc::vec::Vec;

use super::dataset::Labels;
use super::examples::{Examples, Outcomes, greatest, median, tally, thinned};
use super::model::Model;
use super::pace::Pace;
use super::profile::completed;
use crate::data::{HeldOutScore, ScoreMeasure, ScoredPair};
use crate::syntax::reported;
use crate::table::number_term;

const MAX_PAIRS: usize = 1000;

/// What was expected and predicted of each row so far. One of the lists stays empty.
#[derive(Default)]
pub struct Tally {
    classes: Vec<[usize; 2]>,
    numbers: Vec<ScoredPair>,
}

impl Tally {
    pub async fn add(&mut self, model: &Model, held_out: &Examples, pace: Pace<'_>) {
        let Examples { inputs, outcomes } = completed(held_out, &model.profiles);
        for row in 0..held_out.len() {
            // As `predict` sees them, so that ties fall the same way.
            let degrees: Vec<_> = model.degrees(&inputs, row).into_iter().map(reported).collect();
            match &outcomes {
                Outcomes::Classes(classes, _) => self.classes.push([classes[row], greatest(&degrees)]),
                Outcomes::Numbers(numbers) => {
                    self.numbers
                        .push(ScoredPair { expected: numbers[row], predicted: reported(model.number(degrees[0])) });
                }
            }
            pace.fuel.spend(model.work()).await;
        }
    }

    /// Nothing if no row was scored. The guess to compare with comes from the `known` rows.
    pub fn score(&self, labels: &Labels, known: &Outcomes, trials: usize) -> Option<HeldOutScore> {
        let rows = self.classes.len() + self.numbers.len();
        let mean = |total: f64| reported(total / rows as f64);
        let mut confusion = Vec::new();
        let (measure, value, baseline, baseline_guess) = match known {
            _ if rows == 0 => return None,
            Outcomes::Classes(classes, count) => {
                confusion = vec![vec![0; *count]; *count];
                for &[expected, predicted] in &self.classes {
                    confusion[expected][predicted] += 1;
                }
                let commonest = greatest(&tally(classes, *count));
                let right: u32 = (0..*count).map(|class| confusion[class][class]).sum();
                let guessed: u32 = confusion[commonest].iter().sum();
                (ScoreMeasure::Accuracy, right.into(), guessed.into(), labels.target.classes[commonest].clone())
            }
            Outcomes::Numbers(numbers) => {
                let median = median(numbers);
                let errors = self.numbers.iter().map(|pair| (pair.predicted - pair.expected).abs()).sum();
                let guessed = self.numbers.iter().map(|pair| (median - pair.expected).abs()).sum();
                (ScoreMeasure::MeanError, errors, guessed, number_term(median))
            }
        };
        Some(HeldOutScore {
            measure,
            value: mean(value),
            baseline: mean(baseline),
            baseline_guess,
            rows: rows as u32,
            trials: trials as u32,
            confusion,
            pairs: thinned(&self.numbers, MAX_PAIRS),
        })
    }
}
