//! Limits on steps and memory, and what to say when one is reached.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::watch::Watch;
use super::{Event, Flow, Machine};
use crate::data::Stop;
use crate::problem::Problem;
use crate::program::World;
use crate::term::Cell;

const DEFAULT_STEPS: u64 = 100_000_000;
const DEFAULT_MEBIBYTES: u64 = 1024;
/// Places on the heap have 32 bits, and WebAssembly has 4 GiB in all, in which a vector is copied as it grows.
const MAX_MEBIBYTES: u64 = if cfg!(target_pointer_width = "32") { 1536 } else { 16 << 10 };
/// More items than a vector gains in an ordinary quantum.
const HEADROOM: usize = 1 << 16;
/// How much work one step covers. An ordinary one takes a unit for its call, its return, and perhaps one to backtrack.
const WORK_PER_STEP: i64 = 8;
/// The work of leaving a rule. A call pays for that once, but each further answer leaves every rule around it again.
pub(super) const WORK_PER_RETURN: usize = 4;
/// The work that a run may do beyond what its steps cover, so that the steps of a short one are just its calls.
const FREE_WORK: i64 = 1 << 20;

#[derive(Clone, Copy)]
pub struct Limits {
    pub steps: i64,
    pub bytes: usize,
}

impl Limits {
    /// Zero means no limit.
    pub fn new(steps: Option<u64>, mebibytes: Option<u64>) -> Self {
        let capped = |limit: u64, most: u64| if limit == 0 { most } else { limit.min(most) };
        Self {
            steps: capped(steps.unwrap_or(DEFAULT_STEPS), i64::MAX as u64) as i64,
            bytes: (capped(mebibytes.unwrap_or(DEFAULT_MEBIBYTES), MAX_MEBIBYTES) << 20) as usize,
        }
    }

    pub fn out_of_memory(self) -> Problem {
        Problem::warning(format!("stopped at the memory limit of {} MiB", self.bytes >> 20))
            .help("raise the limit, or look for a recursion that does not end")
    }
}

/// Grows a large vector ahead of need, by no more than the limit leaves. False if the memory is not there.
fn reserve<T>(vector: &mut Vec<T>, spare_bytes: usize) -> bool {
    let is_tight = vector.len() > HEADROOM && vector.capacity() - vector.len() < HEADROOM;
    !is_tight || vector.try_reserve_exact(vector.len().min(spare_bytes / size_of::<T>()) + 2 * HEADROOM).is_ok()
}

impl Machine {
    pub fn bytes(&self) -> usize {
        let words = self.heap.cells.len() + self.frames.len() + self.saved.len() + 3 * self.bags.len();
        words * 8 + self.heap.trail.len() * 4 + size_of_val(&self.choices[..]) + self.bag_bytes + self.tables.bytes()
    }

    /// Whether the memory in use, and this many bytes more, are within the limit.
    pub(super) fn make_room(&mut self, world: &World, wanted: usize) -> bool {
        let needed = world.bytes().saturating_add(self.bytes() + wanted);
        let Some(spare) = self.limits.bytes.checked_sub(needed) else { return false };
        self.heap.cells.try_reserve_exact(wanted / size_of::<Cell>()).is_ok()
            && reserve(&mut self.heap.cells, spare)
            && reserve(&mut self.heap.trail, spare)
            && reserve(&mut self.frames, spare)
            && reserve(&mut self.choices, spare)
            && reserve(&mut self.saved, spare)
    }

    /// Stops before an operation that would take this many bytes at once, if they are not there.
    pub(super) fn need_room(&mut self, world: &World, bytes: usize) -> Flow {
        let fits = bytes < HEADROOM || self.make_room(world, bytes);
        if fits { Ok(()) } else { Err(Event::Limit(Stop::MemoryLimit).into()) }
    }

    /// Counts as steps the work that the steps so far do not cover: large terms, long returns, a slow lattice, or
    /// backtracking without a call. That keeps time proportional to steps. False if it passes the limit.
    pub(super) fn pay_for_work(&mut self) -> bool {
        let done = self.work_taken + self.heap.work as i64;
        let unpaid = (done - FREE_WORK) / WORK_PER_STEP - self.steps_taken();
        if unpaid > 0 {
            self.steps_left -= unpaid;
        }
        unpaid <= 0 || self.steps_left >= 0
    }

    /// Allows as many steps as the limit says, from now on.
    pub fn grant_steps(&mut self) {
        self.steps_left = self.limits.steps;
        self.work_taken = -(self.heap.work as i64);
        self.watch = Watch::for_limit(self.limits.steps);
    }

    /// Moves the step limit of this run to so many steps from now.
    pub fn stop_after(&mut self, steps: i64) {
        self.limits.steps = self.steps_taken() + steps;
        self.steps_left = steps;
    }

    pub fn steps_taken(&self) -> i64 {
        self.limits.steps.saturating_sub(self.steps_left)
    }

    /// What to tell the user about the limit that has just been reached.
    pub fn explain_limit(&self, world: &mut World, stop: Stop) -> Problem {
        let mut problem = match stop {
            Stop::MemoryLimit => self.limits.out_of_memory(),
            _ => Problem::warning(format!("stopped at the limit of {} steps", self.limits.steps))
                .help("raise the limit, or look for a recursion that does not end"),
        };
        let mut cures = Vec::new();
        if let Some(cure) = self.cure_for_failed_guard(world) {
            problem.message += ", under a conjunction that is already at bottom";
            cures.push(String::from(cure));
        }
        cures.extend(self.suggest_table(world));
        if !cures.is_empty() {
            problem = problem.help(cures.join(" Also, "));
        }
        self.placed(world, problem, self.site)
    }
}
