//! Compiles the control constructs to choice points and jumps.

use alloc::vec::Vec;

use super::body::{Agenda, Scope, Task};
use super::compiler::Emitter;
use super::{Control, Op};
use crate::syntax::Id;
use crate::term::{Cell, Tag, atoms};

const TRY: Op = Op::Try { otherwise: 0 };
const JUMP: Op = Op::Jump { to: 0 };

impl Emitter<'_> {
    pub fn control(&mut self, control: Control, id: Id, scope: Scope, agenda: &mut Agenda) {
        let (args, span, top) = (self.tree.args(id), self.tree.span(id), self.top());
        match control {
            Control::True => _ = self.emit(Op::Load(top)),
            Control::Fail => _ = self.emit(Op::Fail),
            Control::Cut => {
                let slot = scope.cut.unwrap_or_else(|| {
                    let slot = self.new_slot();
                    self.emit(Op::MarkEntry { slot });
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

    fn branch(&mut self, control: Control, id: Id, scope: Scope, agenda: &mut Agenda) {
        let (tree, args, span) = (self.tree, self.tree.args(id), self.tree.span(id));
        let (top, bottom) = (self.top(), self.world.degrees.signature.bottom);
        let (otherwise, end) = (agenda.label(), agenda.label());
        // The choice points before the construct, those before its inner goal, and a slot for what else it keeps.
        let [outer, inner, kept] = [(); 3].map(|()| self.new_slot());
        let emit = |op| Task::Emit(op, span);
        let open = || [emit(Op::Mark { slot: outer }), Task::Branch(TRY, otherwise), emit(Op::Mark { slot: inner })];
        let opaque = Scope { cut: Some(inner), ..scope };
        let first_answer = |goal| [Task::Goal(goal, opaque), emit(Op::Require), emit(Op::CutTo { slot: outer })];
        let or_else = |task| [Task::Branch(JUMP, end), Task::Land(otherwise), task, Task::Land(end)];
        let mut tasks = Vec::new();
        match control {
            Control::Or => {
                if let Some([condition, then]) = tree.matching(args[0], atoms::THEN) {
                    tasks.extend(open().into_iter().chain(first_answer(condition)).chain([Task::Goal(then, scope)]));
                } else {
                    tasks.extend([Task::Branch(TRY, otherwise), Task::Goal(args[0], scope)]);
                }
                tasks.extend(or_else(Task::Goal(args[1], scope)));
            }
            Control::IfThen => {
                tasks.extend(open().into_iter().chain(first_answer(args[0])));
                tasks.extend([emit(Op::Save { slot: kept }), Task::Goal(args[1], scope)]);
                if !scope.crisp {
                    match self.world.degrees.operator(&self.world.pool, atoms::AND, 2) {
                        Ok(and) => tasks.push(Task::Apply(and, [Cell::new(Tag::Slot, kept as usize)].into(), span)),
                        Err(fault) => self.report(fault.into(), span),
                    }
                }
                tasks.extend(or_else(emit(Op::Backtrack)));
            }
            Control::Once => {
                tasks.extend(open().into_iter().chain(first_answer(args[0])).chain(or_else(emit(Op::Fail))))
            }
            Control::Not => {
                tasks.extend([emit(Op::Load(top)), emit(Op::Save { slot: kept })].into_iter().chain(open()));
                tasks.extend([Task::Goal(args[0], opaque), emit(Op::Require), emit(Op::CutTo { slot: inner })]);
                tasks.extend([emit(Op::Load(bottom)), emit(Op::Save { slot: kept }), emit(Op::Backtrack)]);
                tasks.extend([Task::Land(otherwise), emit(Op::Verdict { slot: kept })]);
            }
            Control::Positive => {
                tasks.extend([emit(Op::Mark { slot: inner }), Task::Goal(args[0], opaque), emit(Op::Require)])
            }
            Control::On => {
                tasks.extend(open().into_iter().chain([Task::Goal(args[0], Scope { crisp: false, ..opaque })]));
                tasks.extend((!self.world.program.flags.failure_steps).then(|| emit(Op::Require)));
                tasks.extend([emit(Op::Withdraw { slot: outer })].into_iter().chain(or_else(emit(Op::Load(bottom)))));
                tasks.push(Task::WithTerm(|_, args| Op::Reify { args }, 0, args[1]));
            }
            Control::Crisp => {
                tasks.extend(open().into_iter().chain([emit(Op::EnterCrisp { slot: kept })]));
                tasks.extend([
                    Task::Goal(args[0], Scope { crisp: true, ..opaque }),
                    emit(Op::LeaveCrisp { slot: kept }),
                ]);
                tasks.extend([emit(Op::Withdraw { slot: outer }), emit(Op::Load(top))]);
                tasks.extend(or_else(emit(Op::Fail)));
            }
            Control::FindAll => {
                let (template, goal) = (args[args.len() - 3], args[args.len() - 2]);
                tasks.extend([emit(Op::OpenBag { slot: kept })].into_iter().chain(open()));
                tasks.extend([Task::Goal(goal, opaque), emit(Op::Require)]);
                tasks.push(Task::WithTerm(|slot, args| Op::Collect { slot, args }, kept, template));
                tasks.extend([emit(Op::Backtrack), Task::Land(otherwise), Task::CloseBag(kept, id)]);
            }
            _ => {
                tasks.extend([
                    Task::Branch(Op::Catch { slot: kept, handler: 0 }, otherwise),
                    emit(Op::Mark { slot: inner }),
                ]);
                tasks.extend([
                    Task::Goal(args[0], opaque),
                    emit(Op::LeaveCatch { slot: kept }),
                    Task::Branch(JUMP, end),
                ]);
                tasks.extend([Task::Land(otherwise), Task::WithTerm(|_, args| Op::Caught { args }, 0, args[1])]);
                tasks
                    .extend([emit(Op::Mark { slot: outer }), Task::Goal(args[2], Scope { cut: Some(outer), ..scope })]);
                tasks.push(Task::Land(end));
            }
        }
        agenda.then(tasks);
    }

    pub fn close_bag(&mut self, slot: u32, findall: Id) {
        let operands = match *self.tree.args(findall) {
            [connective, _, _, list] => self.operands(&[connective, list]),
            ref args => [&[Cell::atom(atoms::AND)], &self.operands(&args[2..])[..]].concat(),
        };
        let args = self.store(&operands);
        self.emit_at(Op::CloseBag { slot, args }, self.tree.span(findall));
    }
}
