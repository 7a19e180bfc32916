//! Loads the texts of a project into a world that is ready to run.

mod cases;
mod choices;
mod directives;
mod domain;
mod goal;
mod later_answers;
mod loader;
mod occurrence;
mod similarity;
mod tables;

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::cell::RefCell;

pub use cases::{Case, Outcome};
pub use choices::read_substitution;
pub use domain::Domain;
pub use goal::Goal;
pub use occurrence::{Occurrence, Position};

use crate::data::{Project, Source, Stop, TextMap};
use crate::degree::Assignment;
use crate::engine::{Limits, Machine};
use crate::hash::Map;
use crate::job::Fuel;
use crate::lattice::{self, shipped_lattices};
use crate::problem::{Log, Place, Problem, Span};
use crate::program::World;
use crate::syntax::Tree;
use crate::term::Functor;
use loader::{Loader, Settings};

/// The largest text that is read: 64 MiB.
pub const MAX_TEXT_BYTES: usize = 64 << 20;

pub fn check_length(text: &str, source: Source) -> Result<(), Problem> {
    let refusal = || Problem::error("this text is larger than the limit of 64 MiB").about(source);
    (text.len() <= MAX_TEXT_BYTES).then_some(()).ok_or_else(refusal)
}

/// What to load besides the program, its lattice and its similarity relation.
pub struct Request {
    pub goal: Option<String>,
    pub tests: bool,
    pub validation: Option<String>,
    pub set: TextMap,
    pub limits: Limits,
    /// Whether to table everything, whatever the program's flag says.
    pub best: bool,
    pub traced: bool,
    /// Whether to keep each rule as it was written.
    pub trees: bool,
    /// Whether to load even the library predicates that nothing calls.
    pub whole_library: bool,
}

impl Default for Request {
    fn default() -> Self {
        let limits = Limits::new(None, None);
        Self {
            goal: None,
            tests: false,
            validation: None,
            set: TextMap::default(),
            limits,
            best: false,
            traced: false,
            trees: false,
            whole_library: false,
        }
    }
}

/// A rule of the program.
#[derive(Clone, Copy)]
pub struct RulePlace {
    pub predicate: Functor,
    pub span: Span,
    pub fact: bool,
}

/// What loading finds, apart from the code.
#[derive(Default)]
pub struct Contents {
    pub goal: Option<Goal>,
    pub cases: Vec<Case>,
    pub validation: Vec<Case>,
    pub rules: Vec<RulePlace>,
    /// One for each rule, if they were asked for.
    pub trees: Vec<Tree>,
    /// Each place where a symbol is written, outside `domain` directives.
    pub occurrences: Vec<Occurrence>,
    /// The declared domains by symbol, each with its directive.
    pub domains: Map<usize, (Domain, Place)>,
    /// The symbols that were given values.
    pub pinned: Assignment,
}

pub struct Loaded {
    pub world: RefCell<World>,
    pub log: RefCell<Log>,
    pub contents: Contents,
    pub limits: Limits,
    /// Why nothing can be run, if that is so.
    pub stop: Option<Stop>,
}

impl Loaded {
    /// A machine that has the pinned symbols.
    pub fn machine(&self) -> Machine {
        let world = self.world.borrow();
        let mut machine = Machine::new(&world, self.limits);
        machine.assign_all(&world, &self.contents.pinned);
        machine
    }

    /// Counts memory that the test cases keep until the job ends.
    pub fn keep(&self, bytes: usize) -> Result<(), Problem> {
        self.world.borrow_mut().kept += bytes;
        self.has_room_for(0)
    }

    /// Whether the test cases could take this much more.
    pub fn has_room_for(&self, bytes: usize) -> Result<(), Problem> {
        if self.world.borrow().bytes().saturating_add(bytes) <= self.limits.bytes {
            return Ok(());
        }
        Err(self.limits.out_of_memory().help("raise the limit, or tune on fewer cases"))
    }

    pub fn note(&self, problems: impl IntoIterator<Item = Problem>) {
        problems.into_iter().for_each(|problem| self.log.borrow_mut().add(problem));
    }

    pub fn symbol_name(&self, symbol: usize) -> String {
        let world = self.world.borrow();
        world.pool.name(world.degrees.symbols[symbol].name).into()
    }

    pub fn written(&self, place: Place) -> String {
        self.log.borrow().text(place.source)[place.span.range()].into()
    }
}

/// The text of a shipped lattice.
fn shipped(name: &str) -> Result<&'static str, Problem> {
    let names = || shipped_lattices().map(|shipped| shipped.0);
    shipped_lattices().find(|shipped| shipped.0 == name).map(|shipped| shipped.1).ok_or_else(|| {
        let problem = Problem::error(format!("there is no lattice named `{name}`"));
        problem.help(format!("the shipped ones are {}", names().collect::<Vec<_>>().join(", "))).suggest(name, names())
    })
}

pub async fn load(project: Project, mut request: Request, fuel: Fuel) -> Loaded {
    let mut log = Log::default();
    let mut refusals = Vec::new();
    let lattice = project.lattice.filter(|text| !text.trim().is_empty());
    let is_name = |text: &&String| text.len() < 100 && text.trim().chars().all(|c| c.is_alphanumeric() || c == '_');
    let named = lattice.as_ref().filter(is_name).map(|name| shipped(name.trim()).map(String::from));
    let lattice =
        named.map_or(lattice, |text| text.map_err(|problem| refusals.push(problem.about(Source::Lattice))).ok());
    let mut settings = Settings::new(lattice.is_some());
    let has_goal = request.goal.is_some();
    for (source, text) in [
        (Source::Program, Some(project.program)),
        (Source::Lattice, lattice),
        (Source::Similarity, project.similarity),
        (Source::Tests, project.tests),
        (Source::Validation, request.validation.take()),
        (Source::Goal, request.goal.take()),
    ] {
        let text = text.unwrap_or_default();
        match check_length(&text, source) {
            Ok(()) => log.set_text(source, text),
            Err(refusal) => refusals.push(refusal),
        }
    }
    loop {
        log.forget();
        refusals.iter().for_each(|problem| log.add(problem.clone()));
        let world = lattice::load(&mut log, &fuel).await;
        let mut loader = Loader::new(world, &mut log, &mut settings, &request);
        // Without its lattice, what a program's degrees and connectives mean is unknown.
        let stop = if loader.log.has_errors() { None } else { loader.read_all(has_goal, &fuel).await };
        let Loader { world, contents, .. } = loader;
        if !core::mem::take(&mut settings.changed) {
            let stop = if log.has_errors() { Some(Stop::Error) } else { stop };
            return Loaded {
                world: RefCell::new(world),
                log: RefCell::new(log),
                contents,
                limits: request.limits,
                stop,
            };
        }
    }
}
