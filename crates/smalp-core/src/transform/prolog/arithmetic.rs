//! Decides which expressions Prolog's own `is` evaluates as smalp does. `smalp_value/2` takes the others.

use alloc::vec;

use crate::program::Builtin;
use crate::syntax::Tree;
use crate::term::{Cell, Functor, Heap, Pool};

#[derive(Clone, Copy, PartialEq)]
pub enum Policy {
    /// Every number is a float, on which the two agree.
    Native,
    /// A variable cannot hold a function on which they differ, so what is written decides.
    AsWritten,
    Never,
}

/// Mostly in whether a result is an integer or a float.
fn differs(pool: &Pool, function: Functor) -> bool {
    matches!(
        (pool.name(function.name()), function.arity()),
        ("/" | "**" | "^" | "min" | "max" | "log", 2)
            | ("log" | "log2" | "float_integer_part" | "float_fractional_part", 1)
            | ("infinite", 0)
    )
}

impl Policy {
    pub fn of(pool: &Pool, clauses: &[Tree]) -> Self {
        if clauses.iter().any(|tree| may_build_one(pool, tree)) { Self::Never } else { Self::AsWritten }
    }

    pub fn is_native(self, pool: &Pool, heap: &Heap, expressions: &[Cell]) -> bool {
        let mut pending = if self == Self::AsWritten { expressions.to_vec() } else { return self == Self::Native };
        while let Some(term) = pending.pop() {
            if heap.functor(term).is_some_and(|function| differs(pool, function)) {
                return false;
            }
            pending.extend(heap.args(term));
        }
        true
    }
}

/// Whether a clause has such a function outside arithmetic, or builds terms from names.
fn may_build_one(pool: &Pool, tree: &Tree) -> bool {
    let mut is_evaluated = vec![false; tree.nodes.len()];
    (0..tree.nodes.len()).rev().any(|id| {
        let Some(functor) = tree.functor(id) else { return false };
        let builtin = Builtin::named(pool.name(functor.name()), functor.arity());
        let evaluates = is_evaluated[id] || matches!(builtin, Some(Builtin::Is | Builtin::Compare(_)));
        tree.args(id).iter().for_each(|&arg| is_evaluated[arg] = evaluates);
        matches!(builtin, Some(Builtin::Univ | Builtin::Functor)) || !is_evaluated[id] && differs(pool, functor)
    })
}
