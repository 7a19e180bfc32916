//! Compiles a body: degrees, connectives and calls. It works from a stack of tasks, since a body may be very deep.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::compiler::Emitter;
use super::tabled::Guard;
use super::{Builtin, Control, NO_GUARD, Op, World};
use crate::data::SymbolKind;
use crate::degree::{Degree, Native, Operator};
use crate::problem::{Problem, Span};
use crate::syntax::{Id, Kind, decimal_comma};
use crate::term::{Cell, Functor, Heap, Tag, atoms};

/// What a goal inherits from the constructs around it.
#[derive(Clone, Copy)]
pub(super) struct Scope {
    /// The slot with the barrier for cuts; without one, they cut the clause.
    pub cut: Option<u32>,
    /// Inside `$…$`, or in plain Prolog.
    pub crisp: bool,
    /// Inside `td(…)` or a weight, where nothing may be called.
    pub degree_only: bool,
    /// Whether only conjunctions lie between the goal and the head.
    pub is_needed: bool,
    /// The goals before it that a cut checks, as in [`Op::MarkEntry`].
    pub guards: u32,
}

pub(super) enum Task {
    Goal(Id, Scope),
    /// Emits an operation, with its place.
    Emit(Op, Span),
    /// Emits a jump, or whatever else has a target, and remembers it under this label.
    Branch(Op, usize),
    Land(usize),
    /// Emits an operation on one term.
    WithTerm(fn(u32, u32) -> Op, u32, Id),
    CloseBag(u32, Id),
    Defuzzify(u32, Id),
    /// Applies an operator to these operands and the accumulator.
    Apply(Operator, Vec<Cell>, Span),
    /// Notes that the next operation applies a conjunction to the degree of a test.
    NoteTest,
}

/// The tasks that are left, and the jumps that wait for their targets.
#[derive(Default)]
pub(super) struct Agenda {
    tasks: Vec<Task>,
    jumps: Vec<u32>,
}

impl Agenda {
    pub fn label(&mut self) -> usize {
        self.jumps.push(0);
        self.jumps.len() - 1
    }

    /// Puts tasks ahead of all others, in the order given.
    pub fn then(&mut self, tasks: impl IntoIterator<Item = Task, IntoIter: DoubleEndedIterator>) {
        self.tasks.extend(tasks.into_iter().rev());
    }
}

impl Emitter<'_> {
    pub fn body(&mut self, body: Option<Id>) {
        let scope = Scope { cut: None, crisp: self.style.crisp, degree_only: false, is_needed: true, guards: NO_GUARD };
        let weight = body.map(|body| self.tree.matching(body, atoms::TD).map_or(body, |[weight]| weight));
        if let Some(degree) = weight.map_or(Some(self.top()), |weight| self.literal(weight)) {
            self.credit_rule();
            self.emit(Op::Fact(degree));
            return;
        }
        let (start, mut agenda) = (self.here() as usize, Agenda::default());
        agenda.then(body.map(|body| Task::Goal(body, scope)));
        while let Some(task) = agenda.tasks.pop() {
            match task {
                Task::Goal(id, scope) => self.goal(id, scope, &mut agenda),
                Task::Emit(op, span) => _ = self.emit_at(op, span),
                Task::Branch(op, label) => agenda.jumps[label] = self.emit(op),
                Task::Land(label) => self.land(agenda.jumps[label]),
                Task::WithTerm(op, slot, id) => {
                    let args = self.arguments(&[id]);
                    self.emit_at(op(slot, args), self.tree.span(id));
                }
                Task::CloseBag(slot, id) => self.close_bag(slot, id),
                Task::Defuzzify(slot, id) => {
                    let args = self.arguments(&[self.tree.args(id)[0], self.tree.args(id)[4]]);
                    self.emit_at(Op::Defuzzify { slot, args }, self.tree.span(id));
                }
                Task::Apply(operator, operands, span) => self.apply(operator, &operands, span),
                Task::NoteTest => {
                    let next = self.here();
                    self.world.program.after_tests.push(next);
                }
            }
        }
        self.credit_rule();
        self.emit(Op::Return);
        self.mark_last_calls(start);
    }

    fn credit_rule(&mut self) {
        if let Some(rule) = self.credit {
            self.emit(Op::Credit { rule });
        }
    }

    fn mark_last_calls(&mut self, start: usize) {
        let code = &mut self.world.program.code;
        for at in (start..code.len() - 1).rev() {
            let next = if let Op::Jump { to } = code[at] { to as usize } else { at + 1 };
            let returns_next = matches!(code[next], Op::Return);
            match &mut code[at] {
                jump @ Op::Jump { .. } if returns_next => *jump = Op::Return,
                Op::Call { last, .. } | Op::CallTerm { last, .. } => *last = returns_next,
                _ => {}
            }
        }
    }

    /// The value that a node is, if it is a member of the lattice.
    fn literal(&mut self, id: Id) -> Option<Degree> {
        let (tree, World { pool, degrees, .. }) = (self.tree, &mut *self.world);
        if degrees.signature.only_numbers
            && let Some(value) = tree.atomic(id).and_then(|cell| Degree(cell).number())
        {
            return (!self.style.crisp && (0.0..=1.0).contains(&value)).then_some(Degree::float(value));
        }
        // Trying each level of a long chain of goals would take quadratic time.
        let is_chain = tree.functor(id).is_some_and(|functor| {
            let is_control =
                Control::named(pool.name(functor.name()), functor.arity()).is_some() && functor.arity() > 0;
            let is_structure = is_control || functor.name() == atoms::COMMA || pool.sign(functor.name()).is_some();
            !degrees.is_shaped(functor) && (is_structure || degrees.signature.only_numbers && functor.arity() > 0)
        });
        if self.style.crisp || !tree.nodes[id].ground || is_chain {
            return None;
        }
        let mut heap = Heap::default();
        let term = tree.build_with(id, &mut heap, &[]);
        degrees.member(pool, &mut heap, term).map_err(|fault| self.report(fault.into(), tree.span(id))).ok()?
    }

    fn goal(&mut self, id: Id, scope: Scope, agenda: &mut Agenda) {
        let (tree, span) = (self.tree, self.tree.span(id));
        if let Some(degree) = self.literal(id) {
            self.emit(Op::Load(degree));
            return self.require_if(scope.crisp, span);
        }
        let Some(functor) = tree.functor(id) else {
            match tree.kind(id) {
                Kind::Atomic(cell) => {
                    match self.world.degrees.symbols.find(cell.name()).filter(|_| cell.is(Tag::Symbol)) {
                        Some(symbol) => {
                            self.world.degrees.symbols.mark_as_degree(symbol);
                            self.apply(Operator::Symbol(symbol as u32), &[], span);
                        }
                        None => self.reject_degree(id),
                    }
                }
                _ if self.is_optional(scope) => self.optional(id, true, scope, agenda),
                _ => self.call_term(&[id], false, scope, span),
            }
            return self.require_if(scope.crisp && tree.atomic(id).is_some(), span);
        };
        if self.world.is_connective(functor) {
            return self.connective(id, functor, scope, agenda);
        }
        let name = self.world.pool.name(functor.name());
        let (control, builtin) = (Control::named(name, functor.arity()), Builtin::named(name, functor.arity()));
        match (control, builtin) {
            _ if scope.degree_only && control != Some(Control::AsDegree) => {
                let holds_symbol = self.world.degrees.is_shaped(functor) && !self.style.concrete;
                if tree.nodes[id].ground && !holds_symbol {
                    return self.reject_degree(id);
                }
                self.call_term(&[id], false, Scope { degree_only: true, ..scope }, span);
            }
            (None | Some(Control::Call | Control::Fail), _) if self.is_optional(scope) => {
                let only_tests = matches!(builtin, Some(Builtin::Compare(_) | Builtin::Order(_) | Builtin::Type(_)));
                self.optional(id, !only_tests, scope, agenda);
            }
            (Some(control), _) => self.control(control, id, scope, agenda),
            (_, Some(builtin)) => self.builtin(builtin, id),
            _ if self.is_inlined(id, functor) => self.inline(id, functor, scope, agenda),
            _ => {
                let (predicate, args) = (self.world.program.predicate(functor) as u32, self.arguments(tree.args(id)));
                self.emit_at(Op::Call { predicate, args, last: false, own: self.style.own }, span);
                self.require_if(scope.crisp, span);
            }
        }
    }

    /// Inside `$…$`, a fuzzy goal fails at ⊥. Plain Prolog has no such goals.
    fn require_if(&mut self, crisp: bool, span: Span) {
        if crisp && !self.style.crisp {
            self.emit_at(Op::Require, span);
        }
    }

    fn reject_degree(&mut self, id: Id) {
        let (text, span) = (self.log.text(self.source), self.tree.span(id));
        let written: String = text.get(span.range()).unwrap_or("").chars().take(60).collect();
        if let Some((problem, span)) = decimal_comma(&text, (span.start as usize).wrapping_sub(1)) {
            return self.report(problem, span);
        }
        let problem = match () {
            () if self.style.crisp => Problem::error(format!("`{written}` cannot be called")),
            () => self.world.not_a_degree(&written),
        };
        self.report(problem, span);
    }

    pub fn call_term(&mut self, ids: &[Id], cut: bool, scope: Scope, span: Span) {
        let (args, extra) = (self.arguments(ids), ids.len() as u32 - 1 - u32::from(cut));
        self.emit_at(Op::CallTerm { args, extra, cut, degree_only: scope.degree_only, last: false }, span);
        self.require_if(scope.crisp, span);
    }

    fn builtin(&mut self, builtin: Builtin, id: Id) {
        let op = match (builtin, self.tree.args(id)) {
            (Builtin::Unify, &[left, right]) if self.define(left, right) || self.define(right, left) => {
                Op::Load(self.top())
            }
            (Builtin::Unify, args) => Op::Unify { args: self.arguments(args) },
            (Builtin::Is, &[result, expression]) => {
                let (from, to) = self.arithmetic(&[expression]);
                Op::Is { result: self.arguments(&[result]), from, to }
            }
            (Builtin::Compare(comparison), args) => {
                let (from, to) = self.arithmetic(args);
                Op::Compare { comparison, from, to }
            }
            (_, args) => Op::Builtin { builtin, args: self.arguments(args) },
        };
        self.emit_at(op, self.tree.span(id));
    }

    fn connective(&mut self, id: Id, functor: Functor, scope: Scope, agenda: &mut Agenda) {
        let (name, args, token) = (functor.name(), self.tree.args(id), self.tree.nodes[id].token);
        if name == atoms::COMMA
            && let Some((problem, span)) = decimal_comma(&self.log.text(self.source), token.start as usize)
            && args.first().is_some_and(|&left| self.tree.span(left) == Span { end: token.start, ..span })
        {
            return self.report(problem, span);
        }
        match name {
            atoms::COMMA if scope.crisp => return agenda.then(args.iter().map(|&arg| Task::Goal(arg, scope))),
            atoms::OR if self.style.crisp && args.len() == 2 => return self.control(Control::Or, id, scope, agenda),
            _ => {}
        }
        let operator = match self.world.degrees.operator(&self.world.pool, name, args.len()) {
            Ok(operator) if !args.is_empty() => operator,
            found => {
                let lacks_arguments = || Problem::error(format!("`{}` needs arguments", self.world.pool.name(name)));
                self.report(found.map_or_else(Problem::from, |_| lacks_arguments()), token);
                return agenda.then(args.iter().map(|&arg| Task::Goal(arg, scope)));
            }
        };
        self.warn_of_nesting(operator, args.len(), token);
        if let [left, right] = *args
            && self.is_neutral(left, operator, scope)
        {
            return agenda.then([Task::Goal(left, scope), Task::Goal(right, scope)]);
        }
        // Inside `$…$` a connective is still fuzzy, and it is its result that must be above ⊥.
        agenda.then((scope.crisp && !self.style.crisp).then_some(Task::Emit(Op::Require, token)));
        let scope = Scope { crisp: false, ..scope };
        match *args {
            [weight, body] if self.world.is_conjunction(operator) && self.is_computed(weight) && !scope.degree_only => {
                self.weigh_afterwards(operator, [weight, body], scope, token, agenda);
            }
            _ => self.apply_to(operator, args, scope, token, agenda),
        }
    }

    /// Whether a goal is `td(T)` with a variable in it, as a weight that the body computes is.
    fn is_computed(&self, goal: Id) -> bool {
        self.tree.matching::<1>(goal, atoms::TD).is_some() && !self.tree.nodes[goal].ground
    }

    /// Schedules a conjunction whose left side is read once its right side has run.
    fn weigh_afterwards(&mut self, operator: Operator, sides: [Id; 2], scope: Scope, token: Span, agenda: &mut Agenda) {
        let [weight, body] = sides;
        let slot = self.new_slot();
        let mut tasks = Vec::new();
        let mut skip = None;
        // A weight that is known from the start, and is at ⊥, still keeps the body from running.
        if let Guard::Skip { asks } = self.guard(operator, scope) {
            self.prepare_to_branch();
            let label = agenda.label();
            tasks.push(Task::WithTerm(|_, args| Op::Peek { args }, 0, self.tree.args(weight)[0]));
            tasks.push(Task::Branch(Op::SkipIfBottom { asks, operator, to: 0 }, label));
            skip = Some(Task::Land(label));
        }
        tasks.push(Task::Goal(body, scope));
        if self.guard(operator, scope) == Guard::Prune {
            tasks.push(Task::Emit(Op::Prune, token));
        }
        tasks.extend([Task::Emit(Op::Save { slot }, token), Task::Goal(weight, scope)]);
        tasks.push(Task::Emit(Op::Swap { slot }, token));
        tasks.extend(self.note_of_test(body));
        tasks.push(Task::Apply(operator, [Cell::new(Tag::Slot, slot as usize)].into(), token));
        agenda.then(tasks.into_iter().chain(skip));
    }

    /// A note, if a goal is made of built-in tests alone. Only a project with symbols reads such notes.
    fn note_of_test(&self, goal: Id) -> Option<Task> {
        if self.style.concrete {
            return None;
        }
        let mut parts = alloc::vec![goal];
        while let Some(part) = parts.pop() {
            let functor = self.tree.functor(part)?;
            let name = self.world.pool.name(functor.name());
            let is_concrete = self.world.pool.sign(functor.name()).is_none_or(|sign| !sign.symbolic);
            match (Builtin::named(name, functor.arity()), Control::named(name, functor.arity())) {
                _ if self.world.is_connective(functor) && is_concrete => parts.extend(self.tree.args(part)),
                (Some(Builtin::WeakUnify | Builtin::Shape), _) => return None,
                (Some(_), _) | (_, Some(Control::Not | Control::Crisp | Control::Fail | Control::Cut)) => {}
                _ => return None,
            }
        }
        Some(Task::NoteTest)
    }

    /// Adds a goal, whose degree will be in a slot, to those that a later cut checks.
    fn add_guard(&mut self, goal: Id, slot: u32, guards: u32) -> u32 {
        let is_goal = self.tree.functor(goal).is_none_or(|functor| functor.name() != atoms::TD);
        if !(is_goal && self.has_cut && self.style.own && self.world.program.flags.failure_steps) {
            return guards;
        }
        self.store(&[Cell::pair(slot as usize, guards as usize)])
    }

    /// Schedules the arguments of an operator and its application.
    fn apply_to(&mut self, operator: Operator, args: &[Id], scope: Scope, token: Span, agenda: &mut Agenda) {
        let guard = self.guard(operator, scope);
        let mut scope = Scope { is_needed: scope.is_needed && self.world.is_conjunction(operator), ..scope };
        let mut tasks = Vec::new();
        let mut operands = Vec::new();
        let mut skips = Vec::new();
        for &arg in &args[..args.len() - 1] {
            if let Some(degree) = self.literal(self.tree.matching(arg, atoms::TD).map_or(arg, |[inner]| inner))
                && (guard == Guard::None || self.style.tabled && self.is_above_bottom(degree))
            {
                operands.push(degree.0);
                continue;
            }
            let slot = self.new_slot();
            operands.push(Cell::new(Tag::Slot, slot as usize));
            tasks.push(Task::Goal(arg, scope));
            match guard {
                Guard::None if self.world.is_conjunction(operator) => {
                    scope.guards = self.add_guard(arg, slot, scope.guards);
                }
                Guard::None => {}
                Guard::Prune => tasks.push(Task::Emit(Op::Prune, token)),
                Guard::Skip { asks } => {
                    self.prepare_to_branch();
                    let skip = agenda.label();
                    tasks.push(Task::Branch(Op::SkipIfBottom { asks, operator, to: 0 }, skip));
                    skips.push(Task::Land(skip));
                }
            }
            tasks.push(Task::Emit(Op::Save { slot }, token));
        }
        tasks.push(Task::Goal(args[args.len() - 1], scope));
        tasks.extend(self.note_of_test(args[0]));
        tasks.push(Task::Apply(operator, operands, token));
        agenda.then(tasks.into_iter().chain(skips));
    }

    fn is_above_bottom(&mut self, value: Degree) -> bool {
        matches!(self.world.degrees.is_bottom(&mut self.world.pool, value), Ok(false))
    }

    /// Whether a goal can only give ⊤ or a dead end, and the operator leaves its other argument exactly as it is.
    fn is_neutral(&self, goal: Id, operator: Operator, scope: Scope) -> bool {
        let builtin = self.tree.functor(goal).and_then(|f| Builtin::named(self.world.pool.name(f.name()), f.arity()));
        let is_crisp =
            builtin.is_some_and(|builtin| builtin != Builtin::WeakUnify) && !self.world.program.flags.failure_steps;
        let is_cut = self.tree.name(goal) == Some(atoms::CUT);
        self.style.concrete
            && (is_crisp && !self.is_optional(scope) || is_cut)
            && matches!(self.native(operator), Some(Native::AndProd | Native::AndGodel))
    }

    fn native(&self, operator: Operator) -> Option<Native> {
        let Operator::Connective(connective) = operator else { return None };
        self.world.degrees.signature.connectives[connective as usize].native
    }

    fn warn_of_nesting(&mut self, operator: Operator, arity: usize, token: Span) {
        let Operator::Connective(connective) = operator else { return };
        let connective = &self.world.degrees.signature.connectives[connective as usize];
        if connective.kind == SymbolKind::Aggregator && connective.arity < arity {
            let name = self.world.pool.name(connective.name);
            let problem = Problem::warning(format!("`{name}` takes two arguments, so these {arity} nest to the right"))
                .help(format!(
                    "`{name}(x, y, z)` is `{name}(x, {name}(y, z))`, in which x counts for more than y or z"
                ));
            self.report(problem, token);
        }
    }

    /// With no operands, a symbol is a symbolic value; any other operator takes the accumulator as its last argument.
    fn apply(&mut self, operator: Operator, operands: &[Cell], span: Span) {
        let is_value =
            operator.symbol().is_some_and(|symbol| self.world.degrees.symbols[symbol].kind == SymbolKind::Value);
        let op = match (operator, self.native(operator), operands) {
            (Operator::Connective(connective), Some(native), &[left]) => match (connective as u8, left.tag()) {
                (connective, Tag::Slot) => Op::NativeSlot { native, connective, slot: left.index() as u32 },
                (connective, _) => Op::NativeConstant { native, connective, left: Degree(left) },
            },
            _ => {
                let args = self.store(&[Cell::new(Tag::Int, operands.len() + usize::from(!is_value))]);
                self.store(operands);
                Op::Apply { operator, args }
            }
        };
        self.emit_at(op, span);
    }
}

impl World {
    pub fn not_a_degree(&mut self, written: &str) -> Problem {
        let (bottom, top) =
            (self.show(self.degrees.signature.bottom, false), self.show(self.degrees.signature.top, false));
        let problem = Problem::error(format!("`{written}` is not a degree of the lattice"));
        let members = self.degrees.lattice.candidates(&mut self.pool, None).unwrap_or_default();
        let names: Vec<_> = members.into_iter().filter(|m| m.number().is_none()).map(|m| self.show(m, false)).collect();
        problem.help(format!("its degrees go from {bottom} to {top}")).suggest(written, names)
    }
}
