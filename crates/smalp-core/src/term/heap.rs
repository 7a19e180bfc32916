//! The terms of one derivation, and the trail that takes their bindings back.

use alloc::vec::Vec;

use super::{Atom, Cell, Functor, Tag, atoms};
use crate::hash::Set;

#[derive(Clone, Default)]
pub struct Heap {
    pub cells: Vec<Cell>,
    /// Variables that were bound, and headers that were marked ground.
    pub trail: Vec<u32>,
    /// Cells visited by operations that walk terms, for the caller to pay for.
    pub work: usize,
    /// A symbolic value that made a unification fail. With a value in its place, it might have succeeded.
    pub clash: Option<Atom>,
    pub(super) pairs: Vec<(Cell, Cell)>,
    pub(super) visited: Vec<u32>,
}

impl Heap {
    #[inline]
    pub fn resolve(&self, mut cell: Cell) -> Cell {
        while cell.is(Tag::Var) {
            let value = self.cells[cell.index()];
            if value == cell {
                break;
            }
            cell = value;
        }
        cell
    }

    #[inline]
    pub fn new_var(&mut self) -> Cell {
        let var = Cell::new(Tag::Var, self.cells.len());
        self.cells.push(var);
        var
    }

    #[inline]
    pub fn bind(&mut self, var: Cell, value: Cell) {
        self.cells[var.index()] = value;
        self.trail.push(var.index() as u32);
    }

    /// Takes back every binding made since the trail had this length.
    #[inline]
    pub fn undo(&mut self, mark: usize) {
        for &at in &self.trail[mark..] {
            let cell = &mut self.cells[at as usize];
            *cell = if cell.is(Tag::Header) { cell.as_functor().header() } else { Cell::new(Tag::Var, at as usize) };
        }
        self.trail.truncate(mark);
    }

    /// Drops the trail entries since `mark` for cells from `boundary` on, which backtracking discards anyway.
    #[inline]
    pub fn tidy(&mut self, mark: usize, boundary: usize) {
        let mut kept = mark;
        for at in mark..self.trail.len() {
            let entry = self.trail[at];
            self.trail[kept] = entry;
            kept += usize::from((entry as usize) < boundary);
        }
        self.trail.truncate(kept);
    }

    /// The functor of a resolved atom or compound term.
    #[inline]
    pub fn functor(&self, term: Cell) -> Option<Functor> {
        match term.tag() {
            Tag::Atom => Some(Functor::new(term.name(), 0)),
            Tag::Compound => Some(self.cells[term.index()].as_functor()),
            _ => None,
        }
    }

    /// The arguments of a resolved term, not yet resolved themselves.
    #[inline]
    pub fn args(&self, term: Cell) -> &[Cell] {
        if !term.is(Tag::Compound) {
            return &[];
        }
        &self.cells[term.index() + 1..][..self.cells[term.index()].as_functor().arity()]
    }

    #[inline]
    pub fn arg(&self, compound: Cell, position: usize) -> Cell {
        self.resolve(self.cells[compound.index() + 1 + position])
    }

    /// The resolved arguments of `term`, if it has this name and `N` of them.
    pub fn matching<const N: usize>(&self, term: Cell, name: Atom) -> Option<[Cell; N]> {
        (self.functor(term) == Some(Functor::new(name, N))).then(|| core::array::from_fn(|at| self.arg(term, at)))
    }

    pub fn build(&mut self, name: Atom, args: &[Cell]) -> Cell {
        if args.is_empty() {
            return Cell::atom(name);
        }
        let term = Cell::new(Tag::Compound, self.cells.len());
        self.cells.push(Functor::new(name, args.len()).header());
        self.cells.extend_from_slice(args);
        term
    }

    pub fn list(&mut self, items: &[Cell]) -> Cell {
        self.work += items.len();
        items.iter().rev().fold(Cell::atom(atoms::NIL), |tail, &item| self.build(atoms::CONS, &[item, tail]))
    }

    /// The resolved items of a list, or else what it ends in.
    pub fn items(&mut self, list: Cell) -> Result<Vec<Cell>, Cell> {
        let (mut items, mut rest) = (Vec::new(), self.resolve(list));
        while let Some([item, tail]) = self.matching(rest, atoms::CONS) {
            items.push(item);
            rest = tail;
        }
        self.work += items.len();
        if rest == Cell::atom(atoms::NIL) { Ok(items) } else { Err(rest) }
    }

    /// The first atomic part or variable of a term that passes a test, from the left. Shared parts are visited once.
    pub fn find_leaf(&mut self, term: Cell, mut test: impl FnMut(Cell) -> bool) -> Option<Cell> {
        let (mut pending, mut seen) = (alloc::vec![term], Set::default());
        while let Some(cell) = pending.pop() {
            self.work += 1;
            let cell = self.resolve(cell);
            if !cell.is(Tag::Compound) {
                if test(cell) {
                    return Some(cell);
                }
            } else if seen.insert(cell) {
                pending.extend(self.args(cell).iter().rev());
            }
        }
        None
    }
}
