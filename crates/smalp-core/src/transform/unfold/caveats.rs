//! Where unfolding may change a program's answers. If none of these applies, it keeps them and their order.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::body::value;
use super::resolvent::{Resolution, Resolvent};
use super::{Subject, place};
use crate::data::SymbolKind;
use crate::problem::Problem;
use crate::program::{Rule, World};
use crate::syntax::{Id, Tree};
use crate::term::{Cell, atoms};
use crate::transform::{is_weak, matches_anything};

/// A rule that `is_tabled` has no answers at ⊥ to lose.
pub fn of(world: &mut World, subject: &Subject, goal: Id, resolution: &Resolution, is_tabled: bool) -> Vec<Problem> {
    let tree = subject.tree;
    let resolvents = &resolution.resolvents[..];
    let flags = world.program.flags;
    let excerpt = |id: Id| subject.text[tree.span(id).range()].chars().take(60).collect::<String>();
    let atom = excerpt(goal);
    let mut caveats = Vec::new();
    let caveat = |reason: String, help: &str| Problem::warning(format!("the answers may change: {reason}")).help(help);
    // Such a step applies, and binds nothing, whatever has happened by the time that the atom is reached.
    let is_general = |resolvent: &Resolvent| resolvent.leaves_free(tree, tree.span(goal).start);
    let is_inlined = resolvents.len() <= 1 && resolvents.iter().all(is_general);
    if flags.failure_steps
        && !is_tabled
        && !resolvents.is_empty()
        && !resolvents.iter().any(is_general)
        && !fails_alike(world, subject)
    {
        let reason = format!(
            "where no rule matches `{atom}`, this rule went on with a failure step, and the new ones do not apply"
        );
        caveats.push(caveat(reason, "with `:- set_flag(failure_steps, false).` there are no such answers to lose"));
    }
    let is_closed = tree.nodes[goal].ground
        || resolution.candidates.is_empty()
        || resolvents.iter().filter(|step| is_general(step)).count() == resolution.tried;
    if is_weak(world) && !is_closed {
        let reason =
            format!("under the similarity relation, what matched `{atom}` weakly now has to match the new rules");
        caveats.push(caveat(reason, "the degree of such a match then weakens the whole body, not this atom alone"));
    }
    if subject.text.contains(['$', '{']) && resolvents.iter().any(|step| step.similarity.is_some()) {
        let reason = format!("the new rules keep a match by similarity for `{atom}`, also when called inside `$…$`");
        caveats.push(caveat(reason, "there, only exact matches counted"));
    }
    if let Some(symbol) = resolution.deciding {
        let reason = format!("which rules match `{atom}` depends on the value of `{}`", world.pool.name(symbol));
        caveats.push(caveat(reason, "give the symbol its value first"));
    }
    if let Some(&earlier) = subject.body.goals.first().filter(|&&first| first != goal && !is_inlined) {
        let reason =
            format!("`{}` ran before `{atom}`, and now runs after a rule for it has been chosen", excerpt(earlier));
        caveats
            .push(caveat(reason, "it may find variables bound that were free, and answers may come in another order"));
    }
    if flags.simplification_steps && !is_inlined && may_be_skipped(world, subject, goal) {
        let reason = format!("a simplification step may skip `{atom}`, and the new rules have already resolved it");
        caveats.push(caveat(reason, "that happens where a degree on its left is bottom"));
    }
    if let Some(step) = resolvents.iter().find(|step| brings_cut(step)) {
        let reason = format!("a cut that belonged to `{atom}` now stands in the unfolded rule");
        caveats.push(
            caveat(reason, "there it also drops the later rules of the unfolded predicate").at(place(step.used.span)),
        );
    }
    caveats
}

/// Adds the cure that all of these have. The playground looks for its words.
pub fn offer_guards(caveat: &mut Problem) {
    caveat.help.get_or_insert_default().push_str("; unfolding with guards (`--guards`) keeps the answers");
}

/// Whether a failure step on the only goal gave what one on the whole predicate now gives: ⊥ once, and no bindings.
fn fails_alike(world: &World, subject: &Subject) -> bool {
    let (tree, head) = (subject.tree, subject.rule.head);
    let is_conjunction = |&(id, _): &(Id, _)| {
        let sign = tree.functor(id).and_then(|functor| world.pool.sign(functor.name()));
        sign.is_none_or(|sign| sign.kind == SymbolKind::Conjunction)
    };
    let is_sibling = |other: &&Tree| other.functor(Rule::of(other).head) == tree.functor(head);
    subject.body.goals.len() == 1
        && subject.body.connectives.iter().all(is_conjunction)
        && matches_anything(tree, head)
        && subject.trees.iter().filter(is_sibling).count() == 1
        && !is_weak(world)
}

fn may_be_skipped(world: &mut World, subject: &Subject, goal: Id) -> bool {
    let tree = subject.tree;
    let is_left = |id: &Id| tree.span(*id).end <= tree.span(goal).start;
    let mut may_be_bottom = |id| {
        value(world, tree, id).is_none_or(|degree| world.degrees.is_bottom(&mut world.pool, degree).unwrap_or(true))
    };
    subject.body.connectives.iter().any(|(id, _)| is_left(id))
        || subject.body.degrees.iter().copied().filter(is_left).chain(subject.rule.weight).any(&mut may_be_bottom)
}

/// A cut may also come in as the value of a variable that is called.
fn brings_cut(step: &Resolvent) -> bool {
    let (cut, mut heap) = (Cell::atom(atoms::CUT), step.heap.clone());
    (0..step.used.nodes.len()).any(|id| step.used.atomic(id) == Some(cut))
        || step.vars.iter().flatten().any(|&var| heap.find_leaf(var, |leaf| leaf == cut).is_some())
}
