//! What the search shows to its caller between slices.

use alloc::vec;
use alloc::vec::Vec;

use super::best::Best;
use crate::degree::Fault;
use crate::tune::explore::Halt;

pub enum Ending {
    Complete,
    /// The caller stopped it.
    Stopped,
    Halted(Halt),
    /// A case has turned out to depend on another symbol, so the search must start again.
    Restart,
}

/// The search of one group of cases. Whenever it can be suspended, each substitution of the group is in `best`, or
/// costs at least one of `closed`, `waiting` and `current`.
#[derive(Clone)]
pub struct Frame {
    pub best: Best,
    /// The least bound of the boxes that were ruled out.
    pub closed: f64,
    /// The least bound of those that wait.
    pub waiting: f64,
    /// A bound for the box that is being searched.
    pub current: f64,
    /// A bound for all of that box's cases but those of the next frame.
    pub beside: f64,
    /// The share of the work that is done, and the share that the current task has.
    pub done: f64,
    pub share: f64,
}

impl Frame {
    pub fn new(best: Best) -> Self {
        Self { best, closed: f64::INFINITY, waiting: f64::INFINITY, current: 0.0, beside: 0.0, done: 0.0, share: 1.0 }
    }

    #[inline]
    pub fn close(&mut self, bound: f64) {
        self.closed = self.closed.min(bound);
    }

    /// No substitution of the group costs less, given a bound for the next frame.
    pub fn bound(&self, inner: Option<f64>) -> f64 {
        let current = inner.map_or(self.current, |inner| self.current.max(self.beside + inner));
        self.best.least().min(self.closed).min(self.waiting).min(current)
    }
}

pub struct Board {
    /// The first is for all the cases, and each of the others for a part of the one before.
    pub frames: Vec<Frame>,
    /// The symbols that the first frame's solutions give values for.
    pub symbols: Vec<usize>,
    /// The symbols that the cases which are run for each substitution depend on.
    pub run_symbols: Vec<usize>,
    /// The first error that ruled a substitution out.
    pub fault: Option<Fault>,
    /// Memory in tapes and remembered results.
    pub bytes: usize,
    /// Whether `symbols` is known yet.
    pub has_begun: bool,
    /// Whether the search has been suspended because its work passed the deadline.
    pub is_overdue: bool,
    pub ending: Option<Ending>,
}

impl Board {
    pub fn new(run_symbols: Vec<usize>) -> Self {
        let frames = vec![Frame::new(Best::new(1, 0.0))];
        Self {
            frames,
            symbols: Vec::new(),
            run_symbols,
            fault: None,
            bytes: 0,
            has_begun: false,
            is_overdue: false,
            ending: None,
        }
    }

    pub fn best(&self) -> &Best {
        &self.frames[0].best
    }

    pub fn lower_bound(&self) -> f64 {
        self.bound_from(0)
    }

    /// A bound for the group of this frame.
    pub fn bound_from(&self, frame: usize) -> f64 {
        self.frames[frame..].iter().rev().fold(None, |inner, frame| Some(frame.bound(inner))).unwrap_or(0.0)
    }

    pub fn progress(&self) -> f64 {
        self.frames.iter().rev().fold(0.0, |inner, frame| frame.done + frame.share * inner).clamp(0.0, 1.0)
    }
}
