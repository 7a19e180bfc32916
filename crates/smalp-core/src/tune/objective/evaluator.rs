//! Sets of cases, and their cost over a box. The evaluator has no box of its own: each call is given one.

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::vec::Vec;
use core::cell::{Cell, RefCell};
use core::future::{pending, poll_fn};
use core::pin::pin;
use core::slice;
use core::task::Poll;

use super::meter::{Meter, Reservation};
use super::runner::{Run, Runner};
use super::sum::Objective;
use crate::data::Stop;
use crate::degree::Fault;
use crate::job::Fuel;
use crate::order::sort_by_key;
use crate::project::Loaded;
use crate::tune::halt::Halt;
use crate::tune::ids::{CaseId, Slot, SymbolId};
use crate::tune::tape::{Calculator, Precision, Region, Row, Scope, Tape};

/// The first tape is short, so that a bad substitution is dropped early. The rest fit the nearest cache.
const FIRST_ROWS: usize = 32;
const MAX_ROWS: usize = 256;
/// Operations on floats that take as long as one unit of work.
const OPERATIONS_PER_UNIT: usize = 64;
/// Tapes are run until about this many operations are due, and then paid for together.
const OPERATIONS_PER_PAYMENT: usize = 1 << 16;
/// The operations that it takes to set up one cell of a tape.
const CELL_WORK: usize = 8;
/// The work between two looks at the memory in use.
const MEMORY_INTERVAL: u64 = 1 << 14;

/// Why the evaluator cannot go on.
pub enum Interruption {
    Halted(Halt),
    /// A case has turned out to depend on another symbol.
    Depends(CaseId, SymbolId),
}

/// A case that the engine runs once its symbols have values.
struct RunCase {
    id: CaseId,
    slots: Vec<Slot>,
    /// For a bound until then.
    tape: Option<Tape>,
}

pub struct Cases {
    pub tapes: Vec<Tape>,
    runs: Vec<RunCase>,
    scope: Rc<Scope>,
    _memory: Reservation,
}

impl Cases {
    pub fn has_runs(&self) -> bool {
        !self.runs.is_empty()
    }
}

pub struct Evaluator<'a> {
    pub loaded: &'a Loaded,
    pub objective: Rc<Objective>,
    pub meter: Meter,
    /// It is lent out for each run. If a run is dropped half way, the next one gets a new machine.
    runner: Cell<Option<Box<Runner>>>,
    interruption: RefCell<Option<Interruption>>,
    is_interrupted: Cell<bool>,
    /// The first error that left a substitution out.
    pub fault: &'a RefCell<Option<Fault>>,
}

impl<'a> Evaluator<'a> {
    pub fn new(loaded: &'a Loaded, objective: Rc<Objective>, fault: &'a RefCell<Option<Fault>>, fuel: Fuel) -> Self {
        Self {
            loaded,
            objective,
            meter: Meter::new(fuel),
            runner: Cell::new(None),
            interruption: RefCell::new(None),
            is_interrupted: Cell::new(false),
            fault,
        }
    }

    /// Runs a computation that uses this evaluator, and drops it if that is interrupted.
    pub async fn supervise<T>(&self, computation: impl Future<Output = T>) -> Result<T, Interruption> {
        let mut computation = pin!(computation);
        poll_fn(|context| {
            let poll = computation.as_mut().poll(context);
            self.interruption.take().map_or(poll.map(Ok), |interruption| Poll::Ready(Err(interruption)))
        })
        .await
    }

    /// The computation goes no further than its next payment.
    fn interrupt(&self, interruption: Interruption) {
        self.interruption.borrow_mut().get_or_insert(interruption);
        self.is_interrupted.set(true);
    }

    /// The work that so many operations on floats are.
    pub fn units(operations: f64) -> u64 {
        (operations / OPERATIONS_PER_UNIT as f64) as u64
    }

    /// Pays for this many operations on floats.
    #[inline]
    pub async fn pay(&self, operations: usize) {
        let units = (operations / OPERATIONS_PER_UNIT + 1) as u64;
        if self.meter.work() % MEMORY_INTERVAL + units >= MEMORY_INTERVAL {
            self.check_memory();
        }
        if self.is_interrupted.get() {
            pending::<()>().await;
        }
        self.meter.pay(units).await;
    }

    fn check_memory(&self) {
        let bytes = self.loaded.world.borrow().bytes() + self.objective.algebra.borrow().bytes() + self.meter.held();
        if bytes > self.loaded.limits.bytes {
            let problem = self
                .loaded
                .limits
                .out_of_memory()
                .help("raise the limit, or ask for a shorter ranking, or tune on fewer cases");
            self.interrupt(Interruption::Halted(Halt(Stop::MemoryLimit, problem)));
        }
    }

    /// Works on tapes, and pays for it.
    #[inline]
    pub async fn calculate<T>(&self, work: impl FnOnce(&mut Calculator) -> T) -> T {
        let (result, operations) = self.count_operations(work);
        self.pay(operations).await;
        result
    }

    /// The hot loops are in here. Apart from their large callers, a browser optimises them sooner.
    #[inline(never)]
    fn count_operations<T>(&self, work: impl FnOnce(&mut Calculator) -> T) -> (T, usize) {
        let world = &mut *self.loaded.world.borrow_mut();
        let algebra = &mut *self.objective.algebra.borrow_mut();
        let result = work(&mut Calculator { world, algebra });
        if let Some(fault) = algebra.take_fault() {
            self.interrupt(Interruption::Halted(fault.into()));
        }
        (result, core::mem::take(&mut algebra.work))
    }

    /// Makes some cases ready for boxes over a scope, which must have all of their symbols.
    pub async fn gather(&self, ids: &[CaseId], scope: &Rc<Scope>) -> Cases {
        let mut memory = self.meter.reserve();
        let (mut taped, mut runs) = (Vec::new(), Vec::new());
        for &id in ids {
            let case = &self.objective.cases[id];
            if !case.is_run {
                taped.push(id);
                continue;
            }
            let tape = case.row().map(|row| Tape::new(&[row], scope, Precision::Bounds));
            memory.grow(tape.as_ref().map_or(0, Tape::bytes));
            runs.push(RunCase { id, slots: case.symbols.iter().map(|&symbol| scope.slot(symbol)).collect(), tape });
        }
        sort_by_key(&mut taped, |&case| self.tape_key(case));
        let tapes = self.tapes(&taped, scope, FIRST_ROWS, &mut memory).await;
        Cases { tapes, runs, scope: scope.clone(), _memory: memory }
    }

    /// Cases with the same key can share a tape. Preconditions and steered cases have the lesser keys, since they are
    /// the likeliest to rule a substitution out.
    pub fn tape_key(&self, case: CaseId) -> impl Ord + use<> {
        self.objective.cases[case].taped().map(|lowered| (lowered.shape.has_target, lowered.shape_number))
    }

    /// Tapes whose rows are these cases, in the order given. None of them may be run.
    pub async fn tapes(&self, ids: &[CaseId], scope: &Scope, first_rows: usize, memory: &mut Reservation) -> Vec<Tape> {
        let rows: Vec<Row> = ids.iter().filter_map(|&case| self.objective.cases[case].row()).collect();
        let mut tapes = Vec::new();
        for mut rest in rows.chunk_by(|left, right| left.lowered.shape_number == right.lowered.shape_number) {
            let mut length = if tapes.is_empty() { first_rows } else { MAX_ROWS };
            while !rest.is_empty() {
                let (chunk, later) = rest.split_at(if rest.len() < 2 * length { rest.len() } else { length });
                let tape = Tape::new(chunk, scope, Precision::Exact);
                memory.grow(tape.bytes());
                self.pay(CELL_WORK * tape.cells()).await;
                tapes.push(tape);
                rest = later;
                length = (3 * length).min(MAX_ROWS);
            }
        }
        tapes
    }

    /// The cost of the cases at a point, or the interval bound over a box. Once that reaches `cutoff`, the rest of the
    /// cases are left out, so from there up the result is only a bound.
    #[inline]
    pub async fn cost(&self, cases: &mut Cases, region: &Region, cutoff: f64) -> f64 {
        let mut total = self.tape_cost(&mut cases.tapes, region, cutoff).await;
        if cases.has_runs() && total < cutoff {
            total = Box::pin(self.add_runs(cases, region, total, cutoff)).await;
        }
        total
    }

    /// The same for some tapes.
    #[inline]
    pub async fn tape_cost(&self, tapes: &mut [Tape], region: &Region, cutoff: f64) -> f64 {
        let mut total = 0.0;
        let mut tapes = tapes.iter_mut();
        while tapes.len() > 0 && total < cutoff {
            self.calculate(|calculator| {
                while total < cutoff && calculator.algebra.work < OPERATIONS_PER_PAYMENT {
                    let Some(tape) = tapes.next() else { break };
                    total += tape.cost(calculator, region);
                }
            })
            .await;
        }
        total
    }

    async fn add_runs(&self, cases: &mut Cases, region: &Region, mut total: f64, cutoff: f64) -> f64 {
        let mut runner = self.runner.take().unwrap_or_else(|| Box::new(Runner::new(self.loaded, self.objective.round)));
        runner.assign(self.loaded, &cases.scope, region);
        for case in &mut cases.runs {
            if total >= cutoff {
                break;
            }
            if region.has_points(case.slots.iter().copied()) {
                total += self.run(&mut runner, case.id).await;
            } else if let Some(tape) = &mut case.tape {
                total += self.tape_cost(slice::from_mut(tape), region, f64::INFINITY).await;
            }
        }
        self.runner.set(Some(runner));
        self.pay(CELL_WORK * cases.scope.len()).await;
        total
    }

    async fn run(&self, runner: &mut Runner, case: CaseId) -> f64 {
        let mut cost = f64::INFINITY;
        match runner.run(self.loaded, self.objective.cases[case].subject, &self.meter.fuel).await {
            Ok(Run::Cost { cost: found, .. }) => cost = found,
            Ok(Run::Error(fault)) => _ = self.fault.borrow_mut().get_or_insert(fault),
            Ok(Run::Need(symbol)) => self.interrupt(Interruption::Depends(case, symbol)),
            Err(halt) => self.interrupt(Interruption::Halted(halt)),
        }
        self.meter.count(runner.take_work());
        self.pay(0).await;
        cost
    }
}
