//! Finds out whether a group's cases are sums once a few symbols have values, and which symbols those are. The plan is
//! only a guess at what pays: each box is read again before it is written out.

use alloc::vec;
use alloc::vec::Vec;
use core::cell::RefCell;

use typed_index_collections::TiVec;

use super::expansion::{Expansion, Reading, Term, blocks};
use crate::hash::{Map, Set};
use crate::tune::ids::{Candidate, InstructionId, Slot};
use crate::tune::search::context::Search;
use crate::tune::search::decompose::Group;
use crate::tune::search::task::Task;
use crate::tune::tape::{Metric, Scope, Tape};

/// The most bits in a block, in which a value counts for at most `VALUE_BITS`, since a fine grid is halved first.
const BLOCK_BITS: f64 = 11.5;
const VALUE_BITS: f64 = 4.0;
const MAX_LINKING_BITS: f64 = 16.0;
const MAX_INSTRUCTIONS: usize = 2000;
const MAX_SYMBOLS: usize = 256;
/// A shape is rare if it has less than one in so many of the rows.
const RARE: usize = 8;
/// The operations on floats that take as long as reading one cell of a tape.
const CELL_WORK: usize = 4;

pub struct SumPlan {
    /// Absolute or squared, and the same in all the tapes of the sum.
    pub metric: Metric,
    /// Once these have values, the other symbols fall into blocks.
    pub linking: Vec<Slot>,
    /// Which of the group's tapes are part of the sum.
    pub is_summed: Vec<bool>,
    /// Whether the group has cases that are not.
    pub has_others: bool,
    /// The blocks that were last found. While they are too large, the boxes of a dive need not be read again.
    pub latest: RefCell<Option<Latest>>,
}

pub struct Latest {
    /// Of the linking symbols and the context.
    pub values: Vec<Candidate>,
    pub blocks: Vec<Vec<Slot>>,
}

/// Some linking symbols, and the logarithm of their number of values.
#[derive(Default)]
struct Linking {
    slots: Vec<Slot>,
    bits: f64,
}

impl SumPlan {
    /// Tries a sum over all the cases with a target, and one without those of rare shapes, which may tie everything
    /// together.
    pub async fn new(group: &Group, search: &Search<'_>) -> Option<Self> {
        if !is_promising(group, search) {
            return None;
        }
        let tapes = &group.here.tapes;
        let metric = tapes.iter().find_map(|tape| metric_of(tape, search))?;
        let total: usize = tapes.iter().map(|tape| tape.rows).sum();
        let mut rows_of_shape = Map::<usize, usize>::default();
        for tape in tapes {
            *rows_of_shape.entry(tape.shape_number).or_default() += tape.rows;
        }
        let has_rare_shapes = rows_of_shape.values().any(|&rows| rows < total / RARE);
        let mut best: Option<(Linking, Vec<bool>)> = None;
        for least_rows in [Some(0), has_rare_shapes.then_some(total / RARE)].into_iter().flatten() {
            let suits = |tape: &Tape| {
                metric_of(tape, search) == Some(metric)
                    && tape.shape.instructions.len() <= MAX_INSTRUCTIONS
                    && rows_of_shape[&tape.shape_number] >= least_rows
            };
            let summed: Vec<_> = tapes.iter().filter(|tape| suits(tape)).collect();
            if 2 * summed.iter().map(|tape| tape.rows).sum::<usize>() <= total {
                continue;
            }
            for term_bits in [BLOCK_BITS, 2.0 * BLOCK_BITS] {
                if let Some(linking) = find_linking(group, search, &summed, term_bits).await
                    && best.as_ref().is_none_or(|(least, _)| linking.bits < least.bits)
                {
                    best = Some((linking, tapes.iter().map(suits).collect()));
                }
            }
        }
        let (linking, is_summed) = best?;
        let has_others = is_summed.contains(&false) || group.here.has_runs();
        Some(Self { metric, linking: linking.slots, is_summed, has_others, latest: RefCell::new(None) })
    }

    /// The symbols that have to be at points before a box can be written out.
    pub fn fixed(&self, scope: &Scope) -> impl Iterator<Item = Slot> {
        self.linking.iter().copied().chain(scope.context())
    }

    #[inline]
    pub fn may_apply(&self, task: Task) -> bool {
        task.region.has_points(self.fixed(task.scope))
    }
}

/// Nothing for a tape whose cost is more than a distance from a target. The guards of a squared distance lie outside its
/// sum, so they could tell apart two choices that the tables take for copies.
fn metric_of(tape: &Tape, search: &Search) -> Option<Metric> {
    match tape.shape.residual(&search.evaluator.objective.algebra.borrow()).metric {
        Metric::Positive => None,
        Metric::Squared if tape.shape.has_guards() => None,
        metric => Some(metric),
    }
}

fn is_promising(group: &Group, search: &Search) -> bool {
    let evaluator = search.evaluator;
    // There, the slope bound does the same job without tables.
    let is_for_slopes = search.strategy.has_slopes
        && group.is_fine()
        && evaluator.loaded.world.borrow().degrees.signature.only_numbers
        && evaluator.objective.round.is_none();
    let has_a_suitable_size = group.bits >= search.strategy.sum_bits && group.own <= MAX_SYMBOLS;
    group.parts.is_empty() && !group.is_continuous && has_a_suitable_size && !is_for_slopes
}

/// How much some symbols add to a block.
fn size(scope: &Scope, slots: &[Slot]) -> f64 {
    let bits =
        |&slot: &Slot| scope[slot].bits().min(if scope[slot].is_connective() { f64::INFINITY } else { VALUE_BITS });
    slots.iter().map(bits).sum()
}

/// Takes symbols out until every block is small.
async fn find_linking(group: &Group, search: &Search<'_>, tapes: &[&Tape], term_bits: f64) -> Option<Linking> {
    let scope = &*group.scope;
    let region = &scope.whole();
    let mut open: Vec<_> = group.own_slots().collect();
    let mut linking = Linking::default();
    while linking.bits <= MAX_LINKING_BITS.min(group.bits / 2.0) {
        let mut expansions = Vec::new();
        for tape in tapes {
            let algebra = &search.evaluator.objective.algebra;
            expansions.push(Reading { tape, algebra: &algebra.borrow(), scope, region, open: &open }.expand());
            search.evaluator.pay(CELL_WORK * tape.cells()).await;
        }
        let blocks = blocks(&open, &expansions);
        let largest = blocks.iter().max_by(|left, right| size(scope, left).total_cmp(&size(scope, right)))?;
        if size(scope, largest) <= BLOCK_BITS {
            return (blocks.len() > 1).then_some(linking);
        }
        let slot = next_linking(scope, tapes, &expansions, largest, term_bits)?;
        open.retain(|&other| other != slot);
        linking.slots.push(slot);
        linking.bits += libm::log2(scope[slot].count() as f64);
    }
    None
}

/// The outermost symbol of a term with more than `term_bits`, or else the most shared one of the largest block.
fn next_linking(scope: &Scope, tapes: &[&Tape], sums: &[Expansion], largest: &[Slot], term_bits: f64) -> Option<Slot> {
    let mut sets = Set::default();
    for (tape, sum) in tapes.iter().zip(sums) {
        for term in &sum.terms {
            for symbols in term.symbol_sets() {
                let symbols: Vec<_> = symbols.collect();
                if size(scope, &symbols) > term_bits {
                    return outermost_symbol(tape, term, &symbols);
                }
                sets.insert(symbols);
            }
        }
    }
    largest.iter().copied().max_by_key(|slot| sets.iter().filter(|symbols| symbols.contains(slot)).count())
}

/// The one of these symbols that is nearest to the top of a term. With a value for it, the term may become a sum.
fn outermost_symbol(tape: &Tape, term: &Term, symbols: &[Slot]) -> Option<Slot> {
    let mut depths: TiVec<InstructionId, _> = vec![usize::MAX; term.parts.len()].into();
    depths[term.instruction] = 0;
    for (at, instruction) in tape.shape.instructions.iter_enumerated().rev().filter(|&(at, _)| term.parts[at]) {
        for &arg in &instruction.args {
            depths[arg] = depths[arg].min(depths[at] + 1);
        }
    }
    let watches = tape.watches.iter().filter(|watch| symbols.contains(&watch.slot));
    let outermost = watches.min_by_key(|watch| watch.uses.iter().map(|used| depths[used.instruction]).min())?;
    Some(outermost.slot)
}
