//! Chooses the columns, the sets and the shape of the rules.
//!
//! Each class has a score: a sum of terms, each a weight times a product of up to three conditions. The scores are
//! the log odds of a logistic regression, and a numeric target is a single such sum under a robust loss. The terms are
//! found greedily, much as in multivariate adaptive regression splines, with ramps in place of hinges.
//!
//! Each condition pays a *toll*. The toll starts high and falls, so the sums grow. Further sums are grown beside them,
//! each without some of the rows, and the toll at which those predict their missing rows best is the one that is kept.
//!
//! | module | its job |
//! | --- | --- |
//! | `levels` | columns reduced to a few levels |
//! | `term` | conditions, terms, sums and their prices |
//! | `loss`, `fit` | a sum's loss on a sample, and its best weights |
//! | `scan` | the best condition on one column |
//! | `moves` | adding, changing and dropping conditions |
//! | `grower` | all moves that pay a toll |

mod fit;
mod grower;
mod levels;
mod limit;
mod loss;
mod moves;
mod scan;
mod term;

use alloc::vec;
use alloc::vec::Vec;

use libm::{exp, log};

use self::grower::Grower;
pub use self::levels::{Levels, Numbers, Scale};
use self::limit::Limit;
pub use self::term::{Condition, Shape, Side, Sum, Term};
use super::examples::{Examples, Outcomes, Split, median};
use super::pace::Pace;

/// The rows are dealt into this many parts, to hold back in turn.
const PARTS: usize = 5;
/// From this many rows on, two of the parts are enough to choose the toll.
const MANY_ROWS: usize = 1000;
/// One part is enough where the rows, times the sums that are scored at each, are this many.
const MANY_SCORES: usize = 30_000;
/// With this many, the sums that are grown without that part are good enough to be fitted to all rows in the end.
const PLENTY_OF_SCORES: usize = 60_000;
const LEAST_TOLL: f64 = 0.7;
/// One more condition for each class has to lower the held-back loss by this share.
const SIMPLICITY: f64 = 0.001;
/// A held-back row's own class counts as at least this likely, so that one surprise does not choose the toll.
const LEAST_CHANCE: f64 = 0.05;

/// The sums that were found. Two classes share one, which is for the first.
pub struct Found {
    pub columns: Vec<Levels>,
    pub sums: Vec<Sum>,
    pub units: Units,
}

/// A numeric target is `centre + spread × score`.
#[derive(Clone, Copy)]
pub struct Units {
    pub centre: f64,
    pub spread: f64,
}

impl Units {
    fn of(outcomes: &Outcomes) -> Self {
        let Outcomes::Numbers(numbers) = outcomes else { return Self { centre: 0.0, spread: 1.0 } };
        let centre = median(numbers);
        let spread = numbers.iter().map(|number| (number - centre).abs()).sum::<f64>() / numbers.len() as f64;
        Self { centre, spread: if spread > 0.0 { spread } else { 1.0 } }
    }
}

enum Aim {
    Classes(Vec<usize>),
    Number(Vec<f64>),
}

/// What all growers share.
struct Search<'a> {
    columns: Vec<Levels>,
    aim: Aim,
    sums: usize,
    limit: Limit,
    pace: Pace<'a>,
}

/// The sums at one toll, and how sums of that toll did on held-back rows.
struct Candidate {
    sums: Vec<Sum>,
    size: usize,
    loss: f64,
}

pub async fn search(examples: &Examples, per_class: usize, pace: Pace<'_>) -> Found {
    let mut columns = Vec::new();
    for cells in &examples.inputs {
        columns.push(Levels::new(cells));
        pace.fuel.spend(2 * examples.len()).await;
    }
    let units = Units::of(&examples.outcomes);
    let (aim, sums, is_shared) = match &examples.outcomes {
        Outcomes::Classes(classes, 2) => (Aim::Classes(classes.clone()), 1, true),
        Outcomes::Classes(classes, count) => (Aim::Classes(classes.clone()), *count, false),
        Outcomes::Numbers(numbers) => {
            (Aim::Number(numbers.iter().map(|number| (number - units.centre) / units.spread).collect()), 1, false)
        }
    };
    let search = Search { columns, aim, sums, limit: Limit { per_class, is_shared }, pace };
    let chosen = search.choose(examples).await;
    let mut grower = Grower::new(&search, (0..examples.len()).collect(), chosen).await;
    grower.settle().await;
    let sums = grower.sums;
    Found { columns: search.columns, sums, units }
}

impl Search<'_> {
    /// Lowers the toll, and gives the sums at the best one.
    async fn choose(&self, examples: &Examples) -> Vec<Sum> {
        let blank = || vec![Sum::default(); self.sums];
        let mut whole = None;
        if examples.len() < MANY_ROWS || examples.len() * self.sums < PLENTY_OF_SCORES {
            whole = Some(Grower::new(self, (0..examples.len()).collect(), blank()).await);
        }
        let mut folds = Vec::new();
        let splits = examples.deal(PARTS).filter(|split| !split.known.is_empty());
        let fold_count = match examples.len() {
            ..MANY_ROWS => PARTS,
            rows if rows * self.sums < MANY_SCORES => 2,
            _ => 1,
        };
        for Split { known, held_back } in splits.take(fold_count) {
            folds.push((Grower::new(self, known, blank()).await, held_back));
        }

        let tolls = tolls(examples.len());
        let mut best = Candidate { sums: blank(), size: 0, loss: f64::INFINITY };
        for (index, &toll) in tolls.iter().enumerate() {
            if let Some(whole) = &mut whole {
                whole.grow(toll).await;
            }
            let mut loss = 0.0;
            for (fold, held_back) in &mut folds {
                fold.grow(toll).await;
                loss += self.loss(&fold.sums, held_back).await;
            }
            let leader = whole.as_ref().or(folds.first().map(|(fold, _)| fold));
            let sums = || leader.map_or_else(blank, |leader| leader.sums.clone());
            if self.pace.is_stopped() {
                return sums();
            }
            self.pace.reach((index + 1) as f64 / tolls.len() as f64);

            let size = folds.iter().map(|(fold, _)| fold.size()).sum::<usize>() / folds.len().max(1);
            loss *= 1.0 + SIMPLICITY * size as f64 / self.sums as f64;
            if loss < best.loss {
                best = Candidate { sums: sums(), size, loss };
            } else if size > best.size + best.size / 2 + 4 && loss > best.loss * 1.03 {
                // Much larger and clearly worse: from here on it only learns noise.
                break;
            }
        }
        best.sums
    }

    /// What one sum is fitted to at a row.
    fn target(&self, sum: usize, row: usize) -> f64 {
        match &self.aim {
            Aim::Classes(classes) => f64::from(classes[row] == sum),
            Aim::Number(numbers) => numbers[row],
        }
    }

    /// How badly some sums predict some rows.
    async fn loss(&self, sums: &[Sum], rows: &[usize]) -> f64 {
        let mut scores = Vec::new();
        for sum in sums {
            scores.push(sum.scores(&self.columns, rows));
            self.pace.fuel.spend(rows.len() * (16 + 2 * sum.size()) / 64).await;
        }
        if self.limit.is_shared {
            scores.push(vec![0.0; rows.len()]);
        }
        let loss = |(at, &row): (usize, &usize)| match &self.aim {
            Aim::Number(numbers) => (scores[0][at] - numbers[row]).abs(),
            Aim::Classes(classes) => {
                let own = scores[classes[row]][at];
                let chance = 1.0 / scores.iter().map(|scores| exp(scores[at] - own)).sum::<f64>();
                log((1.0 + LEAST_CHANCE) / (chance + LEAST_CHANCE))
            }
        };
        rows.iter().enumerate().map(loss).sum()
    }
}

/// From a toll that only the strongest conditions pay, down to the least. The steps are finer where noise begins to pay.
fn tolls(rows: usize) -> Vec<f64> {
    let next = |&toll: &f64| Some(toll * if toll < 8.0 { 1.4 } else { 2.0 }).filter(|&next| next < rows as f64 / 8.0);
    let mut tolls: Vec<_> = core::iter::successors(Some(LEAST_TOLL), next).collect();
    tolls.reverse();
    tolls
}
