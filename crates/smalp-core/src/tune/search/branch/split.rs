//! Which symbol to split next. Any choice would be sound.

use alloc::vec;
use alloc::vec::Vec;

use crate::tune::ids::Slot;
use crate::tune::search::decompose::Group;
use crate::tune::search::task::Task;

/// The greatest is split first. Fields are compared in order.
#[derive(PartialEq, PartialOrd)]
struct Priority {
    /// With values for these symbols, the cases may be sums.
    is_linking: bool,
    is_connective: bool,
    /// About how much the cases can change over its range.
    stake: f64,
}

pub struct Splitter {
    /// For each of the group's own symbols: how often it is used, and whether it links a sum's terms.
    uses: Vec<f64>,
    is_linking: Vec<bool>,
}

impl Splitter {
    pub fn new(group: &Group, linking: &[Slot]) -> Self {
        let mut uses = vec![1.0; group.own];
        for tape in group.here.tapes.iter().chain(&group.below.tapes) {
            for watch in &tape.watches {
                if let Some(uses) = uses.get_mut(watch.slot.0) {
                    *uses += watch.uses.iter().map(|used| used.rows(tape).len()).sum::<usize>() as f64;
                }
            }
        }
        Self { uses, is_linking: group.own_slots().map(|slot| linking.contains(&slot)).collect() }
    }

    /// Nothing if all of the group's own symbols are at points. `stakes` are better estimates, if there are any.
    pub fn choose(&self, task: Task, stakes: Option<&[f64]>) -> Option<Slot> {
        let mut first: Option<(Priority, Slot)> = None;
        for slot in (0..self.uses.len()).map(Slot).filter(|&slot| !task.region[slot].is_point()) {
            let variable = &task.scope[slot];
            let stake = match stakes {
                Some(stakes) => stakes[slot.0],
                None => self.uses[slot.0] * task.region[slot].share_of(variable),
            };
            let priority =
                Priority { is_linking: self.is_linking[slot.0], is_connective: variable.is_connective(), stake };
            if first.as_ref().is_none_or(|(greatest, _)| priority > *greatest) {
                first = Some((priority, slot));
            }
        }
        first.map(|(_, slot)| slot)
    }
}
