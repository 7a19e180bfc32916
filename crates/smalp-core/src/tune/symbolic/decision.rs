//! What the symbolic stage learns about a case.

use alloc::rc::Rc;
use alloc::vec::Vec;

use crate::degree::{Degree, Fault};
use crate::engine::Test;
use crate::tune::ids::SymbolId;

/// A node of a case's tree. A branch is the position of an earlier node.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Decision {
    Degree(Degree),
    /// An error, or no answer with the expected bindings. A substitution that leads here is left out.
    Failed,
    /// A branch that is reached only if none of these degrees raises an error. The run worked them out on its way.
    Guarded(Vec<Degree>, usize),
    /// The branch where the test is passed, and the one where it is not.
    Test(Test, [usize; 2]),
    /// A branch for each candidate of a symbol.
    Switch(SymbolId, Vec<usize>),
}

#[derive(Default)]
pub struct Explored {
    /// The root is last. Empty if there are too many ways to go, so that the case must be run for each substitution.
    pub tree: Vec<Decision>,
    /// The answer of the first run that gave one.
    pub answer: Option<Degree>,
    /// The symbols that control looked at.
    pub steering: Vec<SymbolId>,
    /// Those, and the symbols of every answer and guard. Neighbouring cases often have the same, and then share them.
    pub symbols: Rc<[SymbolId]>,
    /// The symbols of the degrees that a run worked out and did not use.
    pub passing: Vec<SymbolId>,
    /// The first error that a run raised.
    pub fault: Option<Fault>,
    /// The steps of the first run.
    pub steps: i64,
}

impl Explored {
    /// The bytes that an allocator loses on such small lists, as measured with glibc's, and a margin.
    const OVERHEAD: usize = 128;

    /// Without the symbols, which may be shared.
    pub fn bytes(&self) -> usize {
        let lists = size_of::<SymbolId>() * (self.steering.capacity() + self.passing.capacity());
        size_of::<Self>() + size_of::<Decision>() * self.tree.capacity() + lists + Self::OVERHEAD
    }
}
