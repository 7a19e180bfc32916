//! Learns readable rules from a table. Each row of this table uses only those above it.
//!
//! | module | its job |
//! | --- | --- |
//! | `examples`, `pace`, `round` | rows as numbers; fuel and progress; round numbers |
//! | `dataset`, `profile` | from a table's columns to examples, and what stands for an empty cell |
//! | `search` | chooses the conditions, and fits sums of them |
//! | `model` | those sums as named sets and rules, and as a program |
//! | `judge` | whether a change to a model pays |
//! | `polish` | joins sets that are alike, and has the tuner improve the numbers and the connectives |
//! | `score`, `describe` | the parts of the report |
//! | `course` | all of these, in order |

mod course;
mod dataset;
mod describe;
mod examples;
mod judge;
mod model;
mod pace;
mod polish;
mod profile;
mod round;
mod score;
mod search;

use alloc::rc::Rc;
use alloc::string::String;

use self::pace::{Pace, Watch};
use crate::SLICE;
use crate::data::{LearnOptions, LearnProgress, LearnReport, LearnStage};
use crate::job::Prepared;

/// Rules being learned from a table, in slices. The model does not depend on their sizes.
///
/// ```
/// use smalp_core::data::{LearnOptions, Prediction, Project};
/// use smalp_core::{Learning, predict};
///
/// let days = (0..40).map(|heat| format!("{heat},{}\n", if heat < 20 { "tea" } else { "juice" }));
/// let table = format!("heat,drink\n{}", days.collect::<String>());
/// let model = Learning::new(&table, LearnOptions::new("drink")).run_to_end();
/// assert!(model.score.unwrap().value > 0.9);
///
/// let report = predict(Project::new(model.program.unwrap()), "Heat\n35\n");
/// assert_eq!(report.rows[0].prediction, Prediction::Class("juice".into()));
/// ```
pub struct Learning {
    work: Prepared<LearnReport>,
    watch: Rc<Watch>,
}

impl Learning {
    /// Prepares to learn from the text of a table. All of the work, reading too, happens in [`Self::step`].
    pub fn new(table: &str, options: LearnOptions) -> Self {
        let watch = Rc::new(Watch::default());
        let (table, own) = (String::from(table), watch.clone());
        let work = Prepared::new(async move |fuel| course::learn(&table, &options, Pace::new(&fuel, &own)).await);
        Self { work, watch }
    }

    /// Works until about this much fuel is spent. Says whether the report is ready.
    pub fn step(&mut self, fuel: u64) -> bool {
        let is_done = self.work.step(fuel).is_some();
        if is_done {
            self.watch.progress.set(LearnProgress { stage: LearnStage::Done, progress: 1.0 });
        }
        is_done
    }

    /// Asks it to finish with the rules that it has. That takes a few more steps.
    pub fn stop(&mut self) {
        self.watch.is_stopped.set(true);
    }

    /// How far it has come.
    pub fn progress(&self) -> LearnProgress {
        self.watch.progress.get()
    }

    /// The model and its score, once they are ready.
    pub fn report(&mut self) -> Option<LearnReport> {
        self.work.ready().cloned()
    }

    /// Learns until the end, and gives the report.
    pub fn run_to_end(&mut self) -> LearnReport {
        while !self.step(SLICE) {}
        self.report().unwrap_or_default()
    }
}
