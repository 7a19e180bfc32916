//! The loss of a model on the rows that it is learned from, to tell whether a small change pays.

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use libm::{exp, log};

use super::examples::{Examples, Outcomes, thinned};
use super::model::Model;
use super::pace::Pace;

/// A change is judged on this many rows at most.
const MAX_ROWS: usize = 5000;

pub struct Judge<'a> {
    pub known: &'a Examples,
    pub rows: Vec<usize>,
    pub pace: Pace<'a>,
}

pub struct Judged {
    pub model: Model,
    /// The negative log likelihood of the rows: by the softmax of the classes, or with errors of Laplace's distribution.
    pub loss: f64,
    /// For each class, its degree at each row. Most changes leave most classes as they are.
    degrees: Vec<Rc<Degrees>>,
}

struct Degrees {
    plain: Vec<f64>,
    /// The same as odds against a degree of 1.
    odds: Vec<f64>,
}

impl<'a> Judge<'a> {
    pub fn new(known: &'a Examples, pace: Pace<'a>) -> Self {
        Self { known, rows: thinned(&(0..known.len()).collect::<Vec<_>>(), MAX_ROWS), pace }
    }

    /// `like` is an earlier state of the same model, which saves work.
    pub async fn judge(&self, model: Model, like: Option<&Judged>) -> Judged {
        let mut degrees = Vec::new();
        for class in 0..model.rules.len() {
            degrees.push(match like.filter(|like| like.model.has_same_rules(&model, class)) {
                Some(like) => like.degrees[class].clone(),
                None => Rc::new(self.degrees(&model, class).await),
            });
        }
        self.pace.fuel.spend(1 + self.rows.len() * (16 + degrees.len()) / 64).await;
        Judged { loss: self.loss(&model, &degrees), model, degrees }
    }

    async fn degrees(&self, model: &Model, class: usize) -> Degrees {
        let plain: Vec<_> = self.rows.iter().map(|&row| model.degree(class, &self.known.inputs, row)).collect();
        self.pace.fuel.spend(self.rows.len() * (2 + model.rules[class].len()) / 4).await;
        Degrees { odds: plain.iter().map(|degree| exp(model.score_of_top * (degree - 1.0))).collect(), plain }
    }

    fn loss(&self, model: &Model, degrees: &[Rc<Degrees>]) -> f64 {
        let rows = self.rows.iter().enumerate();
        match &self.known.outcomes {
            Outcomes::Numbers(numbers) => {
                let error: f64 =
                    rows.map(|(at, &row)| (degrees[0].plain[at] - model.degree_of(numbers[row])).abs()).sum();
                self.rows.len() as f64 * log(error.max(f64::MIN_POSITIVE))
            }
            Outcomes::Classes(classes, _) => {
                let mut totals = vec![f64::MIN_POSITIVE; self.rows.len()];
                for class in degrees {
                    for (total, odds) in totals.iter_mut().zip(&class.odds) {
                        *total += odds;
                    }
                }
                let own = |at: usize, row: usize| model.score_of_top * (degrees[classes[row]].plain[at] - 1.0);
                rows.map(|(at, &row)| log(totals[at]) - own(at, row)).sum()
            }
        }
    }
}
