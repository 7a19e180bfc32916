//! The standard order of terms.

use core::cmp::Ordering;

use super::unify::Repeats;
use super::{Atom, Cell, Heap, Pool, Tag};

/// Two names are compared this many bytes at a time, for one unit of work.
const BYTES_PER_WORK: usize = 256;

fn rank(top: Cell) -> u8 {
    match top.tag() {
        Tag::Var => 0,
        Tag::Atom | Tag::Symbol => 2,
        Tag::Header => 3,
        _ => 1,
    }
}

fn compare_names(pool: &Pool, left: Atom, right: Atom) -> Ordering {
    pool.name(left).cmp(pool.name(right)).then(left.cmp(&right))
}

/// The order of two terms as far as it does not depend on their arguments. A compound term is given by its header.
pub fn compare_tops(pool: &Pool, left: Cell, right: Cell) -> Ordering {
    rank(left).cmp(&rank(right)).then_with(|| match left.tag() {
        Tag::Var => left.index().cmp(&right.index()),
        Tag::Header => {
            let (left, right) = (left.as_functor(), right.as_functor());
            left.arity().cmp(&right.arity()).then_with(|| compare_names(pool, left.name(), right.name()))
        }
        _ => match (pool.number(left), pool.number(right)) {
            (Some(a), Some(b)) => a.compare(b).then(right.is(Tag::Float).cmp(&left.is(Tag::Float))),
            _ => compare_names(pool, left.name(), right.name()),
        },
    })
}

impl Heap {
    /// A resolved term itself, or its header if it has arguments.
    fn top(&self, term: Cell) -> Cell {
        if term.is(Tag::Compound) { self.cells[term.index()] } else { term }
    }

    /// Variables, then numbers (a float before an equal integer), atoms, and compound terms.
    pub fn compare(&mut self, pool: &Pool, left: Cell, right: Cell) -> Ordering {
        let mut repeats = Repeats::new(self);
        self.pairs.clear();
        self.pairs.push((left, right));
        while let Some((left, right)) = self.pairs.pop() {
            self.work += 1;
            let (left, right) = (self.resolve(left), self.resolve(right));
            if left == right {
                continue;
            }
            if left.is(Tag::Atom) {
                self.work += pool.name(left.name()).len() / BYTES_PER_WORK;
            }
            let order = compare_tops(pool, self.top(left), self.top(right));
            if order.is_ne() {
                return order;
            }
            if !repeats.is_repeat(left, right) {
                for at in (1..=self.args(left).len()).rev() {
                    self.pairs.push((self.cells[left.index() + at], self.cells[right.index() + at]));
                }
            }
        }
        Ordering::Equal
    }
}
