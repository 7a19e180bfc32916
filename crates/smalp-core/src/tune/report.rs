//! Puts the state of tuning into words and numbers.

use alloc::vec::Vec;

use super::instantiate::instantiate;
use super::model::Model;
use super::search::{Board, Solution};
use crate::data::{CaseReport, Ranked, Severity, Source, TextMap, TuneReport, Validation};
use crate::degree::{Assignment, Degree};
use crate::engine::Machine;
use crate::job::finish;
use crate::problem::Problem;
use crate::project::{Case, Loaded, Outcome};
use crate::score::total;
use crate::syntax::reported;

pub fn substitution(loaded: &Loaded, assignment: &Assignment) -> TextMap {
    let count = loaded.world.borrow().degrees.symbols.len();
    let entry = |symbol| {
        let value = loaded.world.borrow_mut().show_choice(assignment.get(symbol)?);
        Some((loaded.symbol_name(symbol), value))
    };
    (0..count).filter_map(entry).collect()
}

/// Works out the degrees of cases through the lattice itself, not through tapes.
pub struct Reporter<'a> {
    loaded: &'a Loaded,
    model: &'a Model,
    machine: Machine,
    pub problems: Vec<Problem>,
}

impl<'a> Reporter<'a> {
    pub fn new(loaded: &'a Loaded, model: &'a Model) -> Self {
        Self { loaded, model, machine: loaded.machine(), problems: Vec::new() }
    }

    /// From the symbolic answer where that holds for every substitution, and otherwise by running the case.
    fn degree(&mut self, case: &Case, symbolic: Option<Degree>) -> Option<Degree> {
        let outcome = match symbolic {
            Some(symbolic) => {
                let world = &mut *self.loaded.world.borrow_mut();
                world
                    .degrees
                    .instantiate(&mut world.pool, symbolic, self.machine.assignment())
                    .map_or_else(Outcome::Failed, Outcome::Degree)
            }
            None => finish(async |fuel| case.run(self.loaded, &mut self.machine, fuel).await),
        };
        let problem = match outcome {
            Outcome::Degree(degree) => return Some(degree.rounded(self.model.round)),
            Outcome::Failed(fault) => case.blamed(self.loaded, fault).into(),
            Outcome::Limit(_, problem) => problem,
            Outcome::Need(_) => return None,
        };
        self.problems.push(Problem { severity: Severity::Warning, ..problem });
        None
    }

    /// The first error that the cases raise under the first candidates.
    pub fn first_fault(mut self, board: &Board) -> Option<Problem> {
        self.adopt(board, &Solution { cost: 0.0, values: alloc::vec![0; board.symbols.len()] });
        self.tuned_cases().for_each(|case| _ = self.row(case));
        self.problems.into_iter().next().map(|problem| Problem { severity: Severity::Error, ..problem })
    }

    /// The cases that expect a degree, each with its first symbolic answer and whether that always holds.
    fn tuned_cases(&self) -> impl Iterator<Item = (&'a Case, Option<Degree>, bool)> + use<'a> {
        let cases = self.loaded.contents.cases.iter().zip(&self.model.explored);
        cases
            .map(|(case, explored)| (case, explored.answer, explored.steering.is_empty()))
            .filter(|case| case.0.expected.is_some())
    }

    fn row(&mut self, (case, symbolic, holds): (&Case, Option<Degree>, bool)) -> Option<CaseReport> {
        let got = self.degree(case, symbolic.filter(|_| holds))?;
        let world = &mut *self.loaded.world.borrow_mut();
        Some(case.report(self.loaded, world, symbolic.unwrap_or(got), got, |fault| self.problems.push(fault.into())))
    }

    fn adopt(&mut self, board: &Board, solution: &Solution) -> Assignment {
        let assignment = self.model.assignment(self.loaded, &board.symbols, &solution.values);
        self.machine.assign_all(&self.loaded.world.borrow(), &assignment);
        assignment
    }

    fn ranked(&mut self, board: &Board, solution: &Solution) -> Ranked {
        let substitution = substitution(self.loaded, &self.adopt(board, solution));
        let cases = self.tuned_cases();
        let degree = |(case, symbolic, holds): (&Case, Option<Degree>, bool)| {
            let degree = self.degree(case, symbolic.filter(|_| holds));
            degree.map(|degree| self.loaded.world.borrow_mut().show(degree, false)).unwrap_or_default()
        };
        let degrees = cases.map(degree).collect();
        Ranked { substitution, deviation: reported(board.best().shown(solution.cost)), degrees }
    }

    /// Fills in all that depends on the solutions.
    pub fn fill(&mut self, board: &Board, report: &mut TuneReport) {
        let count = self.model.variables.len();
        let is_open = |symbol: &usize| {
            self.loaded.contents.pinned.get(*symbol).is_none() && board.symbols.binary_search(symbol).is_err()
        };
        report.undetermined = (0..count).filter(is_open).map(|symbol| self.loaded.symbol_name(symbol)).collect();
        let candidates: f64 =
            board.symbols.iter().map(|&symbol| self.model.variables[symbol].domain.count() as f64).product();
        report.candidates = Some(candidates).filter(|count| count.is_finite() && !self.model.is_continuous);
        let Some(best) = board.best().solutions.first() else { return };
        let assignment = self.adopt(board, best);
        report.cases = self.tuned_cases().filter_map(|case| self.row(case)).collect();
        if !self.loaded.log.borrow().text(Source::Validation).is_empty() {
            let held_out = self
                .loaded
                .contents
                .validation
                .iter()
                .zip(&self.model.validation)
                .filter(|case| case.0.expected.is_some());
            let cases: Vec<_> =
                held_out.clone().filter_map(|(case, &symbolic)| self.row((case, symbolic, true))).collect();
            report.validation =
                Some(Validation { deviation: total(&cases).filter(|_| cases.len() == held_out.count()), cases });
        }
        let unchanged = || self.loaded.log.borrow().text(Source::Program).as_str().into();
        report.program = Some(instantiate(self.loaded, Source::Program, &assignment).unwrap_or_else(unchanged));
        report.similarity = instantiate(self.loaded, Source::Similarity, &assignment);
        report.tests = instantiate(self.loaded, Source::Tests, &assignment);
        report.ranking = board.best().solutions.iter().map(|solution| self.ranked(board, solution)).collect();
    }
}
