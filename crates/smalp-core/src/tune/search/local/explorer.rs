//! Looks for better substitutions of the whole problem, without end: descents from many starts.
//!
//! A descent moves the fine grids and the intervals together by [`newton`](super::newton), and the connectives and
//! short lists one at a time, each in turn. Kinks and plateaus stop any descent somewhere, so half of the starts are
//! random, and half are the best substitution with a few symbols drawn anew (basin hopping).

use alloc::vec::Vec;

use super::descent::descend;
use super::newton::{Landscape, Stage};
use crate::hash::splitmix64;
use crate::tune::ids::{Candidate, Slot};
use crate::tune::search::decompose::{Group, GroupId};
use crate::tune::search::task::Task;
use crate::tune::tape::{Region, Tape};

/// The widths, as shares of each domain, around whose middle random starts lie in turn. Small ones suit a network, whose
/// units saturate further out; but at the very middle all its weights are 0, and so are all gradients.
const SPREADS: [f64; 6] = [0.1, 1.0, 0.1, 0.4, 0.1, 0.01];
/// The first few starts are all random.
const RANDOM_STARTS: u64 = 4;
/// A hop draws about so many symbols anew, or one in so many if that is more.
const CHANGES: usize = 2;
const SYMBOLS_PER_CHANGE: usize = 8;
/// The connectives and short lists are chosen again at most so many times in one descent.
const MAX_TURNS: usize = 3;
/// The smoothings are in units of the cases' mean difference where each stage starts.
const SQUARED: Stage = Stage { smoothing: 10.0, least_gain: 2e-3, max_steps: 100 };
const ABSOLUTE: Stage = Stage { smoothing: 0.1, least_gain: 2e-3, max_steps: 100 };
const POLISH: [Stage; 2] = [
    Stage { smoothing: 0.02, least_gain: 1e-4, max_steps: 50 },
    Stage { smoothing: 0.001, least_gain: 1e-5, max_steps: 50 },
];
/// A substitution within this share of the best is polished.
const PROMISING: f64 = 0.02;
/// For each instruction of a case: its cell, its adjoint, and its share of the gradients.
const CELL_BYTES: usize = 40;

struct Explorer<'a> {
    task: Task<'a>,
    /// All the cases, on tapes of their own.
    whole: Group,
    /// For the cases that the engine runs, tapes that are near enough to give gradients.
    guides: Vec<Tape>,
    landscape: Landscape<'a>,
    /// How many random numbers have been taken. The proof has its own, so that neither changes the other's course.
    draws: u64,
}

/// Whether the memory limit leaves room for exploring. It is better left out than allowed to end the proof.
pub fn has_room_to_explore(task: Task) -> bool {
    let evaluator = task.evaluator();
    let shapes = evaluator.objective.cases.iter().filter_map(|case| case.lowered.as_ref());
    let cells: usize = shapes.map(|lowered| lowered.shape.instructions.len()).sum();
    evaluator.meter.held() + CELL_BYTES * cells <= evaluator.objective.room
}

/// The task must be the whole problem's.
pub async fn explore(task: Task<'_>) -> ! {
    let evaluator = task.evaluator();
    let cases = evaluator.objective.all_cases();
    let run: Vec<_> = cases.iter().copied().filter(|&case| evaluator.objective.cases[case].is_run).collect();
    let landscape = Landscape::new(evaluator, task.scope, task.region);
    let guided = if landscape.free.is_empty() { &[] } else { &run[..] };
    let mut memory = evaluator.meter.reserve();
    let mut explorer = Explorer {
        task,
        whole: Group::new(task.search, GroupId(0), cases[..].into(), &cases, task.scope.clone()).await,
        guides: evaluator.tapes(guided, task.scope, guided.len(), &mut memory).await,
        landscape,
        draws: 0,
    };
    // The proof's own local search may have found the right valley already.
    let mut start = explorer.best();
    for count in 0.. {
        let mut point =
            if count < RANDOM_STARTS || count % 2 == 0 { explorer.random_start(count) } else { explorer.hop() };
        explorer.descend(&mut point).await;
        if count == 0 {
            explorer.descend(&mut start).await;
        }
    }
    core::future::pending().await
}

impl Explorer<'_> {
    /// From 0 to 1.
    fn random(&mut self) -> f64 {
        self.draws += 1;
        (splitmix64(self.draws) >> 11) as f64 / (1u64 << 53) as f64
    }

    fn best(&self) -> Region {
        let Task { search, scope, region, .. } = self.task;
        let mut point = search.draft.point(scope, region);
        if let Some(best) = self.task.best.borrow().solutions().first() {
            point.fix_all(scope.searched(), &best.values);
        }
        point
    }

    fn draw(&mut self, point: &mut Region, slot: Slot, spread: f64) {
        let random = self.random();
        if self.landscape.is_free(slot) {
            self.landscape.put(point, slot, 0.5 + spread * (random - 0.5));
        } else {
            let range = self.task.region[slot];
            point.fix(slot, Candidate(range.low.0 + (random * range.count() as f64) as u64).min(range.high));
        }
    }

    fn random_start(&mut self, count: u64) -> Region {
        let turn = if count < RANDOM_STARTS { count } else { (count + RANDOM_STARTS) / 2 };
        let mut point = self.task.region.clone();
        for slot in self.task.scope.slots() {
            self.draw(&mut point, slot, SPREADS[turn as usize % SPREADS.len()]);
        }
        point
    }

    fn hop(&mut self) -> Region {
        let mut point = self.best();
        let symbols = self.task.scope.len();
        let spread = SPREADS[(self.random() * SPREADS.len() as f64) as usize];
        for _ in 0..CHANGES.max(symbols / SYMBOLS_PER_CHANGE) {
            let slot = Slot((self.random() * symbols as f64) as usize);
            self.draw(&mut point, slot, spread);
        }
        point
    }

    /// Takes a point down as far as that pays, and offers it on the way.
    async fn descend(&mut self, point: &mut Region) {
        let scope = self.task.scope;
        let listed: Vec<_> = scope.slots().filter(|&slot| !self.landscape.is_free(slot)).collect();
        for _ in 0..MAX_TURNS {
            self.follow_gradients(point, SQUARED).await;
            let before = point.clone();
            self.change_singly(point, &listed).await;
            if *point == before || self.landscape.free.is_empty() {
                break;
            }
        }
        if self.landscape.free.is_empty() {
            return;
        }
        self.follow_gradients(point, ABSOLUTE).await;
        if self.change_singly(point, &listed).await > (1.0 + PROMISING) * self.task.threshold() {
            return;
        }
        for stage in POLISH {
            self.follow_gradients(point, stage).await;
        }
        // Gradients stop about a step of a grid short of its best point.
        let finite: Vec<_> = scope.slots().filter(|&slot| !scope[slot].is_continuous()).collect();
        self.change_singly(point, &finite).await;
    }

    async fn follow_gradients(&mut self, point: &mut Region, stage: Stage) {
        let mut tapes: Vec<_> = self.whole.here.tapes.iter_mut().chain(&mut self.guides).collect();
        if self.landscape.free.is_empty() || tapes.is_empty() {
            return;
        }
        let smoothing = stage.smoothing * self.landscape.mean_difference(&mut tapes, point).await;
        self.landscape.descend(&mut tapes, point, Stage { smoothing, ..stage }).await;
        self.whole.try_point(self.task, point).await;
    }

    /// Gives the cost that it ends at.
    async fn change_singly(&mut self, point: &mut Region, slots: &[Slot]) -> f64 {
        let cost = descend(&mut self.whole, self.task.evaluator(), self.task.region, point, slots).await;
        self.task.offer(cost, point);
        cost
    }
}
