//! Finds the best substitutions, and proves that they are. This page chooses among the methods.
//!
//! | method | takes | proves its bound by |
//! | --- | --- | --- |
//! | [`exhaustive`] | everything, if it is asked for | trying every substitution |
//! | [`branch`] | any group | splitting its box until each piece has a bound that rules it out |
//! | [`decompose`] | for `branch`: a box whose cases fall apart | solving each part alone, from this page again |
//! | [`lagrangian`] | for `branch`: a box whose cases are sums | the dual bound |
//! | [`slope`] | for `branch`: a box of fine grids and intervals | the dual bound, on planes around the cases |
//! | [`elimination`] | a sparse group that `branch` is slow on | dynamic programming |
//! | [`local`] | time, as the [`schedule`] and `branch` give it | nothing: it only finds substitutions |
//!
//! All of them keep the contract in [`task`].

#[cfg(test)]
mod audit;
mod best;
mod branch;
mod context;
mod decompose;
mod draft;
mod elimination;
mod exhaustive;
mod gauge;
mod lagrangian;
mod ledger;
mod local;
mod schedule;
mod slope;
mod strategy;
mod task;
#[cfg(test)]
mod tests;

use alloc::boxed::Box;
use alloc::rc::Rc;
use core::cell::{OnceCell, RefCell};
use core::pin::Pin;

pub use best::{Best, Solution};
pub use context::Search;
pub use gauge::Readings;
pub use strategy::Strategy;

use super::objective::Evaluator;
use super::tape::Scope;
use crate::data::Method;
use crate::hash::Map;
use decompose::{Group, GroupId, Solver};
use elimination::Order;
use gauge::Gauge;
use lagrangian::SumPlan;
use strategy::Handover;
use task::Task;

/// What a search has found so far. It is true at every payment.
pub struct Standings {
    /// The symbols that solutions give values for, once that is known.
    pub scope: OnceCell<Rc<Scope>>,
    pub best: RefCell<Best>,
}

/// Searches all substitutions, and leaves the best in `standings`. None costs less than the bound that it gives.
pub async fn solve(search: &Search<'_>, method: Method, gap: f64, standings: &Standings, readings: &Readings) -> f64 {
    let objective = &search.evaluator.objective;
    let mut root = match method {
        Method::Auto => decompose::plan(search).await,
        Method::Exhaustive | Method::Rerun => Group::undivided(search, objective.all_cases().into()).await,
    };
    let scope = standings.scope.get_or_init(|| root.scope.clone());
    let region = &scope.whole();
    let gauge = Gauge::new(readings);
    let task = Task { search, scope, region, best: &standings.best, cutoff: f64::INFINITY, gap, gauge };
    if method != Method::Auto {
        return exhaustive::solve(&mut root, task).await;
    }
    local::start(&mut root, task).await;
    let portfolio = Portfolio { plans: &RefCell::default(), is_covered: false };
    let has_parts = !root.parts.is_empty();
    let has_small_parts = slope::has_small_parts(&root, search);
    let mut proof = portfolio.solve(&mut root, task);
    if has_parts {
        // Such a group has a new solution only when all of its parts are solved, which may be a long time coming.
        proof = Box::pin(local::with_trials(task, proof));
    }
    if search.strategy.local_bits.is_infinite() {
        return proof.await;
    }
    schedule::share_work(task, readings, has_small_parts, proof.as_mut()).await
}

/// What the methods have found out about a group, the first time that it was solved.
struct Plans {
    sum: Option<SumPlan>,
    order: Option<Order>,
}

#[derive(Clone, Copy)]
struct Portfolio<'a> {
    plans: &'a RefCell<Map<GroupId, Rc<Plans>>>,
    /// Whether a group above has an order of elimination. That order serves for its parts too.
    is_covered: bool,
}

impl Portfolio<'_> {
    async fn choose(self, group: &mut Group, task: Task<'_>) -> f64 {
        let plans = self.plans(group, task.search).await;
        let for_parts = Self { is_covered: self.is_covered || plans.order.is_some(), ..self };
        let Some(order) = &plans.order else {
            return branch::solve(group, task, plans.sum.as_ref(), &for_parts).await;
        };
        // The work of elimination is known beforehand, and branching is often far quicker. So that gets as much first.
        // Dropping it half way is harmless: it leaves only solutions, and bounds that are true.
        let meter = &task.search.evaluator.meter;
        let budget = match task.search.strategy.handover {
            Handover::After(work) => work,
            _ => Evaluator::units(order.operations),
        };
        let mut branching = Box::pin(branch::solve(group, task, plans.sum.as_ref(), &for_parts));
        let started = meter.work();
        if let Some(bound) = meter.run_until(started.saturating_add(budget), branching.as_mut()).await {
            return bound;
        }
        drop(branching);
        #[cfg(test)]
        task.search.audit.note_handover(meter.work() - started);
        Box::pin(elimination::solve(group, task, order)).await
    }

    async fn plans(self, group: &Group, search: &Search<'_>) -> Rc<Plans> {
        if let Some(plans) = self.plans.borrow().get(&group.id) {
            return plans.clone();
        }
        // A group with no symbol of its own is only a sum of parts, and each of those can choose for itself.
        let may_eliminate = group.own > 0 && !self.is_covered && search.strategy.handover != Handover::Never;
        let order = if may_eliminate { Box::pin(Order::plan(group, search)).await } else { None };
        let sum = Box::pin(SumPlan::new(group, search)).await;
        let plans = Rc::new(Plans { sum, order });
        self.plans.borrow_mut().insert(group.id, plans.clone());
        plans
    }
}

impl Solver for Portfolio<'_> {
    fn solve<'a>(&'a self, group: &'a mut Group, task: Task<'a>) -> Pin<Box<dyn Future<Output = f64> + 'a>> {
        Box::pin(self.choose(group, task))
    }
}
