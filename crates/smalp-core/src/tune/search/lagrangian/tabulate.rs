//! Writes the sum of a box out as tables.

use alloc::vec;
use alloc::vec::Vec;

use super::expansion::{Expansion, Instructions, Reading, blocks};
use super::plan::{Latest, SumPlan};
use super::tables::{Block, Tables, max_size};
use super::vectors::{LANES, RELATIVE_ERROR, size};
use super::weights::{Targets, term_sizes, weigh};
use crate::hash::Map;
use crate::tune::ids::{Candidate, InstructionId, Slot};
use crate::tune::objective::Evaluator;
use crate::tune::search::decompose::Group;
use crate::tune::search::task::Task;
use crate::tune::tape::{Calculator, Coefficient, Region, Tape};

const MAX_CHOICES: f64 = 16_384.0;
/// The most entries in the tables of a box, unless that leaves fewer than so many for each case.
const MAX_ENTRIES: f64 = (1 << 23) as f64;
const ENTRIES_PER_CASE: f64 = 256.0;
/// An entry takes four bytes, and the tables of a box at most an eighth of the memory limit.
const LIMIT_BYTES_PER_ENTRY: f64 = 32.0;
// In operations on floats.
const READING_WORK: usize = 100;
const CELL_WORK: usize = 16;
const ENTRY_WORK: usize = 3;

/// The tables for the task's box, if its cases are a sum there and its blocks are small enough.
pub async fn tabulate(group: &mut Group, task: Task<'_>, plan: &SumPlan) -> Option<Tables> {
    let Task { scope, region, .. } = task;
    let evaluator = task.evaluator();
    let all_tapes = group.here.tapes.iter_mut().zip(&plan.is_summed);
    let mut tapes: Vec<_> = all_tapes.filter_map(|(tape, &is_summed)| is_summed.then_some(tape)).collect();
    let rows: usize = tapes.iter().map(|tape| tape.rows).sum();
    let values = region.points(plan.fixed(scope));
    if plan.latest.borrow().as_ref().is_some_and(|latest| latest.values == values && !fits(task, &latest.blocks, rows))
    {
        return None;
    }
    let open: Vec<_> = scope.searched().filter(|&slot| !region[slot].is_point()).collect();
    let expand = |tape: &Tape| {
        Reading { tape, algebra: &evaluator.objective.algebra.borrow(), scope, region, open: &open }.expand()
    };
    let sums: Vec<_> = tapes.iter().map(|tape| expand(tape)).collect();
    let blocks = blocks(&open, &sums);
    plan.latest.replace(Some(Latest { values, blocks: blocks.clone() }));
    evaluator.pay(READING_WORK * rows).await;
    if !fits(task, &blocks, rows) {
        return None;
    }

    let mut point = region.first_corner(open);
    let mut targets = Targets::default();
    let mut weights = Vec::new();
    for (tape, sum) in tapes.iter_mut().zip(&sums) {
        let of_tape = evaluator.calculate(|calculator| {
            tape.update(calculator, region, None);
            let sizes = term_sizes(tape, sum);
            tape.update(calculator, &point, None);
            calculator.algebra.work += CELL_WORK * tape.cells();
            weigh(tape, sum, &sizes, calculator.algebra, &mut targets)
        });
        weights.push(of_tape.await);
    }
    let Targets { values: mut targets, mut limits, outside, mut error } = targets;
    // Beyond this, a term may be infinite, or the rest of the tape raises an error whatever the open symbols are.
    if error.is_nan() || error >= max_size(plan.metric) {
        return None;
    }
    let width = rows.next_multiple_of(LANES);
    targets.resize(width, 0.0);
    limits.floors.resize(width, 0.0);
    limits.ceilings.resize(width, 0.0);

    // Choices that give every term the same value have the same cost, unless a case outside the sum tells them apart.
    let copies = if plan.has_others { usize::MAX } else { task.search.top };
    let mut memory = evaluator.meter.reserve();
    let mut tabulated = Vec::new();
    let mut total_size = 0.0;
    for slots in blocks {
        let shares = sums.iter().zip(&weights).map(|(sum, weights)| Share::new(sum, weights, &slots)).collect();
        let mut writer = Writer { evaluator, tapes: &mut tapes, shares, point: &mut point, slots: &slots, width };
        let (block, largest) = writer.block(region, &mut targets, copies).await;
        memory.grow(size_of_val(&block.entries[..]));
        tabulated.push(block);
        total_size += largest;
    }
    total_size += targets.iter().map(|target| target.abs()).sum::<f64>();
    // Single precision: each sum over the cases has its error, adding the columns of several blocks rounds once more
    // for each, and a tiny number may vanish.
    let additions = (2 * tabulated.len() + 2) as f64;
    error += total_size * (RELATIVE_ERROR + additions * f64::from(f32::EPSILON));
    error += additions * width as f64 * f64::from(f32::MIN_POSITIVE);
    (total_size < max_size(plan.metric)).then(|| Tables {
        metric: plan.metric,
        blocks: tabulated,
        targets: targets.iter().map(|&target| target as f32).collect(),
        limits: sums.iter().any(|sum| sum.clamp.is_some()).then_some(limits),
        outside,
        error,
        region: region.clone(),
        memory,
    })
}

fn fits(task: Task, blocks: &[Vec<Slot>], rows: usize) -> bool {
    let count = |block: &Vec<Slot>| block.iter().map(|&slot| task.region[slot].count() as f64).product::<f64>();
    let entries = blocks.iter().map(count).sum::<f64>() * rows as f64;
    let affordable = task.evaluator().objective.room as f64 / LIMIT_BYTES_PER_ENTRY;
    let room = MAX_ENTRIES.max(ENTRIES_PER_CASE * rows as f64).min(affordable);
    blocks.len() > 1 && blocks.iter().all(|block| count(block) <= MAX_CHOICES) && entries <= room
}

/// What one block has of one tape.
struct Share<'a> {
    needed: Instructions,
    terms: Vec<OwnTerm<'a>>,
}

struct OwnTerm<'a> {
    instruction: InstructionId,
    weights: &'a [Coefficient],
    /// The rows in which the term belongs to the block.
    rows: Vec<usize>,
}

impl<'a> Share<'a> {
    fn new(sum: &Expansion, weights: &'a [Vec<Coefficient>], block: &[Slot]) -> Self {
        let mut share = Self { needed: vec![false; sum.is_open.len()].into(), terms: Vec::new() };
        for (term, weights) in sum.terms.iter().zip(weights) {
            let is_own = |&row: &usize| term.symbols(row).next().is_some_and(|slot| block.contains(&slot));
            let rows: Vec<_> = (0..weights.len()).filter(is_own).collect();
            if rows.is_empty() {
                continue;
            }
            for (needed, part) in share.needed.iter_mut().zip(&term.parts) {
                *needed |= part;
            }
            share.terms.push(OwnTerm { instruction: term.instruction, weights, rows });
        }
        share
    }
}

/// The first choice that had a column of some size, and how many copies of it have been met.
struct Original {
    values: Vec<Candidate>,
    copies: usize,
}

/// Writes out one block.
struct Writer<'a, 'b> {
    evaluator: &'a Evaluator<'a>,
    tapes: &'a mut [&'b mut Tape],
    shares: Vec<Share<'a>>,
    point: &'a mut Region,
    slots: &'a [Slot],
    width: usize,
}

impl Writer<'_, '_> {
    /// Keeps at most `copies` choices that give the terms the same values. Gives the largest size of a column too.
    async fn block(&mut self, within: &Region, targets: &mut [f64], copies: usize) -> (Block, f64) {
        let Self { evaluator, width, .. } = *self;
        // The columns are taken relative to one of them, which moves into the targets, so that single precision loses less.
        for &slot in self.slots {
            self.point.fix(slot, Candidate(within[slot].low.0.midpoint(within[slot].high.0)));
        }
        let mut centre = vec![0.0; width];
        evaluator.calculate(|calculator| self.column(calculator, &mut centre)).await;
        for (centre, target) in centre.iter_mut().zip(targets) {
            *centre = if centre.is_finite() { *centre } else { 0.0 };
            *target -= *centre;
        }

        let mut block =
            Block { slots: self.slots.into(), values: Vec::new(), entries: Vec::new(), width, first_case: 0 };
        let mut originals = Map::<u64, Original>::default();
        let mut column = vec![0.0; width];
        let mut largest = 0.0f64;
        for &slot in self.slots {
            self.point.fix(slot, within[slot].low);
        }
        loop {
            let written = evaluator.calculate(|calculator| {
                self.column(calculator, &mut column);
                calculator.algebra.work += ENTRY_WORK * width;
                let start = block.entries.len();
                block.entries.extend(column.iter().zip(&centre).map(|(entry, centre)| (entry - centre) as f32));
                let size = size(&block.entries[start..]);
                // A NaN is an error in a term, whatever its weight, so the choice is part of no solution.
                if size.is_nan() || copies < usize::MAX && self.count_copies(calculator, &mut originals, size) > copies
                {
                    block.entries.truncate(start);
                } else {
                    block.values.extend(self.slots.iter().map(|&slot| self.point[slot].low));
                    largest = largest.max(size);
                }
            });
            written.await;
            if !self.point.advance(self.slots.iter().copied(), within) {
                break;
            }
        }
        let first_entry = |column: &[f32]| column.iter().position(|&entry| entry != 0.0);
        block.first_case = block.entries.chunks(width).filter_map(first_entry).min().unwrap_or(0) / LANES * LANES;
        (block, largest)
    }

    /// Works out the column for the current point.
    fn column(&mut self, calculator: &mut Calculator, mut column: &mut [f64]) {
        column.fill(0.0);
        for (tape, share) in self.tapes.iter_mut().zip(&self.shares) {
            tape.update(calculator, self.point, Some(&share.needed));
            for term in &share.terms {
                let values = tape.column(term.instruction);
                if term.rows.len() == tape.rows {
                    for ((entry, weight), value) in column.iter_mut().zip(term.weights).zip(values) {
                        *entry += weight.value * value;
                    }
                } else {
                    for &row in &term.rows {
                        column[row] += term.weights[row].value * values[row];
                    }
                }
            }
            column = &mut column[tape.rows..];
        }
    }

    /// How many choices so far, this one included, are known to give the terms the values that the current one does.
    /// Equal columns would not do: two sums that round to the same float here need not do so in the engine.
    fn count_copies(&mut self, calculator: &mut Calculator, originals: &mut Map<u64, Original>, size: f64) -> usize {
        let current = self.point.points(self.slots.iter().copied());
        let Some(original) = originals.get_mut(&size.to_bits()) else {
            originals.insert(size.to_bits(), Original { values: current, copies: 1 });
            return 1;
        };
        let own = self.term_values(calculator, &current);
        let is_copy = own == self.term_values(calculator, &original.values);
        self.point.fix_all(self.slots.iter().copied(), &current);
        original.copies += usize::from(is_copy);
        if is_copy { original.copies } else { 1 }
    }

    /// Under a choice, the value of each term wherever that can matter.
    fn term_values(&mut self, calculator: &mut Calculator, choice: &[Candidate]) -> Vec<f64> {
        self.point.fix_all(self.slots.iter().copied(), choice);
        let mut values = Vec::with_capacity(self.width);
        for (tape, share) in self.tapes.iter_mut().zip(&self.shares) {
            tape.update(calculator, self.point, Some(&share.needed));
            for term in &share.terms {
                let column = tape.column(term.instruction);
                // A weight of size 0 has a factor that is exactly 0.
                values
                    .extend(term.rows.iter().map(|&row| if term.weights[row].size == 0.0 { 0.0 } else { column[row] }));
            }
        }
        values
    }
}
