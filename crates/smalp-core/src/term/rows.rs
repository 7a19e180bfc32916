//! Short sequences of words, each kept once and known by its number.

use alloc::vec::Vec;

use hashbrown::HashTable;

use super::{Cell, Tag};
use crate::hash::hash;

/// Rows are numbered from 0 in order of arrival.
#[derive(Default)]
pub struct Rows {
    /// Each row after a word with its length.
    cells: Vec<Cell>,
    /// Where each row starts among the cells.
    starts: Vec<u32>,
    by_hash: HashTable<Place>,
}

/// Most of the time of a large table goes into waiting for memory. With a row's number beside its start, the processor
/// can fetch what the caller keeps under that number while the row is still being compared.
#[derive(Clone, Copy)]
struct Place {
    start: u32,
    number: u32,
}

#[inline]
fn row(cells: &[Cell], start: u32) -> &[Cell] {
    let length = cells[start as usize].index();
    &cells[start as usize + 1..][..length]
}

#[inline]
fn code(row: &[Cell]) -> u64 {
    hash(Words(row))
}

/// Hashes without the length, which the first word of every row settles.
struct Words<'a>(&'a [Cell]);

impl core::hash::Hash for Words<'_> {
    #[inline]
    fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
        for cell in self.0 {
            cell.hash(state);
        }
    }
}

impl Rows {
    pub fn count(&self) -> usize {
        self.starts.len()
    }

    #[inline]
    pub fn get(&self, number: u32) -> &[Cell] {
        row(&self.cells, self.starts[number as usize])
    }

    #[inline]
    pub fn find(&self, wanted: &[Cell]) -> Option<u32> {
        let place = self.by_hash.find(code(wanted), |place| row(&self.cells, place.start) == wanted)?;
        Some(place.number)
    }

    /// The number of a row. It is new if that is the count from before.
    #[inline]
    pub fn insert(&mut self, wanted: &[Cell]) -> u32 {
        self.find(wanted).unwrap_or_else(|| self.push(wanted))
    }

    fn push(&mut self, new: &[Cell]) -> u32 {
        let Self { cells, starts, by_hash } = self;
        let number = starts.len() as u32;
        let start = cells.len() as u32;
        cells.push(Cell::new(Tag::Int, new.len()));
        cells.extend_from_slice(new);
        starts.push(start);
        by_hash.insert_unique(code(new), Place { start, number }, |place| code(row(cells, place.start)));
        number
    }

    /// With the room that it has reserved.
    pub fn bytes(&self) -> usize {
        self.cells.capacity() * size_of::<Cell>()
            + self.starts.capacity() * 4
            + self.by_hash.capacity() * (size_of::<Place>() + 1)
    }
}
