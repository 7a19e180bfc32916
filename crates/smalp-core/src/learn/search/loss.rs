//! What one sum is fitted to: a sample of the rows, and the loss of a score at each.

use alloc::vec::Vec;

use libm::{exp, log, sqrt};

/// Makes the robust loss about a negative log likelihood, as the logistic one is, so that the same prices suit both.
const ROBUST_SCALE: f64 = 1.5;

#[derive(Clone, Copy)]
pub enum Loss {
    /// The score is the log odds that the target is 1 and not 0.
    Logistic,
    /// The score is the target. The loss is quadratic in errors up to about `spread`, and linear beyond, so that a few
    /// wild rows do not decide the rules (the pseudo-Huber loss).
    Robust { spread: f64 },
}

/// A loss, with its first and second derivatives by the score.
#[derive(Clone, Copy)]
pub struct Local {
    pub loss: f64,
    pub slope: f64,
    pub curvature: f64,
}

impl Loss {
    #[inline]
    pub fn at(self, score: f64, target: f64) -> Local {
        match self {
            Self::Logistic => {
                let odds = exp(-score.abs());
                let unlikely = odds / (1.0 + odds);
                let chance = if score > 0.0 { 1.0 - unlikely } else { unlikely };
                Local {
                    loss: log(1.0 + odds) + score.max(0.0) - target * score,
                    slope: chance - target,
                    curvature: unlikely * (1.0 - unlikely) + 1e-6,
                }
            }
            Self::Robust { spread } => {
                let error = (score - target) / spread;
                let root = sqrt(1.0 + error * error);
                // This curvature is that of a parabola above the loss, so a Newton step cannot overshoot.
                Local {
                    loss: ROBUST_SCALE * (root - 1.0),
                    slope: ROBUST_SCALE * error / root / spread,
                    curvature: ROBUST_SCALE / root / (spread * spread),
                }
            }
        }
    }
}

pub struct Sample {
    pub loss: Loss,
    pub rows: Vec<usize>,
    /// How many rows each stands for.
    pub weights: Vec<f64>,
    pub targets: Vec<f64>,
    /// What is added to the sum: the part of the score that the other classes decide.
    pub offsets: Vec<f64>,
}

/// The loss at some scores, and its derivatives by each.
#[derive(Clone, Default)]
pub struct Slopes {
    pub loss: f64,
    pub slopes: Vec<f64>,
    pub curvatures: Vec<f64>,
}

impl Sample {
    pub fn slopes(&self, scores: &[f64]) -> Slopes {
        let mut all = Slopes {
            loss: 0.0,
            slopes: Vec::with_capacity(scores.len()),
            curvatures: Vec::with_capacity(scores.len()),
        };
        for (at, score) in scores.iter().enumerate() {
            let local = self.loss.at(score + self.offsets[at], self.targets[at]);
            all.loss += self.weights[at] * local.loss;
            all.slopes.push(self.weights[at] * local.slope);
            all.curvatures.push(self.weights[at] * local.curvature);
        }
        all
    }
}
