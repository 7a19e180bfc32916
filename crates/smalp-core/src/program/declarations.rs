//! The directives that programs and lattice files share with Prolog.

use super::World;
use crate::problem::Problem;
use crate::syntax::{Id, Tree};
use crate::term::{Functor, MAX_ARITY, Tag, atoms};

/// What `name/arity` stands for, or `name//arity` for a grammar rule.
pub fn indicated(tree: &Tree, id: Id) -> Option<Functor> {
    let of_grammar = tree.matching(id, atoms::SLASHES);
    let [name, arity] = tree.matching(id, atoms::SLASH).or(of_grammar)?;
    let arity = tree.atomic(arity).filter(|arity| arity.is(Tag::Int))?.as_small_int();
    let arity = usize::try_from(arity).ok()?.saturating_add(if of_grammar.is_some() { 2 } else { 0 });
    (arity <= MAX_ARITY).then_some(Functor::new(tree.name(name)?, arity.min(MAX_ARITY)))
}

impl World {
    /// Carries out a directive, if it is one of Prolog's declarations.
    pub fn declare(&mut self, tree: &Tree, directive: Id) -> Option<Result<(), Problem>> {
        let listed = |id| tree.items(id).unwrap_or_else(|| tree.sequence(id));
        let is = |id, word: &str| tree.name(id).is_some_and(|name| self.pool.name(name) == word);
        Some(match (self.pool.name(tree.functor(directive)?.name()), tree.args(directive)) {
            ("op", &[priority, shape, names]) => listed(names).into_iter().try_for_each(|name| {
                let declared = self.declare_operator(tree, [priority, shape, name]).filter(|&declared| declared);
                declared.map(drop).ok_or_else(|| {
                    Problem::error("this is not a declaration of an operator").help(
                        "give a priority up to 1200, a type such as xfx or fy, and a name: `:- op(700, xfx, likes).`",
                    )
                })
            }),
            ("dynamic", &[names]) => listed(names).into_iter().try_for_each(|name| {
                let functor =
                    indicated(tree, name).ok_or_else(|| Problem::error("expected `name/arity` after `dynamic`"))?;
                let predicate = self.program.predicate(functor);
                self.program.predicates[predicate].declared = true;
                Ok(())
            }),
            ("set_prolog_flag", &[flag, value]) if is(flag, "double_quotes") && !is(value, "atom") => {
                Err(Problem::warning("text in double quotes stays an atom here")
                    .help("atom_codes/2 and atom_chars/2 turn it into a list"))
            }
            ("discontiguous" | "multifile" | "style_check", [_]) | ("module" | "set_prolog_flag", [_, _]) => Ok(()),
            ("use_module", &[module, ..]) if tree.args(module).len() == 1 => Ok(()),
            _ => return None,
        })
    }

    fn declare_operator(&mut self, tree: &Tree, [priority, shape, name]: [Id; 3]) -> Option<bool> {
        let priority =
            tree.atomic(priority).filter(|priority| priority.is(Tag::Int))?.as_small_int().try_into().ok()?;
        let name = tree.name(name).filter(|&name| name != atoms::COMMA)?;
        Some(self.dialect.operators.declare(priority, self.pool.name(tree.name(shape)?), name))
    }
}
