//! Weak unification, and admissible steps under a similarity relation.

use alloc::vec::Vec;

use super::choices::Alternative;
use super::{Continuation, Flow, Machine, Test};
use crate::degree::Degree;
use crate::program::{Cursor, FRAME_HEADER, WEAKEN, World, key_of};
use crate::term::{Cell, Functor};

/// The frame that holds the degree of a weak match while the rule's body runs.
const WEAK_FRAME: usize = FRAME_HEADER as usize + 1;

enum Match {
    No,
    Exact,
    Weak(Degree),
}

impl Machine {
    /// Tries the rules of a predicate's nth relative, from a cursor if it has one, and then those of the later ones.
    pub(super) fn try_relatives(
        &mut self,
        world: &mut World,
        predicate: usize,
        (mut nth, mut resumed): (usize, Option<Cursor>),
        then: Continuation,
        matched: bool,
    ) -> Flow {
        let called = world.program.predicates[predicate].functor;
        let args = self.args.clone();
        // Room for it is left below the rule's frame, since the head is matched before it is known to be needed.
        let weak_frame = self.free_frame(then.frame);
        let marks = self.marks();
        while let Some(relative) = world.program.similarity.relative(called, nth) {
            let number = world.program.predicate(relative);
            let mut cursor = resumed.take().unwrap_or_else(|| self.weak_candidates(world, number, &args));
            while !cursor.is_done() {
                self.heap.work += 4;
                // Matched against new variables, the head is built as terms.
                let clause = world.program.predicates[number].advance(&mut cursor);
                self.args = args.iter().map(|_| self.heap.new_var()).collect();
                self.match_head(&world.program.operands, clause, weak_frame + WEAK_FRAME);
                let head = core::mem::replace(&mut self.args, args.clone());
                let names = (nth > 0).then_some((called, relative));
                let after_body = match self.weak_match(world, names, args.iter().copied().zip(head))? {
                    Match::No => {
                        self.go_back(marks);
                        continue;
                    }
                    Match::Exact => then,
                    Match::Weak(degree) => {
                        let frame = [Cell::pair(then.frame, then.pc), Cell::pair(0, weak_frame + WEAK_FRAME), degree.0];
                        self.frames[weak_frame..][..WEAK_FRAME].copy_from_slice(&frame);
                        Continuation { frame: weak_frame, pc: WEAKEN }
                    }
                };
                self.open_frame(weak_frame + WEAK_FRAME, clause, after_body);
                let has_more = !cursor.is_done() || world.program.similarity.relative(called, nth + 1).is_some();
                let alternative = Alternative::Relatives { predicate: predicate as u32, nth: nth as u32, cursor };
                self.commit(has_more.then_some(alternative), then, marks);
                return Ok(());
            }
            self.heap.work += 1;
            nth += 1;
        }
        self.run_out(world, predicate, then, matched)
    }

    /// An argument narrows the search only if it is similar to nothing.
    fn weak_candidates(&self, world: &mut World, predicate: usize, args: &[Cell]) -> Cursor {
        let program = &mut world.program;
        let is_plain = |&arg: &Cell| self.heap.functor(arg).is_none_or(|name| !program.similarity.mentions(name));
        let key = |at: usize| Some(args[at]).filter(is_plain).and_then(|arg| key_of(&self.heap, arg));
        program.predicates[predicate].candidates(&program.operands, &program.statics, key)
    }

    /// Unifies pairs of terms. `names` are two predicates that are already known to be similar.
    fn weak_match(
        &mut self,
        world: &mut World,
        names: Option<(Functor, Functor)>,
        mut pairs: impl Iterator<Item = (Cell, Cell)>,
    ) -> Flow<Match> {
        let is_weak = world.program.flags.weak_unification && !self.crisp;
        let mut met: Vec<_> = names.into_iter().collect();
        let mut alike = |left, right| {
            met.push((left, right));
            is_weak && world.program.similarity.connects(left, right)
        };
        if !pairs.all(|(left, right)| self.heap.unify_with(left, right, &mut alike)) {
            self.check_clash(world)?;
            return Ok(Match::No);
        }
        let mut combined = None;
        for names in met {
            let degree = self.similarity_of(world, names)?;
            combined = Some(match combined {
                Some(earlier) => self.conjoin_similarity(world, earlier, degree)?,
                None => degree,
            });
        }
        let Some(degree) = combined else { return Ok(Match::Exact) };
        let cut = world.program.flags.cut_value.map(|cut| self.instance(world, cut)).transpose()?;
        if !self.is_above_bottom(world, degree)? {
            return Ok(Match::No);
        }
        match cut {
            Some(cut) if !self.passes(world, Test::AtMost(cut, degree))? => Ok(Match::No),
            _ => Ok(Match::Weak(degree)),
        }
    }

    fn similarity_of(&mut self, world: &mut World, names: (Functor, Functor)) -> Flow<Degree> {
        let degree = world.program.similarity.degree(&mut world.pool, &mut world.degrees, names)?;
        self.instance(world, degree)
    }

    /// A degree of the similarity relation, under the assignment.
    fn instance(&mut self, world: &mut World, degree: Degree) -> Flow<Degree> {
        if degree.is_symbolic() && !self.instances.contains_key(&degree) {
            self.instances.insert(degree, world.degrees.instantiate(&mut world.pool, degree, &self.assignment)?);
        }
        Ok(self.instances.get(&degree).copied().unwrap_or(degree))
    }

    pub(super) fn conjoin_similarity(&mut self, world: &mut World, left: Degree, right: Degree) -> Flow<Degree> {
        world.program.similarity.tnorm.map_or(Ok(right), |tnorm| self.combine(world, tnorm, &[left, right]))
    }

    /// `~`, as a goal.
    pub(super) fn unify_weakly(&mut self, world: &mut World, left: Cell, right: Cell) -> Flow {
        let mark = self.heap.trail.len();
        let outcome = self.weak_match(world, None, [(left, right)].into_iter())?;
        if matches!(outcome, Match::No) {
            self.heap.undo(mark);
        }
        self.conclude(world, !matches!(outcome, Match::No))?;
        if let Match::Weak(degree) = outcome {
            self.accumulator = degree;
        }
        Ok(())
    }

    pub(super) fn are_similar(&mut self, world: &mut World, left: Cell, right: Cell) -> Flow<bool> {
        let mark = self.heap.trail.len();
        let outcome = self.weak_match(world, None, [(left, right)].into_iter())?;
        self.heap.undo(mark);
        Ok(!matches!(outcome, Match::No))
    }
}
