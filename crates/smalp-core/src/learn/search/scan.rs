//! Finds the best condition on a column, to join to some others.
//!
//! Near the present scores, the loss is a parabola in each row's score, with the curvature h. Let u be the row's *pull*:
//! minus the slope that it would have without the term that is being replaced. A new term with the degrees t, at its
//! best weight and bias, then saves N² / 2D, where
//!
//! ```text
//! N = Σ u t − Σ u · Σ h t / Σ h          D = Σ h t² − (Σ h t)² / Σ h + ridge
//! ```
//!
//! Here t = c f, for the other conditions' product c and the new condition f. On a straight side f is linear in the
//! column, so running sums over the column's levels give these sums for any side in constant time.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::{Add, Sub};

use super::fit::{Fit, dot};
use super::levels::{Levels, Numbers, Scale};
use super::term::{Condition, Price, Shape, Side, product};

/// The first try puts corners at the ends of this many equal shares of the rows.
const COARSE_STEPS: usize = 8;
/// The best of those then moves its corners by these numbers of levels.
const FINE_STEPS: [isize; 8] = [-9, 9, -4, 4, -2, 2, -1, 1];
const MAX_CLIMBS: usize = 6;

/// The sums of u c, h c and h c² over some rows, each perhaps times the same function of the column.
#[derive(Clone, Copy, Default)]
struct Sums {
    pull: f64,
    mass: f64,
    square: f64,
}

impl Add for Sums {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { pull: self.pull + other.pull, mass: self.mass + other.mass, square: self.square + other.square }
    }
}

impl Sub for Sums {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + other.times(-1.0)
    }
}

impl Sums {
    fn times(self, factor: f64) -> Self {
        Self { pull: self.pull * factor, mass: self.mass * factor, square: self.square * factor }
    }
}

/// What a condition f comes to: the sums times f, and Σ h c² f².
#[derive(Clone, Copy)]
struct Moments {
    linear: Sums,
    square: f64,
}

impl Moments {
    /// Of a condition that is 1 on these rows, and 0 on the others.
    fn crisp(sums: Sums) -> Self {
        Self { linear: sums, square: sums.square }
    }

    /// Of this condition less another, which is above 0 only where this one is 1.
    fn without(self, inner: Self) -> Self {
        Self { linear: self.linear - inner.linear, square: self.square - 2.0 * inner.linear.square + inner.square }
    }
}

/// A condition to join, the best weight for the term, and about how much the cost would fall.
#[derive(Clone, Copy)]
pub struct Offer {
    pub condition: Condition,
    pub weight: f64,
    pub gain: f64,
}

/// A place for one more condition.
pub struct Opening<'a> {
    columns: &'a [Levels],
    /// The rows at which the other conditions are above 0.
    rows: Vec<(usize, Sums)>,
    price: Price,
    total: Sums,
    /// Σ h and Σ u, over all rows.
    curvature: f64,
    pull: f64,
    /// What the term that is replaced saves.
    saved: f64,
}

impl<'a> Opening<'a> {
    pub fn new(fit: &Fit<'a>, replaced: Option<usize>, others: &[Condition]) -> Self {
        let columns = fit.bench.columns;
        let curvatures = &fit.slopes.curvatures;
        let mut pulls: Vec<_> = fit.slopes.slopes.iter().map(|slope| -slope).collect();
        let mut old = None;
        if let Some(index) = replaced {
            let term = &fit.sum.terms[index];
            let degrees = &fit.degrees[index];
            let masses: Vec<_> = degrees.iter().zip(curvatures).map(|(degree, curvature)| degree * curvature).collect();
            for (pull, mass) in pulls.iter_mut().zip(&masses) {
                *pull += term.weight * mass;
            }
            let sums = Sums { pull: dot(&pulls, degrees), mass: masses.iter().sum(), square: dot(&masses, degrees) };
            old = Some((Moments::crisp(sums), Price::of(&term.conditions, columns)));
        }

        let mut rows = Vec::with_capacity(pulls.len());
        let mut total = Sums::default();
        for (at, degree) in product(others, columns, &fit.bench.sample.rows).into_iter().enumerate() {
            if degree > 0.0 {
                let mass = curvatures[at] * degree;
                let sums = Sums { pull: pulls[at] * degree, mass, square: mass * degree };
                total = total + sums;
                rows.push((fit.bench.sample.rows[at], sums));
            }
        }
        let (curvature, pull) = (curvatures.iter().sum(), pulls.iter().sum());
        let opening = Self { columns, rows, price: Price::of(others, columns), total, curvature, pull, saved: 0.0 };
        Self { saved: old.map_or(0.0, |(moments, price)| opening.solve(moments, price).1), ..opening }
    }

    /// The best weight of a term, and the gain at that weight.
    #[inline]
    fn solve(&self, moments: Moments, price: Price) -> (f64, f64) {
        let mean = moments.linear.mass / self.curvature;
        let pull = moments.linear.pull - self.pull * mean;
        let weight = pull / ((moments.square - moments.linear.mass * mean).max(0.0) + price.ridge());
        (weight, weight * pull / 2.0 - price.fixed() - self.saved)
    }

    /// The weight and the gain of the other conditions, with none joined.
    pub fn left_empty(&self) -> (f64, f64) {
        self.solve(Moments::crisp(self.total), self.price)
    }

    /// The work of one profile, in units of fuel.
    pub fn work(&self) -> usize {
        100 + self.rows.len() / 24
    }

    pub fn profile(&self, column: usize) -> Profile<'_> {
        let levels = &self.columns[column];
        let mut by_level = vec![Sums::default(); levels.counts.len()];
        for &(row, sums) in &self.rows {
            let level = &mut by_level[usize::from(levels.of_row[row])];
            *level = *level + sums;
        }
        let mut below = Vec::with_capacity(by_level.len());
        if let Scale::Numbers(numbers) = &levels.scale {
            let mut running = Running::default();
            below.push(running);
            for (&sums, &x) in by_level.iter().zip(&numbers.positions) {
                running.plain = running.plain + sums;
                running.by_x = running.by_x + sums.times(x);
                running.by_x_squared += sums.square * x * x;
                below.push(running);
            }
        }
        Profile { opening: self, column, levels, by_level, below }
    }
}

/// The sums over the levels below one: plain, times the position x, and Σ h c² x².
#[derive(Clone, Copy, Default)]
struct Running {
    plain: Sums,
    by_x: Sums,
    by_x_squared: f64,
}

/// An opening's sums at each level of a column.
pub struct Profile<'a> {
    opening: &'a Opening<'a>,
    column: usize,
    levels: &'a Levels,
    by_level: Vec<Sums>,
    below: Vec<Running>,
}

impl Profile<'_> {
    /// The best condition with coarse corners, or the best group of categories.
    pub fn rough(&self) -> Option<Offer> {
        let mut best = None;
        let Scale::Numbers(numbers) = &self.levels.scale else { return self.best_group() };
        let corners = coarse_corners(numbers);
        let mut short = Vec::new();
        for (first, &from) in corners.iter().enumerate() {
            for (steps, &to) in corners[first + 1..].iter().enumerate() {
                let side = Side { from, to };
                let moments = self.rise(numbers, side);
                self.consider(Shape::Rise(side), moments, &mut best);
                if steps < 2 {
                    short.push((steps, side, moments));
                }
            }
        }
        for &(steps, up, rise) in &short {
            for &(_, down, fall) in short.iter().filter(|(other, down, _)| *other == steps && down.from >= up.to) {
                self.consider(Shape::Band(up, down), rise.without(fall), &mut best);
            }
        }
        if numbers.has_empty {
            self.consider(Shape::Given, Moments::crisp(self.below[numbers.values.len()].plain), &mut best);
        }
        best
    }

    /// The best condition that small moves of a shape's corners lead to.
    pub fn refine(&self, shape: Shape) -> Option<Offer> {
        let Scale::Numbers(numbers) = &self.levels.scale else { return self.best_group() };
        let mut best = None;
        let mut start = shape;
        self.consider(start, self.moments(numbers, start), &mut best);
        for _ in 0..MAX_CLIMBS {
            for near in neighbours(start, numbers.values.len() - 1) {
                self.consider(near, self.moments(numbers, near), &mut best);
            }
            let reached = best?.condition.shape;
            if reached == start {
                break;
            }
            start = reached;
        }
        best
    }

    /// For squared errors, the best group is the first few categories in order of their mean pull (Fisher, 1958).
    fn best_group(&self) -> Option<Offer> {
        let Opening { pull, curvature, .. } = self.opening;
        let lean = |level: usize| {
            let sums = self.by_level[level];
            // The constant draws a category with few rows towards the middle.
            (sums.pull - pull * sums.mass / curvature) / (sums.square + 1.0)
        };
        let mut order: Vec<_> = (0..self.by_level.len()).filter(|&level| self.levels.counts[level] > 0).collect();
        order.sort_by(|&left, &right| lean(left).total_cmp(&lean(right)));
        order.pop();
        let mut best = None;
        let mut members = 0;
        let mut sums = Sums::default();
        for level in order {
            members |= 1 << level;
            sums = sums + self.by_level[level];
            self.consider(Shape::Categories(members), Moments::crisp(sums), &mut best);
        }
        best
    }

    fn moments(&self, numbers: &Numbers, shape: Shape) -> Moments {
        match shape {
            Shape::Rise(side) => self.rise(numbers, side),
            Shape::Band(up, down) => self.rise(numbers, up).without(self.rise(numbers, down)),
            _ => Moments::crisp(self.below[numbers.values.len()].plain),
        }
    }

    #[inline]
    fn rise(&self, numbers: &Numbers, Side { from, to }: Side) -> Moments {
        let (start, end) = (self.below[from + 1], self.below[to]);
        let top = self.below[numbers.values.len()].plain - end.plain;
        let plain = end.plain - start.plain;
        let by_x = end.by_x - start.by_x;
        let foot = numbers.positions[from];
        let slope = 1.0 / (numbers.positions[to] - foot);
        let square = end.by_x_squared - start.by_x_squared - 2.0 * foot * by_x.square + foot * foot * plain.square;
        Moments { linear: top + (by_x - plain.times(foot)).times(slope), square: top.square + square * slope * slope }
    }

    /// Tries a shape and its negation, each with and without the empty cells.
    #[inline]
    fn consider(&self, shape: Shape, moments: Moments, best: &mut Option<Offer>) {
        let condition = Condition { column: self.column, shape, takes_empty: false, is_negated: false };
        let price = self.opening.price.with(&condition, self.levels);
        let mut offer = |condition: Condition, moments: Moments| {
            let negation = Moments::crisp(self.opening.total).without(moments);
            for (condition, moments) in [(condition, moments), (condition.negated(), negation)] {
                let (weight, gain) = self.opening.solve(moments, price);
                if gain > best.as_ref().map_or(f64::MIN, |best| best.gain + 1e-9) {
                    *best = Some(Offer { condition, weight, gain });
                }
            }
        };
        offer(condition, moments);
        if matches!(&self.levels.scale, Scale::Numbers(numbers) if numbers.has_empty) && shape != Shape::Given {
            let empty = self.by_level[self.by_level.len() - 1];
            let moments = Moments { linear: moments.linear + empty, square: moments.square + empty.square };
            offer(Condition { takes_empty: true, ..condition }, moments);
        }
    }
}

fn coarse_corners(numbers: &Numbers) -> Vec<usize> {
    let count = numbers.values.len();
    if count <= COARSE_STEPS + 1 {
        return (0..count).collect();
    }
    // The shares are of the levels, so that one very common value does not take them all.
    (0..=COARSE_STEPS).map(|step| step * (count - 1) / COARSE_STEPS).collect()
}

/// The shapes that differ in one corner, in the place of one side, or by a side that is dropped.
fn neighbours(shape: Shape, last: usize) -> Vec<Shape> {
    let near = |side: Side| {
        let changes = FINE_STEPS.into_iter().flat_map(|step| [(step, 0), (0, step), (step, step), (-step, step)]);
        let moved = move |level: usize, step: isize| level.saturating_add_signed(step).min(last);
        let sides = changes.map(move |(from, to)| Side { from: moved(side.from, from), to: moved(side.to, to) });
        sides.filter(|side| side.from < side.to)
    };
    match shape {
        Shape::Rise(side) => near(side).chain([Side { from: 0, to: last }]).map(Shape::Rise).collect(),
        Shape::Band(up, down) => {
            let ups = near(up).filter(|up| up.to <= down.from).map(|up| Shape::Band(up, down));
            let downs = near(down).filter(|down| up.to <= down.from).map(|down| Shape::Band(up, down));
            ups.chain(downs).chain([Shape::Rise(up), Shape::Rise(down)]).collect()
        }
        _ => Vec::new(),
    }
}
