//! Remembers the results of a part, under the ranges of its context.

use alloc::rc::Rc;

use crate::hash::Map;
use crate::tune::objective::{Evaluator, Reservation};
use crate::tune::search::best::Solution;
use crate::tune::tape::Region;

/// Results are remembered until the search holds this share of the memory limit.
const SHARE_OF_LIMIT: usize = 8;
const ENTRY_BYTES: usize = 160;
const SOLUTION_BYTES: usize = 48;

/// What solving a part gave.
#[derive(Clone)]
pub struct Found {
    /// The best first: all that were below the cutoff and mattered, and perhaps others.
    pub solutions: Rc<[Solution]>,
    /// No substitution costs less.
    pub bound: f64,
}

struct Entry {
    found: Found,
    /// The cutoff that it was found under.
    cutoff: f64,
}

pub enum Recall {
    Known(Found),
    /// It was solved under a cutoff that was too low for now.
    TooLittle,
    Unknown,
}

pub struct Memory {
    entries: Map<Region, Entry>,
    reservation: Reservation,
}

impl Memory {
    pub fn new(evaluator: &Evaluator) -> Self {
        Self { entries: Map::default(), reservation: evaluator.meter.reserve() }
    }

    /// What is known of the `top` best solutions below a cutoff.
    pub fn recall(&self, region: &Region, cutoff: f64, top: usize) -> Recall {
        let Some(entry) = self.entries.get(region) else { return Recall::Unknown };
        // If all the wanted solutions were below the old cutoff, that cutoff left out nothing that matters.
        let is_whole = entry.found.solutions.get(top - 1).is_some_and(|last| last.cost <= entry.cutoff);
        if is_whole || cutoff <= entry.cutoff.max(entry.found.bound) {
            Recall::Known(entry.found.clone())
        } else {
            Recall::TooLittle
        }
    }

    pub fn keep(&mut self, evaluator: &Evaluator, region: Region, cutoff: f64, found: &Found) {
        if evaluator.meter.held() >= evaluator.objective.room / SHARE_OF_LIMIT {
            return;
        }
        let solution_bytes = |solution: &Solution| SOLUTION_BYTES + size_of_val(&solution.values[..]);
        self.reservation.grow(ENTRY_BYTES + region.bytes() + found.solutions.iter().map(solution_bytes).sum::<usize>());
        self.entries.insert(region, Entry { found: found.clone(), cutoff });
    }
}
