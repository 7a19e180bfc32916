//! What the work shares with its caller: fuel, progress, and the wish to stop.

use core::cell::Cell;

use crate::data::{LearnProgress, LearnStage};
use crate::job::Fuel;

#[derive(Default)]
pub struct Watch {
    pub progress: Cell<LearnProgress>,
    pub is_stopped: Cell<bool>,
}

/// A part of the work, which covers a part of the progress.
#[derive(Clone, Copy)]
pub struct Pace<'a> {
    pub fuel: &'a Fuel,
    watch: &'a Watch,
    start: f64,
    length: f64,
}

impl<'a> Pace<'a> {
    pub fn new(fuel: &'a Fuel, watch: &'a Watch) -> Self {
        Self { fuel, watch, start: 0.0, length: 1.0 }
    }

    /// The part of this work between two shares of it.
    pub fn part(self, from: f64, to: f64) -> Self {
        Self { start: self.start + self.length * from, length: self.length * (to - from), ..self }
    }

    /// Notes that this share of the part is done.
    pub fn reach(self, share: f64) {
        let progress = (self.start + self.length * share).min(1.0);
        self.watch.progress.update(|before| LearnProgress { progress: progress.max(before.progress), ..before });
    }

    /// Notes a stage. Trial models go through the earlier stages again, and that is all a part of scoring.
    pub fn enter(self, stage: LearnStage) {
        if self.watch.progress.get().stage != LearnStage::Scoring {
            self.watch.progress.update(|before| LearnProgress { stage, ..before });
        }
    }

    pub fn is_stopped(self) -> bool {
        self.watch.is_stopped.get()
    }
}
