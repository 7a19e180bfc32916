//! Cases of one shape, side by side. A tape keeps its columns, and works out again only what a change has touched.
//!
//! The columns are only a cache: what a tape gives depends on the box that it is asked about, and on nothing else.

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use typed_index_collections::{TiSlice, TiVec};

use super::algebra::Calculator;
use super::cost::Targets;
use super::formulas::unless_error;
use super::interval::{Interval, Outcomes};
use super::region::{Range, Region, Scope};
use super::shape::{Instruction, Kind, Lowered, Shape};
use super::span::{Output, Span};
use super::variable::Variable;
use crate::degree::Degree;
use crate::order::sort_by;
use crate::tune::ids::{Candidate, InstructionId, Slot};

// In operations on floats.
const TAPE_WORK: usize = 8;
const WATCH_WORK: usize = 2;
const CELL_WORK: usize = 5;
const INSTRUCTION_WORK: usize = 6;
const COLUMN_WORK: usize = 16;
const WATCH_BYTES: usize = 100;

/// A case as it enters a tape.
#[derive(Clone, Copy)]
pub struct Row<'a> {
    pub lowered: &'a Lowered,
    /// See [`super::cost`].
    pub aim: f64,
}

/// Whether a tape may take its own floats for the engine's numbers.
#[derive(Clone, Copy, PartialEq)]
pub enum Precision {
    Exact,
    /// It calculates with intervals even at a point, so it gives only bounds.
    Bounds,
}

/// A place where a symbol enters a tape.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Use {
    pub instruction: InstructionId,
    /// Nothing for all of the rows.
    pub row: Option<usize>,
}

impl Use {
    pub fn rows(self, tape: &Tape) -> core::ops::Range<usize> {
        self.row.map_or(0..tape.rows, |row| row..row + 1)
    }
}

pub struct Watch {
    pub slot: Slot,
    pub uses: Vec<Use>,
    variable: Rc<Variable>,
    seen: Option<Range>,
}

#[derive(Clone, Copy)]
struct State {
    is_stale: bool,
    /// Whether it has changed, or become stale, in the current pass.
    is_touched: bool,
    /// If so, only its low column is kept up.
    is_point: bool,
    /// For a symbolic connective or a switch, the candidates of its symbol.
    candidates: Range,
}

/// The cells of all the instructions, column after column.
#[derive(Clone, Copy)]
struct Cells<'a> {
    low: &'a [f64],
    high: &'a [f64],
    states: &'a TiSlice<InstructionId, State>,
    rows: usize,
}

impl<'a> Cells<'a> {
    #[inline(always)]
    fn span(self, at: InstructionId) -> Span<'a> {
        let high = if self.states[at].is_point { self.low } else { self.high };
        Span { low: &self.low[at.0 * self.rows..][..self.rows], high: &high[at.0 * self.rows..][..self.rows] }
    }
}

pub struct Tape {
    pub shape: Rc<Shape>,
    pub shape_number: usize,
    pub rows: usize,
    pub watches: Vec<Watch>,
    /// The symbolic answer of each row, unless it has several.
    pub answers: Vec<Option<Degree>>,
    targets: Targets,
    precision: Precision,
    low: Vec<f64>,
    high: Vec<f64>,
    states: TiVec<InstructionId, State>,
    /// No instruction before this one is stale.
    first_stale: usize,
    cost: Option<f64>,
}

impl Tape {
    /// For at least one case, all of one shape.
    pub fn new(cases: &[Row], scope: &Scope, precision: Precision) -> Self {
        let Lowered { shape, shape_number, .. } = cases[0].lowered;
        let rows = cases.len();
        let mut low = vec![0.0; shape.instructions.len() * rows];
        for (instruction, column) in shape.instructions.iter().zip(low.chunks_mut(rows)) {
            if let Kind::Constant(position) = instruction.kind {
                for (cell, case) in column.iter_mut().zip(cases) {
                    *cell = case.lowered.constants[position];
                }
            }
        }
        let state = State { is_stale: true, is_touched: false, is_point: true, candidates: Range::point(Candidate(0)) };
        Self {
            shape: shape.clone(),
            shape_number: *shape_number,
            rows,
            watches: watches(shape, cases, scope),
            answers: cases.iter().map(|case| case.lowered.answer).collect(),
            targets: Targets {
                expected: cases.iter().map(|case| case.lowered.target).collect(),
                aims: cases.iter().map(|case| case.aim).collect(),
                are_compared: shape.has_target,
            },
            precision,
            high: low.clone(),
            low,
            states: vec![state; shape.instructions.len()].into(),
            first_stale: 0,
            cost: None,
        }
    }

    pub fn cells(&self) -> usize {
        self.low.len()
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>() + 2 * size_of::<f64>() * (self.cells() + 2 * self.rows) + WATCH_BYTES * self.watches.len()
    }

    /// The expected degree of each row.
    pub fn targets(&self) -> &[f64] {
        &self.targets.expected
    }

    /// The lower ends of an instruction that is up to date.
    pub fn column(&self, at: InstructionId) -> &[f64] {
        &self.low[at.0 * self.rows..][..self.rows]
    }

    /// All of its cells, column after column, if it is up to date for a point.
    pub fn points(&self) -> &[f64] {
        &self.low
    }

    /// One cell of an instruction that is up to date.
    #[inline]
    pub fn cell(&self, at: InstructionId, row: usize) -> Interval {
        self.span(at).row(row)
    }

    #[inline]
    pub(super) fn span(&self, at: InstructionId) -> Span<'_> {
        Cells { low: &self.low, high: &self.high, states: &self.states, rows: self.rows }.span(at)
    }

    /// Whether an instruction that is up to date is known to have one value in each row.
    pub(super) fn is_point(&self, at: InstructionId) -> bool {
        self.states[at].is_point
    }

    /// The candidates that a symbolic connective or a switch was last run for.
    pub(super) fn candidates(&self, at: InstructionId) -> Range {
        self.states[at].candidates
    }

    /// The sum of the costs of its cases or, over a box, a number that is at most each such sum.
    #[inline]
    pub fn cost(&mut self, calculator: &mut Calculator, region: &Region) -> f64 {
        self.update(calculator, region, None);
        if let Some(cost) = self.cost {
            return cost;
        }
        calculator.algebra.work += self.rows + COLUMN_WORK;
        let cost = self.targets.total(self.span(self.shape.result), self.is_point(self.shape.result));
        *self.cost.insert(cost)
    }

    /// The terms of [`Self::cost`], if the tape is up to date.
    #[inline]
    pub fn row_costs(&self) -> impl Iterator<Item = f64> {
        let results = self.span(self.shape.result);
        (0..self.rows).map(move |row| self.targets.cost(results.row(row), row))
    }

    /// Brings the instructions up to date: all, or those that are `needed` (which must include their arguments).
    #[inline]
    pub fn update(
        &mut self,
        calculator: &mut Calculator,
        region: &Region,
        needed: Option<&TiSlice<InstructionId, bool>>,
    ) {
        calculator.algebra.work += TAPE_WORK + WATCH_WORK * self.watches.len();
        for watch in 0..self.watches.len() {
            let range = region[self.watches[watch].slot];
            if self.watches[watch].seen != Some(range) {
                self.enter(calculator, watch, range);
            }
        }
        if self.first_stale < self.states.len() {
            self.pass(calculator, needed);
        }
    }

    /// Writes a symbol's new range wherever it is used.
    #[inline]
    fn enter(&mut self, calculator: &mut Calculator, watch: usize, range: Range) {
        let watch = &mut self.watches[watch];
        watch.seen = Some(range);
        let value = watch.variable.interval(range.low, range.high, calculator.algebra);
        for &Use { instruction, row } in &watch.uses {
            let first = instruction.0 * self.rows;
            if let Some(row) = row {
                calculator.algebra.work += CELL_WORK;
                self.low[first + row] = value.low;
                self.high[first + row] = value.high;
            } else if let Kind::Value(_) = self.shape.instructions[instruction].kind {
                calculator.algebra.work += self.rows + CELL_WORK;
                self.low[first..][..self.rows].fill(value.low);
                self.high[first..][..self.rows].fill(value.high);
            }
            let is_point = value.is_point() && row.is_none();
            self.states[instruction] = State { is_stale: true, is_touched: true, is_point, candidates: range };
            self.first_stale = self.first_stale.min(instruction.0);
        }
    }

    fn pass(&mut self, calculator: &mut Calculator, needed: Option<&TiSlice<InstructionId, bool>>) {
        let (first, count) = (self.first_stale, self.states.len());
        self.first_stale = count;
        self.cost = None;
        calculator.algebra.work += INSTRUCTION_WORK * (count - first);
        for (at, instruction) in (first..).map(InstructionId).zip(&self.shape.instructions.raw[first..]) {
            if instruction.args.iter().any(|&arg| self.states[arg].is_touched) {
                self.states[at].is_stale = true;
                self.states[at].is_touched = true;
            }
            if !self.states[at].is_stale {
                continue;
            }
            if needed.is_some_and(|needed| !needed[at]) {
                self.first_stale = self.first_stale.min(at.0);
                continue;
            }
            let (earlier_low, low) = self.low.split_at_mut(at.0 * self.rows);
            let (earlier_high, high) = self.high.split_at_mut(at.0 * self.rows);
            let (low, high) = (&mut low[..self.rows], &mut high[..self.rows]);
            let state = self.states[at];
            self.states[at].is_point = match instruction.kind {
                Kind::Constant(_) => true,
                Kind::Value(_) => state.is_point || low == high,
                _ => {
                    let is_point = self.precision == Precision::Exact
                        && state.candidates.is_point()
                        && instruction.args.iter().all(|&arg| self.states[arg].is_point);
                    let earlier = Cells { low: earlier_low, high: earlier_high, states: &self.states, rows: self.rows };
                    let out = Output { low, high: (!is_point).then_some(high) };
                    run(calculator, instruction, state.candidates, earlier, out);
                    is_point
                }
            };
            self.states[at].is_stale = false;
        }
        for state in &mut self.states.raw[first..] {
            state.is_touched = false;
        }
    }
}

fn watches(shape: &Shape, cases: &[Row], scope: &Scope) -> Vec<Watch> {
    let mut uses = Vec::new();
    for (instruction, Instruction { kind, .. }) in shape.instructions.iter_enumerated() {
        match *kind {
            Kind::Value(position) => {
                let symbols = cases.iter().map(|case| case.lowered.values[position]);
                let first = cases[0].lowered.values[position];
                if symbols.clone().all(|symbol| symbol == first) {
                    uses.push((first, Use { instruction, row: None }));
                } else {
                    uses.extend(symbols.zip(0..).map(|(symbol, row)| (symbol, Use { instruction, row: Some(row) })));
                }
            }
            Kind::Choose(symbol, _) | Kind::Switch(symbol) => uses.push((symbol, Use { instruction, row: None })),
            _ => {}
        }
    }
    sort_by(&mut uses, Ord::cmp);
    let mut watches = Vec::new();
    for of_symbol in uses.chunk_by(|(left, _), (right, _)| left == right) {
        let (symbol, _) = of_symbol[0];
        let slot = scope.slot(symbol);
        let uses = of_symbol.iter().map(|&(_, used)| used).collect();
        watches.push(Watch { slot, uses, variable: scope[slot].clone(), seen: None });
    }
    watches
}

/// Runs an instruction. If it has a symbol, the result is the hull over these candidates.
#[inline]
fn run(calculator: &mut Calculator, instruction: &Instruction, candidates: Range, earlier: Cells, mut out: Output) {
    run_candidate(calculator, instruction, candidates.low, earlier, out.again());
    let Some(high) = out.high.filter(|_| !candidates.is_point()) else { return };
    let mut other = vec![0.0; 2 * earlier.rows];
    let (other_low, other_high) = other.split_at_mut(earlier.rows);
    for candidate in candidates.candidates().skip(1) {
        run_candidate(calculator, instruction, candidate, earlier, Output { low: other_low, high: Some(other_high) });
        // These pass over a NaN, so a candidate that always raises an error adds nothing.
        for (low, &other) in out.low.iter_mut().zip(&*other_low) {
            *low = low.min(other);
        }
        for (high, &other) in high.iter_mut().zip(&*other_high) {
            *high = high.max(other);
        }
    }
}

#[inline]
fn run_candidate(
    calculator: &mut Calculator,
    Instruction { kind, args }: &Instruction,
    candidate: Candidate,
    earlier: Cells,
    mut out: Output,
) {
    let arg = |position: usize| earlier.span(args[position]);
    let op = match kind {
        Kind::Apply(op) => *op,
        Kind::Choose(_, ops) => ops[candidate.0 as usize],
        Kind::Switch(_) => {
            calculator.algebra.work += 2 * earlier.rows + COLUMN_WORK;
            return out.copy(arg(candidate.0 as usize));
        }
        Kind::Select => {
            calculator.algebra.work += 4 * earlier.rows + COLUMN_WORK;
            return select(arg(0), arg(1), arg(2), out);
        }
        Kind::Guard => {
            calculator.algebra.work += args.len() * (earlier.rows + COLUMN_WORK);
            return guard(arg(0), (1..args.len()).map(arg), out);
        }
        &Kind::Solution(cycle) => {
            let parameters: Vec<_> = (1..args.len()).map(|position| arg(position).row(0)).collect();
            return calculator.solve(cycle, &parameters, arg(0).low, out);
        }
        Kind::Constant(_) | Kind::Value(_) => return,
    };
    match args.len() {
        1 => calculator.apply(op, &[arg(0)], out),
        2 => calculator.apply(op, &[arg(0), arg(1)], out),
        count => calculator.apply(op, &(0..count).map(arg).collect::<Vec<_>>(), out),
    }
}

/// An error in a branch that is not taken is no error.
fn select(test: Span, yes: Span, no: Span, mut out: Output) {
    for row in 0..out.rows() {
        let outcomes = Outcomes { can_hold: test.high[row] >= 1.0, can_fail: test.low[row] <= 0.0 };
        out.set(row, outcomes.choose(yes.row(row), no.row(row)));
    }
}

fn guard<'a>(result: Span, guards: impl Iterator<Item = Span<'a>>, mut out: Output) {
    out.copy(result);
    for guard in guards {
        for column in [Some(&mut *out.low), out.high.as_deref_mut()].into_iter().flatten() {
            for (cell, &checked) in column.iter_mut().zip(guard.low) {
                *cell = unless_error(*cell, checked);
            }
        }
    }
}
