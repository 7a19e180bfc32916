//! The admissible steps on the selected atom.

use alloc::format;
use alloc::vec::Vec;

use super::{Subject, check_form};
use crate::degree::{Assignment, Degree};
use crate::hash::Set;
use crate::problem::Problem;
use crate::program::{Rule, World};
use crate::syntax::{Id, Tree, show_functor};
use crate::term::{Atom, Cell, Functor, Heap, Tag};
use crate::transform::is_weak;

/// The step with one rule.
pub struct Resolvent<'a> {
    pub used: &'a Tree,
    pub heap: Heap,
    /// The variables of the unfolded rule, and those of the rule that was used.
    pub vars: [Vec<Cell>; 2],
    /// The degree of the match, if it was weak.
    pub similarity: Option<Degree>,
}

#[derive(Default)]
pub struct Resolution<'a> {
    pub resolvents: Vec<Resolvent<'a>>,
    /// The rules that may match some instance of the atom, under some values of the symbols.
    pub candidates: Vec<&'a Tree>,
    /// How many rules were tried.
    pub tried: usize,
    /// A symbol whose value decides whether a rule matches.
    pub deciding: Option<Atom>,
}

impl Resolvent<'_> {
    /// Whether the variables that the unfolded rule has before this place are still free, and all different.
    pub fn leaves_free(&self, tree: &Tree, before: u32) -> bool {
        let mut seen = Set::default();
        let early = tree.vars.iter().zip(&self.vars[0]).filter(|(var, _)| var.first.start < before);
        early.map(|(_, &cell)| self.heap.resolve(cell)).all(|term| term.is(Tag::Var) && seen.insert(term))
    }
}

pub fn resolve<'a>(world: &mut World, subject: &Subject<'a>, goal: Id) -> Result<Resolution<'a>, Problem> {
    let mut resolution = Resolution::default();
    let Some(called) = subject.tree.functor(goal) else { return Ok(resolution) };
    let relatives = (0..).map_while(|nth| world.program.similarity.relative(called, nth));
    let relatives: Vec<_> = relatives.take(if is_weak(world) { usize::MAX } else { 1 }).collect();
    for relative in relatives {
        if world.program.find(relative).is_some_and(|number| world.program.predicates[number].from_library) {
            let name = show_functor(&world.pool, relative);
            let problem = Problem::error(format!("the atom is similar to {name}, whose rules are in the library"));
            return Err(problem.help(format!("define {name} in the program first")));
        }
        for used in subject.trees.iter().filter(|tree| tree.functor(Rule::of(tree).head) == Some(relative)) {
            check_form(used)?;
            let mut heap = Heap::default();
            let vars = [subject.tree, used].map(|tree| tree.vars.iter().map(|_| heap.new_var()).collect::<Vec<_>>());
            let atom = subject.tree.build_with(goal, &mut heap, &vars[0]);
            let head = used.build_with(Rule::of(used).head, &mut heap, &vars[1]);
            let mut met = Vec::new();
            let unified = heap.unify_with(atom, head, |left, right| {
                met.push((left, right));
                is_weak(world) && world.program.similarity.connects(left, right)
            });
            resolution.tried += 1;
            if unified || heap.clash.is_some() {
                resolution.candidates.push(used);
            }
            resolution.deciding = resolution.deciding.or(heap.clash);
            let similarity = if unified { combined(world, met)? } else { None };
            if unified && similarity.map_or(Ok(true), |degree| resolution.passes(world, degree))? {
                resolution.resolvents.push(Resolvent { used, heap, vars, similarity });
            }
        }
    }
    Ok(resolution)
}

/// The degree of a match in which these different names met.
fn combined(world: &mut World, met: Vec<(Functor, Functor)>) -> Result<Option<Degree>, Problem> {
    let mut combined = None;
    for names in met {
        let degree = world.program.similarity.degree(&mut world.pool, &mut world.degrees, names)?;
        combined = Some(match combined.zip(world.program.similarity.tnorm) {
            Some((earlier, tnorm)) => {
                world.degrees.combine(&mut world.pool, tnorm, &[earlier, degree], &Assignment::default())?
            }
            None => degree,
        });
    }
    Ok(combined)
}

impl Resolution<'_> {
    /// Whether a weak match is above ⊥ and the cut value. A symbolic one is taken to be.
    fn passes(&mut self, world: &mut World, degree: Degree) -> Result<bool, Problem> {
        let World { pool, degrees, program, .. } = world;
        let cut = program.flags.cut_value.unwrap_or(degrees.signature.bottom);
        if let Some(&symbol) = degrees.symbols_in([degree, cut]).first() {
            self.deciding = Some(degrees.symbols[symbol].name);
            return Ok(true);
        }
        Ok(!degrees.is_bottom(pool, degree)? && degrees.lattice.leq(pool, cut, degree)?)
    }
}
