//! The symbolic stage: runs each case once or, where control looks at a symbol, once for each way that it can go.

use alloc::vec::Vec;

use crate::data::{Stop, SymbolKind};
use crate::degree::{Assignment, Degree, Fault};
use crate::engine::{Machine, Policy, Test};
use crate::hash::{Numbering, Set};
use crate::job::Fuel;
use crate::problem::Problem;
use crate::program::World;
use crate::project::{Case, Domain, Loaded, Outcome};

/// The most runs for one case while guessing the outcomes of tests, and while trying values.
const MAX_GUESSED_RUNS: usize = 600;
const MAX_ASKED_RUNS: usize = 20_000;
/// The most nodes in the trees of all cases.
const MAX_NODES: usize = 1 << 20;
/// A run on guesses may take only this many steps more than a few first runs, since no substitution need lead to it.
const GUESSED_STEPS: i64 = 200_000;

/// What a case gives. A branch is the position of an earlier node.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Decision {
    Degree(Degree),
    /// An error, or no answer with the expected bindings. A substitution that leads here is ruled out.
    Failed,
    /// The branch where the test is passed, and the one where it is not.
    Test(Test, [usize; 2]),
    /// A branch for each candidate of a symbol.
    Switch(usize, Vec<usize>),
}

pub struct Explored {
    /// The root is last. Empty if there are too many ways to go, so that the case must be run for each substitution.
    pub tree: Vec<Decision>,
    /// The answer of the first run that gave one.
    pub answer: Option<Degree>,
    /// The symbols that control looked at.
    pub steering: Vec<usize>,
    /// Those, and the symbols of every answer.
    pub symbols: Vec<usize>,
    /// The first error that a run raised.
    pub fault: Option<Fault>,
}

/// Why a case cannot be tuned.
pub struct Halt(pub Stop, pub Problem);

impl From<Problem> for Halt {
    fn from(problem: Problem) -> Self {
        Self(Stop::Error, problem)
    }
}

impl From<Fault> for Halt {
    fn from(fault: Fault) -> Self {
        Problem::from(fault).into()
    }
}

/// A decision whose branches are being explored.
struct Open {
    test: Option<Test>,
    symbol: usize,
    guesses_before: usize,
    branches: Vec<usize>,
}

pub struct Explorer<'a> {
    loaded: &'a Loaded,
    domains: &'a [Domain],
    machine: Machine,
    nodes: usize,
}

impl<'a> Explorer<'a> {
    pub fn new(loaded: &'a Loaded, domains: &'a [Domain]) -> Self {
        Self { loaded, domains, machine: loaded.machine(), nodes: 0 }
    }

    pub async fn explore(&mut self, case: &Case, fuel: &Fuel) -> Result<Explored, Halt> {
        let mut explored =
            Explored { tree: Vec::new(), answer: None, steering: Vec::new(), symbols: Vec::new(), fault: None };
        let mut answers = Set::default();
        self.machine.steering.seen.clear();
        for policy in [Policy::Guess, Policy::Ask] {
            let mut open = Vec::new();
            self.machine.steering.policy = policy;
            let tree = self.grow(case, &mut open, &mut explored, &mut answers, fuel).await;
            let world = self.loaded.world.borrow();
            open.iter()
                .filter(|open| open.test.is_none())
                .for_each(|open| self.machine.assign(&world, open.symbol, None));
            if let Some(tree) = tree? {
                explored.tree = tree;
                break;
            }
        }
        self.nodes += explored.tree.len();
        self.loaded.note(self.machine.warnings.drain(..));
        if let ([Decision::Failed], Some(fault)) = (&explored.tree[..], &explored.fault) {
            return Err(fault.clone().into());
        }
        let world = &mut *self.loaded.world.borrow_mut();
        explored.steering = self.machine.steering_symbols(world);
        explored.symbols =
            world.degrees.symbols_in(answers.into_iter().chain(self.machine.steering.seen.iter().copied()));
        Ok(explored)
    }

    /// The tree of a case, depth first, or nothing if it is too large.
    async fn grow(
        &mut self,
        case: &Case,
        open: &mut Vec<Open>,
        explored: &mut Explored,
        answers: &mut Set<Degree>,
        fuel: &Fuel,
    ) -> Result<Option<Vec<Decision>>, Halt> {
        let (mut tree, guessing) = (Numbering::default(), self.machine.steering.policy == Policy::Guess);
        let mut first_steps = 0;
        self.machine.steering.guesses.clear();
        for run in 0..if guessing { MAX_GUESSED_RUNS } else { MAX_ASKED_RUNS } {
            let known = self.machine.steering.guesses.len();
            let steps = self.loaded.limits.steps;
            self.machine.limits.steps = if known > 0 { steps.min(GUESSED_STEPS + 4 * first_steps) } else { steps };
            let outcome = case.run(self.loaded, &mut self.machine, fuel).await;
            first_steps = if run == 0 { self.machine.steps_taken() } else { first_steps };
            let guesses = self.machine.steering.guesses.iter().enumerate().skip(known);
            open.extend(guesses.map(|(at, guess)| Open {
                test: Some(guess.0),
                symbol: 0,
                guesses_before: at,
                branches: Vec::new(),
            }));
            let is_guessed = !self.machine.steering.guesses.is_empty();
            let leaf = match outcome {
                Outcome::Need(symbol) => {
                    let asked = open.iter().filter(|open| open.test.is_none()).map(|open| open.symbol).chain([symbol]);
                    let ways: f64 = asked.map(|symbol| self.domains[symbol].count() as f64).product();
                    if !(1.0..MAX_ASKED_RUNS as f64).contains(&ways) {
                        return Ok(None);
                    }
                    open.push(Open {
                        test: None,
                        symbol,
                        guesses_before: self.machine.steering.guesses.len(),
                        branches: Vec::new(),
                    });
                    self.machine.assign(&self.loaded.world.borrow(), symbol, Some(self.domains[symbol].choice(0)));
                    continue;
                }
                Outcome::Limit(..) | Outcome::Failed(Fault { undecided: true, .. }) if is_guessed => return Ok(None),
                Outcome::Limit(stop, problem) => return Err(Halt(stop, problem)),
                Outcome::Failed(fault) if fault.undecided => return Err(fault.into()),
                Outcome::Failed(fault) => {
                    explored.fault.get_or_insert(fault);
                    Decision::Failed
                }
                Outcome::Degree(degree) => {
                    explored.answer.get_or_insert(degree);
                    answers.insert(degree);
                    Decision::Degree(degree)
                }
            };
            let leaf = tree.insert_full(leaf).0;
            if let Some(root) = self.close(open, &mut tree, leaf) {
                return Ok(Some(tree.into_iter().take(root + 1).collect()));
            }
            if run > 0 && self.nodes + tree.len() > MAX_NODES {
                break;
            }
        }
        Ok(None)
    }

    /// Hands a finished node to the decisions above it, and sets the machine up for the next branch. Gives the root
    /// once there is none.
    fn close(&mut self, open: &mut Vec<Open>, tree: &mut Numbering<Decision>, mut node: usize) -> Option<usize> {
        let world = &mut *self.loaded.world.borrow_mut();
        while let Some(Open { test, symbol, guesses_before, branches }) = open.last_mut() {
            branches.push(node);
            self.machine.steering.guesses.truncate(*guesses_before);
            let decision = match (*test, &branches[..]) {
                (Some(test), &[passed, not]) => Decision::Test(test, [passed, not]),
                (Some(test), _) => {
                    self.machine.steering.guesses.push((test, false));
                    return None;
                }
                (None, _) => {
                    let next = Some(branches.len() as u64).filter(|&next| next < self.domains[*symbol].count());
                    self.machine.assign(world, *symbol, next.map(|next| self.domains[*symbol].choice(next)));
                    next.is_none().then(|| Decision::Switch(*symbol, branches.clone()))?
                }
            };
            let (is_unit, bottom) = (world.degrees.signature.only_numbers, world.degrees.signature.bottom);
            node = match decision {
                _ if branches.iter().all(|&branch| branch == node) => node,
                // In the unit lattice, a degree that is not above ⊥ is ⊥, and so is any conjunction with it. If that is all
                // that the test changes, the answer where it is passed holds where it is not.
                Decision::Test(Test::AboveBottom(tested), [passed, not])
                    if is_unit
                        && let (&Decision::Degree(whole), &Decision::Degree(simplified)) =
                            (&tree[passed], &tree[not])
                        && (whole == tested && simplified == bottom
                            || without_conjunctions_of(world, tested, whole) == Some(simplified)) =>
                {
                    passed
                }
                _ => tree.insert_full(decision).0,
            };
            open.pop();
        }
        Some(node)
    }
}

/// A degree with ⊥ in place of each conjunction whose first argument is `left`.
fn without_conjunctions_of(world: &mut World, left: Degree, degree: Degree) -> Option<Degree> {
    let (World { pool, degrees, .. }, mut rewritten) = (world, Vec::new());
    for node in degrees.graph.parts(degree) {
        let (operator, args) = (degrees.graph.operator(node), degrees.graph.args(node));
        let is_conjunction = pool.sign(degrees.name(operator))?.kind == SymbolKind::Conjunction;
        rewritten.push(if is_conjunction && args.first() == Some(&left) {
            degrees.signature.bottom
        } else {
            let args: Vec<_> =
                args.iter().map(|&arg| degrees.graph.rank(arg).map_or(arg, |at| rewritten[at])).collect();
            degrees.combine(pool, operator, &args, &Assignment::default()).ok()?
        });
    }
    rewritten.pop()
}
