//! Boxes of substitutions. The type is called `Region`, since Rust has a `Box` already.

use alloc::rc::Rc;
use alloc::vec::Vec;
use core::ops::{Index, IndexMut};

use typed_index_collections::TiVec;

use super::algebra::Algebra;
use super::interval::Interval;
use super::variable::Variable;
use crate::hash::Numbering;
use crate::tune::ids::{Candidate, Slot, SymbolId};

/// Up to this many candidates, a range is split into points. A longer one is halved.
const MAX_CONNECTIVES: u64 = 64;
const MAX_VALUES: u64 = 3;

/// Some neighbouring candidates of a symbol, ends included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Range {
    pub low: Candidate,
    pub high: Candidate,
}

impl Range {
    pub const fn point(candidate: Candidate) -> Self {
        Self { low: candidate, high: candidate }
    }

    pub fn whole(variable: &Variable) -> Self {
        Self { low: Candidate(0), high: variable.last() }
    }

    pub fn is_point(self) -> bool {
        self.low == self.high
    }

    pub fn count(self) -> u64 {
        self.high.0 - self.low.0 + 1
    }

    pub fn contains(self, candidate: Candidate) -> bool {
        (self.low..=self.high).contains(&candidate)
    }

    pub fn candidates(self) -> impl Iterator<Item = Candidate> {
        (self.low.0..=self.high.0).map(Candidate)
    }

    pub fn middle(self, variable: &Variable) -> Candidate {
        variable.middle(self.low, self.high)
    }

    pub fn share_of(self, variable: &Variable) -> f64 {
        let marks = variable.position(self.high).0 - variable.position(self.low).0 + 1;
        marks as f64 / (variable.last_position().0 + 1) as f64
    }

    /// At least two ranges that cover one which is no point.
    pub fn pieces(self, variable: &Variable) -> impl Iterator<Item = Self> + use<> {
        let is_short = self.count() <= if variable.is_connective() { MAX_CONNECTIVES } else { MAX_VALUES };
        let points = is_short.then(|| self.candidates().map(Self::point));
        let halves = (!is_short).then(|| {
            let middle = self.middle(variable);
            [Self { high: middle, ..self }, Self { low: Candidate(middle.0 + 1), ..self }]
        });
        points.into_iter().flatten().chain(halves.into_iter().flatten())
    }

    /// See [`Variable::nearest`].
    pub fn nearest(self, variable: &Variable, number: f64, reach: f64) -> Candidate {
        variable.nearest(number, reach, self.low, self.high)
    }
}

/// The symbols that some cases depend on. The first are *searched*; the others, the *context*, are chosen elsewhere.
///
/// A box has a range for these symbols only, so that copying one costs no more than evaluating its cases.
pub struct Scope {
    variables: TiVec<Slot, Rc<Variable>>,
    symbols: Numbering<SymbolId>,
    searched: usize,
}

impl Scope {
    pub fn new(variables: TiVec<Slot, Rc<Variable>>, searched: usize) -> Self {
        let symbols = variables.iter().map(|variable| variable.symbol).collect();
        Self { variables, symbols, searched }
    }

    pub fn len(&self) -> usize {
        self.variables.len()
    }

    pub fn slots(&self) -> impl ExactSizeIterator<Item = Slot> + Clone + use<> {
        (0..self.len()).map(Slot)
    }

    pub fn searched(&self) -> impl ExactSizeIterator<Item = Slot> + DoubleEndedIterator + Clone + use<> {
        (0..self.searched).map(Slot)
    }

    pub fn context(&self) -> impl ExactSizeIterator<Item = Slot> + Clone + use<> {
        (self.searched..self.len()).map(Slot)
    }

    pub fn is_searched(&self, slot: Slot) -> bool {
        slot.0 < self.searched
    }

    pub fn slot(&self, symbol: SymbolId) -> Slot {
        Slot(self.symbols.get_index_of(&symbol).expect("a scope has every symbol of its cases"))
    }

    /// The numbers that each symbolic value has in a box. A connective has 0.
    pub fn numbers(&self, region: &Region, algebra: &mut Algebra) -> TiVec<Slot, Interval> {
        let numbers = |(variable, range): (&Rc<Variable>, &Range)| match variable.is_connective() {
            true => Interval::ZERO,
            false => variable.interval(range.low, range.high, algebra),
        };
        self.variables.iter().zip(&region.0).map(numbers).collect()
    }

    /// The box of all substitutions.
    pub fn whole(&self) -> Region {
        self.variables.iter().map(|variable| Range::whole(variable)).collect()
    }
}

impl Index<Slot> for Scope {
    type Output = Rc<Variable>;

    fn index(&self, slot: Slot) -> &Rc<Variable> {
        &self.variables[slot]
    }
}

/// A box: a range of candidates for each symbol of a scope. It is a plain value, so whoever narrows one has a copy.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Region(TiVec<Slot, Range>);

impl Region {
    pub fn bytes(&self) -> usize {
        size_of_val(&self.0.raw[..])
    }

    pub fn fix(&mut self, slot: Slot, candidate: Candidate) {
        self[slot] = Range::point(candidate);
    }

    pub fn fix_all(&mut self, slots: impl IntoIterator<Item = Slot>, candidates: &[Candidate]) {
        for (slot, &candidate) in slots.into_iter().zip(candidates) {
            self.fix(slot, candidate);
        }
    }

    pub fn has_points(&self, slots: impl IntoIterator<Item = Slot>) -> bool {
        slots.into_iter().all(|slot| self[slot].is_point())
    }

    /// The candidates of some symbols that are at points.
    pub fn points(&self, slots: impl IntoIterator<Item = Slot>) -> Vec<Candidate> {
        slots.into_iter().map(|slot| self[slot].low).collect()
    }

    /// The box over another scope, whose symbols are in these slots.
    pub fn select(&self, slots: &[Slot]) -> Self {
        slots.iter().map(|&slot| self[slot]).collect()
    }

    /// Steps these symbols on to their next combination within a box, the last fastest. False after the last.
    pub fn advance(&mut self, slots: impl DoubleEndedIterator<Item = Slot>, within: &Self) -> bool {
        for slot in slots.rev() {
            let current = self[slot].low;
            if current < within[slot].high {
                self.fix(slot, Candidate(current.0 + 1));
                return true;
            }
            self.fix(slot, within[slot].low);
        }
        false
    }

    /// The box with these symbols at their first candidates.
    pub fn first_corner(&self, slots: impl IntoIterator<Item = Slot>) -> Self {
        let mut corner = self.clone();
        for slot in slots {
            corner.fix(slot, self[slot].low);
        }
        corner
    }

    /// The box with these symbols at their last candidates.
    pub fn last_corner(&self, slots: impl IntoIterator<Item = Slot>) -> Self {
        let mut corner = self.clone();
        for slot in slots {
            corner.fix(slot, self[slot].high);
        }
        corner
    }

    /// The box with these symbols near the middle of their ranges.
    pub fn middle(&self, scope: &Scope, slots: impl IntoIterator<Item = Slot>) -> Self {
        let mut middle = self.clone();
        for slot in slots {
            middle.fix(slot, self[slot].middle(&scope[slot]));
        }
        middle
    }
}

impl FromIterator<Range> for Region {
    fn from_iter<I: IntoIterator<Item = Range>>(ranges: I) -> Self {
        Self(ranges.into_iter().collect())
    }
}

impl Index<Slot> for Region {
    type Output = Range;

    #[inline(always)]
    fn index(&self, slot: Slot) -> &Range {
        &self.0[slot]
    }
}

impl IndexMut<Slot> for Region {
    #[inline(always)]
    fn index_mut(&mut self, slot: Slot) -> &mut Range {
        &mut self.0[slot]
    }
}
