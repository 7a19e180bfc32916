//! Splits what a case gives into a shape, which it may share with other cases, and its own constants and symbols.

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use super::Algebra;
use super::table::Lookup;
use crate::degree::{Choice, Degree, Fault, Function, Operator};
use crate::engine::Test;
use crate::hash::{Map, Numbering};
use crate::program::World;
use crate::project::Domain;
use crate::tune::explore::Decision;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// The case's next constant.
    Constant,
    /// The value of its next symbol.
    Value,
    Apply(usize),
    /// A symbolic connective, and the operation for each of its candidates.
    Choose(usize, Rc<[usize]>),
    /// The second argument where the first is 1, and the third where it is 0.
    Select,
    /// An argument for each candidate of a symbol.
    Switch(usize),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Instruction {
    pub kind: Kind,
    /// Earlier instructions.
    pub args: Vec<usize>,
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Shape {
    pub instructions: Vec<Instruction>,
    pub result: usize,
    /// Whether the result is a degree whose cost is its difference from a target. If not, it is the cost itself.
    pub has_target: bool,
}

pub struct Lowered {
    pub shape: Rc<Shape>,
    pub shape_number: usize,
    pub constants: Vec<f64>,
    pub values: Vec<usize>,
    /// The expected degree, if it is a number.
    pub target: f64,
}

/// Why a case has no shape.
pub enum Obstacle {
    /// It needs more than arithmetic.
    NotNumeric,
    Fault(Fault),
}

impl From<Fault> for Obstacle {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

/// For each argument, its degree if no column can hold that.
type Fixed = Vec<Option<Degree>>;
type Lower<T = usize> = Result<T, Obstacle>;

pub struct Lowering<'a> {
    pub algebra: Algebra,
    domains: &'a [Domain],
    round: Option<u32>,
    shapes: Numbering<Rc<Shape>>,
    instructions: Vec<Instruction>,
    constants: Vec<f64>,
    values: Vec<usize>,
    /// The instruction for each node of the graph that this case has used.
    emitted: Map<Degree, usize>,
    choices: Map<(usize, Fixed), Rc<[usize]>>,
}

impl<'a> Lowering<'a> {
    pub fn new(algebra: Algebra, domains: &'a [Domain], round: Option<u32>) -> Self {
        let (shapes, instructions, constants, values, emitted, choices) = Default::default();
        Self { algebra, domains, round, shapes, instructions, constants, values, emitted, choices }
    }

    /// Nothing if the algebra is numeric and the case is not.
    pub fn case(
        &mut self,
        world: &mut World,
        tree: &[Decision],
        expected: Option<Degree>,
    ) -> Result<Option<Lowered>, Fault> {
        self.emitted.clear();
        let (result, has_target) = match self.cost(world, tree, expected) {
            Ok(found) => found,
            Err(Obstacle::NotNumeric) => return Ok(None),
            Err(Obstacle::Fault(fault)) => return Err(fault),
        };
        let shape = Shape { instructions: core::mem::take(&mut self.instructions), result, has_target };
        let shape_number = self.shapes.insert_full(Rc::new(shape)).0;
        Ok(Some(Lowered {
            shape: self.shapes[shape_number].clone(),
            shape_number,
            constants: core::mem::take(&mut self.constants),
            values: core::mem::take(&mut self.values),
            target: expected.and_then(Degree::number).unwrap_or(0.0),
        }))
    }

    fn cost(&mut self, world: &mut World, tree: &[Decision], expected: Option<Degree>) -> Lower<(usize, bool)> {
        if let (&[Decision::Degree(degree)], Some(_)) = (tree, expected.and_then(Degree::number))
            && degree.is_symbolic()
            && self.algebra.is_numeric()
            && let distance = self.operation(world, Lookup::Function(Function::Distance), vec![None; 2])?
            && self.algebra.is_absolute_difference(distance)
        {
            return Ok((self.rounded(world, degree)?, true));
        }
        let mut costs: Vec<usize> = Vec::new();
        for decision in tree {
            costs.push(match (decision, expected) {
                (Decision::Failed, _) => self.constant(f64::INFINITY),
                (&Decision::Degree(got), Some(expected)) => self.distance(world, expected, got)?,
                (&Decision::Degree(got), None) if got.is_symbolic() => {
                    let branches = [0.0, f64::INFINITY].map(|cost| self.constant(cost));
                    self.select(world, Test::AboveBottom(got), branches)?
                }
                (&Decision::Degree(got), None) => {
                    let is_unmet = world.degrees.is_bottom(&mut world.pool, got)?;
                    self.constant(if is_unmet { f64::INFINITY } else { 0.0 })
                }
                (Decision::Test(test, branches), _) => {
                    self.select(world, *test, branches.map(|branch| costs[branch]))?
                }
                (Decision::Switch(symbol, branches), _) => {
                    self.emit(Kind::Switch(*symbol), branches.iter().map(|&branch| costs[branch]).collect())
                }
            });
        }
        Ok((costs[costs.len() - 1], false))
    }

    fn emit(&mut self, kind: Kind, args: Vec<usize>) -> usize {
        self.instructions.push(Instruction { kind, args });
        self.instructions.len() - 1
    }

    fn constant(&mut self, value: f64) -> usize {
        self.constants.push(value);
        self.emit(Kind::Constant, Vec::new())
    }

    fn operation(&mut self, world: &mut World, lookup: Lookup, fixed: Fixed) -> Lower {
        self.algebra.operation(world, lookup, fixed).ok_or(Obstacle::NotNumeric)
    }

    fn select(&mut self, world: &mut World, test: Test, [passed, not]: [usize; 2]) -> Lower {
        let (sides, if_at_most, if_not) = match test {
            Test::AboveBottom(degree) => ([degree, world.degrees.signature.bottom], not, passed),
            Test::AtMost(cut, degree) => ([cut, degree], passed, not),
        };
        sides.iter().try_for_each(|&side| self.expression(world, side))?;
        let (args, fixed) = self.arguments(world, &sides);
        let leq = self.operation(world, Lookup::Function(Function::Leq), fixed)?;
        let is_at_most = self.emit(Kind::Apply(leq), args);
        Ok(self.emit(Kind::Select, vec![is_at_most, if_at_most, if_not]))
    }

    fn distance(&mut self, world: &mut World, expected: Degree, got: Degree) -> Lower {
        if !got.is_symbolic() {
            return match world.degrees.lattice.distance(&mut world.pool, expected, got.rounded(self.round)) {
                Err(fault) if fault.undecided => Err(fault.into()),
                distance => Ok(self.constant(distance.unwrap_or(f64::INFINITY))),
            };
        }
        let (mut args, mut fixed) = self.arguments(world, &[expected]);
        args.push(self.rounded(world, got)?);
        fixed.push(None);
        let distance = self.operation(world, Lookup::Function(Function::Distance), fixed)?;
        Ok(self.emit(Kind::Apply(distance), args))
    }

    fn rounded(&mut self, world: &mut World, degree: Degree) -> Lower {
        self.expression(world, degree)?;
        let (args, _) = self.arguments(world, &[degree]);
        let Some(digits) = self.round else { return Ok(args[0]) };
        let round = self.operation(world, Lookup::Round(digits), Vec::new())?;
        Ok(self.emit(Kind::Apply(round), args))
    }

    /// The instructions for degrees whose connectives have been emitted, and those degrees that no column can hold.
    /// Each use of a value or a symbolic value gets an instruction of its own, so that the shape does not depend on which
    /// of them happen to be equal.
    fn arguments(&mut self, world: &World, degrees: &[Degree]) -> (Vec<usize>, Fixed) {
        let argument = |&degree: &Degree| {
            if !degree.is_symbolic() {
                let encoded = self.algebra.encode(degree);
                return (self.constant(encoded.unwrap_or(0.0)), encoded.is_none().then_some(degree));
            }
            let known = self.emitted.get(&degree).copied();
            self.values.extend(world.degrees.graph.operator(degree).symbol().filter(|_| known.is_none()));
            (known.unwrap_or_else(|| self.emit(Kind::Value, Vec::new())), None)
        };
        degrees.iter().map(argument).unzip()
    }

    fn expression(&mut self, world: &mut World, degree: Degree) -> Lower<()> {
        for node in world.degrees.graph.parts(degree) {
            if world.degrees.graph.args(node).is_empty() || self.emitted.contains_key(&node) {
                continue;
            }
            let (args, fixed) = self.arguments(world, world.degrees.graph.args(node));
            let kind = match world.degrees.graph.operator(node) {
                Operator::Connective(number) => Kind::Apply(self.connective(world, number as usize, fixed)?),
                Operator::Symbol(symbol) => {
                    Kind::Choose(symbol as usize, self.candidates(world, symbol as usize, fixed)?)
                }
            };
            let instruction = self.emit(kind, args);
            self.emitted.insert(node, instruction);
        }
        Ok(())
    }

    fn connective(&mut self, world: &mut World, number: usize, mut fixed: Fixed) -> Lower {
        let arity = world.degrees.signature.connectives[number].arity;
        if fixed.len() > arity && fixed.iter().any(Option::is_some) {
            return Err(Obstacle::NotNumeric);
        }
        fixed.truncate(arity);
        self.operation(world, Lookup::Function(Function::Connective(number)), fixed)
    }

    fn candidates(&mut self, world: &mut World, symbol: usize, fixed: Fixed) -> Lower<Rc<[usize]>> {
        let (key, domains) = ((symbol, fixed), self.domains);
        if let Some(known) = self.choices.get(&key) {
            return Ok(known.clone());
        }
        let operation = |index| {
            let Choice::Connective(name) = domains[symbol].choice(index) else { return Err(Obstacle::NotNumeric) };
            let number = world.degrees.signature.find(&world.pool, name, key.1.len()).map_err(Fault::from)?;
            self.connective(world, number, key.1.clone())
        };
        let operations: Rc<[usize]> = (0..domains[symbol].count()).map(operation).collect::<Lower<_>>()?;
        self.choices.insert(key, operations.clone());
        Ok(operations)
    }
}
