//! The two bounds for a box of fine grids and intervals in a group without parts, and the points that they suggest.

use alloc::vec;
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
use crate::tune::tape::{Interval, Slopes, Tape};

/// The operations on floats for one cell of a backward pass.
const CELL_WORK: usize = 12;
/// The slopes of libm's functions are off by far less than this share.
const LIBRARY_ERROR: f64 = 1e-13;
/// The point that is tried is a round number within this share of the box.
const REACH: f64 = 0.02;
/// Planes lose half a unit of a rounding on each side, so they add little where no degree spans more than so many units.
const NARROW: f64 = 2.0;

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
    let Task { scope, region, .. } = task;
    let objective = &task.evaluator().objective;
    let is_open_connective = |slot| scope[slot].is_connective() && !region[slot].is_point();
    if scope.slots().any(is_open_connective) || !objective.algebra.borrow().is_numeric() {
        return None;
    }
    if objective.round.is_none() {
        return Some(by_planes(group, task).await);
    }
    let mut sloped = by_conflicts(group, task).await;
    if sloped.width > NARROW && sloped.bound < task.limit() {
        let wide = by_planes(group, task).await;
        sloped = Sloped { bound: sloped.bound.max(wide.bound), width: sloped.width, ..wide };
    }
    Some(sloped)
}

async fn by_planes(group: &mut Group, task: Task<'_>) -> Sloped {
    let Task { search, scope, region, .. } = task;
    let problem = Problem { search, scope, region, prices: TiSlice::from_ref(&[]) };
    let anchor = problem.anchor(&search.draft.everywhere(scope));
    let relaxed = problem.relax(&mut group.here.tapes, &anchor, task.limit()).await;
    #[cfg(test)]
    search.audit.claim(Rule::Slope, &group.cases, scope, region.into(), relaxed.bound);
    let has_runs = group.here.has_runs();
    // With a range in the context, the cost at one point of it is not what the task means by a cost.
    let has_probed = region.has_points(scope.context()) && !has_runs;
    if has_probed {
        task.offer(relaxed.at_anchor, &anchor);
        if relaxed.bound < task.limit() {
            group.try_point(task, &problem.lowest(&relaxed, REACH)).await;
        }
    }
    Sloped { bound: relaxed.bound, stakes: (!has_runs).then_some(relaxed.stakes), has_probed, width: f64::INFINITY }
}

/// The middle of the box is offered on the way.
async fn by_conflicts(group: &mut Group, task: Task<'_>) -> Sloped {
    let Task { scope, region, .. } = task;
    let evaluator = task.evaluator();
    let algebra = &evaluator.objective.algebra;
    let mut slopes = Vec::new();
    for tape in &mut group.here.tapes {
        let of_tape = evaluator.calculate(|calculator| {
            tape.update(calculator, region, None);
            calculator.algebra.work += CELL_WORK * tape.cells();
            tape.slopes(calculator.algebra)
        });
        slopes.push(of_tape.await);
    }
    let numbers = scope.numbers(region, &mut algebra.borrow_mut());
    let mut sloped = Sloped {
        bound: 0.0,
        stakes: stakes(&group.here.tapes, &slopes, &numbers),
        has_probed: region.has_points(scope.context()),
        width: if group.here.has_runs() { f64::INFINITY } else { width(&group.here.tapes, &algebra.borrow()) },
    };
    let steps = Steps::find(&group.here.tapes, &slopes, &algebra.borrow());
    let middle = region.middle(scope, scope.slots());
    // This brings every tape up to date for the middle, unless one raises an error there.
    let cost = group.cost(evaluator, &middle, f64::INFINITY).await;
    if sloped.has_probed {
        task.offer(cost, &middle);
    }
    let Some(steps) = steps.filter(|_| cost.is_finite()) else { return sloped };
    evaluator.pay(steps.work(scope.len())).await;
    let at_middle = scope.numbers(&middle, &mut algebra.borrow_mut());
    let to_box = |(all, middle): (&Interval, Interval)| Interval::new(all.low - middle.low, all.high - middle.low);
    let moves: TiVec<Slot, _> = numbers.iter().zip(at_middle).map(to_box).collect();
    // `max` passes over a NaN.
    sloped.bound = steps.bound(&group.here.tapes, &moves, slope_error(&group.here.tapes, scope.len())).max(0.0);
    #[cfg(test)]
    task.search.audit.claim(Rule::Conflict, &group.cases, scope, region.into(), sloped.bound);
    sloped
}

/// For each symbol, how much it can change the cases whose cost is open. Nothing if one of those has no slopes.
fn stakes(tapes: &[Tape], slopes: &[Slopes], numbers: &TiSlice<Slot, Interval>) -> Option<Vec<f64>> {
    let mut stakes = vec![0.0; numbers.len()];
    for (tape, slopes) in tapes.iter().zip(slopes) {
        for row in (0..tape.rows).filter(|&row| !tape.cell(tape.shape.result, row).is_point()) {
            let (slopes, _) = slopes.row(row)?;
            for slope in slopes {
                stakes[slope.slot.0] += slope.range.size() * (numbers[slope.slot].high - numbers[slope.slot].low);
            }
        }
    }
    Some(stakes)
}

/// The share by which a sum of slopes times moves may be off: each instruction, case and symbol adds a rounding or two.
fn slope_error(tapes: &[Tape], symbols: usize) -> f64 {
    let longest = tapes.iter().map(|tape| tape.shape.instructions.len()).max().unwrap_or(0);
    let rows: usize = tapes.iter().map(|tape| tape.rows).sum();
    LIBRARY_ERROR + (2 * longest + rows + symbols) as f64 * f64::EPSILON
}
