//! Writes a resolvent by editing the text of its two rules, so that they keep their spelling and layout.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::Subject;
use super::body::is_degree;
use super::resolvent::Resolvent;
use crate::degree::{Degree, Operator};
use crate::hash::{Map, Set};
use crate::order::sort_by_key;
use crate::problem::{Problem, Span};
use crate::program::{Rule, World};
use crate::syntax::{Edits, Id, Kind, Operators, Tree, VarNames};
use crate::term::{Cell, Tag, atoms};

/// The most cells that the values of a rule's variables may have, written out.
const MAX_CELLS: usize = 1 << 20;

pub fn too_large() -> Problem {
    Problem::error("the unfolded rules would be too large to write")
}

pub fn rule(world: &mut World, subject: &Subject, goal: Id, step: &Resolvent) -> Result<String, Problem> {
    let used = Rule::of(step.used);
    let text = subject.text;
    // The atom and the head that it met are not written.
    let sides = [(subject.tree, subject.tree.span(goal)), (step.used, step.used.span(used.head))];
    let places = sides.map(|(tree, dropped)| occurrences(tree, text, dropped));
    let mut names = name_variables(world, [subject.tree, step.used], &places, step)?;
    let mut edits = [Edits::default(), Edits::default()];
    for ((places, vars), edits) in places.iter().zip(&step.vars).zip(&mut edits) {
        for &Occurrence { var, token, is_operand, is_prefixed } in places {
            let (printer, term) = (world.printer(&step.heap, true), step.heap.resolve(vars[var]));
            let value = if is_operand {
                printer.show_named_operand(term, &mut names)
            } else {
                printer.show_named(term, &mut names)
            };
            if value.ends_with('…') {
                return Err(too_large());
            }
            // `-X` must not become the number `-1`, nor `\+X` a term with two arguments, nor `&X` a label.
            edits.replace(token, if is_prefixed && !term.is(Tag::Var) { format!(" {value}") } else { value });
        }
    }
    let [mut edits, mut inner] = edits;
    let mut replacement = replacement(world, text, step.used, &mut inner);
    if let Some((degree, tnorm)) = step.similarity.zip(world.program.similarity.tnorm) {
        if degree.is_symbolic() && world.degrees.graph.parts(degree).into_iter().any(|part| is_supremum(world, part)) {
            let help = "give the symbols of the similarity relation their values first";
            return Err(
                Problem::error("the degree of a match is a supremum of symbols, which no rule can hold").help(help)
            );
        }
        let degree = world.show(degree, true);
        replacement = format!("{}({degree}, {replacement})", world.pool.name(world.degrees.name(tnorm)));
    }
    edits.replace_spaced(text, subject.tree.span(goal), &replacement);
    Ok(edits.apply(text, subject.tree.span))
}

/// What a step with a rule puts in the place of an atom: its body joined to its weight, with these edits.
pub fn replacement(world: &mut World, text: &str, used: &Tree, edits: &mut Edits) -> String {
    let rule = Rule::of(used);
    let is_value = rule.weight.is_some_and(|id| is_degree(world, used, id));
    let mut part = |id| enclosed(&world.dialect.operators, used, id, edits.apply(text, used.span(id)));
    let weight = rule.weight.map(|id| if is_value { part(id) } else { format!("td({})", part(id)) });
    match (rule.body.map(part), weight) {
        (Some(body), None) if rule.label.is_none() => body,
        (Some(body), weight) => {
            let conjunction = rule.label.and_then(|label| used.name(label)).unwrap_or(atoms::AND);
            format!("{}({}, {body})", world.pool.name(conjunction), weight.as_deref().unwrap_or("top"))
        }
        (None, weight) => weight.unwrap_or_else(|| "top".into()),
    }
}

fn is_supremum(world: &World, node: Degree) -> bool {
    world.degrees.graph.operator(node) == Operator::Connective(world.degrees.signature.supremum() as u32)
}

/// The text of a node, in brackets if it is an operator or is written with one.
pub fn enclosed(operators: &Operators, tree: &Tree, id: Id, text: String) -> String {
    let (span, args) = (tree.span(id), tree.args(id));
    let is_open = args.iter().any(|&arg| tree.span(arg).start == span.start || tree.span(arg).end == span.end);
    let is_operator = tree.name(id).is_some_and(|name| operators.is_operator(name)) && span == tree.nodes[id].token;
    if is_operator || is_open && tree.matching::<2>(id, atoms::CONS).is_none() { format!("({text})") } else { text }
}

struct Occurrence {
    var: usize,
    token: Span,
    /// Whether it stands beside an operator, and whether it touches one that is a prefix or can take a label.
    is_operand: bool,
    is_prefixed: bool,
}

fn occurrences(tree: &Tree, text: &str, dropped: Span) -> Vec<Occurrence> {
    let mut found = Vec::new();
    for (parent, node) in tree.nodes.iter().enumerate() {
        let Some(first) = tree.args(parent).first().map(|&first| tree.span(first).start) else { continue };
        let has_brackets = first > node.token.end && text[node.token.end as usize..].starts_with('(');
        let is_operand = !has_brackets && tree.matching::<2>(parent, atoms::CONS).is_none();
        let takes_label =
            tree.functor(parent).is_some_and(|f| matches!(f.name(), atoms::AND | atoms::OR | atoms::RULE));
        for &arg in tree.args(parent) {
            let token = tree.nodes[arg].token;
            if let Kind::Var(var) = tree.kind(arg)
                && !dropped.range().contains(&(token.start as usize))
            {
                let is_prefixed =
                    is_operand && (first == node.token.end || takes_label && token.start == node.token.end);
                found.push(Occurrence { var, token, is_operand, is_prefixed });
            }
        }
    }
    found
}

/// A variable keeps its name if it can, those of the unfolded rule first. One that is written once becomes `_`.
fn name_variables(
    world: &World,
    trees: [&Tree; 2],
    places: &[Vec<Occurrence>; 2],
    step: &Resolvent,
) -> Result<VarNames, Problem> {
    let written = places.iter().zip(&step.vars).flat_map(|(places, vars)| places.iter().map(|place| vars[place.var]));
    let (mut pending, mut uses, mut cells): (Vec<Cell>, Map<Cell, usize>, _) = (written.collect(), Map::default(), 0);
    while let Some(term) = pending.pop().map(|term| step.heap.resolve(term)) {
        if term.is(Tag::Var) {
            *uses.entry(term).or_default() += 1;
        }
        pending.extend(step.heap.args(term));
        cells += step.heap.args(term).len();
        if cells > MAX_CELLS {
            return Err(too_large());
        }
    }
    let (mut names, mut taken) = (VarNames::default(), Set::default());
    let vars = trees.iter().zip(&step.vars).flat_map(|(tree, cells)| tree.vars.iter().zip(cells));
    let mut vars: Vec<_> = vars.map(|(var, &cell)| (world.pool.name(var.name), step.heap.resolve(cell))).collect();
    sort_by_key(&mut vars, |(name, _)| name.starts_with('_'));
    for (name, term) in vars {
        let Some(uses) = uses.remove(&term) else { continue };
        let stem = if name.starts_with('_') { "V" } else { name };
        let mut candidates =
            core::iter::once(stem.into()).chain((taken.len()..).map(|number| format!("{stem}{number}")));
        let name = if uses > 1 { candidates.find(|name: &String| taken.insert(name.clone())) } else { None };
        names.offer(term, name.as_deref().unwrap_or("_"));
    }
    Ok(names)
}
