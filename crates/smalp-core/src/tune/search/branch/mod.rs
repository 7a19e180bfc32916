//! Branch and bound (Land and Doig) over a group's own symbols, with interval methods for its bounds (Moore, Skelboe).
//!
//! The task's box is cut into smaller ones. A box is discarded only when it has a bound that reaches the limit, or when
//! its solutions have been offered (or see [`concession`]); until then, it or its pieces wait. The [`Ledger`] has the rest of the argument.
//!
//! A box's bound is the best of these, each of which is argued for where it is made:
//!
//! - its parent's, since it is a subset of that;
//! - the interval bound of the objective;
//! - the slope bound from `slope`, on fine grids and intervals, and with rounding the [conflict bound](conflicts);
//! - the sum of the bounds of the group's parts, from `decompose` or, with prices, from `slope`.
//!
//! A box whose cases are sums is handed to `lagrangian`, which keeps its pieces in the same books.

mod agenda;
mod concession;
mod conflicts;
mod linear;
mod split;

use alloc::boxed::Box;
use alloc::vec::Vec;

#[cfg(test)]
use super::audit::Rule;
use super::decompose::{Group, Solver, bound_by_parts, solve_by_parts};
use super::lagrangian::{Lagrangian, SumPlan};
use super::ledger::Ledger;
use super::local::Restarts;
use super::slope::{bound_across_parts, has_small_parts};
use super::task::Task;
use crate::order::sort_by;
use crate::tune::ids::Slot;
use crate::tune::tape::Region;
use agenda::{Agenda, Narrowing, Node};
use concession::Concessions;
use split::Splitter;

/// Solving the parts over a range of a grid pays only if the range has more points than this.
const MIN_PROBED: u64 = 7;
/// A piece gains much if its bound comes this share of the way from its parent's to the limit.
const TELLING_GAIN: f64 = 0.1;

/// What a group with fine grids or intervals has besides interval bounds.
#[derive(Clone, Copy, PartialEq)]
enum FinerBound {
    None,
    Slopes,
    Prices,
}

impl FinerBound {
    fn for_group(group: &Group, task: Task) -> Self {
        if !task.search.strategy.has_slopes || !group.own_slots().any(|slot| task.scope[slot].is_fine()) {
            Self::None
        } else if group.parts.is_empty() {
            Self::Slopes
        } else if task.search.strategy.has_prices && has_small_parts(group, task.search) {
            Self::Prices
        } else {
            Self::None
        }
    }
}

pub async fn solve(group: &mut Group, task: Task<'_>, sum: Option<&SumPlan>, solver: &dyn Solver) -> f64 {
    let mut ledger = Ledger {
        closed: f64::INFINITY,
        done: 0.0,
        #[cfg(test)]
        proof: task.search.audit.open(&group.cases, &group.scope, task.region),
    };
    let bound = group.cost(task.evaluator(), task.region, task.cutoff).await;
    let finer = FinerBound::for_group(group, task);
    // These bounds take so long that the order of the boxes costs nothing beside them. But only a dive gets down to
    // the boxes in which the steps of a rounding can be told apart.
    let is_best_first = finer != FinerBound::None && task.evaluator().objective.round.is_none();
    let mut agenda = Agenda::new(task, group.own, bound, is_best_first);
    let mut restarts = Restarts::new(group, task);
    let mut sums = Lagrangian::default();
    let mut concessions = Concessions::default();
    let splitter = Splitter::new(group, sum.map_or(&[], |plan| &plan.linking));
    while let Some(node) = agenda.next(task) {
        let elsewhere = ledger.closed.min(agenda.least()).min(sums.least());
        task.gauge.show(elsewhere.min(node.bound), ledger.done);
        while node.bound < task.limit() && restarts.is_due(task) {
            Box::pin(restarts.run(group, task)).await;
        }
        let gauge = task.gauge.for_box(elsewhere).for_step(ledger.done, node.share);
        let of_box = Task { region: agenda.current(), gauge, ..task };
        let is_handed_over = match sum {
            Some(plan) if node.bound < task.limit() && plan.may_apply(of_box) => {
                Box::pin(sums.admit(group, of_box, plan, node.bound, node.share, &mut ledger)).await
            }
            _ => false,
        };
        if !is_handed_over {
            let mut visit = Visit { group, task: of_box, solver, ledger: &mut ledger, node };
            for (narrowing, child) in visit.expand(&splitter, finer, &mut concessions).await {
                agenda.push(narrowing, child);
            }
        }
        #[cfg(test)]
        ledger.proof.check_cover(agenda.spaces().chain(sums.spaces()));
        if let Some(plan) = sum.filter(|_| !sums.is_empty() && (agenda.is_empty() || sums.is_full(task))) {
            #[cfg(test)]
            ledger.proof.set_aside(agenda.spaces());
            let gauge = task.gauge.for_box(agenda.least());
            Box::pin(sums.drain(group, Task { gauge, ..task }, plan, &mut ledger)).await;
        }
    }
    #[cfg(test)]
    ledger.proof.finish(ledger.closed);
    ledger.closed
}

/// The work on one box, which is the task's.
struct Visit<'a> {
    group: &'a mut Group,
    task: Task<'a>,
    solver: &'a dyn Solver,
    ledger: &'a mut Ledger,
    node: Node,
}

impl Visit<'_> {
    #[inline]
    fn is_open(&self) -> bool {
        self.node.bound < self.task.limit()
    }

    fn raise(&mut self, bound: f64) {
        self.node.bound = self.node.bound.max(bound);
    }

    #[inline]
    fn discard(&mut self, _region: &Region, bound: f64, share: f64) {
        #[cfg(test)]
        self.ledger.proof.discard(_region.into(), bound);
        self.ledger.close(bound, share);
    }

    /// Discards the box, or gives the smaller boxes that cover what is left of it, the most promising last.
    async fn expand(
        &mut self,
        splitter: &Splitter,
        finer: FinerBound,
        concessions: &mut Concessions,
    ) -> Vec<(Narrowing, Node)> {
        let region = self.task.region;
        let mut sloped = None;
        if finer == FinerBound::Slopes && self.is_open() {
            sloped = Box::pin(linear::bound(self.group, self.task)).await;
        }
        if let Some(sloped) = &sloped {
            self.raise(sloped.bound);
        }
        if !sloped.as_ref().is_some_and(|sloped| sloped.has_probed) && self.is_open() && self.is_worth_probing() {
            if finer == FinerBound::Prices {
                let bound = Box::pin(bound_across_parts(self.group, self.task, self.node.bound)).await;
                self.raise(bound);
            } else {
                Box::pin(self.probe()).await;
            }
        }
        let may_concede = self.is_open() && self.is_worth_probing();
        let width = sloped.as_ref().map_or(f64::INFINITY, |sloped| sloped.width);
        let is_conceded = may_concede && concessions.concedes(width, self.node.bound, self.ledger.closed);
        if self.is_open() && !is_conceded {
            let stakes = sloped.and_then(|sloped| sloped.stakes);
            let may_jump = || self.task.evaluator().objective.algebra.borrow().may_jump();
            let telling = self.node.telling.filter(|_| finer == FinerBound::None && may_jump());
            match telling.or_else(|| splitter.choose(self.task, stakes.as_deref())) {
                Some(slot) => return self.branch(slot).await,
                None => {
                    let bound = Box::pin(solve_by_parts(self.group, self.task, self.solver)).await;
                    self.raise(bound);
                }
            }
        }
        self.discard(region, self.node.bound, self.node.share);
        Vec::new()
    }

    /// Splits the range of a symbol, and bounds each piece.
    async fn branch(&mut self, slot: Slot) -> Vec<(Narrowing, Node)> {
        let task = self.task;
        let mut piece = task.region.clone();
        let mut children = Vec::new();
        let mut highest = self.node.bound;
        for range in task.region[slot].pieces(&task.scope[slot]) {
            piece[slot] = range;
            let is_solution = range.is_point() && piece.has_points(task.scope.searched());
            let limit = task.limit();
            let bound = self.group.cost(task.evaluator(), &piece, limit).await;
            #[cfg(test)]
            self.ledger.proof.claim(Rule::Interval, (&piece).into(), bound);
            highest = highest.max(bound);
            if bound < limit && !is_solution {
                let child = Node { bound: bound.max(self.node.bound), share: 0.0, telling: None };
                children.push((Narrowing { slot, range }, child));
                continue;
            }
            if bound < limit {
                task.offer(bound, &piece);
            }
            self.discard(&piece, bound, 0.0);
        }
        if children.is_empty() {
            self.ledger.done += self.node.share;
        }
        let share = self.node.share / children.len() as f64;
        let has_told = highest - self.node.bound >= TELLING_GAIN * (task.limit() - self.node.bound);
        for (Narrowing { range, .. }, child) in &mut children {
            child.share = share;
            // A piece that gains nothing while its neighbour gains much holds a jump, which is best cut out at once.
            child.telling = (has_told && child.bound == self.node.bound && !range.is_point()).then_some(slot);
        }
        let drafted = task.search.draft.value(&task.scope[slot]);
        sort_by(&mut children, |(left, left_node), (right, right_node)| {
            let by_draft = left.range.contains(drafted).cmp(&right.range.contains(drafted));
            by_draft.then(right_node.bound.total_cmp(&left_node.bound))
        });
        children
    }

    /// Whether all that is open is intervals or, in a group with parts, fine grids.
    fn is_worth_probing(&self) -> bool {
        let Task { scope, region, .. } = self.task;
        let has_parts = !self.group.parts.is_empty();
        let is_wide = |slot: Slot| {
            scope[slot].is_continuous() || has_parts && scope[slot].is_fine() && region[slot].count() > MIN_PROBED
        };
        let mut open = self.group.own_slots().filter(|&slot| !region[slot].is_point()).peekable();
        open.peek().is_some() && open.all(is_wide)
    }

    /// Such a box takes very long to come down to a point. So its parts are bounded over the whole of it, and a point
    /// in its middle is tried for a solution.
    async fn probe(&mut self) {
        let task = self.task;
        if !self.group.parts.is_empty() {
            // The box is not done afterwards, so this is no progress.
            let gauge = task.gauge.for_step(0.0, 0.0);
            let bound = bound_by_parts(self.group, Task { gauge, ..task }, self.solver).await;
            self.raise(bound);
        }
        if self.is_open() {
            let middle = task.region.middle(task.scope, self.group.own_slots());
            // A bound for one point says nothing about the rest of the box.
            let at_middle = Task { region: &middle, gap: task.gap / 2.0, gauge: task.gauge.silent(), ..task };
            solve_by_parts(self.group, at_middle, self.solver).await;
        }
    }
}
