//! A predicate's clauses, and the indexes that find those which a call can match. An argument is indexed when a call
//! first has it bound.

use alloc::vec;
use alloc::vec::Vec;

use super::Clause;
use crate::hash::Map;
use crate::term::{Cell, Functor, Heap, Tag};

const NONE: u32 = u32::MAX;
/// Up to this many keys are compared one by one, and up to this many candidates end the search for a better index.
const FEW: usize = 8;

/// What tells a resolved term from others at a glance. A variable or a symbol may turn out to be anything.
#[inline]
pub fn key_of(heap: &Heap, term: Cell) -> Option<Cell> {
    if term.is(Tag::Compound) {
        Some(heap.cells[term.index()].as_functor().header())
    } else {
        (!term.is(Tag::Var) && !term.is(Tag::Symbol)).then_some(term)
    }
}

/// Clauses linked through [`Index::next`].
#[derive(Clone, Copy)]
struct Chain {
    first: u32,
    length: u32,
}

const EMPTY: Chain = Chain { first: NONE, length: 0 };

struct Index {
    few: Vec<(Cell, Chain)>,
    many: Map<Cell, Chain>,
    /// The clauses with a variable in this argument.
    open: Chain,
    next: Vec<u32>,
}

impl Index {
    #[inline]
    fn chain(&self, key: Cell) -> Chain {
        if self.few.is_empty() {
            return self.many.get(&key).copied().unwrap_or(EMPTY);
        }
        self.few.iter().find(|entry| entry.0 == key).map_or(EMPTY, |entry| entry.1)
    }
}

/// The clauses that are left to try, in two chains that are merged in order.
#[derive(Clone, Copy, Debug)]
pub struct Cursor {
    /// The indexed argument. With none, `keyed` counts through all the clauses.
    column: u32,
    keyed: u32,
    open: u32,
}

impl Cursor {
    #[inline]
    pub fn is_done(self) -> bool {
        self.keyed & self.open == NONE
    }
}

pub struct Predicate {
    pub functor: Functor,
    pub clauses: Vec<Clause>,
    /// Whether it was declared `dynamic`, and so is meant to have no rules.
    pub declared: bool,
    pub from_library: bool,
    /// Whether it has a grammar rule. It then takes no failure step, which would leave the rest of the input unbound.
    pub is_grammar: bool,
    /// Whether a directive has tabled it, or one that is similar to it.
    pub tabled: bool,
    /// Whether the user has been told that it has no rules.
    pub reported: bool,
    indexes: Vec<Option<Index>>,
}

impl Predicate {
    pub fn new(functor: Functor) -> Self {
        Self {
            functor,
            clauses: Vec::new(),
            declared: false,
            from_library: false,
            is_grammar: false,
            tabled: false,
            reported: false,
            indexes: Vec::new(),
        }
    }

    pub fn is_defined(&self) -> bool {
        self.declared || !self.clauses.is_empty()
    }

    /// The clauses that may match a call. `key` gives the key of each argument.
    #[inline(always)]
    pub fn candidates(&mut self, operands: &[Cell], statics: &Heap, key: impl Fn(usize) -> Option<Cell>) -> Cursor {
        let mut count = self.clauses.len() as u32;
        let mut best = Cursor { column: NONE, keyed: if count == 0 { NONE } else { 0 }, open: NONE };
        if count <= 1 {
            return best;
        }
        for column in 0..self.functor.arity() {
            let Some(key) = key(column) else { continue };
            let index = match self.indexes.get(column) {
                Some(Some(index)) => index,
                _ => self.build_index(column, operands, statics),
            };
            let keyed = index.chain(key);
            if keyed.length + index.open.length < count {
                count = keyed.length + index.open.length;
                best = Cursor { column: column as u32, keyed: keyed.first, open: index.open.first };
                if count as usize <= FEW {
                    break;
                }
            }
        }
        best
    }

    /// Takes the next clause from a cursor that is not done.
    #[inline(always)]
    pub fn advance(&self, cursor: &mut Cursor) -> Clause {
        let chain = if cursor.keyed < cursor.open { &mut cursor.keyed } else { &mut cursor.open };
        let at = *chain as usize;
        *chain = match self.indexes.get(cursor.column as usize) {
            Some(Some(index)) => index.next[at],
            _ if at + 1 < self.clauses.len() => at as u32 + 1,
            _ => NONE,
        };
        self.clauses[at]
    }

    #[cold]
    fn build_index(&mut self, column: usize, operands: &[Cell], statics: &Heap) -> &Index {
        let mut index =
            Index { few: Vec::new(), many: Map::default(), open: EMPTY, next: vec![NONE; self.clauses.len()] };
        // Going backwards leaves each chain in the order of the program.
        for (at, clause) in self.clauses.iter().enumerate().rev() {
            let mut position = clause.head as usize;
            for _ in 0..column {
                let skipped = operands[position];
                position += if skipped.is(Tag::Header) { 1 + skipped.as_functor().arity() } else { 1 };
            }
            let pattern = operands[position];
            let key = key_of(statics, pattern).filter(|key| !key.is(Tag::NewSlot) && !key.is(Tag::Slot));
            let chain = key.map_or(&mut index.open, |key| index.many.entry(key).or_insert(EMPTY));
            index.next[at] = chain.first;
            *chain = Chain { first: at as u32, length: chain.length + 1 };
        }
        if index.many.len() <= FEW {
            index.few = index.many.drain().collect();
        }
        self.indexes.resize_with(self.indexes.len().max(column + 1), || None);
        self.indexes[column].insert(index)
    }
}
