//! Goals that run after a failed guard. A failure step leaves ⊥ and goes on, which is a trap for anyone who reads a
//! rule as Prolog: the goals after the guard still cut, write, and compute degrees out of range.
//!
//! Nothing is noted when a guard fails. Its ⊥ waits in a slot for its conjunction, and is found by reading the code
//! that is still to run, frame by frame.

use alloc::vec::Vec;

use super::{Flow, Machine};
use crate::degree::{Choice, Degree, Operator};
use crate::hash::Set;
use crate::problem::Problem;
use crate::program::{ANSWER, DEAD_END, NO_GUARD, Op, TABULATE, World};
use crate::term::{Cell, Tag};

/// How many operations are read to explain a limit, and how many while a goal runs.
const FAR: usize = 100_000;
const NEAR: usize = 1000;

const CURE: &str = "a failed guard is only bottom, so the goals after it still run; to end there, add \
                    `:- set_flag(failure_steps, false).` or `:- set_flag(simplification_steps, true).`";

/// The traps that the user has been told of.
#[derive(Default)]
pub(super) struct Warned {
    cut: bool,
    output: bool,
    pub empty_bag: bool,
}

/// A degree that waits for the other side of its conjunction.
struct Guard {
    degree: Degree,
    /// The operation that will apply the conjunction.
    pc: usize,
}

impl Machine {
    /// What to advise, if the running goal is under a conjunction that is already at ⊥.
    pub(super) fn cure_for_failed_guard(&self, world: &mut World) -> Option<&'static str> {
        let (guards, _) = self.guards(world, FAR);
        guards.iter().any(|guard| is_at_bottom(world, guard.degree)).then_some(CURE)
    }

    /// Warns, once, if a cut that drops alternatives follows a goal of its clause that has failed. Each of `guards` is
    /// an operand with a slot and the position of the next.
    pub(super) fn check_guards_of_cut(&mut self, world: &World, mut guards: u32) {
        // The values that tuning tries may put any goal at ⊥.
        if self.warned.cut || self.was_assigned && !self.output.is_kept {
            return;
        }
        while guards != NO_GUARD {
            let (slot, next) = world.program.operands[guards as usize].as_pair();
            if *self.slot(slot as u32) == world.degrees.signature.bottom.0 {
                self.warned.cut = true;
                let message = "this cut runs although a goal before it has failed, and drops the other answers";
                return self.warn(world, Problem::warning(message).help(CURE));
            }
            guards = next as u32;
        }
    }

    /// The same for a goal that writes.
    pub(super) fn check_guards_of_output(&mut self, world: &mut World) {
        if self.warned.output || !world.program.flags.failure_steps {
            return;
        }
        if self.follows_failure || self.near_guards(world).iter().any(|guard| is_at_bottom(world, guard.degree)) {
            self.warned.output = true;
            self.warn(world, Problem::warning("this goal writes although a goal before it has failed").help(CURE));
        }
    }

    /// Whether a guard has failed, so that the running goal's degree cannot matter. It asks about symbolic ones.
    pub(super) fn has_failed_guard(&mut self, world: &mut World) -> Flow<bool> {
        for guard in self.near_guards(world) {
            if !self.is_above_bottom(world, guard.degree)? {
                return Ok(true);
            }
        }
        Ok(self.follows_failure)
    }

    /// The same for a guard that is made of built-in tests, whose degree is never symbolic.
    pub(super) fn has_failed_test(&mut self, world: &mut World) -> bool {
        let guards = self.near_guards(world);
        let has_failed = |guard: &Guard| world.program.follows_test(guard.pc) && is_at_bottom(world, guard.degree);
        self.follows_failure || guards.iter().any(has_failed)
    }

    /// Whether a goal that is no degree counts as ⊥, and not as an error: a number or a variable after a failed guard.
    pub(super) fn is_excused(&mut self, world: &mut World, goal: Cell) -> Flow<bool> {
        // The number may stand for a symbolic one. There, asking about each symbolic guard would split a case at every
        // degree that is computed, so only tests count; and this run has to agree with that one.
        if goal.is_number() && self.has_holders {
            return Ok(self.has_failed_test(world));
        }
        Ok((goal.is_number() || goal.is(Tag::Var)) && self.has_failed_guard(world)?)
    }

    fn near_guards(&mut self, world: &World) -> Vec<Guard> {
        let (guards, read) = self.guards(world, NEAR);
        self.heap.work += read / 2;
        guards
    }

    /// The guards of the running goal, from the inside out, and how many operations it read to find them.
    fn guards(&self, world: &World, most: usize) -> (Vec<Guard>, usize) {
        let mut guards = Vec::new();
        let mut at = self.continuation(false);
        // Slots that the code on the way saves to, and that hold nothing yet.
        let mut unwritten = Set::default();
        let mut read = 0;
        while read < most && !matches!(at.pc, ANSWER | DEAD_END | TABULATE) {
            read += 1;
            let op = world.program.code[at.pc];
            if let Some((operator, slot)) = saved_side(world, op)
                && !unwritten.contains(&slot)
                && self.may_be_conjunction(world, operator)
                && let degree = Degree(self.frames[at.frame + slot])
                && (degree.number().is_some() || degree.0.is(Tag::Constant) || degree.is_symbolic())
            {
                guards.push(Guard { degree, pc: at.pc });
            }
            match op {
                Op::Return | Op::Fact(_) | Op::Weaken => {
                    (at.frame, at.pc) = self.frames[at.frame].as_pair();
                    unwritten.clear();
                }
                Op::Jump { to } => at.pc = to as usize,
                Op::Save { slot } => {
                    unwritten.insert(slot as usize);
                    at.pc += 1;
                }
                _ => at.pc += 1,
            }
        }
        (guards, read)
    }

    fn may_be_conjunction(&self, world: &World, operator: Operator) -> bool {
        match operator.symbol().and_then(|symbol| self.assignment.get(symbol)) {
            Some(Choice::Connective(name)) => world.may_be_conjunction(name),
            _ => world.may_be_conjunction(world.degrees.name(operator)),
        }
    }
}

fn is_at_bottom(world: &mut World, degree: Degree) -> bool {
    world.degrees.is_value_at_bottom(&mut world.pool, degree).unwrap_or(false)
}

/// The operator that an operation applies, and the slot of its first argument, if that is in one.
fn saved_side(world: &World, op: Op) -> Option<(Operator, usize)> {
    match op {
        Op::NativeSlot { connective, slot, .. } => Some((Operator::Connective(connective.into()), slot as usize)),
        Op::Apply { operator, args } => match world.program.operands[args as usize..] {
            [count, left, ..] if count.index() > 1 && left.is(Tag::Slot) => Some((operator, left.index())),
            _ => None,
        },
        _ => None,
    }
}
