//! The prices for one of the [parts](super::parts), and the bound for its cost with them.
//!
//! That comes from a small branch and bound, with slope bounds. Its boxes cover the part's, so the least of their bounds
//! is a bound wherever it stops.

use alloc::collections::BinaryHeap;
use alloc::vec;

use typed_index_collections::{TiSlice, TiVec};

use super::Problem;
use crate::order::LeastFirst;
use crate::tune::ids::Slot;
use crate::tune::search::context::Search;
use crate::tune::search::decompose::Group;
use crate::tune::tape::Region;

const MAX_BOXES: usize = 2000;
/// A part's own symbol is split only while it has this much at stake for each unit that the shared ones have.
const LEAST_STAKE: f64 = 0.3;
/// A part's best point is a round number within this share of its box.
const REACH: f64 = 1e-5;

/// A part over a box of the shared symbols.
pub struct Priced {
    pub prices: TiVec<Slot, f64>,
    /// For its cost with those prices.
    pub bound: f64,
    /// Where the shared symbols are at their highest.
    pub at_corner: Incumbent,
}

/// The best point so far, and its cost with the prices.
pub struct Incumbent {
    pub point: Region,
    pub cost: f64,
}

impl Incumbent {
    fn offer(&mut self, point: Region, cost: f64) {
        if cost < self.cost {
            *self = Self { point, cost };
        }
    }
}

pub struct PartSearch<'a> {
    pub search: &'a Search<'a>,
    pub group: &'a mut Group,
    pub tolerance: f64,
}

impl PartSearch<'_> {
    pub async fn priced(mut self, region: &Region) -> Priced {
        let scope = self.group.scope.clone();
        let numbers = scope.numbers(region, &mut self.search.evaluator.objective.algebra.borrow_mut());
        let corner = region.last_corner(scope.context());
        let no_prices = TiSlice::from_ref(&[]);
        let (bound, at_corner) = self.least(&corner, no_prices, &self.search.draft.everywhere(&scope)).await;
        let mut prices: TiVec<Slot, f64> = vec![0.0; scope.len()].into();
        if corner == *region {
            return Priced { prices, bound, at_corner };
        }
        for slot in scope.context().filter(|&slot| numbers[slot].low < numbers[slot].high) {
            let mut neighbour = corner.clone();
            neighbour.fix(slot, region[slot].low);
            let (_, at_neighbour) = self.least(&neighbour, no_prices, &at_corner.point).await;
            let price = (at_neighbour.cost - at_corner.cost) / (numbers[slot].high - numbers[slot].low);
            prices[slot] = if price.is_finite() { price } else { 0.0 };
        }
        let (bound, _) = self.least(region, &prices, &at_corner.point).await;
        Priced { prices, bound, at_corner }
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
