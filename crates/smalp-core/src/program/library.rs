//! The predicates that are written in the language itself.

use alloc::string::String;
use alloc::vec::Vec;

use super::{Compiler, Predicate, Program, Rule, Style, World, is_builtin, unsupported};
use crate::data::Source;
use crate::degree::Degrees;
use crate::problem::Log;
use crate::syntax::{Dialect, Reader, Tree};
use crate::term::{Functor, Pool};

/// What every program has.
pub const LIBRARY: &str = include_str!("library.pl");
/// What programs from a Prolog course call. It is compiled only for one that may do so.
pub const COURSE_LIBRARY: &str = include_str!("course.pl");

/// The predicates of [`LIBRARY`] that call a term.
const CALLERS: [&str; 5] = ["not", "forall", "maplist", "foldl", "defuzzify"];

/// Whether a predicate of the library is a helper in plain Prolog. One with two dollar signs calls the user's goals, and
/// so has degrees.
pub fn is_plain_helper(name: &str) -> bool {
    name.starts_with('$') && !name.starts_with("$$")
}

fn each_clause(world: &mut World, text: &str, mut take: impl FnMut(&mut World, &mut Tree, Functor)) {
    let dialect = Dialect::standard(&mut world.pool);
    let (mut reader, mut tree) = (Reader::new(text, Source::Program, &mut world.pool), Tree::default());
    while let Some(read) = reader.clause(&mut tree, &mut world.pool, &dialect) {
        debug_assert_eq!(read, Ok(()));
        if let Some(functor) = tree.functor(Rule::of(&tree).head) {
            take(world, &mut tree, functor);
        }
    }
}

/// Adds each library predicate that the program has not defined. Unless it is to be `whole`, the course library is left
/// out where no call can reach it.
pub fn add_library(world: &mut World, crisp: bool, whole: bool) {
    let called = world.program.predicates.len();
    each_clause(world, LIBRARY, |world, tree, functor| add_clause(world, tree, functor, crisp));
    let may_reach_course = |predicate: &Predicate| {
        !predicate.is_defined()
            || predicate.from_library && CALLERS.contains(&world.pool.name(predicate.functor.name()))
    };
    if !(whole || world.program.calls_terms() || world.program.predicates[..called].iter().any(may_reach_course)) {
        return;
    }
    each_clause(world, COURSE_LIBRARY, |world, tree, functor| {
        // A name without rules may stand for a similar one, or be a degree.
        if !world.program.similarity.mentions(functor) && !world.degrees.is_shaped(functor) {
            add_clause(world, tree, functor, crisp);
        }
    });
}

fn add_clause(world: &mut World, tree: &mut Tree, functor: Functor, crisp: bool) {
    let number = world.program.predicate(functor);
    let predicate = &mut world.program.predicates[number];
    // A few of them need a conjunction, which a lattice may lack.
    let mut log = Log::default();
    if predicate.from_library || !predicate.is_defined() {
        predicate.from_library = true;
        let style = Style { crisp: crisp || is_plain_helper(world.pool.name(functor.name())), ..Style::default() };
        Compiler { world, log: &mut log, source: Source::Program, style }.add_rule(tree, 0);
    }
    if log.has_errors() {
        world.program.predicates[number].clauses.clear();
    }
}

/// The predicates that come with the language, which a generated program should not define.
pub struct Reserved {
    library: Vec<(String, usize)>,
}

impl Reserved {
    pub fn read() -> Self {
        let mut pool = Pool::new();
        let degrees = Degrees::unit(&mut pool);
        let mut world = World { pool, dialect: Dialect::default(), degrees, program: Program::default(), kept: 0 };
        let mut library = Vec::new();
        each_clause(&mut world, LIBRARY, |world, _, head| {
            library.push((world.pool.name(head.name()).into(), head.arity()))
        });
        Self { library }
    }

    pub fn contains(&self, name: &str, arity: usize) -> bool {
        is_builtin(name, arity)
            || matches!((name, arity), ("top" | "bot", 0))
            || (name, arity) == ("guards", 1)
            || unsupported(name, arity).is_some()
            || self.library.iter().any(|own| (&own.0[..], own.1) == (name, arity))
    }
}
