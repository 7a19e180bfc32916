//! Interval arithmetic. Each result holds what the floating-point operation gives for all floats in its operands: the
//! basic operations round monotonically, so their ends need no widening, and library functions are widened a little.

use crate::term::arithmetic::{Binary, Comparison, Unary, greatest, least};

pub type Interval = (f64, f64);

pub const ANYTHING: Interval = (f64::NEG_INFINITY, f64::INFINITY);
/// Far more than the relative error of any function in libm.
const LIBRARY_ERROR: f64 = 1e-14;

/// The least interval around some ends, or everything if one of them has no value.
#[inline]
fn around<const N: usize>(ends: [f64; N]) -> Interval {
    if ends.iter().any(|end| end.is_nan()) {
        return ANYTHING;
    }
    ends.into_iter().fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), end| (least(low, end), greatest(high, end)))
}

fn widened((low, high): Interval) -> Interval {
    around([low - low.abs() * LIBRARY_ERROR - f64::MIN_POSITIVE, high + high.abs() * LIBRARY_ERROR + f64::MIN_POSITIVE])
}

#[inline]
pub fn square(x: Interval) -> Interval {
    let (low, high) = unary(Unary::Abs, x);
    (low * low, high * high)
}

#[inline]
pub fn unary(function: Unary, (low, high): Interval) -> Interval {
    let ends = |low: f64, high: f64| around([function.on_float(low), function.on_float(high)]);
    match function {
        Unary::Abs => (greatest(greatest(low, -high), 0.0), greatest(high, -low)),
        Unary::Negate | Unary::Same | Unary::Float | Unary::Sign => ends(low, high),
        Unary::IntegerPart | Unary::Floor | Unary::Ceiling | Unary::Round | Unary::Truncate => ends(low, high),
        // Outside its domain a function raises an error, and there is no value to hold.
        Unary::Sqrt => ends(greatest(low, 0.0), high),
        _ if low == high => ends(low, high),
        Unary::Log | Unary::Log2 | Unary::Log10 => widened(ends(greatest(low, f64::from_bits(1)), high)),
        Unary::Asin | Unary::Acos => widened(ends(greatest(low, -1.0), least(high, 1.0))),
        Unary::Exp => (greatest(widened(ends(low, low.min(700.0))).0, 0.0), widened(ends(high, high)).1),
        Unary::Atan | Unary::Sinh | Unary::Tanh | Unary::Asinh | Unary::Erf => widened(ends(low, high)),
        Unary::Cosh => {
            let (low, high) = unary(Unary::Abs, (low, high));
            widened(ends(low, high))
        }
        Unary::Sin | Unary::Cos => {
            // Neither has a slope above 1.
            let (at_low, reach) = (function.on_float(low), high - low + LIBRARY_ERROR);
            let (low, high) = widened(around([at_low - reach, at_low + reach]));
            (greatest(low, -1.0), least(high, 1.0))
        }
        Unary::FractionalPart => (-1.0, 1.0),
        Unary::Tan | Unary::Complement => ANYTHING,
    }
}

#[inline]
pub fn binary(function: Binary, x: Interval, y: Interval) -> Interval {
    let corners =
        |x: Interval| around([(x.0, y.0), (x.0, y.1), (x.1, y.0), (x.1, y.1)].map(|(x, y)| function.on_floats(x, y)));
    match function {
        Binary::Add => around([x.0 + y.0, x.1 + y.1]),
        Binary::Subtract => around([x.0 - y.1, x.1 - y.0]),
        Binary::Min => (least(x.0, y.0), least(x.1, y.1)),
        Binary::Max => (greatest(x.0, y.0), greatest(x.1, y.1)),
        Binary::Multiply => corners(x),
        Binary::Divide if y.0 > 0.0 || y.1 < 0.0 => corners(x),
        Binary::Divide if x.0 >= 0.0 && y.0 >= 0.0 && y.1 > 0.0 => (around([x.0 / y.1]).0, f64::INFINITY),
        Binary::FloatPower | Binary::Power if y == (2.0, 2.0) => square(x),
        _ if x.0 == x.1 && y.0 == y.1 => corners(x),
        // For a positive base, a power is monotone in each argument while the other is held.
        Binary::FloatPower | Binary::Power if x.0 > 0.0 || x.0 == 0.0 && y.0 > 0.0 => widened(corners(x)),
        Binary::FloatPower | Binary::Power if y.0 == y.1 && y.0 > 0.0 && libm::trunc(y.0) == y.0 => {
            let (low, high) = corners(x);
            widened(if x.1 > 0.0 { around([low, high, 0.0]) } else { (low, high) })
        }
        _ => ANYTHING,
    }
}

/// Whether a comparison can hold, and whether it can fail.
#[inline]
pub fn outcomes(comparison: Comparison, x: Interval, y: Interval) -> (bool, bool) {
    let (less, equal, greater) = (x.0 < y.1, x.0 <= y.1 && y.0 <= x.1, x.1 > y.0);
    match comparison {
        Comparison::Less => (less, equal || greater),
        Comparison::AtMost => (less || equal, greater),
        Comparison::Greater => (greater, equal || less),
        Comparison::AtLeast => (greater || equal, less),
        Comparison::Equal => (equal, less || greater),
        Comparison::Unequal => (less || greater, equal),
    }
}

/// The least interval that holds two. One that is NaN holds nothing.
#[inline]
pub fn hull(x: Interval, y: Interval) -> Interval {
    (x.0.min(y.0), x.1.max(y.1))
}

/// An interval with a NaN at either end is replaced by everything.
#[inline]
pub fn or_anything((low, high): Interval) -> Interval {
    if low <= high { (low, high) } else { ANYTHING }
}
