//! Arithmetic on columns in single precision, written so that it vectorises.

/// Columns are padded with zeros to a multiple of this.
pub const LANES: usize = 16;
/// A sum is kept in single precision for this many entries, and then added to a double.
const RUN: usize = 512;
/// A bound on the relative error of such a sum: a rounding for each term of a lane, for joining the lanes, for the
/// product and for the entry, and as much again.
pub const RELATIVE_ERROR: f64 = (RUN / LANES + 8) as f64 * f32::EPSILON as f64;

#[inline(always)]
fn total(left: &[f32], right: &[f32], term: impl Fn(f32, f32) -> f32) -> f64 {
    let left = left.as_chunks::<LANES>().0;
    let right = right.as_chunks::<LANES>().0;
    let count = left.len().min(right.len());
    let mut total = 0.0;
    let mut at = 0;
    while at < count {
        let mut lanes = [0.0f32; LANES];
        let end = count.min(at + RUN / LANES);
        while at < end {
            for lane in 0..LANES {
                lanes[lane] += term(left[at][lane], right[at][lane]);
            }
            at += 1;
        }
        total += f64::from(join(&lanes));
    }
    total
}

/// Kept apart, since the shuffles that it suggests to the compiler would slow the loop down.
#[inline(never)]
fn join(lanes: &[f32; LANES]) -> f32 {
    let quarters: [f32; 4] = core::array::from_fn(|at| (lanes[at] + lanes[at + 4]) + (lanes[at + 8] + lanes[at + 12]));
    (quarters[0] + quarters[2]) + (quarters[1] + quarters[3])
}

#[inline(never)]
pub fn dot(left: &[f32], right: &[f32]) -> f64 {
    total(left, right, |x, y| x * y)
}

/// The sum of absolute differences, over the length of the shorter.
#[inline(never)]
pub fn distance(left: &[f32], right: &[f32]) -> f64 {
    total(left, right, |x, y| (x - y).abs())
}

#[inline(never)]
pub fn squared_distance(left: &[f32], right: &[f32]) -> f64 {
    total(left, right, |x, y| (x - y) * (x - y))
}

pub fn size(column: &[f32]) -> f64 {
    total(column, column, |x, _| x.abs())
}

pub fn add(to: &mut [f32], column: &[f32]) {
    for (to, entry) in to.iter_mut().zip(column) {
        *to += entry;
    }
}

pub fn subtract(from: &mut [f32], column: &[f32]) {
    for (from, entry) in from.iter_mut().zip(column) {
        *from -= entry;
    }
}
