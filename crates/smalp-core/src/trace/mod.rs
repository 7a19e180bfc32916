//! Derivations, state by state. The machine takes each admissible step; the formula around it is kept here.

mod best;
mod formula;
mod stepper;
mod walk;

use alloc::collections::VecDeque;
use alloc::rc::Rc;
use alloc::vec::Vec;
use core::cell::RefCell;

use crate::data::{Options, Output, Project, Settings, Stop, TraceExtent, TraceNode, TraceReport};
use crate::engine::Limits;
use crate::job::Job;
use crate::project::{Loaded, Request, load};
use crate::query::Allowance;
use crate::transcript::Transcript;
use walk::Tracer;

/// Every state is printed, so a trace has tighter limits than a run, unless others are given.
const DEFAULT_NODES: u64 = 100_000;
const DEFAULT_MEBIBYTES: u64 = 64;

/// What the job and its caller pass to each other.
#[derive(Default)]
struct Exchange {
    loaded: Option<(Rc<Loaded>, Allowance)>,
    nodes: Vec<TraceNode>,
    to_open: VecDeque<u32>,
    transcript: Transcript,
}

/// A goal that is traced in slices. It stops after 100,000 states or 64 MiB of them, unless the options say otherwise.
pub struct Trace {
    job: Option<Job<()>>,
    exchange: Rc<RefCell<Exchange>>,
}

impl Trace {
    /// Prepares to trace the derivation of the first answer.
    pub fn first(project: Project, goal: &str, options: Options) -> Self {
        Self::with_settings(project, goal, options, Settings::default(), TraceExtent::First)
    }

    /// Prepares to trace every derivation, depth first.
    pub fn tree(project: Project, goal: &str, options: Options) -> Self {
        Self::with_settings(project, goal, options, Settings::default(), TraceExtent::Tree)
    }

    /// Prepares to report the goal, and then the children of each node that is given to [`Self::open`].
    pub fn lazy(project: Project, goal: &str, options: Options) -> Self {
        Self::with_settings(project, goal, options, Settings::default(), TraceExtent::Lazy)
    }

    /// Prepares any of the three, with settings such as best answers.
    pub fn with_settings(
        project: Project,
        goal: &str,
        options: Options,
        settings: Settings,
        extent: TraceExtent,
    ) -> Self {
        let request = Request { traced: true, ..Request::to_run(Some(goal), &options, settings) };
        let exchange = Rc::<RefCell<Exchange>>::default();
        let shared = exchange.clone();
        let job = Job::new(async move |fuel| {
            let loaded = Rc::new(load(project, request, fuel.clone()).await);
            shared.borrow_mut().loaded = Some((loaded.clone(), Allowance::new(options.answers, &loaded)));
            let limits = Limits::new(options.steps.or(Some(DEFAULT_NODES)), options.memory.or(Some(DEFAULT_MEBIBYTES)));
            if loaded.stop.is_none() {
                Tracer::new(&loaded, &shared, &fuel, limits).run(extent).await;
            }
        });
        Self { job: Some(job), exchange }
    }

    /// Works until about this much fuel is spent, and gives the new nodes.
    pub fn step(&mut self, fuel: u64) -> TraceReport {
        self.job.take_if(|job| job.step(fuel).is_some());
        let Exchange { loaded, nodes, .. } = &mut *self.exchange.borrow_mut();
        let (stop, diagnostics) =
            loaded.as_ref().map(|(loaded, left)| (left.stop, left.diagnostics(loaded))).unwrap_or_default();
        TraceReport { nodes: core::mem::take(nodes), stop, diagnostics }
    }

    /// What the steps to the nodes that were reported have written, since the last call.
    pub fn take_output(&mut self) -> Vec<Output> {
        self.exchange.borrow_mut().transcript.take()
    }

    /// In a lazy trace, makes the following steps report the children of a node, once.
    pub fn open(&mut self, id: u32) {
        let Exchange { loaded, to_open, .. } = &mut *self.exchange.borrow_mut();
        to_open.push_back(id);
        if let Some((_, allowance)) = loaded.as_mut().filter(|_| self.job.is_some()) {
            allowance.stop.take_if(|stop| matches!(stop, Stop::Exhausted | Stop::Error));
        }
    }

    /// After the step limit or the answer limit, allows as much again.
    pub fn resume(&mut self) {
        if let Some((_, allowance)) = self.exchange.borrow_mut().loaded.as_mut().filter(|_| self.job.is_some()) {
            allowance.renew();
        }
    }
}
