//! The standard order of terms.

use core::cmp::Ordering;

use super::unify::Repeats;
use super::{Atom, Cell, Heap, Pool, Tag};

fn rank(cell: Cell) -> u8 {
    match cell.tag() {
        Tag::Var => 0,
        Tag::Atom | Tag::Symbol => 2,
        Tag::Compound => 3,
        _ => 1,
    }
}

fn compare_names(pool: &Pool, left: Atom, right: Atom) -> Ordering {
    pool.name(left).cmp(pool.name(right)).then(left.cmp(&right))
}

impl Heap {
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
            let order = rank(left).cmp(&rank(right)).then_with(|| match (self.functor(left), self.functor(right)) {
                (Some(a), Some(b)) => a.arity().cmp(&b.arity()).then(compare_names(pool, a.name(), b.name())),
                _ if left.is(Tag::Var) => left.index().cmp(&right.index()),
                _ => match (pool.number(left), pool.number(right)) {
                    (Some(a), Some(b)) => a.compare(b).then(right.is(Tag::Float).cmp(&left.is(Tag::Float))),
                    _ => compare_names(pool, left.name(), right.name()),
                },
            });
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
