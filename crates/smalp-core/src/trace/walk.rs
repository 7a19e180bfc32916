//! Walks the tree of derivations, and reports its nodes.

use alloc::collections::VecDeque;
use alloc::format;
use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;
use core::cell::RefCell;

use super::Exchange;
use super::stepper::State;
use crate::data::{Source, Stop, TraceExtent, TraceNode};
use crate::engine::{Event, Level, Limits, Machine, Mode};
use crate::job::Fuel;
use crate::problem::Problem;
use crate::project::Loaded;
use crate::query::Allowance;

/// How far a lazy trace looks below a child for a cut that would remove the later ones.
const LOOKAHEAD: usize = 2000;
const PROBE_STEPS: i64 = 10_000;

pub struct Tracer<'a> {
    pub loaded: &'a Loaded,
    pub machine: Machine,
    pub fuel: &'a Fuel,
    /// During the search for a script: the iteration in which tabled atoms are looked up.
    pub searching: Option<Level>,
    /// Whether that search starts at an atom, which is not looked up itself.
    pub opens_rules: bool,
    exchange: &'a RefCell<Exchange>,
    limits: Limits,
    steps_left: i64,
    bytes: usize,
    reported: u32,
}

/// A state, and how far its children have been taken.
pub struct Branching {
    pub state: Rc<State>,
    id: Option<u32>,
    waiting: VecDeque<State>,
    taken: usize,
    is_whole: bool,
    /// Whether it is still to be asked for the child in which its atom counts as ⊥.
    may_be_optional: bool,
}

impl Branching {
    pub fn new(state: Rc<State>, id: Option<u32>) -> Self {
        Self { state, id, waiting: VecDeque::new(), taken: 0, is_whole: false, may_be_optional: true }
    }

    /// Drops the children that have not been taken.
    pub fn close(&mut self) {
        self.waiting.clear();
        self.is_whole = true;
        self.may_be_optional = false;
    }

    /// Children are found in batches that double, since the next one may take for ever.
    async fn next_child(&mut self, tracer: &mut Tracer<'_>) -> Option<State> {
        if self.waiting.is_empty() && !self.is_whole {
            let (children, is_whole) = tracer.children(&self.state, self.taken, (self.taken / 4).max(1)).await;
            (self.taken, self.is_whole) = (self.taken + children.len(), is_whole);
            self.waiting.extend(children);
        }
        if self.waiting.is_empty() && core::mem::take(&mut self.may_be_optional) {
            return tracer.optional_child(&self.state);
        }
        self.waiting.pop_front()
    }
}

/// Extends a path by the next state in depth-first order, and says whether there was one.
pub async fn advance(path: &mut Vec<Branching>, tracer: &mut Tracer<'_>) -> bool {
    while let Some(level) = path.last_mut() {
        let Some(child) = level.next_child(tracer).await else {
            if tracer.has_failed() {
                return false;
            }
            path.pop();
            continue;
        };
        for level in path.iter_mut().rev().take_while(|level| child.cut.is_some_and(|cut| cut <= level.state.depth)) {
            level.close();
        }
        path.push(Branching::new(Rc::new(child), None));
        return true;
    }
    false
}

impl<'a> Tracer<'a> {
    pub fn new(loaded: &'a Loaded, exchange: &'a RefCell<Exchange>, fuel: &'a Fuel, limits: Limits) -> Self {
        let mut machine = loaded.machine();
        machine.lists_every_answer = true;
        machine.output.is_kept = true;
        Self {
            loaded,
            machine,
            fuel,
            searching: None,
            opens_rules: false,
            exchange,
            limits,
            steps_left: limits.steps,
            bytes: 0,
            reported: 0,
        }
    }

    fn allowance<T>(&self, change: impl FnOnce(&mut Allowance) -> T) -> Option<T> {
        self.exchange.borrow_mut().loaded.as_mut().map(|(_, allowance)| change(allowance))
    }

    pub fn has_failed(&self) -> bool {
        self.allowance(|allowance| allowance.stop == Some(Stop::Error)).unwrap_or(true)
    }

    pub fn stop(&self, stop: Stop, problem: Problem) {
        let problem = if problem.source == Source::Options { problem.about(Source::Goal) } else { problem };
        // An error stays in the log. What is said of a limit is withdrawn when the trace is resumed.
        let limit = if stop == Stop::Error {
            self.loaded.note([problem]);
            None
        } else {
            Some(problem)
        };
        self.allowance(|allowance| {
            allowance.stop = Some(stop);
            allowance.limit = limit;
        });
    }

    /// Waits while the trace is stopped.
    pub async fn wait(&self) {
        while self.allowance(|allowance| allowance.stop.is_some()).unwrap_or(false) {
            self.fuel.rest().await;
        }
    }

    fn end(&self) {
        self.allowance(|allowance| allowance.stop = allowance.stop.or(Some(Stop::Exhausted)));
    }

    /// Counts a state against the limits, and says whether one is reached.
    async fn count(&mut self, state: &State) -> Option<(Stop, Problem)> {
        let work = self.machine.take_work(&mut self.loaded.world.borrow_mut());
        self.fuel.spend(work).await;
        self.steps_left -= 1;
        self.bytes += state.bytes();
        if self.bytes > self.limits.bytes {
            return Some((Stop::MemoryLimit, self.with_advice(self.limits.out_of_memory()).await));
        }
        if self.steps_left >= 0 {
            return None;
        }
        // If the trace is resumed, this state is the first of the new allowance.
        self.steps_left = self.limits.steps - 1;
        let problem = Problem::warning(format!("the trace stopped at the limit of {} steps", self.limits.steps));
        Some((Stop::StepLimit, self.with_advice(problem).await))
    }

    /// A trace keeps no ancestors, so it takes a short run of the goal to tell whether a table would end it.
    async fn with_advice(&self, limit: Problem) -> Problem {
        let Some(goal) = &self.loaded.contents.goal else { return limit };
        let mut machine = self.loaded.machine();
        machine.limits.steps = PROBE_STEPS;
        goal.start(&mut machine, Mode::Goal);
        while let Event::Answer(_) = machine.next(&self.loaded.world, self.fuel).await {}
        match machine.suggest_table(&self.loaded.world.borrow()).filter(|_| machine.steps_taken() >= PROBE_STEPS) {
            Some(advice) => limit.help(advice),
            None => limit,
        }
    }

    fn report(&mut self, state: &State, parent: Option<u32>) -> u32 {
        let exchange = &mut *self.exchange.borrow_mut();
        self.loaded.note(exchange.transcript.add(state.output.clone(), self.reported.into()));
        exchange.nodes.push(TraceNode { id: self.reported, parent, ..state.node.clone() });
        self.reported += 1;
        self.reported - 1
    }

    fn report_path(&mut self, path: &mut [Branching]) {
        let reported = path.iter().rposition(|level| level.id.is_some());
        let mut parent = reported.and_then(|at| path[at].id);
        for level in &mut path[reported.map_or(0, |at| at + 1)..] {
            level.id = Some(self.report(&level.state, parent));
            parent = level.id;
        }
    }

    pub async fn run(mut self, extent: TraceExtent) {
        if let Some(root) = self.root().await {
            match extent {
                TraceExtent::Lazy => self.serve(root).await,
                _ => self.walk(root, extent == TraceExtent::First).await,
            }
        }
        self.end();
    }

    async fn walk(&mut self, root: State, only_first: bool) {
        let keeps_bottom = self.loaded.world.borrow().program.flags.failure_steps;
        let mut path = vec![Branching::new(Rc::new(root), None)];
        // The first derivation is reported once it is known not to be a dead end. With no answer, the first dead end is.
        let mut dead_end: Option<Vec<Branching>> = None;
        let unreported =
            |path: &[Branching]| path.iter().map(|level| Branching::new(level.state.clone(), level.id)).collect();
        loop {
            let state = path[path.len() - 1].state.clone();
            let is_answer = state.redex.is_none() && (keeps_bottom || !state.bottom);
            if !only_first || is_answer {
                self.report_path(&mut path);
            }
            if is_answer && only_first {
                return;
            }
            if is_answer {
                self.allowance(Allowance::count_answer);
            }
            self.wait().await;
            if only_first && dead_end.is_none() {
                let level = path.len() - 1;
                let child = path[level].next_child(self).await;
                match child {
                    Some(child) => path[level].waiting.push_front(child),
                    None => dead_end = Some(unreported(&path)),
                }
            }
            if self.has_failed() || !advance(&mut path, self).await {
                let mut last = dead_end.filter(|_| path.is_empty() && self.reported == 0).unwrap_or(path);
                return self.report_path(&mut last);
            }
            if let Some((stop, problem)) = self.count(&path[path.len() - 1].state).await {
                let newest = path.len() - 1;
                self.report_path(&mut path[..newest]);
                self.stop(stop, problem);
                self.wait().await;
            }
        }
    }

    /// Reports the children of each node that is asked for.
    async fn serve(&mut self, root: State) {
        self.report(&root, None);
        let mut unopened = vec![Some(Rc::new(root))];
        loop {
            let asked = self.exchange.borrow_mut().to_open.pop_front();
            let Some(id) = asked else {
                self.end();
                self.wait().await;
                continue;
            };
            let Some(state) = unopened.get_mut(id as usize).and_then(Option::take) else { continue };
            let mut level = Branching::new(state, Some(id));
            while let Some(child) = level.next_child(self).await.map(Rc::new) {
                if let Some((stop, problem)) = self.count(&child).await {
                    self.stop(stop, problem);
                    self.wait().await;
                }
                self.report(&child, Some(id));
                unopened.push(Some(child.clone()));
                let has_more = !(level.is_whole && level.waiting.is_empty());
                if has_more && self.is_cut_below(child).await {
                    break;
                }
            }
        }
    }

    /// Whether a cut at or below a state removes its later siblings.
    async fn is_cut_below(&mut self, state: Rc<State>) -> bool {
        let depth = state.depth;
        let mut path = vec![Branching::new(state, None)];
        for _ in 0..LOOKAHEAD {
            let Some(level) = path.last_mut() else { break };
            if level.state.cut.is_some_and(|cut| cut < depth) {
                return true;
            }
            level.is_whole |= level.state.reach.is_none_or(|reach| reach >= depth);
            if !advance(&mut path, self).await {
                break;
            }
        }
        false
    }
}
