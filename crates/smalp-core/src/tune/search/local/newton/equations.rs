//! The normal equations of a weighted least-squares fit: (JᵀWJ + damping) × moves = −JᵀWr.
//!
//! With few symbols the matrix is written out and factored (Cholesky). With many it would be too large, so only J is
//! kept, and conjugate gradients (Hestenes and Stiefel) come close to the solution.

use alloc::vec;
use alloc::vec::Vec;

use crate::tune::objective::Evaluator;

const MAX_DENSE: usize = 160;
const MAX_ITERATIONS: usize = 50;
/// Conjugate gradients stop once the square of what is left has shrunk by this much.
const CLOSE_ENOUGH: f64 = 1e-5;
/// The operations on floats for one entry of J in one product, and for one case besides its entries.
const ENTRY_WORK: usize = 8;
const CASE_WORK: usize = 24;

enum Matrix {
    /// The lower triangle of JᵀWJ, in full rows.
    Dense(Vec<f64>),
    /// The rows of √W J, each entry with its column, and where each row ends.
    Sparse { entries: Vec<(usize, f64)>, ends: Vec<usize> },
}

pub struct Equations {
    matrix: Matrix,
    diagonal: Vec<f64>,
    /// JᵀWr.
    pub gradient: Vec<f64>,
    /// Room for one row of J, written out.
    row: Vec<f64>,
}

fn dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(left, right)| left * right).sum()
}

fn add_multiple(to: &mut [f64], factor: f64, of: &[f64]) {
    for (to, of) in to.iter_mut().zip(of) {
        *to += factor * of;
    }
}

impl Equations {
    pub fn new(symbols: usize) -> Self {
        let matrix = match symbols {
            ..=MAX_DENSE => Matrix::Dense(vec![0.0; symbols * symbols]),
            _ => Matrix::Sparse { entries: Vec::new(), ends: Vec::new() },
        };
        Self { matrix, diagonal: vec![0.0; symbols], gradient: vec![0.0; symbols], row: vec![0.0; symbols] }
    }

    /// Adds a case with these slopes, each with its column. Gives the operations that it took.
    pub fn add(
        &mut self,
        miss: f64,
        weight: f64,
        slopes: impl ExactSizeIterator<Item = (usize, f64)> + Clone,
    ) -> usize {
        let symbols = self.gradient.len();
        let mut work = CASE_WORK + ENTRY_WORK * slopes.len();
        for (column, slope) in slopes.clone() {
            self.gradient[column] += weight * miss * slope;
            self.diagonal[column] += weight * slope * slope;
        }
        match &mut self.matrix {
            Matrix::Dense(cells) => {
                self.row.fill(0.0);
                for (column, slope) in slopes.clone() {
                    self.row[column] = slope;
                }
                work += slopes.len() * symbols / 2;
                for (column, slope) in slopes {
                    add_multiple(&mut cells[column * symbols..][..=column], weight * slope, &self.row);
                }
            }
            Matrix::Sparse { entries, ends } => {
                let root = libm::sqrt(weight);
                entries.extend(slopes.map(|(column, slope)| (column, root * slope)));
                ends.push(entries.len());
            }
        }
        work
    }

    pub fn mean_curvature(&self) -> f64 {
        self.diagonal.iter().sum::<f64>() / self.diagonal.len() as f64
    }

    /// JᵀWJ times a vector.
    pub fn times(&self, vector: &[f64]) -> Vec<f64> {
        let mut product = vec![0.0; vector.len()];
        match &self.matrix {
            Matrix::Dense(cells) => {
                for (at, row) in cells.chunks(vector.len()).enumerate() {
                    product[at] += dot(&row[..=at], vector);
                    add_multiple(&mut product[..at], vector[at], row);
                }
            }
            Matrix::Sparse { entries, ends } => {
                let mut start = 0;
                for &end in ends {
                    let row = &entries[core::mem::replace(&mut start, end)..end];
                    let change: f64 = row.iter().map(|&(column, slope)| slope * vector[column]).sum();
                    for &(column, slope) in row {
                        product[column] += slope * change;
                    }
                }
            }
        }
        product
    }

    /// Solves the equations of these columns for their moves, with the other moves at 0.
    pub async fn solve(
        &self,
        evaluator: &Evaluator<'_>,
        columns: &[usize],
        damping: f64,
        wanted: Vec<f64>,
    ) -> Vec<f64> {
        match &self.matrix {
            Matrix::Dense(cells) => {
                evaluator.pay(columns.len().pow(3) / 3 + cells.len()).await;
                self.by_factoring(cells, columns, damping, wanted)
            }
            Matrix::Sparse { entries, .. } => {
                let work = ENTRY_WORK * (entries.len() + 2 * self.diagonal.len());
                self.by_iterating(columns, damping, wanted, async || evaluator.pay(work).await).await
            }
        }
    }

    /// If rounding keeps the matrix from being positive definite, the result has a NaN.
    fn by_factoring(&self, cells: &[f64], columns: &[usize], damping: f64, mut moves: Vec<f64>) -> Vec<f64> {
        let count = columns.len();
        let mut factor = vec![0.0; count * count];
        for (at, &column) in columns.iter().enumerate() {
            let given = &cells[column * self.diagonal.len()..];
            let (earlier, row) = factor.split_at_mut(at * count);
            for (before, other) in earlier.chunks(count).enumerate() {
                row[before] = (given[columns[before]] - dot(&row[..before], other)) / other[before];
            }
            row[at] = libm::sqrt(given[column] + damping - dot(&row[..at], &row[..at]));
            moves[at] = (moves[at] - dot(&row[..at], &moves)) / row[at];
        }
        for at in (0..count).rev() {
            let row = &factor[at * count..];
            moves[at] /= row[at];
            let moved = moves[at];
            add_multiple(&mut moves[..at], -moved, row);
        }
        moves
    }

    /// With the diagonal as a preconditioner.
    async fn by_iterating(&self, columns: &[usize], damping: f64, mut left: Vec<f64>, pay: impl AsyncFn()) -> Vec<f64> {
        let scaled = |left: &[f64]| -> Vec<f64> {
            columns.iter().zip(left).map(|(&column, left)| left / (self.diagonal[column] + damping)).collect()
        };
        let mut moves = vec![0.0; columns.len()];
        let mut direction = scaled(&left);
        let mut size = dot(&left, &direction);
        let enough = CLOSE_ENOUGH * size;
        let mut spread = vec![0.0; self.diagonal.len()];
        for _ in 0..MAX_ITERATIONS {
            if size <= enough {
                break;
            }
            pay().await;
            for (&column, &along) in columns.iter().zip(&direction) {
                spread[column] = along;
            }
            let product = self.times(&spread);
            let image: Vec<_> = columns.iter().map(|&column| product[column] + damping * spread[column]).collect();
            let length = size / dot(&direction, &image);
            add_multiple(&mut moves, length, &direction);
            add_multiple(&mut left, -length, &image);
            let mut next = scaled(&left);
            let next_size = dot(&left, &next);
            add_multiple(&mut next, next_size / size, &direction);
            (direction, size) = (next, next_size);
        }
        moves
    }
}
