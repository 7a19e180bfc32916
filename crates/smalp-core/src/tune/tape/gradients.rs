//! The gradient of each case at a point, from one pass backwards over a tape (automatic differentiation in reverse mode).
//!
//! The chain rule joins the derivatives of single instructions. Those of a native connective and of a centroid are known.
//! Any other instruction is run once more with an argument nudged, which works alike for a lattice's own connectives,
//! membership functions and the least solutions of cycles. Gradients only guide a search, so they need not be exact.

use alloc::vec;
use alloc::vec::Vec;

use typed_index_collections::{TiSlice, TiVec};

use super::algebra::{Calculator, Kernel};
use super::columns::Tape;
use super::interval::Interval;
use super::partials::native_slope;
use super::shape::{Instruction, Kind};
use super::span::{Output, Span};
use super::sparse::{SparseRows, ValueSlots};
use crate::degree::{Native, Numeric};
use crate::tune::ids::{InstructionId, OperationId, Slot};

/// An argument is nudged by this share of its size, or of `LEAST_SIZE`. About half of a float's digits survive that.
const NUDGE: f64 = 1e-7;
const LEAST_SIZE: f64 = 0.01;
/// The operations on floats for one cell, besides running its instruction again.
const CELL_WORK: usize = 6;

/// The state of a backward pass.
struct Pass<'a, 'b> {
    tape: &'a Tape,
    calculator: &'a mut Calculator<'b>,
    /// The instructions that depend on a free symbol.
    is_open: TiVec<InstructionId, bool>,
    /// For each cell of the tape, the derivative of its row's number in it.
    adjoints: Vec<f64>,
    /// The derivatives of one instruction in one of its arguments.
    partials: Vec<f64>,
    nudged: Vec<f64>,
}

impl Tape {
    /// Adds a row for each case, with the derivatives of an instruction in the free symbols. The tape must be up to date
    /// for a point.
    pub fn gradients(
        &self,
        calculator: &mut Calculator,
        of: InstructionId,
        is_free: &TiSlice<Slot, bool>,
        gradients: &mut SparseRows<1>,
    ) {
        calculator.algebra.work += CELL_WORK * self.cells();
        let mut pass = Pass {
            tape: self,
            calculator,
            is_open: self.depending_on(is_free),
            adjoints: vec![0.0; self.cells()],
            partials: vec![0.0; self.rows],
            nudged: vec![0.0; self.rows],
        };
        pass.adjoints[of.0 * self.rows..][..self.rows].fill(1.0);
        for (at, instruction) in self.shape.instructions.iter_enumerated().rev() {
            if pass.is_open[at] && pass.adjoints[at.0 * self.rows..][..self.rows].iter().any(|&adjoint| adjoint != 0.0)
            {
                pass.pass_back(at, instruction);
            }
        }
        pass.collect(is_free, gradients);
    }

    fn depending_on(&self, is_free: &TiSlice<Slot, bool>) -> TiVec<InstructionId, bool> {
        let mut is_open: TiVec<InstructionId, _> = vec![false; self.shape.instructions.len()].into();
        for used in self.watches.iter().filter(|watch| is_free[watch.slot]).flat_map(|watch| &watch.uses) {
            is_open[used.instruction] = true;
        }
        for (at, instruction) in self.shape.instructions.iter_enumerated() {
            is_open[at] |= instruction.args.iter().any(|&arg| is_open[arg]);
        }
        is_open
    }
}

impl Pass<'_, '_> {
    /// Hands the adjoints of an instruction on to its arguments.
    fn pass_back(&mut self, at: InstructionId, Instruction { kind, args }: &Instruction) {
        let tape = self.tape;
        let chosen = tape.candidates(at).low.0 as usize;
        let op = match kind {
            Kind::Apply(op) => Some(*op),
            Kind::Choose(_, ops) => Some(ops[chosen]),
            _ => None,
        };
        if let Some(Kernel::Set { function: Numeric::Crisp(_), .. }) = op.map(|op| &self.calculator.algebra.kernels[op])
        {
            return self.through_centroid(at, args);
        }
        for (position, &arg) in args.iter().enumerate() {
            if !self.is_open[arg] {
                continue;
            }
            match (kind, op) {
                (_, Some(op)) => self.differentiate(at, op, args, position),
                (Kind::Switch(_), _) => self.partials.fill(f64::from(position == chosen)),
                (Kind::Guard, _) => self.partials.fill(f64::from(position == 0)),
                (Kind::Select, _) => {
                    for (partial, &test) in self.partials.iter_mut().zip(tape.column(args[0])) {
                        *partial = f64::from(position == if test >= 1.0 { 1 } else { 2 });
                    }
                }
                (&Kind::Solution(cycle), _) => self.nudge(at, args, position, 0.0, |calculator, args, out| {
                    let parameters: Vec<_> = args[1..].iter().map(|parameter| parameter.row(0)).collect();
                    calculator.solve(cycle, &parameters, args[0].low, out);
                    // The nudged point is no substitution, so it is no fault if its cycle does not settle.
                    calculator.algebra.take_fault();
                }),
                _ => return,
            }
            self.chain(at, arg);
        }
    }

    /// Adds the adjoints of an instruction, times its partials, to those of an argument.
    fn chain(&mut self, at: InstructionId, arg: InstructionId) {
        let rows = self.tape.rows;
        let (earlier, own) = self.adjoints.split_at_mut(at.0 * rows);
        for ((to, &adjoint), &partial) in earlier[arg.0 * rows..][..rows].iter_mut().zip(&*own).zip(&self.partials) {
            // An error at the nudged point, or in a branch that is not taken, gives no direction.
            let passed = adjoint * partial;
            *to += if passed.is_finite() { passed } else { 0.0 };
        }
    }

    fn differentiate(&mut self, at: InstructionId, op: OperationId, args: &[InstructionId], position: usize) {
        let tape = self.tape;
        let least_step = match self.calculator.algebra.kernels[op] {
            Kernel::Native(native) if args.len() <= 2 => {
                return self.of_native(
                    native,
                    tape.column(args[position]),
                    tape.column(args[args.len() - 1 - position]),
                );
            }
            Kernel::Set { function: Numeric::Height, .. } => {
                return self.of_native(Native::OrGodel, tape.column(args[position]), tape.column(at));
            }
            // A staircase has a slope only over a whole step.
            Kernel::Round(rounding) | Kernel::RoundedDistance(_, rounding) => 2.0 * rounding.reach(),
            _ => 0.0,
        };
        self.nudge(at, args, position, least_step, |calculator, args, out| calculator.apply(op, args, out));
    }

    fn of_native(&mut self, native: Native, own: &[f64], other: &[f64]) {
        for ((partial, &own), &other) in self.partials.iter_mut().zip(own).zip(other) {
            *partial = match native {
                // Arguments that tie share the slope. If neither had any, nothing would ever part them.
                Native::AndGodel | Native::OrGodel if own == other => 0.5,
                _ => native_slope(native, Interval::point(own), Interval::point(other)).low,
            };
        }
    }

    /// Finds the partials in one argument as difference quotients.
    fn nudge(
        &mut self,
        at: InstructionId,
        args: &[InstructionId],
        position: usize,
        least_step: f64,
        run: impl FnOnce(&mut Calculator, &[Span], Output),
    ) {
        let tape = self.tape;
        let before = tape.column(args[position]);
        for (nudged, &value) in self.nudged.iter_mut().zip(before) {
            let step = least_step.max(NUDGE * value.abs().max(LEAST_SIZE));
            // This way a degree stays inside [0, 1].
            *nudged = if value > 0.5 { value - step } else { value + step };
        }
        let mut spans: Vec<_> = args.iter().map(|&arg| tape.span(arg)).collect();
        spans[position] = Span { low: &self.nudged, high: &self.nudged };
        run(self.calculator, &spans, Output { low: &mut self.partials, high: None });
        for (row, (partial, result)) in self.partials.iter_mut().zip(tape.column(at)).enumerate() {
            *partial = (*partial - result) / (self.nudged[row] - before[row]);
        }
    }

    /// More membership at a point draws the centroid towards it. The other methods are staircases, and the centroid
    /// stands in for them.
    fn through_centroid(&mut self, at: InstructionId, args: &[InstructionId]) {
        let tape = self.tape;
        let (set, _) = args.as_chunks::<2>();
        let mut totals = vec![0.0; tape.rows];
        for &[_, membership] in set {
            for (total, membership) in totals.iter_mut().zip(tape.column(membership)) {
                *total += membership;
            }
        }
        for &[point, membership] in set {
            let offsets = tape.column(point).iter().zip(tape.column(at)).map(|(point, centroid)| point - centroid);
            for ((partial, offset), total) in self.partials.iter_mut().zip(offsets).zip(&totals) {
                *partial = offset / total;
            }
            self.chain(at, membership);
        }
    }

    /// Reads the adjoints of the symbolic values.
    fn collect(self, is_free: &TiSlice<Slot, bool>, gradients: &mut SparseRows<1>) {
        let tape = self.tape;
        let mut slots = ValueSlots::default();
        slots.read(tape);
        let mut values = Vec::new();
        for (at, instruction) in tape.shape.instructions.iter_enumerated() {
            if let Kind::Value(position) = instruction.kind {
                values.push((position, &self.adjoints[at.0 * tape.rows..][..tape.rows]));
            }
        }
        for row in 0..tape.rows {
            for &(position, adjoints) in &values {
                let slot = slots.get(position, row);
                if adjoints[row] != 0.0 && is_free[slot] {
                    gradients.add(slot, [adjoints[row]]);
                }
            }
            gradients.end_row();
        }
    }
}
