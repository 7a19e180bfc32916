//! One clause as it was written.

use alloc::vec;
use alloc::vec::Vec;

use crate::problem::Span;
use crate::term::{Atom, Cell, Functor, Heap, Tag, atoms};

/// A node's position in its tree. A node comes after all of its parts.
pub type Id = usize;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// By its position in [`Tree::vars`].
    Var(usize),
    /// An atom, a number or a symbolic value.
    Atomic(Cell),
    /// With the position of its first argument among all arguments.
    Compound(Functor, usize),
}

#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub kind: Kind,
    /// All of it, with any brackets around it.
    pub span: Span,
    /// Its name, operator or literal alone.
    pub token: Span,
    pub ground: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Variable {
    pub name: Atom,
    pub first: Span,
    pub uses: u32,
}

/// How a clause was written, where its tree is not that of its text.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Form {
    #[default]
    Plain,
    /// With `-->`. The tree is that of the rule that it stands for, and what was added has empty spans.
    Grammar,
    /// Between FLOPER's dollar signs. The tree has braces around the body.
    Prolog,
}

/// `h <- b` and `h :- b` are both `<-(h, b)`, and `h <prod b` is `<-(h, &prod, b)`. `$g$` is `$(g)`.
#[derive(Clone, Debug, Default)]
pub struct Tree {
    pub nodes: Vec<Node>,
    /// Each `_` is one of its own.
    pub vars: Vec<Variable>,
    /// The clause with its full stop.
    pub span: Span,
    pub form: Form,
    args: Vec<Id>,
}

impl Tree {
    pub fn clear(&mut self) {
        self.nodes.clear();
        self.vars.clear();
        self.args.clear();
        self.form = Form::Plain;
    }

    pub fn root(&self) -> Id {
        self.nodes.len() - 1
    }

    pub fn leaf(&mut self, kind: Kind, span: Span) -> Id {
        self.nodes.push(Node { kind, span, token: span, ground: !matches!(kind, Kind::Var(_)) });
        self.root()
    }

    pub fn atom(&mut self, name: Atom, span: Span) -> Id {
        self.leaf(Kind::Atomic(Cell::atom(name)), span)
    }

    pub fn variable(&mut self, name: Atom, span: Span) -> Id {
        self.vars.push(Variable { name, first: span, uses: 1 });
        self.leaf(Kind::Var(self.vars.len() - 1), span)
    }

    pub fn compound(&mut self, name: Atom, args: &[Id], span: Span, token: Span) -> Id {
        if args.is_empty() {
            return self.atom(name, span);
        }
        let kind = Kind::Compound(Functor::new(name, args.len()), self.args.len());
        let ground = args.iter().all(|&arg| self.nodes[arg].ground);
        self.args.extend_from_slice(args);
        self.nodes.push(Node { kind, span, token, ground });
        self.root()
    }

    pub fn kind(&self, id: Id) -> Kind {
        self.nodes[id].kind
    }

    pub fn span(&self, id: Id) -> Span {
        self.nodes[id].span
    }

    pub fn atomic(&self, id: Id) -> Option<Cell> {
        if let Kind::Atomic(cell) = self.kind(id) { Some(cell) } else { None }
    }

    /// The name of an atom.
    pub fn name(&self, id: Id) -> Option<Atom> {
        self.atomic(id).filter(|cell| cell.is(Tag::Atom)).map(Cell::name)
    }

    /// The functor of an atom or a compound term.
    pub fn functor(&self, id: Id) -> Option<Functor> {
        match self.kind(id) {
            Kind::Compound(functor, _) => Some(functor),
            _ => self.name(id).map(|name| Functor::new(name, 0)),
        }
    }

    pub fn args(&self, id: Id) -> &[Id] {
        match self.kind(id) {
            Kind::Compound(functor, first) => &self.args[first..first + functor.arity()],
            _ => &[],
        }
    }

    /// The arguments of a node, if it has this name and `N` of them.
    pub fn matching<const N: usize>(&self, id: Id, name: Atom) -> Option<[Id; N]> {
        self.args(id).try_into().ok().filter(|_| self.functor(id) == Some(Functor::new(name, N)))
    }

    /// The links of a chain that nests to the right, such as `a, b, c`, and its end.
    fn chain(&self, mut id: Id, name: Atom) -> (Vec<Id>, Id) {
        let mut links = Vec::new();
        while let Some([link, rest]) = self.matching(id, name) {
            links.push(link);
            id = rest;
        }
        (links, id)
    }

    /// The items of a proper list.
    pub fn items(&self, list: Id) -> Option<Vec<Id>> {
        let (items, end) = self.chain(list, atoms::CONS);
        (self.name(end) == Some(atoms::NIL)).then_some(items)
    }

    /// The parts of `a, b, c`.
    pub fn sequence(&self, id: Id) -> Vec<Id> {
        let (mut parts, last) = self.chain(id, atoms::COMMA);
        parts.push(last);
        parts
    }

    /// Builds a node on a heap. `leaf` gives the cell for each variable and atomic part.
    pub fn build(&self, id: Id, heap: &mut Heap, mut leaf: impl FnMut(Kind, &mut Heap) -> Cell) -> Cell {
        let mut place = |id: Id, heap: &mut Heap, pending: &mut Vec<(Id, usize)>| match self.kind(id) {
            Kind::Compound(functor, _) => {
                let at = heap.cells.len();
                heap.cells.resize(at + 1 + functor.arity(), functor.header());
                if self.nodes[id].ground {
                    heap.cells[at] = functor.header().marked_ground();
                }
                pending.push((id, at));
                Cell::new(Tag::Compound, at)
            }
            kind => leaf(kind, heap),
        };
        let mut pending = vec![];
        let term = place(id, heap, &mut pending);
        while let Some((id, at)) = pending.pop() {
            for (position, &arg) in self.args(id).iter().enumerate() {
                heap.cells[at + 1 + position] = place(arg, heap, &mut pending);
            }
        }
        term
    }

    /// Builds a node with these cells for the variables.
    pub fn build_with(&self, id: Id, heap: &mut Heap, vars: &[Cell]) -> Cell {
        self.build(id, heap, |kind, heap| match kind {
            Kind::Atomic(cell) => cell,
            Kind::Var(var) if var < vars.len() => vars[var],
            _ => heap.new_var(),
        })
    }
}
