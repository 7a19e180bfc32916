//! Puts confirmed solutions into words and numbers.

use alloc::vec::Vec;

use super::ids::SymbolId;
use super::instantiate::instantiate;
use super::model::Model;
use super::objective::Objective;
use super::referee::Confirmed;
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

pub struct Reporter<'a> {
    pub loaded: &'a Loaded,
    pub model: &'a Model,
    pub objective: &'a Objective,
    /// What went wrong with a row.
    pub problems: Vec<Problem>,
}

impl Reporter<'_> {
    /// Fills in all that depends on the symbols and the solutions.
    pub fn fill(&mut self, ranking: &[Confirmed], report: &mut TuneReport) {
        let loaded = self.loaded;
        self.describe_symbols(report);
        let Some(best) = ranking.first() else { return };
        report.cases.reserve_exact(best.degrees.len());
        for ((case, explored), &got) in loaded.contents.cases.iter().zip(&self.model.explored).zip(&best.degrees) {
            if case.expected.is_some() {
                report.cases.push(self.row(case, explored.answer, got));
            }
        }
        let assignment = best.assignment(loaded);
        if !loaded.log.borrow().text(Source::Validation).is_empty() {
            report.validation = Some(self.validation(&assignment));
        }
        let unchanged = || loaded.log.borrow().text(Source::Program).as_str().into();
        report.program = Some(instantiate(loaded, Source::Program, &assignment).unwrap_or_else(unchanged));
        report.similarity = instantiate(loaded, Source::Similarity, &assignment);
        report.tests = instantiate(loaded, Source::Tests, &assignment);
        report.ranking = self.ranking(ranking);
    }

    fn describe_symbols(&self, report: &mut TuneReport) {
        let variables = &self.objective.variables;
        let determined = self.objective.symbols();
        let is_open = |symbol: &SymbolId| {
            self.loaded.contents.pinned.get(symbol.0).is_none() && determined.binary_search(symbol).is_err()
        };
        report.undetermined =
            variables.keys().filter(is_open).map(|symbol| self.loaded.symbol_name(symbol.0)).collect();
        let candidates: f64 = determined.iter().map(|&symbol| variables[symbol].count() as f64).product();
        report.candidates = (candidates.is_finite() && !self.model.is_continuous).then_some(candidates);
    }

    fn row(&mut self, case: &Case, symbolic: Option<Degree>, got: Degree) -> CaseReport {
        let world = &mut *self.loaded.world.borrow_mut();
        case.report(self.loaded, world, symbolic.unwrap_or(got), got, |fault| self.problems.push(fault.into()))
    }

    fn ranking(&self, ranking: &[Confirmed]) -> Vec<Ranked> {
        let ties = self.objective.ties(&self.objective.all_cases());
        let ranked = |solution: &Confirmed| {
            let cases = self.loaded.contents.cases.iter().zip(&solution.degrees);
            let tuned = cases.filter(|(case, _)| case.expected.is_some());
            Ranked {
                substitution: substitution(self.loaded, &solution.assignment(self.loaded)),
                deviation: reported(ties.shown(solution.deviation)),
                degrees: tuned.map(|(_, &degree)| self.loaded.world.borrow_mut().show(degree, false)).collect(),
            }
        };
        ranking.iter().map(ranked).collect()
    }

    fn validation(&mut self, assignment: &Assignment) -> Validation {
        let mut machine = self.loaded.machine();
        machine.assign_all(&self.loaded.world.borrow(), assignment);
        let mut cases = Vec::new();
        let mut is_whole = true;
        for (case, &symbolic) in self.loaded.contents.validation.iter().zip(&self.model.validation) {
            if case.expected.is_some() {
                match self.held_out_degree(case, &mut machine) {
                    Some(got) => cases.push(self.row(case, symbolic, got)),
                    None => is_whole = false,
                }
            }
        }
        Validation { deviation: total(&cases).filter(|_| is_whole), cases }
    }

    fn held_out_degree(&mut self, case: &Case, machine: &mut Machine) -> Option<Degree> {
        let problem = match finish(async |fuel| case.run(self.loaded, machine, fuel).await) {
            Outcome::Degree(degree) => return Some(degree.rounded(self.objective.round)),
            Outcome::Failed(fault) => fault.into(),
            Outcome::Limit(_, problem) => problem,
            Outcome::Need(_) => return None,
        };
        self.problems.push(Problem { severity: Severity::Warning, ..problem });
        None
    }
}
