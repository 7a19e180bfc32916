//! SMT-LIB terms over the reals, as a graph in which equal terms are one node.
//!
//! Optimisers handle only linear arithmetic well. A term over finite symbols is made of constants, sums and `ite`s, so
//! a product with it is written by pushing the other factor down to those constants, which is linear.

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use crate::hash::{Map, Numbering, Set};

/// A term that is used once is written in place, up to this length.
const MAX_INLINED_BYTES: usize = 400;

/// A position in [`Terms`]. A term comes after its parts.
pub type Term = usize;
pub const FALSE: Term = 0;
pub const TRUE: Term = 1;
pub const ZERO: Term = 2;
pub const ONE: Term = 3;

#[derive(PartialEq, Eq, Hash)]
enum Node {
    Leaf(String),
    Apply(&'static str, Vec<Term>),
}

/// What the value of a real term is made of, apart from the conditions in it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shape {
    Constant,
    Finite,
    Continuous,
}

#[derive(Default)]
pub struct Terms {
    nodes: Numbering<Node>,
    shapes: Vec<Shape>,
    /// For a variable with finitely many values, the same as a term over constants.
    expansions: Map<Term, Term>,
    /// The terms that multiply or divide by an unknown, or have a part that does.
    nonlinear: Set<Term>,
}

impl Terms {
    pub fn new() -> Self {
        let mut terms = Self::default();
        ["false", "true", "0.0", "1.0"].into_iter().for_each(|text| _ = terms.leaf(text.into(), Shape::Constant));
        terms
    }

    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    fn add(&mut self, node: Node, shape: Shape) -> Term {
        let is_nonlinear = matches!(&node, Node::Apply(_, args) if !args.iter().all(|&arg| self.is_linear(arg)));
        let (term, is_new) = self.nodes.insert_full(node);
        self.nonlinear.extend(is_nonlinear.then_some(term));
        self.shapes.extend(is_new.then_some(shape));
        term
    }

    pub fn leaf(&mut self, text: String, shape: Shape) -> Term {
        self.add(Node::Leaf(text), shape)
    }

    pub fn expand(&mut self, variable: Term, expansion: Term) {
        self.expansions.insert(variable, expansion);
    }

    /// The shortest decimal that reads as this finite float.
    pub fn number(&mut self, value: f64) -> Term {
        let digits = format!("{}", value.abs());
        let point = if digits.contains('.') { "" } else { ".0" };
        self.leaf(if value < 0.0 { format!("(- {digits}{point})") } else { digits + point }, Shape::Constant)
    }

    pub fn apply(&mut self, operator: &'static str, args: &[Term]) -> Term {
        let values = if operator == "ite" { &args[1..] } else { args };
        let least = if operator == "ite" { Shape::Finite } else { Shape::Constant };
        self.add(Node::Apply(operator, args.into()), values.iter().map(|&arg| self.shapes[arg]).fold(least, Shape::max))
    }

    pub fn choose(&mut self, condition: Term, yes: Term, no: Term) -> Term {
        match condition {
            FALSE => no,
            _ if condition == TRUE || yes == no => yes,
            _ => self.apply("ite", &[condition, yes, no]),
        }
    }

    /// The value whose condition holds, where exactly one does.
    pub fn select(&mut self, cases: &[(Term, Term)]) -> Term {
        let Some((&(_, last), rest)) = cases.split_last() else { return ZERO };
        rest.iter().rev().fold(last, |other, &(condition, value)| self.choose(condition, value, other))
    }

    fn join(&mut self, operator: &'static str, neutral: Term, args: &[Term]) -> Term {
        match args.iter().copied().filter(|&arg| arg != neutral).collect::<Vec<_>>()[..] {
            [] => neutral,
            [only] => only,
            ref args if neutral != ZERO && args.iter().any(|&arg| arg <= TRUE) => TRUE - neutral,
            ref args => self.apply(operator, args),
        }
    }

    pub fn all(&mut self, conditions: &[Term]) -> Term {
        self.join("and", TRUE, conditions)
    }

    pub fn any(&mut self, conditions: &[Term]) -> Term {
        self.join("or", FALSE, conditions)
    }

    pub fn sum(&mut self, values: &[Term]) -> Term {
        self.join("+", ZERO, values)
    }

    pub fn not(&mut self, condition: Term) -> Term {
        if condition <= TRUE { TRUE - condition } else { self.apply("not", &[condition]) }
    }

    pub fn least(&mut self, x: Term, y: Term) -> Term {
        let is_less = self.apply("<=", &[x, y]);
        self.choose(is_less, x, y)
    }

    pub fn greatest(&mut self, x: Term, y: Term) -> Term {
        let is_less = self.apply("<=", &[x, y]);
        self.choose(is_less, y, x)
    }

    pub fn quotient(&mut self, x: Term, y: Term) -> Term {
        if self.shapes[y] == Shape::Constant {
            return self.apply("/", &[x, y]);
        }
        self.nonlinear("/", x, y)
    }

    fn nonlinear(&mut self, operator: &'static str, x: Term, y: Term) -> Term {
        let term = self.add(Node::Apply(operator, vec![x, y]), Shape::Continuous);
        self.nonlinear.insert(term);
        term
    }

    pub fn is_linear(&self, term: Term) -> bool {
        !self.nonlinear.contains(&term)
    }

    fn scale(&mut self, constant: Term, x: Term) -> Term {
        match (constant, x) {
            (ZERO, _) | (_, ZERO) => ZERO,
            (ONE, other) | (other, ONE) => other,
            _ => self.apply("*", &[constant, x]),
        }
    }

    pub fn product(&mut self, x: Term, y: Term) -> Term {
        let finite = [(x, y), (y, x)].into_iter().filter(|&(factor, _)| self.shapes[factor] != Shape::Continuous);
        let smaller =
            finite.map(|(factor, other)| (self.value_parts(factor), factor, other)).min_by_key(|way| way.0.len());
        let Some((parts, factor, other)) = smaller else { return self.nonlinear("*", x, y) };
        let mut products: Map<Term, Term> = Map::default();
        for part in parts {
            let product = match &self.nodes[part] {
                _ if self.shapes[part] == Shape::Constant => self.scale(part, other),
                Node::Leaf(_) => products[&self.expansions[&part]],
                &Node::Apply(operator, ref args) => {
                    let (mut args, scaled) = (args.clone(), scaled_args(operator, args.len()));
                    args[scaled].iter_mut().for_each(|arg| *arg = products[arg]);
                    self.apply(operator, &args)
                }
            };
            products.insert(part, product);
        }
        products[&factor]
    }

    /// What a factor is pushed through, each after its own parts.
    fn value_parts(&self, term: Term) -> Vec<Term> {
        let (mut parts, mut seen, mut path) = (Vec::new(), Set::default(), vec![(term, false)]);
        while let Some((part, is_ready)) = path.pop() {
            if is_ready {
                parts.push(part);
            } else if seen.insert(part) {
                path.push((part, true));
                match &self.nodes[part] {
                    _ if self.shapes[part] == Shape::Constant => {}
                    Node::Leaf(_) => path.push((self.expansions[&part], false)),
                    Node::Apply(operator, args) => {
                        path.extend(args[scaled_args(operator, args.len())].iter().map(|&arg| (arg, false)))
                    }
                }
            }
        }
        parts
    }

    /// Gives the definitions of the terms that these need, and then each of them as text.
    pub fn write(&self, roots: &[Term]) -> (String, Vec<String>) {
        let mut uses = vec![0u32; self.nodes.len()];
        roots.iter().for_each(|&root| uses[root] += 1);
        for (term, node) in self.nodes.iter().enumerate().rev() {
            if let (Node::Apply(_, args), 1..) = (node, uses[term]) {
                args.iter().for_each(|&arg| uses[arg] += 1);
            }
        }
        let (mut definitions, mut texts, mut count) = (String::new(), Vec::<String>::new(), 0);
        for (node, &own) in self.nodes.iter().zip(&uses) {
            let text = match node {
                _ if own == 0 => String::new(),
                Node::Leaf(text) => text.clone(),
                Node::Apply(operator, args) => {
                    let mut arg = |&arg: &Term| {
                        if uses[arg] == 1 { core::mem::take(&mut texts[arg]) } else { texts[arg].clone() }
                    };
                    let text = format!("({operator} {})", args.iter().map(&mut arg).collect::<Vec<_>>().join(" "));
                    if text.len() <= if own == 1 { MAX_INLINED_BYTES } else { 24 } {
                        text
                    } else {
                        count += 1;
                        let sort = if matches!(*operator, "+" | "-" | "*" | "/" | "ite") { "Real" } else { "Bool" };
                        definitions += &definition(&format!("t{count}"), sort, &text);
                        format!("t{count}")
                    }
                }
            };
            texts.push(text);
        }
        (definitions, roots.iter().map(|&root| texts[root].clone()).collect())
    }
}

/// Z3 can take minutes to expand a `define-fun` whose parts are shared, so a name is a constant with an equation.
pub fn definition(name: &str, sort: &str, term: &str) -> String {
    format!("(declare-const {name} {sort}) (assert (= {name} {term}))\n")
}

/// Multiplying these arguments by something multiplies the whole by it.
fn scaled_args(operator: &str, count: usize) -> core::ops::Range<usize> {
    match operator {
        "ite" | "*" => 1..count,
        "/" => 0..1,
        _ => 0..count,
    }
}
