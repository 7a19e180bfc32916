//! A function of a numeric lattice as straight-line arithmetic.

use alloc::vec::Vec;

use crate::term::arithmetic::{Binary, Comparison, Unary};

/// Operands are the positions of earlier steps.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    Arg(usize),
    Number(f64),
    Unary(Unary, usize),
    Binary(Binary, usize, usize),
    /// Compares the first two, and gives the third if that holds and the fourth if not.
    If(Comparison, [usize; 4]),
    /// The second, if the first is finite. If not, the clause raises an error and there is no result.
    Checked(usize, usize),
    /// No clause gives a result.
    Undefined,
}

/// It starts with a step for each argument, and its result is that of its last step.
#[derive(Clone, Debug, PartialEq)]
pub struct Formula {
    pub steps: Vec<Step>,
}

impl Formula {
    pub fn arity(&self) -> usize {
        self.steps.iter().take_while(|step| matches!(step, Step::Arg(_))).count()
    }

    /// Whether it has a step that can raise an error, other than by overflow.
    pub fn is_partial(&self) -> bool {
        self.steps.iter().any(|step| matches!(step, Step::Checked(..) | Step::Undefined))
    }

    /// Whether it has a comparison, at which its result may jump.
    pub fn compares(&self) -> bool {
        self.steps.iter().any(|step| matches!(step, Step::If(..)))
    }

    /// Whether it is |x − y| of its two arguments.
    pub fn is_absolute_difference(&self) -> bool {
        let Some(&Step::Unary(Unary::Abs, inner)) = self.steps.last() else { return false };
        self.is_difference(inner)
    }

    /// Whether it is (x − y)² of its two arguments, wherever it raises no error.
    pub fn is_squared_difference(&self) -> bool {
        let is_difference = |at: usize| match self.steps[at] {
            Step::Unary(Unary::Abs, inner) => self.is_difference(inner),
            _ => self.is_difference(at),
        };
        let mut result = self.steps[self.steps.len() - 1];
        while let Step::Checked(_, inner) = result {
            result = self.steps[inner];
        }
        match result {
            Step::Binary(Binary::Multiply, x, y) => self.steps[x] == self.steps[y] && is_difference(x),
            Step::Binary(Binary::Power | Binary::FloatPower, x, y) => {
                self.steps[y] == Step::Number(2.0) && is_difference(x)
            }
            _ => false,
        }
    }

    fn is_difference(&self, at: usize) -> bool {
        let Step::Binary(Binary::Subtract, left, right) = self.steps[at] else { return false };
        matches!((self.steps[left], self.steps[right]), (Step::Arg(x), Step::Arg(y)) if x != y)
    }

    /// Whether it is a constant plus a weighted sum of the `free` arguments, whatever the others are.
    pub fn is_affine(&self, free: &[bool]) -> bool {
        const HIGHER: u8 = 2;
        let mut degrees: Vec<u8> = Vec::with_capacity(self.steps.len());
        for step in &self.steps {
            let degree = match *step {
                Step::Arg(arg) => u8::from(free[arg]),
                Step::Number(_) | Step::Undefined => 0,
                Step::Unary(Unary::Negate | Unary::Same | Unary::Float, x) => degrees[x],
                Step::Binary(Binary::Add | Binary::Subtract, x, y) => degrees[x].max(degrees[y]),
                Step::Binary(Binary::Multiply, x, y) => degrees[x] + degrees[y],
                Step::Binary(Binary::Divide, x, y) => degrees[x] + HIGHER * degrees[y],
                Step::Unary(_, x) => HIGHER * degrees[x],
                Step::Binary(_, x, y) => HIGHER * degrees[x].max(degrees[y]),
                Step::If(_, [x, y, yes, no]) => {
                    (HIGHER * degrees[x].max(degrees[y])).max(degrees[yes]).max(degrees[no])
                }
                Step::Checked(checked, result) => (HIGHER * degrees[checked]).max(degrees[result]),
            };
            degrees.push(degree.min(HIGHER));
        }
        degrees.last().is_some_and(|&degree| degree < HIGHER)
    }
}
