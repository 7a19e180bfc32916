//! Changes one symbol at a time, while that helps.

use alloc::boxed::Box;
use alloc::vec::Vec;

use crate::tune::ids::{Position, Slot};
use crate::tune::objective::Evaluator;
use crate::tune::search::decompose::Group;
use crate::tune::search::draft::coarse_step;
use crate::tune::tape::Region;

/// Up to this many candidates are all tried. More are tried in decimal steps, from coarse to fine.
const MAX_SCANNED: u64 = 32;
const DECIMAL_PLACES: usize = 7;
const MAX_SWEEPS: usize = 30;
/// A change has to save at least this share of the cost.
const LEAST_GAIN: f64 = 1e-12;

/// Moves the searched symbols of a point within a box: first those of each part, then the group's own. Gives its cost.
pub async fn descend_tree(group: &mut Group, evaluator: &Evaluator<'_>, within: &Region, point: &mut Region) -> f64 {
    for part in &mut group.parts {
        let mut inner = point.select(&part.slots);
        Box::pin(descend_tree(&mut part.group, evaluator, &within.select(&part.slots), &mut inner)).await;
        for slot in part.group.scope.searched() {
            point[part.slots[slot.0]] = inner[slot];
        }
    }
    let own: Vec<_> = group.own_slots().collect();
    descend(group, evaluator, within, point, &own).await
}

/// The same for just these symbols.
pub async fn descend(
    group: &mut Group,
    evaluator: &Evaluator<'_>,
    within: &Region,
    point: &mut Region,
    slots: &[Slot],
) -> f64 {
    let cost = group.cost(evaluator, point, f64::INFINITY).await;
    Descent { group, evaluator, within, point, cost }.descend(slots).await
}

struct Descent<'a> {
    group: &'a mut Group,
    evaluator: &'a Evaluator<'a>,
    within: &'a Region,
    point: &'a mut Region,
    cost: f64,
}

impl Descent<'_> {
    async fn descend(mut self, slots: &[Slot]) -> f64 {
        // How many symbols in a row are at their best.
        let mut settled = 0;
        for &slot in slots.iter().cycle().take(MAX_SWEEPS * slots.len()) {
            let before = self.cost;
            self.scan(slot).await;
            settled = if self.cost < before { 1 } else { settled + 1 };
            if settled == slots.len() {
                break;
            }
        }
        self.cost
    }

    /// Tries a symbol's whole domain in coarse steps, and then each finer step around the best so far.
    async fn scan(&mut self, slot: Slot) {
        let variable = self.group.scope[slot].clone();
        let Position(last) = variable.last_position();
        let mut best = self.point[slot].low;
        let mut step = if last < MAX_SCANNED || variable.is_connective() { 1 } else { coarse_step(&variable) };
        let mut reach = last;
        for _ in 0..DECIMAL_PLACES {
            let Position(start) = variable.position(best);
            let first = start - start.min(reach) / step * step;
            let count = (last.min(start + reach) - first) / step;
            for position in (0..=count).map(|taken| first + taken * step).filter(|&position| position != start) {
                let candidate = variable.at(Position(position));
                if self.within[slot].contains(candidate) {
                    self.point.fix(slot, candidate);
                    let cutoff = self.cost * (1.0 - LEAST_GAIN);
                    let cost = self.group.cost(self.evaluator, self.point, cutoff).await;
                    if cost < cutoff {
                        self.cost = cost;
                        best = candidate;
                    }
                }
            }
            if step == 1 {
                break;
            }
            step /= 10;
            reach = 9 * step;
        }
        self.point.fix(slot, best);
    }
}
