//! Two planes over a box for each case, between which its difference from its target lies. They come from one pass
//! backwards over a tape's intervals (linear bound propagation, as in CROWN by Zhang and others).
//!
//! The pass keeps an inequality that holds at every substitution in the box that raises no error:
//!
//! > r ≥ constant + Σ adjoint × cell
//!
//! It starts as r ≥ r. Each instruction in turn is replaced by a plane in its arguments: one below it if its adjoint is
//! positive, and one above it if not. In the end only symbols are left. The same is done for −r.
//!
//! | instruction | its plane |
//! | --- | --- |
//! | one value all over the box | that value |
//! | a native connective | a face of its [envelope](super::envelope) |
//! | a rounding | its argument, give or take half a unit |
//! | one that has [slopes](super::partials) | the mean value form around the *anchor*, a point of the box |
//! | any other, such as one that may jump | an end of its interval |
//!
//! Float errors are allowed for together. Every number that is added anywhere counts towards a *size*, at the largest
//! value of the cell that it multiplies. No such number goes through more roundings than there are terms, and a few.

use alloc::vec::Vec;

use super::algebra::{Algebra, Kernel};
use super::columns::Tape;
use super::envelope::{Operand, Plane, Side, native_plane};
use super::interval::Interval;
use super::partials::Partials;
use super::residual::Metric;
use super::shape::{Instruction, Kind};
use super::sparse::{SparseRows, ValueSlots};
use crate::tune::ids::{InstructionId, OperationId};

/// Of the two inequalities, the first is for r and the second for −r.
const SIGNS: [f64; 2] = [1.0, -1.0];
/// The roundings within one instruction's plane, and in the distance.
const OWN_ROUNDINGS: usize = 16;
/// Covers the numbers within a native connective and its plane, which are at most 2.
const NATIVE_SIZE: f64 = 4.0;

/// A case over a box. For each sign, ±r ≥ constant + Σ slope × symbol.
#[derive(Clone, Copy)]
pub struct Sandwich {
    pub metric: Metric,
    /// −∞ for a side that says nothing.
    pub constants: [f64; 2],
    /// The least that the case can cost, by its interval alone.
    pub floor: f64,
    /// That of the interval of r.
    pub width: f64,
}

/// The planes of many cases.
pub struct Planes {
    pub cases: Vec<Sandwich>,
    /// A row for each case, with every symbol that may change it.
    pub slopes: SparseRows<2>,
    slots: ValueSlots,
    pass: Pass,
}

/// What the pass knows of one instruction in one row.
#[derive(Clone, Copy, Default)]
struct Link {
    adjoints: [f64; 2],
    /// Whether the result may depend on it, even if no plane does.
    is_live: bool,
}

/// The state of the backward pass over one row.
#[derive(Default)]
struct Pass {
    links: Vec<Link>,
    constants: [f64; 2],
    size: f64,
    terms: usize,
    partials: Partials,
    operands: Vec<Interval>,
}

/// One row of a tape, over the box and at the anchor.
#[derive(Clone, Copy)]
struct Cells<'a> {
    tape: &'a Tape,
    at_anchor: &'a [f64],
    row: usize,
}

impl Cells<'_> {
    #[inline]
    fn range(self, at: InstructionId) -> Interval {
        self.tape.cell(at, self.row)
    }

    /// NaN if the anchor raises an error.
    #[inline]
    fn anchor(self, at: InstructionId) -> f64 {
        self.at_anchor[at.0 * self.tape.rows + self.row]
    }

    #[inline]
    fn operand(self, at: InstructionId) -> Operand {
        let (range, anchor) = (self.range(at), self.anchor(at));
        Operand { range, anchor: if range.contains(anchor) { anchor } else { range.low } }
    }
}

impl Planes {
    pub fn new(symbols: usize) -> Self {
        Self {
            cases: Vec::new(),
            slopes: SparseRows::new(symbols),
            slots: ValueSlots::default(),
            pass: Pass::default(),
        }
    }

    /// Adds the cases of a tape that is up to date for the box, given its [cells](Tape::points) at the anchor.
    pub fn add(&mut self, tape: &Tape, at_anchor: &[f64], algebra: &Algebra) {
        let residual = tape.shape.residual(algebra);
        self.slots.read(tape);
        for (row, &expected) in tape.expected(residual).iter().enumerate() {
            let cells = Cells { tape, at_anchor, row };
            self.pass.start(tape, residual.got, expected);
            for (at, instruction) in tape.shape.instructions.iter_enumerated().rev() {
                let Link { adjoints, is_live } = self.pass.links[at.0];
                if !is_live {
                    continue;
                }
                match instruction.kind {
                    _ if cells.range(at).is_point() => self.pass.take_ends(cells, at),
                    Kind::Value(position) => self.slopes.add(self.slots.get(position, row), adjoints),
                    _ => self.pass.replace(cells, at, instruction, algebra),
                }
            }
            self.slopes.end_row();
            let mut constants = self.pass.finish();
            if residual.metric == Metric::Positive {
                constants[1] = f64::NEG_INFINITY;
            }
            let got = cells.range(residual.got);
            let nearest = expected.max(got.low).min(got.high);
            let floor = residual.metric.cost(nearest - expected);
            self.cases.push(Sandwich {
                metric: residual.metric,
                constants,
                floor,
                width: (got.high - got.low).min(f64::MAX),
            });
        }
    }
}

impl Pass {
    fn start(&mut self, tape: &Tape, got: InstructionId, expected: f64) {
        self.links.clear();
        self.links.resize(tape.shape.instructions.len(), Link::default());
        self.links[got.0] = Link { adjoints: SIGNS, is_live: true };
        self.constants = SIGNS.map(|sign| -sign * expected);
        self.size = expected.abs();
        self.terms = 0;
    }

    /// The constants, less the float errors. An overflow or an error on the way leaves no plane.
    fn finish(&self) -> [f64; 2] {
        let error = (self.terms + OWN_ROUNDINGS) as f64 * f64::EPSILON * self.size;
        self.constants.map(|constant| constant - error).map(|low| if low.is_finite() { low } else { f64::NEG_INFINITY })
    }

    #[inline]
    fn add_constant(&mut self, side: usize, term: f64) {
        self.constants[side] += term;
        self.size += term.abs();
        self.terms += 1;
    }

    #[inline]
    fn add_adjoint(&mut self, side: usize, to: InstructionId, range: Interval, adjoint: f64) {
        self.links[to.0].adjoints[side] += adjoint;
        self.size += adjoint.abs() * range.size();
        self.terms += 1;
    }

    /// Replaces an instruction by the ends of its interval.
    #[inline]
    fn take_ends(&mut self, cells: Cells, at: InstructionId) {
        for side in 0..SIGNS.len() {
            self.take_end(side, cells.range(at), self.links[at.0].adjoints[side]);
        }
    }

    #[inline]
    fn take_end(&mut self, side: usize, range: Interval, adjoint: f64) {
        self.add_constant(side, adjoint * if adjoint > 0.0 { range.low } else { range.high });
    }

    fn replace(&mut self, cells: Cells, at: InstructionId, instruction: &Instruction, algebra: &Algebra) {
        let args = &instruction.args[..];
        let candidates = cells.tape.candidates(at);
        let chosen = candidates.is_point().then_some(candidates.low.0 as usize);
        match (&instruction.kind, chosen) {
            (&Kind::Apply(op), _) => self.through_operation(cells, at, op, args, algebra),
            (Kind::Choose(_, ops), Some(chosen)) => self.through_operation(cells, at, ops[chosen], args, algebra),
            (Kind::Switch(_), Some(chosen)) => self.follow(cells, at, args[chosen], 0.0),
            (Kind::Guard, _) => self.follow(cells, at, args[0], 0.0),
            (Kind::Select, _) if cells.range(args[0]) == Interval::ONE => self.follow(cells, at, args[1], 0.0),
            (Kind::Select, _) if cells.range(args[0]) == Interval::ZERO => self.follow(cells, at, args[2], 0.0),
            _ => {
                self.keep_live(args);
                self.take_ends(cells, at);
            }
        }
    }

    fn keep_live(&mut self, args: &[InstructionId]) {
        for arg in args {
            self.links[arg.0].is_live = true;
        }
    }

    /// For an instruction that is within `reach` of an argument.
    fn follow(&mut self, cells: Cells, at: InstructionId, arg: InstructionId, reach: f64) {
        self.keep_live(&[arg]);
        for (side, adjoint) in self.links[at.0].adjoints.into_iter().enumerate() {
            self.add_adjoint(side, arg, cells.range(arg), adjoint);
            self.add_constant(side, -adjoint.abs() * reach);
        }
    }

    #[inline]
    fn through_operation(
        &mut self,
        cells: Cells,
        at: InstructionId,
        op: OperationId,
        args: &[InstructionId],
        algebra: &Algebra,
    ) {
        self.keep_live(args);
        match (&algebra.kernels[op], args) {
            (&Kernel::Native(native), &[x, y] | &[x @ y]) => {
                let (of_x, of_y) = (cells.operand(x), cells.operand(y));
                for (side, adjoint) in self.links[at.0].adjoints.into_iter().enumerate() {
                    let wanted = if adjoint > 0.0 { Side::Below } else { Side::Above };
                    let Plane { in_x, in_y, constant } = native_plane(native, of_x, of_y, wanted);
                    self.add_adjoint(side, x, of_x.range, adjoint * in_x);
                    self.add_adjoint(side, y, of_y.range, adjoint * in_y);
                    self.add_constant(side, adjoint * constant);
                    self.size += adjoint.abs() * NATIVE_SIZE;
                }
            }
            (Kernel::Round(rounding), &[arg]) => self.follow(cells, at, arg, rounding.reach()),
            _ => {
                self.operands.clear();
                self.operands.extend(args.iter().map(|&arg| cells.range(arg)));
                let is_anchored = args.iter().chain([&at]).all(|&cell| cells.range(cell).contains(cells.anchor(cell)));
                if !is_anchored || self.partials.find(algebra, op, &self.operands).is_none() {
                    return self.take_ends(cells, at);
                }
                for (side, adjoint) in self.links[at.0].adjoints.into_iter().enumerate() {
                    self.around_anchor(cells, at, args, side, adjoint);
                }
            }
        }
    }

    /// The instruction is its value at the anchor, plus Σ slope × move, give or take its float error at both points.
    fn around_anchor(&mut self, cells: Cells, at: InstructionId, args: &[InstructionId], side: usize, adjoint: f64) {
        let chord = |partials: &Partials, position: usize| {
            Chord::below(partials.slopes[position], adjoint, cells.operand(args[position]))
        };
        let at_anchor = adjoint * cells.anchor(at) - 2.0 * adjoint.abs() * self.partials.error;
        let at_centre =
            at_anchor + (0..args.len()).map(|position| chord(&self.partials, position).at_centre).sum::<f64>();
        let range = cells.range(at);
        // Over a large box, the slopes may say less than the interval does.
        if at_centre <= (adjoint * range.low).min(adjoint * range.high) {
            return self.take_end(side, range, adjoint);
        }
        self.add_constant(side, at_anchor);
        for (position, &arg) in args.iter().enumerate() {
            let Chord { slope, at_centre, slope_error } = chord(&self.partials, position);
            let range = cells.range(arg);
            self.add_adjoint(side, arg, range, slope);
            self.add_constant(side, -slope * range.centre());
            self.add_constant(side, at_centre);
            self.add_constant(side, -slope_error);
        }
    }
}

/// A line below adjoint × slope × (x − anchor), whichever of its values the slope has.
struct Chord {
    slope: f64,
    /// Its value in the middle of the range of x.
    at_centre: f64,
    /// What the float errors of the slopes can change.
    slope_error: f64,
}

impl Chord {
    /// The slopes of an operation, those of libm's functions too, are off by far less than this share.
    const SLOPE_ERROR: f64 = 1e-12;

    /// The least of those products is concave in x, and so is above its chord.
    fn below(slopes: Interval, adjoint: f64, Operand { range, anchor }: Operand) -> Self {
        if range.is_point() {
            return Self { slope: 0.0, at_centre: 0.0, slope_error: 0.0 };
        }
        let weighted = Interval::around([adjoint * slopes.low, adjoint * slopes.high]);
        let at_low = weighted.high * (range.low - anchor);
        let at_high = weighted.low * (range.high - anchor);
        let width = range.high - range.low;
        let slope_error = Self::SLOPE_ERROR * weighted.size() * width;
        Self { slope: (at_high - at_low) / width, at_centre: at_low.midpoint(at_high), slope_error }
    }
}
