//! Cases of one shape, side by side. A tape keeps its columns, and works out again only what a change has touched.

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use super::intervals::{ANYTHING, Interval, hull};
use super::lower::{Instruction, Shape};
use super::{Algebra, Kind, Lowered, Span};
use crate::degree::Choice;
use crate::order::sort_by;
use crate::program::World;
use crate::project::Domain;
use crate::term::arithmetic::greatest;

/// Some neighbouring candidates of a symbol, ends included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Range {
    pub low: u64,
    pub high: u64,
}

impl Range {
    pub const fn point(index: u64) -> Self {
        Self { low: index, high: index }
    }

    pub fn is_point(self) -> bool {
        self.low == self.high
    }

    pub fn count(self) -> u64 {
        self.high - self.low + 1
    }
}

/// A symbol, as tapes see it.
pub struct Variable {
    pub domain: Domain,
    /// For a list of values, each as it stands in a column.
    encoded: Vec<f64>,
    is_sorted: bool,
}

impl Variable {
    /// Nothing if a column cannot hold one of its values.
    pub fn new(domain: Domain, algebra: &mut Algebra) -> Option<Self> {
        let listed = if let Domain::List(choices) = &domain { &choices[..] } else { &[] };
        let values =
            listed.iter().filter_map(|&choice| if let Choice::Value(value) = choice { Some(value) } else { None });
        let encoded: Vec<_> = values.map(|value| algebra.encode(value)).collect::<Option<_>>()?;
        Some(Self { is_sorted: encoded.is_sorted(), encoded, domain })
    }

    /// For a symbol that no tape reads.
    pub fn opaque(domain: Domain) -> Self {
        Self { domain, encoded: Vec::new(), is_sorted: true }
    }

    pub fn whole(&self) -> Range {
        Range { low: 0, high: self.domain.count().max(1) - 1 }
    }

    pub fn is_connective(&self) -> bool {
        self.encoded.is_empty() && matches!(self.domain, Domain::List(_))
    }

    /// A candidate near the middle of a range. In an interval, it is one with few digits.
    pub fn middle(&self, range: Range) -> u64 {
        if let Domain::Grid(grid) = &self.domain {
            grid.middle(range.low, range.high)
        } else {
            range.low.midpoint(range.high)
        }
    }

    #[inline(always)]
    pub fn interval(&self, range: Range, algebra: &mut Algebra) -> Interval {
        let (low, high) = (range.low as usize, range.high as usize);
        match (&self.domain, self.encoded.is_empty()) {
            (Domain::Grid(grid), _) if algebra.is_numeric() => (grid.point(range.low), grid.point(range.high)),
            (Domain::Grid(_), _) => match self.domain.choice(range.low) {
                Choice::Value(value) if range.is_point() => {
                    algebra.encode(value).map_or(ANYTHING, |point| (point, point))
                }
                _ => ANYTHING,
            },
            (_, true) => ANYTHING,
            _ if self.is_sorted => (self.encoded[low], self.encoded[high]),
            _ => self.encoded[low..=high].iter().map(|&value| (value, value)).reduce(hull).unwrap_or(ANYTHING),
        }
    }
}

/// Where a symbol enters a tape.
pub struct Watch {
    pub symbol: usize,
    seen: Option<Range>,
    /// Each instruction, with the row if it is not all of them.
    pub uses: Vec<(usize, Option<usize>)>,
}

#[derive(Clone, Copy)]
struct State {
    is_stale: bool,
    /// Whether it has changed, or become stale, in the current pass.
    is_touched: bool,
    /// If so, only its low column is kept up.
    is_point: bool,
}

pub struct Tape {
    pub shape: Rc<Shape>,
    pub shape_number: usize,
    pub rows: usize,
    pub targets: Vec<f64>,
    pub watches: Vec<Watch>,
    /// A column for each instruction.
    low: Vec<f64>,
    high: Vec<f64>,
    states: Vec<State>,
    first_stale: usize,
    cost: Option<f64>,
}

impl Tape {
    pub fn new(cases: &[&Lowered]) -> Self {
        let (shape, rows) = (cases[0].shape.clone(), cases.len());
        let (mut low, mut uses) = (vec![0.0; shape.instructions.len() * rows], Vec::new());
        let (mut constants, mut values) = (0.., 0..);
        for (at, instruction) in shape.instructions.iter().enumerate() {
            match instruction.kind {
                Kind::Constant => {
                    let constant = constants.next().unwrap_or(0);
                    low[at * rows..].iter_mut().zip(cases).for_each(|(cell, case)| *cell = case.constants[constant]);
                }
                Kind::Value => match values.next().unwrap_or(0) {
                    value if cases.iter().all(|case| case.values[value] == cases[0].values[value]) => {
                        uses.push((cases[0].values[value], (at, None)));
                    }
                    value => {
                        uses.extend(cases.iter().enumerate().map(|(row, case)| (case.values[value], (at, Some(row)))))
                    }
                },
                Kind::Choose(symbol, _) | Kind::Switch(symbol) => uses.push((symbol, (at, None))),
                _ => {}
            }
        }
        sort_by(&mut uses, Ord::cmp);
        let watch = |uses: &[(usize, _)]| Watch {
            symbol: uses[0].0,
            seen: None,
            uses: uses.iter().map(|entry| entry.1).collect(),
        };
        Self {
            shape_number: cases[0].shape_number,
            rows,
            targets: cases.iter().map(|case| case.target).collect(),
            watches: uses.chunk_by(|left, right| left.0 == right.0).map(watch).collect(),
            high: low.clone(),
            low,
            states: vec![State { is_stale: true, is_touched: false, is_point: true }; shape.instructions.len()],
            first_stale: 0,
            cost: None,
            shape,
        }
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>() + 16 * self.low.len() + 100 * self.watches.len()
    }

    /// The lower ends of an instruction that is up to date.
    pub fn column(&self, instruction: usize) -> &[f64] {
        &self.low[instruction * self.rows..][..self.rows]
    }

    pub(super) fn span(&self, instruction: usize) -> Span<'_> {
        span(&self.low, &self.high, &self.states, self.rows, instruction)
    }

    /// The sum of the costs of its cases or, over a box, a number that is at most each such sum.
    #[inline]
    pub fn cost(&mut self, world: &mut World, algebra: &mut Algebra, variables: &[Variable], ranges: &[Range]) -> f64 {
        self.update(world, algebra, variables, ranges, None);
        if let Some(cost) = self.cost {
            return cost;
        }
        algebra.work += self.rows + 24;
        let result = self.span(self.shape.result);
        let cost = if self.shape.has_target {
            sum(result, &self.targets, least_distance)
        } else {
            sum(result, &self.targets, least_cost)
        };
        *self.cost.insert(ruled_out_on_error(cost))
    }

    /// The terms of the sum that [`Self::cost`] last gave.
    pub fn case_costs(&self) -> impl Iterator<Item = f64> {
        let (Span { low, high }, has_target) = (self.span(self.shape.result), self.shape.has_target);
        low.iter().zip(high).zip(&self.targets).map(move |((&low, &high), &target)| {
            ruled_out_on_error(if has_target {
                least_distance(low, high, target)
            } else {
                least_cost(low, high, target)
            })
        })
    }

    /// Brings the instructions up to date: all, or those that are `needed` (which must include their arguments).
    #[inline]
    pub fn update(
        &mut self,
        world: &mut World,
        algebra: &mut Algebra,
        variables: &[Variable],
        ranges: &[Range],
        needed: Option<&[bool]>,
    ) {
        algebra.work += 8 + 2 * self.watches.len();
        for watch in self.watches.iter_mut().filter(|watch| watch.seen != Some(ranges[watch.symbol])) {
            watch.seen = Some(ranges[watch.symbol]);
            let (low, high) = variables[watch.symbol].interval(ranges[watch.symbol], algebra);
            for &(at, row) in &watch.uses {
                let first = at * self.rows;
                if let Some(row) = row {
                    algebra.work += 5;
                    (self.low[first + row], self.high[first + row]) = (low, high);
                } else {
                    algebra.work += self.rows + 4;
                    self.low[first..][..self.rows].fill(low);
                    self.high[first..][..self.rows].fill(high);
                }
                self.states[at] = State { is_stale: true, is_touched: true, is_point: low == high && row.is_none() };
                self.first_stale = self.first_stale.min(at);
            }
        }
        if self.first_stale < self.states.len() {
            self.pass(world, algebra, ranges, needed);
        }
    }

    fn pass(&mut self, world: &mut World, algebra: &mut Algebra, ranges: &[Range], needed: Option<&[bool]>) {
        let (first, count) = (self.first_stale, self.states.len());
        (self.first_stale, self.cost) = (count, None);
        algebra.work += 6 * (count - first);
        for (at, instruction) in self.shape.instructions.iter().enumerate().skip(first) {
            if instruction.args.iter().any(|&arg| self.states[arg].is_touched) {
                self.states[at] = State { is_stale: true, is_touched: true, is_point: false };
            }
            if !self.states[at].is_stale {
                continue;
            }
            if needed.is_some_and(|needed| !needed[at]) {
                self.first_stale = self.first_stale.min(at);
                continue;
            }
            let ((lows, low), (highs, high)) =
                (self.low.split_at_mut(at * self.rows), self.high.split_at_mut(at * self.rows));
            let (low, high) = (&mut low[..self.rows], &mut high[..self.rows]);
            let is_point = match instruction.kind {
                Kind::Constant => true,
                Kind::Value => self.states[at].is_point || low == high,
                _ => {
                    let range = if let Kind::Choose(symbol, _) | Kind::Switch(symbol) = instruction.kind {
                        ranges[symbol]
                    } else {
                        Range::point(0)
                    };
                    let is_point = range.is_point() && instruction.args.iter().all(|&arg| self.states[arg].is_point);
                    let arg = |position: usize| span(lows, highs, &self.states, self.rows, instruction.args[position]);
                    run(world, algebra, instruction, range, arg, low, (!is_point).then_some(high));
                    is_point
                }
            };
            self.states[at] = State { is_stale: false, is_point, ..self.states[at] };
        }
        self.states[first..].iter_mut().for_each(|state| state.is_touched = false);
    }
}

#[inline(always)]
fn span<'a>(lows: &'a [f64], highs: &'a [f64], states: &[State], rows: usize, at: usize) -> Span<'a> {
    Span { low: &lows[at * rows..][..rows], high: &if states[at].is_point { lows } else { highs }[at * rows..][..rows] }
}

/// Runs an instruction, for these candidates of its symbol.
#[inline]
fn run<'a>(
    world: &mut World,
    algebra: &mut Algebra,
    Instruction { kind, args }: &Instruction,
    range: Range,
    arg: impl Fn(usize) -> Span<'a>,
    low: &mut [f64],
    mut high: Option<&mut [f64]>,
) {
    let mut candidate = |index: u64, low: &mut [f64], high: Option<&mut [f64]>| {
        let op = match kind {
            Kind::Apply(op) => *op,
            Kind::Choose(_, ops) => ops[index as usize],
            Kind::Switch(_) => {
                algebra.work += 2 * low.len() + 16;
                low.copy_from_slice(arg(index as usize).low);
                return high.into_iter().for_each(|high| high.copy_from_slice(arg(index as usize).high));
            }
            _ => {
                algebra.work += 4 * low.len() + 16;
                return select([0, 1, 2].map(&arg), low, high);
            }
        };
        match args.len() {
            1 => algebra.apply(world, op, &[arg(0)], low, high),
            2 => algebra.apply(world, op, &[arg(0), arg(1)], low, high),
            count => algebra.apply(world, op, &(0..count).map(&arg).collect::<Vec<_>>(), low, high),
        }
    };
    candidate(range.low, low, high.as_deref_mut());
    let Some(high) = high.filter(|_| !range.is_point()) else { return };
    let mut other = vec![0.0; 2 * low.len()];
    let (other_low, other_high) = other.split_at_mut(low.len());
    for index in range.low + 1..=range.high {
        candidate(index, other_low, Some(other_high));
        low.iter_mut().zip(&*other_low).for_each(|(low, &other)| *low = low.min(other));
        high.iter_mut().zip(&*other_high).for_each(|(high, &other)| *high = high.max(other));
    }
}

/// Chooses between two costs. Where the test raises an error, the cost is infinite.
fn select([test, yes, no]: [Span; 3], low: &mut [f64], mut high: Option<&mut [f64]>) {
    for row in 0..low.len() {
        let possible = [(test.high[row] >= 1.0, yes), (test.low[row] <= 0.0, no)].into_iter().filter(|branch| branch.0);
        let costs = possible
            .map(|(_, cost)| (cost.low[row], cost.high[row]))
            .reduce(hull)
            .unwrap_or((f64::INFINITY, f64::INFINITY));
        low[row] = costs.0;
        high.iter_mut().for_each(|high| high[row] = costs.1);
    }
}

/// Passes a NaN on.
#[inline(always)]
fn least_distance(low: f64, high: f64, target: f64) -> f64 {
    greatest(greatest(low - target, target - high), 0.0)
}

/// The same for a tape whose result is a cost already.
#[inline(always)]
fn least_cost(low: f64, _high: f64, _target: f64) -> f64 {
    greatest(low, 0.0)
}

#[inline(always)]
fn ruled_out_on_error(cost: f64) -> f64 {
    if cost.is_nan() { f64::INFINITY } else { cost }
}

/// Adds up in four lanes, which vectorises.
#[inline(always)]
fn sum(result: Span, targets: &[f64], cost: impl Fn(f64, f64, f64) -> f64) -> f64 {
    let ((lows, low_rest), (highs, high_rest)) = (result.low.as_chunks::<4>(), result.high.as_chunks::<4>());
    let (targets, target_rest) = targets.as_chunks::<4>();
    let mut lanes = [0.0; 4];
    for ((low, high), target) in lows.iter().zip(highs).zip(targets) {
        (0..4).for_each(|lane| lanes[lane] += cost(low[lane], high[lane], target[lane]));
    }
    let rest = low_rest.iter().zip(high_rest).zip(target_rest).map(|((&low, &high), &target)| cost(low, high, target));
    rest.fold((lanes[0] + lanes[2]) + (lanes[1] + lanes[3]), |total, cost| total + cost)
}
