//! The machine's instructions.
//!
//! A body is postfix code. The degree of what has just run is in the accumulator; a degree that must wait for a later
//! goal is saved in a slot of the clause's frame. Each slot is written at one place in the code, so going back to a
//! choice point finds the frame as it was.

use super::Builtin;
use crate::degree::{Degree, Native, Operator};
use crate::problem::Place;
use crate::term::arithmetic::{Binary, Comparison, Unary};
use crate::term::{Cell, Functor, Number, Tag};

/// An operand for a variable that occurs only once. A head may write to its slot, since a frame's header comes after.
pub const UNUSED: Cell = Cell::new(Tag::NewSlot, 0);

/// Ends a chain of guards.
pub const NO_GUARD: u32 = u32::MAX;

/// `args` is a position among the operands. A `slot` counts from the start of the frame.
#[derive(Clone, Copy, Debug)]
#[repr(u8)]
pub enum Op {
    /// After the `last` call of a body the frame is not needed. `own` marks the user's code.
    Call {
        predicate: u32,
        args: u32,
        last: bool,
        own: bool,
    },
    /// Calls a term with `extra` more arguments. With `cut`, the operand after them is the barrier for cuts in it.
    CallTerm {
        args: u32,
        extra: u32,
        cut: bool,
        degree_only: bool,
        last: bool,
    },
    Builtin {
        builtin: Builtin,
        args: u32,
    },
    Unify {
        args: u32,
    },
    Is {
        result: u32,
        from: u32,
        to: u32,
    },
    Compare {
        comparison: Comparison,
        from: u32,
        to: u32,
    },
    /// Builds the term whose header and arguments are at `args`.
    Build {
        slot: u32,
        args: u32,
    },
    NewVar {
        slot: u32,
    },
    /// Copies an operand to a slot.
    Set {
        slot: u32,
        args: u32,
    },
    Return,
    /// The whole body of a fact.
    Fact(Degree),

    Load(Degree),
    Save {
        slot: u32,
    },
    /// Exchanges the accumulator and a slot. What ran since the slot was saved has left no choice point.
    Swap {
        slot: u32,
    },
    /// Loads the degree that the operand is, or ⊤ if it is none yet.
    Peek {
        args: u32,
    },
    /// The shortcuts for a binary connective of the unit lattice, whose right argument is the accumulator.
    NativeConstant {
        native: Native,
        connective: u8,
        left: Degree,
    },
    NativeSlot {
        native: Native,
        connective: u8,
        slot: u32,
    },
    /// Its operands are the operator's count of arguments, and then all of them but the last, which is the accumulator.
    Apply {
        operator: Operator,
        args: u32,
    },
    /// Simplification: jumps if the accumulator is at ⊥ and the operator is a conjunction. Without `asks`, a symbolic
    /// degree or connective just goes on.
    SkipIfBottom {
        asks: bool,
        operator: Operator,
        to: u32,
    },
    /// In a tabled rule: backtracks if the accumulator is a value at ⊥.
    Prune,
    /// In a tabled rule, these three surround an atom that may also count as ⊥.
    Optional {
        slot: u32,
        args: u32,
        otherwise: u32,
    },
    Answered {
        slot: u32,
    },
    Unanswered {
        slot: u32,
    },
    /// In a traced program: the tabled rule with this number is about to return.
    Credit {
        rule: u32,
    },

    Jump {
        to: u32,
    },
    /// Leaves a choice point.
    Try {
        otherwise: u32,
    },
    /// Notes the number of choice points.
    Mark {
        slot: u32,
    },
    /// For a cut: notes the number of choice points that there were when the clause was entered. `guards` is the operand
    /// for the nearest goal before it: the slot of that goal's degree, paired with the operand for the next.
    MarkEntry {
        slot: u32,
        guards: u32,
    },
    CutTo {
        slot: u32,
    },
    /// Withdraws the one choice point that was left after the mark.
    Withdraw {
        slot: u32,
    },
    /// Backtracks if the accumulator is at ⊥.
    Require,
    Backtrack,
    /// A failure step.
    Fail,
    /// Gives ⊤ if the slot still holds it, and fails if not.
    Verdict {
        slot: u32,
    },
    /// Unifies the accumulator, as a term, with the operand.
    Reify {
        args: u32,
    },
    EnterCrisp {
        slot: u32,
    },
    LeaveCrisp {
        slot: u32,
    },
    OpenBag {
        slot: u32,
    },
    Collect {
        slot: u32,
        args: u32,
    },
    /// Its operands are the connective and the list.
    CloseBag {
        slot: u32,
        args: u32,
    },
    /// Closes a bag of points and their degrees. Its operands are the method and the result.
    Defuzzify {
        slot: u32,
        args: u32,
    },
    /// The slot gets a variable that is bound while the goal is not running.
    Catch {
        slot: u32,
        handler: u32,
    },
    LeaveCatch {
        slot: u32,
    },
    /// Unifies the operand with what was thrown, or throws that again.
    Caught {
        args: u32,
    },

    /// In a traced program: builds the rule's body from the operand, for a machine that takes one step only.
    Reveal {
        rule: u32,
        args: u32,
    },
    /// Jumps unless the machine takes one step only.
    SkipUnlessStepping {
        to: u32,
    },
    Weaken,
    /// Adds the accumulator to the table of the frame, and backtracks.
    Tabulate,
    Answer,
}

/// An arithmetic expression, in postfix order.
#[derive(Clone, Copy, Debug)]
pub enum Arithmetic {
    Number(Number),
    /// An operand, to be evaluated.
    Term(Cell),
    Unary(Unary),
    Binary(Binary),
}

#[derive(Clone, Copy, Debug)]
pub struct Clause {
    /// Its head among the operands: a pattern for each argument, and then `nested` more. Each of those is a slot and
    /// the pattern of the compound term that the slot must hold.
    pub head: u32,
    pub nested: u32,
    pub code: u32,
    /// The size of its frame.
    pub slots: u32,
}

/// What a user wrote for an operation.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    pub pc: u32,
    pub place: Place,
    /// The predicate of the rule around it.
    pub owner: Option<Functor>,
}
