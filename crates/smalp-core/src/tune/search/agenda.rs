//! The boxes that wait. The search dives depth first, and between dives goes on from the box with the least bound,
//! which is the one that holds the lower bound down.

use alloc::collections::BinaryHeap;
use alloc::vec;
use alloc::vec::Vec;

use super::Evaluator;
use crate::order::LeastFirst;
use crate::tune::columns::Range;

/// A dive takes this much work, or one part in so many of all the work before it.
const MIN_DIVE: u64 = 20_000;
const DIVE_SHARE: u64 = 100;
/// A dive goes on to its end if its boxes would take more than this share of the memory limit.
const SHELF_SHARE: usize = 64;

/// A box of the current dive: the one that the first `depth` narrowings give, with one more.
struct Waiting {
    depth: usize,
    narrowing: Option<(usize, Range)>,
    bound: f64,
    share: f64,
    /// The least bound of this box and those below it on the stack.
    least: f64,
}

/// A box of an earlier dive.
struct Shelved {
    ranges: Vec<(usize, Range)>,
    share: f64,
}

pub struct Agenda {
    stack: Vec<Waiting>,
    /// The narrowings that lead to the current box, each with the range that it replaced.
    trail: Vec<(usize, Range)>,
    shelf: BinaryHeap<LeastFirst<Shelved>>,
    /// The work at the start of the search, and at the end of this dive.
    started: u64,
    due: u64,
}

impl Agenda {
    /// Holds the current box, which has this bound.
    pub fn new(bound: f64, work: u64) -> Self {
        let stack = vec![Waiting { depth: 0, narrowing: None, bound, share: 1.0, least: bound }];
        Self { stack, trail: Vec::new(), shelf: BinaryHeap::new(), started: work, due: work + MIN_DIVE }
    }

    pub fn is_empty(&self) -> bool {
        self.stack.is_empty() && self.shelf.is_empty()
    }

    #[inline]
    pub fn least(&self) -> f64 {
        self.least_on_stack().min(self.shelf.peek().map_or(f64::INFINITY, |first| first.bound))
    }

    #[inline]
    fn least_on_stack(&self) -> f64 {
        self.stack.last().map_or(f64::INFINITY, |top| top.least)
    }

    /// Adds a part of the current box.
    #[inline]
    pub fn push(&mut self, narrowing: (usize, Range), bound: f64, share: f64) {
        let least = self.least_on_stack().min(bound);
        self.stack.push(Waiting { depth: self.trail.len(), narrowing: Some(narrowing), bound, share, least });
    }

    /// Takes a box over these symbols and makes it the current one. Gives its bound and its share of the work.
    #[inline]
    pub fn enter_next(&mut self, evaluator: &mut Evaluator, symbols: &[usize]) -> Option<(f64, f64)> {
        if evaluator.work >= self.due {
            self.end_dive(evaluator, symbols);
        }
        self.enter_top(&mut evaluator.ranges).or_else(|| {
            let LeastFirst { bound, item } = self.shelf.pop()?;
            self.trail.clear();
            evaluator.enter(&item.ranges);
            Some((bound, item.share))
        })
    }

    #[inline]
    fn enter_top(&mut self, ranges: &mut [Range]) -> Option<(f64, f64)> {
        let Waiting { depth, narrowing, bound, share, .. } = self.stack.pop()?;
        self.trail.drain(depth..).rev().for_each(|(symbol, range)| ranges[symbol] = range);
        self.trail.extend(narrowing.map(|(symbol, range)| (symbol, core::mem::replace(&mut ranges[symbol], range))));
        Some((bound, share))
    }

    #[cold]
    fn end_dive(&mut self, evaluator: &mut Evaluator, symbols: &[usize]) {
        self.due = evaluator.work + MIN_DIVE.max((evaluator.work - self.started) / DIVE_SHARE);
        let bytes = size_of::<LeastFirst<Shelved>>() + symbols.len() * size_of::<(usize, Range)>();
        if bytes.saturating_mul(self.shelf.len() + self.stack.len()) > evaluator.loaded.limits.bytes / SHELF_SHARE {
            return;
        }
        while let Some((bound, share)) = self.enter_top(&mut evaluator.ranges) {
            let ranges = symbols.iter().map(|&symbol| (symbol, evaluator.ranges[symbol])).collect();
            self.shelf.push(LeastFirst { bound, item: Shelved { ranges, share } });
        }
    }
}
