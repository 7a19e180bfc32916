//! Runs a goal and reports its answers.

use alloc::string::String;
use alloc::vec::Vec;

use crate::data::{self, Answer, Options, Output, Project, RunReport, Settings, Stop, TextMap, Valuation};
use crate::degree::Degree;
use crate::engine::{Event, Limits, Machine, Mode};
use crate::job::Prepared;
use crate::order::sorted_set;
use crate::problem::Problem;
use crate::program::World;
use crate::project::{Goal, Loaded, Request, load, read_substitution};
use crate::syntax::VarNames;
use crate::term::Cell;
use crate::transcript::Transcript;

/// How many answers [`Query::evaluate`] covers.
const MAX_KEPT_ANSWERS: usize = 1 << 20;
/// The text of an answer counts towards the limit on steps once it is longer than this.
const SHORT_ANSWER_BYTES: usize = 256;
/// The work of printing a byte of a term.
const WORK_PER_BYTE: usize = 4;

/// A goal that is run in slices.
///
/// ```
/// use smalp_core::data::{Options, Project, Stop};
/// use smalp_core::{Query, SLICE};
///
/// let program = "good(X) <prod nice(X) with 0.8.  nice(inn) with 0.5.".into();
/// let mut query = Query::new(Project { program, ..Project::default() }, "good(X)", Options::default());
/// let mut answers = Vec::new();
/// let stop = loop {
///     let report = query.step(SLICE);
///     answers.extend(report.answers);
///     if let Some(stop) = report.stop {
///         break stop;
///     }
/// };
/// assert_eq!(stop, Stop::Exhausted);
/// assert_eq!((answers[0].degree, &answers[0].bindings["X"][..]), (Some(0.4), "inn"));
/// ```
pub struct Query(Prepared<Run>);

struct Run {
    loaded: Loaded,
    machine: Machine,
    vars: Vec<Cell>,
    degrees: Vec<Degree>,
    allowance: Allowance,
    transcript: Transcript,
    /// The number of answers so far.
    found: u64,
}

/// How many more answers a run may give, and why it has stopped.
pub(crate) struct Allowance {
    granted: Option<u64>,
    left: Option<u64>,
    pub stop: Option<Stop>,
    /// It holds only until the run is resumed.
    pub limit: Option<Problem>,
}

impl Allowance {
    pub fn new(answers: Option<u64>, loaded: &Loaded) -> Self {
        let stop = loaded.stop.or((answers == Some(0)).then_some(Stop::AnswerLimit));
        Self { granted: answers, left: answers, stop, limit: None }
    }

    pub fn count_answer(&mut self) {
        self.left = self.left.map(|left| left.saturating_sub(1));
        self.stop = self.stop.or((self.left == Some(0)).then_some(Stop::AnswerLimit));
    }

    /// Grants as much again, and says whether it was steps that had run out.
    pub fn renew(&mut self) -> bool {
        let stop = self.stop.take_if(|stop| matches!(stop, Stop::StepLimit | Stop::AnswerLimit));
        self.left = if stop == Some(Stop::AnswerLimit) { self.granted } else { self.left };
        self.limit.take_if(|_| stop.is_some()).is_some()
    }

    pub fn diagnostics(&self, loaded: &Loaded) -> Vec<data::Diagnostic> {
        let mut log = loaded.log.borrow_mut();
        let limit = self.limit.clone().map(|limit| log.locate(limit));
        limit.into_iter().chain(log.diagnostics()).collect()
    }
}

impl Request {
    pub(crate) fn to_run(goal: Option<&str>, options: &Options, settings: Settings) -> Self {
        let limits = Limits::new(options.steps, options.memory);
        Self { goal: goal.map(String::from), set: options.set.clone(), limits, best: settings.best, ..Self::default() }
    }
}

impl World {
    pub(crate) fn describe(&mut self, degree: Degree) -> data::Degree {
        let expression = self.show(degree, false);
        let bottom = !degree.is_symbolic() && self.degrees.is_bottom(&mut self.pool, degree).unwrap_or(false);
        data::Degree { degree: degree.number().and_then(|_| expression.parse().ok()), expression, bottom }
    }
}

impl Query {
    /// Prepares to run a goal. All of the work, loading too, happens in [`Self::step`].
    pub fn new(project: Project, goal: &str, options: Options) -> Self {
        Self::with_settings(project, goal, options, Settings::default())
    }

    /// The same, with settings such as best answers.
    pub fn with_settings(project: Project, goal: &str, options: Options, settings: Settings) -> Self {
        let request = Request::to_run(Some(goal), &options, settings);
        Self(Prepared::new(async move |fuel| {
            let loaded = load(project, request, fuel).await;
            let mut machine = loaded.machine();
            machine.lists_every_answer = true;
            machine.output.is_kept = true;
            let vars =
                loaded.contents.goal.as_ref().map(|goal| goal.start(&mut machine, Mode::Goal)).unwrap_or_default();
            let allowance = Allowance::new(options.answers, &loaded);
            Run { allowance, loaded, machine, vars, degrees: Vec::new(), transcript: Transcript::default(), found: 0 }
        }))
    }

    /// Works until about this much fuel is spent. [`SLICE`](crate::SLICE) is a good amount.
    pub fn step(&mut self, fuel: u64) -> RunReport {
        let mut answers = Vec::new();
        let Some(run) = self.0.step(fuel) else { return RunReport { answers, stop: None, diagnostics: Vec::new() } };
        let mut spent = 0;
        while run.allowance.stop.is_none() && spent <= fuel {
            spent += run.advance(&mut answers) as u64;
        }
        run.loaded.note(run.machine.warnings.drain(..));
        RunReport { answers, stop: run.allowance.stop, diagnostics: run.allowance.diagnostics(&run.loaded) }
    }

    /// What the program has written since the last call, with `write`, `format` and the like.
    ///
    /// ```
    /// use smalp_core::data::{Options, Project};
    /// use smalp_core::{Query, SLICE};
    ///
    /// let mut query = Query::new(Project::default(), "writeln(1 + 2)", Options::default());
    /// while query.step(SLICE).stop.is_none() {}
    /// assert_eq!(query.take_output()[0].text, "1+2\n");
    /// ```
    pub fn take_output(&mut self) -> Vec<Output> {
        self.0.ready().map(|run| run.transcript.take()).unwrap_or_default()
    }

    /// After the step limit or the answer limit, allows as much again.
    pub fn resume(&mut self) {
        if let Some(run) = self.0.ready()
            && run.allowance.renew()
        {
            run.machine.grant_steps();
        }
    }

    /// The degrees of the answers so far (the first million) under a substitution, without running the goal again.
    pub fn evaluate(&mut self, set: &TextMap) -> Valuation {
        let Some(run) = self.0.ready() else {
            return Valuation { degrees: Vec::new(), steering: Vec::new(), diagnostics: Vec::new() };
        };
        let steering = run.loaded.steering(&run.machine);
        let (world, log) = (&mut *run.loaded.world.borrow_mut(), &mut *run.loaded.log.borrow_mut());
        let (assignment, mut problems) = read_substitution(world, set, &log.text(data::Source::Tests));
        let mut evaluate = |&degree: &Degree| {
            let instance = world.degrees.instantiate(&mut world.pool, degree, &assignment);
            world.describe(instance.map_err(|fault| problems.push(fault.into())).unwrap_or(degree))
        };
        let degrees = run.degrees.iter().map(&mut evaluate).collect();
        Valuation {
            degrees,
            steering,
            diagnostics: problems.into_iter().take(20).map(|problem| log.locate(problem)).collect(),
        }
    }
}

impl Loaded {
    /// The symbols that a machine's answers cannot be evaluated for: those that steered it, or stand inside terms.
    pub(crate) fn steering(&self, machine: &Machine) -> Vec<String> {
        let mut symbols = machine.steering_symbols(&mut self.world.borrow_mut());
        let world = self.world.borrow();
        symbols
            .extend((0..world.degrees.symbols.len()).filter(|&symbol| world.degrees.symbols[symbol].holder.is_some()));
        sorted_set(symbols).into_iter().map(|symbol| self.symbol_name(symbol)).collect()
    }
}

impl Run {
    /// Runs a quantum, and gives its cost.
    fn advance(&mut self, answers: &mut Vec<Answer>) -> usize {
        let (world, mut printed) = (self.loaded.world.get_mut(), 0);
        let event = self.machine.run(world);
        if !self.machine.output.text.is_empty() {
            let text = core::mem::take(&mut self.machine.output.text);
            self.machine.warnings.extend(self.transcript.add(text, self.found));
        }
        match event {
            Event::Paused => {}
            Event::Answer(degree) => {
                let show = |goal: &Goal| goal.bindings(world, &self.machine.heap, &self.vars, &mut VarNames::default());
                let bindings = self.loaded.contents.goal.as_ref().map(show).unwrap_or_default();
                let data::Degree { degree: number, expression, bottom } = world.describe(degree);
                printed = 40 + expression.len() + bindings.values().map(|term| 20 + term.len()).sum::<usize>();
                self.machine.heap.work += WORK_PER_BYTE * printed.saturating_sub(SHORT_ANSWER_BYTES);
                self.found += 1;
                answers.push(Answer { degree: number, expression, bindings, bottom });
                self.degrees.extend((self.degrees.len() < MAX_KEPT_ANSWERS).then_some(degree));
                self.allowance.count_answer();
            }
            Event::Limit(stop) => {
                self.allowance.limit = Some(self.machine.explain_limit(world, stop));
                self.allowance.stop = Some(stop);
            }
            Event::Error(fault) => {
                self.machine.warnings.push(fault.into());
                self.allowance.stop = Some(Stop::Error);
            }
            _ => self.allowance.stop = Some(Stop::Exhausted),
        }
        printed + self.machine.take_work(world)
    }
}
