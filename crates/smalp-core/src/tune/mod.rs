//! Tuning (Definition 5): the substitution with the least sum of distances, and a proof that it is.

mod columns;
pub(crate) mod explore;
mod instantiate;
pub(crate) mod model;
mod report;
mod search;
mod sensitivity;

use alloc::format;
use alloc::rc::Rc;
use alloc::vec::Vec;
use core::cell::{OnceCell, RefCell};

use crate::data::{Progress, Project, Sensitivity, Severity, Source, Status, Stop, TuneOptions, TuneReport};
use crate::engine::Limits;
use crate::job::Job;
use crate::problem::Problem;
use crate::project::{Loaded, Request, load};
use crate::syntax::reported;
use explore::Halt;
use model::Model;
use report::{Reporter, substitution};
use search::{Board, Ending, Evaluator};

/// Once the caller has stopped it, the sensitivities get this much more fuel.
const FUEL_AFTER_STOP: u64 = 500_000;

/// What the jobs build up.
struct Shared {
    loaded: OnceCell<Loaded>,
    model: OnceCell<Model>,
    board: RefCell<Board>,
    sensitivity: RefCell<Vec<Sensitivity>>,
}

enum Stage {
    Modelling(Job<Result<(), Option<Halt>>>),
    Searching(Job<()>),
    Explaining(Job<()>),
    Over,
}

/// A search for the best substitution, run in slices. Its result does not depend on their sizes.
///
/// ```
/// use smalp_core::data::{Project, Status, TuneOptions};
/// use smalp_core::{SLICE, Tuning};
///
/// let project = Project {
///     program: "good(X) #<s nice(X) with 0.8.  nice(inn) with 0.5.".into(),
///     tests: Some("0.4 -> good(inn).".into()),
///     ..Project::default()
/// };
/// let mut tuning = Tuning::new(project, TuneOptions::default());
/// while tuning.step(SLICE) == Status::Running {}
/// let report = tuning.report();
/// assert_eq!((report.status, report.deviation), (Status::Optimal, Some(0.0)));
/// assert_eq!(report.program.unwrap(), "good(X) <prod nice(X) with 0.8.  nice(inn) with 0.5.");
/// ```
pub struct Tuning {
    shared: Rc<Shared>,
    stage: Stage,
    /// What the search ended in.
    verdict: Option<Status>,
    /// The highest lower bound and progress so far.
    lower_bound: f64,
    progress: f64,
}

impl Tuning {
    /// Prepares to tune a project to its test cases. All of the work, loading too, happens in [`Self::step`].
    pub fn new(project: Project, mut options: TuneOptions) -> Self {
        let (loaded, model, sensitivity) = Default::default();
        let shared = Rc::new(Shared { loaded, model, board: RefCell::new(Board::new(Vec::new())), sensitivity });
        let own = shared.clone();
        let job = Job::new(async move |fuel| {
            let (set, validation) = (core::mem::take(&mut options.set), options.validate.take());
            let request = Request {
                tests: true,
                validation,
                set,
                limits: Limits::new(options.steps, options.memory),
                ..Request::default()
            };
            let loaded = load(project, request, fuel.clone()).await;
            let loaded = own.loaded.get_or_init(|| loaded);
            loaded.stop.map_or(Ok(()), |_| Err(None))?;
            let model = Model::build(loaded, &options, &fuel).await?;
            *own.board.borrow_mut() = Board::new(model.run_symbols());
            own.model.get_or_init(|| model);
            Ok(())
        });
        Self { shared, stage: Stage::Modelling(job), verdict: None, lower_bound: 0.0, progress: 0.0 }
    }

    /// Works until about this much fuel is spent. [`SLICE`](crate::SLICE) is a good amount.
    pub fn step(&mut self, fuel: u64) -> Status {
        match &mut self.stage {
            Stage::Modelling(job) => match job.step(fuel) {
                None => {}
                Some(Ok(())) => self.stage = Stage::Searching(self.job(async |evaluator, _| evaluator.search().await)),
                Some(Err(Some(halt))) => self.conclude(Ending::Halted(halt)),
                Some(Err(None)) => {
                    let has_errors = self.shared.loaded.get().is_some_and(|loaded| loaded.stop == Some(Stop::Error));
                    (self.verdict, self.stage) =
                        (Some(if has_errors { Status::Error } else { Status::Stopped }), Stage::Over);
                }
            },
            Stage::Searching(job) => {
                job.step(fuel);
                let ending = self.shared.board.borrow_mut().ending.take();
                self.note_progress();
                ending.into_iter().for_each(|ending| self.conclude(ending));
            }
            Stage::Explaining(job) => {
                if job.step(fuel).is_some() || self.shared.board.borrow().ending.is_some() {
                    self.stage = Stage::Over;
                }
            }
            Stage::Over => {}
        }
        self.status()
    }

    fn job(&self, work: impl AsyncFnOnce(Evaluator, &Shared) + 'static) -> Job<()> {
        let shared = self.shared.clone();
        Job::new(async move |fuel| {
            if let (Some(loaded), Some(model)) = (shared.loaded.get(), shared.model.get()) {
                work(Evaluator::new(loaded, model, &shared.board, &fuel), &shared).await;
            }
        })
    }

    fn status(&self) -> Status {
        self.verdict.filter(|_| matches!(self.stage, Stage::Over)).unwrap_or(Status::Running)
    }

    fn note_progress(&mut self) {
        let board = self.shared.board.borrow();
        self.lower_bound = self.lower_bound.max(board.lower_bound());
        self.progress = self.progress.max(board.progress());
    }

    fn conclude(&mut self, ending: Ending) {
        let (verdict, problem) = match ending {
            Ending::Restart => {
                let symbols = core::mem::take(&mut self.shared.board.borrow_mut().run_symbols);
                *self.shared.board.borrow_mut() = Board::new(symbols);
                self.stage = Stage::Searching(self.job(async |evaluator, _| evaluator.search().await));
                return;
            }
            Ending::Complete => self.judge(),
            Ending::Stopped => (Status::Stopped, None),
            Ending::Halted(Halt(stop, problem)) => {
                (if stop == Stop::Error { Status::Error } else { Status::Stopped }, Some(problem))
            }
        };
        let is_halted = problem.is_some();
        self.shared
            .loaded
            .get()
            .into_iter()
            .for_each(|loaded| loaded.note(problem.clone().into_iter().chain(self.exclusion(verdict))));
        self.verdict = Some(verdict);
        self.stage = Stage::Explaining(self.job(async |mut evaluator, shared| {
            let (symbols, best) =
                (shared.board.borrow().symbols.clone(), shared.board.borrow().best().solutions.first().cloned());
            if let Some(best) = best {
                evaluator.sensitivity(&symbols, &best, |found| shared.sensitivity.borrow_mut().push(found)).await;
            }
        }));
        if is_halted {
            self.stage = Stage::Over;
        }
    }

    /// The first error that a substitution led to.
    fn fault(&self) -> Option<Problem> {
        let explored = self.shared.model.get()?.explored.iter().find_map(|explored| explored.fault.clone());
        self.shared.board.borrow().fault.clone().or(explored).map(Problem::from)
    }

    fn exclusion(&self, verdict: Status) -> Option<Problem> {
        let problem = self.fault().filter(|_| verdict != Status::Error)?;
        let message = format!("any substitution that leads to this error is left out: {}", problem.message);
        Some(Problem { severity: Severity::Warning, message, ..problem })
    }

    /// What a search that has run to its end has proved.
    fn judge(&self) -> (Status, Option<Problem>) {
        let (Some(loaded), Some(model)) = (self.shared.loaded.get(), self.shared.model.get()) else {
            return (Status::Error, None);
        };
        let board = self.shared.board.borrow();
        let least = board.best().least();
        if least.is_infinite() {
            let nothing_fits = || {
                Problem::error(
                    "under every substitution, some case raises an error or is infinitely far from its degree",
                )
            };
            return match loaded.contents.cases.iter().find(|case| case.expected.is_none()) {
                Some(case) => (
                    Status::Infeasible,
                    Some(Problem::error("no substitution meets the preconditions").at(case.place())),
                ),
                None => (
                    Status::Error,
                    self.fault()
                        .or_else(|| Reporter::new(loaded, model).first_fault(&board))
                        .or(Some(nothing_fits().about(Source::Tests))),
                ),
            };
        }
        // Each level of groups may leave a tie unexplored.
        let open = least - self.lower_bound - 100.0 * board.best().tolerance(least);
        match () {
            () if open <= 0.0 && !model.is_continuous => (Status::Optimal, None),
            () if open <= model.gap => (Status::WithinGap, None),
            () => (Status::Stopped, None),
        }
    }

    /// Ends the search. The best substitution so far stays in the report.
    pub fn stop(&mut self) {
        if self.verdict.is_none() {
            self.conclude(Ending::Stopped);
        }
        self.step(FUEL_AFTER_STOP);
        self.stage = Stage::Over;
    }

    /// The best so far, and how far the search has come.
    pub fn progress(&self) -> Progress {
        let (status, board) = (self.status(), self.shared.board.borrow());
        let best = board.best().solutions.first().filter(|_| status != Status::Error);
        let deviation = best.map(|best| reported(board.best().shown(best.cost)));
        let lower_bound = match self.verdict {
            Some(Status::Optimal) => deviation,
            Some(Status::Error | Status::Infeasible) => None,
            _ => Some(reported(board.best().shown(self.lower_bound)).min(deviation.unwrap_or(f64::MAX))),
        };
        let substitution = match (self.shared.loaded.get(), self.shared.model.get(), best) {
            (Some(loaded), Some(model), Some(best)) => {
                substitution(loaded, &model.assignment(loaded, &board.symbols, &best.values))
            }
            _ => Default::default(),
        };
        let is_complete = matches!(self.verdict, Some(Status::Optimal | Status::WithinGap | Status::Infeasible));
        Progress {
            status,
            deviation,
            lower_bound,
            substitution,
            progress: if is_complete { 1.0 } else { self.progress },
        }
    }

    /// The full result, at any time. The sensitivities are added once the search has ended.
    pub fn report(&mut self) -> TuneReport {
        let Progress { status, deviation, lower_bound, substitution, .. } = self.progress();
        let (candidates, undetermined, cases, ranking, validation, program, similarity, tests, diagnostics) =
            Default::default();
        let sensitivity = self.shared.sensitivity.borrow().clone();
        let mut report = TuneReport {
            status,
            deviation,
            lower_bound,
            candidates,
            substitution,
            undetermined,
            cases,
            ranking,
            sensitivity,
            validation,
            program,
            similarity,
            tests,
            diagnostics,
        };
        let Some(loaded) = self.shared.loaded.get() else { return report };
        let board = self.shared.board.borrow();
        let mut problems = Vec::new();
        if let Some(model) = self.shared.model.get().filter(|_| status != Status::Error && board.has_begun) {
            let mut reporter = Reporter::new(loaded, model);
            reporter.fill(&board, &mut report);
            problems = reporter.problems;
        }
        let log = &mut *loaded.log.borrow_mut();
        report.diagnostics = log.diagnostics();
        report.diagnostics.extend(problems.into_iter().take(20).map(|problem| log.locate(problem)));
        report
    }
}
