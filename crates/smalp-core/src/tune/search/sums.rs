//! Finds out whether answers are weighted sums of terms that fall into small blocks of symbols.

use alloc::vec;
use alloc::vec::Vec;

use super::Evaluator;
use super::plan::Group;
use crate::degree::Native;
use crate::hash::{Map, Set};
use crate::partition::Partition;
use crate::tune::columns::{Algebra, Kind, Range, Tape};

/// Below this many bits, corner bounds do as well.
const MIN_BITS: f64 = 14.0;
/// The most bits in a block, in which a value counts for at most `VALUE_BITS`, since a fine grid is halved first.
const BLOCK_BITS: f64 = 11.5;
const VALUE_BITS: f64 = 4.0;
const MAX_LINKING_BITS: f64 = 16.0;
const MAX_INSTRUCTIONS: usize = 2000;
const MAX_SYMBOLS: usize = 256;

pub struct SumPlan {
    /// Once these have values, the other symbols fall into blocks.
    pub linking: Vec<usize>,
    /// Which of the group's tapes are part of the sum. The others have only their corner bounds.
    pub summed: Vec<bool>,
    /// The blocks for the latest values of the linking symbols.
    pub latest: Option<(Vec<u64>, Vec<Vec<usize>>)>,
}

/// A part of an answer that is not itself a sum.
pub struct Term {
    pub instruction: usize,
    /// Which instructions it is made of.
    pub parts: Vec<bool>,
    /// Its open symbols in every row, and those in each one row.
    pub common: Vec<usize>,
    pub by_row: Vec<Vec<usize>>,
}

impl Term {
    pub fn symbols(&self, row: usize) -> impl Iterator<Item = usize> + Clone {
        self.common.iter().chain(self.by_row.get(row).into_iter().flatten()).copied()
    }

    /// The rows that it takes to see each of its sets of symbols.
    fn distinct_rows(&self) -> core::ops::Range<usize> {
        0..self.by_row.len().max(1)
    }
}

/// A tape's result, as a sum.
pub struct Expansion {
    /// The instruction below any rounding, and the most that the rounding changes it.
    pub root: (usize, f64),
    /// If the root only keeps a sum between two limits, its connective.
    pub clamp: Option<Native>,
    pub is_open: Vec<bool>,
    /// For each instruction that is a weighted sum of its open arguments, and is part of the whole sum, its operation.
    pub sums: Vec<Option<usize>>,
    pub terms: Vec<Term>,
}

/// A symbolic connective that is not open counts as a sum if any candidate in its range is.
pub fn expand(tape: &Tape, algebra: &Algebra, ranges: &[Range], is_open_symbol: impl Fn(usize) -> bool) -> Expansion {
    let (instructions, result) = (&tape.shape.instructions, tape.shape.result);
    let watches: Vec<_> = tape.watches.iter().filter(|watch| is_open_symbol(watch.symbol)).collect();
    let mut is_open = vec![false; instructions.len()];
    watches.iter().flat_map(|watch| &watch.uses).for_each(|&(at, _)| is_open[at] = true);
    (0..instructions.len()).for_each(|at| is_open[at] |= instructions[at].args.iter().any(|&arg| is_open[arg]));
    let rounding = if let Kind::Apply(op) = instructions[result].kind { algebra.rounding(op) } else { None };
    let root = rounding.map_or((result, 0.0), |error| (instructions[result].args[0], error));
    let (mut is_reached, mut sums, mut terms) =
        (vec![false; instructions.len()], vec![None; instructions.len()], Vec::new());
    let ops = |at: usize| match &instructions[at].kind {
        Kind::Apply(op) => core::slice::from_ref(op),
        Kind::Choose(symbol, ops) if !is_open_symbol(*symbol) => {
            &ops[ranges[*symbol].low as usize..=ranges[*symbol].high as usize]
        }
        _ => &[],
    };
    let open_args = |at: usize| instructions[at].args.iter().map(|&arg| is_open[arg]).collect::<Vec<_>>();
    let sum = |at: usize| ops(at).iter().copied().find(|&op| is_open[at] && algebra.is_affine(op, &open_args(at)));
    let wraps_sum = instructions[root.0].args.iter().any(|&arg| sum(arg).is_some());
    let clamps = |native: &Native| match (native, &open_args(root.0)[..]) {
        (Native::AndLuka | Native::OrLuka, [true, true]) => ops(root.0).len() == 1,
        (Native::AndLuka | Native::OrLuka | Native::AndGodel | Native::OrGodel, [true, false] | [false, true]) => {
            wraps_sum
        }
        _ => false,
    };
    let clamp = ops(root.0).iter().filter_map(|&op| algebra.native(op)).find(clamps).filter(|_| sum(root.0).is_none());
    clamp.map_or(&[root.0][..], |_| &instructions[root.0].args).iter().for_each(|&at| is_reached[at] = true);
    for at in (0..=root.0).rev().filter(|&at| is_open[at]) {
        if !is_reached[at] {
            continue;
        }
        sums[at] = sum(at);
        if sums[at].is_some() {
            instructions[at].args.iter().for_each(|&arg| is_reached[arg] = true);
            continue;
        }
        let mut term =
            Term { instruction: at, parts: vec![false; instructions.len()], common: Vec::new(), by_row: Vec::new() };
        term.parts[at] = true;
        for part in (0..=at).rev() {
            let is_part = term.parts[part];
            instructions[part].args.iter().for_each(|&arg| term.parts[arg] |= is_part);
        }
        for watch in &watches {
            for &(_, row) in watch.uses.iter().filter(|&&(part, _)| term.parts[part]) {
                term.by_row.resize(if row.is_some() { tape.rows } else { term.by_row.len() }, Vec::new());
                let symbols = row.map_or(&mut term.common, |row| &mut term.by_row[row]);
                symbols.extend((!symbols.contains(&watch.symbol)).then_some(watch.symbol));
            }
        }
        terms.push(term);
    }
    Expansion { root, clamp, is_open, sums, terms }
}

/// The open symbols (in order), in sets such that each term has its symbols in one.
pub fn blocks(open: &[usize], expansions: &[Expansion]) -> Vec<Vec<usize>> {
    let (mut sets, local) = (Partition::new(open.len()), |symbol| open.binary_search(&symbol).unwrap_or(0));
    for term in expansions.iter().flat_map(|expansion| &expansion.terms) {
        for symbols in term.distinct_rows().map(|row| term.symbols(row)) {
            symbols.clone().zip(symbols.skip(1)).for_each(|(left, right)| sets.join(local(left), local(right)));
        }
    }
    let mut blocks = vec![Vec::new(); open.len()];
    open.iter().enumerate().for_each(|(at, &symbol)| blocks[sets.find(at)].push(symbol));
    blocks.retain(|block| !block.is_empty());
    blocks
}

impl Evaluator<'_> {
    /// Tries a sum over all the cases with a target, and one without those of rare shapes, which may tie everything together.
    pub(super) async fn plan_sum(&mut self, group: &Group) -> Option<SumPlan> {
        let tapes = &group.here.tapes;
        let has_slopes =
            group.is_fine && self.loaded.world.borrow().degrees.signature.only_numbers && self.model.round.is_none();
        if !group.parts.is_empty()
            || group.is_continuous
            || has_slopes
            || group.bits < MIN_BITS
            || group.own > MAX_SYMBOLS
        {
            return None;
        }
        let (mut rows, total) = (Map::<_, usize>::default(), tapes.iter().map(|tape| tape.rows).sum::<usize>());
        tapes.iter().for_each(|tape| *rows.entry(tape.shape_number).or_default() += tape.rows);
        let mut best: Option<(f64, SumPlan)> = None;
        for (least_rows, term_bits) in
            [0, total / 8].into_iter().flat_map(|rows| [(rows, BLOCK_BITS), (rows, 2.0 * BLOCK_BITS)])
        {
            let fits = |tape: &Tape| tape.shape.has_target && tape.shape.instructions.len() <= MAX_INSTRUCTIONS;
            let summed: Vec<_> =
                tapes.iter().map(|tape| fits(tape) && rows[&tape.shape_number] >= least_rows).collect();
            let covered: usize = tapes.iter().zip(&summed).filter(|tape| *tape.1).map(|(tape, _)| tape.rows).sum();
            if 2 * covered > total
                && (least_rows == 0 || rows.values().any(|&rows| rows < least_rows))
                && let Some((bits, linking)) = self.linking(group, &summed, term_bits).await
                && best.as_ref().is_none_or(|(least, _)| bits < *least)
            {
                best = Some((bits, SumPlan { linking, summed, latest: None }));
            }
        }
        best.map(|(_, plan)| plan)
    }

    /// Takes symbols out until every block is small: the outermost of a term with more than `term_bits`, or else the
    /// most shared of the largest block. Gives their bits too.
    async fn linking(&mut self, group: &Group, summed: &[bool], term_bits: f64) -> Option<(f64, Vec<usize>)> {
        let variables = &self.model.variables;
        let bits = |symbol: usize| libm::log2(variables[symbol].domain.count() as f64);
        let size =
            |symbol: usize| if variables[symbol].is_connective() { bits(symbol) } else { bits(symbol).min(VALUE_BITS) };
        let tapes: Vec<_> = group.here.tapes.iter().zip(summed).filter(|tape| *tape.1).map(|tape| tape.0).collect();
        let (mut open, mut linking, mut linking_bits) = (group.own().to_vec(), Vec::new(), 0.0);
        while linking_bits <= MAX_LINKING_BITS.min(group.bits / 2.0) {
            let mut expansions = Vec::new();
            for tape in &tapes {
                expansions.push(expand(tape, &self.model.algebra.borrow(), &self.ranges, |symbol| {
                    open.binary_search(&symbol).is_ok()
                }));
                self.pay(tape.bytes() / 4).await;
            }
            let blocks = blocks(&open, &expansions);
            let sized = blocks.iter().map(|block| (block.iter().map(|&symbol| size(symbol)).sum::<f64>(), block));
            let (largest_bits, largest) = sized.max_by(|left, right| left.0.total_cmp(&right.0))?;
            if largest_bits <= BLOCK_BITS {
                return (blocks.len() > 1).then_some((linking_bits, linking));
            }
            let mut sets = Set::default();
            let mut outermost = None;
            for (tape, term) in
                tapes.iter().zip(&expansions).flat_map(|(tape, sum)| sum.terms.iter().map(move |term| (tape, term)))
            {
                for symbols in term.distinct_rows().map(|row| term.symbols(row).collect::<Vec<_>>()) {
                    if outermost.is_none() && symbols.iter().map(|&symbol| size(symbol)).sum::<f64>() > term_bits {
                        outermost = outermost_symbol(tape, term, &symbols);
                    }
                    sets.insert(symbols);
                }
            }
            let shares = |symbol: &usize| sets.iter().filter(|symbols| symbols.contains(symbol)).count();
            let symbol = outermost.or(largest.iter().copied().max_by_key(shares))?;
            open.retain(|&other| other != symbol);
            linking.push(symbol);
            linking_bits += bits(symbol);
        }
        None
    }
}

/// The one of these symbols that is nearest to the top of a term. With a value for it, the term may become a sum.
fn outermost_symbol(tape: &Tape, term: &Term, symbols: &[usize]) -> Option<usize> {
    let mut depths = vec![usize::MAX; term.parts.len()];
    depths[term.instruction] = 0;
    for at in (0..=term.instruction).rev().filter(|&at| term.parts[at]) {
        tape.shape.instructions[at].args.iter().for_each(|&arg| depths[arg] = depths[arg].min(depths[at] + 1));
    }
    let watches = tape.watches.iter().filter(|watch| symbols.contains(&watch.symbol));
    watches.min_by_key(|watch| watch.uses.iter().map(|&(at, _)| depths[at]).min()).map(|watch| watch.symbol)
}
