//! Planes below and above a native connective, over the intervals of its arguments.
//!
//! Each is a face of the connective's convex or concave envelope (McCormick). Where there are two, it is the one that is
//! the closer at a given point. That choice changes only how good a bound is.

use super::interval::Interval;
use crate::degree::Native;

#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Below,
    Above,
}

impl Side {
    fn opposite(self) -> Self {
        if self == Self::Below { Self::Above } else { Self::Below }
    }
}

/// The values of an argument, and the one at which the plane should be close.
#[derive(Clone, Copy)]
pub struct Operand {
    pub range: Interval,
    pub anchor: f64,
}

/// `in_x` × x + `in_y` × y + `constant`.
pub struct Plane {
    pub in_x: f64,
    pub in_y: f64,
    pub constant: f64,
}

/// On real numbers, for arguments in [0, 1]. None of its numbers is above 2, and none takes over four roundings.
/// A connective of one argument has it as both.
#[inline]
pub fn native_plane(native: Native, x: Operand, y: Operand, side: Side) -> Plane {
    let excess = || Operand {
        range: Interval::new(x.range.low + y.range.low - 1.0, x.range.high + y.range.high - 1.0),
        anchor: x.anchor + y.anchor - 1.0,
    };
    let lead = || Operand {
        range: Interval::new(x.range.low - y.range.high, x.range.high - y.range.low),
        anchor: x.anchor - y.anchor,
    };
    match native {
        Native::Average => Plane { in_x: 0.5, in_y: 0.5, constant: 0.0 },
        // max(x + y − 1, 0)
        Native::AndLuka => {
            let Line { slope, constant } = positive_part(excess(), side);
            Plane { in_x: slope, in_y: slope, constant: constant - slope }
        }
        // x + y − max(x + y − 1, 0)
        Native::OrLuka => {
            let Line { slope, constant } = positive_part(excess(), side.opposite());
            Plane { in_x: 1.0 - slope, in_y: 1.0 - slope, constant: slope - constant }
        }
        // y + max(x − y, 0)
        Native::OrGodel => {
            let Line { slope, constant } = positive_part(lead(), side);
            Plane { in_x: slope, in_y: 1.0 - slope, constant }
        }
        // x − max(x − y, 0)
        Native::AndGodel => {
            let Line { slope, constant } = positive_part(lead(), side.opposite());
            Plane { in_x: 1.0 - slope, in_y: slope, constant: -constant }
        }
        Native::AndProd => product(x, y, side),
        Native::OrProd => {
            let Plane { in_x, in_y, constant } = product(x, y, side.opposite());
            Plane { in_x: 1.0 - in_x, in_y: 1.0 - in_y, constant: -constant }
        }
        // A square is above each of its tangents, and below its chord.
        Native::Very if side == Side::Below => tangent(x.anchor, x.anchor),
        Native::Very => tangent(x.range.low, x.range.high),
    }
}

struct Line {
    slope: f64,
    constant: f64,
}

/// max(u, 0) is above both 0 and u, and below its chord.
#[inline]
fn positive_part(Operand { range: Interval { low, high }, anchor }: Operand, side: Side) -> Line {
    if low >= 0.0 || high <= 0.0 {
        return Line { slope: f64::from(high > 0.0), constant: 0.0 };
    }
    match side {
        Side::Below => Line { slope: f64::from(anchor > 0.0), constant: 0.0 },
        Side::Above => {
            let slope = high / (high - low);
            Line { slope, constant: -slope * low }
        }
    }
}

/// The plane that touches xy at (a, b). The product less the plane is (x − a)(y − b).
#[inline]
fn tangent(a: f64, b: f64) -> Plane {
    Plane { in_x: b, in_y: a, constant: -a * b }
}

/// At the lowest corner and at the highest, (x − a)(y − b) is never negative. At the other two it is never positive.
#[inline]
fn product(x: Operand, y: Operand, side: Side) -> Plane {
    let [first, second] = if side == Side::Below { [y.range.low, y.range.high] } else { [y.range.high, y.range.low] };
    let miss = |a: f64, b: f64| ((x.anchor - a) * (y.anchor - b)).abs();
    if miss(x.range.low, first) <= miss(x.range.high, second) {
        tangent(x.range.low, first)
    } else {
        tangent(x.range.high, second)
    }
}
