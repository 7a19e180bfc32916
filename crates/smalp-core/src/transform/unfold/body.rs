//! A body as the machine goes through it: connectives, degrees and goals, from left to right.

use alloc::vec;
use alloc::vec::Vec;

use crate::degree::{Assignment, Degree};
use crate::problem::Problem;
use crate::program::{Rule, World, is_builtin};
use crate::syntax::{Id, Tree};
use crate::term::{Heap, Tag, atoms};

#[derive(Default)]
pub struct Body {
    /// Each with the one around it, which comes earlier.
    pub connectives: Vec<(Id, Option<Id>)>,
    /// The leaves that are values or symbolic values.
    pub degrees: Vec<Id>,
    /// The other leaves.
    pub goals: Vec<Id>,
    /// The first that calls the program's own rules, or a `;` that nothing runs before.
    pub selected: Option<Id>,
}

/// The member of the lattice that a node is.
pub fn value(world: &mut World, tree: &Tree, id: Id) -> Option<Degree> {
    let mut heap = Heap::default();
    let term = tree.nodes[id].ground.then(|| tree.build_with(id, &mut heap, &[]))?;
    world.degrees.member(&mut world.pool, &mut heap, term).ok()?
}

pub fn is_degree(world: &mut World, tree: &Tree, id: Id) -> bool {
    tree.atomic(id).is_some_and(|cell| cell.is(Tag::Symbol)) || value(world, tree, id).is_some()
}

impl Body {
    pub fn of(world: &mut World, tree: &Tree, rule: Rule) -> Self {
        let (mut body, mut pending) = (Self::default(), Vec::from_iter(rule.body.map(|root| (root, None))));
        while let Some((id, parent)) = pending.pop() {
            if tree.functor(id).is_some_and(|functor| world.is_connective(functor)) {
                body.connectives.push((id, parent));
                pending.extend(tree.args(id).iter().rev().map(|&arg| (arg, Some(id))));
            } else if is_degree(world, tree, id) {
                body.degrees.push(id);
            } else {
                body.goals.push(id);
            }
        }
        let is_own = |&id: &Id| {
            tree.functor(id).is_some_and(|functor| {
                let predicate = world.program.find(functor).map(|number| &world.program.predicates[number]);
                let may_be_degree = world.degrees.is_shaped(functor) && !world.program.defines(functor);
                !is_builtin(world.pool.name(functor.name()), functor.arity())
                    && !may_be_degree
                    && !predicate.is_some_and(|predicate| predicate.from_library)
            })
        };
        // A variable on the left may turn out to be a condition.
        let is_choice = |&id: &Id| {
            let left = tree.matching(id, atoms::SEMICOLON).and_then(|[left, _]| tree.functor(left));
            left.is_some_and(|left| left.name() != atoms::THEN) && !world.program.flags.simplification_steps
        };
        body.selected = body.goals.first().copied().filter(is_choice).or(body.goals.iter().copied().find(is_own));
        body
    }

    /// For each node, the value that it comes to, if it holds no goal and no symbol.
    pub fn values(&self, world: &mut World, tree: &Tree) -> Result<Vec<Option<Degree>>, Problem> {
        let mut values = vec![None; tree.nodes.len()];
        self.degrees.iter().for_each(|&id| values[id] = value(world, tree, id));
        for &(id, _) in self.connectives.iter().rev() {
            let args: Option<Vec<_>> = tree.args(id).iter().map(|&arg| values[arg]).collect();
            let Some((args, functor)) = args.zip(tree.functor(id)) else { continue };
            let operator = world.degrees.operator(&world.pool, functor.name(), args.len())?;
            let degree = world.degrees.combine(&mut world.pool, operator, &args, &Assignment::default())?;
            values[id] = Some(degree).filter(|degree| !degree.is_symbolic());
        }
        Ok(values)
    }
}
