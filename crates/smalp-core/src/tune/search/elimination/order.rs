//! An order in which to eliminate a group's symbols, such that each leaves a small table: the greedy minimum-weight
//! order. Any order would be sound.

use alloc::collections::BinaryHeap;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use typed_index_collections::TiVec;

use crate::hash::{Numbering, Set};
use crate::order::sorted_set;
use crate::tune::ids::{CaseId, Slot, index};
use crate::tune::search::context::Search;
use crate::tune::search::decompose::Group;
use crate::tune::tape::Scope;

/// All the tables together hold at most so many costs, of eight bytes each, in at most a quarter of the memory limit.
const MAX_ENTRIES: f64 = (1 << 24) as f64;
const LIMIT_BYTES_PER_ENTRY: f64 = 32.0;
const MAX_TABLE_SYMBOLS: usize = 24;
/// Sizes are compared as whole numbers of these parts of a bit, so that their sums are exact.
const PARTS_OF_BIT: f64 = 256.0;
// In operations on floats: to start on a tape, to find a row of a table, and to link two symbols.
const TAPE_WORK: usize = 160;
pub const ROW_WORK: usize = 24;
const EDGE_WORK: usize = 200;
/// A bucket has about this many tables.
const TABLES_PER_BUCKET: f64 = 3.0;

index! {
    /// A symbol's turn in the order of elimination.
    Rank
}

/// The cases that depend on one set of symbols.
pub struct Source {
    /// In order.
    pub ranks: Vec<Rank>,
    pub cases: Vec<CaseId>,
}

pub struct Order {
    pub slots: TiVec<Rank, Slot>,
    pub sources: Vec<Source>,
    /// About how many operations on floats the elimination takes.
    pub operations: f64,
}

/// Which symbols are in a table together.
struct Graph {
    neighbours: TiVec<Slot, Vec<Slot>>,
    edges: Set<(Slot, Slot)>,
    sizes: TiVec<Slot, u64>,
    /// For each symbol, the sum of the sizes of its neighbours that are left.
    loads: TiVec<Slot, u64>,
}

impl Graph {
    fn new(scope: &Scope) -> Self {
        let count = scope.searched().len();
        Self {
            neighbours: vec![Vec::new(); count].into(),
            edges: Set::default(),
            sizes: scope.searched().map(|slot| (scope[slot].bits() * PARTS_OF_BIT) as u64 + 1).collect(),
            loads: vec![0; count].into(),
        }
    }

    /// Gives the operations that it took.
    fn connect(&mut self, slots: &[Slot]) -> usize {
        for &slot in slots {
            for &other in slots {
                if other != slot && self.edges.insert((slot, other)) {
                    self.neighbours[slot].push(other);
                    self.loads[slot] += self.sizes[other];
                }
            }
        }
        EDGE_WORK * slots.len() * slots.len()
    }
}

/// What the tables so far take.
struct Budget<'a> {
    scope: &'a Scope,
    entries_left: f64,
    operations: f64,
}

impl Budget<'_> {
    fn combinations(&self, slots: &[Slot]) -> f64 {
        slots.iter().map(|&slot| self.scope[slot].count() as f64).product()
    }

    /// Adds a table over some symbols, which is made from `width` symbols. Nothing if there is no room, or if those are
    /// all the symbols, which would be enumeration.
    fn add_table(&mut self, slots: &[Slot], width: usize) -> Option<()> {
        self.entries_left -= self.combinations(slots);
        (self.entries_left >= 0.0 && width < self.scope.searched().len().min(MAX_TABLE_SYMBOLS)).then_some(())
    }
}

impl Order {
    /// Nothing if the tables would be too large, or if a case has to be run.
    pub async fn plan(group: &Group, search: &Search<'_>) -> Option<Self> {
        let evaluator = search.evaluator;
        let scope = &*group.scope;
        let entries_left = MAX_ENTRIES.min(evaluator.objective.room as f64 / LIMIT_BYTES_PER_ENTRY);
        let mut budget = Budget { scope, entries_left, operations: 0.0 };
        let mut supports = Numbering::default();
        let mut cases = Vec::<Vec<CaseId>>::new();
        for &id in group.cases.iter() {
            let case = &evaluator.objective.cases[id];
            let slots = case.symbols.iter().map(|&symbol| scope.slot(symbol));
            let (at, is_new) = supports.insert_full(slots.filter(|&slot| scope.is_searched(slot)).collect::<Vec<_>>());
            let mut work = case.taped()?.shape.instructions.len();
            if is_new {
                budget.add_table(&supports[at], supports[at].len())?;
                cases.push(Vec::new());
                work += TAPE_WORK;
            }
            budget.operations += budget.combinations(&supports[at]) * work as f64;
            cases[at].push(id);
        }
        let mut graph = Graph::new(scope);
        for support in &supports {
            evaluator.pay(graph.connect(support)).await;
        }

        // Of symbols that tie, the one that was written first is taken.
        let entry = |graph: &Graph, slot: Slot| Reverse((graph.loads[slot], scope[slot].symbol, slot));
        let mut queue: BinaryHeap<_> = scope.searched().map(|slot| entry(&graph, slot)).collect();
        let mut ranks: TiVec<Slot, Option<Rank>> = vec![None; scope.searched().len()].into();
        let mut slots = TiVec::new();
        while let Some(Reverse((load, _, slot))) = queue.pop() {
            let is_outdated = ranks[slot].is_some() || load != graph.loads[slot];
            if is_outdated {
                continue;
            }
            let mut others = core::mem::take(&mut graph.neighbours[slot]);
            others.retain(|&other| ranks[other].is_none());
            budget.add_table(&others, others.len() + 1)?;
            let row_work = scope[slot].count() as f64 + ROW_WORK as f64;
            budget.operations += budget.combinations(&others) * TABLES_PER_BUCKET * row_work;
            ranks[slot] = Some(slots.push_and_get_key(slot));
            evaluator.pay(graph.connect(&others)).await;
            for &other in &others {
                graph.loads[other] -= graph.sizes[slot];
                queue.push(entry(&graph, other));
            }
        }
        let ranked = |support: Vec<Slot>| sorted_set(support.into_iter().filter_map(|slot| ranks[slot]));
        let sources = supports.into_iter().zip(cases).map(|(support, cases)| Source { ranks: ranked(support), cases });
        Some(Self { slots, sources: sources.collect(), operations: budget.operations })
    }
}
