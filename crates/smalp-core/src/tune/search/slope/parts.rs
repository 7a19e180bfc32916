//! The slope bound across parts, for shared symbols that still have ranges: Lagrangian decomposition (Guignard and Kim).
//!
//! If each part is bounded alone, it takes whichever shared values w suit it, and hundreds of parts each gain a little.
//! So each part pays a *price* μₚ for w, and the cases in no part get all that back. For any prices,
//!
//! > Σₚ costₚ(xₚ, w) + here(w) = Σₚ [costₚ(xₚ, w) + μₚ·w] + [here(w) − Σₚ μₚ·w]
//!
//! and the least of the whole is at least the sum of the least of each bracket. A part's price cancels the slope of its
//! best cost across the box, so that it has next to nothing to gain. The loss is then of second order.

use alloc::vec;
use alloc::vec::Vec;

use typed_index_collections::TiVec;

use super::Problem;
use super::pricing::{PartSearch, Priced};
use crate::tune::ids::Slot;
#[cfg(test)]
use crate::tune::search::audit::Rule;
use crate::tune::search::context::Search;
use crate::tune::search::decompose::Group;
use crate::tune::search::task::Task;
use crate::tune::tape::Interval;

/// A part with more symbols of its own is better left to the whole search.
const MAX_SYMBOLS: usize = 3;
/// Together, the parts may leave this share of what the box's bound lacks, or of the gap.
const SHARE_OF_LACK: f64 = 0.02;
const SHARE_OF_GAP: f64 = 0.25;
/// Of many parts, one in so many is sampled.
const PARTS_PER_SAMPLED: usize = 16;
/// The other parts are priced if the bound would rise by this share of the limit, or come to that share.
const LEAST_RISE: f64 = 0.7;
const NEARLY_ENOUGH: f64 = 0.96;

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
    let count = group.parts.len();
    let lack = if limit.is_finite() { limit - known } else { 1.0 };
    let tolerance = (SHARE_OF_LACK * lack).max(SHARE_OF_GAP * task.gap) / count as f64;

    // Each part starts with its interval bound, so that the work can stop after any of them.
    let mut books = Books::new(task);
    for part in &mut group.parts {
        books.open(part.group.cost(evaluator, &region.select(&part.slots), f64::INFINITY).await);
    }
    let mut sample = Sample::new(count, search.strategy.sampled_from);
    let mut corner = region.last_corner(scope.slots());
    let mut priced_parts = 0;
    for at in sample.order() {
        if books.estimate() >= limit || priced_parts == sample.size && !sample.is_promising(&books, known / limit) {
            break;
        }
        let part = &mut group.parts[at];
        let priced = PartSearch { search, group: &mut part.group, tolerance }.priced(&region.select(&part.slots)).await;
        books.enter(at, &priced, &part.slots);
        for (inner, &slot) in (0..).map(Slot).zip(&part.slots) {
            corner[slot] = priced.at_corner.point[inner];
        }
        if priced_parts < sample.size {
            let drafted = search.draft.everywhere(&part.group.scope);
            sample.add(&priced, part.group.cost(evaluator, &drafted, f64::INFINITY).await);
        }
        priced_parts += 1;
    }
    if priced_parts == count && region.has_points(scope.context()) {
        group.try_point(task, &corner).await;
    }

    let here = Problem { search, scope, region, prices: &books.refunds };
    let bound = books.bound(here.relax(&mut group.here.tapes, &corner, f64::INFINITY).await.bound);
    #[cfg(test)]
    search.audit.claim(Rule::Prices, &group.cases, scope, region.into(), bound);
    bound
}

/// The bound of each part, and what they pay.
struct Books {
    numbers: TiVec<Slot, Interval>,
    bounds: Vec<f64>,
    refunds: TiVec<Slot, f64>,
    /// About the sum of the bounds, and the least that the refunds come to.
    total: f64,
    least_refund: f64,
    /// Of all the payments, for their float errors.
    size: f64,
}

impl Books {
    fn new(task: Task) -> Self {
        Self {
            numbers: task.scope.numbers(task.region, &mut task.evaluator().objective.algebra.borrow_mut()),
            bounds: Vec::new(),
            refunds: vec![0.0; task.scope.len()].into(),
            total: 0.0,
            least_refund: 0.0,
            size: 0.0,
        }
    }

    /// Adds a part that pays nothing.
    fn open(&mut self, bound: f64) {
        self.bounds.push(bound);
        self.total += bound;
    }

    /// Lets a part pay its prices, for the symbols in these slots.
    fn enter(&mut self, part: usize, priced: &Priced, slots: &[Slot]) {
        self.total += priced.bound - core::mem::replace(&mut self.bounds[part], priced.bound);
        for (price, &slot) in priced.prices.iter().zip(slots) {
            let numbers = self.numbers[slot];
            let least = |refund: f64| (refund * numbers.low).min(refund * numbers.high);
            self.least_refund += least(self.refunds[slot] - price) - least(self.refunds[slot]);
            self.refunds[slot] -= price;
            self.size += price.abs() * numbers.size();
        }
    }

    /// It only decides when to stop.
    fn estimate(&self) -> f64 {
        self.total + self.least_refund
    }

    /// The sum at the head of this file, given a bound for the cases in no part with their refunds.
    fn bound(&self, here: f64) -> f64 {
        let brackets = || self.bounds.iter().copied().chain([here]);
        // The refunds and the bounds have each been rounded once for every part.
        let size = self.size + brackets().filter(|bound| bound.is_finite()).map(f64::abs).sum::<f64>();
        (brackets().sum::<f64>() - brackets().count() as f64 * f64::EPSILON * size).max(0.0)
    }
}

/// A few parts that are priced first, to see whether the rest are worth the work or the box had better be split.
struct Sample {
    parts: usize,
    size: usize,
    /// Their priced bounds, and their costs at the box's highest corner and under the draft.
    bound: f64,
    at_corner: f64,
    drafted: f64,
}

impl Sample {
    fn new(parts: usize, sampled_from: usize) -> Self {
        let size = if parts < sampled_from { parts } else { parts.div_ceil(PARTS_PER_SAMPLED) };
        Self { parts, size, bound: 0.0, at_corner: 0.0, drafted: 0.0 }
    }

    /// All the parts, those of the sample first.
    fn order(&self) -> impl Iterator<Item = usize> + use<> {
        let parts = self.parts;
        (0..PARTS_PER_SAMPLED).flat_map(move |first| (first..parts).step_by(PARTS_PER_SAMPLED))
    }

    fn add(&mut self, priced: &Priced, drafted: f64) {
        self.bound += priced.bound;
        self.at_corner += priced.at_corner.cost;
        self.drafted += drafted;
    }

    /// The box's bound is already the `known` share of the limit. As a box shrinks, its bound comes up to the cost at
    /// its corner, so in the end it is promising however unlucky the sample.
    fn is_promising(&self, books: &Books, known: f64) -> bool {
        let wanted = (known + LEAST_RISE).min(NEARLY_ENOUGH);
        self.bound + books.least_refund >= wanted * self.at_corner.min(self.drafted)
    }
}
