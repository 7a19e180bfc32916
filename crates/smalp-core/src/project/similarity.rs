//! Reads similarity equations.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::choices::connective;
use super::loader::Loader;
use crate::data::{Source, SymbolKind};
use crate::degree::Degree;
use crate::hash::Map;
use crate::problem::Problem;
use crate::program::{Equation, Similarity, indicated};
use crate::syntax::{Id, Kind, Tree, decimal_comma, show_functor};
use crate::term::{Atom, Cell, Functor, Sign, Tag, atoms};

#[derive(Default)]
pub(super) struct Equations {
    list: Vec<Equation>,
    degrees: Map<(Functor, Functor), Degree>,
    tnorm: Option<Atom>,
}

impl Loader<'_> {
    pub fn is_equation(&self, tree: &Tree) -> bool {
        let first = tree.matching(tree.root(), atoms::COMMA).map_or(tree.root(), |[first, _]| first);
        let left = tree.matching(first, atoms::EQUALS).map_or(first, |[left, _]| left);
        tree.functor(left).is_some_and(|functor| functor.name() == atoms::SIMILAR)
    }

    pub fn equation(&mut self, tree: &mut Tree) -> Result<(), Problem> {
        let Some([sides, right]) = tree.matching(tree.root(), atoms::EQUALS) else {
            let comma = decimal_comma(&self.log.text(self.source), tree.nodes[tree.root()].token.start as usize);
            let no_degree =
                || Problem::error("a similarity equation needs a degree").help("write it like `a ~ b = 0.5.`");
            return Err(comma.map_or_else(no_degree, |(problem, span)| problem.at(self.place(span))));
        };
        match *tree.args(sides) {
            [first, second] => {
                self.enter_symbols(tree);
                let equation = Equation {
                    left: self.side(tree, first)?,
                    right: self.side(tree, second)?,
                    degree: self.degree(tree, right)?,
                };
                self.add_equation(equation)
            }
            [word] if tree.name(word).is_some_and(|word| self.world.pool.name(word) == "tnorm") => {
                self.tnorm(tree, right)
            }
            _ => Err(Problem::error("expected two names around `~`, or `~tnorm`")),
        }
    }

    fn side(&self, tree: &Tree, id: Id) -> Result<Functor, Problem> {
        let functor = indicated(tree, id).or(tree.name(id).map(|name| Functor::new(name, 0)));
        functor.ok_or_else(|| Problem::error("expected a name, or `name/arity`").at(self.place(tree.span(id))))
    }

    fn add_equation(&mut self, equation: Equation) -> Result<(), Problem> {
        let Equation { left, right, degree } = equation;
        let names =
            || format!("{} and {}", show_functor(&self.world.pool, left), show_functor(&self.world.pool, right));
        let known = if left == right {
            Some(&self.world.degrees.signature.top)
        } else {
            self.equations.degrees.get(&(left, right))
        };
        match known {
            _ if left.arity() != right.arity() => {
                Err(Problem::error(format!("{} differ in arity, so they cannot be similar", names())))
            }
            Some(&known) if known == degree => Ok(()),
            Some(_) => {
                Err(Problem::warning(format!("{} already have another degree, so this one is ignored", names())))
            }
            None => {
                self.equations.degrees.extend([((left, right), degree), ((right, left), degree)]);
                self.equations.list.push(equation);
                Ok(())
            }
        }
    }

    fn tnorm(&mut self, tree: &mut Tree, id: Id) -> Result<(), Problem> {
        // Here `#s` can only mean `#&s`.
        if let Some(symbol) = tree.atomic(id).filter(|cell| cell.is(Tag::Symbol)) {
            let label = String::from(self.world.pool.label(symbol.name()));
            let name = self.world.pool.signed(Sign { kind: SymbolKind::Conjunction, symbolic: true }, &label);
            tree.nodes[id].kind = Kind::Atomic(Cell::atom(name));
        }
        self.enter_symbols(tree);
        let name = match tree.name(id).filter(|&name| self.world.degrees.symbols.find(name).is_some()) {
            Some(symbol) => symbol,
            None => connective(&mut self.world, tree, id, SymbolKind::Conjunction, &[2])
                .map_err(|p| p.at(self.place(tree.span(id))))?,
        };
        match self.equations.tnorm.replace(name) {
            Some(earlier) if earlier != name => {
                Err(Problem::error("the similarity relation already has another t-norm"))
            }
            _ => Ok(()),
        }
    }

    pub fn close_similarity(&mut self) {
        let Equations { list, tnorm, .. } = core::mem::take(&mut self.equations);
        if list.is_empty() {
            return;
        }
        let tnorm = self.world.degrees.operator(&self.world.pool, tnorm.unwrap_or(atoms::AND), 2);
        if let Some(tnorm) = self.log.accept(tnorm.map_err(|fault| fault.problem.about(Source::Similarity))) {
            self.world.program.similarity = Similarity::new(list, tnorm);
        }
    }
}
