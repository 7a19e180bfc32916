//! Unfolding where tables are involved.
//!
//! A tabled atom has the supremum of its rules, and unfolding moves that supremum out to the unfolded rule's own table.
//! That keeps the least model if the connectives in between preserve suprema, as monotone ones do on a chain. The
//! supremum of no rules is ⊥, which only a conjunction preserves; under any other connective it needs a rule of its own.

use alloc::format;
use alloc::vec::Vec;

use super::Subject;
use super::resolvent::Resolution;
use crate::degree::Operator;
use crate::problem::Problem;
use crate::program::{Rule, World};
use crate::syntax::{Id, Tree, show_functor};

/// What unfolding a tabled rule takes.
pub struct Tabled {
    /// Whether it needs one more rule, with `bot` in the place of the atom.
    pub needs_bottom: bool,
    pub caveat: Option<Problem>,
}

fn is_tabled(world: &World, tree: &Tree, atom: Id) -> bool {
    let predicate = tree.functor(atom).and_then(|functor| world.program.find(functor));
    predicate.is_some_and(|predicate| world.program.is_tabled(predicate))
}

/// Nothing if the rule is not tabled, and an error if its answers would not be kept.
pub fn plan(
    world: &mut World,
    subject: &Subject,
    goal: Id,
    resolution: &Resolution,
) -> Result<Option<Tabled>, Problem> {
    let tree = subject.tree;
    let name = |world: &World, atom| tree.functor(atom).map(|functor| show_functor(&world.pool, functor));
    let called = name(world, goal).unwrap_or_default();
    let calls_table = is_tabled(world, tree, goal);
    if !is_tabled(world, tree, subject.rule.head) {
        if !calls_table {
            return Ok(None);
        }
        let own = name(world, subject.rule.head).unwrap_or_default();
        let problem = Problem::error(format!("unfolding would lose the table of {called}, since {own} has none"));
        return Err(problem.help(format!("add `:- table {own}.`, or unfold another rule")));
    }
    let operators = operators_around(world, subject, goal);
    for &operator in &operators {
        let is_refuted = match operator {
            Operator::Connective(connective) => world.degrees.is_refuted(&mut world.pool, connective as usize),
            _ => operator.symbol().is_some_and(|symbol| world.degrees.may_be_refuted(&mut world.pool, symbol, None)),
        };
        if is_refuted {
            let connective = world.pool.name(world.degrees.name(operator));
            let problem = Problem::error(format!("`{connective}` needs the finished table of {called}"));
            return Err(problem.help("unfolding would apply it to each rule alone, and it may not be monotone"));
        }
    }
    let brings_body = resolution.candidates.iter().any(|used| Rule::of(used).body.is_some());
    let reason = if !calls_table && brings_body {
        Some(format!("{called} has no table, and its rules now run as part of a tabled one"))
    } else if calls_table && !operators.is_empty() && !world.degrees.is_unit_interval {
        Some(format!("the connectives around {called} now apply before its supremum is taken, and not after"))
    } else {
        None
    };
    Ok(Some(Tabled {
        needs_bottom: !resolution.candidates.is_empty() && !operators.iter().all(|&op| world.is_conjunction(op)),
        caveat: reason.map(|reason| Problem::warning(format!("the answers may change: {reason}"))),
    }))
}

/// Those of the body that have the goal in an argument.
fn operators_around(world: &World, subject: &Subject, goal: Id) -> Vec<Operator> {
    let (tree, inner) = (subject.tree, subject.tree.span(goal));
    let mut operators = Vec::new();
    for &(connective, _) in &subject.body.connectives {
        let outer = tree.span(connective);
        if let Some(functor) = tree.functor(connective).filter(|_| outer.start <= inner.start && inner.end <= outer.end)
        {
            operators.extend(world.degrees.operator(&world.pool, functor.name(), functor.arity()).ok());
        }
    }
    operators
}
