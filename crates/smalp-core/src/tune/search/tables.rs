//! A sum written out: for each block of symbols, what each of its choices adds to each case.

use alloc::vec;
use alloc::vec::Vec;

use super::Evaluator;
use super::plan::Group;
use super::sums::{Expansion, Term, blocks, expand};
use super::vectors::{LANES, RELATIVE_ERROR, distance, size};
use crate::degree::Native;
use crate::hash::Map;
use crate::tune::columns::{Range, Tape};

const MAX_CHOICES: f64 = 16_384.0;
const MAX_ENTRIES: f64 = (1 << 23) as f64;

pub struct Block {
    pub symbols: Vec<usize>,
    /// For each choice, the values of the symbols, and a column with an entry for each case.
    values: Vec<u64>,
    entries: Vec<f32>,
    width: usize,
    /// The first case, to a multiple of the lanes, that it has a part in.
    pub sample: usize,
}

impl Block {
    pub fn count(&self) -> u32 {
        (self.values.len() / self.symbols.len()) as u32
    }

    pub fn values(&self, choice: u32) -> &[u64] {
        &self.values[choice as usize * self.symbols.len()..][..self.symbols.len()]
    }

    #[inline]
    pub fn column(&self, choice: u32) -> &[f32] {
        &self.entries[choice as usize * self.width..][..self.width]
    }
}

/// Each case's difference from its target is the sum of one column of each block, less `targets`.
pub struct Tables {
    pub blocks: Vec<Block>,
    pub targets: Vec<f32>,
    /// If any case has them: the limits that keep its difference from going lower or higher.
    pub limits: Option<[Vec<f32>; 2]>,
    /// How far a sum over all cases that is worked out from these can be above the true one. What the targets lie
    /// outside their limits is in no such sum, so this may be negative.
    pub error: f64,
    /// Whether the group has cases that are not in the sum.
    pub has_others: bool,
    /// The box, as the range of each of the group's symbols.
    pub ranges: Vec<(usize, Range)>,
}

impl Tables {
    /// The deviation with a column, given what the other blocks leave of the targets.
    pub fn cost(&self, column: &[f32], rest: &[f32]) -> f64 {
        let Some([floors, ceilings]) = &self.limits else { return distance(column, rest) };
        let differences = column.iter().zip(rest).zip(floors.iter().zip(ceilings));
        size(
            &differences
                .map(|((entry, rest), (&floor, &ceiling))| (entry - rest).max(floor).min(ceiling))
                .collect::<Vec<_>>(),
        )
    }

    pub fn bytes(&self) -> usize {
        self.blocks.iter().map(|block| size_of_val(&block.entries[..])).sum()
    }
}

/// What each case is compared with, once all that is constant has been taken out of its sum.
#[derive(Default)]
struct Targets {
    values: Vec<f64>,
    limits: [Vec<f32>; 2],
    /// The cost that no choice can avoid, because a target is outside its limits.
    outside: f64,
}

/// A term's weight in each row of its tape, and the block that it belongs to there.
struct Weighted {
    weights: Vec<f64>,
    blocks: Vec<Option<usize>>,
}

impl Evaluator<'_> {
    /// The tables for the current box, if its cases are a sum there and its blocks are small enough.
    pub(super) async fn tabulate(&mut self, group: &mut Group) -> Option<Tables> {
        let Group { sum: Some(plan), here, symbols, context, .. } = group else { return None };
        plan.linking.iter().chain(&*context).all(|&symbol| self.ranges[symbol].is_point()).then_some(())?;
        let mut tapes: Vec<_> =
            here.tapes.iter_mut().zip(&plan.summed).filter(|tape| *tape.1).map(|tape| tape.0).collect();
        let rows: usize = tapes.iter().map(|tape| tape.rows).sum();
        let key = self.values(&[&plan.linking[..], context].concat());
        if plan.latest.as_ref().is_some_and(|(values, blocks)| *values == key && !self.fits(blocks, rows)) {
            return None;
        }
        let open: Vec<_> = symbols.iter().copied().filter(|&symbol| !self.ranges[symbol].is_point()).collect();
        let is_open = |symbol| open.binary_search(&symbol).is_ok();
        let expansions: Vec<_> =
            tapes.iter().map(|tape| expand(tape, &self.model.algebra.borrow(), &self.ranges, is_open)).collect();
        let blocks = plan.latest.insert((key, blocks(&open, &expansions))).1.clone();
        self.pay(100 * rows).await;
        self.fits(&blocks, rows).then_some(())?;

        let block_of: Map<_, _> =
            blocks.iter().enumerate().flat_map(|(at, block)| block.iter().map(move |&symbol| (symbol, at))).collect();
        let ranges = self.ranges.clone();
        open.iter().for_each(|&symbol| self.ranges[symbol] = Range::point(ranges[symbol].low));
        let (mut targets, mut terms, mut error) = (Targets::default(), Vec::new(), 0.0);
        for (tape, expansion) in tapes.iter_mut().zip(&expansions) {
            terms.push(self.weigh(tape, expansion, &block_of, &mut targets));
            error += expansion.root.1 * tape.rows as f64
                + 1e-12 * tape.targets.iter().map(|target| target.abs()).sum::<f64>();
            self.pay(tape.bytes()).await;
        }
        let Targets { values: mut targets, mut limits, outside } = targets;
        targets.resize(rows.next_multiple_of(LANES), 0.0);
        limits.iter_mut().for_each(|limits| limits.resize(targets.len(), 0.0));
        let limits = expansions.iter().any(|sum| sum.clamp.is_some()).then_some(limits);
        let has_others = plan.summed.contains(&false) || !here.runs.is_empty();
        let own_ranges = symbols.iter().map(|&symbol| (symbol, ranges[symbol])).collect();
        let (mut tables, mut size) = (
            Tables {
                blocks: Vec::new(),
                targets: Vec::new(),
                limits,
                error: error - outside,
                has_others,
                ranges: own_ranges,
            },
            0.0,
        );
        for (number, symbols) in blocks.into_iter().enumerate() {
            let sources = Sources { tapes: &mut tapes, expansions: &expansions, terms: &terms, number };
            let copies = if has_others { usize::MAX } else { self.model.top };
            let (block, largest) = self.tabulate_block(sources, symbols, &ranges, &mut targets, copies).await;
            tables.blocks.push(block);
            size += largest;
        }
        self.ranges = ranges;
        tables.targets = targets.iter().map(|&target| target as f32).collect();
        size += targets.iter().map(|target| target.abs()).sum::<f64>();
        // Adding the columns of several blocks rounds once more for each.
        tables.error += size * (RELATIVE_ERROR + (2 * tables.blocks.len() + 2) as f64 * f64::from(f32::EPSILON));
        (size < 1e30).then_some(tables)
    }

    fn fits(&self, blocks: &[Vec<usize>], rows: usize) -> bool {
        let choices =
            blocks.iter().map(|block| block.iter().map(|&symbol| self.ranges[symbol].count() as f64).product::<f64>());
        let entries = choices.clone().sum::<f64>() * rows as f64;
        let room = MAX_ENTRIES.max(256.0 * rows as f64).min(self.loaded.limits.bytes as f64 / 32.0);
        blocks.len() > 1 && choices.clone().all(|count| count <= MAX_CHOICES) && entries <= room
    }

    /// Hands the weight of a tape's result down to its terms. Adds its targets, less all that is constant.
    fn weigh(
        &self,
        tape: &mut Tape,
        sum: &Expansion,
        block_of: &Map<usize, usize>,
        targets: &mut Targets,
    ) -> Vec<Weighted> {
        let (world, algebra) = (&mut *self.loaded.world.borrow_mut(), &mut *self.model.algebra.borrow_mut());
        tape.update(world, algebra, &self.model.variables, &self.ranges, None);
        let (mut weights, mut own_targets) = (vec![vec![0.0; tape.rows]; sum.is_open.len()], tape.targets.clone());
        let add = |to: &mut [f64], x: &[f64], y: &[f64], sign: f64| {
            to.iter_mut().zip(x).zip(y).for_each(|((to, x), y)| *to += sign * x * y)
        };
        let args = &tape.shape.instructions[sum.root.0].args;
        let (open, closed): (Vec<usize>, Vec<usize>) =
            sum.clamp.map_or(&[][..], |_| args).iter().partition(|&&arg| sum.is_open[arg]);
        for (row, target) in own_targets.iter_mut().enumerate() {
            let other = closed.first().map_or(0.0, |&arg| tape.column(arg)[row]);
            let (shift, floor, ceiling) = match sum.clamp {
                Some(Native::AndLuka) => (other - 1.0, 0.0, f64::INFINITY),
                Some(Native::OrLuka) => (other, f64::NEG_INFINITY, 1.0),
                Some(Native::AndGodel) => (0.0, f64::NEG_INFINITY, other),
                Some(_) => (0.0, other, f64::INFINITY),
                None => (0.0, f64::NEG_INFINITY, f64::INFINITY),
            };
            let nearest = target.max(floor).min(ceiling);
            targets.outside += (*target - nearest).abs();
            targets
                .limits
                .iter_mut()
                .zip([floor, ceiling])
                .for_each(|(limits, limit)| limits.push((limit - nearest) as f32));
            *target = nearest - shift;
        }
        for &at in sum.clamp.map_or(&[sum.root.0][..], |_| &open) {
            weights[at].iter_mut().for_each(|weight| *weight += 1.0);
        }
        if !sum.is_open[sum.root.0] {
            add(&mut own_targets, &weights[sum.root.0], tape.column(sum.root.0), -1.0);
        }
        for (at, op) in sum.sums.iter().enumerate().rev().filter_map(|(at, op)| Some((at, (*op)?))) {
            let args = &tape.shape.instructions[at].args;
            let columns: Vec<_> = args.iter().map(|&arg| (!sum.is_open[arg]).then(|| tape.column(arg))).collect();
            let ((constant, slopes), own) = (algebra.coefficients(world, op, &columns, tape.rows), weights[at].clone());
            add(&mut own_targets, &own, &constant, -1.0);
            args.iter().zip(slopes).for_each(|(&arg, slope)| add(&mut weights[arg], &own, &slope, 1.0));
        }
        let weighted = |term: &Term| {
            let blocks: Vec<_> =
                (0..tape.rows).map(|row| term.symbols(row).next().map(|symbol| block_of[&symbol])).collect();
            let constant: Vec<_> = blocks
                .iter()
                .zip(tape.column(term.instruction))
                .map(|(b, &x)| if b.is_none() { x } else { 0.0 })
                .collect();
            add(&mut own_targets, &weights[term.instruction], &constant, -1.0);
            Weighted { weights: weights[term.instruction].clone(), blocks }
        };
        let terms = sum.terms.iter().map(weighted).collect();
        targets.values.extend(own_targets);
        terms
    }

    /// Keeps at most `copies` choices with the same column. The columns are taken relative to one of them, which moves
    /// into the targets, so that single precision loses less. Gives the largest sum of sizes of a column too.
    async fn tabulate_block(
        &mut self,
        mut sources: Sources<'_, '_>,
        symbols: Vec<usize>,
        ranges: &[Range],
        targets: &mut [f64],
        copies: usize,
    ) -> (Block, f64) {
        let (width, terms) = (targets.len(), sources.terms_of_block());
        let mut block = Block { symbols, values: Vec::new(), entries: Vec::new(), width, sample: 0 };
        let (mut centre, mut column) = (vec![0.0; width], vec![0.0; width]);
        let mut values: Vec<_> =
            block.symbols.iter().map(|&symbol| ranges[symbol].low.midpoint(ranges[symbol].high)).collect();
        self.fix(&block.symbols, &values);
        sources.column(self, &terms, &mut centre);
        centre.iter_mut().zip(targets).for_each(|(centre, target)| {
            *centre = if centre.is_finite() { *centre } else { 0.0 };
            *target -= *centre;
        });
        values = block.symbols.iter().map(|&symbol| ranges[symbol].low).collect();
        let (mut seen, mut largest) = (Map::<u64, (Vec<u64>, usize)>::default(), 0.0f64);
        loop {
            self.fix(&block.symbols, &values);
            let mut operations = sources.column(self, &terms, &mut column);
            let start = block.entries.len();
            block.entries.extend(column.iter().zip(&centre).map(|(entry, centre)| (entry - centre) as f32));
            let size = size(&block.entries[start..]);
            let (first, count) = seen.entry(size.to_bits()).or_insert_with(|| (values.clone(), 0));
            let mut is_copy = *count == 0;
            if *count > 0 && copies < usize::MAX {
                let mut other = vec![0.0; width];
                self.fix(&block.symbols, first);
                operations += sources.column(self, &terms, &mut other);
                is_copy = other == column;
            }
            *count += usize::from(is_copy);
            // A choice under which a connective raises an error is no solution.
            if is_copy && *count > copies || size.is_nan() {
                block.entries.truncate(start);
            } else {
                block.values.extend(&values);
                largest = largest.max(size);
            }
            self.pay(operations + 3 * width).await;
            let Some(next) = (0..values.len()).rfind(|&at| values[at] < ranges[block.symbols[at]].high) else { break };
            values[next] += 1;
            (next + 1..values.len()).for_each(|at| values[at] = ranges[block.symbols[at]].low);
        }
        let first_case =
            block.entries.chunks(width).filter_map(|column| column.iter().position(|&entry| entry != 0.0)).min();
        block.sample = first_case.unwrap_or(0) / LANES * LANES;
        (block, largest)
    }
}

/// Where the entries of one block come from.
struct Sources<'a, 'b> {
    tapes: &'a mut [&'b mut Tape],
    expansions: &'a [Expansion],
    terms: &'a [Vec<Weighted>],
    number: usize,
}

/// For one tape: the instructions that a block needs, and its terms with their weights, which are 0 in others' rows.
type TermsOfBlock = (Vec<bool>, Vec<(usize, Vec<f64>)>);

impl Sources<'_, '_> {
    fn terms_of_block(&self) -> Vec<TermsOfBlock> {
        let of_tape = |(expansion, terms): (&Expansion, &Vec<Weighted>)| {
            let (mut needed, mut own) = (vec![false; expansion.is_open.len()], Vec::new());
            for (term, weighted) in
                expansion.terms.iter().zip(terms).filter(|term| term.1.blocks.contains(&Some(self.number)))
            {
                needed.iter_mut().zip(&term.parts).for_each(|(needed, part)| *needed |= part);
                let weight =
                    |(&weight, &block): (&f64, &Option<usize>)| if block == Some(self.number) { weight } else { 0.0 };
                own.push((term.instruction, weighted.weights.iter().zip(&weighted.blocks).map(weight).collect()));
            }
            (needed, own)
        };
        self.expansions.iter().zip(self.terms).map(of_tape).collect()
    }

    /// Works out the column for the current values, and gives the operations that it took.
    fn column(&mut self, evaluator: &Evaluator, terms: &[TermsOfBlock], mut column: &mut [f64]) -> usize {
        let (world, algebra) = (&mut *evaluator.loaded.world.borrow_mut(), &mut *evaluator.model.algebra.borrow_mut());
        column.fill(0.0);
        for (tape, (needed, terms)) in self.tapes.iter_mut().zip(terms) {
            tape.update(world, algebra, &evaluator.model.variables, &evaluator.ranges, Some(needed));
            for (instruction, weights) in terms {
                for ((entry, &weight), &value) in column.iter_mut().zip(weights).zip(tape.column(*instruction)) {
                    *entry += if weight == 0.0 { 0.0 } else { weight * value };
                }
            }
            column = &mut column[tape.rows..];
        }
        core::mem::take(&mut algebra.work)
    }
}
