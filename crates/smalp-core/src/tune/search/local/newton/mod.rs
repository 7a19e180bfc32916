//! Moves all the symbols with fine grids and intervals at once, along their gradients.
//!
//! This is a damped Gauss–Newton method (Levenberg, Marquardt) that keeps within the domains. Like a quasi-Newton method
//! it takes its curvature from first derivatives alone. But a backward pass gives the gradient of every single case,
//! so it has all of that curvature at each step, where L-BFGS would have to collect it over hundreds.
//!
//! |r| has a kink just where a fit ends up, so it is smoothed to √(r² + δ²). For a large δ that is a squared distance,
//! which leads to the right valley. A small δ then gives the real one (iteratively reweighted least squares).

mod equations;
mod step;

use alloc::vec;
use alloc::vec::Vec;

use typed_index_collections::TiVec;

use crate::tune::ids::{InstructionId, Slot};
use crate::tune::objective::{Evaluator, Reservation};
use crate::tune::tape::{Algebra, Interval, Metric, Region, Scope, SparseRows, Tape};
use equations::Equations;

/// A symbol's value is a round number within this share of its domain.
const PRECISION: f64 = 3e-7;
/// The first step is damped by this many times the mean curvature, so that it is a short one down the gradient.
const FIRST_DAMPING: f64 = 3.0;
const MORE_DAMPING: f64 = 4.0;
const LESS_DAMPING: f64 = 3.0;
const MAX_TRIES: usize = 8;
/// A step that helps at once is doubled up to so many times.
const MAX_DOUBLINGS: usize = 4;
/// A descent ends after so many steps in a row that gain too little.
const PATIENCE: usize = 3;
/// The operations on floats for one case's cost, and for setting one symbol.
const CASE_WORK: usize = 16;
const SYMBOL_WORK: usize = 80;

/// One descent.
#[derive(Clone, Copy)]
pub struct Stage {
    /// δ.
    pub smoothing: f64,
    /// A step should save this share of the cost.
    pub least_gain: f64,
    pub max_steps: usize,
}

/// The cases, as functions of the free symbols. Each of those has a *place* from 0 to 1 in its domain.
pub struct Landscape<'a> {
    evaluator: &'a Evaluator<'a>,
    scope: &'a Scope,
    within: &'a Region,
    numbers: TiVec<Slot, Interval>,
    pub free: Vec<Slot>,
    is_free: TiVec<Slot, bool>,
    gradients: SparseRows<1>,
    memory: Reservation,
}

/// A point, and the smoothed cost there.
struct Footing {
    point: Region,
    cost: f64,
}

/// The number in a tape that is fitted: its degree before any rounding, or else its cost.
fn fitted(tape: &Tape, algebra: &Algebra) -> InstructionId {
    let staircase = tape.staircase(algebra).filter(|_| tape.shape.has_target);
    staircase.map_or(tape.shape.residual(algebra).got, |staircase| staircase.degree)
}

/// The difference of each case from its target, with what that costs.
fn differences<'a>(tape: &'a Tape, algebra: &Algebra) -> impl Iterator<Item = (f64, Metric)> + use<'a> {
    let residual = tape.shape.residual(algebra);
    let pairs = tape.column(fitted(tape, algebra)).iter().zip(tape.expected(residual));
    pairs.map(move |(got, expected)| (got - expected, residual.metric))
}

impl Stage {
    fn cost(self, difference: f64, metric: Metric) -> f64 {
        // √(r² + δ²) − δ, in a form that keeps its digits.
        difference * difference / if metric == Metric::Squared { 1.0 } else { self.root(difference) + self.smoothing }
    }

    fn root(self, difference: f64) -> f64 {
        libm::sqrt(difference * difference + self.smoothing * self.smoothing)
    }

    /// The curvature of the least parabola around 0 that touches a case's cost here, and is nowhere below it.
    fn weight(self, difference: f64, metric: Metric) -> f64 {
        if metric == Metric::Squared { 2.0 } else { 1.0 / self.root(difference) }
    }
}

impl<'a> Landscape<'a> {
    pub fn new(evaluator: &'a Evaluator<'a>, scope: &'a Scope, within: &'a Region) -> Self {
        let algebra = &mut *evaluator.objective.algebra.borrow_mut();
        let numbers = scope.numbers(within, algebra);
        let is_free = |slot| algebra.is_numeric() && scope[slot].is_fine() && numbers[slot].low < numbers[slot].high;
        Self {
            evaluator,
            scope,
            within,
            free: scope.slots().filter(|&slot| is_free(slot)).collect(),
            is_free: scope.slots().map(is_free).collect(),
            numbers,
            gradients: SparseRows::new(scope.len()),
            memory: evaluator.meter.reserve(),
        }
    }

    pub fn is_free(&self, slot: Slot) -> bool {
        self.is_free[slot]
    }

    fn width(&self, slot: Slot) -> f64 {
        self.numbers[slot].high - self.numbers[slot].low
    }

    fn place(&self, point: &Region, slot: Slot) -> f64 {
        let algebra = &mut *self.evaluator.objective.algebra.borrow_mut();
        let number = self.scope[slot].interval(point[slot].low, point[slot].low, algebra).low;
        (number - self.numbers[slot].low) / self.width(slot)
    }

    pub fn put(&self, point: &mut Region, slot: Slot, place: f64) {
        let number = self.numbers[slot].low + place * self.width(slot);
        point.fix(slot, self.within[slot].nearest(&self.scope[slot], number, PRECISION * self.width(slot)));
    }

    /// The mean size of the cases' differences at a point.
    pub async fn mean_difference(&self, tapes: &mut [&mut Tape], point: &Region) -> f64 {
        let rows: usize = tapes.iter().map(|tape| tape.rows).sum();
        self.total(tapes, point, |difference, _| difference.abs()).await / rows as f64
    }

    /// Infinite if a case raises an error, or a precondition is not met.
    async fn total(&self, tapes: &mut [&mut Tape], point: &Region, cost: impl Fn(f64, Metric) -> f64) -> f64 {
        let mut total = 0.0;
        for tape in tapes {
            let adding = self.evaluator.calculate(|calculator| {
                calculator.algebra.work += CASE_WORK * tape.rows;
                if tape.cost(calculator, point).is_infinite() {
                    return f64::INFINITY;
                }
                differences(tape, calculator.algebra).map(|(difference, metric)| cost(difference, metric)).sum()
            });
            total += adding.await;
        }
        total
    }

    async fn stand(&self, tapes: &mut [&mut Tape], point: Region, stage: Stage) -> Footing {
        let cost = self.total(tapes, &point, |difference, metric| stage.cost(difference, metric)).await;
        Footing { point, cost }
    }

    /// Moves a point down the smoothed cost, until that stops paying.
    pub async fn descend(&mut self, tapes: &mut [&mut Tape], point: &mut Region, stage: Stage) {
        let mut here = self.stand(tapes, point.clone(), stage).await;
        let mut damping = None;
        let mut slow_steps = 0;
        for _ in 0..stage.max_steps {
            if slow_steps == PATIENCE || !(here.cost > 0.0 && here.cost.is_finite()) {
                break;
            }
            let equations = self.linearise(tapes, &here.point, stage).await;
            let damping = damping.get_or_insert(FIRST_DAMPING * equations.mean_curvature());
            let Some(next) = self.step(tapes, &here, &equations, damping, stage).await else { break };
            slow_steps = if here.cost - next.cost < stage.least_gain * here.cost { slow_steps + 1 } else { 0 };
            here = next;
        }
        *point = here.point;
    }

    async fn linearise(&mut self, tapes: &mut [&mut Tape], point: &Region, stage: Stage) -> Equations {
        self.gradients.clear();
        let (mut misses, mut weights) = (Vec::new(), Vec::new());
        for tape in tapes {
            let adding = self.evaluator.calculate(|calculator| {
                tape.update(calculator, point, None);
                tape.gradients(calculator, fitted(tape, calculator.algebra), &self.is_free, &mut self.gradients);
                for (difference, metric) in differences(tape, calculator.algebra) {
                    misses.push(difference);
                    weights.push(stage.weight(difference, metric));
                }
            });
            adding.await;
            // The equations have a copy.
            self.memory.resize(2 * self.gradients.bytes());
        }
        let mut columns: TiVec<Slot, _> = vec![0; self.scope.len()].into();
        for (column, &slot) in self.free.iter().enumerate() {
            columns[slot] = column;
        }
        let mut equations = Equations::new(self.free.len());
        for (row, (miss, weight)) in misses.into_iter().zip(weights).enumerate() {
            let entries = self.gradients.row(row).iter();
            let work = equations.add(
                miss,
                weight,
                entries.map(|entry| (columns[entry.slot], entry.slopes[0] * self.width(entry.slot))),
            );
            self.evaluator.pay(work).await;
        }
        equations
    }

    /// A better point, with more damping until there is one.
    async fn step(
        &self,
        tapes: &mut [&mut Tape],
        here: &Footing,
        equations: &Equations,
        damping: &mut f64,
        stage: Stage,
    ) -> Option<Footing> {
        let places: Vec<_> = self.free.iter().map(|&slot| self.place(&here.point, slot)).collect();
        let after = |moves: &[f64], length: f64| {
            let mut point = here.point.clone();
            for ((&slot, place), moved) in self.free.iter().zip(&places).zip(moves) {
                self.put(&mut point, slot, place + length * moved);
            }
            point
        };
        for attempt in 0..MAX_TRIES {
            let moves = step::within_domains(self.evaluator, equations, &places, *damping).await?;
            self.evaluator.pay(SYMBOL_WORK * places.len()).await;
            let mut best = self.stand(tapes, after(&moves, 1.0), stage).await;
            if best.cost >= here.cost {
                *damping *= MORE_DAMPING;
                continue;
            }
            if attempt > 0 {
                return Some(best);
            }
            *damping /= LESS_DAMPING;
            for doublings in 1..=MAX_DOUBLINGS {
                let further = self.stand(tapes, after(&moves, f64::from(1 << doublings)), stage).await;
                if further.cost >= best.cost {
                    break;
                }
                best = further;
            }
            return Some(best);
        }
        None
    }
}
