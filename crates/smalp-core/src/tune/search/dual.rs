//! Branch and bound over the blocks of a sum, with a Lagrangian bound.
//!
//! For any multipliers in [-1, 1], the deviation Σ|rᵢ| is at least Σλᵢrᵢ. That is a sum over blocks, so its least value
//! is found block by block. The multipliers only make the bound better or worse: it is sound for all of them.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use super::branch::{Search, Slack};
use super::plan::Group;
use super::tables::{LANES, RUN, Tables};

const ROOT_ROUNDS: usize = 150;
const ROUNDS: usize = 30;
const DESCENTS: usize = 3;

/// Adds up a function of two columns, in lanes that vectorise.
#[inline(always)]
fn total(left: &[f32], right: &[f32], term: impl Fn(f32, f32) -> f32) -> f64 {
    let run = |(left, right): (&[f32], &[f32])| {
        let mut lanes = [0.0f32; LANES];
        for (left, right) in left.as_chunks::<LANES>().0.iter().zip(right.as_chunks::<LANES>().0) {
            (0..LANES).for_each(|lane| lanes[lane] += term(left[lane], right[lane]));
        }
        let quarters: [f32; 4] =
            core::array::from_fn(|at| (lanes[at] + lanes[at + 4]) + (lanes[at + 8] + lanes[at + 12]));
        f64::from((quarters[0] + quarters[2]) + (quarters[1] + quarters[3]))
    };
    left.chunks(RUN).zip(right.chunks(RUN)).map(run).sum()
}

#[inline(never)]
fn dot(left: &[f32], right: &[f32]) -> f64 {
    total(left, right, |x, y| x * y)
}

#[inline(never)]
fn distance(left: &[f32], right: &[f32]) -> f64 {
    total(left, right, |x, y| (x - y).abs())
}

pub fn size(column: &[f32]) -> f64 {
    total(column, column, |x, _| x.abs())
}

fn subtract(from: &mut [f32], column: &[f32]) {
    from.iter_mut().zip(column).for_each(|(from, entry)| *from -= entry);
}

/// What is left of a sum once some blocks are chosen.
#[derive(Clone)]
struct Node {
    /// Each open block, with its choices that are not ruled out and their latest costs under the multipliers.
    open: Vec<(usize, Vec<(usize, f64)>)>,
    targets: Vec<f32>,
    multipliers: Vec<f32>,
}

struct Dual<'s, 'a, 'b> {
    search: &'s mut Search<'a, 'b>,
    group: &'s mut Group,
    tables: &'s Tables,
    slack: Slack,
}

impl Search<'_, '_> {
    /// Searches the whole current box, if it is a sum. False if not.
    pub async fn solve_as_sum(&mut self, group: &mut Group, slack: Slack) -> bool {
        let Some(tables) = self.evaluator.tabulate(group).await else { return false };
        let ranges = self.evaluator.ranges.clone();
        let open = tables
            .blocks
            .iter()
            .map(|block| (0..block.count()).map(|choice| (choice, 0.0)).collect())
            .enumerate()
            .collect();
        let mut root = Node { open, targets: tables.targets.clone(), multipliers: vec![0.0; tables.targets.len()] };
        if tables.blocks.iter().all(|block| block.count() > 0) {
            let mut dual = Dual { search: self, group, tables: &tables, slack };
            root.multipliers = dual.descend(&root).await;
            dual.search.evaluator.ranges.clone_from(&ranges);
            dual.explore(root, ROOT_ROUNDS).await;
        }
        self.evaluator.ranges = ranges;
        true
    }
}

impl Dual<'_, '_, '_> {
    fn choose(&mut self, block: usize, choice: usize) {
        self.search.evaluator.fix(&self.tables.blocks[block].symbols, self.tables.blocks[block].values(choice));
    }

    /// Evaluates the current point on the tapes, which are exact and have every case.
    async fn evaluate(&mut self) {
        let limit = self.search.limit(Slack { gap: 0.0, ..self.slack });
        let cost = self.search.bound(self.group, limit).await;
        self.search.settle(self.group, cost, limit);
    }

    /// Improves one block at a time, from a few starts. Gives the signs of the best one's differences.
    async fn descend(&mut self, root: &Node) -> Vec<f32> {
        let (blocks, mut best) = (&self.tables.blocks, (f64::INFINITY, Vec::new()));
        for _ in 0..DESCENTS {
            let mut picks: Vec<_> =
                blocks.iter().map(|block| self.search.below(block.count() as u64) as usize).collect();
            let (mut rest, mut cost, mut unchanged) = (root.targets.clone(), f64::INFINITY, 0);
            blocks.iter().zip(&picks).for_each(|(block, &pick)| subtract(&mut rest, block.column(pick)));
            for turn in 0..20 * blocks.len() {
                let (block, pick) = (&blocks[turn % blocks.len()], &mut picks[turn % blocks.len()]);
                rest.iter_mut().zip(block.column(*pick)).for_each(|(rest, entry)| *rest += entry);
                let costs = (0..block.count()).map(|choice| (distance(block.column(choice), &rest), choice));
                let (least, choice) = costs.min_by(|left, right| left.0.total_cmp(&right.0)).unwrap_or((cost, *pick));
                unchanged = if choice == *pick { unchanged + 1 } else { 1 };
                (cost, *pick) = (least, choice);
                subtract(&mut rest, block.column(choice));
                self.search.evaluator.pay(block.count() * rest.len() / 2).await;
                if unchanged == blocks.len() {
                    break;
                }
            }
            picks.iter().enumerate().for_each(|(block, &pick)| self.choose(block, pick));
            self.evaluate().await;
            best = if cost < best.0 { (cost, rest) } else { best };
            if cost > 1.2 * self.search.limit(self.slack) {
                break;
            }
        }
        let scale = (best.1.len() as f64 / best.0.max(1e-30)) as f32;
        best.1.iter().map(|rest| (-rest * scale * 2.0).clamp(-1.0, 1.0)).collect()
    }

    /// A bound for the cases that are not in the tables, less the tables' error.
    async fn allowance(&mut self) -> f64 {
        let (mut others, summed) = (0.0, self.group.sum.as_ref().map_or(&[][..], |plan| &plan.summed));
        for (tape, _) in self.group.here.tapes.iter_mut().zip(summed).filter(|tape| !tape.1) {
            others += self.search.evaluator.tape_cost(core::slice::from_mut(tape), f64::INFINITY).await;
        }
        others - self.tables.error
    }

    async fn explore(&mut self, mut node: Node, rounds: usize) {
        let allowance = self.allowance().await;
        if let [(block, choices)] = &node.open[..] {
            for &(choice, _) in choices {
                let bound = (allowance + distance(self.tables.blocks[*block].column(choice), &node.targets)).max(0.0);
                self.search.evaluator.pay(node.targets.len()).await;
                if bound < self.search.limit(self.slack) {
                    self.choose(*block, choice);
                    self.evaluate().await;
                } else {
                    self.search.evaluator.frame().close(bound);
                }
            }
            return;
        }
        let Some(bound) = self.tighten(&mut node, allowance, rounds).await else { return };
        let fewest = (0..node.open.len()).min_by_key(|&at| node.open[at].1.len()).unwrap_or(0);
        let (block, mut choices) = node.open.remove(fewest);
        choices.sort_by(|left, right| left.1.total_cmp(&right.1));
        let ranges: Vec<_> =
            self.group.own().iter().map(|&symbol| (symbol, self.search.evaluator.ranges[symbol])).collect();
        let (done, share) = self.search.share_out(choices.len());
        for (at, &(choice, cost)) in choices.iter().enumerate() {
            let bound = (bound + cost - choices[0].1).max(0.0);
            if bound >= self.search.limit(self.slack) {
                self.search.evaluator.frame().close(bound);
                break;
            }
            {
                let frame = &mut *self.search.evaluator.frame();
                (frame.share, frame.done) =
                    (share / choices.len() as f64, done + share * at as f64 / choices.len() as f64);
                // The later choices cost no less.
                frame.current = if rounds == ROOT_ROUNDS { frame.current.max(bound) } else { frame.current };
            }
            let mut child = node.clone();
            subtract(&mut child.targets, self.tables.blocks[block].column(choice));
            self.choose(block, choice);
            Box::pin(self.explore(child, ROUNDS)).await;
            ranges.iter().for_each(|&(symbol, range)| self.search.evaluator.ranges[symbol] = range);
        }
    }

    /// Raises the bound by subgradient steps, and drops each choice that would take it to the limit. Gives the bound
    /// that the choices' costs are for, or nothing if the node is ruled out.
    async fn tighten(&mut self, node: &mut Node, allowance: f64, rounds: usize) -> Option<f64> {
        let mut direction = vec![0.0f32; node.targets.len()];
        let (mut best, mut stalled, mut reach) = (f64::NEG_INFINITY, 0, 1.0);
        for round in 1.. {
            let (mut bound, mut rest) = (allowance - dot(&node.multipliers, &node.targets), node.targets.clone());
            let mut least_costs = Vec::with_capacity(node.open.len());
            for (block, choices) in &mut node.open {
                let block = &self.tables.blocks[*block];
                choices.iter_mut().for_each(|(choice, cost)| *cost = dot(block.column(*choice), &node.multipliers));
                let (choice, least) = choices.iter().copied().min_by(|left, right| left.1.total_cmp(&right.1))?;
                subtract(&mut rest, block.column(choice));
                least_costs.push(least);
                bound += least;
                self.search.evaluator.pay((choices.len() + 3) * rest.len() / 3).await;
            }
            let limit = self.search.limit(self.slack);
            if bound.max(0.0) >= limit {
                self.search.evaluator.frame().close(bound.max(0.0));
                return None;
            }
            for ((_, choices), least) in node.open.iter_mut().zip(least_costs) {
                let before = choices.len();
                choices.retain(|&(_, cost)| bound + (cost - least) < limit);
                self.search.evaluator.frame().close(if choices.len() < before { limit } else { f64::INFINITY });
            }
            stalled = if bound > best + 0.02 * (limit - best) || round == 1 { 0 } else { stalled + 1 };
            best = best.max(bound);
            let is_small = node.open.iter().filter(|(_, choices)| choices.len() > 1).count() <= 1;
            if round >= rounds || is_small || stalled > rounds / 5 || !limit.is_finite() {
                return Some(bound);
            }
            reach *= if stalled > 0 { 0.8 } else { 1.0 };
            step(&mut node.multipliers, &mut direction, &rest, reach * (limit - bound + 0.02 * limit));
        }
        None
    }
}

/// Moves the multipliers so that the bound would rise by `gain` if it were linear. `rest` is minus its slope. Mixing in
/// the last direction, where the slope turns against it, damps the zigzag.
fn step(multipliers: &mut [f32], direction: &mut [f32], rest: &[f32], gain: f64) {
    let turn = (dot(direction, rest) / dot(direction, direction).max(1e-30)).max(0.0) as f32;
    for ((direction, &rest), &multiplier) in direction.iter_mut().zip(rest).zip(&*multipliers) {
        let slope = 1.2 * turn * *direction - rest;
        *direction = if multiplier.abs() >= 1.0 && slope * multiplier > 0.0 { 0.0 } else { slope };
    }
    let length = (gain / dot(direction, direction).max(1e-30)).min(1e30) as f32;
    for (multiplier, &direction) in multipliers.iter_mut().zip(&*direction) {
        let moved = (*multiplier + length * direction).clamp(-1.0, 1.0);
        *multiplier = if moved.is_nan() { 0.0 } else { moved };
    }
}
