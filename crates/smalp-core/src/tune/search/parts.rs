//! Solves each part of a group alone, and adds the results.

use alloc::collections::BinaryHeap;
use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::Solution;
use super::branch::{Search, Slack};
use super::plan::Group;
use super::sweep::Estimate;
use crate::order::sort_by;

/// Results are remembered until they take this share of the memory limit.
const REMEMBERED_SHARE: usize = 8;

/// The best solutions of a part: all that the slack does not excuse, and perhaps others.
#[derive(Clone, Default)]
pub struct Found {
    pub solutions: Rc<[Solution]>,
    /// No substitution costs less.
    pub bound: f64,
}

impl Search<'_, '_> {
    /// With the group's own symbols at a point, offers the best solutions there. Gives a bound for them all.
    pub async fn solve_point(&mut self, group: &mut Group, slack: Slack) -> f64 {
        let mut values = self.evaluator.values(group.own());
        group.own().iter().zip(&values).for_each(|(&symbol, &value)| self.draft[symbol] = value);
        let (bound, solved) = self.solve_parts(group, slack).await;
        let Some((here, parts)) = solved else { return bound };
        for (cost, picks) in best_sums(here, &parts, self.evaluator.model.top) {
            values.truncate(group.own);
            values.extend(parts.iter().zip(picks).flat_map(|(part, pick)| &part.solutions[pick].values));
            self.offer(group, cost, &values);
            self.evaluator.pay(16 * values.len()).await;
        }
        bound
    }

    /// A bound for the current box and, unless that rules it out, the cost of the cases in no part and each part's results.
    pub async fn solve_parts(&mut self, group: &mut Group, slack: Slack) -> (f64, Option<(f64, Vec<Found>)>) {
        let limit = self.limit(slack);
        let here = self.evaluator.cost(&mut group.here, limit).await;
        let (mut estimates, mut total) = (vec![Estimate::default(); group.parts.len()], here);
        for (part, estimate) in group.parts.iter_mut().zip(&mut estimates).filter(|(part, _)| !part.is_swept) {
            if total < limit {
                estimate.bound = self.bound(part, limit - total).await;
                total += estimate.bound;
            }
        }
        total = self.evaluator.sweep(&mut group.sweeps, &mut estimates, total, limit).await;
        if total >= limit {
            return (total, None);
        }
        // The gap is shared out among the parts that need one. A group that branches as well keeps half.
        let is_shared = |part: &Group| part.is_continuous || !self.evaluator.model.is_continuous;
        let takers = group.parts.iter().filter(|part| is_shared(part)).count() * if group.own > 0 { 2 } else { 1 };
        let gaps: Vec<_> =
            group.parts.iter().map(|part| if is_shared(part) { slack.gap / takers as f64 } else { 0.0 }).collect();
        let (mut results, (done, share)) = (Vec::with_capacity(estimates.len()), self.share_out(estimates.len()));
        for (at, part) in group.parts.iter_mut().enumerate() {
            if total >= limit {
                break;
            }
            let Estimate { bound, pick } = estimates[at];
            if let Some(value) = pick.filter(|_| self.evaluator.model.top == 1) {
                results.push(Found { solutions: [Solution { cost: bound, values: vec![value] }].into(), bound });
                continue;
            }
            let beside = total - bound;
            {
                let frame = &mut *self.evaluator.frame();
                (frame.beside, frame.done) = (beside, done + at as f64 * frame.share);
            }
            let found = self.solve_or_recall(part, Slack { cutoff: limit - beside, gap: gaps[at] }).await;
            total = if found.solutions.is_empty() { limit.max(beside + found.bound) } else { beside + found.bound };
            results.push(found);
        }
        self.evaluator.frame().share = share;
        (total, (total < limit).then_some((here, results)))
    }

    /// Splits the current task into so many, and gives the progress and its share before that.
    fn share_out(&self, count: usize) -> (f64, f64) {
        let frame = &mut *self.evaluator.frame();
        let before = (frame.done, frame.share);
        frame.share /= count.max(1) as f64;
        before
    }

    async fn solve_or_recall(&mut self, part: &mut Group, mut slack: Slack) -> Found {
        let Some(results) = &part.results else { return self.solve(part, slack).await };
        let key: Vec<_> = part.context.iter().map(|&symbol| self.evaluator.ranges[symbol]).collect();
        if let Some((found, cutoff)) = results.get(&key) {
            let is_whole = found.solutions.get(self.evaluator.model.top - 1).is_some_and(|last| last.cost <= *cutoff);
            if is_whole || slack.cutoff <= cutoff.max(found.bound) {
                let found = found.clone();
                self.evaluator.pay(200).await;
                return found;
            }
            // It is asked for again, so it is worth knowing in full.
            slack.cutoff = f64::INFINITY;
        }
        let found = self.solve(part, slack).await;
        let board = &mut *self.evaluator.board.borrow_mut();
        if let Some(results) =
            part.results.as_mut().filter(|_| board.bytes < self.evaluator.loaded.limits.bytes / REMEMBERED_SHARE)
        {
            board.bytes += 160 + 16 * key.len() + found.solutions.len() * (48 + 8 * part.symbols.len());
            results.insert(key, (found.clone(), slack.cutoff));
        }
        found
    }
}

/// The `count` least sums of a base and one solution of each part, each with the positions of its solutions.
fn best_sums(base: f64, parts: &[Found], count: usize) -> impl Iterator<Item = (f64, Vec<usize>)> {
    let least = base + parts.iter().map(|part| part.solutions[0].cost).sum::<f64>();
    let extra = |part: usize, pick: usize| {
        parts[part].solutions.get(pick).map(|other| other.cost - parts[part].solutions[0].cost)
    };
    // With the parts in order of their second-best, each sum has three successors, none of them less, and is the
    // successor of just one other.
    let mut order: Vec<_> = (0..parts.len()).filter(|&part| count > 1 && extra(part, 1).is_some()).collect();
    sort_by(&mut order, |&left, &right| {
        extra(left, 1).partial_cmp(&extra(right, 1)).unwrap_or(core::cmp::Ordering::Equal)
    });
    // Each entry is its changes from the best, as positions in that order with their picks. Bits order floats above 0.
    let mut queue = BinaryHeap::from([Reverse((0u64, Vec::<(usize, usize)>::new()))]);
    let next = move || {
        let Reverse((_, changes)) = queue.pop()?;
        let total = |changes: &[(usize, usize)]| {
            changes.iter().map(|&(at, pick)| extra(*order.get(at)?, pick)).sum::<Option<f64>>()
        };
        let successors = match changes.split_last() {
            None => vec![vec![(0, 1)]],
            Some((&(at, pick), earlier)) => {
                let moved = (pick == 1).then(|| [earlier, &[(at + 1, 1)]].concat());
                [[earlier, &[(at, pick + 1)]].concat(), [&changes[..], &[(at + 1, 1)]].concat()]
                    .into_iter()
                    .chain(moved)
                    .collect()
            }
        };
        queue.extend(
            successors
                .into_iter()
                .filter_map(|changes| Some(Reverse(((total(&changes)?.max(0.0) + 0.0).to_bits(), changes)))),
        );
        let mut picks = vec![0; parts.len()];
        changes.iter().for_each(|&(at, pick)| picks[order[at]] = pick);
        Some((least + total(&changes)?, picks))
    };
    core::iter::from_fn(next).take(count)
}
