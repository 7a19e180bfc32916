//! Test cases and preconditions: reading them, and running one.

use alloc::format;
use alloc::vec::Vec;

use super::loader::Loader;
use super::{Goal, Loaded};
use crate::data::{Source, Stop};
use crate::degree::{Degree, Fault};
use crate::engine::{Event, Machine, Mode};
use crate::job::Fuel;
use crate::problem::{Place, Problem};
use crate::program::World;
use crate::syntax::{Id, Kind, Tree};
use crate::term::{Cell, atoms};

pub struct Case {
    /// If it names bindings, its arguments are the variables and the terms that they should be.
    pub goal: Goal,
    /// A precondition has none.
    pub expected: Option<Degree>,
}

/// How a run of a case ended.
pub enum Outcome {
    Degree(Degree),
    /// The run raised an error, or gave no answer with the bindings.
    Failed(Fault),
    Limit(Stop, Problem),
    Need(usize),
}

impl Loader<'_> {
    pub fn case(&mut self, tree: &mut Tree) -> Result<(), Problem> {
        self.enter_symbols(tree);
        let (written, expected) = match tree.matching(tree.root(), atoms::EXPECTS) {
            Some([degree, goal]) => (goal, Some(self.degree(tree, degree)?)),
            None => (tree.root(), None),
        };
        if expected.is_some_and(Degree::is_symbolic) {
            return Err(Problem::error("the expected degree must be a value, not a symbol"));
        }
        if tree.functor(written).is_some_and(|functor| functor.name() == atoms::RULE) {
            return Err(Problem::error("this is not a test case").help("write it like `0.6 -> goal.`"));
        }
        let (goal, args) = match tree.matching(written, atoms::WITH) {
            Some([goal, bindings]) => (goal, self.bindings(tree, bindings)?),
            None => (written, Vec::new()),
        };
        let mut goal = self.compile_goal(tree, &args, goal);
        goal.place.span = tree.span(written);
        let cases = if self.source == Source::Tests { &mut self.contents.cases } else { &mut self.contents.validation };
        cases.push(Case { goal, expected });
        Ok(())
    }

    /// Adds two terms to the tree: one of the variables in `{X/a, Y/b}`, and one of their values.
    fn bindings(&mut self, tree: &mut Tree, id: Id) -> Result<Vec<Id>, Problem> {
        let malformed = |id| {
            let problem = Problem::error("expected bindings, such as `{X/a, Y/b}`");
            problem.help("a test case is `0.6 -> goal.` or `0.6 -> goal with {X/a}.`").at(self.place(tree.span(id)))
        };
        let Some([pairs]) = tree.matching(id, atoms::BRACES) else {
            return if tree.name(id) == Some(atoms::BRACES) { Ok(Vec::new()) } else { Err(malformed(id)) };
        };
        let (mut vars, mut values) = (Vec::new(), Vec::new());
        for pair in tree.sequence(pairs) {
            let [var, value] = tree
                .matching(pair, atoms::SLASH)
                .or(tree.matching(pair, atoms::EQUALS))
                .ok_or_else(|| malformed(pair))?;
            let Kind::Var(number) = tree.kind(var) else { return Err(malformed(pair)) };
            if tree.vars[number].first.start >= tree.span(id).start {
                let problem = Problem::error(format!(
                    "the goal has no variable `{}`",
                    self.world.pool.name(tree.vars[number].name)
                ));
                return Err(problem.at(self.place(tree.span(var))));
            }
            vars.push(var);
            values.push(value);
        }
        let span = tree.span(id);
        Ok([vars, values]
            .map(|parts| parts.into_iter().reduce(|a, b| tree.compound(atoms::MINUS, &[a, b], span, span)))
            .into_iter()
            .flatten()
            .collect())
    }
}

impl Case {
    /// Runs the goal up to the answer that the case is about.
    pub async fn run(&self, loaded: &Loaded, machine: &mut Machine, fuel: &Fuel) -> Outcome {
        let args = self.goal.start(machine, Mode::Goal);
        loop {
            let event = machine.next(&loaded.world, fuel).await;
            let world = &mut *loaded.world.borrow_mut();
            let event = match (event, &args[..]) {
                (Event::Answer(degree), &[vars, values]) => match has_bindings(world, machine, vars, values) {
                    Ok(true) => Event::Answer(degree),
                    Ok(false) => continue,
                    Err(event) => event,
                },
                (event, _) => event,
            };
            return match event {
                Event::Answer(degree) => Outcome::Degree(degree),
                Event::Need(symbol) => Outcome::Need(symbol),
                Event::Error(fault) => Outcome::Failed(self.blamed(loaded, fault)),
                Event::Limit(stop) => {
                    let problem = machine.explain_limit(world, stop);
                    Outcome::Limit(
                        stop,
                        Problem { message: format!("this case {}", problem.message), ..problem.at(self.place()) },
                    )
                }
                _ => Outcome::Failed(
                    Problem::error("the goal has no answer with these bindings").at(self.place()).into(),
                ),
            };
        }
    }

    pub fn place(&self) -> Place {
        self.goal.place
    }

    /// Says which case an error elsewhere came from.
    pub fn blamed(&self, loaded: &Loaded, mut fault: Fault) -> Fault {
        let Place { source, span } = self.place();
        if fault.problem.span.is_some() && fault.problem.source != source {
            let line = loaded.log.borrow_mut().position(source, span.start).line + 1;
            fault.problem.message += &format!(", while running the case on line {line}");
        }
        *fault.problem = fault.problem.or_at(self.place());
        fault
    }
}

/// Whether the variables are bound to instances of the values.
fn has_bindings(world: &mut World, machine: &mut Machine, vars: Cell, values: Cell) -> Result<bool, Event> {
    let (mark, before) = (machine.heap.trail.len(), machine.heap.store(vars));
    let matches = machine.heap.unify(values, vars) && machine.heap.store(vars) == before;
    machine.heap.undo(mark);
    machine.settle_clash(world).map(|()| matches)
}
