//! Local search. Within a proof it is coordinate descent, with random restarts (iterated local search). Beside the proof,
//! the [`explorer`] also follows gradients.
//!
//! It proves nothing, and so has no bound. But the user sees its solutions at once, and the bounds prune against them.
//! Each solution's cost is evaluated in full before it is offered.

mod descent;
mod explorer;
mod newton;
mod restarts;

use alloc::boxed::Box;
use core::pin::Pin;

pub use explorer::{explore, has_room_to_explore};
pub use restarts::Restarts;

use super::decompose::Group;
use super::task::Task;

/// The passes over a tree of groups that give it a first solution.
const FIRST_PASSES: usize = 3;
/// The proof gets this many times the work of each trial, and this much more.
const WORK_PER_TRIAL: u64 = 50;
const LEAST_WORK_PER_TRIAL: u64 = 50_000;

/// Gives the whole problem a first solution.
pub async fn start(root: &mut Group, task: Task<'_>) {
    let mut point = task.search.draft.point(task.scope, task.region);
    root.try_point(task, &point).await;
    if root.parts.is_empty() || task.search.strategy.local_bits.is_infinite() {
        return;
    }
    for _ in 0..FIRST_PASSES {
        let cost = descent::descend_tree(root, task.evaluator(), task.region, &mut point).await;
        task.offer(cost, &point);
    }
}

/// Runs a proof for the whole problem and, now and then, offers the draft that its parts have left.
pub async fn with_trials(task: Task<'_>, mut proof: Pin<Box<dyn Future<Output = f64> + '_>>) -> f64 {
    let evaluator = task.evaluator();
    let meter = &evaluator.meter;
    let all = evaluator.objective.all_cases();
    // The proof has the groups' own tapes.
    let mut cases = None;
    let mut trial_work = (all.len() + task.scope.len()) as u64;
    loop {
        let deadline = meter.work() + LEAST_WORK_PER_TRIAL + WORK_PER_TRIAL * trial_work;
        if let Some(bound) = meter.run_until(deadline, proof.as_mut()).await {
            return bound;
        }
        let cases = match &mut cases {
            Some(cases) => cases,
            None => cases.insert(evaluator.gather(&all, task.scope).await),
        };
        let started = meter.work();
        let point = task.search.draft.point(task.scope, task.region);
        task.offer(evaluator.cost(cases, &point, f64::INFINITY).await, &point);
        trial_work = meter.work() - started + task.scope.len() as u64;
    }
}
