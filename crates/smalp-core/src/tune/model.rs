//! A tuning problem, once its cases have been run symbolically.

use alloc::rc::Rc;
use alloc::vec::Vec;

use super::halt::Halt;
use super::ids::SymbolId;
use super::objective::{Case, Objective, Subject, build_objective};
use super::refusals::{STEERS, check_options, has_candidates, has_cases, refuse_continuum};
use super::symbolic::{Explored, Explorer};
use crate::data::{Method, TuneOptions};
use crate::degree::{Choice, Degree};
use crate::engine::Policy;
use crate::job::Fuel;
use crate::order::{sort_by, sorted_set};
use crate::problem::Problem;
use crate::project::{Domain, Loaded, Outcome};

const DEFAULT_GAP: f64 = 0.001;
/// The fuel for a case, besides its runs.
const CASE_FUEL: usize = 20;

pub struct Model {
    /// One for each case and precondition.
    pub explored: Vec<Explored>,
    /// As it is before any amendment.
    pub objective: Rc<Objective>,
    /// The symbolic answer of each held-out case, unless control looked at a symbol.
    pub validation: Vec<Option<Degree>>,
    pub method: Method,
    pub top: usize,
    pub gap: f64,
    pub is_continuous: bool,
}

impl Model {
    pub async fn build(loaded: &Loaded, options: &TuneOptions, fuel: &Fuel) -> Result<Self, Halt> {
        check_options(options)?;
        has_cases(loaded)?;
        let domains: Vec<_> = loaded.domains()?.into_iter().map(sorted).collect();
        let mut explorer = Explorer::new(loaded, &domains);
        let mut explored = Vec::with_capacity(loaded.contents.cases.len());
        for case in &loaded.contents.cases {
            explored.push(explorer.explore(case, fuel).await?);
            fuel.spend(CASE_FUEL).await;
        }
        let validation = validation(loaded, fuel).await?;
        let determined = determined(&explored, domains.len());
        for &symbol in &determined {
            has_candidates(loaded, symbol, &domains[symbol.0])?;
        }
        let objective = build_objective(loaded, &explored, &domains, &determined, options, fuel).await?;
        let mut model = Self {
            explored,
            objective: Rc::new(objective),
            validation,
            method: options.method.unwrap_or(Method::Auto),
            top: options.top.unwrap_or(1) as usize,
            gap: 0.0,
            is_continuous: false,
        };
        let steering = sorted_set(model.explored.iter().flat_map(steering_symbols).copied());
        for &symbol in determined.iter().filter(|symbol| domains[symbol.0].is_continuous()) {
            model.allows_continuum(loaded, symbol, &steering, options)?;
            model.is_continuous = true;
        }
        if model.top == 1 {
            model.gap = options.gap.unwrap_or(if model.is_continuous { DEFAULT_GAP } else { 0.0 });
        }
        Ok(model)
    }

    fn allows_continuum(
        &self,
        loaded: &Loaded,
        symbol: SymbolId,
        steering: &[SymbolId],
        options: &TuneOptions,
    ) -> Result<(), Problem> {
        let is_unbounded = |case: &Case| {
            matches!(case.subject, Subject::Written(_)) && case.lowered.is_none() && case.symbols.contains(&symbol)
        };
        let reason = if steering.binary_search(&symbol).is_ok() {
            STEERS
        } else if !self.objective.algebra.borrow().is_numeric() {
            "its lattice runs only in the engine, so it cannot be bounded"
        } else if self.method == Method::Auto && self.objective.cases.iter().any(is_unbounded) {
            "it lies on a cycle whose connectives are not known to be monotone, so it cannot be bounded"
        } else if self.top > 1 {
            "an interval has no top few values to rank"
        } else if self.method != Method::Auto {
            "this method tries every value"
        } else if options.gap == Some(0.0) {
            "a gap of 0 cannot be proved over an interval"
        } else {
            return Ok(());
        };
        Err(refuse_continuum(loaded, symbol, reason))
    }
}

/// In a case that has no tree, any symbol may steer.
fn steering_symbols(explored: &Explored) -> &[SymbolId] {
    if explored.tree.is_empty() { &explored.symbols } else { &explored.steering }
}

/// The symbols, of so many, that some case depends on.
fn determined(explored: &[Explored], count: usize) -> Vec<SymbolId> {
    let mut is_used = alloc::vec![false; count];
    for symbol in explored.iter().flat_map(|explored| explored.symbols.iter()) {
        is_used[symbol.0] = true;
    }
    (0..count).filter(|&symbol| is_used[symbol]).map(SymbolId).collect()
}

/// Halving a range of candidates makes sense only if they are in order.
fn sorted(domain: Domain) -> Domain {
    let Domain::List(choices) = &domain else { return domain };
    let number = |choice: &Choice| if let Choice::Value(value) = choice { value.number() } else { None };
    if choices.iter().any(|choice| number(choice).is_none()) || choices.is_sorted_by_key(number) {
        return domain;
    }
    let mut choices = choices.to_vec();
    sort_by(&mut choices, |left, right| number(left).unwrap_or(0.0).total_cmp(&number(right).unwrap_or(0.0)));
    Domain::List(choices.into())
}

async fn validation(loaded: &Loaded, fuel: &Fuel) -> Result<Vec<Option<Degree>>, Halt> {
    let mut machine = loaded.machine();
    machine.steering.policy = Policy::Ask;
    let mut answers = Vec::new();
    for case in &loaded.contents.validation {
        answers.push(match case.run(loaded, &mut machine, fuel).await {
            Outcome::Degree(degree) => Some(degree),
            Outcome::Need(_) => None,
            Outcome::Failed(fault) => return Err(fault.into()),
            Outcome::Limit(stop, problem) => return Err(Halt(stop, problem)),
        });
    }
    loaded.note(machine.warnings);
    Ok(answers)
}
