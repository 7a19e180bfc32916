//! The public job: loading and modelling, then the proof, then the sensitivities.

use alloc::format;
use alloc::rc::Rc;
use alloc::vec::Vec;
use core::cell::{OnceCell, RefCell};

use super::halt::Halt;
use super::model::Model;
use super::objective::{Evaluator, Ties};
use super::outlook::Course;
use super::proof::{Board, prove};
use super::referee::{Confirmed, Referee};
use super::report::{Reporter, substitution};
use super::sensitivity::explain;
use super::verdict::{first_fault, judge};
use crate::data::{
    Outlook, Progress, Project, Sensitivity, Settings, Severity, Status, Stop, TextMap, TuneOptions, TuneReport,
};
use crate::engine::Limits;
use crate::job::{Fuel, Job, finish};
use crate::problem::Problem;
use crate::project::{Loaded, Request, load};
use crate::syntax::reported;

/// Once the caller has stopped it, the sensitivities get this much more fuel.
const FUEL_AFTER_STOP: u64 = 500_000;
/// The most problems with single rows that a report lists.
const MAX_ROW_PROBLEMS: usize = 20;

/// What the jobs build up.
#[derive(Default)]
struct Shared {
    loaded: OnceCell<Loaded>,
    begun: OnceCell<Begun>,
    sensitivity: RefCell<Vec<Sensitivity>>,
}

/// What there is once the search can begin.
struct Begun {
    model: Model,
    board: Board,
    ties: Ties,
}

impl Shared {
    fn parts(&self) -> Option<(&Loaded, &Begun)> {
        self.loaded.get().zip(self.begun.get())
    }
}

/// How the proof ended.
struct Ending {
    status: Status,
    problem: Option<Problem>,
    /// Whether an error or a limit ended it. Further work would only meet that again.
    is_halted: bool,
}

impl Ending {
    fn halted(stop: Stop, problem: Option<Problem>) -> Self {
        Self { status: if stop == Stop::Error { Status::Error } else { Status::Stopped }, problem, is_halted: true }
    }
}

enum Stage {
    Proving(Job<Ending>),
    Explaining(Job<()>, Status),
    Over(Status),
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
    course: Course,
}

async fn load_and_prove(
    shared: &Shared,
    project: Project,
    mut options: TuneOptions,
    settings: Settings,
    fuel: &Fuel,
) -> Ending {
    let request = Request {
        tests: true,
        best: settings.best,
        validation: options.validate.take(),
        set: core::mem::take(&mut options.set),
        limits: Limits::new(options.steps, options.memory),
        ..Request::default()
    };
    let loaded = load(project, request, fuel.clone()).await;
    let loaded = shared.loaded.get_or_init(|| loaded);
    if let Some(stop) = loaded.stop {
        return Ending::halted(stop, None);
    }
    let proved = async {
        let model = Model::build(loaded, &options, fuel).await?;
        loaded.warn_of_later_answers(fuel).await;
        let ties = model.objective.ties(&model.objective.all_cases());
        let Begun { model, board, .. } = shared.begun.get_or_init(|| Begun { board: Board::new(&model), model, ties });
        prove(loaded, model, board, fuel).await?;
        let (status, problem) = judge(loaded, model, board);
        Ok(Ending { status, problem, is_halted: false })
    };
    proved.await.unwrap_or_else(|Halt(stop, problem)| Ending::halted(stop, Some(problem)))
}

impl Tuning {
    /// Prepares to tune a project to its test cases. All of the work, loading too, happens in [`Self::step`].
    pub fn new(project: Project, options: TuneOptions) -> Self {
        Self::with_settings(project, options, Settings::default())
    }

    /// The same, with settings such as best answers.
    pub fn with_settings(project: Project, options: TuneOptions, settings: Settings) -> Self {
        let shared = Rc::new(Shared::default());
        let own = shared.clone();
        let job = Job::new(async move |fuel| load_and_prove(&own, project, options, settings, &fuel).await);
        Self { shared, stage: Stage::Proving(job), course: Course::default() }
    }

    /// Works until about this much fuel is spent. [`SLICE`](crate::SLICE) is a good amount.
    pub fn step(&mut self, fuel: u64) -> Status {
        self.step_with(fuel, None)
    }

    /// Like [`Self::step`], but each time that the fuel is spent it asks whether there is time for as much again. It may
    /// return before the time is up.
    ///
    /// This suits WebAssembly better than many short steps. Each step goes in and out of the search's large functions, and
    /// a browser then takes those for hot, and optimises them before the loops that are.
    pub fn step_while(&mut self, fuel: u64, has_time: impl Fn() -> bool + 'static) -> Status {
        self.step_with(fuel, Some(Rc::new(has_time)))
    }

    fn step_with(&mut self, fuel: u64, has_time: Option<Rc<dyn Fn() -> bool>>) -> Status {
        match &mut self.stage {
            Stage::Proving(job) => {
                if let Some(ending) = job.step_with(fuel, has_time) {
                    self.conclude(ending);
                }
            }
            Stage::Explaining(job, status) => {
                if job.step_with(fuel, has_time).is_some() {
                    self.stage = Stage::Over(*status);
                }
            }
            Stage::Over(_) => {}
        }
        self.status()
    }

    /// Ends the search. The best substitution so far stays in the report.
    pub fn stop(&mut self) {
        if self.verdict().is_none() {
            self.conclude(Ending { status: Status::Stopped, problem: None, is_halted: false });
        }
        self.step(FUEL_AFTER_STOP);
        self.stage = Stage::Over(self.verdict().unwrap_or(Status::Stopped));
    }

    /// Tells it the time, in seconds on any clock. A caller that wants an [outlook](Self::outlook) does this after each
    /// step. It has no effect on the result.
    pub fn note_time(&mut self, seconds: f64) {
        if let (None, Some(Begun { board, .. })) = (self.verdict(), self.shared.begun.get()) {
            let deviation = board.confirmed.borrow().first().map(|best| best.deviation);
            self.course.note(seconds, deviation, board.readings.bound.get(), board.readings.progress.get());
        }
    }

    /// Whether a proof is in sight and, if not, what would help. There is one after two seconds of searching, as
    /// [`Self::note_time`] gave them, and it stays after a stop.
    pub fn outlook(&self) -> Option<Outlook> {
        let is_open = self.verdict().is_none_or(|status| status == Status::Stopped);
        let (loaded, Begun { model, board, .. }) = self.shared.parts().filter(|_| is_open)?;
        self.course.outlook(loaded, model, board.confirmed.borrow().first()?, &self.progress())
    }

    /// What the search ended in.
    fn verdict(&self) -> Option<Status> {
        match self.stage {
            Stage::Proving(_) => None,
            Stage::Explaining(_, status) | Stage::Over(status) => Some(status),
        }
    }

    fn status(&self) -> Status {
        if let Stage::Over(status) = self.stage { status } else { Status::Running }
    }

    fn conclude(&mut self, Ending { status, problem, is_halted }: Ending) {
        // This drops the search, and frees its memory.
        self.stage = Stage::Over(status);
        if let Some(loaded) = self.shared.loaded.get() {
            loaded.note(problem);
        }
        let Some((loaded, Begun { model, board, .. })) = self.shared.parts().filter(|_| status != Status::Error) else {
            return;
        };
        if status == Status::Stopped {
            board.confirmed.replace(self.latest_ranking());
        }
        if let Some(fault) = first_fault(model, board) {
            let message = format!("any substitution that leads to this error is left out: {}", fault.message);
            loaded.note([Problem { severity: Severity::Warning, message, ..fault }]);
        }
        if !is_halted {
            let shared = self.shared.clone();
            self.stage = Stage::Explaining(Job::new(async move |fuel| add_sensitivities(&shared, fuel).await), status);
        }
    }

    /// The best solutions of an unfinished search, if the engine agrees with them, or else those that it last agreed
    /// with. It changes nothing, so that asking for a report cannot change the result.
    fn latest_ranking(&self) -> Vec<Confirmed> {
        let Some((loaded, Begun { model, board, .. })) = self.shared.parts() else { return Vec::new() };
        let fault = RefCell::new(None);
        let latest = finish(async |fuel| {
            let evaluator = Evaluator::new(loaded, board.objective.borrow().clone(), &fault, fuel.clone());
            evaluator.supervise(board.confirm(&mut Referee::new(&evaluator), model.top)).await
        });
        match latest {
            Ok(Ok(ranking)) if board.is_outdone_by(&ranking) => ranking,
            _ => board.confirmed.borrow().clone(),
        }
    }

    /// The best so far, and how far the search has come. The engine has run the cases under that substitution; since
    /// that takes time, it may be a little behind the search.
    pub fn progress(&self) -> Progress {
        let confirmed = self.shared.begun.get().map(|begun| begun.board.confirmed.borrow());
        self.progress_with(confirmed.as_ref().and_then(|confirmed| confirmed.first()))
    }

    fn progress_with(&self, best: Option<&Confirmed>) -> Progress {
        let status = self.status();
        let mut progress = Progress {
            status,
            deviation: None,
            lower_bound: Some(0.0),
            substitution: TextMap::default(),
            progress: 0.0,
        };
        if let Some((loaded, Begun { board, ties, .. })) = self.shared.parts() {
            let shown = |cost| reported(ties.shown(cost));
            if let Some(best) = best.filter(|_| status != Status::Error) {
                progress.deviation = Some(shown(best.deviation));
                progress.substitution = substitution(loaded, &best.assignment(loaded));
            }
            progress.lower_bound = Some(shown(board.readings.bound.get()).min(progress.deviation.unwrap_or(f64::MAX)));
            progress.progress = board.readings.progress.get();
        }
        match self.verdict() {
            Some(Status::Optimal) => Progress { lower_bound: progress.deviation, progress: 1.0, ..progress },
            Some(Status::WithinGap) => Progress { progress: 1.0, ..progress },
            Some(Status::Infeasible) => Progress { lower_bound: None, progress: 1.0, ..progress },
            Some(Status::Error) => Progress { lower_bound: None, ..progress },
            _ => progress,
        }
    }

    /// The full result, at any time. The sensitivities are added once the search has ended.
    pub fn report(&mut self) -> TuneReport {
        let ranking = match (self.verdict(), self.shared.begun.get()) {
            (Some(_), Some(begun)) => begun.board.confirmed.borrow().clone(),
            _ => self.latest_ranking(),
        };
        let Progress { status, deviation, lower_bound, substitution, .. } = self.progress_with(ranking.first());
        let mut report = TuneReport {
            status,
            deviation,
            lower_bound,
            candidates: None,
            substitution,
            undetermined: Vec::new(),
            cases: Vec::new(),
            ranking: Vec::new(),
            sensitivity: self.shared.sensitivity.borrow().clone(),
            validation: None,
            program: None,
            similarity: None,
            tests: None,
            diagnostics: Vec::new(),
        };
        let mut problems = Vec::new();
        if let Some((loaded, Begun { model, board, .. })) = self.shared.parts().filter(|_| status != Status::Error) {
            let mut reporter = Reporter { loaded, model, objective: &board.objective.borrow(), problems };
            reporter.fill(&ranking, &mut report);
            problems = reporter.problems;
        }
        if let Some(loaded) = self.shared.loaded.get() {
            let log = &mut *loaded.log.borrow_mut();
            report.diagnostics = log.diagnostics();
            report.diagnostics.extend(problems.into_iter().take(MAX_ROW_PROBLEMS).map(|problem| log.locate(problem)));
        }
        report
    }
}

/// If they meet a limit, the result stands without the rest of them.
async fn add_sensitivities(shared: &Shared, fuel: Fuel) {
    let Some((loaded, Begun { board, .. })) = shared.parts() else { return };
    let Some(best) = board.confirmed.borrow().first().cloned() else { return };
    let evaluator = Evaluator::new(loaded, board.objective.borrow().clone(), &board.fault, fuel);
    let explaining = explain(&evaluator, &best, |found| shared.sensitivity.borrow_mut().push(found));
    _ = evaluator.supervise(explaining).await;
}
