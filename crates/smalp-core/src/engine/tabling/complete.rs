//! Ends a component: settles its symbolic degrees, and puts the answers of each table in the standard order.

use alloc::vec;
use alloc::vec::Vec;
use core::num::NonZeroU64;

use super::super::{Flow, Machine};
use super::store::{AnswerId, State, Tables};
use crate::hash::Numbering;
use crate::order::sort_by;
use crate::program::World;
use crate::term::{Cell, Pool, Tag};

/// Up to this many answers are compared with each other directly.
const FEW_ANSWERS: usize = 32;

impl Machine {
    pub(super) fn complete(&mut self, world: &mut World) -> Flow {
        let start = self.tables.agenda.newest_start() as usize;
        self.tables.agenda.end_component();
        self.solve_equations(world, start)?;
        for position in start..self.tables.open.len() {
            let table = self.tables.open[position];
            let mut answers = core::mem::take(&mut self.tables[table].answers);
            self.heap.work += answers.len();
            self.tables.sort(&world.pool, &mut answers);
            self.tables[table].answers = answers;
            self.tables[table].state = State::Complete;
        }
        self.tables.open.truncate(start);
        if start == 0 {
            self.tables.consumers = Default::default();
        }
        Ok(())
    }
}

impl Tables {
    /// Instances of one call are in the order of the values of its variables, from the first to the last.
    fn sort(&self, pool: &Pool, answers: &mut Vec<AnswerId>) {
        if answers.len() > FEW_ANSWERS {
            // A radix sort, so that names are compared only among the distinct values of each variable.
            for variable in (0..self.frozen_values(answers[0]).len()).rev() {
                *answers = self.sorted_by_variable(pool, answers, variable);
            }
        } else if answers.len() > 1 {
            sort_by(answers, |&left, &right| {
                let pairs = self.frozen_values(left).iter().zip(self.frozen_values(right));
                let difference = pairs.into_iter().find(|(left, right)| left != right);
                difference.map_or(core::cmp::Ordering::Equal, |(&left, &right)| self.freezer.compare(pool, left, right))
            });
        }
    }

    /// A stable counting sort.
    fn sorted_by_variable(&self, pool: &Pool, answers: &[AnswerId], variable: usize) -> Vec<AnswerId> {
        let mut values = Numbering::default();
        let value_numbers: Vec<u32> =
            answers.iter().map(|&answer| values.insert_full(self.frozen_values(answer)[variable]).0 as u32).collect();
        let initials: Vec<_> = values.iter().map(|&value| initials(pool, value)).collect();
        let mut in_order: Vec<usize> = (0..values.len()).collect();
        sort_by(&mut in_order, |&left, &right| match (initials[left], initials[right]) {
            (Some(left), Some(right)) if left != right => left.cmp(&right),
            _ => self.freezer.compare(pool, values[left], values[right]),
        });

        let mut counts = vec![0; values.len()];
        for &number in &value_numbers {
            counts[number as usize] += 1;
        }
        let mut next_place = vec![0; values.len()];
        let mut placed = 0;
        for number in in_order {
            next_place[number] = placed;
            placed += counts[number];
        }
        let mut sorted = answers.to_vec();
        for (&answer, &number) in answers.iter().zip(&value_numbers) {
            sorted[next_place[number as usize]] = answer;
            next_place[number as usize] += 1;
        }
        sorted
    }
}

/// The first bytes of an atom's name. Where those of two atoms differ they give their order, and comparing them does
/// not wait for the names to come from memory.
fn initials(pool: &Pool, value: Cell) -> Option<NonZeroU64> {
    let name = value.is(Tag::Atom).then(|| pool.name(value.name()))?;
    let mut bytes = [0; 8];
    for (byte, letter) in bytes.iter_mut().zip(name.bytes()) {
        *byte = letter;
    }
    NonZeroU64::new(u64::from_be_bytes(bytes))
}
