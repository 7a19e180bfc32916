//! The formula of a state, in prefix order.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use crate::data::SymbolKind;
use crate::degree::{Assignment, Choice, Degree, Fault, Operator};
use crate::problem::Problem;
use crate::program::World;
use crate::syntax::{VarNames, cut_to_limit};
use crate::term::{Cell, Heap, Tag, atoms};

/// A shared term can unfold into a formula of any size.
pub const MAX_ITEMS: usize = 1 << 20;

#[derive(Clone, Copy)]
pub enum Item {
    Apply(Operator, usize),
    Degree(Degree),
    /// A term on the heap, and the depth of the node that a cut in it goes back to.
    Goal(Cell, usize),
    /// `td(T)` on the left of a conjunction, while `T` is no degree and the right side has goals that may make it one.
    Weight(Cell),
}

#[derive(Clone, Default)]
pub struct Formula(pub Vec<Item>);

/// What the next step rewrites.
#[derive(Clone, Copy)]
pub enum Redex {
    Goal(usize),
    /// A connective whose arguments are values.
    Apply(usize),
    /// With simplification steps, a conjunction that has an argument at ⊥.
    Simplify(usize),
}

/// Which conjunction a simplification step takes, if several have an argument at ⊥.
#[derive(Clone, Copy, PartialEq)]
pub enum Simplification {
    Outermost,
    /// That of a tabled rule, whatever is around its atom.
    Innermost,
}

impl Redex {
    pub fn position(self) -> usize {
        let (Self::Goal(at) | Self::Apply(at) | Self::Simplify(at)) = self;
        at
    }
}

impl Formula {
    /// The items of the part that starts here.
    pub fn extent(&self, start: usize) -> Range<usize> {
        let (mut end, mut missing) = (start, 1);
        while missing > 0 {
            missing += if let Item::Apply(_, arity) = self.0[end] { arity } else { 0 };
            (end, missing) = (end + 1, missing - 1);
        }
        start..end
    }

    /// Its goals from left to right, each with the depth that a cut in it goes back to.
    pub fn goals(&self) -> impl Iterator<Item = (Cell, usize)> {
        self.0
            .iter()
            .filter_map(|&item| if let Item::Goal(goal, barrier) = item { Some((goal, barrier)) } else { None })
    }

    pub fn replaced(&self, start: usize, by: &[Item]) -> Self {
        Self([&self.0[..start], by, &self.0[self.extent(start).end..]].concat())
    }

    /// Takes apart each goal that has turned out to be a connective or a degree.
    pub fn settled(&self, world: &mut World, heap: &mut Heap, assignment: &Assignment) -> Result<Self, Fault> {
        let (mut items, mut pending): (_, Vec<_>) = (Vec::new(), self.0.iter().rev().copied().collect());
        while let Some(item) = pending.pop() {
            let (goal, barrier) = match item {
                Item::Goal(goal, barrier) => (heap.resolve(goal), barrier),
                Item::Weight(weight) => (heap.resolve(weight), 0),
                _ => {
                    items.push(item);
                    continue;
                }
            };
            let inner = heap.matching(goal, atoms::TD).map_or(goal, |[inner]| inner);
            let is_weight =
                inner != goal && matches!(items.last(), Some(&Item::Apply(op, 2)) if world.is_conjunction(op));
            let is_open = is_weight && !heap.is_ground(inner);
            let symbol = world.degrees.symbols.find(inner.name()).filter(|_| inner.is(Tag::Symbol));
            let connective =
                heap.functor(inner).filter(|&f| world.is_connective(f) && f.arity() > 0 && !world.degrees.is_shaped(f));
            let connective = connective.filter(|_| !is_open);
            items.push(if let Some(symbol) = symbol {
                Item::Degree(world.degrees.combine(
                    &mut world.pool,
                    Operator::Symbol(symbol as u32),
                    &[],
                    assignment,
                )?)
            } else if let Some(functor) = connective {
                pending.extend(heap.args(inner).iter().rev().map(|&arg| Item::Goal(arg, barrier)));
                let name = match world.degrees.symbols.find(functor.name()).and_then(|symbol| assignment.get(symbol)) {
                    Some(Choice::Connective(name)) => name,
                    _ => functor.name(),
                };
                Item::Apply(world.degrees.operator(&world.pool, name, functor.arity())?, functor.arity())
            } else {
                let waiting = if is_weight { Item::Weight(goal) } else { Item::Goal(goal, barrier) };
                world.degrees.member(&mut world.pool, heap, inner)?.map_or(waiting, Item::Degree)
            });
            if items.len() > MAX_ITEMS {
                return Err(Problem::error("the formula has grown too large to trace").into());
            }
        }
        let mut formula = Self(items);
        formula.release_weight();
        Ok(formula)
    }

    /// Makes a goal of the innermost weight that has nothing left to wait for.
    fn release_weight(&mut self) {
        let first_goal = self.0.iter().position(|item| matches!(item, Item::Goal(..))).unwrap_or(self.0.len());
        for at in (0..first_goal).rev() {
            if let Item::Weight(weight) = self.0[at] {
                if self.extent(at + 1).end <= first_goal {
                    self.0[at] = Item::Goal(weight, 0);
                }
                return;
            }
        }
    }

    /// The terms of its goals and weights, from left to right.
    pub fn terms(&mut self) -> impl DoubleEndedIterator<Item = &mut Cell> {
        self.0.iter_mut().filter_map(|item| match item {
            Item::Goal(term, _) | Item::Weight(term) => Some(term),
            _ => None,
        })
    }

    /// Whether the goal at this position follows one at ⊥ in a conjunction. A weight follows the body on its right.
    pub fn follows_failure(&self, world: &mut World, position: usize, is_weight: bool) -> bool {
        if self.ended_conjunction(world, position, Simplification::Outermost).is_some() {
            return true;
        }
        if !is_weight {
            return false;
        }
        let is_left = position > 0 && matches!(self.0[position - 1], Item::Apply(op, 2) if world.is_conjunction(op));
        let right = is_left.then(|| Self(self.0[self.extent(position + 1)].into()));
        let degree = right
            .filter(|right| right.goals().next().is_none())
            .map(|right| right.degree(world, &Assignment::default()));
        matches!(degree, Some(Ok(degree)) if world.describe(degree).bottom)
    }

    /// The leftmost goal or, once there is none, the leftmost connective that can be applied.
    pub fn redex(&self, world: &mut World, simplification: Option<Simplification>) -> Option<Redex> {
        if let Some(at) = self.0.iter().position(|item| matches!(item, Item::Goal(..))) {
            let ended = simplification.and_then(|which| self.ended_conjunction(world, at, which));
            return Some(ended.map_or(Redex::Goal(at), Redex::Simplify));
        }
        let is_ready =
            |at: &usize| matches!(self.0[*at], Item::Apply(Operator::Connective(_), _)) && self.values(*at).is_some();
        (0..self.0.len()).find(is_ready).map(Redex::Apply)
    }

    /// The arguments of a connective, if they are all values.
    pub fn values(&self, connective: usize) -> Option<Vec<Degree>> {
        let Item::Apply(_, arity) = self.0[connective] else { return None };
        let value = |item: &Item| match *item {
            Item::Degree(degree) if !degree.is_symbolic() => Some(degree),
            _ => None,
        };
        self.0[connective + 1..][..arity].iter().map(value).collect()
    }

    /// The operators that have the item at this position in an argument.
    pub fn operators_around(&self, position: usize) -> Vec<Operator> {
        // Each with the number of arguments that it still lacks.
        let mut open: Vec<(Operator, usize)> = Vec::new();
        for &item in &self.0[..position] {
            if let Item::Apply(operator, arity) = item {
                open.push((operator, arity));
                continue;
            }
            while open.pop_if(|(_, missing)| *missing == 1).is_some() {}
            if let Some((_, missing)) = open.last_mut() {
                *missing -= 1;
            }
        }
        open.into_iter().map(|(operator, _)| operator).collect()
    }

    /// What a formula without goals comes to.
    pub fn degree(&self, world: &mut World, assignment: &Assignment) -> Result<Degree, Fault> {
        let mut stack = Vec::new();
        for &item in self.0.iter().rev() {
            let degree = match item {
                Item::Degree(degree) => degree,
                Item::Goal(..) | Item::Weight(_) => world.degrees.signature.bottom,
                Item::Apply(operator, arity) => {
                    let args: Vec<_> = stack.drain(stack.len() - arity..).rev().collect();
                    world.degrees.combine(&mut world.pool, operator, &args, assignment)?
                }
            };
            stack.push(degree);
        }
        Ok(stack[0])
    }

    /// A conjunction before the goal at `end` that has an argument at ⊥ and more to come.
    fn ended_conjunction(&self, world: &mut World, end: usize, which: Simplification) -> Option<usize> {
        /// A connective that still lacks arguments.
        struct Open {
            position: usize,
            operator: Operator,
            arity: usize,
            args: Vec<Degree>,
        }
        let mut open = Vec::new();
        let mut innermost = None;
        for (position, &item) in self.0[..end].iter().enumerate() {
            let mut finished = match item {
                Item::Degree(degree) => degree,
                Item::Apply(operator, arity) => {
                    open.push(Open { position, operator, arity, args: Vec::new() });
                    continue;
                }
                Item::Weight(_) => world.degrees.signature.top,
                Item::Goal(..) => continue,
            };
            // A last argument finishes its connective, whose degree may finish the next.
            loop {
                let around = open.last_mut()?;
                around.args.push(finished);
                if around.args.len() < around.arity {
                    let kind = world.pool.sign(world.degrees.name(around.operator)).map(|sign| sign.kind);
                    if kind == Some(SymbolKind::Conjunction) && world.describe(finished).bottom {
                        if which == Simplification::Outermost {
                            return Some(around.position);
                        }
                        innermost = Some(around.position);
                    }
                    break;
                }
                let unassigned = Assignment::default();
                finished = world.degrees.combine(&mut world.pool, around.operator, &around.args, &unassigned).ok()?;
                open.pop();
            }
        }
        innermost
    }

    /// The text, and where in it the part that starts at `selected` is, in UTF-16 units.
    pub fn show(
        &self,
        world: &mut World,
        heap: &Heap,
        names: &mut VarNames,
        selected: Option<usize>,
    ) -> (String, Option<(u32, u32)>) {
        /// A connective whose bracket is still open.
        struct Open {
            position: usize,
            missing: usize,
        }
        let mut text = String::new();
        let mut open = Vec::new();
        let mut selection_start = None;
        let mut selection_end = None;
        for (position, &item) in self.0.iter().enumerate() {
            if selected == Some(position) {
                selection_start = Some(text.len());
            }
            match item {
                Item::Degree(degree) => text += &world.show(degree, false),
                Item::Goal(goal, _) | Item::Weight(goal) => text += &world.printer(heap, true).show_named(goal, names),
                Item::Apply(operator, arity) => {
                    text.extend([world.pool.name(world.degrees.name(operator)), "("]);
                    open.push(Open { position, missing: arity });
                }
            }
            // The start of the part that has just been written whole. It may be the last argument of several others.
            let mut finished = Some(position).filter(|_| !matches!(item, Item::Apply(..)));
            while let Some(start) = finished.take() {
                if selected == Some(start) {
                    selection_end = Some(text.len());
                }
                let Some(around) = open.last_mut() else { break };
                around.missing -= 1;
                if around.missing > 0 {
                    text += ", ";
                } else {
                    text += ")";
                    finished = open.pop().map(|closed| closed.position);
                }
            }
            if cut_to_limit(&mut text) {
                break;
            }
        }
        // What lies past a cut in the text is put at its end.
        let units = |mark: Option<usize>| {
            let before = mark.and_then(|mark| text.get(..mark)).unwrap_or(&text);
            before.encode_utf16().count() as u32
        };
        let range = selected.map(|_| (units(selection_start), units(selection_end)));
        (text, range)
    }
}
