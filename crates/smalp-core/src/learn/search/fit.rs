//! A sum on a sample: its cost, and its best weights by Newton's method.

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use super::levels::Levels;
use super::loss::{Sample, Slopes};
use super::term::{Condition, Price, Sum, Term, product};
use crate::job::Fuel;

/// Keeps the bias finite where a class has no rows.
const BIAS_RIDGE: f64 = 1e-3;
/// Newton's method ends at a step that saves less loss than this.
const SETTLED: f64 = 0.02;
const MAX_HALVINGS: usize = 6;

/// What stays the same while a sum is changed.
#[derive(Clone, Copy)]
pub struct Bench<'a> {
    pub columns: &'a [Levels],
    pub sample: &'a Sample,
    pub fuel: &'a Fuel,
}

impl Bench<'_> {
    /// Pays for so many multiplications at each row.
    pub async fn pay(&self, per_row: usize) {
        self.fuel.spend(1 + per_row * self.sample.rows.len() / 64).await;
    }
}

#[derive(Clone)]
pub struct Fit<'a> {
    pub bench: Bench<'a>,
    pub sum: Sum,
    /// Each term's product at each row.
    pub degrees: Vec<Rc<Vec<f64>>>,
    pub slopes: Slopes,
    /// The loss, and the prices of the terms.
    pub cost: f64,
}

impl<'a> Fit<'a> {
    pub fn new(bench: Bench<'a>, sum: Sum) -> Self {
        let degrees = |term: &Term| Rc::new(product(&term.conditions, bench.columns, &bench.sample.rows));
        let degrees = sum.terms.iter().map(degrees).collect();
        Self::measured(bench, sum, degrees)
    }

    fn measured(bench: Bench<'a>, sum: Sum, degrees: Vec<Rc<Vec<f64>>>) -> Self {
        let mut scores = vec![sum.bias; bench.sample.rows.len()];
        let mut prices = BIAS_RIDGE * sum.bias * sum.bias / 2.0;
        for (term, degrees) in sum.terms.iter().zip(&degrees) {
            for (score, degree) in scores.iter_mut().zip(degrees.iter()) {
                *score += term.weight * degree;
            }
            let price = Price::of(&term.conditions, bench.columns);
            prices += price.fixed() + price.ridge() * term.weight * term.weight / 2.0;
        }
        bench.fuel.take(scores.len() * (48 + degrees.len()) / 64);
        let slopes = bench.sample.slopes(&scores);
        Self { bench, sum, degrees, cost: slopes.loss + prices, slopes }
    }

    /// The same with a new term in place of an old one, or of none. A term without conditions is left out.
    pub fn with(&self, replaced: Option<usize>, conditions: Vec<Condition>, weight: f64) -> Self {
        let mut sum = self.sum.clone();
        let mut degrees = self.degrees.clone();
        // The bias makes up for the change in the mean score.
        let total: f64 = self.slopes.curvatures.iter().sum();
        let mean = |degrees: &[f64]| dot(degrees, &self.slopes.curvatures) / total;
        if let Some(index) = replaced {
            sum.bias += sum.terms.remove(index).weight * mean(&degrees.remove(index));
        }
        if !conditions.is_empty() {
            let index = replaced.unwrap_or(degrees.len());
            degrees.insert(index, Rc::new(product(&conditions, self.bench.columns, &self.bench.sample.rows)));
            sum.bias -= weight * mean(&degrees[index]);
            sum.terms.insert(index, Term { weight, conditions });
        }
        Self::measured(self.bench, sum, degrees)
    }

    /// Takes up to so many of Newton's steps.
    pub async fn reweigh(mut self, steps: usize) -> Self {
        for _ in 0..steps {
            let gradient = self.gradient();
            let step = self.hessian().await.solve(&gradient);
            let expected = dot(&gradient, &step) / 2.0;
            if expected < SETTLED {
                break;
            }
            let mut tries = (0..MAX_HALVINGS).map(|halvings| self.moved(&step, -1.0 / f64::from(1 << halvings)));
            match tries.find(|moved| moved.cost < self.cost) {
                Some(moved) => self = moved,
                None => break,
            }
        }
        self
    }

    /// For each term, about how much the cost would rise without it, once the others had made up for it.
    pub async fn worths(&self) -> Vec<f64> {
        let hessian = self.hessian().await;
        let worth = |(index, term): (usize, &Term)| {
            let mut unit = vec![0.0; self.degrees.len() + 1];
            unit[index] = 1.0;
            let variance = hessian.solve(&unit)[index];
            term.weight * term.weight / variance / 2.0 - self.price(index).fixed()
        };
        self.sum.terms.iter().enumerate().map(worth).collect()
    }

    fn price(&self, term: usize) -> Price {
        Price::of(&self.sum.terms[term].conditions, self.bench.columns)
    }

    fn moved(&self, step: &[f64], length: f64) -> Self {
        let mut sum = self.sum.clone();
        for (term, change) in sum.terms.iter_mut().zip(step) {
            term.weight += length * change;
        }
        sum.bias += length * step[self.degrees.len()];
        Self::measured(self.bench, sum, self.degrees.clone())
    }

    /// By each weight, and last by the bias.
    fn gradient(&self) -> Vec<f64> {
        let slopes = &self.slopes.slopes;
        let by_weight =
            |term: usize| dot(&self.degrees[term], slopes) + self.price(term).ridge() * self.sum.terms[term].weight;
        let by_bias = slopes.iter().sum::<f64>() + BIAS_RIDGE * self.sum.bias;
        (0..self.degrees.len()).map(by_weight).chain([by_bias]).collect()
    }

    async fn hessian(&self) -> Cholesky {
        let curvatures = &self.slopes.curvatures;
        let mut lower = Vec::new();
        for (term, degrees) in self.degrees.iter().enumerate() {
            let weighted: Vec<_> =
                degrees.iter().zip(curvatures).map(|(degree, curvature)| degree * curvature).collect();
            let mut row: Vec<_> = self.degrees[..=term].iter().map(|other| dot(other, &weighted)).collect();
            row[term] += self.price(term).ridge();
            lower.push(row);
            self.bench.pay(term / 2 + 2).await;
        }
        let by_bias = self.degrees.iter().map(|degrees| dot(degrees, curvatures));
        lower.push(by_bias.chain([curvatures.iter().sum::<f64>() + BIAS_RIDGE]).collect());
        Cholesky::new(lower)
    }
}

/// A positive definite matrix, as the rows of a lower triangle L with L Lᵀ equal to it.
struct Cholesky(Vec<Vec<f64>>);

impl Cholesky {
    fn new(mut lower: Vec<Vec<f64>>) -> Self {
        for row in 0..lower.len() {
            for column in 0..=row {
                let rest = lower[row][column] - dot(&lower[row][..column], &lower[column][..column]);
                lower[row][column] =
                    if column < row { rest / lower[column][column] } else { libm::sqrt(rest.max(1e-9)) };
            }
        }
        Self(lower)
    }

    fn solve(&self, right: &[f64]) -> Vec<f64> {
        let Self(lower) = self;
        let mut solution = right.to_vec();
        for (at, row) in lower.iter().enumerate() {
            solution[at] = (solution[at] - dot(&row[..at], &solution[..at])) / row[at];
        }
        for (at, row) in lower.iter().enumerate().rev() {
            solution[at] /= row[at];
            for earlier in 0..at {
                solution[earlier] -= row[earlier] * solution[at];
            }
        }
        solution
    }
}

/// Sums in eight lanes, which the compiler can keep in vector registers. The order is fixed, and so is the result.
pub fn dot(left: &[f64], right: &[f64]) -> f64 {
    let (left_chunks, left_rest) = left.as_chunks::<8>();
    let (right_chunks, right_rest) = right.as_chunks::<8>();
    let mut lanes = [0.0; 8];
    for (left, right) in left_chunks.iter().zip(right_chunks) {
        for lane in 0..8 {
            lanes[lane] += left[lane] * right[lane];
        }
    }
    lanes.iter().sum::<f64>() + left_rest.iter().zip(right_rest).map(|(left, right)| left * right).sum::<f64>()
}
