//! Branch and bound over the blocks of sums, the least bound first. A branch splits one block's choices into two
//! clusters of similar columns.

use alloc::collections::BinaryHeap;
use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use super::board::Frame;
use super::branch::{Search, Slack};
use super::dual::Choices;
use super::plan::Group;
use super::tables::{Block, Tables};
use super::vectors::{add, distance, subtract};
use crate::order::LeastFirst;
use crate::tune::columns::Range;

/// Past this much in tables, no more are made until those are searched. Past a quarter of it in waiting nodes, the
/// search goes depth first.
const MAX_BYTES: usize = 80 << 20;
/// Columns are clustered by this many of their entries.
const SAMPLE: usize = 128;
/// After the first few nodes, one in so many starts a local search.
const DESCENT_INTERVAL: u64 = 16;

/// A part of a box that is a sum.
struct Piece {
    tables: Rc<Tables>,
    choices: Choices,
    share: f64,
}

type Node = LeastFirst<Piece>;

/// The nodes that wait, of all the sums of one group.
#[derive(Default)]
pub struct Sums {
    queue: BinaryHeap<Node>,
    table_bytes: usize,
    visited: u64,
}

impl Sums {
    pub fn least(&self) -> f64 {
        self.queue.peek().map_or(f64::INFINITY, |node| node.bound)
    }

    pub fn is_full(&self, limit: usize) -> bool {
        self.table_bytes > MAX_BYTES.min(limit / 8)
    }

    pub fn is_empty(&self) -> bool {
        self.queue.is_empty()
    }
}

impl Search<'_, '_> {
    /// If the current box is a sum, bounds it and adds what is left of it to the queue. False if it is not.
    pub async fn open_sum(&mut self, group: &mut Group, slack: Slack, sums: &mut Sums) -> bool {
        let Some(tables) = self.evaluator.tabulate(group).await else { return false };
        let mut open = Vec::new();
        for block in &tables.blocks {
            open.push(self.feasible_choices(group, &tables, block).await);
        }
        let Frame { current: bound, share, .. } = *self.evaluator.frame();
        let nearest = |(block, open): (&Block, &Vec<u32>)| {
            let is_drafted = |choice: &&u32| {
                block.symbols.iter().zip(block.values(**choice)).all(|(&symbol, &value)| self.draft[symbol] == value)
            };
            open.iter().find(is_drafted).or(open.get(open.len() / 2)).copied()
        };
        let Some(picks) = tables.blocks.iter().zip(&open).map(nearest).collect() else {
            self.evaluator.frame().done += share;
            return true;
        };
        let mut choices = Choices { open, multipliers: Vec::new(), picks };
        // The best multipliers are mostly the signs of the best solution's differences.
        let (cost, rest) = self.descend_blocks(group, slack, &tables, &choices).await;
        let scale = (2.0 * rest.len() as f64 / cost.max(1e-20)) as f32;
        choices.multipliers = rest.iter().map(|rest| (-rest * scale).clamp(-1.0, 1.0)).collect();
        let (tables, waiting) = (Rc::new(tables), sums.queue.len());
        sums.queue.extend(
            self.visit(group, slack, Node { bound, item: Piece { tables: tables.clone(), choices, share } }, true)
                .await,
        );
        sums.table_bytes += if sums.queue.len() > waiting { tables.bytes() } else { 0 };
        self.evaluator.enter(&tables.ranges);
        true
    }

    /// Searches all that is in the queue. `beside` bounds the boxes that wait elsewhere.
    pub async fn drain_sums(&mut self, group: &mut Group, slack: Slack, sums: &mut Sums, beside: f64) {
        let ranges: Vec<_> = group.own().iter().map(|&symbol| (symbol, self.evaluator.ranges[symbol])).collect();
        let mut deeper = Vec::new();
        loop {
            let is_new = deeper.is_empty();
            let Some(node) = deeper.pop().or_else(|| sums.queue.pop()) else { break };
            if is_new {
                let frame = &mut *self.evaluator.frame();
                (frame.waiting, frame.current) = (beside.min(sums.least()), node.bound);
            }
            sums.visited += 1;
            let bytes = 4
                * (node.item.choices.multipliers.len() + node.item.choices.open.iter().map(Vec::len).sum::<usize>())
                + 200;
            let has_room =
                is_new && 4 * bytes * sums.queue.len() < MAX_BYTES.min(self.evaluator.loaded.limits.bytes / 8);
            let descends = sums.visited < DESCENT_INTERVAL || sums.visited.is_multiple_of(DESCENT_INTERVAL);
            let children = self.visit(group, slack, node, descends).await;
            if has_room {
                sums.queue.extend(children)
            } else {
                deeper.extend(children)
            }
            self.try_draft_if_due().await;
        }
        sums.table_bytes = 0;
        self.evaluator.enter(&ranges);
    }

    /// The choices of a block that the cases outside the sum allow.
    async fn feasible_choices(&mut self, group: &mut Group, tables: &Tables, block: &Block) -> Vec<u32> {
        let mut feasible = Vec::new();
        for choice in 0..block.count() {
            self.evaluator.fix(&block.symbols, block.values(choice));
            feasible.extend(self.cost_of_others(group).await.is_finite().then_some(choice));
        }
        self.evaluator.enter(&tables.ranges);
        feasible
    }

    async fn cost_of_others(&mut self, group: &mut Group) -> f64 {
        let (mut cost, summed) = (0.0, group.sum.as_ref().map_or(&[][..], |plan| &plan.summed));
        for (tape, _) in group.here.tapes.iter_mut().zip(summed).filter(|tape| !tape.1) {
            cost += self.evaluator.tape_cost(core::slice::from_mut(tape), f64::INFINITY).await;
        }
        cost
    }

    /// Gives the nodes that cover what is left of a node.
    async fn visit(&mut self, group: &mut Group, slack: Slack, mut node: Node, descends: bool) -> Vec<Node> {
        let (tables, choices) = (&*node.item.tables, &mut node.item.choices);
        if node.bound < self.limit(slack) {
            self.evaluator.enter(&tables.ranges);
            for (block, open) in tables.blocks.iter().zip(&choices.open).filter(|_| tables.has_others) {
                for (at, &symbol) in block.symbols.iter().enumerate() {
                    let values = open.iter().map(|&choice| block.values(choice)[at]);
                    self.evaluator.ranges[symbol] =
                        Range { low: values.clone().min().unwrap_or(0), high: values.max().unwrap_or(0) };
                }
            }
            let (allowance, limit) = (self.cost_of_others(group).await - tables.error, self.limit(slack));
            node.bound = node.bound.max(if allowance < limit {
                self.evaluator.tighten(tables, choices, allowance, limit).await
            } else {
                allowance
            });
            if node.bound < limit && choices.is_simple() {
                self.scan_block(group, slack, tables, choices, allowance).await;
                node.bound = f64::INFINITY;
            } else if node.bound < limit && descends {
                self.descend_blocks(group, slack, tables, choices).await;
            }
        }
        if node.bound >= self.limit(slack) {
            let frame = &mut *self.evaluator.frame();
            frame.close(node.bound);
            frame.done += node.item.share;
            return Vec::new();
        }
        self.evaluator.pay(SAMPLE * choices.open.iter().map(Vec::len).sum::<usize>()).await;
        let (block, clusters) = split(tables, choices);
        let child = |cluster: Vec<u32>| {
            let mut choices = node.item.choices.clone();
            choices.open[block] = cluster;
            let item = Piece { tables: node.item.tables.clone(), choices, share: node.item.share / 2.0 };
            Node { bound: node.bound, item }
        };
        clusters.map(child).into()
    }

    /// Evaluates a choice for each block on the tapes, which are exact and have every case.
    async fn evaluate_picks(&mut self, group: &mut Group, slack: Slack, tables: &Tables, picks: &[u32]) {
        self.evaluator.enter(&tables.ranges);
        tables
            .blocks
            .iter()
            .zip(picks)
            .for_each(|(block, &pick)| self.evaluator.fix(&block.symbols, block.values(pick)));
        let limit = self.limit(Slack { gap: 0.0, ..slack });
        let cost = self.bound(group, limit).await;
        self.settle(group, cost, limit);
    }

    /// Tries each choice of the one block that has several.
    async fn scan_block(
        &mut self,
        group: &mut Group,
        slack: Slack,
        tables: &Tables,
        choices: &Choices,
        allowance: f64,
    ) {
        let mut picks: Vec<_> = choices.open.iter().map(|open| open[0]).collect();
        let (at, mut rest) = (choices.open.iter().position(|open| open.len() > 1).unwrap_or(0), tables.targets.clone());
        (0..picks.len())
            .filter(|&other| other != at)
            .for_each(|other| subtract(&mut rest, tables.blocks[other].column(picks[other])));
        for &choice in &choices.open[at] {
            let bound = (allowance + tables.cost(tables.blocks[at].column(choice), &rest)).max(0.0);
            self.evaluator.pay(rest.len()).await;
            picks[at] = choice;
            if bound < self.limit(slack) {
                self.evaluate_picks(group, slack, tables, &picks).await;
            } else {
                self.evaluator.frame().close(bound);
            }
        }
    }

    /// Local search, one block at a time. Gives its cost in the tables, and what it leaves of the targets.
    async fn descend_blocks(
        &mut self,
        group: &mut Group,
        slack: Slack,
        tables: &Tables,
        choices: &Choices,
    ) -> (f64, Vec<f32>) {
        let (blocks, mut picks) = (&tables.blocks, choices.picks.clone());
        let (mut rest, mut cost, mut unchanged) = (tables.targets.clone(), f64::INFINITY, 0);
        blocks.iter().zip(&picks).for_each(|(block, &pick)| subtract(&mut rest, block.column(pick)));
        for at in (0..blocks.len()).cycle().take(8 * blocks.len()) {
            add(&mut rest, blocks[at].column(picks[at]));
            let costs = choices.open[at].iter().map(|&choice| (tables.cost(blocks[at].column(choice), &rest), choice));
            let (least, choice) = costs.min_by(|left, right| left.0.total_cmp(&right.0)).unwrap_or((cost, picks[at]));
            unchanged = if choice == picks[at] { unchanged + 1 } else { 1 };
            (cost, picks[at]) = (least, choice);
            subtract(&mut rest, blocks[at].column(choice));
            self.evaluator.pay(choices.open[at].len() * rest.len() / 2).await;
            if unchanged == blocks.len() {
                break;
            }
        }
        self.evaluate_picks(group, slack, tables, &picks).await;
        (cost, rest)
    }
}

/// The block whose columns are the furthest apart, and its choices in two clusters around such a pair.
fn split(tables: &Tables, choices: &Choices) -> (usize, [Vec<u32>; 2]) {
    let apart = |block: usize, x: u32, y: u32| {
        let Block { sample, .. } = tables.blocks[block];
        let column = |choice| &tables.blocks[block].column(choice)[sample..];
        distance(&column(x)[..SAMPLE.min(column(x).len())], column(y))
    };
    let furthest = |block: usize, from: u32| {
        let distances = choices.open[block].iter().map(|&choice| (apart(block, from, choice), choice));
        distances.max_by(|left, right| left.0.total_cmp(&right.0)).unwrap_or((0.0, from))
    };
    let poles = (0..choices.open.len()).filter(|&block| choices.open[block].len() > 1).map(|block| {
        let (_, first) = furthest(block, choices.picks[block]);
        (furthest(block, first), first, block)
    });
    let ((width, second), first, block) =
        poles.max_by(|left, right| left.0.0.total_cmp(&right.0.0)).unwrap_or_default();
    let (open, mut clusters) = (&choices.open[block], [vec![], vec![]]);
    for (at, &choice) in open.iter().enumerate() {
        let is_second =
            if width > 0.0 { apart(block, choice, second) < apart(block, choice, first) } else { 2 * at >= open.len() };
        clusters[usize::from(is_second)].push(choice);
    }
    (block, clusters)
}
