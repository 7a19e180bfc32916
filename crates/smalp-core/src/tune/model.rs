//! What the symbolic stage leaves for the search and the report.

use alloc::format;
use alloc::vec;
use alloc::vec::Vec;
use core::cell::RefCell;

use super::columns::{Algebra, Lowered, Lowering, Variable};
use super::explore::{Explored, Explorer, Halt};
use crate::data::{Method, Source, Stop, SymbolKind, TuneOptions};
use crate::degree::{Assignment, Choice, Degree};
use crate::engine::Policy;
use crate::job::Fuel;
use crate::order::{sort_by, sorted_set};
use crate::problem::Problem;
use crate::project::{Domain, Loaded, Outcome};

const DEFAULT_GAP: f64 = 0.001;
const MAX_DECIMALS: u32 = 15;
pub const STEERS: &str = "it steers control, so it cannot be bounded";

pub struct Model {
    /// One for each symbol of the project.
    pub variables: Vec<Variable>,
    /// One for each case and precondition.
    pub explored: Vec<Explored>,
    /// The same. A case without one is run for each substitution.
    pub lowered: Vec<Option<Lowered>>,
    pub algebra: RefCell<Algebra>,
    /// The symbolic answer of each held-out case, unless control looked at a symbol.
    pub validation: Vec<Option<Degree>>,
    pub method: Method,
    pub round: Option<u32>,
    pub top: usize,
    pub gap: f64,
    pub is_continuous: bool,
}

fn check_options(options: &TuneOptions) -> Result<(), Problem> {
    Err(Problem::error(match options {
        TuneOptions { top: Some(0), .. } => "the ranking needs at least one row".into(),
        TuneOptions { gap: Some(gap), .. } if !(0.0..f64::INFINITY).contains(gap) => {
            "the gap must be a number, 0 or more".into()
        }
        TuneOptions { round: Some(digits), .. } if *digits > MAX_DECIMALS => {
            format!("degrees can be rounded to at most {MAX_DECIMALS} decimals")
        }
        _ => return Ok(()),
    }))
}

/// Halving a range of candidates makes sense only if they are in order.
fn sorted(domain: Domain) -> Domain {
    let number = |choice: &Choice| if let Choice::Value(value) = choice { value.number() } else { None };
    match &domain {
        Domain::List(choices)
            if choices.iter().all(|choice| number(choice).is_some()) && !choices.is_sorted_by_key(number) =>
        {
            let mut choices = choices.to_vec();
            sort_by(&mut choices, |left, right| {
                number(left).partial_cmp(&number(right)).unwrap_or(core::cmp::Ordering::Equal)
            });
            Domain::List(choices.into())
        }
        _ => domain,
    }
}

impl Model {
    pub async fn build(loaded: &Loaded, options: &TuneOptions, fuel: &Fuel) -> Result<Self, Halt> {
        check_options(options)?;
        has_cases(loaded)?;
        let domains: Vec<_> = loaded.domains()?.into_iter().map(sorted).collect();
        let (mut explorer, mut explored) = (Explorer::new(loaded, &domains), Vec::new());
        for case in &loaded.contents.cases {
            explored.push(explorer.explore(case, fuel).await?);
            fuel.spend(20).await;
        }
        let mut model = Self {
            variables: Vec::new(),
            explored,
            lowered: Vec::new(),
            algebra: RefCell::new(Algebra::numeric()),
            validation: validation(loaded, fuel).await?,
            method: options.method.unwrap_or(Method::Auto),
            round: options.round,
            top: options.top.unwrap_or(1) as usize,
            gap: 0.0,
            is_continuous: false,
        };
        let symbols = model.symbols(domains.len());
        symbols.iter().try_for_each(|&symbol| has_candidates(loaded, symbol, &domains[symbol]))?;
        if !model.lower(loaded, &domains, Algebra::numeric(), fuel).await? {
            let tabled = Algebra::tabled(&mut loaded.world.borrow_mut());
            model.lower(loaded, &domains, tabled, fuel).await?;
        }
        for &symbol in symbols.iter().filter(|&&symbol| domains[symbol].is_continuous()) {
            model.allows_continuum(loaded, symbol, options)?;
            model.is_continuous = true;
        }
        let default_gap = if model.is_continuous { DEFAULT_GAP } else { 0.0 };
        model.gap = if model.top > 1 { 0.0 } else { options.gap.unwrap_or(default_gap) };
        Ok(model)
    }

    /// The symbols, of so many, that some case depends on.
    fn symbols(&self, count: usize) -> Vec<usize> {
        let mut is_used = vec![false; count];
        self.explored.iter().flat_map(|explored| &explored.symbols).for_each(|&symbol| is_used[symbol] = true);
        (0..count).filter(|&symbol| is_used[symbol]).collect()
    }

    /// The symbols that are known to matter to the cases that are run for each substitution.
    pub fn run_symbols(&self) -> Vec<usize> {
        let runs = self.explored.iter().zip(&self.lowered).filter(|(_, lowered)| lowered.is_none());
        sorted_set(runs.flat_map(|(explored, _)| explored.symbols.iter().copied()))
    }

    /// False if the cases need more than this algebra has.
    async fn lower(
        &mut self,
        loaded: &Loaded,
        domains: &[Domain],
        algebra: Algebra,
        fuel: &Fuel,
    ) -> Result<bool, Halt> {
        let (mut lowering, used) = (Lowering::new(algebra, domains, self.round), self.symbols(domains.len()));
        let mut variable = |(symbol, domain): (usize, &Domain)| {
            let is_unused = used.binary_search(&symbol).is_err();
            Variable::new(domain.clone(), &mut lowering.algebra)
                .or_else(|| is_unused.then(|| Variable::opaque(domain.clone())))
        };
        let Some(variables) = domains.iter().enumerate().map(&mut variable).collect() else { return Ok(false) };
        (self.variables, self.lowered) = (variables, Vec::new());
        let mut bytes = 0;
        for (case, explored) in loaded.contents.cases.iter().zip(&self.explored) {
            if explored.tree.is_empty() || self.method == Method::Rerun {
                self.lowered.push(None);
                continue;
            }
            let lowered = lowering.case(&mut loaded.world.borrow_mut(), &explored.tree, case.expected);
            let Some(lowered) = lowered.map_err(|fault| case.blamed(loaded, fault))? else { return Ok(false) };
            fuel.spend(5 * lowered.shape.instructions.len()).await;
            bytes += 48 * lowered.shape.instructions.len();
            if bytes + loaded.world.borrow().bytes() > loaded.limits.bytes {
                return Err(Halt(Stop::MemoryLimit, loaded.limits.out_of_memory().at(case.place())));
            }
            self.lowered.push(Some(lowered));
        }
        self.algebra = RefCell::new(lowering.algebra);
        Ok(true)
    }

    fn allows_continuum(&self, loaded: &Loaded, symbol: usize, options: &TuneOptions) -> Result<(), Problem> {
        let steers = |explored: &Explored| {
            explored.steering.contains(&symbol) || explored.tree.is_empty() && explored.symbols.contains(&symbol)
        };
        let reason = match () {
            () if self.explored.iter().any(steers) => STEERS,
            () if !self.algebra.borrow().is_numeric() => "its lattice runs only in the engine, so it cannot be bounded",
            () if options.top.is_some_and(|top| top > 1) => "an interval has no top few values to rank",
            () if self.method != Method::Auto => "this method tries every value",
            () if options.gap == Some(0.0) => "a gap of 0 cannot be proved over an interval",
            () => return Ok(()),
        };
        Err(refuse_continuum(loaded, symbol, reason))
    }

    /// The pinned symbols, and these with the candidates at these positions.
    pub fn assignment(&self, loaded: &Loaded, symbols: &[usize], values: &[u64]) -> Assignment {
        let mut assignment = loaded.contents.pinned.clone();
        for (&symbol, &value) in symbols.iter().zip(values) {
            assignment.set(symbol, Some(self.variables[symbol].domain.choice(value)));
        }
        assignment
    }
}

pub fn refuse_continuum(loaded: &Loaded, symbol: usize, reason: &str) -> Problem {
    let problem = Problem::error(format!("`{}` cannot be tuned with `between`: {reason}", loaded.symbol_name(symbol)));
    problem.help("use `range(Low, High, Step)` instead").at(loaded.contents.domains[&symbol].1)
}

pub fn has_cases(loaded: &Loaded) -> Result<(), Problem> {
    let none = || Problem::error("there are no test cases").about(Source::Tests).help("write one like `0.6 -> goal.`");
    loaded.contents.cases.first().map(drop).ok_or_else(none)
}

pub fn has_candidates(loaded: &Loaded, symbol: usize, domain: &Domain) -> Result<(), Problem> {
    if domain.count() > 0 {
        return Ok(());
    }
    let (name, world) = (loaded.symbol_name(symbol), loaded.world.borrow());
    let help = match world.degrees.symbols[symbol].kind {
        SymbolKind::Value => format!("add `:- domain({name}, [...]).`, or members/1 to the lattice"),
        _ => "the lattice has no connective of its kind for the number of arguments that it is used with".into(),
    };
    Err(Problem::error(format!("there are no candidates for `{name}`"))
        .help(help)
        .at(world.degrees.symbols[symbol].place))
}

async fn validation(loaded: &Loaded, fuel: &Fuel) -> Result<Vec<Option<Degree>>, Halt> {
    let (mut machine, mut answers) = (loaded.machine(), Vec::new());
    machine.steering.policy = Policy::Ask;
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
