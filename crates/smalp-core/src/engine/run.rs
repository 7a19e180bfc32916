//! The loop over operations.

use alloc::vec::Vec;

use super::choices::Alternative;
use super::limits::WORK_PER_RETURN;
use super::{Continuation, Event, Flow, Machine, Mode, Signal};
use crate::data::Stop;
use crate::degree::{Degree, Native, Operator};
use crate::program::{ANSWER, DEAD_END, FRAME_HEADER, NO_GUARD, Op, TABULATE, UNUSED, WEAKEN, World};
use crate::term::{Cell, Functor, Tag, atoms};

/// The work in one call of [`Machine::run`]. Memory is checked between two.
const QUANTUM: usize = 4096;

impl Machine {
    /// Runs for at most a quantum. After an answer, a step or a pause it can go on, and after the step limit too.
    pub fn run(&mut self, world: &mut World) -> Event {
        self.collect_garbage_if_due();
        if !self.make_room(world, 0) {
            return Event::Limit(Stop::MemoryLimit);
        }
        if !self.pay_for_work() {
            return Event::Limit(Stop::StepLimit);
        }
        let program = &world.program;
        self.watch.start_if_due(self.steps_taken());
        self.has_detours = !program.similarity.is_empty() || program.uses_tables() || self.watch.calls_left > 0;
        let deadline = self.heap.work + QUANTUM;
        loop {
            let mut signal = self.execute(world, deadline).err();
            while let Some(raised) = signal {
                signal = match raised {
                    Signal::Backtrack => self.backtrack(world).err(),
                    Signal::Throw(ball) => self.throw(world, ball).err(),
                    Signal::Symbolic => self.calculate_symbolically(world).err(),
                    Signal::Halt(event) => return self.locate(world, *event),
                };
            }
            if self.heap.work >= deadline {
                return Event::Paused;
            }
        }
    }

    #[inline(always)]
    pub(super) fn slot(&mut self, slot: u32) -> &mut Cell {
        &mut self.frames[self.frame + slot as usize]
    }

    #[inline(always)]
    pub(super) fn continuation(&self, last: bool) -> Continuation {
        let (frame, pc) = if last { self.frames[self.frame].as_pair() } else { (self.frame, self.pc) };
        Continuation { frame, pc }
    }

    /// The continuations from this one outwards, up to that of the nearest table or of the goal, which is left out.
    pub(super) fn continuations(&self, first: Continuation) -> impl Iterator<Item = Continuation> {
        let outer = |inner: &Continuation| {
            let (frame, pc) = self.frames[inner.frame].as_pair();
            Some(Continuation { frame, pc })
        };
        core::iter::successors(Some(first), outer).take_while(|at| at.pc != TABULATE && at.pc != ANSWER)
    }

    #[inline(always)]
    pub(super) fn proceed(&mut self, to: Continuation, degree: Degree) {
        (self.frame, self.pc, self.accumulator) = (to.frame, to.pc, degree);
    }

    /// Counts a step, or stops so that the current operation is the next to run.
    #[inline(always)]
    fn count_step(&mut self) -> Flow {
        if self.steps_left <= 0 {
            self.pc -= 1;
            return Err(Event::Limit(Stop::StepLimit).into());
        }
        self.steps_left -= 1;
        self.heap.work += 1;
        Ok(())
    }

    #[inline(always)]
    fn apply_native(&mut self, world: &mut World, native: Native, connective: u8, left: Degree) -> Flow {
        let right = self.accumulator;
        self.accumulator = if left.0.is(Tag::Float) && right.0.is(Tag::Float) {
            Degree::float(native.apply(left.0.as_float(), right.0.as_float()))
        } else {
            self.combine(world, Operator::Connective(connective.into()), &[left, right])?
        };
        Ok(())
    }

    #[inline(never)]
    pub(super) fn combine(&mut self, world: &mut World, operator: Operator, args: &[Degree]) -> Flow<Degree> {
        let degree = world.degrees.combine(&mut world.pool, operator, args, &self.assignment);
        self.heap.work += 2 + world.degrees.lattice.take_work();
        Ok(degree?)
    }

    /// Runs the common operations until the deadline, or until one raises a signal.
    #[inline(never)]
    fn execute(&mut self, world: &mut World, deadline: usize) -> Flow {
        loop {
            let op = &world.program.code[self.pc];
            self.pc += 1;
            match *op {
                Op::Call { predicate, args, last, own } => {
                    self.count_step()?;
                    self.site = if own { self.pc - 1 } else { self.site };
                    let arity = world.program.predicates[predicate as usize].functor.arity();
                    self.load_args(&world.program.operands[args as usize..][..arity]);
                    self.call(world, predicate as usize, self.continuation(last))?;
                }
                Op::Return => {
                    self.heap.work += WORK_PER_RETURN;
                    self.proceed(self.continuation(true), self.accumulator);
                }
                Op::Fact(degree) => self.proceed(self.continuation(true), degree),
                Op::Load(degree) => {
                    self.accumulator = degree;
                    continue;
                }
                Op::Save { slot } => {
                    *self.slot(slot) = self.accumulator.0;
                    continue;
                }
                Op::NativeConstant { native, connective, left } => {
                    self.apply_native(world, native, connective, left)?;
                    continue;
                }
                Op::NativeSlot { native, connective, slot } => {
                    let left = Degree(*self.slot(slot));
                    self.apply_native(world, native, connective, left)?;
                    continue;
                }
                Op::Build { slot, args } => {
                    *self.slot(slot) = self.build(&world.program.operands[args as usize..]);
                    continue;
                }
                Op::Compare { comparison, from, to } => {
                    self.count_step()?;
                    let [left, right] = self.calculate(world, from, to)?;
                    self.conclude(world, comparison.holds(left.compare(right)))?;
                }
                Op::Is { result, from, to } => {
                    self.count_step()?;
                    let [value] = self.calculate(world, from, to)?;
                    let (value, result) = (world.pool.number_cell(value), world.program.operands[result as usize]);
                    self.unify_operand(world, result, value)?;
                }
                Op::Unify { args } => {
                    self.count_step()?;
                    let left = self.load(world.program.operands[args as usize]);
                    self.unify_operand(world, world.program.operands[args as usize + 1], left)?;
                }
                op => self.execute_rare(world, op)?,
            }
            if self.heap.work >= deadline {
                return Ok(());
            }
        }
    }

    #[inline(never)]
    fn execute_rare(&mut self, world: &mut World, op: Op) -> Flow {
        let (top, bottom) = (world.degrees.signature.top, world.degrees.signature.bottom);
        let operand = |machine: &mut Self, world: &World, at: u32| machine.load(world.program.operands[at as usize]);
        let number = |count: usize| Cell::new(Tag::Int, count);
        match op {
            Op::CallTerm { args, extra, cut, degree_only, last } => {
                self.count_step()?;
                self.site = if world.program.site(self.pc - 1).is_some() { self.pc - 1 } else { self.site };
                self.load_args(&world.program.operands[args as usize..][..(1 + extra + u32::from(cut)) as usize]);
                let barrier = if cut { self.args.pop().filter(|barrier| barrier.is(Tag::Int)) } else { None };
                self.call_term(world, barrier.map(Cell::index), degree_only, self.continuation(last))?;
            }
            Op::Builtin { builtin, args } => {
                self.count_step()?;
                self.load_args(&world.program.operands[args as usize..][..builtin.arity()]);
                self.builtin(world, builtin)?;
            }
            Op::NewVar { slot } => *self.slot(slot) = self.heap.new_var(),
            Op::Set { slot, args } => *self.slot(slot) = operand(self, world, args),
            Op::Swap { slot } => {
                let degree = self.accumulator.0;
                self.accumulator = Degree(core::mem::replace(self.slot(slot), degree));
            }
            Op::Peek { args } => {
                let weight = operand(self, world, args);
                self.accumulator = self.as_degree(world, weight, true)?.unwrap_or(top);
            }
            Op::Apply { operator, args } => self.apply(world, operator, args as usize)?,
            Op::SkipIfBottom { asks, operator, to } if self.ends_conjunction(world, operator, asks)? => {
                (self.pc, self.accumulator) = (to as usize, bottom);
            }
            Op::Prune if world.degrees.is_value_at_bottom(&mut world.pool, self.accumulator)? => {
                return Err(Signal::Backtrack);
            }
            Op::Optional { slot, args, otherwise } => {
                self.start_optional(world, slot, args as usize, otherwise as usize)?;
            }
            Op::Answered { slot } => self.end_optional(world, slot)?,
            Op::Unanswered { slot } => self.skip_optional(world, slot)?,
            Op::Credit { rule } => self.rule = rule,
            Op::Tabulate => {
                self.count_step()?;
                self.tabulate(world)?;
            }
            Op::Jump { to } => self.pc = to as usize,
            Op::Try { otherwise } => self.push_choice(Alternative::Code, otherwise as usize),
            Op::Mark { slot } => *self.slot(slot) = number(self.choices.len()),
            Op::MarkEntry { slot, guards } => {
                let barrier = self.frames[self.frame + 1].as_pair().0;
                *self.slot(slot) = number(barrier);
                if guards != NO_GUARD && barrier < self.choices.len() {
                    self.check_guards_of_cut(world, guards);
                }
            }
            Op::CutTo { slot } => {
                let barrier = self.slot(slot).index();
                self.cut_to(barrier);
                // A loop may spend nearly all of its time under choice points that it then cuts.
                self.collect_garbage_if_due();
            }
            Op::Withdraw { slot } => {
                let position = self.slot(slot).index();
                self.withdraw(position);
            }
            Op::Require if !self.is_above_bottom(world, self.accumulator)? => return Err(Signal::Backtrack),
            Op::Backtrack => return Err(Signal::Backtrack),
            Op::Fail => self.conclude(world, false)?,
            Op::Verdict { slot } => {
                let unrefuted = *self.slot(slot) == top.0;
                self.conclude(world, unrefuted)?;
            }
            Op::Reify { args } => {
                let (target, term) = (operand(self, world, args), self.reify(world)?);
                self.unify_weakly(world, target, term)?;
            }
            Op::EnterCrisp { slot } => *self.slot(slot) = number(core::mem::replace(&mut self.crisp, true).into()),
            Op::LeaveCrisp { slot } => self.crisp = self.slot(slot).index() == 1,
            Op::OpenBag { slot } => {
                *self.slot(slot) = number(self.bags.len());
                self.bags.push(Vec::new());
            }
            Op::Collect { slot, args } => {
                let (bag, template) = (self.slot(slot).index(), operand(self, world, args));
                self.collect(bag, template);
            }
            Op::CloseBag { slot, args } => {
                let (connective, list) = (operand(self, world, args), operand(self, world, args + 1));
                let bag = self.slot(slot).index();
                self.close_bag(world, bag, connective, list)?;
            }
            Op::Defuzzify { slot, args } => {
                let (method, result) = (operand(self, world, args), operand(self, world, args + 1));
                let bag = self.slot(slot).index();
                self.defuzzify(world, bag, method, result)?;
            }
            Op::Catch { slot, handler } => {
                self.has_caught = true;
                let left = self.heap.new_var();
                *self.slot(slot) = left;
                self.push_choice(Alternative::Catch { left, bags: self.bags.len() as u32 }, handler as usize);
            }
            Op::LeaveCatch { slot } => {
                let left = *self.slot(slot);
                self.leave_catch(left);
            }
            Op::Caught { args } => {
                let catcher = operand(self, world, args);
                if !self.unify(world, catcher, self.ball.term)? {
                    return Err(Signal::Throw(self.ball.term));
                }
            }
            Op::SkipUnlessStepping { to } if self.mode != Mode::Step => self.pc = to as usize,
            Op::Reveal { rule, args } => {
                let (body, caller) = (operand(self, world, args), self.continuation(true));
                let similarity =
                    (caller.pc == WEAKEN).then(|| Degree(self.frames[caller.frame + FRAME_HEADER as usize]));
                self.pc = DEAD_END;
                return Err(Event::Step { rule, body, similarity }.into());
            }
            Op::Weaken => {
                let similarity = Degree(*self.slot(FRAME_HEADER));
                let degree = self.conjoin_similarity(world, similarity, self.accumulator)?;
                self.proceed(self.continuation(true), degree);
            }
            Op::Answer => {
                self.pc = DEAD_END;
                let drops_bottom = self.mode == Mode::Goal && !world.program.flags.failure_steps;
                if !drops_bottom || self.is_above_bottom(world, self.accumulator)? {
                    self.answered = true;
                    return Err(Event::Answer(self.accumulator).into());
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn apply(&mut self, world: &mut World, operator: Operator, args: usize) -> Flow {
        let count = world.program.operands[args].index();
        let degree = |machine: &mut Self, at: usize| match world.program.operands.get(args + 1 + at) {
            Some(&operand) if at + 1 < count => Degree(machine.load(operand)),
            _ => machine.accumulator,
        };
        self.accumulator = if count <= 2 {
            let degrees = [degree(self, 0), degree(self, 1)];
            self.combine(world, operator, &degrees[..count])?
        } else {
            let degrees: Vec<_> = (0..count).map(|at| degree(self, at)).collect();
            self.combine(world, operator, &degrees)?
        };
        Ok(())
    }

    /// Ends a built-in: with ⊤ if it succeeded, and otherwise with a failure step or a dead end.
    #[inline(always)]
    pub(super) fn conclude(&mut self, world: &World, succeeded: bool) -> Flow {
        if !succeeded && (self.crisp || !world.program.flags.failure_steps) {
            return Err(Signal::Backtrack);
        }
        self.accumulator = if succeeded { world.degrees.signature.top } else { world.degrees.signature.bottom };
        Ok(())
    }

    #[inline(always)]
    pub(super) fn unify_operand(&mut self, world: &mut World, operand: Cell, value: Cell) -> Flow {
        if operand.is(Tag::NewSlot) && operand != UNUSED {
            *self.slot(operand.index() as u32) = value;
            return self.conclude(world, true);
        }
        let operand = self.load(operand);
        let unified = self.unify(world, operand, value)?;
        self.conclude(world, unified)
    }

    /// Unifies, or leaves no trace.
    pub(super) fn unify(&mut self, world: &mut World, left: Cell, right: Cell) -> Flow<bool> {
        let mark = self.heap.trail.len();
        let unified = self.heap.unify(left, right);
        if unified {
            self.heap.tidy(mark, self.newest_choice().heap as usize);
        } else {
            self.heap.undo(mark);
            self.check_clash(world)?;
        }
        Ok(unified)
    }

    pub(super) fn atom(&mut self, world: &mut World, name: &str) -> Cell {
        Cell::atom(world.pool.atom(name))
    }

    pub(super) fn indicator(&mut self, functor: Functor) -> Cell {
        self.heap.build(atoms::SLASH, &[Cell::atom(functor.name()), Cell::new(Tag::Int, functor.arity())])
    }
}
