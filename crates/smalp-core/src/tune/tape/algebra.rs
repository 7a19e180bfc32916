//! The operations of tapes: each is a function of the lattice, run over columns of points or of intervals.

use alloc::vec;
use alloc::vec::Vec;

use typed_index_collections::TiVec;

use super::cycle::{Cycle, Tools};
use super::formulas::{Scratch, map1, map2, specialised, step_intervals, unless_error};
use super::interval::Interval;
use super::rounding::Rounding;
use super::sets;
use super::span::{Output, Span};
use super::table::{Lookup, Table};
use crate::degree::{Degree, Fault, Formula, Function, Native, Numeric, Step};
use crate::hash::Map;
use crate::program::World;
use crate::term::arithmetic::{greatest, least};
use crate::tune::ids::{CycleId, OperationId};

/// How far float errors can take a shipped connective past its values at the corners of a box. Each is monotone on
/// real numbers, and is computed within 3ε of that, on a result in [0, 1]: once at the corner, and once inside.
pub(super) const CORNER_ERROR: f64 = 8.0 * f64::EPSILON;

// Work is counted in operations on floats.
/// To start on a column.
const COLUMN_WORK: usize = 24;
const ROUNDING_WORK: usize = 8;
/// For one step of a formula in one row.
const POINT_STEP_WORK: usize = 2;
const INTERVAL_STEP_WORK: usize = 6;
/// For one argument of a membership function or a defuzzification, in one row.
const SET_WORK: usize = 6;
/// For one look into a table, or one step of the lattice's own machine.
const LOOKUP_WORK: usize = 64;

pub(super) enum Kernel {
    Native(Native),
    Formula {
        formula: Formula,
        is_monotone: bool,
    },
    /// A function that has intervals of its own, and perhaps a formula for its slopes.
    Set {
        function: Numeric,
        formula: Option<Formula>,
    },
    Round(Rounding),
    /// The distance from its first argument to the rounding of its second.
    RoundedDistance(Formula, Rounding),
    Lookup(Lookup),
}

/// For each argument of a function, its degree if no column can hold that.
pub type Fixed = Vec<Option<Degree>>;

#[derive(Default)]
pub struct Algebra {
    pub(super) kernels: TiVec<OperationId, Kernel>,
    known: Map<(Lookup, Fixed), Option<OperationId>>,
    /// Without a table, every degree in a column is a number.
    table: Option<Table>,
    pub(super) cycles: TiVec<CycleId, Cycle>,
    /// Set once a cycle has not settled at a point.
    unsettled: Option<Fault>,
    scratch: Scratch,
    /// Operations on floats that have not been paid for yet.
    pub work: usize,
}

impl Algebra {
    pub fn numeric() -> Self {
        Self::default()
    }

    pub fn tabled(world: &mut World) -> Self {
        Self { table: Some(Table::new(world)), ..Self::default() }
    }

    pub fn is_numeric(&self) -> bool {
        self.table.is_none()
    }

    /// Whether any connective so far may jump, as the drastic ones do.
    pub fn may_jump(&self) -> bool {
        self.kernels.iter().any(|kernel| matches!(kernel, Kernel::Formula { formula, .. } if formula.compares()))
    }

    /// Whether any operation so far, other than |x − y|, is arithmetic that is not known to stay inside [0, 1].
    pub(super) fn has_formulas(&self) -> bool {
        self.kernels.iter().any(|kernel| match kernel {
            Kernel::Formula { formula, is_monotone } => !is_monotone && !formula.is_absolute_difference(),
            Kernel::RoundedDistance(..) => true,
            _ => false,
        })
    }

    pub fn encode(&mut self, value: Degree) -> Option<f64> {
        self.table.as_mut().map_or(value.number(), |table| Some(table.number(value)))
    }

    /// Set once the lattice could not tell what a result is.
    pub fn take_fault(&mut self) -> Option<Fault> {
        self.unsettled.take().or_else(|| self.table.as_mut()?.fault.take())
    }

    pub fn bytes(&self) -> usize {
        self.table.as_ref().map_or(0, Table::bytes)
    }

    /// Nothing if the algebra is numeric, and the lattice cannot give the function as arithmetic.
    pub(super) fn operation(&mut self, world: &mut World, lookup: Lookup, fixed: Fixed) -> Option<OperationId> {
        *self.known.entry((lookup, fixed)).or_insert_with_key(|(_, fixed)| {
            let kernel = if self.table.is_some() { Kernel::Lookup(lookup) } else { compile(world, lookup, fixed)? };
            Some(self.kernels.push_and_get_key(kernel))
        })
    }

    /// Whether every number of an interval is sure to be a member. Nothing if membership is no arithmetic.
    pub fn is_always_member(&mut self, world: &mut World, numbers: Interval) -> Option<bool> {
        let op = self.operation(world, Lookup::Membership, Vec::new())?;
        let Kernel::Formula { formula, .. } = &self.kernels[op] else { return None };
        let mut steps = Vec::new();
        step_intervals(formula, &[numbers], &mut steps);
        Some(!formula.is_partial() && steps.last() == Some(&Interval::ONE))
    }

    pub(super) fn is_absolute_difference(&self, op: OperationId) -> bool {
        matches!(&self.kernels[op], Kernel::Formula { formula, .. } if formula.is_absolute_difference())
    }

    pub fn native(&self, op: OperationId) -> Option<Native> {
        if let Kernel::Native(native) = self.kernels[op] { Some(native) } else { None }
    }

    /// If an operation rounds, the most that it can change a value.
    pub fn rounding_reach(&self, op: OperationId) -> Option<f64> {
        if let Kernel::Round(rounding) = self.kernels[op] { Some(rounding.reach()) } else { None }
    }
}

fn compile(world: &mut World, lookup: Lookup, fixed: &Fixed) -> Option<Kernel> {
    let World { degrees, pool, .. } = world;
    let mut is_monotone = false;
    if let Lookup::Function(Function::Connective(number)) = lookup {
        let connective = &degrees.signature.connectives[number];
        if let Some(native) = connective.native {
            return Some(Kernel::Native(native));
        }
        is_monotone = connective.monotone;
    }
    Some(match lookup {
        Lookup::Round(digits) => Kernel::Round(Rounding::new(digits)),
        Lookup::RoundedDistance(digits) => {
            Kernel::RoundedDistance(degrees.lattice.formula(pool, Function::Distance, fixed)?, Rounding::new(digits))
        }
        Lookup::Membership => Kernel::Formula { formula: degrees.lattice.membership_formula(pool)?, is_monotone },
        Lookup::Reply => Kernel::Formula { formula: Formula { steps: vec![Step::Arg(0)] }, is_monotone },
        Lookup::Function(
            whole @ Function::Numeric(function @ (Numeric::Shape(_) | Numeric::Height | Numeric::Crisp(_))),
        ) => Kernel::Set { function, formula: degrees.formula(pool, whole, fixed) },
        Lookup::Function(function) => Kernel::Formula { formula: degrees.formula(pool, function, fixed)?, is_monotone },
    })
}

/// The algebra, with the world that its tables are filled from.
pub struct Calculator<'a> {
    pub world: &'a mut World,
    pub algebra: &'a mut Algebra,
}

impl Calculator<'_> {
    /// Applies an operation to points or to intervals. A binary one with more arguments nests to the right.
    #[inline]
    pub(super) fn apply(&mut self, op: OperationId, args: &[Span], mut out: Output) {
        if args.len() > 2 && self.arity(op) == 2 {
            return self.nest(op, args, out);
        }
        let Algebra { kernels, table, scratch, work, .. } = &mut *self.algebra;
        let rows = out.rows();
        *work += COLUMN_WORK + if out.high.is_some() { 2 * rows } else { rows };
        match &kernels[op] {
            &Kernel::Native(native) => apply_native(native, args[0], args[args.len() - 1], out),
            &Kernel::Round(rounding) => {
                *work += ROUNDING_WORK * rows;
                apply_rounding(rounding, args[0], out);
            }
            Kernel::Formula { formula, is_monotone: false } if out.high.is_some() => {
                *work += INTERVAL_STEP_WORK * rows * formula.steps.len();
                scratch.intervals(formula, args, out);
            }
            Kernel::Formula { formula, .. } => {
                *work += POINT_STEP_WORK * (rows + 16) * formula.steps.len();
                apply_at_corners(scratch, formula, args, out);
            }
            &Kernel::Set { function, .. } => {
                *work += SET_WORK * args.len() * if out.high.is_some() { 3 * rows } else { rows };
                apply_to_rows(function, args, out);
            }
            Kernel::RoundedDistance(formula, rounding) => {
                *work += (ROUNDING_WORK + 2 * INTERVAL_STEP_WORK * formula.steps.len()) * rows;
                apply_rounded_distance(scratch, formula, *rounding, args, out);
            }
            &Kernel::Lookup(lookup) => {
                let Some(table) = table else { return };
                for row in 0..rows {
                    out.set(row, table.look_up(self.world, op, lookup, args, row));
                }
                *work += LOOKUP_WORK * (rows + self.world.degrees.lattice.take_work());
            }
        }
    }

    /// Reads an unknown of a system for each row.
    pub(super) fn solve(&mut self, cycle: CycleId, parameters: &[Interval], unknowns: &[f64], mut out: Output) {
        let Algebra { kernels, cycles, unsettled, scratch, work, .. } = &mut *self.algebra;
        *work += COLUMN_WORK + 2 * out.rows();
        let tools = &mut Tools { kernels, scratch, work };
        let ends = if parameters.iter().any(|parameter| parameter.is_empty()) {
            None
        } else if out.high.is_some() {
            Some(cycles[cycle].over_box(parameters, tools))
        } else {
            let values = cycles[cycle].at_point(parameters, tools);
            values.map_err(|fault| *unsettled = Some(fault)).ok().map(|values| [values; 2])
        };
        for (row, &unknown) in unknowns.iter().enumerate() {
            let unknown = unknown as usize;
            out.set(row, ends.map_or(Interval::EMPTY, |[low, high]| Interval::new(low[unknown], high[unknown])));
        }
    }

    fn arity(&self, op: OperationId) -> usize {
        match &self.algebra.kernels[op] {
            Kernel::Formula { formula, .. } => formula.arity(),
            Kernel::Lookup(Lookup::Function(Function::Connective(number))) => {
                self.world.degrees.signature.connectives[*number].arity
            }
            Kernel::Set { .. } | Kernel::Lookup(Lookup::Function(Function::Numeric(_))) => usize::MAX,
            _ => 2,
        }
    }

    #[cold]
    fn nest(&mut self, op: OperationId, args: &[Span], mut out: Output) {
        let Some((last, others)) = args.split_last() else { return };
        let (mut low, mut high) = (last.low.to_vec(), last.high.to_vec());
        for &left in others.iter().rev() {
            self.apply(op, &[left, Span { low: &low, high: &high }], out.again());
            low.copy_from_slice(out.low);
            high.copy_from_slice(out.high.as_deref().unwrap_or(out.low));
        }
    }
}

/// Native connectives are monotone, so the corners of a box bound them.
#[inline]
fn apply_native(native: Native, x: Span, y: Span, out: Output) {
    native_points(native, x.low, y.low, out.low);
    let Some(high) = out.high else { return };
    native_points(native, x.high, y.high, high);
    // The others are made of steps that each round monotonically. x + y − xy is not, but its error is relative.
    if native == Native::OrProd {
        allow_for_errors(&[x, y], out.low, high, |end| end * CORNER_ERROR);
    }
}

fn native_points(native: Native, x: &[f64], y: &[f64], out: &mut [f64]) {
    // A minimum or a maximum would pass over an error in its second argument.
    specialised!(native: Native [AndLuka AndProd AndGodel OrGodel OrProd OrLuka Average Very] match native {
        Native::AndGodel | Native::OrGodel => map2(out, x, y, |x, y| unless_error(native.apply(x, y), y)),
        _ => map2(out, x, y, |x, y| native.apply(x, y)),
    });
}

fn apply_to_rows(function: Numeric, args: &[Span], mut out: Output) {
    // The membership of a fixed point in a set, as in a defuzzification, is the same in every case.
    let is_level = |column: &[f64]| column.iter().all(|&cell| cell == column[0]);
    if out.rows() > 1 && args.iter().all(|arg| is_level(arg.low) && is_level(arg.high)) {
        let first = Output { low: &mut out.low[..1], high: out.high.as_deref_mut().map(|high| &mut high[..1]) };
        apply_to_rows(function, args, first);
        for column in [Some(out.low), out.high].into_iter().flatten() {
            let first = column[0];
            column.fill(first);
        }
        return;
    }
    let mut points = vec![0.0; args.len()];
    let mut intervals = vec![Interval::ZERO; args.len()];
    for row in 0..out.rows() {
        let mut has_range = false;
        for ((point, interval), arg) in points.iter_mut().zip(&mut intervals).zip(args) {
            *interval = arg.row(row);
            *point = interval.low;
            has_range |= interval.low < interval.high;
        }
        // At an error, the function on floats gives an error too.
        let is_open = has_range && !points.iter().any(|point| point.is_nan());
        out.set(
            row,
            if is_open { sets::interval(function, &intervals) } else { Interval::point(function.on_floats(&points)) },
        );
    }
}

fn apply_rounding(rounding: Rounding, x: Span, out: Output) {
    map1(out.low, x.low, |value| rounding.apply(value));
    if let Some(high) = out.high {
        map1(high, x.high, |value| rounding.apply(value));
    }
}

/// Runs a formula on points or, if it is known to be monotone, at the two corners of intervals.
fn apply_at_corners(scratch: &mut Scratch, formula: &Formula, args: &[Span], out: Output) {
    let mut at_corner = |end: for<'a> fn(&Span<'a>) -> &'a [f64], out: &mut [f64]| match args {
        [x] => scratch.points(formula, &[end(x)], out),
        [x, y] => scratch.points(formula, &[end(x), end(y)], out),
        _ => scratch.points(formula, &args.iter().map(end).collect::<Vec<_>>(), out),
    };
    at_corner(|arg| arg.low, out.low);
    if let Some(high) = out.high {
        at_corner(|arg| arg.high, high);
        // A shipped connective is 0 at a corner only if it is 0 below it.
        let margin = |end| if end > 0.0 { CORNER_ERROR } else { 0.0 };
        allow_for_errors(&[args[0], args[args.len() - 1]], out.low, high, margin);
    }
}

/// Widens the results of a connective inside [0, 1], in the rows where its arguments are not points.
#[inline(always)]
fn allow_for_errors([x, y]: &[Span; 2], low: &mut [f64], high: &mut [f64], margin: impl Fn(f64) -> f64) {
    let rows = low.len();
    let [x_low, x_high, y_low, y_high] = [x.low, x.high, y.low, y.high].map(|column| &column[..rows]);
    let high = &mut high[..rows];
    for row in 0..rows {
        let share = if (x_low[row] == x_high[row]) & (y_low[row] == y_high[row]) { 0.0 } else { 1.0 };
        low[row] = greatest(low[row] - share * margin(low[row]), 0.0);
        high[row] = least(high[row] + share * margin(high[row]), 1.0);
    }
}

/// Where a box holds a jump of the rounding, the degree is one of two numbers and nothing between them. An interval
/// around both would hold a distance that no substitution has, however small the box.
fn apply_rounded_distance(scratch: &mut Scratch, formula: &Formula, rounding: Rounding, args: &[Span], out: Output) {
    let rows = out.rows();
    let (mut low, mut high) = (vec![0.0; rows], vec![0.0; rows]);
    apply_rounding(rounding, args[1], Output { low: &mut low, high: Some(&mut high) });
    let Some(out_high) = out.high else { return scratch.points(formula, &[args[0].low, &low], out.low) };
    let rounded = Span { low: &low, high: &high };
    scratch.intervals(formula, &[args[0], rounded], Output { low: out.low, high: Some(out_high) });
    let mut steps = Vec::new();
    for row in (0..rows).filter(|&row| rounding.are_adjacent(low[row], high[row])) {
        let mut distance = Interval::EMPTY;
        for degree in [low[row], high[row]] {
            step_intervals(formula, &[args[0].row(row), Interval::point(degree)], &mut steps);
            distance = distance.hull(steps[steps.len() - 1]);
        }
        (out.low[row], out_high[row]) = (distance.low, distance.high);
    }
}
