//! Solves many parts of one symbol side by side: each round gives all of them their next candidate.

use alloc::vec;
use alloc::vec::Vec;

use super::Evaluator;
use super::plan::Group;
use crate::order::sort_by;
use crate::tune::columns::{Range, Tape};

/// With more candidates, halving each part's range is quicker.
const MAX_ROUNDS: u64 = 32;
/// After about this many cases, the total is compared with the limit.
const ROWS: usize = 256;
/// Tapes that are shorter on average gain nothing from being shared.
const MIN_ROWS_PER_TAPE: usize = 8;

pub struct Sweep {
    /// Each part's position in its group, and its symbol.
    members: Vec<(usize, usize)>,
    tapes: Vec<Tape>,
    /// For each row of each tape in turn, the member that it belongs to.
    owners: Vec<usize>,
}

/// What is known of a part before it is searched.
#[derive(Clone, Copy, Default)]
pub struct Estimate {
    pub bound: f64,
    /// A candidate that has just that bound, if the part was swept.
    pub pick: Option<u64>,
}

impl Evaluator<'_> {
    /// Sweeps for the parts that suit one, given the cases of each. Marks those parts.
    pub(super) async fn plan_sweeps(&mut self, parts: &mut [Group], cases: &[Vec<usize>]) -> Vec<Sweep> {
        let count = |part: &Group| self.model.variables[part.symbols[0]].domain.count();
        let suits = |part: &Group| part.symbols.len() == 1 && part.here.runs.is_empty() && count(part) <= MAX_ROUNDS;
        let mut suited: Vec<_> =
            parts.iter().enumerate().filter(|(_, part)| suits(part)).map(|(at, part)| (count(part), at)).collect();
        sort_by(&mut suited, Ord::cmp);
        let (mut rest, mut sweeps) = (&suited[..], Vec::new());
        while rest.len() > 1 && self.model.algebra.borrow().is_numeric() {
            // Every member pays for the rounds of the one with the most candidates.
            let (mut rows, mut members, most) = (Vec::new(), Vec::new(), 2 * rest[0].0);
            while let Some(&(_, part)) = rest.first().filter(|&&(count, _)| count <= most && rows.len() < ROWS) {
                rows.extend(cases[part].iter().map(|&case| (case, members.len())));
                members.push((part, parts[part].symbols[0]));
                rest = &rest[1..];
            }
            self.put_in_tape_order(&mut rows, |&(case, _)| case);
            let (numbers, owners): (Vec<_>, Vec<_>) = rows.into_iter().unzip();
            let shapes = numbers.chunk_by(|&left, &right| self.tape_key(left) == self.tape_key(right)).count();
            if members.len() > 1 && numbers.len() >= MIN_ROWS_PER_TAPE * shapes {
                members.iter().for_each(|&(part, _)| parts[part].is_swept = true);
                sweeps.push(Sweep { members, tapes: self.tapes(&numbers, ROWS).await, owners });
            }
        }
        sweeps
    }

    /// Adds the swept parts to the total: first their interval bounds, then their least costs, until it reaches `limit`.
    pub(super) async fn sweep(
        &mut self,
        sweeps: &mut [Sweep],
        parts: &mut [Estimate],
        mut total: f64,
        limit: f64,
    ) -> f64 {
        for is_exact in [false, true] {
            for sweep in sweeps.iter_mut() {
                if total >= limit {
                    return total;
                }
                let found = if is_exact { self.least_costs(sweep).await } else { self.interval_bounds(sweep).await };
                for (&(part, _), found) in sweep.members.iter().zip(found) {
                    total += found.bound - core::mem::replace(&mut parts[part], found).bound;
                }
            }
        }
        total
    }

    async fn interval_bounds(&mut self, sweep: &mut Sweep) -> Vec<Estimate> {
        self.member_costs(sweep).await.into_iter().map(|bound| Estimate { bound, pick: None }).collect()
    }

    async fn least_costs(&mut self, sweep: &mut Sweep) -> Vec<Estimate> {
        let wholes: Vec<_> = sweep.members.iter().map(|&(_, symbol)| (symbol, self.ranges[symbol])).collect();
        let mut least = vec![Estimate { bound: f64::INFINITY, pick: None }; wholes.len()];
        for round in 0..wholes.iter().map(|(_, whole)| whole.count()).max().unwrap_or(0) {
            let candidate = |whole: Range| (whole.low + round).min(whole.high);
            wholes.iter().for_each(|&(symbol, whole)| self.ranges[symbol] = Range::point(candidate(whole)));
            for ((least, &(_, whole)), bound) in least.iter_mut().zip(&wholes).zip(self.member_costs(sweep).await) {
                if bound < least.bound {
                    *least = Estimate { bound, pick: Some(candidate(whole)) };
                }
            }
        }
        self.enter(&wholes);
        least
    }

    async fn member_costs(&mut self, sweep: &mut Sweep) -> Vec<f64> {
        let (mut costs, mut owners) = (vec![0.0; sweep.members.len()], sweep.owners.iter());
        for tape in &mut sweep.tapes {
            self.tape_cost(core::slice::from_mut(tape), f64::INFINITY).await;
            tape.case_costs().zip(&mut owners).for_each(|(cost, &owner)| costs[owner] += cost);
        }
        self.pay(8 * sweep.owners.len()).await;
        costs
    }
}
