//! Compiles the control constructs to choice points and jumps.

use alloc::vec::Vec;

use super::body::{Agenda, Scope, Task};
use super::compiler::Emitter;
use super::{Control, Op};
use crate::problem::Span;
use crate::syntax::{Id, Kind};
use crate::term::{Cell, Functor, Tag, atoms};

const TRY: Op = Op::Try { otherwise: 0 };
const JUMP: Op = Op::Jump { to: 0 };

/// The code of one construct, as it is put together. Most have this shape:
///
/// ```text
///            Mark outer;  Try otherwise;  Mark inner;  the inner goal;  …;  Jump end
/// otherwise: what to do without an answer
/// end:
/// ```
struct Construct {
    tasks: Vec<Task>,
    span: Span,
    otherwise: usize,
    end: usize,
    /// The slot that counts the choice points from before the construct.
    outer: u32,
    /// The slot that counts those from before its inner goal.
    inner: u32,
}

impl Construct {
    fn emit<const N: usize>(&mut self, ops: [Op; N]) {
        self.tasks.extend(ops.map(|op| Task::Emit(op, self.span)));
    }

    fn goal(&mut self, goal: Id, scope: Scope) {
        self.tasks.push(Task::Goal(goal, scope));
    }

    /// Leaves the choice point that leads to `otherwise`.
    fn open(&mut self) {
        self.emit([Op::Mark { slot: self.outer }]);
        self.tasks.push(Task::Branch(TRY, self.otherwise));
        self.emit([Op::Mark { slot: self.inner }]);
    }

    /// Opens the construct, and commits to the first answer of a goal that is above ⊥.
    fn first_answer(&mut self, goal: Id, scope: Scope) {
        self.open();
        self.goal(goal, scope);
        self.emit([Op::Require, Op::CutTo { slot: self.outer }]);
    }

    /// Ends the first branch, and adds the other.
    fn or_else(&mut self, task: Task) {
        self.tasks.extend([Task::Branch(JUMP, self.end), Task::Land(self.otherwise), task, Task::Land(self.end)]);
    }
}

impl Emitter<'_> {
    pub fn control(&mut self, control: Control, id: Id, scope: Scope, agenda: &mut Agenda) {
        let (args, span, top) = (self.tree.args(id), self.tree.span(id), self.top());
        match control {
            Control::True => _ = self.emit(Op::Load(top)),
            Control::Fail => _ = self.emit(Op::Fail),
            Control::Cut => {
                let slot = scope.cut.unwrap_or_else(|| {
                    let slot = self.new_slot();
                    self.emit_at(Op::MarkEntry { slot, guards: scope.guards }, span);
                    slot
                });
                self.emit(Op::CutTo { slot });
                self.emit(Op::Load(top));
            }
            Control::Call | Control::Part => self.call_term(args, control == Control::Part, scope, span),
            Control::AsDegree => agenda.then([Task::Goal(args[0], Scope { degree_only: true, ..scope })]),
            _ => {
                self.prepare_to_branch();
                self.branch(control, id, scope, agenda);
            }
        }
    }

    /// Whether a goal is `{…}` or a well-formed `guards(…)`, and the program has no meaning of its own for that.
    pub fn is_inlined(&self, goal: Id, functor: Functor) -> bool {
        let has_form = match (functor.name(), self.tree.args(goal)) {
            (atoms::BRACES, [_]) => true,
            (atoms::GUARDS, &[guards]) => self.guarded_branches(guards).is_some(),
            _ => false,
        };
        has_form && !self.style.crisp && self.world.comes_with_language(functor)
    }

    /// Compiles such a goal in place.
    pub fn inline(&mut self, goal: Id, functor: Functor, scope: Scope, agenda: &mut Agenda) {
        // A trace calls it as a term, which takes the library's definition.
        self.world.program.predicate(functor);
        let inner = self.tree.args(goal)[0];
        if functor.name() == atoms::GUARDS {
            return self.guards(inner, scope, agenda);
        }
        let span = self.tree.span(goal);
        let slot = self.new_slot();
        agenda.then([
            Task::Emit(Op::EnterCrisp { slot }, span),
            Task::Goal(inner, Scope { crisp: true, is_needed: false, ..scope }),
            Task::Emit(Op::LeaveCrisp { slot }, span),
            Task::Emit(Op::Load(self.top()), span),
        ]);
    }

    /// The guard and the body of each branch in `(G1 -> B1 ; G2 -> B2 ; …) on V`.
    fn guarded_branches(&self, guards: Id) -> Option<Vec<[Id; 2]>> {
        let [all, _] = self.tree.matching(guards, atoms::ON)?;
        let mut branches = Vec::new();
        let mut pending = alloc::vec![all];
        while let Some(id) = pending.pop() {
            match self.tree.matching(id, atoms::SEMICOLON) {
                Some([left, right]) => pending.extend([right, left]),
                None => branches.push(self.tree.matching(id, atoms::THEN)?),
            }
        }
        Some(branches)
    }

    /// Compiles `guards/1`: the plain branches, and where none of those passes the ones with `^`, or else a failure step.
    fn guards(&mut self, guards: Id, scope: Scope, agenda: &mut Agenda) {
        self.prepare_to_branch();
        let branches = self.guarded_branches(guards).unwrap_or_default();
        let degree = self.tree.args(guards)[1];
        let is_unused = matches!(self.tree.kind(degree), Kind::Var(var) if self.tree.vars[var].uses == 1);
        let mut tasks = Vec::new();
        let mut ends = Vec::new();
        for is_fallback in [false, true] {
            let mut code = self.construct(guards, agenda);
            code.open();
            for &[guard, body] in &branches {
                let marked = self.tree.matching(guard, atoms::CARET).map(|[guard]| guard);
                if marked.is_some() != is_fallback {
                    continue;
                }
                let next = agenda.label();
                let end = agenda.label();
                let barrier = self.new_slot();
                code.tasks.push(Task::Branch(TRY, next));
                code.emit([Op::Mark { slot: barrier }]);
                code.goal(
                    marked.unwrap_or(guard),
                    Scope { cut: Some(barrier), crisp: false, is_needed: false, ..scope },
                );
                code.emit([Op::Require]);
                if !is_unused {
                    code.tasks.push(Task::WithTerm(|_, args| Op::Reify { args }, 0, degree));
                    code.emit([Op::Require]);
                }
                code.emit([Op::Withdraw { slot: code.outer }]);
                code.goal(body, Scope { cut: Some(code.outer), ..scope });
                code.tasks.extend([Task::Branch(JUMP, end), Task::Land(next)]);
                ends.push(Task::Land(end));
            }
            code.emit([Op::Backtrack]);
            code.tasks.push(Task::Land(code.otherwise));
            tasks.append(&mut code.tasks);
        }
        tasks.push(Task::Emit(Op::Fail, self.tree.span(guards)));
        agenda.then(tasks.into_iter().chain(ends));
    }

    fn construct(&mut self, id: Id, agenda: &mut Agenda) -> Construct {
        Construct {
            tasks: Vec::new(),
            span: self.tree.span(id),
            otherwise: agenda.label(),
            end: agenda.label(),
            outer: self.new_slot(),
            inner: self.new_slot(),
        }
    }

    /// Compiles a construct that leaves a choice point.
    fn branch(&mut self, control: Control, id: Id, scope: Scope, agenda: &mut Agenda) {
        let args = self.tree.args(id);
        let top = self.top();
        let bottom = self.world.degrees.signature.bottom;
        let mut code = self.construct(id, agenda);
        // What else the construct has to remember while its inner goal runs.
        let kept = self.new_slot();
        // A cut in the inner goal stays inside it.
        let opaque = Scope { cut: Some(code.inner), is_needed: false, ..scope };
        match control {
            Control::Or => {
                if let Some([condition, then]) = self.tree.matching(args[0], atoms::THEN) {
                    code.first_answer(condition, opaque);
                    code.goal(then, scope);
                } else {
                    code.tasks.push(Task::Branch(TRY, code.otherwise));
                    code.goal(args[0], scope);
                }
                code.or_else(Task::Goal(args[1], scope));
            }
            Control::IfThen => {
                code.first_answer(args[0], opaque);
                code.emit([Op::Save { slot: kept }]);
                code.goal(args[1], scope);
                if !scope.crisp {
                    let condition = Cell::new(Tag::Slot, kept as usize);
                    match self.world.degrees.operator(&self.world.pool, atoms::AND, 2) {
                        Ok(and) => code.tasks.push(Task::Apply(and, [condition].into(), code.span)),
                        Err(fault) => self.report(fault.into(), code.span),
                    }
                }
                code.or_else(Task::Emit(Op::Backtrack, code.span));
            }
            Control::Once => {
                code.first_answer(args[0], opaque);
                code.or_else(Task::Emit(Op::Fail, code.span));
            }
            Control::Not => {
                // Backtracking undoes the goal's bindings but not the slot, which carries the verdict.
                code.emit([Op::Load(top), Op::Save { slot: kept }]);
                code.open();
                code.goal(args[0], opaque);
                code.emit([Op::Require, Op::CutTo { slot: code.inner }]);
                code.emit([Op::Load(bottom), Op::Save { slot: kept }, Op::Backtrack]);
                code.tasks.push(Task::Land(code.otherwise));
                code.emit([Op::Verdict { slot: kept }]);
            }
            Control::Positive => {
                code.emit([Op::Mark { slot: code.inner }]);
                code.goal(args[0], opaque);
                code.emit([Op::Require]);
            }
            Control::On => {
                code.open();
                code.goal(args[0], Scope { crisp: false, ..opaque });
                if !self.world.program.flags.failure_steps {
                    code.emit([Op::Require]);
                }
                code.emit([Op::Withdraw { slot: code.outer }]);
                code.or_else(Task::Emit(Op::Load(bottom), code.span));
                code.tasks.push(Task::WithTerm(|_, args| Op::Reify { args }, 0, args[1]));
            }
            Control::Crisp => {
                code.open();
                code.emit([Op::EnterCrisp { slot: kept }]);
                code.goal(args[0], Scope { crisp: true, ..opaque });
                code.emit([Op::LeaveCrisp { slot: kept }, Op::Withdraw { slot: code.outer }, Op::Load(top)]);
                code.or_else(Task::Emit(Op::Fail, code.span));
            }
            Control::OrElse => {
                code.open();
                code.goal(args[0], opaque);
                code.emit([Op::Withdraw { slot: code.outer }]);
                code.or_else(Task::Goal(args[1], scope));
            }
            Control::FindAll | Control::Gather => {
                let template = args[args.len() - 3];
                code.emit([Op::OpenBag { slot: kept }]);
                code.open();
                code.goal(args[args.len() - 2], opaque);
                code.emit([Op::Require]);
                code.tasks.push(Task::WithTerm(|slot, args| Op::Collect { slot, args }, kept, template));
                code.emit([Op::Backtrack]);
                code.tasks.extend([Task::Land(code.otherwise), Task::CloseBag(kept, id)]);
            }
            Control::Defuzzify => {
                code.emit([Op::OpenBag { slot: kept }]);
                code.open();
                code.goal(args[2], opaque);
                code.goal(args[3], opaque);
                code.tasks.push(Task::WithTerm(|slot, args| Op::Collect { slot, args }, kept, args[1]));
                code.emit([Op::Backtrack]);
                code.tasks.extend([Task::Land(code.otherwise), Task::Defuzzify(kept, id)]);
            }
            _ => {
                code.tasks.push(Task::Branch(Op::Catch { slot: kept, handler: 0 }, code.otherwise));
                code.emit([Op::Mark { slot: code.inner }]);
                code.goal(args[0], opaque);
                code.emit([Op::LeaveCatch { slot: kept }]);
                code.tasks.extend([Task::Branch(JUMP, code.end), Task::Land(code.otherwise)]);
                code.tasks.push(Task::WithTerm(|_, args| Op::Caught { args }, 0, args[1]));
                code.emit([Op::Mark { slot: code.outer }]);
                code.goal(args[2], Scope { cut: Some(code.outer), ..scope });
                code.tasks.push(Task::Land(code.end));
            }
        }
        agenda.then(code.tasks);
    }

    pub fn close_bag(&mut self, slot: u32, findall: Id) {
        let is_gather =
            self.tree.functor(findall).is_some_and(|functor| self.world.pool.name(functor.name()) == "$all");
        let default = if is_gather { atoms::NO_CONNECTIVE } else { atoms::AND };
        let operands = match *self.tree.args(findall) {
            [connective, _, _, list] => self.operands(&[connective, list]),
            ref args => [&[Cell::atom(default)], &self.operands(&args[2..])[..]].concat(),
        };
        let args = self.store(&operands);
        self.emit_at(Op::CloseBag { slot, args }, self.tree.span(findall));
    }
}
