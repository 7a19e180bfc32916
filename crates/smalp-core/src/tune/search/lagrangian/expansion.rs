//! Reads a tape's result as a weighted sum of terms, given which symbols are open.

use alloc::vec;
use alloc::vec::Vec;
use core::slice;

use typed_index_collections::TiVec;

use crate::degree::Native;
use crate::partition::Partition;
use crate::tune::ids::{InstructionId, OperationId, Slot};
use crate::tune::tape::{Algebra, Kind, Metric, Region, Residual, Scope, Tape, Watch};

/// For each instruction of a tape, whether it is in a set.
pub type Instructions = TiVec<InstructionId, bool>;

/// A part of an answer that is not itself a sum.
pub struct Term {
    pub instruction: InstructionId,
    /// What it is made of.
    pub parts: Instructions,
    /// Its open symbols in every row, and those in each one row. That is empty if all rows have the same.
    common: Vec<Slot>,
    by_row: Vec<Vec<Slot>>,
}

impl Term {
    fn new(tape: &Tape, instruction: InstructionId, open: &[&Watch]) -> Self {
        let mut parts: Instructions = vec![false; tape.shape.instructions.len()].into();
        parts[instruction] = true;
        for (at, part) in tape.shape.instructions.iter_enumerated().rev() {
            if parts[at] {
                for &arg in &part.args {
                    parts[arg] = true;
                }
            }
        }
        let (mut common, mut by_row) = (Vec::new(), Vec::new());
        for watch in open {
            for used in watch.uses.iter().filter(|used| parts[used.instruction]) {
                let symbols = match used.row {
                    None => &mut common,
                    Some(row) => {
                        by_row.resize(tape.rows, Vec::new());
                        &mut by_row[row]
                    }
                };
                if symbols.last() != Some(&watch.slot) {
                    symbols.push(watch.slot);
                }
            }
        }
        Self { instruction, parts, common, by_row }
    }

    pub fn symbols(&self, row: usize) -> impl Iterator<Item = Slot> + Clone {
        self.common.iter().chain(self.by_row.get(row).into_iter().flatten()).copied()
    }

    /// Its open symbols in as many rows as it takes to see each set of them.
    pub fn symbol_sets(&self) -> impl Iterator<Item = impl Iterator<Item = Slot> + Clone> {
        (0..self.by_row.len().max(1)).map(|row| self.symbols(row))
    }
}

pub struct Expansion {
    pub residual: Residual,
    /// The instruction below any rounding to decimals, and the most that the rounding changes it.
    pub root: InstructionId,
    pub rounding: f64,
    /// If the root only keeps a sum between two limits, its connective.
    pub clamp: Option<Native>,
    /// Those that depend on an open symbol.
    pub is_open: Instructions,
    /// The instructions of the sum that are weighted sums of their open arguments, the outermost first.
    pub sums: Vec<(InstructionId, OperationId)>,
    pub terms: Vec<Term>,
}

/// A tape, with some of its symbols open.
pub struct Reading<'a> {
    pub tape: &'a Tape,
    pub algebra: &'a Algebra,
    pub scope: &'a Scope,
    /// For the symbols that are not open. While planning, those have ranges, and a symbolic connective counts as a sum
    /// if any of its candidates is. For tables they are points, so that the expansion is exact.
    pub region: &'a Region,
    /// In order.
    pub open: &'a [Slot],
}

impl Reading<'_> {
    fn is_open(&self, slot: Slot) -> bool {
        self.open.binary_search(&slot).is_ok()
    }

    pub fn expand(&self) -> Expansion {
        let instructions = &self.tape.shape.instructions;
        let watches: Vec<_> = self.tape.watches.iter().filter(|watch| self.is_open(watch.slot)).collect();
        let is_open = self.open_instructions(&watches);
        let residual = self.tape.shape.residual(self.algebra);
        let (root, rounding) = self.below_rounding(residual.got);
        // The argument for limits is made for absolute differences only.
        let clamp = self.clamp(root, &is_open).filter(|_| residual.metric == Metric::Absolute);
        let mut is_reached: Instructions = vec![false; instructions.len()].into();
        for &at in if clamp.is_some() { &instructions[root].args } else { slice::from_ref(&root) } {
            is_reached[at] = true;
        }
        let (mut sums, mut terms) = (Vec::new(), Vec::new());
        for (at, instruction) in instructions.iter_enumerated().rev() {
            if !(is_reached[at] && is_open[at]) {
                continue;
            }
            let Some(op) = self.sum(at, &is_open) else {
                terms.push(Term::new(self.tape, at, &watches));
                continue;
            };
            sums.push((at, op));
            for &arg in &instruction.args {
                is_reached[arg] = true;
            }
        }
        Expansion { residual, root, rounding, clamp, is_open, sums, terms }
    }

    fn open_instructions(&self, watches: &[&Watch]) -> Instructions {
        let mut is_open: Instructions = vec![false; self.tape.shape.instructions.len()].into();
        for used in watches.iter().flat_map(|watch| &watch.uses) {
            is_open[used.instruction] = true;
        }
        for (at, instruction) in self.tape.shape.instructions.iter_enumerated() {
            is_open[at] |= instruction.args.iter().any(|&arg| is_open[arg]);
        }
        is_open
    }

    fn below_rounding(&self, result: InstructionId) -> (InstructionId, f64) {
        let instruction = &self.tape.shape.instructions[result];
        match instruction.kind {
            Kind::Apply(op) => {
                self.algebra.rounding_reach(op).map_or((result, 0.0), |reach| (instruction.args[0], reach))
            }
            _ => (result, 0.0),
        }
    }

    /// The operations that an instruction may be, unless it has an open symbol of its own.
    fn operations(&self, at: InstructionId) -> &[OperationId] {
        match &self.tape.shape.instructions[at].kind {
            Kind::Apply(op) => slice::from_ref(op),
            Kind::Choose(symbol, ops) if !self.is_open(self.scope.slot(*symbol)) => {
                let range = self.region[self.scope.slot(*symbol)];
                &ops[range.low.0 as usize..=range.high.0 as usize]
            }
            _ => &[],
        }
    }

    fn open_args(&self, at: InstructionId, is_open: &Instructions) -> Vec<bool> {
        self.tape.shape.instructions[at].args.iter().map(|&arg| is_open[arg]).collect()
    }

    /// The operation of an open instruction, if it is a weighted sum of its open arguments.
    fn sum(&self, at: InstructionId, is_open: &Instructions) -> Option<OperationId> {
        let open_args = self.open_args(at, is_open);
        self.operations(at).iter().copied().find(|&op| is_open[at] && self.algebra.is_affine(op, &open_args))
    }

    /// Łukasiewicz's connectives are a sum between limits, and Gödel's are one argument with the other as a limit.
    fn clamp(&self, root: InstructionId, is_open: &Instructions) -> Option<Native> {
        if self.sum(root, is_open).is_some() {
            return None;
        }
        let wraps_sum = self.tape.shape.instructions[root].args.iter().any(|&arg| self.sum(arg, is_open).is_some());
        let open_args = self.open_args(root, is_open);
        let clamps = |native: &Native| match (native, &open_args[..]) {
            (Native::AndLuka | Native::OrLuka, [true, true]) => self.operations(root).len() == 1,
            (Native::AndLuka | Native::OrLuka | Native::AndGodel | Native::OrGodel, [true, false] | [false, true]) => {
                wraps_sum
            }
            _ => false,
        };
        self.operations(root).iter().filter_map(|&op| self.algebra.native(op)).find(clamps)
    }
}

/// The open symbols (in order), in sets such that each term has its symbols in one.
pub fn blocks(open: &[Slot], expansions: &[Expansion]) -> Vec<Vec<Slot>> {
    let mut sets = Partition::new(open.len());
    let position = |slot| open.partition_point(|&other| other < slot);
    for term in expansions.iter().flat_map(|expansion| &expansion.terms) {
        for symbols in term.symbol_sets() {
            for (left, right) in symbols.clone().zip(symbols.skip(1)) {
                sets.join(position(left), position(right));
            }
        }
    }
    let mut blocks = vec![Vec::new(); open.len()];
    for (position, &slot) in open.iter().enumerate() {
        blocks[sets.find(position)].push(slot);
    }
    blocks.retain(|block| !block.is_empty());
    blocks
}
