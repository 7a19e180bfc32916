//! The predicates that are written in the language itself.

use alloc::string::String;
use alloc::vec::Vec;

use super::{Compiler, Program, Rule, Style, World, is_builtin, unsupported};
use crate::data::Source;
use crate::degree::Degrees;
use crate::problem::Log;
use crate::syntax::{Dialect, Reader, Tree};
use crate::term::{Functor, Pool};

pub const LIBRARY: &str = include_str!("library.pl");

fn each_clause(world: &mut World, mut take: impl FnMut(&mut World, &mut Tree, Functor)) {
    let dialect = Dialect::standard(&mut world.pool);
    let (mut reader, mut tree) = (Reader::new(LIBRARY, Source::Program, &mut world.pool), Tree::default());
    while let Some(read) = reader.clause(&mut tree, &mut world.pool, &dialect) {
        debug_assert_eq!(read, Ok(()));
        if let Some(functor) = tree.functor(Rule::of(&tree).head) {
            take(world, &mut tree, functor);
        }
    }
}

/// Adds each library predicate that the program has not defined.
pub fn add_library(world: &mut World, crisp: bool) {
    each_clause(world, |world, tree, functor| {
        let number = world.program.predicate(functor);
        let predicate = &mut world.program.predicates[number];
        // A few of them need a conjunction, which a lattice may lack.
        let mut log = Log::default();
        if predicate.from_library || !predicate.is_defined() {
            predicate.from_library = true;
            let style = Style { crisp: crisp || world.pool.name(functor.name()).starts_with('$'), ..Style::default() };
            Compiler { world, log: &mut log, source: Source::Program, style }.add_rule(tree, 0);
        }
        if log.has_errors() {
            world.program.predicates[number].clauses.clear();
        }
    });
}

/// The predicates that come with the language, which a generated program should not define.
pub struct Reserved {
    library: Vec<(String, usize)>,
}

impl Reserved {
    pub fn read() -> Self {
        let mut pool = Pool::new();
        let degrees = Degrees::unit(&mut pool);
        let mut world = World { pool, dialect: Dialect::default(), degrees, program: Program::default() };
        let mut library = Vec::new();
        each_clause(&mut world, |world, _, head| library.push((world.pool.name(head.name()).into(), head.arity())));
        Self { library }
    }

    pub fn contains(&self, name: &str, arity: usize) -> bool {
        is_builtin(name, arity)
            || matches!((name, arity), ("top" | "bot", 0))
            || unsupported(name, arity).is_some()
            || self.library.iter().any(|own| (&own.0[..], own.1) == (name, arity))
    }
}
