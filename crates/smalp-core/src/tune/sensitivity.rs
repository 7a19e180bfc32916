//! What each symbol does to the deviation, with the others held at their best values.

use alloc::vec;
use alloc::vec::Vec;

use typed_index_collections::TiVec;

use super::ids::{Candidate, CaseId, Position, Slot, SymbolId};
use super::objective::{Cases, Evaluator, Ties};
use super::referee::Confirmed;
use super::tape::{Region, Variable};
use crate::data::{Sensitivity, SensitivityPoint};
use crate::order::sorted_set;
use crate::syntax::reported;

/// A domain with more candidates than this is sampled at so many, and at the chosen one.
const MAX_POINTS: u64 = 101;
/// The fuel for putting one point into words.
const POINT_FUEL: usize = 20;

/// Gives `take` the sensitivity of each symbol, in the order of the project. It evaluates only the cases that each
/// symbol is in, so that many symbols cost no more than their cases do.
pub async fn explain(evaluator: &Evaluator<'_>, best: &Confirmed, mut take: impl FnMut(Sensitivity)) {
    let objective = &evaluator.objective;
    let scope = &best.scope;
    // The solution may be from before an amendment that brought in more symbols.
    if objective.symbols().len() != scope.len() {
        return;
    }
    let mut users: TiVec<SymbolId, Vec<CaseId>> = vec![Vec::new(); objective.variables.len()].into();
    for (id, case) in objective.cases.iter_enumerated() {
        for &symbol in case.symbols.iter() {
            users[symbol].push(id);
        }
    }
    let mut point = scope.whole();
    point.fix_all(scope.slots(), &best.values);
    let mut curve = Curve { evaluator, best, point, ties: objective.ties(&objective.all_cases()) };
    let mut gathered = &Vec::new();
    let mut cases = evaluator.gather(gathered, scope).await;
    for (symbol, users) in users.iter_enumerated().filter(|(_, users)| !users.is_empty()) {
        if users != gathered {
            cases = evaluator.gather(users, scope).await;
            gathered = users;
        }
        take(curve.along(scope.slot(symbol), &mut cases).await);
    }
}

struct Curve<'a> {
    evaluator: &'a Evaluator<'a>,
    best: &'a Confirmed,
    /// The best solution, but for the symbol that is being moved.
    point: Region,
    ties: Ties,
}

impl Curve<'_> {
    async fn along(&mut self, slot: Slot, cases: &mut Cases) -> Sensitivity {
        let Self { evaluator, best, ties, .. } = *self;
        let variable = &best.scope[slot];
        let chosen = best.values[slot.0];
        let symbol = evaluator.loaded.symbol_name(variable.symbol.0);
        let mut found = Sensitivity { symbol, points: Vec::new(), ties: Vec::new() };
        let at_best = evaluator.cost(cases, &self.point, f64::INFINITY).await;
        for candidate in samples(variable, chosen) {
            self.point.fix(slot, candidate);
            let change = evaluator.cost(cases, &self.point, f64::INFINITY).await - at_best;
            evaluator.meter.fuel.spend(POINT_FUEL).await;
            let value = evaluator.loaded.world.borrow_mut().show_choice(variable.choice(candidate));
            let is_tie = change.abs() <= ties.tolerance(best.deviation);
            if is_tie && candidate != chosen {
                found.ties.push(value.clone());
            }
            let deviation = ties.shown(if is_tie { best.deviation } else { best.deviation + change });
            found
                .points
                .push(SensitivityPoint { value, deviation: deviation.is_finite().then(|| reported(deviation)) });
        }
        self.point.fix(slot, chosen);
        found
    }
}

fn samples(variable: &Variable, chosen: Candidate) -> Vec<Candidate> {
    let Position(last) = variable.last_position();
    let gaps = last.clamp(1, MAX_POINTS - 1);
    sorted_set((0..=gaps).map(|gap| variable.at(Position(last * gap / gaps))).chain([chosen]))
}
