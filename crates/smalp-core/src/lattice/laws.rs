//! Tests a lattice's laws on its members. A counterexample proves a law broken; finding none proves nothing.

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use crate::data::{Severity, Source, SymbolKind};
use crate::degree::Degree;
use crate::problem::{Log, Place, Problem, Span};
use crate::program::World;

/// The most members, evenly spaced, that are combined with each other.
const SAMPLE: usize = 12;
/// The most tuples of arguments for one connective.
const TUPLES: usize = 2000;
/// Degrees this close differ only by rounding.
const ROUNDING: f64 = 1e-9;

struct Laws<'a> {
    world: &'a mut World,
    members: Vec<Degree>,
}

type Verdict = Result<(), Problem>;

pub fn check_laws(world: &mut World, log: &mut Log) {
    let Some(listed) = log.accept(world.degrees.lattice.candidates(&mut world.pool, None).map_err(Problem::from))
    else {
        return;
    };
    let signature = world.degrees.signature.clone();
    let mut members: Vec<_> = listed.iter().copied().step_by(listed.len().div_ceil(SAMPLE).max(1)).collect();
    members.extend(
        [signature.bottom, signature.top]
            .into_iter()
            .filter(|bound| !members.clone().contains(bound))
            .collect::<Vec<_>>(),
    );
    let mut laws = Laws { world, members };
    let text = log.text(Source::Lattice);
    let mut report = |verdict: Verdict, clause: &str| {
        let Err(problem) = verdict else { return };
        let start = text.find(clause).filter(|_| !clause.is_empty());
        let place = start.map(|start| Place { source: Source::Lattice, span: Span::new(start, start + clause.len()) });
        let problem = Problem { severity: Severity::Warning, ..problem.about(Source::Lattice) };
        log.add(place.map_or(problem.clone(), |place| problem.or_at(place)));
    };
    report(
        listed.iter().take(TUPLES).chain([&signature.bottom, &signature.top]).try_for_each(|&m| laws.bounded(m)),
        "",
    );
    for (number, connective) in signature.nameable().iter().enumerate() {
        let clause = connective.definition.lines().next().unwrap_or("");
        report(laws.monotone(number), clause);
        report(laws.boundaries(number), clause);
        if connective.kind == SymbolKind::Conjunction && connective.arity == 2 {
            report(laws.identity(number), clause);
            report(laws.adjoint(number), clause);
        }
    }
}

impl Laws<'_> {
    fn show(&mut self, degree: Degree) -> String {
        self.world.show(degree, false)
    }

    fn leq(&mut self, low: Degree, high: Degree) -> Result<bool, Problem> {
        Ok(self.world.degrees.lattice.leq(&mut self.world.pool, low, high)?)
    }

    fn nearly_leq(&mut self, low: Degree, high: Degree) -> Result<bool, Problem> {
        let distance = |laws: &mut Self| laws.world.degrees.lattice.distance(&mut laws.world.pool, low, high);
        Ok(self.leq(low, high)? || distance(self).is_ok_and(|distance| distance < ROUNDING))
    }

    fn nearly_equal(&mut self, left: Degree, right: Degree) -> Result<bool, Problem> {
        Ok(self.nearly_leq(left, right)? && self.nearly_leq(right, left)?)
    }

    fn apply(&mut self, connective: usize, args: &[Degree]) -> Result<Degree, Problem> {
        Ok(self.world.degrees.apply(&mut self.world.pool, connective, args)?)
    }

    fn name(&self, connective: usize) -> String {
        self.world.pool.name(self.world.degrees.signature.connectives[connective].name).into()
    }

    /// As `&prod(0.5, 0.5) = 0.25`.
    fn equation(&mut self, connective: usize, args: &[Degree]) -> Result<String, Problem> {
        let (result, shown) =
            (self.apply(connective, args)?, args.iter().map(|&arg| self.show(arg)).collect::<Vec<_>>());
        Ok(format!("{}({}) = {}", self.name(connective), shown.join(", "), self.show(result)))
    }

    fn bounded(&mut self, member: Degree) -> Verdict {
        let (bottom, top) = (self.world.degrees.signature.bottom, self.world.degrees.signature.top);
        let shown = self.show(member);
        let fault = match () {
            () if !self.leq(bottom, member)? => "bot is not below it",
            () if !self.leq(member, top)? => "top is not above it",
            () => return Ok(()),
        };
        Err(Problem::warning(format!("{shown} is out of the lattice's bounds: {fault}")))
    }

    fn monotone(&mut self, connective: usize) -> Verdict {
        let (arity, count) = (self.world.degrees.signature.connectives[connective].arity, self.members.len());
        let tuples = count.saturating_pow(arity.min(8) as u32);
        for code in (0..tuples).step_by(tuples.div_ceil(TUPLES / arity.min(TUPLES)) | 1) {
            let args: Vec<_> = (0..arity).map(|at| self.members[code / count.pow(at.min(7) as u32) % count]).collect();
            let result = self.apply(connective, &args)?;
            for (at, greater) in (0..arity.min(8)).flat_map(|at| (0..count).map(move |greater| (at, greater))) {
                let mut raised = args.clone();
                raised[at] = self.members[greater];
                if self.leq(args[at], raised[at])?
                    && let after = self.apply(connective, &raised)?
                    && !self.nearly_leq(result, after)?
                {
                    let (before, after) = (self.equation(connective, &args)?, self.equation(connective, &raised)?);
                    return Err(Problem::warning(format!(
                        "`{}` is not monotone: {before}, but {after}",
                        self.name(connective)
                    )));
                }
            }
        }
        Ok(())
    }

    fn boundaries(&mut self, connective: usize) -> Verdict {
        let signature = &self.world.degrees.signature;
        let arity = signature.connectives[connective].arity;
        for bound in [signature.bottom, signature.top] {
            let result = self.apply(connective, &vec![bound; arity])?;
            if !self.nearly_equal(result, bound)? {
                let (name, found) = (self.name(connective), self.equation(connective, &vec![bound; arity])?);
                return Err(Problem::warning(format!(
                    "`{name}` breaks a boundary condition: {found}, not {}",
                    self.show(bound)
                )));
            }
        }
        Ok(())
    }

    fn identity(&mut self, conjunction: usize) -> Verdict {
        let top = self.world.degrees.signature.top;
        for (member, args) in self.members.clone().into_iter().flat_map(|m| [(m, [top, m]), (m, [m, top])]) {
            let result = self.apply(conjunction, &args)?;
            if !self.nearly_equal(result, member)? {
                let (name, found) = (self.name(conjunction), self.equation(conjunction, &args)?);
                return Err(Problem::warning(format!(
                    "top is not the identity of `{name}`: {found}, not {}",
                    self.show(member)
                )));
            }
        }
        Ok(())
    }

    /// A weight is at most the degree of `head <- body` exactly when `weight & body` is at most the head.
    fn adjoint(&mut self, conjunction: usize) -> Verdict {
        let members = self.members.clone();
        for (&head, &body) in members.iter().flat_map(|head| members.iter().map(move |body| (head, body))) {
            let Some(residuum) = self.world.degrees.lattice.residuum(&mut self.world.pool, conjunction, head, body)
            else {
                return Ok(());
            };
            for &weight in &members {
                let result = self.apply(conjunction, &[weight, body])?;
                if self.leq(weight, residuum)? && !self.nearly_leq(result, head)?
                    || self.leq(result, head)? && !self.nearly_leq(weight, residuum)?
                {
                    let (name, found) = (self.name(conjunction), self.equation(conjunction, &[weight, body])?);
                    let [head, body, residuum] = [head, body, residuum].map(|degree| self.show(degree));
                    let message = format!(
                        "`{name}` and its implication are not adjoint: {head} <- {body} = {residuum}, but {found}"
                    );
                    return Err(Problem::warning(message));
                }
            }
        }
        Ok(())
    }
}
