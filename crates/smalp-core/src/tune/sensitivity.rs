//! What each symbol does to the deviation, with the others held at their best values.

use alloc::vec;
use alloc::vec::Vec;

use super::columns::Range;
use super::search::{Cases, Evaluator, Solution};
use crate::data::{Sensitivity, SensitivityPoint};
use crate::order::sort_by;
use crate::syntax::reported;

/// A domain with more candidates than this is sampled at so many, and at the chosen one.
const MAX_POINTS: u64 = 101;

impl Evaluator<'_> {
    /// Evaluates only the cases that each symbol is in, so that many symbols cost no more than their cases do.
    pub async fn sensitivity(&mut self, symbols: &[usize], best: &Solution, mut take: impl FnMut(Sensitivity)) {
        let mut users = vec![Vec::new(); self.ranges.len()];
        (0..self.model.lowered.len())
            .for_each(|case| self.support(case).into_iter().for_each(|symbol| users[symbol].push(case)));
        self.fix(symbols, &best.values);
        let (mut cases, mut gathered) = (Cases::default(), &Vec::new());
        let tolerance = self.board.borrow().best().tolerance(best.cost);
        for (&symbol, &chosen) in symbols.iter().zip(&best.values) {
            if users[symbol] != *gathered {
                let bytes = self.board.borrow().bytes;
                (cases, gathered) = (self.gather(&users[symbol]).await, &users[symbol]);
                self.board.borrow_mut().bytes = bytes;
            }
            let (domain, own_cost) = (&self.model.variables[symbol].domain, self.cost(&mut cases, f64::INFINITY).await);
            let (last, gaps) = (domain.last_position(), domain.last_position().clamp(1, MAX_POINTS - 1));
            let mut values: Vec<_> = (0..=gaps).map(|at| domain.index_at(last * at / gaps)).chain([chosen]).collect();
            sort_by(&mut values, Ord::cmp);
            values.dedup();
            let mut found =
                Sensitivity { symbol: self.loaded.symbol_name(symbol), points: Vec::new(), ties: Vec::new() };
            for index in values {
                self.ranges[symbol] = Range::point(index);
                let change = self.cost(&mut cases, f64::INFINITY).await - own_cost;
                self.fuel.spend(20).await;
                let value = self.loaded.world.borrow_mut().show_choice(domain.choice(index));
                let is_tie = change.abs() <= tolerance;
                found.ties.extend((is_tie && index != chosen).then(|| value.clone()));
                let deviation = self.board.borrow().best().shown(if is_tie { best.cost } else { best.cost + change });
                found
                    .points
                    .push(SensitivityPoint { value, deviation: deviation.is_finite().then(|| reported(deviation)) });
            }
            self.ranges[symbol] = Range::point(chosen);
            take(found);
        }
    }
}
