//! The two bounds for a box of fine grids and intervals in a group without parts, and the points that they suggest.

use alloc::vec::Vec;

use typed_index_collections::{TiSlice, TiVec};

use super::concession::width;
use super::conflicts::Steps;
use crate::tune::ids::Slot;
#[cfg(test)]
use crate::tune::search::audit::Rule;
use crate::tune::search::decompose::Group;
use crate::tune::search::slope::Problem;
use crate::tune::search::task::Task;
use crate::tune::tape::{Interval, Tape};

/// The operations on floats for one cell of a backward pass.
const CELL_WORK: usize = 12;
/// The slopes of libm's functions are off by far less than this share.
const LIBRARY_ERROR: f64 = 1e-13;
/// The point that is tried is a round number within this share of the box.
const REACH: f64 = 0.02;

pub struct Sloped {
    pub bound: f64,
    /// For each symbol, about how much splitting it would add to the bound. Nothing if the engine runs some case.
    pub stakes: Option<Vec<f64>>,
    /// Whether points were offered, in the way that a probe would offer its own.
    pub has_probed: bool,
    /// See [`width`].
    pub width: f64,
}

/// For the task's box. It needs every connective to be chosen.
pub async fn bound(group: &mut Group, task: Task<'_>) -> Option<Sloped> {
    let Task { search, scope, region, .. } = task;
    let objective = &task.evaluator().objective;
    let is_open_connective = |slot| scope[slot].is_connective() && !region[slot].is_point();
    if scope.slots().any(is_open_connective) || !objective.algebra.borrow().is_numeric() {
        return None;
    }
    let problem = Problem { search, scope, region, prices: TiSlice::from_ref(&[]) };
    let anchor = problem.anchor(&search.draft.everywhere(scope));
    let relaxed = problem.relax(&mut group.here.tapes, &anchor, task.limit()).await;
    #[cfg(test)]
    search.audit.claim(Rule::Slope, &group.cases, scope, region.into(), relaxed.bound);
    let has_runs = group.here.has_runs();
    let width = if has_runs { f64::INFINITY } else { width(&group.here.tapes, &objective.algebra.borrow()) };
    let mut bound = relaxed.bound;
    if objective.round.is_some() && bound < task.limit() {
        // `max` passes over a NaN.
        bound = bound.max(by_conflicts(group, task).await);
    }
    // With a range in the context, the cost at one point of it is not what the task means by a cost.
    let has_probed = region.has_points(scope.context()) && !has_runs;
    if has_probed {
        task.offer(relaxed.at_anchor, &anchor);
        if bound < task.limit() {
            group.try_point(task, &problem.lowest(&relaxed, REACH)).await;
        }
    }
    Some(Sloped { bound, stakes: (!has_runs).then_some(relaxed.stakes), has_probed, width })
}

/// The tapes must be up to date for the box. Its middle is offered on the way.
async fn by_conflicts(group: &mut Group, task: Task<'_>) -> f64 {
    let Task { scope, region, .. } = task;
    let evaluator = task.evaluator();
    let algebra = &evaluator.objective.algebra;
    let mut slopes = Vec::new();
    for tape in &group.here.tapes {
        slopes.push(tape.slopes(&algebra.borrow()));
        evaluator.pay(CELL_WORK * tape.cells()).await;
    }
    let steps = Steps::find(&group.here.tapes, &slopes, &algebra.borrow());
    let middle = region.middle(scope, scope.slots());
    // This brings every tape up to date for the middle, unless one raises an error there.
    let cost = group.cost(evaluator, &middle, f64::INFINITY).await;
    if region.has_points(scope.context()) {
        task.offer(cost, &middle);
    }
    let Some(steps) = steps.filter(|_| cost.is_finite()) else { return 0.0 };
    evaluator.pay(steps.work(scope.len())).await;
    let [numbers, at_middle] = [region, &middle].map(|region| scope.numbers(region, &mut algebra.borrow_mut()));
    let to_box = |(all, middle): (&Interval, Interval)| Interval::new(all.low - middle.low, all.high - middle.low);
    let moves: TiVec<Slot, _> = numbers.iter().zip(at_middle).map(to_box).collect();
    let bound = steps.bound(&group.here.tapes, &moves, slope_error(&group.here.tapes, scope.len()));
    #[cfg(test)]
    task.search.audit.claim(Rule::Conflict, &group.cases, scope, region.into(), bound.max(0.0));
    bound
}

/// The share by which a sum of slopes times moves may be off: each instruction, case and symbol adds a rounding or two.
fn slope_error(tapes: &[Tape], symbols: usize) -> f64 {
    let longest = tapes.iter().map(|tape| tape.shape.instructions.len()).max().unwrap_or(0);
    let rows: usize = tapes.iter().map(|tape| tape.rows).sum();
    LIBRARY_ERROR + (2 * longest + rows + symbols) as f64 * f64::EPSILON
}
