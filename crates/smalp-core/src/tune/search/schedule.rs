//! Shares the work between the proof and the search for better substitutions. It goes by work, not by time, so the result
//! is the same on every run. No share changes what is proved.
//!
//! | the proof | the best substitution | share for improving it |
//! | --- | --- | --- |
//! | is getting nowhere | still improves | 7/8 |
//! | is getting nowhere, and is not half way | has stood for long | 1/2 |
//! | is getting somewhere | still improves | 1/4 |
//! | otherwise | | 1/16, or nothing if there is no gradient to follow |
//!
//! Where the problem falls into small parts, the proof finds the best of each as it goes, and the share is at most 1/8.

use alloc::boxed::Box;
use core::pin::Pin;

use super::gauge::Readings;
use super::local::{explore, has_room_to_explore};
use super::task::Task;

/// A turn of both takes one part in so many of all the work before it.
const TURN_SHARE: u64 = 16;
/// A substitution improves if it saves this share of the deviation. It has stood for long once the work is so many
/// times what it was then.
const LEAST_GAIN: f64 = 1e-3;
const STANDING: u64 = 4;
/// The proof is getting somewhere if the last doubling of its work closed this share of what was open, or settled this
/// share of what was left.
const LEAST_ADVANCE: f64 = 0.1;

const SHARE_BESIDE_PARTS: f64 = 1.0 / 8.0;

/// The proof, at some time.
#[derive(Clone, Copy, Default)]
struct Milestone {
    work: u64,
    bound: f64,
    progress: f64,
}

#[derive(Default)]
struct History {
    proof_work: u64,
    /// The latest is at most half of the proof's work ago, and the earlier one at least.
    earlier: Milestone,
    latest: Milestone,
    /// The share of the deviation that exploring has saved since it last counted as improving, and all the work until then.
    saved: f64,
    improved_at: Option<u64>,
}

/// Runs the proof for the whole problem to its end.
pub async fn share_work(
    task: Task<'_>,
    readings: &Readings,
    has_small_parts: bool,
    mut proof: Pin<&mut (dyn Future<Output = f64> + '_)>,
) -> f64 {
    let meter = &task.evaluator().meter;
    let is_numeric = task.evaluator().objective.algebra.borrow().is_numeric();
    let has_gradients = is_numeric && task.scope.slots().any(|slot| task.scope[slot].is_fine());
    let strategy = task.search.strategy;
    if !has_room_to_explore(task) {
        return proof.await;
    }
    let mut exploring = Box::pin(explore(task));
    let largest_share = if has_small_parts { SHARE_BESIDE_PARTS } else { 1.0 };
    let mut history = History::default();
    let mut proof_turn = if has_gradients { strategy.head_start } else { strategy.finite_head_start };
    loop {
        let started = meter.work();
        if let Some(bound) = meter.run_until(started.saturating_add(proof_turn), proof.as_mut()).await {
            return bound;
        }
        history.note_proof(meter.work() - started, readings);
        let turn = strategy.head_start.max(meter.work() / TURN_SHARE);
        let exploring_turn = (history.share(task, readings, has_gradients).min(largest_share) * turn as f64) as u64;
        if exploring_turn > 0 {
            let before = task.threshold();
            meter.run_until(meter.work() + exploring_turn, exploring.as_mut()).await;
            history.note_exploring(before, task);
        }
        proof_turn = turn - exploring_turn;
    }
}

impl History {
    fn note_proof(&mut self, work: u64, readings: &Readings) {
        self.proof_work += work;
        if self.proof_work >= 2 * self.latest.work {
            let now =
                Milestone { work: self.proof_work, bound: readings.bound.get(), progress: readings.progress.get() };
            self.earlier = core::mem::replace(&mut self.latest, now);
        }
    }

    /// What the proof finds by itself is no reason to take work from it.
    fn note_exploring(&mut self, deviation_before: f64, task: Task) {
        if task.threshold() < deviation_before {
            self.saved += 1.0 - task.threshold() / deviation_before;
        }
        if self.saved >= LEAST_GAIN || self.improved_at.is_none() {
            self.saved = 0.0;
            self.improved_at = Some(task.evaluator().meter.work());
        }
    }

    /// The share of the next turn that goes to improving.
    fn share(&self, task: Task, readings: &Readings, has_gradients: bool) -> f64 {
        let work = task.evaluator().meter.work();
        let deviation = task.threshold();
        let still_improves = self.improved_at.is_none_or(|then| work <= STANDING * then);
        let (bound, progress) = (readings.bound.get(), readings.progress.get());
        let is_closing = bound - self.earlier.bound >= LEAST_ADVANCE * (deviation - self.earlier.bound);
        // Over intervals, most of the space goes at once, and that says nothing about the rest.
        let is_settling = progress - self.earlier.progress >= LEAST_ADVANCE * (1.0 - self.earlier.progress);
        match (is_closing || is_settling && !has_gradients, still_improves) {
            (false, true) => 7.0 / 8.0,
            (false, false) if bound < deviation / 2.0 => 1.0 / 2.0,
            _ if !has_gradients => 0.0,
            (true, true) => 1.0 / 4.0,
            _ => 1.0 / 16.0,
        }
    }
}
