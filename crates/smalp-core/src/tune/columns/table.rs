//! Degrees by number, for a lattice that runs only in the engine. Its functions become tables that fill as they are used.

use alloc::vec::Vec;

use super::intervals::{ANYTHING, Interval, hull};
use super::{Span, round_half_up};
use crate::degree::{Degree, Fault, Function};
use crate::hash::{Map, Numbering};
use crate::order::sort_by_key;
use crate::program::World;
use crate::term::Tag;

/// While there are no more degrees than this, an interval of their numbers is bounded by trying each.
const FEW_DEGREES: usize = 64;
const MAX_COMBINATIONS: f64 = 4096.0;
const MAX_ENTRIES: usize = 1 << 19;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Lookup {
    Function(Function),
    Round(u32),
}

#[derive(Default)]
pub struct Table {
    degrees: Numbering<Degree>,
    /// By operation and then the two ends of each argument.
    entries: Map<Vec<u32>, Interval>,
    key: Vec<u32>,
    /// Set once the lattice could not tell what a result is.
    pub fault: Option<Fault>,
}

impl Table {
    /// Numbers the members from the bottom up, so that an interval of numbers tends to be one of the lattice.
    pub fn new(world: &mut World) -> Self {
        let (lattice, signature) = (&mut world.degrees.lattice, &world.degrees.signature);
        let mut members = lattice.candidates(&mut world.pool, None).unwrap_or_default();
        members.extend([signature.bottom, signature.top]);
        let all = if members.len() <= FEW_DEGREES { members.clone() } else { Vec::new() };
        let mut below = |&member: &Degree| {
            all.iter().filter(|&&other| lattice.leq(&mut world.pool, other, member).unwrap_or(false)).count()
        };
        let mut ranked: Vec<_> = members.into_iter().map(|member| (below(&member), member)).collect();
        sort_by_key(&mut ranked, |ranked| ranked.0);
        Self { degrees: ranked.into_iter().map(|ranked| ranked.1).collect(), ..Self::default() }
    }

    pub fn number(&mut self, degree: Degree) -> f64 {
        self.degrees.insert_full(degree).0 as f64
    }

    pub fn bytes(&self) -> usize {
        self.degrees.len() * 32 + self.entries.len() * 80
    }

    /// For one row. With `is_point` the result is exact, and NaN is an error; otherwise NaN is anything.
    pub fn look_up(
        &mut self,
        world: &mut World,
        (op, lookup): (usize, Lookup),
        args: &[Span],
        row: usize,
        is_point: bool,
    ) -> Interval {
        let ends = args.iter().map(|arg| (arg.low[row], arg.high[row]));
        let combinations: f64 = ends.clone().map(|(low, high)| high - low + 1.0).product();
        let is_exact = combinations == 1.0;
        if !(is_exact || combinations <= MAX_COMBINATIONS && self.degrees.len() <= FEW_DEGREES) {
            return if is_point { (f64::NAN, f64::NAN) } else { ANYTHING };
        }
        self.key.clear();
        self.key.push(op as u32);
        self.key.extend(ends.flat_map(|(low, high)| [low as u32, high as u32]));
        let found = self.entries.get(&self.key).copied().unwrap_or_else(|| self.fill(world, lookup, is_exact));
        if found.0.is_nan() && !is_point { ANYTHING } else { found }
    }

    fn fill(&mut self, world: &mut World, lookup: Lookup, is_exact: bool) -> Interval {
        let key = self.key.clone();
        let (mut numbers, mut result) = (key[1..].iter().step_by(2).copied().collect::<Vec<_>>(), (f64::NAN, f64::NAN));
        loop {
            let args: Vec<_> = numbers.iter().map(|&number| self.degrees[number as usize]).collect();
            match self.call(world, lookup, &args) {
                Ok(value) => result = hull(result, (value, value)),
                Err(fault) if fault.undecided && is_exact => self.fault = Some(fault),
                Err(fault) if fault.undecided => result = ANYTHING,
                Err(_) => {}
            }
            let next = (0..numbers.len()).find(|&at| numbers[at] < key[2 + 2 * at]).filter(|_| result != ANYTHING);
            let Some(next) = next else { break };
            numbers[next] += 1;
            (0..next).for_each(|at| numbers[at] = key[1 + 2 * at]);
        }
        if self.entries.len() == MAX_ENTRIES {
            self.entries.clear();
        }
        self.entries.insert(key, result);
        result
    }

    fn call(&mut self, world: &mut World, lookup: Lookup, args: &[Degree]) -> Result<f64, Fault> {
        let (lattice, pool) = (&mut world.degrees.lattice, &mut world.pool);
        Ok(match lookup {
            Lookup::Function(Function::Leq) => f64::from(u8::from(lattice.leq(pool, args[0], args[1])?)),
            Lookup::Function(Function::Distance) => lattice.distance(pool, args[0], args[1])?,
            Lookup::Function(Function::Connective(connective)) => self.number(lattice.apply(pool, connective, args)?),
            Lookup::Round(digits) => self.number(args[0].rounded(Some(digits))),
        })
    }
}

impl Degree {
    /// Rounded half up, if it is a float and there is a number of decimals.
    pub(crate) fn rounded(self, digits: Option<u32>) -> Self {
        match digits.zip(self.number()).filter(|_| self.0.is(Tag::Float)) {
            Some((digits, value)) => Self::float(round_half_up(value, libm::exp10(digits.into()))),
            None => self,
        }
    }
}
