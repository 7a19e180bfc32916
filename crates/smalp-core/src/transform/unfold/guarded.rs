//! Unfolding with guards: the atom becomes `guards((Atom ~ Head -> Body ; …) on V)`, with a branch for each rule.
//!
//! That keeps the answers and their order, because the construct does in the atom's place what a call does there. It
//! tries the heads in order, weakly and only once the goals before it have run. A cut in a branch drops the later
//! branches and no more. Where no head matches, it takes the failure step.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::resolvent::Resolution;
use super::{Subject, write};
use crate::hash::Set;
use crate::problem::Problem;
use crate::program::{Rule, World};
use crate::project::MAX_TEXT_BYTES;
use crate::syntax::{Edits, Id, Kind, Tree};
use crate::term::{Functor, atoms};
use crate::transform::is_weak;

/// Why guards cannot stand for an atom, if they cannot.
pub fn obstacle(world: &World, subject: &Subject, goal: Id, resolution: &Resolution) -> Option<Problem> {
    if !world.comes_with_language(Functor::new(atoms::GUARDS, 1)) {
        return Some(
            Problem::error("the program has a guards/1 of its own").help("rename it, or unfold without guards"),
        );
    }
    let called = subject.tree.functor(goal).and_then(|functor| world.program.find(functor));
    let has_cut = |used: &&Tree| (0..used.nodes.len()).any(|id| used.name(id) == Some(atoms::CUT));
    if called.is_some_and(|called| world.program.is_tabled(called)) && resolution.candidates.iter().any(has_cut) {
        let problem = Problem::error("guards cannot stand for a tabled predicate that has a cut");
        return Some(problem.help("unfold another rule"));
    }
    None
}

pub fn rule(world: &mut World, subject: &Subject, goal: Id, resolution: &Resolution) -> Result<String, Problem> {
    let own_names = subject.tree.vars.iter().map(|var| world.pool.name(var.name).to_string());
    let mut taken: Set<String> = own_names.collect();
    let degree = claim("V", &mut taken);
    let tnorm = world.program.similarity.tnorm.filter(|_| is_weak(world));
    let tnorm = tnorm.map(|tnorm| world.pool.name(world.degrees.name(tnorm)).to_string());
    let atom = subject.operand(world, goal);
    let mut branches = Vec::new();
    let mut bytes = 0;
    for &used in &resolution.candidates {
        let mut renaming = renamed_apart(world, used, &taken);
        let head = Rule::of(used).head;
        let head = write::enclosed(&world.dialect.operators, used, head, renaming.apply(subject.text, used.span(head)));
        let body = write::replacement(world, subject.text, used, &mut renaming);
        let branch = match &tnorm {
            None => format!("{atom} ~ {head} -> {body}"),
            Some(tnorm) if world.degrees.is_unit_interval => format!("{atom} ~ {head} -> {tnorm}({degree}, {body})"),
            // A call does not apply the t-norm to an exact match, and here ⊤ may not be neutral for it.
            Some(tnorm) => format!(
                "{atom} = {head} -> {body} ; ({atom} \\= {head} -> {atom} ~ {head} ; fail) -> {tnorm}({degree}, {body})"
            ),
        };
        bytes += branch.len();
        if bytes > MAX_TEXT_BYTES {
            return Err(write::too_large());
        }
        branches.push(branch);
    }
    let degree = if tnorm.is_some() { &degree } else { "_" };
    let guards = if branches.len() == 1 {
        format!("guards(({}) on {degree})", branches[0])
    } else {
        let line = subject.new_line();
        format!("guards(({line}      {}{line}    ) on {degree})", branches.join(&format!("{line}    ; ")))
    };
    Ok(subject.with_goal(goal, &guards))
}

/// The first of `name`, `name1`, `name2` and so on that is not taken yet.
fn claim(name: &str, taken: &mut Set<String>) -> String {
    let mut candidate = String::from(name);
    let mut number = 0;
    while !taken.insert(candidate.clone()) {
        number += 1;
        candidate = format!("{name}{number}");
    }
    candidate
}

/// The edits that keep a rule's variables apart from those of the unfolded rule. Two branches may share a name.
fn renamed_apart(world: &World, used: &Tree, taken: &Set<String>) -> Edits {
    let mut taken = taken.clone();
    let names = used.vars.iter().map(|var| world.pool.name(var.name));
    let names: Vec<_> = names.map(|name| if name == "_" { name.into() } else { claim(name, &mut taken) }).collect();
    let mut edits = Edits::default();
    for (id, node) in used.nodes.iter().enumerate() {
        if let Kind::Var(var) = used.kind(id) {
            edits.replace(node.token, names[var].clone());
        }
    }
    edits
}
