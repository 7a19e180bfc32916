//! Unification, always with the occurs check.

use super::{Cell, Functor, Heap, Tag};
use crate::hash::Set;

/// Remembers pairs of compound terms, but only once more were met than the heap could hold without sharing. Trees
/// then cost nothing extra, and shared terms do not take exponential time.
pub(super) struct Repeats {
    grace: usize,
    seen: Set<(Cell, Cell)>,
}

impl Repeats {
    pub fn new(heap: &Heap) -> Self {
        Self { grace: heap.cells.len(), seen: Set::default() }
    }

    #[inline]
    pub fn is_repeat(&mut self, left: Cell, right: Cell) -> bool {
        self.grace = self.grace.saturating_sub(1);
        self.grace == 0 && !self.seen.insert((left, right))
    }
}

impl Heap {
    /// On failure, some bindings may remain for the caller to undo.
    #[inline]
    pub fn unify(&mut self, left: Cell, right: Cell) -> bool {
        let (left, right) = (self.resolve(left), self.resolve(right));
        if left == right {
            true
        } else if left.is(Tag::Var) && !right.is(Tag::Var) && !right.is(Tag::Compound) {
            self.bind(left, right);
            true
        } else if left.is(Tag::Atom) && right.is(Tag::Atom) || left.is(Tag::Int) && right.is(Tag::Int) {
            false
        } else {
            self.unify_crisply(left, right)
        }
    }

    /// Whether two terms unify. It binds nothing.
    pub fn unifiable(&mut self, left: Cell, right: Cell) -> bool {
        let mark = self.trail.len();
        let unified = self.unify(left, right);
        self.undo(mark);
        unified
    }

    #[inline(never)]
    fn unify_crisply(&mut self, left: Cell, right: Cell) -> bool {
        self.unify_with(left, right, |_, _| false)
    }

    /// Unifies, from left to right, and asks `alike` about two different functors of the same arity.
    #[inline]
    pub fn unify_with(&mut self, left: Cell, right: Cell, mut alike: impl FnMut(Functor, Functor) -> bool) -> bool {
        let mut repeats = Repeats::new(self);
        self.pairs.clear();
        let mut next = Some((left, right));
        while let Some((left, right)) = next {
            let (left, right) = (self.resolve(left), self.resolve(right));
            if left == right {
            } else if left.is(Tag::Var) || right.is(Tag::Var) {
                // Binding the younger variable keeps old cells from pointing at ones that backtracking drops first.
                let left_is_younger = left.is(Tag::Var) && !(right.is(Tag::Var) && right.index() > left.index());
                let (var, value) = if left_is_younger { (left, right) } else { (right, left) };
                if self.occurs(var, value) {
                    return false;
                }
                self.bind(var, value);
            } else {
                let (Some(first), Some(second)) = (self.functor(left), self.functor(right)) else {
                    self.note_clash(left);
                    self.note_clash(right);
                    return false;
                };
                if first != second && (first.arity() != second.arity() || !alike(first, second)) {
                    return false;
                }
                if first.arity() > 0 && !repeats.is_repeat(left, right) {
                    self.work += first.arity();
                    for at in (1..=first.arity()).rev() {
                        self.pairs.push((self.cells[left.index() + at], self.cells[right.index() + at]));
                    }
                }
            }
            next = self.pairs.pop();
        }
        true
    }

    #[inline]
    pub fn note_clash(&mut self, cell: Cell) {
        if cell.is(Tag::Symbol) {
            self.clash = Some(cell.name());
        }
    }

    /// Whether an unbound variable occurs in a resolved term.
    #[inline]
    pub fn occurs(&mut self, var: Cell, term: Cell) -> bool {
        if term.is(Tag::Compound) { self.find_var(term, |found| found == var) } else { var == term }
    }

    pub fn is_ground(&mut self, term: Cell) -> bool {
        if term.is(Tag::Compound) { !self.find_var(term, |_| true) } else { !term.is(Tag::Var) }
    }

    /// Marks headers as ground on the way, which also keeps it from visiting one twice. If the term turns out to hold
    /// a variable the marks are removed; if not they stay, and the next search stops at them.
    #[inline(never)]
    fn find_var(&mut self, compound: Cell, wanted: impl Fn(Cell) -> bool) -> bool {
        let (mut has_var, mut found, mut done) = (false, false, 0);
        self.visited.clear();
        self.visit(compound);
        while done < self.visited.len() && !found {
            let header = self.visited[done] as usize;
            done += 1;
            let arity = self.cells[header].as_functor().arity();
            self.work += arity / 4;
            for at in header + 1..=header + arity {
                let cell = self.resolve(self.cells[at]);
                if cell.is(Tag::Compound) {
                    self.visit(cell);
                } else if cell.is(Tag::Var) {
                    has_var = true;
                    found |= wanted(cell);
                }
            }
        }
        self.work += done;
        if has_var {
            for &header in &self.visited {
                self.cells[header as usize] = self.cells[header as usize].as_functor().header();
            }
        } else {
            self.trail.extend_from_slice(&self.visited);
        }
        found
    }

    #[inline]
    fn visit(&mut self, compound: Cell) {
        let header = &mut self.cells[compound.index()];
        if !header.is_ground() {
            *header = header.marked_ground();
            self.visited.push(compound.index() as u32);
        }
    }
}
