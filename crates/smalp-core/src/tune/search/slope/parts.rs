//! The slope bound across parts, for shared symbols that still have ranges: Lagrangian decomposition (Guignard and Kim).
//!
//! If each part is bounded alone, it takes whichever shared values w suit it, and hundreds of parts each gain a little.
//! So each part pays a *price* μₚ for w, and the cases in no part get all that back. For any prices,
//!
//! > Σₚ costₚ(xₚ, w) + here(w) = Σₚ [costₚ(xₚ, w) + μₚ·w] + [here(w) − Σₚ μₚ·w]
//!
//! and the least of the whole is at least the sum of the least of each bracket. A part's price cancels the slope of its
//! best cost across the box, so that it has next to nothing to gain. The loss is then of second order.
//!
//! Each bracket has a small branch and bound of its own, with slope bounds. Its boxes cover the part's, so the least of
//! their bounds is a bound wherever it stops.

use alloc::collections::BinaryHeap;
use alloc::vec;
use alloc::vec::Vec;

use typed_index_collections::{TiSlice, TiVec};

use super::Problem;
use crate::order::LeastFirst;
use crate::tune::ids::Slot;
#[cfg(test)]
use crate::tune::search::audit::Rule;
use crate::tune::search::context::Search;
use crate::tune::search::decompose::Group;
use crate::tune::search::task::Task;
use crate::tune::tape::Region;

/// A part with more symbols of its own is better left to the whole search.
const MAX_SYMBOLS: usize = 3;
const MAX_BOXES: usize = 2000;
/// Together, the parts may leave this share of what the box's bound lacks, or of the gap.
const SHARE_OF_LACK: f64 = 0.02;
const SHARE_OF_GAP: f64 = 0.25;
/// A part's own symbol is split only while it has this much at stake for each unit that the shared ones have.
const LEAST_STAKE: f64 = 0.3;
/// A part's best point is a round number within this share of its box.
const REACH: f64 = 1e-5;

/// Whether a group is worth bounding in this way. Parts with few candidates are quicker to sweep.
pub fn has_small_parts(group: &Group, search: &Search) -> bool {
    let objective = &search.evaluator.objective;
    let parts = || group.parts.iter().map(|part| &part.group);
    parts().all(|part| part.parts.is_empty() && part.own <= MAX_SYMBOLS && !part.here.has_runs())
        && parts().any(Group::is_fine)
        && !group.here.has_runs()
        && objective.round.is_none()
        && objective.algebra.borrow().is_numeric()
}

/// A bound for the task's box, which has one already. It also offers the best solution at the box's highest corner.
pub async fn bound_across_parts(group: &mut Group, task: Task<'_>, known: f64) -> f64 {
    let Task { search, scope, region, .. } = task;
    let evaluator = task.evaluator();
    let limit = task.limit();
    let lack = if limit.is_finite() { limit - known } else { 1.0 };
    let tolerance = (SHARE_OF_LACK * lack).max(SHARE_OF_GAP * task.gap) / group.parts.len() as f64;
    let numbers = scope.numbers(region, &mut evaluator.objective.algebra.borrow_mut());

    // Each part starts with its interval bound, so that the work can stop as soon as the sum is high enough.
    let mut bounds = Vec::new();
    for part in &mut group.parts {
        bounds.push(part.group.cost(evaluator, &region.select(&part.slots), f64::INFINITY).await);
    }
    let mut estimate: f64 = bounds.iter().sum();
    let mut refunds: TiVec<Slot, f64> = vec![0.0; scope.len()].into();
    let mut size = 0.0;
    let mut corner = region.last_corner(scope.slots());
    let mut is_whole = true;
    for (part, bound) in group.parts.iter_mut().zip(&mut bounds) {
        if estimate >= limit {
            is_whole = false;
            break;
        }
        let priced = PartSearch { search, group: &mut part.group, tolerance }.priced(&region.select(&part.slots)).await;
        estimate += priced.bound - core::mem::replace(bound, priced.bound);
        for (inner, &slot) in (0..).map(Slot).zip(&part.slots) {
            let least_refund = |refund: f64| (refund * numbers[slot].low).min(refund * numbers[slot].high);
            estimate += least_refund(refunds[slot] - priced.prices[inner]) - least_refund(refunds[slot]);
            refunds[slot] -= priced.prices[inner];
            size += priced.prices[inner].abs() * numbers[slot].size();
            corner[slot] = priced.at_corner[inner];
        }
    }
    if is_whole && region.has_points(scope.context()) {
        group.try_point(task, &corner).await;
    }

    let here = Problem { search, scope, region, prices: &refunds };
    bounds.push(here.relax(&mut group.here.tapes, &corner, f64::INFINITY).await.bound);
    // The refunds and the bounds have each been rounded once for every part.
    size += bounds.iter().filter(|bound| bound.is_finite()).map(|bound| bound.abs()).sum::<f64>();
    let bound = (bounds.iter().sum::<f64>() - bounds.len() as f64 * f64::EPSILON * size).max(0.0);
    #[cfg(test)]
    search.audit.claim(Rule::Prices, &group.cases, scope, region.into(), bound);
    bound
}

/// A part over a box of the shared symbols.
struct Priced {
    prices: TiVec<Slot, f64>,
    /// For its cost with those prices.
    bound: f64,
    /// Its best point where the shared symbols are at their highest.
    at_corner: Region,
}

/// The best point so far, and its cost with the prices.
struct Incumbent {
    point: Region,
    cost: f64,
}

impl Incumbent {
    fn offer(&mut self, point: Region, cost: f64) {
        if cost < self.cost {
            *self = Self { point, cost };
        }
    }
}

struct PartSearch<'a> {
    search: &'a Search<'a>,
    group: &'a mut Group,
    tolerance: f64,
}

impl PartSearch<'_> {
    async fn priced(mut self, region: &Region) -> Priced {
        let scope = self.group.scope.clone();
        let numbers = scope.numbers(region, &mut self.search.evaluator.objective.algebra.borrow_mut());
        let corner = region.last_corner(scope.context());
        let no_prices = TiSlice::from_ref(&[]);
        let (bound, at_corner) = self.least(&corner, no_prices, &self.search.draft.everywhere(&scope)).await;
        let mut prices: TiVec<Slot, f64> = vec![0.0; scope.len()].into();
        if corner == *region {
            return Priced { prices, bound, at_corner: at_corner.point };
        }
        for slot in scope.context().filter(|&slot| numbers[slot].low < numbers[slot].high) {
            let mut neighbour = corner.clone();
            neighbour.fix(slot, region[slot].low);
            let (_, at_neighbour) = self.least(&neighbour, no_prices, &at_corner.point).await;
            let price = (at_neighbour.cost - at_corner.cost) / (numbers[slot].high - numbers[slot].low);
            prices[slot] = if price.is_finite() { price } else { 0.0 };
        }
        let (bound, _) = self.least(region, &prices, &at_corner.point).await;
        Priced { prices, bound, at_corner: at_corner.point }
    }

    /// A bound for the part's cost with some prices, and the best point that was met. Only its own symbols are split.
    async fn least(&mut self, whole: &Region, prices: &TiSlice<Slot, f64>, start: &Region) -> (f64, Incumbent) {
        let (search, scope) = (self.search, &*self.group.scope.clone());
        let point = Problem { search, scope, region: whole, prices }.anchor(start);
        let mut best = Incumbent { point, cost: f64::INFINITY };
        let mut waiting = BinaryHeap::from([LeastFirst { bound: f64::NEG_INFINITY, item: whole.clone() }]);
        let mut closed = f64::INFINITY;
        for visited in 0.. {
            let Some(LeastFirst { bound, item: region }) = waiting.pop() else { break };
            if bound >= best.cost - self.tolerance || visited == MAX_BOXES {
                // No box that still waits has a lesser bound.
                closed = closed.min(bound);
                break;
            }
            let problem = Problem { search, scope, region: &region, prices };
            let anchor = problem.anchor(&best.point);
            let relaxed = problem.relax(&mut self.group.here.tapes, &anchor, best.cost - self.tolerance).await;
            let bound = bound.max(relaxed.bound);
            let at_anchor = relaxed.at_anchor + problem.price(&anchor);
            best.offer(anchor, at_anchor);
            if bound < best.cost - self.tolerance {
                let lowest = problem.lowest(&relaxed, REACH);
                let cost = self.group.cost(search.evaluator, &lowest, f64::INFINITY).await + problem.price(&lowest);
                best.offer(lowest, cost);
            }
            match self.slot_to_split(&region, &relaxed.stakes).filter(|_| bound < best.cost - self.tolerance) {
                None => closed = closed.min(bound),
                Some(slot) => {
                    for range in region[slot].pieces(&scope[slot]) {
                        let mut piece = region.clone();
                        piece[slot] = range;
                        waiting.push(LeastFirst { bound, item: piece });
                    }
                }
            }
        }
        (closed, best)
    }

    fn slot_to_split(&self, region: &Region, stakes: &[f64]) -> Option<Slot> {
        let scope = &self.group.scope;
        let stake = |slot: Slot| if scope[slot].is_connective() { f64::INFINITY } else { stakes[slot.0] };
        let shared: f64 = scope.context().map(|slot| stakes[slot.0]).sum();
        let open = scope.searched().filter(|&slot| !region[slot].is_point() && stake(slot) > LEAST_STAKE * shared);
        open.max_by(|&left, &right| stake(left).total_cmp(&stake(right)))
    }
}
