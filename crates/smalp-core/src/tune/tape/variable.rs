//! A symbol, as tapes and the search see it.

use alloc::vec::Vec;

use super::algebra::Algebra;
use super::interval::Interval;
use crate::degree::Choice;
use crate::project::Domain;
use crate::tune::ids::{Candidate, Position, SymbolId};

/// A grid with more points than this is *fine*: it is searched like an interval rather than like a list.
const COARSE_POINTS: u64 = 32;
/// A fine grid is halved, so it does not make a search as much harder as its size suggests.
const MAX_BITS: f64 = 16.0;

pub struct Variable {
    pub symbol: SymbolId,
    domain: Domain,
    /// For a list of values, each as it stands in a column.
    encoded: Vec<f64>,
    is_sorted: bool,
}

impl Variable {
    /// Nothing if a column cannot hold one of its values.
    pub fn new(symbol: SymbolId, domain: Domain, algebra: &mut Algebra) -> Option<Self> {
        let mut encoded = Vec::new();
        if let Domain::List(choices) = &domain {
            for &choice in choices.iter() {
                if let Choice::Value(value) = choice {
                    encoded.push(algebra.encode(value)?);
                }
            }
        }
        Some(Self { symbol, domain, is_sorted: encoded.is_sorted(), encoded })
    }

    /// For a symbol that no tape reads.
    pub fn opaque(symbol: SymbolId, domain: Domain) -> Self {
        Self { symbol, domain, encoded: Vec::new(), is_sorted: true }
    }

    pub fn domain(&self) -> &Domain {
        &self.domain
    }

    pub fn count(&self) -> u64 {
        self.domain.count()
    }

    pub fn last(&self) -> Candidate {
        Candidate(self.count().max(1) - 1)
    }

    pub fn choice(&self, candidate: Candidate) -> Choice {
        self.domain.choice(candidate.0)
    }

    pub fn is_connective(&self) -> bool {
        matches!(&self.domain, Domain::List(choices) if matches!(choices.first(), Some(Choice::Connective(_))))
    }

    pub fn is_continuous(&self) -> bool {
        self.domain.is_continuous()
    }

    /// Whether it has a fine grid or an interval.
    pub fn is_fine(&self) -> bool {
        matches!(self.domain, Domain::Grid(grid) if grid.count() > COARSE_POINTS)
    }

    /// About how much it adds to a search, as a logarithm.
    pub fn bits(&self) -> f64 {
        libm::log2(self.count() as f64).min(MAX_BITS)
    }

    pub fn position(&self, candidate: Candidate) -> Position {
        Position(self.domain.position(candidate.0))
    }

    pub fn last_position(&self) -> Position {
        Position(self.domain.last_position())
    }

    pub fn at(&self, position: Position) -> Candidate {
        Candidate(self.domain.index_at(position.0))
    }

    /// A candidate from `low` on and, if they differ, before `high`. In an interval, it is one with few digits.
    pub fn middle(&self, low: Candidate, high: Candidate) -> Candidate {
        Candidate(match &self.domain {
            Domain::Grid(grid) => grid.middle(low.0, high.0),
            Domain::List(_) => low.0.midpoint(high.0),
        })
    }

    /// A candidate from `low` to `high` that is near a number. In an interval, it is a round one within about `reach`.
    pub fn nearest(&self, number: f64, reach: f64, low: Candidate, high: Candidate) -> Candidate {
        let index = match &self.domain {
            Domain::Grid(grid) => {
                let mut index = grid.nearest(number.clamp(grid.point(low.0), grid.point(high.0)), reach);
                // The end of a box may be one float beyond a round number.
                if index < low.0 {
                    index = grid.nearest(grid.point(low.0) + reach, reach);
                } else if index > high.0 {
                    index = grid.nearest(grid.point(high.0) - reach, reach);
                }
                index
            }
            Domain::List(_) => {
                let miss = |&index: &u64| self.encoded.get(index as usize).map_or(0.0, |value| (value - number).abs());
                (low.0..=high.0).min_by(|left, right| miss(left).total_cmp(&miss(right))).unwrap_or(low.0)
            }
        };
        Candidate(index).clamp(low, high)
    }

    /// What stands in a column for the candidates from `low` to `high`.
    #[inline(always)]
    pub fn interval(&self, low: Candidate, high: Candidate, algebra: &mut Algebra) -> Interval {
        match &self.domain {
            Domain::Grid(grid) if algebra.is_numeric() => Interval::new(grid.point(low.0), grid.point(high.0)),
            Domain::Grid(grid) if low == high => {
                algebra.encode(grid.degree(low.0)).map_or(Interval::ANYTHING, Interval::point)
            }
            Domain::List(_) if !self.encoded.is_empty() => {
                let values = &self.encoded[low.0 as usize..=high.0 as usize];
                if self.is_sorted {
                    Interval::new(values[0], values[values.len() - 1])
                } else {
                    values.iter().copied().map(Interval::point).fold(Interval::EMPTY, Interval::hull)
                }
            }
            _ => Interval::ANYTHING,
        }
    }
}
