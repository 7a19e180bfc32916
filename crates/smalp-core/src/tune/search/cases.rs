//! A set of cases, and their cost over a box.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cell::RefMut;

use super::board::Frame;
use super::{Ending, Evaluator};
use crate::data::Stop;
use crate::degree::Fault;
use crate::order::sort_by_key;
use crate::project::Outcome;
use crate::tune::columns::{Lowered, Tape};
use crate::tune::explore::Halt;
use crate::tune::model::{STEERS, has_candidates, refuse_continuum};

/// The first tape of a shape is short, so that a bad substitution is dropped early. The rest fit the nearest cache.
const FIRST_ROWS: usize = 32;
const MAX_ROWS: usize = 256;
/// Operations on floats that take as long as one unit of fuel.
const OPERATIONS_PER_UNIT: usize = 64;
/// The fuel between two looks at the memory in use.
const MEMORY_INTERVAL: u64 = 1 << 14;

#[derive(Default)]
pub struct Cases {
    pub tapes: Vec<Tape>,
    /// Those that are run for each substitution.
    pub runs: Vec<usize>,
}

impl Cases {
    /// The sum of the sizes of the expected degrees.
    pub fn scale(&self) -> f64 {
        self.tapes.iter().flat_map(|tape| &tape.targets).map(|target| target.abs()).sum::<f64>()
            + self.runs.len() as f64 * 1e-3
    }
}

impl<'a> Evaluator<'a> {
    pub async fn gather(&mut self, numbers: &[usize]) -> Cases {
        let (mut lowered, runs): (Vec<_>, _) = numbers.iter().partition(|&&case| self.model.lowered[case].is_some());
        self.put_in_tape_order(&mut lowered, |&case| case);
        Cases { tapes: self.tapes(&lowered, FIRST_ROWS).await, runs }
    }

    /// Cases with the same key can share a tape. Preconditions and steered cases have the lesser keys, since they are
    /// the likeliest to rule a substitution out.
    pub(super) fn tape_key(&self, case: usize) -> Option<(bool, usize)> {
        self.model.lowered[case].as_ref().map(|case| (case.shape.has_target, case.shape_number))
    }

    pub(super) fn put_in_tape_order<T>(&self, items: &mut [T], case: impl Fn(&T) -> usize) {
        sort_by_key(items, |item| self.tape_key(case(item)));
    }

    /// Tapes whose rows are these lowered cases, in the order given.
    pub(super) async fn tapes(&mut self, numbers: &[usize], first_rows: usize) -> Vec<Tape> {
        let (model, mut tapes) = (self.model, Vec::new());
        let lowered: Vec<&Lowered> = numbers.iter().filter_map(|&case| model.lowered[case].as_ref()).collect();
        for mut rest in lowered.chunk_by(|left, right| left.shape_number == right.shape_number) {
            let mut rows = if tapes.is_empty() { first_rows } else { MAX_ROWS };
            while !rest.is_empty() {
                let (chunk, later) = rest.split_at(if rest.len() < 2 * rows { rest.len() } else { rows });
                let tape = Tape::new(chunk);
                self.board.borrow_mut().bytes += tape.bytes();
                self.pay(tape.bytes() / 2).await;
                tapes.push(tape);
                (rest, rows) = (later, (3 * rows).min(MAX_ROWS));
            }
        }
        tapes
    }

    /// The symbols that a case depends on.
    pub fn support(&self, case: usize) -> Vec<usize> {
        let own = self.model.lowered[case].as_ref().map(|_| self.model.explored[case].symbols.clone());
        own.unwrap_or_else(|| self.board.borrow().run_symbols.clone())
    }

    #[inline(always)]
    pub(super) fn frame(&self) -> RefMut<'a, Frame> {
        RefMut::map(self.board.borrow_mut(), |board| {
            let newest = board.frames.len() - 1;
            &mut board.frames[newest]
        })
    }

    /// Pays for this many operations on floats.
    #[inline]
    pub(super) fn pay(&mut self, operations: usize) -> impl Future<Output = ()> + use<'a> {
        let units = operations / OPERATIONS_PER_UNIT + 1;
        let before = self.work / MEMORY_INTERVAL;
        self.work += units as u64;
        if self.work / MEMORY_INTERVAL > before {
            self.check_memory();
        }
        if self.work > self.deadline {
            self.board.borrow_mut().is_overdue = true;
            self.fuel.drain();
        }
        self.fuel.spend(units)
    }

    /// Sets the deadline this many operations ahead.
    pub(super) fn allow(&mut self, operations: f64) {
        self.deadline = self.work.saturating_add((operations / OPERATIONS_PER_UNIT as f64) as u64);
    }

    fn check_memory(&self) {
        let board = self.board.borrow();
        let held = board.bytes + board.frames.iter().map(|frame| frame.best.bytes()).sum::<usize>();
        drop(board);
        if self.loaded.world.borrow().bytes().saturating_add(held + self.model.algebra.borrow().bytes())
            > self.loaded.limits.bytes
        {
            let problem = self.loaded.limits.out_of_memory().help("raise the limit, or ask for a shorter ranking");
            self.end(Ending::Halted(Halt(Stop::MemoryLimit, problem)));
        }
    }

    /// Ends the search. It is suspended at its next payment, and never resumed.
    fn end(&self, ending: Ending) {
        self.board.borrow_mut().ending.get_or_insert(ending);
        self.fuel.drain();
    }

    /// The cost of the cases at a point, or a lower bound for it over the box. Once that reaches `cutoff`, the rest of
    /// the cases are left out.
    #[inline]
    pub async fn cost(&mut self, cases: &mut Cases, cutoff: f64) -> f64 {
        let mut total = self.tape_cost(&mut cases.tapes, cutoff).await;
        if !cases.runs.is_empty() && total < cutoff {
            total += Box::pin(self.run_cost(&cases.runs, cutoff - total)).await;
        }
        total
    }

    #[inline]
    pub(super) async fn tape_cost(&mut self, tapes: &mut [Tape], cutoff: f64) -> f64 {
        let (mut total, mut tapes) = (0.0, tapes.iter_mut().peekable());
        while tapes.peek().is_some() && total < cutoff {
            let operations = {
                let (world, algebra) = (&mut *self.loaded.world.borrow_mut(), &mut *self.model.algebra.borrow_mut());
                while let Some(tape) = tapes.next_if(|_| total < cutoff && algebra.work < 1 << 16) {
                    total += tape.cost(world, algebra, &self.model.variables, &self.ranges);
                }
                algebra.take_fault().into_iter().for_each(|fault| self.end(Ending::Halted(fault.into())));
                core::mem::take(&mut algebra.work)
            };
            self.pay(operations).await;
        }
        total
    }

    /// Nothing is known about these cases until all of their symbols have values.
    async fn run_cost(&mut self, runs: &[usize], cutoff: f64) -> f64 {
        let symbols = self.board.borrow().run_symbols.clone();
        if !symbols.iter().all(|&symbol| self.ranges[symbol].is_point()) {
            return 0.0;
        }
        for symbol in symbols {
            let choice = self.model.variables[symbol].domain.choice(self.ranges[symbol].low);
            self.machine.assign(&self.loaded.world.borrow(), symbol, Some(choice));
        }
        let mut total = 0.0;
        for &number in runs {
            if total >= cutoff {
                break;
            }
            let outcome = self.loaded.contents.cases[number].run(self.loaded, &mut self.machine, self.fuel).await;
            self.loaded.note(self.machine.warnings.drain(..));
            total += self.judge(number, outcome).unwrap_or_else(|ending| {
                self.end(ending);
                f64::INFINITY
            });
            self.work += self.machine.steps_taken() as u64;
            self.pay(0).await;
        }
        total
    }

    fn judge(&self, number: usize, outcome: Outcome) -> Result<f64, Ending> {
        let case = &self.loaded.contents.cases[number];
        let cost: Result<f64, Fault> = match outcome {
            Outcome::Need(symbol) => return Err(self.discover(symbol)),
            Outcome::Limit(stop, problem) => return Err(Ending::Halted(Halt(stop, problem))),
            Outcome::Failed(fault) => Err(fault),
            Outcome::Degree(got) if got.is_symbolic() => {
                let symbol = self.loaded.world.borrow_mut().degrees.symbols_in([got])[0];
                return Err(self.discover(symbol));
            }
            Outcome::Degree(got) => {
                let world = &mut *self.loaded.world.borrow_mut();
                match case.expected {
                    Some(expected) => {
                        world.degrees.lattice.distance(&mut world.pool, expected, got.rounded(self.model.round))
                    }
                    None => world
                        .degrees
                        .is_bottom(&mut world.pool, got)
                        .map(|unmet| if unmet { f64::INFINITY } else { 0.0 }),
                }
            }
        };
        cost.or_else(|fault| {
            if fault.undecided {
                return Err(Ending::Halted(fault.into()));
            }
            self.board.borrow_mut().fault.get_or_insert(fault);
            Ok(f64::INFINITY)
        })
    }

    fn discover(&self, symbol: usize) -> Ending {
        let domain = &self.model.variables[symbol].domain;
        if let Err(problem) = has_candidates(self.loaded, symbol, domain) {
            return Ending::Halted(problem.into());
        }
        if domain.is_continuous() {
            return Ending::Halted(refuse_continuum(self.loaded, symbol, STEERS).into());
        }
        self.board.borrow_mut().run_symbols.push(symbol);
        Ending::Restart
    }
}
