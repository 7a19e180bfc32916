//! Runs a formula over columns, one step at a time.

use alloc::vec::Vec;

use super::Span;
use super::intervals::{self, Interval, hull, or_anything};
use crate::degree::{Formula, Step};
use crate::term::arithmetic::{Binary, Comparison, Unary};

#[inline(always)]
pub fn map1(out: &mut [f64], x: &[f64], function: impl Fn(f64) -> f64) {
    out.iter_mut().zip(x).for_each(|(out, &x)| *out = function(x));
}

#[inline(always)]
pub fn map2(out: &mut [f64], x: &[f64], y: &[f64], function: impl Fn(f64, f64) -> f64) {
    out.iter_mut().zip(x).zip(y).for_each(|((out, &x), &y)| *out = function(x, y));
}

/// Runs `$body` with `$name` as a constant, for the listed variants, so that each gets a loop of its own.
macro_rules! specialised {
    ($name:ident: $type:ident [$($variant:ident)*] $body:expr) => {
        match $name {
            $($type::$variant => {
                let $name = $type::$variant;
                $body
            })*
            #[allow(unreachable_patterns)]
            _ => $body,
        }
    };
}
pub(super) use specialised;

/// Room for the result of each step.
#[derive(Default)]
pub struct Scratch {
    points: Vec<f64>,
    intervals: Vec<Interval>,
}

impl Scratch {
    pub fn points(&mut self, formula: &Formula, args: &[&[f64]], out: &mut [f64]) {
        let rows = out.len();
        self.points.resize(self.points.len().max(rows * formula.steps.len()), 0.0);
        for (at, &step) in formula.steps.iter().enumerate() {
            let (earlier, rest) = self.points.split_at_mut(at * rows);
            let column = |at: usize| {
                if let Step::Arg(arg) = formula.steps[at] { args[arg] } else { &earlier[at * rows..][..rows] }
            };
            let result = if at + 1 == formula.steps.len() { &mut *out } else { &mut rest[..rows] };
            match step {
                Step::Arg(arg) if at + 1 == formula.steps.len() => result.copy_from_slice(args[arg]),
                Step::Arg(_) => {}
                Step::Number(number) => result.fill(number),
                Step::Undefined => result.fill(f64::NAN),
                Step::Unary(function, x) => {
                    specialised!(function: Unary [Same Abs Negate Sqrt] map1(result, column(x), |x| function.on_float(x)));
                }
                Step::Binary(function, x, y) => specialised!(function: Binary [Add Subtract Multiply Divide Min Max]
                    map2(result, column(x), column(y), |x, y| function.on_floats(x, y))),
                Step::Checked(checked, x) => map2(result, column(checked), column(x), |checked, x| x + checked * 0.0),
                Step::If(comparison, operands) => {
                    let [x, y, yes, no] = operands.map(|operand| &column(operand)[..rows]);
                    specialised!(comparison: Comparison [Less AtMost Greater AtLeast Equal Unequal] for row in 0..rows {
                        let (yes, no) = (yes[row], no[row]);
                        result[row] = if comparison.on_floats(x[row], y[row]) { yes } else { no };
                    });
                }
            }
        }
        // An error in an argument is one in the result, and so is an overflow.
        for arg in args {
            out.iter_mut().zip(*arg).for_each(|(out, arg)| *out += (*out + arg) * 0.0);
        }
    }

    pub fn intervals(&mut self, formula: &Formula, args: &[Span], low: &mut [f64], high: &mut [f64]) {
        let rows = low.len();
        self.intervals.resize(self.intervals.len().max(rows * formula.steps.len()), (0.0, 0.0));
        for (at, &step) in formula.steps.iter().enumerate() {
            let (earlier, rest) = self.intervals.split_at_mut(at * rows);
            let column = |at: usize| &earlier[at * rows..][..rows];
            let results = rest[..rows].iter_mut().enumerate();
            match step {
                Step::Arg(arg) => {
                    results.for_each(|(row, out)| *out = or_anything((args[arg].low[row], args[arg].high[row])))
                }
                Step::Number(number) => rest[..rows].fill((number, number)),
                Step::Undefined => rest[..rows].fill((f64::NAN, f64::NAN)),
                Step::Checked(_, x) => results.for_each(|(row, out)| *out = column(x)[row]),
                Step::Unary(function, x) => {
                    results.for_each(|(row, out)| *out = intervals::unary(function, column(x)[row]))
                }
                Step::Binary(Binary::Multiply, x, y) if x == y => {
                    results.for_each(|(row, out)| *out = intervals::square(column(x)[row]));
                }
                Step::Binary(function, x, y) => specialised!(function: Binary [Add Subtract Multiply Min Max]
                    results.for_each(|(row, out)| *out = intervals::binary(function, column(x)[row], column(y)[row]))),
                Step::If(comparison, [x, y, yes, no]) => results.for_each(|(row, out)| {
                    *out = match intervals::outcomes(comparison, column(x)[row], column(y)[row]) {
                        (true, false) => column(yes)[row],
                        (false, true) => column(no)[row],
                        _ => hull(column(yes)[row], column(no)[row]),
                    };
                }),
            }
        }
        let results = &self.intervals[(formula.steps.len() - 1) * rows..];
        for ((low, high), &result) in low.iter_mut().zip(high).zip(results) {
            (*low, *high) = or_anything(result);
        }
    }
}
