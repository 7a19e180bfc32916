//! Reads similarity equations.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::choices::connective;
use super::loader::Loader;
use crate::data::{Source, SymbolKind};
use crate::degree::Degree;
use crate::hash::{Map, Set};
use crate::problem::{Place, Problem};
use crate::program::{Equation, Similarity, indicated};
use crate::syntax::{Id, Kind, Tree, decimal_comma, show_functor};
use crate::term::{Atom, Cell, Functor, Sign, Tag, atoms};

#[derive(Default)]
pub(super) struct Equations {
    list: Vec<Equation>,
    degrees: Map<(Functor, Functor), Degree>,
    tnorm: Option<Atom>,
    /// Whether the relation is left as it is written, and not closed transitively.
    is_proximity: bool,
    /// The equations between names without arguments.
    between_atoms: Vec<(Equation, Place)>,
}

impl Loader<'_> {
    pub fn is_equation(&self, tree: &Tree) -> bool {
        let first = tree.matching(tree.root(), atoms::COMMA).map_or(tree.root(), |[first, _]| first);
        let left = tree.matching(first, atoms::EQUALS).map_or(first, |[left, _]| left);
        tree.functor(left).is_some_and(|functor| functor.name() == atoms::SIMILAR)
    }

    pub fn equation(&mut self, tree: &mut Tree) -> Result<(), Problem> {
        let root = tree.root();
        if let Some((problem, span)) = decimal_comma(&self.log.text(self.source), tree.nodes[root].token.start as usize)
        {
            return Err(problem.at(self.place(span)));
        }
        let (sides, value) =
            tree.matching(root, atoms::EQUALS).map_or((root, None), |[sides, value]| (sides, Some(value)));
        let malformed = || {
            Problem::error("expected two names around `~`, or `~tnorm`, `~tconorm` or `~lcut`")
                .help("write it like `a ~ b = 0.5.` or `~tnorm = prod.`")
        };
        if let Some([first, second]) = tree.matching(sides, atoms::SIMILAR) {
            self.enter_symbols(tree);
            let top = self.world.degrees.signature.top;
            let equation = Equation {
                left: self.side(tree, first)?,
                right: self.side(tree, second)?,
                degree: value.map_or(Ok(top), |value| self.degree(tree, value))?,
            };
            if tree.name(first).and(tree.name(second)).is_some() {
                self.equations.between_atoms.push((equation, self.place(tree.span(sides))));
            }
            return self.add_equation(equation);
        }
        let word = tree.matching(sides, atoms::SIMILAR).and_then(|[word]| tree.name(word)).ok_or_else(malformed)?;
        let value = value.ok_or_else(malformed)?;
        match self.world.pool.name(word) {
            "tnorm" => self.tnorm(tree, value),
            "lcut" => self.cut_value(tree, value),
            // FLOPER reads it too, and closes the relation by the lattice's order all the same.
            "tconorm" => connective(&mut self.world, tree, value, SymbolKind::Disjunction, &[2])
                .map(drop)
                .map_err(|problem| problem.at(self.place(tree.span(value)))),
            _ => Err(malformed()),
        }
    }

    pub fn cut_value(&mut self, tree: &Tree, value: Id) -> Result<(), Problem> {
        self.enter_symbols(tree);
        self.world.program.flags.cut_value = Some(self.degree(tree, value)?);
        Ok(())
    }

    /// Bousi~Prolog's directive, which names the t-norm or switches the closure off.
    pub fn transitivity(&mut self, tree: &Tree, kind: Id) -> Result<(), Problem> {
        let word = tree.name(kind).map_or("", |name| self.world.pool.name(name));
        self.equations.is_proximity = word == "no";
        let label = match word {
            "yes" | "no" => return Ok(()),
            "min" => "godel",
            "product" => "prod",
            "luka" => "luka",
            _ => return Err(Problem::error("transitivity is `yes`, `no`, `min`, `product` or `luka`")),
        };
        let name = self.world.pool.signed(Sign::concrete(SymbolKind::Conjunction), label);
        self.world.degrees.signature.find(&self.world.pool, name, 2)?;
        self.choose_tnorm(name)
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
        self.choose_tnorm(name)
    }

    fn choose_tnorm(&mut self, name: Atom) -> Result<(), Problem> {
        match self.equations.tnorm.replace(name) {
            Some(earlier) if earlier != name => {
                Err(Problem::error("the similarity relation already has another t-norm"))
            }
            _ => Ok(()),
        }
    }

    pub fn close_similarity(&mut self) {
        let list = core::mem::take(&mut self.equations.list);
        if list.is_empty() {
            return;
        }
        let tnorm = self.world.degrees.operator(&self.world.pool, self.equations.tnorm.unwrap_or(atoms::AND), 2);
        if let Some(tnorm) = self.log.accept(tnorm.map_err(|fault| fault.problem.about(Source::Similarity))) {
            self.world.program.similarity = Similarity::new(list, tnorm);
            self.world.program.similarity.is_proximity = self.equations.is_proximity;
        }
    }

    /// Warns of `p ~ q` where neither name is ever an atom, and one is a predicate with arguments.
    pub fn report_missing_arities(&mut self) {
        if self.equations.between_atoms.is_empty() {
            return;
        }
        let program = &self.world.program;
        let cells = program.operands.iter().chain(&program.statics.cells);
        let mut constants: Set<Cell> = cells.copied().filter(|cell| cell.is(Tag::Atom)).collect();
        let mut predicates: Map<Functor, usize> = Map::default();
        for (number, predicate) in program.predicates.iter().enumerate().filter(|(_, own)| !own.from_library) {
            let name = predicate.functor.name();
            // For one that is called and has no rules, the hint has been given there.
            if predicate.functor.arity() == 0 || predicate.reported {
                constants.insert(Cell::atom(name));
            }
            predicates.entry(Functor::new(name, 0)).or_insert(number);
        }
        for &(Equation { left, right, .. }, place) in &self.equations.between_atoms {
            let Some(&number) = predicates.get(&left).or(predicates.get(&right)) else { continue };
            let arity = program.predicates[number].functor.arity();
            let is_meant = |name: Functor| {
                constants.contains(&Cell::atom(name.name()))
                    || program.similarity.mentions(Functor::new(name.name(), arity))
            };
            if !is_meant(left) && !is_meant(right) {
                let [left, right] =
                    [left, right].map(|name| show_functor(&self.world.pool, Functor::new(name.name(), arity)));
                let warning =
                    Problem::warning("this equation is about names without arguments, and neither is used as one");
                self.log.add(warning.help(format!("for the predicates, write `{left} ~ {right}`")).at(place));
            }
        }
    }
}
