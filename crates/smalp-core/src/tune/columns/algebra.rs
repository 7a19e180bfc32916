//! The operations of tapes: each is a function of the lattice, run over columns of points or of intervals.

use alloc::vec;
use alloc::vec::Vec;

use super::formulas::{Scratch, map1, map2, specialised};
use super::table::{Lookup, Table};
use crate::degree::{Degree, Fault, Formula, Function, Native};
use crate::hash::Map;
use crate::program::World;
use crate::term::arithmetic::{greatest, least};

/// How far rounding errors can take a connective that is known to be monotone past its values at the corners.
const CORNER_ERROR: f64 = 1e-13;

/// Rounds to a multiple of `1 / scale`. A product such as 0.9 × 0.65 falls just short of its half in binary, so a
/// value within a billionth of a unit counts as having reached it.
#[inline]
pub fn round_half_up(value: f64, scale: f64) -> f64 {
    libm::floor(value * scale + (0.5 + 1e-9)) / scale
}

/// A column of intervals. For points, both ends are the same slice.
#[derive(Clone, Copy)]
pub struct Span<'a> {
    pub low: &'a [f64],
    pub high: &'a [f64],
}

enum Kernel {
    Native(Native),
    /// With whether its connective is known to be monotone.
    Formula(Formula, bool),
    /// To multiples of one over this.
    Round(f64),
    Lookup(Lookup),
}

pub struct Algebra {
    kernels: Vec<Kernel>,
    /// By function and by the arguments that are fixed because they are not numbers.
    numbers: Map<(Lookup, Vec<Option<Degree>>), Option<usize>>,
    /// Without a table, every degree in a column is a number.
    table: Option<Table>,
    scratch: Scratch,
    /// Operations on single floats since this was last reset.
    pub work: usize,
}

impl Algebra {
    pub fn numeric() -> Self {
        Self { kernels: Vec::new(), numbers: Map::default(), table: None, scratch: Scratch::default(), work: 0 }
    }

    pub fn tabled(world: &mut World) -> Self {
        Self { table: Some(Table::new(world)), ..Self::numeric() }
    }

    pub fn is_numeric(&self) -> bool {
        self.table.is_none()
    }

    pub fn encode(&mut self, value: Degree) -> Option<f64> {
        self.table.as_mut().map_or(value.number(), |table| Some(table.number(value)))
    }

    pub fn take_fault(&mut self) -> Option<Fault> {
        self.table.as_mut()?.fault.take()
    }

    pub fn bytes(&self) -> usize {
        self.table.as_ref().map_or(0, Table::bytes)
    }

    /// The number of an operation, or nothing if the lattice cannot give it as arithmetic.
    pub(super) fn operation(&mut self, world: &mut World, lookup: Lookup, fixed: Vec<Option<Degree>>) -> Option<usize> {
        *self.numbers.entry((lookup, fixed)).or_insert_with_key(|(_, fixed)| {
            let connective = match lookup {
                Lookup::Function(Function::Connective(number)) => Some(&world.degrees.signature.connectives[number]),
                _ => None,
            };
            self.kernels.push(match (lookup, connective.and_then(|connective| connective.native)) {
                _ if self.table.is_some() => Kernel::Lookup(lookup),
                (_, Some(native)) => Kernel::Native(native),
                (Lookup::Round(digits), _) => Kernel::Round(libm::exp10(digits.into())),
                (Lookup::Function(function), _) => {
                    let formula = world.degrees.lattice.formula(&mut world.pool, function, fixed)?;
                    Kernel::Formula(formula, connective.is_some_and(|connective| connective.monotone))
                }
            });
            Some(self.kernels.len() - 1)
        })
    }

    pub(super) fn is_absolute_difference(&self, op: usize) -> bool {
        matches!(&self.kernels[op], Kernel::Formula(formula, _) if formula.is_absolute_difference())
    }

    pub fn native(&self, op: usize) -> Option<Native> {
        if let Kernel::Native(native) = self.kernels[op] { Some(native) } else { None }
    }

    /// If an operation rounds, the most that it can change a value.
    pub fn rounding(&self, op: usize) -> Option<f64> {
        if let Kernel::Round(scale) = self.kernels[op] { Some((0.5 + 1e-6) / scale) } else { None }
    }

    /// Whether an operation is a constant plus a weighted sum of its `free` arguments.
    pub fn is_affine(&self, op: usize, free: &[bool]) -> bool {
        match &self.kernels[op] {
            Kernel::Native(Native::Average) => free.len() == 2,
            Kernel::Native(Native::AndProd | Native::OrProd) => matches!(free, [true, false] | [false, true]),
            Kernel::Formula(formula, _) => formula.arity() == free.len() && formula.is_affine(free),
            _ => false,
        }
    }

    fn arity(&self, world: &World, op: usize) -> usize {
        match &self.kernels[op] {
            Kernel::Formula(formula, _) => formula.arity(),
            Kernel::Lookup(Lookup::Function(Function::Connective(number))) => {
                world.degrees.signature.connectives[*number].arity
            }
            _ => 2,
        }
    }

    /// Applies an operation to points, or with `high` to intervals. A binary one with more arguments nests to the right.
    #[inline]
    pub fn apply(&mut self, world: &mut World, op: usize, args: &[Span], low: &mut [f64], high: Option<&mut [f64]>) {
        if args.len() > 2 && self.arity(world, op) == 2 {
            return self.nest(world, op, args, low, high);
        }
        let (x, y, rows) = (args[0], args[args.len() - 1], low.len());
        self.work += if high.is_some() { 2 * rows + 24 } else { rows + 24 };
        match (&self.kernels[op], high) {
            (&Kernel::Native(native), high) => {
                apply_native(native, x.low, y.low, low);
                let Some(high) = high else { return };
                apply_native(native, x.high, y.high, high);
                // Of these, only x + y - xy can go down by a rounding error as an argument goes up.
                if native == Native::OrProd {
                    allow_for_rounding(low, high);
                }
            }
            (&Kernel::Round(scale), high) => {
                self.work += 8 * rows;
                map1(low, x.low, |value| round_half_up(value, scale));
                high.into_iter().for_each(|high| map1(high, x.high, |value| round_half_up(value, scale)));
            }
            (Kernel::Formula(formula, false), Some(high)) => {
                self.work += 6 * rows * formula.steps.len();
                self.scratch.intervals(formula, args, low, high);
            }
            (Kernel::Formula(formula, _), high) => {
                self.work += 2 * (rows + 16) * formula.steps.len();
                let mut at_corner = |end: for<'a> fn(&Span<'a>) -> &'a [f64], out: &mut [f64]| match args {
                    [_] | [_, _] => self.scratch.points(formula, &[end(&x), end(&y)][..args.len()], out),
                    _ => self.scratch.points(formula, &args.iter().map(end).collect::<Vec<_>>(), out),
                };
                at_corner(|arg| arg.low, low);
                if let Some(high) = high {
                    at_corner(|arg| arg.high, high);
                    allow_for_rounding(low, high);
                }
            }
            (&Kernel::Lookup(lookup), mut high) => {
                let Some(table) = &mut self.table else { return };
                for row in 0..rows {
                    let found = table.look_up(world, (op, lookup), args, row, high.is_none());
                    low[row] = found.0;
                    high.iter_mut().for_each(|high| high[row] = found.1);
                }
                self.work += 64 * (rows + world.degrees.lattice.take_work());
            }
        }
    }

    #[cold]
    fn nest(&mut self, world: &mut World, op: usize, args: &[Span], low: &mut [f64], mut high: Option<&mut [f64]>) {
        let mut right = [args[args.len() - 1].low, args[args.len() - 1].high].map(<[f64]>::to_vec);
        for &left in args[..args.len() - 1].iter().rev() {
            self.apply(world, op, &[left, Span { low: &right[0], high: &right[1] }], low, high.as_deref_mut());
            right = [low.to_vec(), high.as_deref().unwrap_or(low).to_vec()];
        }
    }

    /// The constant of an affine operation, and the weight of each free argument, given the others.
    pub fn coefficients(
        &mut self,
        world: &mut World,
        op: usize,
        args: &[Option<&[f64]>],
        rows: usize,
    ) -> (Vec<f64>, Vec<Vec<f64>>) {
        let (zeros, ones) = (vec![0.0; rows], vec![1.0; rows]);
        let mut value_with_one_at = |unit: Option<usize>| {
            let column =
                |(at, arg): (usize, &Option<_>)| arg.unwrap_or(if Some(at) == unit { &ones[..] } else { &zeros[..] });
            let spans: Vec<_> = args.iter().enumerate().map(column).map(|low| Span { low, high: low }).collect();
            let mut out = vec![0.0; rows];
            self.apply(world, op, &spans, &mut out, None);
            out
        };
        let constant = value_with_one_at(None);
        let weights =
            |at| value_with_one_at(Some(at)).iter().zip(&constant).map(|(value, constant)| value - constant).collect();
        let weights = (0..args.len()).map(weights).collect();
        (constant, weights)
    }
}

fn apply_native(native: Native, x: &[f64], y: &[f64], out: &mut [f64]) {
    specialised!(native: Native [AndLuka AndProd AndGodel OrGodel OrProd OrLuka Average Very] map2(out, x, y, |x, y| native.apply(x, y)));
}

/// Widens intervals inside [0, 1]. Each connective that is bounded by its corners is 0 at a corner only if it is 0 below.
fn allow_for_rounding(low: &mut [f64], high: &mut [f64]) {
    low.iter_mut().for_each(|low| *low = greatest(*low - CORNER_ERROR, 0.0));
    high.iter_mut().for_each(|high| *high = least(*high + if *high > 0.0 { CORNER_ERROR } else { 0.0 }, 1.0));
}
