//! Runs a case once for each way that it can go, depth first.

use alloc::rc::Rc;
use alloc::vec::Vec;

use super::decision::{Decision, Explored};
use super::guards::{Partiality, dropped, outermost};
use super::simplify::add_decision;
use crate::data::Stop;
use crate::degree::{Degree, Fault};
use crate::engine::{Machine, Policy, Test};
use crate::hash::{Numbering, Set};
use crate::job::Fuel;
use crate::project::{Case, Domain, Loaded, Outcome};
use crate::tune::halt::Halt;
use crate::tune::ids::SymbolId;

/// The most runs for one case while guessing the outcomes of tests, and while trying values.
const MAX_GUESSED_RUNS: usize = 600;
const MAX_ASKED_RUNS: usize = 20_000;
/// The most nodes in the trees of all cases.
const MAX_NODES: usize = 1 << 20;
/// A run on guesses may take only this many steps more than a few first runs, since no substitution need lead to it.
const GUESSED_STEPS: i64 = 200_000;

#[derive(Clone, Copy)]
enum Question {
    Test(Test),
    Value(SymbolId),
}

/// A decision whose branches are being explored.
struct Open {
    question: Question,
    guesses_before: usize,
    branches: Vec<usize>,
}

/// What the runs of one case have shown so far.
#[derive(Default)]
struct Findings {
    explored: Explored,
    /// The answers and their guards.
    used: Set<Degree>,
    dropped: Set<Degree>,
}

pub struct Explorer<'a> {
    loaded: &'a Loaded,
    domains: &'a [Domain],
    machine: Machine,
    partiality: Partiality,
    /// Whether any expression can raise an error.
    can_fail: bool,
    /// The decisions on the way to the next run, the outermost first.
    path: Vec<Open>,
    nodes: usize,
    /// Those of the last case.
    symbols: Rc<[SymbolId]>,
}

impl<'a> Explorer<'a> {
    pub fn new(loaded: &'a Loaded, domains: &'a [Domain]) -> Self {
        let machine = loaded.machine();
        let degrees = &loaded.world.borrow().degrees;
        // No connective of the unit lattice does, and only a symbol in a term can get into arithmetic.
        let can_fail = !degrees.signature.only_numbers || degrees.symbols.iter().any(|symbol| symbol.holder.is_some());
        Self {
            loaded,
            domains,
            machine,
            can_fail,
            partiality: Partiality::default(),
            path: Vec::new(),
            nodes: 0,
            symbols: Rc::default(),
        }
    }

    pub async fn explore(&mut self, case: &Case, fuel: &Fuel) -> Result<Explored, Halt> {
        let mut findings = Findings::default();
        self.machine.steering.seen.clear();
        self.machine.steering.compared.clear();
        // Guessing takes two runs for a test, however many values its symbols have. Where that fails, values are tried.
        for policy in [Policy::Guess, Policy::Ask] {
            self.machine.steering.policy = policy;
            let tree = self.grow(case, &mut findings, fuel).await;
            self.abandon_path();
            if let Some(tree) = tree? {
                findings.explored.tree = tree;
                break;
            }
        }
        let Findings { mut explored, used, dropped } = findings;
        self.nodes += explored.tree.len();
        self.loaded.note(self.machine.warnings.drain(..));
        if let ([Decision::Failed], Some(fault)) = (&explored.tree[..], &explored.fault) {
            return Err(fault.clone().into());
        }
        let seen = || self.machine.steering.seen.iter().copied();
        explored.steering = self.symbols_in(seen());
        let symbols =
            self.symbols_in(used.into_iter().chain(seen()).chain(self.machine.steering.compared.iter().copied()));
        let are_new = *self.symbols != *symbols;
        if are_new {
            self.symbols = symbols.into();
        }
        explored.symbols = self.symbols.clone();
        explored.passing = self.symbols_in(dropped);
        explored.tree.shrink_to_fit();
        let own_symbols = if are_new { size_of_val(&*self.symbols) } else { 0 };
        self.loaded
            .keep(explored.bytes() + own_symbols)
            .map_err(|problem| Halt(Stop::MemoryLimit, problem.at(case.place())))?;
        Ok(explored)
    }

    fn symbols_in(&self, degrees: impl IntoIterator<Item = Degree>) -> Vec<SymbolId> {
        self.loaded.world.borrow_mut().degrees.symbols_in(degrees).into_iter().map(SymbolId).collect()
    }

    fn abandon_path(&mut self) {
        for open in self.path.drain(..) {
            if let Question::Value(symbol) = open.question {
                self.machine.assign(&self.loaded.world.borrow(), symbol.0, None);
            }
        }
    }

    /// The tree of a case, or nothing if it is too large.
    async fn grow(&mut self, case: &Case, findings: &mut Findings, fuel: &Fuel) -> Result<Option<Vec<Decision>>, Halt> {
        let max_runs = if self.machine.steering.policy == Policy::Guess { MAX_GUESSED_RUNS } else { MAX_ASKED_RUNS };
        let mut tree = Numbering::default();
        self.machine.steering.guesses.clear();
        for run in 0..max_runs {
            let (outcome, built) = self.run(case, findings.explored.steps, fuel).await;
            if run == 0 {
                findings.explored.steps = self.machine.steps_taken();
            }
            let is_guessed = !self.machine.steering.guesses.is_empty();
            let leaf = match outcome {
                Outcome::Need(symbol) if self.ask(SymbolId(symbol)) => continue,
                Outcome::Need(_) => return Ok(None),
                Outcome::Limit(..) | Outcome::Failed(Fault { undecided: true, .. }) if is_guessed => return Ok(None),
                Outcome::Limit(stop, problem) => return Err(Halt(stop, problem)),
                Outcome::Failed(fault) if fault.undecided => return Err(fault.into()),
                Outcome::Failed(fault) => {
                    findings.explored.fault.get_or_insert(fault);
                    tree.insert_full(Decision::Failed).0
                }
                Outcome::Degree(answer) => self.add_answer(&mut tree, findings, answer, built),
            };
            if let Some(root) = self.close(&mut tree, leaf) {
                return Ok(Some(tree.into_iter().take(root + 1).collect()));
            }
            if run > 0 && self.nodes + tree.len() > MAX_NODES {
                break;
            }
        }
        Ok(None)
    }

    /// Runs the case down the current path, and adds the tests that it meets. Gives the expressions that it built too.
    async fn run(&mut self, case: &Case, first_steps: i64, fuel: &Fuel) -> (Outcome, Numbering<Degree>) {
        let known = self.machine.steering.guesses.len();
        let steps = self.loaded.limits.steps;
        self.machine.limits.steps = if known > 0 { steps.min(GUESSED_STEPS + 4 * first_steps) } else { steps };
        self.loaded.world.borrow_mut().degrees.graph.record = self.can_fail.then(Numbering::default);
        let outcome = case.run(self.loaded, &mut self.machine, fuel).await;
        let built = self.loaded.world.borrow_mut().degrees.graph.record.take();
        for (guesses_before, &(test, _)) in self.machine.steering.guesses.iter().enumerate().skip(known) {
            self.path.push(Open { question: Question::Test(test), guesses_before, branches: Vec::new() });
        }
        (outcome, built.unwrap_or_default())
    }

    /// Goes on with a symbol's first candidate. False if that would make too many ways to go.
    fn ask(&mut self, symbol: SymbolId) -> bool {
        let mut ways = self.domains[symbol.0].count() as f64;
        for open in &self.path {
            if let Question::Value(asked) = open.question {
                ways *= self.domains[asked.0].count() as f64;
            }
        }
        if !(1.0..MAX_ASKED_RUNS as f64).contains(&ways) {
            return false;
        }
        let guesses_before = self.machine.steering.guesses.len();
        self.path.push(Open { question: Question::Value(symbol), guesses_before, branches: Vec::new() });
        self.machine.assign(&self.loaded.world.borrow(), symbol.0, Some(self.domains[symbol.0].choice(0)));
        true
    }

    /// Adds a leaf for an answer, with its guards.
    fn add_answer(
        &mut self,
        tree: &mut Numbering<Decision>,
        findings: &mut Findings,
        answer: Degree,
        built: Numbering<Degree>,
    ) -> usize {
        findings.explored.answer.get_or_insert(answer);
        findings.used.insert(answer);
        let leaf = tree.insert_full(Decision::Degree(answer)).0;
        if built.is_empty() {
            return leaf;
        }
        let world = &mut *self.loaded.world.borrow_mut();
        let mut guards = dropped(world, built, answer);
        findings.dropped.extend(&guards);
        guards.retain(|&node| self.partiality.can_fail(world, self.domains, node));
        let guards = outermost(world, guards);
        findings.used.extend(&guards);
        if guards.is_empty() { leaf } else { tree.insert_full(Decision::Guarded(guards, leaf)).0 }
    }

    /// Hands a finished node to the decisions above it, and sets the machine up for the next branch. Gives the root
    /// once there is none.
    fn close(&mut self, tree: &mut Numbering<Decision>, mut node: usize) -> Option<usize> {
        let world = &mut *self.loaded.world.borrow_mut();
        while let Some(Open { question, guesses_before, branches }) = self.path.last_mut() {
            branches.push(node);
            self.machine.steering.guesses.truncate(*guesses_before);
            let decision = match (*question, &branches[..]) {
                (Question::Test(test), &[passed, not]) => Decision::Test(test, [passed, not]),
                (Question::Test(test), _) => {
                    self.machine.steering.guesses.push((test, false));
                    return None;
                }
                (Question::Value(symbol), _) => {
                    let domain = &self.domains[symbol.0];
                    let next = branches.len() as u64;
                    if next < domain.count() {
                        self.machine.assign(world, symbol.0, Some(domain.choice(next)));
                        return None;
                    }
                    self.machine.assign(world, symbol.0, None);
                    Decision::Switch(symbol, core::mem::take(branches))
                }
            };
            node = add_decision(world, tree, decision);
            self.path.pop();
        }
        Some(node)
    }
}
