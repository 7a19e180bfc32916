//! An order in which to eliminate a group's symbols one by one, such that each leaves a small table.

use alloc::collections::BinaryHeap;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::Evaluator;
use super::separator::Links;
use crate::hash::{Numbering, Set};
use crate::order::sorted_set;

/// All the tables together hold at most so many costs, and at most a quarter of the memory limit.
const MAX_ENTRIES: f64 = (1 << 24) as f64;
const MAX_SCOPE: usize = 24;
/// Sizes are compared as whole numbers of these parts of a bit, so that their sums are exact.
const PARTS_OF_BIT: f64 = 256.0;
/// In operations on floats: to start on a tape, and to find a row of a table.
const TAPE_OVERHEAD: usize = 160;
pub const ROW_OVERHEAD: usize = 24;

pub struct Buckets {
    /// The symbols in the order of elimination. A symbol's *rank* is its position here.
    pub order: Vec<usize>,
    /// Each set of ranks that some cases depend on (in order), with those cases.
    pub sources: Vec<(Vec<usize>, Vec<usize>)>,
    /// About how many operations on floats the elimination takes.
    pub operations: f64,
}

/// Which symbols are in a table together.
struct Graph {
    neighbours: Vec<Vec<usize>>,
    edges: Set<(usize, usize)>,
    sizes: Vec<u64>,
    /// For each symbol, the sum of the sizes of its neighbours that are left.
    loads: Vec<u64>,
}

impl Graph {
    fn connect(&mut self, symbols: &[usize]) {
        for &symbol in symbols {
            for &other in symbols.iter().filter(|&&other| other != symbol && self.edges.insert((symbol, other))) {
                self.neighbours[symbol].push(other);
                self.loads[symbol] += self.sizes[other];
            }
        }
    }
}

impl Evaluator<'_> {
    /// Always takes the symbol that leaves the smallest table. Nothing if the tables grow too large, or if one of them
    /// has every symbol, which would be enumeration.
    pub(super) async fn plan_buckets(&mut self, numbers: &[usize], open: &[usize], links: &Links) -> Option<Buckets> {
        let model = self.model;
        let is_narrow = |scope: &[usize]| scope.len() < open.len().min(MAX_SCOPE);
        let count = |&local: &usize| model.variables[open[local]].domain.count() as f64;
        let entries_of = |scope: &[usize]| scope.iter().map(count).product::<f64>();
        let (mut scopes, mut cases) = (Numbering::default(), Vec::<Vec<usize>>::new());
        let (mut entries, mut operations) = (0.0, 0.0);
        let room = MAX_ENTRIES.min(self.loaded.limits.bytes as f64 / 32.0);
        for (&case, support) in numbers.iter().zip(&links.supports) {
            let instructions = model.lowered[case].as_ref()?.shape.instructions.len();
            let (at, is_new) = scopes.insert_full(&support[..]);
            cases.resize(scopes.len(), Vec::new());
            cases[at].push(case);
            entries += if is_new { entries_of(support) } else { 0.0 };
            operations += entries_of(support) * (instructions + if is_new { TAPE_OVERHEAD } else { 0 }) as f64;
            (is_narrow(support) && entries <= room).then_some(())?;
        }
        let mut graph = Graph {
            neighbours: vec![Vec::new(); open.len()],
            edges: Set::default(),
            sizes: links.bits.iter().map(|bits| (bits * PARTS_OF_BIT) as u64 + 1).collect(),
            loads: vec![0; open.len()],
        };
        for scope in &scopes {
            graph.connect(scope);
            self.pay(200 * scope.len() * scope.len()).await;
        }
        let mut queue: BinaryHeap<_> = graph.loads.iter().copied().zip(0..).map(Reverse).collect();
        let (mut ranks, mut order) = (vec![None; open.len()], Vec::new());
        while let Some(Reverse((load, local))) = queue.pop() {
            if ranks[local].is_some() || load != graph.loads[local] {
                continue;
            }
            let mut scope = core::mem::take(&mut graph.neighbours[local]);
            scope.retain(|&other| ranks[other].is_none());
            entries += entries_of(&scope);
            operations += entries_of(&scope) * 3.0 * (count(&local) + ROW_OVERHEAD as f64);
            (scope.len() + 1 < open.len().min(MAX_SCOPE) && entries <= room).then_some(())?;
            ranks[local] = Some(order.len());
            order.push(open[local]);
            graph.connect(&scope);
            for &other in &scope {
                graph.loads[other] -= graph.sizes[local];
                queue.push(Reverse((graph.loads[other], other)));
            }
            self.pay(200 * scope.len() * scope.len()).await;
        }
        let ranked = |scope: &[usize]| sorted_set(scope.iter().filter_map(|&local| ranks[local]));
        Some(Buckets { order, sources: scopes.into_iter().map(ranked).zip(cases).collect(), operations })
    }
}
