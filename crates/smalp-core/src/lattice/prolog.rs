//! A lattice file, run by a machine of its own.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::compile::compile;
use crate::data::Source;
use crate::degree::{Degree, Fault, Formula, Function, Lattice, Unit};
use crate::engine::{Event, Limits, Machine, Mode};
use crate::hash::Map;
use crate::problem::{Place, Problem};
use crate::program::World;
use crate::syntax::Tree;
use crate::term::{Atom, Cell, Functor, Pool, Stored, Tag};

const STEPS_PER_CALL: u64 = 2_000_000;
const MEBIBYTES_PER_CALL: u64 = 256;
/// As many as a hash table of 2¹⁵ places holds.
const MAX_REMEMBERED: usize = 7 << 12;
const REMEMBERED_BYTES: usize = 48;
/// The most members that are collected from `member/1`, where there is no `members/1`.
const MAX_ENUMERATED: usize = 10_000;

pub(super) struct Prolog {
    /// It borrows the project's pool for each call.
    world: World,
    machine: Machine,
    pub clauses: Map<Functor, Vec<Tree>>,
    /// The predicate of each connective, in the order of the signature, but for the supremum.
    pub connectives: Vec<Functor>,
    /// The default disjunction, which stands in for a missing `supremum/3`.
    pub disjunction: Option<usize>,
    roles: Roles,
    /// The first results of recent calls.
    remembered: Map<(Functor, [Degree; 2]), Option<Degree>>,
    work: usize,
}

#[derive(Clone, Copy)]
struct Roles {
    member: Functor,
    leq: Functor,
    distance: Functor,
    supremum: Functor,
}

impl Prolog {
    pub fn new(world: World, clauses: Map<Functor, Vec<Tree>>, pool: &mut Pool) -> Self {
        let [member, leq, distance, supremum] = [("member", 1), ("leq", 2), ("distance", 3), ("supremum", 3)]
            .map(|(name, arity)| pool.functor(name, arity));
        Self {
            machine: Machine::new(&world, Limits::new(Some(STEPS_PER_CALL), Some(MEBIBYTES_PER_CALL))),
            world,
            clauses,
            connectives: Vec::new(),
            disjunction: None,
            roles: Roles { member, leq, distance, supremum },
            remembered: Map::default(),
            work: 0,
        }
    }

    pub fn defines(&self, predicate: Functor) -> bool {
        self.clauses.contains_key(&predicate)
    }

    /// Points a problem at the first clause of a predicate.
    pub fn blame(&self, predicate: Functor, problem: Problem) -> Problem {
        let span = self.clauses.get(&predicate).map(|clauses| clauses[0].span);
        span.map_or(problem.clone().about(Source::Lattice), |span| problem.at(Place { source: Source::Lattice, span }))
    }

    /// Calls a predicate on some inputs and, if it has one more argument, a variable. Gives `take` each solution's
    /// last argument until it returns false.
    fn solve(
        &mut self,
        pool: &mut Pool,
        predicate: Functor,
        inputs: &[&Stored],
        mut take: impl FnMut(&mut Pool, &mut Machine, Cell) -> bool,
    ) -> Result<(), Fault> {
        let Some(number) = self.world.program.find(predicate).filter(|_| self.defines(predicate)) else {
            return Ok(());
        };
        self.machine.reset();
        let mut args: Vec<_> = inputs.iter().map(|input| self.machine.heap.restore(input)).collect();
        args.resize_with(predicate.arity(), || self.machine.heap.new_var());
        // The project's own terms are not the lattice's doing.
        self.machine.limits.bytes = (MEBIBYTES_PER_CALL as usize) << 20;
        self.machine.limits.bytes += pool.bytes();
        self.machine.start_predicate(number, &args, Mode::Raw);
        core::mem::swap(pool, &mut self.world.pool);
        let outcome = loop {
            match self.machine.run(&mut self.world) {
                Event::Paused => {}
                Event::Answer(_) => {
                    let last = self.machine.heap.resolve(args[args.len() - 1]);
                    if !take(&mut self.world.pool, &mut self.machine, last) {
                        break Ok(());
                    }
                }
                Event::Error(fault) => break Err(fault),
                Event::Limit(_) => {
                    let call = self.show_call(predicate, &args);
                    let problem =
                        Problem::error(format!("the lattice's `{call}` does not end within {STEPS_PER_CALL} steps"));
                    break Err(Fault { undecided: true, ..self.blame(predicate, problem).into() });
                }
                _ => break Ok(()),
            }
        };
        self.work += 4 + self.machine.take_work(&mut self.world);
        core::mem::swap(pool, &mut self.world.pool);
        outcome
    }

    fn show_call(&mut self, predicate: Functor, args: &[Cell]) -> String {
        let call = self.machine.heap.build(predicate.name(), args);
        self.world.printer(&self.machine.heap, false).show(call).chars().take(200).collect()
    }

    /// The last argument of the first solution, if there is one.
    pub fn first(&mut self, pool: &mut Pool, predicate: Functor, inputs: &[Degree]) -> Result<Option<Degree>, Fault> {
        let key = match *inputs {
            [x] => Some((predicate, [x, x])),
            [x, y] => Some((predicate, [x, y])),
            _ => None,
        };
        if let Some(&result) = key.and_then(|key| self.remembered.get(&key)) {
            return Ok(result);
        }
        let terms: Vec<_> = inputs.iter().map(|input| input.stored(pool)).collect();
        let mut found = None;
        self.solve(pool, predicate, &terms.iter().collect::<Vec<_>>(), |pool, machine, last| {
            found = Some(ground_degree(pool, machine, last));
            false
        })?;
        let result = found.map(|degree| degree.ok_or_else(|| self.no_result(pool, predicate, inputs))).transpose()?;
        if self.remembered.len() == MAX_REMEMBERED {
            self.remembered.clear();
        }
        self.remembered.extend(key.map(|key| (key, result)));
        Ok(result)
    }

    fn result(&mut self, pool: &mut Pool, predicate: Functor, inputs: &[Degree]) -> Result<Degree, Fault> {
        self.first(pool, predicate, inputs)?.ok_or_else(|| self.no_result(pool, predicate, inputs))
    }

    fn no_result(&mut self, pool: &mut Pool, predicate: Functor, inputs: &[Degree]) -> Fault {
        let mut args: Vec<_> = inputs.iter().map(|input| input.to_term(pool, &mut self.machine.heap)).collect();
        args.push(self.machine.heap.new_var());
        core::mem::swap(pool, &mut self.world.pool);
        let call = self.show_call(predicate, &args);
        core::mem::swap(pool, &mut self.world.pool);
        let problem = Problem::error(format!("the lattice's `{call}` gives no result"));
        self.blame(predicate, problem.help("its first solution must bind the last argument to a ground term")).into()
    }

    fn listed(&mut self, pool: &mut Pool, predicate: Functor, inputs: &[Degree]) -> Result<Option<Vec<Degree>>, Fault> {
        let Some(list) = self.first(pool, predicate, inputs)? else { return Ok(None) };
        let list = list.to_term(pool, &mut self.machine.heap);
        let items = self.machine.heap.items(list);
        let items = items.map_err(|_| self.blame(predicate, Problem::error("the members must be given as a list")))?;
        Ok(items.into_iter().map(|item| ground_degree(pool, &mut self.machine, item)).collect())
    }

    fn enumerated(&mut self, pool: &mut Pool) -> Vec<Degree> {
        let mut members = Vec::new();
        let outcome = self.solve(pool, self.roles.member, &[], |pool, machine, member| {
            members.push(ground_degree(pool, machine, member));
            members.len() <= MAX_ENUMERATED
        });
        let is_whole = outcome.is_ok() && members.len() <= MAX_ENUMERATED;
        members.into_iter().collect::<Option<_>>().filter(|_| is_whole).unwrap_or_default()
    }

    fn supremum(&mut self, pool: &mut Pool, args: &[Degree]) -> Result<Degree, Fault> {
        let disjunction = self.disjunction;
        match disjunction {
            _ if self.defines(self.roles.supremum) => self.result(pool, self.roles.supremum, args),
            _ if self.leq(pool, args[0], args[1])? => Ok(args[1]),
            _ if self.leq(pool, args[1], args[0])? => Ok(args[0]),
            Some(disjunction) => self.apply(pool, disjunction, args),
            None => {
                Err(Problem::error("closing the similarity relation needs supremum/3").about(Source::Lattice).into())
            }
        }
    }
}

fn ground_degree(pool: &mut Pool, machine: &mut Machine, term: Cell) -> Option<Degree> {
    machine.heap.is_ground(term).then(|| Degree::from_term(pool, &mut machine.heap, term))?
}

impl Lattice for Prolog {
    fn apply(&mut self, pool: &mut Pool, connective: usize, args: &[Degree]) -> Result<Degree, Fault> {
        match self.connectives.get(connective) {
            Some(&predicate) => self.result(pool, predicate, args),
            None => self.supremum(pool, args),
        }
    }

    fn leq(&mut self, pool: &mut Pool, low: Degree, high: Degree) -> Result<bool, Fault> {
        Ok(low == high || self.first(pool, self.roles.leq, &[low, high])?.is_some())
    }

    fn distance(&mut self, pool: &mut Pool, expected: Degree, got: Degree) -> Result<f64, Fault> {
        let predicate = self.roles.distance;
        let distance = if self.defines(predicate) {
            let result = self.result(pool, predicate, &[expected, got])?.stored(pool);
            result.atomic().and_then(|cell| pool.number(cell)).map(|number| number.to_float())
        } else {
            expected.number().zip(got.number()).map(|(x, y)| (x - y).abs())
        };
        distance.filter(|&distance| distance >= 0.0).ok_or_else(|| {
            let problem =
                Problem::error("comparing degrees needs distance/3, which must give a number that is not negative");
            Fault { undecided: true, ..self.blame(predicate, problem).into() }
        })
    }

    fn member(&mut self, pool: &mut Pool, term: Stored) -> Result<Option<Degree>, Fault> {
        let mut is_member = false;
        let outcome = self.solve(pool, self.roles.member, &[&term], |_, _, _| core::mem::replace(&mut is_member, true));
        // `member(X) :- X >= 0, X =< 1.` raises an error for an atom, which is then no member.
        outcome.or_else(|fault| if fault.undecided { Err(fault) } else { Ok(()) })?;
        let number = term.atomic().filter(|cell| cell.is(Tag::Float) || cell.is(Tag::Int));
        Ok(is_member.then(|| Degree(number.unwrap_or_else(|| pool.constant(term)))))
    }

    fn candidates(&mut self, pool: &mut Pool, label: Option<Atom>) -> Result<Vec<Degree>, Fault> {
        let (general, special) = (pool.functor("members", 1), pool.functor("members", 2));
        if let Some(label) = label {
            let label = Degree::from_term(pool, &mut self.machine.heap, Cell::atom(label));
            return Ok(self.listed(pool, special, label.as_slice())?.unwrap_or_default());
        }
        Ok(self.listed(pool, general, &[])?.unwrap_or_else(|| self.enumerated(pool)))
    }

    fn formula(&mut self, pool: &mut Pool, function: Function, fixed: &[Option<Degree>]) -> Option<Formula> {
        let predicate = match function {
            Function::Connective(connective) => {
                self.connectives.get(connective).copied().unwrap_or(self.roles.supremum)
            }
            Function::Numeric(_) => return None,
            Function::Leq => self.roles.leq,
            Function::Distance if self.defines(self.roles.distance) => self.roles.distance,
            Function::Distance => {
                return Unit.formula(pool, function, fixed).filter(|_| fixed == [None, None]);
            }
        };
        compile(&self.clauses, pool, predicate, fixed)
    }

    fn membership_formula(&mut self, pool: &mut Pool) -> Option<Formula> {
        compile(&self.clauses, pool, self.roles.member, &[None])
    }

    fn residuum(&mut self, pool: &mut Pool, conjunction: usize, head: Degree, body: Degree) -> Option<Degree> {
        let name = format!("imp_{}", pool.name(self.connectives[conjunction].name()).strip_prefix("and_")?);
        let predicate = pool.functor(&name, 3);
        self.first(pool, predicate, &[head, body]).ok()?
    }

    fn take_work(&mut self) -> usize {
        core::mem::take(&mut self.work)
    }

    fn bytes(&self) -> usize {
        self.world.program.bytes() + REMEMBERED_BYTES * self.remembered.capacity()
    }
}
