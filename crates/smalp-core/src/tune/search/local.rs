//! Local search. It proves nothing, but the user sees its results at once, and the bounds prune against them.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::branch::Search;
use super::plan::Group;
use crate::hash::splitmix64;
use crate::tune::columns::{Range, Variable};

/// A search of fewer bits is quicker without.
const MIN_BITS: f64 = 10.0;
/// Up to this many candidates are all tried. More are tried in decimal steps, from coarse to fine.
const MAX_SCANNED: u64 = 32;
const DECIMAL_PLACES: usize = 7;
const MAX_SWEEPS: usize = 30;
/// After the first few starts, branching gets this many times the work of each further one.
const PATIENCE: u64 = 12;
/// A group with parts, or with one symbol, gets its first start only once it has taken this long.
const WORK_PER_SYMBOL: u64 = 20_000;

/// When local search is next run on a group.
pub struct Restarts {
    count: u64,
    at_once: u64,
    due: u64,
}

impl Restarts {
    pub fn new(group: &Group, work: u64) -> Self {
        let (at_once, due) = match group.parts.len() {
            _ if group.bits <= MIN_BITS || group.own == 0 => (0, u64::MAX),
            0 if group.own > 1 => (group.bits as u64 / 8, 0),
            _ => (0, work + WORK_PER_SYMBOL * group.symbols.len() as u64),
        };
        Self { count: 0, at_once, due }
    }

    pub fn is_due(&self, work: u64) -> bool {
        self.count < self.at_once.min(16) || work >= self.due
    }
}

/// The largest power of ten that is at most a tenth of the candidates, or 1.
fn coarse_step(variable: &Variable) -> u64 {
    10u64.pow((variable.domain.last_position() / 10).max(1).ilog10())
}

pub fn middle(variable: &Variable) -> u64 {
    variable.domain.index_at(variable.domain.last_position() / 2 / coarse_step(variable) * coarse_step(variable))
}

impl Search<'_, '_> {
    /// A random number, from a fixed seed.
    pub fn below(&mut self, count: u64) -> u64 {
        self.draws += 1;
        splitmix64(self.draws - 1) % count
    }

    /// Evaluates the draft on all the cases, and offers it as a whole solution.
    pub async fn try_draft(&mut self) {
        let (started, (cases, symbols)) = (self.evaluator.work, &mut self.whole);
        let points = self.draft.iter().map(|&value| Range::point(value)).collect();
        let ranges = core::mem::replace(&mut self.evaluator.ranges, points);
        // The search must not be dropped while its box is set aside.
        let deadline = core::mem::replace(&mut self.evaluator.deadline, u64::MAX);
        let cost = self.evaluator.cost(cases, f64::INFINITY).await;
        self.evaluator.board.borrow_mut().frames[0].best.offer(cost, || self.evaluator.values(symbols));
        (self.evaluator.ranges, self.evaluator.deadline) = (ranges, deadline);
        self.next_trial = self.evaluator.work + 50 * (self.evaluator.work - started + self.draft.len() as u64 + 1000);
    }

    /// While a part is being solved, now and then shows what it has found.
    #[inline]
    pub async fn try_draft_if_due(&mut self) {
        if self.evaluator.work > self.next_trial && self.evaluator.board.borrow().frames.len() > 1 {
            Box::pin(self.try_draft()).await;
        }
    }

    /// Gives a group with parts a first good solution, in a few passes over its tree.
    pub async fn improve_draft(&mut self, root: &mut Group) {
        for _ in 0..if root.parts.is_empty() { 0 } else { 3 } {
            let values: Vec<_> = root.symbols.iter().map(|&symbol| self.draft[symbol]).collect();
            self.evaluator.fix(&root.symbols, &values);
            self.descend_tree(root).await;
            root.symbols.iter().for_each(|&symbol| self.draft[symbol] = self.evaluator.ranges[symbol].low);
            self.evaluator.free(&root.symbols);
            self.try_draft().await;
        }
    }

    async fn descend_tree(&mut self, group: &mut Group) -> f64 {
        for part in &mut group.parts {
            Box::pin(self.descend_tree(part)).await;
        }
        self.descend(group).await
    }

    /// Descends from the draft, from a random point, or from the draft with a few random changes.
    pub async fn restart(&mut self, group: &mut Group, restarts: &mut Restarts) {
        let (started, ranges) =
            (self.evaluator.work, group.own().iter().map(|&symbol| self.evaluator.ranges[symbol]).collect::<Vec<_>>());
        for &symbol in group.own() {
            let variable = &self.evaluator.model.variables[symbol];
            let is_random = restarts.count % 2 == 1 || restarts.count > 0 && self.below(group.own as u64) < 3;
            let random =
                self.below(variable.domain.last_position() / coarse_step(variable) + 1) * coarse_step(variable);
            self.evaluator.ranges[symbol] =
                Range::point(if is_random { variable.domain.index_at(random) } else { self.draft[symbol] });
        }
        let inner = group.symbols[group.own..].to_vec();
        inner.iter().for_each(|&symbol| self.evaluator.ranges[symbol] = Range::point(self.draft[symbol]));
        let cost = self.descend_tree(group).await;
        self.offer(group, cost, &self.evaluator.values(&group.symbols));
        self.evaluator.free(&inner);
        group.own().iter().zip(ranges).for_each(|(&symbol, range)| self.evaluator.ranges[symbol] = range);
        restarts.count += 1;
        restarts.due = self.evaluator.work + (PATIENCE + restarts.count / 4) * (self.evaluator.work - started + 1);
    }

    /// Changes one of the group's own symbols at a time, while that helps.
    async fn descend(&mut self, group: &mut Group) -> f64 {
        let (mut cost, mut unchanged) = (self.bound(group, f64::INFINITY).await, 0);
        for turn in 0..MAX_SWEEPS * group.own {
            let before = cost;
            cost = self.scan(group, group.symbols[turn % group.own], cost).await;
            unchanged = if cost < before { 1 } else { unchanged + 1 };
            if unchanged == group.own {
                break;
            }
        }
        cost
    }

    async fn scan(&mut self, group: &mut Group, symbol: usize, mut cost: f64) -> f64 {
        let variable = &self.evaluator.model.variables[symbol];
        let (last, mut best) = (variable.domain.last_position(), self.evaluator.ranges[symbol].low);
        let coarse = if last < MAX_SCANNED || variable.is_connective() { 1 } else { coarse_step(variable) };
        for step in core::iter::successors(Some(coarse), |&step| (step > 1).then_some(step / 10)).take(DECIMAL_PLACES) {
            let (start, reach) = (variable.domain.position(best), if step == coarse { last } else { 9 * step });
            let first = start - (start.min(reach) / step) * step;
            for value in (0..=(last.min(start + reach) - first) / step)
                .map(|count| first + count * step)
                .filter(|&position| position != start)
                .map(|position| variable.domain.index_at(position))
            {
                self.evaluator.ranges[symbol] = Range::point(value);
                let cutoff = cost * (1.0 - 1e-12);
                let tried = self.bound(group, cutoff).await;
                (cost, best) = if tried < cutoff { (tried, value) } else { (cost, best) };
            }
        }
        self.evaluator.ranges[symbol] = Range::point(best);
        cost
    }
}
