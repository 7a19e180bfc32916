//! When, and from where, local search starts again.

use super::descent::descend_tree;
use crate::tune::ids::Position;
use crate::tune::search::decompose::Group;
use crate::tune::search::draft::coarse_step;
use crate::tune::search::task::Task;
use crate::tune::tape::Region;

/// A group without parts gets a start at once for each so many of its bits, up to a limit.
const BITS_PER_START: f64 = 8.0;
const MAX_FIRST_STARTS: u64 = 16;
/// After those, the proof gets this many times the work of each further start, and slowly more.
const PATIENCE: u64 = 12;
/// A group with parts, or with one symbol, gets its first start only once it has taken this long.
const WORK_PER_SYMBOL: u64 = 20_000;
/// With more fine grids and intervals than this, one symbol at a time is too slow a way to begin.
const MAX_FINE: usize = 3;
const WORK_PER_FINE_SYMBOL: u64 = 1_000_000;
/// A start near the draft changes about this many symbols.
const CHANGES: u64 = 3;

pub struct Restarts {
    count: u64,
    at_once: u64,
    /// The work at which the next is due.
    due: u64,
}

impl Restarts {
    pub fn new(group: &Group, task: Task) -> Self {
        let fine = group.own_slots().filter(|&slot| task.scope[slot].is_fine()).count();
        if group.bits <= task.search.strategy.local_bits || group.own == 0 {
            Self { count: 0, at_once: 0, due: u64::MAX }
        } else if group.parts.is_empty() && group.own > 1 && fine > MAX_FINE {
            let wait = WORK_PER_FINE_SYMBOL * fine as u64;
            Self { count: 0, at_once: 0, due: task.evaluator().meter.work() + wait }
        } else if group.parts.is_empty() && group.own > 1 {
            Self { count: 0, at_once: ((group.bits / BITS_PER_START) as u64).min(MAX_FIRST_STARTS), due: 0 }
        } else {
            let wait = WORK_PER_SYMBOL * task.scope.searched().len() as u64;
            Self { count: 0, at_once: 0, due: task.evaluator().meter.work() + wait }
        }
    }

    #[inline]
    pub fn is_due(&self, task: Task) -> bool {
        self.count < self.at_once || task.evaluator().meter.work() >= self.due
    }

    /// Descends once, and offers the result.
    pub async fn run(&mut self, group: &mut Group, task: Task<'_>) {
        let meter = &task.evaluator().meter;
        let started = meter.work();
        let mut point = self.start(group, task);
        let cost = descend_tree(group, task.evaluator(), task.region, &mut point).await;
        task.offer(cost, &point);
        self.count += 1;
        self.due = meter.work() + (PATIENCE + self.count / 4) * (meter.work() - started + 1);
    }

    /// First the draft; then, in turn, a random point and the draft with a few random changes.
    fn start(&self, group: &Group, task: Task) -> Region {
        let draft = &task.search.draft;
        let mut point = draft.point(task.scope, task.region);
        for slot in group.own_slots() {
            let variable = &task.scope[slot];
            let is_random = self.count % 2 == 1 || self.count > 0 && draft.random(group.own as u64) < CHANGES;
            let step = coarse_step(variable);
            let random = variable.at(Position(draft.random(variable.last_position().0 / step + 1) * step));
            if is_random && task.region[slot].contains(random) {
                point.fix(slot, random);
            }
        }
        point
    }
}
