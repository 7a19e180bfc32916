//! The interpretive step, for a rule that has no atom left.

use alloc::format;
use alloc::string::String;

use super::Subject;
use super::body::value;
use crate::degree::{Assignment, Degree};
use crate::problem::Problem;
use crate::program::World;
use crate::syntax::Edits;
use crate::term::atoms;

/// Applies the connectives whose arguments are values.
pub fn rule(world: &mut World, subject: &Subject) -> Result<String, Problem> {
    let Subject { text, tree, rule, .. } = *subject;
    let Some(body) = rule.body else {
        return Err(Problem::error("a fact has no body to unfold").help("choose a rule that has one"));
    };
    let values = subject.body.values(world, tree)?;
    if let Some(body) = values[body]
        && let Some(degree) = weighted(world, subject, body)?
    {
        let head = &text[tree.span(rule.head).range()];
        return Ok(format!("{head} with {}.", world.show(degree, true)));
    }
    let mut edits = Edits::default();
    for &(id, parent) in &subject.body.connectives {
        let is_outermost = parent.is_none_or(|parent| values[parent].is_none());
        if let Some(value) = values[id].filter(|_| is_outermost) {
            edits.replace_spaced(text, tree.span(id), &world.show(value, true));
        }
    }
    if edits.is_empty() {
        let help = "built-ins, library predicates and the goals inside a control construct are not unfolded";
        return Err(Problem::error("this rule has no atom to unfold, and no connective to apply").help(help));
    }
    Ok(edits.apply(text, tree.span))
}

/// The degree of the head, given that of the body. Nothing if the weight or the implication is not known yet.
fn weighted(world: &mut World, subject: &Subject, body: Degree) -> Result<Option<Degree>, Problem> {
    let Subject { tree, rule, .. } = *subject;
    let weight = match rule.weight {
        Some(weight) => value(world, tree, weight),
        None if rule.label.is_some() => Some(world.degrees.signature.top),
        None => return Ok(Some(body).filter(|body| !body.is_symbolic())),
    };
    let Some(weight) = weight else { return Ok(None) };
    let name = rule.label.and_then(|label| tree.name(label)).unwrap_or(atoms::AND);
    let operator = world.degrees.operator(&world.pool, name, 2)?;
    let degree = world.degrees.combine(&mut world.pool, operator, &[weight, body], &Assignment::default())?;
    Ok(Some(degree).filter(|degree| !degree.is_symbolic()))
}
