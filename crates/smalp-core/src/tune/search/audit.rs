//! For tests: a record of every step of a proof.
//!
//! It checks as it goes that the discarded and the waiting pieces cover the box. The bounds that were claimed are kept,
//! for a test to compare with the engine.

use alloc::rc::Rc;
use alloc::vec::Vec;
use core::cell::RefCell;

use crate::hash::splitmix64;
use crate::tune::ids::{Candidate, CaseId, Slot};
use crate::tune::tape::{Region, Scope};

/// The substitutions that are followed through a proof.
const TRACERS: u64 = 24;
/// A check of the cover takes as long as there are waiting pieces, so after so many steps, only some are checked.
const FULLY_CHECKED_STEPS: u64 = 300;
const CHECK_INTERVAL: u64 = 97;

/// Where a bound came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rule {
    Interval,
    Slope,
    Prices,
    Conflict,
    Parts,
    Sweep,
    Dual,
    ReducedCost,
    Tables,
    Elimination,
    /// The bound under which a piece was discarded.
    Discard,
    /// The bound that a method ended with.
    Result,
}

/// A set of substitutions: a box, in which some symbols may together take only the listed values.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Space {
    region: Region,
    lists: Vec<(Vec<Slot>, Vec<Vec<Candidate>>)>,
}

impl From<&Region> for Space {
    fn from(region: &Region) -> Self {
        Self { region: region.clone(), lists: Vec::new() }
    }
}

impl Space {
    pub fn restrict(&mut self, slots: &[Slot], values: Vec<Vec<Candidate>>) {
        self.lists.push((slots.into(), values));
    }

    fn free_slots(&self, scope: &Scope) -> impl Iterator<Item = Slot> {
        scope.slots().filter(|slot| self.lists.iter().all(|(slots, _)| !slots.contains(slot)))
    }

    /// The number of ways to choose, for each free symbol and then for each list.
    pub fn counts(&self, scope: &Scope) -> Vec<u64> {
        let of_lists = self.lists.iter().map(|(_, values)| values.len() as u64);
        self.free_slots(scope).map(|slot| self.region[slot].count()).chain(of_lists).collect()
    }

    /// The substitution that takes the way that `pick` gives for each of the counts.
    pub fn point(&self, scope: &Scope, mut pick: impl FnMut(u64) -> u64) -> Region {
        let mut point = self.region.clone();
        for slot in self.free_slots(scope) {
            point.fix(slot, Candidate(self.region[slot].low.0 + pick(self.region[slot].count())));
        }
        for (slots, values) in &self.lists {
            point.fix_all(slots.iter().copied(), &values[pick(values.len() as u64) as usize]);
        }
        point
    }

    /// The number of substitutions, modulo 2¹²⁸.
    fn volume(&self, scope: &Scope) -> u128 {
        self.counts(scope).into_iter().fold(1, |volume, count| volume.wrapping_mul(count.into()))
    }

    fn contains(&self, scope: &Scope, point: &Region) -> bool {
        scope.slots().all(|slot| self.region[slot].contains(point[slot].low))
            && self.lists.iter().all(|(slots, values)| values.contains(&point.points(slots.iter().copied())))
    }
}

/// Some cases, over some substitutions.
#[derive(Clone)]
pub struct Subject {
    pub cases: Rc<[CaseId]>,
    pub scope: Rc<Scope>,
    pub space: Space,
}

/// That no substitution of the subject costs less than the bound.
pub struct Claim {
    pub rule: Rule,
    pub subject: Subject,
    pub bound: f64,
}

#[derive(Default)]
pub struct Record {
    pub claims: Vec<Claim>,
    /// Pairs of which the second, a subset, is claimed to have the least cost of the first.
    pub reductions: Vec<[Subject; 2]>,
    /// The work that branching had done each time that it gave way to elimination.
    pub handovers: Vec<u64>,
}

#[derive(Clone, Default)]
pub struct Audit(pub Rc<RefCell<Record>>);

impl Audit {
    pub fn claim(&self, rule: Rule, cases: &Rc<[CaseId]>, scope: &Rc<Scope>, space: Space, bound: f64) {
        let subject = Subject { cases: cases.clone(), scope: scope.clone(), space };
        self.0.borrow_mut().claims.push(Claim { rule, subject, bound });
    }

    pub fn note_handover(&self, work: u64) {
        self.0.borrow_mut().handovers.push(work);
    }

    /// Starts to follow a branch and bound over a box.
    pub fn open(&self, cases: &Rc<[CaseId]>, scope: &Rc<Scope>, region: &Region) -> Proof {
        let space = Space::from(region);
        let mut draws = (0..).map(splitmix64);
        let tracers = (0..TRACERS).map(|_| space.point(scope, |count| draws.next().unwrap() % count)).collect();
        let volume = space.volume(scope);
        let whole = Subject { cases: cases.clone(), scope: scope.clone(), space };
        Proof { audit: self.clone(), whole, volume, tracers, aside: Vec::new(), steps: 0 }
    }
}

/// One branch and bound. Pieces do not overlap, so they cover the box if their volumes add up to its own. As a second
/// check, each of a few substitutions has to be in one of them.
pub struct Proof {
    audit: Audit,
    whole: Subject,
    /// What has not been discarded.
    volume: u128,
    tracers: Vec<Region>,
    /// Pieces that wait in another method.
    aside: Vec<Space>,
    steps: u64,
}

impl Proof {
    pub fn claim(&self, rule: Rule, space: Space, bound: f64) {
        self.audit.claim(rule, &self.whole.cases, &self.whole.scope, space, bound);
    }

    pub fn discard(&mut self, space: Space, bound: f64) {
        let scope = &self.whole.scope;
        self.volume = self.volume.wrapping_sub(space.volume(scope));
        self.tracers.retain(|tracer| !space.contains(scope, tracer));
        self.claim(Rule::Discard, space, bound);
    }

    /// Discards all of a piece but a subset.
    pub fn reduce(&mut self, from: Space, to: Space) {
        let scope = &self.whole.scope;
        self.volume = self.volume.wrapping_sub(from.volume(scope)).wrapping_add(to.volume(scope));
        self.tracers.retain(|tracer| !from.contains(scope, tracer) || to.contains(scope, tracer));
        let subjects = [from, to].map(|space| Subject { space, ..self.whole.clone() });
        self.audit.0.borrow_mut().reductions.push(subjects);
    }

    pub fn check_cover(&mut self, waiting: impl Iterator<Item = Space>) {
        self.steps += 1;
        if self.steps > FULLY_CHECKED_STEPS && !self.steps.is_multiple_of(CHECK_INTERVAL) {
            return;
        }
        let scope = &self.whole.scope;
        let waiting: Vec<_> = waiting.collect();
        let volume = waiting.iter().fold(0u128, |total, space| total.wrapping_add(space.volume(scope)));
        assert_eq!(volume, self.volume, "the waiting pieces are not what is left of the box");
        for tracer in &self.tracers {
            assert!(waiting.iter().any(|space| space.contains(scope, tracer)), "{tracer:?} is in no piece");
        }
    }

    pub fn set_aside(&mut self, waiting: impl Iterator<Item = Space>) {
        self.aside = waiting.collect();
    }

    pub fn check_cover_with_aside(&mut self, waiting: impl Iterator<Item = Space>) {
        let aside = core::mem::take(&mut self.aside);
        self.check_cover(waiting.chain(aside.iter().cloned()));
        self.aside = aside;
    }

    pub fn finish(&mut self, bound: f64) {
        self.steps = 0;
        self.check_cover(core::iter::empty());
        self.claim(Rule::Result, self.whole.space.clone(), bound);
    }
}
