//! The boxes that wait. The search dives depth first, and between dives goes on from the box with the least bound,
//! which is the one that holds the lower bound down. A search that is *best first* ends each dive after one box.
//!
//! The boxes of a dive differ little, so each is kept as one narrowing of its parent. The agenda builds the current
//! box in a copy of its own, and lends that out unchangeable.

use alloc::collections::BinaryHeap;
use alloc::vec;
use alloc::vec::Vec;

use crate::order::LeastFirst;
use crate::tune::ids::Slot;
use crate::tune::objective::Reservation;
#[cfg(test)]
use crate::tune::search::audit::Space;
use crate::tune::search::task::Task;
use crate::tune::tape::{Range, Region};

/// A dive takes at least one part in so many of all the work before it.
const DIVE_SHARE: u64 = 100;
/// A dive goes on to its end if its boxes would take more than this share of the memory limit.
const SHELF_SHARE: usize = 64;
const BEST_FIRST_SHELF_SHARE: usize = 16;

#[derive(Clone, Copy)]
pub struct Narrowing {
    pub slot: Slot,
    pub range: Range,
}

/// What is known of a box.
#[derive(Clone, Copy)]
pub struct Node {
    pub bound: f64,
    /// Its share of the work.
    pub share: f64,
    /// The symbol to split next, if the last split showed that.
    pub telling: Option<Slot>,
}

/// A box of the current dive: the one that the first `depth` steps of the trail give, with one more narrowing.
#[derive(Clone)]
struct Waiting {
    depth: usize,
    narrowing: Option<Narrowing>,
    node: Node,
    /// The least bound of this box and those below it on the stack.
    least: f64,
}

#[derive(Clone)]
struct Dive {
    current: Region,
    /// The steps that lead to the current box, each with the range that it replaced.
    trail: Vec<Narrowing>,
    stack: Vec<Waiting>,
}

impl Dive {
    #[inline]
    fn least(&self) -> f64 {
        self.stack.last().map_or(f64::INFINITY, |top| top.least)
    }

    /// Makes the top of the stack the current box.
    #[inline]
    fn pop(&mut self) -> Option<Node> {
        let Waiting { depth, narrowing, node, .. } = self.stack.pop()?;
        for undone in self.trail.drain(depth..).rev() {
            self.current[undone.slot] = undone.range;
        }
        if let Some(Narrowing { slot, range }) = narrowing {
            self.trail.push(Narrowing { slot, range: self.current[slot] });
            self.current[slot] = range;
        }
        Some(node)
    }
}

/// A box of an earlier dive.
struct Shelved {
    own_ranges: Vec<Range>,
    share: f64,
}

pub struct Agenda {
    dive: Dive,
    shelf: BinaryHeap<LeastFirst<Shelved>>,
    /// The number of symbols that are branched on. They come first in the scope.
    own: usize,
    /// The work at the start of the search, and at the end of this dive.
    started: u64,
    due: u64,
    is_best_first: bool,
    memory: Reservation,
}

impl Agenda {
    /// Holds the task's box, which has this bound.
    pub fn new(task: Task, own: usize, bound: f64, is_best_first: bool) -> Self {
        let meter = &task.evaluator().meter;
        let whole =
            Waiting { depth: 0, narrowing: None, node: Node { bound, share: 1.0, telling: None }, least: bound };
        Self {
            dive: Dive { current: task.region.clone(), trail: Vec::new(), stack: vec![whole] },
            shelf: BinaryHeap::new(),
            own,
            started: meter.work(),
            due: meter.work() + task.search.strategy.dive,
            is_best_first,
            memory: meter.reserve(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.dive.stack.is_empty() && self.shelf.is_empty()
    }

    /// The least bound of the boxes that wait.
    #[inline]
    pub fn least(&self) -> f64 {
        self.dive.least().min(self.shelf.peek().map_or(f64::INFINITY, |first| first.bound))
    }

    /// The box that [`Self::next`] last took.
    pub fn current(&self) -> &Region {
        &self.dive.current
    }

    /// Adds a piece of the current box.
    #[inline]
    pub fn push(&mut self, narrowing: Narrowing, node: Node) {
        let least = self.dive.least().min(node.bound);
        self.dive.stack.push(Waiting { depth: self.dive.trail.len(), narrowing: Some(narrowing), node, least });
    }

    /// Takes a box, and makes it the current one.
    #[inline]
    pub fn next(&mut self, task: Task) -> Option<Node> {
        if self.is_best_first || task.evaluator().meter.work() >= self.due {
            self.end_dive(task);
        }
        self.dive.pop().or_else(|| self.start_dive())
    }

    fn start_dive(&mut self) -> Option<Node> {
        let LeastFirst { bound, item: Shelved { own_ranges, share } } = self.shelf.pop()?;
        self.dive.trail.clear();
        for (slot, range) in (0..).map(Slot).zip(own_ranges) {
            self.dive.current[slot] = range;
        }
        Some(Node { bound, share, telling: None })
    }

    fn end_dive(&mut self, task: Task) {
        let work = task.evaluator().meter.work();
        self.due = work + task.search.strategy.dive.max((work - self.started) / DIVE_SHARE);
        let bytes_each = size_of::<LeastFirst<Shelved>>() + self.own * size_of::<Range>();
        let bytes = bytes_each.saturating_mul(self.shelf.len() + self.dive.stack.len());
        let share = if self.is_best_first { BEST_FIRST_SHELF_SHARE } else { SHELF_SHARE };
        if bytes > task.evaluator().objective.room / share {
            return;
        }
        self.memory.resize(bytes);
        while let Some(Node { bound, share, .. }) = self.dive.pop() {
            let own_ranges = (0..self.own).map(|slot| self.dive.current[Slot(slot)]).collect();
            self.shelf.push(LeastFirst { bound, item: Shelved { own_ranges, share } });
        }
    }

    /// The boxes that wait, as [`Self::next`] would give them.
    #[cfg(test)]
    pub fn spaces(&self) -> impl Iterator<Item = Space> {
        let mut dive = None;
        let stacked = core::iter::from_fn(move || {
            let dive = dive.get_or_insert_with(|| self.dive.clone());
            dive.pop().map(|_| Space::from(&dive.current))
        });
        stacked.chain(self.shelf.iter().map(|shelved| {
            let mut region = self.dive.current.clone();
            for (slot, &range) in (0..).map(Slot).zip(&shelved.item.own_ranges) {
                region[slot] = range;
            }
            Space::from(&region)
        }))
    }
}
