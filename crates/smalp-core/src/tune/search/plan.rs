//! The tree of groups. Once a group's own symbols have values, its parts have no open symbol in common.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use super::buckets::Buckets;
use super::parts::Found;
use super::separator::Links;
use super::sums::SumPlan;
use super::sweep::Sweep;
use super::{Cases, Evaluator};
use crate::hash::{Map, Numbering};
use crate::project::Domain;
use crate::tune::columns::{Range, Variable};

/// Each level keeps tapes for all of its cases, and balanced splits need few levels.
const MAX_DEPTH: usize = 64;
const COARSE_POINTS: u64 = 32;

pub struct Group {
    /// Its own symbols, and then those of each part in turn.
    pub symbols: Vec<usize>,
    pub own: usize,
    /// How often each of its own symbols is used.
    pub weights: Vec<f64>,
    /// The symbols of the groups above it that its cases depend on.
    pub context: Vec<usize>,
    /// The cases that belong to no part, and the others.
    pub here: Cases,
    pub below: Cases,
    pub parts: Vec<Group>,
    pub sweeps: Vec<Sweep>,
    /// Whether it is in a sweep of the group above it.
    pub is_swept: bool,
    pub scale: f64,
    /// The logarithm of its number of substitutions.
    pub bits: f64,
    pub is_continuous: bool,
    /// Whether it has no parts, and has a fine grid or an interval.
    pub is_fine: bool,
    pub sum: Option<SumPlan>,
    pub buckets: Option<Buckets>,
    /// Where the same context can come again, each result with the cutoff that it was found under.
    pub results: Option<Map<Vec<Range>, (Found, f64)>>,
}

/// Where a group stands in the tree.
#[derive(Clone, Copy)]
pub struct Level {
    depth: usize,
    /// Whether a group above it has buckets. Those serve for its symbols too.
    is_covered: bool,
}

impl Level {
    pub const ROOT: Self = Self { depth: 0, is_covered: false };
}

impl Group {
    pub fn own(&self) -> &[usize] {
        &self.symbols[..self.own]
    }
}

impl Evaluator<'_> {
    /// The group for these cases, over those of their symbols that are `open` (in order).
    pub(super) async fn plan(&mut self, numbers: &[usize], open: &[usize], level: Level) -> Group {
        let (mut context, mut supports) = (Numbering::default(), Vec::new());
        for &case in numbers {
            let local = |symbol| open.binary_search(&symbol).map_err(|_| context.insert(symbol)).ok();
            supports.push(self.support(case).into_iter().filter_map(local).collect::<Vec<_>>());
            self.pay(600).await;
        }
        let variables = open.iter().map(|&symbol| &self.model.variables[symbol]);
        let continuous: Vec<_> = variables.clone().map(|variable| variable.domain.is_continuous()).collect();
        let bits = variables.map(|variable| libm::log2(variable.domain.count() as f64).min(16.0)).collect();
        let links = Links { supports, bits, continuous };
        let is_own = if level.depth < MAX_DEPTH { links.separator() } else { vec![true; open.len()] };
        let (mut sets, mut part_numbers) = (links.partition(&is_own), Numbering::default());
        let (mut members, mut symbols): (Vec<(Vec<_>, Vec<_>)>, Vec<_>) = Default::default();
        for (local, &symbol) in open.iter().enumerate() {
            if is_own[local] {
                symbols.push(symbol);
            } else {
                let part = part_numbers.insert_full(sets.find(local)).0;
                members.resize_with(part_numbers.len(), Default::default);
                members[part].1.push(symbol);
            }
        }
        let (mut here, mut below) = (Vec::new(), Vec::<Vec<_>>::new());
        for (&case, support) in numbers.iter().zip(&links.supports) {
            let part = support
                .iter()
                .find(|&&local| !is_own[local])
                .and_then(|&local| part_numbers.get_index_of(&sets.find(local)));
            part.map_or(&mut here, |part| &mut members[part].0).push(case);
        }
        let (own, mut parts) = (symbols.len(), Vec::new());
        let buckets = if own == 0 || level.is_covered { None } else { self.plan_buckets(numbers, open, &links).await };
        let next = Level { depth: level.depth + 1, is_covered: level.is_covered || buckets.is_some() };
        for (cases, open) in members {
            let mut part = Box::pin(self.plan(&cases, &open, next)).await;
            part.results = (part.context.len() < context.len() + own).then(Map::default);
            symbols.extend(&part.symbols);
            below.push(cases);
            parts.push(part);
        }
        let sweeps = self.plan_sweeps(&mut parts, &below).await;
        let (here, below) = (self.gather(&here).await, self.gather(&below.concat()).await);
        let mut group = Group {
            is_fine: parts.is_empty() && symbols.iter().any(|&symbol| is_fine(&self.model.variables[symbol])),
            weights: weights(&symbols[..own], [&here, &below]),
            symbols,
            own,
            context: context.into_iter().collect(),
            scale: here.scale() + below.scale(),
            here,
            below,
            parts,
            sweeps,
            is_swept: false,
            bits: links.bits.iter().sum(),
            is_continuous: links.continuous.contains(&true),
            sum: None,
            buckets,
            results: None,
        };
        group.sum = self.plan_sum(&group).await;
        group
    }
}

/// Whether a symbol has a fine grid or an interval.
pub fn is_fine(variable: &Variable) -> bool {
    matches!(variable.domain, Domain::Grid(grid) if grid.count() > COARSE_POINTS)
}

fn weights(own: &[usize], cases: [&Cases; 2]) -> Vec<f64> {
    let mut weights = vec![1.0; own.len()];
    for tape in cases.into_iter().flat_map(|cases| &cases.tapes) {
        for watch in &tape.watches {
            let rows = watch.uses.iter().map(|&(_, row)| if row.is_some() { 1.0 } else { tape.rows as f64 });
            own.binary_search(&watch.symbol).into_iter().for_each(|at| weights[at] += rows.clone().sum::<f64>());
        }
    }
    weights
}
