//! Rows of slopes, each with only the symbols that its case has.

use alloc::vec;
use alloc::vec::Vec;

use typed_index_collections::TiVec;

use super::columns::Tape;
use super::shape::Kind;
use crate::tune::ids::Slot;

#[derive(Clone, Copy)]
pub struct Entry<const SLOPES: usize> {
    pub slot: Slot,
    pub slopes: [f64; SLOPES],
}

/// A symbol has at most one entry in a row.
pub struct SparseRows<const SLOPES: usize> {
    entries: Vec<Entry<SLOPES>>,
    /// Where each row starts, and last the one that is being written.
    starts: Vec<usize>,
    /// For each symbol, one more than the position of its latest entry.
    latest: TiVec<Slot, usize>,
}

impl<const SLOPES: usize> SparseRows<SLOPES> {
    pub fn new(symbols: usize) -> Self {
        Self { entries: Vec::new(), starts: vec![0], latest: vec![0; symbols].into() }
    }

    pub fn clear(&mut self) {
        self.entries.clear();
        self.starts.truncate(1);
        self.latest.raw.fill(0);
    }

    pub fn count(&self) -> usize {
        self.starts.len() - 1
    }

    /// The entries of all the rows.
    pub fn size(&self) -> usize {
        self.entries.len()
    }

    pub fn bytes(&self) -> usize {
        self.entries.capacity() * size_of::<Entry<SLOPES>>() + self.starts.capacity() * size_of::<usize>()
    }

    #[inline]
    pub fn row(&self, row: usize) -> &[Entry<SLOPES>] {
        &self.entries[self.starts[row]..self.starts[row + 1]]
    }

    /// Adds to a symbol's slopes in the row that is being written.
    #[inline]
    pub fn add(&mut self, slot: Slot, slopes: [f64; SLOPES]) {
        if self.latest[slot] <= self.starts[self.count()] {
            self.entries.push(Entry { slot, slopes });
            self.latest[slot] = self.entries.len();
            return;
        }
        for (sum, slope) in self.entries[self.latest[slot] - 1].slopes.iter_mut().zip(slopes) {
            *sum += slope;
        }
    }

    pub fn end_row(&mut self) {
        self.starts.push(self.entries.len());
    }
}

/// The symbol at each use of a symbolic value in a tape.
#[derive(Default)]
pub(super) struct ValueSlots {
    slots: Vec<Slot>,
    rows: usize,
}

impl ValueSlots {
    pub fn read(&mut self, tape: &Tape) {
        self.rows = tape.rows;
        for watch in &tape.watches {
            for used in &watch.uses {
                let Kind::Value(position) = tape.shape.instructions[used.instruction].kind else { continue };
                self.slots.resize(self.slots.len().max((position + 1) * tape.rows), Slot(0));
                self.slots[position * tape.rows..][used.rows(tape)].fill(watch.slot);
            }
        }
    }

    /// For the case's symbol at this position.
    #[inline]
    pub fn get(&self, position: usize, row: usize) -> Slot {
        self.slots[position * self.rows + row]
    }
}
