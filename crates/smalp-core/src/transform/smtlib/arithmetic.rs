//! The functions of a numeric lattice as real arithmetic.

use alloc::vec::Vec;

use super::Encoder;
use super::tables::evaluate;
use super::terms::{ONE, Term, Terms, ZERO};
use crate::degree::{Degree, Formula, Function, Native, Step};
use crate::term::arithmetic::{Binary, Comparison, Unary};

#[derive(Clone, Copy)]
pub enum Operand {
    Known(Degree),
    Unknown(Term),
}

impl Encoder<'_> {
    fn real(&mut self, operand: Operand) -> Option<Term> {
        match operand {
            Operand::Known(degree) => Some(self.terms.number(degree.number()?)),
            Operand::Unknown(term) => Some(term),
        }
    }

    /// Nothing if the function is not known to be arithmetic that SMT-LIB has. With `smooth`, nothing either if it
    /// branches or divides by an unknown, where real numbers and floats can be far apart.
    pub fn calculate(&mut self, function: Function, operands: &[Operand], smooth: bool) -> Option<Term> {
        let arity = match function {
            Function::Connective(connective) => self.world.degrees.signature.connectives[connective].arity,
            _ => 2,
        };
        let (outer, inner) = operands.split_at(operands.len() - arity);
        let mut result = self.calculate_once(function, inner, smooth)?;
        for &left in outer.iter().rev() {
            result = self.calculate_once(function, &[left, result], smooth)?;
        }
        self.real(result)
    }

    fn calculate_once(&mut self, function: Function, operands: &[Operand], smooth: bool) -> Option<Operand> {
        let known = |operand: &Operand| if let Operand::Known(degree) = *operand { Some(degree) } else { None };
        if let Some(values) = operands.iter().map(known).collect::<Option<Vec<_>>>() {
            return evaluate(self.world, function, &values).ok().map(Operand::Known);
        }
        let args: Vec<_> = operands.iter().map(|&operand| self.real(operand).unwrap_or(ZERO)).collect();
        if let Function::Connective(connective) = function
            && let Some(native) = self.world.degrees.signature.connectives[connective].native
        {
            return Some(Operand::Unknown(self.terms.native(native, args[0], args[args.len() - 1])));
        }
        let fixed: Vec<_> =
            operands.iter().map(|operand| known(operand).filter(|value| value.number().is_none())).collect();
        let world = &mut *self.world;
        let compile = |(_, fixed): &(_, Vec<_>)| world.degrees.lattice.formula(&mut world.pool, function, fixed);
        let formula = self.formulas.entry((function, fixed)).or_insert_with_key(compile).as_ref()?;
        (!smooth || is_smooth(formula)).then(|| self.terms.formula(formula, &args))?.map(Operand::Unknown)
    }
}

fn is_smooth(formula: &Formula) -> bool {
    formula.steps.iter().all(|step| match *step {
        Step::Binary(Binary::Divide, _, divisor) => matches!(formula.steps[divisor], Step::Number(_)),
        Step::If(..) => false,
        _ => true,
    })
}

impl Terms {
    fn native(&mut self, native: Native, x: Term, y: Term) -> Term {
        let sum = self.sum(&[x, y]);
        match native {
            Native::AndLuka => {
                let excess = self.apply("-", &[sum, ONE]);
                self.greatest(excess, ZERO)
            }
            Native::AndProd | Native::Very => self.product(x, y),
            Native::AndGodel => self.least(x, y),
            Native::OrGodel => self.greatest(x, y),
            Native::OrProd => {
                let product = self.product(x, y);
                self.apply("-", &[sum, product])
            }
            Native::OrLuka => self.least(sum, ONE),
            Native::Average => {
                let two = self.number(2.0);
                self.quotient(sum, two)
            }
        }
    }

    fn formula(&mut self, formula: &Formula, args: &[Term]) -> Option<Term> {
        let mut terms: Vec<Term> = Vec::new();
        for step in &formula.steps {
            terms.push(match *step {
                Step::Arg(position) => args[position],
                Step::Number(value) => self.number(value),
                Step::Checked(_, result) => terms[result],
                Step::Unary(function, x) => self.unary(function, terms[x])?,
                Step::Binary(Binary::Power | Binary::FloatPower, x, y) => match formula.steps[y] {
                    Step::Number(power @ (1.0 | 2.0 | 3.0 | 4.0)) => {
                        (0..power as u8).fold(ONE, |product, _| self.product(product, terms[x]))
                    }
                    _ => return None,
                },
                Step::Binary(function, x, y) => self.binary(function, terms[x], terms[y])?,
                Step::If(comparison, [x, y, yes, no]) => {
                    let operator = match comparison {
                        Comparison::Less => "<",
                        Comparison::AtMost => "<=",
                        Comparison::Greater => ">",
                        Comparison::AtLeast => ">=",
                        Comparison::Equal => "=",
                        Comparison::Unequal => "distinct",
                    };
                    let holds = self.apply(operator, &[terms[x], terms[y]]);
                    self.choose(holds, terms[yes], terms[no])
                }
                Step::Undefined => return None,
            });
        }
        terms.pop()
    }

    fn unary(&mut self, function: Unary, x: Term) -> Option<Term> {
        let negated = self.apply("-", &[x]);
        match function {
            Unary::Same | Unary::Float => Some(x),
            Unary::Negate => Some(negated),
            Unary::Abs => Some(self.greatest(negated, x)),
            _ => None,
        }
    }

    fn binary(&mut self, function: Binary, x: Term, y: Term) -> Option<Term> {
        Some(match function {
            Binary::Add => self.sum(&[x, y]),
            Binary::Subtract => self.apply("-", &[x, y]),
            Binary::Multiply => self.product(x, y),
            Binary::Divide => self.quotient(x, y),
            Binary::Min => self.least(x, y),
            Binary::Max => self.greatest(x, y),
            _ => return None,
        })
    }
}
