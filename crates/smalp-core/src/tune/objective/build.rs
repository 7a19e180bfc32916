//! Turns the explored cases into an objective.

use alloc::rc::Rc;

use typed_index_collections::TiVec;

use super::sum::{Case, Objective, Subject};
use super::ties::noise;
use crate::data::{Method, Source, Stop, TuneOptions};
use crate::job::Fuel;
use crate::order::sorted_set;
use crate::project::{Domain, Loaded};
use crate::tune::halt::Halt;
use crate::tune::ids::{CaseId, SymbolId};
use crate::tune::symbolic::Explored;
use crate::tune::tape::{Algebra, Interval, Lowered, Lowering, Obstacle, Variable, has_large_integers};

/// What it takes to lower one instruction.
const INSTRUCTION_FUEL: usize = 5;
/// The search needs tapes, and after it the report needs a row for each case and the tuned program. So there has to be
/// this much room for each case, and for each of its instructions.
const ROOM_PER_CASE: usize = 240;
const ROOM_PER_INSTRUCTION: usize = 8;
/// An instruction of a shape, with its arguments.
const SHAPE_BYTES: usize = 96;
/// Every point of a grid up to this size is checked to be a member beforehand.
const CHECKED_POINTS: u64 = 4096;

/// The memory that the cases so far take, in bytes.
struct Needs {
    kept: usize,
    /// For the search and the report.
    later: usize,
    /// How many shapes have been counted.
    shapes: usize,
}

impl Needs {
    fn add(&mut self, lowered: Option<&Lowered>) {
        self.kept += size_of::<Case>();
        self.later += ROOM_PER_CASE;
        let Some(lowered) = lowered else { return };
        let instructions = lowered.shape.instructions.len();
        let lists = size_of::<f64>() * lowered.constants.capacity() + size_of::<SymbolId>() * lowered.values.capacity();
        self.kept += size_of::<Lowered>() + lists;
        self.later += ROOM_PER_INSTRUCTION * instructions;
        if lowered.shape_number >= self.shapes {
            self.shapes = lowered.shape_number + 1;
            self.kept += SHAPE_BYTES * instructions;
        }
    }
}

struct Builder<'a> {
    loaded: &'a Loaded,
    explored: &'a [Explored],
    domains: &'a [Domain],
    /// The symbols that some case depends on.
    determined: &'a [SymbolId],
    options: &'a TuneOptions,
    fuel: &'a Fuel,
}

/// With arithmetic on floats if the lattice allows that, and with tables if not.
pub async fn build_objective(
    loaded: &Loaded,
    explored: &[Explored],
    domains: &[Domain],
    determined: &[SymbolId],
    options: &TuneOptions,
    fuel: &Fuel,
) -> Result<Objective, Halt> {
    let builder = Builder { loaded, explored, domains, determined, options, fuel };
    if let Some(objective) = builder.build(Algebra::numeric()).await? {
        return Ok(objective);
    }
    let tabled = Algebra::tabled(&mut loaded.world.borrow_mut());
    Ok(builder.build(tabled).await?.expect("a table holds any degree and any function"))
}

impl Builder<'_> {
    /// Nothing if the cases need more than this algebra has.
    async fn build(&self, algebra: Algebra) -> Result<Option<Objective>, Halt> {
        let mut lowering = Lowering::new(algebra, self.domains, self.options.round);
        let Some(variables) = self.variables(&mut lowering.algebra) else { return Ok(None) };
        let open_ended = self.explored.iter().filter(|explored| explored.tree.is_empty());
        let open_ended_symbols: Rc<[_]> =
            sorted_set(open_ended.flat_map(|explored| explored.symbols.iter().copied())).into();
        let mut cases = TiVec::<CaseId, Case>::with_capacity(self.explored.len());
        let mut needs = Needs { kept: 0, later: self.loaded.log.borrow().text(Source::Program).len(), shapes: 0 };
        for (number, (written, explored)) in self.loaded.contents.cases.iter().zip(self.explored).enumerate() {
            let is_open_ended = explored.tree.is_empty();
            let mut lowered = None;
            if !is_open_ended && self.options.method != Some(Method::Rerun) {
                let outcome = lowering.case(&mut self.loaded.world.borrow_mut(), &explored.tree, written.expected);
                lowered = match outcome {
                    Ok(lowered) => Some(Rc::new(lowered)),
                    Err(Obstacle::Cycle) => None,
                    Err(Obstacle::NotNumeric) => return Ok(None),
                    Err(Obstacle::Fault(fault)) => return Err(written.blamed(self.loaded, fault).into()),
                };
            }
            let instructions = lowered.as_ref().map_or(1, |lowered| lowered.shape.instructions.len());
            self.fuel.spend(INSTRUCTION_FUEL * instructions).await;
            needs.add(lowered.as_deref());
            if let Err(problem) = self.loaded.has_room_for(needs.kept + needs.later) {
                return Err(Halt(Stop::MemoryLimit, problem.at(written.place())));
            }
            let world = &mut *self.loaded.world.borrow_mut();
            let is_inexact = |lowered: &Rc<Lowered>| {
                lowered.is_inexact || has_large_integers(lowered, &variables, &mut lowering.algebra)
            };
            cases.push(Case {
                subject: Subject::Written(number),
                symbols: if is_open_ended { open_ended_symbols.clone() } else { explored.symbols.clone() },
                passing: explored.passing.clone(),
                is_open_ended,
                is_run: lowered.as_ref().is_none_or(is_inexact),
                lowered,
                aim: 0.0,
                noise: written.expected.map_or(0.0, |expected| noise(world, expected)),
            });
        }
        for &symbol in self.determined {
            cases.extend(self.membership(&mut lowering, &variables[symbol]).await?);
        }
        self.loaded.keep(needs.kept).map_err(|problem| Halt(Stop::MemoryLimit, problem))?;
        let room = self.loaded.limits.bytes - self.loaded.world.borrow().bytes();
        Ok(Some(Objective::new(variables, cases, lowering.algebra, self.options.round, room)))
    }

    /// Nothing if a column cannot hold a candidate that matters.
    fn variables(&self, algebra: &mut Algebra) -> Option<TiVec<SymbolId, Rc<Variable>>> {
        let mut variables = TiVec::new();
        for domain in self.domains {
            let symbol = variables.next_key();
            let is_read = self.determined.binary_search(&symbol).is_ok();
            let variable = match Variable::new(symbol, domain.clone(), algebra) {
                Some(variable) => variable,
                None if is_read => return None,
                None => Variable::opaque(symbol, domain.clone()),
            };
            variables.push(Rc::new(variable));
        }
        Some(variables)
    }

    /// The condition that a symbol's value is in the lattice, if its grid is known or likely to have a point that is
    /// not. The referee checks the winner's value in any case.
    async fn membership(&self, lowering: &mut Lowering<'_>, variable: &Variable) -> Result<Option<Case>, Halt> {
        let Domain::Grid(grid) = variable.domain() else { return Ok(None) };
        if self.loaded.world.borrow().degrees.symbols[variable.symbol.0].holds_any_number() {
            return Ok(None);
        }
        // Both ends are members, and the unit lattice has all that is between them.
        if self.loaded.world.borrow().degrees.signature.only_numbers {
            return Ok(None);
        }
        if lowering.algebra.is_numeric() {
            let world = &mut *self.loaded.world.borrow_mut();
            match lowering.algebra.is_always_member(world, Interval::new(grid.point(0), grid.point(grid.count() - 1))) {
                Some(true) => return Ok(None),
                Some(false) => {
                    let lowered = lowering.membership(world, variable.symbol).ok();
                    return Ok(Some(Case::membership(variable.symbol, lowered)));
                }
                None => {}
            }
        }
        for index in (0..grid.count()).take_while(|_| grid.count() <= CHECKED_POINTS) {
            let work = {
                let world = &mut *self.loaded.world.borrow_mut();
                let term = grid.degree(index).stored(&world.pool);
                if world.degrees.lattice.member(&mut world.pool, term)?.is_none() {
                    return Ok(Some(Case::membership(variable.symbol, None)));
                }
                world.degrees.lattice.take_work()
            };
            self.fuel.spend(work).await;
        }
        Ok(None)
    }
}
