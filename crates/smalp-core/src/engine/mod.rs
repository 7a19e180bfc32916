//! The resolution machine. It runs a quantum at a time, and keeps all of its state in vectors.

mod arithmetic;
mod builtins;
mod call;
mod choices;
mod errors;
mod format;
mod garbage;
mod guards;
mod head;
mod limits;
mod meta;
mod output;
mod parameters;
mod run;
mod sets;
mod steering;
mod tabling;
mod watch;
mod weak;

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cell::RefCell;

pub use limits::Limits;
pub use output::{MAX_OUTPUT_BYTES, Output};
pub use steering::{Policy, Steering, Test};
pub use tabling::Level;

use crate::data::Stop;
use crate::degree::{Assignment, Choice, Degree, Fault};
use crate::hash::Map;
use crate::job::Fuel;
use crate::problem::Problem;
use crate::program::{ANSWER, Clause, DEAD_END, FRAME_HEADER, World};
use crate::term::{Atom, Cell, Heap, Number, Stored, Tag};
use choices::{Alternative, ChoicePoint};
use guards::Warned;
use tabling::Tables;
use watch::Watch;

/// Why the machine came back.
#[derive(Clone, Debug)]
pub enum Event {
    Answer(Degree),
    /// A machine that takes one step has applied a rule: its number, its body, and the degree of a weak match.
    Step {
        rule: u32,
        body: Cell,
        similarity: Option<Degree>,
    },
    Exhausted,
    /// The quantum is used up.
    Paused,
    Limit(Stop),
    Error(Fault),
    /// What happens next depends on the value of this symbol.
    Need(usize),
}

/// Why an operation did not go on to the next.
enum Signal {
    Backtrack,
    Throw(Cell),
    /// Its arithmetic has met a symbol, and nothing else has happened yet.
    Symbolic,
    Halt(Box<Event>),
}

type Flow<T = ()> = Result<T, Signal>;

impl From<Event> for Signal {
    fn from(event: Event) -> Self {
        Self::Halt(Box::new(event))
    }
}

impl From<Fault> for Signal {
    fn from(fault: Fault) -> Self {
        Event::Error(fault).into()
    }
}

impl From<Problem> for Signal {
    fn from(problem: Problem) -> Self {
        Fault::from(problem).into()
    }
}

/// What a machine reports.
#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    /// The answers of a goal: without failure steps, those above ⊥, or else ⊥ once.
    Goal,
    /// Every derivation that ends.
    Raw,
    /// The bodies of the rules that match an atom.
    Step,
}

/// Where to go on.
#[derive(Clone, Copy)]
struct Continuation {
    frame: usize,
    pc: usize,
}

/// What is being thrown.
struct Ball {
    term: Cell,
    /// The operation that threw it.
    thrower: usize,
}

pub struct Machine {
    pub heap: Heap,
    pub limits: Limits,
    pub steering: Steering,
    pub warnings: Vec<Problem>,
    pub output: Output,
    /// In a trace: whether the formula around the goal has a conjunction whose other side is at ⊥.
    pub follows_failure: bool,
    /// The interpretation that the goal's tabled calls are answered from.
    pub level: Level,
    /// Whether the caller shows all answers, so that one more at ⊥ changes nothing for it.
    pub lists_every_answer: bool,
    /// Two terms that must unify in any answer that the caller wants. It is forgotten with the goal.
    pub wanted: Option<[Cell; 2]>,
    /// In a traced program: the tabled rule that returned last, or that made the answer last read from a table.
    pub rule: u32,
    /// The name of the last error term that nothing caught, such as `type_error`.
    pub uncaught_kind: Option<Atom>,
    assignment: Assignment,
    /// The terms of the degrees that were put in place of symbols.
    assigned_terms: Map<Degree, Cell>,
    /// Similarity degrees under the assignment.
    instances: Map<Degree, Degree>,
    /// How much of the heap stays from one goal to the next.
    permanent: usize,
    /// Whether a term may hold a symbol, and whether a `catch` has been entered.
    has_holders: bool,
    has_caught: bool,
    /// Whether a symbol has been given a value.
    was_assigned: bool,
    /// How much of the heap is left from the last collection.
    surviving: usize,

    frames: Vec<Cell>,
    choices: Vec<ChoicePoint>,
    /// The arguments of the calls that have choice points.
    saved: Vec<Cell>,
    /// What each running `findall` has found.
    bags: Vec<Vec<(Stored, Degree)>>,
    bag_bytes: usize,
    args: Vec<Cell>,
    numbers: Vec<Number>,
    /// Complete ones stay from one goal to the next.
    tables: Box<Tables>,
    watch: Watch,
    /// Whether a call has more to see to than the rules of its predicate.
    has_detours: bool,

    pc: usize,
    frame: usize,
    accumulator: Degree,
    /// Inside `$…$`, where there are no failure steps and no weak matches.
    crisp: bool,
    /// The last call in the user's code, which errors in the library are put down to.
    site: usize,
    ball: Ball,
    steps_left: i64,
    /// The work that callers have taken since the steps were granted.
    work_taken: i64,
    warned: Warned,
    mode: Mode,
    answered: bool,
}

impl Machine {
    /// Everything that holds a term must have been compiled by now.
    pub fn new(world: &World, limits: Limits) -> Self {
        Self {
            heap: world.program.statics.clone(),
            limits,
            steering: Steering::default(),
            warnings: Vec::new(),
            output: Output::default(),
            follows_failure: false,
            level: Level::MODEL,
            lists_every_answer: false,
            wanted: None,
            rule: 0,
            uncaught_kind: None,
            assignment: Assignment::default(),
            assigned_terms: Map::default(),
            instances: Map::default(),
            permanent: world.program.statics.cells.len(),
            has_holders: world.degrees.symbols.iter().any(|symbol| symbol.holder.is_some()),
            has_caught: false,
            was_assigned: false,
            surviving: 0,
            frames: alloc::vec![Cell::pair(0, ANSWER), Cell::pair(1, FRAME_HEADER as usize)],
            choices: Vec::new(),
            saved: Vec::new(),
            bags: Vec::new(),
            bag_bytes: 0,
            args: Vec::new(),
            numbers: Vec::new(),
            tables: Box::default(),
            watch: Watch::default(),
            has_detours: false,
            pc: ANSWER,
            frame: 0,
            accumulator: world.degrees.signature.bottom,
            crisp: false,
            site: 0,
            ball: Ball { term: Cell::float(0.0), thrower: 0 },
            steps_left: 0,
            work_taken: 0,
            warned: Warned::default(),
            mode: Mode::Goal,
            answered: false,
        }
    }

    /// Forgets the last goal. The terms of the next one are built after this.
    pub fn reset(&mut self) {
        self.heap.undo(0);
        self.heap.cells.truncate(self.permanent);
        self.heap.clash = None;
        self.choices.clear();
        self.saved.clear();
        self.bags.clear();
        self.bag_bytes = 0;
        self.wanted = None;
        self.follows_failure = false;
        if self.tables.is_steered || self.tables.bytes() > self.limits.bytes / 2 {
            self.forget_tables();
        }
        self.tables.abandon_all();
    }

    fn forget_tables(&mut self) {
        self.tables.is_steered = false;
        if !self.tables.is_empty() {
            *self.tables = Tables::default();
        }
    }

    /// Says that a goal's terms may hold symbols, even if the program's do not.
    pub fn expect_symbols(&mut self) {
        self.has_holders = true;
    }

    pub fn assignment(&self) -> &Assignment {
        &self.assignment
    }

    /// Gives a symbol a value, or takes it away. This forgets the last goal.
    pub fn assign(&mut self, world: &World, number: usize, choice: Option<Choice>) {
        if self.assignment.get(number) == choice {
            return;
        }
        self.reset();
        self.assignment.set(number, choice);
        self.was_assigned = true;
        self.instances.clear();
        self.forget_tables();
        let symbol = &world.degrees.symbols[number];
        if let Some(holder) = symbol.holder {
            self.heap.cells[holder.index()] = match choice {
                Some(Choice::Value(degree)) => {
                    *self.assigned_terms.entry(degree).or_insert_with(|| degree.to_term(&world.pool, &mut self.heap))
                }
                _ => Cell::new(Tag::Symbol, symbol.name.0 as usize),
            };
            self.permanent = self.heap.cells.len();
        }
    }

    pub fn assign_all(&mut self, world: &World, assignment: &Assignment) {
        for symbol in 0..world.degrees.symbols.len() {
            self.assign(world, symbol, assignment.get(symbol));
        }
    }

    fn begin(&mut self, mode: Mode, args: &[Cell], first: Alternative) {
        self.mode = mode;
        self.answered = false;
        self.crisp = false;
        self.site = 0;
        self.frame = 0;
        self.grant_steps();
        self.args.clear();
        self.args.extend(args.iter().map(|&arg| self.heap.resolve(arg)));
        // A run starts by backtracking into its first alternative, so that starting cannot fail or raise an error.
        self.push_choice(Alternative::Exhausted, ANSWER);
        self.push_choice(first, ANSWER);
        self.saved.extend_from_slice(&self.args);
        self.pc = DEAD_END;
    }

    /// Prepares to run a compiled goal on these arguments.
    pub fn start(&mut self, clause: Clause, args: &[Cell], mode: Mode) {
        self.begin(mode, args, Alternative::Goal(clause));
    }

    /// Prepares to call a predicate on these arguments.
    pub fn start_predicate(&mut self, predicate: usize, args: &[Cell], mode: Mode) {
        self.begin(mode, args, Alternative::Call(predicate as u32));
    }

    /// Whether there can be nothing after the last answer or step.
    pub fn is_spent(&self) -> bool {
        self.choices.len() <= 1
    }

    /// The fuel that it has used since the last call.
    pub fn take_work(&mut self, world: &mut World) -> usize {
        let others = world.degrees.lattice.take_work() + core::mem::take(&mut world.program.similarity.work);
        let work = core::mem::take(&mut self.heap.work) + others + 1;
        self.work_taken += work as i64;
        work
    }

    /// Runs until something other than a pause happens.
    pub async fn next(&mut self, world: &RefCell<World>, fuel: &Fuel) -> Event {
        loop {
            let event = self.run(&mut world.borrow_mut());
            let work = self.take_work(&mut world.borrow_mut());
            fuel.spend(work).await;
            if !matches!(event, Event::Paused) {
                return event;
            }
        }
    }
}
