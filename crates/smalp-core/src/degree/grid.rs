//! Numbers that are too many to list: those of a `range` or a `between`.

use crate::degree::Degree;
use crate::term::Number;

/// Whole numbers up to this are exact as floats.
const EXACT: f64 = (1u64 << 53) as f64;

/// Evenly spaced decimals, kept as whole multiples of a power of ten so that none drifts. Each has a *position*.
///
/// The candidates of a `range` are these marks. Those of a `between` are all the floats from one end to the other, which
/// is every real number that a program can hold, and its marks only suggest where to look. Each candidate has an *index*.
#[derive(Clone, Copy, Debug)]
pub struct Grid {
    low: i64,
    high: i64,
    step: i64,
    scale: f64,
    /// Whether its candidates are integers.
    pub whole: bool,
    /// For a `between`, the ranks of its ends among the floats.
    ranks: Option<(i64, i64)>,
}

/// Numbers the floats in order. It is its own inverse.
fn rank(bits: i64) -> i64 {
    if bits < 0 { i64::MIN.wrapping_sub(bits) } else { bits }
}

fn rank_of(value: f64) -> i64 {
    rank(value.to_bits() as i64)
}

impl Grid {
    /// Without a step, a `between`. Nothing if the numbers have too many digits.
    pub fn new(low: f64, high: f64, step: Option<f64>) -> Option<Self> {
        let numbers = [low, high, step.unwrap_or(0.0)];
        let scales = || core::iter::successors(Some(1.0), |scale| Some(scale * 10.0)).take(23);
        let fits = |scale: &f64| numbers.iter().all(|x| (x * scale).abs() < EXACT / 2.0);
        let is_exact = |scale: &f64| numbers.iter().all(|x| libm::round(x * scale) / scale == *x);
        let scale = match step {
            Some(_) => scales().take_while(fits).find(is_exact)?,
            None => scales().take_while(|scale| fits(&(scale * 100.0))).last()?,
        };
        let ranks = step.is_none().then(|| (rank_of(low), rank_of(high)));
        let [low, high, units] = numbers.map(|x| libm::round(x * scale) as i64);
        Some(Self { low, high, step: units.max(1), scale, whole: false, ranks })
    }

    pub fn is_continuous(&self) -> bool {
        self.ranks.is_some()
    }

    pub fn step(&self) -> f64 {
        self.step as f64 / self.scale
    }

    /// Where the step does not divide the range, the last gap is shorter.
    pub fn last_position(&self) -> u64 {
        ((self.high - self.low) as u64).div_ceil(self.step as u64)
    }

    pub fn count(&self) -> u64 {
        self.ranks.map_or(self.last_position(), |(low, high)| high.abs_diff(low)) + 1
    }

    #[inline]
    fn mark(&self, position: u64) -> f64 {
        (self.low + position as i64 * self.step).min(self.high) as f64 / self.scale
    }

    #[inline]
    pub fn point(&self, index: u64) -> f64 {
        self.ranks
            .map_or_else(|| self.mark(index), |(low, _)| f64::from_bits(rank(low.wrapping_add_unsigned(index)) as u64))
    }

    pub fn degree(&self, index: u64) -> Degree {
        let point = self.point(index);
        Degree::from_number(if self.whole { Number::Int(point as i64) } else { Number::Float(point) })
    }

    /// The candidate at a mark.
    pub fn index_at(&self, position: u64) -> u64 {
        self.ranks.map_or(position, |(low, high)| rank_of(self.mark(position)).clamp(low, high).abs_diff(low))
    }

    /// The mark nearest to a candidate.
    pub fn position(&self, index: u64) -> u64 {
        let nearest =
            || (libm::round(self.point(index) * self.scale) as i64).clamp(self.low, self.high).abs_diff(self.low);
        if self.is_continuous() { nearest() } else { index }
    }

    /// The candidate nearest to a number. In a `between`, it has no more digits than it needs to be within `reach`.
    pub fn nearest(&self, number: f64, reach: f64) -> u64 {
        if !self.is_continuous() {
            let steps = libm::round((number * self.scale - self.low as f64) / self.step as f64);
            let last = self.last_position();
            return if number >= self.mark(last) { last } else { (steps as u64).min(last) };
        }
        let unit = 10i64.pow(((reach * self.scale) as i64).max(1).ilog10());
        let mark = (libm::round(number * self.scale / unit as f64) as i64).saturating_mul(unit);
        self.index_at(mark.clamp(self.low, self.high).abs_diff(self.low))
    }

    /// A candidate from `low` on and, if they differ, before `high`. In a `between`, it is in the middle half and has as
    /// few digits as any there.
    pub fn middle(&self, low: u64, high: u64) -> u64 {
        if !self.is_continuous() {
            return low.midpoint(high);
        }
        let (first, last) = (self.position(low), self.position(high));
        let (middle, reach) = (self.low + first.midpoint(last) as i64, ((last - first) / 4) as i64);
        let nearest = |unit: i64| (middle + unit / 2).div_euclid(unit) * unit;
        let roundest =
            (0..=17).rev().map(|digits| nearest(10i64.pow(digits))).find(|mark| (mark - middle).abs() <= reach);
        let index = self.index_at(roundest.unwrap_or(middle).abs_diff(self.low));
        if low < index && index < high { index } else { low.midpoint(high) }
    }
}
