//! The slopes of one operation in its arguments, over intervals.
//!
//! For any two points a and b of the intervals, the exact results differ by Σ sⱼ (aⱼ − bⱼ), for some sⱼ within the
//! slopes. That is the mean value theorem, and at a kink it holds with all the slopes between those of the two sides.
//! An operation that may jump has no slopes.

use alloc::vec::Vec;
use core::f64::consts::{FRAC_2_SQRT_PI, LN_2, LN_10};

use super::algebra::{Algebra, Kernel};
use super::formulas::step_intervals;
use super::interval::{Interval, binary, outcomes, unary};
use crate::degree::{Formula, Native, Step};
use crate::term::arithmetic::{Binary, Unary};
use crate::tune::ids::OperationId;

/// A slope this steep counts as none. The ends of intervals stop at the largest float, which a slope need not.
const STEEPEST: f64 = 1e100;
/// The most that one step's float result is off, relative to its size. libm's functions are within 2 ulps or so.
const BASIC_ERROR: f64 = f64::EPSILON / 2.0;
const LIBRARY_ERROR: f64 = 8.0 * f64::EPSILON;
/// The most that a native connective's result is off: three roundings, of numbers up to 2.
const NATIVE_ERROR: f64 = 2.0 * f64::EPSILON;

/// Room for the work on one row.
#[derive(Default)]
pub struct Partials {
    /// The slope in each argument.
    pub slopes: Vec<Interval>,
    /// The most that the float result is off from the exact one, anywhere in the intervals.
    pub error: f64,
    steps: Vec<Interval>,
    /// For each step of a formula, the slope of the result in it.
    adjoints: Vec<Interval>,
}

/// The sum of two slopes. Its own float error is allowed for where the slopes are used.
#[inline]
pub fn plus(x: Interval, y: Interval) -> Interval {
    Interval::new(x.low + y.low, x.high + y.high)
}

#[inline]
pub fn times(x: Interval, y: Interval) -> Interval {
    if x.low >= 0.0 && y.low >= 0.0 {
        return Interval::new(x.low * y.low, x.high * y.high);
    }
    Interval::around([x.low * y.low, x.low * y.high, x.high * y.low, x.high * y.high])
}

#[inline]
pub fn is_moderate(slope: Interval) -> bool {
    slope.size() < STEEPEST
}

impl Partials {
    /// Works out the slopes and the error of an operation. Nothing if it has no slopes on these arguments.
    pub fn find(&mut self, algebra: &Algebra, op: OperationId, args: &[Interval]) -> Option<()> {
        self.slopes.clear();
        match (&algebra.kernels[op], args) {
            (&Kernel::Native(native), &[x]) => self.slopes.push(native_slope(native, x, x)),
            (&Kernel::Native(native), &[x, y]) => {
                self.slopes.extend([native_slope(native, x, y), native_slope(native, y, x)]);
            }
            (Kernel::Formula { formula, .. }, _) if formula.arity() == args.len() => return self.chain(formula, args),
            (Kernel::Set { formula: Some(formula), .. }, _) => {
                self.chain(formula, args)?;
                // The formula takes an overflow for an error, where the function itself goes on.
                let mut steps = formula.steps.iter().zip(&self.steps);
                let may_overflow = steps.any(|(step, values)| {
                    matches!(step, Step::Unary(..) | Step::Binary(..))
                        && (values.is_empty() || values.size() >= f64::MAX)
                });
                return (!may_overflow).then_some(());
            }
            _ => return None,
        }
        self.error = NATIVE_ERROR;
        Some(())
    }

    /// The chain rule, backwards over the steps.
    fn chain(&mut self, formula: &Formula, args: &[Interval]) -> Option<()> {
        let Self { slopes, error, steps, adjoints } = self;
        step_intervals(formula, args, steps);
        adjoints.clear();
        adjoints.resize(steps.len() - 1, Interval::ZERO);
        adjoints.push(Interval::ONE);
        *error = 0.0;
        for (at, &step) in formula.steps.iter().enumerate().rev() {
            let adjoint = adjoints[at];
            // A step with one value is the same float at both points, and so takes no part in their difference.
            if adjoint == Interval::ZERO || steps[at].is_point() {
                continue;
            }
            if steps[at].is_empty() || !is_moderate(adjoint) {
                return None;
            }
            *error += adjoint.size() * (steps[at].size() * relative_error(step) + f64::MIN_POSITIVE);
            let mut pass = |to: usize, slope: Option<Interval>| {
                if !steps[to].is_point() {
                    adjoints[to] = plus(adjoints[to], times(adjoint, slope.filter(|&slope| is_moderate(slope))?));
                }
                Some(())
            };
            match step {
                Step::Arg(_) | Step::Number(_) | Step::Undefined => {}
                Step::Checked(_, x) => pass(x, Some(Interval::ONE))?,
                Step::Unary(function, x) => pass(x, unary_slope(function, steps[x], steps[at]))?,
                Step::Binary(function, x, y) => {
                    let [in_x, in_y] = binary_slopes(function, steps[x], steps[y], steps[at]);
                    pass(x, in_x)?;
                    pass(y, in_y)?;
                }
                Step::If(comparison, [x, y, yes, no]) => {
                    let outcomes = outcomes(comparison, steps[x], steps[y]);
                    if outcomes.can_hold && outcomes.can_fail {
                        return None;
                    }
                    pass(if outcomes.can_hold { yes } else { no }, Some(Interval::ONE))?;
                }
            }
        }
        // A formula starts with a step for each argument.
        slopes.extend(&adjoints[..args.len()]);
        Some(())
    }
}

fn relative_error(step: Step) -> f64 {
    match step {
        Step::Unary(Unary::Negate | Unary::Same | Unary::Float | Unary::Abs, _) => 0.0,
        Step::Binary(Binary::Min | Binary::Max, ..) => 0.0,
        Step::Unary(Unary::Sqrt, _) => BASIC_ERROR,
        Step::Binary(Binary::Add | Binary::Subtract | Binary::Multiply | Binary::Divide, ..) => BASIC_ERROR,
        Step::Unary(..) | Step::Binary(..) => LIBRARY_ERROR,
        Step::Arg(_) | Step::Number(_) | Step::If(..) | Step::Checked(..) | Step::Undefined => 0.0,
    }
}

/// The slope of a result that either follows an argument or stays level.
fn follows(always: bool, never: bool) -> Interval {
    Interval::new(f64::from(always), f64::from(always || !never))
}

fn slope_of_minimum(x: Interval, other: Interval) -> Interval {
    follows(x.high <= other.low && x.low < other.high, x.low >= other.high)
}

fn slope_of_maximum(x: Interval, other: Interval) -> Interval {
    follows(x.low >= other.high && x.high > other.low, x.high <= other.low)
}

/// In the first argument. Native connectives are symmetric.
#[inline]
pub fn native_slope(native: Native, x: Interval, y: Interval) -> Interval {
    let sum = plus(x, y);
    match native {
        Native::AndProd => y,
        Native::OrProd => Interval::new(1.0 - y.high, 1.0 - y.low),
        Native::Average => Interval::point(0.5),
        Native::Very => sum,
        Native::AndLuka => follows(sum.low >= 1.0, sum.high <= 1.0),
        Native::OrLuka => follows(sum.high <= 1.0, sum.low >= 1.0),
        Native::AndGodel => slope_of_minimum(x, y),
        Native::OrGodel => slope_of_maximum(x, y),
    }
}

/// One over an interval, if it stays clear of 0.
fn reciprocal(x: Interval) -> Option<Interval> {
    (x.low > 0.0 || x.high < 0.0).then(|| Interval::new(1.0 / x.high, 1.0 / x.low))
}

fn unary_slope(function: Unary, x: Interval, result: Interval) -> Option<Interval> {
    let scaled = |slope: Interval, factor: f64| times(slope, Interval::point(factor));
    // 1 − x², with room for what the subtraction loses.
    let complement = |x: Interval| {
        let square = x.square();
        Interval::new(1.0 - square.high - f64::EPSILON, 1.0 - square.low + f64::EPSILON)
    };
    let root = |x: Interval| (x.low > 0.0).then(|| unary(Unary::Sqrt, x));
    match function {
        Unary::Same | Unary::Float => Some(Interval::ONE),
        Unary::Negate => Some(Interval::point(-1.0)),
        Unary::Abs if x.low >= 0.0 => Some(Interval::ONE),
        Unary::Abs => Some(Interval::new(-1.0, if x.high > 0.0 { 1.0 } else { -1.0 })),
        Unary::Sqrt => reciprocal(scaled(root(x)?, 2.0)),
        Unary::Exp => Some(result),
        Unary::Log => reciprocal(x),
        Unary::Log2 => reciprocal(scaled(x, LN_2)),
        Unary::Log10 => reciprocal(scaled(x, LN_10)),
        Unary::Sin => Some(unary(Unary::Cos, x)),
        Unary::Cos => Some(unary(Unary::Sin, x).negated()),
        Unary::Tan => Some(plus(Interval::ONE, result.square())),
        Unary::Asin => reciprocal(root(complement(x))?),
        Unary::Acos => reciprocal(root(complement(x))?).map(Interval::negated),
        Unary::Atan => reciprocal(plus(Interval::ONE, x.square())),
        Unary::Sinh => Some(unary(Unary::Cosh, x)),
        Unary::Cosh => Some(unary(Unary::Sinh, x)),
        Unary::Tanh => Some(complement(result)),
        Unary::Asinh => reciprocal(root(plus(Interval::ONE, x.square()))?),
        Unary::Erf => Some(scaled(unary(Unary::Exp, x.square().negated()), FRAC_2_SQRT_PI)),
        Unary::FractionalPart => (libm::trunc(x.low) == libm::trunc(x.high)).then_some(Interval::ONE),
        // Where one of these has several values, it jumps.
        Unary::Sign | Unary::IntegerPart | Unary::Complement => None,
        Unary::Floor | Unary::Ceiling | Unary::Round | Unary::Truncate => None,
    }
}

fn binary_slopes(function: Binary, x: Interval, y: Interval, result: Interval) -> [Option<Interval>; 2] {
    let over = |numerator: Interval, divisor: Interval| Some(times(numerator, reciprocal(divisor)?));
    match function {
        Binary::Add => [Some(Interval::ONE); 2],
        Binary::Subtract => [Some(Interval::ONE), Some(Interval::point(-1.0))],
        Binary::Multiply => [Some(y), Some(x)],
        Binary::Divide => [reciprocal(y), over(result.negated(), y)],
        Binary::Min => [Some(slope_of_minimum(x, y)), Some(slope_of_minimum(y, x))],
        Binary::Max => [Some(slope_of_maximum(x, y)), Some(slope_of_maximum(y, x))],
        Binary::FloatPower | Binary::Power if x.low > 0.0 => {
            [over(times(y, result), x), Some(times(result, unary(Unary::Log, x)))]
        }
        Binary::FloatPower | Binary::Power if y.is_point() && y.low >= 1.0 && libm::trunc(y.low) == y.low => {
            [Some(times(y, binary(Binary::FloatPower, x, Interval::point(y.low - 1.0)))), None]
        }
        // Away from the origin and from the jump behind it.
        Binary::Atan2 if y.low > 0.0 || !x.contains(0.0) => {
            let squared_radius = plus(x.square(), y.square());
            [over(y, squared_radius), over(x.negated(), squared_radius)]
        }
        Binary::LogBase if x.low > 0.0 && y.low > 0.0 => {
            let log_base = unary(Unary::Log, x);
            [over(result.negated(), times(x, log_base)), reciprocal(times(y, log_base))]
        }
        _ => [None, None],
    }
}
