//! A guess at every symbol, from the latest good solution of its group. It steers the order of work, and nothing else.

use alloc::rc::Rc;
use core::cell::{Cell, RefCell};

use typed_index_collections::{TiSlice, TiVec};

use crate::hash::splitmix64;
use crate::tune::ids::{Candidate, Position, SymbolId};
use crate::tune::tape::{Range, Region, Scope, Variable};

pub struct Draft {
    values: RefCell<TiVec<SymbolId, Candidate>>,
    /// How many random numbers have been taken.
    draws: Cell<u64>,
}

/// The largest power of ten that is at most a tenth of a symbol's positions, or 1.
pub fn coarse_step(variable: &Variable) -> u64 {
    10u64.pow((variable.last_position().0 / 10).max(1).ilog10())
}

impl Draft {
    /// Each symbol starts at a round number near the middle of its domain.
    pub fn new(variables: &TiSlice<SymbolId, Rc<Variable>>) -> Self {
        let middle = |variable: &Rc<Variable>| {
            let step = coarse_step(variable);
            variable.at(Position(variable.last_position().0 / 2 / step * step))
        };
        Self { values: RefCell::new(variables.iter().map(middle).collect()), draws: Cell::new(0) }
    }

    pub fn value(&self, variable: &Variable) -> Candidate {
        self.values.borrow()[variable.symbol]
    }

    /// Takes values for the first symbols of a scope.
    pub fn adopt(&self, scope: &Scope, values: &[Candidate]) {
        let draft = &mut *self.values.borrow_mut();
        for (slot, &value) in scope.slots().zip(values) {
            draft[scope[slot].symbol] = value;
        }
    }

    /// A box with its searched symbols as near to the draft as it allows.
    pub fn point(&self, scope: &Scope, region: &Region) -> Region {
        let mut point = region.clone();
        for slot in scope.searched() {
            point.fix(slot, self.value(&scope[slot]).clamp(region[slot].low, region[slot].high));
        }
        point
    }

    /// All the symbols of a scope, wherever its box is.
    pub fn everywhere(&self, scope: &Scope) -> Region {
        scope.slots().map(|slot| Range::point(self.value(&scope[slot]))).collect()
    }

    /// A random number below a count, from a fixed seed.
    pub fn random(&self, count: u64) -> u64 {
        splitmix64(self.draws.replace(self.draws.get() + 1)) % count
    }
}
