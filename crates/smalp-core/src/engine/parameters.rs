//! Arithmetic on symbols.
//!
//! Its result is a *symbolic number*: a node of the graph, which stands in a term as a symbol with a name of its own.
//! So whatever else looks at it, such as unification, treats it as it does any symbol, and asks for values.

use alloc::format;
use alloc::vec;
use alloc::vec::Vec;

use super::{Flow, Machine, Test};
use crate::degree::{Degree, Numeric, Operator};
use crate::hash::Map;
use crate::program::{Arithmetic, Op, World};
use crate::term::arithmetic::Unary;
use crate::term::{Cell, Number, Tag};

/// A symbolic number with more parts than this is named by its number, not by its text.
const MAX_SPELLED_PARTS: usize = 40;

#[derive(Clone, Copy)]
pub(super) enum Quantity {
    Known(Number),
    Symbolic(Degree),
}

impl Machine {
    /// Runs the last operation again, after its arithmetic has met a symbol.
    pub(super) fn calculate_symbolically(&mut self, world: &mut World) -> Flow {
        match world.program.code[self.pc - 1] {
            Op::Is { result, from, to } => {
                let values = self.quantities(world, from, to)?;
                let term = self.quantity_term(world, values[0]);
                self.unify_operand(world, world.program.operands[result as usize], term)
            }
            Op::Compare { comparison, from, to } => {
                let sides = self.quantities(world, from, to)?;
                let args = self.graph_arguments(world, &sides)?;
                let reply = self.apply_numeric(world, Numeric::Compare(comparison), &args)?;
                let holds = self.passes(world, Test::Holds(reply))?;
                self.conclude(world, holds)
            }
            _ => Ok(()),
        }
    }

    /// The values of some compiled expressions.
    fn quantities(&mut self, world: &mut World, from: u32, to: u32) -> Flow<Vec<Quantity>> {
        let mut stack = Vec::new();
        for at in from as usize..to as usize {
            let value = match world.program.arithmetic[at] {
                Arithmetic::Term(operand) => {
                    let term = self.load(operand);
                    self.quantity(world, term)?
                }
                function => self.reduce_quantities(world, function, &mut stack)?,
            };
            stack.push(value);
        }
        Ok(stack)
    }

    /// The value of an expression that may hold symbols.
    pub(super) fn quantity(&mut self, world: &mut World, term: Cell) -> Flow<Quantity> {
        if let Some(number) = world.pool.number(term) {
            return Ok(Quantity::Known(number));
        }
        // A compound term is pending twice: first alone, and then with its function once its arguments are under way.
        let mut pending = vec![(term, None)];
        let mut stack = Vec::new();
        // A shared part is evaluated once.
        let mut known = Map::default();
        while let Some((term, function)) = pending.pop() {
            self.heap.work += 2;
            let term = self.heap.resolve(term);
            let value = if let Some(function) = function {
                let value = self.reduce_quantities(world, function, &mut stack)?;
                known.insert(term, value);
                value
            } else if let Some(value) = world.pool.number(term).map(Quantity::Known).or(known.get(&term).copied()) {
                value
            } else if let Some(node) = term.is(Tag::Symbol).then(|| world.degrees.node_named(term.name())).flatten() {
                Quantity::Symbolic(node)
            } else {
                pending.push((term, Some(self.evaluable(world, term)?)));
                pending.extend(self.heap.args(term).iter().rev().map(|&arg| (arg, None)));
                continue;
            };
            stack.push(value);
        }
        Ok(stack[0])
    }

    /// Applies a function to the quantities on top of a stack, and takes them off.
    fn reduce_quantities(
        &mut self,
        world: &mut World,
        function: Arithmetic,
        stack: &mut Vec<Quantity>,
    ) -> Flow<Quantity> {
        let (numeric, arity, needs_integers) = match function {
            Arithmetic::Unary(function) => (Numeric::Unary(function), 1, function == Unary::Complement),
            Arithmetic::Binary(function) => (Numeric::Binary(function), 2, function.needs_integers()),
            Arithmetic::Number(number) => return Ok(Quantity::Known(number)),
            Arithmetic::Term(term) => return self.quantity(world, term),
        };
        let args = stack.split_off(stack.len() - arity);
        let known = match (function, &args[..]) {
            (Arithmetic::Unary(function), &[Quantity::Known(x)]) => Some(function.apply(x)),
            (Arithmetic::Binary(function), &[Quantity::Known(x), Quantity::Known(y)]) => Some(function.apply(x, y)),
            _ => None,
        };
        if let Some(result) = known {
            return result.map(Quantity::Known).map_err(|undefined| self.undefined(world, undefined));
        }
        let args = self.graph_arguments(world, &args)?;
        let node = self.apply_numeric(world, numeric, &args)?;
        // A tape cannot tell an integer from a float, and a handler has to see an error when it happens.
        if needs_integers || self.is_catching() {
            self.look_at(world, node)?;
        }
        Ok(Quantity::Symbolic(node))
    }

    /// The graph holds only small integers and finite floats. With any other number, the symbols need values.
    fn graph_arguments(&mut self, world: &mut World, args: &[Quantity]) -> Flow<Vec<Degree>> {
        let fits = |arg: &Quantity| match *arg {
            Quantity::Known(Number::Int(integer)) => Cell::small_int(integer).is_some(),
            Quantity::Known(Number::Float(float)) => float.is_finite(),
            Quantity::Symbolic(_) => true,
        };
        let degrees: Vec<_> = args.iter().map(|arg| arg.degree()).collect();
        if !args.iter().all(fits) {
            for &degree in degrees.iter().filter(|degree| degree.is_symbolic()) {
                self.look_at(world, degree)?;
            }
        }
        Ok(degrees)
    }

    pub(super) fn apply_numeric(&mut self, world: &mut World, function: Numeric, args: &[Degree]) -> Flow<Degree> {
        self.heap.work += 2 + args.len() / 4;
        Ok(world.degrees.calculate(&mut world.pool, function, args)?)
    }

    /// The degree that a symbol or a symbolic number is, where it is used as one.
    pub(super) fn symbol_as_degree(&mut self, world: &mut World, node: Degree) -> Flow<Degree> {
        if let Operator::Symbol(symbol) = world.degrees.graph.operator(node)
            && !world.degrees.symbols[symbol as usize].holds_any_number()
        {
            // From now on, it may not be given a value outside the lattice.
            world.degrees.symbols.mark_as_degree(symbol as usize);
            return self.combine(world, Operator::Symbol(symbol), &[]);
        }
        if self.has_failed_test(world) {
            return Ok(world.degrees.signature.bottom);
        }
        if self.is_catching() {
            self.look_at(world, node)?;
        }
        self.apply_numeric(world, Numeric::AsDegree, &[node])
    }

    pub(super) fn quantity_term(&mut self, world: &mut World, quantity: Quantity) -> Cell {
        let node = match quantity {
            Quantity::Known(number) => return world.pool.number_cell(number),
            Quantity::Symbolic(node) => node,
        };
        self.has_holders = true;
        if let Operator::Symbol(symbol) = world.degrees.graph.operator(node) {
            return Cell::new(Tag::Symbol, world.degrees.symbols[symbol as usize].name.0 as usize);
        }
        let numbered = format!("#({})", node.0.index());
        let is_short = world.degrees.graph.has_at_most(node, MAX_SPELLED_PARTS);
        let text = if is_short { format!("({})", world.show(node, true)) } else { numbered.clone() };
        self.heap.work += text.len();
        let mut name = world.pool.atom(&text);
        if *world.degrees.numbers.entry(name).or_insert(node) != node {
            name = world.pool.atom(&numbered);
            world.degrees.numbers.insert(name, node);
        }
        Cell::new(Tag::Symbol, name.0 as usize)
    }
}

impl Quantity {
    pub fn degree(self) -> Degree {
        match self {
            Self::Known(number) => Degree::from_number(number),
            Self::Symbolic(node) => node,
        }
    }
}
