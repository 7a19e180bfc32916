//! The states that follow a state.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::best::Move;
use super::formula::{Formula, Item, Redex, Simplification};
use super::walk::Tracer;
use crate::data::{StepKind, Stop, TraceNode};
use crate::degree::{Choice, Degree, Fault};
use crate::engine::{Event, Mode};
use crate::program::{World, is_builtin};
use crate::syntax::VarNames;
use crate::term::{Cell, Functor, Heap, MAX_ARITY, Stored, atoms};

pub struct State {
    /// Its id and parent are filled in when it is reported.
    pub node: TraceNode,
    pub depth: usize,
    /// If the step to it was a cut, the depth from which on no node has another child.
    pub cut: Option<usize>,
    /// The least depth that a cut in it can go back to.
    pub reach: Option<usize>,
    pub redex: Option<Redex>,
    /// Whether it is a value at ⊥.
    pub bottom: bool,
    /// Whether the selected goal is a tabled atom.
    pub selects_table: bool,
    /// The move that led to it, unless that was an interpretive step.
    pub made_by: Option<Move>,
    /// The moves that must come next, last first.
    script: Vec<Move>,
    pub formula: Formula,
    /// What the step to it wrote.
    pub output: String,
    /// A list of the goal's variables and then the goals of the formula.
    terms: Stored,
}

/// How a new state comes about.
pub struct Origin {
    pub depth: usize,
    pub step: StepKind,
    pub rule: Option<u32>,
    pub made_by: Option<Move>,
    pub script: Vec<Move>,
}

impl Origin {
    pub fn at(depth: usize, step: StepKind) -> Self {
        Self { depth, step, rule: None, made_by: None, script: Vec::new() }
    }
}

impl State {
    pub fn simplifies(&self) -> bool {
        matches!(self.redex, Some(Redex::Simplify(_)))
    }

    pub fn without_cut(self) -> Self {
        Self { cut: None, ..self }
    }

    pub fn bytes(&self) -> usize {
        let bindings: usize = self.node.bindings.values().map(|term| 64 + term.len()).sum();
        size_of::<Self>() + self.node.formula.len() + bindings + self.output.len()
    }
}

/// How the machine is asked about a goal, and what then replaces the goal.
#[derive(Clone, Copy)]
enum Plan {
    Rules,
    /// The degree of each answer.
    Whole,
    /// The term that this variable is bound to, with this barrier for cuts.
    Branch(Cell, usize),
    /// The degree of the condition, and this term.
    Then(Cell, usize),
}

type Step = (StepKind, Option<u32>);

impl Tracer<'_> {
    pub async fn root(&mut self) -> Option<State> {
        let vars = self.loaded.contents.goal.as_ref()?.start(&mut self.machine, Mode::Step);
        let Event::Step { body, .. } = self.event().await else { return None };
        self.state_or_stop(&vars, &Formula(vec![Item::Goal(body, 0)]), Origin::at(0, StepKind::Goal))
    }

    pub fn state_or_stop(&mut self, vars: &[Cell], formula: &Formula, origin: Origin) -> Option<State> {
        let state = self.state(vars, formula, origin);
        self.or_stop(state)
    }

    fn or_stop<T>(&mut self, result: Result<T, Fault>) -> Option<T> {
        result.map_err(|fault| self.stop(Stop::Error, fault.into())).ok()
    }

    /// The next event. At the step limit it waits to be resumed.
    pub async fn event(&mut self) -> Event {
        loop {
            let event = self.machine.next(&self.loaded.world, self.fuel).await;
            self.loaded.note(self.machine.warnings.drain(..));
            match event {
                Event::Limit(stop) => {
                    let problem = self.machine.explain_limit(&mut self.loaded.world.borrow_mut(), stop);
                    self.stop(stop, problem);
                    self.wait().await;
                    self.machine.grant_steps();
                }
                Event::Error(fault) => {
                    self.stop(Stop::Error, fault.into());
                    return Event::Exhausted;
                }
                event => return event,
            }
        }
    }

    fn state(&mut self, vars: &[Cell], formula: &Formula, origin: Origin) -> Result<State, Fault> {
        let Origin { depth, step, rule, made_by, script } = origin;
        let world = &mut *self.loaded.world.borrow_mut();
        let assignment = self.machine.assignment().clone();
        let heap = &mut self.machine.heap;
        let mut formula = formula.settled(world, heap, &assignment)?;
        let simplification = match script.last() {
            Some(Move::Simplify) => Some(Simplification::Innermost),
            Some(_) => None,
            None if self.searching.is_some() => Some(Simplification::Innermost),
            None => world.program.flags.simplification_steps.then_some(Simplification::Outermost),
        };
        let redex = formula.redex(world, simplification);
        let selected_functor = formula.goals().next().and_then(|(goal, _)| heap.functor(goal));
        let selects_table = matches!(redex, Some(Redex::Goal(_)))
            && selected_functor
                .and_then(|functor| own_predicate(world, functor))
                .is_some_and(|predicate| world.program.is_tabled(predicate));
        let mut names = VarNames::default();
        let bindings = self.loaded.contents.goal.as_ref().map(|goal| goal.bindings(world, heap, vars, &mut names));
        let (text, selected) = formula.show(world, heap, &mut names, redex.map(Redex::position));
        let has_cut =
            |&(goal, _): &(Cell, usize)| heap.find_leaf(goal, |leaf| leaf == Cell::atom(atoms::CUT)).is_some();
        // Looking at the text first saves a walk over every goal.
        let reach =
            if text.contains('!') { formula.goals().filter(has_cut).map(|(_, barrier)| barrier).min() } else { None };
        let mut terms = vars.to_vec();
        terms.extend(formula.terms().map(|term| *term));
        let terms = heap.list(&terms);
        let bottom = matches!(formula.0[..], [Item::Degree(degree)] if world.describe(degree).bottom);
        heap.work += text.len() + 50;
        let node = TraceNode {
            id: 0,
            parent: None,
            step,
            rule,
            formula: text,
            bindings: bindings.unwrap_or_default(),
            selected,
        };
        Ok(State {
            node,
            depth,
            cut: None,
            reach,
            redex,
            bottom,
            selects_table,
            made_by,
            script,
            terms: heap.store(terms),
            formula,
            output: String::new(),
        })
    }

    /// Puts a state on the heap, and gives its variables and its formula.
    pub fn restore(&mut self, state: &State) -> (Vec<Cell>, Formula) {
        self.machine.reset();
        let list = self.machine.heap.restore(&state.terms);
        let (mut terms, mut formula) = (self.machine.heap.items(list).unwrap_or_default(), state.formula.clone());
        for term in formula.terms().rev() {
            *term = terms.pop().unwrap_or(*term);
        }
        (terms, formula)
    }

    /// Up to `count` children after the first `skip`, and whether there are certainly no more.
    pub async fn children(&mut self, state: &State, skip: usize, count: usize) -> (Vec<State>, bool) {
        if !state.script.is_empty() {
            let only = if skip == 0 { self.follow(state, state.script.clone()).await } else { None };
            return (only.into_iter().collect(), true);
        }
        if self.reads_table(state) {
            return self.instance_children(state, skip, count).await;
        }
        self.plain_children(state, skip, count, &[]).await
    }

    /// The same, by the steps of the paper. Each child gets this script.
    pub async fn plain_children(
        &mut self,
        state: &State,
        skip: usize,
        count: usize,
        script: &[Move],
    ) -> (Vec<State>, bool) {
        let Some(redex) = state.redex else { return (Vec::new(), true) };
        let (vars, formula) = self.restore(state);
        let at = redex.position();
        let origin = |step, made_by| Origin { made_by, script: script.to_vec(), ..Origin::at(state.depth + 1, step) };
        let Item::Goal(goal, barrier) = formula.0[at] else {
            let origin = origin(StepKind::Interpretive, state.simplifies().then_some(Move::Simplify));
            let child = self
                .interpret(&formula, redex)
                .and_then(|degree| self.state(&vars, &formula.replaced(at, &[Item::Degree(degree)]), origin));
            return (self.or_stop(child).into_iter().collect(), true);
        };
        let is_weight = self.machine.heap.matching::<1>(goal, atoms::TD).is_some();
        self.machine.follows_failure = formula.follows_failure(&mut self.loaded.world.borrow_mut(), at, is_weight);
        let plan = self.ask(goal, barrier, state.depth + 1);
        let mut children = Vec::new();
        for position in 0..skip + count {
            self.machine.output.text.clear();
            let event = self.event().await;
            let Some((items, (step, rule))) = self.replacement(plan, event, state.depth) else {
                return (children, true);
            };
            if position >= skip {
                let origin = Origin { rule, ..origin(step, Some(Move::Child(position))) };
                let Some(child) = self.state_or_stop(&vars, &formula.replaced(at, &items), origin) else {
                    return (children, true);
                };
                let output = core::mem::take(&mut self.machine.output.text);
                children.push(State { cut: (goal == Cell::atom(atoms::CUT)).then_some(barrier), output, ..child });
            }
        }
        (children, self.machine.is_spent())
    }

    fn interpret(&mut self, formula: &Formula, redex: Redex) -> Result<Degree, Fault> {
        let world = &mut *self.loaded.world.borrow_mut();
        match (redex, formula.0[redex.position()], formula.values(redex.position())) {
            (Redex::Apply(_), Item::Apply(operator, _), Some(args)) => {
                world.degrees.combine(&mut world.pool, operator, &args, self.machine.assignment())
            }
            _ => Ok(world.degrees.signature.bottom),
        }
    }

    /// Starts the machine on a goal.
    fn ask(&mut self, goal: Cell, barrier: usize, depth: usize) -> Plan {
        let (world, heap) = (&mut *self.loaded.world.borrow_mut(), &mut self.machine.heap);
        if let Some(predicate) = heap.functor(goal).and_then(|functor| own_predicate(world, functor)) {
            let args = heap.args(goal).to_vec();
            self.machine.start_predicate(predicate, &args, Mode::Step);
            return Plan::Rules;
        }
        let chosen = heap.new_var();
        let choose = |heap: &mut Heap, branch| heap.build(atoms::EQUALS, &[chosen, branch]);
        let (asked, plan) = if let Some([left, right]) = heap.matching(goal, atoms::SEMICOLON) {
            let left = match heap.matching(left, atoms::THEN) {
                Some([condition, then]) => {
                    let then = choose(heap, then);
                    heap.build(atoms::THEN, &[condition, then])
                }
                None => choose(heap, left),
            };
            let right = choose(heap, right);
            (heap.build(atoms::SEMICOLON, &[left, right]), Plan::Branch(chosen, barrier))
        } else if let Some([condition, then]) = heap.matching(goal, atoms::THEN) {
            let first = heap.build(atoms::ONCE, &[condition]);
            (heap.build(atoms::PLUS, &[first]), Plan::Then(then, barrier))
        } else if let Some(called) = extended(heap, goal) {
            (choose(heap, called), Plan::Branch(chosen, depth))
        } else if let Some([guards]) = heap.matching(goal, atoms::GUARDS) {
            (heap.build(world.pool.atom("$$choose"), &[guards, chosen]), Plan::Branch(chosen, depth))
        } else if let Some(parts) = around_cut(heap, goal) {
            (choose(heap, parts), Plan::Branch(chosen, barrier))
        } else {
            (goal, Plan::Whole)
        };
        if let Ok(call) = world.stub(Functor::new(atoms::CALL, 1), false, false) {
            self.machine.start(call, &[asked, asked], Mode::Raw);
        }
        plan
    }

    fn replacement(&mut self, plan: Plan, event: Event, depth: usize) -> Option<(Vec<Item>, Step)> {
        let world = &mut *self.loaded.world.borrow_mut();
        let builtin = (StepKind::Builtin, None);
        Some(match (event, plan) {
            (Event::Step { rule, body, similarity }, _) => {
                let mut items = Vec::new();
                if let Some((degree, tnorm)) = similarity.zip(world.program.similarity.tnorm) {
                    let tnorm = match tnorm.symbol().and_then(|symbol| self.machine.assignment().get(symbol)) {
                        Some(Choice::Connective(name)) => world.degrees.operator(&world.pool, name, 2).ok()?,
                        _ => tnorm,
                    };
                    items.extend([Item::Apply(tnorm, 2), Item::Degree(degree)]);
                }
                items.push(Item::Goal(body, depth));
                (items, (StepKind::Rule, Some(rule)))
            }
            (Event::Answer(_), Plan::Branch(chosen, barrier)) => (vec![Item::Goal(chosen, barrier)], builtin),
            (Event::Answer(degree), Plan::Then(then, barrier)) => {
                let and = world.degrees.operator(&world.pool, atoms::AND, 2).ok()?;
                (vec![Item::Apply(and, 2), Item::Degree(degree), Item::Goal(then, barrier)], builtin)
            }
            (Event::Answer(degree), _) => {
                let failed = degree == world.degrees.signature.bottom;
                (vec![Item::Degree(degree)], if failed { (StepKind::Failure, None) } else { builtin })
            }
            _ => return None,
        })
    }
}

/// The predicate that a functor names, unless it comes with the language.
fn own_predicate(world: &mut World, functor: Functor) -> Option<usize> {
    let is_builtin = world.is_connective(functor) || is_builtin(world.pool.name(functor.name()), functor.arity());
    (!is_builtin)
        .then(|| world.program.predicate(functor))
        .filter(|&number| !world.program.predicates[number].from_library)
}

/// The goal that `call(Goal, Args…)` stands for.
fn extended(heap: &mut Heap, goal: Cell) -> Option<Cell> {
    heap.functor(goal).filter(|functor| functor.name() == atoms::CALL && functor.arity() > 0)?;
    let called = heap.arg(goal, 0);
    let args = [heap.args(called), &heap.args(goal)[1..]].concat();
    heap.functor(called).filter(|_| args.len() <= MAX_ARITY).map(|functor| heap.build(functor.name(), &args))
}

/// For `{G}` with a cut in it, the same goal with the braces one level further in, so that the cut comes out of them.
fn around_cut(heap: &mut Heap, goal: Cell) -> Option<Cell> {
    let cut = Cell::atom(atoms::CUT);
    let [inner] = heap.matching(goal, atoms::BRACES)?;
    if inner == cut {
        return Some(cut);
    }
    heap.find_leaf(inner, |leaf| leaf == cut)?;
    let braced = |heap: &mut Heap, name, parts: [Cell; 2]| {
        let parts = parts.map(|part| heap.build(atoms::BRACES, &[part]));
        heap.build(name, &parts)
    };
    if let Some([left, otherwise]) = heap.matching(inner, atoms::SEMICOLON)
        && let Some(parts) = heap.matching(left, atoms::THEN)
    {
        let branches = [braced(heap, atoms::THEN, parts), heap.build(atoms::BRACES, &[otherwise])];
        return Some(heap.build(atoms::SEMICOLON, &branches));
    }
    let name = heap.functor(inner)?.name();
    let parts = heap.matching(inner, name).filter(|_| matches!(name, atoms::COMMA | atoms::SEMICOLON | atoms::THEN))?;
    Some(braced(heap, name, parts))
}
