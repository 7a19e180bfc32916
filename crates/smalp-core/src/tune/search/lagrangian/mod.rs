//! Lagrangian relaxation, or dual decomposition, for cases that are sums.
//!
//! Interval bounds let each case pick its own corner, so they are weak under averages. Suppose that the distance is
//! |x − y|, and that once a few *linking* symbols have values, each case's difference from its target is
//!
//! > rᵢ = Σ_b T_b(x_b)ᵢ − tᵢ
//!
//! where each *block* b has its own symbols, and x_b is a *choice* of values for them. For any λᵢ in [−1, 1],
//!
//! > Σᵢ |rᵢ| ≥ Σᵢ λᵢrᵢ ≥ Σ_b min_x λ·T_b(x) − λ·t
//!
//! The right side is the *dual bound*. What it does not rule out is split, by dividing one block's choices into two
//! clusters, and the piece with the least bound is taken next.
//!
//! If the distance is (x − y)², then rᵢ² ≥ λᵢrᵢ − λᵢ²/4 for any λᵢ at all, so the same bound holds with Σᵢ λᵢ²/4 taken off.
//!
//! | step | file | what it checks or allows for |
//! | --- | --- | --- |
//! | find the sum | `expansion`, `plan` | that each operation above the terms is affine in its open arguments |
//! | write it out | `weights`, `tabulate` | float errors, rounding to decimals, and choices that raise errors |
//! | bound it | `dual`, `tables` | a connective that keeps the sum between two limits |
//!
//! Cases that are no such sum add their interval bound. Every solution is evaluated on the tapes, never on the tables.

mod clusters;
mod dual;
mod expansion;
mod piece;
mod plan;
mod tables;
mod tabulate;
mod vectors;
mod visit;
mod weights;

use alloc::collections::BinaryHeap;
use alloc::rc::Rc;
use alloc::vec::Vec;

pub use plan::SumPlan;

#[cfg(test)]
use super::audit::Space;
use super::decompose::Group;
use super::ledger::Ledger;
use super::task::Task;
use crate::order::LeastFirst;
use piece::Piece;
use visit::Visit;

/// Past this much in tables, no more are made until those are searched. Past a quarter of it in waiting pieces, the
/// search goes depth first. Neither may be more than a share of the memory limit.
const MAX_BYTES: usize = 80 << 20;
const SHARE_OF_LIMIT: usize = 8;
/// After the first few pieces, one in so many starts a local search.
const DESCENT_INTERVAL: u64 = 16;

/// The pieces that wait, of all the boxes of one task that are sums. They are searched together, so that the box with
/// the best solution gives the others their limit early.
#[derive(Default)]
pub struct Lagrangian {
    queue: BinaryHeap<LeastFirst<Piece>>,
    table_bytes: usize,
    visited: u64,
}

fn room(task: Task) -> usize {
    MAX_BYTES.min(task.evaluator().objective.room / SHARE_OF_LIMIT)
}

impl Lagrangian {
    /// The least bound of the pieces that wait.
    pub fn least(&self) -> f64 {
        self.queue.peek().map_or(f64::INFINITY, |first| first.bound)
    }

    pub fn is_empty(&self) -> bool {
        self.queue.is_empty()
    }

    pub fn is_full(&self, task: Task) -> bool {
        self.table_bytes > room(task)
    }

    /// Takes over the task's box, which has this bound and this share of the work. False if it is no sum after all.
    pub async fn admit(
        &mut self,
        group: &mut Group,
        task: Task<'_>,
        plan: &SumPlan,
        bound: f64,
        share: f64,
        ledger: &mut Ledger,
    ) -> bool {
        let Some(tables) = tabulate::tabulate(group, task, plan).await else { return false };
        let tables = Rc::new(tables);
        let mut visit = Visit { group, task, plan, ledger };
        let Some(piece) = visit.first_piece(&tables, bound, share).await else { return true };
        let pieces = visit.visit(piece, true).await;
        if !pieces.is_empty() {
            self.table_bytes += tables.bytes();
        }
        self.queue.extend(pieces.into_iter().map(Piece::queued));
        true
    }

    /// Searches all that waits.
    pub async fn drain(&mut self, group: &mut Group, task: Task<'_>, plan: &SumPlan, ledger: &mut Ledger) {
        // The descendants of a piece for which the queue had no room.
        let mut stack = Vec::new();
        loop {
            let is_from_queue = stack.is_empty();
            let Some(piece) = stack.pop().or_else(|| self.queue.pop().map(|first| first.item)) else { break };
            if is_from_queue {
                task.gauge.show(ledger.closed.min(piece.bound), ledger.done);
            }
            self.visited += 1;
            let has_room = is_from_queue && 4 * piece.bytes() * self.queue.len() < room(task);
            let descends = self.visited < DESCENT_INTERVAL || self.visited.is_multiple_of(DESCENT_INTERVAL);
            let pieces = Visit { group, task, plan, ledger }.visit(piece, descends).await;
            if has_room {
                self.queue.extend(pieces.into_iter().map(Piece::queued));
            } else {
                stack.extend(pieces);
            }
            #[cfg(test)]
            ledger.proof.check_cover_with_aside(self.spaces().chain(stack.iter().map(Piece::space)));
        }
        self.table_bytes = 0;
    }

    #[cfg(test)]
    pub fn spaces(&self) -> impl Iterator<Item = Space> {
        self.queue.iter().map(|waiting| waiting.item.space())
    }
}
