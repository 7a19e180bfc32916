//! Variable elimination, for groups whose symbols are linked sparsely: trees, ladders and narrow grids.
//!
//! Its work is known beforehand, and branching is often far quicker. So branching gets that much work first.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::future::poll_fn;
use core::task::Poll;

use super::Solution;
use super::best::Best;
use super::board::Frame;
use super::branch::{Search, Slack};
use super::buckets::{Buckets, ROW_OVERHEAD};
use super::plan::Group;
use crate::order::sorted_set;
use crate::term::arithmetic::least;
use crate::tune::columns::Range;

/// The costs of a table that are gone through between two payments.
const CHUNK: usize = 1 << 14;

/// A cost for each combination of values of some ranks. The lowest rank varies fastest.
struct Table {
    scope: Vec<usize>,
    costs: Vec<f64>,
}

/// The deviation is `base` plus an entry of each table that has not been eliminated. No entry is negative.
struct Elimination {
    base: f64,
    /// For each rank: the tables in which it is the lowest, its number of candidates, and its current value.
    buckets: Vec<Vec<Table>>,
    counts: Vec<usize>,
    values: Vec<usize>,
    /// The last result of [`Self::add_up`].
    sums: Vec<f64>,
}

impl Elimination {
    /// Goes on to the next combination of these ranks' values. After the last, it is back at the first, and says so.
    fn advance(&mut self, scope: &[usize]) -> bool {
        scope.iter().any(|&rank| {
            self.values[rank] = if self.values[rank] + 1 < self.counts[rank] { self.values[rank] + 1 } else { 0 };
            self.values[rank] > 0
        })
    }

    /// Sums a bucket for each value of its rank, at the current values of the higher ones. Gives the least sum.
    fn add_up(&mut self, rank: usize) -> f64 {
        let count = self.counts[rank];
        self.sums.clear();
        self.sums.resize(count, 0.0);
        for Table { scope, costs } in &self.buckets[rank] {
            let row = scope[1..].iter().rev().fold(0, |row, &rank| row * self.counts[rank] + self.values[rank]);
            self.sums.iter_mut().zip(&costs[row * count..]).for_each(|(sum, cost)| *sum += cost);
        }
        self.sums.iter().copied().fold(f64::INFINITY, least)
    }

    /// The operations that [`Self::add_up`] takes.
    fn effort(&self, rank: usize) -> usize {
        (self.buckets[rank].len() + 1) * (self.counts[rank] + ROW_OVERHEAD)
    }
}

impl Search<'_, '_> {
    /// Finds the best solutions of the group whose frame is the newest.
    pub async fn conquer(&mut self, group: &mut Group, slack: Slack) {
        let Some(buckets) = group.buckets.take() else { return self.branch(group, slack).await };
        if !Box::pin(self.branch_within(group, slack, buckets.operations)).await {
            Box::pin(self.eliminate(group, slack, &buckets)).await;
        }
        group.buckets = Some(buckets);
    }

    /// Says whether branching came to its end. If not, its solutions and its bound stay in the frame.
    async fn branch_within(&mut self, group: &mut Group, slack: Slack, operations: f64) -> bool {
        let (board, depth) = (self.evaluator.board, self.evaluator.board.borrow().frames.len());
        self.evaluator.allow(operations);
        let mut branching = Box::pin(self.branch(group, slack));
        let has_ended = poll_fn(|context| match branching.as_mut().poll(context) {
            Poll::Pending if core::mem::take(&mut board.borrow_mut().is_overdue) => Poll::Ready(false),
            poll => poll.map(|()| true),
        })
        .await;
        drop(branching);
        self.evaluator.allow(f64::INFINITY);
        if !has_ended {
            let board = &mut *board.borrow_mut();
            let current = board.bound_from(depth - 1);
            board.frames.truncate(depth);
            let frame = &mut board.frames[depth - 1];
            *frame = Frame { current, ..Frame::new(core::mem::take(&mut frame.best)) };
        }
        has_ended
    }

    async fn eliminate(&mut self, group: &mut Group, slack: Slack, buckets: &Buckets) {
        let (variables, bytes) = (&self.evaluator.model.variables, self.evaluator.board.borrow().bytes);
        let mut state = Elimination {
            base: 0.0,
            buckets: buckets.order.iter().map(|_| Vec::new()).collect(),
            counts: buckets.order.iter().map(|&symbol| variables[symbol].domain.count() as usize).collect(),
            values: vec![0; buckets.order.len()],
            sums: Vec::new(),
        };
        let (sources, steps) = (buckets.sources.len(), buckets.sources.len() + buckets.order.len());
        for step in 0..steps {
            if state.base >= self.limit(slack) {
                break;
            }
            let table = match buckets.sources.get(step) {
                Some((scope, cases)) => self.table_of_cases(&mut state, &buckets.order, scope, cases).await,
                None => self.table_without(&mut state, step - sources).await,
            };
            self.put_in_bucket(&mut state, table).await;
            let frame = &mut *self.evaluator.frame();
            (frame.current, frame.done) = (frame.current.max(state.base), step as f64 / steps as f64);
        }
        self.offer_in_order(group, slack, &buckets.order, &mut state).await;
        self.evaluator.free(&group.symbols);
        self.evaluator.board.borrow_mut().bytes = bytes;
        let frame = &mut *self.evaluator.frame();
        frame.close(state.base);
        frame.current = f64::INFINITY;
    }

    /// Moves a table's least cost into the base first.
    async fn put_in_bucket(&mut self, state: &mut Elimination, mut table: Table) {
        let mut smallest = f64::INFINITY;
        for costs in table.costs.chunks(CHUNK) {
            smallest = costs.iter().copied().fold(smallest, least);
            self.evaluator.pay(4 * costs.len()).await;
        }
        state.base += smallest;
        let Some(&rank) = table.scope.first().filter(|_| smallest.is_finite()) else { return };
        for costs in table.costs.chunks_mut(CHUNK) {
            costs.iter_mut().for_each(|cost| *cost -= smallest);
            self.evaluator.pay(costs.len()).await;
        }
        self.evaluator.board.borrow_mut().bytes += size_of_val(&table.costs[..]);
        state.buckets[rank].push(table);
    }

    async fn table_of_cases(
        &mut self,
        state: &mut Elimination,
        order: &[usize],
        scope: &[usize],
        numbers: &[usize],
    ) -> Table {
        let bytes = self.evaluator.board.borrow().bytes;
        let (mut cases, mut costs) = (self.evaluator.gather(numbers).await, Vec::new());
        self.evaluator.board.borrow_mut().bytes = bytes;
        while costs.is_empty() || state.advance(scope) {
            for &rank in scope {
                self.evaluator.ranges[order[rank]] = Range::point(state.values[rank] as u64);
            }
            costs.push(self.evaluator.cost(&mut cases, f64::INFINITY).await);
        }
        Table { scope: scope.into(), costs }
    }

    /// The least sum of a rank's bucket, as a table over the other ranks in it.
    async fn table_without(&mut self, state: &mut Elimination, rank: usize) -> Table {
        let scope = sorted_set(state.buckets[rank].iter().flat_map(|table| &table.scope[1..]).copied());
        let mut costs = Vec::with_capacity(scope.iter().map(|&rank| state.counts[rank]).product());
        while costs.is_empty() || state.advance(&scope) {
            costs.push(state.add_up(rank));
            self.evaluator.pay(state.effort(rank)).await;
        }
        Table { scope, costs }
    }

    /// Offers the best solutions. Each entry of the queue fixes some of the highest ranks, and has the cost of its best
    /// completion. The other solutions that start with it each leave that completion at one first rank.
    async fn offer_in_order(&mut self, group: &mut Group, slack: Slack, order: &[usize], state: &mut Elimination) {
        let mut queue = Best::new(self.evaluator.model.top, group.scale);
        queue.offer(state.base, Vec::new);
        for _ in 0..self.evaluator.model.top {
            let Some(Solution { cost, mut values }) = queue.take_first().filter(|next| next.cost < self.limit(slack))
            else {
                break;
            };
            for (depth, rank) in (0..order.len()).rev().enumerate() {
                if depth == values.len() {
                    let smallest = state.add_up(rank);
                    let best = state.sums.iter().position(|&sum| sum == smallest).unwrap_or(0);
                    for (value, sum) in state.sums.iter().enumerate().filter(|&(value, _)| value != best) {
                        queue.offer(cost + (sum - smallest), || [&values[..], &[value as u64]].concat());
                    }
                    values.push(best as u64);
                    self.evaluator.pay(4 * state.effort(rank)).await;
                }
                state.values[rank] = values[depth] as usize;
                self.evaluator.ranges[order[rank]] = Range::point(values[depth]);
            }
            let cost = self.bound(group, f64::INFINITY).await;
            self.settle(group, cost, slack.cutoff);
        }
    }
}
