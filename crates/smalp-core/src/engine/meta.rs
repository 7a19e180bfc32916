//! Between terms and degrees: calling a term, reading a degree back, and `findall`.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::{Flow, Machine};
use crate::data::SymbolKind;
use crate::degree::Degree;
use crate::problem::Problem;
use crate::program::World;
use crate::syntax::quote_label;
use crate::term::{Atom, Cell, Functor, MAX_ARITY, Pool, Sign, Tag, atoms};

impl Machine {
    /// The degree that a term is, if it is a member of the lattice.
    pub(super) fn member(&mut self, world: &mut World, term: Cell) -> Flow<Option<Degree>> {
        if self.heap.functor(term).is_some_and(|functor| world.degrees.is_shaped(functor)) {
            self.inspect(world, term)?;
        }
        Ok(world.degrees.member(&mut world.pool, &mut self.heap, term)?)
    }

    /// The degree that a goal is, if it is one. Any compound term that could be called is tried as a goal first.
    pub(super) fn as_degree(&mut self, world: &mut World, goal: Cell, degree_only: bool) -> Flow<Option<Degree>> {
        match (goal.tag(), self.heap.functor(goal)) {
            (Tag::Symbol, _) => match world.degrees.node_named(goal.name()) {
                Some(node) => self.symbol_as_degree(world, node).map(Some),
                None => Ok(None),
            },
            (Tag::Compound, Some(functor))
                if !world.degrees.is_shaped(functor) && (!degree_only || world.is_connective(functor)) =>
            {
                Ok(None)
            }
            _ => self.member(world, goal),
        }
    }

    /// The functor of a goal that is no degree, once the arguments are added to it.
    pub(super) fn callable(&mut self, world: &mut World, goal: Cell, degree_only: bool) -> Flow<Functor> {
        let functor = self.heap.functor(goal);
        let may_give_degree = |functor| world.is_connective(functor) || functor == Functor::new(atoms::TD, 1);
        match functor.filter(|&functor| !degree_only || may_give_degree(functor)) {
            Some(functor) if functor.arity() + self.args.len() < MAX_ARITY => {
                Ok(Functor::new(functor.name(), functor.arity() + self.args.len()))
            }
            _ => Err(self.type_error(world, if self.args.is_empty() { "degree" } else { "callable" }, goal)),
        }
    }

    /// The accumulator as a term.
    pub(super) fn reify(&mut self, world: &mut World) -> Flow<Cell> {
        if self.accumulator.is_symbolic() {
            self.look_at(world, self.accumulator)?;
        }
        let before = self.heap.cells.len();
        let term = world.degrees.term(&world.pool, &mut self.heap, self.accumulator);
        self.heap.work += self.heap.cells.len() - before;
        Ok(term)
    }

    pub(super) fn collect(&mut self, bag: usize, template: Cell) {
        let stored = self.heap.store(template);
        if let Some(bag) = self.bags.get_mut(bag) {
            self.bag_bytes += 2 * stored.bytes();
            bag.push((stored, self.accumulator));
        }
    }

    pub(super) fn drop_bags(&mut self, kept: usize) {
        let dropped = self.bags.drain(kept.min(self.bags.len())..).flatten();
        self.bag_bytes -= dropped.map(|(stored, _)| 2 * stored.bytes()).sum::<usize>();
    }

    /// Ends a `findall`. Its degree combines those of its answers from the right, and is ⊥ if there were none. With
    /// [`atoms::NO_CONNECTIVE`] it is ⊤.
    pub(super) fn close_bag(&mut self, world: &mut World, bag: usize, connective: Cell, list: Cell) -> Flow {
        let drops_degrees = connective == Cell::atom(atoms::NO_CONNECTIVE);
        let name = if drops_degrees { atoms::AND } else { self.connective_name(world, connective)? };
        self.need_room(world, self.bag_bytes / 2)?;
        let found = self.bags.get(bag).map_or(&[][..], |found| found);
        let (items, degrees): (Vec<_>, Vec<_>) =
            found.iter().map(|(stored, degree)| (self.heap.restore(stored), *degree)).unzip();
        self.drop_bags(bag);
        let items = self.heap.list(&items);
        let unified = self.unify(world, list, items)?;
        if !unified || drops_degrees || self.crisp || world.program.flags.plain_prolog {
            return self.conclude(world, unified);
        }
        if degrees.is_empty() {
            self.warn_of_empty_bag(world);
        }
        let mut degrees = degrees.into_iter().rev();
        self.accumulator = degrees.next().unwrap_or(world.degrees.signature.bottom);
        for left in degrees {
            let operator = world.degrees.operator(&world.pool, name, 2)?;
            self.accumulator = self.combine(world, operator, &[left, self.accumulator])?;
        }
        Ok(())
    }

    /// A program without failure steps reads as Prolog, where a `findall` that finds nothing is still true.
    fn warn_of_empty_bag(&mut self, world: &World) {
        let is_surprising = self.output.is_kept && !world.program.flags.failure_steps;
        if is_surprising && !core::mem::replace(&mut self.warned.empty_bag, true) {
            let warning = Problem::warning("this `findall` has found nothing, so its degree is bottom");
            self.warn(world, warning.help("for Prolog's, which is true with an empty list, write `$findall(…)$`"));
        }
    }

    /// A connective written as `&prod` or, as in FASILL, as `'&'(prod)`.
    fn connective_name(&mut self, world: &mut World, term: Cell) -> Flow<Atom> {
        let Some(functor) = self.heap.functor(term) else { return Err(self.type_error(world, "connective", term)) };
        let mut written = String::from(world.pool.name(functor.name()));
        if functor.arity() > 0
            && let label = self.heap.arg(term, 0)
            && label.is(Tag::Atom)
        {
            written += &quote_label(world.pool.name(label.name()));
        }
        let Some(name) = signed_name(&mut world.pool, &written) else {
            let problem = Problem::error(format!("`{written}` is not a connective"));
            return Err(problem.help("write it as `&prod`, `|godel` or `@aver`").into());
        };
        world.degrees.operator(&world.pool, name, 2)?;
        Ok(name)
    }
}

/// The name of a connective or a symbolic one, from its text.
fn signed_name(pool: &mut Pool, written: &str) -> Option<Atom> {
    for kind in [SymbolKind::Conjunction, SymbolKind::Disjunction, SymbolKind::Aggregator, SymbolKind::Connective] {
        for symbolic in [true, false] {
            let sign = Sign { kind, symbolic };
            if let Some(label) = written.strip_prefix(sign.prefix()) {
                return Some(pool.signed(sign, label));
            }
        }
    }
    None
}
