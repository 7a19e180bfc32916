//! Collects the garbage that has been made since the newest choice point. Live cells slide down and keep their order.
//!
//! Every slot of every frame counts as a root, even one that still holds what an earlier clause left there. That can
//! keep garbage but do no harm: the heap is well formed throughout, and such a slot is written before it is read.

use alloc::vec;
use alloc::vec::Vec;

use super::Machine;
use crate::term::{Cell, Tag};

/// A collection is due after this many new cells, which stay in the cache, or after twice as many as it would visit.
const NURSERY: usize = 1 << 17;

/// A bit for each cell from `start` on.
struct Marks {
    start: usize,
    words: Vec<u64>,
}

impl Marks {
    /// Says whether it was not marked yet.
    #[inline(always)]
    fn mark(&mut self, index: usize) -> bool {
        let (word, bit) = (&mut self.words[(index - self.start) / 64], 1 << ((index - self.start) % 64));
        core::mem::replace(word, *word | bit) & bit == 0
    }

    /// The cell that a word points at, if it is in the marked part of these cells and is of the right kind.
    fn target(&self, cells: &[Cell], word: Cell) -> Option<usize> {
        let is_pointer = (word.is(Tag::Var) || word.is(Tag::Compound)) && word.index() >= self.start;
        cells
            .get(word.index())
            .filter(|cell| is_pointer && cell.is(Tag::Header) == word.is(Tag::Compound))
            .map(|_| word.index())
    }

    fn trace(&mut self, cells: &[Cell], root: Cell, pending: &mut Vec<Cell>) {
        pending.push(root);
        while let Some(word) = pending.pop() {
            let Some(at) = self.target(cells, word).filter(|&at| self.mark(at)) else { continue };
            if word.is(Tag::Var) {
                pending.push(cells[at]);
            } else {
                let args = (at + 1..=at + cells[at].as_functor().arity()).rev();
                pending.extend(args.filter(|&arg| self.mark(arg)).map(|arg| cells[arg]));
            }
        }
    }
}

impl Machine {
    /// It may run only between two operations.
    pub(super) fn collect_garbage_if_due(&mut self) {
        let Some(choice) = self.choices.last() else { return };
        let (start, trail) = (choice.heap as usize, choice.trail as usize);
        self.surviving = self.surviving.min(self.heap.cells.len());
        let (frames, new_cells) = (self.free_frame(self.frame), self.heap.cells.len() - self.surviving.max(start));
        if new_cells > NURSERY + 2 * (self.surviving.saturating_sub(start) + frames + self.heap.trail.len() - trail) {
            self.heap.tidy(trail, start);
            self.compact(start, trail, frames);
            self.surviving = self.heap.cells.len();
        }
    }

    fn compact(&mut self, start: usize, trail: usize, frames: usize) {
        let (cells, bound) = (&mut self.heap.cells, &self.heap.trail[trail..]);
        let (mut marks, mut pending) =
            (Marks { start, words: vec![0; (cells.len() - start).div_ceil(64)] }, Vec::new());
        let roots =
            self.frames[..frames].iter().chain([&self.ball.0]).chain(bound.iter().map(|&at| &cells[at as usize]));
        roots.filter(|root| root.index() >= start).for_each(|&root| marks.trace(cells, root, &mut pending));
        let counts = marks
            .words
            .iter()
            .scan(start, |next, word| Some(core::mem::replace(next, *next + word.count_ones() as usize)));
        let firsts: Vec<_> = counts.collect();
        let moved = |word: Cell| {
            let offset = word.index().wrapping_sub(start);
            match marks.words.get(offset / 64).filter(|_| word.is(Tag::Var) || word.is(Tag::Compound)) {
                Some(bits) => Cell::new(
                    word.tag(),
                    firsts[offset / 64] + (bits & ((1 << (offset % 64)) - 1)).count_ones() as usize,
                ),
                None => word,
            }
        };
        self.frames[..frames].iter_mut().chain([&mut self.ball.0]).for_each(|root| *root = moved(*root));
        bound.iter().for_each(|&at| cells[at as usize] = moved(cells[at as usize]));
        let mut length = start;
        for (number, mut bits) in marks.words.iter().copied().enumerate() {
            while bits != 0 {
                cells[length] = moved(cells[start + 64 * number + bits.trailing_zeros() as usize]);
                (length, bits) = (length + 1, bits & (bits - 1));
            }
        }
        cells.truncate(length);
        self.heap.work += (frames + length - start) / 4;
    }
}
