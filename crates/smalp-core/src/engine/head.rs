//! Operands: loading them, building terms from them, and matching a head against the arguments of a call.

use super::Machine;
use crate::program::{Clause, UNUSED};
use crate::term::{Cell, Tag};

impl Machine {
    #[inline(always)]
    pub(super) fn remember(&mut self, frame: usize, new_slot: Cell, value: Cell) {
        if new_slot != UNUSED {
            self.frames[frame + new_slot.index()] = value;
        }
    }

    /// The resolved term that an operand stands for.
    #[inline(always)]
    pub(super) fn load(&mut self, operand: Cell) -> Cell {
        if operand.is(Tag::Slot) {
            self.heap.resolve(self.frames[self.frame + operand.index()])
        } else if operand.is(Tag::NewSlot) {
            let var = self.heap.new_var();
            self.remember(self.frame, operand, var);
            var
        } else {
            self.heap.resolve(operand)
        }
    }

    #[inline(always)]
    pub(super) fn load_args(&mut self, operands: &[Cell]) {
        if self.args.len() != operands.len() {
            self.args.resize(operands.len(), UNUSED);
        }
        for (at, &operand) in operands.iter().enumerate() {
            self.args[at] = self.load(operand);
        }
    }

    /// Builds the term whose header and arguments `pattern` starts with.
    pub(super) fn build(&mut self, pattern: &[Cell]) -> Cell {
        self.write(self.frame, &pattern[..=pattern[0].as_functor().arity()], None).unwrap_or(UNUSED)
    }

    /// Builds a term from a header and its operands. Nothing if it would hold the variable that it is meant for.
    #[inline(always)]
    fn write(&mut self, frame: usize, pattern: &[Cell], meant_for: Option<Cell>) -> Option<Cell> {
        let start = self.heap.cells.len();
        self.heap.work += pattern.len() / 8;
        self.heap.cells.push(pattern[0]);
        for &operand in &pattern[1..] {
            if operand.is(Tag::NewSlot) {
                let var = self.heap.new_var();
                self.remember(frame, operand, var);
            } else if operand.is(Tag::Slot) {
                let value = self.heap.resolve(self.frames[frame + operand.index()]);
                if meant_for.is_some_and(|var| self.heap.occurs(var, value)) {
                    return None;
                }
                self.heap.cells.push(value);
            } else {
                self.heap.cells.push(operand);
            }
        }
        Some(Cell::new(Tag::Compound, start))
    }

    /// Unifies a clause's head with the arguments, and leaves its variables in the frame that starts at `frame`.
    #[inline(always)]
    pub(super) fn match_head(&mut self, operands: &[Cell], clause: Clause, frame: usize) -> bool {
        if self.frames.len() < frame + clause.slots as usize {
            self.grow_frames(frame + clause.slots as usize);
        }
        let (mut at, arity) = (clause.head as usize, self.args.len());
        for position in 0..arity + clause.nested as usize {
            let value = self.args.get(position).copied().unwrap_or_else(|| {
                at += 1;
                self.heap.work += 1;
                self.frames[frame + operands[at - 1].index()]
            });
            let pattern = operands[at];
            let matched = if pattern.is(Tag::Header) {
                let compound = &operands[at..=at + pattern.as_functor().arity()];
                at += compound.len();
                self.match_compound(frame, compound, value)
            } else {
                at += 1;
                self.match_simple(frame, pattern, value)
            };
            if !matched {
                return false;
            }
        }
        true
    }

    #[cold]
    pub(super) fn grow_frames(&mut self, length: usize) {
        self.heap.work += (length - self.frames.len()) / 8;
        self.frames.resize(length + 64, UNUSED);
    }

    #[inline(always)]
    fn match_simple(&mut self, frame: usize, pattern: Cell, value: Cell) -> bool {
        if pattern.is(Tag::NewSlot) {
            self.remember(frame, pattern, value);
            return true;
        }
        let term = if pattern.is(Tag::Slot) { self.frames[frame + pattern.index()] } else { pattern };
        term == value || self.heap.unify(value, term)
    }

    #[inline(always)]
    fn match_compound(&mut self, frame: usize, pattern: &[Cell], value: Cell) -> bool {
        let value = self.heap.resolve(value);
        if value.is(Tag::Compound) {
            let start = value.index();
            if self.heap.cells[start].as_functor().header() != pattern[0] {
                return false;
            }
            for (at, &operand) in pattern.iter().enumerate().skip(1) {
                if !self.match_simple(frame, operand, self.heap.cells[start + at]) {
                    return false;
                }
            }
            return true;
        }
        if !value.is(Tag::Var) {
            self.heap.note_clash(value);
            return false;
        }
        self.write(frame, pattern, Some(value)).map(|term| self.heap.bind(value, term)).is_some()
    }
}
