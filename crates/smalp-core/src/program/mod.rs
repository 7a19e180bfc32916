//! Rules as code for the machine, with their indexes, flags and similarity relation.

mod body;
mod builtin;
mod code;
mod compiler;
mod control;
mod declarations;
mod equations;
mod flags;
mod index;
mod library;
mod patterns;
#[cfg(test)]
mod reference;
mod similarity;
mod tabled;

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

pub use builtin::{Builtin, Control, TypeTest, absent, all_builtins, builtin_names, is_builtin, unsupported};
pub use code::{Arithmetic, Clause, NO_GUARD, Op, Site, UNUSED};
pub use compiler::{Compiler, FRAME_HEADER, Rule, Style};
pub use declarations::indicated;
pub use flags::{Flags, Unknown};
pub use index::{Cursor, Predicate, key_of};
pub use library::{COURSE_LIBRARY, LIBRARY, Reserved, add_library, is_plain_helper};
pub use similarity::{Equation, Similarity};

use crate::degree::{Degree, Degrees};
use crate::hash::Map;
use crate::problem::{Log, Problem, nearest};
use crate::syntax::{Dialect, Printer, quote_atom, show_float, show_functor};
use crate::term::{Cell, Functor, Heap, Pool, Tag};

/// Where the machine goes when the goal has an answer.
pub const ANSWER: usize = 0;
/// Where it goes after the body of a rule that was chosen by similarity.
pub const WEAKEN: usize = 1;
/// An alternative that has been withdrawn.
pub const DEAD_END: usize = 2;
/// Where it goes after the body of a tabled rule.
pub const TABULATE: usize = 3;
/// Where it goes after a call that was watched for circles.
pub const WATCHED: usize = 4;
/// A misspelt name is compared with this many predicates.
const MAX_SUGGESTED: usize = 5000;

#[derive(Default)]
pub struct Program {
    pub code: Vec<Op>,
    /// The patterns of heads, and the arguments of operations.
    pub operands: Vec<Cell>,
    pub arithmetic: Vec<Arithmetic>,
    pub predicates: Vec<Predicate>,
    numbers: Map<Functor, usize>,
    /// The ground terms in rules. Every machine's heap starts as a copy.
    pub statics: Heap,
    /// In the order of the code.
    pub sites: Vec<Site>,
    /// In order: the operations that apply a conjunction to the degree of a built-in test.
    after_tests: Vec<u32>,
    pub flags: Flags,
    /// Whether a directive has tabled some predicate.
    pub has_tables: bool,
    pub similarity: Similarity,
    /// The clauses that take apart a goal that is called as a term.
    stubs: Map<(Functor, bool, bool), Clause>,
}

impl Program {
    pub fn new(flags: Flags) -> Self {
        Self {
            code: alloc::vec![Op::Answer, Op::Weaken, Op::Backtrack, Op::Tabulate, Op::Return],
            flags,
            ..Self::default()
        }
    }

    pub fn find(&self, functor: Functor) -> Option<usize> {
        self.numbers.get(&functor).copied()
    }

    /// The number of a predicate, which need not have rules.
    pub fn predicate(&mut self, functor: Functor) -> usize {
        *self.numbers.entry(functor).or_insert_with(|| {
            self.predicates.push(Predicate::new(functor));
            self.predicates.len() - 1
        })
    }

    pub fn defines(&self, functor: Functor) -> bool {
        self.find(functor).is_some_and(|number| self.predicates[number].is_defined())
    }

    pub fn is_tabled(&self, predicate: usize) -> bool {
        let predicate = &self.predicates[predicate];
        predicate.tabled || self.flags.best && !predicate.from_library
    }

    pub fn uses_tables(&self) -> bool {
        self.has_tables || self.flags.best
    }

    /// The goal or connective that an operation belongs to, if a user wrote it.
    pub fn site(&self, pc: usize) -> Option<&Site> {
        self.sites.get(self.sites.binary_search_by_key(&pc, |site| site.pc as usize).ok()?)
    }

    pub fn follows_test(&self, pc: usize) -> bool {
        self.after_tests.binary_search(&(pc as u32)).is_ok()
    }

    /// Whether the user's code calls a term, or takes one as a degree.
    pub fn calls_terms(&self) -> bool {
        self.sites.iter().any(|site| matches!(self.code[site.pc as usize], Op::CallTerm { .. }))
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.code[..])
            + size_of_val(&self.operands[..])
            + size_of_val(&self.sites[..])
            + size_of_val(&self.statics.cells[..])
            + size_of_val(&self.predicates[..])
            + self.similarity.bytes
    }
}

/// Everything that a machine runs against.
pub struct World {
    pub pool: Pool,
    pub dialect: Dialect,
    pub degrees: Degrees,
    pub program: Program,
    /// The bytes that the job keeps besides, such as its texts. They count against the memory limit too.
    pub kept: usize,
}

impl World {
    pub fn printer<'a>(&'a self, heap: &'a Heap, exact: bool) -> Printer<'a> {
        Printer { heap, pool: &self.pool, operators: &self.dialect.operators, exact }
    }

    /// A degree for people to read, or with every digit.
    pub fn show(&mut self, degree: Degree, exact: bool) -> String {
        if degree.0.is(Tag::Float) {
            return show_float(degree.0.as_float(), exact);
        }
        if self.degrees.graph.holds_system(degree) {
            return self.show_with_equations(degree, exact);
        }
        let mut heap = Heap::default();
        let term = self.degrees.term(&self.pool, &mut heap, degree);
        self.printer(&heap, exact).show(term)
    }

    /// Whether neither the program nor the lattice has a meaning of its own for a functor.
    pub fn comes_with_language(&self, functor: Functor) -> bool {
        let predicate = self.program.find(functor).map(|number| &self.program.predicates[number]);
        !self.degrees.is_shaped(functor) && predicate.is_none_or(|own| own.from_library || !own.is_defined())
    }

    /// What to say of a call to a predicate that has no rules.
    pub fn undefined(&self, functor: Functor) -> Problem {
        let (name, written) = (self.pool.name(functor.name()), show_functor(&self.pool, functor));
        if let Some(instead) = unsupported(name, functor.arity()) {
            return Problem::error(format!("{written} is not supported")).help(instead);
        }
        if let Some(reason) = absent(name, functor.arity()) {
            return Problem::warning(format!("{written} has no rules, so every call of it fails")).help(reason);
        }
        let defined = self.program.predicates.iter().filter(|predicate| predicate.is_defined()).take(MAX_SUGGESTED);
        let defined = defined.map(|predicate| (self.pool.name(predicate.functor.name()), predicate.functor.arity()));
        let known: Vec<_> = defined.chain(builtin_names()).filter(|known| !known.0.starts_with('$')).collect();
        let known = known.iter().filter(|known| known.1 == functor.arity()).chain(&known);
        let near = nearest(name, known.clone().map(|known| known.0));
        let problem = Problem::warning(format!("{written} has no rules"));
        if self.program.similarity.mentions(Functor::new(functor.name(), 0)) && functor.arity() > 0 {
            return problem
                .help(format!("the similarity relation has this name without arguments; write `{written} ~ …` there"));
        }
        match known.clone().find(|known| Some(known.0) == near) {
            Some((name, arity)) => problem.help(format!("did you mean {}/{arity}?", quote_atom(name))),
            None => problem.help(format!("every call of it fails; if that is meant, add `:- dynamic {written}.`")),
        }
    }

    /// Reports the first call of each predicate that has no rules.
    pub fn report_undefined(&mut self, log: &mut Log) {
        for at in 0..self.program.sites.len() {
            let Site { pc, place, .. } = self.program.sites[at];
            let Op::Call { predicate, .. } = self.program.code[pc as usize] else { continue };
            let predicate = &mut self.program.predicates[predicate as usize];
            let functor = predicate.functor;
            let has_meaning =
                predicate.is_defined() || self.program.similarity.mentions(functor) || self.degrees.is_shaped(functor);
            let is_silent = self.program.flags.unknown == Unknown::Fail
                && unsupported(self.pool.name(functor.name()), functor.arity()).is_none();
            if !has_meaning && !is_silent && !core::mem::replace(&mut predicate.reported, true) && log.takes_warnings()
            {
                log.add(self.undefined(functor).at(place));
            }
        }
    }

    pub fn bytes(&self) -> usize {
        self.pool.bytes().saturating_add(self.degrees.bytes() + self.program.bytes() + self.kept)
    }
}
