//! Admissible steps: choosing a rule for an atom, and the failure step where there is none.

use super::choices::{Alternative, Marks};
use super::tabling::Callee;
use super::{Continuation, Flow, Machine, Mode, Signal};
use crate::problem::Problem;
use crate::program::{Clause, Cursor, Unknown, World, is_builtin, key_of, unsupported};
use crate::term::{Cell, Functor, Tag, atoms};

/// The work of looking for a name like one that has no rules. A program can make up such names without end.
const WORK_PER_SUGGESTION: usize = 4096;

impl Machine {
    /// Calls a predicate on the arguments.
    #[inline(always)]
    pub(super) fn call(&mut self, world: &mut World, predicate: usize, then: Continuation) -> Flow {
        let program = &mut world.program;
        let definition = &mut program.predicates[predicate];
        if definition.clauses.is_empty() || self.has_detours {
            return self.call_slowly(world, predicate, then);
        }
        let cursor = definition.candidates(&program.operands, &program.statics, |at| key_of(&self.heap, self.args[at]));
        self.try_clauses(world, predicate, cursor, then, false)
    }

    /// With `matched`, an earlier head has unified, so there is no failure step.
    #[inline(always)]
    pub(super) fn try_clauses(
        &mut self,
        world: &mut World,
        predicate: usize,
        mut cursor: Cursor,
        then: Continuation,
        matched: bool,
    ) -> Flow {
        let (frame, marks) = (self.free_frame(then.frame), self.marks());
        while !cursor.is_done() {
            let clause = world.program.predicates[predicate].advance(&mut cursor);
            if self.match_head(&world.program.operands, clause, frame) {
                self.open_frame(frame, clause, then);
                self.commit((!cursor.is_done()).then_some(Alternative::Clauses(predicate as u32, cursor)), then, marks);
                return Ok(());
            }
            self.heap.work += 1;
            self.go_back(marks);
            self.check_clash(world)?;
        }
        self.run_out(world, predicate, then, matched)
    }

    /// Ends a call that has no rule left to try.
    pub(super) fn run_out(&mut self, world: &World, predicate: usize, then: Continuation, matched: bool) -> Flow {
        self.give_up(world, then, matched || world.program.predicates[predicate].is_grammar)
    }

    pub(super) fn give_up(&mut self, world: &World, then: Continuation, matched: bool) -> Flow {
        if matched {
            return Err(Signal::Backtrack);
        }
        self.proceed(then, self.accumulator);
        self.conclude(world, false)
    }

    #[inline(always)]
    pub(super) fn open_frame(&mut self, frame: usize, clause: Clause, then: Continuation) {
        self.frames[frame] = Cell::pair(then.frame, then.pc);
        self.frames[frame + 1] = Cell::pair(self.choices.len(), frame + clause.slots as usize);
        (self.frame, self.pc) = (frame, clause.code as usize);
    }

    /// Keeps the bindings of a head, and leaves a choice point if there is an alternative.
    #[inline(always)]
    pub(super) fn commit(&mut self, alternative: Option<Alternative>, then: Continuation, marks: Marks) {
        if let Some(alternative) = alternative {
            self.push_choice_from(alternative, then, marks);
            self.saved.extend_from_slice(&self.args);
        }
        self.heap.tidy(marks.trail, self.newest_choice().heap as usize);
    }

    /// Runs a clause that is the only one of its kind.
    pub(super) fn enter(&mut self, world: &mut World, clause: Clause, then: Continuation) -> Flow {
        let frame = self.free_frame(then.frame);
        if !self.match_head(&world.program.operands, clause, frame) {
            return Err(Signal::Backtrack);
        }
        self.open_frame(frame, clause, then);
        Ok(())
    }

    /// The same for any predicate, and out of line.
    #[inline(never)]
    pub(super) fn call_slowly(&mut self, world: &mut World, predicate: usize, then: Continuation) -> Flow {
        let program = &world.program;
        let definition = &program.predicates[predicate];
        if !(definition.is_defined() || self.is_weak(world) && program.similarity.mentions(definition.functor)) {
            return self.call_undefined(world, predicate, then);
        }
        if self.mode == Mode::Step {
            return self.try_rules(world, predicate, then, false);
        }
        if program.is_tabled(predicate) {
            return self.call_table(world, Callee::Predicate(predicate as u32), then);
        }
        let then = if self.watch.calls_left > 0 { self.watched(world, predicate, then) } else { then };
        self.try_rules(world, predicate, then, false)
    }

    fn is_weak(&self, world: &World) -> bool {
        world.program.flags.weak_unification && !self.crisp && !world.program.similarity.is_empty()
    }

    /// Tries the rules of a predicate, and those of similar ones.
    pub(super) fn try_rules(&mut self, world: &mut World, predicate: usize, then: Continuation, matched: bool) -> Flow {
        if self.is_weak(world) {
            return self.try_relatives(world, predicate, (0, None), then, matched);
        }
        let program = &mut world.program;
        let key = |at: usize| key_of(&self.heap, self.args[at]);
        let cursor = program.predicates[predicate].candidates(&program.operands, &program.statics, key);
        self.try_clauses(world, predicate, cursor, then, matched)
    }

    /// An atom with no rules may be a degree that was not ground when it was compiled.
    fn call_undefined(&mut self, world: &mut World, predicate: usize, then: Continuation) -> Flow {
        let functor = world.program.predicates[predicate].functor;
        if !world.degrees.signature.only_numbers {
            let term = self.heap.build(functor.name(), &self.args);
            if let Some(degree) = self.member(world, term)? {
                self.proceed(then, degree);
                return Ok(());
            }
        }
        if unsupported(world.pool.name(functor.name()), functor.arity()).is_some() {
            return Err(world.undefined(functor).into());
        }
        match world.program.flags.unknown {
            Unknown::Error => {
                let culprit = [self.atom(world, "procedure"), self.indicator(functor)];
                return Err(self.error(world, "existence_error", &culprit));
            }
            Unknown::Warning if !core::mem::replace(&mut world.program.predicates[predicate].reported, true) => {
                self.heap.work += WORK_PER_SUGGESTION + world.program.predicates.len();
                self.warn(world, world.undefined(functor));
            }
            _ => {}
        }
        self.run_out(world, predicate, then, false)
    }

    pub(super) fn warn(&mut self, world: &World, warning: Problem) {
        self.warnings.push(self.placed(world, warning, self.current_site(world)));
    }

    /// Calls the first argument with the others added. Cuts in it go back to `barrier`, or else no further than it.
    pub(super) fn call_term(
        &mut self,
        world: &mut World,
        barrier: Option<usize>,
        degree_only: bool,
        then: Continuation,
    ) -> Flow {
        let goal = self.args.remove(0);
        let barrier = barrier.unwrap_or(self.choices.len());
        if self.args.is_empty()
            && let Some(degree) = self.as_degree(world, goal, degree_only)?
        {
            self.proceed(then, degree);
            return Ok(());
        }
        if self.args.is_empty() && self.is_excused(world, goal)? {
            self.proceed(then, world.degrees.signature.bottom);
            return Ok(());
        }
        let functor = self.callable(world, goal, degree_only)?;
        let given = core::mem::take(&mut self.args);
        self.args = self.heap.args(goal).iter().map(|&arg| self.heap.resolve(arg)).chain(given).collect();
        if functor == Functor::new(atoms::CUT, 0) {
            self.cut_to(barrier);
            self.proceed(then, world.degrees.signature.top);
            return Ok(());
        }
        if !world.is_connective(functor) && !is_builtin(world.pool.name(functor.name()), functor.arity()) {
            let predicate = world.program.predicate(functor);
            return self.call_slowly(world, predicate, then);
        }
        // `(If -> Then ; Else)` is one construct, with three parts.
        let is_or = functor == Functor::new(atoms::SEMICOLON, 2);
        let branches = self.args.first().filter(|_| is_or).and_then(|&left| self.heap.matching::<2>(left, atoms::THEN));
        if let Some(branches) = branches {
            self.args.splice(..1, branches);
        }
        self.args.push(Cell::new(Tag::Int, barrier));
        let clause = world.stub(functor, branches.is_some(), degree_only)?;
        self.enter(world, clause, then)
    }
}
